"""The tables of a sweep, a screening and a front, for the terminal and as JSON."""

import json
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd
from rich.console import Group, RenderableType
from rich.text import Text

from ..cases.case import Case
from ..cases.registry import FAMILIES, MODELS, TOP, Quantity, split_limit
from ..cases.units import Kind, figure
from ..cycles.costing import asks_cost
from .runs import column_kinds, is_run
from .tables import Grid, table, telling
from .wording import change_unit, without_noise

SWEEP_COLUMNS = (
    *("chosen_cycle", "net_power", "evaporator.pressure", "condenser.pressure", "mass_flow"),
    *("expander.vane_angle", "expander.opening", "expander.throttling", "expander.speed"),
    *("expander.inlet_quality", "pump.speed", "sink.flow", "source.outlet_temperature"),
)
MONEY_COLUMNS = ("specific_cost", "levelised_cost", "net_present_value")
FRONT_COLUMNS = (
    *("chosen_cycle", "net_power", "evaporator.pressure", "condenser.pressure"),
    *("evaporator.pinch", "condenser.pinch"),
)
MOST_ROWS = 200


def kinds_of(frame: pd.DataFrame) -> dict[str, Kind]:
    """The kind of quantity in each column that holds one."""
    kinds = {name: kind for name in frame.columns if (kind := kind_of(name))}
    if is_front(frame):
        kinds["slope"] = _slope_kind(*(kinds[name] for name in frame.columns[:2]))
    if is_run(frame):
        more = column_kinds(kind_of(frame.attrs["hold"] or ""))
        kinds |= {name: kind for name, kind in more.items() if name in frame}
    return kinds


def units_of(run: pd.DataFrame) -> dict[str, str]:
    """The SI unit of a run's index, and of each of its columns."""
    return {name: kind.si for name, kind in kinds_of(run.head(0).reset_index()).items()}


def kind_of(column: str) -> Kind | None:
    """The kind that any model declares under this name."""
    slot, _, name = split_limit(str(column))[0].rpartition(".")
    found = [model.declares.get(name) for model in MODELS.get(FAMILIES.get(slot, ""), {}).values()]
    return next((x.kind for x in found or [TOP.get(name)] if isinstance(x, Quantity)), None)


def varied_inputs(frame: pd.DataFrame) -> list[str]:
    """The columns that a sweep varied. They stand before its `status`."""
    given = frame.columns[: frame.columns.get_loc("status")] if "status" in frame else []
    return [name for name in given if frame[name].nunique() > 1]


def is_ranking(frame: pd.DataFrame) -> bool:
    return list(frame.columns[:3]) == ["fluid", "cycle", "status"] and "gwp" in frame


def is_front(frame: pd.DataFrame) -> bool:
    return list(frame.columns[2:4]) == ["slope", "chosen"] and all(map(kind_of, frame.columns[:2]))


def records(frame: pd.DataFrame) -> list[Any]:
    """The rows as JSON can hold them."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def as_json_text(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> str:
    units = {name: kind.si for name, kind in kinds.items()}
    notes = {"warnings": frame.attrs["warnings"]} if "warnings" in frame.attrs else {}
    return json.dumps({"units": units, "rows": records(frame), **notes}, indent=2)


def sweep_table(frame: pd.DataFrame, kinds: Mapping[str, Kind], case: Case) -> RenderableType:
    """The inputs and the main results, and below them what went wrong and where."""
    return Group(table(*sweep_grid(frame, kinds, case)), *map(Text, sweep_notes(frame)))


def sweep_grid(frame: pd.DataFrame, kinds: Mapping[str, Kind], case: Case | None) -> Grid:
    inputs = list(frame.columns[: frame.columns.get_loc("status") + 1])
    results = [*(case["objective"].split()[-1:] if case else ()), *telling(SWEEP_COLUMNS, case)]
    if (case and asks_cost(case)) or any(name.startswith("economics.") for name in inputs):
        results += MONEY_COLUMNS
    names = list(dict.fromkeys([*inputs, *(name for name in results if name in frame)]))
    return _numbered(frame.head(MOST_ROWS)[names], kinds)


def sweep_notes(frame: pd.DataFrame) -> list[str]:
    shown, notes = frame.head(MOST_ROWS).reset_index(drop=True), []
    if len(frame) > MOST_ROWS:
        notes.append(f"… and {len(frame) - MOST_ROWS} more rows, which --out and --json have.")
    for column in shown.columns.intersection(["reason", "warnings"]):
        for words, rows in shown[shown[column] != ""].groupby(column, sort=False):
            notes.append(f"Row {', '.join(str(i + 1) for i in rows.index)}: {words}")
    return notes


def front_table(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> RenderableType:
    return table(*front_grid(frame, kinds))


def front_grid(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> Grid:
    names = dict.fromkeys([*frame.columns[:4], *(name for name in FRONT_COLUMNS if name in frame)])
    marked = frame.assign(chosen=frame["chosen"].map({True: "yes", False: ""}))
    return _numbered(marked[list(names)], kinds)


def front_notes(frame: pd.DataFrame) -> list[str]:
    """The front's own warnings, then its points'. Those that differ only in figures count once."""
    notes, texts = list(frame.attrs.get("warnings", [])), frame["warnings"].reset_index(drop=True)
    texts = texts[texts != ""]
    for _, alike in texts.groupby(texts.map(lambda x: re.sub(r"[\d.]+", "", x)), sort=False):
        first, *others = (str(i + 1) for i in alike.index)
        also = f" (and likewise {', '.join(others)})" if others else ""
        notes.append(f"Row {first}{also}: {alike.iloc[0]}")
    return notes


def ranking(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> RenderableType:
    notes = [f"\n{why}\n  {fluids}" for why, fluids in unranked(frame)]
    if noted := ranking_warnings(frame):
        notes.append("\n".join(["\nWarnings", *noted]))
    return Group(table(*ranking_grid(frame, kinds)), *map(Text, notes))


def ranking_grid(frame: pd.DataFrame, kinds: Mapping[str, Kind]) -> Grid:
    solved = frame[frame["status"] == "optimal"]
    dropped = ["status", "reason", "warnings", "thermal_efficiency", "mass_flow"]
    return _numbered(solved.drop(columns=[n for n in dropped if n != frame.columns[3]]), kinds, 3)


def unranked(frame: pd.DataFrame) -> list[tuple[str, str]]:
    """Each reason for which fluids have no place in a ranking, and those fluids."""
    groups = frame[frame["status"] != "optimal"].groupby(["status", "cycle", "reason"])
    return [
        (f"{status.capitalize()}, {cycle}. {reason}", ", ".join(rows["fluid"]))
        for (status, cycle, reason), rows in groups
    ]


def ranking_warnings(frame: pd.DataFrame) -> list[str]:
    solved = frame[frame["status"] == "optimal"]
    return [f"{r.fluid}, {r.cycle}: {r.warnings}" for r in solved.itertuples() if r.warnings]


def _slope_kind(rise: Kind, run: Kind) -> Kind:
    def ratio(above: str, below: str) -> str:
        below = f"({below})" if "/" in below else below
        return above if below in ("", "1") else f"{above or 1}/{below}"

    shown = ratio(change_unit(rise), change_unit(run).replace("points", "point"))
    return Kind("a slope", ratio(rise.si, run.si), shown, rise.factor / run.factor)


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


def _cell(value: Any, kind: Kind | None) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        return figure(kind.to_shown(without_noise(value, kind)) if kind else value, 4)
    return {True: "yes", False: "no"}[value] if isinstance(value, bool) else str(value)
