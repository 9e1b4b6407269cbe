"""Solve the equation of state for one phase, given pressure and one of T, h and s.

Newton's method in two variables runs from the caller's starting values, then, where it failed or
ended on a false root, from an estimate, and last from a slow but sure search. Arrays here are flat.
"""

from functools import cache

import numpy as np

from ..nlp.compiled import Array, Compiled, Mask, compiled
from ..nlp.maths import Value, exp
from .dome import dome_of
from .fluid import Fluid, PhaseProperties
from .phase_search import (
    Problem,
    Start,
    rough_log_density,
    search,
    temperature_limits,
)

# Steps and tolerances are in ln T and ln ρ.
NEWTON_TOLERANCE = 2e-5  # the last step is taken, so the error is about the square of this
NEWTON_ITERATIONS = 16
MAX_TEMPERATURE_STEP = 0.2
MAX_DENSITY_STEP = 0.7
SUPERCRITICAL_START = 1.1  # times the critical temperature: clear of the dome
SIZE_BITS = 3  # leading binary digits kept in the size of an array


def solve(problem: Problem, wanted: Mask, near: Start | None) -> Array:
    """Rows of T, ln ρ, h and s; NaN where unwanted or not found."""
    found = np.full((4, wanted.size), np.nan)
    if near:
        # Values interpolated across the dome lie inside it, and would lead to false roots.
        points = np.flatnonzero(wanted & _clear_of_dome(problem, *near))
        found[:, points] = _newton(problem.part(points), near[0][points], near[1][points])
    for start in (_estimate, search):
        points = padded(np.flatnonzero(wanted & np.isnan(found[0])))
        if not points.size:
            break
        rest = problem.part(points)
        found[:, points] = _newton(rest, *start(rest))
    return found


def padded(points: np.ndarray) -> np.ndarray:
    """Repeat some points to reach one of a few sizes, as a compiled function is kept for each."""
    grain = 1 << max(0, points.size.bit_length() - SIZE_BITS)
    return np.concatenate([points, points[: -points.size % grain]])


def _estimate(problem: Problem) -> Start:
    """Starting values on the right side of the dome."""
    fluid, given, p, target, liquid, T_dew = problem
    if given == "T":
        return target, rough_log_density(fluid, p, target, liquid)
    dome, hot = dome_of(fluid), SUPERCRITICAL_START * fluid.critical_temperature
    T_liquid = np.interp(target, dome.table.ends(given)[0], dome.table.T_bubble, right=hot)
    T = np.where(liquid, T_liquid, T_dew)
    return T, rough_log_density(fluid, p, T, liquid)


@cache
def _newton_step(fluid: Fluid, given: str) -> Compiled:
    def step(p: Value, target: Value, T: Value, log_density: Value) -> tuple[Value, ...]:
        state = compiled(fluid.state).within(T, log_density)
        return newton_step(state, given, p, target, T, log_density)

    return Compiled(step)


def newton_step(
    state: PhaseProperties, given: str, p: Value, target: Value, T: Value, log_density: Value
) -> tuple[Value, ...]:
    """The next T, ln ρ, h and s, the size of the step, and a value positive if stable."""
    rho = exp(log_density)
    # Each quantity, and its derivatives with respect to ln T and ln ρ.
    p_t, p_d = T * state.dp_dT, rho * state.dp_drho
    s_t, s_d = state.cv, -state.dp_dT / rho
    h_t, h_d = T * s_t + p_t / rho, T * s_d + p_d / rho
    rows = {"T": (T, T, 0), "h": (state.h, h_t, h_d), "s": (state.s, s_t, s_d)}
    y, y_t, y_d = rows[given]

    determinant = p_t * y_d - p_d * y_t
    t = ((p - state.p) * y_d - p_d * (target - y)) / determinant
    d = (p_t * (target - y) - (p - state.p) * y_t) / determinant
    damping = 1 / (abs(t) / MAX_TEMPERATURE_STEP).fmax(abs(d) / MAX_DENSITY_STEP).fmax(1)
    return (
        T * (1 + damping * t),
        log_density + damping * d,
        state.h + h_t * t + h_d * d,
        state.s + s_t * t + s_d * d,
        abs(t) + abs(d),
        state.dp_drho.fmin(state.cv),
    )


def _newton(problem: Problem, T: Array, log_density: Array) -> Array:
    """Rows of T, ln ρ, h and s; NaN wherever the method does not end on a true root."""
    step = _newton_step(problem.fluid, problem.given)
    inputs = np.array([problem.p, problem.target, T, log_density])
    rows, moving = np.empty((6, T.size)), np.arange(T.size)
    T, log_density, _, _, size, stability = rows  # views, which follow the iteration
    for _ in range(NEWTON_ITERATIONS):
        moving = padded(moving)
        rows[:, moving] = step(*inputs[:, moving])
        inputs[2:] = rows[:2]
        moving = np.flatnonzero(size > NEWTON_TOLERANCE)
        if not moving.size:
            break
    coldest, hottest = temperature_limits(problem.fluid)
    true_root = (stability > 0) & _clear_of_dome(problem, T, log_density)
    good = (size <= NEWTON_TOLERANCE) & true_root & (coldest <= T) & (hottest >= T)
    return np.where(good, rows[:4], np.nan)


def _clear_of_dome(problem: Problem, T: Array, log_density: Array) -> Mask:
    low, high = dome_of(problem.fluid).log_density_limits(T, problem.liquid)
    return (low <= log_density) & (log_density <= high)
