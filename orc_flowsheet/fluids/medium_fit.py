"""Fit a medium's polynomials to a substance, at the lowest degree that is accurate enough."""

import numpy as np

from ..nlp.compiled import Array
from ..nlp.maths import horner
from .medium import Coordinates, Medium, Stretch
from .polynomials import Span, lowest_degree_fit, surface
from .substances import Substance

# For the enthalpy over the heat capacity, in K, then relative: density, viscosity, conductivity.
TOLERANCES = np.array([1e-3, 1e-4, 2e-3, 2e-3])
FITTED_SHARE = 0.8  # of each tolerance, which leaves room for the points between
MAX_DEGREES = (20, 4)
PLAIN_DEGREES = (14, 4)
GRID = (49, 6)  # temperatures and pressures
STRETCH_WIDTHS = (20.0, 2.0)  # K
NARROWEST_WINDOW = 0.01  # K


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
