"""The second peak of a built plant that boils near its critical pressure.

The latent heat fades there, so the fluid follows its source ever more closely. Net power can have
one peak at the highest pressure that is allowed, and another at about three quarters of it.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...nlp import strategy
from ...nlp.compiled import Array
from ...nlp.problem import Solution
from .attempts import distinct, runs
from .memory import Margin, Margins
from .point import Point, settle

NEAR_CRITICAL = 0.8  # of the critical pressure: a lower cap has no peak of its own
WITHIN_REACH = 0.7  # of the cap: in trials on nine plants, no peak under 0.75 lost to the cap
AT_THE_CAP, BELOW_THE_DIP = 0.9999, 0.8  # of the cap
PROMISING = 0.01  # a held plant this near to the best may pass it once it is let go
OUT_OF_REACH = 0.1  # the margin over a pressure at which the plant does not run


class OtherSide(NamedTuple):
    cap: str
    """The name of an evaporator's highest pressure."""
    held: dict[int, float]
    """The place of its pressure in x, and a value beyond the dip."""
    margins: Margins


def across_the_dip(points: list[Point]) -> list[Point]:
    """The same optima, or a better one on the other side of a dip in an evaporator's pressure."""
    for _, held, margins in _other_sides(points[0]):
        best, p = points[0], points[0].solution.p
        if margins.are_safe(p):
            continue
        starts = filter(None, [margins.rival_near(p), best.solution])
        tries = (strategy.follow(best.compiled.program, p, start, held) for start in starts)
        if (rival := next(filter(None, tries), None)) is None:
            margins.add(Margin(p, OUT_OF_REACH, np.zeros_like(p), None))
            continue
        margin = _margin(best, rival)
        if margin.size < PROMISING and (peak := _let_go(best, rival)):
            if peak.score > best.score:
                points = distinct([peak, *points[1:]])
                continue
            margin = _margin(best, peak.solution)._replace(rival=rival)
        margins.add(margin)
    return points


def untried_limits(point: Point) -> set[str]:
    """Those that bind, but for a cap below which the plant has been tried in the same phases."""
    limits = set(point.active_limits)
    for cap, _, margins in _other_sides(point):
        rival = margins.rival_near(point.solution.p) if cap in limits else None
        if rival and not Point(point.setup, point.compiled, rival).binding_guards:
            limits.remove(cap)
    return limits


def _other_sides(point: Point) -> Iterator[OtherSide]:
    setup = point.setup
    for evaporator in setup.layout.network.of_type("evaporator"):
        name = f"{evaporator}.pressure"
        cap = setup.specs.get(f"{name}.max", np.inf)
        if evaporator in setup.sizing or point.values.get(name, 0) < WITHIN_REACH * cap:
            continue
        fluid = setup.fluids.get(setup.layout.places[evaporator][0])
        variable = point.compiled.index_of(name)
        if fluid and variable is not None and NEAR_CRITICAL < cap / fluid.critical_pressure < 1:
            share = BELOW_THE_DIP if point.values[name] > AT_THE_CAP * cap else AT_THE_CAP
            margins = point.compiled.margins[variable, share]
            yield OtherSide(f"{name}.max", {variable: share * cap}, margins)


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
