"""`orc annual`, and `orc design --weather`."""

import sys
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

import orc_flowsheet as orc

from .group import INTERRUPTED, NO_SOLUTION, command
from .options import (
    assignments,
    check_outputs,
    column_option,
    headings,
    output_options,
    set_option,
    worker_options,
    workers,
)
from .output import as_shown, present, write_page

if TYPE_CHECKING:
    from ..results.year import Year

WEATHER_FORMS = "EPW, TMY3, NSRDB, PVGIS, a table of hours, or one of twelve months"


@command
@click.argument("plant")
@click.option("--weather", type=Path, required=True, metavar="FILE", help=f"{WEATHER_FORMS}.")
@column_option
@set_option
@click.option("--exact", is_flag=True, help="Solve every distinct hour, and interpolate none.")
@output_options
@worker_options
def annual(
    plant: str,
    weather: Path,
    columns: tuple[str, ...],
    settings: tuple[str, ...],
    exact: bool,
    as_json: bool,
    out: Path | None,
    report: Path | None,
    jobs: int,
    scheduler: str | None,
    force: bool,
) -> None:
    """Find a plant's best operation in every hour. PLANT is a file or a bundled name.

    --out writes a row for each hour. The exit status is 3 if the plant runs in none.
    """
    changes = assignments("--set", settings)
    check_outputs(out, report, [plant, weather], force)
    with workers(jobs, scheduler) as executor, _interruptible():
        year = orc.annual(
            plant, weather, changes, columns=headings(columns), exact=exact, executor=executor
        )
    write_page(
        year, year.plant, report, {"weather": weather.name, "columns": columns, "exact": exact}
    )
    _deliver(year, as_json, out)


def run_design(
    source: str,
    changes: dict[str, str],
    weather: Path,
    columns: tuple[str, ...],
    periods: int | None,
    executor: Executor | None,
    save: Path | None,
    as_json: bool,
    out: Path | None,
    report: Path | None,
) -> None:
    from ..studies.annual.design import PERIODS

    case = orc.load(source, changes)
    with _interruptible():
        best = orc.design_for_year(
            case,
            weather,
            periods=PERIODS if periods is None else periods,
            columns=headings(columns),
            executor=executor,
        )
    if save:
        best.plant.save(save)
    write_page(
        best, case, report, {"weather": weather.name, "columns": columns, "periods": periods}
    )
    _deliver(best, as_json, out)


def _deliver(year: "Year", as_json: bool, out: Path | None) -> None:
    from ..report.export import write_table
    from ..report.text.year import year_digest
    from ..results.columns import kinds_of

    if out:  # a spreadsheet's times have no zone
        hourly = year.hourly.tz_localize(None).copy().reset_index(names="time")
        write_table(hourly, kinds_of(hourly), out)
    present(year_digest(as_shown(year)), year.to_dict() if as_json else None)
    if not year.ever_runs:
        click.echo("The plant runs in no hour.", err=True)
        sys.exit(NO_SOLUTION)


@contextmanager
def _interruptible() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        click.echo("Interrupted. Nothing was written.", err=True)
        sys.exit(INTERRUPTED)
