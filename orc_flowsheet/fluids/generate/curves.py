"""Fit the saturation curves to CoolProp's, each at the lowest degree that is accurate enough."""

from contextlib import suppress
from typing import Any

import CoolProp.CoolProp as CP
import numpy as np
from numpy.polynomial import chebyshev

from ...nlp.compiled import Array
from ..saturation import PressureScale
from .curve_fit import CurveFit, fit_curve

# The range: from a cold sink, or lower for a fluid with a low critical point, to near that point.
LOWEST_TEMPERATURE = 220.0  # K
LOWEST_REDUCED_TEMPERATURE = 0.6
LOWEST_PRESSURE = 1.0  # Pa
HIGHEST_REDUCED_PRESSURES = (0.99, 0.97)  # the second is for an equation that ends early

# Errors in h and s count as the change of temperature that would cause them.
TEMPERATURE_TOLERANCE = 8e-5  # K
DENSITY_TOLERANCE = 4e-5
# Nearer the critical point than this, the tolerances widen steadily, up to these factors.
TIGHT_REDUCED_PRESSURE = 0.95
TEMPERATURE_SLACK = 25.0
DENSITY_SLACK = 2.0

ROOTS = (2, 3, 4, 6)
NODES = 500
BUMP_COST = 5  # in coefficients of a polynomial


def fit_saturation(name: str) -> dict[str, Any]:
    """The fit in whichever root of ln(pc/p) needs the fewest coefficients."""
    state = CP.AbstractState("HEOS", name)
    cold = min(LOWEST_TEMPERATURE, LOWEST_REDUCED_TEMPERATURE * state.T_critical())
    state.update(CP.QT_INPUTS, 0, max(cold, state.Tmin()))
    lowest = max(state.p(), LOWEST_PRESSURE)
    tops = np.array(HIGHEST_REDUCED_PRESSURES) * state.p_critical()
    highest = float(tops[np.isfinite(saturated(state, tops, 0)[0])][0])
    fits = {root: _fit_curves(state, lowest, highest, root) for root in ROOTS}
    root = min(fits, key=lambda root: _cost(fits[root]))
    return {
        "min_pressure": lowest,
        "max_pressure": highest,
        "root": root,
        "polynomials": {key: fit.polynomial for key, fit in fits[root].items()},
        "bumps": {key: fit.bumps for key, fit in fits[root].items() if fit.bumps},
    }


def saturated(state: CP.AbstractState, p: Array, quality: int) -> Array:
    """CoolProp's T, h, s, ρ and cp on one side of the dome, a row for each; NaN where it fails."""
    keys = CP.iT, CP.iHmass, CP.iSmass, CP.iDmass, CP.iCpmass
    output = state.saturated_vapor_keyed_output if quality else state.saturated_liquid_keyed_output
    rows = np.full((len(keys), len(p)), np.nan)
    for i, pressure in enumerate(p):
        with suppress(ValueError):
            state.update(CP.PQ_INPUTS, pressure, quality)
            rows[:, i] = [output(key) for key in keys]
    return rows


def _cost(fits: dict[str, CurveFit]) -> int:
    return sum(len(fit.polynomial) + BUMP_COST * len(fit.bumps) for fit in fits.values())


def _fit_curves(
    state: CP.AbstractState, lowest: float, highest: float, root: int
) -> dict[str, CurveFit]:
    pc = state.p_critical()
    scale = PressureScale(pc, lowest, highest, root)
    x = chebyshev.chebpts1(NODES)
    x = x[scale.pressure(x) >= lowest]
    p = scale.pressure(x)
    nearness = np.interp(p, [TIGHT_REDUCED_PRESSURE * pc, highest], [0, 1])
    # Past the range the curves only have to stay sensible.
    beyond = np.where(p > highest, TEMPERATURE_SLACK, 1)
    kelvin = TEMPERATURE_TOLERANCE * TEMPERATURE_SLACK**nearness * beyond
    density = DENSITY_TOLERANCE * DENSITY_SLACK**nearness * beyond

    curves = {}
    for quality, point, side in ((0, "bubble", "liquid"), (1, "dew", "vapour")):
        T, h, s, rho, cp = saturated(state, p, quality)
        curves[f"T_{point}"] = T, kelvin
        curves[f"h_{side}"] = h, kelvin * cp
        curves[f"s_{side}"] = s, kelvin * cp / T
        curves[f"log_rho_{side}"] = np.log(rho), density
    if np.allclose(curves["T_bubble"][0], curves["T_dew"][0], rtol=1e-9, equal_nan=True):
        del curves["T_bubble"]

    return {key: fit_curve(x, *curves[key]) for key in sorted(curves)}
