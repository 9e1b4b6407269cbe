"""A Pareto front: evenly spread designs between two optima, each of them a converged NLP."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

from ...cases.case import Case
from ...cases.files import CaseLike, load
from ...errors import CaseError
from ...flowsheet.setup import prepare
from ...nlp.compiled import Array
from ...report.text.progress import progress_bar
from ..sweep.jobs import Row
from ..sweep.table import as_table
from ..variants import as_subcritical
from .epsilon_constraint import SLACK, Axis, FrontPoint, TradeOff

MOST_POINTS = 1000
SURVEY = 12  # points that find the front's shape, before it is divided evenly
SMALLEST_GAP = 0.01  # of a result's range: a limit that is slack by more has fallen into a gap
PAST_THE_EDGE = 1e-3  # of the other's range: a gain that only the far side of a gap can give


def pareto(
    case: CaseLike,
    first: str,
    second: str,
    changes: Mapping[str, Any] | None = None,
    *,
    count: int = 21,
    progress: bool | None = None,
) -> pd.DataFrame:
    """Evenly spread designs, from the best in the first result to the best in the second.

    `slope` is d(first)/d(second) along the front, in SI. `chosen` marks the point nearest to the
    ideal, where both would be at their best; each axis counts by its range on the front.
    `attrs["warnings"]` tells of gaps, and of points that were not found.
    """
    if not (isinstance(count, Integral) and 2 <= count <= MOST_POINTS):
        raise CaseError(f"A front has from 2 to {MOST_POINTS} points, and not {count!r}.")
    case = load(case, changes)
    axes = [Axis(*case.changed({"objective": text}).objective) for text in (first, second)]
    _require_a_choice(case, axes)
    with progress_bar(SURVEY + count, 0, progress) as advance:
        trade_off = TradeOff(_with_one_set_of_limits(case, axes), axes)
        if len(trade_off.ends) == 1:
            return _table(trade_off, trade_off.ends)
        front = Front(trade_off, advance)
        for _ in range(SURVEY if count > 2 else 0):
            front.halve_the_longest_step()
        return _table(trade_off, _undominated(trade_off, list(front.even_points(count))))


class Front:
    """What is known of a front: points in order, in pieces that have gaps between them."""

    def __init__(self, trade_off: TradeOff, advance: Callable[[], None]) -> None:
        self.trade_off, self.advance = trade_off, advance
        self.pieces = [list(trade_off.ends)]
        self.tried: set[tuple[FrontPoint, FrontPoint]] = set()

    def halve_the_longest_step(self) -> None:
        place = self.trade_off.place
        steps = [x for piece in self.pieces for x in pairwise(piece) if x not in self.tried]
        if not steps:
            return
        start, end = max(steps, key=lambda x: float(np.hypot(*(place(x[1]) - place(x[0])))))
        self.tried.add((start, end))
        found = self._points_at((place(start) + place(end)) / 2, place(end) - place(start))
        k = next(k for k, piece in enumerate(self.pieces) if start in piece)
        cut = self.pieces[k].index(end)
        before, after = self.pieces[k][:cut], self.pieces[k][cut:]
        new = [[x] if _lies_between(place(start), place(x), place(end)) else [] for x in found]
        if len(found) == 2:
            self.pieces[k : k + 1] = before + new[0], new[1] + after
            self.trade_off.notes.append(
                "The front has a gap, where the best design changes abruptly."
            )
        elif found:
            self.pieces[k] = before + new[0] + after

    def even_points(self, count: int) -> Iterator[FrontPoint]:
        """Each piece has its share of the steps, by its length."""
        pieces = self.pieces if count >= len(self.pieces) else [self.pieces[0], self.pieces[-1]]
        places = [np.array([self.trade_off.place(point) for point in piece]) for piece in pieces]
        lengths = [np.r_[0, np.hypot(*np.diff(x, axis=0).T).cumsum()] for x in places]
        reached = np.cumsum([0, *(along[-1] for along in lengths)])
        shares = np.diff(np.round(reached / (reached[-1] or 1) * (count - len(pieces))))
        for piece, known, along, steps in zip(pieces, places, lengths, shares, strict=True):
            if not steps:
                yield piece[-1 if piece is pieces[-1] else 0]
                continue
            yield from (piece[0], piece[-1])
            curve = PchipInterpolator(along, known)
            for distance in np.linspace(0, along[-1], int(steps) + 1)[1:-1]:
                yield from self._points_at(curve(distance), curve(distance, 1))[:1]

    def _points_at(self, place: Array, direction: Array) -> list[FrontPoint]:
        """The point at a place; or, in order, the two edges of a gap there; or none.

        The limit goes on the result that changes faster here, which crosses the front best.
        """
        self.advance()
        trade_off, limited = self.trade_off, int(np.abs(direction).argmax())
        found = trade_off.solve(1 - limited, place[limited])
        if not found or trade_off.place(found)[limited] > place[limited] - SMALLEST_GAP:
            return [found] if found else []
        level = trade_off.place(found)[1 - limited]
        near = trade_off.solve(limited, level + SLACK) or found
        far = trade_off.solve(limited, max(SLACK, level - PAST_THE_EDGE))
        if far and trade_off.axes[1 - limited].limit not in far.result.active_limits:
            far = trade_off.solve(1 - limited, trade_off.place(far)[limited] + SLACK) or far
        return sorted(filter(None, (near, far)), key=lambda point: trade_off.place(point)[0])


def _lies_between(start: Array, place: Array, end: Array) -> bool:
    margin = np.array([SLACK, -SLACK])
    return bool(((place - start - margin) * (end - margin - place) > 0).all())


def _undominated(trade_off: TradeOff, points: list[FrontPoint]) -> list[FrontPoint]:
    """Several limits may lead to one design, and a local optimum may lie behind the front."""
    kept: list[FrontPoint] = []
    for point in sorted(points, key=lambda point: tuple(trade_off.place(point))):
        if not kept or trade_off.place(point)[1] < trade_off.place(kept[-1])[1] - SLACK / 10:
            kept.append(point)
    return kept


def _table(trade_off: TradeOff, points: list[FrontPoint]) -> pd.DataFrame:
    nearest = min(points, key=lambda point: float(np.hypot(*trade_off.place(point))))
    leading = [
        {axis.name: point.result[axis.name] for axis in trade_off.axes}
        | {"slope": point.slope, "chosen": point is nearest}
        for point in points
    ]
    table = as_table(trade_off.case, leading, [Row.of(point.result) for point in points])
    own = {axis.limit for axis in trade_off.axes}  # the front's limits say nothing of a design
    table["active_limits"] = [
        ", ".join(name for name in point.result.active_limits if name not in own)
        for point in points
    ]
    table.attrs["warnings"] = list(dict.fromkeys(trade_off.notes))
    return table


def _specs(case: Case) -> Mapping[str, float]:
    """The case's values and limits, with the defaults."""
    return prepare(as_subcritical(case), case.unsized).specs


def _require_a_choice(case: Case, axes: list[Axis]) -> None:
    if axes[0].name == axes[1].name:
        raise CaseError(f"A front needs two different results, and not {axes[0].name} twice.")
    for name, _ in axes:
        if name in case.entries:
            raise CaseError(f"The case fixes {name}, so it has no front. Set {name}=free.")
        if name in _specs(case):
            raise CaseError(f"{name} is fixed by default. Give {name}.min and .max for a front.")


def _with_one_set_of_limits(case: Case, axes: list[Axis]) -> Case:
    """A default pinch gives way where cost counts. Along a front it must do so everywhere."""
    for axis in axes:
        if (priced := case.changed({"objective": axis.objective})).weighs_cost:
            return case.changed({n: x for n, x in _specs(priced).items() if n.endswith(".pinch")})
    return case
