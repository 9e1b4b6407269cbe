"""The optima of any network, over its starts and over the patterns of its phases."""

import math
from collections.abc import Iterator
from itertools import islice

from ...cases.frozen import FrozenDict
from ...cases.network import Pipe
from ...cases.paths import COLD
from ...cases.registry import EXCHANGERS
from ...errors import SolveError
from ...nlp import strategy
from ..phases import BOILING, Edge, Guard, Pattern, phases_of
from ..setup import Setup
from ..starts.guess import Guess
from ..starts.search import Sample, as_designed, rivals, search
from .attempts import SAME, Start, distinct, is_flooded, optima, remember, runs, start_from
from .cache import searches_of
from .compiled import InitialValues
from .following import Batch, follow
from .point import Point, settle
from .pressure_cap import across_the_dip, untried_limits

MOST_SPARES = 6
STARTS, STARTS_WITH_SPLITS = 6, 9
STARTS_IN_A_BAND = 3  # of compositions
PUSHES = (0.1, -0.1)  # of a splitter's flow, from one branch to the other
BARELY = 0.02  # the quality to which a preheater that boils is held back
ROOMY = 1.0  # K by which a pinch exceeds its limit
NONE: InitialValues = FrozenDict()


def searched_optima(setup: Setup, batch: Batch) -> list[Point]:
    """Known optima are followed. A case that lies far from every search is searched as well."""
    searches = searches_of(setup)
    followed = [batch.follow(setup, pattern) for pattern in searches.patterns]
    points: list[Point] = []
    if followed and all(followed):
        points = across_the_dip(distinct([x for found in followed for x in found]))
    is_new = (
        not points or searches.is_far(setup, untried_limits(points[0])) or is_flooded(points[0])
    )
    if not points:
        points = _with_other_peaks(_fresh(setup, _samples(setup)))
    elif is_new:
        samples = [*rivals(_samples(setup)), *as_designed(setup)]
        starts = [_start_at(setup, sample) for sample in samples]
        points = _with_other_peaks([*points, *(x for start in starts for x in start.optimum())])
    points = _across_boundaries(points)
    if is_new:
        points = across_the_dip(points)
        searches.add(setup, untried_limits(points[0]))
    searches.patterns = list(dict.fromkeys(point.setup.pattern for point in points))
    return points


def refined_optima(setup: Setup, initial_values: InitialValues, near: Point) -> list[Point]:
    """From the optimum of a like plant. New hardware may move a pipe into another phase."""
    guess = Guess(setup, near.streams)
    hardware = {name: value for name, value in initial_values.items() if name in setup.case.names}
    spares = (_start(setup, guess, pattern, hardware) for pattern in _neighbours(guess))
    points = follow(setup, initial_values) or optima(
        [start_from(setup, initial_values)], initial_values, spares
    )
    return _across_boundaries(points, hardware)


def searched_starts(setup: Setup) -> Iterator[Start]:
    samples = search(setup, most=STARTS_IN_A_BAND)
    return (_start_at(setup, sample) for sample in rivals(samples))


def with_neighbours(points: list[Point]) -> list[Point]:
    """These optima, and those at other splits and in other phases."""
    return _across_boundaries(_with_other_peaks(points))


def _samples(setup: Setup) -> list[Sample]:
    has_splits = setup.sizing and setup.layout.network.of_type("splitter")
    if samples := search(setup, most=STARTS_WITH_SPLITS if has_splits else STARTS):
        return samples
    raise SolveError("No starting values were found: the states lie outside the fluids' ranges.")


def _fresh(setup: Setup, samples: list[Sample]) -> list[Point]:
    leading, first = rivals(samples), samples[0].guess

    def spares() -> Iterator[Start]:
        yield from (_start(setup, first, pattern) for pattern in _neighbours(first))
        yield from (_start_at(setup, sample) for sample in samples[len(leading) :])

    starts = [_start_at(setup, sample) for sample in (*leading, *as_designed(setup))]
    points = optima(starts, first.port_values(first.pattern()), islice(spares(), MOST_SPARES))
    tried = {start.setup.pattern for start in starts}
    if points[0].setup.pattern in tried:
        return points
    # The ranking has misled, so the first spare that works need not be the best.
    for sample in samples[len(leading) :]:
        if (pattern := sample.guess.pattern()) not in tried:
            tried.add(pattern)
            points += _start_at(setup, sample).optimum()
    return points


def _with_other_peaks(points: list[Point]) -> list[Point]:
    """A pinch may jump from one place to another as a design changes, with a peak on each side."""
    points = distinct(points)
    if not points[0].setup.sizing:
        return points
    for pipe in phases_of(points[0].setup.layout).open:
        points = distinct([*points, *_barely_boiling(points[0], pipe)])
    for splitter in points[0].setup.layout.network.of_type("splitter"):
        for push in PUSHES:
            points = distinct([*points, *_pushed(points[0], f"{splitter}.fraction", push)])
    for exchanger in _on_branches(points[0].setup):
        points = distinct([*points, *_closed_up(points[0], exchanger)])
    return points


def _barely_boiling(point: Point, pipe: Pipe) -> list[Point]:
    """The optimum that is reached once a preheater that boils has been held back."""
    setup, phases = point.setup, phases_of(point.setup.layout)
    quality, ranks = f"{pipe.origin}.cold_outlet_quality", list(setup.pattern.ranks)
    ranks[phases.open.index(pipe)] = BOILING
    boils = pipe.start == f"{pipe.origin}.{COLD}" and point.values.get(quality, 0) > 2 * BARELY
    if not boils or setup.case.mentions(quality) or not phases.is_possible(Pattern(tuple(ranks))):
        return []
    wet = setup.in_phases(Guess(setup, point.streams).pattern(tuple(ranks)))
    return _by_way_of(point, wet.with_specs({f"{quality}.max": BARELY}), wet)


def _by_way_of(point: Point, *steps: Setup) -> list[Point]:
    """Solve each from the optimum of the one before."""
    found = [point]
    for step in steps:
        guesses = [Guess(step, near.streams) for near in found]
        found = [x for guess in guesses for x in _start(step, guess, step.pattern).optimum()]
    return found


def _on_branches(setup: Setup) -> list[str]:
    """The exchangers that are being sized, and whose cold side a splitter feeds."""
    network = setup.layout.network
    return [
        name
        for name in network.of_type(*EXCHANGERS)
        if name in setup.sizing
        and network.types[network.pipe_into[f"{name}.{COLD}"].origin] == "splitter"
    ]


def _closed_up(point: Point, exchanger: str) -> list[Point]:
    """The optimum that is reached once an exchanger has been made to use up its pinch.

    Branches with room to spare trade heat at no gain, so a peak can hide beyond that plateau.
    """
    setup, outlet = point.setup, f"{exchanger}.cold_outlet_temperature"
    pinch = point.values[f"{exchanger}.pinch"]
    room = pinch - setup.span(f"{exchanger}.pinch", pinch, pinch)[0]
    if room < ROOMY or setup.span(outlet, 0, math.inf)[1] < point.values[outlet] + room:
        return []
    forced = setup.with_specs({f"{outlet}.min": point.values[outlet] + room})
    return _by_way_of(point, forced, setup)


def _pushed(point: Point, name: str, push: float) -> list[Point]:
    """The optimum that is reached once a share has been forced aside, and let go again."""
    setup, compiled, share = point.setup, point.compiled, point.values[name] + push
    low, high = setup.span(name, 0, 1)
    if not low < share < high:
        return []
    forced = setup.with_specs({f"{name}.{'min' if push > 0 else 'max'}": share})
    for step in (forced, setup):
        p = compiled.memory.carry(compiled.parameters(step.specs), point.solution)
        point = settle(step, compiled, strategy.resolve(compiled.program, p, point.solution))
        if not point.sound:
            return []
    return [point] if runs(point, point.solution.x) else []


def _start_at(setup: Setup, sample: Sample) -> Start:
    return _start(setup, sample.guess)._replace(is_long_shot=sample.is_long_shot)


def _start(
    setup: Setup, guess: Guess, pattern: Pattern | None = None, hardware: InitialValues = NONE
) -> Start:
    pattern = guess.pattern() if pattern is None else pattern
    return start_from(setup.in_phases(pattern), {**hardware, **guess.port_values(pattern)})


def _neighbours(guess: Guess) -> Iterator[Pattern]:
    """The patterns that differ from its own in one pipe, or in one pair of boundaries."""
    phases, pattern = phases_of(guess.setup.layout), guess.pattern()
    edges: list[Edge] = [*phases.guards(pattern)]
    for name, order in pattern.orders:
        edges += [(name, i) for i in range(len(order) - 1) if order[i] != order[i + 1]]
    return filter(None, (_beyond(guess, pattern, edge) for edge in edges))


def _beyond(guess: Guess, pattern: Pattern, edge: Edge) -> Pattern | None:
    """The pattern on the other side of an edge, if there is one."""
    phases = phases_of(guess.setup.layout)
    if not isinstance(edge, Guard):
        (name, i), orders = edge, dict(pattern.orders)
        order = orders[name]
        orders[name] = (*order[:i], order[i + 1], order[i], *order[i + 2 :])
        return pattern._replace(orders=tuple(orders.items()))
    if edge.pipe not in phases.open:
        return None
    ranks = list(pattern.ranks)
    ranks[phases.open.index(edge.pipe)] += 1 if edge.side == "max" else -1
    return guess.pattern(tuple(ranks)) if phases.is_possible(Pattern(tuple(ranks))) else None


def _across_boundaries(points: list[Point], hardware: InitialValues = NONE) -> list[Point]:
    """Where an optimum leans on the edge of its pattern, go on in the next."""
    waiting, crossed = list(points), set()
    while waiting:
        point = waiting.pop(0)
        for guard in point.binding_guards:
            setup, guess = point.setup, Guess(point.setup, point.streams)
            pattern = _beyond(guess, setup.pattern, guard)
            if pattern is None or (setup.pattern, pattern) in crossed:
                continue
            crossed |= {(setup.pattern, pattern), (pattern, setup.pattern)}
            found = follow(setup.in_phases(pattern))
            found = found or _start(setup, guess, pattern, hardware).optimum()
            remember(found)
            if found and found[0].score > point.score + SAME * abs(point.score):
                points = [x for x in points if x is not point] + found[:1]
                waiting += found[:1]
    return distinct(points)
