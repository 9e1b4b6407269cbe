"""How the optimum moves: the derivative of any result with respect to any input."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..cases.frozen import FrozenDict
from ..errors import CaseError, suggestion
from ..flowsheet.solve.cache import ONE_AT_A_TIME
from ..flowsheet.solve.point import Point, inspect
from ..nlp.tangent import Linearisation, Tangent
from ..results.derivatives import Derivatives, LimitChange
from ..results.result import Result
from .design.stages import design_cycle
from .snapshot import inputs_of
from .variants import best_cycle

STEP = 1e-6  # of an input's size, along the tangent
FAR = {"K": 30.0}  # a linear forecast means little beyond this; for other units, half the value


def derivatives(result: Result, inputs: Iterable[str] | str | None = None) -> Derivatives:
    """Every result's slope with respect to these inputs (by default all), as the optimiser follows.

    Hardware that was sized after the cycle is left out.
    """
    point = result.point or best_cycle(result.case, design_cycle)[1]
    known = inputs_of(result.case, point)
    if inputs is None:
        inputs = known
    wanted = [inputs] if isinstance(inputs, str) else list(inputs)
    for name in wanted:
        if name not in known:
            raise CaseError(
                f"{name} is not a fixed value or a limit of this cycle.{suggestion(name, known)}"
            )
    slopes, changes = {}, []
    with ONE_AT_A_TIME:
        linear = Linearisation(point.compiled.program, point.solution)
        for name in wanted:
            index = point.compiled.input_index[known[name]]
            tangent, value = linear.tangent(index), point.solution.p[index]
            slopes[name] = _slopes(result, point, tangent, index)
            reach = FAR.get(result.quantity(name).kind.si, abs(value) / 2)
            changes += [
                LimitChange(name, float(value + step), limit, becomes)
                for step, limit, becomes in _nearest_changes(point, tangent)
                if abs(step) <= reach
            ]
    return Derivatives(result, FrozenDict(slopes), tuple(changes))


def _slopes(result: Result, point: Point, tangent: Tangent, index: int) -> FrozenDict:
    """Read the results a hair to each side on the tangent, which serves measured ones too."""
    solution, step = point.solution, STEP * (abs(point.solution.p[index]) or 1.0)

    def values(shift: float) -> dict[str, float]:
        p = solution.p.copy()
        p[index] += shift
        moved = replace(solution, x=solution.x + shift * tangent.x, p=p)
        return inspect(point.setup, point.compiled, moved)[0].values

    above, below = values(step), values(-step)
    # A stand-in's area and cost, and what follows from them, are not those of the result.
    own = [
        n
        for n, x in above.items()
        if math.isclose(result.values.get(n) or 0.0, (x + below[n]) / 2, rel_tol=1e-6, abs_tol=1e-6)
    ]
    return FrozenDict({name: (above[name] - below[name]) / (2 * step) for name in own})


def _nearest_changes(point: Point, tangent: Tangent) -> list[tuple[float, str, str]]:
    """The first limit to turn active or slack as the input falls, and the first as it rises."""
    solution, events = point.solution, []
    rows = point.compiled.program.values(solution.x, solution.p)[1]
    with np.errstate(all="ignore"):
        for limit, own in point.compiled.limit_rows.items():
            price = solution.multipliers[own].sum()
            if price > 0:
                events.append((-price / tangent.multipliers[own].sum(), limit, "slack"))
            else:
                events += [(-rows[i] / tangent.rows[i], limit, "active") for i in own]
    below = max((event for event in events if event[0] < 0), default=None)
    above = min((event for event in events if event[0] >= 0), default=None)
    return [event for event in (below, above) if event]
