"""Where the two-phase dome lies, right up to the critical point. Numbers only."""

from functools import cache

import numpy as np

from ..nlp.compiled import Array, Compiled, Mask, compiled
from ..nlp.maths import Value
from .fluid import Fluid
from .saturation import Saturation

TABLE_SIZE = 256
EXPONENT_SPAN = 1.2  # the ratio of the two distances from pc at which the width is compared

# A phase may reach this share of the way across the dome. Its spinodal lies at about a fifth, and
# the false roots of the equation of state lie beyond that.
METASTABLE_SHARE = 0.12


class Dome:
    """The fitted saturation curves, closed at the top by a power law.

    `at_pressure(p)` gives a `Saturation`; above the critical pressure it is the critical point.
    """

    def __init__(self, fluid: Fluid) -> None:
        self._fluid = fluid
        self.at_pressure = Compiled(self._closed_curves)
        span = np.log(fluid.critical_pressure / fluid.min_saturation_pressure)
        p = fluid.critical_pressure * np.exp(-span * np.linspace(1, 0, TABLE_SIZE) ** 2)
        self.table: Saturation = self.at_pressure(p)
        T, liquid, vapour = self.table.T_bubble, self.table.rho_liquid, self.table.rho_vapour
        self._densest_vapour = np.log(vapour * (liquid / vapour) ** METASTABLE_SHARE)
        # A liquid may be colder than the fitted curves, and its density goes on in a straight line.
        at_zero = liquid[0] - T[0] * (liquid[1] - liquid[0]) / (T[1] - T[0])
        self._T_liquid, self._liquid = np.r_[0, T], np.r_[at_zero, liquid]
        self._thinnest_liquid = self._liquid - METASTABLE_SHARE * (self._liquid - np.r_[0, vapour])

    def liquid_log_density(self, T: Array) -> Array:
        """ln ρ of the saturated liquid, roughly."""
        return np.log(np.interp(T, self._T_liquid, self._liquid))

    def log_density_limits(self, T: Array, liquid: Mask) -> tuple[Array, Array]:
        """The limits on ln ρ that keep a liquid, or else a vapour, clear of false roots."""
        below = self._fluid.critical_temperature > T
        low = np.log(np.interp(T, self._T_liquid, self._thinnest_liquid))
        high = np.interp(T, self.table.T_dew, self._densest_vapour)
        return np.where(below & liquid, low, -np.inf), np.where(below & ~liquid, high, np.inf)

    def _closed_curves(self, p: Value) -> Saturation:
        fluid = self._fluid
        Tc, pc, rho_c = fluid.critical_temperature, fluid.critical_pressure, fluid.critical_density
        critical = compiled(fluid.state)(Tc, np.log(rho_c))
        top = fluid.max_saturation_pressure
        fitted = compiled(fluid.saturation).within(p.fmin(top))
        share = ((pc - p) / (pc - top)).fmin(1).fmax(0)
        narrowing = share ** self._critical_exponent()
        closed = []
        apexes = Tc, critical.h, critical.s, rho_c
        for liquid, vapour, apex in zip(fitted[::2], fitted[1::2], apexes, strict=True):
            middle = apex + share * ((liquid + vapour) / 2 - apex)
            half = narrowing * (vapour - liquid) / 2
            closed += [middle - half, middle + half]
        return Saturation(*closed)

    def _critical_exponent(self) -> float:
        """β in width ∝ (pc − p)^β, from the top of the fitted curves. It is about ⅓ to ½."""
        pc, top = self._fluid.critical_pressure, self._fluid.max_saturation_pressure
        gaps = (pc - top) * np.array([1, EXPONENT_SPAN])
        edge = self._fluid.saturation(pc - gaps)
        narrow, wide = edge.rho_liquid - edge.rho_vapour
        return float(np.log(wide / narrow) / np.log(EXPONENT_SPAN))


@cache
def dome_of(fluid: Fluid) -> Dome:
    return Dome(fluid)
