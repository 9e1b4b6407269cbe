"""Kinds of quantity, and the way between an engineer's units and SI."""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from numbers import Real
from typing import Any

from ..errors import CaseError
from . import spellings
from .numerals import split_number, with_point

ZERO_CELSIUS = 273.15
ATMOSPHERE = 101325.0
DEGREE = math.pi / 180
POUND, FOOT, INCH = 0.45359237, 0.3048, 0.0254
PSI, US_GALLON = 6894.757293168, 3.785411784e-3
LARGEST = 1e300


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

# Factor and offset of the spellings that pint lacks, or would read as something else.
_DEGREES = (
    *("", "deg", "deg ", "deg. ", "deg_", "degree ", "degrees ", "°", "° ", "º", "˚", "o"),
    *("â°", "¡", "ø", "¡ã", "¡æ", "\ufffd", "\ufffd‹"),  # the sign, from other code pages
)
_CELSIUS = ("℃", *(degree + scale for degree in _DEGREES for scale in ("c", "celsius")))
_FAHRENHEIT = ("℉", *(degree + scale for degree in _DEGREES for scale in ("f", "fahrenheit")))
_PER_MINUTE = ("rpm", "1/min", "min-1", "min^-1", "r/min", "rev/min", "u/min", "tr/min")
_TECHNICAL_ATMOSPHERE = 98066.5  # 1 kgf/cm²
_SPELLINGS: dict[Kind, dict[str, tuple[float, float]]] = {
    TEMPERATURE: dict.fromkeys(_CELSIUS, (1.0, ZERO_CELSIUS))
    | dict.fromkeys(_FAHRENHEIT, (5 / 9, ZERO_CELSIUS - 160 / 9))
    | dict.fromkeys(("k", "kelvin"), (1.0, 0.0)),
    DIFFERENCE: dict.fromkeys((*_CELSIUS, "k"), (1.0, 0.0))
    | dict.fromkeys(_FAHRENHEIT, (5 / 9, 0.0)),
    PRESSURE: {
        **dict.fromkeys(("bar", "bara"), (1e5, 0.0)),
        **dict.fromkeys(("hpa", "mbar", "mb", "millibar"), (100.0, 0.0)),
        "pa": (1.0, 0.0),
        "kpa": (1e3, 0.0),
        "inhg": (3386.389, 0.0),
        "barg": (1e5, ATMOSPHERE),
        "mbarg": (100.0, ATMOSPHERE),
        "kpag": (1e3, ATMOSPHERE),
        **dict.fromkeys(("psi", "psia"), (PSI, 0.0)),
        "ata": (_TECHNICAL_ATMOSPHERE, 0.0),
        "psig": (PSI, ATMOSPHERE),
    },
    MASS_FLOW: {
        "kg/s": (1.0, 0.0),
        "kg/h": (1 / 3600, 0.0),
        "t/h": (1 / 3.6, 0.0),
        "tph": (1 / 3.6, 0.0),
        "pph": (POUND / HOUR, 0.0),
        "kpph": (1e3 * POUND / HOUR, 0.0),
    },
    VOLUME_FLOW: {
        "l/s": (1e-3, 0.0),
        "lps": (1e-3, 0.0),
        "lpm": (1e-3 / 60, 0.0),
        "cmh": (1 / HOUR, 0.0),
        **dict.fromkeys(("gpm", "usgpm", "us gpm"), (US_GALLON / 60, 0.0)),
        "igpm": (4.54609e-3 / 60, 0.0),
        "gph": (US_GALLON / HOUR, 0.0),
        "cfm": (FOOT**3 / 60, 0.0),
        "cfs": (FOOT**3, 0.0),
        **dict.fromkeys(("bpd", "bbl/d", "bbl/day"), (42 * US_GALLON / (24 * HOUR), 0.0)),
    },
    BY_MASS: dict.fromkeys(("ppm", "ppmw", "mg/l"), (1e-6, 0.0)),  # a litre of water is a kilogram
    BY_VOLUME: dict.fromkeys(("ppm", "ppmv", "vppm"), (1e-6, 0.0)),
    POWER: {"kw": (1e3, 0.0)},
    TIME: {"s": (1.0, 0.0), "sec": (1.0, 0.0), "min": (60.0, 0.0), "h": (HOUR, 0.0)},
    ENTROPY: {"kj/kgk": (1e3, 0.0), "kj/kg k": (1e3, 0.0), "j/kgk": (1, 0.0), "j/kg k": (1, 0.0)},
    YEARS: dict.fromkeys(("a", "y", "yr", "year", "years"), (YEAR, 0.0)),  # pint's has 365¼ days
    MONEY: {"$": (1.0, 0.0), "usd": (1.0, 0.0), "kusd": (1e3, 0.0), "musd": (1e6, 0.0)},
    MONEY_PER_POWER: {
        f"{money}/{power}": (1 / watts, 0.0)
        for money in ("$", "usd")
        for power, watts in (("w", 1), ("kw", 1e3), ("mw", 1e6))
    },
    MONEY_PER_ENERGY: {
        f"{money}/{energy}": (1 / (watts * HOUR), 0.0)
        for money in ("$", "usd")
        for energy, watts in (("kwh", 1e3), ("mwh", 1e6))
    },
    MONEY_PER_TIME: {
        f"{money}/{period}": (1 / seconds, 0.0)
        for money in ("$", "usd")
        for period, seconds in (("h", HOUR), ("a", YEAR), ("yr", YEAR), ("year", YEAR))
    },
    ANGLE: dict.fromkeys(("deg", "degree", "degrees", "º"), (ANGLE.factor, 0.0)),
    SPEED: dict.fromkeys(("hz", "1/s", "s-1", "s^-1", "rps", "r/s", "rev/s"), (2 * math.pi, 0.0))
    | dict.fromkeys(_PER_MINUTE, (SPEED.factor, 0.0)),
}
# Words with at most a one-digit power, and nothing else for pint to evaluate.
_UNIT = re.compile(r"(?:[^\W\d]++(?:(?:\^|\*\*)?-?\d(?![\d^*]))?|[°%/()·* ]){1,20}")
_STRAY_PREFIXES = (
    *("quecto", "ronto", "yocto", "zepto", "atto", "femto", "pico", "nano"),
    *("peta", "exa", "zetta", "yotta", "ronna", "quetta"),
    "millikelvin",  # in "W/mK"
)


def to_si(given: Any, kind: Kind, *, bare_is_si: bool) -> float:
    """Read a string with a unit, a pint quantity or a number. An error continues "name = value"."""
    if hasattr(given, "magnitude") and hasattr(given, "units"):
        given = f"{given.magnitude} {given.units:D}"
    if isinstance(given, str):
        parts = split_number(" ".join(given.split()))
        if not parts:
            raise CaseError(f"is not {kind.name}. Write it like {_example(1, kind)}.")
        number, unit, bare_is_si = float(with_point(parts[0], ".")), parts[1], False
    elif isinstance(given, Real) and not isinstance(given, bool):
        number, unit = float(given) if abs(given) < LARGEST else math.inf, ""  # type: ignore[operator]
    else:
        raise CaseError(f"is not {kind.name}. Write it like {_example(1, kind)}.")
    if unit:
        factor, offset = conversion(unit, kind)
        number = number * factor + offset
    elif kind.si != "1" and not bare_is_si:
        raise CaseError(f"has no unit. Write {_example(number, kind)}.")
    if not math.isfinite(number):
        raise CaseError("is not a finite number.")
    return number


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


def _example(number: float, kind: Kind) -> str:
    return f"{number:g}" if kind.si == "1" else f'"{number:g} {typed(kind)}"'


def is_usual(unit: str, kind: Kind) -> bool:
    """Whether a word is an everyday unit of this kind, as opposed to any that pint can read."""
    return unit in (kind.shown, typed(kind), kind.si) or unit.lower() in _SPELLINGS.get(kind, ())


@lru_cache(maxsize=1024)
def conversion(unit: str, kind: Kind) -> tuple[float, float]:
    """The factor and offset that take a number in this unit to SI."""
    if unit in (kind.shown, typed(kind)):
        return kind.factor, kind.offset
    if unit == kind.si and kind != NORMAL_VOLUME_FLOW:
        return 1.0, 0.0
    written = spellings.plain(unit)
    for text in (unit.lower(), written.lower()):
        if text in _SPELLINGS.get(kind, ()):
            return _SPELLINGS[kind][text]
    if kind in (VOLUME_FLOW, NORMAL_VOLUME_FLOW) and (gas := spellings.gas_flow(unit)):
        return _gas_flow_factor(gas, unit, kind), 0.0
    if kind.si == "Pa":
        written = re.sub(r"(?i)^kg(?=/cm)", "kgf", written)
    spellings.refuse_if_ambiguous(written)
    if kind != NORMAL_VOLUME_FLOW and (found := _by_pint(written, kind)):
        return found
    if kind == PRESSURE and (datum := spellings.pressure_datum(written)):
        bare, is_gauge = datum
        if is_in(bare, PRESSURE_CHANGE):  # so it has no datum of its own
            return conversion(bare, PRESSURE_CHANGE)[0], ATMOSPHERE if is_gauge else 0.0
    if kind == MASS_FLOW and (spellings.gas_flow(unit) or is_in(unit, VOLUME_FLOW)):
        raise CaseError("is a volume flow. A source or a sink takes it as volume_flow.")
    raise CaseError(f'is not in a unit of {kind.name}. Try "{typed(kind) or "no unit"}".')


def is_normal_volume_flow(unit: str) -> bool:
    """Whether a unit counts a gas at reference conditions, and not as it arrives."""
    gas = spellings.gas_flow(unit)
    return gas is not None and gas.state != "actual"


def _gas_flow_factor(gas: spellings.GasFlow, unit: str, kind: Kind) -> float:
    if gas.state == "actual":
        if kind != VOLUME_FLOW:
            raise CaseError("is the volume as it arrives. Give it as volume_flow.")
        return gas.factor
    if kind != NORMAL_VOLUME_FLOW:
        raise CaseError(
            "counts a gas at reference conditions. Give it as the normal_volume_flow of a source "
            "or a sink, or else give the actual volume in m^3/h."
        )
    if gas.temperature:
        reference = to_si(gas.temperature, TEMPERATURE, bare_is_si=False)
        if not ZERO_CELSIUS - 1 < reference < ZERO_CELSIUS + 40:
            raise CaseError("has a reference temperature that is not from 0 to 40 °C.")
        return gas.factor * ZERO_CELSIUS / reference
    if gas.state == "standard":
        raise CaseError(
            "could be at 0, 15 or 20 °C, or at 60 or 70 °F. Say which, like "
            f'"{unit} at 15 degC" or "{unit} at 60 degF".'
        )
    return gas.factor


def _by_pint(unit: str, kind: Kind) -> tuple[float, float] | None:
    """As pint reads the unit, or else as a data sheet means it. The dimension decides."""
    is_safe = _UNIT.fullmatch(unit.removeprefix("1 /").removeprefix("1/"))
    literal = re.sub(r"(?<=[a-z])(?=[23])", "^", unit) if is_safe else None
    registry = _pint()
    for text in filter(None, (literal, spellings.for_pint(unit))):
        try:
            parsed = registry.parse_units(text)
            zero, one = (registry.Quantity(x, parsed).to(kind.si.replace("1", "")) for x in (0, 1))
        except Exception:  # pint's parser raises errors of many kinds
            continue
        # To pint an angle has no dimension, so that "5 %" would pass for one.
        if ("radian" in str(registry.get_root_units(parsed)[1])) != ("rad" in kind.si):
            continue
        if kind.si not in ("m", "K") and _has_stray_prefix(unit, str(parsed)):
            continue
        if kind == TEMPERATURE and "delta_" in str(parsed):
            continue
        return one.magnitude - zero.magnitude, zero.magnitude if kind == TEMPERATURE else 0.0
    return None


def _has_stray_prefix(unit: str, in_full: str) -> bool:
    """Whether pint took a letter for a prefix that no plant needs, as in "nt/h" for net tons."""
    return any(prefix in in_full and prefix not in unit for prefix in _STRAY_PREFIXES)


def is_in(unit: str, kind: Kind) -> bool:
    """Whether this is a unit of that kind."""
    try:
        return bool(conversion(unit, kind))
    except CaseError:
        return False


@cache
def _pint() -> Any:
    import pint  # slow to load, and the usual units do not need it

    return pint.UnitRegistry()
