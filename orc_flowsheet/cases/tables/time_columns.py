"""Find the columns of a time by what they hold, whatever their headings, and read them."""

import re
from collections.abc import Callable, Iterable
from itertools import product

import pandas as pd

from ...errors import CaseError
from .. import units
from ..conversion import conversion
from ..numerals import decimal_mark
from .headings import Column
from .times import COMMON_YEAR, LEAP_YEAR, is_date, month_number, read_clock, read_days_and_clock
from .values import Table

STAMPS = ("timestamp", "datetime", "date", "time")
DATE = ("year", "month", "day")
TIMES = (*STAMPS, *DATE, "hour", "minute")
YEAR_LENGTHS = (8760, 8784)  # hours
SAMPLE = 3000  # rows: two days of minutes
MAJORITY = 0.8  # of a column; the rest may be gaps and slips
_ORDERS = (
    *(DATE, DATE[::-1], ("month", "day", "year"), ("month", "day"), ("day", "month")),
    *(("year", "day"), ("day",)),  # the day of the year
)
_UNIT_WORD = re.compile(
    r"(?<![a-z])(?:(?P<ms>ms)|(?P<s>s|se[ck](?:[ou]nd\w*)?)|(?P<min>min(?:ut\w+)?)"
    r"|(?P<h>h|hrs?|hours?)|(?P<d>d|days?))\W*$"
)

TimeColumns = dict[str, str]
"""The label that holds each of "date", "year", "month", "day", "hour" and "minute"."""


def time_columns(table: Table) -> TimeColumns:
    """An "hour" is any time of day, or a count of time. A "date" may have its time in it."""
    labels = table.labels.head(SAMPLE)
    found = {part: part for part in (*DATE, "minute") if part in labels}

    def find(part: str, test: Callable[[pd.Series], bool], among: Iterable[str] = labels) -> None:
        free = (name for name in among if name in labels and name not in found.values())
        if part not in found and (name := next((x for x in free if test(labels[x])), None)):
            found[part] = name

    if len(labels) == 12:
        find("month", lambda cells: _are_months(cells) and not _is_count(cells))
    find("date", _may_be_dates, STAMPS[:3])
    if not {"month", "day"} <= found.keys():
        find("date", _are_dates, [*STAMPS, *labels])
        find("date", _may_be_dates, ["time"])
        find("date", lambda cells: _have_clock(cells) and _may_be_dates(cells))  # to be refused
    dates = labels.get(found.get("date"))
    if dates is not None and _have_clock(dates):
        return {"date": found["date"]}
    find("hour", lambda cells: True, ["time", "hour", *STAMPS])
    if dates is None or dates.nunique() <= MAJORITY * len(dates):
        find("hour", _have_clock)
        find("hour", lambda cells: _are_hours(cells, is_dated=dates is not None))
    if "hour" in found:
        behind = labels.columns[labels.columns.get_loc(found["hour"]) + 1 :][:1]
        find("minute", lambda cells: _goes_round(_numbers(cells), 60), behind)
    if dates is not None:
        return {part: name for part, name in found.items() if part not in DATE}
    found |= _date_parts(labels, found)
    if "day" in found and "month" not in found and not _is_day_of_year(labels[found["day"]]):
        del found["day"]
    if len(labels) == 12 and len(table.values.columns) > 1 and found.keys() <= {"year"}:
        find("month", _are_months)
    return found | _count(table, labels) if found.keys() <= {"year", "month"} else found


def read_times(table: Table, found: TimeColumns) -> tuple[pd.Series | None, pd.Series]:
    """Each row's day, if there are dates, and the hours since it or the first day began."""
    parts = pd.DataFrame({part: table.labels[name] for part, name in found.items()})
    days, hours = None, pd.Series(0.0, table.labels.index)
    if "date" in parts:
        dates, column = parts["date"], table.columns[found["date"]]
        if "hour" in parts:  # a date may stand only in its first row
            dates = dates.where(dates != "").ffill().fillna("")
        days, hours = read_days_and_clock(dates, f"{column.heading} {column.unit}")
    elif "day" in parts:
        days, hours = _days_of(parts)
    if "hour" in parts:
        column = table.columns[found["hour"]]
        hours = _hours(parts, column, is_dated=days is not None)
    elif "minute" in parts and days is None:
        minutes = _numbers(parts["minute"])
        hours = minutes / 60 + (minutes.diff() < 0).cumsum()
    starts_again = (hours.diff() < -1) & (hours == hours.min())
    if hours.between(1, 13, "left").all() and starts_again.any():
        raise CaseError("has hours from 1 to 12 only. Write them from 0 to 23, or like 1:00 PM.")
    is_count = "hour" in found and _unit_of(table.columns[found["hour"]]) not in ("", "h")
    if days is None and hours.max() <= 24 and not (is_count or hours.is_monotonic_decreasing):
        if (hours.diff() < 0).mean() > 0.5:
            raise CaseError("has no dates, and its clock runs backwards.")
        hours += 24 * (hours.diff() < -1).cumsum()
    return days, hours


def months_in(cells: pd.Series) -> pd.Series:
    """From 7, "Jul" or "2023-07"."""
    number = cells.str.extract(r"^(?:\d{4}\D?)?(\d\d?)(?:[.,]0+|\D\d{4})?$")[0].astype(float)
    return number.fillna(cells.map(month_number).astype(float))


def _numbers(cells: pd.Series) -> pd.Series:
    """NaN for what is none, and for 3,600 unless the others show a decimal comma."""
    distinct = pd.Series(cells.unique(), dtype=object)
    read = pd.to_numeric(distinct.str.replace(",", "."), errors="coerce").astype(float)
    usual = "." if distinct.str.contains(r"\.|^$").all() else ""
    others = ",.".replace(decimal_mark(distinct.head(SAMPLE), usual), "")
    is_doubtful = distinct.str.fullmatch(rf"[1-9]\d{{0,2}}[{others}]\d{{3}}")
    return cells.map(read.mask(is_doubtful).set_axis(distinct))


def _hours(parts: pd.DataFrame, column: Column, is_dated: bool) -> pd.Series:
    cells = parts["hour"]
    if cells.str.contains(":").any() or _are_dates(cells.head(SAMPLE)):
        return read_clock(cells)
    unit = _unit_of(column)
    if unit in ("", "h"):
        hours = _on_the_dial(cells, is_dated)
    else:
        hours = _numbers(cells) * conversion(unit, units.TIME)[0] / units.HOUR
    if is_dated:
        hours = hours.where(hours.between(0, 24))
    elif column.unit and not (unit or column.name == "hour" or _goes_round(hours, 24)):
        raise CaseError(f'counts its time in "{column.unit}". Use h, min, s or d.')
    if "minute" not in parts:
        return hours
    minutes = _numbers(parts["minute"])
    minutes = minutes.where(minutes.between(0, 60))
    if hours.min() >= 1 and hours.max() == 24:  # as in EPW, minutes count within the hour that ends
        return hours - 1 + (minutes - minutes.min()) / 60
    return hours // 1 + minutes / 60 if minutes.any() else hours


def _unit_of(column: Column) -> str:
    """In its brackets, or at the end of a heading such as "elapsed minutes"."""
    heading = "" if column.name or "of" in column.heading.lower() else column.heading
    word = _UNIT_WORD.search((column.unit or heading).lower())
    return (word and word.lastgroup) or ""


def _on_the_dial(cells: pd.Series, is_dated: bool) -> pd.Series:
    """Hours, from 13.5, 1330, 133000, 13.30 or 0.5625: whichever goes evenly round the clock."""
    plain = _numbers(cells)
    packed = [_from_hhmmss((plain * scale).round()) for scale in (100, 1, 10_000)]
    otherwise = packed[0] if is_dated and plain.median() > 24 else plain
    return next((x for x in (plain, *packed, 24 * plain) if _goes_round(x, 24)), otherwise)


def _from_hhmmss(digits: pd.Series) -> pd.Series:
    minutes, seconds = digits // 100 % 100, digits % 100
    return (digits // 10_000 + minutes / 60 + seconds / 3600).where((minutes < 60) & (seconds < 60))


def _goes_round(values: pd.Series, period: int) -> bool:
    """Whether these go once or more round a dial, in even steps."""
    steps = (values.diff() % period).round(2)
    steps = steps[steps > 0]
    if (
        steps.empty
        or not values.between(0, period).mean() > MAJORITY
        or values.max() > period + 0.02
    ):
        return False
    is_even = ((steps - steps.median()).abs() < 0.015).mean() > MAJORITY
    is_whole = values.max() - values.min() + steps.median() > period - 0.02
    return bool(is_even and is_whole and steps.median() <= period / 2)


def _are_hours(cells: pd.Series, is_dated: bool) -> bool:
    """Beside a date, part of a day will do, in steps that no counter takes."""
    hours = _on_the_dial(cells, is_dated)
    is_part = hours.between(0, 24).all() and hours.diff()[1:].between(0, 1, "neither").all()
    return _goes_round(hours, 24) or bool(is_dated and is_part)


def _have_clock(cells: pd.Series) -> bool:
    clock = read_clock(cells)
    is_text = cells.str.contains(":").any() or _are_dates(cells)
    return bool(clock.notna().mean() > MAJORITY and clock.nunique() > 1 and is_text)


def _is_count(cells: pd.Series) -> bool:
    """A spreadsheet's dates count too, but from 1900."""
    return bool(_numbers(cells).notna().mean() > MAJORITY and _numbers(cells).min() < 10_000)


def _are_months(cells: pd.Series) -> bool:
    months = months_in(cells)
    return bool(months[months.between(1, 12)].nunique() > 6)


def _may_be_dates(cells: pd.Series) -> bool:
    is_clock = cells.str.match(r"\d\d?:\d\d|$").mean() > MAJORITY
    return not (is_clock or _is_count(cells))


def _are_dates(cells: pd.Series) -> bool:
    """A plain number is a date only if it rises like one: 45000 may be a station or a pressure."""
    cells = cells[cells != ""]
    sample, values = cells.head(50), _numbers(cells)
    if not sample.map(is_date).mean() > MAJORITY:
        return False
    if not values.notna().mean() > MAJORITY:
        is_short = cells.nunique() > 1 and sample.str.fullmatch(r"\w+[-/ ]\w+").all()
        return bool(sample.str.count(r"\d+|[A-Za-z]{3,}").max() > 2 or is_short)
    steps = values.diff().dropna()
    steps = steps[steps != 0]
    if steps.empty:  # a single day, such as 20240131
        return bool(sample.str.len().max() == len("YYYYMMDD"))
    is_steady = max((steps > 0).mean(), (steps < 0).mean()) > MAJORITY
    return bool(is_steady and (values.median() > 1e5 or steps.abs().median() <= 1))


def _is_day_of_year(cells: pd.Series) -> bool:
    days = _numbers(cells).dropna()
    return bool(0 <= days.min() <= days.max() <= 367) and (
        days.max() > 31 or days.is_monotonic_increasing
    )


def _date_parts(labels: pd.DataFrame, found: TimeColumns) -> TimeColumns:
    """Neighbouring columns are a date if, read as one, they move on a day at each midnight."""
    midnights = None
    if "hour" in found:
        cells = labels[found["hour"]]
        hours = read_clock(cells) if cells.str.contains(":").any() else _on_the_dial(cells, True)
        midnights = (hours.diff() < 0).sum()
    for order, first in product(_ORDERS, range(len(labels.columns))):
        run = dict(zip(order, labels.columns[first:], strict=False))
        new = {part: name for part, name in run.items() if found.get(part) != name}
        is_taken = new.keys() & found or {*new.values()} & {*found.values()}
        if new and len(run) == len(order) and not is_taken:
            parts = {part: labels[name] for part, name in (found | new).items() if part in DATE}
            if _is_calendar(pd.DataFrame(parts), midnights):
                return new
    return {}


def _is_calendar(parts: pd.DataFrame, midnights: int | None) -> bool:
    if "year" in parts and not _numbers(parts["year"]).between(1900, 2100).all():
        return False
    if not _numbers(parts["day"]).between(1, 366).all():
        return False
    days, _ = _days_of(parts.drop(columns="year", errors="ignore"))  # a typical year has several
    steps = days.diff().dt.days.dropna()
    steps = steps[steps != 0]
    if days.isna().any() or (len(steps) and not steps.isin([1, 2]).mean() > MAJORITY):
        return False
    if midnights is None:  # a column of 1, 2, 3 may count anything
        return "month" in parts and len(steps) > 0
    return abs(len(steps) - midnights) <= min(len(steps), 1) and bool(len(steps) or "year" in parts)


def _days_of(parts: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """From a day, with or without a month and a year; and the hours in a day's fraction."""
    day = _numbers(parts["day"])
    if "month" in parts:
        month = months_in(parts["month"])
        is_leap, later = ((month == 2) & (day == 29)).any(), 0 * day
    else:
        later = (1440 * (day - min(day.min(), 1))).round() / 1440
        is_leap, month, day = later.max() >= 365, 1, 1
    year = pd.Series(LEAP_YEAR if is_leap else COMMON_YEAR, parts.index)
    if "year" in parts:
        year = _numbers(parts["year"].str.replace(r"(?<=^\d)\W(?=\d{3}$)", "", regex=True))
        year = year.mask(year < 100, 1969 + (year - 69) % 100)  # as POSIX reads two digits
    whole = pd.DataFrame({"year": year, "month": month, "day": day})
    days = pd.to_datetime(whole.where((whole > 0) & (whole < 2200)), errors="coerce")
    return days + pd.to_timedelta(later // 1, unit="D"), 24 * (later % 1)


def _count(table: Table, labels: pd.DataFrame) -> TimeColumns:
    """With no other time, a column that may be one is not passed over."""
    for name in labels.columns.drop([*DATE], errors="ignore"):
        cells, column = labels[name], table.columns[name]
        steps = _numbers(cells).diff().dropna()
        if _unit_of(column) and (steps > 0).mean() > MAJORITY:
            return {"hour": name}
        is_running = not column.unit and _runs_like_time(steps, len(table.labels))
        is_written = steps.empty and cells.str.count(r"\d+").median() > 2 and cells.is_unique
        is_rounded = cells.str.fullmatch(r"[12][.,]\d+E\+\d+").all()  # as spreadsheets save stamps
        if is_running or is_written or is_rounded:
            raise CaseError(
                f'"{name}" looks like a time, in a form or a unit that is not known. Write it '
                f'like 2024-01-31 13:00, or say what it counts, with a heading like "time [min]".'
            )
    return {}


def _runs_like_time(steps: pd.Series, rows: int) -> bool:
    """Whether these are the steps of a time, and not of a row's number or a measurement."""
    step = steps.median()
    is_even = step > 0 and ((steps - step).abs() < 0.05 * step).mean() > MAJORITY
    if is_even and step != 1:
        return True
    if rows in YEAR_LENGTHS:  # plainly hours, whatever else rises beside them
        return False
    if step == 1:  # a count that starts again, as of the quarter hours in a day
        return bool(is_even and (steps < 0).any())
    days = len(steps) / 24  # if the rows are hours, the number of the day rises so often
    return bool((steps >= 0).all() and (steps > 0).sum() > days + 1)
