"""The steady states that a controller holds, and the range of sources over which it can."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from ...cases.case import Case
from ...cases.entries import FREE
from ...cases.files import CaseLike
from ...cases.registry import Role
from ...cases.scenario import FLOW, ControlLimits
from ...errors import CaseError, InfeasibleError, OverspecifiedError, SolveError
from ...flowsheet.solve.attempts import without_explanations
from ...flowsheet.transient import controls_of, require_a_preset
from ...results.result import Result
from ..operate import operate, plant_with

SUPERHEAT, SOURCE = "evaporator.superheat", "source.temperature"
HOTTEST_RISE = 2.0  # a range is sought up to this many times the plant's own span from its sink
MARGIN = 1.0  # K, from the sink and from the ends of the source's properties
LEAST_POWER = 0.01  # of the plant's own: with less, it is not counted as running


class Range(NamedTuple):
    """The operating point at each end; None where the mode goes on past the search."""

    lowest: Result | None
    highest: Result | None


def holding(plant: Case, name: str, value: float, guard: float | None) -> Result:
    """The best operation with a result held. That takes the place of a fixed flow or superheat."""
    released: dict[str, Any] = {}
    for other in (FLOW, SUPERHEAT):
        with suppress(OverspecifiedError):
            return operate(_guarded(plant.changed(released | {name: value}), guard))
        released[other] = FREE
    return operate(_guarded(plant.changed(released | {name: value}), guard))


def on_the_pump_alone(plant: Case, steady: Result) -> Case:
    """The plant with every other control left where a steady point has it."""
    others = {name: steady[name] for name in controls_of(steady.point.setup.case)}
    fixed = [n for n in plant.entries if n in steady and plant.quantity(n).role is Role.RESULT]
    freed = dict.fromkeys((n for n in fixed if n != "condenser.subcooling"), FREE)
    return plant.changed(freed | others | {FLOW: FREE})


def nearest(
    plant: Case, name: str, value: float, guard: float | None, flow: ControlLimits
) -> Result:
    """Where the pump takes a plant: to the set-point, or else to the guard or its own limit."""
    plant = _guarded(plant, guard)
    limited = plant.changed({f"{FLOW}.min": flow.min, f"{FLOW}.max": flow.max})
    attempts: list[tuple[Case, dict[str, Any]]] = [
        (plant if name == FLOW else limited, {name: value}),
        (limited, {f"{name}.max": value, "objective": f"maximise {name}"}),
    ]
    for case, changes in attempts:
        with suppress(InfeasibleError, SolveError), without_explanations():
            return operate(case, changes)
    return operate(limited, {f"{name}.min": value, "objective": f"minimise {name}"})


def source_range(
    plant: CaseLike,
    held: Mapping[str, Any],
    changes: Mapping[str, Any] | None = None,
    *,
    superheat: Any = "10 K",
) -> Range:
    """The coldest and the hottest source at which the pump can hold one result, like
    {"evaporator.pressure": "15 bar"}, with at least this superheat. Each end is one NLP."""
    case = plant_with(plant, changes)
    require_a_preset(case)
    if len(held) != 1 or not held.keys() <= case.changed(held).entries.keys():
        raise CaseError('Give one result and its value, like {"evaporator.pressure": "15 bar"}.')
    (name,) = held
    value, steady = case.changed(held)[name], operate(case)
    floor = case.changed({SUPERHEAT: superheat})[SUPERHEAT]
    case = _guarded(on_the_pump_alone(case, steady).changed({name: value}), floor)
    if not case.mentions("net_power"):
        case = case.changed({"net_power.min": LEAST_POWER * steady["net_power"]})
    sink, medium = steady["sink.temperature"], steady.point.setup.media["source"]
    coldest, hottest = (x.temperature for x in medium.substance.limits(steady["source.pressure"]))
    search = {
        "min": max(sink, coldest) + MARGIN,
        "max": min(sink + HOTTEST_RISE * (steady[SOURCE] - sink), hottest - MARGIN),
    }

    def end(objective: str, limit: str) -> Result | None:
        found = operate(case, {SOURCE: search, "objective": f"{objective} {SOURCE}"})
        return None if f"{SOURCE}.{limit}" in found.active_limits else found

    return Range(end("minimise", "min"), end("maximise", "max"))


def _guarded(plant: Case, guard: float | None) -> Case:
    is_open = SUPERHEAT not in plant.entries and guard is not None
    least = max(guard or 0.0, plant.entries.get(f"{SUPERHEAT}.min", 0.0))
    return plant.changed({f"{SUPERHEAT}.min": least}) if is_open else plant
