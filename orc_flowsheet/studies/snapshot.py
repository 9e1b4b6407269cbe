"""Turn solved points into the result that a user keeps."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..cases.case import Case
from ..cases.frozen import FrozenDict
from ..cases.registry import EXCHANGERS, Role, split_limit
from ..errors import Note, OrcError
from ..flowsheet.astolfi_purchases import ratings_of
from ..flowsheet.composition import as_charged
from ..flowsheet.costing import (
    asks_cost,
    costs,
    range_warnings,
    rate_of_return,
    returns,
    yearly_income,
)
from ..flowsheet.setup import Setup, prepare
from ..flowsheet.solve.attempts import without_explanations
from ..flowsheet.solve.point import Point
from ..results.corrections import Correction
from ..results.flags import flags_of
from ..results.piping import Piping
from ..results.result import Result, in_declared_order
from .design.stand_ins import is_detail
from .doubts import doubts_of_the_plant
from .parts import Part, as_built, idle_parts, is_built

NO_POWER = 1e-3  # W
AT_REST = {
    **dict.fromkeys(("duty", "power", "flow", "hot_flow", "cold_flow", "fraction"), 0.0),
    **dict.fromkeys(("exergy_fuel", "exergy_product", "exergy_destruction"), 0.0),
    "bypass": 1.0,
}


def snapshot(case: Case, cycle: Point, parts: Sequence[Point] = ()) -> Result:
    """The result of a solved cycle, and of the `parts` that were sized for it on their own."""
    values, slopes = {**case.numbers, **cycle.values}, cycle.sensitivities
    for sized in parts:
        _add_sized_part(case, cycle, sized, values)
    idle = idle_parts(case, cycle)
    idle_components = _idle_components(case, cycle, idle)
    _put_to_rest(case, idle_components, values)

    warnings = [warning for point in (cycle, *parts) for warning in point.warnings]
    for part in idle:
        if part.branch and case.types.get(part.branch.start) == "splitter":  # its first branch
            values[f"{part.branch.start}.fraction"] = 1.0
        if not is_built(case, part):
            warnings.append(Note(f"The best design has no {part.name}, so it is left out."))
    if parts or idle or asks_cost(case):
        warnings += _appraise(as_built(case, cycle), cycle, values)
    warnings += doubts_of_the_plant(case, cycle, values, slopes, has_sized_parts=bool(parts))
    warnings += [flag.warning for flag in flags_of(case, values)]
    _drop_the_meaningless(case, values)

    sensitivities = dict.fromkeys(case.numbers, 0.0)
    sensitivities |= {name: slopes[key] for name, key in inputs_of(case, cycle).items()}
    return Result(
        objective=cycle.setup.objective[0],
        values=in_declared_order(case, values),
        sensitivities=FrozenDict(sensitivities),
        active_limits=(*cycle.active_limits, *cycle.setup.held_limits.values()),
        warnings=tuple(dict.fromkeys(warnings)),
        solver=cycle.solution.solver,
        case=case,
        plant=case,
        point=cycle,
        solve_again=best_net_power,
        find_corrections=corrections_of,
        sense=cycle.setup.objective[1],
        idle=tuple(idle_components),
        piping=piping_of(cycle),
        profiles=FrozenDict(cycle.profiles),
    )


def _add_sized_part(case: Case, cycle: Point, sized: Point, values: dict[str, float]) -> None:
    """Where its stand-in has a value too, that holds, unless it only estimates the hardware's."""
    component = str(sized.setup.alone)
    for name, value in sized.values.items():
        if name not in cycle.values or is_detail(case, component, name):
            values[name] = value
    for rating, name in ratings_of(case, component).items():  # those that a stand-in lacks
        values.setdefault(f"{component}.{rating}", values[f"{component}.{name}"])


def best_net_power(case: Case, changes: Mapping[str, Any]) -> float | None:
    """That of a design, or of a built plant's operation. None if there is no answer."""
    from .design.stages import design  # which builds on this module

    with suppress(OrcError), without_explanations():
        return design(case, changes)["net_power"]
    return None


def corrections_of(result: Result) -> tuple[Correction, ...]:
    from .corrections import correction_curves  # which builds on this module

    return correction_curves(result)


def _drop_the_meaningless(case: Case, values: dict[str, float]) -> None:
    if values["net_power"] < 0:
        del values["specific_cost"], values["levelised_cost"]
    if (rate := rate_of_return(values)) is None:
        del values["payback"]
    else:
        values["internal_rate_of_return"] = rate
    for name in case.network.of_type("pump", *EXCHANGERS):
        if values[f"{name}.exergy_product"] < NO_POWER:  # such as a sink below the dead state
            values.pop(f"{name}.exergy_efficiency", None)


def _idle_components(case: Case, cycle: Point, parts: list[Part]) -> list[str]:
    if not parts:
        return []
    named = [component for part in parts for component in part.components]
    absent = [x for x in (*named, *case.types) if x not in cycle.setup.case.types]
    return list(dict.fromkeys(absent))


def piping_of(point: Point) -> Piping:
    setup = point.setup
    fluids = {owner: _name_as_written(setup, owner) for owner in (*setup.fluids, *setup.media)}
    if setup.mixed and as_charged(setup.case, setup.fluids):
        fluids[setup.mixed] = setup.mixture.name
    fluids |= {owner: "" for owner in setup.media if f"{owner}.heat_capacity" in setup.specs}
    layout = setup.layout
    gases = frozenset(owner for owner, medium in setup.media.items() if medium.is_gas)
    return Piping(layout.network, layout.owners, fluids, setup.fluids, point.streams, gases)


def _name_as_written(setup: Setup, owner: str) -> str:
    """Of the fluid of a source, a sink or a loop: "Seawater", whatever its data are filed under."""
    case, network = setup.case, setup.layout.network
    if owner not in network.ends:
        return case[case.loop_entry(network.circuit_of[network.pipe_from[owner]], "fluid")]
    if f"{owner}.fluid" in case.entries and f"{owner}.composition" not in case.entries:
        return case[f"{owner}.fluid"]
    return setup.contents(owner).name


def _put_to_rest(case: Case, components: list[str], values: dict[str, float]) -> None:
    """Nothing flows in an idle part, and its other results have no meaning."""
    for component in components:
        for name in case.model(component).quantities(Role.RESULT):
            values.pop(f"{component}.{name}", None)
            if name in AT_REST:
                values[f"{component}.{name}"] = AT_REST[name]


def _appraise(case: Case, cycle: Point, values: dict[str, float]) -> list[str]:
    """Put in the costs of the real hardware, in place of its stand-ins', and give any warnings."""
    known = dict(values)
    if unseen := set(case.types) - set(cycle.setup.case.types):  # built, but idle
        ratings = [
            f"{component}.{name}" for component in unseen for name in ratings_of(case, component)
        ]
        known = dict.fromkeys(ratings, 1.0) | dict(prepare(case).specs) | values
    found = costs(cycle.setup, case, known)
    capital, power = found["capital_cost"], values["net_power"]
    found |= returns(capital, power, yearly_income(capital, values["income"], values), values)
    values |= {name: float(value) for name, value in found.items()}
    return list(range_warnings(cycle.setup, case, known)) if asks_cost(case) else []


def inputs_of(case: Case, cycle: Point) -> dict[str, str]:
    """The NLP's inputs, under the user's names for them. A stand-in's own constants have none."""
    names = dict(cycle.setup.held_limits)
    if cycle.setup.case is case and not names:
        return {key: key for key in cycle.compiled.input_index}
    for component in cycle.setup.case.types:
        if cycle.setup.case.model(component) is not case.model(component):
            for name, declared in case.model(component).quantities().items():
                if declared.assumes and f"{component}.{declared.assumes}" not in case.entries:
                    names[f"{component}.{declared.assumes}"] = f"{component}.{name}"
    inputs = {names.get(key, key): key for key in cycle.compiled.input_index}
    if cycle.setup.case is case:
        return inputs
    return {name: key for name, key in inputs.items() if split_limit(name)[0] in case.names}
