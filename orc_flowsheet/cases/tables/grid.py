"""From the bytes of a CSV or xlsx file to its rows of text."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from itertools import islice
from typing import Any, NamedTuple

from ...errors import CaseError
from ..encodings import decode

LARGEST_TABLE = 100_000_000  # bytes, of a file and of a workbook once unpacked
MOST_ROWS = 1_048_576  # a spreadsheet's own limit
MOST_COLUMNS = 2000
MOST_CELLS = 10_000_000
HEAD = 200  # the headings are among so many filled rows
DELIMITERS = ";,\t|"  # a lone column gets the first, so that its commas are decimal ones
_HEAD_CHARACTERS = 200_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

Score = Callable[[list[str]], int]
"""How much a row looks like the headings; 0 if not at all."""


class Row(NamedTuple):
    line: int
    cells: list[str]


class Grid(NamedTuple):
    rows: list[Row]
    """Without the empty ones."""
    decimal: str = "."
    """The decimal mark if no number shows it; empty where either is likely."""
    notes: tuple[str, ...] = ()


def read_grid(content: bytes, score: Score) -> Grid:
    """Read with the delimiter, or from the worksheet, that gives the best headings."""
    if content.startswith(_OLD_EXCEL):
        raise CaseError("is an old .xls workbook, or has a password. Save it as CSV or plain xlsx.")
    try:
        if content.startswith(b"PK\x03\x04"):
            return _from_workbook(content, score)
        return _from_text(decode(content).rstrip("\x1a\0"), score)
    except CaseError:
        raise
    except Exception as error:  # a damaged workbook raises errors of many kinds
        raise CaseError(f"is not a CSV or xlsx table ({error}).") from None


def _from_text(text: str, score: Score) -> Grid:
    def rows(text: str, delimiter: str) -> Iterator[Row]:
        return _filled(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))

    _check_size(rows=text.count("\n"))
    if text.count("\0", 0, 100) > 1:
        raise CaseError("is not a CSV or xlsx table: it is not text.")
    fits = {d: _fit(rows(text[:_HEAD_CHARACTERS], d), score) for d in DELIMITERS}
    delimiter = max(fits, key=fits.__getitem__)
    _check_size(cells=text.count(delimiter))
    return Grid(list(rows(text, delimiter)), "" if delimiter == ";" and ";" in text else ".")


def _from_workbook(content: bytes, score: Score) -> Grid:
    import openpyxl

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # some programs state them wrongly
        return _filled([_text(cell) for cell in row] for row in sheet.iter_rows())

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > LARGEST_TABLE:
            raise CaseError(f"is too large: the limit is {LARGEST_TABLE / 1e6:g} MB, unpacked.")
    with warnings.catch_warnings(action="ignore"):  # of styles, which are not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        scores = {s: _fit(rows(s), score)[0] for s in book if s.sheet_state == "visible"}
        best = max(scores, key=scores.__getitem__)
        others = [sheet.title for sheet in scores if scores[sheet] and sheet is not best]
        note = f'The worksheet "{best.title}" was read, and not {", ".join(others)}.'
        return Grid(list(rows(best)), ".", (note,) if others else ())


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and "%" in cell.number_format:
        return f"{value * 100:.12g} %"
    if isinstance(value, timedelta):  # how a spreadsheet holds 24:00
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value)


def _filled(rows: Iterable[list[str]]) -> Iterator[Row]:
    count = 0
    for line, cells in enumerate(rows, 1):
        count += len(cells)
        _check_size(line, len(cells), count)
        if any(stripped := list(map(str.strip, cells))):
            yield Row(line, stripped)


def _fit(rows: Iterator[Row], score: Score) -> tuple[int, int]:
    return max(((score(row.cells), len(row.cells)) for row in islice(rows, HEAD)), default=(0, 0))


def _check_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS or cells > MOST_CELLS:
        raise CaseError(
            f"is too large: the limits are {MOST_ROWS} rows, {MOST_COLUMNS} columns "
            f"and {MOST_CELLS} cells."
        )
