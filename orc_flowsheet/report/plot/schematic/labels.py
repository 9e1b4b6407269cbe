"""What the flowsheet says of each component and pipe."""

import math
import textwrap
from typing import NamedTuple

from ....cases.network import Pipe
from ....cases.registry import BOUNDARIES, EXCHANGERS, JUNCTIONS
from ....cases.units import FRACTION
from ....results.components import cycle_flow
from ....results.piping import KINDS, Stream
from ....results.result import Result
from ....results.states import states
from ...text.numbers import grouped
from ...text.wording import fluid_label, heading, idle_note, in_units, shown
from ..circuits import stream_label

NAME_LETTERS, NOTE_LETTERS = 14, 80  # in one line
DIGITS = 4


class Label(NamedTuple):
    text: str
    number: int | None = None
    """Of the state in a pipe."""


def labels_of(result: Result) -> dict[str | Pipe, Label]:
    """For each component, and for each pipe that brings something new."""
    network = result.network
    labels: dict[str | Pipe, Label] = {
        name: Label(_component(result, name))
        for name, kind in network.types.items()
        if kind not in JUNCTIONS
    }
    numbers = {state.pipe: state.number for state in states(result.piping)}
    for pipe in network.pipes:
        text = _state(result, pipe) if pipe in numbers else _pipe(result, pipe)
        if text:
            labels[pipe] = Label(text, numbers.get(pipe))
    return labels


def footnotes(result: Result) -> list[tuple[str, Pipe | None]]:
    """Lines for the whole plant, the answer first. A loop's line has one of its pipes."""
    lines: list[tuple[str, Pipe | None]] = [
        (f"Net power {grouped(shown(result, 'net_power', DIGITS))}", None)
    ]
    for circuit in result.network.circuits:
        if not circuit.boundaries:
            fluid = fluid_label(result.piping.fluid_of(circuit))
            flow = grouped(in_units(cycle_flow(result, circuit), result.kind("mass_flow"), DIGITS))
            lines.append((f"{fluid}, {flow}", circuit.pipes[0]))
    return lines + [(line, None) for line in textwrap.wrap(idle_note(result), NOTE_LETTERS)]


def _component(result: Result, name: str) -> str:
    kind, lines = result.network.types[name], textwrap.wrap(heading(name), NAME_LETTERS)
    if kind in BOUNDARIES:
        stream = result.piping.streams[result.network.pipe_from[name]]
        is_gas_mixture = "composition" in result.case.section(name)
        medium = "flue gas" if is_gas_mixture else fluid_label(stream.fluid)
        arrival = f"{heading(name)} in: {medium}" if medium else f"{heading(name)} in"
        return f"{arrival}\n{_values(result, stream, 'temperature', 'flow')}"
    main = "duty" if kind in EXCHANGERS else "power"
    lines.append(grouped(shown(result, f"{name}.{main}", DIGITS)))
    if result.values.get(f"{name}.power") and f"{name}.efficiency" in result:
        lines.append(f"η {shown(result, f'{name}.efficiency', 3)}")
    return "\n".join(filter(None, lines))


def _state(result: Result, pipe: Pipe) -> str:
    stream = result.piping.streams[pipe]
    lines = [
        _values(result, stream, "temperature", "pressure"),
        _values(result, stream, "enthalpy"),
    ]
    whole = cycle_flow(result, result.network.circuit_of[pipe])
    if not math.isclose(stream.flow, whole, rel_tol=10**-DIGITS):
        lines.append(_values(result, stream, "flow"))
    return "\n".join(lines)


def _pipe(result: Result, pipe: Pipe) -> str:
    network, stream = result.network, result.piping.streams[pipe]
    origin = network.types[pipe.origin]
    if not pipe.end:
        is_only_end = all(network.ends[name] == [pipe] for name in network.supplies[pipe])
        names = ("temperature",) if is_only_end else ("temperature", "flow")
        return f"{stream_label(result.piping, pipe)} out\n{_values(result, stream, *names)}"
    if origin == "splitter" and pipe != network.outlets(pipe.origin)[0]:
        whole = result.piping.streams[network.same_state(pipe)[0]].flow
        return f"{_values(result, stream, 'flow')}\n{FRACTION.show(stream.flow / whole, 3)}"
    if origin == "separator":
        return _values(result, stream, "flow")
    if origin in ("valve", "expander"):
        return _values(result, stream, "temperature", "pressure")
    return _values(result, stream, "temperature") if origin in (*EXCHANGERS, "mixer") else ""


def _values(result: Result, stream: Stream, *names: str) -> str:
    texts = (in_units(getattr(stream, x), result.shown_in.of(KINDS[x]), DIGITS) for x in names)
    return ", ".join(map(grouped, texts))
