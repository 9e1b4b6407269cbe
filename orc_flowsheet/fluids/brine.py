"""Geothermal brine: sodium chloride in water, as corrections to pure water. Numbers only.

Each correction vanishes with the salt. In the correlations, t is in °C.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..cases.units import ZERO_CELSIUS
from ..errors import CaseError
from ..nlp.compiled import Array
from ..nlp.maths import horner
from .fluid import load_fluid
from .polynomials import surface
from .substances import BOILING_TABLE_SIZE, FluidPhase, Limit, Properties

BRINE = "NaCl"
MOST_SALT = 0.25  # by mass; cold water dissolves 26 %
HOTTEST = ZERO_CELSIUS + 260  # leaves room above a well of 250 °C
SALT_MOLAR_MASS = 0.058443  # kg/mol

# Sparrow (2003), equations 7 and 8, for 0 to 300 °C. A row for each power of t, and a column for
# each power of the salt's share of the mass.
DENSITY = [  # kg/m³
    [1000.1, 766.6, -14.9, 266.3, 884.5],
    [-0.0214, -3.496, 10.02, -6.56, -31.37],
    [-5.263e-3, 39.87e-3, -176.2e-3, 363.5e-3, -7.784e-3],
    [15.42e-6, -167e-6, 980.7e-6, -2573e-6, 876.6e-6],
    [-0.0276e-6, 0.2978e-6, -2.017e-6, 6.345e-6, -3.914e-6],
]
ENTHALPY = [  # kJ/kg
    [0.5, 37.8, -368.2, -652.9, 2890.0],
    [4.145, -4.973, 4.482, 18.31, -46.41],
    [0.0007, -0.0059, 0.0854, -0.495, 0.8255],
    [-0.0048e-3, 0.0639e-3, -0.714e-3, 3.273e-3, -4.85e-3],
    [0.0202e-6, -0.2432e-6, 2.054e-6, -8.211e-6, 11.43e-6],
]


@dataclass(frozen=True, eq=False)
class Brine:
    """A liquid of one strength."""

    salt: float
    """Its share of the mass."""
    is_gas = False

    @property
    def name(self) -> str:
        return f"{BRINE}-{100 * self.salt:g}%"

    @property
    def molality(self) -> float:
        return self.salt / (1 - self.salt) / SALT_MOLAR_MASS

    def limits(self, p: float) -> tuple[Limit, Limit]:
        boiling = float(np.interp(math.log(p), *_boiling_table(self), right=math.inf))
        coldest = Limit(load_fluid("Water").min_temperature, "range")
        return coldest, min(Limit(HOTTEST, "range"), Limit(boiling, "boil"))

    def properties(self, T: Array, p: Array) -> Properties:
        pure, t = FluidPhase(load_fluid("Water"), is_gas=False).properties(T, p), T - ZERO_CELSIUS
        return Properties(
            pure.enthalpy + 1e3 * (surface(ENTHALPY, t, self.salt) - surface(ENTHALPY, t, 0.0)),
            pure.density + surface(DENSITY, t, self.salt) - surface(DENSITY, t, 0.0),
            pure.viscosity * _viscosity_ratio(t, self.molality),
            pure.conductivity * _conductivity_ratio(t, 100 * self.salt),
        )


@cache
def load_brine(salt: float | None) -> Brine:
    if salt is None or salt > MOST_SALT:
        raise CaseError(
            f"{BRINE} is a solution, and needs a strength of 0 to {100 * MOST_SALT:g} % by mass, "
            f'as in "{BRINE}-10%".'
        )
    return Brine(salt)


def _viscosity_ratio(t: Array, molality: float) -> Array:
    """Phillips et al. (1981)."""
    warm = 6.29e-4 * t * (1 - math.exp(-0.7 * molality))
    return horner([1, 0.0816, 0.0122, 1.28e-4], molality) + warm


def _conductivity_ratio(t: Array, percent: float) -> Array:
    """Ozbek and Phillips (1980)."""
    linear = horner([2.3434e-3, -7.924e-6, 3.924e-8], t)
    square = horner([1.06e-5, -2e-8, 1.2e-10], t)
    return 1 - linear * percent + square * percent**2


@cache
def _boiling_table(brine: Brine) -> tuple[Array, Array]:
    """ln p and the boiling temperature. Haas (1976) gives where water has the same pressure."""
    water, m = load_fluid("Water"), brine.molality
    a = horner([1, 5.93582e-6, -5.19386e-5, 1.23156e-5], m)
    b = horner([0, 1.1542e-6, 1.41254e-7, -1.92476e-8, -1.70717e-9, 1.0539e-10], m)
    T = np.linspace(water.min_temperature, HOTTEST, BOILING_TABLE_SIZE)
    return np.log(water.saturation_pressure(T ** (1 / (a + b * T)))), T
