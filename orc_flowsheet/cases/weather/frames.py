"""Weather given in Python: a DataFrame, or a dict of columns."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...errors import CaseError
from ..case import Case
from ..tables.grid import MOST_ROWS
from ..tables.headings import TEXT, Column, Headings
from ..tables.values import Table
from ..units import conversion, to_si
from . import names


def read_frame(
    source: pd.DataFrame | Mapping[str, Any],
    case: Case,
    given: Mapping[str, str],
    problems: list[str],
) -> Table:
    """Numbers are in SI unless a heading has a unit. Rows are counted from 0."""
    frame = _as_frame(source)
    if not 0 < len(frame) <= MOST_ROWS:
        raise CaseError(f"has {len(frame)} rows. It needs from 1 to {MOST_ROWS}.")
    usual = names.spaced(case) | names.USUAL | (names.EXTREMES if len(frame) < 24 else {})
    headings = Headings(names.weather_kinds(case), given, usual)
    found = [(headings.column(str(heading)), cells) for heading, cells in frame.items()]
    problems += names.misspelt_inputs([c.heading for c, _ in found if not c.name], case)
    problems += headings.absent([column for column, _ in found])
    values, labels, columns = {}, {}, {}
    for column, cells in found:
        if column.name in columns:
            problems.append(f"{column.name} heads two columns.")
        elif column.name:
            columns[column.name] = column
            if column.kind is TEXT:
                labels[column.name] = _as_text(cells)
            else:
                values[column.name] = _in_si(cells, column, problems)
    if isinstance(frame.index, pd.DatetimeIndex):
        labels["timestamp"] = _as_text(frame.index.to_series())
    elif frame.index.name in names.TIMES or frame.index.inferred_type in ("string", "period"):
        labels.setdefault("month" if len(frame) == 12 else "time", _as_text(frame.index))
    index = pd.RangeIndex(len(frame))
    return Table(
        pd.DataFrame(values, index, dtype=float), pd.DataFrame(labels, index, dtype=object), columns
    )


def _as_frame(source: pd.DataFrame | Mapping[str, Any]) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    try:  # pandas would strip the unit from an array of quantities
        return pd.DataFrame(
            {n: list(x) if hasattr(x, "magnitude") else x for n, x in source.items()}
        )
    except (ValueError, TypeError):
        raise CaseError(
            'needs lists of one length, like {"min": [twelve values], "max": [twelve values]}.'
        ) from None


def _as_text(cells: pd.Series | pd.Index) -> list[str]:
    return [str(cell) for cell in cells.astype(str)]


def _in_si(cells: pd.Series, column: Column, problems: list[str]) -> list[float]:
    try:
        factor, offset = conversion(column.unit or column.kind.si, column.kind)
    except CaseError as error:
        raise CaseError(f'the column "{column.heading}" {error}') from None
    if cells.dtype.kind in "iuf":
        return list(cells.astype(float) * factor + offset)
    numbers = []
    for row, (cell, is_empty) in enumerate(zip(cells, cells.isna(), strict=True)):
        try:
            given = f"{cell} {column.unit}" if column.unit and type(cell) in (int, float) else cell
            numbers.append(math.nan if is_empty else to_si(given, column.kind, bare_is_si=True))
        except CaseError as error:
            problems.append(f'row {row}: {column.name} = "{cell}" {error}')
            numbers.append(math.nan)
    return numbers
