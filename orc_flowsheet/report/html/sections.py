"""The tables and sections that several pages share."""

import platform
from collections.abc import Sequence
from importlib.metadata import version

import tomli_w

from ...cases.case import Case
from ...cases.files import format_of
from ...cases.registry import split_limit
from ...cases.units import FRACTION, POWER, Kind
from ...errors import doubts, mere_notes
from ...results.components import in_use, machines
from ...results.exergy import exergy_branches, exergy_supply
from ...results.power import power_balance, power_names
from ...results.result import Result
from ...results.sensitivities import helpful_steps
from ..text.costs import measures, shows_money
from ..text.digest import Digest
from ..text.exergy import branch_label, dead_state
from ..text.grid import Grid
from ..text.highlights import (
    abreast,
    exchanger_grids,
    headline_names,
    is_at_rest,
    side_by_side,
)
from ..text.numbers import decimals_for, fixed
from ..text.wording import cycles_label, heading, in_units, shown, signed, step_size, words
from .parts import Code, Notes, Part, Section, Table

CASE_FILE = "case.toml"
MACHINE_ROWS = (
    *("power", "efficiency", "predicted_efficiency", "speed", "vane_angle", "opening"),
    *("throttling", "pressure_ratio", "volume_ratio", "filling_factor"),
)
PACKAGES = ("orc-flowsheet", "idaes-pse", "pyomo", "casadi", "numpy")
EXERGY_COLUMNS = {"fuel": POWER, "product": POWER, "destruction": POWER, "efficiency": FRACTION}
NO_TITLE = "Organic Rankine Cycle plant"
WARNED = "This result has warnings. Read them below before you rely on it."
POWERS, HEAT = ("net_power", "gross_power"), ("heat_input", "thermal_efficiency")
TIGHTER_NOTE = (
    "Where a tighter limit helps, the design is held at that limit, as a plate pack is sized to "
    "use all of its allowed pressure drop."
)


def title_of(case: Case | None) -> str:
    return (case["title"].strip() if case else "") or NO_TITLE


def subtitle_of(result: Result) -> str:
    best = "highest" if result.sense > 0 else "lowest"
    return f"{cycles_label(result)}, for the {best} {words(result.objective)}"


def headlines(result: Result) -> list[tuple[str, str]]:
    """The answer, and the plant's power and heat as a whole."""
    figures = {heading(name): shown(result, name, 4) for name in (result.objective, *POWERS)}
    own = power_balance(result.case, result.values).own_consumption
    figures["Own consumption"] = in_units(own, POWER, 4)
    figures |= {heading(name): shown(result, name, 4) for name in HEAT}
    for sink in result.case.customers or in_use(result, "sink"):
        figures[f"Heat to the {words(sink)}"] = shown(result, f"{sink}.duty", 4)
    return [(label, text) for label, text in figures.items() if text]


def operating_point(result: Result) -> list[tuple[str, str]]:
    """The rest of the terminal's main results. The table of gross to net has the powers."""
    made, used = power_names(result.case)
    elsewhere = {result.objective, *POWERS, *HEAT, *made, *used}
    names = [name for name in headline_names(result) if name not in elsewhere]
    return [(heading(name), shown(result, name, 4)) for name in names]


def component_tables(result: Result) -> list[Table]:
    grids = [side_by_side(result, "", x, MACHINE_ROWS, digits=4) for x in abreast(machines(result))]
    return [
        *(Table("Exchangers", _in_words(grid)) for grid in exchanger_grids(result, "", 4)),
        *(Table("Machines", _in_words(grid)) for grid in grids),
    ]


def exergy_table(result: Result) -> Table:
    """A loss leaves with its stream, so it is no part of the plant's destruction."""
    supply = exergy_supply(result)
    decimals = {POWER: decimals_for([POWER.to_shown(supply)]), FRACTION: 1}

    def cell(value: float | None, kind: Kind) -> str:
        return "" if value is None else fixed(kind.to_shown(value), decimals[kind])

    def row(label: str, values: Sequence[float | None]) -> list[str]:
        return [label, *map(cell, values, EXERGY_COLUMNS.values())]

    rows = []
    for branch in exergy_branches(result):
        if not branch.is_loss:
            own = {x: result.values.get(f"{branch.component}.exergy_{x}") for x in EXERGY_COLUMNS}
            own["destruction"] = branch.watts
            rows.append(row(branch_label(result, branch), list(own.values())))
    whole = [supply, *(result[x] for x in ("net_power", "exergy_destruction", "exergy_efficiency"))]
    headers = [f"{heading(name)}\n{kind.shown}" for name, kind in EXERGY_COLUMNS.items()]
    grid = Grid(["", *headers], [*rows, row("Whole plant", whole)])
    return Table("Exergy by component", grid, totals=[len(rows)])


def exergy_lead(result: Result) -> str:
    whose = "sources'" if len(in_use(result, "source")) > 1 else "source's"
    return (
        f"The {whose} exergy becomes net power, is destroyed in a component, or leaves with a "
        f"stream. The dead state is {dead_state(result)}."
    )


def money_tables(result: Result) -> list[Table]:
    """The measures of cost and what they assume; nothing unless the case speaks of money."""
    if not shows_money(result):
        return []
    assumed = [f"economics.{name}" for name in result.case.model("economics").quantities()]
    assumed += [f"{component}.heat_transfer_coefficient" for component in result.profiles]
    assumed += [f"{sink}.heat_price" for sink in result.case.customers]
    rows = [(name.removeprefix("economics."), shown(result, name, 4)) for name in assumed]
    rows.append(("correlations", result.case["economics.correlations"].capitalize()))
    rows.append(("generator", "included" if result.case["economics.generator"] else "left out"))
    return [
        Table("Measures", _in_words(Grid([], measures(result, 4)))),
        Table("Economic assumptions", _in_words(Grid([], [row for row in rows if row[1]]))),
    ]


def limits_tables(result: Result) -> list[Table]:
    """Each limit that binds, and what a step in the direction that helps would gain."""
    kind = result.kind(result.objective)
    steps = {step.input: step for step in helpful_steps(result)}
    rows, note = [], ""
    for limit in dict.fromkeys([*steps, *result.active_limits]):
        if limit not in result.active_limits:
            continue
        name, side = split_limit(limit)
        if is_at_rest(limit, result.kind(limit), result.values.get(name) or 0.0):
            continue
        step = steps.get(limit)
        helps = [step_size(step), signed(step.gain, kind)] if step else ["none", "no gain"]
        rows.append([heading(limit), shown(result, name, 4), *helps])
        if step and side == ("min" if step.is_rise else "max"):
            note = TIGHTER_NOTE
    grid = Grid(["Limit", "Value", "Step that helps", heading(result.objective)], rows)
    return [Table("Limits that bind", grid, note)] if rows else []


def digest_figures(digest: Digest) -> list[tuple[str, str]]:
    return [(heading(name), text) for name, text in digest.figures]


def digest_tables(digest: Digest) -> list[Table]:
    """In words, but for a table that has only figures."""
    tables = []
    for caption, grid in digest.tables.items():
        headers = [header[:1].upper() + header[1:] for header in grid.headers]
        rows = _in_words(grid).rows if grid.words else grid.rows
        if rows:
            tables.append(Table(caption, Grid(headers, rows, grid.words)))
    return tables


def notes_section(title: str, lines: Sequence[str], otherwise: str = "") -> Section:
    return Section(title, [Notes(lines)]) if lines else Section(title, [], otherwise)


def warning_sections(messages: Sequence[str]) -> list[Section]:
    """The warnings, and below them any mere notes."""
    notes = mere_notes(messages)
    warnings = notes_section("Warnings", doubts(messages), "None.")
    return [warnings, notes_section("Notes", notes)] if notes else [warnings]


def inputs_section(case: Case | None, command: str, solver: str = "") -> Section:
    versions = [[name, version(name)] for name in PACKAGES]
    versions.append(["Python", platform.python_version()])
    if solver:
        versions.append(["Solver", solver])
    parts: list[Part] = []
    if case:
        parts.append(Code(CASE_FILE, tomli_w.dumps({"format": format_of(case), **case.to_dict()})))
    if command:
        parts.append(Code("Command", command))
    parts.append(Table("Versions", Grid([], versions)))
    lead = f"To repeat this, save the case as {CASE_FILE} and run the command."
    return Section("Inputs and versions", parts, lead if case and command else "")


def _in_words(grid: Grid) -> Grid:
    rows = [[heading(name), *cells] for name, *cells in grid.rows]
    return Grid([heading(header) for header in grid.headers], rows, grid.words)
