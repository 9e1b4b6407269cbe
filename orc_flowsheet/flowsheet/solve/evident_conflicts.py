"""The reasons for which a case has no solution that can be seen without a solver."""

import math

from ...cases.registry import EXCHANGERS
from ...cases.units import AREA, MASS_FLOW, POWER, TEMPERATURE
from ...errors import InfeasibleError
from ...fluids.fluid import Fluid
from ..setup import Setup

LEAST_CAPACITY_RATE = 1.0  # W/K of source for each m² of exchanger: an NTU of 70 to 1000 and more


def refuse_the_impossible(setup: Setup) -> None:
    """What no change of a limit could cure, and no solver is needed to see."""
    network, show = setup.layout.network, TEMPERATURE.show
    hot, source = max((setup.span(x, 0, math.inf)[1], x) for x in _temperatures(setup, "source"))
    cold, sink = min((setup.span(x, 0, 0)[0], x) for x in _temperatures(setup, "sink"))
    if hot <= cold:
        raise InfeasibleError(f"{source} = {show(hot)} is not above {sink} = {show(cold)}.")
    for cycle, kind in zip(network.cycles, setup.layout.kinds, strict=True):
        fluid = setup.fluids[cycle.name]
        if cold >= fluid.critical_temperature:
            raise InfeasibleError(
                f"{sink} = {show(cold)} is above {_critical(fluid)}: it cannot condense."
            )
        if hot <= fluid.min_temperature:
            raise InfeasibleError(
                f"{source} = {show(hot)} is below the range of {fluid.name}'s data."
            )
        if kind == "transcritical" and hot <= fluid.critical_temperature:
            entry = setup.case.loop_entry(cycle, "cycle")
            raise InfeasibleError(
                f'{source} = {show(hot)} is below {_critical(fluid)}. Try {entry} = "subcritical".'
            )


def _critical(fluid: Fluid) -> str:
    return f"{fluid.name}'s critical temperature, {TEMPERATURE.show(fluid.critical_temperature)}"


def _temperatures(setup: Setup, its_type: str) -> list[str]:
    return [f"{name}.temperature" for name in setup.layout.network.of_type(its_type)]


def evident_conflict(setup: Setup) -> str:
    """A message, if a source has no heat to give. `diagnose` says more, where it succeeds."""
    network, show = setup.layout.network, TEMPERATURE.show
    for name in network.of_type("source"):
        source = setup.span(f"{name}.temperature", 0, math.inf)[1]
        outlet = setup.span(f"{name}.outlet_temperature", 0, 0)[0]
        if source <= outlet and all(network.supplies[x] == [name] for x in network.ends[name]):
            return (
                f"{name}.temperature = {show(source)} is not above the least "
                f"{name}.outlet_temperature, {show(outlet)}, so the source has no heat to give."
            )
    return ""


def starved_source(setup: Setup) -> str:
    """A message, if a source is a mere trickle to the exchanger that is built for it."""
    network = setup.layout.network
    if setup.sizing or setup.alone:
        return ""
    for name in network.of_type("source"):
        fed = network.pipe_from[name].destination
        if network.types[fed] not in EXCHANGERS or name in setup.fluids:
            continue
        area = setup.case.model(fed).data.wall_area(lambda x, at=fed: setup.specs[f"{at}.{x}"])
        T, p = setup.typical(f"{name}.temperature"), setup.specs[f"{name}.pressure"]
        cp = setup.specs.get(f"{name}.heat_capacity") or setup.media[name].heat_capacity(T, p)
        flow = setup.likely_flow(name)
        if flow * cp <= LEAST_CAPACITY_RATE * area:
            heat = flow * cp * above_the_sink(setup, name)
            return (
                f"{name}.flow = {MASS_FLOW.show(flow)} is too little to run this plant: it has "
                f"about {POWER.show(heat, 2)} of heat for {AREA.show(area, 3)} of exchanger."
            )
    return ""


def above_the_sink(setup: Setup, source: str) -> float:
    """By how many kelvin a source is warmer than the coldest sink."""
    sink = setup.layout.coldest_sink
    return setup.typical(f"{source}.temperature") - setup.typical(f"{sink}.temperature")
