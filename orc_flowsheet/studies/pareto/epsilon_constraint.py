"""Two results in conflict: the best of each, and the best of one with a limit on the other."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...cases.case import Case
from ...errors import InfeasibleError, OrcError, SolveError
from ...flowsheet.solve.attempts import without_explanations
from ...nlp.compiled import Array
from ...results.result import Result
from ..checks import kept
from ..design.stages import TOTALS, Design, complete, design, design_cycle
from ..variants import best_cycle

SLACK = 1e-6  # of a result's range: how near an end of the front comes to that result's optimum
NO_CONFLICT = 1e-6  # a result whose range is a smaller share of its value does not change
LOOSE = 3.0  # a limit this many times worse than a known design is likely to be slack
LEAST_POWER = 0.1  # of the most: where a front ends that would run on to no plant at all


class Axis(NamedTuple):
    """One of a front's two results, with +1 if more of it is better, and −1 if less is."""

    name: str
    sense: int

    @property
    def objective(self) -> str:
        return f"{'maximise' if self.sense > 0 else 'minimise'} {self.name}"

    @property
    def limit(self) -> str:
        return f"{self.name}.{'min' if self.sense > 0 else 'max'}"


class FrontPoint(NamedTuple):
    """A design on a front, and d(first)/d(second) there."""

    result: Result
    slope: float = math.nan


class TradeOff:
    """Its `ends` are the optima of its two axes, or one design if that is the best in both."""

    def __init__(self, case: Case, axes: list[Axis]) -> None:
        self.case, self.axes, self.notes = case, axes, list[str]()
        self._bests: dict[tuple[object, ...], float] = {}  # of each variant, in each axis
        self.ends = [FrontPoint(result) for result in self._optima()]
        values = np.array([self._values(end) for end in self.ends])
        self.ideal = values.diagonal()
        self.range = values[::-1].diagonal() - self.ideal
        # Many designs may share the best of one result. Of those, take the best in the other.
        for i, other in ((0, 1), (1, 0)):
            if self._conflicts().all():
                self.ends[i] = self.solve(other, SLACK) or self.ends[i]
                self.range[other] = (self._values(self.ends[i]) - self.ideal)[other]
        if not self._conflicts().all():
            self.ends = [self.ends[int(self._conflicts()[1])]]
            self.notes.append("One design is the best in both, so the front is a single point.")

    def place(self, point: FrontPoint) -> Array:
        """Each result, from 0 at its best to 1 at its worst."""
        return (self._values(point) - self.ideal) / np.where(self.range, self.range, 1)

    def solve(self, optimised: int, share: float) -> FrontPoint | None:
        """The best in one axis, with the other's place at most `share`. The dual is the slope."""
        goal, held = self.axes[optimised], self.axes[1 - optimised]
        level = float((self.ideal + share * self.range)[1 - optimised])

        def within_reach(variant: Case) -> Design:
            if held.sense * (level - self._bests.get(_key(variant, held), level)) > 0:
                raise InfeasibleError("It is beyond this plant's best.")  # which is slow to prove
            return design_cycle(variant)

        case = self.case.changed({"objective": goal.objective, held.limit: level})
        try:
            with without_explanations():
                result = kept(complete(*best_cycle(case, within_reach)))
        except (InfeasibleError, SolveError) as error:
            shown = case.quantity(held.name).kind.show(level)
            self.notes.append(f"No point was found with {held.limit} = {shown}. {error}")
            return None
        dual = result.sensitivities[held.limit]
        return FrontPoint(result, 1 / (dual or math.nan) if optimised else dual)

    def _optima(self) -> list[Result]:
        most = None
        if not self.case.entries.keys() & {"net_power", "net_power.min"}:
            most = design(self.case, {"objective": "net_power"})
            self.case = self.case.changed({"net_power.min": LEAST_POWER * most["net_power"]})
        optima = [self._optimum(goal, other, most) for goal, other in (self.axes, self.axes[::-1])]
        if most and any("net_power.min" in result.active_limits for result in optima):
            self.notes.append(
                f"The front ends at {LEAST_POWER:.0%} of the highest net power. "
                "Give net_power.min to end it elsewhere."
            )
        return optima

    def _optimum(self, goal: Axis, other: Axis, known: Result | None) -> Result:
        """With a slack limit on the other axis, it shares a compiled problem with the front."""

        def noting_its_best(variant: Case) -> Design:
            cycle, sized = design_cycle(variant)
            if other.limit not in cycle.active_limits or other.limit in self.case.entries:
                self._bests[_key(variant, goal)] = cycle.values[goal.name]
            return Design(cycle, sized)

        case = self.case.changed({"objective": goal.objective})
        value = known[other.name] if known and other.name in TOTALS else None
        if value and other.limit not in case.entries:
            loose = value / LOOSE if value * other.sense > 0 else value * LOOSE
            with suppress(OrcError), without_explanations():
                result = complete(*best_cycle(case.changed({other.limit: loose}), noting_its_best))
                if other.limit not in result.active_limits:
                    return result
        return kept(complete(*best_cycle(case, noting_its_best)))

    def _values(self, point: FrontPoint) -> Array:
        return np.array([point.result[axis.name] for axis in self.axes], dtype=float)

    def _conflicts(self) -> Array:
        """For each axis, whether the other's optimum is worse in it."""
        senses = np.array([axis.sense for axis in self.axes])
        return -senses * self.range > NO_CONFLICT * np.abs(self.ideal)


def _key(variant: Case, axis: Axis) -> tuple[object, ...]:
    return variant.kinds, variant.network.paths, axis
