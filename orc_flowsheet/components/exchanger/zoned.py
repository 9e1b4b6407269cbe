"""An area, and one overall coefficient for each phase, after Read et al. (2015)."""

from typing import Any

from ...cases import units
from ...cases.registry import EXCHANGERS, POSITIVE, Quantity, Role
from ...fluids.states import Phase
from ...nlp.maths import Value
from ...nlp.unknown import Unknown
from ..unit import Findings, Reading, Setting, UnitData, component
from .cells import Cell
from .counterflow import CounterflowData
from .names import AREA
from .zones import VAPOURS

ZonedExchanger: Any
COEFFICIENTS = {  # W/(m² K) against a liquid, and against a gas: their Table 1
    "liquid_coefficient": (1200.0, 70.0),
    "two_phase_coefficient": (1200.0, 70.0),
    "vapour_coefficient": (70.0, 35.0),
}
MOST_FOR_VAPOUR, LOPSIDED = 0.2, 3.0  # of the area, and times its share of the duty
ZONES = {
    Phase.LIQUID: "liquid_coefficient",
    Phase.SUPERCRITICAL: "liquid_coefficient",
    Phase.TWO_PHASE: "two_phase_coefficient",
    Phase.VAPOUR: "vapour_coefficient",
    Phase.WET_OR_DRY: "vapour_coefficient",
}


@component("ZonedExchanger", "zoned", *EXCHANGERS)
class ZonedExchangerData(CounterflowData):
    """No pressure drop. Above the critical pressure the fluid counts as a liquid."""

    declares = CounterflowData.declares | {
        "area": AREA.but(role=Role.HARDWARE, design_only=False),
        **{
            name: Quantity(
                units.HEAT_TRANSFER,
                f"U in that zone: {liquid:g} against a liquid, {gas:g} against a gas",
                Role.CONSTANT,
                valid=POSITIVE,
            )
            for name, (liquid, gas) in COEFFICIENTS.items()
        },
    }
    needs_stand_in = False

    def build(self) -> None:
        super().build()
        for name in dict.fromkeys(ZONES[phase] for phase, _ in self.zones):
            self.add_component(name, Unknown(COEFFICIENTS[name][0], lower=0))
        areas = [
            cell.duty / (getattr(self, ZONES[cell.phase]) * cell.mean_difference)
            for cell in self.cells
        ]
        self.expose(area=sum(areas) / self.in_use)
        vapour = [i for i, cell in enumerate(self.cells) if cell.phase in VAPOURS]
        self.watched["vapour_shares"] = [
            sum(areas[i] for i in vapour) / sum(areas),
            sum(self.cells[i].duty for i in vapour) / self.duty,
        ]

    def inspect(self, reading: Reading) -> Findings:
        findings, (area, duty) = super().inspect(reading), reading["vapour_shares"]
        is_default = "vapour_coefficient" not in self.config.given
        if self.config.sizing and is_default and area > max(MOST_FOR_VAPOUR, LOPSIDED * duty):
            better = "finned" if self.gas_side else "shell-and-tube"
            findings.warnings.append(
                f"area is {area:.0%} for vapour, which has {duty:.0%} of the duty, so the plant "
                "may run far above this design. Give a higher vapour_coefficient, or set "
                f'{self.local_name}.model = "{better}".'
            )
        return findings

    @classmethod
    def resistances(
        cls, unit: UnitData, cell: Cell, flow: Value, flux: Value
    ) -> tuple[Value, Value]:
        half = 0.5 / unit.quantity(ZONES[cell.phase])
        return half, half

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        for name, (against_liquid, against_gas) in COEFFICIENTS.items():
            defaults[name] = against_gas if setting.faces_gas else against_liquid
        return defaults
