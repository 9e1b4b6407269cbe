"""Design for the year: share a budget among the hardware so that it suits all of the weather.

The design for the mean conditions comes first. It is the start, and the plant to beat.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ...cases.case import Case
from ...cases.entries import FREE, forms
from ...cases.files import CaseLike, load
from ...cases.frozen import FrozenDict
from ...cases.registry import COUNT_INCOME, Role, split_limit
from ...cases.shutdowns import is_demand
from ...cases.weather import WeatherLike, is_shut_off, read_weather
from ...errors import CaseError, InfeasibleError, SolveError
from ...flowsheet.periods import Period, commonest_pattern, in_pattern, optimise_periods
from ...flowsheet.setup import Setup, prepare
from ...flowsheet.solve.attempts import without_explanations
from ...flowsheet.solve.optimum import optimise
from ...flowsheet.solve.point import Point
from ...results.result import Result
from ...results.year import YearDesign
from ..design.stages import design
from ..doubts import needless_exchangers
from .conditions import by_type, conditions_of
from .operation import annual, priced_like
from .periods import typical_periods

PERIODS = 12
YEARLY_COSTS = ("specific_cost", *COUNT_INCOME)
LEAST_DEMAND = 0.02  # of the highest: all periods have one layout, so none can lack a customer
SIZE_RANGE = 10.0  # the factor within which a size stays of the mean design's
NEARLY = 1.001  # a size within this factor of its limit rests on it
AGREEMENT = 0.005  # between the periods and the hours


def design_for_year(
    case: CaseLike,
    weather: WeatherLike,
    changes: Mapping[str, Any] | None = None,
    *,
    periods: int = PERIODS,
    columns: Mapping[str, str] | None = None,
    exact: bool = False,
    executor: Any = None,
    progress: bool | None = None,
) -> YearDesign:
    """The hardware with the best year, found on so many weighted periods, and checked by the hour.

    The budget is the case's limit on a cost or on `total_area`. With none, and no cost as the
    objective, it is what the case costs when it is designed for the mean conditions.
    """
    case = load(case, changes)
    site = read_weather(weather, case, columns)
    hours, _ = conditions_of(case, site)
    for name in (name for name in hours if is_demand(name, case)):
        hours[name] = hours[name].clip(lower=LEAST_DEMAND * hours[name].max())
    table = typical_periods(case, hours, periods)
    found = YearProblem(case, table)
    if len(case.network.of_type("source")) > 1 and is_shut_off(hours).any():
        found.notes.append("The hardware is chosen for the hours in which every source flows.")
    plants = priced_like(case, found.plant), priced_like(case, found.mean.plant)
    year, baseline = (
        annual(plant, site, exact=exact, executor=executor, progress=progress) for plant in plants
    )
    table = found.table()
    name, sense = found.case.objective
    of_the_year = "mean_net_power" if name == "net_power" else name
    best, before = year[of_the_year], baseline[of_the_year]
    comparison = {
        "gain": sense * (best - before) / abs(before) if best and before else None,
        "baseline_mean_net_power": baseline["mean_net_power"],
        "period_mean_net_power": float(table["weight"] @ table["net_power"]),
        "baseline_period_mean_net_power": float(table["weight"] @ table["baseline_net_power"]),
    }
    miss = comparison["period_mean_net_power"] / (year["mean_net_power"] or np.inf) - 1
    if abs(miss) > AGREEMENT:
        found.notes.append(f"The periods miss the hourly yield by {miss:+.1%}. Try more of them.")
    sizes = {name: found.plant[name] for name in found.hardware}
    return YearDesign(
        FrozenDict({**year.values, **comparison, **sizes}),
        year.hourly,
        (*found.notes, *year.warnings),
        year.plant,
        site.name,
        year.air_temperature,
        name,
        tuple(sizes),
        baseline,
        table,
        FrozenDict(found.sensitivities),
    )


class YearProblem:
    """The design for the `mean` conditions, and from it the `best` one for all the periods."""

    def __init__(self, case: Case, periods: pd.DataFrame) -> None:
        self.periods, self.notes = periods, list[str]()
        if case.objective[0] not in ("net_power", *YEARLY_COSTS):
            raise CaseError(
                f"A design for the year has as its objective net_power, {', '.join(YEARLY_COSTS)}."
            )
        conditions = periods.drop(columns="weight")
        means = np.average(conditions, axis=0, weights=periods["weight"]).tolist()
        self.case, self.mean = _mean_design(case.changed(dict(zip(conditions, means, strict=True))))
        if case.has_paths and self.mean.idle:
            self.notes.append(f"Both designs do without {', '.join(self.mean.idle)}.")
        self.hardware = self._hardware()
        rows: list[Any] = conditions.to_dict("records")
        self.baseline = self._operate_mean_design(rows)
        """For each period in which the mean design runs, its best operation."""
        weights = [periods["weight"][i] for i in self.baseline]
        pattern = commonest_pattern(list(self.baseline.values()), weights)
        starts = [
            Period(weight, rows[i], in_pattern(point, pattern))
            for weight, (i, point) in zip(weights, self.baseline.items(), strict=True)
        ]
        self.best = optimise_periods(self._setup(conditions).in_phases(pattern), starts)
        sizes = {name: self.best.points[0].values[name] for name in self.hardware}
        self.plant = self.mean.plant.changed(sizes)
        for name, size in sizes.items():
            if not NEARLY / SIZE_RANGE < size / self.mean[name] < SIZE_RANGE / NEARLY:
                self.notes.append(
                    f"{name} is held at a factor of {SIZE_RANGE:g} from the mean design's."
                )

    @property
    def sensitivities(self) -> dict[str, float]:
        """To the budget, and the case's other inputs but those that the weather sets."""
        own = self.case.entries.keys() - set(self.periods) - set(self.hardware)
        return {name: slope for name, slope in self.best.sensitivities.items() if name in own}

    def table(self) -> pd.DataFrame:
        """The periods, with the net power of both designs."""
        table = self.periods.assign(net_power=0.0, baseline_net_power=0.0)
        for column, points in (
            ("net_power", self.best.points),
            ("baseline_net_power", list(self.baseline.values())),
        ):
            table.loc[list(self.baseline), column] = [x.values["net_power"] for x in points]
        return table

    def _hardware(self) -> list[str]:
        names = []
        for component in self.mean.plant.types:
            model = self.case.model(component)
            resizable = model.data.resizable
            resizable = model.quantities(Role.HARDWARE) if resizable is None else resizable
            names += [
                f"{component}.{n}" for n in resizable if f"{component}.{n}" not in self.case.entries
            ]
        if not names:
            raise CaseError("All of this plant's hardware is given, so there is nothing to design.")
        return names

    def _operate_mean_design(self, conditions: list[dict[str, float]]) -> dict[int, Point]:
        points = {}
        for i, own in enumerate(conditions):
            with suppress(InfeasibleError, SolveError), without_explanations():
                points[i] = optimise(prepare(self.mean.plant.changed(own)))
        if not points:
            raise InfeasibleError("The design for the mean conditions runs in none of the periods.")
        if len(points) < len(conditions):
            idle = len(conditions) - len(points)
            self.notes.append(f"The plant counts as off in {idle} of the periods.")
        return points

    def _setup(self, conditions: pd.DataFrame) -> Setup:
        """The plant in operation with its budget, and with streams that span every period."""
        case, plant = self.case, self.mean.plant
        keys = [key for name in case.costs_weighed for key in forms(name) if key in case.entries]
        keys += [
            key
            for key in case.entries
            if key.endswith((".area.min", ".area.max")) and split_limit(key)[0] not in self.hardware
        ]
        changes = {key: case[key] for key in keys} | {"objective": case["objective"]}
        for name, values in conditions.items():
            if by_type(case, name) == ("sink", "temperature"):
                changes[name] = values.min()
            if by_type(case, name) == ("source", "temperature"):
                changes[name] = values.max()
        # The hours in which it is off earn nothing.
        running = min(self.periods["weight"][list(self.baseline)].sum(), 1.0)
        changes["economics.availability"] = plant["economics.availability"] * running
        limits, allowed = {}, prepare(self.mean.case, case.unsized).specs
        for name in self.hardware:
            limits[f"{name}.min"] = max(plant[name] / SIZE_RANGE, allowed.get(f"{name}.min", 0.0))
            limits[f"{name}.max"] = min(
                plant[name] * SIZE_RANGE, allowed.get(f"{name}.max", np.inf)
            )
        return prepare(plant.changed(changes)).with_specs(limits).sharing(self.hardware)


def _mean_design(case: Case) -> tuple[Case, Result]:
    """The case with its budget, which takes the place of the pinches, and its best plain design."""
    if not case.weighs_cost:
        case = case.changed({"capital_cost.max": design(case)["capital_cost"]})
    assumed = [name for name in case.entries if name.endswith((".pinch", ".design_flow"))]
    case = case.changed({name: FREE for name in assumed if case.quantity(name).design_only})
    mean = design(case)
    if needless := needless_exchangers(case, mean.point):  # their equations are nearly singular
        case = case.changed({f"{name}.optional": True for name in needless})
        mean = design(case)
    return case, mean
