"""Hours from the extremes of months or days, as in Read et al. (2015), or from monthly means."""

import numpy as np
import pandas as pd

from ...errors import CaseError
from ..tables import Table
from ..tables.problems import in_row
from ..tables.time_columns import TimeColumns, months_in, read_times
from ..tables.times import COMMON_YEAR
from .clock import DAY, HOUR, usual_step
from .sinks import Air

WARMEST_HOUR = 15
MONTHS = list(range(1, 13))


def months_of(table: Table, found: TimeColumns, air: Air, notes: list[str]) -> list[int] | None:
    """The month of each row, if the table is one of twelve months."""
    if len(table.labels) != len(MONTHS):
        return None
    if found.keys() & {"date", "day"}:
        days, _ = read_times(table, found)
        dated = [] if days is None else days.dt.month.tolist()
        return dated if sorted(dated) == MONTHS else None
    if air.minimum not in table.values and ("month" not in found or "hour" in found):
        return None
    cells = table.labels.get(found.get("month"), pd.Series("", table.labels.index))
    months = months_in(cells)
    if sorted(months) == MONTHS:
        return months.astype(int).tolist()
    if (months.notna() & (months != MONTHS)).any():
        raise CaseError(f"needs each month once, from 1 to 12, and has {', '.join(cells)}.")
    notes.append("The twelve rows were taken for January to December.")
    return MONTHS


def from_months(
    values: pd.DataFrame, months: list[int], air: Air, notes: list[str], problems: list[str]
) -> pd.DataFrame:
    """Each day swings between its month's extremes. Any other column holds for the month."""
    if not problems:  # a cell that could not be read is empty too
        for name, column in values.items():
            problems += [in_row(n, f"{name} has no value.") for n in values.index[column.isna()]]
    times = pd.date_range(str(COMMON_YEAR), periods=8760, freq="h", name="time")
    hours = values.set_axis(months).loc[times.month].set_axis(times)
    if air.minimum in values:
        return _with_swing(hours, air, "its month's", notes)
    notes.append("Each month's values hold in all its hours, so no day has a swing.")
    return hours


def from_extremes(values: pd.DataFrame, air: Air, notes: list[str]) -> pd.DataFrame:
    """A temperature from the minimum and maximum of each day, or of each shorter step."""
    if usual_step(values.index) != DAY:
        notes.append("The temperature is the mean of each row's minimum and maximum.")
        middle = (values[air.minimum] + values[air.maximum]) / 2
        return values.drop(columns=[air.minimum, air.maximum]).assign(**{air.temperature: middle})
    rows, hours = np.divmod(np.arange(24 * len(values)), 24)
    times = values.index.normalize()[rows] + hours * HOUR
    return _with_swing(values.iloc[rows].set_axis(times), air, "its", notes)


def _with_swing(hours: pd.DataFrame, air: Air, whose: str, notes: list[str]) -> pd.DataFrame:
    low, high = hours.pop(air.minimum), hours.pop(air.maximum)
    swing = np.cos(2 * np.pi * (hours.index.hour.to_numpy() - WARMEST_HOUR) / 24)
    hours.insert(0, air.temperature, (high + low) / 2 + (high - low) / 2 * swing)
    notes.append(
        f"Each day is a sinusoid between {whose} minimum and maximum, warmest at {WARMEST_HOUR}:00."
    )
    return hours
