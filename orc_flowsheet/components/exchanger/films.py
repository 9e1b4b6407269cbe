"""The film on each side of a cell: the fluid's properties, and what a channel makes of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

from ...correlations.glide import silver_bell_ghaly
from ...fluids.saturation import Saturation
from ...fluids.states import MediumState, ModelFluid, Phase, State, saturation_at, transport_of
from ...nlp.formula import formula
from ...nlp.maths import Value, exp, log, smooth_max, smooth_min
from .cells import Cell
from .sides import Bulk, FluidSide, MediumSide, medium_bulk

SMALL_STEP = 0.2  # K: over less than this, Δh/ΔT gives way to a local heat capacity
HIGHEST_REDUCED = 0.97  # the highest reduced pressure that a correlation is given
LEAST_QUALITY, QUALITY_ROUNDING = 0.002, 1e-3  # at 0 and 1, correlations have infinite slopes
HIGHEST_CP = 300.0  # times the gas constant; reached only beside the critical point


class Film(NamedTuple):
    coefficient: Value
    """W/(m² K), on the exchanger's `area`."""
    drop: Value
    """The pressure drop, if the whole exchanger were like this cell."""


@dataclass(frozen=True)
class TwoPhase:
    """A fluid that boils or condenses."""

    fluid: ModelFluid
    p: Value
    h: Value
    saturated: Saturation

    @property
    def latent_heat(self) -> Value:
        return self.saturated.h_vapour - self.saturated.h_liquid

    @property
    def quality(self) -> Value:
        return (self.h - self.saturated.h_liquid) / self.latent_heat

    @property
    def reduced_pressure(self) -> Value:
        reduced = self.p / self.fluid.critical_pressure
        # A mixture can boil above the mean of its parts' critical pressures.
        return smooth_min(reduced, HIGHEST_REDUCED, 1e-3) if self.glides else reduced

    @property
    def glides(self) -> bool:
        return len(self.fluid.parts) > 1

    @property
    def surface_tension(self) -> Value:
        return formula(transport_of(self.fluid).surface_tension)(self.saturated.T_bubble)

    @cached_property
    def liquid(self) -> Bulk:
        return self._end(self.saturated.T_bubble, self.saturated.rho_liquid)

    @cached_property
    def vapour(self) -> Bulk:
        return self._end(self.saturated.T_dew, self.saturated.rho_vapour)

    def _end(self, T: Value, density: Value) -> Bulk:
        viscosity, conductivity = formula(transport_of(self.fluid).at)(T, log(density))
        return Bulk(density, viscosity, conductivity, formula(self.fluid.state)(T, log(density)).cp)


class Channel(Protocol):
    """The way that one stream takes through an exchanger, at its flow."""

    def single_phase(self, bulk: Bulk) -> Film: ...

    def two_phase(self, fluid: TwoPhase, heat_flux: Value, boils: bool) -> Film:
        """The flux is on the exchanger's `area`."""


def secondary_film(
    channel: Channel, side: MediumSide | FluidSide, cell: Cell, heat_flux: Value
) -> Film:
    """On the other stream's `side`, which boils and condenses as the working fluid does."""
    if cell.opposite is Phase.TWO_PHASE:
        fluid = midway(cell.start.other, cell.end.other)
        return two_phase_film(channel, fluid, heat_flux, boils=side.unit.sign < 0)
    return channel.single_phase(side.bulk(cell.start, cell.end))


def working_film(channel: Channel, cell: Cell, heat_flux: Value, is_heated: bool) -> Film:
    """Properties are taken at the cell's centre, where no correlation has an infinite slope."""
    a, b = cell.start.state, cell.end.state
    if cell.phase is Phase.TWO_PHASE:
        return two_phase_film(channel, midway(a, b), heat_flux, is_heated)
    return channel.single_phase(working_bulk(cell))


def two_phase_film(channel: Channel, fluid: TwoPhase, heat_flux: Value, boils: bool) -> Film:
    """A mixture's vapour changes its temperature along the glide, through a film of its own."""
    film = channel.two_phase(fluid, heat_flux, boils)
    if not fluid.glides:
        return film
    slope = (fluid.saturated.T_dew - fluid.saturated.T_bubble) / fluid.latent_heat
    quality = smooth_max(fluid.quality, LEAST_QUALITY, QUALITY_ROUNDING)
    as_vapour = channel.single_phase(fluid.vapour)
    coefficient = silver_bell_ghaly(
        film.coefficient, as_vapour.coefficient, quality, fluid.vapour.cp * slope
    )
    return film._replace(coefficient=coefficient)


def working_bulk(cell: Cell) -> Bulk:
    """Of the leading stream, in a single phase."""
    a, b = cell.start.state, cell.end.state
    if isinstance(a, MediumState):
        return medium_bulk(a.package, (a.T + b.T) / 2, a.p)
    T, log_density = (a.T + b.T) / 2, (a.log_density + b.log_density) / 2
    viscosity, conductivity = formula(transport_of(a.fluid).at)(T, log_density)
    if cell.phase is Phase.SUPERCRITICAL:
        # Beside the critical point, friction alone can reverse the rise in T.
        least = 1 / (HIGHEST_CP * a.fluid.gas_constant)
        cp = 1 / smooth_max((b.T - a.T) / (b.h - a.h), least, least / 4)
    else:
        cp = mean_cp(b.h - a.h, b.T - a.T, (a.single or b.single).cp)  # a saturated end has none
    return Bulk(exp(log_density), viscosity, conductivity, cp)


def midway(a: State, b: State) -> TwoPhase:
    """A mixture takes the bubble and dew points of the first, which are in the model already."""
    p = a.p if a.p is b.p else (a.p + b.p) / 2
    saturated = a.saturation if a.glides else saturation_at(a.fluid, p, None)
    return TwoPhase(a.fluid, p, (a.h + b.h) / 2, saturated)


def mean_cp(rise_h: Value, rise_T: Value, local: Value) -> Value:
    """Δh/ΔT, which gives way smoothly to the local heat capacity as ΔT vanishes."""
    mean = (rise_h * rise_T + local * SMALL_STEP**2) / (rise_T**2 + SMALL_STEP**2)
    return local * smooth_max(mean / local, 0.05, 1e-3)  # positive, even far from a solution
