"""When each row of a weather table starts, from whatever columns of time it has."""

import pandas as pd

from ...errors import CaseError
from .. import units
from ..tables import Table
from ..tables.times import COMMON_YEAR, month_number, read_days_and_clock

HOUR, DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
MIDNIGHT = pd.Timedelta(0)
LEAP_YEAR = 2004
YEAR_LENGTHS = (8760, 8784)  # hours
MOST_HOURS = 50 * 8784


def times_of(table: Table, notes: list[str], problems: list[str]) -> pd.DatetimeIndex:
    labels = table.labels
    stamped = [name for name in ("timestamp", "datetime", "date", "time") if name in labels]
    if stamped and not _is_count(labels[stamped[0]]):
        days, clock = _from_stamps(table, stamped[0], problems)
    elif "month" in labels and "day" in labels:
        days, clock = _from_parts(labels, problems), _clock(labels, problems)
    else:
        return _undated(table, notes)
    if (clock == MIDNIGHT).all() and (days.value_counts() == 24).all():
        clock = days.groupby(days).cumcount() * HOUR
    # A spreadsheet shows 24:00 as 0:00, and leaves it under the day that it ends.
    is_late = (days == days.shift()) & (clock.shift() >= 23 * HOUR)
    if is_late[clock == MIDNIGHT].all():
        clock = clock.mask(clock == MIDNIGHT, DAY)
    times = pd.DatetimeIndex(days + clock)
    step = usual_step(times)
    if clock.max() == DAY and clock.min() > MIDNIGHT:  # each time marks the end of its step
        return times - step
    if _is_new_year(times[0] - step) and _is_new_year(times[-1]):
        notes.append("The times end at New Year, so each was read as the end of its step.")
        return times - step
    return times


def _is_new_year(time: pd.Timestamp) -> bool:
    return time.is_year_start and time == time.normalize()


def usual_step(times: pd.DatetimeIndex) -> pd.Timedelta:
    steps = times.dropna().unique().sort_values().to_series().diff().dropna()
    return steps.quantile(0.5, interpolation="lower") if len(steps) else HOUR


def _numbers(cells: pd.Series) -> pd.Series:
    return pd.to_numeric(cells.str.replace(",", "."), errors="coerce").astype(float)


def _is_count(cells: pd.Series) -> bool:
    """Whether a column counts time from the start. A spreadsheet's dates count from 1900."""
    return bool(cells.str.fullmatch(r"\d+(?:[.,]\d+)?").all() and _numbers(cells).min() < 10_000)


def _from_stamps(table: Table, name: str, problems: list[str]) -> tuple[pd.Series, pd.Series]:
    column = table.columns.get(name)
    hint = f"{column.heading} {column.unit}" if column else ""
    days, clock = read_days_and_clock(table.labels[name], problems, hint)
    if (clock == MIDNIGHT).all():
        clock = _clock(table.labels.drop(columns=name), problems)
    return days, clock


def _from_parts(labels: pd.DataFrame, problems: list[str]) -> pd.Series:
    month = _numbers(labels["month"]).fillna(labels["month"].map(month_number).astype(float))
    day = _numbers(labels["day"])
    usual_year = LEAP_YEAR if ((month == 2) & (day == 29)).any() else COMMON_YEAR
    year = _numbers(labels["year"]) if "year" in labels else pd.Series(usual_year, labels.index)
    year = year.mask(year < 1800, usual_year)  # made-up years are numbered 0, 1 or 99
    parts = pd.DataFrame({"year": year.where(year < 2200), "month": month, "day": day})
    days = pd.to_datetime(parts.where((parts > 0) & (parts < 2200)), errors="coerce")
    written = labels.filter(["year", "month", "day"])[days.isna()]
    problems += [f'row {n}: "{"-".join(row)}" is not a date.' for n, *row in written.itertuples()]
    return days


def _clock(labels: pd.DataFrame, problems: list[str]) -> pd.Series:
    """The time of day, from columns of its own."""
    name = next((name for name in ("time", "hour", "datetime") if name in labels), None)
    if name is None:
        return pd.Series(MIDNIGHT, labels.index)
    cells = labels[name]
    if cells.str.contains(":").any():
        # A workbook may hold a time of day with a date in 1899 or 1900.
        dated = f"{COMMON_YEAR}-01-01 " + cells.str.replace(r"^\d{4}-\d\d-\d\d.", "", regex=True)
        days, clock = read_days_and_clock(dated, [])
        clock = clock.where(days.notna() & (cells != ""))
    else:
        hours = _numbers(cells)
        if hours.max() > 24 and (hours % 100 < 60).all():  # 1330 for 13:30
            hours = hours // 100 + hours % 100 / 60
        if "minute" in labels:
            hours = _with_minutes(hours, _numbers(labels["minute"]))
        clock = (hours.where(hours.between(0, 24)) * HOUR).dt.round("s")
    problems += [f'row {n}: "{x}" is not a time of day.' for n, x in cells[clock.isna()].items()]
    return clock


def _with_minutes(hours: pd.Series, minutes: pd.Series) -> pd.Series:
    """Where hours run from 1 to 24, as in EPW, minutes count within the hour that ends then."""
    minutes = minutes.where(minutes.between(0, 60))
    if hours.min() < 1 or hours.max() < 24:
        return hours + minutes / 60
    return hours - 1 + (minutes - minutes.min()) / 60


def _in_hours(unit: str) -> float:
    try:
        return units.conversion(unit.lower() or "h", units.TIME)[0] / units.HOUR
    except CaseError:
        if unit.lower() in ("utc", "lst", "local", "hh", "hrs") or unit[0].isdigit():  # as "1-8760"
            return 1.0
        raise CaseError(f'counts its time in "{unit}". Use h, min, s or d.') from None


def _undated(table: Table, notes: list[str]) -> pd.DatetimeIndex:
    lines = table.values.index
    hours = pd.Series(range(len(lines)), lines)
    counts = [n for n in ("time", "hour") if n in table.labels and _is_count(table.labels[n])]
    counted = _numbers(table.labels[counts[0]]) if counts else None
    if counted is not None and counted.is_unique:
        unit = table.columns[counts[0]].unit if counts[0] in table.columns else ""
        hours = (counted - counted.min()) * _in_hours(unit)
    elif lines[-1] - lines[0] + 1 in YEAR_LENGTHS or (
        len(lines) % 24 and (lines[-1] - lines[0] + 1) % 24 == 0
    ):
        hours = pd.Series(lines - lines[0])  # in a lone column, an empty row is a missing hour
    elif len(lines) % 24 or len(lines) in (2 * length for length in YEAR_LENGTHS):
        raise CaseError(
            f"has no column of times, and its {len(lines)} rows are not plainly whole days of "
            'hours. Add one, headed "time".'
        )
    if hours.max() > MOST_HOURS:
        raise CaseError(f"covers too long a time: the limit is {MOST_HOURS // 8784} years.")
    year = LEAP_YEAR if int(hours.max()) + 1 == YEAR_LENGTHS[1] else COMMON_YEAR
    notes.append(f"The table has no dates, so its hours are counted from 1 January {year}.")
    return pd.DatetimeIndex(pd.Timestamp(year, 1, 1) + (hours * HOUR).dt.round("s"))
