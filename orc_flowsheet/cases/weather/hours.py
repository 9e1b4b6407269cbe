"""From rows at any times to one row an hour, with a note of all that is mended."""

import pandas as pd

from ...errors import CaseError, Note
from ..paths import component_of
from ..requirements import FLOWS
from ..tables.problems import counted
from ..tables.time_columns import YEAR_LENGTHS
from ..tables.times import COMMON_YEAR, LEAP_YEAR
from .clock import DAY, HOUR, MOST_HOURS, MOST_YEARS, usual_step
from .sinks import Air

LONGEST_GAP = 6  # hours; a line across a longer one would miss much of the day's swing


def to_hours(values: pd.DataFrame, air: Air, notes: list[str]) -> pd.DataFrame:
    values = _without_empty_columns(values, air, notes)
    values = _in_order(values.set_axis(_on_one_year(values.index, notes)), notes)
    step = usual_step(values.index)
    if step > DAY:
        raise CaseError(
            f"has a row every {step / DAY:.3g} days, and needs one a day at least. "
            'Twelve months need a column "month".'
        )
    if step < 0.9 * HOUR:
        notes.append(f"Steps of {step / HOUR * 60:.3g} min were averaged to hours.")
    elif step > 1.1 * HOUR:
        loss = ", which misses the swing of each day" if step > LONGEST_GAP * HOUR else ""
        notes.append(f"Steps of {step / HOUR:.3g} h were interpolated to hours{loss}.")
    between = max(round(step / HOUR) - 1, 0)
    # A spreadsheet's times drift, so that 5:00 is saved as 4:59:59.
    hourly = values.groupby((values.index + pd.Timedelta(seconds=1)).floor("h")).mean()
    first, last = hourly.index[0], hourly.index[-1] + between * HOUR
    if last - first > MOST_HOURS * HOUR:
        raise CaseError(
            f"runs from {first:%Y-%m-%d} to {last:%Y-%m-%d}: the limit is {MOST_YEARS} years."
        )
    every = _without_skipped_leap_days(pd.date_range(first, last, freq="h"), hourly.index, notes)
    hours = _filled(hourly.reindex(every.rename("time")), between, notes)
    if len(hours) not in YEAR_LENGTHS:
        more = "more" if len(hours) > YEAR_LENGTHS[0] else "less"
        notes.append(f"The weather covers {counted(len(hours), 'hour')}, {more} than a year.")
    elif len(hours) == YEAR_LENGTHS[1]:
        notes.append(f"All {len(hours)} hours of a leap year are kept.")
    return hours


def is_shut_off(hours: pd.DataFrame) -> pd.Series:
    """The hours in which a source has no flow. No other flow can be zero."""
    return (hours[_flows(hours)] == 0).any(axis=1)


def _flows(hours: pd.DataFrame) -> list[str]:
    return [name for name in hours if name.partition(".")[2] in FLOWS]


def _without_empty_columns(values: pd.DataFrame, air: Air, notes: list[str]) -> pd.DataFrame:
    empty = values.columns[values.isna().all()]
    if air.temperature in empty:
        raise CaseError(f"{air.temperature} has no values.")
    notes += [f"{name} has no values, so the case's holds." for name in empty]
    return values.drop(columns=empty)


def _on_one_year(times: pd.DatetimeIndex, notes: list[str]) -> pd.DatetimeIndex:
    """A typical year has each date once, but takes its months from different years."""
    years = times.year.nunique()
    if years == 1:
        return times
    year = LEAP_YEAR if _is_leap_day(times).any() else COMMON_YEAR
    days = pd.to_datetime(pd.DataFrame({"year": year, "month": times.month, "day": times.day}))
    moved = pd.DatetimeIndex(days) + (times - times.normalize())
    is_scattered = times.max() - times.min() > 366 * DAY or moved.is_monotonic_increasing
    if not is_scattered or moved.nunique() < times.nunique():
        return times
    notes.append(Note(f"Months from {years} different years were put on one, {year}."))
    return moved


def _in_order(values: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    is_repeat = values.index.duplicated()
    firsts = values.index[~is_repeat]
    if early := (firsts[1:] < firsts[:-1]).sum():
        notes.append(f"The rows were sorted: time went backwards in {counted(early)}.")
    if is_repeat.any():
        notes.append(
            f"A time was repeated in {counted(is_repeat.sum())}, first at "
            f"{values.index[is_repeat][0]:%Y-%m-%d %H:%M}, and its values were averaged."
        )
    return values.groupby(level=0).mean()


def _is_leap_day(times: pd.DatetimeIndex) -> pd.Series:
    return (times.month == 2) & (times.day == 29)


def _without_skipped_leap_days(
    every: pd.DatetimeIndex, given: pd.DatetimeIndex, notes: list[str]
) -> pd.DatetimeIndex:
    """Many sources give 365 days of every year. That is no gap."""
    if _is_leap_day(given).any() or not _is_leap_day(every).any():
        return every
    notes.append("The table skips 29 February, and so do the hours.")
    return every[~_is_leap_day(every)]


def _filled(hours: pd.DataFrame, between: int, notes: list[str]) -> pd.DataFrame:
    """Interpolate short gaps. `between` hours lie between two rows of a whole table."""
    lines = hours.interpolate(limit_direction="both")
    # A source stops and starts at once: no line leads into a shutdown, or out of it.
    for name in _flows(hours):
        before, after = hours[name].ffill(), hours[name].bfill()
        lines[name] = lines[name].mask(before * after == 0, before)
    filled = hours.copy()
    for name, values in hours.items():
        is_gap = values.isna()
        length = is_gap.groupby((~is_gap).cumsum()).transform("sum").where(is_gap, 0)
        is_short = length <= max(LONGEST_GAP, between)
        # Nobody records the state of a source that is shut off.
        own = [x for x in _flows(hours) if x != name and component_of(x) == component_of(name)]
        is_idle = is_shut_off(lines[own])
        filled[name] = lines[name].where(is_short | is_idle)
        if mended := (is_short & (length > between)).sum():
            notes.append(
                f"{name} was interpolated in {counted(mended, 'hour')}, "
                f"across gaps of at most {LONGEST_GAP} h."
            )
    is_missing = filled.isna().any(axis=1)
    if is_missing.all():
        raise CaseError("has no hour with a value in every column.")
    if is_missing.any():
        notes.append(
            f"Gaps longer than {LONGEST_GAP} h leave {counted(is_missing.sum(), 'hour')} missing, "
            f"first at {is_missing.idxmax():%Y-%m-%d %H:%M}."
        )
    return filled.mask(is_missing, axis=0)
