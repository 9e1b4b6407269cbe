"""`orc new`, `orc fluids` and `orc names`."""

import json
import tomllib
from pathlib import Path

import click

from ..cases import units
from ..errors import CaseError, suggestion
from .group import command, json_option, show


@command
@click.argument("name", required=False)
@click.argument("path", type=Path, required=False)
@click.option("--paths", is_flag=True, help="Write its paths out, as a start for your own layout.")
@click.option("--force", is_flag=True, help="Overwrite a file that is already there.")
@json_option
def new(name: str | None, path: Path | None, paths: bool, force: bool, as_json: bool) -> None:
    """Copy the bundled flowsheet NAME to NAME.toml, or to PATH. Without NAME, list them."""
    from ..cases.files import bundled, load
    from ..cases.storage import write_atomically
    from ..report.text.grid import table

    files = bundled()
    if name is None:
        titles = [(n, tomllib.loads(file.read_text("utf-8"))["title"]) for n, file in files.items()]
        if as_json:
            return click.echo(json.dumps([{"name": n, "title": x} for n, x in titles], indent=2))
        return show(table(["Name", "Title"], titles, words=2))
    if name not in files:
        hint = suggestion(name, files) or f" There are: {', '.join(files)}."
        raise CaseError(f'"{name}" is not a bundled flowsheet.{hint}')
    path = path or Path()
    if path.is_dir():
        path /= f"{name}.toml"
    if path.exists() and not force:
        raise CaseError(f"{path} is already there. Give another path, or add --force.")
    if paths and "paths" not in tomllib.loads(files[name].read_text("utf-8")):
        from .. import components  # noqa: F401  (which declare the names)

        load(files[name]).with_paths().save(path)
    else:
        write_atomically(path, files[name].read_bytes())
    return click.echo(json.dumps({"path": str(path)}) if as_json else f"Wrote {path}.")


@command
@click.option("--liquids", is_flag=True, help="List the oils and brines for a source or sink.")
@json_option
def fluids(liquids: bool, as_json: bool) -> None:
    """List the working fluids. Each of them, and Air, can also be a source or a sink."""
    from ..cases.catalogue import working_fluids
    from ..report.text.grid import table

    if liquids:
        from ..fluids.brine import BRINE
        from ..fluids.media import liquid_names

        known = [*liquid_names(), BRINE]
        return click.echo(json.dumps(known) if as_json else "\n".join(known))
    found = sorted(working_fluids(), key=lambda fluid: fluid.critical_temperature)
    if as_json:
        return click.echo(json.dumps([fluid._asdict() for fluid in found], indent=2))

    def cell(value: float | None, kind: units.Kind = units.NUMBER) -> str:
        return "" if value is None else units.figure(kind.to_shown(value), 4)

    headers = [
        "Fluid",
        "Safety",
        "Critical °C",
        "Critical bar",
        "Boils °C",
        "Data to °C",
        "GWP",
        "ODP",
    ]
    rows = [
        [
            *(fluid.name, fluid.safety_class or ""),
            cell(fluid.critical_temperature, units.TEMPERATURE),
            cell(fluid.critical_pressure, units.PRESSURE),
            *(cell(T, units.TEMPERATURE) for T in (fluid.boiling_point, fluid.max_temperature)),
            *(cell(fluid.gwp100), cell(fluid.odp)),
        ]
        for fluid in found
    ]
    return show(table(headers, rows, words=2))


@command
@click.argument("word", default="")
@json_option
def names(word: str, as_json: bool) -> None:
    """List the names that a case can use, or those that contain WORD."""
    from ..report.reference import reference
    from ..report.text.grid import table

    rows = [row for row in reference() if word.lower() in row.name]
    if not rows:
        raise CaseError(
            f'No name contains "{word}".{suggestion(word, (r.name for r in reference()))}'
        )
    if as_json:
        return click.echo(json.dumps([row._asdict() for row in rows], indent=2))
    cells = [(row.name, row.model, row.unit, row.default, row.meaning) for row in rows]
    return show(table(["Name", "Model", "Unit", "Default", "Meaning"], cells, words=5))
