"""The saturation curves, as polynomials in a function of pressure."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..nlp.maths import Value, exp, horner, log, tanh

# The curves level off this far outside their range, in ln p, over a share of that margin.
MARGIN_ABOVE = 0.005
MARGIN_BELOW = 0.02
CORNER_SHARE = 1 / 6

TABLE_SIZE = 10_000  # linear interpolation between this many points is good to 1e-5 K


class Saturation(NamedTuple):
    """Saturated liquid and vapour at one pressure, in SI units on a mass basis."""

    T_bubble: Value
    T_dew: Value
    h_liquid: Value
    h_vapour: Value
    s_liquid: Value
    s_vapour: Value
    rho_liquid: Value
    rho_vapour: Value

    def ends(self, quantity: str) -> tuple[Value, Value]:
        """The values of "T", "h" or "s" at the bubble point and at the dew point."""
        return {
            "T": (self.T_bubble, self.T_dew),
            "h": (self.h_liquid, self.h_vapour),
            "s": (self.s_liquid, self.s_vapour),
        }[quantity]


def _ramp(x: Value, width: float) -> Value:
    """max(x, 0), rounded. The error of `smooth_max` fades too slowly for a polynomial to follow."""
    return x * (1 + tanh(x / width)) / 2


def bump(x: Value, centre: Value, width: Value) -> Value:
    """A local correction, for the few equations of state whose curves ripple (methanol's)."""
    return exp(-(((x - centre) / width) ** 2))


class PressureScale:
    """Maps pressure onto [−1, 1] through a root of ln(pc/p), and levels off beyond the range.

    The root opens out the critical end, where the curves turn with infinite slope.
    """

    def __init__(self, critical: float, lowest: float, highest: float, root: int) -> None:
        self._log_critical = math.log(critical)
        self._power = 1 / root
        self._nearest = math.log(critical / highest) - MARGIN_ABOVE
        self._farthest = math.log(critical / lowest) + MARGIN_BELOW
        top, bottom = self._nearest**self._power, self._farthest**self._power
        self._middle, self._half = (top + bottom) / 2, (top - bottom) / 2

    def __call__(self, p: Value) -> Value:
        distance = self._log_critical - log(p)
        distance = self._farthest - _ramp(self._farthest - distance, CORNER_SHARE * MARGIN_BELOW)
        distance = self._nearest + _ramp(distance - self._nearest, CORNER_SHARE * MARGIN_ABOVE)
        return (distance**self._power - self._middle) / self._half

    def pressure(self, x: Value) -> Value:
        """The inverse, but for the levelling."""
        return exp(self._log_critical - (self._middle + self._half * x) ** (1 / self._power))


class SaturationCurves:
    """One fluid's fitted curves."""

    def __init__(self, fit: Mapping[str, Any], critical_pressure: float) -> None:
        self._range = fit["min_pressure"], fit["max_pressure"]
        self._scale = PressureScale(critical_pressure, *self._range, fit["root"])
        self._polynomials, self._bumps = fit["polynomials"], fit["bumps"]

    def __call__(self, p: Value) -> Saturation:
        x = self._scale(p)
        y = {name: horner(coefficients, x) for name, coefficients in self._polynomials.items()}
        for name, bumps in self._bumps.items():
            y[name] = y[name] + sum(height * bump(x, *shape) for height, *shape in bumps)
        y.setdefault("T_bubble", y["T_dew"])  # only a blend has a curve for each
        rho_liquid, rho_vapour = exp(y.pop("log_rho_liquid")), exp(y.pop("log_rho_vapour"))
        return Saturation(rho_liquid=rho_liquid, rho_vapour=rho_vapour, **y)

    def dew_pressure(self, T: Value) -> Value:
        """The inverse of `T_dew`, for numbers only. T is clipped to the range."""
        temperatures, inverse, log_pressures = self._dew_table
        T = np.clip(T, temperatures[0], temperatures[-1])
        p = np.exp(np.interp(-1 / T, inverse, log_pressures))
        return p if p.ndim else float(p)

    @cached_property
    def _dew_table(self) -> tuple[Value, Value, Value]:
        """T, −1/T and ln p. The last two lie almost on a straight line."""
        p = np.geomspace(*self._range, TABLE_SIZE)
        T = self(p).T_dew
        return T, -1 / T, np.log(p)
