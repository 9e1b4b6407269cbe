"""The tiny quadratic programs of Newton's steps. Every array has a row for each point."""

from functools import cache

import casadi
import numpy as np
from scipy.linalg.lapack import dpotrf

from .compiled import Array, Buffered, Mask
from .problem import TOLERANCE

CONVERGED = TOLERANCE / 100
FLAT = 1e-9  # curvature lent to a direction in which the objective does not change
SOFT = 1e-5  # with less curvature than this, rounding spoils the prices
PENALTIES = (1.0, 30.0, 1e3)  # on leaving an active limit: the least that is enough is taken


def quadratic_step(
    hessian: Array, gradient: Array, rows: Array, lower: Array, upper: Array, prices: Array
) -> tuple[Array, Array, Mask]:
    """Minimise the quadratic model within the linearised limits, whose last prices are given.

    Gives the move (NaN if there is none), the new prices, and whether it is to a minimum.
    """
    count, size = gradient.shape
    if size == 0:
        return gradient, np.zeros_like(prices), np.ones(count, bool)
    is_finite = np.isfinite(hessian.sum(axis=(1, 2)) + gradient.sum(axis=1) + rows.sum(axis=(1, 2)))
    if not is_finite.all():  # the solver is spared them
        hessian, gradient, rows = (_where(is_finite, x, 0.0) for x in (hessian, gradient, rows))
        lower, upper = _where(is_finite, lower, -1.0), _where(is_finite, upper, 1.0)
    identity = np.eye(size)
    convex, slope = hessian + FLAT * identity, gradient
    is_minimum, is_penalised = np.ones(count, bool), np.zeros(count, bool)
    active = np.abs(prices) > TOLERANCE
    is_soft = ~_is_convex(convex - SOFT * identity)
    if is_soft.any():
        # A minimum needs positive curvature only along its active limits. A penalty on leaving
        # them supplies the rest, and changes nothing while they stay active.
        stiffness, shift = _penalty(rows, active, np.where(prices > 0, upper, lower))
        penalty, is_minimum = np.zeros((count, 1)), ~is_soft
        for trial in PENALTIES:
            is_enough = ~is_minimum & _is_convex(convex + trial * stiffness)
            penalty[is_enough] = trial
            is_minimum = is_minimum | is_enough
            if is_minimum.all():
                break
        else:  # mirror the curvature, so that the step still goes down
            least = np.linalg.eigvalsh(convex[~is_minimum])[:, :1, None]
            convex[~is_minimum] -= 2 * least * identity
        is_penalised = is_soft & is_minimum
        convex, slope = convex + penalty[:, None] * stiffness, gradient - penalty * shift
    move, found = _solver(size, rows.shape[1])(
        convex.reshape(count, -1), slope, rows.swapaxes(1, 2).reshape(count, -1), lower, upper
    )
    reached = (rows @ move[:, :, None])[:, :, 0]
    is_kept = ((reached <= upper + TOLERANCE) & (reached >= lower - TOLERANCE)).all(axis=1)
    move[~(is_kept & is_finite)] = np.nan
    fought = is_penalised & is_kept & (active & (found == 0)).any(axis=1)
    if fought.any():  # the penalty fought a limit's release
        again = (hessian, gradient, rows, lower, upper, np.where(found == 0, 0.0, prices))
        move[fought], found[fought], is_minimum[fought] = quadratic_step(
            *(x[fought] for x in again)
        )
    return move, found, is_minimum


def _penalty(rows: Array, active: Mask, targets: Array) -> tuple[Array, Array]:
    """The curvature and the slope of the squared distance from the active limits."""
    weights = active / np.maximum((rows * rows).sum(axis=2), FLAT)
    weighted = rows.swapaxes(1, 2) * weights[:, None]
    return weighted @ rows, (weighted @ np.where(active, targets, 0.0)[:, :, None])[:, :, 0]


def _is_convex(matrices: Array) -> Mask:
    """Whether each has a Cholesky factor."""
    return np.array([dpotrf(matrix)[1] == 0 for matrix in matrices])


def _where(points: Mask, values: Array, otherwise: float) -> Array:
    return np.where(points, values.T, otherwise).T


@cache
def _solver(size: int, n_rows: int) -> Buffered:
    shapes = {
        "h": (size, size),
        "g": (size,),
        "a": (n_rows, size),
        "lba": (n_rows,),
        "uba": (n_rows,),
    }
    inputs = {name: casadi.MX.sym(name, *shape) for name, shape in shapes.items()}
    options = {"error_on_fail": False, "daqp": {"primal_tol": CONVERGED / 10}}
    patterns = {name: inputs[name].sparsity() for name in "ha"}
    found = casadi.conic("step", "daqp", patterns, options)(**inputs, lbx=-np.inf, ubx=np.inf)
    return Buffered(casadi.Function("step", list(inputs.values()), [found["x"], found["lam_a"]]))
