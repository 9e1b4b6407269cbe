"""The units in which a result is shown. Its values are in SI, whichever it is."""

from dataclasses import replace
from enum import Enum

from ..cases import units
from ..cases.units import FOOT, HOUR, INCH, POUND, PSI, US_GALLON, ZERO_CELSIUS, Kind
from ..errors import CaseError

RANKINE = 5 / 9
POUND_FORCE = 9.80665 * POUND
BTU = 2326 * POUND  # of the International Table
MILLION_BTU = 1e6 * BTU
ZERO_FAHRENHEIT = ZERO_CELSIUS - 32 * RANKINE
STANDARD_FOOT = FOOT**3 * ZERO_CELSIUS / (ZERO_FAHRENHEIT + 60 * RANKINE)  # of gas at 60 °F, in Nm³


def _shown_as(table: dict[Kind, tuple[str, float]]) -> dict[Kind, Kind]:
    return {kind: replace(kind, shown=unit, factor=size) for kind, (unit, size) in table.items()}


US_KINDS = {
    units.TEMPERATURE: Kind(units.TEMPERATURE.name, "K", "°F", RANKINE, ZERO_FAHRENHEIT),
    **_shown_as(
        {
            units.DIFFERENCE: ("°F", RANKINE),
            units.PRESSURE: ("psia", PSI),
            units.PRESSURE_CHANGE: ("psi", PSI),
            units.RESISTANCE: ("psi s²/lb²", PSI / POUND**2),
            units.MASS_FLOW: ("lb/h", POUND / HOUR),
            units.DENSITY: ("lb/ft³", POUND / FOOT**3),
            units.VOLUME_FLOW: ("ft³/min", FOOT**3 / 60),
            units.NORMAL_VOLUME_FLOW: ("scfm at 60 °F", STANDARD_FOOT / 60),
            units.ENTHALPY: ("Btu/lb", BTU / POUND),
            units.ENTROPY: ("Btu/(lb °R)", BTU / POUND / RANKINE),
            units.CONDUCTANCE: ("Btu/(h °F)", BTU / HOUR / RANKINE),
            units.CONDUCTIVITY: ("Btu/(h ft °F)", BTU / HOUR / FOOT / RANKINE),
            units.HEAT_TRANSFER: ("Btu/(h ft² °F)", BTU / HOUR / FOOT**2 / RANKINE),
            units.FOULING: ("h ft² °F/Btu", HOUR * FOOT**2 * RANKINE / BTU),
            units.LENGTH: ("ft", FOOT),
            units.SMALL_LENGTH: ("in", INCH),
            units.AREA: ("ft²", FOOT**2),
            units.SMALL_AREA: ("in²", INCH**2),
            units.VOLUME: ("gal", US_GALLON),
            units.SMALL_VOLUME: ("in³", INCH**3),
            units.MASS: ("lb", POUND),
            units.TORQUE: ("lbf ft", POUND_FORCE * FOOT),
            units.VELOCITY: ("ft/s", FOOT),
        }
    ),
}
US_HEAT_KINDS = _shown_as(
    {
        units.POWER: ("MMBtu/h", MILLION_BTU / HOUR),
        units.ENERGY: ("MMBtu", MILLION_BTU),
        units.MONEY_PER_ENERGY: ("USD/MMBtu", 1 / MILLION_BTU),
    }
)
"""Electric power and exergy stay in kW, as on an American data sheet."""
WORDS_FOR_HEAT = {"duty", "heat"}


class Units(Enum):
    METRIC = "metric"
    US = "us"

    def of(self, kind: Kind, name: str = "") -> Kind:
        """The kind as this system shows it. The quantity's name tells heat from power."""
        if self is Units.METRIC:
            return kind
        own_name = name.removesuffix(".min").removesuffix(".max").removesuffix(".design")
        is_heat = WORDS_FOR_HEAT.intersection(own_name.rpartition(".")[2].split("_"))
        return (US_KINDS | US_HEAT_KINDS if is_heat else US_KINDS).get(kind, kind)


def units_named(name: str) -> Units:
    try:
        return Units(str(name).lower())
    except ValueError:
        raise CaseError(f'"{name}" is no system of units. Write "metric" or "us".') from None
