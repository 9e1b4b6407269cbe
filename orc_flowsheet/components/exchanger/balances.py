"""The balances of two streams in counterflow, and their temperatures along the way.

The profile follows the *leading* stream, which is the working fluid where there is one. It is cut
into zones wherever either stream changes phase, and each zone into cells. A node is the
cross-section at a cell's end.
"""

from itertools import pairwise

from pyomo.common.config import ConfigValue

from ...cases.paths import COLD, HOT
from ...cases.registry import WET
from ...fluids.states import CORNER, MediumState, Phase, State, saturation_at
from ...nlp.maths import Value, exp, log, smooth_max, smooth_min
from ...nlp.unknown import Unknown
from ..unit import UnitData
from .cells import Cell, log_mean
from .losses import states_a_drop
from .names import CELLS, SUPERCRITICAL_CELLS
from .sides import FluidSide, Node, add_secondary_side, opposite_of
from .zones import Zone, merged, phases_passed

LARGEST_LOG_DIFFERENCE = 8  # about 3000 K
LEAST_GUESS, GUESS_ROUNDING = 0.3, 0.05  # K, of a temperature difference to start from


class BalancesData(UnitData):
    """The leading stream runs from `inlet` to `outlet`. The other has the `secondary_` ports."""

    CONFIG = UnitData.CONFIG()
    CONFIG.declare("leading", ConfigValue(None, description='"hot" or "cold"; by default as usual'))
    CONFIG.declare(
        "order",
        ConfigValue((), tuple, "Where both change phase: is each boundary the leading stream's?"),
    )

    predicts_drop = False
    """Whether the model gives the cycle a pressure drop of its own, where the case states none."""

    def build(self) -> None:
        super().build()
        self.leading = self.config.leading or (HOT if self.config.family == "condenser" else COLD)
        self.opposite = opposite_of(self.leading)
        self.sign = 1 if self.leading == COLD else -1  # +1 heats the leading stream

        inlet_phase, outlet_phase = self._usual_phases()
        inlet, outlet = self.port("inlet", inlet_phase), self.port("outlet", outlet_phase)
        self.other = add_secondary_side(self)
        if "heat_loss" in self.config.given:
            self.heat_loss = Unknown(0.01, lower=0, scale=1)
        self._add_balances()

        own_phases = phases_passed(inlet.phase, outlet.phase)
        other_phases = phases_passed(self.other.entry.phase, self.other.exit.phase)
        self.zone_phases = merged(own_phases, other_phases[::-1], self.config.order)
        self.zones = self._add_zones(self.zone_phases)
        self.cells = [
            self._cell(zone, start, end)
            for zone, (_, nodes) in zip(self.zone_phases, self.zones, strict=True)
            for start, end in pairwise(nodes)
        ]

    def ends_of(self, side: str) -> tuple[State | MediumState, State | MediumState]:
        """The inlet and the outlet of the hot or the cold side."""
        if side == self.leading:
            return self.states["inlet"], self.states["outlet"]
        return self.other.entry, self.other.exit

    def states_drop(self, side: str) -> bool:
        """Whether the case gives this side's pressure drop."""
        return states_a_drop(side, self.config.given)

    @property
    def has_pressure_drop(self) -> bool:
        return self.predicts_drop or self.states_drop(self.leading)

    @property
    def has_secondary_drop(self) -> bool:
        """A predicted drop lowers a working fluid's pressure, but not a source's or a sink's."""
        is_predicted = self.predicts_drop and isinstance(self.other, FluidSide)
        return is_predicted or self.states_drop(self.opposite)

    def passing(self, side: str, flow: Value) -> Value:
        """The part of a side's flow whose change in enthalpy crosses the wall."""
        if side == HOT and hasattr(self, "heat_loss"):
            return flow * (1 - self.heat_loss)
        return flow

    @property
    def rate(self) -> Value:
        """That part of the leading stream's flow."""
        return self.passing(self.leading, self.states["inlet"].flow)

    def zone_share(self, number: int) -> Value:
        """A zone's share of the duty."""
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        _, nodes = self.zones[number]
        return (nodes[-1].state.h - nodes[0].state.h) / (outlet.h - inlet.h)

    def add_node(self, name: str, state: State, opposite_phase: Phase) -> Node:
        """Find the other stream's temperature across the wall from a state."""
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        entry, leaving = self.other.entry, self.other.exit
        along = (state.h - inlet.h) / (outlet.h - inlet.h)

        # By its logarithm, a difference cannot change sign.
        log_difference = Unknown(upper=LARGEST_LOG_DIFFERENCE, scale=1)
        self.add_component(f"{name}_log_difference", log_difference)
        T = state.T + self.sign * exp(log_difference)
        if state is inlet:
            relation, other = leaving.T == T, self.other.ends[1]
        elif state is outlet:
            relation, other = entry.T == T, self.other.ends[0]
        else:
            heat = self.rate * (outlet.h - state.h)
            relation, other = self.other.after(name, opposite_phase, heat, along, T)
        self.equation(f"{name}_balance", relation, "Heat is conserved from here to the outlet")

        # A stream that condenses or boils lies far from the straight line between its ends.
        likely_T = leaving.T + along * (entry.T - leaving.T) if other is None else other.T
        difference = self.sign * (likely_T - state.T)
        log_difference.guess = log(smooth_max(difference, LEAST_GUESS, GUESS_ROUNDING))

        if self.states_drop(self.leading) and hasattr(self, f"{name}_pressure"):
            on_the_way = inlet.p + along * (outlet.p - inlet.p)
            self.equation(f"{name}_drop", state.p == on_the_way, "It falls evenly with the duty")
        return Node(state, log_difference, T, other)

    def _usual_phases(self) -> tuple[Phase, Phase]:
        """Of the leading stream's inlet and outlet, where no flowsheet has settled them."""
        if self.config.family == "condenser":
            return Phase.WET_OR_DRY, Phase.LIQUID
        if self.is_transcritical:
            return Phase.SUPERCRITICAL, Phase.SUPERCRITICAL
        if self.config.family != "evaporator":
            return Phase.LIQUID, Phase.LIQUID
        return Phase.LIQUID, Phase.TWO_PHASE if self.config.cycle == WET else Phase.VAPOUR

    def _add_balances(self) -> None:
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        entry, leaving = self.other.entry, self.other.exit
        self.equation("mass_balance", outlet.flow == inlet.flow, "Nothing leaks")
        self.equation("secondary_mass_balance", leaving.flow == entry.flow, "Nothing leaks")
        if not self.has_pressure_drop:
            self.equation("same_pressure", outlet.p == inlet.p, "No pressure drop")
        if not self.has_secondary_drop:
            self.equation("secondary_pressure", leaving.p == entry.p, "No pressure drop")
        self.equation(
            "energy_balance",
            self.rate * (outlet.h - inlet.h) == self.other.rate * (entry.h - leaving.h),
            "What one stream gains, the other loses",
        )

    def _add_zones(self, zones: list[Zone]) -> list[tuple[Phase, list[Node]]]:
        """Each zone's phase and its nodes.

        Cells take equal shares of their zone's duty. A zone may shrink to nothing.
        """
        usual_count = SUPERCRITICAL_CELLS if Phase.SUPERCRITICAL in zones[0] else CELLS
        count = self.option("cells") or usual_count
        found = []
        start = self.add_node("inlet", self.states["inlet"], zones[0].opposite)
        for number, zone in enumerate(zones, 1):
            if number == len(zones):
                end = self.add_node("outlet", self.states["outlet"], zone.opposite)
            else:
                end = self._add_boundary(f"boundary_{number}", zone, zones[number])
            inner = []
            for i in range(1, count):
                name = f"node_{number}_{i}"
                h = start.state.h + i / count * (end.state.h - start.state.h)
                state = self.state(name, zone.phase, self._pressure(name), h=h)
                inner.append(self.add_node(name, state, zone.opposite))
            found.append((zone.phase, [start, *inner, end]))
            start = end
        return found

    def _add_boundary(self, name: str, before: Zone, behind: Zone) -> Node:
        """The node between two zones, where one of the two streams is saturated."""
        inlet, outlet, entry = self.states["inlet"], self.states["outlet"], self.other.entry
        p = self._pressure(name)
        if before.phase is not behind.phase:  # it is the leading stream
            h = self._saturated(name, inlet, p, {before.phase, behind.phase})
            return self.add_node(name, self.state(name, Phase.TWO_PHASE, p, h=h), before.opposite)

        along: Value = 0.5
        if self.has_secondary_drop:  # its saturation depends on the place, and the place on that
            along = Unknown(0.5, scale=1)
            self.add_component(f"{name}_place", along)
        other_p = self.other.pressure(along)
        other_h = self._saturated(name, entry, other_p, {before.opposite, behind.opposite})
        h = outlet.h - self.other.rate * (entry.h - other_h) / self.rate
        if self.has_secondary_drop:
            relation = along * (outlet.h - inlet.h) == h - inlet.h
            self.equation(f"{name}_position", relation, "As a share of the duty")
        return self.add_node(name, self.state(name, before.phase, p, h=h), Phase.TWO_PHASE)

    def _pressure(self, name: str) -> Value:
        """The leading stream's at an inner node: a new variable, if it falls along the way."""
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        if not self.has_pressure_drop:
            return outlet.p
        p = Unknown((inlet.p + outlet.p) / 2, *outlet.p.bounds)
        self.add_component(f"{name}_pressure", p)
        return p

    def _saturated(self, name: str, inlet: State, p: Value, between: set[Phase]) -> Value:
        """The enthalpy at which a stream passes from one of these phases to the other."""
        saturated = saturation_at(inlet.fluid, p, self, name)
        if Phase.LIQUID in between:
            return saturated.h_liquid
        if Phase.WET_OR_DRY in between:  # a wet inlet starts to condense at once
            return smooth_min(saturated.h_vapour, inlet.h, CORNER * inlet.fluid.gas_constant)
        return saturated.h_vapour

    def _cell(self, zone: Zone, start: Node, end: Node) -> Cell:
        duty = self.sign * self.rate * (end.state.h - start.state.h)
        mean_difference = log_mean(start.log_difference, end.log_difference)
        return Cell(zone.phase, start, end, duty, mean_difference, zone.opposite)
