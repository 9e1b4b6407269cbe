"""An expander of constant efficiency, which passes any flow."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from ...cases import units
from ...cases.registry import (
    EFFICIENCY,
    POSITIVE,
    SIMPLE,
    WET,
    Ideal,
    Quantity,
    Query,
    Role,
    constant,
)
from ...correlations.axial import size_parameter
from ...correlations.costs import TURBINES
from ...fluids.states import Phase
from ...nlp.maths import Value
from ...nlp.unknown import Unknown
from ..machine import ISENTROPIC_EFFICIENCY, MachineData
from ..pricing import FOR_ASTOLFI, Purchase, costed
from ..unit import AT_THE_EDGE, Findings, Reading, Setting, Surroundings, component

Expander: Any
TYPICAL_EFFICIENCY = 0.8
IN_TIME = "transient"  # in place of the kind of cycle: the inlet may turn wet for a while
INLET_PHASES = {
    "subcritical": Phase.VAPOUR,
    "transcritical": Phase.SUPERCRITICAL,
    WET: Phase.TWO_PHASE,
    IN_TIME: Phase.WET_OR_DRY,
}

POWER = Quantity(units.POWER, "Power from the generator", valid=POSITIVE, better=1)
VOLUME_RATIO = Quantity(units.NUMBER, "Outlet over inlet volume flow", valid=POSITIVE)
VACUUM = Query(
    "vacuum", "min", 1e5, "air leaks into a condenser under vacuum, so it needs a vacuum pump."
)
DECOMPOSES = Query(
    "thermal stability", "min", 0.0, "the fluid is too hot, and decomposes. Give it a min."
)
TOO_MANY_STAGES = Query(
    "volume ratio",
    "max",
    125.0,
    'that is hard even for three stages, so the efficiency is hopeful. Try the model "axial".',
)
TOO_FAST = Query(
    "tip speed",
    "max",
    500.0,
    'few wheels stand that stress. Try the model "axial" with more stages, or a heavier fluid.',
)


@component("Expander", SIMPLE, "expander")
class ExpanderData(MachineData):
    """Turns the enthalpy drop into power. Detailed models add equations for the efficiency."""

    declares = MachineData.declares | {
        "efficiency": ISENTROPIC_EFFICIENCY.but(role=Role.CONSTANT, default=TYPICAL_EFFICIENCY),
        "generator_efficiency": constant(
            units.FRACTION, "Electric power over shaft power", 1.0, EFFICIENCY
        ).but(ideal=Ideal("no generator loss", "95 %")),
        "power": POWER,
        "outlet_quality": Quantity(
            units.NUMBER, "Quality at the outlet; at least 1 for a turbine, which droplets wear"
        ),
        "pressure_ratio": Quantity(
            units.NUMBER, "Inlet over outlet pressure", limits=(1.001, None), valid=(1, 1e9)
        ),
        "volume_ratio": VOLUME_RATIO.but(query=TOO_MANY_STAGES),
        "outlet_pressure": Quantity(
            units.PRESSURE, "Pressure at the outlet", valid=POSITIVE, query=VACUUM
        ),
        "stability_temperature": Quantity(
            units.TEMPERATURE,
            "Above which the fluid decomposes; by default a published figure, if we have one",
            Role.CONSTANT,
            valid=POSITIVE,
        ),
        "thermal_margin": Quantity(
            units.DIFFERENCE, "From the inlet's temperature up to that", query=DECOMPOSES
        ),
        "size_parameter": Quantity(
            units.LENGTH, "√(outlet volume flow) / drop^¼, if isentropic", valid=POSITIVE
        ),
        "rated_size_parameter": FOR_ASTOLFI.but(kind=units.LENGTH),
        **costed(units.POWER, TURBINES),
    }
    ratings: ClassVar[dict[str, str]] = {"rated_power": "power"}
    takes_liquid = False
    usual_pressure_ratio = 1 / 3

    def build(self) -> None:
        super().build()
        self.add_ends(INLET_PHASES[self.config.cycle], Phase.WET_OR_DRY, TYPICAL_EFFICIENCY)
        inlet, outlet, ideal = self.ends
        self.equation(
            "isentropic_efficiency",
            inlet.h - outlet.h == self.efficiency * (inlet.h - ideal.h),
            "The real enthalpy drop is a share of the ideal one",
        )
        self.expose(
            power=self.generator_efficiency * inlet.flow * (inlet.h - outlet.h),
            pressure_ratio=inlet.p / outlet.p,
            volume_ratio=inlet.density / outlet.density,
            size_parameter=size_parameter(inlet.flow / ideal.density, inlet.h - ideal.h),
        )
        if "stability_temperature" in self.config.given:
            self.stability_temperature = Unknown(inlet.T, scale=30)
            self.expose(thermal_margin=self.stability_temperature - inlet.T)
        elif self.fluid.stability_temperature is not None:
            self.expose(thermal_margin=self.fluid.stability_temperature - inlet.T)

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        limits = {"inlet_temperature.max": setting.fluid.max_temperature}
        if setting.cycle == WET:
            return limits | {"inlet_quality.min": 0.0, "inlet_quality.max": 1.0}
        if not cls.takes_liquid:
            limits["outlet_quality.min"] = 1.0
        return limits

    @classmethod
    def impossibilities(cls, setting: Setting, entries: Mapping[str, Any]) -> list[str]:
        is_turbine = cls is not ExpanderData and not cls.takes_liquid
        if is_turbine and setting.cycle == WET:
            return ['model is a turbine, which cannot take a wet inlet. Try the model "screw".']
        return []

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        return [
            Purchase(x, value("rated_power"), units.POWER) for x in ("radial-turbine", "generator")
        ]

    def exergy_flows(self, ambient: Surroundings) -> tuple[Value, Value]:
        inlet, outlet, _ = self.ends
        return inlet.exergy_drop(outlet, ambient.temperature), self.power

    def inspect(self, reading: Reading) -> Findings:
        findings, highest = Findings(), self.fluid.max_temperature
        if "thermal_margin" in self.config.given and "thermal_margin" not in reading:
            findings.warnings.append(
                f"stability_temperature is not known for {self.fluid.name}. Give it, for the "
                "thermal_margin to count."
            )
        if reading["inlet_temperature"] <= highest - AT_THE_EDGE:
            return findings
        edge = f"{units.TEMPERATURE.show(highest)}, the top of {self.fluid.name}'s property data"
        if reading["inlet_temperature"] > highest + AT_THE_EDGE:
            findings.warnings.append(f"inlet_temperature is above {edge}, which are extrapolated.")
        else:
            findings.warnings.append(f"inlet_temperature is held at {edge}.")
        return findings
