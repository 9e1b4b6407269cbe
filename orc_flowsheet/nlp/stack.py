"""One NLP from many copies of a program, which share some variables and differ in parameters."""

from collections.abc import Sequence

import casadi
import numpy as np
from scipy.sparse import csc_matrix

from .compiled import Array, Buffered
from .functions import Functions, Indices, Symbolic
from .problem import Solution


class Stack(Functions):
    """Minimises the weighted mean of the copies' objectives.

    `columns` has a row for each copy: where its variables lie in x. Copies may share some. An
    `averaged` row is kept once, as its weighted mean, and every other row for each copy. One
    copy's derivatives serve them all, so the work grows in proportion to their number.
    """

    def __init__(
        self, one: Symbolic, weights: Array, columns: Indices, averaged: Sequence[int] = ()
    ) -> None:
        m, copies = one.values.function.numel_out(1), len(weights)
        self.one, self.weights, self.columns = one, weights, columns
        equations = sharing(np.arange(one.n_equations), averaged, copies)
        self.n_equations = int(equations.max(initial=-1)) + 1
        limits = self.n_equations + sharing(np.arange(one.n_equations, m), averaged, copies)
        self.places = np.hstack((equations, limits))
        self.shares = np.where(np.isin(np.arange(m), averaged), weights[:, None], 1.0)
        self._first_use = np.unique(columns, return_index=True)[1]
        self.variables, self.rows = range(len(self._first_use)), range(self.places.max() + 1)
        self.scales = one.scales[self._first_use % columns.shape[1]]
        self._compile()

    def join(self, starts: Array) -> Array:
        """x from a row for each copy. A shared variable starts as in the first that has it."""
        return starts.ravel()[self._first_use]

    def split(self, solution: Solution) -> list[Solution]:
        """Each copy's part. Its multipliers are those of its share of the objective."""
        ps = solution.p.reshape(len(self.weights), -1)
        return [
            Solution(
                solution.status,
                solution.x[columns],
                p,
                solution.multipliers[places] * shares / weight,
                solution.bound_multipliers[columns] / weight,
                solution.solver,
                solution.iterations,
            )
            for columns, places, shares, weight, p in zip(
                self.columns, self.places, self.shares, self.weights, ps, strict=True
            )
        ]

    def _compile(self) -> None:
        one, copies, w = self.one, len(self.weights), casadi.DM(self.weights)
        x = casadi.MX.sym("x", len(self.variables))
        p = casadi.MX.sym("p", copies * one.values.function.numel_in(1))
        weight, multipliers = casadi.MX.sym("weight"), casadi.MX.sym("multipliers", len(self.rows))
        xs = casadi.reshape(x[self.columns.ravel().tolist()], -1, copies)
        ps = casadi.reshape(p, -1, copies)
        into_rows = _adding(self.places, self.shares)
        into_x = _adding(self.columns, self.weights[:, None])

        def function(name: str, more: list[casadi.MX], outputs: list[casadi.MX]) -> Buffered:
            return Buffered(
                casadi.Function(name, [x, p, *more], list(map(casadi.densify, outputs)))
            )

        f, g = one.values.function.map(copies)(xs, ps)
        self.values = function("values", [], [f @ w, into_rows @ casadi.vec(g)])

        g, gradient, jacobian = one.slopes.function.map(copies)(xs, ps)
        rows, columns = one.jacobian_pattern
        self.jacobian_pattern, adding = _merged(
            self.places[:, rows], self.columns[:, columns], self.shares[:, rows]
        )
        slopes = (
            into_rows @ casadi.vec(g),
            into_x @ casadi.vec(gradient),
            adding @ _nonzeros(jacobian),
        )
        self.slopes = function("slopes", [], list(slopes))

        own = casadi.reshape(into_rows.T @ multipliers, -1, copies)
        hessian = one.curvature.function.map(copies)(xs, ps, weight * w.T, own)
        rows, columns = one.hessian_pattern
        self.hessian_pattern, adding = _merged(self.columns[:, rows], self.columns[:, columns], 1.0)
        self.curvature = function("curvature", [weight, multipliers], [adding @ _nonzeros(hessian)])

        bounds = one.bounds.function.map(copies)(ps)
        first = self._first_use.tolist()
        self.bounds = Buffered(
            casadi.Function("bounds", [p], [casadi.vec(b)[first] for b in bounds])
        )


def sharing(items: Indices, common: Sequence[int], copies: int) -> Indices:
    """A row for each copy: where its items go, with the common ones first and once."""
    is_common = np.isin(items, common)
    is_own = ~is_common
    first_of_each_copy = is_common.sum() + is_own.sum() * np.arange(copies)[:, None]
    own = first_of_each_copy + is_own.cumsum() - 1
    return np.where(is_common, is_common.cumsum() - 1, own)


def _adding(places: Indices, factors: Array | float) -> casadi.DM:
    """The matrix that adds each copy's entries, times their factors, into their places."""
    entries = np.broadcast_to(factors, places.shape).ravel()
    return casadi.DM(csc_matrix((entries, (places.ravel(), np.arange(places.size)))))


def _merged(rows: Indices, columns: Indices, factors: Array | float) -> tuple[Indices, casadi.DM]:
    """A sparsity pattern without repeats, and the matrix that adds the repeats up."""
    width = columns.max(initial=0) + 1
    keys, places = np.unique(rows * width + columns, return_inverse=True)
    return np.array(np.divmod(keys, width)), _adding(places.reshape(rows.shape), factors)


def _nonzeros(matrix: casadi.MX) -> casadi.MX:
    return casadi.vec(matrix.nz[:])
