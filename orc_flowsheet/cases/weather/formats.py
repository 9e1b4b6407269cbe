"""Tell EPW, TMY3, NSRDB, PVGIS and plain tables apart by their content, and read them.

Each is a table with a few conventions of its own, so the shared table layer reads them all.
pvlib's readers expect a file exactly as it was published; these also take one that a spreadsheet
has saved again, with other delimiters, decimal marks, dates and encodings.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from ...errors import CaseError
from ..case import Case
from ..encodings import decode
from ..tables.grid import HEAD, Grid, Row, read_grid
from ..tables.headings import Column, Headings, key
from ..tables.layout import Layout, lay_out
from ..tables.times import month_number
from ..tables.values import Table, tabulate
from . import names
from .names import MAXIMUM, MINIMUM, PRESSURE, TEMPERATURE

# The first fields of an EPW record; the file has no headings.
EPW = ["year", "month", "day", "hour ending", "minute", "flags", f"{TEMPERATURE} [degC]"]
EPW += ["dew point", "humidity", f"{PRESSURE} [Pa]"]
PVGIS = {"T2m": f"{TEMPERATURE} [degC]", "SP": f"{PRESSURE} [Pa]"}
NSRDB_UNITS = {TEMPERATURE: "degC", PRESSURE: "mbar"}
_OPENS_JSON = re.compile(rb'[\xbb\xbf\xef\xfe\xff\0\s]*\{[\0\s]*"')  # in any encoding
LONGEST_MONTHLY = 40  # rows, with titles and notes
# How a column of dates and one of clock times start, and the names that make each needless.
_LOOKS = {
    "date": (r"\d{1,4}([-/.])\w{1,3}\1\d{2,4}\b|\d{8}:\d{4}", {"timestamp", "datetime", "day"}),
    "time": (r"\d\d?:\d\d", {"timestamp", "datetime", "hour"}),
}


def read_file(content: bytes, case: Case, given: Mapping[str, str], problems: list[str]) -> Table:
    kind_of, usual = names.weather_kinds(case), names.spaced(case) | names.USUAL
    monthly = Headings(kind_of, given, usual | names.EXTREMES)
    if _OPENS_JSON.match(content):
        grid = _from_json(content)
    else:
        grid = read_grid(content, lambda cells: 100 * _opens_epw(cells) + monthly.score(cells))
    rows = _months_down(_with_epw_headings(grid.rows))
    if len(rows) <= LONGEST_MONTHLY and any(_has_extremes(row, monthly) for row in rows):
        headings = monthly
    else:
        headings = Headings(kind_of, given, usual | _conventions(rows[:HEAD], usual))
    layout = lay_out(grid._replace(rows=rows), headings, problems, names.UNKNOWN_HEADINGS)
    table = tabulate(_with_times_named(layout), problems)
    problems += names.misspelt_inputs(list(table.labels), case)
    return replace(table, labels=table.labels.filter(names.TIMES))


def _opens_epw(cells: list[str]) -> bool:
    return cells[0].upper() == "DATA PERIODS"


def _with_epw_headings(rows: list[Row]) -> list[Row]:
    for i, row in enumerate(rows[:HEAD]):
        if _opens_epw(row.cells):
            width = max(len(record.cells) for record in rows[i:])
            return [Row(row.line, EPW + [""] * (width - len(EPW))), *rows[i + 1 :]]
    return rows


def _conventions(head: list[Row], usual: Mapping[str, str]) -> dict[str, str]:
    """The units that PVGIS and the NSRDB leave out of their headings."""
    for row, following in pairwise(head):
        keys = [key(cell) for cell in row.cells]
        if "time(utc)" in keys or keys[0].startswith("latitude(decimaldegrees)"):
            return PVGIS
        if {"source", "latitude", "longitude"} <= set(keys):
            stated = dict(zip(keys, following.cells, strict=False))
            units = {
                name: stated.get(f"{name.removeprefix('sink.')}units") or unit
                for name, unit in NSRDB_UNITS.items()
            }
            return {old: f"{new} [{units[new]}]" for old, new in usual.items() if new in units}
    return {}


def _with_times_named(layout: Layout) -> Layout:
    """Know dates and times by their cells, where the heading is empty or in another language."""
    columns = list(layout.columns)
    for name, (pattern, instead) in _LOOKS.items():
        if not layout.rows or {name, *instead} & {column.name for column in columns}:
            continue
        alike = [i for i, cell in enumerate(layout.rows[0].cells) if re.match(pattern, cell)]
        if alike and not any(columns[i].name for i in alike):
            columns[alike[0]] = Column(columns[alike[0]].heading or name, name)
    return layout._replace(columns=columns)


def _from_json(content: bytes) -> Grid:
    """PVGIS's typical year or hourly series, as the rows that its CSV would have."""
    try:
        outputs = json.loads(decode(content))["outputs"]
        records = outputs.get("tmy_hourly") or outputs["hourly"]
        fields = [field for field in PVGIS if field in records[0]]
        cells = [
            [str(record.get("time(UTC)") or record["time"]), *(str(record.get(f)) for f in fields)]
            for record in records
        ]
    except (ValueError, RecursionError) as error:
        raise CaseError(f"is not valid JSON: {error}.") from None
    except (LookupError, TypeError, AttributeError):
        raise CaseError('is JSON, but not from PVGIS: it has no hours in "outputs".') from None
    return Grid([Row(line, row) for line, row in enumerate([["time(UTC)", *fields], *cells])])


def _has_extremes(row: Row, headings: Headings) -> bool:
    return {MINIMUM, MAXIMUM} <= {headings.column(cell).name for cell in row.cells}


def _months_down(rows: list[Row]) -> list[Row]:
    """Turn a table that has the months across. Its columns then count as the rows."""
    for i, row in enumerate(rows if len(rows) <= LONGEST_MONTHLY else []):
        if [month_number(cell) for cell in row.cells[1:13]] == list(range(1, 13)):
            below = [other.cells[:13] for other in rows[i + 1 :] if any(other.cells[12:])]
            turned = zip(["month", *row.cells[1:13]], *below, strict=True)
            return [Row(line, list(cells)) for line, cells in enumerate(turned, 1)]
    return rows
