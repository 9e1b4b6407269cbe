"""An exchanger with no pressure drop, whose hardware is a constant conductance."""

from collections.abc import Callable
from typing import Any

from ...cases import units
from ...cases.registry import EXCHANGERS, POSITIVE, SIMPLE, Quantity, Role
from ...nlp.maths import Value
from ...nlp.unknown import Unknown
from ..unit import Setting, UnitData, component
from .cells import Cell
from .counterflow import CounterflowData
from .names import AREA, CONDUCTANCE

Exchanger: Any
AGAINST_GAS, AGAINST_LIQUID = 70.0, 850.0  # W/(m² K): usual figures for tubes


@component("Exchanger", SIMPLE, *EXCHANGERS)
class ExchangerData(CounterflowData):
    """Its area only serves to estimate its cost."""

    declares = CounterflowData.declares | {
        "conductance": CONDUCTANCE.but(role=Role.HARDWARE),
        "heat_transfer_coefficient": Quantity(
            units.HEAT_TRANSFER,
            f"U, for its area: {AGAINST_GAS:g} against a gas, and {AGAINST_LIQUID:g} otherwise",
            Role.CONSTANT,
            valid=POSITIVE,
        ),
        "area": AREA.but(doc="Conductance over U"),
    }

    def build(self) -> None:
        super().build()
        self.heat_transfer_coefficient = Unknown(AGAINST_LIQUID, lower=0, initialize=AGAINST_LIQUID)
        self.heat_transfer_coefficient.fix()
        self.expose(area=self.conductance / self.heat_transfer_coefficient)

    @classmethod
    def installed_area(cls, value: Callable[[str], Value]) -> Value:
        return value("conductance") / value("heat_transfer_coefficient")

    @classmethod
    def resistances(
        cls, unit: UnitData, cell: Cell, flow: Value, flux: Value
    ) -> tuple[Value, Value]:
        half = 0.5 / unit.heat_transfer_coefficient
        return half, half

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        typical = AGAINST_GAS if setting.has_gas else AGAINST_LIQUID
        return super().defaults(setting) | {"heat_transfer_coefficient": typical}
