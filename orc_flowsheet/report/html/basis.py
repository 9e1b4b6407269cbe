"""The design basis: what a plant was given, and what it had to keep."""

from collections.abc import Collection

from ...cases.case import Case
from ...cases.registry import BOUNDARIES, SIMPLE, Role, split_limit
from ...results.columns import input_columns
from ...results.components import in_use
from ...results.result import Result
from ...results.unit_systems import Units
from ...results.year import Year
from ..text.exergy import dead_state
from ..text.grid import Grid
from ..text.wording import (
    cycles_label,
    fluids_label,
    heading,
    idle_note,
    in_units,
    medium_label,
    shown,
    words,
)
from .parts import Part, Section, Table

STREAM_ROWS = ("temperature", "pressure", "flow")
GIVEN_AS = {"": "", "min": ", at least", "max": ", at most", "design": ", at the design point"}


def result_basis(result: Result) -> Section:
    case, best = result.case, "Highest" if result.sense > 0 else "Lowest"
    facts = [
        ["Study", "Design" if case.unsized else "Operation of a given plant"],
        ["Working fluid", cycles_label(result)],
        ["Objective", f"{best} {words(result.objective)}"],
        ["Dead state", dead_state(result)],
    ]
    boundaries = in_use(result, *BOUNDARIES)
    rows = []
    for name in boundaries:
        cells = (shown(result, f"{name}.{x}", 4) for x in (*STREAM_ROWS, "outlet_temperature"))
        rows.append([heading(name), medium_label(result, result.network.pipe_from[name]), *cells])
    headers = ["", "Fluid", "Arrives at", "Pressure", "Flow", "Leaves at"]
    parts: list[Part] = [
        Table("The plant", Grid([], facts, 2), idle_note(result)),
        *_given(case, result.shown_in),
        Table("Sources and sinks, as solved", Grid(headers, rows, 2)),
    ]
    return Section("Design basis", parts)


def year_basis(year: Year, case: Case) -> Section:
    hourly = year.hourly
    from_weather = input_columns(hourly)
    facts = [
        ["Working fluid", fluids_label(year.plant)],
        ["Weather", year.weather],
        ["Period", f"{hourly.index[0]:%Y-%m-%d %H:%M} to {hourly.index[-1]:%Y-%m-%d %H:%M}"],
        ["Given by the hour", ", ".join(map(words, from_weather))],
    ]
    given = _given(case, year.shown_in, from_weather)
    return Section("Design basis", [Table("The year", Grid([], facts, 2)), *given])


def _given(case: Case, units: Units, hidden: Collection[str] = ()) -> list[Table]:
    rows = []
    for key, value in case.numbers.items():
        name, side = split_limit(key)
        if key not in hidden and _is_basis(case, name):
            declared = case.quantity(name)
            side = side or ("min" if declared.is_minimum else "")
            text = in_units(value, units.of(declared.kind, name), 4)
            rows.append([f"{heading(name)}{GIVEN_AS[side]}", text])
    return [Table("Given values and limits", Grid([], rows))] if rows else []


def _is_basis(case: Case, name: str) -> bool:
    """Hardware and a detailed model's constants are on the data sheets, and prices under cost."""
    component, role = name.rpartition(".")[0], case.quantity(name).role
    if component == "economics":
        return False
    if role is Role.CONSTANT:
        return not component or case.model(component).name == SIMPLE
    return role in (Role.BOUNDARY, Role.RESULT)
