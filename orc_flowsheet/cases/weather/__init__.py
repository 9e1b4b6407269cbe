"""Weather, and any other inputs that change through a year, as one row an hour."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from ...errors import CaseError
from ..case import Case
from ..storage import read_bytes
from ..tables import Table, reporting
from ..tables.grid import LARGEST_TABLE
from .checks import plausible
from .clock import times_of
from .formats import read_file
from .frames import read_frame
from .hours import is_shut_off, to_hours
from .monthly import from_months, is_monthly
from .names import MAXIMUM, MINIMUM, TEMPERATURE, UNKNOWN_HEADINGS

__all__ = ["Weather", "WeatherLike", "is_shut_off", "read_weather"]


@dataclass(frozen=True, eq=False)
class Weather:
    name: str
    hours: pd.DataFrame
    """In SI, under dotted names, indexed by each hour's start. A missing hour is a row of NaN."""
    notes: tuple[str, ...] = ()
    """What was mended, and how often."""


WeatherLike: TypeAlias = Weather | pd.DataFrame | Mapping[str, Any] | str | os.PathLike[str]


def read_weather(
    source: WeatherLike, case: Case, headings: Mapping[str, str] | None = None
) -> Weather:
    """Read a weather file, a table of hours, or twelve monthly minima and maxima.

    `headings` renames a file's own, like {"Lufttemperatur": "sink.temperature [degC]"}.
    """
    if isinstance(source, Weather):
        return source
    if isinstance(source, pd.DataFrame | Mapping):
        with reporting("weather") as problems:
            return _weather(
                "weather", read_frame(source, case, headings or {}, problems), case, problems
            )
    if not isinstance(source, str | os.PathLike):
        raise CaseError(f"A {type(source).__name__} is not a weather file, a DataFrame or a dict.")
    content = read_bytes(Path(source), LARGEST_TABLE)
    with reporting(source) as problems:
        table = read_file(content, case, headings or {}, problems)
        return _weather(Path(source).name, table, case, problems)


def _weather(name: str, table: Table, case: Case, problems: list[str]) -> Weather:
    notes = list(table.notes)
    values = plausible(table, case, notes, problems)
    has_extremes = MINIMUM in values or MAXIMUM in values
    if TEMPERATURE not in values and not has_extremes:
        if case[TEMPERATURE] is None or not any(n.startswith("source.") for n in values):
            raise CaseError(
                'no column is headed like "air temperature [degC]" or "sink.temperature [degC]". '
                + UNKNOWN_HEADINGS
            )
        values[TEMPERATURE] = case[TEMPERATURE]
        notes.append(f"No column gives {TEMPERATURE}, so the case's holds in every hour.")
    if has_extremes or is_monthly(table.labels):
        return Weather(name, from_months(values, table.labels, notes, problems), tuple(notes))
    times = times_of(table, notes, problems)
    if problems:
        raise CaseError("")  # they are reported, and there is nothing sound to mend
    return Weather(name, to_hours(values.set_axis(times), notes), tuple(notes))
