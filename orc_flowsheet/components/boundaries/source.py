"""The heat source: a stream that is offered to the plant, and taken back."""

from functools import reduce
from typing import Any, ClassVar

from pyomo.common.config import ConfigValue
from scipy.constants import g as GRAVITY

from ...cases import units
from ...cases.registry import (
    EFFICIENCY,
    NOT_NEGATIVE,
    POSITIVE,
    SIMPLE,
    Declaration,
    Ideal,
    Option,
    Quantity,
    Role,
    constant,
    split_limit,
)
from ...cases.requirements import FLOWS
from ...fluids.flue_gas import EXAMPLE, FlueGas, read_flue_gas
from ...fluids.fluid import Fluid
from ...fluids.media import Medium, find_substance
from ...fluids.medium import STRAY
from ...fluids.states import Phase
from ...nlp.formula import formula
from ...nlp.maths import Value
from ...nlp.unknown import Unknown
from ..junctions import lower
from ..unit import AT_THE_EDGE, Findings, Reading, Setting, Surroundings, UnitData, component
from .deposits import DEPOSITS, add_deposits

Source: Any

DRIVE = {"head": 0.0, "pressure_rise": 0.0, "efficiency": 0.8, "motor_efficiency": 1.0}
"""Of a pump or a fan. A source has one if the case gives any of these."""
TEMPERATURES = (100, 2000)  # K; LNG boils at 111 K
NEAR_SATURATION = 1.0  # K


def return_port(number: int) -> str:
    """The name of the port by which a stream comes back, counting from zero."""
    return f"inlet_{number + 1}" if number else "inlet"


@component("Source", SIMPLE, "source")
class SourceData(UnitData):
    """Its `outlet` feeds the plant, and its `inlet` takes the stream back.

    A stream that leaves the plant in several places comes back by `inlet_2` and so on too.
    """

    CONFIG = UnitData.CONFIG()
    CONFIG.declare("returns", ConfigValue(1, int, "By how many inlets its stream comes back"))
    CONFIG.declare("has_draught", ConfigValue(False, bool, "Whether it passes finned tubes"))
    CONFIG.declare("is_operated", ConfigValue(False, bool, "Whether its plant is built"))
    CONFIG.declare("condensate", ConfigValue(description="If it changes phase: its liquid's fit"))

    declares: ClassVar[dict[str, Declaration]] = {
        "fluid": Option(
            str,
            'Such as "Water", "Air", "INCOMP::T66" or the brine "NaCl-10%"',
            reads=find_substance,
        ),
        "composition": Option(
            str,
            f'Of a flue gas by volume, in place of a fluid: like "{EXAMPLE}"',
            reads=read_flue_gas,
        ),
        "heat_capacity": Quantity(
            units.ENTROPY, "A constant, in place of the fluid's own", Role.CONSTANT, valid=POSITIVE
        ),
        "temperature": Quantity(
            units.TEMPERATURE, "Temperature on arrival", Role.BOUNDARY, valid=TEMPERATURES
        ),
        "pressure": constant(units.PRESSURE, "Pressure", units.ATMOSPHERE, (1e3, 1e8)),
        "quality": Quantity(
            units.NUMBER,
            "Of a saturated stream, with its temperature or its pressure: 1 is dry steam",
            Role.BOUNDARY,
            valid=(0, 1),
            only=("source",),
        ),
        "flow": Quantity(units.MASS_FLOW, "Mass flow", Role.BOUNDARY, valid=POSITIVE, better=-1),
        "volume_flow": Quantity(
            units.VOLUME_FLOW, "On arrival, in place of the flow", Role.BOUNDARY, valid=POSITIVE
        ),
        "normal_volume_flow": Quantity(
            units.NORMAL_VOLUME_FLOW,
            "Of a gas, in place of the flow",
            Role.BOUNDARY,
            valid=POSITIVE,
        ),
        "outlet_temperature": Quantity(
            units.TEMPERATURE, "Temperature on leaving the plant", valid=TEMPERATURES
        ),
        "head": Quantity(units.LENGTH, "Of the well's pump", Role.CONSTANT, valid=NOT_NEGATIVE).but(
            ideal=Ideal("no pump for the source", "50 m")
        ),
        "pressure_rise": Quantity(
            units.PRESSURE_CHANGE, "Across its pump or fan", Role.CONSTANT, valid=NOT_NEGATIVE
        ).but(ideal=Ideal("no fan for the source", "1 kPa")),
        "draught": Quantity(
            units.PRESSURE_CHANGE,
            "What finned exchangers take from a gas. Its fans give that and the pressure_rise",
            valid=POSITIVE,
        ),
        "efficiency": Quantity(
            units.FRACTION, "Of that pump or fan: 80 %", Role.CONSTANT, valid=EFFICIENCY
        ),
        "motor_efficiency": Quantity(
            units.FRACTION, "Shaft power over electric power: 1", Role.CONSTANT, valid=EFFICIENCY
        ),
        "power": Quantity(units.POWER, "To the pump's or fans' motor", valid=NOT_NEGATIVE),
        **DEPOSITS,
        "exergy": Quantity(units.POWER, "With which it arrives"),
        "exergy_loss": Quantity(
            units.POWER, "The exergy that it carries off (sink: beyond what it came with)"
        ),
        "exergy_destruction": Quantity(units.POWER, "The power of its pump or fans"),
    }
    is_cooled: ClassVar[bool] = True

    def build(self) -> None:
        super().build()
        package = self.config.secondary_package
        supply = self.port("outlet", package=package)
        self.returns = [
            self.port(return_port(i), package=package) for i in range(self.config.returns)
        ]
        self.expose(
            temperature=supply.T,
            pressure=supply.p,
            flow=supply.flow,
            outlet_temperature=self._mixed_temperature(),
            volume_flow=supply.flow / supply.density,
        )
        if not self.carries_medium:
            self.expose(quality=supply.quality)
        elif package.is_constant_cp:
            self.expose(heat_capacity=package.heat_capacity)
        if supply.phase is Phase.VAPOUR:
            medium = package.medium if self.carries_medium else self.config.condensate
            self.expose(normal_volume_flow=self.flow / medium.normal_density)
        if self.is_driven:
            self._add_drive()
        if self.is_cooled:
            add_deposits(self, [end.T for end in self.returns])
        self.watched["heat_given"] = [sum(x.flow * (supply.h - x.h) for x in self.returns)]

    @property
    def is_driven(self) -> bool:
        return self.config.has_draught or not self.config.given.isdisjoint(DRIVE)

    def _add_drive(self) -> None:
        """Its work does not warm the stream."""
        self.add_constants()
        for name, usual in DRIVE.items():
            if not hasattr(self, name):
                self.add_component(name, Unknown(usual, initialize=usual))
                self.component(name).fix()
        hydraulic = self.flow * GRAVITY * self.head + self.volume_flow * self.rise()
        if self.config.has_draught:
            self.draught = Unknown(100.0, scale=100)
            hydraulic += self.volume_flow * self.draught
        self.add_power(hydraulic / (self.efficiency * self.motor_efficiency))

    def add_power(self, power: Value) -> None:
        self.expose(power=power)

    def blow_through(self, exchangers: list[tuple[Value, Value]]) -> None:
        """Let the fans make up the drops of these exchangers, each a flow of gas and a drop."""
        self.draught.guess = mean = sum(flow * drop for flow, drop in exchangers) / self.flow
        self.equation("fan_pressure", self.draught == mean, "The fans make up the drops")

    def rise(self) -> Value:
        """The pressure rise of its pump or fans, besides the head and the draught."""
        return self.pressure_rise

    def _mixed_temperature(self) -> Value:
        if len(self.returns) == 1:
            return self.returns[0].T
        if not self.carries_medium:
            p = reduce(lower, (end.p for end in self.returns))
            return self.state("mixed", Phase.ANY, p, h=self._mean([x.h for x in self.returns])).T
        self.mixed_temperature = T = Unknown(self._mean([x.T for x in self.returns]), 0, scale=30)
        surplus = self._mean([x.h - x.package.enthalpy(T, x.p) for x in self.returns])
        self.equation("mixing", surplus == 0, "What some ends gain, the others lose")
        self.watched["end_temperatures"] = [x.T for x in self.returns]
        return T

    def _mean(self, values: list[Value]) -> Value:
        """Over its ends, by their flows."""
        if len(values) == 1:
            return values[0]
        flows = [end.flow for end in self.returns]
        return sum(flow * x for flow, x in zip(flows, values, strict=True)) / sum(flows)

    def add_exergy(self, ambient: Surroundings) -> None:
        package, p, dead = self.config.secondary_package, self.pressure, ambient.temperature
        supply = self.states["outlet"]
        if self.carries_medium:
            heat = package.heat_exergy(self.temperature, dead, p, dead)
            pressure = package.pressure_exergy(p, dead, ambient.pressure)
        else:  # by way of its saturated liquid
            liquid, boiling = self.config.condensate, supply.saturation
            heat = supply.h - boiling.h_liquid - dead * (supply.s - boiling.s_liquid)
            heat += formula(liquid.heat_exergy)(boiling.T_bubble, dead, p, dead)
            pressure = formula(liquid.pressure_exergy)(p, dead, ambient.pressure)
        given = self._mean([supply.exergy_drop(end, dead) for end in self.returns])
        self.expose(exergy=self.flow * (heat + pressure))
        self.expose(
            exergy_loss=(self.exergy if self.is_cooled else 0) - given,
            exergy_destruction=1.0 * self.power if self.is_driven else 0.0,
        )

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        """The stream must stay in the phase in which it arrives, or else not freeze."""
        given = {split_limit(name)[0] for name in setting.given}
        is_driven = setting.has_draught or not given.isdisjoint(DRIVE)
        drive = DRIVE if is_driven and cls.is_cooled else {}
        if "heat_capacity" in setting.given or setting.medium is None:
            return dict(drive)
        low, high = setting.medium.limits(setting.secondary_pressure)
        if cls.is_cooled:
            return drive | {"outlet_temperature.min": low.temperature}
        return {"outlet_temperature.max": high.temperature}

    def inspect(self, reading: Reading) -> Findings:
        findings = Findings()
        if not self.is_driven:
            findings.values["power"] = 0.0
        package = self.config.secondary_package
        if self.carries_medium and package.is_constant_cp:
            return findings
        ends = reading.get("end_temperatures", [reading["outlet_temperature"]])
        if not min(ends) - STRAY <= reading["outlet_temperature"] <= max(ends) + STRAY:
            findings.faults.append("leaves at a temperature that no mix of its ends has.")
        medium = package.medium if self.carries_medium else self.config.condensate
        p, outlet = reading["pressure"], reading["outlet_temperature"]
        if self.is_cooled and "quality" not in self.config.given:
            findings.warnings += _doubts_of_phase(medium, reading["temperature"], p)
        if isinstance(medium.substance, FlueGas):
            findings.warnings += _condensation(medium.substance, outlet, p)
        self._check_outlet(medium, outlet, p, findings)
        return findings

    def _check_outlet(self, medium: Medium, T: float, p: float, findings: Findings) -> None:
        """Warn of an outlet that is held at the end of its phase, and refuse one beyond that."""
        low, high = medium.limits(p)
        if self.is_cooled:
            limit, room = low, T - low.temperature
        else:
            limit, room = high, high.temperature - T
        if room > AT_THE_EDGE:
            return
        name, edge = self.local_name, units.TEMPERATURE.show(limit.temperature)
        event = "leave its property data" if limit.reason == "range" else limit.reason
        changes_phase = limit.reason in ("boil", "condense")
        is_flow_chosen = self.config.is_operated and self.config.given.isdisjoint(FLOWS)
        if room > -AT_THE_EDGE and (is_flow_chosen or not changes_phase):
            findings.warnings.append(f"outlet_temperature is held at {edge}, or it would {event}.")
            return
        cure = f"Keep {name}.outlet_temperature {'above' if self.is_cooled else 'below'} that"
        if changes_phase:
            cure += f" with a limit, or raise {name}.pressure until it is liquid throughout"
        findings.refusals.append(
            f"{name}.fluid: {medium.name} at {units.PRESSURE.show(p)} "
            f"would {event} in its exchanger, at {edge}. That is not modelled. {cure}."
        )


def _condensation(gas: FlueGas, T: float, p: float) -> list[str]:
    dew_point = gas.dew_point(p)
    if dew_point <= T:
        return []
    return [
        "outlet_temperature is below the gas's water dew point, "
        f"{units.TEMPERATURE.show(dew_point, 3)}. The condensate would corrode, and its latent "
        "heat is not counted."
    ]


def _doubts_of_phase(medium: Medium, T: float, p: float) -> list[str]:
    """A slip in the pressure, or a rounded temperature, decides whether latent heat counts."""
    substance = medium.substance
    fluid = getattr(substance, "fluid", None)
    if not (
        isinstance(fluid, Fluid)
        and fluid.min_saturation_pressure < p < fluid.max_saturation_pressure
    ):
        return []
    boiling = fluid.dew_point(float(p))
    if abs(T - boiling) > NEAR_SATURATION:
        if medium.is_gas or boiling > T:
            return []
        return [
            f"fluid is taken for superheated vapour, which condenses at "
            f"{units.TEMPERATURE.show(boiling)}. If it is a liquid, raise its pressure."
        ]
    phase = "steam" if boiling < T else "liquid"
    return [
        f"temperature is within {NEAR_SATURATION:g} K of boiling, at "
        f"{units.TEMPERATURE.show(boiling)}, and is taken for {phase}. If the stream is "
        "saturated, give its quality in place of its temperature or its pressure."
    ]
