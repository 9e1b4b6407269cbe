"""Find the headings, the units and the body among the rows of a table."""

from collections import Counter
from typing import NamedTuple

from ...errors import CaseError
from ..numerals import MISSING, decimal_mark, split_number
from ..units import conversion
from .grid import HEAD, Grid, Row
from .headings import TEXT, Column, Headings

SUMMARIES = ("total", "totals", "grand total", "sum", "mean", "average", "year", "annual")
SURELY_NUMBERING = 5  # with fewer columns, 1, 2, 3 may be data


class Layout(NamedTuple):
    columns: list[Column]
    rows: list[Row]
    """The body, with a cell for each column."""
    decimal: str
    notes: tuple[str, ...]


def lay_out(grid: Grid, headings: Headings, problems: list[str], advice: str = "") -> Layout:
    """The heading row is the one with the most known names. `advice` is given if there is none."""
    fits = [(headings.score(row.cells), not _is_comment(row)) for row in grid.rows[:HEAD]]
    if not any(score for score, _ in fits):
        first = ", ".join(grid.rows[0].cells).strip(", ") if grid.rows else ""
        raise CaseError(
            'no row has a heading such as "sink.temperature [degC]". '
            + (f'The first is "{first}". {advice}'.strip() if first else "The file is empty.")
        )
    top, *below = grid.rows[fits.index(max(fits)) :]
    columns = [headings.column(cell) for cell in top.cells]
    width = len(columns)
    problems += headings.absent(columns) + _repeated(columns)
    rows = [
        row if len(row.cells) == width else _fitted(row, width)
        for row in below
        if row.cells != top.cells  # files joined end to end repeat it
        and not (_is_comment(row) or _is_rule(row))
    ]
    notes = list(grid.notes)
    for _ in range(2):  # units and numbering, in either order
        if rows and _has_units(rows[0], columns):
            units = rows.pop(0).cells
            columns = [_with_unit(c, cell) for c, cell in zip(columns, units, strict=False)]
            rows = [row for row in rows if row.cells != units]
        elif len(rows) > 1 and _is_numbering(rows[0], rows[1], problems):
            notes.append(f"Row {rows.pop(0).line} only numbers the columns, and was left out.")
    body = []
    for row in _without_footer(rows, columns):
        if len(row.cells) > width:
            problems.append(
                f"row {row.line}: has more cells than there are headings. Is a comma a decimal one?"
            )
        elif columns[0].kind is not TEXT or columns[0].name or not _is_remark(row):
            body.append(row)
    if not body and not problems:
        raise CaseError("there are no rows below the headings.")
    numeric = [i for i, column in enumerate(columns) if column.kind is not TEXT]
    decimal = decimal_mark((row.cells[i] for row in body for i in numeric), grid.decimal)
    return Layout(columns, body, decimal, tuple(notes))


def is_summary(row: Row) -> bool:
    return next(filter(None, row.cells)).lower().rstrip(":") in SUMMARIES


def _fitted(row: Row, width: int) -> Row:
    """With a cell for each column, unless that would lose a filled one."""
    return row if any(row.cells[width:]) else Row(row.line, (row.cells + [""] * width)[:width])


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return first.startswith("#") and not (first.lower() in MISSING or first.endswith("!"))


def _is_rule(row: Row) -> bool:
    return not any(cell.strip("-–—=_*`[]() ") for cell in row.cells)


def _is_prose(cell: str) -> bool:
    return not split_number(cell) and not cell[:1].isdigit() and (" " in cell or ":" in cell)


def _is_remark(row: Row) -> bool:
    return not any(row.cells[1:]) and _is_prose(row.cells[0])


def _repeated(columns: list[Column]) -> list[str]:
    counts = Counter(column.name for column in columns if column.name)
    return [
        f"{name} heads two columns: "
        + " and ".join(f'"{column.heading}"' for column in columns if column.name == name)
        + ". Rename one."
        for name, count in counts.items()
        if count > 1
    ]


def _quantities(row: Row, columns: list[Column]) -> list[tuple[Column, str]]:
    return [(c, cell) for c, cell in zip(columns, row.cells, strict=False) if c.kind is not TEXT]


def _factors(cell: str, column: Column) -> tuple[float, float] | None:
    try:
        return conversion(_unit(cell), column.kind) if _unit(cell) else None
    except CaseError:
        return None


def _unit(cell: str) -> str:
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "()", "{}") else cell
    return inner.strip().removeprefix("-")


def _has_units(row: Row, columns: list[Column]) -> bool:
    cells = _quantities(row, columns)
    if any(split_number(cell) for _, cell in cells):
        return False
    return any(_factors(cell, column) or cell == "[-]" for column, cell in cells)


def _with_unit(column: Column, cell: str) -> Column:
    has_two = column.kind is not TEXT and column.unit and _unit(cell)
    if has_two and _factors(cell, column) != _factors(column.unit, column):
        raise CaseError(f'"{column.heading}" is in {column.unit}, but has "{cell}" below it.')
    return column._replace(unit=column.unit or _unit(cell))


def _is_numbering(row: Row, following: Row, problems: list[str]) -> bool:
    numbers = [cell.strip("()[]") for cell in row.cells if cell]
    counts = ([str(first + i) for i in range(len(numbers))] for first in (0, 1))
    if len(numbers) < 2 or numbers not in counts:
        return False
    pairs = zip(row.cells, following.cells, strict=False)
    if len(numbers) >= SURELY_NUMBERING or any(a and b and not split_number(b) for a, b in pairs):
        return True
    if len(numbers) > 2:
        problems.append(
            f"row {row.line}: could be values, or only number the columns. "
            f"Delete the row, or write {numbers[-1]}.0 in it."
        )
    return False


def _without_footer(rows: list[Row], columns: list[Column]) -> list[Row]:
    """A footer follows the last number, and opens with prose that stands alone or apart."""
    if all(column.kind is TEXT for column in columns):
        return rows
    end = len(rows)
    for i in range(len(rows) - 1, 0, -1):
        row = rows[i]
        if any(split_number(cell) for _, cell in _quantities(row, columns)):
            break
        is_apart = row.line > rows[i - 1].line + 1
        if _is_remark(row) or (is_apart and _is_prose(next(filter(None, row.cells)))):
            end = i
    return rows[:end]
