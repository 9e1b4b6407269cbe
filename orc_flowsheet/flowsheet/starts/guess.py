"""A flow, a pressure and an enthalpy for every pipe, as a start for any pattern of phases."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...cases.network import Pipe
from ...cases.paths import COLD, side_of
from ...components.exchanger.sides import opposite_of
from ...components.exchanger.zones import phases_passed
from ...fluids.states import Phase
from ...nlp.compiled import Array
from ..phases import ALL_LIQUID, ALL_VAPOUR, BOILING, RANK, Pattern, phases_of
from ..setup import Setup
from .walk import carrier

SATURATED = 1e-6  # a quality this near to 0 or 1 counts as liquid or as vapour
LEAST_CHANGE = 200.0  # J/kg in an exchanger, whose equations are singular with none


@dataclass(frozen=True, eq=False)
class Guess:
    setup: Setup
    streams: Array
    """For each pipe, a row that starts with its flow, its pressure and its enthalpy."""

    def pattern(self, ranks: tuple[int, ...] | None = None) -> Pattern:
        """The pattern in which it lies, or the nearest with these phases in the open pipes."""
        layout, phases = self.setup.layout, phases_of(self.setup.layout)
        if ranks is None:
            ranks = tuple(self._rank(pipe) for pipe in phases.open)
        chosen, orders = phases.under(Pattern(ranks)), []
        for name, leading in layout.leading.items():
            own = self._boundaries(name, leading, chosen)
            other = self._boundaries(name, opposite_of(leading), chosen)
            if own and other:
                places = [(x, True) for x in own] + [(1 - x, False) for x in other]
                orders.append((name, tuple(is_own for _, is_own in sorted(places))))
        return Pattern(ranks, tuple(orders))

    def port_values(self, pattern: Pattern) -> dict[str, float]:
        """By their Pyomo names within the flowsheet."""
        layout = self.setup.layout
        phases, values = phases_of(layout).under(pattern), {}
        for pipe in layout.network.pipes:
            flow, p, _ = self._stream(pipe)
            values[pipe] = {"flow_mass": flow, "pressure": p}
            h = self._enthalpy(pipe, phases)
            if pipe in phases:
                values[pipe]["enth_mass"] = h
            else:
                medium = carrier(self.setup, layout.owners[pipe])
                values[pipe]["temperature"] = medium.temperature(h)
        return self.setup.initial_composition | {
            f"{component}.{port}_state[0.0].{name}": float(value)
            for component, ports in layout.ports.items()
            for port, pipe in ports.items()
            for name, value in values[pipe].items()
        }

    def _stream(self, pipe: Pipe) -> Array:
        """Its flow, its pressure and its enthalpy."""
        return self.streams[self.setup.layout.network.pipes.index(pipe), :3]

    def _dome(self, pipe: Pipe) -> tuple[float, float]:
        """The enthalpies of saturated liquid and vapour at its pressure."""
        fluid = self.setup.fluids[self.setup.layout.owners[pipe]]
        saturated = fluid.saturation(float(self._stream(pipe)[1]))
        return saturated.h_liquid, saturated.h_vapour

    def _rank(self, pipe: Pipe) -> int:
        liquid, vapour = self._dome(pipe)
        quality = (self._stream(pipe)[2] - liquid) / (vapour - liquid)
        if quality >= 1 - SATURATED:
            return ALL_VAPOUR
        return BOILING if quality > SATURATED else ALL_LIQUID

    def _enthalpy(self, pipe: Pipe, phases: Mapping[Pipe, Phase]) -> float:
        """Within its phase, and changed by the exchanger that it leaves."""
        network = self.setup.layout.network
        pipe = network.same_state(pipe)[0]
        h, phase = self._stream(pipe)[2], phases.get(pipe)
        if phase in (Phase.LIQUID, Phase.TWO_PHASE, Phase.VAPOUR):
            edges = -np.inf, *self._dome(pipe), np.inf
            h = np.clip(h, edges[RANK[phase]], edges[RANK[phase] + 1])
        if pipe.origin not in self.setup.layout.leading:
            return h
        entering = self._stream(network.before(pipe)[0])[2]
        if side_of(pipe.start) == COLD:
            return max(h, entering + LEAST_CHANGE)
        return min(h, entering - LEAST_CHANGE)

    def _boundaries(self, exchanger: str, side: str, phases: Mapping[Pipe, Phase]) -> list[float]:
        """Where a stream changes phase, as shares of the way from its inlet to its outlet."""
        layout = self.setup.layout
        inlet, outlet = layout.inlet(exchanger, side), layout.outlet(exchanger, side)
        if inlet not in phases or len(phases_passed(phases[inlet], phases[outlet])) == 1:
            return []
        low, high = sorted(RANK[phases[pipe]] for pipe in (inlet, outlet))
        first, last = self._stream(inlet)[2], self._enthalpy(outlet, phases)
        return [
            float(np.clip((h - first) / (last - first), 0, 1)) for h in self._dome(outlet)[low:high]
        ]
