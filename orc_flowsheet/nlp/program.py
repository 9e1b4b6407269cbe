"""A Pyomo model, compiled once so that it can be solved at many values of its parameters."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import casadi
import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.core import Constraint, Objective, Suffix, expr

from .compiled import Array, Buffered
from .maths import Value
from .translate import Translator
from .unknown import Unknown, estimator

LONG_ROW = 25  # variables in one equation


@dataclass(frozen=True)
class Row:
    """One side of a constraint, as `sign * (body - bound)`: zero, or for a limit at most zero."""

    constraint: Any
    sign: int
    body: Value
    bound: Value


class Program:
    """minimise f(x, p) with g(x, p) = 0 in the first rows, g(x, p) ≤ 0 in the rest, and bounds.

    Fixed variables and mutable parameters make up p, and stay symbolic. `outputs` are further
    expressions to evaluate at a solution. With `merge`, variables that a constraint simply
    equates become one, and that constraint is dropped.
    """

    def __init__(self, model: Any, outputs: Sequence[Value] = (), merge: bool = False) -> None:
        self.variables: list[Any] = []
        self.parameters: list[Any] = []
        self._symbols = ComponentMap()
        self._merged = ComponentMap()
        equations, limits = self._rows(model, merge)
        self.rows, self.n_equations = equations + limits, len(equations)

        objectives = list(model.component_data_objects(Objective, active=True))
        if len(objectives) > 1:
            raise ValueError(f"The model has {len(objectives)} active objectives; keep one.")
        self.sense = int(objectives[0].sense) if objectives else 1

        translate = Translator(self._symbol)
        self.f = casadi.SX(self.sense * translate(objectives[0].expr) if objectives else 0)
        self.g = _column([r.sign * (translate(r.body) - translate(r.bound)) for r in self.rows])
        self.y = _column([translate(output) for output in outputs])
        lower, upper = self._bounds(translate)
        self.x = _column([self._symbols[v] for v in self.variables])
        self.p = _column([self._symbols[v] for v in self.parameters])
        self.bounds = Buffered(casadi.Function("bounds", [self.p], [lower, upper]))
        self.position = ComponentMap(
            (leaf, i) for group in (self.variables, self.parameters) for i, leaf in enumerate(group)
        )
        self.scales = np.array([_declared_scale(variable) for variable in self.variables])
        self._differentiate()

    def representative(self, variable: Any) -> Any:
        """The variable that stands for this one, after merging."""
        while variable in self._merged:
            variable = self._merged[variable]
        return variable

    def parameter_values(self) -> Array:
        return np.array([expr.value(parameter) for parameter in self.parameters], dtype=float)

    def variable_values(self) -> Array:
        """Where a variable has no value yet, its guess; or zero."""
        known = [(v, v.value) for v in self.variables if v.value is not None]
        evaluate = estimator(ComponentMap(known))
        return np.nan_to_num([evaluate(variable) for variable in self.variables])

    def load(self, x: Array, p: Array) -> None:
        """Write a point into the Pyomo model."""
        for parameter, value in zip(self.parameters, p.tolist(), strict=True):
            if parameter.value != value:
                parameter.value = value
        for variable, value in zip(self.variables, x.tolist(), strict=True):
            variable.set_value(value, skip_validation=True)
        for variable in self._merged:
            variable.set_value(self.representative(variable).value, skip_validation=True)

    @cached_property
    def outputs(self) -> Buffered:
        """(x, p) → the outputs."""
        return self._function("outputs", [], [self.y])

    @cached_property
    def parameter_gradient(self) -> Buffered:
        """(x, p, multipliers) → the derivative of the Lagrangian with respect to p."""
        multipliers = casadi.SX.sym("multipliers", len(self.rows))
        gradient = casadi.gradient(self.f + casadi.dot(multipliers, self.g), self.p)
        return self._function("parameter_gradient", [multipliers], [casadi.densify(gradient)])

    @cached_property
    def parameter_response(self) -> Buffered:
        """(x, p, multipliers, dp) → the change of the Lagrangian's gradient in x, and of g."""
        multipliers, dp = (
            casadi.SX.sym("multipliers", len(self.rows)),
            casadi.SX.sym("dp", self.p.numel()),
        )
        gradient = casadi.gradient(self.f + casadi.dot(multipliers, self.g), self.x)
        changes = [casadi.densify(casadi.jtimes(y, self.p, dp)) for y in (gradient, self.g)]
        return self._function("parameter_response", [multipliers, dp], changes)

    def _differentiate(self) -> None:
        self.f, self.g = casadi.cse([self.f, self.g])
        weight, multipliers = casadi.SX.sym("weight"), casadi.SX.sym("multipliers", len(self.rows))
        gradient = casadi.densify(casadi.gradient(self.f, self.x))
        jacobian = _jacobian(self.g, self.x)
        hessian, _ = casadi.hessian(weight * self.f + casadi.dot(multipliers, self.g), self.x)
        self.values = self._function("values", [], [self.f, self.g])
        self.slopes = self._function("slopes", [], [self.g, gradient, jacobian])
        self.curvature = self._function("curvature", [weight, multipliers], [hessian])
        # (rows, columns) of the non-zeros, column by column.
        self.jacobian_pattern = np.array(jacobian.sparsity().get_triplet(), dtype=np.intp)
        self.hessian_pattern = np.array(hessian.sparsity().get_triplet(), dtype=np.intp)

    def _function(self, name: str, more_inputs: list[Value], outputs: list[Value]) -> Buffered:
        return Buffered(casadi.Function(name, [self.x, self.p, *more_inputs], outputs))

    def _symbol(self, leaf: Any) -> Value:
        leaf = self.representative(leaf)
        if leaf not in self._symbols:
            self._symbols[leaf] = casadi.SX.sym(f"v{len(self._symbols)}")
            (self.parameters if leaf.is_fixed() else self.variables).append(leaf)
        return self._symbols[leaf]

    def _rows(self, model: Any, merge: bool) -> tuple[list[Row], list[Row]]:
        equations, limits = [], []
        for constraint in model.component_data_objects(Constraint, active=True):
            if merge and self._merge(constraint.expr):
                continue
            lower, body, upper = constraint.to_bounded_expression()
            if constraint.equality:
                equations.append(Row(constraint, 1, body, upper))
                continue
            for sign, bound in ((-1, lower), (1, upper)):
                if bound is not None and np.isfinite(expr.value(bound)):
                    limits.append(Row(constraint, sign, body, bound))
        return equations, limits

    def _merge(self, relation: Any) -> bool:
        """Make one variable of `a == b`. False if the relation is anything else."""
        if not isinstance(relation, expr.EqualityExpression):
            return False
        if not all(hasattr(side, "fixed") for side in relation.args):
            return False
        keep, drop = sorted(map(self.representative, relation.args), key=lambda v: not v.fixed)
        if keep is not drop and not drop.fixed:
            self._merged[drop] = keep
        return keep is drop or not drop.fixed

    def _bounds(self, translate: Translator) -> tuple[Value, Value]:
        lower = ComponentMap((variable, -np.inf) for variable in self.variables)
        upper = ComponentMap((variable, np.inf) for variable in self.variables)
        for variable in [*self.variables, *self._merged]:
            if not variable.is_continuous():
                raise ValueError(f"{variable.name} is an integer, and Ipopt takes none. Fix it.")
            owner = self.representative(variable)
            if owner in lower and variable.lower is not None:
                lower[owner] = casadi.fmax(lower[owner], translate(variable.lower))
            if owner in upper and variable.upper is not None:
                upper[owner] = casadi.fmin(upper[owner], translate(variable.upper))
        return _column(list(lower.values())), _column(list(upper.values()))


def _jacobian(g: Value, x: Value) -> Value:
    """A sum over all cells is a long row, and a flow is a long column. One sweep for each column
    or for each row would be the square of the size, so the long rows are taken on their own."""
    lengths = np.bincount(casadi.jacobian_sparsity(g, x).row(), minlength=g.numel())
    groups = [np.flatnonzero(side).tolist() for side in (lengths <= LONG_ROW, lengths > LONG_ROW)]
    if not all(groups):
        return casadi.jacobian(g, x)
    stacked = casadi.vertcat(*(casadi.jacobian(g[rows], x) for rows in groups))
    return stacked[np.argsort(groups[0] + groups[1]).tolist(), :]


def _column(entries: list[Value]) -> Value:
    return casadi.densify(casadi.vertcat(casadi.SX(0, 1), *entries))


def _declared_scale(variable: Any) -> float:
    """A variable's scale: 0 where its own size serves, NaN where nothing is known."""
    factors = variable.parent_block().component("scaling_factor")
    if isinstance(factors, Suffix) and variable in factors:
        return 1 / factors[variable]
    return (variable.scale or 0.0) if isinstance(variable, Unknown) else np.nan
