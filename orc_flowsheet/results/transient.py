"""The kinds of quantity that a run in time has, beside those of a steady result."""

import pandas as pd

from ..cases import units
from ..cases.units import Kind
from ..components.exchanger.names import STORES

RUN_ENERGY = Kind("an energy", "J", "kWh", 1e3 * units.HOUR)
ZONES = ("liquid", "two_phase", "vapour")
COLUMNS: dict[str, Kind] = {
    "time": units.TIME,
    **dict.fromkeys(("energy", "stored_energy"), RUN_ENERGY),
    **dict.fromkeys(("charge", "receiver_mass", *(f"{x}.charge" for x in STORES)), units.MASS),
    **{f"{component}.{zone}_share": units.FRACTION for component in STORES for zone in ZONES},
    "guarding": units.NUMBER,
}
FIGURES: dict[str, Kind] = {
    "energy": RUN_ENERGY,
    "mean_net_power": units.POWER,
    "lowest_superheat": units.DIFFERENCE,
    **dict.fromkeys(("mass_error", "energy_error", "overshoot"), units.FRACTION),
    **dict.fromkeys(("time", "settling_time", "integral_time"), units.TIME),
    **dict.fromkeys(("mean_solve_time", "longest_solve_time"), units.TIME),
    "failed_solves": units.COUNT,
}


def is_run(table: object) -> bool:
    """Whether it is a table from `simulate`, or a part of one."""
    return isinstance(table, pd.DataFrame) and {"summary", "hold"} <= table.attrs.keys()


def column_kinds(held: Kind | None) -> dict[str, Kind]:
    """`held` is the kind of what a PID holds."""
    return COLUMNS | ({"setpoint": held} if held else {})


def figure_kinds(held: Kind | None) -> dict[str, Kind]:
    """The same for the names in a run's summary."""
    if held is None:
        return FIGURES
    return FIGURES | dict.fromkeys(("band", "largest_deviation"), units.difference_of(held))
