"""What lies across an exchanger's wall: a stream that keeps its phase, or a working fluid."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ...cases.paths import COLD, HOT
from ...fluids.package import Package, SecondaryFluidData
from ...fluids.states import Phase, State, transport_of
from ...nlp.formula import formula
from ...nlp.maths import Value, exp
from ..unit import UnitData, is_medium


@dataclass(frozen=True)
class Node:
    """A cross-section: the leading stream's state, and how far the other stream is from it."""

    state: State
    log_difference: Value
    other_temperature: Value
    other: Any = None
    """The other stream's state, where that is a working fluid."""


class Bulk(NamedTuple):
    """The properties of one phase that a film or a friction factor needs."""

    density: Value
    viscosity: Value
    conductivity: Value
    cp: Value

    @property
    def prandtl(self) -> Value:
        return self.cp * self.viscosity / self.conductivity


def opposite_of(side: str) -> str:
    """The hot side of the cold one, and the other way round."""
    return HOT if side == COLD else COLD


def medium_bulk(package: SecondaryFluidData, T: Value, p: Value) -> Bulk:
    medium = package.medium
    functions = medium.density, medium.viscosity, medium.conductivity
    density, viscosity, conductivity = (formula(function)(T, p) for function in functions)
    return Bulk(density, viscosity, conductivity, package.cp(T, p))


class Side:
    """The secondary stream of an exchanger, from its `entry` to its `exit`."""

    def __init__(self, unit: UnitData, package: Package) -> None:
        self.unit, self.package = unit, package
        phase = Phase.WET_OR_DRY
        if not is_medium(package) and package.config.phase is not Phase.ANY:
            phase = package.config.phase
        self.entry = unit.port("secondary_inlet", phase, package)
        self.exit = unit.port("secondary_outlet", phase, package)

    @property
    def rate(self) -> Value:
        return self.unit.passing(self.unit.opposite, self.entry.flow)

    def pressure(self, along: Value) -> Value:
        """At this share of the duty from the leading stream's inlet."""
        if not self.unit.has_secondary_drop:
            return self.entry.p
        return self.exit.p + along * (self.entry.p - self.exit.p)


class MediumSide(Side):
    """A source, a sink or a liquid's loop, whose properties follow from its temperature."""

    ends = (None, None)

    def after(
        self, name: str, phase: Phase, heat: Value, along: Value, T: Value
    ) -> tuple[Value, State | None]:
        """The equation that puts it at T once it has given up this heat, and its state there."""
        h = self.package.enthalpy(T, self.pressure(along))
        return self.rate * (self.entry.h - h) == heat, None

    def cp(self, node: Node) -> Value:
        return self.package.cp(node.other_temperature, self.entry.p)

    def bulk(self, a: Node, b: Node) -> Bulk:
        """Its properties midway between two nodes."""
        T = (a.other_temperature + b.other_temperature) / 2
        return medium_bulk(self.package, T, self.entry.p)


class FluidSide(Side):
    """A working fluid, such as a recuperator's exhaust. It has a state of its own at each node."""

    @property
    def ends(self) -> tuple[State, State]:
        return self.entry, self.exit

    def after(
        self, name: str, phase: Phase, heat: Value, along: Value, T: Value
    ) -> tuple[Value, State | None]:
        p, h = self.pressure(along), self.entry.h - heat / self.rate
        state = self.unit.state(f"{name}_opposite", phase, p, self.package, h=h)
        return state.T == T, state

    def cp(self, node: Node) -> Value:
        return node.other.cp

    def bulk(self, a: Node, b: Node) -> Bulk:
        T = (a.other.T + b.other.T) / 2
        log_density = (a.other.log_density + b.other.log_density) / 2
        viscosity, conductivity = formula(transport_of(self.package.fluid).at)(T, log_density)
        capacities = [self.cp(x) for x in (a, b) if x.other.single]  # a saturated end has none
        return Bulk(exp(log_density), viscosity, conductivity, sum(capacities) / len(capacities))


def add_secondary_side(unit: UnitData) -> MediumSide | FluidSide:
    """With no secondary package, the exchanger's own fluid passes both sides."""
    package = unit.config.secondary_package
    if package is None:
        package = unit.config.property_package
    return MediumSide(unit, package) if is_medium(package) else FluidSide(unit, package)
