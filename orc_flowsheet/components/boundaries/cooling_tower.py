"""A wet counterflow cooling tower with fans, and the pump that sends its water round the plant."""

from collections.abc import Callable
from typing import Any, ClassVar

from ...cases import units
from ...cases.registry import EFFICIENCY, POSITIVE, Option, Quantity, Role, constant
from ...correlations import moist_air
from ...errors import CaseError
from ...fluids.media import find_substance
from ...nlp.maths import Value, smooth_max, smooth_min
from ...nlp.unknown import Unknown
from ..pricing import Purchase
from ..unit import Findings, Reading, Setting, Surroundings, component
from .sink import SinkData
from .source import TEMPERATURES

CoolingTower: Any
COLDEST_WATER = units.ZERO_CELSIUS + 5  # against ice
HOTTEST_WATER = units.ZERO_CELSIUS + 60  # for plastic fill
CLOSEST_APPROACH = 3.0  # K; makers rarely guarantee less
USUAL_EFFECTIVENESS = 0.6  # of the air, for a start
LEAST_FORCE = 2e3  # J/kg of Merkel's driving force, for a start
WATER_TO_AIR = (0.3, 3.0)  # beyond this, a fill's characteristic is a guess


@component("CoolingTower", "cooling-tower", "sink")
class CoolingTowerData(SinkData):
    """It stands in the `ambient` air. The flows of water and of air are its controls."""

    declares = SinkData.declares | {
        "fluid": Option(str, "Its water", "Water", reads=find_substance),
        "temperature": Quantity(
            units.TEMPERATURE, "Of the cold water; at least 5 °C by default", valid=TEMPERATURES
        ),
        "head": constant(units.LENGTH, "Of its pump, with the lift to the sprays", 15.0),
        "fill_coefficient": constant(
            units.NUMBER, "KaV/L at equal flows of water and air", 1.8, (0.1, 10)
        ),
        "fill_exponent": constant(units.NUMBER, "Of air over water, in KaV/L", 0.6, (0.2, 1)),
        "air_pressure_drop": constant(units.PRESSURE_CHANGE, "At the fans' capacity", 170.0),
        "fan_efficiency": constant(units.FRACTION, "Of the fans and their gears", 0.7, EFFICIENCY),
        "concentration_cycles": constant(
            units.NUMBER, "Salts in the basin over those in the make-up", 5.0, (1.1, 100)
        ),
        "air_capacity": Quantity(
            units.VOLUME_FLOW, "The most that the fans draw in", Role.HARDWARE, valid=POSITIVE
        ),
        "fan_load": Quantity(
            units.FRACTION,
            "The air's volume flow over that: a control",
            limits=(None, 1.0),
            valid=(0.01, 1),
        ),
        "design_fan_load": Quantity(
            units.FRACTION,
            "For the design only; 100 % by default",
            valid=(0.01, 1),
            design_only=True,
        ),
        "approach": Quantity(
            units.DIFFERENCE,
            "The cold water over the wet bulb. A case's value or limit is for the design only",
            design_limits=(CLOSEST_APPROACH, None),
            valid=POSITIVE,
            design_only=True,
        ),
        "range": Quantity(units.DIFFERENCE, "The hot water over the cold", valid=POSITIVE),
        "air_flow": Quantity(units.MASS_FLOW, "Of dry air", valid=POSITIVE),
        "merkel_number": Quantity(units.NUMBER, "KaV/L", valid=POSITIVE),
        "evaporation": Quantity(units.MASS_FLOW, "What the air takes up", valid=POSITIVE),
        "water_use": Quantity(
            units.MASS_FLOW, "Make-up for evaporation and blowdown", valid=POSITIVE, better=-1
        ),
        "pump_power": Quantity(units.POWER, "To the pump's motor", valid=POSITIVE),
        "fan_power": Quantity(units.POWER, "To the fans' motors", valid=POSITIVE),
    }
    ratings: ClassVar[dict[str, str]] = SinkData.ratings | {"rated_power": "pump_power"}
    needs_stand_in = False
    controls = ("flow", "fan_load")

    def add_power(self, power: Value) -> None:
        self.expose(pump_power=power)

    def add_surroundings(self, ambient: Surroundings) -> None:
        T, p = ambient.temperature, ambient.pressure
        cold, hot = self.temperature, self.outlet_temperature
        [heat_given] = self.watched["heat_given"]  # to the plant, so it is negative
        moisture = moist_air.moisture(T, p, ambient.relative_humidity)
        air_in, volume = moist_air.enthalpy(T, moisture), moist_air.volume(T, p, moisture)
        self._add_fans(-heat_given, moist_air.saturated_enthalpy(hot, p) - air_in, volume)
        air_out = air_in - heat_given / self.air_flow

        # As variables with a bound, they keep the integral away from its poles.
        forces = []
        for i, force in enumerate(moist_air.driving_forces(cold, hot, air_in, air_out, p), 1):
            forces.append(Unknown(smooth_max(force, LEAST_FORCE, 0.0), lower=0))
            self.add_component(f"driving_force_{i}", forces[-1])
            self.equation(f"air_line_{i}", forces[-1] == force, "The air takes the water's heat")
        self.expose(merkel_number=moist_air.merkel_number(-heat_given / self.flow, forces))
        self.equation(
            "fill",
            self.merkel_number
            == self.fill_coefficient * (self.air_flow / self.flow) ** self.fill_exponent,
            "What the cooling needs, the fill gives",
        )

        self.plume_temperature = plume = Unknown((cold + hot) / 2, *moist_air.TEMPERATURES, 30)
        self.equation(
            "plume", moist_air.saturated_enthalpy(plume, p) == air_out, "The air leaves saturated"
        )
        cycles = self.concentration_cycles
        self.expose(evaporation=self.air_flow * (moist_air.moisture(plume, p) - moisture))
        self.expose(
            water_use=self.evaporation * cycles / (cycles - 1),
            approach=cold - ambient.wet_bulb,
            range=hot - cold,
            power=self.pump_power + self.fan_power,
        )

    def _add_fans(self, heat: Value, largest_gain: Value, volume: Value) -> None:
        """`largest_gain` is in the air's enthalpy, and `volume` that of each kilogram."""
        usual = heat / (USUAL_EFFECTIVENESS * smooth_max(largest_gain, LEAST_FORCE, 0.0))
        self.air_capacity = Unknown(usual * volume, lower=0)
        self.air_flow = Unknown(smooth_min(usual, self.air_capacity / volume, 0.0), lower=0)
        load = self.air_flow * volume / self.air_capacity
        work = self.air_flow * volume * self.air_pressure_drop * load**2
        self.expose(
            fan_load=load,
            design_fan_load=1.0 * load,
            fan_power=work / (self.fan_efficiency * self.motor_efficiency),
        )

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        if setting.medium and setting.medium.is_gas:
            raise CaseError(
                f"A cooling tower cools water, and this sink is {setting.medium.name}. Set its "
                'fluid to "Water", and give the air under [ambient].'
            )
        limits = {"temperature.min": COLDEST_WATER, "outlet_temperature.max": HOTTEST_WATER}
        if setting.sizing and "fan_load" not in setting.given:
            return limits | {"design_fan_load": 1.0}
        return limits

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        tower = Purchase("cooling-tower", value("air_capacity"), units.VOLUME_FLOW)
        return [tower, *super().purchases(value, setting)]

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        low, high = WATER_TO_AIR
        if not low <= reading["flow"] / reading["air_flow"] <= high:
            findings.warnings.append(
                f"flow is not {low:g} to {high:g} times the air's, so the fill's law is a guess."
            )
        return findings
