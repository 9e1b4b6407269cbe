"""Ranked bars: an expander's losses, the costs, the sensitivities, and screened fluids."""

import textwrap
from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...cases.registry import Role
from ...cases.units import MONEY, NUMBER, figure
from ...results.columns import change_unit, is_ranking, kind_of, ranked_by
from ...results.components import machines, named
from ...results.costs import cost_items
from ...results.extrapolation import cost_warnings
from ...results.result import Result
from ...results.sensitivities import helpful_steps
from ..text.highlights import MOST_SENSITIVITIES
from ..text.numbers import grouped, significant
from ..text.wording import component_label, heading, signed, step_label, words
from .canvas import (
    BLUE,
    COLOURS,
    SIZE,
    THOUSAND,
    NothingToDraw,
    axis_label,
    canvas,
    check_result,
    legend_below,
)
from .sweep_columns import solved

LABEL_LETTERS = 28
FRAME, ROW, FLUID_ROW = 1.4, 0.35, 0.24  # inches: title and axis, a label of two lines, and of one
THICKNESS = 0.68  # of a row
NOTE_ROOM = 0.36  # of the longest bar, for the figure at its end


def losses(result: Result, expander: str = "expander", *, ax: Axes | None = None) -> Axes:
    """Every result of the expander's model whose name ends in `_loss`, the largest first."""
    check_result(result)
    expander = named(result, expander)
    if expander not in machines(result):
        known = ", ".join(machines(result))
        raise NothingToDraw(f'"{expander}" is not one of this plant\'s machines: {known}.')
    declared = result.case.model(expander).quantities(Role.RESULT)
    found = {n: result[f"{expander}.{n}"] for n in declared if n.endswith("_loss")}
    names = sorted((name for name in found if found[name]), key=lambda name: -found[name])
    if not names:
        raise NothingToDraw(
            f'The model of the {expander} has no losses to show. A "radial" expander has.'
        )
    (kind,) = {result.kind(f"{expander}.{name}") for name in names}  # one axis has one unit
    values = [kind.to_shown(found[name]) for name in names]
    with canvas(ax, f"Losses: {words(expander)}", result) as ax:
        labels = [heading(name.removesuffix("_loss")) for name in names]
        _bars(ax, labels, values, _with_shares(values))
        ax.set_xlabel(axis_label("loss", kind) + ", and its share of all losses")
    return ax


def costs(result: Result, *, ax: Axes | None = None) -> Axes:
    """The capital cost by component, the largest first."""
    check_result(result)
    items = sorted(cost_items(result).items(), key=lambda item: -item[1])
    names = [component_label(result, name) for name, _ in items]
    values = [cost / THOUSAND for _, cost in items]
    with canvas(ax, "Capital cost by component", result, _size(len(items))) as ax:
        _bars(ax, names, values, _with_shares(values))
        label = f"Cost [thousand {MONEY.shown}], and its share of the whole"
        ax.set_xlabel("\n".join([label, *cost_warnings(result.values)]))
    return ax


def sensitivities(
    result: Result, *, most: int = MOST_SENSITIVITIES, ax: Axes | None = None
) -> Axes:
    """What a small step in each input would gain, with everything else optimised again."""
    check_result(result)
    steps, kind = helpful_steps(result)[:most], result.kind(result.objective)
    if not steps:
        raise NothingToDraw(f"No input of this case moves {result.objective}.")
    objective, unit = words(result.objective), change_unit(kind)
    with canvas(ax, f"What would improve {objective}", result, _size(len(steps))) as ax:
        gains = [abs(step.gain) / kind.factor for step in steps]
        notes = [signed(step.gain, kind) for step in steps]
        _bars(ax, [step_label(step) for step in steps], gains, notes)
        change = "Rise" if result.sense > 0 else "Fall"
        ax.set_xlabel(f"{change} in {objective}" + (f" [{unit}]" if unit else ""))
    return ax


def ranking(table: pd.DataFrame, *, most: int = 20, ax: Axes | None = None) -> Axes:
    """The first rows of a table from `screen`, coloured by the kind of cycle."""
    rows = table[solved(table)].head(most)
    if not is_ranking(table):
        raise NothingToDraw("A ranking is drawn from the table that orc.screen gives.")
    objective = ranked_by(table)
    kind = kind_of(objective, table) or NUMBER
    values = [kind.to_shown(value) for value in rows[objective]]
    colours = dict(zip(sorted(set(table["cycle"])), COLOURS, strict=False))
    with canvas(ax, f"Fluids by {words(objective)}", size=_size(len(rows) + 1, FLUID_ROW)) as ax:
        notes = [figure(value, 4) for value in values]
        _bars(ax, list(rows["fluid"]), values, notes, [colours[x] for x in rows["cycle"]])
        ax.set_xlabel(axis_label(objective, kind))
        keys = [Patch(color=colours[x], label=heading(x)) for x in rows["cycle"].unique()]
        legend_below(ax, handles=keys)
    return ax


def _with_shares(values: Sequence[float]) -> list[str]:
    return [f"{grouped(significant(value, 3))} ({value / sum(values):.0%})" for value in values]


def _size(rows: int, inches_each: float = ROW) -> tuple[float, float]:
    return SIZE[0], FRAME + rows * inches_each


def _bars(
    ax: Axes,
    names: Sequence[str],
    values: Sequence[float],
    notes: Sequence[str],
    colour: str | Sequence[str] = BLUE,
) -> None:
    places = range(len(names))
    ax.bar_label(ax.barh(places, values, THICKNESS, color=colour), notes, padding=3)
    ax.set_yticks(places, [textwrap.fill(name, LABEL_LETTERS) for name in names], linespacing=1.15)
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.margins(x=NOTE_ROOM)
    ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    ax.tick_params(axis="y", length=0)
    ax.grid(False, axis="y")
