"""Regenerate properties/ from CoolProp: `python -m orc_flowsheet.fluids.generate [FLUID ...]`."""

from pathlib import Path

import click

from ...cases.catalogue import INDEX_FILE, file_name, find_fluid
from ...cases.mixtures import MIXTURES_FILE
from ...cases.storage import data_folder
from ...errors import CaseError
from .index import build_index, fluid_names
from .json_files import write_json
from .liquids import write_liquids
from .mixtures import describe_mixtures
from .transport import fit_transport
from .working import describe_fluid


@click.command()
@click.argument("fluids", nargs=-1)
@click.option(
    "--folder",
    type=click.Path(file_okay=False, path_type=Path),
    default=data_folder("properties"),
    help="Where to write, if not to the package's own properties.",
)
@click.option("--index-only", is_flag=True, help="Rewrite the index, and fit nothing.")
def main(fluids: tuple[str, ...], folder: Path, index_only: bool) -> None:
    """Regenerate the files of these FLUIDS, or of all of them."""
    if index_only and fluids:
        raise click.UsageError("--index-only covers every fluid. Leave out FLUIDS or the option.")
    try:
        names = [find_fluid(name) for name in fluids] or fluid_names()
    except CaseError as error:
        raise click.BadParameter(str(error), param_hint="FLUIDS") from error
    folder.mkdir(parents=True, exist_ok=True)
    write_json(folder / INDEX_FILE, build_index())
    if index_only:
        return
    for name in names:
        write_json(
            folder / file_name(name), describe_fluid(name) | {"transport": fit_transport(name)}
        )
        click.echo(name)
    if not fluids:
        write_liquids(folder / "liquids")
        write_json(folder / MIXTURES_FILE, describe_mixtures())


if __name__ == "__main__":
    main()
