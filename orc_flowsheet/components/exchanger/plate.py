"""A single-pass counterflow pack of chevron plates, cell by cell, as in Gao and Liu (2017)."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from ...cases import units
from ...cases.registry import EXCHANGERS, NOT_NEGATIVE, Ideal, Option, constant
from ...fluids.states import Phase, State
from ...nlp.maths import Value, log, smooth_max, sqrt
from ...nlp.unknown import Unknown
from ..declarations import hardware
from ..unit import Evaluator, Findings, Reading, UnitData, component
from .cells import Cell
from .counterflow import CounterflowData
from .films import Film, secondary_film, working_film
from .plate_channel import PlateChannel, channels, working_surface
from .surface import COUPLING, MARGIN_AND_DROPS, SurfaceData

PlateExchanger: Any
USUAL_SHAPE = 2.0  # length over width
SHAPE_PENALTY = 0.01  # our own weight: it only breaks the tie between shapes
USUAL_WIDTH = 0.5  # m, at most, to start from
USUAL_DYNAMIC_PRESSURE = 1e-4  # flux² over density, as a share of the pressure, to start from
MOST_PLATES_IN_A_FRAME = 1000
TYPICAL_FILM = 2000.0  # W/(m² K), to start from
SECONDARY_CORRELATIONS = ("chisholm", "martin", "zhou")


@component("PlateExchanger", "plate", *EXCHANGERS)
class PlateExchangerData(SurfaceData):
    """Areas are projected ones. Each side has (plates + 1)/2 channels."""

    declares = CounterflowData.declares | {
        **COUPLING,
        "single_phase": Option(
            str,
            "Correlation: Martin's is safer for a real plate",
            "chisholm",
            SECONDARY_CORRELATIONS,
            ideal=Ideal("hopeful films on plates", "martin"),
        ),
        "condensing_friction": Option(
            str,
            "Correlation: Yan's is far below the friction of the vapour alone",
            "yan",
            ("yan", "muller-steinhagen"),
            ideal=Ideal("little friction in condensing", "muller-steinhagen"),
        ),
        "boiling": Option(str, "Correlation", "amalfi", ("amalfi", "han")),
        "plates": hardware(units.COUNT, "Plates that pass heat", 3),
        "plate_width": hardware(units.LENGTH, "Width of a plate", 0.02),
        "plate_length": hardware(units.LENGTH, "Length of a plate, along the flow", 0.1, 4.0),
        "plate_gap": constant(units.SMALL_LENGTH, "Between two plates", 3e-3),
        "enlargement": constant(
            units.NUMBER, "The corrugated area over the projected one", 1.0, (1, 2)
        ),
        "chevron_pitch": constant(units.SMALL_LENGTH, "For Han's correlation", 7e-3),
        "plate_thickness": constant(units.SMALL_LENGTH, "Thickness of a plate", 0.6e-3),
        "chevron_angle": constant(
            units.ANGLE, "From the direction of flow", math.pi / 3, (math.pi / 18, math.pi / 2.25)
        ),
        "wall_conductivity": constant(units.CONDUCTIVITY, "Of the plates' metal", 16.0),
        "fouling": constant(units.FOULING, "Both sides together", 0.0, NOT_NEGATIVE).but(
            ideal=Ideal("no fouling", "0.1 m^2 K/kW")
        ),
        **MARGIN_AND_DROPS,
    }
    equipment = "flat-plate"
    resizable = ("plate_width",)  # as good as more plates, and not a whole number

    def build(self) -> None:
        super().build()
        # Area alone does not settle how it is cut into plates, so a usual shape breaks the tie.
        oddness = log(self.plate_length / self.plate_width / USUAL_SHAPE) ** 2
        self.expose(merit=-log(self.area) - SHAPE_PENALTY * oddness)

    def add_geometry(self) -> tuple[PlateChannel, PlateChannel]:
        """The guess gives neither stream more than a usual flux."""
        entry, vapour = self.other.entry, self.states["outlet" if self.sign > 0 else "inlet"]
        inner = vapour.flow / sqrt(vapour.density * vapour.p * USUAL_DYNAMIC_PRESSURE)
        outer = entry.flow / sqrt(entry.density * entry.p * USUAL_DYNAMIC_PRESSURE)
        face = 2 * smooth_max(inner, outer, 0.0) / self.plate_gap

        def width(value: Evaluator) -> float:
            if self.plates.fixed:
                return value(face / self.plates)
            return min(USUAL_WIDTH, value(face) ** 0.5 / 10)

        self.plate_width = Unknown(width, lower=0)
        self.plates = Unknown(face / self.plate_width, lower=1)
        self.plate_length = Unknown(self.needed_area / (self.plates * self.plate_width), lower=0)
        return channels(self, self.states["inlet"].flow)

    @property
    def wall_resistance(self) -> Value:
        return _wall_resistance(self)

    def guessed_leading_film(self, i: int) -> Value:
        return TYPICAL_FILM

    def leading_films(self) -> list[Film]:
        if self.cells[0].phase is not Phase.SUPERCRITICAL:
            return super().leading_films()
        beyond = [self.wall_resistance + 1 / film.coefficient for film in self.other_films]
        walls = self._add_walls([1 - U * r for U, r in zip(self.U, beyond, strict=True)])
        channel, _ = channels(self, self.states["inlet"].flow)
        return list(map(channel.supercritical, self.cells, walls))

    def _add_walls(self, shares: list[Value]) -> list[tuple[State, State]]:
        """The fluid at the wall, at both ends of each cell.

        `shares` are the parts of each cell's temperature difference that fall across its film.
        """
        [(_, nodes)] = self.zones  # a supercritical stream has one zone
        walls = []
        for i, (before, after) in enumerate(pairwise([shares[0], *shares, shares[-1]])):
            bulk, other = nodes[i].state, nodes[i].other_temperature
            T = bulk.T + (other - bulk.T) * (before + after) / 2
            walls.append(self.state(f"wall_{i}", Phase.SUPERCRITICAL, bulk.p, T=T))
        return list(pairwise(walls))

    @classmethod
    def installed_area(cls, value: Callable[[str], Value]) -> Value:
        return value("plates") * value("plate_width") * value("plate_length")

    @classmethod
    def depths(cls, unit: UnitData) -> tuple[Value, Value]:
        return unit.plate_gap * (unit.plates + 1) / 2 / unit.plates, unit.plate_thickness

    @classmethod
    def resistances(
        cls, unit: UnitData, cell: Cell, flow: Value, flux: Value
    ) -> tuple[Value, Value]:
        inside, outside = channels(unit, flow)
        inner = working_film(inside, cell, flux, unit.config.family != "condenser")
        outer = secondary_film(outside, unit.other, cell, flux)
        half = _wall_resistance(unit) / 2
        return half + 1 / inner.coefficient, half + 1 / outer.coefficient

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        if self.config.sizing and reading["plates"] > MOST_PLATES_IN_A_FRAME:
            better = "finned" if self.gas_side else "shell-and-tube"
            findings.warnings.append(
                f"plates is {reading['plates']:.0f}, which takes several frames side by side. "
                "A wider plate_gap, or a larger allowed pressure drop, needs fewer. "
                f'A large plant would have {self.local_name}.model = "{better}".'
            )
        return findings


def _wall_resistance(pack: UnitData) -> Value:
    return (pack.plate_thickness / pack.wall_conductivity + pack.fouling) / working_surface(pack)
