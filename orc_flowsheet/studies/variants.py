"""What a case leaves open beyond its numbers: the kind of cycle, and whether a part is used.

Each variant is an NLP of its own, and the best is kept. So an offer never lowers the optimum.
"""

import itertools
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from ..cases.case import Case
from ..cases.levels import levels_of
from ..cases.network import Circuit
from ..cases.registry import AUTO, CYCLES, WET
from ..errors import CaseError, InfeasibleError, NoPowerError, SolveError
from ..flowsheet.solve.attempts import without_explanations
from ..flowsheet.solve.optimum import Refusal
from ..flowsheet.solve.point import Point
from .parts import Part, branches, is_built, may_go, offers, starved, without

Extra = TypeVar("Extra")
WORTHWHILE = 1e-6  # of the objective: for any less, the simpler plant stays


class Variant(NamedTuple):
    kinds: Mapping[str, str]
    """The entries that settle each cycle that was left to "auto"."""
    removed: tuple[Part, ...]
    case: Case


def best_cycle(
    case: Case, solve: Callable[[Case], tuple[Point, Extra]]
) -> tuple[Case, Point, Extra]:
    """The case with its kinds of cycle settled, and what `solve` makes of its best variant."""
    variants = variants_of(case)
    if len(variants) == 1 and not branches(case):
        return case, *solve(case)
    contest = _Contest(case, solve)
    for variant in variants:
        contest.enter(variant)
    if not contest.best:  # a branch that cannot work may be shut
        for variant, branch in itertools.product(contest.possible[:], branches(case)):
            contest.enter_without(variant, [branch])
    variant, (point, extra) = contest.best or contest.explained()
    point.warnings.extend(contest.doubts)
    return case.changed(variant.kinds), point, extra


class _Contest(Generic[Extra]):
    """Solves variants one by one, and keeps the best."""

    def __init__(self, case: Case, solve: Callable[[Case], tuple[Point, Extra]]) -> None:
        self.case, self.solve = case, solve
        self.best: tuple[Variant, tuple[Point, Extra]] | None = None
        self.doubts: list[str] = []
        self.possible: list[Variant] = []
        """Those that are well formed, but gave no answer."""

    def enter(self, variant: Variant) -> None:
        """Solve it. If a branch then has next to no flow, solve it without that branch too."""
        case = self.case
        try:
            with without_explanations():
                found = self.solve(variant.case)
        except (InfeasibleError, SolveError) as error:
            self.possible.append(variant)
            # If the plant makes power with a built part bypassed, it hardly makes none with it.
            uses_a_part = any(x not in variant.removed and is_built(case, x) for x in offers(case))
            if isinstance(error, SolveError) or (uses_a_part and isinstance(error, NoPowerError)):
                self._doubt(variant, f"was not solved. {error}")
        except Refusal as error:
            self._doubt(variant, f"was refused. {error}")
        except CaseError:  # such as a fixed pressure that only the other kind can have
            if not (variant.kinds or (variant.removed and case.has_paths)):
                raise
        else:
            point, _ = found
            if branches(case):
                self.enter_without(variant, starved(case, point))
            if self._is_better(point):
                self.best = variant, found

    def _is_better(self, point: Point) -> bool:
        if self.best is None:
            return True
        _, (best, _) = self.best
        best_score = best.score
        return point.score - best_score > WORTHWHILE * abs(best_score)

    def enter_without(self, variant: Variant, parts: list[Part]) -> None:
        if more := [x for x in parts if x not in variant.removed and may_go(self.case, x)]:
            with suppress(CaseError):
                self.enter(_variant(self.case, variant.kinds, [*variant.removed, *more]))

    def explained(self) -> tuple[Variant, tuple[Point, Extra]]:
        """None gave an answer, so solve one again, now with the search for its conflict.

        It is the one that keeps most of what is built, so that the cures use those parts.
        """
        case = self.case

        def built_parts_lost(variant: Variant) -> int:
            return sum(bool(part.branch) or is_built(case, part) for part in variant.removed)

        variant = min(self.possible or variants_of(case), key=built_parts_lost)
        return variant, self.solve(variant.case)

    def _doubt(self, variant: Variant, why: str) -> None:
        case = variant.case
        kinds = dict.fromkeys(case[case.loop_entry(x, "cycle")] for x in case.network.cycles)
        kept = [f"a {x.name}" for x in offers(self.case) if x not in variant.removed]
        parts = " and ".join(kept + [f"no {x.name}" for x in variant.removed if x.branch])
        self.doubts.append(
            f"A {' and '.join(kinds)} cycle with {parts or 'no optional part'} may be better, "
            f"but {why}"
        )


def cycle_entries(case: Case) -> list[str]:
    """The name under which the kind of each cycle is settled."""
    cycles = case.network.cycles
    names = [case.loop_entry(cycle, "cycle") for cycle in cycles]
    if len(names) == 1:
        return names
    return [
        f"{cycle.name}.cycle" if name == "cycle" else name
        for cycle, name in zip(cycles, names, strict=True)
    ]


def as_subcritical(case: Case) -> Case:
    """With no kind of cycle left open, so that its defaults can be looked up."""
    return case.changed(dict.fromkeys(cycle_entries(case), CYCLES[0]))


@lru_cache(maxsize=64)  # as many as a batch has
def variants_of(case: Case) -> list[Variant]:
    """Each choice of optional parts with each open kind of cycle, the simplest first."""
    optional = [part for part in offers(case) if may_go(case, part)]
    choices = {
        name: [*CYCLES, *([WET] if _may_be_wet(case, cycle) else [])]
        for name, cycle in zip(cycle_entries(case), case.network.cycles, strict=True)
        if case[case.loop_entry(cycle, "cycle")] == AUTO
    }
    found = []
    for count in range(len(optional), -1, -1):
        for removed, kinds in itertools.product(
            itertools.combinations(optional, count), itertools.product(*choices.values())
        ):
            with suppress(CaseError):  # what is left may be no plant
                found.append(_variant(case, dict(zip(choices, kinds, strict=True)), removed))
    return found


def _variant(case: Case, kinds: Mapping[str, str], removed: Iterable[Part]) -> Variant:
    removed = tuple(removed)
    return Variant(kinds, removed, without(case.changed(kinds), removed))


def _may_be_wet(case: Case, cycle: Circuit) -> bool:
    network = case.network
    pipes = [pipe for level in levels_of(network).top(cycle) for pipe in level]
    expanders = [pipe.destination for pipe in pipes if network.leads_to(pipe, "expander")]
    superheats = [f"{pipe.origin}.superheat{side}" for pipe in pipes for side in ("", ".min")]
    return not any(map(case.entries.get, superheats)) and all(
        case.model(name).data.takes_liquid or case.mentions(f"{name}.inlet_quality")
        for name in expanders
    )
