"""A plant's best operation in every hour of a year."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...cases.case import Case
from ...cases.files import CaseLike, load
from ...cases.frozen import FrozenDict
from ...cases.shutdowns import NO_FLOW, is_demand, is_source_flow
from ...cases.weather import WeatherLike, read_weather
from ...errors import BoundaryError, SolveError
from ...flowsheet.costing import asks_cost
from ...report.text.progress import progress_bar
from ...results.year import MISSING, OFF, Year
from ..operate import operate, plant_with
from ..sweep.jobs import Job, Row, run
from ..sweep.table import as_table
from .conditions import by_type, conditions_of
from .held import held_notes
from .lattice import HALVINGS, Lattice
from .totals import hourly_warnings, year_figures

STEPS = {
    ("sink", "temperature"): 1.0,
    ("source", "temperature"): 2.0,
    ("sink", "pressure"): 2500.0,
    ("sink", "relative_humidity"): 0.1,
    ("ambient", "temperature"): 10.0,
}
"""Of the lattice, by a component's type and its quantity."""
OTHER_STEP = 0.025  # of an input's largest value
LARGEST_ERROR = 1e-3  # of the highest net power; with more, the lattice is made finer
NO_DATA = Row(MISSING, "The file has a gap here.")
STOPPED = Row(OFF, NO_FLOW)


def annual(
    plant: CaseLike,
    weather: WeatherLike,
    changes: Mapping[str, Any] | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    exact: bool = False,
    executor: Any = None,
    progress: bool | None = None,
) -> Year:
    """Optimise every hour of a weather file, a DataFrame, or twelve monthly minima and maxima.

    Unless `exact`, most hours are interpolated between solved ones, and the error is measured.
    `columns` says what a heading holds, like {"Lufttemperatur": "sink.temperature [degC]"}.
    """
    built = plant_with(plant, changes)
    case = priced_like(load(plant, changes), built)
    site = read_weather(weather, case, columns)
    hours, notes = conditions_of(case, site)
    for name in hours.columns.intersection(list(changes or ())):
        notes.append(f"The weather gives {name}, in place of the change to it.")
    is_missing = hours.isna().any(axis=1).to_numpy()
    is_asked = ~is_missing & ~_no_source_flows(case, hours)
    # Equal columns, such as those of two sinks in one air, are one axis of the lattice.
    axis_of = {name: next(x for x in hours if hours[x].equals(hours[name])) for name in hours}
    axes = list(dict.fromkeys(axis_of.values()))
    asked = hours.loc[is_asked, axes]
    distinct, places = np.unique(asked.to_numpy(), axis=0, return_inverse=True)

    def solve(keys: list[tuple[float, ...]]) -> list[Row]:
        points = [{name: key[axes.index(axis)] for name, axis in axis_of.items()} for key in keys]
        return _operate_at(case, points, executor, progress)

    steps = [STEPS.get(by_type(case, x)) or OTHER_STEP * hours[x].abs().max() or 1.0 for x in axes]
    lattice = Lattice(distinct, steps, solve)
    error = 0.0 if exact or asked.empty else _interpolate(lattice)
    solved = lattice.finish()
    rows = [NO_DATA if is_gap else STOPPED for is_gap in is_missing]
    for hour, place in zip(np.flatnonzero(is_asked), places.ravel(), strict=True):
        rows[hour] = solved[place]
    hourly = as_table(case, hours.to_dict("records"), rows).set_axis(hours.index)
    counts = {
        "solved_points": len(lattice.solved),
        "interpolated_hours": int(np.isin(places, list(lattice.rows)).sum()),
        "interpolation_error": error,
    }
    demands = [name for name in hours if is_demand(name, case)]
    values = year_figures(hourly, bool((hours[demands] == 0).any(axis=None))) | counts
    warnings = (*notes, *hourly_warnings(rows), *held_notes(case, hours, rows))
    return Year(FrozenDict(values), hourly, warnings, case, site.name, site.air.temperature)


def priced_like(case: Case, plant: Case) -> Case:
    """The plant, made to speak of money if its case does, so that costs and their warnings show.

    A design leaves out of its plant the cost that was its objective or its limit.
    """
    if asks_cost(case) and not asks_cost(plant):
        return plant.changed({"economics.availability": plant["economics.availability"]})
    return plant


def _operate_at(
    plant: Case, points: list[dict[str, float]], executor: Any, progress: bool | None
) -> list[Row]:
    """A row for each point. Where the plant cannot run, it is off."""
    found: dict[int, Row] = {}
    with progress_bar(len(points), 0, progress if points else False) as advance:

        def keep(index: int, row: Row) -> None:
            found[index] = row._replace(status=OFF) if row.status == "infeasible" else row
            advance()

        job = Job(operate, plant, (BoundaryError,))
        ending = run(job, list(enumerate(points)), executor, keep)
    if ending.interrupted:
        raise KeyboardInterrupt
    if ending.lost:  # a mean of the other hours would be biased
        raise SolveError(
            f"{ending.lost} points were not solved because their workers were lost, so the "
            "year is incomplete. Run it again, with fewer workers if memory is short."
        )
    return [found[i] for i in range(len(points))]


def _no_source_flows(case: Case, hours: pd.DataFrame) -> np.ndarray:
    flows = hours[[name for name in hours if is_source_flow(name, case)]]
    return (flows == 0).sum(axis=1).to_numpy() >= len(case.network.of_type("source"))


def _interpolate(lattice: Lattice) -> float:
    """The measured error, as a share of the highest net power."""
    for level in range(HALVINGS):
        lattice.interpolate(level)
        powers = [r.values[r.names.index("net_power")] for r in lattice.solved.values() if r.names]
        error = lattice.largest_error("net_power") / max(map(abs, powers), default=1.0)
        if error <= LARGEST_ERROR:
            return float(error)
        lattice.rows.clear()
    return 0.0
