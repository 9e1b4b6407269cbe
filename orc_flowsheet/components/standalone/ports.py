"""The streams at a unit's ports, as numbers."""

from typing import Any, NamedTuple

from idaes.core import UnitModelBlockData
from pyomo.core import Var, value

from ...cases import units
from ...fluids.flash import flash
from ...fluids.states import Phase, State, on_numbers
from ...nlp.unknown import initialise

QUALITIES = {
    Phase.LIQUID: (-float("inf"), 0.0),
    Phase.TWO_PHASE: (0.0, 1.0),
    Phase.VAPOUR: (1.0, float("inf")),
    Phase.WET_OR_DRY: (0.0, float("inf")),
}
SATURATED = 1e-3  # a quality this far past the edge of a phase is still in it


class Stream(NamedTuple):
    """Its setters leave a fixed variable alone."""

    name: str
    block: Any
    """The port's IDAES state block."""

    @property
    def flow(self) -> float:
        return self.block.flow_mass.value

    @property
    def p(self) -> float:
        return self.block.pressure.value

    @property
    def h(self) -> float:
        return value(self.block.enth_mass)

    @property
    def has_phases(self) -> bool:
        return isinstance(self.block.state, State)

    @property
    def is_heat_fixed(self) -> bool:
        return self.block.component(self.block.third_variable).fixed

    @property
    def temperature(self) -> float:
        if self.has_phases:
            return flash(on_numbers(self.block.state.fluid), self.p, h=self.h).T
        return self.block.temperature.value

    def enthalpy_at(self, T: float) -> float:
        if not self.has_phases:
            return value(self.block.params.enthalpy(T, self.p))
        fluid = on_numbers(self.block.state.fluid)
        return flash(fluid, self.p, T=min(max(T, fluid.min_temperature), fluid.max_temperature)).h

    def enthalpy_range(self) -> tuple[float, float]:
        """Of the phase that its port takes."""
        state = self.block.state
        if not self.has_phases or state.phase not in QUALITIES:
            return -float("inf"), float("inf")
        edge = on_numbers(state.fluid).saturation(self.p)
        low, high = (
            edge.h_liquid + x * (edge.h_vapour - edge.h_liquid) for x in QUALITIES[state.phase]
        )
        return low, high

    def start(self, flow: float, p: float, h: float) -> None:
        block = self.block
        for variable, number in ((block.flow_mass, flow), (block.pressure, p)):
            if not variable.fixed:
                variable.set_value(number, skip_validation=True)
        if not self.is_heat_fixed and self.has_phases:
            block.enth_mass.set_value(h)
        elif not self.is_heat_fixed:
            package = block.params
            cp = value(package.heat_capacity) if package.is_constant_cp else 0.0
            block.temperature.set_value(package.temperature(h, self.p, cp), skip_validation=True)
        initialise(block.component_data_objects(Var))

    def phase_fault(self) -> str:
        """Outside its phase, a port's equations still give numbers, but false ones."""
        state = self.block.state
        if not self.has_phases or state.phase not in QUALITIES:
            return ""
        quality = flash(on_numbers(state.fluid), self.p, h=self.h).quality
        low, high = QUALITIES[state.phase]
        if low - SATURATED <= quality <= high + SATURATED:
            return ""
        return (
            f"{self.name} takes {state.phase.value}, but {state.fluid.name} has a quality of "
            f"{quality:.3g} there, at {units.PRESSURE.show(self.p)}. Change the stream, or give "
            f'the unit the right phase, as in phases={{"{self.name}": "liquid"}}.'
        )


def streams(unit: UnitModelBlockData) -> tuple[list[Stream], list[Stream]]:
    """Its inlets and its outlets, each in the order in which it added them."""
    names = dict.fromkeys(name.partition(".")[0] for name in unit.port_variables if "." in name)
    time = unit.flowsheet().time.first()
    found = [Stream(name, unit.component(f"{name}_state")[time]) for name in names]
    outlets = [x for x in found if x.name.endswith("outlet")]
    return [x for x in found if not x.name.endswith("outlet")], outlets
