"""The cells of an xlsx workbook, as a spreadsheet shows them."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from functools import cache
from itertools import repeat
from typing import Any

from .. import units
from ..conversion import is_in
from ..entries import is_free
from ..numerals import split_number

# A number format such as 0.0" t/h" may show a unit: anything with a slash, or one of these.
_SHOWN_KINDS = (
    *(units.FRACTION, units.TEMPERATURE, units.PRESSURE, units.MASS_FLOW, units.VOLUME_FLOW),
    *(units.POWER, units.LENGTH, units.AREA, units.VOLUME, units.SPEED),
)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')  # also padding and colours


class Worksheet:
    """openpyxl's fast reader gives values or formulas, and no merged cells or hidden rows."""

    def __init__(self, values: Any, formulas: Any, xml: str, is_uncalculated: bool) -> None:
        from openpyxl.utils import range_boundaries

        self.values, self.is_uncalculated = values, is_uncalculated
        self.formulas = formulas if re.search(r"[<:]f[ >]", xml) else None
        ranges = map(range_boundaries, re.findall(r'mergeCell ref="(\w+:\w+)"', xml))
        self.merged = {(top, left): (bottom, right) for left, top, right, bottom in ranges}
        self.hidden = set(map(int, re.findall(r'row r="(\d+)"[^>]* hidden="[1t]', xml)))
        self.unsaved: set[tuple[int, int]] = set()
        for sheet in (values, formulas):
            sheet.reset_dimensions()  # some programs state them wrongly

    def rows(self) -> Iterator[list[str]]:
        """A merged value is in each of its cells, but a title or a heading is not spread across."""
        spread: dict[int, tuple[int, str]] = {}  # for a column: down to which row, and what
        formulas = self.formulas.iter_rows() if self.formulas else repeat(())
        for line, (cells, sources) in enumerate(zip(self.values.rows, formulas, strict=False), 1):
            texts = dict(enumerate(map(_text, cells), 1))
            for place, (cell, source) in enumerate(zip(cells, sources, strict=False), 1):
                if source.data_type == "f" and self._lacks_value(cell):
                    self.unsaved.add((line, place))
                    texts[place] = "=?"
            for place, text in texts.items():
                if (line, place) in self.merged:
                    bottom, right = self.merged[line, place]
                    last = right if split_number(text) or is_free(text) else place
                    spread |= dict.fromkeys(range(place, last + 1), (bottom, text))
            texts |= {place: text for place, (bottom, text) in spread.items() if line <= bottom}
            yield [texts.get(place, "") for place in range(1, max(texts, default=0) + 1)]

    def _lacks_value(self, cell: Any) -> bool:
        """A program that writes formulas, and cannot calculate them, leaves nothing or a zero."""
        if cell.value is None:
            return bool(cell.data_type != "str")  # as from =IF(A1, 5, "")
        return self.is_uncalculated and cell.value == 0


def worksheets(content: bytes) -> dict[str, Worksheet]:
    """The visible ones, by title."""
    import openpyxl

    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
        for data_only in (True, False)
    )
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        books = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        is_uncalculated = any(b'fullCalcOnLoad="1"' in book for book in books)
        return {
            sheet.title: Worksheet(
                sheet,
                formulas[sheet.title],
                archive.read(sheet._worksheet_path).decode(errors="replace"),
                is_uncalculated,
            )
            for sheet in values
            if sheet.sheet_state == "visible"
        }


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float):
        scale, unit = _shown_unit(cell.number_format)
        return f"{value * scale:.15g} {unit}" if unit else str(value)
    if isinstance(value, timedelta):  # how a spreadsheet holds 24:00
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value)


@cache
def _shown_unit(number_format: str) -> tuple[float, str]:
    """A bare % multiplies by 100, and a last comma divides by 1000. In quotes, % is only shown."""
    positive = number_format.partition(";")[0]
    code = _LITERAL.sub("", positive).strip()
    if "%" in code:
        return 100, "%"
    unit = "".join(map("".join, _LITERAL.findall(positive))).strip()
    thousands = len(code) - len(code.rstrip(","))
    if not unit or (thousands and unit.upper() in ("K", "M")):  # as in 36K
        return 1, ""
    is_unit = re.search(r"\w/\w", unit) or any(is_in(unit, kind) for kind in _SHOWN_KINDS)
    return 1000.0**-thousands, unit if is_unit else ""
