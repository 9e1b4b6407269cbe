"""A Pyomo model, compiled once so that it can be solved at many values of its parameters."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import casadi
import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.core import Block, Constraint, Objective, Suffix, expr
from pyomo.core.base.component import ActiveComponent
from pyomo.dae import DerivativeVar, Integral
from pyomo.network import Arc

from .chain_rule import Chain, Use
from .compiled import Array
from .functions import Symbolic
from .maths import Value
from .scalar import Scalar, as_casadi, column
from .translate import SymbolicTranslator
from .unknown import Unknown, estimator

_UNDERSTOOD = Block, Constraint, Objective, Suffix
_DISCRETISE = 'Discretise it first, as with TransformationFactory("dae.collocation").'
_CURES = {
    Arc: 'Apply TransformationFactory("network.expand_arcs") first.',
    DerivativeVar: _DISCRETISE,
    Integral: _DISCRETISE,
}


@dataclass(frozen=True)
class Row:
    """One side of a constraint, as `sign * (body - bound)`: zero, or for a limit at most zero."""

    constraint: Any
    sign: int
    body: Value
    bound: Value


class Program(Symbolic):
    """The NLP of a Pyomo model.

    Fixed variables and mutable parameters make up p, and stay symbolic. `outputs` are further
    expressions to evaluate at a solution. With `merge`, variables that a constraint simply
    equates become one, and that constraint is dropped. With `sift`, rows without a free variable
    are kept from the solver, in `constant_rows`, each with its present value.
    """

    def __init__(
        self, model: Any, outputs: Sequence[Value] = (), merge: bool = False, sift: bool = False
    ) -> None:
        self.variables: list[Any] = []
        self.parameters: list[Any] = []
        self._symbols = ComponentMap()
        self._merged = ComponentMap()
        equations, limits = self._rows(model, merge)
        self.rows: list[Row] = equations + limits
        self.n_equations = len(equations)

        self.objectives = objectives = list(model.component_data_objects(Objective, active=True))
        if len(objectives) > 1:
            raise ValueError(f"The model has {len(objectives)} active objectives; keep one.")
        self.sense = int(objectives[0].sense) if objectives else 1

        translate = SymbolicTranslator(self._symbol)
        f = as_casadi(self.sense * translate(objectives[0].expr) if objectives else 0)
        g = column([r.sign * (translate(r.body) - translate(r.bound)) for r in self.rows])
        y = column([translate(output) for output in outputs])
        bounds = self._bounds(translate)
        x, p = (
            column([self._symbols[v] for v in group]) for group in (self.variables, self.parameters)
        )
        self.constant_rows: list[tuple[Row, float]] = []
        if sift:
            g = self._sifted(g, x, p, translate.uses)
        super().__init__(x, p, f, g, y, bounds, translate.uses)
        self._index()

    def with_formulas_exchanged(self) -> Self:
        other = super().with_formulas_exchanged()
        other._index()  # a scale may have changed with them
        return other

    def _index(self) -> None:
        self.position = ComponentMap(
            (leaf, i) for group in (self.variables, self.parameters) for i, leaf in enumerate(group)
        )
        self.scales = np.array([_declared_scale(variable) for variable in self.variables])

    def is_parameter(self, leaf: Any) -> bool:
        place = self.position.get(leaf, len(self.parameters))
        return place < len(self.parameters) and self.parameters[place] is leaf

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
                if bound is not None and sign * expr.value(bound) != np.inf:
                    limits.append(Row(constraint, sign, body, bound))
        return equations, limits

    def _sifted(self, g: Value, x: Value, p: Value, uses: Sequence[Use]) -> Value:
        """The rows that depend on x. The others move to `constant_rows`."""
        at = [casadi.MX.sym("x", x.numel()), casadi.MX.sym("p", p.numel())]
        evaluate = casadi.Function("rows", at, [Chain(x, p, g, uses).values(*at)])
        varying = sorted(set(evaluate.jac_sparsity(0, 0).row()))
        constant = sorted(set(range(len(self.rows))) - set(varying))
        values = evaluate(self.variable_values(), self.parameter_values()).nonzeros()
        self.constant_rows = [(self.rows[i], values[i]) for i in constant]
        self.rows = [self.rows[i] for i in varying]
        self.n_equations = sum(i < self.n_equations for i in varying)
        return column([g[i] for i in varying])

    def _merge(self, relation: Any) -> bool:
        """Make one variable of `a == b`. False if the relation is anything else."""
        if not isinstance(relation, expr.EqualityExpression):
            return False
        if not all(hasattr(side, "fixed") for side in relation.args):
            return False
        # A fixed variable is the one that is kept.
        keep, drop = sorted(map(self.representative, relation.args), key=lambda v: not v.fixed)
        if keep is not drop and not drop.fixed:
            self._merged[drop] = keep
        return keep is drop or not drop.fixed

    def _bounds(self, translate: SymbolicTranslator) -> tuple[Value, Value]:
        lower = ComponentMap((variable, [-np.inf]) for variable in self.variables)
        upper = ComponentMap((variable, [np.inf]) for variable in self.variables)
        for variable in [*self.variables, *self._merged]:
            if not variable.is_continuous():
                raise ValueError(f"{variable.name} is an integer, and Ipopt takes none. Fix it.")
            owner = self.representative(variable)
            if owner in lower and variable.lower is not None:
                lower[owner].append(translate(variable.lower))
            if owner in upper and variable.upper is not None:
                upper[owner].append(translate(variable.upper))
        return (
            column([_extreme(bounds, max, casadi.mmax) for bounds in lower.values()]),
            column([_extreme(bounds, min, casadi.mmin) for bounds in upper.values()]),
        )


def refuse_all_but_algebra(model: Any) -> None:
    """Whatever else could restrict the answer of a user's model must not be passed over."""
    for block in model.block_data_objects(active=True):
        for component in block.component_objects(active=True, descend_into=False):
            kind = component.ctype
            if kind is Suffix and component.local_name == "sosno" and len(component):
                raise ValueError(f"{component.name} declares special ordered sets: Ipopt has none.")
            restricts = kind in _CURES or issubclass(kind, ActiveComponent)
            if kind in _UNDERSTOOD or not restricts:
                continue
            if any(part.active for part in component.values()):
                cure = _CURES.get(kind, "Deactivate it, or transform it into constraints.")
                raise ValueError(f"Ipopt takes no {kind.__name__}, as {component.name} is. {cure}")


def _extreme(bounds: list[Value], of_numbers: Any, of_symbols: Any) -> Value:
    has_symbols = any(isinstance(bound, Scalar) for bound in bounds)
    return of_symbols(column(bounds)) if has_symbols else of_numbers(bounds)


def _declared_scale(variable: Any) -> float:
    """A variable's scale: 0 where its own size serves, NaN where nothing is known."""
    factors = variable.parent_block().component("scaling_factor")
    if isinstance(factors, Suffix) and variable in factors:
        return 1 / factors[variable]
    if not isinstance(variable, Unknown):
        return np.nan
    return 0.0 if variable.scale is None else expr.value(variable.scale)
