"""The phase of the working fluid in each pipe. It stays fixed within one NLP.

Most follow from the components at a pipe's ends. The rest are open, and a `Pattern` chooses them.
Where nothing else keeps a pipe in its phase, a `Guard` on its quality does.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..cases.network import Pipe
from ..cases.paths import COLD, HOT, LIQUID, side_of
from ..cases.registry import EXCHANGERS, WET
from ..components.exchanger.zones import VAPOURS
from ..errors import CaseError
from ..fluids.states import Phase
from .layout import Layout

ALL_LIQUID, BOILING, ALL_VAPOUR = 0, 1, 2
"""The ranks of the phases, by rising enthalpy. Rank r lies between the qualities r − 1 and r."""
RANK = {
    Phase.LIQUID: ALL_LIQUID,
    Phase.TWO_PHASE: BOILING,
    Phase.VAPOUR: ALL_VAPOUR,
    Phase.WET_OR_DRY: ALL_VAPOUR,
}
WORDS = ("liquid", "wet vapour", "vapour")
GIVES = {
    ("pump", ""): Phase.LIQUID,
    ("expander", ""): Phase.WET_OR_DRY,
    ("evaporator", COLD): Phase.VAPOUR,
    ("condenser", HOT): Phase.LIQUID,
    ("recuperator", COLD): Phase.LIQUID,
    ("recuperator", HOT): Phase.WET_OR_DRY,
    ("separator", LIQUID): Phase.LIQUID,
}
"""The phase that leaves a type of component, by its side."""
TAKES = {
    ("pump", ""): ALL_LIQUID,
    ("expander", ""): ALL_VAPOUR,
    ("recuperator", COLD): ALL_LIQUID,
    ("recuperator", HOT): ALL_VAPOUR,
    ("separator", ""): BOILING,
}
"""The rank that must enter it."""
WET_ANYWAY = {(Phase.TWO_PHASE, "expander"), (Phase.WET_OR_DRY, "separator")}
"""The phases that a type of component takes besides."""
CURES = {
    "pump": "Put it behind the condenser, or condense the vapour first.",
    "expander": "Pass it through an evaporator first.",
    "separator": "Flash a liquid through a valve first, or give its source a quality.",
    "recuperator": 'Swap .hot and .cold, or give it type = "exchanger".',
}


class Pattern(NamedTuple):
    """One choice of all that the network leaves open."""

    ranks: tuple[int, ...] = ()
    """For each open pipe."""
    orders: tuple[tuple[str, tuple[bool, ...]], ...] = ()
    """For each exchanger in which both streams change phase, the `order` of their boundaries."""


class Guard(NamedTuple):
    """A limit on the quality in a pipe."""

    pipe: Pipe
    side: str
    quality: int


Edge = Guard | tuple[str, int]
"""Of a pattern: a pipe's guard, or the first of two phase boundaries in an exchanger's order."""


@dataclass(frozen=True, eq=False)
class Phases:
    layout: Layout
    settled: Mapping[Pipe, Phase]
    guarded: tuple[Pipe, ...]
    """Those whose origin does not keep them in their phase."""
    open: tuple[Pipe, ...]
    """Those whose phase a `Pattern` chooses."""

    @cached_property
    def usual(self) -> Pattern:
        """Until a start says otherwise."""
        return Pattern((ALL_LIQUID,) * len(self.open))

    @lru_cache(maxsize=256)  # noqa: B019  (as many layouts are kept anyway)
    def under(self, pattern: Pattern) -> Mapping[Pipe, Phase]:
        """The phase of every pipe, with this pattern."""
        phases = dict(self.settled)
        for pipe, rank in zip(self.open, pattern.ranks, strict=True):
            phases |= dict.fromkeys(self.layout.network.same_state(pipe), _phase(pipe, rank))
        return phases

    def guards(self, pattern: Pattern) -> list[Guard]:
        phases, found = self.under(pattern), []
        for pipe in self.guarded:
            rank = RANK[phases[pipe]]
            if rank != ALL_LIQUID:
                found.append(Guard(pipe, "min", rank - 1))
            if rank != ALL_VAPOUR:
                found.append(Guard(pipe, "max", rank))
        return found

    def is_possible(self, pattern: Pattern) -> bool:
        phases = self.under(pattern)
        return not any(_goes_backwards(self.layout, pipe, phases) for pipe in phases)


@lru_cache(maxsize=256)
def phases_of(layout: Layout) -> Phases:
    """Follow the flow, settle each pipe that can be settled, and refuse a clash."""
    network = layout.network
    settled: dict[Pipe, Phase] = {}
    guarded, still_open = [], []
    for pipe in filter(layout.is_working, layout.levels.along_the_flow):
        same = network.same_state(pipe)
        if pipe != same[0]:
            continue
        phase = _given(layout, pipe, settled)
        if phase is None:
            guarded.append(pipe)
            phase = _needed(layout, pipe, settled)
        elif phase is Phase.TWO_PHASE and network.types[pipe.origin] in EXCHANGERS:
            guarded.append(pipe)
        if phase is None:
            still_open.append(pipe)
        else:
            settled |= dict.fromkeys(same, phase)
    # A clash at a pump is the plainest to explain, so those are looked at first.
    for pipe in sorted(settled, key=lambda pipe: not network.leads_to(pipe, "pump")):
        _check(layout, pipe, settled)
    return Phases(layout, settled, tuple(guarded), tuple(still_open))


def _role(layout: Layout, passage: str) -> tuple[str, str]:
    """The type of its component, and its side."""
    name, _, side = passage.partition(".")
    return layout.network.types.get(name, ""), side


def _phase(pipe: Pipe, rank: int) -> Phase:
    vapour = Phase.VAPOUR if side_of(pipe.start) == COLD else Phase.WET_OR_DRY
    return (Phase.LIQUID, Phase.TWO_PHASE, vapour)[rank]


def _given(layout: Layout, pipe: Pipe, settled: Mapping[Pipe, Phase]) -> Phase | None:
    """The phase in which the pipe's origin is sure to leave it, if there is one."""
    network, kind = layout.network, layout.kind_at(pipe)
    its_type, side = role = _role(layout, pipe.start)
    if kind == "transcritical":
        return Phase.SUPERCRITICAL
    if role in GIVES:
        return Phase.TWO_PHASE if kind == WET and its_type == "evaporator" else GIVES[role]
    if its_type in ("source", "separator"):
        phase = dict(layout.arrivals).get(pipe.origin, Phase.TWO_PHASE)
        is_expanded = phase is Phase.TWO_PHASE and layout.feeds(pipe, "expander")
        return Phase.WET_OR_DRY if is_expanded else phase
    before = [settled.get(x) for x in network.before(pipe)]
    is_dry = [phase in VAPOURS for phase in before]
    if its_type in EXCHANGERS:
        return Phase.LIQUID if side == HOT and before == [Phase.LIQUID] else None
    takers = {_role(layout, x.end) for x in network.same_state(pipe)} - {("splitter", "")}
    if ("separator", "") in takers:
        return None
    if all(is_dry) or (any(is_dry) and takers == {("condenser", HOT)}):
        return Phase.WET_OR_DRY
    keeps_pressure = its_type == "mixer" or pipe.origin in layout.levels.idle
    if set(before) == {Phase.LIQUID} and keeps_pressure and network.circuit_of[pipe].is_cycle:
        return Phase.LIQUID
    return Phase.ANY if {name for name, _ in takers} <= {"mixer", "valve"} else None


def _needed(layout: Layout, pipe: Pipe, settled: Mapping[Pipe, Phase]) -> Phase | None:
    """The phase that the next component takes, if any. And vapour that is heated stays vapour."""
    network = layout.network
    for same in network.same_state(pipe):
        taker = _role(layout, same.end)
        if taker in TAKES:
            return _phase(pipe, TAKES[taker])
    is_heated = side_of(pipe.start) == COLD
    if is_heated and settled.get(network.before(pipe)[0]) in VAPOURS:
        return _phase(pipe, ALL_VAPOUR)
    return None


def _goes_backwards(layout: Layout, pipe: Pipe, phases: Mapping[Pipe, Phase]) -> bool:
    """Whether a stream would have to condense as it is heated, or boil as it is cooled."""
    if layout.network.types[pipe.origin] not in EXCHANGERS:
        return False
    before, behind = (
        RANK.get(phases.get(x, Phase.ANY)) for x in (*layout.network.before(pipe), pipe)
    )
    if before is None or behind is None:
        return False
    return behind < before if side_of(pipe.start) == COLD else behind > before


def _check(layout: Layout, pipe: Pipe, settled: Mapping[Pipe, Phase]) -> None:
    network, rank = layout.network, RANK.get(settled[pipe])
    taker = _role(layout, pipe.end)
    is_wet_anyway = (settled[pipe], taker[0]) in WET_ANYWAY
    if rank is not None and TAKES.get(taker, rank) != rank and not is_wet_anyway:
        feeders = " and ".join(dict.fromkeys(start for start, _ in network.written(pipe)))
        raise CaseError(
            f"paths: {pipe.end} takes {WORDS[TAKES[taker]]}, but it is fed {WORDS[rank]} by "
            f"{feeders}. {CURES[taker[0]]}"
        )
    if rank is not None and _goes_backwards(layout, pipe, settled):
        entering = WORDS[RANK[settled[network.before(pipe)[0]]]]
        does = "heats" if side_of(pipe.start) == COLD else "cools"
        raise CaseError(
            f"paths: {pipe.start} {does} {entering}, so it cannot give {WORDS[rank]} to "
            f"{network.written(pipe)[0][1]}. Are its .{HOT} and .{COLD} the wrong way round?"
        )
