"""A year of hours from twelve months: their means, or their extremes as in Read et al. (2015)."""

import numpy as np
import pandas as pd

from ...errors import CaseError
from ..tables.times import COMMON_YEAR, month_number
from .names import MAXIMUM, MINIMUM, TEMPERATURE

WARMEST_HOUR = 15
MONTHS = list(range(1, 13))


def is_monthly(labels: pd.DataFrame) -> bool:
    """Twelve rows that name their months, and no days or hours."""
    return len(labels) == len(MONTHS) and set(labels) - {"year"} == {"month"}


def from_months(
    values: pd.DataFrame, labels: pd.DataFrame, notes: list[str], problems: list[str]
) -> pd.DataFrame:
    """Each day swings between its month's extremes. Any other column holds for the month."""
    extremes = values.columns.intersection([MINIMUM, MAXIMUM])
    if len(values) != len(MONTHS) or len(extremes) == 1:
        raise CaseError(
            f'needs both "min" and "max" for each of twelve months, and has {len(values)} rows.'
        )
    values = values if extremes.empty else values.drop(columns=TEMPERATURE, errors="ignore")
    if not problems:  # a cell that could not be read is empty too
        for name, column in values.items():
            problems += [f"row {n}: {name} has no value." for n in values.index[column.isna()]]
    times = pd.date_range(str(COMMON_YEAR), periods=8760, freq="h", name="time")
    hours = values.set_axis(_months(labels)).loc[times.month].set_axis(times)
    if extremes.empty:
        notes.append("Each month's values hold in all its hours, so no day has a swing.")
        return hours

    swapped = values.index[values[MINIMUM] > values[MAXIMUM]]
    problems += [f"row {line}: the minimum is above the maximum." for line in swapped]
    low, high = hours.pop(MINIMUM), hours.pop(MAXIMUM)
    swing = np.cos(2 * np.pi * (times.hour.to_numpy() - WARMEST_HOUR) / 24)
    hours.insert(0, TEMPERATURE, (high + low) / 2 + (high - low) / 2 * swing)
    notes.append(
        "Each day is a sinusoid between its month's minimum and maximum, "
        f"warmest at {WARMEST_HOUR}:00."
    )
    return hours


def _months(labels: pd.DataFrame) -> list[int]:
    """From January on, unless a column of numbers or English names says otherwise."""
    cells = labels.get("month", ())
    months = [int(x) if x.isdecimal() and len(x) < 3 else month_number(x) for x in cells]
    known = [month for month in months if month is not None]
    if sorted(known) == MONTHS:
        return known
    if any(month not in (None, place) for place, month in enumerate(months, 1)):
        raise CaseError(f"needs each month once, and has {', '.join(cells)}.")
    return MONTHS
