"""Module costing by Turton et al., with the constants for 2001, and what a cost is worth a year."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..nlp.maths import Value, exp, log, smooth_max, smooth_min

BASE_INDEX = 397.0  # the Chemical Engineering Plant Cost Index of 2001
SIX_TENTHS = 0.6  # the usual exponent of cost in size
ROUNDING = 2e-3  # in decades of size, at each end of a curve's range
DECADE = math.log(10)
MOST_STEPS = 30  # of Newton's method, for a rate of return
LARGEST_EXPONENT = 600.0  # short of overflow


@dataclass(frozen=True)
class Parabola:
    """lg y = K₁ + K₂ lg x + K₃ (lg x)², for x from `low` to `high`.

    Such a curve turns round outside its range, and an optimiser would find that. So it goes on as
    a power law. Below the range y falls no faster than by the six-tenths rule, and never rises.
    Above it y grows in proportion, as for several units of the largest size.
    """

    K: tuple[float, float, float]
    low: float
    high: float

    def __call__(self, x: Value) -> Value:
        K1, K2, K3 = self.K
        low, high = math.log10(self.low), math.log10(self.high)
        if K3 > 0:
            low = max(low, -K2 / (2 * K3))  # where it stops falling
        slope = min(max(K2 + 2 * K3 * low, 0), SIX_TENTHS)  # below the range
        lg = log(x) / DECADE
        below, above = smooth_min(lg - low, 0, ROUNDING), smooth_max(lg - high, 0, ROUNDING)
        within = lg - below - above
        return exp(DECADE * (K1 + K2 * within + K3 * within**2 + slope * below + above))

    @classmethod
    def through(cls, x: list[float], y: list[float]) -> Self:
        """The least-squares fit. One point gives the six-tenths rule, from a tenth to ten times."""
        if len(x) == 1:
            K1 = math.log10(y[0]) - SIX_TENTHS * math.log10(x[0])
            return cls((K1, SIX_TENTHS, 0.0), x[0] / 10, x[0] * 10)
        K = np.polynomial.polynomial.polyfit(np.log10(x), np.log10(y), min(len(x) - 1, 2)).tolist()
        return cls((K[0], K[1], sum(K[2:])), x[0], x[-1])

    @property
    def rises(self) -> bool:
        return all(self.K[1] + 2 * self.K[2] * math.log10(x) > -1e-9 for x in (self.low, self.high))


@dataclass(frozen=True)
class Equipment:
    """The bare-module cost is the purchased cost times B₁ + B₂ F_material F_pressure."""

    purchased: Parabola
    size_unit: float
    """The curve's unit of size, in SI."""
    B: tuple[float, float]
    materials: tuple[float, float]
    """F_material for carbon steel and for stainless steel."""
    pressure_factor: Parabola | None = None
    """In bar gauge."""
    highest_pressure: float = math.inf
    when_large: str = ""
    """What to try for a size beyond the curve."""

    def bare_module(self, size: Value, gauge_bar: Value, is_stainless: bool) -> Value:
        factor = self.materials[is_stainless]
        if self.pressure_factor:  # it is 1 at the bottom of its range, and stays so below
            curve = self.pressure_factor
            factor = factor * curve(smooth_max(gauge_bar, curve.low, ROUNDING * curve.low))
        return self.purchased(size / self.size_unit) * (self.B[0] + self.B[1] * factor)


def _exchanger(K: tuple[float, float, float], largest: float, B: tuple[float, float]) -> Equipment:
    return Equipment(Parabola(K, 10, largest), 1.0, B, (1.0, 2.75))


def _pump(K: tuple[float, float, float], largest: float) -> Equipment:
    pressure = Parabola((-0.3935, 0.3957, -0.00226), 10, 100)
    return Equipment(Parabola(K, 1, largest), 1e3, (1.89, 1.35), (1.55, 2.3), pressure, 100)


def _turbine(K: tuple[float, float, float], largest: float) -> Equipment:
    return Equipment(Parabola(K, 100, largest), 1e3, (0.0, 1.0), (3.5, 6.1))


def power_law(cost: float, size: float, exponent: float, index: float) -> Parabola:
    """Through one cost, at a cost index. We trust it from a tenth to ten times that size."""
    K1 = math.log10(cost * BASE_INDEX / index) - exponent * math.log10(size)
    return Parabola((K1, exponent, 0.0), size / 10, size * 10)


# Humbird et al. (2011) cool 2790 kg/s of water. At a usual 1.2 kg to each of air, that is in m³/s:
HUMBIRD_AIR = 1970.0
FIN_RATIO = 10.0  # an air cooler's finned area over that of its bare tubes: our assumption
EXCHANGERS = {
    "shell-and-tube": replace(
        _exchanger((4.3247, -0.3030, 0.1634), 1000, (1.63, 1.66)),
        pressure_factor=Parabola((0.03881, -0.11272, 0.08183), 5, 140),
        highest_pressure=140,
    ),
    "flat-plate": replace(
        _exchanger((4.6656, -0.1557, 0.1547), 1000, (0.96, 1.21)), highest_pressure=19
    ),
    "air-cooler": replace(
        _exchanger((4.0336, 0.2341, 0.0497), 10_000, (0.96, 1.21)),
        size_unit=FIN_RATIO,
        pressure_factor=Parabola((-0.1250, 0.15361, -0.02861), 10, 100),
        highest_pressure=100,
    ),
}
EXCHANGERS["u-tube"] = replace(
    EXCHANGERS["shell-and-tube"], purchased=Parabola((4.1884, -0.2503, 0.1974), 10, 1000)
)
EXCHANGERS["kettle"] = replace(
    EXCHANGERS["shell-and-tube"], purchased=Parabola((4.4646, -0.5277, 0.3955), 10, 100)
)
PUMPS = {
    "centrifugal-pump": _pump((3.3892, 0.0536, 0.1538), 300),
    "displacement-pump": _pump((3.4771, 0.1350, 0.1438), 100),
}
TURBINES = {
    "radial-turbine": _turbine((2.2476, 1.4965, -0.1618), 1500),
    "axial-turbine": _turbine((2.7051, 1.4398, -0.1776), 4000),
}
EQUIPMENT = {
    **EXCHANGERS,
    **PUMPS,
    **TURBINES,
    "finned-tubes": replace(EXCHANGERS["air-cooler"], size_unit=1.0),  # by their bare area
    "cooling-tower": Equipment(power_law(1.375e6, HUMBIRD_AIR, 0.7, 551), 1.0, (1.5, 0), (1, 1)),
    "axial-fan": Equipment(
        Parabola((3.1761, -0.1373, 0.3414), 1, 100),
        1.0,
        (2.74, 0),
        (1, 1),
        when_large="So many ducted fans cost far more than an air cooler's. A condenser with "
        'model = "finned" is priced with its fans.',
    ),
    "generator": Equipment(Parabola((1.9560, 1.7142, -0.2282), 75, 2600), 1e3, (1.5, 0), (1, 1)),
}


def annuity_factor(rate: Value, years: Value) -> Value:
    """The present value of one paid at the end of each year. The rate may be zero."""
    growth = log(1 + rate + 1e-9)
    return (1 - exp(-years * growth)) / (exp(growth) - 1)


def internal_rate(payback: float, years: float) -> float:
    """The rate at which the annuity factor is this simple payback, both in years."""
    growth = math.log1p(1 / payback)  # that of an endless life
    for _ in range(MOST_STEPS):  # Newton's, on the factor's logarithm, which is nearly straight
        if abs(growth) < 1e-7:
            miss, slope = math.log(years / payback) - growth * (years + 1) / 2, -(years + 1) / 2
        else:
            lost, gained = math.expm1(-years * growth), math.expm1(growth)
            miss = math.log(-lost / gained / payback)
            slope = -years * (1 + 1 / lost) - 1 - 1 / gained
        growth = max(growth - miss / slope, -LARGEST_EXPONENT / years)
        if abs(miss) < 1e-10:
            break
    return math.expm1(growth)
