"""The optima of a plant whose composition is open.

There are usually several, one near each end. So each band of compositions is solved from starts of
its own, and its optima are then let go. Each may belong to another peak in pressure.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, pairwise

from ...errors import BoundaryError, CaseError, InfeasibleError
from ...fluids.mixtures.mixture import Mixture
from ...nlp import strategy
from ..composition import MOLE_FRACTION, fraction_span, two_liquids
from ..setup import Setup, prepare
from .attempts import Start, distinct, runs
from .evident_conflicts import refuse_the_impossible
from .point import Point, settle

EDGES = (0.0, 0.1, 0.35, 0.65, 0.9, 1.0)  # of the bands, in mole fraction
LOWEST, HIGHEST = f"{MOLE_FRACTION}.min", f"{MOLE_FRACTION}.max"
ON_AN_EDGE = 1e-6
CONDENSING_APPROACH = 10.0  # K above the sink
LOST = 1e-4  # of the objective: a band's best point was this much better before it was let go
APART = 0.01  # in mole fraction: two optima that lie closer are reported as one

Band = tuple[float, float]
Starts = Callable[[Setup], Iterator[Start]]


def optima_in_composition(
    setup: Setup, starts_of: Starts, improved: Callable[[list[Point]], list[Point]]
) -> list[Point]:
    """The best first, with the others among its warnings. There may be none."""
    least, most = fraction_span(setup.case, setup.mixture)
    bands = [(a, b) for a, b in pairwise(EDGES) if a < most and b > least] or [(least, most)]
    found = {band: _within(setup, band, (least, most), starts_of) for band in bands}
    tops = {band: points[0] for band, points in found.items() if points}
    points = [x for point in chain(*found.values()) for x in _let_go(setup, point)]
    if not points:
        return []
    points = improved(points + _pure_ends(setup, distinct(points), starts_of))
    best, notes = with_rivals(points), []
    for a, b in (band for band in bands if band not in tops):
        if not a - ON_AN_EDGE <= best.values[MOLE_FRACTION] <= b + ON_AN_EDGE:
            notes.append(f"No plant was found with a mole_fraction near {(a + b) / 2:g}.")
    highest = max(tops.values(), key=lambda top: top.score)
    if highest.score > best.score + LOST * abs(best.score):
        notes.append(
            f"A better plant may lie near mole_fraction = {highest.values[MOLE_FRACTION]:.3f}."
        )
    return [replace(best, warnings=[*best.warnings, *notes]), *points[1:]]


def refuse_two_liquids(setup: Setup) -> None:
    """The likely reason why a mixture has no answer."""
    T = setup.typical(f"{setup.layout.coldest_sink}.temperature") + CONDENSING_APPROACH
    for fluid in setup.fluids.values():
        if isinstance(fluid, Mixture) and (reason := two_liquids(fluid, T)):
            raise BoundaryError(reason)


def _within(setup: Setup, band: Band, span: Band, starts_of: Starts) -> list[Point]:
    """The optima in a band, from its middle and from an end of the whole span that it has.

    A peak in pressure may exist only near that end.
    """
    limits = {
        LOWEST: max(band[0], setup.specs[LOWEST]),
        HIGHEST: min(band[1], setup.specs[HIGHEST]),
    }
    low, high = max(band[0], span[0]), min(band[1], span[1])
    compositions = (low + high) / 2, *(end for end in span if end in (low, high))
    setups = map(setup.with_specs(limits).at_composition, compositions)
    return distinct([point for each in setups for point in _solved(each, starts_of)])


def _solved(setup: Setup, starts_of: Starts) -> list[Point]:
    """Some compositions may be unable to boil or condense here, while others can."""
    with suppress(CaseError, InfeasibleError):
        refuse_the_impossible(setup)
        return distinct([point for start in starts_of(setup) for point in start.optimum()])
    return []


def _let_go(setup: Setup, top: Point) -> list[Point]:
    """The optimum that a band's own leads to, once the composition may leave that band."""
    free = top.setup.with_specs({key: setup.specs[key] for key in (LOWEST, HIGHEST)})
    compiled, solution = top.compiled, top.solution
    p = compiled.memory.carry(compiled.parameters(free.specs), solution)
    point = settle(free, compiled, strategy.resolve(compiled.program, p, solution))
    return [point] if point.sound and runs(point, solution.x) else []


def _pure_ends(setup: Setup, points: list[Point], starts_of: Starts) -> list[Point]:
    """A part's range of temperature holds a mixture back, but not the other part on its own."""
    held = {key for x in points for key in x.active_limits if key not in setup.case.entries}
    if not any(key.endswith((".inlet_temperature.min", ".inlet_temperature.max")) for key in held):
        return []
    found = []
    for end in {0.0, 1.0}.intersection(fraction_span(setup.case, setup.mixture)):
        pure = prepare(setup.case.changed({MOLE_FRACTION: end}), setup.sizing)
        found += _solved(pure, starts_of)[:1]
    return found


def with_rivals(points: list[Point]) -> Point:
    """The first, which knows the others that lie at compositions of their own, and names them."""
    kept = points[:1]
    for point in (point for point in points[1:] if not point.refusals):
        x = point.values[MOLE_FRACTION]
        if all(abs(x - other.values[MOLE_FRACTION]) > APART for other in kept):
            kept.append(point)
    best, *rivals = kept
    objective = best.setup.objective[0]
    notes = [
        f"Another optimum lies at mole_fraction = {abs(x.values[MOLE_FRACTION]):.3f}, with "
        f"{objective} = {best.setup.case.quantity(objective).kind.show(x.values[objective], 5)}."
        for x in rivals
    ]
    return replace(best, rivals=tuple(rivals), warnings=[*best.warnings, *notes])
