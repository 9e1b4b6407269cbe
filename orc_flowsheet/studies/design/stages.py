"""Design: the best cycle, and the hardware for it, in three stages.

1. Optimise the cycle, with simple models standing in for the detailed ones.
2. Size each detailed component on its own, for the duty that the cycle gives it.
3. Refine the cycle together with those components that have a say in it, if any do.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from ...cases.case import Case
from ...cases.entries import FREE, SIDES
from ...cases.files import CaseLike, load
from ...cases.registry import TOP, Role, split_limit
from ...errors import InfeasibleError, OrcError, SolveError
from ...flowsheet.astolfi_purchases import weighs_area_of
from ...flowsheet.setup import prepare
from ...flowsheet.solve.attempts import distinct, without_explanations
from ...flowsheet.solve.mixtures import with_rivals
from ...flowsheet.solve.optimum import optimise, refine
from ...flowsheet.solve.point import Point
from ...results.result import Result
from ..checks import broken, kept
from ..parts import as_built
from ..snapshot import snapshot
from ..variants import best_cycle
from .plant import with_plant
from .sizing import (
    counts,
    floors,
    size,
    size_or_nearly,
    unsettled_proportions,
    with_whole_counts,
    without_details,
)
from .small_counts import with_best_counts
from .stand_ins import assumed_draughts, is_detail, needs_stand_in, with_stand_ins

TOTALS = [name for name, declared in TOP.items() if getattr(declared, "better", 0)]
WITHIN_REACH = 0.15  # of the objective: what real hardware may change between two optima
EASINGS = (0.75, 0.55, 0.4)  # powers of a ratio that no hardware could meet


class Design(NamedTuple):
    cycle: Point
    sized: dict[str, Point]
    """The components that have been sized for it, each on its own."""


class Hardware(NamedTuple):
    """The detailed components that are to be sized, and which of them have a say in the cycle."""

    detailed: list[str]
    coupled: list[str]
    """Their pressure drop or efficiency enters the cycle's equations."""
    in_objective: list[str]
    """The objective is one of their own results."""
    priced: list[str]
    """The objective or a limit counts their area or its cost."""


def design(case: CaseLike, changes: Mapping[str, Any] | None = None) -> Result:
    """Find the best cycle for a case, and size whatever hardware the case leaves open."""
    settled, cycle, sized = best_cycle(load(case, changes), design_cycle)
    return kept(complete(settled, cycle, sized))


def design_cycle(case: Case) -> Design:
    return with_best_counts(case, _design_in_stages)


def _design_in_stages(case: Case) -> Design:
    hardware = _hardware_of(case)
    if not hardware.detailed:
        return Design(optimise(prepare(case, case.unsized)), {})
    if unlimited := _design_without_slack_limits(case, hardware):
        return unlimited

    cycle = _optimise_with_stand_ins(case, hardware)
    found = _with_hardware(case, hardware, cycle)
    if found.cycle is cycle or not cycle.rivals:
        return found

    # The hardware has a say in the cycle, and may favour another composition of a mixture.
    refined = [found.cycle]
    for rival in cycle.rivals:
        if rival.score > cycle.score - WITHIN_REACH * abs(cycle.score):
            with suppress(OrcError), without_explanations():
                refined.append(_with_hardware(case, hardware, rival).cycle)
    return Design(with_rivals(distinct(refined)), {})


def _with_hardware(case: Case, hardware: Hardware, cycle: Point) -> Design:
    """Stages 2 and 3: size each detailed component, and refine the cycle with those that count."""
    sized, limiting = {}, []
    cycle, ready = _within_reach(case, hardware, cycle)
    for component in hardware.detailed:
        if component in ready:
            sized[component], meets_limits = ready[component]
        else:
            sized[component], meets_limits = size_or_nearly(case, component, cycle)
        if not meets_limits or component in (*hardware.in_objective, *hardware.priced):
            limiting.append(component)  # its size is traded against the cycle

    joining = {name: sized[name] for name in sized if name in (*hardware.coupled, *limiting)}
    if not joining:
        return Design(cycle, sized)
    joint_case = with_stand_ins(case, [name for name in sized if name not in joining])
    return Design(_refine_together(joint_case, cycle, joining, limiting), {})


def _within_reach(
    case: Case, hardware: Hardware, cycle: Point
) -> tuple[Point, dict[str, tuple[Point, bool]]]:
    """A cycle for which the machines can be sized, and those that were sized to make sure.

    A stand-in takes any duty. From an easier one, refining goes as far as the real machine can.
    """
    ready = {}
    caps: dict[str, float] = {}
    for component in (x for x in hardware.coupled if case.model(x).data.eased_by):
        try:
            ready[component] = size_or_nearly(case, component, cycle)
        except (InfeasibleError, SolveError):
            name = f"{component}.{case.model(component).data.eased_by}"
            for power in EASINGS:
                caps[f"{name}.max"] = cycle.values[name] ** power
                with suppress(OrcError), without_explanations():
                    easier = _optimise_with_stand_ins(case.changed(caps), hardware)
                    ready = {component: size_or_nearly(case, component, easier)}
                    cycle = easier
                    break
            else:  # not even for the easiest duty
                raise
    return cycle, ready


def complete(case: Case, cycle: Point, sized: Mapping[str, Point]) -> Result:
    """Size the components that still have stand-ins, and gather the result."""
    solved = cycle.setup.case
    stood_in = [name for name in solved.types if solved.model(name) is not case.model(name)]
    parts = [sized.get(name) or size(case, name, cycle) for name in stood_in]
    result = snapshot(case, cycle, parts)
    return with_plant(result, as_built(case, cycle))


def _hardware_of(case: Case) -> Hardware:
    detailed = [x for x in case.types if x in case.unsized and needs_stand_in(case, x)]
    return Hardware(
        detailed,
        coupled=[x for x in detailed if case.model(x).data.affects_cycle(case.section(x))],
        in_objective=[x for x in detailed if is_detail(case, x, case.objective_name)],
        priced=[x for x in detailed if f"{x}.area" in case.names and weighs_area_of(case, x)],
    )


def _optimise_with_stand_ins(case: Case, hardware: Hardware) -> Point:
    simple = case
    if hardware.in_objective:  # no stand-in has that result
        simple = simple.changed({"objective": FREE})
    simple = with_stand_ins(simple, hardware.detailed).changed(assumed_draughts(case))
    try:
        return optimise(prepare(simple, simple.unsized))
    except InfeasibleError:
        limited_totals = [name for name in TOTALS if case.mentions(name)]
        will_be_refined = hardware.coupled or hardware.in_objective or hardware.priced
        if not (limited_totals and will_be_refined):
            raise
    # The real hardware may reach what its stand-ins cannot.
    simple = simple.changed(dict.fromkeys([*limited_totals, "objective"], FREE))
    return optimise(prepare(simple, simple.unsized))


def _refine_together(
    case: Case, cycle: Point, sized: Mapping[str, Point], limiting: list[str]
) -> Point:
    """One NLP for the cycle and these components, started from their separate optima."""
    setup = prepare(case, case.unsized).placed_like(cycle.setup)
    start = cycle.variables
    held: dict[str, float] = {}
    for component, part in sized.items():
        start |= part.variables
        if component not in limiting and not case.model(component).data.optimised_with_cycle:
            # More power would want an endless exchanger. What limited the smallest one stays.
            binding = [split_limit(limit)[0] for limit in part.active_limits]
            whole = [name for name in counts(setup) if name.startswith(f"{component}.")]
            held |= {name: part.values[name] for name in binding + whole}
            held |= {name: part.values[name] for name in unsettled_proportions(part)}
            setup = setup.with_specs(floors(part))
    joint = refine(setup.holding(held), start, cycle)

    # The objective cannot tell one shape of the same size from another, so take the best.
    values, start = dict(joint.values), joint.variables
    for component in limiting:
        with suppress(InfeasibleError, SolveError), without_explanations():
            part = size(without_details(case, component, Role.RESULT), component, joint)
            values |= part.values
            start |= part.variables
    if counts(joint.setup):
        return with_whole_counts(joint.setup, values, start)
    return joint


def _design_without_slack_limits(case: Case, hardware: Hardware) -> Design | None:
    """The design without those limits on cost or area that it keeps anyway, if there are any.

    Under a limit, the cycle's NLP sizes an exchanger. Where that is slack, any large one would do.
    """
    dropped = _limits_on_size(case, hardware)
    if not dropped:
        return None
    specs = prepare(case, case.unsized).specs  # a budget has default pinches of its own
    pinches = {name: value for name, value in specs.items() if name.endswith(".pinch")}
    while dropped:
        trial = _trial_design(case.changed(pinches | dict.fromkeys(dropped, FREE)))
        if trial is None:
            return None
        (cycle, sized), result = trial
        limit = broken(case, result.values)
        if limit is None:
            return Design(replace(cycle, warnings=list(cycle.warnings)), sized)
        if limit not in dropped:
            return None
        dropped.remove(limit)
    return None


def _limits_on_size(case: Case, hardware: Hardware) -> list[str]:
    if case.objective_name in case.costs_weighed and "." not in case.objective_name:
        return []  # the plant's cost is the objective, which settles every size
    limits = [f"{component}.area.max" for component in hardware.coupled]
    if hardware.priced:
        limits += [f"{cost}.{side}" for cost in case.costs_weighed for side in SIDES]
    return [limit for limit in dict.fromkeys(limits) if limit in case.entries]


@lru_cache(maxsize=4)  # the points of a front share one
def _trial_design(case: Case) -> tuple[Design, Result] | None:
    try:
        with without_explanations():
            found = design_cycle(case)
            return found, complete(case, found.cycle, found.sized)
    except OrcError:
        return None
