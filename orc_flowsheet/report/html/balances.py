"""The tables that add up: gross to net power, and the heat and mass balance."""

import math

from ...cases.case import Case
from ...cases.network import Circuit, Pipe, reach
from ...cases.units import FRACTION, POWER, VOLUME_FLOW, Kind
from ...results.piping import KINDS
from ...results.power import AUXILIARIES, PowerBalance, power_balance
from ...results.result import Result
from ...results.states import states
from ..text.grid import Grid
from ..text.numbers import column, fixed, significant, titled
from ..text.wording import heading, medium_label, words
from .parts import Table

STREAM_COLUMNS = {
    "flow": "Flow",
    "volume_flow": "Volume flow",
    "pressure": "Pressure",
    "temperature": "Temp.",
    "density": "Density",
    "enthalpy": "Enthalpy",
    "entropy": "Entropy",
}
DECIMALS = {"temperature": 1, "enthalpy": 1, "entropy": 3}  # their zero is arbitrary
STREAMS_NOTE = (
    "Pressures are absolute. The numbers are those in the figures. Liquid is subcooled and vapour "
    "superheated, unless it says saturated; x is the quality. Compare enthalpies and entropies "
    "only within one fluid."
)


def power_table(result: Result) -> Table:
    return gross_to_net(result.case, power_balance(result.case, result.values), "Power", POWER)


def gross_to_net(
    case: Case, balance: PowerBalance, title: str, kind: Kind, seconds: float = 1.0
) -> Table:
    """Of power, or of the energy in so many seconds."""
    lines = [
        *((_machine(case, name), power) for name, power in balance.made.items()),
        ("Gross", balance.gross),
        *((_machine(case, name), -power) for name, power in balance.used.items()),
        ("Own consumption", -balance.own_consumption),
        ("Net", balance.net),
    ]
    figures = column((power * seconds for _, power in lines), kind, 5)
    shares = [fixed(100 * power / balance.gross, 1) if balance.gross else "" for _, power in lines]
    rows = [[label, *cells] for (label, _), *cells in zip(lines, figures, shares, strict=True)]
    headers = ["", titled(title, kind), titled("Of gross", FRACTION)]
    totals = (len(balance.made), len(rows) - 2, len(rows) - 1)
    return Table(f"{title}, by machine", Grid(headers, rows), totals=totals)


def stream_tables(result: Result) -> list[Table]:
    """One for each circuit, with a row for each of its pipes. The cycles come first."""
    network = result.network
    circuits = sorted(network.circuits, key=lambda circuit: not circuit.is_cycle)
    tables = [_stream_table(result, circuit) for circuit in circuits]
    return [*tables[:-1], tables[-1]._replace(note=STREAMS_NOTE)]


def stream_cell(result: Result, pipe: Pipe, name: str) -> str:
    """One of the `STREAM_COLUMNS`, without its unit."""
    value = getattr(result.piping.streams[pipe], name)
    shown = stream_kind(result, name).to_shown(value)
    if name in DECIMALS or math.isnan(shown):
        return fixed(shown, DECIMALS.get(name, 0))
    return significant(round(shown, 6))


def stream_kind(result: Result, name: str) -> Kind:
    return result.shown_in.of(KINDS.get(name, VOLUME_FLOW))


def _stream_table(result: Result, circuit: Circuit) -> Table:
    network = result.network
    numbers = {
        pipe: state.number
        for state in states(result.piping, circuit)
        for pipe in network.same_state(state.pipe)
    }
    rows = []
    for pipe in sorted(_along_the_flow(result, circuit), key=lambda pipe: numbers.get(pipe, 0)):
        starts, ends = (dict.fromkeys(side) for side in zip(*network.written(pipe), strict=True))
        rows.append(
            [
                fixed(numbers.get(pipe), 0),
                " + ".join(map(heading, starts)),
                " + ".join(heading(end) or "Leaves" for end in ends),
                result.piping.phase(pipe),
                *(stream_cell(result, pipe, name) for name in STREAM_COLUMNS),
            ]
        )
    units = (titled(title, stream_kind(result, name)) for name, title in STREAM_COLUMNS.items())
    fluid = medium_label(result, circuit.pipes[0])
    whose = " and ".join(map(words, circuit.boundaries)) or f"loop of {words(circuit.name)}"
    grid = Grid(["No.", "From", "To", "Phase", *units], rows, 4)
    return Table(f"Streams of {fluid}: {whose}", grid, style="streams")


def _along_the_flow(result: Result, circuit: Circuit) -> list[Pipe]:
    network = result.network
    firsts = [network.pipe_from[name] for name in circuit.boundaries or circuit.pumps[:1]]
    return list(dict.fromkeys([*reach(firsts, network.after), *circuit.pipes]))


def _machine(case: Case, name: str) -> str:
    component, _, quantity = name.partition(".")
    if name == AUXILIARIES:
        return "Auxiliaries"
    if case.types[component] in ("pump", "expander"):
        return heading(component)
    part = {"pump_power": "pump", "fan_power": "fans"}.get(quantity, "pump or fans")
    return f"{heading(component)} {part}"
