"""Read a table of points: each row is a set of changes to a case."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import CaseError
from .case import Case
from .numerals import split_number
from .ranges import MOST_POINTS
from .shutdowns import ShutdownError, still_running
from .storage import read_bytes
from .tables.grid import LARGEST_TABLE, Row, read_grid
from .tables.headings import Column, Headings, kinds_in, misspelt
from .tables.layout import Layout, is_summary, lay_out
from .tables.problems import in_row, listed, reporting, rows_named
from .tables.values import with_unit


class Table(NamedTuple):
    points: list[dict[str, str]]
    """Each row's changes, as text with units. An empty cell changes nothing."""
    labels: dict[str, list[str]]
    notes: tuple[str, ...] = ()


def read_points(path: Path, case: Case) -> Table:
    """Cells stay text, since one may also hold a fluid, a model or "free"."""
    content = read_bytes(path, LARGEST_TABLE)
    with reporting(path) as problems:
        headings = Headings(kinds_in(case), {})
        layout = lay_out(read_grid(content, headings.score), headings, problems, most=MOST_POINTS)
        places = {c: i for i, c in enumerate(layout.columns) if not c.name}
        labels = {c.heading: [row.cells[i] for row in layout.rows] for c, i in places.items()}
        problems += misspelt(labels, case)
        points = {}
        for row in layout.rows:
            points[row.line], wrong = _point(row, layout, case)
            problems += [in_row(row.line, problem) for problem in wrong]
        notes = list(layout.notes)
        if unchanged := [line for line, point in points.items() if not point]:
            notes.append(f"{rows_named(unchanged)}: no value is given, so the case's own hold.")
        given = {name for point in points.values() for name in point}
        if empty := listed(c.heading for c in layout.columns if c.name and c.name not in given):
            notes.append(f"Columns that are empty, and change nothing: {empty}.")
        if numeric := [c.heading for c in places if _looks_like_input(c, labels[c.heading])]:
            notes.append(f"Columns that are only labels, and change nothing: {listed(numeric)}.")
        return Table(list(points.values()), labels, tuple(notes))


def _looks_like_input(column: Column, cells: list[str]) -> bool:
    is_numbering = cells == [str(n) for n in range(1, len(cells) + 1)]
    return bool(column.unit) or (any(map(split_number, cells)) and not is_numbering)


def _point(row: Row, layout: Layout, case: Case) -> tuple[dict[str, str], list[str]]:
    """A row's changes, and what is wrong with them."""
    if is_summary(row):  # "Average" may as well name a point, so it is not dropped
        return {}, ["looks like a summary. Delete the row, or rename it."]
    point, wrong = {}, []
    for column, cell in zip(layout.columns, row.cells, strict=True):
        if column.name and cell:
            try:
                point[column.name] = with_unit(cell, column, layout.decimal)
            except CaseError as error:
                wrong.append(f'{column.name} = "{cell}" {error}')
    try:
        with suppress(ShutdownError):
            running, changes = still_running(case, point)
            running.changed(changes)
    except CaseError as error:
        wrong += str(error).splitlines()
    return point, wrong
