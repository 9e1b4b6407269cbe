"""One NLP for several periods: the hardware is shared, and each period has its own operation."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..cases.registry import split_limit
from ..errors import CaseError, SolveError
from ..nlp import strategy
from ..nlp.compiled import Array
from ..nlp.stack import Stack, sharing
from .build import Flowsheet
from .phases import Pattern
from .setup import Setup
from .solve.cache import ONE_AT_A_TIME, compile_flowsheet
from .solve.compiled import CompiledFlowsheet, InitialValues
from .solve.point import Point, inspect
from .starts.guess import Guess

OF_THE_YEAR = ("useful_power", "net_income")
"""The flowsheet's own variables for what costs are set against. Their definitions are averaged."""
MOST_VARIABLES = 1_000_000


class Period(NamedTuple):
    weight: float
    conditions: Mapping[str, float]
    start: InitialValues


class Periods(NamedTuple):
    points: list[Point]
    sensitivities: dict[str, float]
    """Of the mean objective, to an input that changes in every period alike."""


def commonest_pattern(points: Sequence[Point], weights: Sequence[float]) -> Pattern:
    """The periods of one NLP have one pattern of phases."""
    totals: dict[Pattern, float] = defaultdict(float)
    for point, weight in zip(points, weights, strict=True):
        totals[point.setup.pattern] += weight
    return max(totals, key=totals.__getitem__)


def in_pattern(point: Point, pattern: Pattern) -> InitialValues:
    """A start near this point, with its pipes in these phases."""
    if point.setup.pattern == pattern:
        return point.variables
    return Guess(point.setup, point.streams).port_values(pattern)


def optimise_periods(
    setup: Setup, periods: Sequence[Period], kind: type[Flowsheet] = Flowsheet
) -> Periods:
    """`setup.shared` names the hardware that is chosen, and `setup.specs` has where it starts."""
    weights = np.array([period.weight for period in periods])
    weights /= weights.sum()
    setups = [setup.with_specs(period.conditions) for period in periods]
    with ONE_AT_A_TIME:
        compiled = compile_flowsheet(setup, kind)
        if len(periods) * len(compiled.program.variables) > MOST_VARIABLES:
            raise CaseError(
                f"One problem has at most {MOST_VARIABLES} variables. Use fewer periods or points, "
                "or fewer cells."
            )
        shared, averaged = _what_is_shared(setup, compiled)
        columns = sharing(np.arange(len(compiled.program.variables)), shared, len(periods))
        stack = Stack(compiled.program, weights, columns, averaged)
        stack.least_slope = kind.least_slope
        starts = [
            compiled.start(own.specs, period.start)
            for own, period in zip(setups, periods, strict=True)
        ]
        p, x = (np.array(side) for side in zip(*starts, strict=True))
        _start_from_the_mean(compiled, x, weights)
        solution = strategy.solve_stack(stack, p.ravel(), stack.join(x))
        if not solution.optimal:
            raise SolveError(f"The joint problem was not solved. Ipopt says: {solution.message}")
        parts = zip(setups, stack.split(solution), strict=True)
        points = [inspect(own, compiled, part)[0] for own, part in parts]
        if faults := [fault for point in points for fault in point.faults]:
            raise SolveError(f"One period or point fails a check. {faults[0]}")
        if refusals := [refusal for point in points for refusal in point.refusals]:
            raise CaseError(refusals[0])
        slopes = [point.sensitivities for point in points]
    return Periods(points, {n: float(weights @ [one[n] for one in slopes]) for n in slopes[0]})


def _what_is_shared(setup: Setup, compiled: CompiledFlowsheet) -> tuple[list[int], list[int]]:
    """The variables that all periods have in common, and the rows that hold for the whole year."""
    program, sheet = compiled.program, compiled.sheet
    own = [name for name in OF_THE_YEAR if hasattr(sheet.model.fs, name)]
    leaves = [*sheet.specs.shared.values(), *map(sheet.model.fs.component, own)]
    definitions = {f"{name}_definition" for name in own}
    rows = [i for i, row in enumerate(program.rows) if row.constraint.local_name in definitions]
    for key, limits in compiled.limit_rows.items():
        name = split_limit(key)[0]
        is_hardware = name in setup.shared or name.endswith(".area")
        if is_hardware or name in setup.case.costs_weighed:
            rows += limits
    return [program.position[program.representative(leaf)] for leaf in leaves], rows


def _start_from_the_mean(compiled: CompiledFlowsheet, x: Array, weights: Array) -> None:
    for name in OF_THE_YEAR:
        leaf = compiled.sheet.model.fs.component(name)
        if leaf is not None:
            place = compiled.program.position[leaf]
            x[:, place] = weights @ x[:, place]
