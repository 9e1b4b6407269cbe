"""The `orc` command. Each command imports what it needs, so that `--help` loads nothing heavy."""

from . import calibrating, fronts, listings, simulating, solving, sweeps, validating, years
from .group import main

for command in (
    solving.design,
    solving.operate,
    sweeps.screen,
    fronts.pareto,
    years.annual,
    simulating.simulate,
    calibrating.calibrate,
    validating.validate,
    listings.new,
    listings.fluids,
    listings.names,
):
    main.add_command(command)

__all__ = ["main"]
