"""Fit shared parameters to measured points as one NLP, and find how each result moves with them."""

from dataclasses import replace

import numpy as np
from pyomo.core import Objective
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from ..cases.registry import Role, split_limit
from ..errors import CaseError
from ..nlp.compiled import Array
from .build import Flowsheet
from .setup import Setup
from .solve.cache import compile_flowsheet
from .solve.point import Point

MEASURED, WEIGHT = " measured", " weight"  # behind a result's name, in a setup's specs
TIE_BREAK = 1e-6  # keeps parameters that the data cannot tell apart near their start
STEP = 1e-6  # of a parameter, along the tangent


class FitFlowsheet(Flowsheet):
    """Minimises the weighted squares. A lone component takes its ports' values from the specs."""

    least_slope = 1.0  # an exact fit has none, and the squares count in errors of one

    def add_objective(self) -> None:
        squares = TIE_BREAK * self.specs.drift
        names = [key.removesuffix(MEASURED) for key in self.setup.specs if key.endswith(MEASURED)]
        for name in names:
            if name not in self.quantities:
                raise CaseError(f"{name} is measured, but this model does not work it out.")
            measured, weight = (self.specs.parameter(name + x, 0.0) for x in (MEASURED, WEIGHT))
            squares += (weight * (self.quantities[name] - measured)) ** 2
        self.model.objective = Objective(expr=squares)


def open_inputs(setup: Setup) -> list[str]:
    """The controls with no value, and the settings and constants that only have limits."""
    case = setup.case
    limited = [name for name, side in map(split_limit, setup.specs) if side]
    chosen = [n for n in limited if case.quantity(n).role in (Role.SETTING, Role.CONSTANT)]
    feed = setup.layout.feed_pumps[case.network.cycles[0]]
    aliases = {f"{feed[0]}.flow": "mass_flow"} if len(feed) == 1 else {}
    names = dict.fromkeys(aliases.get(name, name) for name in [*case.controls, *chosen])
    prefix = f"{setup.alone}." if setup.alone else ""
    return [n for n in names if n not in setup.specs and n.startswith(prefix)]


def passes_any_flow(setup: Setup) -> bool:
    """Whether a lone machine has no equation for its flow, which is then an input."""
    return compile_flowsheet(setup, FitFlowsheet).freedom > len(open_inputs(setup))


def require_settled(setup: Setup) -> None:
    """Refuse points that their inputs leave open: the fit would choose them to suit itself."""
    spare = compile_flowsheet(setup, FitFlowsheet).freedom - len(setup.shared)
    if not spare:
        return
    names = open_inputs(setup)
    if setup.alone and spare > len(names):
        names.append(f"{setup.alone}.flow")
    if not setup.alone:
        names += [name for name in _chosen_states(setup) if name not in setup.specs]
    raise CaseError(
        f"Each point must be settled by its inputs, and needs {spare} more. "
        f"Measure or fix: {', '.join(names)}."
    )


def _chosen_states(setup: Setup) -> list[str]:
    """What the optimiser chooses where no hardware settles it."""
    states = {"evaporator": "superheat", "condenser": "subcooling"}
    types = setup.case.types
    return [f"{name}.{states[types[name]]}" for name in setup.layout.network.of_type(*states)]


def responses(point: Point, parameters: list[str], results: list[str]) -> Array:
    """d(result)/d(parameter) at one point, with its equations kept: a row for each result."""
    compiled, solution = point.compiled, point.solution
    program, shared = compiled.program, compiled.sheet.specs.shared
    places = [program.position[program.representative(shared[name])] for name in parameters]
    own = np.setdiff1d(np.arange(len(solution.x)), places)
    entries = program.slopes(solution.x, solution.p)[2]
    jacobian = csc_array((entries, program.jacobian_pattern))[: program.n_equations]
    factors, columns = splu(jacobian[:, own]), []
    for place in places:
        step = np.zeros_like(solution.x)
        step[place] = STEP * (abs(solution.x[place]) or 1.0)
        step[own] = -factors.solve(jacobian @ step)
        above, below = (compiled.values(replace(solution, x=solution.x + x)) for x in (step, -step))
        columns.append([(above[name] - below[name]) / (2 * step[place]) for name in results])
    return np.reshape(columns, (len(places), len(results))).T
