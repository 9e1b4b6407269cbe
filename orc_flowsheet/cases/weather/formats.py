"""Tell EPW, TMY3, SAM, PVGIS, JSON and plain tables apart by their content, and read them.

Each is a table with a few conventions of its own, so the shared table layer reads them all.
pvlib's readers expect a file exactly as it was published; these also take one that a spreadsheet
has saved again, with other delimiters, decimal marks, dates and encodings.
"""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from ...errors import CaseError
from ..case import Case
from ..encodings import decode
from ..tables.grid import HEAD, Grid, Row, Score, best_of, read_grid
from ..tables.headings import Headings, key
from ..tables.layout import lay_out
from ..tables.problems import rows_named, unused
from ..tables.times import month_number
from ..tables.values import Table, tabulate
from .names import (
    LONGEST_MONTHLY,
    PRESSURE,
    TEMPERATURE,
    gives_extremes,
    how_to_name_columns,
    weather_headings,
)
from .sinks import Air, air_of

# The first fields of an EPW record; the file has no headings.
EPW = ["year", "month", "day", "hour ending", "minute", "flags", "dry bulb [degC]"]
EPW += ["dew point", "humidity [%]", "station pressure [Pa]"]
EPW_WEIGHT = 100  # in the score of the row above those records: more than any headings get
PVGIS_UNITS = {TEMPERATURE: "degC", PRESSURE: "Pa"}
SAM_UNITS = {TEMPERATURE: "degC", PRESSURE: "mbar"}
_OPENS_JSON = re.compile(rb'[\xbb\xbf\xef\xfe\xff\0\s\[]*\{[\0\s]*"')  # in any encoding
_LEGEND = re.compile(r"(\w+):?\s.*\((.+)\)")  # such as "PS  Surface Pressure (kPa)"


def read_file(content: bytes, case: Case, given: Mapping[str, str], problems: list[str]) -> Table:
    widest = weather_headings(case, given, has_extremes=True)

    def score(cells: list[str]) -> int:
        return widest.score(cells) + (EPW_WEIGHT if _opens_epw(cells) else 0)

    if _OPENS_JSON.match(content):
        grid = _from_json(content, widest.score)
    else:
        grid = read_grid(content, score)
    grid = _months_down(grid._replace(rows=_with_epw_headings(grid.rows)))
    rows, air = grid.rows, air_of(case)
    has_extremes = any(gives_extremes(row.cells, len(rows), widest, air) for row in rows[:HEAD])
    headings = weather_headings(case, given, has_extremes, _units(rows[:HEAD], widest, air))
    layout = lay_out(grid, headings, problems, how_to_name_columns(air))
    return tabulate(layout, problems)


def _opens_epw(cells: list[str]) -> bool:
    return cells[0].upper() == "DATA PERIODS"


def _with_epw_headings(rows: list[Row]) -> list[Row]:
    for i, row in enumerate(rows[:HEAD]):
        if _opens_epw(row.cells):
            width = max(len(record.cells) for record in rows[i:])
            return [Row(row.line, EPW + [""] * (width - len(EPW))), *rows[i + 1 :]]
    return rows


def _units(head: list[Row], headings: Headings, air: Air) -> dict[str, str]:
    """The units that a format leaves out of its headings, or that a legend above them gives."""
    units = {}
    for i, row in enumerate(head):
        keys = [key(cell) for cell in row.cells]
        if {"time(utc)", "t2m"} <= set(keys) or keys[0].startswith("latitude(decimaldegrees)"):
            return {f"{air.sinks[0]}.{name}": unit for name, unit in PVGIS_UNITS.items()}
        if _is_sam_site(keys) and i + 2 < len(head) and headings.score(head[i + 2].cells) > 1:
            stated = dict(zip(keys, head[i + 1].cells, strict=False))
            return {
                f"{air.sinks[0]}.{name}": stated.get(f"{name}units") or unit
                for name, unit in SAM_UNITS.items()
            }
        if not any(row.cells[1:]) and (legend := _LEGEND.fullmatch(row.cells[0][:200])):
            column = headings.column(legend[1])._replace(unit=legend[2])
            if column.fits(column.kind):
                units[column.name] = column.unit
    return units


def _is_sam_site(keys: list[str]) -> bool:
    """SAM's first row names the site's fields, in any order and in several spellings."""
    has_place = {"lat", "latitude"} & set(keys) and {"lon", "long", "longitude", "lng"} & set(keys)
    return bool(has_place and not {"date", "time", "hour"} & set(keys))


def _from_json(content: bytes, score: Score) -> Grid:
    """The table in it with the best headings, as the rows that its CSV would have."""
    try:
        tables = dict(_tables_in(json.loads(decode(content)), "", {}))
    except (ValueError, RecursionError) as error:
        raise CaseError(f"is not valid JSON: {error}.") from None
    if not any(score(rows[0].cells) for rows in tables.values()):
        raise CaseError("is JSON, but not from PVGIS or Open-Meteo: it has no table of weather.")
    best, notes = best_of("table", tables, score)
    return Grid(tables[best], notes=tuple(notes))


def _tables_in(node: Any, name: str, units: Any) -> Iterator[tuple[str, list[Row]]]:
    """Each list of records, as from PVGIS, and each set of columns, as from Open-Meteo."""
    children = dict(enumerate(node)) if isinstance(node, list) else node
    if not (isinstance(children, dict) and children):
        return
    inner = dict if isinstance(node, list) else list
    if all(isinstance(x, inner) for x in children.values()) and not _is_nested(node):
        frame = pd.DataFrame(node, dtype=object).fillna("")
        units = units if isinstance(units, dict) else {}
        headings = [f"{field} [{units[field]}]" if field in units else field for field in frame]
        rows = [headings, *frame.astype(str).to_numpy().tolist()]
        yield name, [Row(line, cells) for line, cells in enumerate(rows) if any(cells)]
        return
    for field, child in children.items():
        own = {"T2m": "degC", "SP": "Pa"} if name == "outputs" else children.get(f"{field}_units")
        yield from _tables_in(child, f"{name}.{field}".lstrip("."), own)


def _is_nested(node: Any) -> bool:
    """Whether the first record or column holds more than plain values, or nothing."""
    first = next(iter(node.values() if isinstance(node, dict) else node))
    cells = first.values() if isinstance(first, dict) else first
    return not cells or any(isinstance(cell, dict | list) for cell in cells)


def _months_down(grid: Grid) -> Grid:
    """Turn a table that has the months across. Its columns then count as the rows."""
    for i, row in enumerate(grid.rows if len(grid.rows) <= LONGEST_MONTHLY else []):
        if [month_number(cell) for cell in row.cells[1:13]] == list(range(1, 13)):
            below = [(other.cells + [""] * 13)[:13] for other in grid.rows[i + 1 :]]
            turned = zip(["month", *row.cells[1:13]], *below, strict=True)
            notes = [*grid.notes, *unused(filter(None, row.cells[13:]))]
            if above := [other.line for other in grid.rows[:i]]:
                notes.append(f"{rows_named(above)}: left out, as above the months.")
            rows = [Row(line, list(cells)) for line, cells in enumerate(turned, 1)]
            return grid._replace(rows=rows, notes=tuple(notes))
    return grid
