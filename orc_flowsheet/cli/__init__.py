"""The `orc` command. Each command imports what it needs, so that `--help` loads nothing heavy."""

from . import fronts, listings, solving, sweeps, validating
from .group import main

for command in (
    solving.design,
    solving.operate,
    sweeps.screen,
    fronts.pareto,
    validating.validate,
    listings.new,
    listings.fluids,
    listings.names,
):
    main.add_command(command)

__all__ = ["main"]
