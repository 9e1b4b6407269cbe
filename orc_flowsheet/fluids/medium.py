"""A source or sink fluid as polynomials in temperature and pressure."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..cases.units import ATMOSPHERE, ZERO_CELSIUS
from ..nlp.compiled import Array, compiled
from ..nlp.maths import Value, exp, horner, log, smooth_max, smooth_min, sqrt
from .polynomials import Rows, Span, surface
from .substances import REMEMBERED_PRESSURES, Limit, Substance

STRETCH_SHARE = 0.5  # the weight of the stretched temperature, beside the plain one

GAUSS = np.array(np.polynomial.legendre.leggauss(6)).tolist()  # nodes and weights

NEWTON_STEPS = 20
TABLE_SIZE, REMEMBERED_TABLES = 512, 64
NEWTON_TOLERANCE = 1e-3  # K, in the last step, so that the error left is far smaller
STRAY = 1.0
"""K beyond a stream's true temperatures. Outside its range a polynomial turns over, so an enthalpy
has false roots there."""
BEYOND_ENDS = 0.2  # K, for which `temperature` still follows the polynomial


class Stretch(NamedTuple):
    """Opens out the temperatures where a phase steepens, as it does beside its dome.

    The inverse hyperbolic sine does so like a logarithm, but is defined on both sides.
    """

    centre: list[float]
    """Where, as a polynomial in the scaled pressure."""
    width: float
    span: Span

    def __call__(self, T: Value, y: Value) -> tuple[Value, Value]:
        """The stretched temperature, from −1 to 1, and its derivative."""
        z = (T - horner(self.centre, y)) / self.width
        root = sqrt(z * z + 1)
        return self.span.scale(log(z + root)), self.span.slope / self.width / root


class Coordinates(NamedTuple):
    temperatures: Span
    pressures: Span
    stretch: Stretch | None

    def __call__(self, T: Value, p: Value) -> tuple[Value, Value, Value]:
        """The polynomials' variables x and y, and dx/dT."""
        x, y, slope = self.temperatures.scale(T), self.pressures.scale(p), self.temperatures.slope
        if self.stretch is None:
            return x, y, slope
        stretched, its_slope = self.stretch(T, y)
        return x + STRETCH_SHARE * (stretched - x), y, slope + STRETCH_SHARE * (its_slope - slope)


@dataclass(frozen=True, eq=False)
class Medium:
    """One phase of a fluid over a window of temperature and a band of pressure. SI units."""

    name: str
    is_gas: bool
    min_temperature: float
    max_temperature: float
    substance: Substance = field(repr=False)
    coordinates: Coordinates = field(repr=False)
    ends: Array = field(repr=False)
    """Rows of pressures, and of the coldest and hottest fitted temperature at each."""
    enthalpy_rows: Rows = field(repr=False)
    density_rows: Rows = field(repr=False)
    log_viscosity_rows: Rows = field(repr=False)
    log_conductivity_rows: Rows = field(repr=False)

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def enthalpy(self, T: Value, p: Value) -> Value:
        return self._at(self.enthalpy_rows, T, p)

    def heat_capacity(self, T: Value, p: Value) -> Value:
        """The exact derivative of `enthalpy`."""
        x, y, slope = self.coordinates(T, p)
        return slope * surface(self._enthalpy_slope_rows, x, y)

    def density(self, T: Value, p: Value) -> Value:
        fitted = self._at(self.density_rows, T, p)
        return fitted * p / T if self.is_gas else fitted

    @property
    def normal_density(self) -> float:
        """Of a gas at 0 °C and 1 atm. By convention it is ideal there, even if it is steam."""
        return ATMOSPHERE / (self.substance.gas_constant * ZERO_CELSIUS)  # type: ignore[attr-defined]

    def viscosity(self, T: Value, p: Value) -> Value:
        return exp(self._at(self.log_viscosity_rows, T, p))

    def conductivity(self, T: Value, p: Value) -> Value:
        return exp(self._at(self.log_conductivity_rows, T, p))

    def heat_exergy(self, T: Value, to: Value, p: Value, dead_temperature: Value) -> Value:
        """The exergy given up in cooling from T to another temperature, which may be off the fit.

        Beyond the fit the heat capacity stays as at its end, so the medium keeps its phase.
        """
        end = self._within(to)
        beyond = self.heat_capacity(end, p) * (end - to - dead_temperature * log(end / to))
        # ∫ (1 − T₀/T) dh by parts, since h is smoother than cp; Gauss's rule in ln T.
        least, span = self.enthalpy(end, p), log(T / end)
        nodes = [end * exp(span * (1 + x) / 2) for x in GAUSS[0]]
        terms = zip(nodes, GAUSS[1], strict=True)
        integral = span / 2 * sum(w * (self.enthalpy(t, p) - least) / t for t, w in terms)
        drop = self.enthalpy(T, p) - least
        return beyond + drop - dead_temperature * (drop / T + integral)

    def pressure_exergy(self, p: Value, dead_temperature: Value, dead_pressure: Value) -> Value:
        """What its pressure is worth at the dead temperature: as an ideal gas, or a liquid."""
        T = self._within(dead_temperature)
        volume = 1 / self.density(T, p)
        if self.is_gas:
            return p * volume * dead_temperature / T * log(p / dead_pressure)
        return volume * (p - dead_pressure)

    def temperature(self, h: ArrayLike, p: ArrayLike) -> Value:
        """The inverse of `enthalpy`, for numbers only. Beyond the fit it follows the tangent."""
        low, high = self._reach(p)
        T = np.interp(np.asarray(h), *_table(self, float(np.ravel(p)[0])))
        for _ in range(NEWTON_STEPS):
            T, before = compiled(self._newton_step)(np.minimum(np.maximum(T, low), high), h, p), T
            if not np.greater(abs(T - before), NEWTON_TOLERANCE).any():
                break
        return T

    def limits(self, p: float) -> tuple[Limit, Limit]:
        """The lowest and highest usable temperature at this pressure."""
        return _limits(self, p)

    def _at(self, rows: Rows, T: Value, p: Value) -> Value:
        x, y, _ = self.coordinates(T, p)
        return surface(rows, x, y)

    def _within(self, T: Value) -> Value:
        """The nearest temperature in the fitted range."""
        return smooth_min(smooth_max(T, self.min_temperature, 0.01), self.max_temperature, 0.01)

    def _reach(self, p: Value) -> tuple[Value, Value]:
        """The temperatures between which the enthalpy is known to rise."""
        pressures, coldest, hottest = self.ends
        low, high = np.interp(p, pressures, coldest), np.interp(p, pressures, hottest)
        return low - BEYOND_ENDS, high + BEYOND_ENDS

    def _newton_step(self, T: Value, h: Value, p: Value) -> Value:
        return T + (h - self.enthalpy(T, p)) / self.heat_capacity(T, p)

    @cached_property
    def _enthalpy_slope_rows(self) -> Rows:
        return [[i * c for c in row] for i, row in enumerate(self.enthalpy_rows)][1:]


@lru_cache(REMEMBERED_TABLES)
def _table(medium: Medium, p: float) -> tuple[Array, Array]:
    """Enthalpies and temperatures, so close together that one Newton step is usually enough."""
    T = np.linspace(*medium._reach(p), TABLE_SIZE)
    return medium.enthalpy(T, p), T


@lru_cache(REMEMBERED_PRESSURES)
def _limits(medium: Medium, p: float) -> tuple[Limit, Limit]:
    low, high = medium.substance.limits(p)
    if low.temperature < medium.min_temperature:
        low = Limit(medium.min_temperature, "range")
    if high.temperature > medium.max_temperature:
        high = Limit(medium.max_temperature, "range")
    return low, high
