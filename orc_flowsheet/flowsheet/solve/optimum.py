"""Find the best sound point of a setup, or say why there is none."""

from contextlib import suppress

from ...cases.registry import WET
from ...errors import BoundaryError, InfeasibleError, SolveError
from ...nlp.compiled import Array
from ..composition import is_open
from ..setup import Setup
from .attempts import Start, distinct, optima, refuse_again, remember, start_from
from .cache import ONE_AT_A_TIME, searches_of
from .compiled import CompiledFlowsheet, InitialValues
from .dew_point import across_the_dew_point
from .evident_conflicts import evident_conflict, refuse_the_impossible
from .following import Batch, follow
from .mixtures import optima_in_composition, refuse_two_liquids
from .networks import refined_optima, searched_optima, searched_starts, with_neighbours
from .point import Point
from .presets import scanned_optima, scanned_starts


class Refusal(BoundaryError):
    """There is an optimum, but it lies where the model does not hold."""


def optimise(
    setup: Setup, initial_values: InitialValues | None = None, batch: Batch | None = None
) -> Point:
    """Start from the nearest known optimum if that works, and otherwise afresh."""
    with ONE_AT_A_TIME:
        if initial_values:
            points = follow(setup, initial_values) or optima(
                [start_from(setup, initial_values)], initial_values
            )
        else:
            points = _afresh(setup, batch or Batch())
        remember(points)
        return _accepted(points[0])


def _afresh(setup: Setup, batch: Batch) -> list[Point]:
    can_scan = not (setup.case.has_paths or setup.layout.arrivals)
    if setup.mixed and is_open(setup.case):
        if can_scan:
            points = optima_in_composition(setup, scanned_starts, distinct)
        else:
            points = optima_in_composition(setup, searched_starts, with_neighbours)
        if points:
            return points
    refuse_the_impossible(setup)
    try:
        _refuse_a_known_conflict(setup, batch)
        points = _scanned_first(setup, batch) if can_scan else searched_optima(setup, batch)
    except (InfeasibleError, SolveError):
        refuse_two_liquids(setup)
        raise
    if WET in setup.layout.kinds:
        points = distinct([*points, *across_the_dew_point(points)])
    return points


def _scanned_first(setup: Setup, batch: Batch) -> list[Point]:
    """The scan knows nothing of friction, so in a deep vacuum all its starts may fail."""
    try:
        return scanned_optima(setup, batch)
    except SolveError:
        with suppress(InfeasibleError, SolveError):
            return searched_optima(setup, batch)
        raise


def _refuse_a_known_conflict(setup: Setup, batch: Batch) -> None:
    """Raise if a nearby case's conflict holds here too. A known optimum is tried first: it is
    quicker."""
    searches = searches_of(setup)
    if not searches.has_failed or setup.sizing:
        return
    if not any(batch.leap(setup, pattern) for pattern in searches.patterns or [setup.pattern]):
        for pattern, known in searches.conflicts_near(setup).items():
            refuse_again(setup.in_phases(pattern), known)
        if searches.has_lacked_heat and (conflict := evident_conflict(setup)):
            raise InfeasibleError(conflict)


def refine(setup: Setup, initial_values: InitialValues, near: Point) -> Point:
    """The optimum of a plant that is `near` but for its models, from values with its hardware."""
    with ONE_AT_A_TIME:
        points = refined_optima(setup, initial_values, near)
        remember(points)
        return _accepted(points[0])


def solve_from(setup: Setup, compiled: CompiledFlowsheet, start: tuple[Array, Array]) -> Point:
    """The optimum from one start, for a flowsheet that its setup no longer describes."""
    with ONE_AT_A_TIME:
        return _accepted(optima([Start(setup, compiled, *start)], None)[0])


def _accepted(point: Point) -> Point:
    if point.refusals:
        raise Refusal(point.refusals[0])
    return point
