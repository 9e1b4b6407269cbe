"""An evaporator or a condenser in time: liquid, two-phase and vapour zones whose boundaries move.

At rest it is the steady exchanger with one cell a zone. The vapour zone never quite vanishes. Once
it has shrunk to a sliver, the two-phase zone ends short of the dew point, and that end is wet.
"""

from itertools import pairwise
from typing import Any

from idaes.core import declare_process_block_class
from pyomo.common.config import ConfigValue

from ...cases.registry import Quantity, Role
from ...fluids.states import CORNER, Phase, State, on_numbers
from ...nlp.maths import Value, log, smooth_max, smooth_min, sqrt
from ...nlp.rates import Moving, add_rate
from ...nlp.unknown import Unknown
from ..unit import Evaluator, UnitData
from .cells import Cell, log_mean
from .moving_wall import MovingZone, add_wall, add_zone
from .sides import Node, add_secondary_side
from .zone_contents import boiling_zone, single_phase_zone

MovingBoundary: Any
SLIVER, ROUNDING = 1e-3, 2e-4  # of the area


@declare_process_block_class("MovingBoundary")
class MovingBoundaryData(UnitData):
    """Its pressure is uniform. A condenser drains into a receiver, which takes up the charge while
    the subcooling is held."""

    CONFIG = UnitData.CONFIG()
    CONFIG.declare("steady", ConfigValue(description="The model whose hardware and films it has"))

    def build(self) -> None:
        super().build()
        self.steady = self.config.steady
        self.heats = self.config.family == "evaporator"
        self._add_hardware()
        phases = self._in_flow_order(Phase.LIQUID, Phase.WET_OR_DRY)
        inlet, outlet = self.port("inlet", phases[0]), self.port("outlet", phases[1])
        self.other = add_secondary_side(self)
        entry, leaving = self.other.entry, self.other.exit
        self.equation("same_pressure", outlet.p == inlet.p, "No pressure drop")
        self.equation("secondary_mass_balance", leaving.flow == entry.flow, "Nothing leaks")
        self.equation("secondary_pressure", leaving.p == entry.p, "No pressure drop")

        vapour_end = self._in_flow_order(inlet, outlet)[1]
        self.last_quality = Unknown(smooth_min(vapour_end.quality, 1.0, 1e-5), lower=0, scale=1)
        self.zones = self._add_zones(self.last_quality)

        # `reach` is the vapour zone's share of the area. Below zero, it is the wetness at the end.
        self.reach = Unknown(
            lambda value: self._shares_at_rest(value)["vapour"] + value(self.last_quality) - 1,
            scale=0.3,
        )
        reach = add_rate(self, "reach", self.reach, 0.1)
        slope = (1 + reach.value / sqrt(reach.value**2 + 4 * ROUNDING**2)) / 2
        dry = Moving(smooth_max(reach.value, 0, ROUNDING), slope * reach.rate)
        quality = Moving(1.0) + reach - dry
        self.equation("wetness", self.last_quality == quality.value, "Where the two phases end")

        self.liquid_share = Unknown(
            lambda value: self._shares_at_rest(value)["liquid"], 0, 1, scale=0.3
        )
        liquid = add_rate(self, "liquid_share", self.liquid_share, 0.1)
        vapour = dry + Moving(SLIVER)
        shares = self._in_flow_order(liquid, Moving(1.0) - liquid - vapour, vapour)
        metal = add_wall(self, self.zones, shares)
        mass, energy = self._add_balances(shares, quality)

        saturated, sign = outlet.saturation, 1 if self.heats else -1
        edge = saturated.T_dew if self.heats else saturated.T_bubble
        self.expose(
            pressure=outlet.p,
            saturation_temperature=edge,
            duty=sign * entry.flow * (entry.h - leaving.h),
        )
        self.expose(**{"superheat" if self.heats else "subcooling": sign * (outlet.T - edge)})
        self.watched |= {
            "shares": [x.value for x in self._in_flow_order(*shares)],
            "stored": [mass, energy + metal],
        }

    def _add_hardware(self) -> None:
        """A variable for each size and constant of the steady model, which give the wall."""
        self.declares = self.steady.declares  # type: ignore[misc]
        for name, what in self.declares.items():
            is_input = isinstance(what, Quantity) and what.role in (Role.HARDWARE, Role.CONSTANT)
            if is_input and name in self.config.given:
                self.add_component(name, Unknown())
        self.wall = self.steady.wall(self)

    def _in_flow_order(self, *from_the_liquid: Any) -> list[Any]:
        """Things listed from the liquid's end, in the order of the flow; or the other way round."""
        return list(from_the_liquid[:: 1 if self.heats else -1])

    def _add_zones(self, quality: Value) -> list[MovingZone]:
        """The films see the vapour zone as dry, even while its end is wet."""
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        liquid, vapour = self._in_flow_order(inlet, outlet)
        p, saturated = outlet.p, outlet.saturation
        wet = saturated.h_liquid + quality * (saturated.h_vapour - saturated.h_liquid)
        bubble = self.state("bubble", Phase.TWO_PHASE, p, h=saturated.h_liquid)
        last = self.state("last", Phase.TWO_PHASE, p, h=wet)
        dew = self.state("dew", Phase.TWO_PHASE, p, h=saturated.h_vapour)
        dried = smooth_max(vapour.h, saturated.h_vapour, CORNER * self.fluid.gas_constant)
        self.edges = self._in_flow_order(liquid, bubble, last, vapour)
        across = [
            self.other.exit.T,
            self._add_across(1, self.edges[1]),
            self._add_across(2, self.edges[2]),
            self.other.entry.T,
        ]
        ends = self._in_flow_order(
            ("liquid", Phase.LIQUID, liquid, bubble),
            ("two_phase", Phase.TWO_PHASE, bubble, last),
            ("vapour", Phase.VAPOUR, dew, self.state("dried", Phase.VAPOUR, p, h=dried)),
        )
        zones = []
        for (name, phase, *states), pair in zip(ends, pairwise(across), strict=True):
            a, b = (
                Node(x, None, T) for x, T in zip(self._in_flow_order(*states), pair, strict=True)
            )
            flow = vapour.flow if phase is Phase.VAPOUR else inlet.flow
            cell = Cell(phase, a, b, duty=flow * (b.state.h - a.state.h), mean_difference=None)
            zones.append(add_zone(self, name, cell, flow))
        return zones

    def _add_across(self, number: int, edge: State) -> Value:
        """The other stream's temperature at a boundary."""
        inlet, outlet, other = self.states["inlet"], self.states["outlet"], self.other
        along = (edge.h - inlet.h) / (outlet.h - inlet.h)
        T = Unknown(other.exit.T + along * (other.entry.T - other.exit.T), scale=30)
        self.add_component(f"boundary_{number}_other_temperature", T)
        return T

    def _add_balances(self, shares: list[Moving], quality: Moving) -> tuple[Value, Value]:
        """Each zone's mass and energy. Gives the fluid's mass and internal energy."""
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        cold, hot = self._in_flow_order(inlet, outlet)
        p = add_rate(self, "pressure", outlet.p, 1e4)
        two_phase, liquid, vapour = boiling_zone(on_numbers(self.fluid), p, quality)
        last = liquid + quality * (vapour - liquid)
        contents = self._in_flow_order(
            single_phase_zone(self, Phase.LIQUID, p, liquid, liquid, cold.h, is_led=True),
            two_phase,
            single_phase_zone(self, Phase.VAPOUR, p, vapour, last, hot.h, is_led=not self.heats),
        )
        self.first_crossing = Unknown(1.0 * inlet.flow)  # the flows from one zone to the next
        self.last_crossing = Unknown(1.0 * inlet.flow)
        if not self.heats:
            self.drain = Unknown(1.0 * inlet.flow)
            self.watched["to_receiver"] = [(self.drain - outlet.flow) * x for x in (1, outlet.h)]
        flows = [
            inlet.flow,
            self.first_crossing,
            self.last_crossing,
            outlet.flow if self.heats else self.drain,
        ]

        mass, energy = 0.0, -p.value * self.wall.volume
        for i, (zone, share, held) in enumerate(zip(self.zones, shares, contents, strict=True)):
            volume = share * Moving(self.wall.volume)
            M, H = volume * held.mass, volume * held.enthalpy
            gained = flows[i] * self.edges[i].h - flows[i + 1] * self.edges[i + 1].h
            gained += zone.flux * share.value * self.wall.area
            self.equation(f"{zone.name}_mass", M.rate == flows[i] - flows[i + 1], "Mass is kept")
            self.equation(
                f"{zone.name}_energy", H.rate - volume.value * p.rate == gained, "Energy is kept"
            )
            mass, energy = mass + M.value, energy + H.value
        return mass, energy

    def _shares_at_rest(self, value: Evaluator) -> dict[str, float]:
        """The shares of the area that the zones would need at rest, as a start."""
        needs, closest = {}, {}
        for name, cell, _, _, U, _ in self.zones:
            ends = [abs(value(x.other_temperature - x.state.T)) for x in (cell.start, cell.end)]
            mean = log_mean(*(log(max(x, 1e-3)) for x in ends))
            needs[name] = abs(value(cell.duty / U / self.wall.area)) / mean
            closest[name] = min(ends)
        # An oversized exchanger spends the rest on the last thousandth of a kelvin.
        if min(closest.values()) < 1e-2:
            needs[min(closest, key=closest.__getitem__)] += max(1 - sum(needs.values()), 0)
        return {name: need / sum(needs.values()) for name, need in needs.items()}
