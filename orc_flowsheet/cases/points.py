"""Read a table of points, from CSV or xlsx, as people and spreadsheets save it."""

import csv
import io
import re
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import CaseError, suggestion
from .case import Case
from .files import decode, read_bytes
from .registry import SLOTS, Quantity

LARGEST_TABLE = 100_000_000  # bytes
DELIMITERS = ",;\t|"
_HEADER = re.compile(r"([\w.]+)\s*(?:\[(.*)\]|\((.*)\))?")
_NUMBER = re.compile(r"([-+−]?[\d.,]*\d[\d.,]*(?:[eE][-+]?\d+)?)\s*(.*)")
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}([,.])\d{3}")
SUMMARIES = ("total", "totals", "sum", "mean", "average")


class Column(NamedTuple):
    """`name` is empty for a column of labels, which is carried through to the results."""

    heading: str
    name: str
    unit: str


class Table(NamedTuple):
    points: list[dict[str, str]]
    """Each row's changes, as text with units. An empty cell changes nothing."""
    labels: dict[str, list[str]]


def read_points(path: Path, case: Case) -> Table:
    """The heading row is the first that has a quantity's name, with its unit in brackets."""
    content = read_bytes(path, LARGEST_TABLE)
    try:
        rows, decimal_comma = _rows(content, case)
        return _table(rows, case, decimal_comma)
    except CaseError as error:
        raise CaseError(
            "\n".join(f"{path}: {line}" for line in str(error).splitlines()[:10])
        ) from None
    except (csv.Error, UnicodeDecodeError, zipfile.BadZipFile, KeyError, SyntaxError) as error:
        raise CaseError(f"{path} is not a CSV or xlsx table ({error}).") from None


def _rows(content: bytes, case: Case) -> tuple[list[list[str]], bool]:
    """The cells as text, and whether the file writes decimals with a comma."""
    if content.startswith(b"PK"):
        import openpyxl

        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = [[[_text(cell) for cell in row] for row in sheet.iter_rows()] for sheet in book]
        return max(sheets, key=lambda rows: _most_names(rows, case) > 0), False
    text = decode(content).rstrip("\x1a")
    readings = {
        d: list(csv.reader(io.StringIO(text), delimiter=d, skipinitialspace=True))
        for d in DELIMITERS
    }
    delimiter = max(readings, key=lambda d: _most_names(readings[d], case))
    return readings[delimiter], delimiter == ";" and bool(re.search(r"\d,\d", text))


def _text(cell: Any) -> str:
    if isinstance(cell.value, int | float) and "%" in cell.number_format:
        return f"{cell.value * 100:.12g} %"
    return "" if cell.value is None else str(cell.value)


def _column(cell: str, case: Case) -> Column:
    heading = " ".join(cell.split())
    if match := _HEADER.fullmatch(heading):
        name = match[1].lower()
        if name.removesuffix(".min").removesuffix(".max") in case.names:
            return Column(heading, name, (match[2] or match[3] or "").strip().removeprefix("-"))
    return Column(heading, "", "")


def _most_names(rows: list[list[str]], case: Case) -> int:
    return max(
        (sum(bool(_column(cell, case).name) for cell in row) for row in rows[:50]), default=0
    )


def _table(rows: list[list[str]], case: Case, decimal_comma: bool) -> Table:
    filled = [(line, [cell.strip() for cell in row]) for line, row in enumerate(rows, 1)]
    filled = [(line, row) for line, row in filled if any(row) and not row[0].startswith("#")]
    first = next((i for i, (_, row) in enumerate(filled) if _most_names([row], case)), None)
    if first is None:
        hint = suggestion(filled[0][1][0].split(" ")[0], case.names) if filled else ""
        raise CaseError(f'no row has a heading such as "source.temperature [degC]".{hint}')
    columns = [_column(cell, case) for cell in filled[first][1]]
    _check_headings(columns, case)
    table = Table([], {c.heading: [] for c in columns if c.heading and not c.name})
    errors = []
    for line, row in filled[first + 1 :]:
        cells = list(zip(columns, row + [""] * len(columns), strict=False))
        try:
            if row[0].lower().rstrip(":") in SUMMARIES:
                raise CaseError(f'"{row[0]}" looks like a summary. Delete the row, or rename it.')
            if any(row[len(columns) :]):
                raise CaseError("has more cells than there are headings. Is a comma a decimal one?")
            point = {
                c.name: _value(cell, c, case, decimal_comma) for c, cell in cells if c.name and cell
            }
            case.changed(point)
        except CaseError as error:
            errors += [f"row {line}: {problem}" for problem in str(error).splitlines()]
            continue
        if point:  # a row with labels alone is a note
            table.points.append(point)
            for heading, labels in table.labels.items():
                labels.append(next(cell for column, cell in cells if column.heading == heading))
    if errors or not table.points:
        raise CaseError("\n".join(errors) or "there are no rows below the headings.")
    return table


def _check_headings(columns: list[Column], case: Case) -> None:
    """A misspelt name must not pass for a label, or its values would be ignored."""
    names = [column.name for column in columns if column.name]
    for column in columns:
        if names.count(column.name) > 1:
            raise CaseError(f"{column.name} heads two columns.")
        word = re.split(r"\s*[\[(]", column.heading)[0].lower()
        hint = suggestion(word, case.names)
        if not column.name and (word.startswith(SLOTS) or ("." in word and hint)):
            raise CaseError(
                f'the heading "{column.heading}" is not a known name with a unit.{hint}'
            )


def _value(cell: str, column: Column, case: Case, decimal_comma: bool) -> str:
    match = _NUMBER.fullmatch(cell.removeprefix("'"))
    if not (match and isinstance(case.declared(column.name), Quantity)):
        return cell
    number = match[1]
    if (grouped := _THOUSANDS.fullmatch(number)) and (grouped[1] == ",") != decimal_comma:
        mark = "comma" if grouped[1] == "," else "point"
        raise CaseError(f'{column.name} = "{cell}" could have a decimal {mark} or a thousands one.')
    if number.count(",") == 1 and "." not in number:
        number = number.replace(",", ".")
    return f"{number} {match[2] or column.unit}".strip()
