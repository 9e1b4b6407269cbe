"""Move a rough guess onto the equations, by the shortest steps and with no eye on the objective."""

import numpy as np
from numpy.linalg import norm
from scipy import sparse
from scipy.sparse.linalg import spsolve

from .compiled import Array
from .problem import Problem

MOST_STEPS = 60
CLOSE = 1e-3  # the length of the scaled rows' misses
LEAST_DAMPING, FIRST_DAMPING, MOST_DAMPING = 1e-10, 1e-2, 1e3
EASING, STIFFENING = 4, 6  # factors on the damping: down after a good step, up after a bad one
TO_A_BOUND = 0.7  # the most of the way there that one step may go


def onto_equations(problem: Problem) -> tuple[Array, bool]:
    """Levenberg and Marquardt's method, on the equations and on the limits that are broken.

    Gives the best x that it reaches, and whether that meets them closely.
    """
    program, z, damping = problem.program, problem.start, FIRST_DAMPING
    is_equation = np.arange(len(program.rows)) < program.n_equations
    pattern, shape = tuple(program.jacobian_pattern), (len(program.rows), len(z))

    def misses(at: Array) -> Array:
        rows = problem.values(at)[1]
        return np.where(is_equation, rows, np.maximum(rows, 0.0))

    with np.errstate(all="ignore"):
        miss = misses(z)
        for _ in range(MOST_STEPS):
            slopes = problem.slopes(z)[2]
            if not (norm(miss) > CLOSE and np.isfinite(miss.sum() + slopes.sum())):
                break
            counted = np.flatnonzero(is_equation | (miss > 0))
            J = sparse.csr_array((slopes, pattern), shape)[counted]
            low, high = (z + TO_A_BOUND * (x - z) for x in (problem.lower, problem.upper))
            trial = np.clip(z + _step(J, miss[counted], damping), low, high)
            its_miss = misses(trial)
            if norm(its_miss) < norm(miss):
                z, miss, damping = trial, its_miss, max(damping / EASING, LEAST_DAMPING)
                continue
            damping *= STIFFENING
            if damping > MOST_DAMPING:
                break
    return z * problem.x_scale, bool(norm(miss) <= CLOSE)


def _step(J: sparse.csr_array, miss: Array, damping: float) -> Array:
    """The d that makes |J d + miss|² + damping |d|² least, from a system as sparse as J."""
    rows, size = J.shape
    system = sparse.bmat([[sparse.identity(size), J.T], [J, -damping * sparse.identity(rows)]])
    return spsolve(system.tocsc(), np.concatenate([np.zeros(size), -miss]))[:size]
