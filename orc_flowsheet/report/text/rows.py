"""The tables of a sweep, a screening and a front, a row for each point."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd
from rich.console import Group, RenderableType
from rich.text import Text

from ...cases.case import Case
from ...cases.units import Kind
from ...errors import without_figures
from ...flowsheet.costing import asks_cost
from ...results.columns import input_columns, ranked_by
from .grid import Grid, table
from .highlights import CONTROLS, PRESSURES, Wanted, listed_types, names_of, relevant_names
from .numbers import significant
from .wording import without_noise

SWEEP_COLUMNS: tuple[Wanted, ...] = (
    *("chosen_cycle", "net_power", *PRESSURES, "mass_flow", ("expander", "vane_angle"), CONTROLS),
    *(("pump", "speed"), ("sink", "flow"), ("source", "outlet_temperature")),
)
MONEY_COLUMNS = ("specific_cost", "levelised_cost", "net_present_value")
FRONT_COLUMNS: tuple[Wanted, ...] = (
    *("chosen_cycle", "net_power", *PRESSURES),
    *(("evaporator", "pinch"), ("condenser", "pinch")),
)
MOST_ROWS = 200


def sweep_table(frame: pd.DataFrame, kinds: Mapping[str, Kind], case: Case) -> RenderableType:
    """The inputs and the main results, and below them what went wrong and where."""
    return Group(table(*sweep_grid(frame, kinds, case)), *map(Text, sweep_notes(frame)))


def sweep_grid(frame: pd.DataFrame, kinds: Mapping[str, Kind], case: Case | None) -> Grid:
    inputs = [*input_columns(frame), "status"]
    results = [case.objective_name] if case else []
    results += _main_columns(frame, SWEEP_COLUMNS, case)
    if (case and asks_cost(case)) or any(name.startswith("economics.") for name in inputs):
        results += MONEY_COLUMNS
    names = list(dict.fromkeys([*inputs, *(name for name in results if name in frame)]))
    return _numbered(frame.head(MOST_ROWS)[names], kinds)


def sweep_notes(frame: pd.DataFrame) -> list[str]:
    shown, notes = frame.head(MOST_ROWS).reset_index(drop=True), []
    if len(frame) > MOST_ROWS:
        notes.append(f"… and {len(frame) - MOST_ROWS} more rows, which --out and --json have.")
    if "reason" in shown:
        for reason, rows in shown[shown["reason"] != ""].groupby("reason", sort=False):
            notes.append(f"Row {', '.join(str(i + 1) for i in rows.index)}: {reason}")
    if "warnings" in shown:
        notes += _each_warning_once(shown["warnings"], frame.attrs.get("single_warnings", ()))
    return notes


def _each_warning_once(cells: pd.Series, single_warnings: Sequence[str]) -> list[str]:
    """With the rows that have it. Those that differ only in their figures count as one."""
    alike: dict[str, dict[int, str]] = {}
    for number, cell in enumerate(cells.fillna(""), 1):
        for warning in _taken_apart(cell, single_warnings):
            alike.setdefault(without_figures(warning), {}).setdefault(number, warning)
    notes = []
    for by_row in alike.values():
        first = next(iter(by_row.values()))
        same = [str(number) for number, warning in by_row.items() if warning == first]
        others = [str(number) for number, warning in by_row.items() if warning != first]
        where = "Every row" if len(same) == len(cells) > 1 else f"Row {', '.join(same)}"
        also = f" (and likewise {', '.join(others)})" if others else ""
        notes.append(f"{where}{also}: {first}")
    return notes


def _taken_apart(cell: str, single_warnings: Sequence[str]) -> Iterator[str]:
    """The warnings that were joined in a cell. Any text that is not known stays whole."""
    while cell:
        warning = max(filter(cell.startswith, single_warnings), key=len, default=cell)
        yield warning
        cell = cell.removeprefix(warning).lstrip()


def front_table(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> RenderableType:
    return table(*front_grid(frame, kinds))


def front_grid(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> Grid:
    names = dict.fromkeys([*frame.columns[:4], *_main_columns(frame, FRONT_COLUMNS)])
    marked = frame.assign(chosen=frame["chosen"].map({True: "yes", False: ""}))
    return _numbered(marked[list(names)], kinds)


def front_notes(frame: pd.DataFrame) -> list[str]:
    """The front's own warnings, then its points'. Those that differ only in figures count once."""
    notes, texts = list(frame.attrs.get("warnings", [])), frame["warnings"].reset_index(drop=True)
    texts = texts[texts != ""]
    for _, alike in texts.groupby(texts.map(without_figures), sort=False):
        first, *others = (str(i + 1) for i in alike.index)
        also = f" (and likewise {', '.join(others)})" if others else ""
        notes.append(f"Row {first}{also}: {alike.iloc[0]}")
    return notes


def ranking(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> RenderableType:
    notes = [f"\n{why}\n  {fluids}" for why, fluids in unranked(frame)]
    if frame.attrs.get("flagged"):
        notes.insert(
            0, "\nA design with a flagged fluid says what each flag means, and what to limit."
        )
    if noted := ranking_warnings(frame):
        notes.append("\n".join(["\nWarnings", *noted]))
    return Group(table(*ranking_grid(frame, kinds)), *map(Text, notes))


def ranking_grid(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> Grid:
    solved = frame[frame["status"] == "optimal"]
    dropped = ["status", "reason", "warnings", "thermal_efficiency", "mass_flow"]
    kept = [name for name in frame if name not in dropped or name == ranked_by(frame)]
    return _numbered(solved[kept], kinds, 3)


def unranked(frame: pd.DataFrame) -> list[tuple[str, str]]:
    """Each reason for which fluids have no place in a ranking, and those fluids."""
    groups = frame[frame["status"] != "optimal"].groupby(["status", "cycle", "reason"])
    return [
        (f"{status.capitalize()}, {cycle}. {reason}", ", ".join(rows["fluid"]))
        for (status, cycle, reason), rows in groups
    ]


def ranking_warnings(frame: pd.DataFrame) -> list[str]:
    """Each ranked fluid's warnings, but for those that the column of flags stands for."""
    notes = []
    for row in frame[frame["status"] == "optimal"].itertuples():
        text = str(row.warnings)
        for flagged in frame.attrs.get("flagged", ()):
            text = text.replace(flagged, "")
        if text.strip():
            notes.append(f"{row.fluid}, {row.cycle}: {' '.join(text.split())}")
    return notes


def _main_columns(
    frame: pd.DataFrame, wanted: Sequence[Wanted], case: Case | None = None
) -> list[str]:
    """A table knows the types of a network's components. Any other is a preset's."""
    if case is None and "types" in frame.attrs:
        names = names_of(wanted, frame.attrs["types"])
    else:
        case = case or Case()
        names = relevant_names(names_of(wanted, listed_types(case)), case)
    return [name for name in names if name in frame]


def _numbered(frame: pd.DataFrame, kinds: Mapping[str, Kind], words: int = 1) -> Grid:
    """A heading is stacked, word under word, with its unit last."""
    headings = [
        "\n".join([*name.replace(".", " ").replace("_", " ").split(), kinds[name].shown])
        if name in kinds
        else name.replace("_", "\n")
        for name in frame.columns
    ]
    rows = [
        [str(number), *(_cell(value, kinds.get(name)) for name, value in row.items())]
        for number, row in enumerate(frame.to_dict("records"), 1)
    ]
    return Grid(["", *headings], rows, words)


def _cell(value: object, kind: Kind | None) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        return significant(kind.to_shown(without_noise(value, kind)) if kind else value, 4)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)
