"""Hand a problem to Ipopt: through cyipopt, or where that is missing through CasADi."""

import os
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

import casadi
import numpy as np

from .compiled import Array
from .problem import TOLERANCE, Problem, Solution, Status

OPTIONS: dict[str, Any] = {
    "print_level": 0,
    "sb": "yes",
    "tol": 1e-9,
    "acceptable_tol": 1e-7,
    "nlp_scaling_method": "none",  # `Problem` has scaled it
    "bound_relax_factor": 0.0,  # a root or a logarithm may be undefined just past a bound
    "option_file_name": "",  # a stray ipopt.opt must not change the answer
}

ADVICE = " (can be specified by an option)"  # which our users do not set
Triple = tuple[Array, Array, Array]  # variables, row multipliers and bound multipliers
Outcome = tuple[Triple, int, str]  # where Ipopt stopped, its iterations and its message


def backend() -> str:
    """The route to Ipopt. The environment variable ORC_IPOPT=casadi forces the second."""
    return "casadi" if os.environ.get("ORC_IPOPT") == "casadi" or not _cyipopt() else "cyipopt"


def solve(problem: Problem, options: Mapping[str, Any] | None = None) -> Solution:
    """Run Ipopt from the problem's start. Our own test, not Ipopt's word, makes it optimal."""
    route, options = backend(), {**OPTIONS, **(options or {})}
    run = _through_cyipopt if route == "cyipopt" else _through_casadi
    n = len(problem.program.rows)
    floor = np.where(np.arange(n) < problem.program.n_equations, 0.0, -np.inf)
    with np.errstate(all="ignore"):  # Ipopt backs away from a NaN by itself
        point, iterations, message = run(problem, floor, options)
        slopes = problem.slopes(point[0])
        error = problem.error(*point, slopes)
    status = Status.INFEASIBLE if "infeasib" in message.lower() else Status.FAILED
    if error <= max(TOLERANCE, 100 * float(options["tol"])):
        status, point = Status.OPTIMAL, _without_barrier(problem, point, slopes[0])
    return problem.solution(status, point, f"Ipopt ({route})", iterations, message)


def _without_barrier(problem: Problem, point: Triple, g: Array) -> Triple:
    """An interior point leaves a trace of a multiplier on every slack limit. Remove those."""
    z, multipliers, at_bounds = point
    is_slack = (np.arange(len(g)) >= problem.program.n_equations) & (multipliers < -g)
    gap = np.where(at_bounds > 0, problem.upper - z, z - problem.lower)
    return z, np.where(is_slack, 0.0, multipliers), np.where(abs(at_bounds) < gap, 0.0, at_bounds)


@cache
def _cyipopt() -> Any:
    try:
        return import_module("cyipopt")
    except (ImportError, OSError):
        return None


class _Callbacks:
    """The methods that cyipopt calls."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.iterations = problem, 0
        rows, columns = problem.program.hessian_pattern
        self._lower_triangle = rows >= columns
        self._last: dict[str, tuple[bytes, Any]] = {}

    def _at(self, name: str, z: Array) -> Any:
        key = z.tobytes()
        if name not in self._last or self._last[name][0] != key:
            self._last[name] = key, getattr(self.problem, name)(z)
        return self._last[name][1]

    def objective(self, z: Array) -> float:
        return self._at("values", z)[0]

    def constraints(self, z: Array) -> Array:
        return self._at("values", z)[1]

    def gradient(self, z: Array) -> Array:
        return self._at("slopes", z)[1]

    def jacobian(self, z: Array) -> Array:
        return self._at("slopes", z)[2]

    def jacobianstructure(self) -> tuple[Any, ...]:
        return tuple(self.problem.program.jacobian_pattern)

    def hessian(self, z: Array, multipliers: Array, weight: float) -> Array:
        return self.problem.curvature(z, multipliers, weight)[self._lower_triangle]

    def hessianstructure(self) -> tuple[Any, ...]:
        return tuple(self.problem.program.hessian_pattern[:, self._lower_triangle])

    def intermediate(self, mode: int, iteration: int, *progress: float) -> None:
        self.iterations = iteration


def _through_cyipopt(problem: Problem, floor: Array, options: Mapping[str, Any]) -> Outcome:
    callbacks = _Callbacks(problem)
    nlp = _cyipopt().Problem(
        n=len(problem.start),
        m=len(floor),
        problem_obj=callbacks,
        lb=problem.lower,
        ub=problem.upper,
        cl=floor,
        cu=np.zeros_like(floor),
    )
    # A NaN in a derivative would otherwise reach the linear solver, which can crash on it.
    for name, value in {"check_derivatives_for_naninf": "yes", **options}.items():
        nlp.add_option(name, value)
    z, info = nlp.solve(problem.start)
    point = z, info["mult_g"], info["mult_x_U"] - info["mult_x_L"]
    return point, callbacks.iterations, info["status_msg"].decode().replace(ADVICE, "")


def _through_casadi(problem: Problem, floor: Array, options: Mapping[str, Any]) -> Outcome:
    z = casadi.MX.sym("z", len(problem.start))
    f, g = problem.program.values.function(z * casadi.DM(problem.x_scale), casadi.DM(problem.p))
    offset = casadi.DM(np.zeros_like(floor) + problem.offset)
    nlp = {"x": z, "f": f / problem.f_scale, "g": (g - offset) / casadi.DM(problem.row_scale)}
    quiet = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False}
    solver = casadi.nlpsol("nlp", "ipopt", nlp, {"ipopt": dict(options), "expand": True, **quiet})
    found = solver(x0=problem.start, lbx=problem.lower, ubx=problem.upper, lbg=floor, ubg=0)
    x, multipliers, at_bounds = (found[name].full().ravel() for name in ("x", "lam_g", "lam_x"))
    stats = solver.stats()
    message = stats["return_status"].replace("_", " ")
    return (x, multipliers, at_bounds), stats.get("iter_count", 0), message
