"""What the columns of a study's DataFrame hold."""

import pandas as pd

from ..cases.registry import MODELS, TOP, TYPES, Quantity, split_limit
from ..cases.units import Kind
from ..cases.wiring import type_in_name
from ..errors import CaseError, suggestion
from .piping import KINDS
from .transient import column_kinds, figure_kinds, is_run
from .unit_systems import Units

SHOWN_IN = "shown_in"
"""The key in a table's `attrs` that names its system of units, if it is not metric."""


def kinds_of(frame: pd.DataFrame) -> dict[str, Kind]:
    """The kind of quantity in each column that holds one."""
    kinds = {name: kind for name in frame.columns if (kind := kind_of(name, frame))}
    kinds |= {name: kind for name, kind in KINDS.items() if name in frame and is_streams(frame)}
    if is_front(frame):
        kinds["slope"] = _slope_kind(*(kinds[name] for name in frame.columns[:2]))
    if is_run(frame):
        more = column_kinds(kind_of(frame.attrs["hold"] or ""))
        kinds |= {name: kind for name, kind in more.items() if name in frame}
    return {name: shown_in(frame).of(kind, name) for name, kind in kinds.items()}


def shown_in(frame: pd.DataFrame | None) -> Units:
    return Units.METRIC if frame is None else Units(frame.attrs.get(SHOWN_IN, Units.METRIC))


def units_of(run: pd.DataFrame) -> dict[str, str]:
    """The SI unit of a run's index, and of each of its columns."""
    return {name: kind.si for name, kind in kinds_of(run.head(0).reset_index()).items()}


def summary_kinds(run: pd.DataFrame) -> dict[str, Kind]:
    """The kind of each figure in a run's summary."""
    kinds = figure_kinds(kind_of(run.attrs["hold"] or ""))
    return {name: shown_in(run).of(kind, name) for name, kind in kinds.items()}


def kind_of(column: str, frame: pd.DataFrame | None = None) -> Kind | None:
    """The kind that any model declares under this name. Its table may know a component's type."""
    quantity, _ = split_limit(str(column))
    component, _, name = quantity.rpartition(".")
    its_type = type_in_name(component) if frame is None else _type_of(component, frame)
    models = MODELS.get(its_type or component, {})
    declarations = [model.declares.get(name) for model in models.values()] or [TOP.get(name)]
    for declared in declarations:
        if isinstance(declared, Quantity):
            return shown_in(frame).of(declared.kind, name)
    return None


def _type_of(component: str, frame: pd.DataFrame) -> str | None:
    """Joined tables lose their `attrs`. Then it is the type that has most of its columns."""
    known = frame.attrs.get("types", {}).get(component) or type_in_name(component)
    if known or f"{component}.exergy_destruction" not in frame:
        return known

    def matches(its_type: str) -> int:
        declared = {name for model in MODELS[its_type].values() for name in model.declares}
        return sum(f"{component}.{name}" in frame for name in declared)

    return max(TYPES, key=matches)


def check_column(frame: pd.DataFrame, name: str) -> None:
    if name not in frame:
        hint = suggestion(str(name), map(str, frame.columns))
        raise CaseError(f"This table has no column {name}.{hint}")


def input_columns(frame: pd.DataFrame) -> list[str]:
    """What each row of a sweep or a year was given. Those columns stand before its `status`."""
    return list(frame.columns[: frame.columns.get_loc("status")]) if "status" in frame else []


def varied_inputs(frame: pd.DataFrame) -> list[str]:
    return [name for name in input_columns(frame) if frame[name].nunique() > 1]


def ranked_by(ranking: pd.DataFrame) -> str:
    """The objective of a screen, whose column follows the fluid, the cycle and the status."""
    return ranking.columns[3]


def is_ranking(frame: pd.DataFrame) -> bool:
    return list(frame.columns[:3]) == ["fluid", "cycle", "status"] and "gwp" in frame


def is_front(frame: pd.DataFrame) -> bool:
    is_marked = list(frame.columns[2:4]) == ["slope", "chosen"]
    return is_marked and all(kind_of(name, frame) for name in frame.columns[:2])


def is_streams(frame: pd.DataFrame) -> bool:
    return list(frame.columns[:3]) == ["from", "to", "fluid"]


def records(frame: pd.DataFrame) -> list[dict[str, object]]:
    """The rows as JSON can hold them."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def _slope_kind(rise: Kind, run: Kind) -> Kind:
    def ratio(above: str, below: str) -> str:
        below = f"({below})" if "/" in below else below
        return above if below in ("", "1") else f"{above or 1}/{below}"

    shown = ratio(change_unit(rise), change_unit(run).replace("points", "point"))
    return Kind("a slope", ratio(rise.si, run.si), shown, rise.factor / run.factor)


def change_unit(kind: Kind) -> str:
    """The unit in which a difference of this kind is shown."""
    return {"%": "points", "°C": "K"}.get(kind.shown, kind.shown)
