"""A displacement pump, such as the diaphragm pump of Zhou et al. (2022)."""

import math
from typing import Any

from ...cases import units
from ...cases.registry import POSITIVE, Quantity, Query, Role, constant
from ...nlp.maths import smooth_min
from ...nlp.unknown import Unknown
from ..declarations import design_efficiency
from ..machine import ISENTROPIC_EFFICIENCY
from ..unit import Setting, component
from .simple import TYPICAL_EFFICIENCY, PumpData

DisplacementPump: Any
NOMINAL_SPEED = 50 * math.pi  # 1500 rpm
LARGEST_FLOW = 300 / 3600  # m³/s
TOO_LARGE = Query(
    "size", "max", LARGEST_FLOW, 'such pumps are not built so large. Try the model "centrifugal".'
)


@component("DisplacementPump", "displacement", "pump")
class DisplacementPumpData(PumpData):
    """Its flow goes with its speed, at any pressure."""

    declares = PumpData.declares | {
        "efficiency": ISENTROPIC_EFFICIENCY,
        "design_efficiency": design_efficiency("At full load", TYPICAL_EFFICIENCY),
        "design_speed": constant(units.SPEED, "At full load", NOMINAL_SPEED),
        "design_flow": Quantity(
            units.VOLUME_FLOW, "At full load", Role.HARDWARE, valid=POSITIVE, query=TOO_LARGE
        ),
        "load_exponent": constant(
            units.NUMBER, "Efficiency goes with this power of it", 0.34, (0, 1)
        ),
        "load": Quantity(
            units.FRACTION, "Flow over design flow; above 100 % efficiency stays", valid=POSITIVE
        ),
        "design_load": Quantity(
            units.FRACTION,
            "For the design only; 100 % by default",
            valid=POSITIVE,
            design_only=True,
        ),
        "speed": Quantity(units.SPEED, "Shaft speed, a control", valid=POSITIVE),
    }
    needs_stand_in = False
    equipment = "displacement-pump"
    resizable = ()  # a smaller one would always seem better

    def build(self) -> None:
        super().build()
        inlet = self.states["inlet"]
        self.design_flow = Unknown(inlet.flow / inlet.density, lower=0)
        self.expose(load=inlet.flow / inlet.density / self.design_flow)
        self.expose(speed=self.design_speed * self.load, design_load=1.0 * self.load)
        part_load = smooth_min(self.load, 1.0, 1e-4) ** self.load_exponent
        self.equation(
            "efficiency_curve",
            self.efficiency == self.design_efficiency * part_load,
            "Its losses weigh more at a low flow (eq. 6)",
        )

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        return super().defaults(setting) | ({"design_load": 1.0} if setting.sizing else {})
