"""A result as tables for the terminal, in an engineer's units."""

from collections.abc import Iterable, Sequence

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from ..cases import units
from ..cases.case import Case
from ..cases.registry import SIMPLE, WET, Role, split_limit
from .accounts import dead_state, exergy_branches, measures, share, shows_money
from .anatomy import PROPERTIES, distinct_states, exchangers, slots
from .derivatives import Derivatives
from .grid import Grid, spaced, table
from .result import Result
from .wording import idle_note, in_units, shown, signed, words

HEADLINES = (
    *("net_power", "thermal_efficiency", "mass_flow", "exergy_efficiency", "expander.power"),
    *("lp_expander.power", "pump.power", "lp_pump.power", "sink.power", "splitter.fraction"),
    *("expander.efficiency", "lp_expander.efficiency", "expander.vane_angle"),
    *("lp_expander.vane_angle", "expander.opening", "expander.throttling", "expander.speed"),
    *("expander.inlet_quality", "pump.speed", "lp_pump.speed", "sink.flow", "sink.load"),
    *("source.outlet_temperature", "sink.outlet_temperature"),
)
EXCHANGER_ROWS = (
    *("pressure", "saturation_temperature", "superheat", "subcooling", "duty", "pinch"),
    *("conductance", "area", "bypass", "pressure_drop", "secondary_pressure_drop"),
)
MOST_SENSITIVITIES = 10


def summary(result: Result) -> RenderableType:
    case = result.case
    title = f"{case['title']}: " if case["title"] else ""
    figures = [(name, shown(result, name)) for name in headline_names(result)]
    if shows_money(result):
        figures += [row for row in measures(result) if row[0] != result.objective]
    parts: list[RenderableType] = [
        Text(f"{title}{case['fluid']}, {case['cycle']}, {result.status}", style="bold"),
        table(["", ""], figures),
        _states(result),
        table(*exchanger_grid(result, "Exchanger")),
        _exergy(result),
    ]
    if result.idle:
        parts.insert(1, Text(idle_note(result)))
    if hardware := _sized_hardware(result):
        parts.append(table(["Sized hardware", ""], hardware))
    if ranked := ranked_sensitivities(result)[:MOST_SENSITIVITIES]:
        kind = result.quantity(result.objective).kind
        lines = [f"{step}: {signed(gain, kind)}" for _, step, gain in ranked]
        parts.append(table([f"What would improve {result.objective}"], [[x] for x in lines]))
    parts.append(Text(f"Active limits: {', '.join(result.active_limits) or 'none'}"))
    return Group(*spaced(parts))


def headline_names(result: Result) -> list[str]:
    """The objective, and the main results of the parts that are in use."""
    used = (
        name
        for name in telling(HEADLINES, result.case)
        if name.partition(".")[0] not in result.idle
    )
    names = dict.fromkeys((result.objective, *used))
    return [name for name in names if result.values.get(name) is not None]


def telling(names: Iterable[str], case: Case | None) -> list[str]:
    """Less those that are a control of another kind of expander or cycle than the case's."""
    known = case or Case()
    nozzle = known["expander.nozzle"] if "expander.nozzle" in known.names else None
    is_control = {
        "expander.opening": nozzle != "fixed",
        "expander.throttling": nozzle != "variable",
        "expander.speed": "expander.swept_volume" in known.names,
        "expander.inlet_quality": known["cycle"] == WET,
    }
    return [name for name in names if is_control.get(name, True)]


def exchanger_grid(result: Result, heading: str) -> Grid:
    """A simple exchanger's area rests on an assumed U, and matters only to its cost."""
    found = exchangers(result)
    simple = [slot for slot in found if result.case.model(slot).name == SIMPLE]
    hidden = [] if shows_money(result) else [f"{slot}.area" for slot in simple]
    return side_by_side(result, heading, found, EXCHANGER_ROWS, hidden)


def movements(slopes: Derivatives) -> RenderableType:
    """How the main results move for one shown unit of each input."""
    result, names = slopes.result, headline_names(slopes.result)
    names += [name for name in ("evaporator.pressure", "condenser.pressure") if name not in names]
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
        elif kind == units.FRACTION:
            size, amount = 0.01, "1 point"
        if abs(slope * size) > floor:
            step = f"{amount} {'more' if slope * sense > 0 else 'less'} {words(key)}"
            ranked.append((key, step, sense * abs(slope * size)))
    return sorted(ranked, key=lambda row: -abs(row[2]))


def _states(result: Result) -> Table:
    rows = [
        [words(name), *(in_units(getattr(state, x), kind) for x, kind in PROPERTIES.items())]
        for name, state in distinct_states(result).items()
    ]
    return table(["State", *PROPERTIES], rows)


def _exergy(result: Result) -> Table:
    rows = [
        [x.label, in_units(x.watts, units.POWER, 4), share(x.watts, result)]
        for x in exergy_branches(result)
    ]
    heading = f"Exergy, from {dead_state(result)}"
    return table([heading, "destroyed or lost", f"of {shown(result, 'source.exergy', 4)}"], rows)


def side_by_side(
    result: Result,
    heading: str,
    slots: Sequence[str],
    names: Sequence[str],
    hidden: Sequence[str] = (),
) -> Grid:
    """A column for each component, and a row for each name that any of them has."""

    def cell(name: str) -> str:
        return "" if name in hidden else shown(result, name)

    rows = [[name, *(cell(f"{slot}.{name}") for slot in slots)] for name in names]
    return Grid([heading, *slots], [row for row in rows if any(row[1:])])


def _sized_hardware(result: Result) -> list[tuple[str, str]]:
    names = [
        f"{slot}.{name}"
        for slot in slots(result)
        if result.case.missing_hardware(slot) and result.case.model(slot).name != SIMPLE
        for name in result.case.model(slot).quantities(Role.HARDWARE, Role.SETTING)
    ]
    sized = dict.fromkeys(name.partition(".")[0] for name in names)
    names += [f"{slot}.predicted_efficiency" for slot in sized]
    return [(name, shown(result, name)) for name in names if name in result]
