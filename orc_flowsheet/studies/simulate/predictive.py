"""The best moves over a known future: planned once, or again at every sample (NMPC)."""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...cases.case import Case
from ...cases.registry import split_limit
from ...cases.scenario import ControlLimits, Scenario
from ...cases.schedule import Schedule
from ...errors import SolveError
from ...flowsheet.transient import Dynamics
from ...nlp.collocation import STAGES, Planner
from ...nlp.compiled import Array
from ...nlp.maths import Value
from .steady_states import SUPERHEAT
from .stepping import Run

ROUNDING = 1e-9  # of a time, or of a count of samples
LEAST_FLOOR = 1.0  # K of superheat, even with no guard
BACK_OFF = 0.2  # K above the floor, for what happens between the points of a plan


def steer(
    run: Run,
    plant: Case,
    scenario: Scenario,
    limits: Mapping[str, ControlLimits],
    schedule: Schedule,
    times: Array,
    advance: Callable[[], None],
) -> dict[str, Any]:
    """Drive the run through `times`, among them every sample's end. Gives the solves' figures."""
    dynamics, control = run.dynamics, scenario.control
    moved = len(limits)  # how many of the inputs, which come first
    scale = dynamics.dae.input_scale
    samples = math.ceil(scenario.duration / control.sample - ROUNDING)
    is_receding = control.method == "nmpc"
    in_horizon = max(math.ceil(control.horizon / control.sample - ROUNDING), 1)
    count = in_horizon if is_receding else samples
    power = abs(run.table()["net_power"].iloc[0])
    constraints = _constraints(dynamics, plant, control.guard, limits)
    bounds = np.array(list(limits.values())).T / scale[:moved]
    planner = Planner(
        dynamics.dae, dynamics.y("net_power") / power, constraints, bounds, control.sample, count
    )
    seconds, failures = [], 0
    for sample in range(samples):
        now, start = run.now, sample * control.sample
        if is_receding or not sample:
            ahead = start + control.sample * (np.arange(count)[:, None] + STAGES).ravel()
            knows = control.preview or not is_receding
            others = schedule.at(ahead) if knows else schedule.at(0 * ahead + start, after=True)
            began = time.perf_counter()
            plan = planner.plan(now, others[:, moved:-1] / scale[moved:])
            seconds.append(time.perf_counter() - began)
            failures += not plan.is_optimal
            if not (plan.is_optimal or is_receding):
                raise SolveError("No optimal plan was found. Try a shorter duration, or nmpc.")
        ends = times[(times > start + ROUNDING) & (times < start + control.sample + ROUNDING)]
        starts = np.r_[start, ends[:-1]]
        move = plan.moves[0 if is_receding else sample] - now.u[:moved]
        first, last = schedule.at(starts, after=True), schedule.at(ends)
        for inputs, t in ((first, starts), (last, ends)):
            made = np.outer((t - start) / control.sample, move)
            inputs[:, :moved] = (now.u[:moved] + made) * scale[:moved]
        run.follow(ends, first, last)
        advance()
        if run.event:
            break
    return {
        "mean_solve_time": float(np.mean(seconds)),
        "longest_solve_time": max(seconds),
        "failed_solves": failures,
    }


def planned_floor(guard: float | None) -> float:
    """The least superheat that a plan allows itself."""
    return max(guard or 0.0, LEAST_FLOOR) + BACK_OFF


def _constraints(
    dynamics: Dynamics, plant: Case, floor: float | None, moved: Mapping[str, ControlLimits]
) -> list[Value]:
    """The floor and the plant's own limits, in kelvins or in hundredths of the limit."""
    limits = [planned_floor(floor) - dynamics.y(SUPERHEAT)]
    for key, limit in plant.entries.items():
        name, side = split_limit(key)
        if side and name in dynamics.outputs and name not in moved:
            unit = 1.0 if plant.quantity(name).kind.si == "K" else abs(limit) / 100 or 0.01
            limits.append((dynamics.y(name) - limit) / unit * (1 if side == "max" else -1))
    return limits
