"""A throttle. A bypass is a path through one."""

from typing import Any, ClassVar

from ..cases import units
from ..cases.registry import NOT_NEGATIVE, POSITIVE, SIMPLE, Declaration, Quantity
from ..nlp.maths import Value
from .unit import EXERGY, Surroundings, UnitData, component

Valve: Any


@component("Valve", SIMPLE, "valve")
class ValveData(UnitData):
    """Lowers the pressure at constant enthalpy. How far is a control."""

    declares: ClassVar[dict[str, Declaration]] = {
        "flow": Quantity(units.MASS_FLOW, "Mass flow", valid=POSITIVE),
        "pressure_drop": Quantity(
            units.PRESSURE_CHANGE,
            "Inlet less outlet; none where the rest of the plant does not call for one",
            limits=(0.0, None),
            valid=NOT_NEGATIVE,
        ),
        "outlet_pressure": Quantity(units.PRESSURE, "Pressure at the outlet", valid=POSITIVE),
        "outlet_temperature": Quantity(
            units.TEMPERATURE, "Temperature at the outlet", valid=POSITIVE
        ),
        "outlet_quality": Quantity(units.NUMBER, "Quality at the outlet"),
        **EXERGY,
    }
    controls = ("flow",)

    def build(self) -> None:
        super().build()
        inlet, outlet = self.port("inlet"), self.port("outlet")
        self.equation("mass_balance", outlet.flow == inlet.flow, "Nothing leaks")
        self.equation("energy_balance", outlet.h == inlet.h, "It does no work, and loses no heat")
        self.expose(flow=inlet.flow, pressure_drop=inlet.p - outlet.p)
        self.expose_state("outlet", outlet, "pressure", "temperature", "quality")

    def exergy_flows(self, ambient: Surroundings) -> tuple[Value, Value]:
        return self.states["inlet"].exergy_drop(self.states["outlet"], ambient.temperature), 0.0
