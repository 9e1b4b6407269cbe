"""Find the headings, the units and the body among the rows of a table. Name every other row."""

import re
from typing import NamedTuple

from ...errors import CaseError
from ..numerals import MISSING, decimal_mark, split_number
from .grid import HEAD, MOST_ROWS, Grid, Row
from .headings import TEXT, Column, Headings, split
from .problems import in_row, listed, rows_named

SUMMARIES = ("total", "totals", "grand total", "sum", "mean", "average", "year", "annual")
STATISTICS = ("min", "max", "minimum", "maximum", "median", "avg", "sd", "std", "stdev", "std dev")
SURELY_NUMBERING = 5  # with fewer columns, 1, 2, 3 may be data
SENTENCE = 6  # words; with fewer, a text may well be a row's label
_NOTE = re.compile(r"^\D*: |[.:]$")  # "Source: the lab", and not "Case 2: as built"
_RULE = "-–—=_*`[]() "


class Layout(NamedTuple):
    columns: list[Column]
    rows: list[Row]
    """The body, with a cell for each column."""
    decimal: str
    notes: tuple[str, ...]


def lay_out(
    grid: Grid, headings: Headings, problems: list[str], advice: str = "", most: int = MOST_ROWS
) -> Layout:
    """The heading row is the one with the most known names. `advice` is given if there is none."""
    fits = [(headings.score(row.cells), row.cells[0][:1] != "#") for row in grid.rows[:HEAD]]
    if not any(score for score, _ in fits):
        first = ", ".join(grid.rows[0].cells).strip(", ") if grid.rows else ""
        raise CaseError(
            'no row has a heading such as "sink.temperature [degC]". '
            + (f'The first is "{first}". {advice}'.strip() if first else "The file is empty.")
        )
    start = fits.index(max(fits))
    top, columns = grid.rows[start], [headings.column(cell) for cell in grid.rows[start].cells]
    left_out = {"above the headings": grid.rows[:start]}
    end = _start_of_next_table(grid.rows, start, headings)
    left_out["another table"] = grid.rows[end:]
    rows: list[Row] = []
    for row in grid.rows[start + 1 : end]:
        why = "the headings again" if row.cells == top.cells else _not_data(row, columns)
        (left_out.setdefault(why, []) if why else rows).append(row)
    for _ in range(2):  # units and numbering, in either order
        if rows and _has_units(rows[0], columns):
            units = rows.pop(0).cells
            for place, cell in enumerate(units[: len(columns)]):
                columns[place] = _with_unit(columns[place], cell)
            rows = [row for row in rows if row.cells != units]
        elif len(rows) > 1 and _is_numbering(rows[0], rows[1], problems):
            left_out["the numbers of the columns"] = [rows.pop(0)]
    end = _start_of_footer(rows, columns)
    rows, left_out["a footer"] = rows[:end], rows[end:]
    if len(rows) > most and not is_summary(rows[most]):
        raise CaseError(f"has {len(rows)} rows, and the limit is {most} points.")
    if not rows and not problems:
        raise CaseError("there are no rows below the headings.")

    notes = [*grid.notes, *(_note(why, gone) for why, gone in left_out.items() if gone)]
    if marked := [row.line for row in rows if row.cells[0][:1] == "#" and not columns[0].name]:
        notes.append(f"{rows_named(marked)}: the # was taken for part of a label, not a comment.")
    usual = min(len(columns), max((len(row.cells) for row in rows), default=0))
    if short := [row.line for row in rows if 1 < len(row.cells) < usual]:
        notes.append(f"{rows_named(short)}: cells are missing, and were taken to be the last ones.")
    rows = _of_one_width(rows, len(columns), grid.is_spaced, problems)
    filled = [i for i, c in enumerate(columns) if c.heading or any(row.cells[i] for row in rows)]
    columns = headings.settled(columns, problems)
    _check_formulas(grid, top, rows, columns)
    if len(filled) < len(columns):
        columns = [columns[i] for i in filled]
        rows = [Row(line, [cells[i] for i in filled]) for line, cells in rows]
    numeric = [i for i, column in enumerate(columns) if column.kind is not TEXT]
    decimal = decimal_mark((row.cells[i] for row in rows for i in numeric), grid.decimal)
    return Layout(columns, rows, decimal, tuple(notes))


def is_summary(row: Row, words: tuple[str, ...] = SUMMARIES) -> bool:
    return next(filter(None, row.cells), "").lower().rstrip(":.") in words


def _note(why: str, rows: list[Row]) -> str:
    text = listed([", ".join(filter(None, rows[0].cells))])
    return f"{rows_named(row.line for row in rows)}: left out, as {why} ({text})."


def _not_data(row: Row, columns: list[Column]) -> str:
    """What a row is, if it is not data. A label such as "#1" or "base" is data, even alone."""
    first, is_labelled = row.cells[0], not columns[0].name
    if first[:1].isdigit():
        return ""
    if not any(cell.strip(_RULE) for cell in row.cells):
        return "a rule"
    if first.startswith("#") and not (first.lower() in MISSING or first.endswith(("!", "?"))):
        is_label = re.fullmatch(r"# ?\d+", first) or (
            first[1:2] != " " and _has_number(row, columns)
        )
        return "" if is_labelled and is_label else "a comment"
    is_sentence = _is_remark(row) and len(first.split()) >= SENTENCE
    return "a remark" if is_labelled and is_sentence else ""


def _is_prose(cell: str) -> bool:
    return not split_number(cell) and not cell[:1].isdigit() and (" " in cell or ":" in cell)


def _is_remark(row: Row) -> bool:
    return not any(row.cells[1:]) and _is_prose(row.cells[0])


def _quantities(row: Row, columns: list[Column]) -> list[tuple[Column, str]]:
    return [(c, cell) for c, cell in zip(columns, row.cells, strict=False) if c.kind is not TEXT]


def _has_number(row: Row, columns: list[Column]) -> bool:
    return any(split_number(cell) for _, cell in _quantities(row, columns))


def _in_unit_below(column: Column, cell: str) -> Column:
    words, bracketed = split(cell)
    unit = cell.removeprefix("-") if words else bracketed
    return column._replace(unit="" if cell == column.heading else unit)  # as when merged downwards


def _has_units(row: Row, columns: list[Column]) -> bool:
    return not _has_number(row, columns) and any(
        _in_unit_below(column, cell).fits(column.kind) or cell == "[-]"
        for column, cell in _quantities(row, columns)
    )


def _with_unit(column: Column, cell: str) -> Column:
    below = _in_unit_below(column, cell)
    has_two = column.kind is not TEXT and column.unit and below.unit
    if has_two and below.fits(column.kind) != column.fits(column.kind):
        raise CaseError(f'"{column.heading}" is in {column.unit}, but has "{cell}" below it.')
    return column if column.unit else below


def _is_numbering(row: Row, following: Row, problems: list[str]) -> bool:
    numbers = [cell.strip("()[]") for cell in row.cells if cell]
    counts = ([str(first + i) for i in range(len(numbers))] for first in (0, 1))
    if len(numbers) < 3 or numbers not in counts:
        return False
    pairs = zip(row.cells, following.cells, strict=False)
    if len(numbers) >= SURELY_NUMBERING or any(a and b and not split_number(b) for a, b in pairs):
        return True
    problems.append(
        in_row(
            row.line,
            "could be values, or only number the columns. "
            f"Delete the row, or write {numbers[-1]}.0 in it.",
        )
    )
    return False


def _start_of_next_table(rows: list[Row], start: int, headings: Headings) -> int:
    """It follows an empty row, and has other names. Open-Meteo puts the days below the hours."""
    own = [headings.column(cell).name for cell in rows[start].cells]
    for i in range(start + 2, len(rows) - 1):
        if rows[i].line > rows[i - 1].line + 1 and not any(map(split_number, rows[i].cells)):
            names = [headings.column(cell).name for cell in rows[i].cells]
            if any(names) and {*names} != {*own} and all(rows[i].cells[:2]):
                return i
    return len(rows)


def _start_of_footer(rows: list[Row], columns: list[Column]) -> int:
    """A footer follows the last number. It opens with prose that is apart, or is no label."""
    end = len(rows)
    if all(column.kind is TEXT for column in columns):
        return end
    for i in range(len(rows) - 1, 0, -1):
        row = rows[i]
        if _has_number(row, columns):
            break
        is_apart = row.line > rows[i - 1].line + 1
        is_ragged = len(row.cells) < len(rows[0].cells)
        is_no_label = _is_remark(row) and (
            columns[0].name or is_ragged or _NOTE.search(row.cells[0])
        )
        if is_no_label or (is_apart and _is_prose(next(filter(None, row.cells)))):
            end = i
    return end


def _of_one_width(rows: list[Row], width: int, is_spaced: bool, problems: list[str]) -> list[Row]:
    even = []
    for row in rows:
        if len(row.cells) == width:
            even.append(row)
        elif any(row.cells[width:]):
            problems.append(
                in_row(
                    row.line, "has more cells than there are headings. Is a comma a decimal one?"
                )
            )
        elif is_spaced:
            problems.append(in_row(row.line, "lacks a cell. Between spaces, write NaN for it."))
        else:
            even.append(Row(row.line, (row.cells + [""] * width)[:width]))
    return even


def _check_formulas(grid: Grid, top: Row, rows: list[Row], columns: list[Column]) -> None:
    if not grid.unsaved:
        return
    from openpyxl.utils import get_column_letter

    lines = {row.line for row in rows if not is_summary(row)}
    if cells := [
        f"{get_column_letter(place)}{line}"
        for line, place in sorted(grid.unsaved)
        if line == top.line or (line in lines and place <= len(columns) and columns[place - 1].name)
    ]:
        raise CaseError(
            f"no value is saved for the formula in {listed(cells)}. "
            "Open the workbook in a spreadsheet, let it calculate, and save it."
        )
