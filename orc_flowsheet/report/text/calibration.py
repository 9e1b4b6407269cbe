"""A calibration as tables in an engineer's units."""

import math

from ...cases.tables.problems import counted
from ...cases.units import FRACTION, TEMPERATURE, difference_of, figure
from ...results.calibration import Calibration
from .digest import Digest
from .grid import Grid
from .wording import fluids_label, in_units

DIGITS = 4


def calibration_digest(fit: Calibration) -> Digest:
    done = f"{counted(len(fit.values), 'parameter')} fitted to" if fit.values else "compared with"
    subtitle = f"{fluids_label(fit.plant)}, {done} {counted(len(fit.measured), 'measured point')}"
    errors = _errors(fit)
    figures = [(f"mean error in {name}", share or mean) for name, mean, _, share in errors.rows]
    figures.append(("scatter over the stated errors", figure(fit.scatter, 3)))
    tables = {"Parameters": _parameters(fit), "Errors": errors}
    return Digest(fit.plant["title"], subtitle, figures, tables, fit.warnings)


def _parameters(fit: Calibration) -> Grid:
    rows = []
    for name, start, value, *ends in fit.parameters[["start", "value", "low", "high"]].itertuples():
        kind, interval = fit.kind(name), "not determined"
        if all(map(math.isfinite, ends)):
            interval = f"{figure(kind.to_shown(ends[0]), DIGITS)} to {kind.show(ends[1], DIGITS)}"
        rows.append([name, in_units(start, kind, DIGITS), in_units(value, kind, DIGITS), interval])
    return Grid(["", "start", "fitted", "95 % interval"], rows)


def _errors(fit: Calibration) -> Grid:
    """A share of an absolute temperature would say nothing."""
    rows = []
    for name, mean, largest, share in fit.errors.itertuples():
        kind = fit.plant.quantity(name).kind
        difference = fit.shown_in.of(difference_of(kind), name)
        sizes = (in_units(x, difference, 3) for x in (mean, largest))
        rows.append([name, *sizes, "" if kind == TEMPERATURE else in_units(share, FRACTION, 3)])
    return Grid(["", "mean", "largest", "mean share"], rows)
