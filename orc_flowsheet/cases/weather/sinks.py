"""The sinks that take the weather."""

from typing import NamedTuple

from ..case import Case
from ..requirements import LIQUID_LIKE_CP
from ..units import ZERO_CELSIUS

AMBIENT = "ambient"
HUMIDITY = f"{AMBIENT}.relative_humidity"
WARMEST_COOLING_WATER = ZERO_CELSIUS + 40  # a warmer liquid returns from a user of heat


class Air(NamedTuple):
    """The weather's columns are named for the first of these sinks."""

    sinks: tuple[str, ...]
    has_towers: bool = False
    """Then the first is `AMBIENT`, and its humidity counts too."""

    @property
    def cools_the_plant(self) -> bool:
        """Whether any sink takes the weather. If none does, it sets only the dead state."""
        return self.has_towers or self.sinks != (AMBIENT,)

    @property
    def temperature(self) -> str:
        return f"{self.sinks[0]}.temperature"

    @property
    def pressure(self) -> str:
        return f"{self.sinks[0]}.pressure"

    @property
    def minimum(self) -> str:
        return f"{self.temperature}.min"

    @property
    def maximum(self) -> str:
        return f"{self.temperature}.max"


def air_of(case: Case) -> Air:
    """The air of the towers, and every sink of air; or else the coldest cooling water; or else
    only the surroundings."""
    sinks = case.network.of_type("sink")
    of_air = [sink for sink in sinks if is_air(case, sink)]
    if case.towers:
        return Air((AMBIENT, *of_air), has_towers=True)
    if of_air:
        return Air(tuple(of_air))
    temperatures = {x: case[f"{x}.temperature"] or 0.0 for x in sinks if x not in case.customers}
    coldest = min(temperatures.values(), default=0.0)
    if not temperatures or (case.has_paths and coldest > WARMEST_COOLING_WATER):
        return Air((AMBIENT,))
    return Air(tuple(sink for sink, T in temperatures.items() if coldest == T))


def is_air(case: Case, sink: str) -> bool:
    fluid, heat_capacity = case[f"{sink}.fluid"], case[f"{sink}.heat_capacity"]
    if fluid:
        return fluid.lower() == "air"
    return bool(heat_capacity) and heat_capacity <= LIQUID_LIKE_CP
