"""A plant through a scenario, from the steady state that its controller holds."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...cases.case import Case
from ...cases.entries import FREE
from ...cases.files import CaseLike
from ...cases.registry import WET
from ...cases.scenario import (
    FLOW,
    SETPOINT,
    Control,
    ControlLimits,
    Scenario,
    ScenarioLike,
    read_scenario,
)
from ...cases.schedule import Schedule
from ...errors import CaseError, InfeasibleError, OrcError
from ...flowsheet.solve.attempts import without_explanations
from ...flowsheet.transient import Dynamics, controls_of, with_one_cell
from ...nlp.compiled import Array
from ...nlp.dae import Instant
from ...nlp.integration import CHUNK
from ...report.text.progress import progress_bar
from ...results.columns import units_of
from ...results.result import Result
from ..operate import operate, plant_with
from . import measures
from .linear import tune
from .pid import Pid
from .predictive import planned_floor, steer
from .steady_states import SUPERHEAT, holding, nearest, on_the_pump_alone
from .stepping import Run

# A control's least, its most and its change in a second, as shares of its first value.
USUAL_FLOW_LIMITS, USUAL_LIMITS = (0.2, 4.0, 0.02), (0.5, 1.5, 0.02)
USUAL_SUPERHEAT = 10.0  # K
LONG_RUN = 1e5  # s, from which a run is looked at in its rows only
FLOOR_TOLERANCE = 0.01  # K


def simulate(
    plant: CaseLike,
    scenario: ScenarioLike,
    changes: Mapping[str, Any] | None = None,
    *,
    progress: bool | None = None,
) -> pd.DataFrame:
    """Run a scenario, a TOML file or a dict. Gives the results in SI, indexed by seconds.

    `attrs["summary"]` has the figures of the run, and `attrs["events"]` says if the expander
    ran wet, or the run ended early.
    """
    case = with_one_cell(plant_with(plant, changes))
    read = read_scenario(scenario, case)
    case = case.changed({name: x for name, x in read.start.items() if name != SETPOINT})
    is_pid = read.control.method == "pid"
    run, figures = (_with_pid if is_pid else _with_plan)(case, read, progress)
    table = run.table()
    table["guarding"] = table["guarding"] > 0
    summary = measures.totals(table) | figures | {"is_complete": not run.event}
    events = [] if case["cycle"] == WET else measures.wet_spells(table)
    if is_pid:
        starts = sorted({x.start for x in read.changes if x.name not in read.start} or {0.0})
        summary["responses"] = measures.responses(table, read.control.hold, starts)
    else:
        table = table.drop(columns=["setpoint", "guarding"])
    rows = table.index.isin(_grid(read.interval, read.duration)) | (table.index == table.index[-1])
    table = table[rows].drop(columns=["heat", "gained_energy"])
    if run.event:
        events.append(f"The run ends at {run.times[-1]:.4g} s: {run.event}.")
    table.attrs = {
        "summary": summary,
        "events": events,
        "warnings": [*read.notes, *_warnings(read.control, summary)],
    }
    table.attrs["hold"] = read.control.hold if is_pid else None
    table.attrs["units"] = units_of(table)
    return table


def _with_pid(case: Case, scenario: Scenario, progress: bool | None) -> tuple[Run, dict[str, Any]]:
    control = scenario.control
    hold, setpoint = control.hold, scenario.start.get(SETPOINT, control.setpoint)
    if (hold in controls_of(case) and hold != FLOW) or control.moves.keys() - {FLOW}:
        raise CaseError("A PID moves only the pump. Give any other control steps or ramps.")
    control = replace(control, guard=None) if hold == SUPERHEAT else control
    usual = _usual(case)
    setpoint = usual[hold] if setpoint is None else setpoint
    try:
        with without_explanations():
            steady = holding(case, hold, setpoint, control.guard)
    except InfeasibleError:
        steady = usual
    limits = _limits_of(FLOW, case, usual, control)
    limits = limits._replace(rate=control.moves.get(FLOW, ControlLimits()).rate or math.inf)
    case = on_the_pump_alone(case, steady)
    is_at_setpoint = math.isclose(steady[hold], setpoint, rel_tol=1e-6)
    if not (is_at_setpoint and limits.allow(steady[FLOW])):
        steady = nearest(case, hold, setpoint, control.guard, limits)

    dynamics, schedule = _prepare(steady, scenario, [FLOW], setpoint)
    if hold not in dynamics.outputs:
        raise CaseError(f"control.hold: {hold} is not a result in time.")
    times = _times(scenario, schedule)
    pid = _tuned(dynamics, case, schedule.at(np.r_[0, times]), control, limits)
    run = Run(dynamics, scenario.tolerance, pid, setpoint, steady.point.values)
    with progress_bar(math.ceil(len(times) / CHUNK), 0, progress) as advance:
        first = schedule.at(np.r_[0, times[:-1]], after=True)
        run.follow(times, first, schedule.at(times), advance)
    if pid.main is None:
        return run, {}
    return run, {"band": 1 / abs(pid.main.gain), "integral_time": pid.main.integral_time}


def _tuned(
    dynamics: Dynamics, case: Case, inputs: Array, control: Control, limits: ControlLimits
) -> Pid:
    """A controller for all of these inputs. A gain that the scenario gives is kept."""
    main = guard = None
    if control.hold != FLOW:
        points = [dynamics.start, *_extremes(dynamics, case, inputs, control, limits)]
        main = tune(dynamics, control.hold, points)
        gain = math.copysign(1 / control.band, main.gain) if control.band else main.gain
        main = main._replace(gain=gain, integral_time=control.integral_time or main.integral_time)
    if control.guard:
        inputs = inputs.copy()
        inputs[:, -1] = control.guard  # as the set-point
        at_floor = replace(control, hold=SUPERHEAT, guard=None)
        points = _extremes(dynamics, case, inputs, at_floor, limits) or [dynamics.start]
        guard = tune(dynamics, SUPERHEAT, points)
    return Pid(control, main, guard, limits)


def _with_plan(case: Case, scenario: Scenario, progress: bool | None) -> tuple[Run, dict[str, Any]]:
    control, known = scenario.control, controls_of(case)
    asked = control.moves or [name for name in known if name == "expander.speed"]
    moved, changed = list(dict.fromkeys([FLOW, *asked])), {x.name for x in scenario.changes}
    if wrong := set(moved) - set(known):
        raise CaseError(f"control.moves: {min(wrong)} is not one of {', '.join(known)}.")
    if both := changed & {*moved, SETPOINT}:
        raise CaseError(f"{min(both)} cannot be set in time, when a plan moves the controls.")
    floor = planned_floor(control.guard)
    usual = _usual(case)
    limits = {name: _limits_of(name, case, usual, control) for name in moved}
    changes: dict[str, Any] = {name: {"min": x.min, "max": x.max} for name, x in limits.items()}
    changes |= {f"{SUPERHEAT}.min": floor, "objective": FREE}
    steady = operate(on_the_pump_alone(case, usual), changes)
    dynamics, schedule = _prepare(steady, scenario, moved, 0.0)
    run, ends = Run(dynamics, scenario.tolerance), _grid(control.sample, scenario.duration)[1:]
    with progress_bar(len(ends), 0, progress) as advance:
        times = np.union1d(_times(scenario, schedule), ends)
        return run, steer(run, case, scenario, limits, schedule, times, advance)


def _usual(case: Case) -> Result:
    """The plant's own operating point; or, where its flow is too much, one with some superheat."""
    try:
        with without_explanations():
            return operate(case)
    except InfeasibleError:
        return holding(case, SUPERHEAT, USUAL_SUPERHEAT, None)


def _prepare(
    steady: Result, scenario: Scenario, moved: list[str], setpoint: float
) -> tuple[Dynamics, Schedule]:
    """The inputs are those that are moved, then those that change, and last the set-point."""
    changed = dict.fromkeys(x.name for x in scenario.changes if x.name != SETPOINT)
    if FLOW in changed:
        raise CaseError(f"{FLOW} cannot be set while the pump holds {scenario.control.hold}.")
    inputs = [*moved, *changed]
    first = {name: steady[name] for name in inputs} | {SETPOINT: setpoint}
    spans = {
        name: [first[name], *(x.value for x in scenario.changes if x.name == name)]
        for name in changed
    }
    return Dynamics(steady.point, inputs, spans), Schedule(first, scenario.changes)


def _extremes(
    dynamics: Dynamics, case: Case, inputs: Array, control: Control, limits: ControlLimits
) -> list[Instant]:
    """The steady states at each input's lowest and highest, at all of which a tuning must hold."""
    found, rows = [], np.unique(inputs[np.r_[inputs.argmin(axis=0), inputs.argmax(axis=0)]], axis=0)
    for _, *others, setpoint in rows.tolist():
        with suppress(OrcError), without_explanations():
            there = case.changed(dict(zip(dynamics.inputs[1:], others, strict=True)))
            steady = nearest(there, control.hold, setpoint, control.guard, limits)
            found.append(dynamics.at_rest(steady.point))
    return found


def _limits_of(name: str, case: Case, steady: Result, control: Control) -> ControlLimits:
    """The scenario's limits, or else the plant's, or else usual ones."""
    given = control.moves.get(name, ControlLimits())
    shares = USUAL_FLOW_LIMITS if name == FLOW else USUAL_LIMITS
    of_the_plant = {**steady.point.setup.specs, **case.entries}
    found = []
    for side, limit, share in zip(ControlLimits._fields, given, shares, strict=True):
        if limit is None:
            limit = of_the_plant.get(f"{name}.{side}", share * steady[name])
        found.append(limit)
    return ControlLimits(*found)


def _grid(step: float, duration: float) -> Array:
    return np.unique(np.r_[np.arange(0, duration, step), duration].round(9))


def _times(scenario: Scenario, schedule: Schedule) -> Array:
    """Every row, and every corner of an input. The figures need a look each second, or oftener."""
    parts = math.ceil(scenario.interval) if scenario.duration < LONG_RUN else 1
    times = np.union1d(
        _grid(scenario.interval, scenario.duration),
        _grid(scenario.interval / parts, scenario.duration),
    )
    times = np.union1d(times, schedule.corners)
    return times[(times > 0) & (times <= scenario.duration)]


def _warnings(control: Control, summary: Mapping[str, Any]) -> list[str]:
    found = []
    if (
        control.method != "pid"
        and summary["lowest_superheat"] < (control.guard or 0) - FLOOR_TOLERANCE
    ):
        found.append(
            f"The superheat fell to {summary['lowest_superheat']:.3g} K, below its floor. A "
            "shorter control.sample, or faster moves, may keep it."
        )
    if summary.get("failed_solves"):
        found.append(f"{summary['failed_solves']} plans were not solved. The plan before went on.")
    return found
