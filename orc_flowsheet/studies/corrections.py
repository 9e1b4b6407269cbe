"""Correction curves: a built plant's best operation in other air, and at part load."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from ..cases.case import Case
from ..cases.requirements import FLOWS
from ..cases.units import FRACTION, TEMPERATURE
from ..cases.weather.sinks import air_of, is_air
from ..errors import OrcError
from ..flowsheet.solve.attempts import without_explanations
from ..results.corrections import Correction
from ..results.result import OWN_OBJECTIVE, Result
from .operate import operate

# Each runs outwards from the result's own point.
COLDER, WARMER = (-5.0, -10.0, -15.0), (5.0, 10.0, 15.0)  # K
LESS, MORE = (0.9, 0.8, 0.7, 0.6, 0.5), (1.1,)  # of every source's flow


def correction_curves(result: Result) -> tuple[Correction, ...]:
    """None for a model with an objective of its own, which its plant does not describe."""
    plant = result.plant
    power = None if result.objective == OWN_OBJECTIVE else _net_power(plant, {})
    if power is None:
        return ()

    def curve(
        changes_at: Callable[[float], Mapping[str, float]], start: float, *ways: Sequence[float]
    ) -> dict[float, float | None]:
        """A point without a solution is slow to find, so each way ends at its first."""
        found: dict[float, float | None] = {start: power}
        for way in ways:
            for value in way:
                found[value] = _net_power(plant, changes_at(value))
                if found[value] is None:
                    break
        return dict(sorted(found.items()))

    curves = []
    if cooling := _cooling_temperatures(result):
        air, first = air_of(plant), next(iter(cooling.values()))
        name = "air" if air.has_towers or is_air(plant, air.sinks[0]) else "coolant"
        powers = curve(lambda rise: {x: T + rise for x, T in cooling.items()}, 0.0, COLDER, WARMER)
        powers = {first + rise: power for rise, power in powers.items()}
        curves.append(Correction(f"{name} temperature", TEMPERATURE, first, powers))
    if flows := _source_flows(plant):
        powers = curve(lambda load: {x: flow * load for x, flow in flows.items()}, 1.0, LESS, MORE)
        curves.append(Correction("source flow", FRACTION, 1.0, powers))
    return tuple(curves)


def _cooling_temperatures(result: Result) -> dict[str, float]:
    """Those that the weather would set. A plant that only sells its heat has none."""
    air = air_of(result.plant)
    if not air.cools_the_plant:
        return {}
    names = (f"{sink}.temperature" for sink in air.sinks)
    return {name: result[name] for name in names if result.values.get(name) is not None}


def _source_flows(plant: Case) -> dict[str, float]:
    """As the plant gives them: a value, or the most that there is."""
    sources = plant.network.of_type("source")
    names = (f"{x}.{flow}{limit}" for x in sources for flow in FLOWS for limit in ("", ".max"))
    return {name: plant.numbers[name] for name in names if name in plant.numbers}


def _net_power(plant: Case, changes: Mapping[str, float]) -> float | None:
    with suppress(OrcError), without_explanations():
        return operate(plant, changes)["net_power"]
    return None
