"""A source with no flow, or a sink with no demand. The plant runs without it, or is off."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..errors import CaseError, InfeasibleError
from .case import Case
from .conversion import to_si
from .network import Circuit, Network, Pipe, reach
from .paths import COLD, HOT, component_of, side_of
from .registry import Quantity
from .requirements import FLOWS

NO_FLOW = "The source has no flow."


class ShutdownError(InfeasibleError):
    """No cycle runs on the streams that still flow."""


def is_source_flow(name: str, case: Case) -> bool:
    component, _, quantity = name.partition(".")
    return quantity in FLOWS and case.types.get(component) == "source"


def is_demand(name: str, case: Case) -> bool:
    component, _, quantity = name.partition(".")
    return quantity in ("duty", "duty.max") and case.types.get(component) == "sink"


def stops_at_zero(name: str, case: Case) -> bool:
    return is_source_flow(name, case) or is_demand(name, case)


def stopped_streams(case: Case, point: Mapping[str, Any]) -> list[str]:
    flows = {name: given for name, given in point.items() if stops_at_zero(name, case)}
    return [component_of(name) for name, flow in in_si(flows, case).items() if flow == 0]


def in_si(point: Mapping[str, Any], case: Case) -> dict[str, Any]:
    """A point's quantities in SI, in or out of their ranges; NaN for one that is no number."""
    numbers = dict(point)
    for name, given in point.items():
        declared = case.declared(name)
        if isinstance(declared, Quantity):
            numbers[name] = math.nan
            with suppress(CaseError):
                numbers[name] = to_si(given, declared.kind, bare_is_si=True)
    return numbers


def still_running(case: Case, point: Mapping[str, Any]) -> tuple[Case, Mapping[str, Any]]:
    """The case and a point's changes to it, without the components that stop with a stream."""
    stopped = stopped_streams(case, point)
    if not stopped:
        return case, point
    if set(stopped) >= set(case.network.of_type("source")):
        raise ShutdownError(NO_FLOW)
    off = ShutdownError(f"No cycle runs without {' and '.join(stopped)}.")
    try:
        rest = case.changed({"paths": case.network.without(branches=_shut(case.network, stopped))})
    except CaseError:
        raise off from None
    if not all(_is_cooled(rest.network, cycle) for cycle in rest.network.cycles):
        raise off
    gone = case.types.keys() - rest.types.keys()
    return rest, {name: x for name, x in point.items() if component_of(name) not in gone}


def _is_cooled(network: Network, cycle: Circuit) -> bool:
    coolers = [pipe.destination for pipe in cycle.pipes if side_of(pipe.end) == HOT]
    return any(network.pipe_into[f"{name}.{COLD}"] not in cycle.pipes for name in coolers)


def _shut(network: Network, stopped: list[str]) -> list[Pipe]:
    """The streams' own pipes, and those of the fluid that only they would boil or carry heat to."""
    shut = [network.pipe_from[stream] for stream in stopped]
    sources = set(stopped).intersection(network.of_type("source"))
    unheated = {pipe for pipe, feeds in network.supplies.items() if feeds and {*feeds} <= sources}
    heaters = [pipe for pipe in network.pipes if side_of(pipe.end) == COLD]

    def is_unheated(inlet: Pipe) -> bool:
        return network.pipe_into[f"{inlet.destination}.{HOT}"] in unheated

    for _ in network.circuits:  # each may pass the loss of heat on to the next
        for loop in network.circuits:
            own = [inlet for inlet in heaters if inlet in loop.pipes]
            outside = [
                x for x in own if network.pipe_into[f"{x.destination}.{HOT}"] not in loop.pipes
            ]
            if not loop.boundaries and all(map(is_unheated, outside)):
                unheated |= set(loop.pipes)
    shut += [pipe for pipe in network.pipes if pipe in unheated and not network.supplies[pipe]]
    for inlet in heaters:
        if network.leads_to(inlet, "evaporator") and is_unheated(inlet):
            shut += _back_to_the_split(network, inlet)
    return shut


def _back_to_the_split(network: Network, pipe: Pipe) -> list[Pipe]:
    """The pipes that feed this one alone. With no splitter on the way, that is its whole loop."""
    return reach(
        [pipe], lambda x: [] if network.types[x.origin] == "splitter" else network.before(x)
    )
