"""A mixture's equilibrium state at a pressure and one of T, h and s. Arrays here are flat."""

from functools import cache

import numpy as np

from ...nlp.compiled import Array, Compiled
from ...nlp.maths import Value
from ..saturation import Saturation
from ..single_phase import NEWTON_TOLERANCE, newton_step, padded
from .equation import MixtureEquation
from .equilibrium import DENSITY, ENTHALPY, ENTROPY, TEMPERATURE
from .mixture import Mixture

ON_THE_EDGE = {"T": 1e-6, "h": 1e-3, "s": 3e-6}  # a state this near the envelope is on it
ITERATIONS = 40


def flash_mixture(
    mixture: Mixture, given: str, phase: str | None, p: Array, target: Array, *near: Array
) -> tuple[Array, ...]:
    """T, ln ρ, h, s and quality. All are NaN above the envelope, where nothing is modelled."""
    isobars, which = np.unique(p, return_inverse=True)
    edge = Saturation(*mixture.ends(isobars)[:, which])
    bubble, dew = edge.ends(given)
    if phase is None:
        liquid = target <= bubble + ON_THE_EDGE[given]
        wet = ~liquid & (target < dew - ON_THE_EDGE[given])
    else:
        liquid, wet = np.full(p.size, phase == "liquid"), np.full(p.size, False)

    start = np.where(
        liquid, [edge.T_bubble, np.log(edge.rho_liquid)], [edge.T_dew, np.log(edge.rho_vapour)]
    )
    if near:
        is_beyond = np.where(liquid, near[1] >= start[1], near[1] <= start[1])
        start = np.where(is_beyond, near, start)
    own = target - (mixture.mixing_entropy if given == "s" else 0)
    rows = _single_phase(mixture, given, p, own, np.where(wet, np.nan, start))
    if wet.any():
        share = (target - bubble) / (dew - bubble)
        nodes = mixture.envelope.inside(p[wet], given, own[wet], share[wet])
        rows[:, wet] = nodes[[TEMPERATURE, DENSITY, ENTHALPY, ENTROPY]]
    rows[3] += mixture.mixing_entropy
    return *rows, (rows[2] - edge.h_liquid) / (edge.h_vapour - edge.h_liquid)


def _single_phase(mixture: Mixture, given: str, p: Array, target: Array, start: Array) -> Array:
    """Rows of T, ln ρ, h and s. From the envelope's edge, short steps stay on the true branch."""
    step, rows = _newton_step(mixture.equation, given), np.full((6, p.size), np.nan)
    state, size, stability = rows[:4], rows[4], rows[5]  # views, which follow the iteration
    state[:2] = start
    size[:] = np.where(np.isfinite(start[0] + target), np.inf, np.nan)
    for _ in range(ITERATIONS):
        moving = padded(np.flatnonzero(size > NEWTON_TOLERANCE))
        if not moving.size:
            break
        rows[:, moving] = step(mixture.x, p[moving], target[moving], *state[:2, moving])
    return np.where((size <= NEWTON_TOLERANCE) & (stability > 0), state, np.nan)


@cache
def _newton_step(equation: MixtureEquation, given: str) -> Compiled:
    def step(x: Value, p: Value, target: Value, T: Value, log_density: Value) -> tuple[Value, ...]:
        return newton_step(equation.state(x, T, log_density), given, p, target, T, log_density)

    return Compiled(step)
