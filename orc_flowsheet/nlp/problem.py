"""A program at given parameters, scaled so that every plant size looks alike to a solver."""

from copy import copy
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from .compiled import Array, Mask
from .functions import Functions, Indices

TOLERANCE = 1e-6
"""The largest scaled error in the optimality conditions of a point that we call optimal."""
STEEPEST = 100  # the slope above which Ipopt scales a function down: its nlp_scaling_max_gradient
LARGE_MULTIPLIER = 100  # above this Ipopt loosens its optimality test: its s_max


class Status(Enum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    FAILED = "failed"


class Stop(Enum):
    """Why a solver stopped, by its own account. Only `Status` says whether the point is optimal."""

    CONVERGED = auto()
    INFEASIBLE = auto()
    DIVERGING = auto()
    ITERATION_LIMIT = auto()
    TIME_LIMIT = auto()
    INVALID_OPTION = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Solution:
    """Where a solver stopped, unscaled. A multiplier is positive at an upper limit or bound."""

    status: Status
    x: Array
    p: Array
    multipliers: Array
    bound_multipliers: Array
    solver: str
    iterations: int
    message: str = ""
    stop: Stop = Stop.CONVERGED

    @property
    def optimal(self) -> bool:
        return self.status is Status.OPTIMAL


class Problem:
    """Variables, rows and objective are each divided by their size at the start, `x`.

    `offset` is taken from the equations, which lets a caller approach them gradually. If `p` and
    `x` have a row for each of many points, so has every other array.
    """

    def __init__(self, program: Functions, p: Array, x: Array, offset: Array | float = 0.0) -> None:
        self.program, self.p, self.offset = program, p, offset
        lower, upper = program.bounds(p)
        x = np.minimum(np.maximum(x, lower), upper)
        declared, size = program.scales, np.abs(x)
        own = np.where(np.isnan(declared) | (size == 0), np.maximum(size, 1.0), size)
        self.x_scale = np.where(declared > 0, declared, own)
        self.start, self.lower, self.upper = (v / self.x_scale for v in (x, lower, upper))

        rows, columns = program.jacobian_pattern
        _, gradient, jacobian = self._at_start = program.slopes(x, p)
        column_scale = self.x_scale.take(columns, -1)
        entries = np.abs(jacobian) * column_scale
        self.row_scale = _usable(_gathered(np.fmax, entries, rows, len(program.rows)))
        self.f_scale = _usable(_largest(np.abs(gradient * self.x_scale), program.least_slope))
        if np.isnan(declared).all():
            # A model that declares no scales may start where its slopes are nearly flat, or very
            # steep. Scaling by them would change what the tolerances mean.
            self.row_scale = np.maximum(self.row_scale / STEEPEST, 1.0)
            self.f_scale = np.maximum(self.f_scale / STEEPEST, 1.0)
        self._jacobian_factor = column_scale / self.row_scale.take(rows, -1)
        both_scales = self.x_scale.take(program.hessian_pattern, -1).prod(axis=-2)
        self._hessian_factor = both_scales / self.f_scale

    def part(self, points: Mask) -> "Problem":
        """The problem of only some of its many points."""
        part = copy(self)
        arrays = (item for item in vars(self).items() if isinstance(item[1], np.ndarray))
        vars(part).update({name: array[points] for name, array in arrays})
        part._at_start = [array[points] for array in self._at_start]
        return part

    def in_trust_region(self, reach: float) -> "Problem":
        """The same, kept within this factor of its start; or for an offset variable, this far."""
        region, is_ratio = copy(self), (self.program.scales == 0) & (self.start > 0)
        region.lower = np.maximum(self.lower, np.where(is_ratio, 1 / reach, self.start - reach))
        region.upper = np.minimum(self.upper, np.where(is_ratio, reach, self.start + reach))
        return region

    def values(self, z: Array) -> tuple[float, Array]:
        f, g = self.program.values(z * self.x_scale, self.p)
        return (f / self.f_scale)[0], (g - self.offset) / self.row_scale

    def slopes(self, z: Array) -> tuple[Array, Array, Array]:
        """The rows, the objective's gradient and the Jacobian's non-zeros."""
        if z is self.start:
            g, gradient, jacobian = self._at_start
        else:
            g, gradient, jacobian = self.program.slopes(z * self.x_scale, self.p)
        return (
            (g - self.offset) / self.row_scale,
            gradient * (self.x_scale / self.f_scale),
            jacobian * self._jacobian_factor,
        )

    def curvature(self, z: Array, multipliers: Array, weight: float = 1.0) -> Array:
        """The non-zeros of the Lagrangian's Hessian."""
        unscaled = multipliers * self.f_scale / self.row_scale
        weights = np.full_like(self.f_scale, weight)
        (hessian,) = self.program.curvature(z * self.x_scale, self.p, weights, unscaled)
        return hessian * self._hessian_factor

    def scaled_multipliers(self, multipliers: Array, at_bounds: Array) -> tuple[Array, Array]:
        return multipliers * self.row_scale / self.f_scale, at_bounds * self.x_scale / self.f_scale

    def error(
        self, z: Array, multipliers: Array, at_bounds: Array, slopes: tuple[Array, Array, Array]
    ) -> Array:
        """The worst violation of the first-order optimality conditions."""
        g, gradient, jacobian = slopes
        rows, columns = self.program.jacobian_pattern
        n = self.program.n_equations
        pull = _gathered(np.add, jacobian * multipliers.take(rows, -1), columns, z.shape[-1])
        # Large multipliers carry large rounding errors: allow for that as Ipopt does.
        allowance = _largest(np.abs(multipliers) / LARGE_MULTIPLIER, 1.0)
        gap = np.where(at_bounds > 0, self.upper - z, z - self.lower)
        limits, prices = g[..., n:], multipliers[..., n:]
        violations = (
            np.abs(gradient + pull + at_bounds) / allowance,
            np.abs(g[..., :n]),
            limits,
            -prices,
            np.abs(prices * limits),
            np.abs(at_bounds) * np.minimum(gap, 1.0),
            self.lower - z,
            z - self.upper,
        )
        return np.concatenate(violations, axis=-1).max(axis=-1, initial=0.0)

    def unscaled(self, z: Array, multipliers: Array, at_bounds: Array) -> tuple[Array, ...]:
        """The x, p, multipliers and bound multipliers of a `Solution`."""
        return (
            z * self.x_scale,
            self.p,
            multipliers * self.f_scale / self.row_scale,
            at_bounds * self.f_scale / self.x_scale,
        )


def _usable(scale: Array) -> Array:
    return np.where(np.isfinite(scale) & (scale > 0), scale, 1.0)


def _largest(values: Array, least: float) -> Array:
    return values.max(axis=-1, initial=least, keepdims=True)


def _gathered(combine: np.ufunc, entries: Array, places: Indices, size: int) -> Array:
    """The non-zeros of a matrix, combined into one number for each of its rows or columns."""
    found = np.zeros((*entries.shape[:-1], size))
    if entries.ndim == 2:
        places = (places + size * np.arange(len(entries))[:, None]).ravel()
    combine.at(found.ravel(), places, entries.ravel())
    return found
