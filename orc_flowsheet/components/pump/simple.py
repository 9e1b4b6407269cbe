"""A pump of constant efficiency."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

from pyomo.common.config import ConfigValue
from scipy.constants import g as GRAVITY

from ...cases import units
from ...cases.mixtures import read_mixture
from ...cases.registry import (
    AUTO,
    CYCLES,
    EFFICIENCY,
    NOT_NEGATIVE,
    POSITIVE,
    SIMPLE,
    WET,
    Option,
    Quantity,
    Query,
    Role,
    constant,
)
from ...correlations.costs import PUMPS
from ...fluids.fluid import Fluid
from ...fluids.media import find_substance
from ...fluids.states import Phase, State
from ...nlp.maths import Value, exp, smooth_max
from ...nlp.unknown import Unknown
from ..machine import ISENTROPIC_EFFICIENCY, MachineData
from ..pricing import RATED_PRESSURE, Purchase, costed
from ..unit import AT_THE_EDGE, IDEAL_MOTOR, Findings, Reading, Setting, Surroundings, component

Pump: Any
TYPICAL_EFFICIENCY = 0.7
NEAR_LOWEST = 1.001  # times the lowest saturation pressure
SMALLEST = 1.0  # W: a pump with far less to do is not bought
CAVITATES = Query(
    "pump suction",
    "min",
    0.1,
    "the liquid is about to boil, and cavitates. Subcool it, or give the pump's static_head.",
)


def _read_fluid(name: str) -> object:
    return read_mixture(name) or find_substance(name)


@component("Pump", SIMPLE, "pump")
class PumpData(MachineData):
    """Raises a liquid's pressure, and drives it round its loop."""

    CONFIG = MachineData.CONFIG()
    CONFIG.declare(
        "closes_loop",
        ConfigValue(
            False, bool, "Whether the rest of a liquid's loop ties its outlet to its inlet"
        ),
    )
    declares = MachineData.declares | {
        "fluid": Option(str, "Of its loop, if not the case's", reads=_read_fluid, needs_paths=True),
        "cycle": Option(
            str, "Of its loop, if not the case's", choices=(*CYCLES, WET, AUTO), needs_paths=True
        ),
        "efficiency": ISENTROPIC_EFFICIENCY.but(role=Role.CONSTANT, default=TYPICAL_EFFICIENCY),
        "motor_efficiency": constant(
            units.FRACTION, "Shaft power over electric power", 1.0, EFFICIENCY
        ).but(ideal=IDEAL_MOTOR),
        "power": Quantity(units.POWER, "Power to the motor", valid=POSITIVE),
        "pressure_rise": Quantity(units.PRESSURE_CHANGE, "Outlet less inlet", valid=NOT_NEGATIVE),
        "static_head": Quantity(
            units.LENGTH,
            "Of the liquid above it. It counts only in the suction head",
            Role.CONSTANT,
            valid=NOT_NEGATIVE,
        ),
        "suction_head": Quantity(
            units.LENGTH, "The net positive suction head that a working fluid has", query=CAVITATES
        ),
        "rated_pressure": RATED_PRESSURE,
        **costed(units.POWER, PUMPS),
    }
    ratings: ClassVar[dict[str, str]] = {
        "rated_power": "power",
        "rated_pressure": "outlet_pressure",
    }
    equipment = "centrifugal-pump"
    controls = ("flow",)
    usual_pressure_ratio = 3.0

    def build(self) -> None:
        super().build()
        high = Phase.SUPERCRITICAL if self.is_transcritical else Phase.LIQUID
        self.add_ends(Phase.LIQUID, high, TYPICAL_EFFICIENCY)
        inlet, outlet, ideal = self.ends
        self.equation(
            "isentropic_efficiency",
            self.efficiency * (outlet.h - inlet.h) == ideal.h - inlet.h,
            "The ideal enthalpy rise is a share of the real one",
        )
        self.expose(
            power=inlet.flow * (outlet.h - inlet.h) / self.motor_efficiency,
            pressure_rise=outlet.p - self.inlet_pressure,
        )
        if not self.carries_medium and inlet.phase is Phase.LIQUID:
            self._add_suction_head(inlet)

    def _add_suction_head(self, inlet: State) -> None:
        """The vapour pressure is by Clausius and Clapeyron, from the bubble point."""
        boiling = inlet.saturation
        expansion = inlet.p * (1 / boiling.rho_vapour - 1 / boiling.rho_liquid)
        steepness = (boiling.h_vapour - boiling.h_liquid) / expansion
        vapour_pressure = inlet.p * exp(steepness * (1 - boiling.T_bubble / inlet.T))
        head = (inlet.p - vapour_pressure) / (inlet.density * GRAVITY)
        if "static_head" in self.config.given:
            self.static_head = Unknown(0.0, scale=1)
            head += self.static_head
        self.expose(suction_head=head)

    def suction(self, arriving: Any) -> Any:
        """Where a liquid's loop has a given pressure rise, its pipes lose what its components do
        not. That loss is taken just ahead of the pump."""
        given = self.config.given
        is_rise_given = "pressure_rise" in given or {"inlet_pressure", "outlet_pressure"} <= given
        if not (self.config.closes_loop and is_rise_given):
            return arriving
        self.pipe_loss = Unknown(0.1 * arriving.p, lower=0, scale=1e5)
        drawn = self.state("suction", Phase.LIQUID, arriving.p - self.pipe_loss, h=arriving.h)
        self.states["suction"] = replace(drawn, flow=arriving.flow)
        return self.states["suction"]

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        if not isinstance(setting.fluid, Fluid):
            return {}
        return {"inlet_temperature.min": setting.fluid.min_temperature}

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        """The cost fades smoothly with the power, since a step would swamp the other slopes."""
        power = value("rated_power")
        size = smooth_max(power, SMALLEST, SMALLEST / 1000)
        count = 1 - exp(-((power / SMALLEST) ** 2))
        return [Purchase(cls.equipment, size, units.POWER, value("rated_pressure"), count)]

    def exergy_flows(self, ambient: Surroundings) -> tuple[Value, Value]:
        inlet, outlet, _ = self.ends
        return self.power, outlet.exergy_drop(inlet, ambient.temperature)

    def inspect(self, reading: Reading) -> Findings:
        if self.carries_medium:
            return Findings()
        findings, lowest = Findings(), self.fluid.min_temperature
        if reading["inlet_temperature"] < lowest + AT_THE_EDGE:
            findings.warnings.append(
                f"inlet_temperature is at or below {units.TEMPERATURE.show(lowest)}, where "
                f"{self.fluid.name} freezes or its property data end."
            )
        elif reading["inlet_pressure"] < NEAR_LOWEST * self.fluid.min_saturation_pressure:
            findings.warnings.append(
                f"inlet_pressure is held at {units.PRESSURE.show(reading['inlet_pressure'], 3)}, "
                f"where the saturation data of {self.fluid.name} end. A real plant could condense "
                "colder, and so can a fluid with a lower critical temperature."
            )
        return findings
