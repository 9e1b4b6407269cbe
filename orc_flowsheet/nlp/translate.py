"""Walk Pyomo expressions into CasADi symbols, or into numbers."""

from collections.abc import Callable
from typing import Any

import casadi
from pyomo.common.numeric_types import native_types
from pyomo.core import expr
from pyomo.core.expr.numeric_expr import MaxExpression, MinExpression

from .chain_rule import Use
from .compiled import Formula, compiled_now
from .formula import Call, Output
from .maths import Value
from .scalar import Record, Scalar, as_casadi


class Translator(expr.StreamBasedExpressionVisitor):
    """Translates expressions into numbers, each shared subexpression once.

    `leaf` gives what stands for a variable or a mutable parameter.
    """

    def __init__(self, leaf: Callable[[Any], Value]) -> None:
        super().__init__()
        self.leaf = leaf
        # Each entry keeps its node alive, so that no other object can take the same id.
        self._known: dict[int, tuple[Any, Value]] = {}
        self._calls: dict[tuple[Any, ...], tuple[Value, ...]] = {}

    def __call__(self, expression: Value) -> Value:
        descend, result = self.beforeChild(None, expression, 0)
        return self.walk_expression(expression) if descend else result

    def beforeChild(self, parent: Any, node: Any, index: int) -> tuple[bool, Value]:
        if type(node) in native_types or not hasattr(node, "is_expression_type"):
            return False, node
        if id(node) in self._known:
            return False, self._known[id(node)][1]
        if type(node) is Output:
            return False, self._outputs(node.call)[node.position]
        if node.is_expression_type():
            return True, None
        is_symbol = node.is_variable_type() or (node.is_parameter_type() and not node.is_constant())
        return False, self._remember(node, self.leaf(node) if is_symbol else expr.value(node))

    def exitNode(self, node: Any, operands: list[Value]) -> Value:
        return self._remember(node, _operate(node, operands))

    def _remember(self, node: Any, result: Value) -> Value:
        self._known[id(node)] = node, result
        return result

    def _outputs(self, call: Call) -> tuple[Value, ...]:
        if id(call) in self._known:
            return self._known[id(call)][1]
        inputs = [self(argument) for argument in call.inputs]
        # Many states ask for the saturation curves at one pressure.
        key = call.function, *((x.node,) if isinstance(x, Scalar) else x for x in inputs)
        if key not in self._calls:
            self._calls[key] = self._call(call.function, inputs)
        return self._remember(call, self._calls[key])

    def _call(self, formula: Formula, inputs: list[Value]) -> tuple[Value, ...]:
        outputs = compiled_now(formula)(*inputs)
        return outputs if isinstance(outputs, tuple) else (outputs,)


class SymbolicTranslator(Translator):
    """Translates into symbols. New ones stand for the outputs of formulas, as `uses` records."""

    def __init__(self, leaf: Callable[[Any], casadi.SX]) -> None:
        self._record: Record = {}
        self.uses: list[Use] = []
        super().__init__(lambda node: Scalar(leaf(node), self._record))

    def exitNode(self, node: Any, operands: list[Value]) -> Value:
        result = _operate(node, operands)
        is_plain = isinstance(result, casadi.SX)
        return self._remember(node, Scalar(result, self._record) if is_plain else result)

    def _call(self, formula: Formula, inputs: list[Value]) -> tuple[Value, ...]:
        outputs = casadi.SX.sym("output", compiled_now(formula).traced.n_out()).elements()
        self.uses.append(Use(formula, [as_casadi(x) for x in inputs], outputs))
        return tuple(Scalar(output, self._record) for output in outputs)


def _operate(node: Any, operands: list[Value]) -> Value:
    if isinstance(node, expr.UnaryFunctionExpression):
        name, (operand,) = node.getname(), operands
        if hasattr(operand, name):
            return getattr(operand, name)()
        return getattr(casadi, "fabs" if name == "abs" else name)(operand)
    if isinstance(node, expr.EqualityExpression):
        return casadi.eq(*operands)
    if isinstance(node, expr.NotEqualExpression):
        return casadi.ne(*operands)
    if isinstance(node, expr.Expr_ifExpression):
        return casadi.if_else(*operands)
    if isinstance(node, MaxExpression | MinExpression):
        extreme = casadi.mmax if isinstance(node, MaxExpression) else casadi.mmin
        return extreme(casadi.vertcat(*operands))
    if isinstance(node, expr.RangedExpression):
        below, above = (casadi.lt if strict else casadi.le for strict in node.strict)
        return casadi.logic_and(below(*operands[:2]), above(*operands[1:]))
    if isinstance(node, expr.ExternalFunctionExpression):
        raise ValueError(f"{node.getname()} is an external function: orc_ipopt takes only algebra.")
    return node._apply_operation(operands)
