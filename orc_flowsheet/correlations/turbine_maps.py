"""How a turbine's efficiency falls away from its design point, as factors on that efficiency.

Read et al. (2015) use the maps of Wendt and Mines, whose coefficients they do not print. The two
polynomials of Ghasemi et al. (2013) stand in for them.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.interpolate import PchipInterpolator

from ..nlp.maths import Value, exp, horner, smooth_max, smooth_min

ROUNDING = 1e-4


@dataclass(frozen=True)
class Map:
    """A piecewise polynomial from `low` to `high`. Beyond them it fades, and never rises."""

    low: float
    high: float
    polynomial: tuple[float, ...]
    """In the distance from `low`."""
    knots: tuple[tuple[float, float, float], ...] = ()
    """Each place after which a square and a cube are added, and their coefficients."""

    def __call__(self, x: Value) -> Value:
        below, above = smooth_min(x - self.low, 0, ROUNDING), smooth_max(x - self.high, 0, ROUNDING)
        fading = max(self._growth(self.low), 0) * below + min(self._growth(self.high), 0) * above
        return self._within(x - below - above) * exp(fading)

    @classmethod
    def through(cls, x: list[float], y: list[float]) -> Self:
        """With a continuous slope, and no peak but at a given point."""
        pieces = PchipInterpolator(x, y).c[::-1].T
        knots = [
            (place, after[2] - before[2] - 3 * before[3] * (place - start), after[3] - before[3])
            for start, place, before, after in zip(x, x[1:], pieces, pieces[1:], strict=False)
        ]
        return cls(x[0], x[-1], tuple(pieces[0].tolist()), tuple(np.array(knots).tolist()))

    def _within(self, x: Value) -> Value:
        total = horner(self.polynomial, x - self.low)
        for place, square, cube in self.knots:
            past = smooth_max(x - place, 0, ROUNDING)
            total = total + past**2 * (square + cube * past)
        return total

    def _growth(self, x: float) -> float:
        return float(math.log(self._within(x + 1e-6) / self._within(x - 1e-6)) / 2e-6)


def _ghasemi(*coefficients: float) -> Map:
    """Fitted for ratios from 0.2 to 1.2. The argument is the ratio's square root."""
    low = math.sqrt(0.2)
    shifted = np.polynomial.Polynomial(coefficients)(np.polynomial.Polynomial([low, 1]))
    return Map(low, math.sqrt(1.2), tuple(map(float, shifted.coef.real)))


BY_DROP = _ghasemi(0.619, -1.866, 6.274, -5.425, 1.398)
"""In the root of the relative isentropic drop: at a fixed speed, one over the velocity ratio."""
BY_VOLUME_FLOW = _ghasemi(0.038, 2.588, -2.533, 1.117, -0.21)
"""In the root of the relative volume flow at the outlet."""


def throat_pressure_ratio(reduced_pressure: Value, reduced_temperature: Value) -> Value:
    """Read's eq. 1, after Wendt and Mines. It is too low for a thin vapour."""
    return 0.67 * reduced_pressure**0.2 / reduced_temperature
