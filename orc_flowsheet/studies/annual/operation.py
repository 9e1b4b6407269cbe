"""A plant's best operation in every hour of a year."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...cases.case import Case
from ...cases.files import CaseLike, load
from ...cases.frozen import FrozenDict
from ...cases.shutdowns import NO_FLOW, is_demand, is_source_flow
from ...cases.units import HOUR
from ...cases.weather import Weather, WeatherLike, read_weather
from ...cases.weather.sinks import AMBIENT, HUMIDITY, is_air
from ...errors import BoundaryError, CaseError, Note, SolveError, without_figures
from ...flowsheet.costing import asks_cost, rate_of_return, returns, yearly_income
from ...flowsheet.setup import prepare
from ...report.text.progress import progress_bar
from ...results.costs import MEASURES
from ...results.year import FAILED, MISSING, OFF, Year
from ..operate import operate, plant_with
from ..sweep.jobs import Job, Row, run
from ..sweep.table import as_table
from ..variants import as_subcritical
from .held import held_notes
from .lattice import HALVINGS, Lattice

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
        notes = [*notes, f"The weather gives {name}, in place of the change to it."]
    is_missing = hours.isna().any(axis=1).to_numpy()
    is_stopped = ~is_missing & _no_source_flows(case, hours)
    # Equal columns, such as those of two sinks in one air, are one axis of the lattice.
    axis_of = {name: next(x for x in hours if hours[x].equals(hours[name])) for name in hours}
    axes = list(dict.fromkeys(axis_of.values()))
    asked = hours.loc[~is_missing & ~is_stopped, axes]
    distinct, places = np.unique(asked.to_numpy(), axis=0, return_inverse=True)

    def changes_at(key: tuple[float, ...]) -> dict[str, float]:
        return {name: key[axes.index(axis)] for name, axis in axis_of.items()}

    def solve(keys: list[tuple[float, ...]]) -> list[Row]:
        found: dict[int, Row] = {}
        with progress_bar(len(keys), 0, progress if keys else False) as advance:

            def keep(index: int, row: Row) -> None:
                found[index] = row._replace(status=OFF) if row.status == "infeasible" else row
                advance()

            tasks = [(i, changes_at(key)) for i, key in enumerate(keys)]
            ending = run(Job(operate, case, (BoundaryError,)), tasks, executor, keep)
        if ending.interrupted:
            raise KeyboardInterrupt
        if ending.lost:  # a mean of the other hours would be biased
            raise SolveError(
                f"{ending.lost} points were not solved because their workers were lost, so the "
                "year is incomplete. Run it again, with fewer workers if memory is short."
            )
        return [found[i] for i in range(len(keys))]

    steps = [STEPS.get(by_type(case, x)) or OTHER_STEP * hours[x].abs().max() or 1.0 for x in axes]
    lattice = Lattice(distinct, steps, solve)
    error = 0.0 if exact or asked.empty else _interpolate(lattice)
    solved = iter(map(lattice.finish().__getitem__, places.ravel()))
    rows = [
        NO_DATA if gap else STOPPED if stop else next(solved)
        for gap, stop in zip(is_missing, is_stopped, strict=True)
    ]
    hourly = as_table(case, hours.to_dict("records"), rows).set_axis(hours.index)
    counts = {
        "solved_points": len(lattice.solved),
        "interpolated_hours": int(np.isin(places, list(lattice.rows)).sum()),
        "interpolation_error": error,
    }
    demands = [name for name in hours if is_demand(name, case)]
    values = _figures(hourly, bool((hours[demands] == 0).any(axis=None))) | counts
    warnings = (*notes, *_warnings(rows), *held_notes(case, hours, rows))
    return Year(FrozenDict(values), hourly, warnings, case, site.name, site.air.temperature)


def priced_like(case: Case, plant: Case) -> Case:
    """The plant, made to speak of money if its case does, so that costs and their warnings show.

    A design leaves out of its plant the cost that was its objective or its limit.
    """
    if asks_cost(case) and not asks_cost(plant):
        return plant.changed({"economics.availability": plant["economics.availability"]})
    return plant


def conditions_of(case: Case, site: Weather) -> tuple[pd.DataFrame, list[str]]:
    """The hours as changes to the case, and what the reader should know of them."""
    hours, notes = site.hours.copy(), [*site.reading, *site.notes]
    air, media = site.air, prepare(as_subcritical(case), case.unsized).media
    if air.sinks == (AMBIENT,) and not air.has_towers:
        return hours, [*notes, "No sink is air or cooling water, so the weather changes no power."]
    if air.has_towers and HUMIDITY not in hours:
        notes.append(
            f"No column gives the air's humidity, so the case's holds in every hour. If there is "
            f'one, name it like --column "H1={HUMIDITY} [%]".'
        )
    for sink in (name for name in air.sinks if name != AMBIENT):
        temperature, pressure = f"{sink}.temperature", f"{sink}.pressure"
        if temperature not in hours:
            hours[temperature] = hours[air.temperature]
            notes.append(Note(f"{temperature} is taken to be {air.temperature}."))
        if not is_air(case, sink):
            notes.append(
                f"The {sink} is {'a gas' if media[sink].is_gas else 'a liquid'}. It is taken to "
                "arrive at the file's temperature. If that is the air's, the year is wrong: set "
                f'{sink}.model = "cooling-tower", or give a table of its own temperature.'
            )
        if not media[sink].is_gas:
            hours = hours.drop(columns=pressure, errors="ignore")
            if pressure in site.hours:
                notes.append(Note("The file's pressure is not used for a liquid."))
        elif pressure not in hours:
            hours[pressure] = site.hours.get(air.pressure, case[pressure])
    return hours, notes


def by_type(case: Case, name: str) -> tuple[str, str]:
    """A dotted name as its component's type and its quantity. A tower's air counts as a sink."""
    component, _, quantity = name.partition(".")
    if component == AMBIENT and case.towers:
        return "sink", quantity
    return case.types.get(component, ""), quantity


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


def _figures(hourly: pd.DataFrame, is_part_stopped: bool) -> dict[str, Any]:
    """An hour that is missing or was not solved is left out of the mean."""
    status, power = hourly["status"], hourly["net_power"].dropna()
    if power.empty:
        error = SolveError if (status == FAILED).any() else CaseError
        raise error(f"No hour could be worked out. {hourly['reason'].iloc[0]}")
    mean, peak = float(power.mean()), float(power.max())
    sales = hourly.reindex(columns=["heat_output", "income", "heat_income"])
    heat, income, heat_income = sales[hourly["net_power"].notna()].fillna(0.0).mean().tolist()
    values = {
        "mean_net_power": mean,
        "energy": mean * len(hourly) * HOUR,
        "peak_net_power": peak,
        "capacity_factor": mean / peak if peak > 0 else None,
        "mean_heat_output": heat,
        "heat_sold": heat * len(hourly) * HOUR,
        "income": income,
        "heat_income": heat_income,
        "hours": len(hourly),
        **{f"{kind}_hours": int((status == kind).sum()) for kind in (OFF, FAILED, MISSING)},
    }
    if mean <= 0:
        return values | dict.fromkeys((*MEASURES, "extrapolated_cost"))
    # A plant without ratings is costed for its best hour.
    best = {**hourly.iloc[int(hourly["net_power"].argmax())], "heat_income": heat_income}
    capital = float(best["capital_cost"])
    if is_part_stopped:  # an hour without a customer lacks the cost of its exchanger
        capital = float(hourly["capital_cost"].max())
    money = returns(capital, mean, yearly_income(capital, income, best), best)
    kept = {name: float(x) if x > 0 or name != "payback" else None for name, x in money.items()}
    kept["internal_rate_of_return"] = rate_of_return(best | money)
    return values | {
        "capital_cost": capital,
        "extrapolated_cost": best["extrapolated_cost"],
        **kept,
    }


def _warnings(hours: list[Row]) -> list[str]:
    found = []
    for status, what in (
        (FAILED, "were not solved. They are left out of the mean"),
        (MISSING, "have no data. They are left out of the mean"),
        (OFF, "count as off"),
    ):
        reasons = Counter(row.words["reason"] for row in hours if row.status == status)
        if reasons:
            commonest = max(sorted(reasons), key=reasons.__getitem__)
            found.append(f"{reasons.total()} hours {what}. Most often: {commonest}")
    alike: dict[str, Counter[str]] = {}  # those that differ only in their figures
    for text, count in Counter(text for row in hours for text in row.warnings).items():
        alike.setdefault(without_figures(text), Counter())[text] = count
    for texts in alike.values():
        example = ", such as" if len(texts) > 1 else ""
        first = next(iter(texts))
        found.append(type(first)(f"In {texts.total()} hours{example}: {first}"))
    return found
