"""Read a value in an engineer's unit, and give it in SI."""

import math
import re
from functools import cache, lru_cache
from numbers import Real
from typing import Any

from ..errors import CaseError
from . import spellings
from .numerals import split_number, with_point
from .units import (
    ANGLE,
    ATMOSPHERE,
    BY_MASS,
    BY_VOLUME,
    DIFFERENCE,
    ENTROPY,
    FOOT,
    HOUR,
    MASS_FLOW,
    MONEY,
    MONEY_PER_ENERGY,
    MONEY_PER_POWER,
    MONEY_PER_TIME,
    NORMAL_VOLUME_FLOW,
    POUND,
    POWER,
    PRESSURE,
    PRESSURE_CHANGE,
    PSI,
    SPEED,
    TEMPERATURE,
    TIME,
    US_GALLON,
    VOLUME_FLOW,
    YEAR,
    YEARS,
    ZERO_CELSIUS,
    Kind,
    typed,
)

LARGEST = 1e300
_DEGREES = (
    *("", "deg", "deg ", "deg. ", "deg_", "degree ", "degrees ", "°", "° ", "º", "˚", "o"),
    *("â°", "¡", "ø", "¡ã", "¡æ", "\ufffd", "\ufffd‹"),  # the sign, from other code pages
)
_CELSIUS = ("℃", *(degree + scale for degree in _DEGREES for scale in ("c", "celsius")))
_FAHRENHEIT = ("℉", *(degree + scale for degree in _DEGREES for scale in ("f", "fahrenheit")))
_PER_MINUTE = ("rpm", "1/min", "min-1", "min^-1", "r/min", "rev/min", "u/min", "tr/min")
_TECHNICAL_ATMOSPHERE = 98066.5  # 1 kgf/cm²
# Factor and offset of the spellings that pint lacks, or would read as something else.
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


def to_si(given: object, kind: Kind, *, bare_is_si: bool) -> float:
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
