"""The kinds of quantity, each with its SI unit and the unit in which it is shown."""

import math
from dataclasses import dataclass
from typing import Any

ZERO_CELSIUS = 273.15
ATMOSPHERE = 101325.0
DEGREE = math.pi / 180
POUND, FOOT, INCH = 0.45359237, 0.3048, 0.0254
PSI, US_GALLON = 6894.757293168, 3.785411784e-3


@dataclass(frozen=True)
class Kind:
    """A kind of quantity. A value shown as x is `x * factor + offset` in SI."""

    name: str
    si: str
    shown: str
    factor: float = 1.0
    offset: float = 0.0

    def show(self, value: float, digits: int = 5) -> str:
        return f"{figure(self.to_shown(value), digits)} {self.shown}".strip()

    def to_shown(self, value: Any) -> Any:
        """One value, or an array of them."""
        return (value - self.offset) / self.factor


TEMPERATURE = Kind("a temperature", "K", "°C", offset=ZERO_CELSIUS)
DIFFERENCE = Kind("a temperature difference", "K", "K")
PRESSURE = Kind("a pressure", "Pa", "bar", 1e5)
PRESSURE_CHANGE = Kind("a pressure difference", "Pa", "kPa", 1e3)
RESISTANCE = Kind("a resistance to flow", "Pa s^2/kg^2", "Pa s^2/kg^2")
MASS_FLOW = Kind("a mass flow", "kg/s", "kg/s")
DENSITY = Kind("a density", "kg/m^3", "kg/m^3")
VOLUME_FLOW = Kind("a volume flow", "m^3/s", "m³/h", 1 / 3600)
NORMAL_VOLUME_FLOW = Kind("a gas flow at 0 °C and 1 atm", "m^3/s", "Nm³/h", 1 / 3600)
POWER = Kind("a power", "W", "kW", 1e3)
ENTHALPY = Kind("a specific energy", "J/kg", "kJ/kg", 1e3)
ENTROPY = Kind("a specific heat or entropy", "J/(kg K)", "kJ/(kg K)", 1e3)
CONDUCTANCE = Kind("a conductance", "W/K", "kW/K", 1e3)
CONDUCTIVITY = Kind("a thermal conductivity", "W/(m K)", "W/(m K)")
HEAT_TRANSFER = Kind("a heat transfer coefficient", "W/(m^2 K)", "W/(m² K)")
FOULING = Kind("a fouling resistance", "m^2 K/W", "m² K/kW", 1e-3)
LENGTH = Kind("a length", "m", "m")
SMALL_LENGTH = Kind("a length", "m", "mm", 1e-3)
AREA = Kind("an area", "m^2", "m²")
SMALL_AREA = Kind("an area", "m^2", "mm²", 1e-6)
VOLUME = Kind("a volume", "m^3", "L", 1e-3)
MASS = Kind("a mass", "kg", "kg")
SMALL_VOLUME = Kind("a volume", "m^3", "cm³", 1e-6)
TORQUE = Kind("a torque", "N m", "N m")
VELOCITY = Kind("a velocity", "m/s", "m/s")
ANGLE = Kind("an angle", "rad", "°", DEGREE)
SPEED = Kind("a speed of rotation", "rad/s", "rpm", math.pi / 30)
HOUR, YEAR = 3600.0, 8760 * 3600.0
TIME = Kind("a time", "s", "s")
YEARS = Kind("a time", "s", "years", YEAR)
ENERGY = Kind("an energy", "J", "MWh", 1e6 * HOUR)
MONEY = Kind("a sum of money", "USD", "USD")
MONEY_PER_POWER = Kind("a cost for each unit of power", "USD/W", "USD/kW", 1e-3)
MONEY_PER_ENERGY = Kind("a price of energy", "USD/J", "USD/MWh", 1e-6 / HOUR)
MONEY_PER_TIME = Kind("an income", "USD/s", "USD/year", 1 / YEAR)
FRACTION = Kind("a fraction", "1", "%", 0.01)
BY_MASS = Kind("a share by mass", "kg/kg", "mg/kg", 1e-6)
BY_VOLUME = Kind("a share by volume", "mol/mol", "ppm", 1e-6)
NUMBER = Kind("a plain number", "1", "")
COUNT = Kind("a whole number", "1", "")


def difference_of(kind: Kind) -> Kind:
    """The kind of a difference between two values of this kind."""
    return {TEMPERATURE: DIFFERENCE, PRESSURE: PRESSURE_CHANGE}.get(kind, kind)


def to_text(value: float, kind: Kind) -> str | float | int:
    """A value as a case file holds it."""
    if kind.si == "1":
        return round(value) if kind == COUNT else float(f"{value:.12g}")
    if kind.offset and value < 100:  # the offset would swallow its digits
        return f"{value:.12g} {kind.si}"
    return f"{kind.to_shown(value):.12g} {typed(kind)}"


def figure(number: float, digits: int = 5) -> str:
    """A number to so many significant digits, without an exponent unless it is extreme."""
    rounded = float(f"{number:.{digits}g}") + 0.0
    return f"{rounded:.0f}" if 10**digits <= abs(rounded) < 1e12 else f"{rounded:.{digits}g}"


def typed(kind: Kind) -> str:
    """The shown unit as any keyboard can type it."""
    return kind.shown.replace("°", "deg").replace("²", "^2").replace("³", "^3")
