"""The second peak of a wet cycle.

Cooling dry vapour takes much of a real condenser's area. So net power can have one peak where the
exhaust is just saturated, and another where the expander's inlet is nearly dry.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...cases.registry import SIMPLE, WET
from ...nlp import ipopt, strategy
from ...nlp.problem import Problem
from ..setup import Setup
from .cache import compile_flowsheet
from .memory import carry_over
from .point import Point, settle

DRY = 1.01  # the quality of an exhaust that is clearly past the dew point
PROMISING = 0.003  # a held cycle this near to the best may pass it once it is let go


def across_the_dew_point(points: list[Point]) -> Iterator[Point]:
    setup = points[0].setup
    layout, network = setup.layout, setup.layout.network
    for expander in network.of_type("expander"):
        condensers = [x.destination for x in network.circuit_of[network.pipe_into[expander]].pipes]
        condensers = [x for x in condensers if network.types[x] == "condenser"]
        is_real = any(setup.case.model(name).name != SIMPLE for name in condensers)
        if is_real and layout.places[expander].cycle == WET:
            yield from _other_side(points, expander)


def _other_side(points: list[Point], expander: str) -> Iterator[Point]:
    """The optimum on the side on which none of these lies, if it could be the best."""
    best, setup = points[0], points[0].setup
    inlet, outlet = f"{expander}.inlet_quality", f"{expander}.outlet_quality"
    are_dry = [point.values[outlet] > DRY for point in points]
    has_both_sides = any(are_dry) and not all(are_dry)
    if has_both_sides or setup.specs.keys() & {inlet, outlet}:
        return
    if not best.compiled.freedom:
        return
    if all(are_dry):
        held = setup.with_specs({f"{outlet}.max": 1.0})
    else:
        driest = setup.span(inlet, 0, 1)[1]
        held = setup.holding({inlet: driest})
    rival = _optimum_of(held, best)
    if rival and rival.score > best.score - PROMISING * abs(best.score):
        p, x = best.compiled.start(setup.specs, rival.variables)
        found = strategy.resolve(best.compiled.program, p, replace(best.solution, x=x))
        if (point := settle(setup, best.compiled, found)).sound:
            yield point


def _optimum_of(held: Setup, beside: Point) -> Point | None:
    """Sought with little effort, since there may well be none."""
    compiled = compile_flowsheet(held)
    (leads,) = compiled.memory.leads(compiled.parameters(held.specs)[None])
    solution = carry_over(compiled.program, leads[:1])[0] if leads else None
    if not solution:
        start = Problem(compiled.program, *compiled.start(held.specs, beside.variables))
        solution = ipopt.solve(start, strategy.IN_REGION)
    if not solution.optimal:
        return None
    compiled.memory.add([solution])
    return Point(held, compiled, solution)
