"""A study's table, on its way to the terminal, a file and a page."""

import json
import shlex
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from .group import show, warn

if TYPE_CHECKING:
    import pandas as pd
    from rich.console import RenderableType

    from ..cases.case import Case
    from ..cases.units import Kind
    from ..report.text.digest import Digest
    from ..results.display import Displayed

Answer = TypeVar("Answer")
UNITS = "orc.units"


def remember_units(context: click.Context, _: click.Parameter, units: str | None) -> None:
    context.meta[UNITS] = units


def as_shown(thing: Answer) -> Answer:
    """In the units that the command was given."""
    units = click.get_current_context().meta.get(UNITS)
    if not units:
        return thing
    from ..report.units import with_units

    return with_units(thing, units)


def deliver(
    table: "pd.DataFrame",
    layout: "Callable[[pd.DataFrame, Mapping[str, Kind]], RenderableType]",
    as_json: bool,
    out: Path | None,
) -> None:
    """Write a study's table to `out`, and print it in this layout or as JSON."""
    from ..report.export import write_table
    from ..report.json import as_json_text
    from ..results.columns import kinds_of

    kinds = kinds_of(table)
    if out:
        write_table(table, kinds, out)
    if as_json:
        click.echo(as_json_text(table, kinds))
    else:
        shown = as_shown(table)
        show(layout(shown, kinds_of(shown)))
    counts = table["status"].value_counts()
    click.echo(", ".join(f"{count} {status}" for status, count in counts.items()), err=True)


def present(digest: "Digest", as_dict: Mapping[str, Any] | None) -> None:
    """The warnings, and then the tables, or in their place the JSON."""
    warn(digest.warnings)
    if as_dict is None:
        show(digest.printed())
    else:
        click.echo(json.dumps(as_dict, indent=2, allow_nan=False))


def write_page(
    answer: "Displayed | pd.DataFrame", case: "Case", path: Path | None, given: Mapping[str, object]
) -> None:
    """`given` has the parameters that the page needs, beside the case, to say how it was made."""
    if path:
        from ..report.html import write_report

        write_report(as_shown(answer), path, case=case, command=_command_line(given))


def _command_line(given: Mapping[str, object]) -> str:
    """The running command with these parameters, on the case that the page prints."""
    from ..report.html.sections import CASE_FILE

    context = click.get_current_context()
    given = {**given, "units": context.meta.get(UNITS)}
    words = ["orc", str(context.command.name), CASE_FILE]
    for parameter in context.command.params:
        flag, value = parameter.opts[0], given.get(parameter.name or "")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            for each in value if isinstance(value, tuple) else [value]:
                words += [flag, str(each)] if isinstance(parameter, click.Option) else [str(each)]
    return shlex.join(words)
