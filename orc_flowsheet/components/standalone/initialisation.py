"""Solve one unit on its own, with its inlets held."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from idaes.core import UnitModelBlockData
from idaes.core.util.exceptions import InitializationError
from pyomo.common.collections import ComponentSet
from pyomo.core import ConcreteModel, Constraint, Objective, Reference, Var, value
from pyomo.core.expr.visitor import identify_variables
from pyomo.opt import SolverFactory, check_optimal_termination

from ...nlp.unknown import initialise
from .ports import Stream, streams

SOLVED = 1e-6  # an equation's residual, over the size of its sides
USUAL_EFFECTIVENESS = 0.5
PAST_THE_EDGE = 1.02  # times the duty that just completes a change of phase


def initialise_unit(
    unit: UnitModelBlockData,
    state_args: Mapping[str, float] | None,
    solver: str | None,
    options: Any,
) -> None:
    """Where the unit has freedom left, it takes the solution that is nearest to its guesses."""
    inlets, outlets = streams(unit)
    for name, number in (state_args or {}).items():
        if not inlets[0].block.component(name).fixed:
            inlets[0].block.component(name).set_value(number)
    variables = ComponentSet(unit.component_data_objects(Var))
    own = list(unit.component_data_objects(Constraint, active=True))
    if all(x.value is not None for x in variables) and all(
        map(_holds, own + _specifications(unit))
    ):
        _check_phases(unit, inlets + outlets)
        return

    _check_phases(unit, inlets)
    held = [x for inlet in inlets for x in _inputs(inlet) if not x.fixed]
    try:
        for variable in held:
            variable.fix()
        unit.guess_outlets()
        initialise(variables)
        _solve(unit, own, SolverFactory(solver or "orc_ipopt", options=options or {}))
    finally:
        for variable in held:
            variable.unfix()
    _check_phases(unit, outlets)


def share_out(inlets: Sequence[Stream], outlets: Sequence[Stream]) -> None:
    """Mix the inlets, and give each outlet an equal share."""
    flow = sum(inlet.flow for inlet in inlets)
    h = sum(inlet.flow * inlet.h for inlet in inlets) / flow
    for outlet in outlets:
        outlet.start(flow / len(outlets), min(inlet.p for inlet in inlets), h)


def exchange_heat(inlets: Sequence[Stream], outlets: Sequence[Stream], sign: int) -> None:
    """Pass a duty that brings each stream to its outlet's phase. +1 heats the first stream."""
    sides = list(zip(inlets, outlets, (sign, -sign), strict=True))
    for inlet, outlet, _ in sides:
        outlet.start(inlet.flow, inlet.p, inlet.h)

    # The duties that take each stream to the other's inlet temperature, into the phase of its
    # outlet, out of that phase again, and to an outlet that is fixed.
    to_the_other, into_phase, out_of_phase, given = [], [], [], []
    for (inlet, outlet, way), other in zip(sides, inlets[::-1], strict=True):
        low, high = outlet.enthalpy_range()
        near, far = (low, high) if way > 0 else (high, low)
        rate = way * inlet.flow
        to_the_other.append(rate * (inlet.enthalpy_at(other.temperature) - inlet.h))
        into_phase.append(rate * (near - inlet.h))
        out_of_phase.append(rate * (far - inlet.h))
        if outlet.is_heat_fixed:
            given.append(rate * (outlet.h - inlet.h))

    usual = min(USUAL_EFFECTIVENESS * min(to_the_other), min(out_of_phase) / PAST_THE_EDGE)
    heat = given[0] if given else max(usual, PAST_THE_EDGE * max(into_phase))
    for inlet, outlet, way in sides:
        outlet.start(inlet.flow, inlet.p, inlet.h + way * heat / inlet.flow)


def _inputs(inlet: Stream) -> list[Var]:
    """In a built flowsheet an inlet has no equation of state, so all its variables are held."""
    inlet.start(inlet.flow, inlet.p, inlet.h)
    if any(inlet.block.component_data_objects(Constraint, active=True)):
        return list(inlet.block.define_state_vars().values())
    return list(inlet.block.component_data_objects(Var))


def _specifications(unit: UnitModelBlockData) -> list[Constraint]:
    """The equations outside the unit that speak of nothing else, such as a given superheat."""
    inside = ComponentSet(unit.component_data_objects(Var))
    parent = unit.parent_block()
    beside = parent.component_data_objects(Constraint, active=True, descend_into=False)
    return [x for x in beside if x.equality and (free := _free([x])) and free <= inside]


def _solve(unit: UnitModelBlockData, own: list[Constraint], solver: Any) -> None:
    equations = [x for x in own if x.equality]
    freedom = len(_free(equations)) - len(equations)
    if freedom < 0:
        raise InitializationError(
            f"{unit.name} has {-freedom} value(s) too many fixed, once its inlets are held. "
            "Fix them after initialize()."
        )
    constraints = own + _specifications(unit)[:freedom]
    alone = ConcreteModel()
    alone.constraints = Reference(constraints)
    alone.distance = Objective(
        expr=sum(((x - x.value) / _scale(x)) ** 2 for x in _free(constraints))
    )
    if not check_optimal_termination(solver.solve(alone)):
        raise InitializationError(
            f"{unit.name} has no solution that could be found, with its inlets as they are. "
            "Check their values, and those that are fixed."
        )


def _free(constraints: Iterable[Constraint]) -> ComponentSet:
    return ComponentSet(
        x for each in constraints for x in identify_variables(each.expr, include_fixed=False)
    )


def _scale(variable: Var) -> float:
    return getattr(variable, "scale", None) or abs(variable.value) or 1.0


def _holds(constraint: Constraint) -> bool:
    sides = [value(side, exception=False) for side in constraint.expr.args]
    if None in sides:
        return False
    excess = abs(sides[0] - sides[1]) if constraint.equality else -constraint.slack()
    return excess <= SOLVED * max(1.0, *map(abs, sides))


def _check_phases(unit: UnitModelBlockData, ports: Iterable[Stream]) -> None:
    for port in ports:
        if fault := port.phase_fault():
            raise InitializationError(f"{unit.name}.{fault}")
