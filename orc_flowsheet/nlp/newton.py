"""Newton's method on the optimality conditions, from nearby solutions.

A plant has hundreds of equations but only a few degrees of freedom. Each step factors the
equations once, and leaves a tiny dense quadratic program that settles which limits are active.
Many points take their steps together: every array here has a row for each.
"""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from scipy.linalg import LinAlgError, qr

from .blocks import blocks
from .compiled import Array, Mask
from .functions import Functions
from .problem import Problem, Solution, Status
from .quadratic import CONVERGED, FLAT, quadratic_step

NAME = "Newton (warm start)"
NONE: Mapping[int, float] = MappingProxyType({})
MAX_FREEDOM = 40  # beyond this the dense algebra loses to Ipopt
MAX_STEPS = 15
LONGEST_STEP = 1.0  # in any one scaled variable
HOPELESS = 20.0  # an error from which the steps do not come back
SHORT_STEP, GOOD_PROGRESS = 0.02, 30.0
"""The curvature is kept after a step this short, if that cut the error by this factor."""
DEAR = 100  # variables of all points: with fewer, the curvature costs less than a further step


def solve(
    program: Functions, p: Array, near: Solution, held: Mapping[int, float] = NONE
) -> Solution | None:
    """The local optimum next to a known one, or None if it is not reached quickly.

    `held` gives the values at which some variables are to be kept.
    """
    return solve_all(program, p[None], [near], held)[0]


def solve_all(
    program: Functions, p: Array, near: Sequence[Solution], held: Mapping[int, float] = NONE
) -> list[Solution | None]:
    """The same for each row of p."""
    found: list[Solution | None] = [None] * len(near)
    if near and 0 <= len(program.variables) - program.n_equations <= MAX_FREEDOM:
        with np.errstate(all="ignore"):
            problem = Problem(program, p, np.array([x.x for x in near]))
            for i, value in held.items():
                problem.lower[:, i] = problem.upper[:, i] = value / problem.x_scale[:, i]
            _iterate(problem, near, found)
        if not any(found):
            _reductions.pop(program, None)  # its independent variables may suit this region badly
    return found


def _iterate(problem: Problem, near: Sequence[Solution], found: list[Solution | None]) -> None:
    """Put each optimum in its place in `found`. A point drops out once it is done, or hopeless."""
    program, z, places = problem.program, problem.start, np.arange(len(near))
    multipliers, at_bounds = problem.scaled_multipliers(
        np.array([x.multipliers for x in near]), np.array([x.bound_multipliers for x in near])
    )
    is_minimum, last_error = np.zeros(len(z), bool), np.zeros(len(z))
    hessian = np.empty((len(z), program.hessian_pattern.shape[1]))
    for steps in range(MAX_STEPS):
        slopes = problem.slopes(z)
        error = problem.error(z, multipliers, at_bounds, slopes)
        is_done = is_minimum & (error <= CONVERGED)
        if is_done.any():
            x, p, prices, on_bounds = problem.unscaled(z, multipliers, at_bounds)
            for i in np.flatnonzero(is_done):
                own = x[i].copy(), p[i].copy(), prices[i].copy(), on_bounds[i].copy()
                found[places[i]] = Solution(Status.OPTIMAL, *own, NAME, steps)
        goes_on = ~is_done & (error < HOPELESS)
        is_stale = ~(error * GOOD_PROGRESS < last_error)  # its curvature must be found anew
        if not goes_on.any():
            return
        if not goes_on.all():
            problem, slopes = problem.part(goes_on), _rows(goes_on, *slopes)
            z, multipliers, at_bounds = _rows(goes_on, z, multipliers, at_bounds)
            places, hessian, error, is_stale = _rows(goes_on, places, hessian, error, is_stale)
        if is_stale.all():
            hessian = problem.curvature(z, multipliers)
        elif is_stale.any():
            hessian[is_stale] = problem.part(is_stale).curvature(*_rows(is_stale, z, multipliers))
        if program not in _reductions:
            _, _, jacobians = slopes
            _reductions[program] = _Reduction(program, jacobians[0])
        try:
            step, new_multipliers, new_at_bounds, is_minimum = _reductions[program].step(
                slopes, hessian, (problem.lower - z, problem.upper - z), multipliers, at_bounds
            )
        except LinAlgError:  # singular
            return
        length = np.abs(step).max(axis=1, initial=FLAT)
        share = np.minimum(1.0, LONGEST_STEP / length)[:, None]
        z = np.minimum(np.maximum(z + share * step, problem.lower), problem.upper)
        multipliers = multipliers + share * (new_multipliers - multipliers)
        at_bounds = at_bounds + share * (new_at_bounds - at_bounds)
        is_dear = z.size > DEAR
        last_error = np.where(is_dear & is_minimum & (length < SHORT_STEP), error, 0.0)


def _rows(which: Mask, *arrays: np.ndarray) -> Any:
    return tuple(array[which] for array in arrays)


class _Reduction:
    """Expresses every variable through a few independent ones, by the linearised equations."""

    def __init__(self, program: Functions, jacobian: Array) -> None:
        n, m = len(program.variables), program.n_equations
        rows, columns = program.jacobian_pattern
        self.m, self.is_equation = m, rows < m
        self.limit_pattern = rows[~self.is_equation] - m, columns[~self.is_equation]
        rows, columns = rows[self.is_equation], columns[self.is_equation]

        # The independent variables are those that move most freely while the equations hold.
        dense = np.zeros((n, m))
        dense[columns, rows] = jacobian[self.is_equation]
        null_space = qr(dense)[0][:, m:] if m else np.eye(n)
        independent = qr(null_space.T, pivoting=True)[2][: n - m] if n > m else columns[:0]

        # The equations, and a row that pins each independent variable, make a square matrix.
        self.square = blocks(np.r_[rows, m:n], np.r_[columns, independent], n)
        self.hessian = blocks(program.hessian_pattern[0], program.hessian_pattern[1], n)
        self.pins = np.eye(n, n - m + 1, 1 - m) * (np.arange(n) >= m)[:, None]

    def step(
        self,
        slopes: Sequence[Array],
        hessian: Array,
        room: tuple[Array, Array],
        multipliers: Array,
        at_bounds: Array,
    ) -> tuple[Array, Array, Array, Mask]:
        """The step, the multipliers after it, and whether the curvature is that of a minimum.

        `room` is how far each variable may go down and up. Where there is no step, it is NaN.
        """
        g, gradient, jacobian = slopes
        count, n = gradient.shape  # points, and variables
        m = self.m  # equations
        n_limits = g.shape[1] - m
        entries = np.concatenate((jacobian[:, self.is_equation], np.ones((count, n - m))), axis=1)
        solve = self.square.factored(entries)
        # The first column restores the equations. The others are the free directions.
        right = self.pins[None].repeat(count, axis=0)
        right[:, :m, 0] = -g[:, :m]
        moves = solve(right, False)
        curved = self.hessian.times(hessian, moves)
        limits = np.zeros((count, n_limits, n))
        limits[(slice(None), *self.limit_pattern)] = jacobian[:, ~self.is_equation]

        # The quadratic program in the free directions, within the limits and the bounds.
        rows = np.concatenate((limits @ moves, moves), axis=1)
        lower = np.concatenate((np.full((count, n_limits), -np.inf), room[0]), axis=1)
        upper = np.concatenate((-g[:, m:], room[1]), axis=1)
        curved[:, :, 0] += gradient
        reduced = moves[:, :, 1:].swapaxes(1, 2) @ curved
        move, prices, is_minimum = quadratic_step(
            reduced[:, :, 1:],
            reduced[:, :, 0],
            rows[:, :, 1:],
            lower - rows[:, :, 0],
            upper - rows[:, :, 0],
            np.concatenate((multipliers[:, m:], at_bounds), axis=1),
        )

        # The equations' multipliers balance whatever pull is left on the variables.
        weights = np.concatenate((np.ones((count, 1)), move), axis=1)[:, :, None]
        at_limits, at_bounds = prices[:, :n_limits], prices[:, n_limits:]
        pull = (curved @ weights)[:, :, 0] + (at_limits[:, None] @ limits)[:, 0] + at_bounds
        at_equations = solve(-pull[:, :, None], True)[:, :m, 0]
        multipliers = np.concatenate((at_equations, at_limits), axis=1)
        return (moves @ weights)[:, :, 0], multipliers, at_bounds, is_minimum


_reductions: WeakKeyDictionary[Functions, _Reduction] = WeakKeyDictionary()
