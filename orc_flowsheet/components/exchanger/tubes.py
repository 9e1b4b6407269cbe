"""What every bundle of tubes shares: the flow inside them, their wall, and a wall that is wet."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from scipy.constants import g as GRAVITY

from ...cases import units
from ...cases.paths import COLD, HOT
from ...cases.registry import NOT_NEGATIVE, POSITIVE, Declaration, Quantity, constant
from ...correlations import tubes
from ...fluids.media import Medium
from ...fluids.states import MediumState, Phase, State
from ...nlp.maths import Value, log, smooth_max, smooth_min, sqrt
from ..unit import Findings, Reading, Setting
from .cells import Cell
from .counterflow import CounterflowData
from .films import LEAST_QUALITY, QUALITY_ROUNDING, Film, TwoPhase
from .sides import Bulk, Node
from .surface import ALLOWED_LIQUID_DROP, COUPLING, MARGIN_AND_DROPS, SurfaceData
from .zones import VAPOURS

RETURN_LOSS = 2.5  # velocity heads in each pass, for its entry, exit and turn: a usual figure
HIGHEST_MOMENTUM = 6000.0  # ρv² in Pa, against erosion and vibration: 2.45 m/s in water
USUAL_MOMENTUM, USUAL_SHARE = 1000.0, 3e-4  # ρv² in Pa, and over the pressure, to start from
MOLAR_GAS_CONSTANT = 8314.46  # J/(kmol K)

MOMENTUM = Quantity(
    units.PRESSURE_CHANGE,
    "Density times the square of that velocity",
    design_limits=(None, HIGHEST_MOMENTUM),
    valid=POSITIVE,
    design_only=True,
)
TUBES: dict[str, Declaration] = {
    **CounterflowData.declares,
    **COUPLING,
    **MARGIN_AND_DROPS,
    "tube_wall": constant(units.SMALL_LENGTH, "Thickness of a tube", 1.65e-3),
    "wall_conductivity": constant(units.CONDUCTIVITY, "Of the tubes' metal", 45.0),
    "fouling": constant(units.FOULING, "Both sides together, on the bare tube", 2e-4, NOT_NEGATIVE),
    "tubes": Quantity(units.COUNT, "In all, to the nearest one", valid=POSITIVE),
    "tube_velocity": Quantity(units.VELOCITY, "In the tubes, at the faster end", valid=POSITIVE),
    "tube_momentum": MOMENTUM,
    "overall_coefficient": Quantity(
        units.HEAT_TRANSFER, "The mean U, on the outside of the bare tubes", valid=POSITIVE
    ),
}


@dataclass(frozen=True)
class InsideTubes:
    """The channel of the stream in the tubes."""

    flux: Value  # kg/(m² s)
    bore: Value
    length: Value
    passes: Value
    surface: Value
    """Over the exchanger's `area`."""

    def single_phase(self, bulk: Bulk) -> Film:
        Nu = tubes.tube_nusselt(self._reynolds(bulk), bulk.prandtl)
        return Film(self.surface * Nu * bulk.conductivity / self.bore, self._drop(bulk))

    def two_phase(self, fluid: TwoPhase, heat_flux: Value, boils: bool) -> Film:
        liquid, x, flux = fluid.liquid, inner_quality(fluid), heat_flux / self.surface
        Re, Pr, conduction = self._reynolds(liquid), liquid.prandtl, liquid.conductivity / self.bore
        if boils:
            ratio = liquid.density / fluid.vapour.density
            enhancement, suppression = tubes.liu_winterton_factors(Re, Pr, x, ratio)
            molar_mass = MOLAR_GAS_CONSTANT / fluid.fluid.gas_constant
            nucleate = tubes.cooper_coefficient(flux, fluid.reduced_pressure, molar_mass)
            convective = tubes.dittus_boelter_nusselt(Re, Pr) * conduction
            h = sqrt((enhancement * convective) ** 2 + (suppression * nucleate) ** 2)
        else:
            sheared = tubes.shah_nusselt(Re, Pr, x, fluid.reduced_pressure) * conduction
            h = larger(sheared, falling_film(fluid, flux, self.bore, tubes.IN_A_TUBE))
        drop = tubes.two_phase_drop(self._drop(liquid), self._drop(fluid.vapour), x)
        return Film(self.surface * h, drop)

    def _reynolds(self, bulk: Bulk) -> Value:
        return self.flux * self.bore / bulk.viscosity

    def _drop(self, bulk: Bulk) -> Value:
        heads = tubes.churchill_friction(self._reynolds(bulk)) * self.length / self.bore
        return self.passes * (heads + RETURN_LOSS) * self.flux**2 / (2 * bulk.density)


def inner_quality(fluid: TwoPhase) -> Value:
    """Kept off 0 and 1, where the correlations have infinite slopes."""
    quality = smooth_max(fluid.quality, LEAST_QUALITY, QUALITY_ROUNDING)
    return smooth_min(quality, 1 - LEAST_QUALITY, QUALITY_ROUNDING)


def falling_film(fluid: TwoPhase, heat_flux: Value, diameter: Value, constant: Value) -> Value:
    """The coefficient of condensate that drains from a level tube."""
    liquid = fluid.liquid
    weight = GRAVITY * liquid.density * (liquid.density - fluid.vapour.density)
    Ar = weight * diameter**3 / liquid.viscosity**2
    Re = heat_flux * diameter / (liquid.viscosity * fluid.latent_heat)
    return tubes.falling_film_nusselt(Ar, Re, constant) * liquid.conductivity / diameter


def larger(a: Value, b: Value) -> Value:
    """Of two coefficients, of which `a` is positive. Where they are equal it is 5 % more."""
    return a * smooth_max(1.0, b / a, 0.05)


class TubesData(SurfaceData):
    """A model adds the flow outside the tubes, and says how many of them share the flow inside."""

    has_transient_form = False
    tube_side: str
    """The hot or the cold one."""

    def lighter_end(self, side: str) -> State | MediumState:
        """The warmer end of a side, where its stream is fastest."""
        inlet, outlet = self.ends_of(side)
        return outlet if side == COLD else inlet

    def usual_section(self, side: str) -> Value:
        """The section that a stream needs at a usual velocity, to start from."""
        end = self.lighter_end(side)
        momentum = USUAL_MOMENTUM
        if end.phase is not Phase.LIQUID:
            momentum = smooth_min(USUAL_MOMENTUM, USUAL_SHARE * end.p, 0.0)
        return end.flow / sqrt(end.density * momentum)

    @property
    def bore(self) -> Value:
        return self.tube_diameter - 2 * self.tube_wall

    @property
    def bore_section(self) -> Value:
        return math.pi / 4 * self.bore**2

    @property
    def surface_ratio(self) -> Value:
        """The `area` over that of the bare tubes."""
        return 1.0

    @property
    def wall_resistance(self) -> Value:
        metal = self.tube_diameter * log(self.tube_diameter / self.bore) / 2
        return (metal / self.wall_conductivity + self.fouling) * self.surface_ratio

    def inside_tubes(self, circuits: Value, passes: Value) -> InsideTubes:
        """The channel of so many tubes side by side, whose stream passes so many lengths."""
        end = self.lighter_end(self.tube_side)
        flux = self.ends_of(self.tube_side)[0].flow / (circuits * self.bore_section)
        self.expose(tube_velocity=flux / end.density, tube_momentum=flux**2 / end.density)
        surface = self.bore / self.tube_diameter / self.surface_ratio
        return InsideTubes(flux, self.bore, self.tube_length, passes, surface)

    def build(self) -> None:
        super().build()
        self.expose(overall_coefficient=sum(self.by_area(self.U)) * self.surface_ratio)

    def phase_of(self, side: str, cell: Cell) -> Phase:
        return cell.phase if side == self.leading else cell.opposite

    def temperature_of(self, side: str, node: Node) -> Value:
        return node.state.T if side == self.leading else node.other_temperature

    def resistance(self, i: int) -> Value:
        """A vapour condenses on a wall below its dew point, however hot it still is.

        So its cell passes the larger of two fluxes: the dry one, and that of the first wet cell's
        film, driven by the dew point alone.
        """
        dry, cell = super().resistance(i), self.cells[i]
        wet_cells = [
            j for j, x in enumerate(self.cells) if self.phase_of(HOT, x) is Phase.TWO_PHASE
        ]
        if not (wet_cells and self.phase_of(HOT, cell) in VAPOURS):
            return dry
        if self.leading == HOT:
            hot, cold, first = self.films, self.other_films, wet_cells[0]
            dew = self.cells[first].start
        else:
            hot, cold, first = self.other_films, self.films, wet_cells[-1]
            dew = self.cells[first].end
        vapour = (self.temperature_of(HOT, cell.start) + self.temperature_of(HOT, cell.end)) / 2
        superheat = vapour - self.temperature_of(HOT, dew)
        wet = self.wall_resistance + 1 / hot[first].coefficient + 1 / cold[i].coefficient
        return 1 / larger(1 / dry, (1 - superheat / cell.mean_difference) / wet)

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        if setting.sizing and isinstance(setting.fluid, Medium) and not setting.fluid.is_gas:
            defaults["pressure_drop.max"] = ALLOWED_LIQUID_DROP
            defaults["relative_pressure_drop.max"] = 0.9
        return defaults

    @classmethod
    def impossibilities(cls, setting: Setting, entries: Mapping[str, Any]) -> list[str]:
        wall = entries.get("tube_wall", entries.get("tube_wall.max", 0.0))
        diameter = entries.get("tube_diameter", entries.get("tube_diameter.min", math.inf))
        if 2 * wall < diameter:
            return []
        show = units.SMALL_LENGTH.show
        return [
            f"tube_wall = {show(wall)} leaves no bore in a tube_diameter of {show(diameter)}. "
            "Give a thinner wall or a wider tube."
        ]

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        findings.values["tubes"] = max(round(reading["tubes"]), 1)
        return findings
