"""Moist air as an ideal mixture, by ASHRAE's relations, and Merkel's integral for a wet tower.

Enthalpies and moistures are for each kilogram of dry air. Water is liquid at any temperature, as
it is in the relative humidity of weather records.
"""

from functools import lru_cache

from scipy.optimize import brentq

from ..cases.units import ZERO_CELSIUS
from ..nlp.maths import Value, exp

DRY_AIR_CP, VAPOUR_CP, WATER_CP, LATENT_HEAT = 1006.0, 1860.0, 4186.0, 2.501e6
DRY_AIR_CONSTANT, MOLAR_MASS_RATIO = 287.042, 0.621945
TEMPERATURES = (ZERO_CELSIUS - 70, ZERO_CELSIUS + 65)
CHEBYSHEV_POINTS = (0.1, 0.4, 0.6, 0.9)  # shares of the water's range, from its cold end
WIDEST_DEPRESSION = 60.0  # K, of the wet bulb


def vapour_pressure(T: Value) -> Value:
    """Of water, by Buck (1996)."""
    t = T - ZERO_CELSIUS
    return 611.21 * exp((18.678 - t / 234.5) * t / (257.14 + t))


def moisture(T: Value, p: Value, relative_humidity: Value = 1.0) -> Value:
    vapour = relative_humidity * vapour_pressure(T)
    return MOLAR_MASS_RATIO * vapour / (p - vapour)


def enthalpy(T: Value, moisture: Value) -> Value:
    t = T - ZERO_CELSIUS
    return DRY_AIR_CP * t + moisture * (LATENT_HEAT + VAPOUR_CP * t)


def saturated_enthalpy(T: Value, p: Value) -> Value:
    return enthalpy(T, moisture(T, p))


def volume(T: Value, p: Value, moisture: Value) -> Value:
    return DRY_AIR_CONSTANT * T * (1 + moisture / MOLAR_MASS_RATIO) / p


def wet_bulb_imbalance(wet_bulb: Value, T: Value, p: Value, relative_humidity: Value) -> Value:
    """Zero where water at the wet bulb saturates the air with no heat from outside."""
    own = moisture(T, p, relative_humidity)
    water = (moisture(wet_bulb, p) - own) * WATER_CP * (wet_bulb - ZERO_CELSIUS)
    return saturated_enthalpy(wet_bulb, p) - enthalpy(T, own) - water


@lru_cache(maxsize=64)
def wet_bulb(T: float, p: float, relative_humidity: float) -> float:
    """For numbers only, such as starting values."""
    return brentq(wet_bulb_imbalance, T - WIDEST_DEPRESSION, T + 1, (T, p, relative_humidity))


def driving_forces(cold: Value, hot: Value, air_in: Value, air_out: Value, p: Value) -> list[Value]:
    """Saturated air's enthalpy at the water's temperature, less the air's, through a tower."""
    return [
        saturated_enthalpy(cold + share * (hot - cold), p) - air_in - share * (air_out - air_in)
        for share in CHEBYSHEV_POINTS
    ]


def merkel_number(cooling: Value, forces: list[Value]) -> Value:
    """KaV/L by Merkel (1925) and Chebyshev's rule. `cooling` is the water's fall in enthalpy."""
    return cooling * sum(1 / force for force in forces) / len(forces)
