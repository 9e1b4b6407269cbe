"""The second peak of a built plant that boils near its critical pressure.

The latent heat fades there, so the fluid follows its source ever more closely. Net power can have
one peak at the highest pressure that is allowed, and another at about three quarters of it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...nlp import strategy
from ...nlp.compiled import Array
from ...nlp.problem import Solution
from .attempts import distinct, runs
from .memory import Margin
from .point import Point, settle

NEAR_CRITICAL = 0.8  # of the critical pressure: a lower cap has no peak of its own
WITHIN_REACH = 0.7  # of the cap: in trials on nine plants, no peak under 0.75 lost to the cap
AT_THE_CAP, BELOW_THE_DIP = 0.9999, 0.8  # of the cap
PROMISING = 0.01  # a held plant this near to the best may pass it once it is let go
OUT_OF_REACH = 0.1  # the margin over a pressure at which the plant does not run


def across_the_dip(points: list[Point]) -> list[Point]:
    """The same optima, or a better one on the other side of a dip in an evaporator's pressure."""
    for variable, pressure in _other_sides(points[0]):
        best = points[0]
        margins = best.compiled.margins[variable, pressure > best.solution.x[variable]]
        if margins.are_safe(best.solution.p):
            continue
        program, p, held = best.compiled.program, best.solution.p, {variable: pressure}
        starts = filter(None, [margins.rival_near(p), best.solution])
        rival = next(filter(None, (strategy.follow(program, p, x, held) for x in starts)), None)
        if rival is None:
            margins.add(Margin(p, OUT_OF_REACH, np.zeros_like(p), None))
            continue
        margin = _margin(best, rival)
        if margin.size < PROMISING and (peak := _let_go(best, rival)):
            points = distinct([*points, peak])[:1]
            if points[0] is peak:
                continue
            margin = _margin(best, peak.solution)._replace(rival=rival)
        margins.add(margin)
    return points


def _other_sides(point: Point) -> Iterator[tuple[int, float]]:
    """Where x holds the pressure of each such evaporator, and a pressure beyond its dip."""
    setup = point.setup
    for evaporator in setup.layout.network.of_type("evaporator"):
        name = f"{evaporator}.pressure"
        cap, pressure = setup.specs.get(f"{name}.max", np.inf), point.values[name]
        if pressure < WITHIN_REACH * cap or evaporator in setup.sizing:
            continue
        fluid = setup.fluids.get(setup.layout.places[evaporator][0])
        variable = point.compiled.index_of(name)
        if fluid and variable is not None and NEAR_CRITICAL < cap / fluid.critical_pressure < 1:
            yield variable, cap * (BELOW_THE_DIP if pressure > AT_THE_CAP * cap else AT_THE_CAP)


def _let_go(best: Point, held: Solution) -> Point | None:
    """The peak next to a held plant, unless that is the best one again."""
    free = replace(held, bound_multipliers=best.solution.bound_multipliers)
    solution = strategy.resolve(best.compiled.program, held.p, free)
    peak = settle(best.setup, best.compiled, solution)
    is_another = peak.sound and len(distinct([best, peak])) == 2
    return peak if is_another and not peak.edges and runs(peak, best.solution.x) else None


def _margin(best: Point, rival: Solution) -> Margin:
    program, score = best.compiled.program, best.score

    def relative_slopes(solution: Solution) -> Array:
        (slopes,) = program.parameter_gradient(solution.x, solution.p, solution.multipliers)
        return -slopes / abs(Point(best.setup, best.compiled, solution).score)

    size = (score - Point(best.setup, best.compiled, rival).score) / abs(score)
    return Margin(rival.p, size, relative_slopes(best.solution) - relative_slopes(rival), rival)
