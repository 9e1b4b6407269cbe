"""A network's pressure levels: the pipes that no pump, expander or throttle valve parts."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from graphlib import CycleError, TopologicalSorter

from ..errors import CaseError
from .network import Circuit, Network, Pipe, groups, reach
from .registry import BOUNDARIES

Level = tuple[Pipe, ...]
STEPS = ("pump", "expander", "valve")


@dataclass(frozen=True, eq=False)
class Levels:
    network: Network
    level_of: Mapping[Pipe, Level]
    idle: frozenset[str]
    """The pumps and valves whose change of pressure nothing settles. Unless told, it is none."""

    def ends(self, name: str) -> tuple[Level, Level]:
        """The levels before and behind a pump, an expander or a valve."""
        inlet, outlet = self.network.pipe_into[name], self.network.pipe_from[name]
        return self.level_of[inlet], self.level_of[outlet]

    @cached_property
    def steps(self) -> Mapping[str, tuple[Level, Level]]:
        """The lower and the higher level of each component that parts two."""
        network, found = self.network, {}
        for name in network.of_type(*STEPS):
            if network.circuit_of[network.pipe_from[name]].has_levels and name not in self.idle:
                before, behind = self.ends(name)
                is_pump = network.types[name] == "pump"
                found[name] = (before, behind) if is_pump else (behind, before)
        return found

    def below(self, level: Level, *types: str) -> list[Level]:
        """The levels one step down, by a component of these types or of any."""
        return [
            low
            for name, (low, high) in self.steps.items()
            if high == level and self.network.types[name] in (types or STEPS)
        ]

    def above(self, level: Level) -> list[Level]:
        return [high for low, high in self.steps.values() if low == level]

    def of(self, cycle: Circuit) -> list[Level]:
        """A cycle's levels, none before one that lies below it."""
        return [level for level in self._rising if level[0] in cycle.pipes]

    def top(self, cycle: Circuit) -> list[Level]:
        """Its highest level, which the paths name first, and any behind an expander's throttle."""
        levels = dict.fromkeys(self.level_of[pipe] for pipe in cycle.pipes)
        highest = next(level for level in levels if not self.above(level))
        throttled = [
            level
            for level in self.below(highest, "valve")
            if self.above(level) == [highest] and self.below(level, "expander")
        ]
        return [highest, *throttled]

    def must_rise(self, pump: str) -> bool:
        """Whether expanders alone lead back from its outlet, so that it cannot but raise."""
        low, high = self.steps[pump]
        lower = self.below(high, "expander")
        for level in lower:
            lower += [x for x in self.below(level, "expander") if x not in lower]
        return low in lower

    @cached_property
    def throttling_mixers(self) -> frozenset[str]:
        """Those whose inlets have their pressures already. The higher one is throttled to match.

        They close the loops that a spanning tree of the equations for pressure leaves open.
        """
        network = self.network
        supplies = [network.pipe_from[name] for name in network.of_type(*BOUNDARIES)]
        settled: set[str] = set()

        def tied(pipe: Pipe) -> list[Pipe]:
            unsettled = set(network.of_type("mixer")) - settled
            stops = (set(network.of_type(*STEPS)) - self.idle) | unsettled
            return _across(network, pipe, stops) + (supplies if pipe in supplies else [])

        found = set()
        for pipe in self.along_the_flow:
            name = pipe.origin
            if network.types[name] == "mixer":
                first, second = network.inlets(name)
                if second in reach([first], tied):
                    found.add(name)
                settled.add(name)
        return frozenset(found)

    @cached_property
    def along_the_flow(self) -> list[Pipe]:
        network = self.network
        upstream = {
            pipe: [] if network.types[pipe.origin] == "pump" else network.before(pipe)
            for pipe in network.pipes
        }
        try:
            return list(TopologicalSorter(upstream).static_order())
        except CycleError as error:
            starts = [pipe.start for pipe in error.args[1] if pipe.origin not in network.implied]
            raise CaseError(
                f"paths: nothing drives the flow round {' > '.join(starts)}. Put a pump in it."
            ) from None

    @cached_property
    def _rising(self) -> list[Level]:
        levels = dict.fromkeys(self.level_of.values())
        try:
            return list(TopologicalSorter({x: self.below(x) for x in levels}).static_order())
        except CycleError as error:
            ring = set(error.args[1])
            names = [name for name, ends in self.steps.items() if ring.issuperset(ends)]
            network = self.network
            joining = [x for level in ring for x in level if network.leads_to(x, "mixer")]
            links = sorted(f'"{a} > {b}"' for x in joining for a, b in network.written(x))
            where = f", as in {' and '.join(links)}," if links else ""
            raise CaseError(
                f"paths: no pressures suit {' and '.join(names)}, since streams that meet{where} "
                "have one pressure. Put a valve in the path from the higher pressure, or a pump in "
                "that from the lower."
            ) from None


@lru_cache(maxsize=256)
def levels_of(network: Network) -> Levels:
    stops, idle = set(network.of_type(*STEPS)), set()
    for name in network.of_type("valve", "pump"):
        inlet, outlet = network.pipe_into[name], network.pipe_from[name]
        is_bypass = outlet in reach([inlet], lambda pipe: _across(network, pipe, stops))
        circuit = network.circuit_of[inlet]
        if network.types[name] == "valve":
            is_idle = is_bypass or not circuit.has_levels
        else:  # round a liquid's loop, the last pump makes up for what is lost
            is_idle = not (is_bypass or circuit.is_cycle)
        if is_idle:
            idle.add(name)
            stops.remove(name)
    found = groups(network.pipes, lambda pipe: _across(network, pipe, stops))
    levels = Levels(network, {x: tuple(group) for group in found for x in group}, frozenset(idle))
    levels.throttling_mixers, levels._rising  # noqa: B018  (each refuses what it cannot order)
    return levels


def _across(network: Network, pipe: Pipe, stops: set[str]) -> list[Pipe]:
    """The pipes next to this one, but for those across one of these components."""
    onwards = [] if pipe.destination in stops else network.after(pipe)
    return onwards + ([] if pipe.origin in stops else network.before(pipe))
