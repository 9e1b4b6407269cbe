"""What a year of operation gives back, and a design for that year."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from ..cases import units
from ..cases.case import Case
from ..cases.frozen import FrozenDict
from ..cases.registry import TOP
from ..errors import mere_notes, suggestion
from .columns import records
from .costs import MEASURES
from .display import Displayed
from .extrapolation import cost_warnings
from .unit_systems import Units

OFF, FAILED, MISSING = "off", "failed", "missing"
KINDS: dict[str, units.Kind] = {
    "mean_net_power": units.POWER,
    "energy": units.ENERGY,
    "peak_net_power": units.POWER,
    "capacity_factor": units.FRACTION,
    "mean_heat_output": units.POWER,
    "heat_sold": units.ENERGY,
    **{name: TOP[name].kind for name in ("income", "heat_income", *MEASURES)},  # type: ignore[union-attr]
    **dict.fromkeys(("hours", "off_hours", "failed_hours", "missing_hours"), units.COUNT),
    **dict.fromkeys(("solved_points", "interpolated_hours"), units.COUNT),
    "extrapolated_cost": units.FRACTION,
    "interpolation_error": units.FRACTION,
}
COMPARISON: dict[str, units.Kind] = {
    "gain": units.FRACTION,
    "baseline_mean_net_power": units.POWER,
    "period_mean_net_power": units.POWER,
    "baseline_period_mean_net_power": units.POWER,
}


def hourly_heat(hourly: pd.DataFrame) -> pd.Series:
    """The heat that is sold: none in an hour that is off, and NaN in one that is not known."""
    heat = hourly.reindex(columns=["heat_output"])["heat_output"].fillna(0.0)
    return heat.where(hourly["net_power"].notna())


@dataclass(frozen=True, eq=False, repr=False)
class Year(Displayed):
    """A plant's year, in SI. `year["mean_net_power"]` reads a figure."""

    values: Mapping[str, Any]
    hourly: pd.DataFrame
    """A row an hour. Its `status` is "optimal", "off", "failed" or "missing", with a `reason`."""
    warnings: tuple[str, ...]
    plant: Case
    weather: str
    """The name of the weather."""
    air_temperature: str
    """The column of `hourly` that has it, such as "sink.temperature"."""
    shown_in: Units = field(default=Units.METRIC, kw_only=True)

    def __getitem__(self, name: str) -> Any:
        if name not in self.values:
            raise KeyError(f"This year has no {name}.{suggestion(str(name), self.values)}")
        return self.values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def kind(self, name: str) -> units.Kind:
        """With the unit in which it is shown."""
        kind = (KINDS | COMPARISON).get(name) or self.plant.quantity(name).kind
        return self.shown_in.of(kind, name)

    @cached_property
    def units(self) -> Mapping[str, str]:
        return FrozenDict({name: self.kind(name).si for name in self.values})

    @property
    def monthly(self) -> pd.DataFrame:
        """The means of each month, by its number. With `heat_output`, where heat is sold."""
        hourly = self.hourly[[self.air_temperature, "net_power"]]
        if self.plant.customers:
            hourly = hourly.assign(heat_output=hourly_heat(self.hourly))
        return hourly.groupby(self.hourly.index.month.rename("month")).mean()

    @property
    def hours_at_limits(self) -> dict[str, int]:
        """For each limit that ever binds, in how many hours; the most first."""
        limits = self.hourly["active_limits"].str.split(", ").explode()
        return {str(name): int(n) for name, n in limits[limits != ""].value_counts().items()}

    @property
    def notes(self) -> list[str]:
        """Those of the warnings that only say what was done."""
        return mere_notes(self.warnings)

    @property
    def ever_runs(self) -> bool:
        return bool((self.hourly["status"] == "optimal").any())

    def to_dict(self) -> dict[str, Any]:
        status = "optimal" if self.ever_runs else "infeasible"
        return {
            "status": FAILED if self["failed_hours"] else status,
            "values": dict(self.values),
            "units": dict(self.units),
            "monthly": records(self.monthly.reset_index()),
            "hours_at_limits": self.hours_at_limits,
            "warnings": list(self.warnings),
            "notes": self.notes,
            "cost_warnings": cost_warnings(self.values),
        }

    def __repr__(self) -> str:
        power = units.POWER.show(self["mean_net_power"])
        return f"<{type(self).__name__}: {self['hours']} hours, mean_net_power = {power}>"


@dataclass(frozen=True, eq=False, repr=False)
class YearDesign(Year):
    """The year of the plant that was designed for it. Its values include the chosen hardware, and
    the `gain` in the objective over the baseline, both run by the hour."""

    objective: str
    hardware: tuple[str, ...]
    baseline: Year
    """The year of the plant that was designed for the mean conditions, on the same terms."""
    periods: pd.DataFrame
    """Each period's conditions and weight, and both plants' net power in it."""
    sensitivities: Mapping[str, float] = field(default_factory=FrozenDict)
    """d(objective)/d(input), on the periods. With `net_power`, the objective is its mean."""

    def to_dict(self) -> dict[str, Any]:
        more = {"objective": self.objective, "sensitivities": dict(self.sensitivities)}
        return super().to_dict() | more | {"baseline": self.baseline.to_dict()}
