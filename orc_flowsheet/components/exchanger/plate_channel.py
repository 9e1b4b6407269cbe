"""The channel between two plates: its heat transfer and friction, in any phase."""

from dataclasses import dataclass, replace

from scipy.constants import g as GRAVITY

from ...correlations import plates
from ...correlations.tubes import two_phase_drop
from ...fluids.states import State
from ...nlp.maths import Value, exp
from ..unit import UnitData
from .cells import Cell
from .films import SMALL_STEP, Film, TwoPhase, mean_cp, working_bulk
from .sides import Bulk

SMALL_ENTHALPY = 100.0  # J/kg


@dataclass(frozen=True)
class PlateChannel:
    flux: Value  # kg/(m² s)
    diameter: Value
    length: Value
    angle: Value
    surface: Value
    """That passes heat, over the projected area."""
    correlation: str
    condensing_friction: str
    zhou: tuple[float, float] | None = None
    """The factor and the exponent of a single phase, where Zhou's table has its own."""
    han_pitch: Value = None
    """The chevrons' pitch, if it boils by Han's correlation."""

    def single_phase(self, bulk: Bulk) -> Film:
        Re, Pr = self._reynolds(bulk), bulk.prandtl
        if self.correlation == "martin":
            Nu = plates.martin_nusselt(Re, Pr, self.angle)
        elif self.zhou:
            Nu = plates.power_law_nusselt(Re, Pr, *self.zhou)
        else:
            Nu = plates.chisholm_nusselt(Re, Pr, self.angle)
        return Film(self._coefficient(Nu, bulk), self._single_phase_drop(bulk))

    def supercritical(self, cell: Cell, wall: tuple[State, State]) -> Film:
        bulk = working_bulk(cell)
        bulk_T, bulk_h, bulk_d = _means(cell.start.state, cell.end.state)
        wall_T, wall_h, wall_d = _means(*wall)
        cp_ratio = mean_cp(wall_h - bulk_h, wall_T - bulk_T, bulk.cp) / bulk.cp
        Re = self._reynolds(bulk)
        Nu = plates.forooghi_nusselt(Re, bulk.prandtl, cp_ratio, exp(wall_d - bulk_d))
        return Film(self._coefficient(Nu, bulk), self._single_phase_drop(bulk))

    def two_phase(self, fluid: TwoPhase, heat_flux: Value, boils: bool) -> Film:
        liquid, vapour, x = fluid.liquid, fluid.vapour, fluid.quality
        G, D, ratio = self.flux, self.diameter, liquid.density / vapour.density
        density = 1 / (x / vapour.density + (1 - x) / liquid.density)
        Re, Bo = self._reynolds(liquid), heat_flux / (self.surface * G * fluid.latent_heat)
        shear = plates.equivalent_flux(x, ratio)
        if boils:
            tension = fluid.surface_tension
            We = G**2 * D / (density * tension)
            Bd = (liquid.density - vapour.density) * GRAVITY * D**2 / tension
            Re_vapour = x * self._reynolds(vapour)
            Nu = plates.amalfi_nusselt(Re, Re_vapour, We, Bo, Bd, ratio, self.angle)
            if self.han_pitch is not None:
                pitch = self.han_pitch / D
                Nu = plates.han_nusselt(Re * shear, Bo / shear, liquid.prandtl, pitch, self.angle)
            drop = self._drop(plates.amalfi_friction(We, Bd, ratio, self.angle), density)
        else:
            Nu = plates.yan_nusselt(Re * shear, liquid.prandtl)
            if self.condensing_friction == "yan":
                friction = plates.yan_friction(Re, Re * shear, Bo, fluid.reduced_pressure)
                drop = self._drop(friction, density)
            else:
                as_liquid, as_vapour = map(self._single_phase_drop, (liquid, vapour))
                drop = two_phase_drop(as_liquid, as_vapour, x)
        return Film(self._coefficient(Nu, liquid), drop)

    def _reynolds(self, bulk: Bulk) -> Value:
        return self.flux * self.diameter / bulk.viscosity

    def _coefficient(self, Nu: Value, bulk: Bulk) -> Value:
        return self.surface * Nu * bulk.conductivity / self.diameter

    def _single_phase_drop(self, bulk: Bulk) -> Value:
        Re = self._reynolds(bulk)
        if self.correlation == "martin":
            return self._drop(plates.martin_friction(Re, self.angle), bulk.density)
        return self._drop(plates.kumar_friction(Re, self.angle), bulk.density)

    def _drop(self, friction: Value, density: Value) -> Value:
        return 2 * friction * self.flux**2 * self.length / (density * self.diameter)


def working_surface(pack: UnitData) -> Value:
    """Over the projected area. Gao and Liu's films and Zhou's are used on that area itself."""
    return pack.enlargement if pack.option("single_phase") == "martin" else 1.0


def channels(pack: UnitData, flow: Value) -> tuple[PlateChannel, PlateChannel]:
    """The working fluid's channels at this flow, and the other stream's."""
    section = (pack.plates + 1) / 2 * pack.plate_width * pack.plate_gap
    correlation = pack.option("single_phase")
    inner_law = outer_law = None
    if correlation == "zhou":
        is_condenser = pack.config.family == "condenser"
        inner_law, outer_law = plates.ZHOU_CONDENSER if is_condenser else plates.ZHOU_EVAPORATOR
    inner = PlateChannel(
        flux=flow / section,
        diameter=2 * pack.plate_gap / pack.enlargement,
        length=pack.plate_length,
        angle=pack.chevron_angle,
        surface=working_surface(pack),
        correlation=correlation,
        condensing_friction=pack.option("condensing_friction"),
        zhou=inner_law,
        han_pitch=pack.chevron_pitch if pack.option("boiling") == "han" else None,
    )
    return inner, replace(inner, flux=pack.other.entry.flow / section, zhou=outer_law)


def _means(a: State, b: State) -> tuple[Value, Value, Value]:
    """T, h and ln ρ, averaged over the temperatures between two states.

    Near the critical point h and ρ almost jump at one temperature. Values at a cell's centre would
    jump with them, and give the plant a false optimum for each cell. Since T ds = dh − v dp, the
    rise in entropy tells where between the two states the enthalpy was taken up.
    """
    T, rise_T, rise_h = (a.T + b.T) / 2, b.T - a.T, b.h - a.h
    heat = rise_h - (b.p - a.p) * (1 / a.density + 1 / b.density) / 2
    lean = T * (T * (b.s - a.s) - heat) * rise_T / (rise_T**2 + SMALL_STEP**2)
    slope = (b.log_density - a.log_density) * rise_h / (rise_h**2 + SMALL_ENTHALPY**2)
    return T, (a.h + b.h) / 2 + lean, (a.log_density + b.log_density) / 2 + slope * lean
