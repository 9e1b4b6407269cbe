"""Hand a problem to Ipopt: through cyipopt, or where that is missing through CasADi."""

import os
import re
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import casadi
import numpy as np

from .compiled import Array
from .functions import Indices
from .problem import TOLERANCE, Problem, Solution, Status, Stop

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
Outcome = tuple[Triple, int, str, Stop]  # where Ipopt stopped, its iterations, its message, and why

# Ipopt's ApplicationReturnStatus. cyipopt gives its number, and CasADi its name.
_RETURN_CODES = (
    (0, "Solve_Succeeded", Stop.CONVERGED),
    (1, "Solved_To_Acceptable_Level", Stop.CONVERGED),
    (2, "Infeasible_Problem_Detected", Stop.INFEASIBLE),
    (4, "Diverging_Iterates", Stop.DIVERGING),
    (6, "Feasible_Point_Found", Stop.CONVERGED),
    (-1, "Maximum_Iterations_Exceeded", Stop.ITERATION_LIMIT),
    (-4, "Maximum_CpuTime_Exceeded", Stop.TIME_LIMIT),
    (-5, "Maximum_WallTime_Exceeded", Stop.TIME_LIMIT),
    (-12, "Invalid_Option", Stop.INVALID_OPTION),
)
_STOPS = {key: stop for number, name, stop in _RETURN_CODES for key in (number, name)}


def backend() -> str:
    """The route to Ipopt. The environment variable ORC_IPOPT=casadi forces the second."""
    return "casadi" if os.environ.get("ORC_IPOPT") == "casadi" or not _cyipopt() else "cyipopt"


def name() -> str:
    return f"Ipopt ({backend()})"


def version() -> tuple[int, ...]:
    """Of the Ipopt that would run. Empty where CasADi was installed without Ipopt's headers."""
    if backend() == "cyipopt":
        return tuple(_cyipopt().IPOPT_VERSION)
    header = Path(casadi.__file__).parent / "include" / "coin-or" / "IpoptConfig.h"
    text = header.read_text(encoding="utf-8") if header.exists() else ""
    return tuple(map(int, re.findall(r"#define IPOPT_VERSION_\w+ (\d+)", text)))


def solve(
    problem: Problem, options: Mapping[str, Any] | None = None, tolerance: float = TOLERANCE
) -> Solution:
    """Run Ipopt from the problem's start. Our own test, not Ipopt's word, makes it optimal.

    A looser `tolerance` for that test counts only where Ipopt too says that it has converged.
    """
    options = {**OPTIONS, **(options or {})}
    run = _through_cyipopt if backend() == "cyipopt" else _through_casadi
    n = len(problem.program.rows)
    floor = np.where(np.arange(n) < problem.program.n_equations, 0.0, -np.inf)
    with np.errstate(all="ignore"):  # Ipopt backs away from a NaN by itself
        point, iterations, message, stop = run(problem, floor, options)
        slopes = problem.slopes(point[0])
        error = problem.error(*point, slopes)
    if stop is Stop.INVALID_OPTION:
        raise _refusal(options)
    status = Status.INFEASIBLE if stop is Stop.INFEASIBLE else Status.FAILED
    if error <= (tolerance if stop is Stop.CONVERGED else TOLERANCE):
        status, point = Status.OPTIMAL, _without_barrier(problem, point, slopes[0])
    x, p, multipliers, at_bounds = problem.unscaled(*point)
    return Solution(status, x, p, multipliers, at_bounds, name(), iterations, message, stop)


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
        """What that method of the problem gives. Ipopt asks for its parts one by one."""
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

    def jacobianstructure(self) -> tuple[Indices, ...]:
        return tuple(self.problem.program.jacobian_pattern)

    def hessian(self, z: Array, multipliers: Array, weight: float) -> Array:
        return self.problem.curvature(z, multipliers, weight)[self._lower_triangle]

    def hessianstructure(self) -> tuple[Indices, ...]:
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
    for option, value in {"check_derivatives_for_naninf": "yes", **options}.items():
        try:
            nlp.add_option(option, value)
        except TypeError:
            raise _refusal({option: value}) from None
    z, info = nlp.solve(problem.start)
    nlp.close()  # and with it any log file
    point = z, info["mult_g"], info["mult_x_U"] - info["mult_x_L"]
    message = info["status_msg"].decode().replace(ADVICE, "")
    return point, callbacks.iterations, message, _STOPS.get(info["status"], Stop.OTHER)


def _through_casadi(problem: Problem, floor: Array, options: Mapping[str, Any]) -> Outcome:
    z = casadi.MX.sym("z", len(problem.start))
    f, g = problem.program.values.function(z * casadi.DM(problem.x_scale), casadi.DM(problem.p))
    offset = casadi.DM(np.zeros_like(floor) + problem.offset)
    nlp = {"x": z, "f": f / problem.f_scale, "g": (g - offset) / casadi.DM(problem.row_scale)}
    quiet = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False}
    try:
        solver = casadi.nlpsol(
            "nlp", "ipopt", nlp, {"ipopt": dict(options), "expand": True, **quiet}
        )
    except RuntimeError as error:
        raise _refusal(options) from error
    found = solver(x0=problem.start, lbx=problem.lower, ubx=problem.upper, lbg=floor, ubg=0)
    x, multipliers, at_bounds = (found[name].full().ravel() for name in ("x", "lam_g", "lam_x"))
    stats = solver.stats()
    code, iterations = stats["return_status"], stats.get("iter_count", 0)
    point = x, multipliers, at_bounds
    return point, iterations, code.replace("_", " "), _STOPS.get(code, Stop.OTHER)


def _refusal(options: Mapping[str, Any]) -> ValueError:
    given = [f"{key}={value}" for key, value in options.items() if OPTIONS.get(key) != value]
    return ValueError(
        f"Ipopt does not accept {' or '.join(given)}. "
        "Its options are listed at https://coin-or.github.io/Ipopt/OPTIONS.html."
    )
