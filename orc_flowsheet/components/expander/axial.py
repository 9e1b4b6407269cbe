"""An axial turbine of one to three stages, known by its size and its volume ratio."""

from collections.abc import Callable
from typing import Any, ClassVar

from ...cases import units
from ...cases.registry import Ideal, Quantity, Query, Role, constant
from ...correlations import axial
from ...fluids.states import Phase
from ...nlp.maths import Value, sqrt
from ...nlp.unknown import Unknown
from ..declarations import hardware, result
from ..machine import ISENTROPIC_EFFICIENCY
from ..pricing import Purchase
from ..unit import Findings, Reading, Setting, component
from .simple import TOO_FAST, VOLUME_RATIO, ExpanderData
from .throttle import VALVE_SUPERHEAT, add_valve, kept_dry

AxialTurbine: Any
STAGE_VELOCITY_RATIO = 0.7  # the best for a stage of half reaction
COMPARED_VELOCITY_RATIOS = (0.57, 1.26)  # relative; those of the tests beside which the law stands
LARGEST_SIZE = 1.5  # m of size parameter: our own round figure
TOO_SMALL = Query(
    "blade height",
    "min",
    axial.SIZES[0],
    'the blades are too short, and the efficiency is a guess. Try the model "radial" or "screw".',
)
AT_DESIGN = {
    "design_drop": "relative_drop",
    "design_size_parameter": "relative_volume_flow",
    "design_volume_ratio": "relative_volume_ratio",
}
"""The hardware that records the design point, and the result that is 1 there."""


@component("AxialTurbine", "axial", "expander")
class AxialTurbineData(ExpanderData):
    """Its vanes are fixed, so its inlet pressure slides with the flow, unless it is throttled."""

    declares = ExpanderData.declares | {
        "efficiency": ISENTROPIC_EFFICIENCY,
        "stages": Quantity(
            units.COUNT, "1 to 3; a design tries each", Role.HARDWARE, valid=(1, axial.STAGES[-1])
        ),
        "flow_area": hardware(units.SMALL_AREA, "The cone law's constant"),
        "design_drop": hardware(units.ENTHALPY, "The isentropic drop that suits its speed"),
        "design_size_parameter": hardware(units.LENGTH, "At the design point").but(query=TOO_SMALL),
        "design_volume_ratio": hardware(units.NUMBER, "Isentropic, at the design point"),
        "efficiency_factor": constant(
            units.FRACTION, "Its efficiency at the design point, over the best", 1.0, (0.3, 1.2)
        ).but(ideal=Ideal("the best attainable turbine", "95 %")),
        "leaving_loss": constant(
            units.FRACTION, "The exhaust's kinetic energy over the drop, at design", 0.03, (0, 0.2)
        ),
        "relative_speed": constant(units.NUMBER, "Over its design value", 1.0, (0.2, 2)),
        "throttling": Quantity(
            units.FRACTION,
            "The share of the pressure that a valve takes. It has one if the case limits this",
            limits=(0.0, None),
            valid=(0, 0.99),
        ),
        "valve_superheat": VALVE_SUPERHEAT,
        "isentropic_volume_ratio": result(
            units.NUMBER, "The volume ratio of an isentropic expansion"
        ),
        "volume_ratio": VOLUME_RATIO,
        "stage_volume_ratio": result(units.NUMBER, "That of each stage, if all are alike").but(
            query=Query(
                "volume ratio", "max", 5.0, "the flow is far supersonic. Add a stage, or a turbine."
            )
        ),
        "tip_speed": result(units.VELOCITY, "Estimated, for like stages of half reaction").but(
            query=TOO_FAST
        ),
        "relative_drop": result(units.NUMBER, "Isentropic drop over its design value"),
        "relative_volume_flow": result(units.NUMBER, "Outlet volume flow over its design value"),
        "relative_volume_ratio": result(units.NUMBER, "Volume ratio over its design value"),
        "relative_velocity_ratio": result(
            units.NUMBER, "Tip speed over spouting velocity, over its design value"
        ),
    }
    needs_stand_in = False
    resizable = ("flow_area",)
    tried_counts: ClassVar[dict[str, range]] = {"stages": axial.STAGES}

    def build(self) -> None:
        super().build()
        arriving, outlet, ideal = self.ends
        inlet = arriving
        if "throttling" in self.config.given:
            inlet = add_valve(self)
            ideal = self.state("expanded", Phase.WET_OR_DRY, outlet.p, s=inlet.s)
        drop, volume_flow = inlet.h - ideal.h, self.flow / ideal.density
        size, ratio = axial.size_parameter(volume_flow, drop), inlet.density / ideal.density
        flux = sqrt(inlet.p * inlet.density * (1 - (outlet.p / inlet.p) ** 2))

        self.stages = Unknown(axial.STAGES[-1], axial.STAGES[0], axial.STAGES[-1])
        self.flow_area = Unknown(self.flow / flux, lower=0)
        self.design_drop = Unknown(drop, lower=0)
        self.design_size_parameter = Unknown(size, lower=0)
        self.design_volume_ratio = Unknown(ratio, lower=0)
        design_volume_flow = self.design_size_parameter**2 * sqrt(self.design_drop)
        design_tip_speed = STAGE_VELOCITY_RATIO * sqrt(2 * self.design_drop / self.stages)
        self.expose(
            isentropic_volume_ratio=ratio,
            stage_volume_ratio=ratio ** (1 / self.stages),
            tip_speed=self.relative_speed * design_tip_speed,
            relative_drop=drop / self.design_drop,
            relative_volume_flow=volume_flow / design_volume_flow,
            relative_volume_ratio=ratio / self.design_volume_ratio,
            relative_velocity_ratio=self.relative_speed * sqrt(self.design_drop / drop),
        )

        best = axial.best_efficiency(
            self.design_size_parameter, self.design_volume_ratio, self.stages
        )
        sound_squared = 1 / ideal.isentropic_drho_dp
        work = axial.relative_work(
            self.efficiency_factor * best,
            self.leaving_loss,
            self.relative_drop,
            self.relative_volume_flow,
            self.relative_speed,
            sound_squared / self.design_drop,
        )
        self.equation("cone_law", self.flow == self.flow_area * flux, "Stodola's law for the flow")
        self.equation(
            "work",
            arriving.h - outlet.h == work * self.design_drop,
            "The blades' work, less what the exhaust carries off",
        )

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        for size, relative in AT_DESIGN.items():
            if setting.sizing and size not in setting.given:
                defaults[relative] = 1.0
        if any(name.startswith("throttling") for name in setting.given):
            defaults |= kept_dry(setting)
        return defaults

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        turbine, *others = super().purchases(value, setting)
        return [turbine._replace(equipment="axial-turbine"), *others]

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        ratio = reading["design_volume_ratio"]
        if ratio > axial.VOLUME_RATIOS[1]:
            findings.warnings.append(
                f"isentropic_volume_ratio is {units.figure(ratio, 3)} at design, above the "
                f"{axial.VOLUME_RATIOS[1]:g} of the correlation, so the efficiency is a guess. "
                "Limit it, or put two turbines in series."
            )
        size = reading["design_size_parameter"]
        if self.config.sizing and size > LARGEST_SIZE:
            findings.warnings.append(
                f"design_size_parameter is {size:.2f} m, which is larger than one wheel is built. "
                "Split the flow between turbines in parallel, or choose a denser fluid."
            )
        low, high = COMPARED_VELOCITY_RATIOS
        if not low <= reading["relative_velocity_ratio"] <= high:
            findings.warnings.append(
                f"relative_velocity_ratio is outside {low:g} to {high:g}, where the law for the "
                "efficiency has been compared with tests."
            )
        return findings
