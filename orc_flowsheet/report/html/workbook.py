"""A report's tables as one xlsx workbook, with a sheet for each section."""

import io
from collections.abc import Iterator, Sequence

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from ..export import DIGITS
from ..text.grid import Grid
from ..text.numbers import Number, grouped
from .parts import Code, DataSheet, Notes, Page, Part, Section, Table

TITLE, BOLD, PLAIN = Font(bold=True, size=13), Font(bold=True), Font()
RULE = Border(bottom=Side(style="thin"))
NARROWEST, WIDEST, LONGEST_NAME = 9, 48, 31  # letters in a column, and in a sheet's name


def as_workbook(page: Page) -> bytes:
    """Numbers keep their digits, and show those of the page. Text is never a formula."""
    book, content = Workbook(), io.BytesIO()
    book.remove(book.active)
    alerts = [page.alert] if page.alert else []
    summary: list[Part] = [Table("", Grid([], page.headlines)), Notes(alerts)]
    _fill(book.create_sheet("Summary"), Section(page.title, summary, page.subtitle))
    for section in page.sections:
        if any(isinstance(part, Table | DataSheet | Notes | Code) for part in section.parts):
            _fill(book.create_sheet(section.title[:LONGEST_NAME]), section)
    book.save(content)
    return content.getvalue()


def _fill(sheet: Worksheet, section: Section) -> None:
    widths: dict[int, int] = {}
    for row, (cells, font, is_header) in enumerate(_lines(section), 1):
        for place, text in enumerate(cells, 1):
            if not text:
                continue
            cell = sheet.cell(row, place)
            if isinstance(text, Number):
                cell.value, cell.number_format = float(f"{text.value:.{DIGITS}g}"), _format(text)
            else:
                cell.value = ILLEGAL_CHARACTERS_RE.sub("", text)
                cell.data_type = "s"
            cell.font = font
            if is_header:
                cell.border, cell.alignment = RULE, Alignment(horizontal="center")
            if len(cells) > 1:  # a line of prose runs on over the empty cells beside it
                widths[place] = max(widths.get(place, NARROWEST), len(grouped(text)) + 2)
    for place, width in widths.items():
        sheet.column_dimensions[get_column_letter(place)].width = min(width, WIDEST)


Line = tuple[Sequence[str], Font, bool]
"""Its cells, their font, and whether it heads a table."""


BLANK: Line = [], PLAIN, False


def _lines(section: Section) -> Iterator[Line]:
    yield [section.title], TITLE, False
    if section.lead:
        yield [section.lead], PLAIN, False
    for part in section.parts:
        if isinstance(part, Table):
            yield from _table(part)
        elif isinstance(part, DataSheet):
            yield BLANK
            yield [part.caption], TITLE, False
            for table in part.tables:
                yield from _table(table)
        elif isinstance(part, Notes):
            yield from (([line], PLAIN, False) for line in ("", *part.lines))
        elif isinstance(part, Code):
            yield BLANK
            yield [part.caption], BOLD, False
            yield from (([line], PLAIN, False) for line in part.text.splitlines())


def _table(table: Table) -> Iterator[Line]:
    """A unit that stands beside its number on the page has the next column."""
    headers, rows, _ = table.grid
    with_units = {i for row in rows for i, cell in enumerate(row) if getattr(cell, "unit", "")}

    def spread(cells: Sequence[str]) -> list[str]:
        found: list[str] = []
        for i, cell in enumerate(cells):
            found += [cell, getattr(cell, "unit", "")] if i in with_units else [cell]
        return found

    yield BLANK
    if table.caption:
        yield [table.caption], BOLD, False
    if headers:
        yield spread([" ".join(header.split()) for header in headers]), BOLD, True
    for i, row in enumerate(rows):
        yield spread(row), BOLD if i in table.totals else PLAIN, False
    if table.note:
        yield [table.note], PLAIN, False


def _format(number: Number) -> str:
    if "e" in number.digits:
        return "0.000E+00"
    decimals = len(number.digits.partition(".")[2])
    return f"#,##0.{'0' * decimals}" if decimals else "#,##0"
