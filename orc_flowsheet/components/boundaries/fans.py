"""The air of an air-cooled condenser, and the fans that move it."""

from collections.abc import Callable
from typing import Any

from ...cases import units
from ...cases.registry import POSITIVE, Quantity, Role, constant
from ...nlp.maths import Value
from ...nlp.unknown import Unknown
from ..pricing import Purchase
from ..unit import Setting, component
from .sink import SinkData

Fans: Any


@component("Fans", "fans", "sink")
class FansData(SinkData):
    """Its flow is a control, up to a volume. In thin or hot air that is less mass."""

    declares = SinkData.declares | {
        "capacity": Quantity(
            units.VOLUME_FLOW, "The most that the fans move", Role.HARDWARE, valid=POSITIVE
        ),
        "load": Quantity(
            units.FRACTION,
            "Volume flow over capacity: a control, up to 100 %",
            valid=(0.01, 1),
        ),
        "design_flow": Quantity(
            units.MASS_FLOW, "The flow, for the design only", valid=POSITIVE, design_only=True
        ),
        "design_load": Quantity(
            units.FRACTION,
            "The load, for the design only; 100 % by default",
            valid=(0.01, 1),
            design_only=True,
        ),
        "rise_exponent": constant(
            units.NUMBER, "The pressure rise goes with this power of the load", 0.0, (0, 2)
        ),
    }
    needs_stand_in = False

    def build(self) -> None:
        super().build()
        self.expose(design_flow=1.0 * self.flow, design_load=1.0 * self.load)

    def rise(self) -> Value:
        self.capacity = Unknown(self.volume_flow, lower=0)
        self.expose(load=self.volume_flow / self.capacity)
        return self.pressure_rise * self.load**self.rise_exponent

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        if not setting.sizing:
            defaults["load.max"] = 1.0
        elif "load" not in setting.given:
            defaults["design_load"] = 1.0
        return defaults

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        if "cost_curve" in setting.given or setting.has_draught:
            return super().purchases(value, setting)
        return [Purchase("axial-fan", value("capacity"), units.VOLUME_FLOW)]
