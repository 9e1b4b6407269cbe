"""Weather, and any other inputs that change through a year, as one row an hour."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from ...errors import CaseError, Note
from .. import units
from ..case import Case
from ..paths import component_of
from ..storage import read_bytes
from ..tables import Table, reporting, unused
from ..tables.grid import LARGEST_TABLE
from ..tables.headings import Column, Match, key, split
from ..tables.problems import AlreadyListed, in_row, listed
from ..tables.time_columns import TIMES, TimeColumns, time_columns
from .checks import plausible
from .clock import times_of
from .extremes import from_extremes, from_months, months_of
from .formats import read_file
from .frames import read_frame
from .hours import is_shut_off, to_hours
from .names import how_to_name_columns, misspelt_inputs
from .sinks import AMBIENT, Air, air_of

__all__ = ["Weather", "WeatherLike", "is_shut_off", "read_weather"]

INPUT_KINDS = (units.TEMPERATURE, units.PRESSURE, units.MASS_FLOW, units.VOLUME_FLOW)


@dataclass(frozen=True, eq=False)
class Weather:
    name: str
    hours: pd.DataFrame
    """In SI, under dotted names, indexed by each hour's start. A missing hour is a row of NaN."""
    air: Air
    notes: tuple[str, ...] = ()
    """What was mended, and how often."""
    reading: tuple[str, ...] = ()
    """What each column was taken for, and which rows and columns were left out."""
    may_be_the_airs: bool = False
    """Whether `air.temperature` comes from a column such as "dry bulb", which names no sink."""


WeatherLike: TypeAlias = Weather | pd.DataFrame | Mapping[str, Any] | str | os.PathLike[str]


def read_weather(
    source: WeatherLike, case: Case, headings: Mapping[str, str] | None = None
) -> Weather:
    """Read a weather file, a table of hours, or daily or monthly minima and maxima.

    `headings` renames a file's own, like {"Lufttemperatur": "sink.temperature [degC]"}.
    """
    if isinstance(source, Weather):
        return source
    if isinstance(source, pd.DataFrame | Mapping):
        with reporting("weather") as problems:
            table = read_frame(source, case, headings or {}, problems)
            return _weather("weather", table, case, problems)
    if not isinstance(source, str | os.PathLike):
        raise CaseError(f"A {type(source).__name__} is not a weather file, a DataFrame or a dict.")
    content = read_bytes(Path(source), LARGEST_TABLE)
    with reporting(source) as problems:
        table = read_file(content, case, headings or {}, problems)
        return _weather(Path(source).name, table, case, problems)


def _weather(name: str, table: Table, case: Case, problems: list[str]) -> Weather:
    """Check a table's values, give each row its time, and make hours of the rows."""
    notes: list[str] = []
    air = air_of(case)
    problems += misspelt_inputs(list(table.labels), case)
    found = time_columns(table)
    values = _with_temperature(plausible(table, case, notes, problems), table, case, notes)
    months = months_of(table, found, air, notes)
    if air.minimum in values and air.temperature in values:
        values = values.drop(columns=[air.temperature] if months else [air.minimum, air.maximum])
    if air.minimum in values:
        swapped = values.index[values[air.minimum] > values[air.maximum]]
        problems += [in_row(line, "the minimum is above the maximum.") for line in swapped]
    reading = (*map(Note, table.notes), *_columns_read(table, list(values), found, air))
    temperatures = values.columns.intersection([air.temperature, air.minimum, air.maximum])
    columns = [table.columns[x] for x in temperatures if x in table.columns]
    may_be_the_airs = not all(map(_names_its_component, columns))
    if months:
        hours = from_months(values, months, air, notes, problems)
        return Weather(name, hours, air, tuple(notes), reading, may_be_the_airs)
    values = values.set_axis(times_of(table, found, air, notes, problems))
    if problems:
        raise AlreadyListed
    values = values[values.index.notna()]
    if air.minimum in values:
        values = from_extremes(values, air, notes)
    hours = to_hours(values, air, notes)
    return Weather(name, hours, air, tuple(notes), reading, may_be_the_airs)


def _with_temperature(
    values: pd.DataFrame, table: Table, case: Case, notes: list[str]
) -> pd.DataFrame:
    """The air's temperature is in the table, or else it is the case's in every hour."""
    air = air_of(case)
    boundaries = case.network.ends.keys() - {air.sinks[0]}
    if (air.minimum in values) != (air.maximum in values):
        raise CaseError('needs both "min" and "max", for each day or each of twelve months.')
    if air.temperature in values or air.minimum in values:
        return values
    held = case[air.temperature]
    if air.sinks == (AMBIENT,) and held is None:  # the dead state follows the coldest sink
        held = min(case[f"{x}.temperature"] or 0.0 for x in case.network.of_type("sink"))
    if not held or not any(component_of(name) in boundaries for name in values):
        others = listed(heading for heading in table.labels if heading not in TIMES)
        raise CaseError(
            f'no column is headed like "air temperature [degC]" or "{air.temperature} [degC]". '
            + (f"It has {others}. " if others else "")
            + how_to_name_columns(air)
        )
    notes.append(f"No column gives {air.temperature}, so the case's holds in every hour.")
    return values.assign(**{air.temperature: held})


def _names_its_component(column: Column) -> bool:
    """Whether its heading does, as "sea.temperature" and "Sea temperature" do, or the user did."""
    component = key(component_of(column.name))
    is_named = key(column.heading).replace(".", "").startswith(f"{component}temperature")
    return is_named or column.match is Match.GIVEN


def _columns_read(table: Table, used: list[str], found: TimeColumns, air: Air) -> list[str]:
    """Nothing is said of a table whose every column is plainly named."""
    others = [c for name, c in table.columns.items() if name not in [*used, *found.values()]]
    told = [f'"{name}" as {part}' for part, name in found.items() if name not in TIMES]
    for name, column in table.columns.items():
        is_plain = column.match is not Match.LIKELY and column.unit in column.heading
        if name in used and column.unit and (others or not is_plain):
            told.append(f'"{column.heading}" as {name} in {column.unit}')
    notes = [f"Read {', '.join(told)}."] if told else []
    # A long list is cut, so those that could matter come first.
    others.sort(key=lambda column: (column.match, not any(map(column.fits, INPUT_KINDS))))
    notes += unused(column.heading for column in others)
    notes = [Note(text) for text in notes]
    pressures = [column.heading for column in others if column.fits(units.PRESSURE)]
    if pressures and air.pressure not in used:
        notes.append(
            f"The case's air pressure holds, and not {listed(pressures)}. If that is the pressure "
            f'at the site, add --column "{split(pressures[0])[0]}={air.pressure}".'
        )
    return notes
