"""Run a study at many points, and gather a table."""

import itertools
import math
import warnings
from collections.abc import Iterable, Mapping, Sequence, Sized
from contextlib import nullcontext
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ...cases.case import Case
from ...cases.files import CaseLike, load
from ...cases.ranges import MOST_POINTS, check_count
from ...cases.registry import AUTO
from ...cases.shutdowns import ShutdownError, in_si, still_running
from ...errors import CaseError
from ...report.text.progress import progress_bar
from ...report.text.rows import MOST_ROWS
from ...results.columns import kinds_of
from ...results.year import OFF
from ..operate import operate, plant_with
from .jobs import Job, Row, Study, run
from .journal import Journal

Points: TypeAlias = Mapping[str, Iterable[Any]] | pd.DataFrame | Sequence[Mapping[str, Any]]
UNFINISHED = Row("failed", "Interrupted before this point was solved.")


def sweep(
    study: Study,
    case: CaseLike,
    points: Points,
    changes: Mapping[str, Any] | None = None,
    *,
    executor: Any = None,
    progress: bool | None = None,
    journal: str | Path | None = None,
) -> pd.DataFrame:
    """Run `design` or `operate` at each point, and give a row for each, in SI and in order.

    `points` is a dict of lists (every combination), or a DataFrame (one point a row). A row's
    `status` is "optimal", "infeasible", "failed", or "off" if no source has a flow. All but the
    first have a `reason`. `changes` hold at every point.

    `executor` is any `concurrent.futures` executor, or a Dask client. A progress bar shows in a
    terminal unless `progress` is False. Ctrl-C gives back the rows finished so far, and sets
    `table.attrs["interrupted"]`. A `journal` file keeps each row as it is finished, and a later
    call with the same file goes on from there. A point whose worker is lost is run again. If the
    executor cannot do that, there is a warning, and `table.attrs["lost"]` counts such points.
    """
    if not callable(study):
        raise CaseError("The first argument of sweep is the study: orc.design or orc.operate.")
    each = _as_changes(points)
    # A plant is designed once, and not in every worker.
    case = plant_with(case, changes) if study is operate else load(case, changes)
    asked = [_asked(case, point, number) for number, point in enumerate(each, 1)]
    book = Journal(Path(journal), study, case, asked) if journal else None
    rows: dict[int, Row] = book.finished() if book else {}
    order = sorted((i for i in range(len(each)) if i not in rows), key=lambda i: _place(asked[i]))
    with progress_bar(len(each), len(rows), progress) as advance, book or nullcontext():

        def keep(index: int, row: Row) -> None:
            rows[index] = row
            advance()
            if book:
                book.add(index, row)

        ending = run(Job(study, case), [(i, each[i]) for i in order], executor, keep)
    in_order = [rows.get(i, UNFINISHED) for i in range(len(each))]
    table = as_table(case, asked, in_order)
    # A cell joins its row's warnings. These let a report show each once, for the rows that it has.
    shown = (warning for row in in_order[:MOST_ROWS] for warning in row.warnings)
    table.attrs["single_warnings"] = list(dict.fromkeys(shown))
    table.attrs["interrupted"], table.attrs["lost"] = ending.interrupted, ending.lost
    if ending.lost:
        message = f"{ending.lost} of {len(each)} points failed because their workers were lost."
        warnings.warn(message, stacklevel=2)
    return table.set_axis(points.index) if isinstance(points, pd.DataFrame) else table


def _as_changes(points: Points) -> list[dict[str, Any]]:
    if isinstance(points, Mapping):
        points = {name: _as_list(values) for name, values in points.items()}
        check_count(math.prod(map(len, points.values())))
    elif isinstance(points, Sized):
        check_count(len(points))
    if isinstance(points, pd.DataFrame):
        points = [
            {n: v for n, v in row.items() if not pd.isna(v)} for row in points.to_dict("records")
        ]
    elif isinstance(points, Mapping):
        combinations = itertools.product(*points.values())
        points = [dict(zip(points, values, strict=True)) for values in combinations]
    if not (isinstance(points, Sequence) and all(isinstance(point, Mapping) for point in points)):
        raise CaseError('Give the points as a dict of lists, like {"source.flow": [8, 10]}.')
    if not points:
        raise CaseError("The sweep has no points.")
    return [dict(point) for point in points]


def _as_list(values: Any) -> list[Any]:
    is_single = isinstance(values, str | Mapping) or not np.iterable(values)
    return [values] if is_single else list(itertools.islice(values, MOST_POINTS + 1))


def _asked(case: Case, point: Mapping[str, Any], number: int) -> dict[str, Any]:
    """A point's changes in SI. Reading them all first finds a slip before the run, not after."""
    try:
        try:
            running, changes = still_running(case, point)
        except ShutdownError:
            return in_si(point, case)
        entries = running.changed(changes).entries
    except CaseError as error:
        raise CaseError(f"Point {number}: {error}") from None
    stopped = {name: given for name, given in point.items() if name not in changes}
    keys = (key for name in point for key in (name, f"{name}.min", f"{name}.max"))
    given = {key: entries[key] for key in keys if key in entries}
    return dict.fromkeys(point, math.nan) | in_si(stopped, case) | given


def _place(asked: Mapping[str, object]) -> tuple[str, list[float]]:
    """Sorts points that share a compiled problem together, and neighbours next to each other."""
    choices, numbers = [], []
    for name, value in asked.items():
        if isinstance(value, float) and not math.isnan(value):
            numbers.append(value)
        else:
            choices.append((name, value))
    return str(choices), numbers


def as_table(case: Case, asked: list[dict[str, Any]], rows: list[Row]) -> pd.DataFrame:
    """What was asked, then the status and the words, then every result."""
    groups = dict.fromkeys(row.names for row in rows)
    names = list(dict.fromkeys(itertools.chain(*groups))) or ["net_power"]
    numbers, places = np.full((len(rows), len(names)), np.nan), {}
    for target, row in zip(numbers, rows, strict=True):
        if row.names not in places:
            places[row.names] = [names.index(name) for name in row.names]
        target[places[row.names]] = row.values
    results, table = pd.DataFrame(numbers, columns=names, copy=False), pd.DataFrame(asked)
    both = table.columns.intersection(results.columns)
    for name in both:
        table[name] = table[name].fillna(results[name])  # what was asked, or else what came out
    results = pd.DataFrame(
        numbers[:, ~results.columns.isin(both)], columns=results.columns.drop(both)
    )
    words = pd.DataFrame([row.words for row in rows])
    choices = [name for name in table if name.rpartition(".")[2] == "cycle"]
    if AUTO not in case.kinds and not (table[choices] == AUTO).any(axis=None):
        del words["chosen_cycle"]
    table = pd.concat([table, words, results], axis=1)
    table.loc[table["status"] == OFF, "net_power"] = 0.0
    if case.has_paths:
        table.attrs["types"] = dict(case.network.types)
    table.attrs["units"] = {name: kind.si for name, kind in kinds_of(table).items()}
    return table
