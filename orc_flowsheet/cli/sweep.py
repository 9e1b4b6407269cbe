"""Many points from the command line: `--vary`, `--points` and `orc screen`."""

import itertools
import math
import sys
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import orc_flowsheet as orc

from ..errors import CaseError
from .group import INTERRUPTED, NO_SOLUTION, command, warn
from .options import (
    assignments,
    check_output,
    check_outputs,
    output_options,
    set_option,
    worker_options,
    workers,
)
from .output import deliver, write_page

if TYPE_CHECKING:
    import pandas as pd

    from ..cases.case import Case


def run_sweep(
    study: str,
    source: str,
    changes: dict[str, str],
    as_json: bool,
    out: Path | None,
    report: Path | None,
    vary: tuple[str, ...],
    points: Path | None,
    resume: bool,
    jobs: int,
    scheduler: str | None,
) -> None:
    varied = assignments("--vary", vary)
    if resume and not out:
        raise CaseError("--resume needs the --out file of the sweep that was stopped.")
    journal = out.with_name(f"{out.name}.journal") if out else None
    check_output(journal, [], force=False)
    if journal and journal.exists() and not resume:
        raise CaseError(f"{journal} holds a stopped sweep. Add --resume to go on, or delete it.")
    from ..report.text.rows import sweep_table
    from ..studies.operate import plant_with

    is_plant = study == "operate"
    case = plant_with(source, changes) if is_plant else orc.load(source, changes)
    rows, labels = _points(case, varied, points)
    with workers(jobs, scheduler) as executor:
        table = orc.sweep(getattr(orc, study), case, rows, executor=executor, journal=journal)
    table = table.copy() if labels else table  # pandas warns of an insert into a fragmented one
    for place, (heading, column) in enumerate(labels.items()):
        table.insert(place, f"{heading} (label)" if heading in table else heading, column)
    deliver(table, partial(sweep_table, case=case), as_json, out)
    write_page(table, case, report, {"vary": vary, "points": points and points.name})
    if table.attrs["interrupted"] or table.attrs["lost"]:
        what = "Interrupted" if table.attrs["interrupted"] else "Incomplete"
        advice = "Add --resume to go on." if out else "With --out, a sweep can be resumed."
        click.echo(f"{what}. The finished rows are kept. {advice}", err=True)
    elif journal:
        journal.unlink()
    _exit(table)


@command
@click.argument("case")
@set_option
@click.option("--loop", metavar="PUMP", help="Of several cycles, the one whose fluid is chosen.")
@click.option("--fluid", "fluids", multiple=True, help="Try only this fluid. May be repeated.")
@click.option(
    "--binaries", is_flag=True, help="Also try each pair of those, at its best composition."
)
@click.option("--cycle", "cycles", multiple=True, help="Try only this kind of cycle.")
@click.option("--max-gwp", type=float, help="Skip fluids of a higher or unknown GWP (100 years).")
@click.option("--max-odp", type=float, help="Skip fluids of a higher or unknown ODP.")
@click.option("--non-flammable", is_flag=True, help="Skip fluids that burn, or that may.")
@output_options
@worker_options
def screen(
    case: str,
    settings: tuple[str, ...],
    as_json: bool,
    out: Path | None,
    report: Path | None,
    jobs: int,
    scheduler: str | None,
    force: bool,
    **filters: Any,
) -> None:
    """Rank working fluids for a case, each in its best cycle of each kind."""
    from ..cases.files import mended
    from ..report.text.rows import ranking

    check_outputs(out, report, [case], force)
    loaded, changes = mended(case, assignments("--set", settings))
    with workers(jobs, scheduler) as executor:
        given = {name: value for name, value in filters.items() if value != ()}
        table = orc.screen(loaded, changes, executor=executor, **given)
    deliver(table, ranking, as_json, out)
    write_page(table, loaded.changed(changes), report, filters)
    _exit(table)


def _points(
    case: "Case", varied: Mapping[str, str], path: Path | None
) -> tuple[list[dict[str, str]], dict[str, list[str]]]:
    """Each row of the table with each combination of the varied values; and the rows' labels."""
    from ..cases.points import Table, read_points
    from ..cases.ranges import check_count, expand
    from ..cases.registry import Quantity

    table = read_points(path, case) if path else Table([{}], {})
    warn(table.notes)
    if twice := varied.keys() & {name for point in table.points for name in point}:
        raise CaseError(f"{min(twice)} is in both --vary and {path}.")
    lists = [expand(n, text, isinstance(case.declared(n), Quantity)) for n, text in varied.items()]
    repeats = math.prod(map(len, lists))
    check_count(repeats * len(table.points))
    grid = [dict(zip(varied, values, strict=True)) for values in itertools.product(*lists)]
    labels = {
        name: [x for x in column for _ in range(repeats)] for name, column in table.labels.items()
    }
    return [point | more for point in table.points for more in grid], labels


def _exit(table: "pd.DataFrame") -> None:
    """With a status other than 0, if the run was cut short or solved no point."""
    if table.attrs["interrupted"]:
        sys.exit(INTERRUPTED)
    if table.attrs["lost"] or not (table["status"] == "optimal").any():
        sys.exit(NO_SOLUTION)
