"""A result as tables for the terminal, in an engineer's units."""

import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich import box
from rich.console import Console, Group, RenderableType
from rich.table import Table
from rich.text import Text

from ..cases import units
from ..cases.registry import SIMPLE, Role, split_limit
from .anatomy import PROPERTIES, distinct_states, exchangers
from .derivatives import Derivatives
from .result import Result
from .wording import in_units, shown, signed, words

HEADLINES = (
    *("net_power", "thermal_efficiency", "mass_flow", "expander.power", "pump.power", "sink.power"),
    *("expander.efficiency", "expander.vane_angle", "pump.speed", "sink.flow"),
    *("source.outlet_temperature", "sink.outlet_temperature"),
)
EXCHANGER_ROWS = (
    *("pressure", "saturation_temperature", "superheat", "subcooling", "duty", "pinch"),
    *("conductance", "area", "pressure_drop", "secondary_pressure_drop"),
)
MOST_SENSITIVITIES = 10


class Grid(NamedTuple):
    """A table's text, for the terminal or a page. The first `words` columns are not figures."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: int = 1


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], words: int = 1) -> Table:
    """The first `words` columns are text and the rest figures. No cell is read as markup."""
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(headers))
    for i, header in enumerate(headers):
        made.add_column(Text(header), justify="left" if i < words else "right", overflow="fold")
    for row in rows:
        made.add_row(*map(Text, row))
    return made


def summary(result: Result) -> RenderableType:
    case = result.case
    title = f"{case['title']}: " if case["title"] else ""
    names = dict.fromkeys(name for name in (result.objective, *HEADLINES) if name in result)
    parts: list[RenderableType] = [
        Text(f"{title}{case['fluid']}, {case['cycle']}, {result.status}", style="bold"),
        table(["", ""], [(name, shown(result, name)) for name in names]),
        _states(result),
        table(*side_by_side(result, "Exchanger", exchangers(result), EXCHANGER_ROWS)),
    ]
    if hardware := _sized_hardware(result):
        parts.append(table(["Sized hardware", ""], hardware))
    if ranked := ranked_sensitivities(result)[:MOST_SENSITIVITIES]:
        kind = result.quantity(result.objective).kind
        lines = [f"{step}: {signed(gain, kind)}" for _, step, gain in ranked]
        parts.append(table([f"What would improve {result.objective}"], [[x] for x in lines]))
    parts.append(Text(f"Active limits: {', '.join(result.active_limits) or 'none'}"))
    return Group(*_spaced(parts))


def movements(slopes: Derivatives) -> RenderableType:
    """How the main results move for one shown unit of each input."""
    result, names = slopes.result, (*HEADLINES, "evaporator.pressure", "condenser.pressure")
    inputs = {name: result.quantity(name).kind for name in slopes.by_input}
    rows = [
        [
            name,
            *(
                signed(slopes[name, x] * kind.factor, result.quantity(name).kind)
                for x, kind in inputs.items()
            ),
        ]
        for name in names
        if all(name in column for column in slopes.by_input.values())
    ]
    headings = [f"{name} {signed(kind.factor, kind)}" for name, kind in inputs.items()]
    return Group(
        Text(), table(["How the optimum moves", *headings], rows), *map(Text, slopes.forecasts())
    )


def as_text(result: Result) -> str:
    text = io.StringIO()
    Console(file=text, width=100, color_system=None, force_jupyter=False).print(summary(result))
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())


def ranked_sensitivities(result: Result) -> list[tuple[str, str, float]]:
    """Each input that matters, a small helpful step in words, and what it changes; largest first.

    A step is 1 K for a temperature, one point for a fraction, and otherwise 1 %.
    """
    sense, ranked = result.sense, []
    floor = 1e-6 * abs(result[result.objective])
    for key, slope in result.sensitivities.items():
        if key not in result.case.entries and key not in result.active_limits:
            continue
        name, kind = split_limit(key)[0], result.quantity(key).kind
        size, amount = 0.01 * abs(result.values.get(name) or 0.0), "1 %"
        if kind.si == "K":
            size, amount = 1.0, "1 K"
        elif kind is units.FRACTION:
            size, amount = 0.01, "1 point"
        if abs(slope * size) > floor:
            step = f"{amount} {'more' if slope * sense > 0 else 'less'} {words(key)}"
            ranked.append((key, step, sense * abs(slope * size)))
    return sorted(ranked, key=lambda row: -abs(row[2]))


def _spaced(parts: list[RenderableType]) -> list[RenderableType]:
    return [item for part in parts for item in (Text(), part)][1:]


def _states(result: Result) -> Table:
    rows = [
        [words(name), *(in_units(getattr(state, x), kind) for x, kind in PROPERTIES.items())]
        for name, state in distinct_states(result).items()
    ]
    return table(["State", *PROPERTIES], rows)


def side_by_side(result: Result, heading: str, slots: Sequence[str], names: Sequence[str]) -> Grid:
    """A column for each component, and a row for each name that any of them has."""
    rows = [[name, *(shown(result, f"{slot}.{name}") for slot in slots)] for name in names]
    return Grid([heading, *slots], [row for row in rows if any(row[1:])])


def _sized_hardware(result: Result) -> list[tuple[str, str]]:
    names = [
        f"{slot}.{name}"
        for slot in result.case.slots
        if result.case.missing_hardware(slot) and result.case.model(slot).name != SIMPLE
        for name in result.case.model(slot).quantities(Role.HARDWARE, Role.SETTING)
    ]
    if any(name.startswith("expander.") for name in names):
        names += ["expander.predicted_efficiency"]
    return [(name, shown(result, name)) for name in names if name in result]
