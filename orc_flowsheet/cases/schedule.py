"""Inputs that change in time: steps, ramps and recorded series, as straight pieces."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ..errors import CaseError
from . import units
from .case import Case
from .tables import TEXT, kinds_in, misspelt, read_table, reporting, unused
from .tables.problems import listed, rows_named
from .tables.time_columns import read_times, time_columns


class Change(NamedTuple):
    """From `start` to `end` an input moves in a straight line to `value`. A step takes no time."""

    start: float
    end: float
    name: str
    value: float


class Schedule:
    """Every input at any time, on straight lines between knots of a time and a value."""

    def __init__(self, first: Mapping[str, float], changes: Iterable[Change]) -> None:
        """`first` has every input's value at the start."""
        self.names = list(first)
        knots = {name: [(-1.0, value)] for name, value in first.items()}
        for start, end, name, value in sorted(changes, key=lambda change: change[:2]):
            time, before = knots[name][-1]
            if start < time:
                raise CaseError(f"{name} is changed at {start:g} s, while it is still on a ramp.")
            if start > time:
                knots[name].append((start, before))
            knots[name].append((end, value))
        for own in knots.values():  # the last value holds for ever
            own.append((np.finfo(float).max, own[-1][1]))
        self._knots = [np.array(own).T for own in knots.values()]
        self.corners = np.unique(np.concatenate([times[1:-1] for times, _ in self._knots] or [[]]))

    def at(self, times: ArrayLike, after: bool = False) -> NDArray[np.float64]:
        """A row of inputs for each time. At a step, their values before it, unless `after`."""
        t, columns = np.atleast_1d(times), []
        for knots, values in self._knots:
            i = knots.searchsorted(t, "right" if after else "left")
            share = (t - knots[i - 1]) / (knots[i] - knots[i - 1])
            columns.append(values[i - 1] + share * (values[i] - values[i - 1]))
        return np.array(columns).reshape(-1, len(t)).T


def read_series(
    source: object, case: Case, notes: list[str]
) -> tuple[list[Change], dict[str, float]]:
    """The changes in a table with times, or in a DataFrame in SI; and where they start.

    Time counts from the first row. An input moves in a straight line past an empty cell.
    """
    if isinstance(source, Path):
        values, labels = _from_file(source, case, notes)
    else:
        values, labels = _from_python(source), []
    with reporting(source if isinstance(source, Path) else "series") as problems:
        problems += misspelt(labels, case)
        if "time" not in values or len(values.columns) < 2 or values.empty:
            raise CaseError('needs a column like "time [s]", and one for each input, with rows.')
        times = values.pop("time")
        if wrong := [*times.index[times.isna() | (times.diff() < 0)]]:
            raise CaseError(
                f"{rows_named(wrong)}: the time is missing, or earlier than the one before it."
            )
        changes, start = list[Change](), {}
        for name, column in values.items():
            known = column.dropna()
            if known.empty:
                raise CaseError(f"{name} has no values.")
            if gaps := [*column.index[column.isna()]]:
                notes.append(f"{rows_named(gaps)}: {name} has no value, and was interpolated.")
            for extreme in (known.min(), known.max()):
                case.changed({name: extreme})  # which refuses a value out of range
            t = (times[known.index] - times.iloc[0]).tolist()
            start[name] = float(known.iloc[0])
            changes += map(Change, t, t[1:], [name] * len(t), known.tolist()[1:])
        return changes, start


def _from_file(path: Path, case: Case, notes: list[str]) -> tuple[pd.DataFrame, list[str]]:
    """The values, with "time" in seconds if the table has any; and the columns that are left."""
    own = kinds_in(case)
    try:
        table = read_table(path, lambda name: units.TIME if name == "time" else own(name))
    except CaseError:  # as when "time" heads a clock, and no count
        table = read_table(path, lambda name: TEXT if name == "time" else own(name))
        if "time" not in table.labels or not table.labels["time"].str.contains(":").any():
            raise
    with reporting(path):
        found = {} if "time" in table.values else time_columns(table)
        if found.keys() - {"year", "month"}:
            days, hours = read_times(table, found)
            if days is not None:
                hours += 24 * (days - days.min()).dt.days
            table.values["time"] = (units.HOUR * (hours - hours.iloc[0])).round(6)
            notes.append(f"The time is counted from the first row of {listed(found.values())}.")
    labels = [name for name in table.labels if name not in found.values()]
    notes += [*table.notes, *unused(labels)]
    return table.values, labels


def _from_python(source: object) -> pd.DataFrame:
    try:
        frame = pd.DataFrame(source)
        if "time" not in frame:
            index = frame.index
            is_clock = isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex)
            frame = frame.assign(time=(index - index[0]).total_seconds() if is_clock else index)
        return frame.astype(float).reset_index(drop=True)
    except (ValueError, TypeError, IndexError):
        raise CaseError("series must be a path, or a DataFrame of numbers in SI.") from None
