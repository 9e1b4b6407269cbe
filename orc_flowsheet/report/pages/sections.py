"""The tables and sections that several pages share."""

import platform
from collections.abc import Sequence
from importlib.metadata import version

import tomli_w

from ...cases.case import Case
from ...cases.files import FORMAT
from ...cases.registry import SIMPLE, Role, split_limit
from ...cases.units import figure
from ..anatomy import PROPERTIES, State, distinct_states, exchangers, machines, slots
from ..result import Result
from ..tables import EXCHANGER_ROWS, HEADLINES, Grid, ranked_sensitivities, side_by_side
from ..wording import heading, shown, signed, words
from .page import Code, Notes, Part, Section, Table

CASE_FILE = "case.toml"
MACHINE_ROWS = (
    *("power", "efficiency", "predicted_efficiency", "speed", "vane_angle"),
    *("pressure_ratio", "volume_ratio"),
)
PACKAGES = ("orc-flowsheet", "idaes-pse", "pyomo", "casadi", "numpy")
NO_TITLE = "Organic Rankine Cycle plant"


def title_of(case: Case | None) -> str:
    return (case["title"].strip() if case else "") or NO_TITLE


def subtitle_of(result: Result) -> str:
    best = "highest" if result.sense > 0 else "lowest"
    return f"{result.case['fluid']}, {result.cycle}, for the {best} {words(result.objective)}"


def headlines(result: Result) -> list[tuple[str, str]]:
    names = dict.fromkeys((result.objective, *HEADLINES))
    return [(heading(name), text) for name in names if (text := shown(result, name, 4))]


def states_table(result: Result) -> Table:
    """Symbols, with the units under them, keep it narrow enough for a phone."""
    symbols = zip(("p", "T", "h", "s", "Quality"), PROPERTIES.values(), strict=True)
    headers = ["", "State", *(f"{symbol}\n{kind.shown}".strip() for symbol, kind in symbols)]
    rows = [
        [str(state.number), heading(name), *(_property(state, x) for x in PROPERTIES)]
        for name, state in distinct_states(result).items()
    ]
    return Table("States", Grid(headers, rows, 2))


def component_tables(result: Result) -> list[Table]:
    return [
        Table(caption, _in_words(side_by_side(result, "", found, rows)))
        for caption, found, rows in (
            ("Exchangers", exchangers(result), EXCHANGER_ROWS),
            ("Machines", machines(result), MACHINE_ROWS),
        )
    ]


def geometry_tables(result: Result) -> list[Table]:
    """A table for each detailed model, with like components side by side."""
    alike: dict[str, list[str]] = {}
    for slot in slots(result):
        alike.setdefault(result.case.model(slot).name, []).append(slot)
    tables = []
    for name, found in alike.items():
        rows = list(result.case.model(found[0]).quantities(Role.HARDWARE))
        if name != SIMPLE and rows:
            grid = _in_words(side_by_side(result, "", found, rows))
            tables.append(Table(f"{heading(name)} {' and '.join(map(words, found))}", grid))
    return tables


def limits_tables(result: Result) -> list[Table]:
    """Each limit that binds, and what easing it would gain."""
    kind = result.quantity(result.objective).kind
    gains = {
        name: [step.removesuffix(words(name)).strip(), signed(gain, kind)]
        for name, step, gain in ranked_sensitivities(result)
    }
    rows = [
        [heading(name), shown(result, split_limit(name)[0], 4), *gains.get(name, ["", ""])]
        for name in dict.fromkeys([*gains, *result.active_limits])
        if name in result.active_limits
    ]
    grid = Grid(["Limit", "Value", "Eased by", heading(result.objective)], rows)
    return [Table("Limits that bind", grid)] if rows else []


def notes_section(title: str, lines: Sequence[str], otherwise: str = "") -> Section:
    return Section(title, [Notes(lines)]) if lines else Section(title, [], otherwise)


def inputs_section(case: Case | None, command: str, solver: str = "") -> Section:
    versions = [[name, version(name)] for name in PACKAGES]
    versions += [["Python", platform.python_version()], *([["Solver", solver]] if solver else [])]
    parts: list[Part] = []
    if case:
        parts.append(Code(CASE_FILE, tomli_w.dumps({"format": FORMAT, **case.to_dict()})))
    if command:
        parts.append(Code("Command", command))
    parts.append(Table("Versions", Grid([], versions)))
    lead = f"To repeat this, save the case as {CASE_FILE} and run the command."
    return Section("Inputs and versions", parts, lead if case and command else "")


def _in_words(grid: Grid) -> Grid:
    rows = [[heading(name), *cells] for name, *cells in grid.rows]
    return Grid([heading(header) for header in grid.headers], rows, grid.words)


def _property(state: State, name: str) -> str:
    value = getattr(state, name)
    if value is None:
        return ""
    return f"{value:z.3f}" if name == "quality" else figure(PROPERTIES[name].to_shown(value), 4)
