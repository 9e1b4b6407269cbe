"""Read a table of points: each row is a set of changes to a case."""

from pathlib import Path
from typing import NamedTuple

from ..errors import CaseError
from .case import Case
from .storage import read_bytes
from .tables.grid import LARGEST_TABLE, Row, read_grid
from .tables.headings import Headings, kinds_in, misspelt
from .tables.layout import Layout, is_summary, lay_out
from .tables.problems import reporting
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
        layout = lay_out(read_grid(content, headings.score), headings, problems)
        labels = {c.heading: i for i, c in enumerate(layout.columns) if c.heading and not c.name}
        problems += misspelt(labels, case)
        table = Table([], {heading: [] for heading in labels}, tuple(layout.notes))
        for row in layout.rows:
            point, wrong = _point(row, layout, case)
            problems += [f"row {row.line}: {problem}" for problem in wrong]
            if point:  # a row with labels alone is a note
                table.points.append(point)
                for heading, i in labels.items():
                    table.labels[heading].append(row.cells[i])
        if not (table.points or problems):
            raise CaseError("there are no rows below the headings.")
        return table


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
        case.changed(point)
    except CaseError as error:
        wrong += str(error).splitlines()
    return point, wrong
