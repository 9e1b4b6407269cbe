"""Reach an optimum by the quickest way that works. Every way ends in the same optimality test."""

import itertools
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from . import ipopt, newton
from .compiled import Array
from .functions import Functions
from .problem import TOLERANCE, Problem, Solution, Status, Stop
from .projection import onto_equations

# A small barrier keeps Ipopt near its start, so that different starts find different optima.
LOCAL: dict[str, Any] = {"mu_init": 1e-4, "bound_push": 1e-4, "bound_frac": 1e-4, "max_iter": 100}
PATIENT: dict[str, Any] = {"mu_strategy": "adaptive", "max_iter": 200}
IN_REGION = LOCAL | {"max_iter": 60}
# The line search keeps close to the equations, and takes only steps that improve the objective.
DESCENDING = IN_REGION | {
    "theta_max_fact": 1e-3,
    "theta_min_fact": 9e-4,
    "delta": 1e-10,
    "s_phi": 1.01,
}
QUASI_NEWTON = IN_REGION | {"hessian_approximation": "limited-memory"}
# In a stack, whose rows are scaled already, the linear solver's own scaling only delays pivots.
STACKED = {"mumps_permuting_scaling": 0, "mumps_scaling": 0, "mumps_pivot_order": 0}
REACH, MOST_REGIONS = 3.0, 5  # of a trust region, as a factor, and how many are tried in a row


class Stages(NamedTuple):
    """How a change is made in steps. Each is a share of the whole change."""

    first: float
    growth: float
    """The factor by which a stage grows after a success."""
    cut: float
    """And by which it shrinks after a failure."""
    smallest: float


FOLLOWING = Stages(first=1.0, growth=1.5, cut=3, smallest=1 / 16)
APPROACHING = Stages(first=0.25, growth=2, cut=4, smallest=1 / 64)
PLAY = TOLERANCE / 2  # by which a limit may be passed, as it may in any optimum


def solve(program: Functions, p: Array, x: Array) -> Solution:
    """Solve from a guess."""
    problem = Problem(program, p, x)
    solution = _locally(problem)
    if solution.status is Status.INFEASIBLE:
        solution = _from_the_equations(problem, solution) or solution
    elif solution.status is Status.FAILED:
        solution = (
            _in_trust_regions(problem)
            or _at_a_corner(program, solution)
            or _from_the_equations(problem, solution)  # late, as it may end far from the start
            or ipopt.solve(problem, PATIENT)
        )
    return _polished(program, solution)


def solve_once(program: Functions, p: Array, x: Array) -> Solution:
    """The same with no second try, for a guess that is only one among many."""
    return _polished(program, ipopt.solve(Problem(program, p, x), LOCAL))


def solve_stack(program: Functions, p: Array, *guesses: Array) -> Solution:
    """Solve a large program of many like parts, from the first of these guesses that works."""
    for options, x in itertools.product((LOCAL, PATIENT), guesses):
        solution = ipopt.solve(Problem(program, p, x), options | STACKED)
        if solution.optimal:
            break
    return solution


def resolve(program: Functions, p: Array, near: Solution) -> Solution:
    """Solve from the optimum of a nearby problem."""
    return newton.solve(program, p, near) or solve(program, p, near.x)


def follow(
    program: Functions, p: Array, near: Solution, held: Mapping[int, float] = newton.NONE
) -> Solution | None:
    """Carry an optimum over to new parameters by Newton's method, in stages if need be.

    The `held` variables are taken to the given values on the way, and kept there.
    """
    origin, moves = near, p != near.p
    done, stage = 0.0, FOLLOWING.first
    while done < 1:
        share = min(1.0, done + stage)
        between = p.copy()
        between[moves] -= (1 - share) * (p[moves] - origin.p[moves])
        pins = {i: value - (1 - share) * (value - origin.x[i]) for i, value in held.items()}
        if found := newton.solve(program, between, near, pins):
            near, done, stage = found, share, FOLLOWING.growth * stage
            continue
        stage = (share - done) / FOLLOWING.cut
        if stage < FOLLOWING.smallest:
            return None
    return near


def approach(program: Functions, p: Array, x: Array) -> Solution:
    """Solve from a poor guess: relax the rows to meet it, then tighten them in stages."""
    miss = program.values(x, p)[1]
    miss[program.n_equations :] = np.maximum(miss[program.n_equations :], 0.0)
    done, stage = 0.0, APPROACHING.first
    while True:
        share = min(1.0, done + stage)
        solution = ipopt.solve(Problem(program, p, x, offset=(1 - share) * miss), LOCAL)
        if solution.optimal and share == 1:
            return _polished(program, solution)
        if solution.optimal:
            done, stage, x = share, APPROACHING.growth * stage, solution.x
            continue
        stage = (share - done) / APPROACHING.cut
        if stage < APPROACHING.smallest:
            return solution


def _locally(problem: Problem) -> Solution:
    """Limits can close in on a point from all sides, as they do where a plant was sized to meet
    them. Ipopt then stops there with endless prices. A little play in them makes those finite."""
    solution = ipopt.solve(problem, LOCAL)
    if solution.optimal or solution.stop is not Stop.CONVERGED:
        return solution
    program = problem.program
    is_limit = np.arange(len(program.rows)) >= program.n_equations
    play = PLAY * problem.row_scale * is_limit
    eased = ipopt.solve(Problem(program, problem.p, solution.x, offset=play), LOCAL)
    return eased if eased.optimal else solution


def _from_the_equations(problem: Problem, stopped: Solution) -> Solution | None:
    """Far from the equations, Ipopt can chase a gain that is not there. So meet them first.

    Where they cannot be met, the nearest point is also the quickest to show that.
    """
    x, is_feasible = onto_equations(problem)
    if stopped.status is Status.INFEASIBLE and not is_feasible:
        return None
    solution = _locally(Problem(problem.program, problem.p, x))
    if solution.optimal or (solution.status is Status.INFEASIBLE and not is_feasible):
        return solution
    return _at_a_corner(problem.program, solution) if is_feasible else None


def _in_trust_regions(problem: Problem) -> Solution | None:
    """Ipopt's first steps can throw a good start away. So keep them in a moving trust region."""
    for _ in range(MOST_REGIONS):
        region = problem.in_trust_region(REACH)
        solution = ipopt.solve(region, IN_REGION)
        if solution.status is Status.FAILED:
            break
        at_its_top = (solution.bound_multipliers > 0) & (region.upper < problem.upper)
        at_its_bottom = (solution.bound_multipliers < 0) & (region.lower > problem.lower)
        if solution.optimal and not (at_its_top | at_its_bottom).any():
            return solution
        problem = Problem(problem.program, problem.p, solution.x)
    return None


def _at_a_corner(program: Functions, stopped: Solution) -> Solution | None:
    """Newton's steps can jump to and fro across an optimum on a rounded corner, such as a pump's
    full load. A stricter line search ends that. So may a secant, which shows the corner where
    the exact curvature on either side does not."""
    if stopped.stop is not Stop.ITERATION_LIMIT:
        return None
    problem = Problem(program, stopped.p, stopped.x)
    solutions = (ipopt.solve(problem, options) for options in (DESCENDING, QUASI_NEWTON))
    return next((solution for solution in solutions if solution.optimal), None)


def _polished(program: Functions, solution: Solution) -> Solution:
    """Put an interior point exactly on its active limits."""
    if not solution.optimal:
        return solution
    exact = newton.solve(program, solution.p, solution)
    if exact is None:
        return solution
    return replace(exact, solver=solution.solver, iterations=solution.iterations)
