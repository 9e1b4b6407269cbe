"""The trade between two results: a Pareto front, each point of which is a converged NLP.

A point optimises one result with a limit on the other. That limit's dual is the front's slope.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

from ..cases.case import Case
from ..cases.files import CaseLike, load
from ..cycles.optimum import without_explanations
from ..cycles.setup import objective_of, prepare
from ..errors import CaseError, InfeasibleError, SolveError
from ..nlp.compiled import Array
from ..report.progress import progress_bar
from ..report.result import Result
from .designing import design
from .running import Row
from .sweeping import as_table

MOST_POINTS = 1000
SURVEY = 12  # points that find the front's shape, before it is divided evenly
SLACK = 1e-6  # of a result's range: how near an end of the front comes to that result's optimum
NO_CONFLICT = 1e-6  # a result whose range is a smaller share of its value does not change
LEAST_POWER = 0.1  # of the most: where a front ends that would run on to no plant at all


class Axis(NamedTuple):
    name: str
    sense: int

    @property
    def objective(self) -> str:
        return f"{'maximise' if self.sense > 0 else 'minimise'} {self.name}"

    @property
    def limit(self) -> str:
        return f"{self.name}.{'min' if self.sense > 0 else 'max'}"


class Stop(NamedTuple):
    place: Array
    """Each result, from 0 at its best to 1 at its worst."""
    slope: float
    result: Result


def pareto(
    case: CaseLike,
    first: str,
    second: str,
    changes: Mapping[str, Any] | None = None,
    *,
    points: int = 21,
    progress: bool | None = None,
) -> pd.DataFrame:
    """Evenly spread designs, from the best in the first result to the best in the second.

    `slope` is d(first)/d(second) along the front, in SI. `chosen` marks the point nearest to the
    ideal, where both would be at their best; each axis counts by its range on the front.
    """
    if not (isinstance(points, int) and 2 <= points <= MOST_POINTS):
        raise CaseError(f"A front has from 2 to {MOST_POINTS} points, and not {points}.")
    case = load(case).changed(changes)
    axes = [Axis(*objective_of(case.changed({"objective": text}))) for text in (first, second)]
    if axes[0].name == axes[1].name or any(axis.name in case.entries for axis in axes):
        raise CaseError("A front needs two different results, neither of which the case fixes.")
    with progress_bar(points + SURVEY, 0, progress) as advance:
        front = Front(_with_one_set_of_limits(case, axes), axes)
        for _ in range(SURVEY if len(front.stops) > 1 else 0):
            front.halve_the_longest_step()
            advance()
        stops = [front.stops[0]]
        for place, direction in front.even_places(points)[1:-1]:
            stops += filter(None, [front.stop_at(place, direction)])
            advance()
    return front.table(_undominated([*stops, front.stops[-1]]))


class Front:
    def __init__(self, case: Case, axes: list[Axis]) -> None:
        self.axes, self.notes, self.gaps = axes, list[str](), set[int]()
        self.case, ends = self._ends(case)
        self.ideal, worst = (
            np.array([end[axis.name] for end, axis in zip(pair, axes, strict=True)])
            for pair in (ends, ends[::-1])
        )
        self.range = worst - self.ideal
        self.stops = [Stop(np.zeros(2), math.nan, ends[0])]
        # Many designs may share the best of one result. Of those, take the best in the other.
        for i in (0, 1):
            if self._has_conflict():
                found = self._solve(1 - i, SLACK) or Stop(np.zeros(2), math.nan, ends[i])
                self.range[1 - i] = found.result[axes[1 - i].name] - self.ideal[1 - i]
                ends[i], self.stops[i:] = found.result, [found]
        if self._has_conflict():
            self.stops = [stop._replace(place=self._place(stop.result)) for stop in self.stops]
            return
        best = min(
            ends,
            key=lambda end: (
                -sum(
                    a.sense * end[a.name] / abs(x or 1)
                    for a, x in zip(axes, self.ideal, strict=True)
                )
            ),
        )
        self.stops = [Stop(np.zeros(2), math.nan, best)]
        self.notes.append("One design is the best in both, so the front is a single point.")

    def halve_the_longest_step(self) -> None:
        steps = np.diff([stop.place for stop in self.stops], axis=0)
        lengths = [
            0 if id(a) in self.gaps else np.hypot(*x)
            for a, x in zip(self.stops, steps, strict=False)
        ]
        i = int(np.argmax(lengths))
        start = self.stops[i]
        found = self.stop_at(start.place + steps[i] / 2, steps[i]) if lengths[i] else None
        share = (found.place - start.place) / steps[i] if found else np.zeros(2)
        if found and ((share > 1e-6) & (share < 1 - 1e-6)).all():
            self.stops.insert(i + 1, found)
        else:
            self.gaps.add(id(start))

    def even_places(self, count: int) -> list[tuple[Array, Array]]:
        """Places at equal distances along the surveyed curve, and its direction at each."""
        places = np.array([stop.place for stop in self.stops])
        if len(places) == 1:
            return []
        lengths = np.r_[0, np.hypot(*np.diff(places, axis=0).T).cumsum()]
        curve, along = PchipInterpolator(lengths, places), np.linspace(0, lengths[-1], count)
        return list(zip(curve(along), curve(along, 1), strict=True))

    def stop_at(self, place: Array, direction: Array) -> Stop | None:
        """The limit goes on the result that changes faster here, which crosses the front best."""
        limited = int(np.abs(direction).argmax())
        return self._solve(1 - limited, place[limited])

    def table(self, stops: list[Stop]) -> pd.DataFrame:
        nearest = int(np.argmin([np.hypot(*stop.place) for stop in stops]))
        leading = [
            {axis.name: stop.result[axis.name] for axis in self.axes}
            | {"slope": stop.slope, "chosen": i == nearest}
            for i, stop in enumerate(stops)
        ]
        table = as_table(self.case, leading, [Row.of(stop.result) for stop in stops])
        own = {axis.limit for axis in self.axes}  # the front's limits say nothing of a design
        table["active_limits"] = [
            ", ".join(n for n in stop.result.active_limits if n not in own) for stop in stops
        ]
        table.attrs["warnings"] = list(dict.fromkeys(self.notes))
        return table

    def _ends(self, case: Case) -> tuple[Case, list[Result]]:
        def optima(case: Case) -> list[Result]:
            return [design(case, {"objective": axis.objective}) for axis in self.axes]

        if case.mentions("net_power"):
            return case, optima(case)
        least = LEAST_POWER * design(case, {"objective": "net_power"})["net_power"]
        case = case.changed({"net_power.min": least})
        ends = optima(case)
        if any("net_power.min" in end.active_limits for end in ends):
            self.notes.append(
                f"The front ends at {LEAST_POWER:.0%} of the highest net power. "
                "Give net_power.min to end it elsewhere."
            )
        return case, ends

    def _has_conflict(self) -> bool:
        senses = np.array([axis.sense for axis in self.axes])
        return bool((-senses * self.range > NO_CONFLICT * np.abs(self.ideal)).all())

    def _place(self, result: Result) -> Array:
        return (np.array([result[axis.name] for axis in self.axes]) - self.ideal) / self.range

    def _solve(self, optimised: int, share: float) -> Stop | None:
        goal, held = self.axes[optimised], self.axes[1 - optimised]
        level = float((self.ideal + share * self.range)[1 - optimised])
        try:
            with without_explanations():
                result = design(self.case, {"objective": goal.objective, held.limit: level})
        except (InfeasibleError, SolveError) as error:
            shown = self.case.declared(held.name).kind.show(level)  # type: ignore[union-attr]
            self.notes.append(f"No point was found with {held.limit} = {shown}. {error}")
            return None
        dual = result.sensitivities[held.limit]
        slope = dual if optimised == 0 else 1 / dual if dual else math.nan
        return Stop(self._place(result), slope, result)


def _with_one_set_of_limits(case: Case, axes: list[Axis]) -> Case:
    """A default pinch gives way where cost counts. Along a front it must do so everywhere."""
    priced = next(
        (c for c in (case.changed({"objective": a.objective}) for a in axes) if c.weighs_cost), None
    )
    if not priced:
        return case
    specs = prepare(priced.changed({"cycle": "subcritical"}), priced.unsized).specs
    return case.changed({name: x for name, x in specs.items() if name.endswith(".pinch")})


def _undominated(stops: list[Stop]) -> list[Stop]:
    """A front may have a gap, where several limits lead to one design."""
    kept: list[Stop] = []
    for stop in sorted(stops, key=lambda stop: tuple(stop.place)):
        if not kept or stop.place[1] < kept[-1].place[1] - SLACK:
            kept.append(stop)
    return kept
