"""Turn the cells of a table into numbers in SI."""

import math
import re
from dataclasses import dataclass

import pandas as pd

from ...errors import CaseError
from ..conversion import conversion, to_si
from ..numerals import MISSING, split_number, with_point
from ..units import typed
from .headings import TEXT, Column
from .layout import STATISTICS, SUMMARIES, Layout, is_summary
from .problems import in_row, listed, rows_named

# What loggers write for a missing value.
_CODE = re.compile(r"-(?:(?:9{2,5}|9900)(?:[.,]0*)?|9{2,4}[.,]99?0*)")


@dataclass(frozen=True, eq=False)
class Table:
    """Both frames are indexed by the row's number in the file."""

    values: pd.DataFrame
    """A column of floats in SI for each name; NaN where a cell is empty."""
    labels: pd.DataFrame
    """The other columns, as text: under their name if they have one, or else their heading."""
    columns: dict[str, Column]
    """The heading, kind and unit that each of those was read with."""
    notes: tuple[str, ...] = ()


def tabulate(layout: Layout, problems: list[str]) -> Table:
    rows, notes = list(layout.rows), list(layout.notes)
    while rows and is_summary(rows[-1], SUMMARIES + STATISTICS):
        notes.append(f"Row {rows.pop().line}: left out, as a summary.")
    for row in filter(is_summary, rows):
        problems.append(in_row(row.line, "looks like a summary. Delete the row, or rename it."))
    if not rows:
        raise CaseError("there are no rows of values.")
    index = pd.Index([row.line for row in rows], name="row")
    cells = pd.DataFrame([row.cells for row in rows], index, dtype=object)
    values, labels, columns = {}, {}, {}
    for place, column in enumerate(layout.columns):
        name = column.name or column.heading
        if name in columns:  # a label whose heading is a name, which another column was given
            name = f"{name} column {place + 1}"
        columns[name] = column
        if column.kind is TEXT:
            labels[name] = cells[place]
        else:
            values[name] = _numbers(column, cells[place], layout.decimal, notes, problems)
    return Table(
        pd.DataFrame(values, index, dtype=float),
        pd.DataFrame(labels, index, dtype=object),
        columns,
        tuple(notes),
    )


def with_unit(cell: str, column: Column, decimal: str) -> str:
    """A cell as a case file would have it. An error continues "name = value"."""
    number = split_number(cell) if column.kind is not TEXT else None
    if not number:
        return cell
    if not number[1] and column.unit[:1].isdigit() and not column.fits(column.kind):
        raise CaseError(f'is in "{column.unit}", and a unit cannot have a factor. Multiply it out.')
    return f"{with_point(number[0], decimal)} {number[1] or column.unit}".strip()


def _numbers(
    column: Column, cells: pd.Series, decimal: str, notes: list[str], problems: list[str]
) -> pd.Series:
    """A word or a flagged value, such as "Bad" or "44s", is a gap if most cells are numbers."""
    codes = cells[cells.isin(list(filter(_CODE.fullmatch, cells.unique())))]
    if len(codes):
        notes.append(
            f"{rows_named(codes.index)}: {column.name} is a missing-value code ({codes.iloc[0]})."
        )
        cells = cells.mask(cells.isin(codes), "")
    distinct = [cell for cell in cells.unique() if cell.lower() not in MISSING]
    if problem := _unit_problem(column, distinct):
        problems.append(f'the column "{column.heading}" {problem}')
        return pd.Series(math.nan, cells.index)
    read, errors = {}, {}
    for cell in distinct:
        try:
            read[cell] = to_si(with_unit(cell, column, decimal), column.kind, bare_is_si=False)
        except CaseError as error:
            errors[cell] = error
    numbers, wrong = cells.map(read).astype(float), cells[cells.isin(errors)]
    flagged = wrong[[_is_flagged(cell, column) for cell in wrong]]
    if 0 < len(flagged) < numbers.count():
        notes.append(
            f"{rows_named(flagged.index)}: {column.name} is not a plain number "
            f"({listed(flagged.unique())}), and was taken as missing."
        )
        wrong = wrong.drop(flagged.index)
    problems += [in_row(n, f'{column.name} = "{cell}" {errors[cell]}') for n, cell in wrong.items()]
    return numbers


def _is_flagged(cell: str, column: Column) -> bool:
    """As opposed to a number that is written in a doubtful way, such as 1,500 or (2.5)."""
    if number := split_number(cell):
        return bool(number[1]) and not column._replace(unit=number[1]).fits(column.kind)
    return cell.startswith("#") or not any(map(str.isdigit, cell))


def _unit_problem(column: Column, cells: list[str]) -> str:
    """Said once for the column, and not for each of its cells."""
    if column.unit:
        try:
            conversion(column.unit, column.kind)
        except CaseError as error:
            return str(error)
    elif column.kind.si != "1":
        units = {unit for _, unit in filter(None, map(split_number, cells))}
        if "" in units and not any(Column("", unit=unit).fits(column.kind) for unit in units):
            return f'has no unit. Head it like "{column.heading} [{typed(column.kind)}]".'
    return ""
