"""When each row of a weather table starts."""

import pandas as pd

from ...errors import CaseError
from ..tables import Table
from ..tables.problems import AlreadyListed, in_row, listed, rows_named
from ..tables.time_columns import MAJORITY, YEAR_LENGTHS, TimeColumns, months_in, read_times
from ..tables.times import COMMON_YEAR, LEAP_YEAR
from .sinks import Air

HOUR, DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
MOST_YEARS = 50
MOST_HOURS = MOST_YEARS * max(YEAR_LENGTHS)


def times_of(
    table: Table, found: TimeColumns, air: Air, notes: list[str], problems: list[str]
) -> pd.DatetimeIndex:
    """NaT where a row's time cannot be read. A few such rows are left out, and more are refused."""
    days, hours = read_times(table, found)
    if not found.keys() - {"year", "month"}:
        hours = _from_row_numbers(table, air, notes)
    is_unread = hours.isna() if days is None else hours.isna() | days.isna()
    written = [" ".join(row) for row in table.labels.loc[is_unread, [*found.values()]].to_numpy()]
    lines = hours.index[is_unread]
    if is_unread.all() or is_unread[table.values.notna().any(axis=1)].mean() > 1 - MAJORITY:
        problems += [
            in_row(line, f'"{text}" is not a date or a time. Write it like 2024-01-31 13:00.')
            for line, text in zip(lines, written, strict=True)
        ]
        raise AlreadyListed
    if written:
        notes.append(f"{rows_named(lines)}: left out, with no time ({listed(written[:1])}).")
    if days is not None:
        if "day" in found and "month" not in found:
            notes.append("The days are taken as days of the year.")
        return _dated(days, hours, notes)
    times = _undated(hours, notes)
    if (
        "month" in found
        and (months_in(table.labels[found["month"]]) == times.month).mean() < MAJORITY
    ):
        raise CaseError('has months, but no days. Add a column "day", or give twelve rows.')
    return times


def usual_step(times: pd.DatetimeIndex) -> pd.Timedelta:
    steps = times.dropna().unique().sort_values().to_series().diff().dropna()
    return steps.quantile(0.5, interpolation="lower") if len(steps) else HOUR


def _dated(days: pd.Series, hours: pd.Series, notes: list[str]) -> pd.DatetimeIndex:
    if not hours.any() and days.duplicated().mean() >= 0.5:
        counts = days.value_counts().unique()
        if len(counts) > 1 or counts[0] % 24:
            raise CaseError(
                "has several rows for a date, and no time of day. "
                'Add one, or say which column has it, like --column "HH=hour".'
            )
        hours = days.groupby(days).cumcount() * 24 / counts[0]
        notes.append(f"Each date's {counts[0]} rows were spread evenly over the day.")
    # A spreadsheet shows 24:00 as 0:00, and leaves it under the day that it ends.
    is_late = (days == days.shift()) & (hours.shift() >= 23)
    if is_late[hours == 0].all():
        hours = hours.mask(hours == 0, 24)
    times = pd.DatetimeIndex(days + (hours * HOUR).dt.round("s"))
    step = usual_step(times)
    if hours.max() == 24 and hours.min() > 0:  # each time marks the end of its step
        return times - step
    if all(x.is_year_start and x == x.normalize() for x in (times[0] - step, times[-1])):
        notes.append("The times end at New Year, so each was read as the end of its step.")
        return times - step
    return times


def _undated(hours: pd.Series, notes: list[str]) -> pd.DatetimeIndex:
    if hours.min() >= 24 or hours.max() % 24 == 0:  # a count from anywhere, or from 1
        hours = hours - hours.min()
    if not -MOST_HOURS < hours.min() <= hours.max() <= MOST_HOURS:
        raise CaseError(f"covers too long a time: the limit is {MOST_YEARS} years.")
    year = LEAP_YEAR if YEAR_LENGTHS[0] <= hours.max() < YEAR_LENGTHS[1] else COMMON_YEAR
    notes.append(f"The table has no dates, so its hours are counted from 1 January {year}.")
    return pd.DatetimeIndex(pd.Timestamp(year, 1, 1) + (hours * HOUR).dt.round("s"))


def _from_row_numbers(table: Table, air: Air, notes: list[str]) -> pd.Series:
    lines = table.values.index
    hours = pd.Series(range(len(lines)), lines)
    if air.minimum in table.values:
        if 24 * len(lines) not in YEAR_LENGTHS:
            raise CaseError('has "min" and "max", but neither dates, twelve months nor 365 days.')
        notes.append("No column gives the time, so each row was taken for a day.")
        return 24 * hours
    notes.append("No column gives the time, so each row was taken for an hour.")
    span = lines[-1] - lines[0] + 1
    if span in YEAR_LENGTHS or (len(lines) % 24 and span % 24 == 0):
        return pd.Series(lines - lines[0], lines)  # an empty row is then a missing hour
    if len(lines) % 24 or len(lines) in (2 * length for length in YEAR_LENGTHS):
        raise CaseError(
            f"has no column of times, and its {len(lines)} rows are not plainly whole days "
            'of hours. Add one, headed "time", or give "min" and "max" for twelve months.'
        )
    return hours
