"""From gross to net power: every machine that makes or takes any."""

from collections.abc import Mapping
from typing import NamedTuple

from ..cases.case import Case
from ..cases.registry import BOUNDARIES

AUXILIARIES = "auxiliary_power"


class PowerBalance(NamedTuple):
    """In W, by the dotted name of each power."""

    made: dict[str, float]
    used: dict[str, float]

    @property
    def gross(self) -> float:
        return sum(self.made.values())

    @property
    def own_consumption(self) -> float:
        return sum(self.used.values())

    @property
    def net(self) -> float:
        return self.gross - self.own_consumption


def power_names(case: Case) -> tuple[list[str], list[str]]:
    """The powers that add up to the gross power, and those that are taken from it."""
    made = [f"{name}.power" for name in case.network.of_type("expander")]
    used = [f"{name}.power" for name in case.network.of_type("pump")]
    for name in case.network.of_type(*BOUNDARIES):
        parts = ("pump_power", "fan_power") if name in case.towers else ("power",)
        used += [f"{name}.{part}" for part in parts]
    return made, [*used, AUXILIARIES]


def power_balance(case: Case, values: Mapping[str, float | None]) -> PowerBalance:
    """Without the machines that stand still."""
    made, used = (
        {name: power for name in names if (power := values.get(name))}
        for names in power_names(case)
    )
    return PowerBalance(made, used)
