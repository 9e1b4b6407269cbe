"""`SolverFactory("orc_ipopt")`: Ipopt for any Pyomo model, from a pip install alone."""

import os
import time
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.core import Suffix, SymbolMap
from pyomo.core.base.block import BlockData
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.opt import OptSolver, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from . import ipopt, user_options
from .compiled import Array
from .problem import TOLERANCE, Problem, Solution, Status, Stop
from .program import Program, refuse_all_but_algebra
from .unknown import estimator, has_guess

# These keywords of Pyomo's concern files that this solver never writes, or what it always does.
_WITHOUT_EFFECT = {"keepfiles", "symbolic_solver_labels", "file_determinism", "warmstart"}
_LIMITS = {
    Stop.ITERATION_LIMIT: TerminationCondition.maxIterations,
    Stop.TIME_LIMIT: TerminationCondition.maxTimeLimit,
}
_FAILURES = {
    Stop.INFEASIBLE: TerminationCondition.infeasible,
    Stop.DIVERGING: TerminationCondition.unbounded,
}
_INSTANT = 1e-9  # seconds; Ipopt takes no time limit of zero


class OrcIpopt(OptSolver):
    """Pyomo's solver interface. `options` are Ipopt's."""

    def __init__(self, options: Mapping[str, Any] | None = None, **unused: Any) -> None:
        super().__init__(type="orc_ipopt", options=options)
        for capability in ("linear", "quadratic_objective", "quadratic_constraint"):
            self._capabilities[capability] = True

    def version(self) -> tuple[int, ...]:
        """Ipopt's version, as the four numbers that Pyomo expects."""
        return (*ipopt.version(), 0, 0, 0, 0)[:4]

    def solve(
        self,
        model: Any,
        tee: bool = False,
        options: Mapping[str, Any] | None = None,
        load_solutions: bool = True,
        *,
        options_string: str = "",
        timelimit: float | None = None,
        logfile: str | os.PathLike[str] | None = None,
        suffixes: Sequence[str] = (),
        **others: Any,
    ) -> SolverResults:
        """Solve, and fill the suffixes `dual`, `rc`, `ipopt_zL_out` and `ipopt_zU_out` if declared.

        Each holds the change of the objective for a unit rise of a bound or right-hand side.
        """
        started = time.perf_counter()
        if not isinstance(model, BlockData):
            raise TypeError(f"orc_ipopt solves a ConcreteModel or one Block, not {type(model)}.")
        if not model.is_constructed():
            raise RuntimeError(f"{model.name} is not constructed. Call create_instance() first.")
        if ignored := sorted(others.keys() - _WITHOUT_EFFECT):
            warnings.warn(f"orc_ipopt ignores {', '.join(ignored)}.", stacklevel=2)
        chosen = {"print_level": user_options.LOG_LEVEL} if tee else {}
        chosen |= {**self.options, **(options or {})}
        chosen |= self._options_string_to_dict(options_string)
        log = Path(logfile) if logfile else None
        if log:
            log.write_bytes(b"")

        refuse_all_but_algebra(model)
        program = Program(model, sift=True)
        solution = _settled(program) or _solve(program, chosen, timelimit, log)

        results = _results(program, solution)
        declared = [name for name, _ in active_import_suffix_generator(model)]
        _attach_point(results, program, solution, {*declared, *suffixes})
        if load_solutions:
            if not hasattr(model, "solutions"):  # a block within a model
                model.solutions = ModelSolutions(model)
            model.solutions.load_from(results)
            results.solution.clear()
        results.solver.time = time.perf_counter() - started
        return results


def _settled(program: Program) -> Solution | None:
    """The outcome, if it takes no solver: constants contradict each other, or nothing is free."""
    p, x = program.parameter_values(), program.variable_values()
    lower, upper = program.bounds(p)
    broken = [
        variable
        for variable, low, high in zip(program.variables, lower, upper, strict=True)
        if low > high
    ]
    for row, value in program.constant_rows:
        miss = abs(value) if row.constraint.equality else value
        if not miss <= TOLERANCE:  # a NaN is broken too
            broken.append(row.constraint)
    if broken:
        status, stop = Status.INFEASIBLE, Stop.INFEASIBLE
        message = f"No value of the free variables can satisfy {broken[0].name}."
    elif not program.variables:
        status, stop, message = Status.OPTIMAL, Stop.CONVERGED, "No variable is free."
    else:
        return None
    multipliers = np.zeros(len(program.rows))
    return Solution(status, x, p, multipliers, np.zeros_like(x), "orc_ipopt", 0, message, stop)


def _solve(
    program: Program, options: Mapping[str, Any], timelimit: float | None, log: Path | None
) -> Solution:
    started = time.perf_counter()

    def solve_from(x: Array) -> Solution:
        limited = dict(options)
        if timelimit is not None:
            left = float(timelimit) - (time.perf_counter() - started)
            limited["max_wall_time"] = max(left, _INSTANT)
        return user_options.solve(Problem(program, program.parameter_values(), x), limited, log)

    solution = solve_from(program.variable_values())
    at_users_limit = solution.stop is Stop.TIME_LIMIT or (
        solution.stop is Stop.ITERATION_LIMIT and "max_iter" in options
    )
    if solution.optimal or at_users_limit or not any(map(has_guess, program.variables)):
        return solution
    # Stock IDAES units do not start our states. Their flows and enthalpies are about right
    # by now, and the states can be guessed from those.
    known = zip(program.variables, solution.x, strict=True)
    evaluate = estimator(ComponentMap((v, x) for v, x in known if not has_guess(v)))
    x = np.array([evaluate(variable) for variable in program.variables])
    second = solve_from(np.where(np.isfinite(x), x, solution.x))
    return second if second.optimal or second.stop is Stop.TIME_LIMIT else solution


def _condition(solution: Solution) -> TerminationCondition:
    if solution.stop in _LIMITS:
        return _LIMITS[solution.stop]
    if solution.optimal:
        return TerminationCondition.optimal
    return _FAILURES.get(solution.stop, TerminationCondition.error)


def _results(program: Program, solution: Solution) -> SolverResults:
    results, condition = SolverResults(), _condition(solution)
    is_optimal = condition == TerminationCondition.optimal
    results.problem.number_of_variables = len(program.variables)
    results.problem.number_of_constraints = len(program.rows) + len(program.constant_rows)
    results.solver.name = solution.solver
    results.solver.status = SolverStatus.ok if is_optimal else SolverStatus.warning
    results.solver.termination_condition = condition
    results.solver.message = solution.message
    results.solver.iterations = solution.iterations
    return results


def _attach_point(
    results: SolverResults, program: Program, solution: Solution, suffixes: set[str]
) -> None:
    """Put the point in the results, in the form that `model.solutions.load_from` reads."""
    is_optimal = results.solver.status == SolverStatus.ok
    point, names = results.solution.add(), SymbolMap(lambda component: component.name)
    point.status = SolutionStatus.optimal if is_optimal else SolutionStatus.other
    for variable, value in zip(program.variables, solution.x.tolist(), strict=True):
        point.variable[names.getSymbol(variable)] = {"Value": value}
    for objective in program.objectives:
        value = program.sense * float(program.values(solution.x, solution.p)[0][0])
        point.objective[names.getSymbol(objective)] = {"Value": value}
    for suffix, entries in _duals(program, solution).items():
        if is_optimal and suffix in suffixes:
            table = point.constraint if suffix == "dual" else point.variable
            key = suffix[0].upper() + suffix[1:] if suffix in ("dual", "rc") else suffix
            for component, value in entries:
                table.setdefault(names.getSymbol(component), {})[key] = value
    results._smap = names


def _duals(program: Program, solution: Solution) -> dict[str, list[tuple[Any, float]]]:
    """The entries of each suffix."""
    duals = ComponentMap((row.constraint, 0.0) for row, _ in program.constant_rows)
    for row, multiplier in zip(program.rows, solution.multipliers.tolist(), strict=True):
        duals[row.constraint] = duals.get(row.constraint, 0) - program.sense * row.sign * multiplier
    at_bounds = list(zip(program.variables, solution.bound_multipliers.tolist(), strict=True))
    return {
        "dual": list(duals.items()),
        "rc": [(v, -program.sense * z) for v, z in at_bounds],
        "ipopt_zL_out": [(v, -program.sense * min(z, 0.0)) for v, z in at_bounds if v.has_lb()],
        "ipopt_zU_out": [(v, -program.sense * max(z, 0.0)) for v, z in at_bounds if v.has_ub()],
    }


def load_duals(model: Any, program: Program, solution: Solution) -> None:
    for name, entries in _duals(program, solution).items():
        suffix = model.component(name)
        if isinstance(suffix, Suffix) and suffix.import_enabled():
            suffix.clear()
            suffix.update(entries if solution.optimal else ())
