"""A source or sink fluid as polynomials in temperature and pressure, and how they are fitted."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from orc_flowsheet.fluids.polynomials import Rows, Span, lowest_degree_fit, surface
from orc_flowsheet.fluids.substances import REMEMBERED_PRESSURES, Limit, Substance
from orc_flowsheet.nlp.compiled import Array, compiled
from orc_flowsheet.nlp.maths import Value, exp, horner, log, smooth_max, smooth_min, sqrt

# For the enthalpy over the heat capacity, in K, then relative: density, viscosity, conductivity.
TOLERANCES = np.array([1e-3, 1e-4, 2e-3, 2e-3])
FITTED_SHARE = 0.8  # of each tolerance, which leaves room for the points between
MAX_DEGREES = (20, 4)
PLAIN_DEGREES = (14, 4)
GRID = (49, 6)  # temperatures and pressures
STRETCH_WIDTHS = (20.0, 2.0)  # K
STRETCH_SHARE = 0.5
NARROWEST_WINDOW = 0.01  # K

GAUSS = np.array(np.polynomial.legendre.leggauss(6)).tolist()  # nodes and weights

NEWTON_STEPS = 20
TABLE_SIZE, REMEMBERED_TABLES = 512, 64
NEWTON_TOLERANCE = 1e-3  # K, in the last step, so that the error left is far smaller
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


def fit_medium(substance: Substance, window: Span, band: Span) -> Medium | None:
    """The fit over as much of the window as the phase has, or None if it misses a tolerance."""
    # Chebyshev nodes: the even ones are fitted, and those between them are the check.
    across, along = (-np.cos(np.linspace(0, np.pi, 2 * count - 1)) for count in GRID)
    pressures = band.unscale(along)
    limits = [[limit.temperature for limit in substance.limits(p)] for p in pressures.tolist()]
    coldest, hottest = np.clip(limits, *window).T
    if (hottest - coldest < NARROWEST_WINDOW).any():
        return None
    T, p = np.broadcast_arrays(Span(coldest, hottest).unscale(across[:, None]), pressures)
    fitted, checked = np.s_[::2, ::2], np.s_[1::2, 1::2]
    values, tolerances = _targets(substance, T[fitted], p[fitted])
    if not np.isfinite(values).all():
        return None

    window = Span(float(coldest.min()), float(hottest.max()))
    # The steepest place is the phase's own end, unless the heat capacity peaks inside the window.
    peak = tolerances[0].reshape(GRID).argmax(axis=0)
    if ((peak == 0) | (peak == GRID[0] - 1)).any():
        peak[:] = 0 if substance.is_gas else -1
    steepest = T[fitted][peak, range(GRID[1])]
    stretches = [_stretch(width, T[fitted], along[::2], steepest) for width in STRETCH_WIDTHS]
    thickening = _stretch(STRETCH_WIDTHS[0], T[fitted], along[::2], coldest[::2])  # of a cold oil
    for stretch in (None, *stretches, thickening):
        coordinates = Coordinates(window, band, stretch)
        x, y, _ = coordinates(T[fitted].ravel(), p[fitted].ravel())
        degrees = MAX_DEGREES if stretch else PLAIN_DEGREES
        found = lowest_degree_fit(x, y, values, FITTED_SHARE * tolerances, degrees)
        fits = [rows for rows in found if rows]
        if len(fits) == len(values):
            x, y, _ = coordinates(T[checked].ravel(), p[checked].ravel())
            truth, allowed = _targets(substance, T[checked], p[checked])
            fitted_values = np.broadcast_arrays(*(surface(rows, x, y) for rows in fits))
            if (abs(fitted_values - truth) <= allowed).all():
                ends = np.array([pressures, coldest, hottest])
                name, is_gas = substance.name, substance.is_gas
                return Medium(name, is_gas, *window, substance, coordinates, ends, *fits)
    return None


def _targets(substance: Substance, T: Array, p: Array) -> tuple[Array, Array]:
    """What each polynomial stands for at a grid of states, and its tolerance there."""
    h, density, viscosity, conductivity = substance.properties(T, p)
    if substance.is_gas:
        density = density * T / p
    heat_capacity = np.gradient(h, axis=0) / np.gradient(T, axis=0)
    values = np.array([h, density, np.log(viscosity), np.log(conductivity)])
    scales = np.array(np.broadcast_arrays(heat_capacity, density, 1.0, 1.0))
    return values.reshape(len(values), -1), TOLERANCES[:, None] * scales.reshape(len(values), -1)


def _stretch(width: float, T: Array, y: Array, centre: Array) -> Stretch:
    line = np.polynomial.polynomial.polyfit(y, centre, 1).tolist()
    stretched = np.arcsinh((T - horner(line, y)) / width)
    return Stretch(line, width, Span(float(stretched.min()), float(stretched.max())))
