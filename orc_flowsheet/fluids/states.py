"""A state of a fluid, as Pyomo algebra in its pressure and one other property."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property, lru_cache
from typing import Any

from pyomo.core import Block, Constraint
from pyomo.core import value as pyomo_value

from ..nlp.formula import formula
from ..nlp.maths import Value, exp, log, smooth_max, smooth_min
from ..nlp.unknown import Unknown
from .any_fluid import AnyFluid
from .flash import Flash, flash
from .fluid import Fluid
from .mixtures.blocks import BUBBLE, DEW, Edges, VariableMixture, add_wet
from .mixtures.transport import MixtureTransport
from .transport import Transport, load_transport

CORNER = 0.03
"""Kelvin, times the gas constant: the enthalpy over which a phase boundary is rounded."""


class Phase(Enum):
    """Where a state may lie. Saying so keeps the equations small, and off their false roots."""

    LIQUID = "liquid"
    VAPOUR = "vapour"
    SUPERCRITICAL = "supercritical"
    TWO_PHASE = "two-phase"
    WET_OR_DRY = "vapour, wet or dry"
    ANY = "any phase below the critical pressure"


# Limits on density, over the critical one. A turbine's throat may hold a dense gas.
_DENSITY_RANGE = {
    Phase.LIQUID: (1.0, 5.0),
    Phase.VAPOUR: (1e-10, 1.0),
    Phase.WET_OR_DRY: (1e-10, 1.5),
    Phase.SUPERCRITICAL: (1e-2, 5.0),
}
_EXTRAPOLATION = 0.9, 1.5  # how far a temperature may stray past the ends of the fluid's range


ModelFluid = Fluid | VariableMixture | AnyFluid
"""A working fluid as a model holds it: its composition, or all its numbers, may be unknown."""
"""A working fluid, as the equations see it."""


@dataclass(frozen=True)
class State:
    """A working fluid at one place in a model.

    `single` has its heat capacity and other derivatives, or those of its vapour if it is wet.
    """

    fluid: ModelFluid
    phase: Phase
    p: Value
    h: Value
    s: Value
    T: Value
    log_density: Value
    single: Any = None
    flow: Value = None
    block: Block = None
    """That of its own variables and equations."""

    @property
    def density(self) -> Value:
        return exp(self.log_density)

    @property
    def cp(self) -> Value:
        return self.single.cp

    @property
    def isentropic_drho_dp(self) -> Value:
        """∂ρ/∂p at constant entropy: one over the square of the speed of sound."""
        return self.single.drho_dp + self.single.drho_dh / self.density

    def exergy_drop(self, to: "State", dead_temperature: Value) -> Value:
        """The exergy that this stream gives up on its way to another state."""
        return self.flow * (self.h - to.h - dead_temperature * (self.s - to.s))

    @property
    def saturation(self) -> Any:
        return saturation_at(self.fluid, self.p, self.block)

    @property
    def glides(self) -> bool:
        """Whether it is a mixture, whose temperature changes as it boils."""
        return isinstance(self.fluid, VariableMixture)

    @property
    def quality(self) -> Value:
        """Passes 1 in superheated vapour, and 0 in subcooled liquid."""
        saturated = self.saturation
        return (self.h - saturated.h_liquid) / (saturated.h_vapour - saturated.h_liquid)


@dataclass(frozen=True)
class MediumState:
    """The same for a stream that keeps its phase, such as a source or a loop of oil."""

    package: Any
    p: Value
    h: Value
    T: Value
    flow: Value = None

    @property
    def phase(self) -> Phase:
        return Phase.VAPOUR if self.package.medium.is_gas else Phase.LIQUID

    @cached_property
    def density(self) -> Value:
        return formula(self.package.medium.density)(self.T, self.p)

    @property
    def log_density(self) -> Value:
        return log(self.density)

    @property
    def cp(self) -> Value:
        return self.package.cp(self.T, self.p)

    def exergy_drop(self, to: "MediumState", dead_temperature: Value) -> Value:
        heat = self.package.heat_exergy(self.T, to.T, self.p, dead_temperature)
        return self.flow * (heat + (self.p - to.p) / self.density)

    def pumped_to(self, p: Value) -> "MediumState":
        """Where a pump without losses would take it."""
        return replace(self, p=p, h=self.h + (p - self.p) / self.density)


def saturation_at(fluid: ModelFluid, p: Value, home: Block, name: str = "edge") -> Any:
    """The bubble and dew points. A mixture's are variables, which may need a `home` and a name."""
    if isinstance(fluid, VariableMixture):
        return Edges(fluid, p, home, name)
    return formula(fluid.saturation)(p)


def transport_of(fluid: ModelFluid) -> Transport | MixtureTransport:
    if isinstance(fluid, VariableMixture):
        return MixtureTransport(fluid.equation, fluid.x)
    return load_transport(on_numbers(fluid))


def on_numbers(fluid: ModelFluid, value: Callable[[Value], float] = pyomo_value) -> Fluid:
    """What can be flashed: a mixture at the present value of its composition."""
    if isinstance(fluid, AnyFluid):
        assert fluid.filling, "A model for any fluid cannot be built on one fluid's numbers."
        return fluid.filling
    return fluid.at(value) if isinstance(fluid, VariableMixture) else fluid


def add_medium_state(parent: Block, name: str, package: Any, p: Value, h: Value) -> MediumState:
    def guess(value: Callable[[Value], float]) -> float:
        cp = value(package.heat_capacity) if package.is_constant_cp else 0.0
        return float(package.temperature(value(h), value(p), cp))

    block = Block(concrete=True)
    parent.add_component(name, block)
    block.T = Unknown(guess, lower=0, scale=30)
    block.given = Constraint(expr=package.enthalpy(block.T, p) == h, doc="It has the given h")
    return MediumState(package, p, h, block.T)


def add_state(
    parent: Block, name: str, fluid: ModelFluid, phase: Phase, p: Value, **given: Value
) -> State:
    """The state at pressure p and one of `h`, `s` or, in a single phase, `T`.

    Its own variables and equations go in a new block of `parent`.
    """
    ((known, value),) = given.items()
    block = Block(concrete=True)
    parent.add_component(name, block)
    if phase in (Phase.LIQUID, Phase.VAPOUR, Phase.SUPERCRITICAL):
        return _single_phase(block, fluid, phase, p, known, value)
    if isinstance(fluid, VariableMixture):
        return _across_the_envelope(block, fluid, phase, p, known, value)
    if phase is Phase.ANY:
        block.subcritical = Constraint(expr=p <= fluid.max_saturation_pressure)
    return _across_the_dome(block, fluid, phase, p, known, value)


def _single_phase(
    block: Block, fluid: ModelFluid, phase: Phase, p: Value, known: str, to: Value
) -> State:
    """Its variables are T and ln ρ, which a flash guesses."""

    def flashed(value: Callable[[Value], float]) -> Flash:
        return _flash(on_numbers(fluid, value), value(p), known, value(to))

    coldest, hottest = _EXTRAPOLATION
    critical = [part.critical_density for part in fluid.parts]
    least, most = _DENSITY_RANGE[phase]
    thinnest, densest = log(least * min(critical)), log(most * max(critical))
    lowest, highest = coldest * fluid.min_temperature, hottest * fluid.max_temperature
    block.T = Unknown(lambda value: flashed(value).T, lowest, highest, scale=30)
    block.log_density = Unknown(
        lambda value: flashed(value).log_density, thinnest, densest, scale=0.5
    )
    found = formula(fluid.state)(block.T, block.log_density)
    state = State(fluid, phase, p, found.h, found.s, block.T, block.log_density, found, block=block)
    block.pressure = Constraint(expr=found.p == p, doc="The equation of state")
    block.given = Constraint(
        expr=getattr(state, known) == to, doc=f"The state has the given {known}"
    )
    return state if known == "T" else replace(state, **{known: to})


def _across_the_dome(
    block: Block, fluid: Fluid | AnyFluid, phase: Phase, p: Value, known: str, value: Value
) -> State:
    """A mixture of liquid and vapour. Past the dew point the vapour is all of it, and is itself
    superheated; and likewise the liquid, short of the bubble point."""
    sat = formula(fluid.saturation)(p)
    liquid = {"h": sat.h_liquid, "s": sat.s_liquid, "T": sat.T_bubble, "v": 1 / sat.rho_liquid}
    vapour = {"h": sat.h_vapour, "s": sat.s_vapour, "T": sat.T_dew, "v": 1 / sat.rho_vapour}
    width = _corner_width(fluid, known)

    def extend(name: str, side: Phase, end: dict[str, Value], clip: Callable[..., Value]) -> State:
        block.add_component(name, Block(concrete=True))
        target = clip(value, end[known], width)
        part = _single_phase(block.component(name), fluid, side, p, known, target)
        end.update(h=part.h, s=part.s, T=part.T, v=1 / part.density)
        return part

    single = None
    if phase is not Phase.TWO_PHASE:
        single = extend("vapour", Phase.WET_OR_DRY, vapour, smooth_max).single
    if phase is Phase.ANY:
        extend("liquid", Phase.LIQUID, liquid, smooth_min)
    share = (value - liquid[known]) / (vapour[known] - liquid[known])
    mixed = {key: liquid[key] + share * (vapour[key] - liquid[key]) for key in liquid}
    mixed[known] = value
    return State(fluid, phase, p, mixed["h"], mixed["s"], mixed["T"], -log(mixed["v"]), single)


def _across_the_envelope(
    block: Block, fluid: VariableMixture, phase: Phase, p: Value, known: str, value: Value
) -> State:
    """The same for a mixture: an equilibrium, and what a single phase adds past its edge."""
    width = _corner_width(fluid, known)
    sides = []
    if phase is not Phase.TWO_PHASE:
        sides.append(("vapour", Phase.WET_OR_DRY, DEW, smooth_max))
    if phase is Phase.ANY:
        sides.append(("liquid", Phase.LIQUID, BUBBLE, smooth_min))
    inside, beyond = value, []
    for name, side, beta, clip in sides:
        edge = Edges(fluid, p, block).side(beta)
        target = clip(value, getattr(edge, known), width)
        block.add_component(name, Block(concrete=True))
        beyond.append((_single_phase(block.component(name), fluid, side, p, known, target), edge))
        inside = inside - (target - getattr(edge, known))
    mixed = add_wet(block, fluid, p, known, inside)._asdict()
    for part, edge in beyond:
        mixed = {x: wet + getattr(part, x) - getattr(edge, x) for x, wet in mixed.items()}
    single = beyond[0][0].single if beyond else None
    return State(fluid, phase, p, **mixed | {known: value}, single=single, block=block)


def _corner_width(fluid: ModelFluid, known: str) -> Value:
    """The enthalpy or the entropy over which a phase boundary is rounded."""
    return CORNER * fluid.gas_constant / (1 if known == "h" else fluid.critical_temperature)


@lru_cache(maxsize=16)
def _flash(fluid: Fluid, p: float, known: str, value: Value) -> Flash:
    return flash(fluid, p, **{known: value + (fluid.mixing_entropy if known == "s" else 0)})
