"""Dates and times of day, in the forms that loggers and spreadsheets write."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import pandas as pd

from ...errors import CaseError

COMMON_YEAR = 2001  # for dates that have none
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SPREADSHEET_EPOCH, _UNIX_EPOCH = datetime(1899, 12, 30), datetime(1970, 1, 1)
_CLOCK = re.compile(
    r"(?:^|(?<=[\st_]))(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)?"
    r" ?(?:z|utc|gmt)? ?(?:([-+])(\d\d):?(\d\d)?)?$"
)
_PACKED = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[:t _]?(\d\d)(\d\d)?(\d\d)?)?z?")
_SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d+)?")
_UNIX = re.compile(r"1\d{9}(?:\d{3})?")
_LONGEST = 60  # characters


class Stamp(NamedTuple):
    date: str
    seconds: float
    """Since midnight; 86400 for 24:00."""
    offset: float = 0.0
    """Of its zone, in seconds."""


def read_days_and_clock(
    cells: pd.Series, problems: list[str], hint: str = ""
) -> tuple[pd.Series, pd.Series]:
    """Times from a column of labels, in two parts, so that 24:00 can be told from 0:00.

    All are in the first's zone. Where a cell has none there is NaT, and a problem. `hint` is the
    heading, which may say "DD/MM" or "MM/DD".
    """
    read = {cell: _stamp(" ".join(cell[:_LONGEST].lower().split())) for cell in cells.unique()}
    stamps = [read[cell] for cell in cells]
    dates = _dates({stamp.date for stamp in stamps}, hint.lower())
    days = pd.to_datetime(pd.Series([dates[stamp.date] for stamp in stamps], cells.index))
    problems += [
        f'row {line}: "{cell}" is not a date and time. Write it like 2024-01-31 13:00.'
        for line, cell in cells[days.isna()].items()
    ]
    seconds = [stamp.seconds - stamp.offset + stamps[0].offset for stamp in stamps]
    return days, pd.to_timedelta(pd.Series(seconds, cells.index), unit="s")


def month_number(word: str) -> int | None:
    start = word.lower()[:3]
    return MONTHS.index(start) + 1 if start in MONTHS else None


def _stamp(text: str) -> Stamp:
    if packed := _PACKED.fullmatch(text):
        hour, minute, second = (int(part or 0) for part in packed.groups()[3:])
        return _timed("-".join(packed.groups()[:3]), hour, minute, second)
    if _SERIAL.fullmatch(text):
        minutes = round(float(text.replace(",", ".")) * 86400) / 60
        return _stamp(str(_SPREADSHEET_EPOCH + timedelta(minutes=minutes)))
    if _UNIX.fullmatch(text):
        return _stamp(str(_UNIX_EPOCH + timedelta(seconds=float(f"{text[:10]}.{text[10:]}"))))
    clock = _CLOCK.search(text)
    if not clock:
        return Stamp(text, 0.0)
    hour = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
    seconds = float((clock[3] or "0").replace(",", "."))
    offset = (3600 * int(clock[6] or 0) + 60 * int(clock[7] or 0)) * (-1 if clock[5] == "-" else 1)
    date = re.sub(r"(?<=\d)t$", "", text[: clock.start()]).rstrip(" ,_")
    return _timed(date, hour, int(clock[2]), seconds)._replace(offset=offset)


def _timed(date: str, hour: int, minute: int, second: float) -> Stamp:
    seconds = 3600 * hour + 60 * minute + second
    return Stamp(date if seconds <= 86400 and minute < 60 else "", seconds)


def _dates(texts: set[str], hint: str) -> dict[str, datetime | None]:
    """Day first or month first: as the heading says, or as makes more of them dates."""
    day_first, month_first = ({t: _date(t, order) for t in texts} for order in (True, False))
    if re.search(r"dd?[-/.]mm?", hint):
        return day_first
    if re.search(r"mm?[-/.]dd?", hint):
        return month_first
    wrong = [list(dates.values()).count(None) for dates in (day_first, month_first)]
    if wrong[0] == wrong[1] and day_first != month_first:
        example = min(text for text in texts if day_first[text] != month_first[text])
        if "." not in example:  # nobody writes the month first with points
            raise CaseError(
                f'"{example}" could have the day or the month first. '
                'Write "(DD/MM/YYYY)" or "(MM/DD/YYYY)" in the heading.'
            )
    return day_first if wrong[0] <= wrong[1] else month_first


@lru_cache(maxsize=4096)
def _date(text: str, day_first: bool) -> datetime | None:
    parts = re.findall(r"\d+", text)
    named = [month for word in re.findall("[a-z]+", text) if (month := month_number(word))]
    if ":" in text or len(parts) + len(named) not in (2, 3) or len(named) > 1:
        return None
    if len(parts[0]) == 4:
        year, day_first = parts.pop(0), False
    else:
        year = parts.pop() if len(parts) + len(named) == 3 else str(COMMON_YEAR)
    numbers = [int(part) for part in parts]
    try:
        month, day = named + numbers if named or not day_first else numbers[::-1]
        date = datetime.strptime(year, "%y" if len(year) == 2 else "%Y")
        return date.replace(month=month, day=day) if 1800 < date.year < 2200 else None
    except (ValueError, OverflowError):
        return None
