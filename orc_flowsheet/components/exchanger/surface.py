"""What the exchangers with a geometry share: each cell's films, its area and its friction."""

from collections.abc import Mapping
from typing import ClassVar

from ...cases import units
from ...cases.registry import NOT_NEGATIVE, POSITIVE, Declaration, Option, Quantity
from ...correlations.glide import WIDEST_GLIDE
from ...fluids.states import State, transport_of
from ...nlp.maths import Value, log
from ...nlp.unknown import Unknown
from ..unit import Findings, Reading, Setting, estimate_warnings
from .counterflow import CounterflowData
from .films import Channel, Film, secondary_film, working_film
from .sides import FluidSide

ALLOWED_DROP = 0.02  # of the pressure, for the working fluid and for a gas
ALLOWED_LIQUID_DROP = 1e5  # Pa
TYPICAL_FLUX = 1e4  # W/m², to start from

COUPLING: dict[str, Declaration] = {
    "couple_pressure_drop": Option(bool, "Whether the cycle feels the pressure drop", True)
}
MARGIN_AND_DROPS: dict[str, Declaration] = {
    "margin": Quantity(
        units.FRACTION,
        "Area beyond what the duty needs; none in operation",
        valid=NOT_NEGATIVE,
        design_only=True,
    ),
    "pressure_drop": Quantity(units.PRESSURE_CHANGE, "Of the working fluid", valid=POSITIVE),
    "relative_pressure_drop": Quantity(
        units.FRACTION,
        "The same, over the inlet pressure",
        design_limits=(None, ALLOWED_DROP),
        valid=(1e-6, 0.9),
        design_only=True,
    ),
    "secondary_pressure_drop": Quantity(
        units.PRESSURE_CHANGE,
        "Of the source or sink; at most 1 bar (a gas: 2 %) while being sized",
        valid=POSITIVE,
        design_only=True,
    ),
    "relative_exhaust_drop": Quantity(
        units.FRACTION,
        "The vapour's pressure drop over its inlet pressure",
        design_limits=(None, ALLOWED_DROP),
        valid=(1e-6, 0.9),
        design_only=True,
        only=("recuperator",),
    ),
    "relative_secondary_drop": Quantity(
        units.FRACTION,
        "The same of steam, or of a second working fluid",
        design_limits=(None, ALLOWED_DROP),
        valid=(1e-6, 0.9),
        design_only=True,
        only=("exchanger", "evaporator", "condenser"),
    ),
}


class SurfaceData(CounterflowData):
    """A model gives its hardware, its two channels and its wall.

    Each cell takes the area that its duty needs, and the same share of each stream's path.
    """

    follows_flow: ClassVar[bool] = True

    @property
    def predicts_drop(self) -> bool:  # type: ignore[override]
        return self.option("couple_pressure_drop") and not self.carries_medium

    def build(self) -> None:
        super().build()
        self.add_constants()
        self.needed_area = Unknown(lower=0)
        self.margin = Unknown(0.0, lower=-0.99, scale=1)
        self.leading_channel, self.other_channel = self.add_geometry()
        self.expose(area=self.installed_area(self.quantity))
        self._add_cells()
        # As ratios, so that a vanishing exchanger does not look nearly right to the solver.
        self.equation(
            "cell_areas", sum(self.areas) / self.needed_area == 1, "The cells make the whole"
        )
        self.equation(
            "enough_area",
            log(self.area * self.in_use / self.needed_area) == log(1 + self.margin),
            "The hardware gives the area that the duty needs",
        )
        self._add_friction()

    def add_geometry(self) -> tuple[Channel, Channel]:
        """Add the hardware. Give the leading stream's channel, and the other's."""
        raise NotImplementedError

    @property
    def wall_resistance(self) -> Value:
        """With its fouling, and on the `area`."""
        raise NotImplementedError

    def mean_difference(self, i: int) -> Value:
        """In cell i. It is less than the log-mean where the streams are not in counterflow."""
        return self.cells[i].mean_difference

    def guessed_leading_film(self, i: int) -> Value:
        film = working_film(self.leading_channel, self.cells[i], TYPICAL_FLUX, self.sign > 0)
        return film.coefficient

    def leading_films(self) -> list[Film]:
        return [
            working_film(self.leading_channel, cell, flux, self.sign > 0)
            for cell, flux in zip(self.cells, self.fluxes, strict=True)
        ]

    def resistance(self, i: int) -> Value:
        """From one stream to the other, in cell i."""
        films = self.films[i], self.other_films[i]
        return self.wall_resistance + sum(1 / film.coefficient for film in films)

    def _add_cells(self) -> None:
        self.U = []
        for i, cell in enumerate(self.cells):
            other = secondary_film(self.other_channel, self.other, cell, TYPICAL_FLUX).coefficient
            resistance = self.wall_resistance + 1 / other + 1 / self.guessed_leading_film(i)
            self.U.append(Unknown(1 / resistance, lower=0))
            self.add_component(f"cell_{i + 1}_coefficient", self.U[i])
        self.needed_area.guess = sum(
            cell.duty / (U * cell.mean_difference)
            for cell, U in zip(self.cells, self.U, strict=True)
        )
        self.fluxes = [U * self.mean_difference(i) for i, U in enumerate(self.U)]
        self.areas = [cell.duty / q for cell, q in zip(self.cells, self.fluxes, strict=True)]
        self.other_films = [
            secondary_film(self.other_channel, self.other, cell, flux)
            for cell, flux in zip(self.cells, self.fluxes, strict=True)
        ]
        self.films = self.leading_films()
        for i, U in enumerate(self.U):
            self.equation(
                f"cell_{i + 1}_resistances",
                log(U * self.resistance(i)) == 0,
                "Two films and the wall lie in series",
            )

    def by_area(self, values: list[Value]) -> list[Value]:
        """Each cell's value, times its share of the area."""
        return [x * area / self.needed_area for x, area in zip(values, self.areas, strict=True)]

    def predicted_drop(self, side: str) -> Value:
        return self.pressure_drop if side == self.leading else self.secondary_pressure_drop

    def _add_friction(self) -> None:
        inlet, entry = self.states["inlet"], self.other.entry
        drops = self.by_area([film.drop for film in self.films])
        is_coupled = self.predicts_drop and not self.states_drop(self.leading)
        if is_coupled:
            for i, (cell, drop) in enumerate(zip(self.cells, drops, strict=True)):
                fall = cell.start.state.p - cell.end.state.p
                self.equation(
                    f"cell_{i + 1}_friction", fall == drop, "Friction lowers the pressure"
                )
        self.expose(
            pressure_drop=inlet.p - self.pressure if is_coupled else sum(drops),
            secondary_pressure_drop=sum(self.by_area([film.drop for film in self.other_films])),
        )
        self.expose(relative_pressure_drop=self.pressure_drop / inlet.p)
        if self.config.family == "recuperator":
            self.expose(relative_exhaust_drop=self.secondary_pressure_drop / entry.p)
        elif isinstance(self.other, FluidSide):
            self.expose(relative_secondary_drop=self.secondary_pressure_drop / entry.p)
        if self.has_secondary_drop and not self.states_drop(self.opposite):
            fall = entry.p - self.other.exit.p
            self.equation(
                "secondary_friction",
                fall == self.secondary_pressure_drop,
                "Friction lowers the pressure",
            )

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        if not setting.sizing:
            return defaults | {"margin": 0.0}
        defaults["margin.min"] = 0
        if setting.family == "recuperator":
            return defaults
        if setting.faces_gas:
            defaults["secondary_pressure_drop.max"] = ALLOWED_DROP * setting.secondary_pressure
        else:
            defaults["secondary_pressure_drop.max"] = ALLOWED_LIQUID_DROP
        return defaults

    @classmethod
    def affects_cycle(cls, given: Mapping[str, object]) -> bool:
        return bool(given.get("couple_pressure_drop", True))

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        inlets = self.states["inlet"], self.other.entry
        for fluid in dict.fromkeys(x.fluid for x in inlets if isinstance(x, State)):
            findings.warnings += estimate_warnings(fluid, transport_of(fluid).estimated)
        if reading.get("glide", 0.0) > WIDEST_GLIDE:
            findings.warnings.append(
                f"glide is above {WIDEST_GLIDE:g} K, where Silver, Bell and Ghaly's method for its "
                "heat transfer is no longer reliable."
            )
        return findings
