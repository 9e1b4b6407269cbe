"""What a network settles before any number is known: the fluid in each pipe, and its ports."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..cases.levels import Levels, levels_of
from ..cases.network import Circuit, Network, Pipe
from ..cases.paths import COLD, HOT, component_of, side_of
from ..cases.registry import BOUNDARIES, CYCLES, EXCHANGERS
from ..components.boundaries.source import return_port
from ..errors import CaseError
from ..fluids.states import Phase
from ..nlp.compiled import Array

MACHINES = ("pump", "expander")
PROPERTIES = ("pressure", "temperature", "enthalpy", "quality")
AT_THE_LEADING_OUTLET = ("pressure", "saturation_temperature", "superheat", "subcooling")


class Place(NamedTuple):
    """What flows through a component. A stream has the name of its source, sink or loop."""

    stream: str
    secondary_stream: str | None
    """Across an exchanger's wall. That of a source or a sink is its own."""
    cycle: str
    """The kind of cycle at its pressure."""


@dataclass(frozen=True, eq=False)
class Layout:
    network: Network
    kinds: tuple[str, ...]
    """Of each of its cycles: subcritical, transcritical or wet."""
    by_pressure: tuple[str, ...]
    """Its sources and sinks, the lowest pressure first."""
    coldest_sink: str
    arrivals: tuple[tuple[str, Phase], ...] = ()
    """The sources that change phase, and the phase in which each arrives."""

    @cached_property
    def levels(self) -> Levels:
        return levels_of(self.network)

    @cached_property
    def owners(self) -> Mapping[Pipe, str]:
        """For each pipe, the source, the sink or the loop whose fluid fills it.

        Where several mix, it is the one at the lowest pressure.
        """
        found = {}
        for pipe, circuit in self.network.circuit_of.items():
            supplies = self.network.supplies[pipe]
            found[pipe] = min(supplies, key=self.by_pressure.index) if supplies else circuit.name
        return found

    def is_working(self, pipe: Pipe) -> bool:
        """Whether its fluid may be in any phase, as that of a cycle or a source of steam."""
        circuit = self.network.circuit_of[pipe]
        return circuit.is_cycle or circuit.name in dict(self.arrivals)

    def kind_at(self, pipe: Pipe) -> str:
        """A cycle's kind is that of its highest level. Any lower one boils to dry vapour."""
        circuit = self.network.circuit_of[pipe]
        if circuit.is_cycle and self.levels.level_of[pipe] in self.levels.top(circuit):
            return self.kind_of(circuit)
        return CYCLES[0]

    def kind_of(self, cycle: Circuit) -> str:
        return self.kinds[self.network.cycles.index(cycle)]

    @cached_property
    def leading(self) -> Mapping[str, str]:
        """The side of each exchanger along which its nodes run: its working fluid's, if one is."""
        return {name: self._leading_side(name) for name in self.network.of_type(*EXCHANGERS)}

    def _leading_side(self, exchanger: str) -> str:
        its_type, circuit_of = self.network.types[exchanger], self.network.circuit_of
        hot, cold = self.outlet(exchanger, HOT), self.outlet(exchanger, COLD)
        if its_type == "recuperator" and not (self.is_working(hot) and self.is_working(cold)):
            raise CaseError(
                f"paths: a recuperator has working fluid on both sides, and {exchanger} has not. "
                'Give it type = "exchanger".'
            )
        if its_type != "exchanger":
            return HOT if its_type == "condenser" else COLD
        # A cycle's fluid leads before a source's steam, and that before a stream of one phase.
        if circuit_of[hot].is_cycle:
            return HOT
        return HOT if self.is_working(hot) and not circuit_of[cold].is_cycle else COLD

    def sides_of(self, *boundaries: str) -> list[tuple[str, str]]:
        """The exchangers that the streams of these sources or sinks pass, and on which side."""
        return [
            (name, side)
            for name in self.network.of_type(*EXCHANGERS)
            for side in (HOT, COLD)
            if self.owners[self.outlet(name, side)] in boundaries
        ]

    def outlet(self, exchanger: str, side: str) -> Pipe:
        return self.network.pipe_from[f"{exchanger}.{side}"]

    def inlet(self, exchanger: str, side: str) -> Pipe:
        return self.network.pipe_into[f"{exchanger}.{side}"]

    def leads(self, passage: str) -> bool:
        """Whether it is the `leading` side of an exchanger."""
        return self.leading.get(component_of(passage)) == side_of(passage)

    def feeds(self, pipe: Pipe, *types: str) -> bool:
        """Whether its state is that at the inlet of a component of these types."""
        return any(self.network.leads_to(x, *types) for x in self.network.same_state(pipe))

    def port(self, passage: str, end: str) -> str:
        """The name on its block of a passage's "inlet" or "outlet"."""
        side = side_of(passage)
        if side in (HOT, COLD):
            return end if self.leads(passage) else f"secondary_{end}"
        return f"{side}_{end}" if side else end

    @cached_property
    def ports(self) -> Mapping[str, Mapping[str, Pipe]]:
        """For each component, the pipe at each of its ports. A boundary takes its stream back."""
        found: dict[str, dict[str, Pipe]] = {name: {} for name in self.network.types}
        for pipe in self.network.pipes:
            found[pipe.origin][self.port(pipe.start, "outlet")] = pipe
            if pipe.end:
                found[pipe.destination][self.port(pipe.end, "inlet")] = pipe
        for name, ends in self.network.ends.items():
            found[name] |= {return_port(i): pipe for i, pipe in enumerate(ends)}
        return found

    @cached_property
    def places(self) -> Mapping[str, Place]:
        """For each component."""
        found = {}
        for name, ports in self.ports.items():
            its_type = self.network.types[name]
            own = ports.get("outlet") or ports["inlet"]
            other = own if its_type in BOUNDARIES else ports.get("secondary_outlet")
            at_high_pressure = ports["inlet"] if its_type == "expander" else own
            found[name] = Place(
                stream=self.owners[own],
                secondary_stream=self.owners[other] if other else None,
                cycle=self.kind_at(at_high_pressure),
            )
        return found

    @cached_property
    def feed_pumps(self) -> Mapping[Circuit, list[str]]:
        """For each cycle, the pumps that draw from its lowest pressure."""
        levels = self.levels
        return {
            cycle: [
                pump
                for pump in cycle.pumps
                if pump in levels.steps and not levels.below(levels.steps[pump][0])
            ]
            for cycle in self.network.cycles
        }

    @cached_property
    def crossings(self) -> Array:
        """For each pipe: +1 if it brings a stream into the plant, and −1 if it takes one out."""
        network = self.network
        return np.array([(x.origin in network.ends) - (not x.end) for x in network.pipes], float)

    @cached_property
    def names(self) -> Mapping[tuple[Pipe, str], list[str]]:
        """For a pipe and one of its properties, the names under which a case may set that."""
        found: dict[tuple[Pipe, str], list[str]] = {}
        for pipe in self.network.pipes:
            for what, name in self._names_at(pipe):
                for same in [pipe] if what == "flow" else self.network.same_state(pipe):
                    found.setdefault((same, what), []).append(name)
        return found

    def _names_at(self, pipe: Pipe) -> Iterator[tuple[str, str]]:
        """Each property that the components at its two ends declare, and its name."""
        network, origin, side = self.network, pipe.origin, side_of(pipe.start)
        if network.types[origin] in (*MACHINES, "valve"):
            yield from ((what, f"{origin}.outlet_{what}") for what in PROPERTIES)
            yield "flow", f"{origin}.flow"
        if network.types[origin] in EXCHANGERS:
            yield from ((x, f"{origin}.{side}_outlet_{x}") for x in ("temperature", "quality"))
            yield "flow", f"{origin}.{side}_flow"
        if self.leads(pipe.start):
            yield from ((what, f"{origin}.{what}") for what in AT_THE_LEADING_OUTLET)
        if network.types[origin] == "recuperator":
            end = "exhaust" if side == HOT else "outlet"
            yield from ((x, f"{origin}.{end}_{x}") for x in ("temperature", "quality"))
        if network.leads_to(pipe, "separator"):
            yield from ((x, f"{pipe.destination}.{x}") for x in ("pressure", "quality"))
            yield "saturation_temperature", f"{pipe.destination}.temperature"
        if network.leads_to(pipe, *MACHINES):
            yield from ((what, f"{pipe.destination}.inlet_{what}") for what in PROPERTIES)
        if network.leads_to(pipe, *EXCHANGERS):
            yield "temperature", f"{pipe.destination}.{side_of(pipe.end)}_inlet_temperature"
        for name, ends in network.ends.items():
            if ends == [pipe]:
                yield "temperature", f"{name}.outlet_temperature"


layout_of = lru_cache(maxsize=256)(Layout)
