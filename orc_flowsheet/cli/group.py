"""What all commands share: exit statuses, errors without tracebacks, and printing."""

import atexit
import gc
import io
import json
import sys
import warnings
from collections.abc import Callable, Iterable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from ..errors import CaseError, InfeasibleError, OrcError, labelled

if TYPE_CHECKING:
    from rich.console import RenderableType

BAD_INPUT, NO_SOLUTION, BUG = 2, 3, 1
INTERRUPTED = 130  # as a shell reports Ctrl-C
NEW_OBJECTS = 700_000  # between two garbage collections: more than it takes to import IDAES
PIPE_WIDTH = 200  # letters
DEBUG_HELP = "Show a traceback with an error."

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI units.")


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="orc-flowsheet", prog_name="orc")
@click.option("--debug", is_flag=True, help=DEBUG_HELP)
def main(debug: bool) -> None:
    """Design Organic Rankine Cycle plants, and find their best operation.

    Try `orc design geothermal-subcritical`. Exit status: 0 solved, 2 bad input, 3 no solution.
    """
    gc.set_threshold(NEW_OBJECTS, 0, 0)
    atexit.register(gc.freeze)  # the last collection would free what the system takes back anyway
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # some terminals have no ° or ²


def command(function: Callable[..., None]) -> click.Command:
    """Make a command that turns our errors into one message and an exit status."""

    @wraps(function)
    def guarded(debug: bool, **arguments: Any) -> None:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: warn([str(message)])
                function(**arguments)
        except (click.ClickException, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            if debug or click.get_current_context().find_root().params.get("debug"):
                raise
            sys.exit(_report(error, arguments.get("as_json", False)))

    made = click.command(guarded)
    made.params.append(click.Option(["--debug"], is_flag=True, help=DEBUG_HELP))
    return made


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        click.echo(labelled(message), err=True)


def show(renderable: "RenderableType") -> None:
    from rich.console import Console

    # A pipe has no width, and folded cells would be of no use to the program that reads it.
    console = Console(width=None if sys.stdout.isatty() else PIPE_WIDTH, highlight=False)
    with console.capture() as captured:
        console.print(renderable)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _report(error: Exception, as_json: bool) -> int:
    if isinstance(error, CaseError):
        click.echo(f"Error: {error}", err=True)
        return BAD_INPUT
    if isinstance(error, OrcError):
        status = "infeasible" if isinstance(error, InfeasibleError) else "failed"
        click.echo(f"{status.capitalize()}: {error}", err=True)
        if as_json:
            click.echo(json.dumps({"status": status, "reason": str(error)}, indent=2))
        return NO_SOLUTION
    click.echo(f"A fault in orc itself: {error!r}. --debug shows where.", err=True)
    return BUG
