"""A result's ideal assumptions in words, for the terminal and a page alike."""

from ...cases.units import FRACTION, POWER
from ...results.result import Result
from .grid import Grid
from .wording import in_units

NOISE = 1e-5  # of the net power


def assumptions_note(result: Result) -> str:
    """One line that names them. Unlike their costs, it needs no solving."""
    assumed = dict.fromkeys(x.assumed for x in result.assumptions.values())
    return f"Ideal assumptions: {', '.join(assumed)}." if assumed else ""


def usual_values_grid(result: Result) -> Grid:
    """Each with its usual value, and without its cost."""
    rows = [[x.name, x.assumed, x.usual] for x in result.assumptions.values()]
    return Grid(["Entry", "Assumed", "Usual"], rows, 2)


def assumptions_grid(result: Result) -> Grid:
    """Each with what its usual value would cost, the dearest first."""
    power, rows = abs(result["net_power"]), []
    for x in sorted(result.assumptions.values(), key=lambda x: -(x.cost or 0.0)):
        if x.cost is None:
            figures = ["not found", ""]
        elif abs(x.cost) <= NOISE * power:
            figures = ["none", ""]
        else:
            figures = [in_units(x.cost, POWER, 3), in_units(x.cost / power, FRACTION, 2)]
        rows.append([x.name, x.assumed, x.usual, *figures])
    return Grid(["Entry", "Assumed", "Usual", "Would cost", "of net power"], rows, 2)
