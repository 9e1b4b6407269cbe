"""A network as upright runs of pipe, before anything has a place.

What is heated flows up the page, and what is cooled or expands flows down. So every exchanger is
in counterflow with its hot end at the top. A stream keeps to one straight run until it has to turn.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ....cases.levels import levels_of
from ....cases.network import Network, Pipe
from ....cases.paths import COLD, side_of
from ....cases.registry import BOUNDARIES, EXCHANGERS

UP, DOWN = 1, -1
EXCHANGER, TURN, NOTE, OUTLET = "exchanger", "turn", "note", "outlet"
ENDS = (*BOUNDARIES, OUTLET)


@dataclass(eq=False)
class Node:
    """Something that stands at one height: a component, a note on a pipe, or a turn of one."""

    shape: str
    """A component's type, with every exchanger's as one; or TURN, NOTE or OUTLET."""
    subject: str | Pipe
    """The component, or the pipe to which it belongs."""
    direction: int = UP
    runs: list[int] = field(default_factory=list)
    """The run of each of its lanes. It stands on the first, and an exchanger on both."""


class Stop(NamedTuple):
    node: Node
    lane: int = 0


@dataclass
class Sketch:
    nodes: list[Node]
    routes: dict[Pipe, list[Stop]]
    """What each pipe passes, from its start to its end."""
    runs: list[list[Node]]
    """What stands on each run, from the bottom up."""


class Port(NamedTuple):
    stop: Stop
    direction: int
    is_sideways: bool = False
    """It is reached across the page, so its pipe may as well rise as fall."""


def sketches_of(network: Network, noted: Collection[Pipe]) -> list[Sketch]:
    """One or two: where a stream turns at a splitter, that may stand before or behind the turn.

    `noted` are the pipes that get a note.
    """
    early, late = (
        {x: _direction(network, x, is_late) for x in network.types} for is_late in (False, True)
    )
    return [_sketch(network, noted, x) for x in ([early] if late == early else [early, late])]


def _sketch(network: Network, noted: Collection[Pipe], directions: Mapping[str, int]) -> Sketch:
    components = {
        name: Node(EXCHANGER if kind in EXCHANGERS else kind, name, directions[name])
        for name, kind in network.types.items()
    }
    rises = _Rises()
    routes = {}
    # Where the streams disagree on what stands higher, one from outside gives way to a loop.
    for pipe in sorted(network.pipes, key=lambda x: bool(network.circuit_of[x].boundaries)):
        start = _port(network, components[pipe.origin], pipe, is_inlet=False)
        if pipe.end:
            end = _port(network, components[pipe.destination], pipe, is_inlet=True)
        else:
            end = Port(Stop(Node(OUTLET, pipe, start.direction)), start.direction)
        routes[pipe] = _route(pipe, start, end, pipe in noted, rises)
    nodes = list(dict.fromkeys(stop.node for route in routes.values() for stop in route))
    return Sketch(nodes, routes, rises.number_the_runs())


class _Rises:
    """The straight pieces of pipe, each from its lower to its upper end."""

    def __init__(self) -> None:
        self.next_up: dict[Stop, Stop] = {}

    def add(self, start: Stop, end: Stop, direction: int) -> None:
        lower, upper = (start, end) if direction == UP else (end, start)
        self.next_up[lower] = upper

    def allows(self, start: Node, end: Node, direction: int) -> bool:
        """Whether a straight piece can join them, given what already stands above what."""
        lower, upper = (start, end) if direction == UP else (end, start)
        higher = [upper]
        for node in higher:
            ups = (b.node for a, b in self.next_up.items() if a.node is node)
            higher += [up for up in dict.fromkeys(ups) if up not in higher]
        return lower not in higher

    def number_the_runs(self) -> list[list[Node]]:
        tops = set(self.next_up.values())
        runs = [list(self._upwards(stop)) for stop in self.next_up if stop not in tops]
        numbered = [(stop, number) for number, run in enumerate(runs) for stop in run]
        for stop, number in sorted(numbered, key=lambda pair: pair[0].lane):
            stop.node.runs.append(number)
        return [[stop.node for stop in run] for run in runs]

    def _upwards(self, stop: Stop) -> Iterator[Stop]:
        yield stop
        while stop in self.next_up:
            stop = self.next_up[stop]
            yield stop


def _route(pipe: Pipe, start: Port, end: Port, is_noted: bool, rises: _Rises) -> list[Stop]:
    leaving = end.direction if start.is_sideways and not end.is_sideways else start.direction
    arriving = leaving if end.is_sideways else end.direction
    turns = int(leaving != arriving)
    if not turns and not rises.allows(start.stop.node, end.stop.node, leaving):
        turns = 1 if start.is_sideways or end.is_sideways else 2
        leaving = -leaving if start.is_sideways else leaving

    legs = [[start.stop]]
    if is_noted:
        legs[0].append(Stop(Node(NOTE, pipe, leaving)))
    for _ in range(turns):
        turn = Node(TURN, pipe)
        legs[-1].append(Stop(turn, 0))
        legs.append([Stop(turn, 1)])
    legs[-1].append(end.stop)
    for number, leg in enumerate(legs):
        for a, b in pairwise(leg):
            rises.add(a, b, leaving * (-1) ** number)
    return [stop for leg in legs for stop in leg]


def _port(network: Network, node: Node, pipe: Pipe, is_inlet: bool) -> Port:
    name, side = str(node.subject), side_of(pipe.end if is_inlet else pipe.start)
    inlets, outlets = network.inlets(name), network.outlets(name)
    if node.shape == EXCHANGER:
        return Port(Stop(node, 0), UP) if side == COLD else Port(Stop(node, 1), DOWN)
    if node.shape == "separator":
        if not is_inlet:
            return Port(Stop(node), UP if side == "vapour" else DOWN)
        branches = inlets
    else:
        branches = inlets[1:] + outlets[1:]
    if pipe in branches:
        return Port(Stop(node, 1 + branches.index(pipe)), node.direction, is_sideways=True)
    return Port(Stop(node), node.direction)


def _direction(network: Network, name: str, splits_late: bool) -> int:
    """Of the stream through a component that has one. Where its type leaves it open, it goes on."""
    kind, outlet = network.types[name], network.outlets(name)[0]
    circuit = network.circuit_of[outlet]
    if kind == "pump" and circuit.boundaries:
        kind = network.types[circuit.name]
    if kind in ("pump", "sink", *EXCHANGERS):
        return UP
    if kind in ("expander", "source", "separator"):
        return DOWN
    if kind == "valve" and name not in levels_of(network).idle:
        return DOWN
    if kind == "splitter" and splits_late:
        if network.leads_to(outlet, *EXCHANGERS):
            return UP if side_of(outlet.end) == COLD else DOWN
        if network.leads_to(outlet, "pump", "expander"):
            return _direction(network, outlet.destination, splits_late)
    inlet = network.inlets(name)[0]
    if network.types[inlet.origin] in (*EXCHANGERS, "separator"):
        return UP if side_of(inlet.start) in (COLD, "vapour") else DOWN
    return _direction(network, inlet.origin, splits_late)
