"""Turn the cells of a table into numbers in SI."""

import math
from dataclasses import dataclass

import pandas as pd

from ...errors import CaseError
from ..numerals import MISSING, split_number, with_point
from ..units import conversion, to_si, typed
from .headings import TEXT, Column
from .layout import Layout, is_summary


@dataclass(frozen=True, eq=False)
class Table:
    """Both frames are indexed by the row's number in the file."""

    values: pd.DataFrame
    """A column of floats in SI for each name; NaN where a cell is empty."""
    labels: pd.DataFrame
    """The other columns, as text: under their name if they have one, or else their heading."""
    columns: dict[str, Column]
    """The heading, kind and unit that each name was read with."""
    notes: tuple[str, ...] = ()


def tabulate(layout: Layout, problems: list[str]) -> Table:
    rows, notes = list(layout.rows), list(layout.notes)
    while rows and is_summary(rows[-1]):
        notes.append(f"Row {rows.pop().line} is a summary, and was left out.")
    for row in filter(is_summary, rows):
        problems.append(f"row {row.line}: looks like a summary. Delete the row, or rename it.")
    index = pd.Index([row.line for row in rows], name="row")
    values: dict[str, list[float]] = {}
    labels: dict[str, tuple[str, ...]] = {}
    by_column = zip(*(row.cells for row in rows), strict=True)
    for column, cells in zip(layout.columns, by_column, strict=False):
        if column.kind is not TEXT:
            values[column.name] = _numbers(column, cells, index, layout.decimal, problems)
        elif column.heading:
            labels.setdefault(column.name or column.heading, cells)
    if not rows:
        raise CaseError("there are no rows of values.")
    return Table(
        pd.DataFrame(values, index, dtype=float),
        pd.DataFrame(labels, index, dtype=object),
        {column.name: column for column in layout.columns if column.name},
        tuple(notes),
    )


def with_unit(cell: str, column: Column, decimal: str) -> str:
    """A cell as a case file would have it. An error continues "name = value"."""
    number = split_number(cell) if column.kind is not TEXT else None
    if not number:
        return cell
    return f"{with_point(number[0], decimal)} {number[1] or column.unit}".strip()


def _numbers(
    column: Column, cells: tuple[str, ...], lines: pd.Index, decimal: str, problems: list[str]
) -> list[float]:
    if problem := _unit_problem(column, cells):
        problems.append(f'the column "{column.heading}" {problem}')
        return [math.nan] * len(cells)
    read: dict[str, float] = {}
    for line, cell in zip(lines, cells, strict=True):
        if cell in read or cell.lower() in MISSING:
            continue
        try:
            read[cell] = to_si(with_unit(cell, column, decimal), column.kind, bare_is_si=False)
        except CaseError as error:
            problems.append(f'row {line}: {column.name} = "{cell}" {error}')
    return [read.get(cell, math.nan) for cell in cells]


def _unit_problem(column: Column, cells: tuple[str, ...]) -> str:
    """Said once for the column, and not for each of its cells."""
    if column.unit:
        try:
            conversion(column.unit, column.kind)
        except CaseError as error:
            return str(error)
    elif column.kind.si != "1":
        units = {unit for _, unit in filter(None, map(split_number, cells))}
        if units == {""}:
            return f'has no unit. Head it like "{column.heading} [{typed(column.kind)}]".'
    return ""
