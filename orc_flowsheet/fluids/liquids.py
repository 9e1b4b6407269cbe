"""Heat-transfer oils, brines and glycols: CoolProp's incompressible fluids, by its names."""

import math
import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from ..cases.catalogue import read_properties
from ..cases.storage import data_folder
from ..errors import CaseError, suggestion
from ..nlp.compiled import Array
from ..nlp.maths import Value
from .polynomials import Span, surface
from .substances import BOILING_TABLE_SIZE, Limit, Properties

PREFIX = "INCOMP::"
FOLDER = "liquids"
NAME = re.compile(
    rf"(?:{PREFIX})?(?P<base>.*?)(?:-(?P<percent>\d*\.?\d+)\s*%|\[(?P<fraction>\d*\.?\d+)\])?",
    re.IGNORECASE | re.DOTALL,
)


@dataclass(frozen=True, eq=False)
class Liquid:
    """A pure liquid, or a solution of one strength."""

    name: str
    scaled_fraction: float
    data: dict[str, Any] = field(repr=False)
    is_gas = False

    def limits(self, p: float) -> tuple[Limit, Limit]:
        coldest, hottest = self.data["temperatures"]
        low, high = Limit(coldest, "range"), Limit(hottest, "range")
        if "freezing_point" in self.data:
            low = max(low, Limit(self._value("freezing_point", coldest), "freeze"))
        if "log_vapour_pressure" in self.data:
            boiling = float(np.interp(math.log(p), *_boiling_table(self), right=math.inf))
            high = min(high, Limit(boiling, "boil"))
        return low, high

    def properties(self, T: Array, p: Array) -> Properties:
        h = self._value("enthalpy_at_zero_pressure", T)
        h = h + p * self._value("enthalpy_per_pressure", T)
        logarithms = [self._value(f"log_{name}", T) for name in Properties._fields[1:]]
        return Properties(*np.broadcast_arrays(h, *map(np.exp, logarithms)))

    def _value(self, key: str, T: Value) -> Value:
        fit = self.data[key]
        return surface(fit["rows"], Span(*fit["temperatures"]).scale(T), self.scaled_fraction)


@dataclass(frozen=True)
class LiquefiedGas:
    """Stands in for a nameless stream that is colder than the data of any gas: boiling methane."""

    name: str = "liquefied gas"
    is_gas: bool = False

    def limits(self, p: float) -> tuple[Limit, Limit]:
        return Limit(0.0, "range"), Limit(math.inf, "range")

    def properties(self, T: Array, p: Array) -> Properties:
        """At 1 atm, from CoolProp."""
        cp, density, viscosity, conductivity = 3481, 422.4, 1.17e-4, 0.184
        return Properties(*np.broadcast_arrays(cp * T, density, viscosity, conductivity))


@cache
def _boiling_table(liquid: Liquid) -> tuple[Array, Array]:
    """ln p and the boiling temperature."""
    low, high = liquid.data["log_vapour_pressure"]["temperatures"]
    T = np.linspace(low, high, BOILING_TABLE_SIZE)
    return liquid._value("log_vapour_pressure", T), T


def liquid_names() -> list[str]:
    """Every incompressible liquid. A solution also needs its strength: "INCOMP::MEG-30%"."""
    return [PREFIX + name for name in _names().values()]


def is_liquid_name(name: str) -> bool:
    """Whether the name has CoolProp's prefix or, without it, is that of one of these liquids."""
    return name.strip().upper().startswith(PREFIX) or split_strength(name)[0].upper() in _names()


def load_liquid(name: str) -> Liquid:
    base, fraction = split_strength(name)
    if base.upper() not in _names():
        raise CaseError(f'"{name}" is not a known liquid.{suggestion(base, _names().values())}')
    return _load(_names()[base.upper()], fraction)


def split_strength(name: str) -> tuple[str, float | None]:
    """The name of the liquid itself, and the strength if one is given."""
    parts = NAME.fullmatch(name.strip())
    assert parts, "every part of the pattern is optional"
    if parts["percent"]:
        return parts["base"], float(parts["percent"] + "e-2")  # the same float as "[0.035]" gives
    return parts["base"], float(parts["fraction"]) if parts["fraction"] else None


@cache
def _load(base: str, fraction: float | None) -> Liquid:
    data = read_properties(f"{FOLDER}/{base}.json")
    name = PREFIX + base
    if data["fractions"] is None:
        if fraction is not None:
            raise CaseError(f'{base} is not a solution, so it takes no strength. Write "{name}".')
        return Liquid(name, 0.0, data)
    span = Span(*data["fractions"])
    if fraction is None or not span.low <= fraction <= span.high:
        raise CaseError(
            f"{base} is a solution, and needs a strength of {100 * span.low:g} to "
            f'{100 * span.high:g} % by {data["fraction_by"]}, as in "{name}-'
            f'{100 * span.unscale(0):.0f}%".'
        )
    return Liquid(f"{name}-{100 * fraction:g}%", span.scale(fraction), data)


@cache
def _names() -> dict[str, str]:
    """The liquids' names, by their upper case."""
    folder = data_folder("properties") / FOLDER
    stems = [file.name.removesuffix(".json") for file in folder.iterdir()]
    return {stem.upper(): stem for stem in sorted(stems, key=str.upper)}
