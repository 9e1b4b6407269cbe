"""Size one component for the duty that a solved cycle gives it."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from ...cases.case import Case
from ...cases.entries import FREE
from ...cases.registry import EXCHANGERS, Role, split_limit
from ...cases.units import COUNT
from ...errors import InfeasibleError, SolveError
from ...flowsheet.setup import Setup, prepare
from ...flowsheet.solve.cache import with_held
from ...flowsheet.solve.compiled import InitialValues
from ...flowsheet.solve.optimum import optimise
from ...flowsheet.solve.point import Point
from .stand_ins import assumption, is_detail

WHOLE = 1e-6  # a count this near a whole number is that number
FLOOR = 0.9  # of a result at its first sizing: how far refining may lower it


def size(case: Case, component: str, cycle: Point) -> Point:
    """The hardware of the best merit: least area, or highest efficiency."""
    setup = prepare(case, frozenset([component]))
    specs = {key: x for key, x in setup.specs.items() if is_detail(case, component, key)}
    for constant in case.model(component).quantities(Role.CONSTANT):
        name = f"{component}.{constant}"
        if name in cycle.values and not is_detail(case, component, name):
            specs[name] = cycle.values[name]
    setup = replace(setup, specs=specs, alone=component).placed_like(cycle.setup)
    start = cycle.variables
    try:
        point = optimise(setup, start)
        if counts(setup):
            return with_whole_counts(setup, point.values, start | point.variables)
        return point
    except (InfeasibleError, SolveError) as error:
        message = f"The {component} cannot be sized for the best cycle. {error}"
        if case.types[component] in EXCHANGERS:
            message += f" A larger {component}.pinch would ask less of it."
        raise type(error)(message) from None


def size_or_nearly(case: Case, component: str, cycle: Point) -> tuple[Point, bool]:
    """A component for this cycle, and whether it could keep all that the case asks of it."""
    largest = f"{component}.area.max"
    if largest in case.entries:  # to size it freely is quicker than to prove that none is so small
        smallest, meets_limits = size_or_nearly(case.changed({largest: FREE}), component, cycle)
        return smallest, meets_limits and smallest.values[f"{component}.area"] <= case[largest]
    try:
        return size(case, component, cycle), True
    except InfeasibleError as error:
        if assumed := assumption(case, component):
            raise InfeasibleError(
                f"{error} Or leave out {assumed}, to design both at once."
            ) from None
    with suppress(InfeasibleError):
        return size(without_details(case, component, Role.RESULT), component, cycle), False
    bare = without_details(case, component, Role.RESULT, Role.HARDWARE, Role.SETTING)
    return size(bare, component, cycle), False


def without_details(case: Case, component: str, *roles: Role) -> Case:
    """Without the values and limits of these roles that only its detailed model knows."""
    names = [f"{component}.{name}" for name in case.model(component).quantities(*roles)]
    return case.changed({name: FREE for name in names if is_detail(case, component, name)})


def counts(setup: Setup) -> list[str]:
    """The plates and blades that are left to the optimiser."""
    return [
        f"{component}.{name}"
        for component in sorted(setup.sizing)
        for name, declared in setup.case.model(component).quantities(Role.HARDWARE).items()
        if declared.kind is COUNT and f"{component}.{name}" not in setup.specs
    ]


def with_whole_counts(setup: Setup, values: Mapping[str, float], start: InitialValues) -> Point:
    """Round all the counts at once. If that fails, round the smallest, and let the rest adapt."""
    names = counts(setup)
    try:
        return _rounded(setup, {name: values[name] for name in names}, start)
    except (InfeasibleError, SolveError):
        if len(names) < 2:
            raise
    fractional = [name for name in names if abs(values[name] - round(values[name])) > WHOLE]
    smallest = min(fractional or names, key=values.__getitem__)
    point = _rounded(setup, {smallest: values[smallest]}, start)
    return with_whole_counts(point.setup, point.values, {**start, **point.variables})


def _rounded(setup: Setup, numbers: Mapping[str, float], start: InitialValues) -> Point:
    """Hold these counts rounded up, or down where a limit forbids that, and solve again."""

    def solved(to_whole: Callable[[float], int], slack: float) -> Point:
        held = {name: float(to_whole(x + slack)) for name, x in numbers.items()}
        return optimise(with_held(setup, held), start)

    try:
        return solved(math.ceil, -WHOLE)
    except (InfeasibleError, SolveError):
        return solved(math.floor, WHOLE)


def unsettled_proportions(sized: Point) -> list[str]:
    """The hardware that its merit alone has chosen, where too few limits bind to settle it."""
    component, binding = str(sized.setup.alone), {split_limit(x)[0] for x in sized.active_limits}
    names = [f"{component}.{x}" for x in sized.setup.case.model(component).data.proportions]
    free = [name for name in names if name not in binding and name not in sized.setup.specs]
    return free[: max(sized.compiled.freedom - len(binding), 0)]


def floors(sized: Point) -> dict[str, float]:
    """Lower limits a little below the results that its model wants kept up."""
    component, case = str(sized.setup.alone), sized.setup.case
    names = [f"{component}.{x}" for x in case.model(component).data.kept_up]
    return {f"{x}.min": FLOOR * sized.values[x] for x in names if not case.mentions(x)}
