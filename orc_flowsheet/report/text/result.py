"""A result as tables for the terminal, in an engineer's units."""

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from ...cases import units
from ...cases.network import Circuit
from ...cases.registry import SIMPLE, Role
from ...results.components import in_use
from ...results.derivatives import Derivatives
from ...results.exergy import exergy_branches, exergy_supply
from ...results.result import Result
from ...results.sensitivities import helpful_steps
from ...results.states import PROPERTIES, states
from .assumptions import assumptions_grid, assumptions_note
from .costs import measures, shows_money
from .exergy import branch_label, dead_state, share
from .grid import spaced, table
from .highlights import (
    MOST_SENSITIVITIES,
    PRESSURES,
    exchanger_grids,
    headline_names,
    listed_types,
    names_of,
    stream_grid,
)
from .wording import cycles_label, idle_note, in_units, shown, signed, step_label, words


def summary(result: Result) -> RenderableType:
    case = result.case
    title = f"{case['title']}: " if case["title"] else ""
    parts: list[RenderableType] = [
        Text(f"{title}{cycles_label(result)}, {result.status}", style="bold")
    ]
    if note := idle_note(result):
        parts.append(Text(note))
    parts.append(_headlines(result))
    parts += [_states(result, cycle) for cycle in result.network.cycles]
    if case.has_paths:
        parts.append(table(*stream_grid(result)))
    parts += [table(*grid) for grid in exchanger_grids(result, "Exchanger")]
    parts.append(_exergy(result))
    if hardware := _sized_hardware(result):
        parts.append(table(["Sized hardware", ""], hardware))
    if steps := helpful_steps(result)[:MOST_SENSITIVITIES]:
        kind = result.kind(result.objective)
        rows = [[f"{step_label(step)}: {signed(step.gain, kind)}"] for step in steps]
        parts.append(table([f"What would improve {result.objective}"], rows))
    if note := assumptions_note(result):
        parts.append(Text(f"{note} For their costs, see --assumptions or result.assumptions."))
    parts.append(Text(f"Active limits: {', '.join(result.active_limits) or 'none'}"))
    return Group(*spaced(parts))


def assumption_costs(result: Result) -> RenderableType:
    if not result.assumptions:
        return Text("\nThe case leaves no entry at an ideal default.")
    return Group(Text(), table(*assumptions_grid(result)))


def movements(slopes: Derivatives) -> RenderableType:
    """How the main results move for one shown unit of each input."""
    result = slopes.result
    names = dict.fromkeys(
        [*headline_names(result), *names_of(PRESSURES, listed_types(result.case))]
    )
    inputs = {name: result.kind(name) for name in slopes.by_input}
    rows = []
    for name in names:
        if all(name in column for column in slopes.by_input.values()):
            changes = [slopes[name, x] * kind.factor for x, kind in inputs.items()]
            rows.append([name, *(signed(x, result.kind(name)) for x in changes)])
    headings = [f"{name} {signed(kind.factor, kind)}" for name, kind in inputs.items()]
    forecasts = [Text(forecast) for forecast in slopes.forecasts()]
    return Group(Text(), table(["How the optimum moves", *headings], rows), *forecasts)


def _headlines(result: Result) -> Table:
    rows = [(name, shown(result, name)) for name in headline_names(result)]
    if shows_money(result):
        rows += [(name, text) for name, text in measures(result) if name != result.objective]
    return table(["", ""], rows)


def _states(result: Result, cycle: Circuit) -> Table:
    """The phase stands for the quality, which means little to a reader outside 0 to 1."""
    kinds = {x: result.shown_in.of(kind) for x, kind in PROPERTIES.items() if x != "quality"}
    rows = []
    for state in states(result.piping, cycle):
        figures = [in_units(getattr(state, name), kind) for name, kind in kinds.items()]
        rows.append([words(state.name), *figures, result.piping.phase(state.pipe)])
    fluid = f" of {result.piping.fluid_of(cycle)}" if len(result.network.cycles) > 1 else ""
    return table([f"State{fluid}", *kinds, "phase"], rows)


def _exergy(result: Result) -> Table:
    rows = [
        [branch_label(result, x), in_units(x.watts, units.POWER, 4), share(x.watts, result)]
        for x in exergy_branches(result)
    ]
    heading = f"Exergy, from {dead_state(result)}"
    supply = in_units(exergy_supply(result), units.POWER, 4)
    return table([heading, "destroyed or lost", f"of {supply}"], rows)


def _sized_hardware(result: Result) -> list[tuple[str, str]]:
    names = [
        f"{component}.{name}"
        for component in in_use(result)
        if result.case.missing_hardware(component) and result.case.model(component).name != SIMPLE
        for name in result.case.model(component).quantities(Role.HARDWARE, Role.SETTING)
    ]
    sized = dict.fromkeys(name.partition(".")[0] for name in names)
    names += [f"{component}.predicted_efficiency" for component in sized]
    return [(name, shown(result, name)) for name in names if name in result]
