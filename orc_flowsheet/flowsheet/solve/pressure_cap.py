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
from .attempts import SAME, distinct
from .memory import Margin, Margins
from .point import Point, settle

NEAR_CRITICAL = 0.8  # of the critical pressure: a lower cap has no peak of its own
WITHIN_REACH = 0.7  # of the cap: in trials on nine plants, no peak under 0.75 lost to the cap
AT_THE_CAP, BELOW_THE_DIP = 0.9999, 0.8  # of the cap
PROMISING = {AT_THE_CAP: 1e-4, BELOW_THE_DIP: 0.01}  # the lower peak's place is not known
OUT_OF_REACH = 0.1  # the margin over a pressure at which the plant does not run


class OtherSide(NamedTuple):
    cap: str
    """The name of an evaporator's highest pressure."""
    held: dict[int, float]
    """The place of its pressure in x, and a value beyond the dip."""
    promising: float
    """A plant that is held there, and is within this share of the best, may pass it if let go."""
    margins: Margins


def across_the_dip(points: list[Point]) -> list[Point]:
    """The same optima, or a better one on the other side of a dip in an evaporator's pressure."""
    for side in _other_sides(points[0]):
        if side.margins.are_safe(points[0].solution.p):
            continue
        if peak := _higher(points[0], side):
            points = distinct([peak, *points[1:]])
    return points


def untried_limits(point: Point) -> set[str]:
    """The active limits, but for a cap below which the plant has been tried in the same phases."""
    limits = set(point.active_limits)
    for side in _other_sides(point):
        rival = side.margins.rival_near(point.solution.p) if side.cap in limits else None
        if rival and not Point(point.setup, point.compiled, rival).binding_guards:
            limits.remove(side.cap)
    return limits


def _other_sides(point: Point) -> Iterator[OtherSide]:
    setup = point.setup
    for evaporator in setup.layout.network.of_type("evaporator"):
        name = f"{evaporator}.pressure"
        cap = setup.specs.get(f"{name}.max", np.inf)
        if evaporator in setup.sizing or point.values.get(name, 0) < WITHIN_REACH * cap:
            continue
        fluid = setup.fluids.get(setup.layout.places[evaporator].stream)
        variable = point.compiled.index_of(name)
        if fluid and variable is not None and NEAR_CRITICAL < cap / fluid.critical_pressure < 1:
            share = BELOW_THE_DIP if point.values[name] > AT_THE_CAP * cap else AT_THE_CAP
            margins = point.compiled.margins[variable, share]
            yield OtherSide(f"{name}.max", {variable: share * cap}, PROMISING[share], margins)


def _higher(best: Point, side: OtherSide) -> Point | None:
    """The peak on that side, if it is higher. Otherwise the margin over it is remembered."""
    program, p = best.compiled.program, best.solution.p
    rival = side.margins.rival_near(p)
    held = strategy.follow(program, p, rival, side.held) if rival else None
    if held is None:
        held = strategy.follow(program, p, best.solution, side.held)
    if held is None:
        side.margins.add(Margin(p, OUT_OF_REACH, np.zeros_like(p), None))
        return None
    margin = _margin(best, held)
    if margin.size < side.promising:
        let_go = replace(held, bound_multipliers=best.solution.bound_multipliers)
        free = strategy.resolve(program, p, let_go)
        own = _margin(best, free)
        if free.optimal and own.size > SAME:
            margin = own._replace(rival=held)
        elif own.size < -SAME:
            peak = settle(best.setup, best.compiled, free)
            if peak.sound and not peak.edges and peak.score > best.score:
                return peak
    side.margins.add(margin)
    return None


def _margin(best: Point, rival: Solution) -> Margin:
    program, score = best.compiled.program, best.score

    def relative_slopes(solution: Solution) -> Array:
        (slopes,) = program.parameter_gradient(solution.x, solution.p, solution.multipliers)
        return -slopes / abs(Point(best.setup, best.compiled, solution).score)

    size = (score - Point(best.setup, best.compiled, rival).score) / abs(score)
    return Margin(rival.p, size, relative_slopes(best.solution) - relative_slopes(rival), rival)
