"""The options that several commands take, and what they turn into."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from functools import reduce
from pathlib import Path
from typing import Any

import click

from ..cases.storage import check_writable
from ..errors import CaseError
from .group import json_option
from .output import remember_units
from .workers import WorkerPool

Decorator = Callable[[Any], Any]
Inputs = Sequence[str | Path | None]
"""The files that a command reads. A bundled name or an option that was not given is none."""

COLUMN_EXAMPLE = "T1=sink.temperature [degC]"

set_option = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help='Fix a quantity ("source.temperature=140 degC"), limit it (NAME.min, NAME.max), or drop '
    "what the file says (NAME=free). May be repeated.",
)
column_option = click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="HEADING=NAME",
    help=f'Say what a column holds ("{COLUMN_EXAMPLE}"). May be repeated.',
)
out_option = click.option("--out", type=Path, metavar="FILE", help="Write a table: .csv or .xlsx.")


def together(*options: Decorator) -> Decorator:
    """Several options as one, in this order."""
    return lambda command: reduce(lambda made, option: option(made), options[::-1], command)


output_options = together(
    json_option,
    out_option,
    click.option(
        "--report", type=Path, metavar="FILE", help="Write a page (.html), or its tables (.xlsx)."
    ),
    click.option(
        "--units",
        type=click.Choice(["metric", "us"], case_sensitive=False),
        expose_value=False,
        callback=remember_units,
        help="Those of the terminal and the report.  [default: metric]",
    ),
    click.option("--force", is_flag=True, help="Let an output overwrite an input."),
)
worker_options = together(
    click.option(
        "--jobs", type=click.IntRange(1, 1024), default=1, metavar="N", help="Solve in N processes."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster."),
)


def assignments(
    flag: str, given: tuple[str, ...], example: str = "source.flow=8 kg/s"
) -> dict[str, str]:
    """Values stay text, so that a bare number is refused where a unit is needed."""
    found: dict[str, str] = {}
    for assignment in given:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not (name and equals):
            raise CaseError(f'{flag} {assignment} needs a name and a value: "{example}".')
        if found.pop(name, None) and flag != "--set":
            raise CaseError(f"{flag} has {name} twice.")
        found[name] = value.strip("\"'")
    return found


def headings(columns: tuple[str, ...]) -> dict[str, str]:
    return assignments("--column", columns, COLUMN_EXAMPLE)


def check_output(path: Path | None, inputs: Inputs, force: bool) -> None:
    """Find out before the work, and not after it, that its result cannot be kept."""
    if path is None:
        return
    check_writable(path)
    existing = [source for source in inputs if source and Path(source).exists()]
    if not force and path.exists() and any(map(path.samefile, existing)):
        raise CaseError(f"{path} is an input. Choose another name, or add --force to overwrite it.")


def check_outputs(
    out: Path | None,
    report: Path | None,
    inputs: Inputs,
    force: bool,
    save: Path | None = None,
    streams: Path | None = None,
) -> None:
    from ..report.export import PAGE_SUFFIXES, TABLE_SUFFIXES, check_suffix

    check_output(save, inputs, force)
    paths = [path for path in (save, out, report, streams) if path]
    for path, other in itertools.combinations(paths, 2):
        if path.resolve() == other.resolve():
            raise CaseError(f"{path} is named for two outputs. Give each its own file.")
    for given, suffixes in (
        (out, TABLE_SUFFIXES),
        (streams, TABLE_SUFFIXES),
        (report, PAGE_SUFFIXES),
    ):
        check_output(given, inputs, force)
        if given:
            check_suffix(given, suffixes)


@contextmanager
def workers(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    """An executor or a Dask client; None to work in this process."""
    if scheduler:
        with _dask_client(scheduler) as client:
            yield client
    elif jobs > 1:
        with WorkerPool(jobs) as pool:
            yield pool
    else:
        yield None


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise CaseError('--scheduler needs Dask: pip install "orc-flowsheet[dask]".') from None
    try:
        return Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise CaseError(f"--scheduler {address}: no Dask scheduler answers ({error}).") from None
