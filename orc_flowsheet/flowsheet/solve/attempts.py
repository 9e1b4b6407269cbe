"""Solve from given starts or from known optima. If none leads to an answer, say why."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from itertools import chain
from typing import NamedTuple, NoReturn

import numpy as np

from ...errors import CaseError, InfeasibleError, NoPowerError, SolveError
from ...nlp import strategy
from ...nlp.compiled import Array
from ...nlp.problem import Solution, Status
from ..setup import Setup
from .cache import compile_flowsheet, searches_of
from .compiled import CompiledFlowsheet, InitialValues
from .conflict import Diagnosis, diagnose, diagnose_again
from .evident_conflicts import evident_conflict, starved_source
from .point import Point, settle

TRICKLE = 1e-5  # of the flow at the start: any less, and the plant is not running
SHRUNK = 1e-2  # the same, for a solve that has failed
SAME = 1e-7  # two optima whose objectives differ by less than this share are one
FLOODED = 0.1  # K of subcooling above its lower limit

_explains = ContextVar("explains", default=True)


class Start(NamedTuple):
    """An NLP, with its parameters p and the initial values x of its variables."""

    setup: Setup
    compiled: CompiledFlowsheet
    p: Array
    x: Array
    is_long_shot: bool = False
    """Then it gets no second try."""

    def solved(self, solve: Callable[..., Solution] | None = None) -> Point:
        solve = solve or (strategy.solve_once if self.is_long_shot else strategy.solve)
        return settle(self.setup, self.compiled, solve(self.compiled.program, self.p, self.x))

    def optimum(self) -> list[Point]:
        """The optimum to which it leads, if that passes the checks and the plant runs there."""
        if not np.isfinite(self.x).all():
            return []
        point = self.solved()
        return [point] if point.sound and runs(point, self.x) else []


def start_from(setup: Setup, values: InitialValues) -> Start:
    compiled = compile_flowsheet(setup)
    compiled.refuse_out_of_range(setup)
    return Start(setup, compiled, *compiled.start(setup.specs, values))


@contextmanager
def without_explanations() -> Iterator[None]:
    """Skip the search for the limits in conflict, which costs several solves."""
    token = _explains.set(False)
    try:
        yield
    finally:
        _explains.reset(token)


def is_flooded(point: Point) -> bool:
    """A free subcooling can have a peak of its own, beside the one at its lower limit."""
    specs, condensers = point.setup.specs, point.setup.layout.network.of_type("condenser")
    return any(
        name not in specs and point.values.get(name, 0) > specs.get(f"{name}.min", 0) + FLOODED
        for name in (f"{condenser}.subcooling" for condenser in condensers)
    )


def optima(
    starts: Sequence[Start],
    values: InitialValues | None,
    spares: Iterable[Start] = (),
    other_values: Iterable[InitialValues] = (),
) -> list[Point]:
    """The distinct sound optima, best first. Raises if there is none.

    `values` are those of the first start, from which a conflict is sought; if in vain, then from
    the `other_values`. The `spares` are tried one by one if the starts all fail.
    """
    setup, compiled = starts[0].setup, starts[0].compiled
    searches, is_built = searches_of(setup), not setup.sizing
    tried: list[Point] = []
    idle: list[Point] = []

    def attempt(start: Start, solve: Callable[..., Solution] | None = None) -> list[Point]:
        if not np.isfinite(start.x).all():
            return []
        point = start.solved(solve)
        is_idle = not runs(point, start.x) if point.solution.optimal else _fades(point, start.x)
        if is_idle:
            idle.append(point)
            return []
        tried.append(point)
        return [point] if point.sound else []

    @cache
    def diagnosed() -> Diagnosis:
        # Even unasked, it pays to know the conflict of a built plant that fails time and again.
        is_wanted = _explains.get() or (is_built and searches.has_failed)
        if not (values and is_wanted):
            return Diagnosis(searched=False)
        for origin in chain([values], other_values):
            diagnosis = diagnose(setup, origin, _must_make_power(setup, compiled), _explains.get())
            if diagnosis.conflict or diagnosis.feasible:
                break
        return diagnosis

    # To fail takes seconds. A built plant that meets a known conflict again need not do it twice.
    known, has_one_pattern = set(searches.cures), not any(setup.pattern)
    if known and has_one_pattern and is_built and diagnosed().parties in known:
        _give_up(setup, tried, False, diagnosed())

    points = [point for start in starts for point in attempt(start)]
    if not points and (reason := starved_source(setup)):
        raise InfeasibleError(reason)
    if not points:
        for spare in spares:
            points = attempt(spare)
            if points:
                break
    if not points and not idle:
        points = attempt(starts[0], strategy.approach)
    if points:
        return distinct(points)
    diagnosis = diagnosed()
    if diagnosis.feasible:
        start = start_from(setup, diagnosis.feasible)
        points = attempt(start) or attempt(start, strategy.approach)
    return points or _give_up(setup, tried, bool(idle), diagnosis)


def refuse_again(setup: Setup, known: Collection[frozenset[str]]) -> None:
    """Raise if the setup has one of these conflicts, which a search has found nearby."""
    compiled = compile_flowsheet(setup)
    compiled.refuse_out_of_range(setup)
    diagnosis = diagnose_again(setup, known, _must_make_power(setup, compiled), _explains.get())
    if diagnosis.conflict:
        raise InfeasibleError(diagnosis.conflict, diagnosis.advice, diagnosis.parties)


def remember(points: list[Point]) -> None:
    for compiled in dict.fromkeys(point.compiled for point in points):
        compiled.memory.add([point.solution for point in points if point.compiled is compiled])


def _must_make_power(setup: Setup, compiled: CompiledFlowsheet) -> bool:
    """A simulation reports whatever it finds. An optimum that consumes power is no plant."""
    return not setup.alone and compiled.freedom > 0


def runs(point: Point, start: Array) -> bool:
    """Whether the plant makes power, with more than a trickle of the flow that it started from."""
    if not _must_make_power(point.setup, point.compiled):
        return True
    return point.values["net_power"] > 0 and not _trickles(point, start, TRICKLE)


def _fades(point: Point, start: Array) -> bool:
    """A plant that is best shrunk to nothing can stop the solver before it is there."""
    if not _trickles(point, start, SHRUNK):
        return False
    loses = point.compiled.values(point.solution)["net_power"] <= 0
    return loses or point.setup.objective[0] != "net_power"


def _trickles(point: Point, start: Array, share: float) -> bool:
    flows = [] if point.setup.alone else point.compiled.flow_indices
    return bool(flows) and point.solution.x[flows].sum() < share * start[flows].sum()


def distinct(points: list[Point]) -> list[Point]:
    """The best first, and only one of those that have the same objective."""
    if len(points) == 1:
        return points
    kept: list[Point] = []
    for point in sorted(points, key=lambda point: -point.score):
        if not kept or kept[-1].score - point.score > SAME * abs(point.score):
            kept.append(point)
    return kept


def _give_up(setup: Setup, tried: list[Point], idle: bool, diagnosis: Diagnosis) -> NoReturn:
    """Raise the error that says most. `idle` is whether a start led to a plant with no power."""
    searches = searches_of(setup)
    searches.has_failed = True
    if diagnosis.conflict and not setup.sizing:
        searches.add_conflict(setup, diagnosis.parties)
    if conflict := diagnosis.conflict or evident_conflict(setup):
        if not diagnosis.conflict:
            searches.has_lacked_heat = True
        raise InfeasibleError(conflict, diagnosis.advice, diagnosis.parties)
    if idle and diagnosis.feasible and setup.objective[0] != "net_power":
        raise CaseError(
            f'objective = "{setup.case["objective"]}" is best for a plant that makes no power. '
            "Fix or limit net_power, mass_flow or a source's outlet_temperature."
        )
    if idle and setup.case.customers and setup.objective[0] != "net_power":
        raise InfeasibleError(
            "The heat that is sold leaves the cycle no net power. "
            "Limit a customer's duty, or give net_power.min."
        )
    if idle and not diagnosis.feasible:
        raise NoPowerError("The best cycle found for this source and sink makes no net power.")
    if not diagnosis.feasible and any(p.solution.status is Status.INFEASIBLE for p in tried):
        raise InfeasibleError(
            "The solver found no point that meets the equations and limits"
            + (", even with the limits relaxed." if diagnosis.searched else ".")
        )
    reasons = [fault for point in tried for fault in point.faults]
    reasons += [f"Ipopt says: {point.solution.message}" for point in tried if not point.sound]
    known = "The case is feasible, but the" if diagnosis.feasible else "The"
    if idle:
        reasons.append("Each start led to a plant that makes no power.")
    why = reasons[0] if reasons else "It had no usable starting values."
    raise SolveError(f"{known} solver found no optimum that passes the checks. {why}")
