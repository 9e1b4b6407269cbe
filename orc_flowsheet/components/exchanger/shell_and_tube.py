"""Bundles of plain tubes in baffled shells, by the method of Kern (1950)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ...cases import units
from ...cases.paths import COLD, HOT
from ...cases.registry import EXCHANGERS, POSITIVE, Option, Quantity, constant
from ...correlations import bundles, tubes
from ...nlp.maths import Value, log, smooth_max, sqrt
from ...nlp.unknown import Unknown
from ..declarations import design_ratio, hardware
from ..pricing import Purchase
from ..unit import Findings, Reading, Setting, component
from .cells import Cell
from .films import Channel, Film, TwoPhase
from .sides import Bulk, opposite_of
from .tubes import MOMENTUM, TUBES, TubesData, falling_film, inner_quality

ShellAndTube: Any
LONGEST_TUBE, WIDEST_SHELL = 12.0, 2.5  # m: what can be carried by road
USUAL_LENGTH, USUAL_DIAMETER = 8.0, 2.0  # m, to start from
CLOSEST_PITCH = 1.25
SHELL_PENALTY = 0.4  # by the six-tenths rule, twice the shells cost 32 % more
PITCH_PENALTY = 0.5  # a wider pitch needs a larger shell: our own weight
MOST_SHELLS = 24
FEWEST_CROSSINGS = 4.0  # for counterflow in a shell whose stream changes its temperature
LOW_CORRECTION = 0.75  # the usual least F of a design
LOWEST_VELOCITY = 0.1  # m/s in the tubes


@dataclass(frozen=True)
class InShell:
    """The channel of the stream that crosses the tubes between baffles."""

    flux: Value  # kg/(m² s), between the tubes on the shell's diameter
    tube_diameter: Value
    pitch_ratio: Value
    shell_diameter: Value
    crossings: Value
    """Of the bundle, in all the shells that the stream passes."""

    @property
    def diameter(self) -> Value:
        return self.tube_diameter * bundles.kern_diameter(self.pitch_ratio)

    def single_phase(self, bulk: Bulk) -> Film:
        Re = self.flux * self.diameter / bulk.viscosity
        heads = bundles.kern_friction(Re) * self.crossings * self.shell_diameter / self.diameter
        return Film(
            bundles.kern_nusselt(Re, bulk.prandtl) * bulk.conductivity / self.diameter,
            heads * self.flux**2 / (2 * bulk.density),
        )

    def two_phase(self, fluid: TwoPhase, heat_flux: Value, boils: bool) -> Film:
        liquid, vapour = self.single_phase(fluid.liquid), self.single_phase(fluid.vapour)
        drop = tubes.two_phase_drop(liquid.drop, vapour.drop, inner_quality(fluid))
        if boils:
            return Film(sqrt(nucleate(fluid, heat_flux) ** 2 + liquid.coefficient**2), drop)
        rows = 2 / 3 * self.shell_diameter / (self.pitch_ratio * self.tube_diameter)
        constant = tubes.ON_A_TUBE * tubes.kern_inundation(rows)
        return Film(falling_film(fluid, heat_flux, self.tube_diameter, constant), drop)


def nucleate(fluid: TwoPhase, heat_flux: Value) -> Value:
    critical = fluid.fluid.critical_pressure
    return tubes.mostinski_coefficient(heat_flux, fluid.reduced_pressure, critical)


def tubes_in_a_shell(value: Callable[[str], Value]) -> Value:
    section_of_one = bundles.ROW_SPACING * (value("pitch_ratio") * value("tube_diameter")) ** 2
    return value("packing") * math.pi / 4 * value("shell_diameter") ** 2 / section_of_one


@component("ShellAndTube", "shell-and-tube", *EXCHANGERS)
class ShellAndTubeData(TubesData):
    """All its shells are alike. The `area` is that of the tubes' outside."""

    declares = TUBES | {
        "shell_side": Option(
            str, "The stream in the shell: a gas, or else the working fluid", choices=(HOT, COLD)
        ),
        "tube_passes": Option(
            int, "In each shell: 1, or an even number. A condenser has 2", choices=range(1, 17)
        ),
        "shells_in_series": hardware(units.COUNT, "That both streams pass in turn", 1),
        "shells_in_parallel": hardware(units.COUNT, "That share both streams", 1),
        "shell_diameter": hardware(units.LENGTH, "Inside", 0.08, WIDEST_SHELL),
        "tube_length": hardware(units.LENGTH, "In one shell", 0.3, LONGEST_TUBE),
        "baffle_spacing": hardware(units.LENGTH, "From one baffle to the next", 0.03),
        "pitch_ratio": hardware(
            units.NUMBER, "The triangular pitch, over the tube's diameter", CLOSEST_PITCH, 2.0
        ).but(valid=(1.05, 4)),
        "tube_diameter": constant(units.SMALL_LENGTH, "Outside", 19.05e-3),
        "packing": constant(
            units.FRACTION, "The share of the shell's section that has tubes", 0.8, (0.1, 1)
        ),
        "baffle_ratio": design_ratio("Baffle spacing over shell diameter", 0.2),
        "crossings": design_ratio(
            "Tube length over baffle spacing; 4 or more but in a condenser", 1
        ),
        "slenderness": design_ratio("Tube length over shell diameter", None, 25),
        "correction_factor": Quantity(
            units.FRACTION, "F: the mean difference over that in counterflow", valid=(0.01, 1)
        ),
        "shell_velocity": Quantity(
            units.VELOCITY, "Across the tubes, at the faster end", valid=POSITIVE
        ),
        "shell_momentum": MOMENTUM,
    }
    equipment = "shell-and-tube"
    resizable = ("shell_diameter",)  # the length is often at its limit
    proportions = ("pitch_ratio", "baffle_spacing", "tube_length")
    shell_channel = InShell
    alternative = "plate"
    """The model to try where this one does badly, and fins are no help."""

    def build(self) -> None:
        super().build()
        shells = self.shells_in_series * self.shells_in_parallel
        passed = sum(U * area for U, area in zip(self.U, self.areas, strict=True))
        self.expose(
            tubes=shells * self.bundle,
            baffle_ratio=self.baffle_spacing / self.shell_diameter,
            slenderness=self.tube_length / self.shell_diameter,
            correction_factor=self.conductance * self.in_use / passed,
            merit=-log(self.area * shells**SHELL_PENALTY * self.pitch_ratio**PITCH_PENALTY),
        )

    @property
    def in_the_shell(self) -> str:
        return self.option("shell_side") or self.gas_side or self.leading

    @property
    def passes(self) -> int:
        return self.option("tube_passes") or (2 if self.config.family == "condenser" else 1)

    def add_geometry(self) -> tuple[Channel, Channel]:
        self.tube_side = opposite_of(self.in_the_shell)
        self._add_hardware()
        self.corrections = self._add_corrections()
        series, parallel = self.shells_in_series, self.shells_in_parallel
        inside = self.inside_tubes(parallel * self.bundle / self.passes, series * self.passes)
        flow, end = self.ends_of(self.in_the_shell)[0].flow, self.lighter_end(self.in_the_shell)
        flux = flow / (self._open_width * self.baffle_spacing)
        self.expose(
            crossings=self.tube_length / self.baffle_spacing,
            shell_velocity=flux / end.density,
            shell_momentum=flux**2 / end.density,
        )
        shell = self.shell_channel(
            flux, self.tube_diameter, self.pitch_ratio, self.shell_diameter, series * self.crossings
        )
        return (shell, inside) if self.in_the_shell == self.leading else (inside, shell)

    @property
    def _open_width(self) -> Value:
        """Between the tubes on the diameters of all the shells that lie side by side."""
        return self.shells_in_parallel * self.shell_diameter * (1 - 1 / self.pitch_ratio)

    def _add_hardware(self) -> None:
        """The guess gives both streams a usual velocity."""
        self.pitch_ratio = Unknown(1.1 * CLOSEST_PITCH, lower=1.01)
        wanted = self.passes * self.usual_section(self.tube_side) / self.bore_section
        in_a_metre = tubes_in_a_shell(lambda x: 1.0 if x == "shell_diameter" else getattr(self, x))
        square = wanted / in_a_metre  # of the diameter, if there were one shell
        self.shells_in_parallel = Unknown(smooth_max(square / USUAL_DIAMETER**2, 1, 0.0), lower=0)
        self.shell_diameter = Unknown(sqrt(square / self.shells_in_parallel), lower=0)
        self.bundle = tubes_in_a_shell(self.quantity)
        each_metre = self.shells_in_parallel * self.bundle * math.pi * self.tube_diameter
        length = self.needed_area / each_metre
        self.shells_in_series = Unknown(smooth_max(length / USUAL_LENGTH, 1, 0.0), lower=0)
        self.tube_length = Unknown(length / self.shells_in_series, lower=0)
        spacing = self.usual_section(self.in_the_shell) / self._open_width
        self.baffle_spacing = Unknown(spacing, lower=0)

    def _add_corrections(self) -> list[Value]:
        """For each cell, its zone's F. Each zone counts as an exchanger with all the shells."""
        if self.passes == 1:
            return [1.0] * len(self.cells)
        corrections: list[Value] = []
        for number, (zone, (_, nodes)) in enumerate(zip(self.zone_phases, self.zones, strict=True)):
            first = len(corrections)
            cells = self.cells[first : first + len(nodes) - 1]
            if not self.pinch_watch.bends(zone):  # a stream at one temperature has no direction
                corrections += [1.0] * len(cells)
                continue
            F = Unknown(0.8, lower=1e-3, upper=2, scale=1)
            self.add_component(f"zone_{number + 1}_correction", F)
            hot, cold = (
                self._transfer_units(side, cells) / self.shells_in_series for side in (HOT, COLD)
            )
            self.equation(
                f"zone_{number + 1}_passes",
                bundles.multipass_residual(F, hot, cold) == 0,
                "Half of the passes run with the stream in the shell",
            )
            corrections += [F] * len(cells)
        return corrections

    def _transfer_units(self, side: str, cells: list[Cell]) -> Value:
        """A stream's change in temperature, over the mean difference."""
        return sum(
            (self.temperature_of(side, x.end) - self.temperature_of(side, x.start))
            / x.mean_difference
            for x in cells
        )

    def mean_difference(self, i: int) -> Value:
        return self.corrections[i] * super().mean_difference(i)

    @classmethod
    def installed_area(cls, value: Callable[[str], Value]) -> Value:
        one = tubes_in_a_shell(value) * math.pi * value("tube_diameter") * value("tube_length")
        return one * value("shells_in_series") * value("shells_in_parallel")

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        (whole,) = super().purchases(value, setting)
        shells = value("shells_in_series") * value("shells_in_parallel")
        return [whole._replace(size=whole.size / shells, count=shells)]

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        if setting.sizing and setting.family != "condenser":
            defaults["crossings.min"] = FEWEST_CROSSINGS
        return defaults

    @classmethod
    def impossibilities(cls, setting: Setting, entries: Mapping[str, Any]) -> list[str]:
        faults, passes = super().impossibilities(setting, entries), entries.get("tube_passes", 1)
        if passes > 1 and passes % 2:
            faults.append(f"tube_passes = {passes} is not modelled. Give 1 or an even number.")
        return faults

    def inspect(self, reading: Reading) -> Findings:
        findings, name = super().inspect(reading), self.local_name
        if not self.config.sizing:
            return findings
        shells = reading["shells_in_series"] * reading["shells_in_parallel"]
        better = "finned" if self.gas_side else self.alternative
        if reading["tube_velocity"] < LOWEST_VELOCITY:
            findings.warnings.append(
                f"tube_velocity is {reading['tube_velocity']:.2g} m/s, so the tubes pass little "
                f'heat. Give more tube_passes, or try {name}.model = "{better}".'
            )
        if shells > MOST_SHELLS:
            findings.warnings.append(
                f"model needs {shells:.0f} shells, which would not be built. Allow a larger "
                f'pressure drop or pinch, or try {name}.model = "{better}".'
            )
        if reading["correction_factor"] < LOW_CORRECTION:
            findings.warnings.append(
                f"correction_factor is {reading['correction_factor']:.0%}, where the streams "
                f"nearly cross. Give more shells_in_series, or {name}.tube_passes = 1."
            )
        return findings
