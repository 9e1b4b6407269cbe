"""A centrifugal pump whose speed is a control."""

import math
from collections.abc import Mapping
from typing import Any

from scipy.constants import g as GRAVITY

from ...cases import units
from ...cases.registry import NOT_NEGATIVE, POSITIVE, Quantity, Role, constant
from ...correlations import pumps
from ...nlp.maths import sqrt
from ...nlp.unknown import Unknown
from ..declarations import design_efficiency
from ..machine import ISENTROPIC_EFFICIENCY
from ..unit import Findings, Reading, Setting, component
from .simple import TYPICAL_EFFICIENCY, PumpData

CentrifugalPump: Any
NOMINAL_SPEED = 1500 * math.pi / 30  # 1500 rpm
LEAST_HEAD = 1e-3  # m


def _shape(doc: str, default: float) -> Quantity:
    return constant(units.NUMBER, doc, default, NOT_NEGATIVE)


@component("CentrifugalPump", "centrifugal", "pump")
class CentrifugalPumpData(PumpData):
    """Follows its curves at any speed by the affinity laws."""

    declares = PumpData.declares | {
        "efficiency": ISENTROPIC_EFFICIENCY,
        "design_efficiency": design_efficiency("Best efficiency", TYPICAL_EFFICIENCY),
        "design_speed": constant(units.SPEED, "Speed at the design point", NOMINAL_SPEED),
        "design_flow": Quantity(
            units.VOLUME_FLOW, "Inlet flow at the design point", Role.HARDWARE, valid=POSITIVE
        ),
        "design_head": Quantity(
            units.LENGTH, "Head at the design point", Role.HARDWARE, valid=POSITIVE
        ),
        "head_slope": _shape("Linear fall of head with relative flow", 0.120),
        "head_curvature": _shape("Quadratic fall of head with relative flow", 0.251),
        "efficiency_curvature": _shape("Fall of efficiency away from its best", 0.903),
        "speed": Quantity(units.SPEED, "Shaft speed, a control", valid=POSITIVE),
        "head": Quantity(units.LENGTH, "Isentropic enthalpy rise over gravity", valid=POSITIVE),
        "relative_flow": Quantity(
            units.NUMBER, "Flow over speed, each over its design value", valid=POSITIVE
        ),
    }
    resizable = ("design_flow",)

    def build(self) -> None:
        super().build()
        inlet, _, ideal = self.ends
        volume_flow = inlet.flow / inlet.density
        self.expose(head=(ideal.h - inlet.h) / GRAVITY)
        self.design_flow = Unknown(volume_flow, lower=0)
        self.design_head = Unknown(self.head, lower=0)
        self.speed = Unknown(self.design_speed * sqrt(self.head / self.design_head), lower=0)
        self.relative_flow = Unknown(1.0, lower=0)
        speed_ratio = self.speed / self.design_speed

        self.equation(
            "flow_affinity",
            volume_flow == self.design_flow * speed_ratio * self.relative_flow,
            "Flow goes with speed",
        )
        curve = pumps.relative_head(self.relative_flow, self.head_slope, self.head_curvature)
        self.equation(
            "head_affinity",
            self.head == self.design_head * speed_ratio**2 * curve,
            "Head goes with the square of speed",
        )
        curve = pumps.relative_efficiency(self.relative_flow, self.efficiency_curvature)
        self.equation(
            "efficiency_curve",
            self.efficiency == self.design_efficiency * curve,
            "Efficiency depends on the relative flow alone",
        )
        self.expose(merit=-((self.relative_flow - 1) ** 2) - (speed_ratio - 1) ** 2)

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        if setting.sizing and not cls.affects_cycle(setting.given):
            defaults["speed"] = setting.given.get("design_speed", NOMINAL_SPEED)
        return defaults

    @classmethod
    def affects_cycle(cls, given: Mapping[str, Any]) -> bool:
        """Left to itself, it is sized to run at the best efficiency, which the cycle assumes."""
        return any(key.startswith(("design_flow", "design_head", "relative_flow")) for key in given)

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        if self.config.sizing and reading["head"] < LEAST_HEAD:
            findings.refusals.append(
                f"{self.local_name} has no head to make, so a centrifugal pump cannot be sized. "
                f'Give {self.local_name}.pressure_rise, such as "2 bar".'
            )
        low, high = pumps.CURVE_RANGE
        if not low <= round(reading["relative_flow"], 2) <= high:
            findings.warnings.append(
                f"relative_flow is {reading['relative_flow']:.2f}, outside the {low} to {high} "
                "that the pump's curves cover."
            )
        return findings
