"""The optima of a preset, from the quick scan of its simple cycles."""

from collections.abc import Iterator
from dataclasses import replace

from ...cases.entries import FREE
from ...cases.registry import split_limit
from ...errors import CaseError
from ...nlp import strategy
from ..setup import Setup, prepare
from ..starts.ports import port_values
from ..starts.scan import Scan
from .attempts import Start, distinct, is_flooded, optima, runs, start_from
from .compiled import InitialValues
from .following import Batch
from .point import Point, settle
from .pressure_cap import across_the_dip

PRESSURES = ("evaporator.pressure", "condenser.pressure", ".saturation_temperature")


def scanned_optima(setup: Setup, batch: Batch) -> list[Point]:
    return across_the_dip(_followed_or_scanned(setup, batch))


def _followed_or_scanned(setup: Setup, batch: Batch) -> list[Point]:
    points = batch.follow(setup, setup.pattern)
    # A design may have several peaks. A built plant needs a scan for them only if it floods.
    if points and "evaporator" not in setup.sizing and not is_flooded(points[0]):
        return points
    scan = Scan(setup)
    if points and "evaporator" in setup.sizing:
        points = _with_other_peaks(setup, scan, points)
    elif points:
        points = distinct([*points, *start_from(setup, port_values(scan, scan.peaks[0])).optimum()])
    if points:
        return points
    guesses = [port_values(scan, peak) for peak in scan.peaks]
    starts = [start_from(setup, guess) for guess in guesses]
    return optima(starts, guesses[0], other_values=_at_free_pressures(setup))


def scanned_starts(setup: Setup) -> Iterator[Start]:
    scan = Scan(setup)
    return (start_from(setup, port_values(scan, peak)) for peak in scan.peaks)


def _at_free_pressures(setup: Setup) -> Iterator[InitialValues]:
    """A start without the case's own pressures, which may boil below the sink's temperature."""
    given = [key for key in setup.case.entries if split_limit(key)[0].endswith(PRESSURES)]
    if not given:
        return
    try:
        scan = Scan(prepare(setup.case.changed(dict.fromkeys(given, FREE)), setup.sizing))
    except CaseError:  # as when nothing else limits the sink's flow
        return
    yield port_values(scan, scan.peaks[0])


def _with_other_peaks(setup: Setup, scan: Scan, points: list[Point]) -> list[Point]:
    """Climb the peaks of the scan on which no known optimum stands."""
    taken = {scan.peak_under(point.values) for point in points}
    found, compiled = list(points), points[0].compiled
    for peak in [peak for peak in scan.peaks if peak not in taken]:
        p, x = compiled.start(setup.specs, port_values(scan, peak))
        solution = strategy.resolve(compiled.program, p, replace(points[0].solution, x=x))
        if solution.optimal and Point(setup, compiled, solution).score < points[0].score:
            continue  # checking it could only tighten its pinch, and lower it further
        point = settle(setup, compiled, solution)
        if not (point.sound and runs(point, x)):
            return []
        found.append(point)
    return distinct(found)
