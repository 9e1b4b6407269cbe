"""What a solver needs of an NLP: its functions and their exact derivatives, compiled."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import casadi
import numpy as np
from numpy.typing import NDArray

from .compiled import Array, Buffered
from .maths import Value

Indices = NDArray[np.intp]
LONG_ROW = 25  # variables in one equation


class Functions:
    """minimise f(x, p) with g(x, p) = 0 in the first rows, g(x, p) ≤ 0 in the rest, and bounds."""

    variables: Sequence[Any]
    rows: Sequence[Any]
    n_equations: int
    scales: Array
    """Of each variable: 0 where its own size serves, and NaN where nothing is known."""
    bounds: Buffered
    values: Buffered
    slopes: Buffered
    curvature: Buffered
    jacobian_pattern: Indices
    hessian_pattern: Indices
    """The rows and the columns of the non-zeros."""
    least_slope = 0.0
    """The least scale of the objective, for one whose slope vanishes at its optimum."""


class Symbolic(Functions):
    """The functions of CasADi expressions. `y` are further ones to evaluate at a solution."""

    def __init__(
        self, x: Value, p: Value, f: Value, g: Value, y: Value, bounds: Sequence[Value]
    ) -> None:
        self.x, self.p, self.f, self.g, self.y = x, p, f, g, y
        self.bounds = Buffered(casadi.Function("bounds", [p], list(bounds)))
        self._differentiate()

    @cached_property
    def outputs(self) -> Buffered:
        """(x, p) → the outputs."""
        return self._function("outputs", [], [self.y])

    @cached_property
    def parameter_gradient(self) -> Buffered:
        """(x, p, multipliers) → the derivative of the Lagrangian with respect to p."""
        multipliers = casadi.SX.sym("multipliers", self.g.numel())
        gradient = casadi.gradient(self.f + casadi.dot(multipliers, self.g), self.p)
        return self._function("parameter_gradient", [multipliers], [casadi.densify(gradient)])

    @cached_property
    def parameter_response(self) -> Buffered:
        """(x, p, multipliers, dp) → the change of the Lagrangian's gradient in x, and of g."""
        multipliers, dp = (
            casadi.SX.sym("multipliers", self.g.numel()),
            casadi.SX.sym("dp", self.p.numel()),
        )
        gradient = casadi.gradient(self.f + casadi.dot(multipliers, self.g), self.x)
        changes = [casadi.densify(casadi.jtimes(y, self.p, dp)) for y in (gradient, self.g)]
        return self._function("parameter_response", [multipliers, dp], changes)

    def _differentiate(self) -> None:
        self.f, self.g = casadi.cse([self.f, self.g])
        weight, multipliers = casadi.SX.sym("weight"), casadi.SX.sym("multipliers", self.g.numel())
        gradient = casadi.densify(casadi.gradient(self.f, self.x))
        jacobian = _jacobian(self.g, self.x)
        hessian, _ = casadi.hessian(weight * self.f + casadi.dot(multipliers, self.g), self.x)
        self.values = self._function("values", [], [self.f, self.g])
        self.slopes = self._function("slopes", [], [self.g, gradient, jacobian])
        self.curvature = self._function("curvature", [weight, multipliers], [hessian])
        self.jacobian_pattern = np.array(jacobian.sparsity().get_triplet(), dtype=np.intp)
        self.hessian_pattern = np.array(hessian.sparsity().get_triplet(), dtype=np.intp)

    def _function(self, name: str, more_inputs: list[Value], outputs: list[Value]) -> Buffered:
        return Buffered(casadi.Function(name, [self.x, self.p, *more_inputs], outputs))


def _jacobian(g: Value, x: Value) -> Value:
    """A sum over all cells is a long row, and a flow is a long column. One sweep for each column
    or for each row would be the square of the size, so the long rows are taken on their own."""
    lengths = np.bincount(casadi.jacobian_sparsity(g, x).row(), minlength=g.numel())
    groups = [np.flatnonzero(side).tolist() for side in (lengths <= LONG_ROW, lengths > LONG_ROW)]
    if not all(groups):
        return casadi.jacobian(g, x)
    stacked = casadi.vertcat(*(casadi.jacobian(g[rows], x) for rows in groups))
    return stacked[np.argsort(groups[0] + groups[1]).tolist(), :]
