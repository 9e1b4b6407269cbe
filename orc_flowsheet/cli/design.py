"""`orc design` and `orc operate`, at one point or at many."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import orc_flowsheet as orc

from ..errors import CaseError
from .annual import WEATHER_FORMS, run_design
from .group import command, show, warn
from .options import (
    assignments,
    check_outputs,
    column_option,
    output_options,
    set_option,
    together,
    worker_options,
    workers,
)
from .output import as_shown
from .sweep import run_sweep

if TYPE_CHECKING:
    from ..results.derivatives import Derivatives
    from ..results.result import Result

_shared_options = together(
    set_option,
    click.option(
        "--vary",
        multiple=True,
        metavar="NAME=VALUES",
        help='Sweep a list ("source.flow=8,10,12 kg/s") or start:stop:step ("130:170:10 degC"). '
        "Repeat it for every combination.",
    ),
    click.option(
        "--points", type=Path, metavar="TABLE", help="Sweep the rows of a CSV or xlsx table."
    ),
    click.option(
        "--derivatives",
        multiple=True,
        metavar="NAME",
        help="Show how the optimum moves with this input. May be repeated.",
    ),
    click.option(
        "--assumptions", is_flag=True, help="Show what each ideal default would cost in net power."
    ),
    click.option(
        "--corrections/--no-corrections",
        default=None,
        help="Solve correction curves for the report.  [default: where that is quick]",
    ),
    output_options,
    click.option(
        "--streams", type=Path, metavar="FILE", help="Write a row for each pipe, as CSV or xlsx."
    ),
    click.option("--resume", is_flag=True, help="Go on with a stopped sweep to the same --out."),
    worker_options,
)


@command
@click.argument("case")
@click.option("--save", type=Path, metavar="PLANT", help="Write the sized plant to this file.")
@click.option(
    "--weather", type=Path, metavar="FILE", help=f"Design for this year: {WEATHER_FORMS}."
)
@column_option
@click.option(
    "--periods", type=int, metavar="N", help="Design on N typical periods of it.  [default: 12]"
)
@_shared_options
def design(**options: Any) -> None:
    """Find the best cycle, and size its hardware. CASE is a file or a bundled name."""
    _run("design", **options)


@command
@click.argument("case", metavar="PLANT")
@_shared_options
def operate(**options: Any) -> None:
    """Find the best operation of a plant. PLANT is a file or a bundled name.

    Every control that is not fixed is optimised. A file that lacks hardware is first designed as
    it stands, and the changes then apply to that plant.
    """
    _run("operate", **options)


def _run(
    study: str,
    case: str,
    settings: tuple[str, ...],
    vary: tuple[str, ...],
    points: Path | None,
    derivatives: tuple[str, ...],
    assumptions: bool,
    corrections: bool | None,
    as_json: bool,
    out: Path | None,
    report: Path | None,
    force: bool,
    streams: Path | None,
    resume: bool,
    jobs: int,
    scheduler: str | None,
    save: Path | None = None,
    weather: Path | None = None,
    columns: tuple[str, ...] = (),
    periods: int | None = None,
) -> None:
    """Run a year, a sweep or one point, and refuse the options that belong to another of them."""
    changes = assignments("--set", settings)
    check_outputs(out, report, [case, points, weather], force, save, streams)
    is_sweep = bool(vary or points)
    for_one_point = {
        "--streams": streams,
        "--assumptions": assumptions,
        "--corrections": corrections,
    }
    for flag, is_given in for_one_point.items():
        if is_given and (weather or is_sweep):
            raise CaseError(f"{flag} is for one point, and not for a sweep or a year.")

    if weather:
        if is_sweep or resume or derivatives:
            raise CaseError("--weather makes one design, and takes no sweep and no --derivatives.")
        with workers(jobs, scheduler) as executor:
            run_design(
                case, changes, weather, columns, periods, executor, save, as_json, out, report
            )
        return
    if periods is not None or columns:
        raise CaseError("--periods and --column are for a year. Give its --weather too.")

    if is_sweep:
        if save or derivatives:
            raise CaseError("--save and --derivatives are for one point, and not for a sweep.")
        run_sweep(study, case, changes, as_json, out, report, vary, points, resume, jobs, scheduler)
        return
    if resume:
        raise CaseError("--resume goes on with a sweep. Repeat its --vary or --points too.")

    result = as_shown(getattr(orc, study)(case, changes))
    slopes = orc.derivatives(result, derivatives) if derivatives else None
    warn(result.warnings)
    _write(result, save, out, streams)
    if report:
        result.report(report, corrections=corrections, assumptions=assumptions)
    if as_json:
        _print_json(result, slopes, assumptions)
    else:
        _print_tables(result, slopes, assumptions)


def _write(result: "Result", save: Path | None, out: Path | None, streams: Path | None) -> None:
    from ..report.export import write_result, write_streams
    from ..studies.design.held import held_note

    if save:
        result.plant.save(save)
        warn(held_note(result.plant))
    if out:
        write_result(result, out)
    if streams:
        write_streams(result, streams)


def _print_json(result: "Result", slopes: "Derivatives | None", assumptions: bool) -> None:
    everything = result.to_dict()
    if slopes:
        everything |= slopes.to_dict()
    if assumptions:
        everything["assumptions"] = result.assumptions.to_dict()
    click.echo(json.dumps(everything, indent=2, allow_nan=False))


def _print_tables(result: "Result", slopes: "Derivatives | None", assumptions: bool) -> None:
    from ..report.text.result import assumption_costs, movements, summary

    show(summary(result))
    if assumptions:
        show(assumption_costs(result))
    if slopes:
        show(movements(slopes))
