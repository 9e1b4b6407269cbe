"""Rows of finned tubes across a gas: an air cooler, an exhaust heater or a recuperator."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ...cases import units
from ...cases.paths import COLD
from ...cases.registry import EXCHANGERS, NOT_NEGATIVE, POSITIVE, Option, Quantity, constant
from ...correlations import bundles
from ...fluids.states import MediumState
from ...nlp.maths import Value, log, smooth_max, smooth_min, sqrt
from ...nlp.unknown import Unknown
from ..declarations import hardware, result
from ..unit import Evaluator, Findings, Reading, Setting, component
from .cells import Cell, log_mean
from .films import Channel
from .fins import AcrossFins, Bank
from .sides import Bulk, medium_bulk, opposite_of
from .tubes import TUBES, TubesData

FinnedExchanger: Any
COUNTERFLOW, CROSSFLOW = "counterflow", "crossflow"
COOLER_DROP, HEATER_DROP = 150.0, 1000.0  # Pa that the gas may lose: our own round figures
STEEL_FINS = {"fin_conductivity": 45.0, "fin_thickness": 1e-3, "fin_height": 12.7e-3}
STEEL_PITCHES = {"fin_pitch.min": 4e-3, "fin_pitch.max": 8e-3}  # wide, against soot
LONGEST_TUBE = 15.0  # m
SLENDEREST_FACE = 3.0  # tube length over face width
PASS_PENALTY = 0.01  # our own weight: it only breaks the tie between shapes
USUAL_FACE_FLUX = 3.0  # kg/(m² s), to start from
MOST_SHORTFALL = 0.05  # of the duty, that counterflow may promise beyond one pass in cross-flow
WIDEST_FACE = 100.0  # in tube lengths
DEEPEST_COOLER, DEEPEST_BANK = 12, 60  # in rows
MOST_BAYS = 300  # nearly 2 km of them, side by side
BRIGGS_YOUNG_RANGE = 500.0, 20_000.0  # Re: its fitted range, widened by a factor of about two


@component("FinnedExchanger", "finned", *EXCHANGERS)
class FinnedExchangerData(TubesData):
    """Its `area` is that of fins and tubes. The fans of a source or a sink pay the gas's drop."""

    declares = {n: x for n, x in TUBES.items() if n != "equipment"} | {
        "arrangement": Option(
            str,
            "Whether the gas meets the passes in turn, or crosses them all at once",
            COUNTERFLOW,
            (COUNTERFLOW, CROSSFLOW),
        ),
        "rows": hardware(units.COUNT, "Of tubes, one behind another in the gas", 1),
        "passes": hardware(units.COUNT, "The lengths of tube that the stream inside runs", 1),
        "face_width": hardware(units.LENGTH, "Across the tubes, of all the bays together", 0.1),
        "tube_length": hardware(units.LENGTH, "Of one pass", 0.1, LONGEST_TUBE),
        "fin_pitch": hardware(units.SMALL_LENGTH, "From one fin to the next", 2.3e-3, 5e-3),
        "tube_diameter": constant(units.SMALL_LENGTH, "Outside, at the fins' root", 25.4e-3),
        "fin_height": constant(units.SMALL_LENGTH, "12.7 mm in a heater", 15.9e-3),
        "fin_thickness": constant(units.SMALL_LENGTH, "1 mm in a heater", 0.4e-3),
        "fin_conductivity": constant(units.CONDUCTIVITY, "Aluminium; 45 in a heater", 205.0),
        "fin_clearance": constant(
            units.SMALL_LENGTH, "Between the fins of two tubes", 6.3e-3, NOT_NEGATIVE
        ),
        "casing_loss": constant(
            units.NUMBER, "Of plenum or ducts, in velocity heads at the face", 6.0, NOT_NEGATIVE
        ),
        "bay_width": constant(units.LENGTH, "The most for one bay of an air cooler", 6.0),
        "secondary_pressure_drop": Quantity(
            units.PRESSURE_CHANGE,
            "Of the gas; while being sized, at most 150 Pa in a cooler and 1 kPa in a heater",
            valid=POSITIVE,
            design_only=True,
        ),
        "slenderness": Quantity(
            units.NUMBER,
            "Tube length over face width",
            design_limits=(None, SLENDEREST_FACE),
            valid=POSITIVE,
            design_only=True,
        ),
        "circuits": result(units.NUMBER, "Tubes side by side in a pass").but(
            design_limits=(1, None), design_only=True
        ),
        "bare_area": result(units.AREA, "Of the tubes without their fins").but(design_only=True),
        "face_velocity": result(units.VELOCITY, "Of the gas, as it arrives"),
        "bays": result(units.COUNT, "Of an air cooler").but(design_only=True),
        "fans": result(units.COUNT, "Of an air cooler: one for each square of a bay"),
        "plot_area": result(units.AREA, "Under the tubes, without walkways").but(design_only=True),
    }
    equipment = "finned-tubes"
    loads_fans = True
    resizable = ("face_width",)
    proportions = ("tube_length", "fin_pitch")
    kept_up = ("face_velocity",)

    def build(self) -> None:
        super().build()
        # Of shapes with one area, that with the longest tubes in the fewest passes is taken.
        self.expose(merit=-log(self.bare_area) - PASS_PENALTY * log(self.passes))
        gas, bank = self.ends_of(self.gas_side)[0], self.bank
        self.expose(
            tubes=bank.tubes,
            slenderness=self.tube_length / self.face_width,
            face_velocity=gas.flow / (gas.density * bank.face_area),
            plot_area=bank.face_area,
        )
        if self.gas_side == COLD:
            self.expose(bays=self.face_width / self.bay_width)
        if isinstance(gas, MediumState):
            area_in_crossflow = sum(
                cell.duty / (U * self._crossflow_difference(cell, U))
                for cell, U in zip(self.cells, self.U, strict=True)
            )
            self.watched["crossflow_need"] = [area_in_crossflow / self.needed_area]
            self.watched["reynolds"] = [self.fins.reynolds(self._gas_properties())]

    def add_geometry(self) -> tuple[Channel, Channel]:
        self.tube_side = opposite_of(self.gas_side)
        self._add_hardware()
        self.expose(bare_area=self.bank.bare_area)
        self.equation(
            "tubes_in_a_pass",
            log(self.circuits * self.passes / self.bank.tubes) == 0,
            "The passes share the tubes equally",
        )
        gas = self.ends_of(self.gas_side)[0]
        self.fins = AcrossFins(self.bank, gas.flow, self.fin_conductivity, self.casing_loss)
        inside = self.inside_tubes(self.circuits, self.passes)
        return (self.fins, inside) if self.gas_side == self.leading else (inside, self.fins)

    def _add_hardware(self) -> None:
        gas = self.ends_of(self.gas_side)[0]
        face = gas.flow / (USUAL_FACE_FLUX * sqrt(gas.density))

        def length(value: Evaluator) -> float:
            if self.face_width.fixed:
                return value(face / self.face_width)
            return value(smooth_min(sqrt(face), LONGEST_TUBE, 0.0))

        def circuits(value: Evaluator) -> float:
            if self.passes.fixed and self.rows.fixed:
                return value(self.bank.tubes / self.passes)
            return value(self.usual_section(self.tube_side) / self.bore_section)

        self.tube_length = Unknown(length, lower=0)
        self.face_width = Unknown(face / self.tube_length, lower=0)
        self.fin_pitch = Unknown(2e-3 + 2 * self.fin_thickness, lower=0)
        self.rows, self.passes = Unknown(lower=0), Unknown(lower=0)
        self.circuits = Unknown(circuits, lower=0)
        self.bank = bank = Bank.of(self.quantity)
        one_row = Bank.of(lambda name: 1.0 if name == "rows" else getattr(self, name))
        self.rows.guess = self.needed_area / (one_row.bare_area * bank.surface_ratio)
        self.passes.guess = smooth_max(bank.tubes / self.circuits, 1.0, 0.0)

    @property
    def surface_ratio(self) -> Value:
        return self.bank.surface_ratio

    def mean_difference(self, i: int) -> Value:
        if self.option("arrangement") == CROSSFLOW:
            return self._crossflow_difference(self.cells[i], self.U[i])
        return super().mean_difference(i)

    def _crossflow_difference(self, cell: Cell, U: Value) -> Value:
        """A cell's mean difference if fresh gas crosses it, in proportion to its area."""
        gas, sign = self.ends_of(self.gas_side)[0], 1 if self.gas_side == COLD else -1
        ends = (self.temperature_of(self.tube_side, node) for node in (cell.start, cell.end))
        # Only far from a solution can the tubes be on the wrong side of the arriving gas.
        to_the_inlet = log_mean(*(log(smooth_max(sign * (T - gas.T), 0.0, 1e-3)) for T in ends))
        rate = self.passing(self.gas_side, gas.flow) * self._gas_properties().cp
        return to_the_inlet * bundles.crossflow_factor(U * self.needed_area / rate)

    def _gas_properties(self) -> Bulk:
        inlet, outlet = self.ends_of(self.gas_side)
        assert isinstance(inlet, MediumState)
        return medium_bulk(inlet.package, (inlet.T + outlet.T) / 2, inlet.p)

    @classmethod
    def installed_area(cls, value: Callable[[str], Value]) -> Value:
        bank = Bank.of(value)
        return bank.bare_area * bank.surface_ratio

    @classmethod
    def wall_area(cls, value: Callable[[str], Value]) -> Value:
        return Bank.of(value).bare_area

    @classmethod
    def affects_cycle(cls, given: Mapping[str, object]) -> bool:
        return True  # through the fans, if not through its own drop

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        if setting.family == "recuperator":
            return defaults
        is_heater = (setting.leading == COLD) == setting.faces_gas
        if setting.sizing:
            drop = "secondary_pressure_drop" if setting.faces_gas else "pressure_drop"
            defaults[f"{drop}.max"] = HEATER_DROP if is_heater else COOLER_DROP
            if is_heater:
                defaults |= STEEL_PITCHES
        if is_heater:
            defaults |= STEEL_FINS
        return defaults

    @classmethod
    def impossibilities(cls, setting: Setting, entries: Mapping[str, Any]) -> list[str]:
        faults, show = super().impossibilities(setting, entries), units.SMALL_LENGTH.show
        pitch = entries.get("fin_pitch", entries.get("fin_pitch.min", math.inf))
        if (thickness := entries.get("fin_thickness", 0.0)) >= pitch:
            faults.append(
                f"fin_thickness = {show(thickness)} leaves no gap at a fin_pitch of {show(pitch)}. "
                "Give thinner fins or a wider pitch."
            )
        if not setting.has_gas:
            faults.append(
                'model = "finned" needs air or another gas on one side, and it has none. '
                'Try "shell-and-tube".'
            )
        if setting.family == "recuperator" and entries.get("arrangement") == CROSSFLOW:
            faults.append('arrangement = "crossflow" is for air or flue gas. Take it out.')
        return faults

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        if self.gas_side == COLD:
            width, length = reading["face_width"], reading["tube_length"]
            bays = math.ceil(reading["bays"] - 1e-6)
            fans = bays * max(round(length / (width / bays)), 1)
            findings.values |= {"bays": bays, "fans": fans}
        low, high = BRIGGS_YOUNG_RANGE
        if any(not low < Re < high for Re in reading.get("reynolds", ())):
            findings.warnings.append(
                "face_velocity is far outside the range of Briggs and Young's correlation."
            )
        if self.config.sizing:
            findings.warnings += self._doubts_of_shape(reading, findings.values.get("bays", 0))
        return findings

    def _doubts_of_shape(self, reading: Reading, bays: float) -> Iterator[str]:
        """Warnings about a bank that has been sized, and would not be built so."""
        name = self.local_name
        if bays > MOST_BAYS:
            yield (
                f"bays is {bays}, which is more than one plant has. Let the air "
                'get warmer, or cool with water from a sink with model = "cooling-tower".'
            )
        need = reading.get("crossflow_need", [0.0])[0]
        if reading["passes"] < 2 and need > 1 + MOST_SHORTFALL:
            yield (
                f"passes is 1, which would pass about {1 - 1 / need:.0%} less heat than the "
                f'counterflow that is assumed. Set {name}.arrangement = "crossflow".'
            )
        width, length = reading["face_width"], reading["tube_length"]
        if width > WIDEST_FACE * length:
            yield (
                f"face_width is {width / length:.0f} times its tube_length, which would not be "
                f"built. Allow more with {name}.relative_pressure_drop.max, give a larger "
                'tube_diameter, or cool with water in model = "shell-and-tube".'
            )
        if reading["rows"] > (DEEPEST_COOLER if self.gas_side == COLD else DEEPEST_BANK):
            is_heater = self.gas_side != COLD
            other = (
                ' A small flow of gas can also take model = "shell-and-tube".' if is_heater else ""
            )
            yield (
                f"rows is {reading['rows']:.0f}, which is deeper than one bank is built. Give a "
                f"larger pinch, or fewer {name}.rows for a wider face.{other}"
            )
