"""The linearised plant: as plain arrays, and as the means to tune a controller."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...cases.files import CaseLike
from ...errors import CaseError, suggestion
from ...flowsheet.transient import Dynamics, controls_of, with_one_cell
from ...nlp.compiled import Array
from ...nlp.dae import Instant
from ..operate import operate, plant_with

OUTPUTS = ("evaporator.superheat", "evaporator.pressure", "net_power")
PUMP_LAG = 1.0  # s, in which the flow follows its command
SPARE_DELAY = 1.0  # s that a tuning allows for sensors, which the model lacks
PEAK_SENSITIVITY, PEAK_RESPONSE = 1.4, 1.2  # the most that a robust loop has: Ms and Mt
FREQUENCIES = 1j * np.geomspace(1e-4, 30, 160)
INTEGRAL_TIMES = np.geomspace(1, 1000, 25)
LOOP_GAINS = np.geomspace(1e-3, 30, 80)  # times the inverse of the plant's largest gain


class StateSpace(NamedTuple):
    """dx/dt = A x + B u and y = C x + D u, for changes in SI from the steady point x0, u0, y0."""

    A: Array
    B: Array
    C: Array
    D: Array
    states: list[str]
    inputs: list[str]
    outputs: list[str]
    x0: Array
    u0: Array
    y0: Array


class Gains(NamedTuple):
    gain: float
    """Flow, as a share of its first value, for a unit of error in SI."""
    integral_time: float
    feedforward: Array
    """The flow that cancels a change of each input at rest, both in their scales."""


def linearise(
    plant: CaseLike,
    changes: Mapping[str, Any] | None = None,
    *,
    inputs: Sequence[str] | None = None,
    outputs: Sequence[str] = OUTPUTS,
) -> StateSpace:
    """The linear model about the point that `operate` finds with one cell a zone.

    By default its inputs are the plant's controls, and the source's and the sink's temperature.
    """
    steady = operate(with_one_cell(plant_with(plant, changes))).point
    usual = [*controls_of(steady.setup.case), "source.temperature", "sink.temperature"]
    inputs, outputs = ([x] if isinstance(x, str) else x for x in (inputs or usual, outputs))
    dynamics = Dynamics(steady, inputs)
    for name in outputs:
        if name not in dynamics.outputs:
            raise CaseError(f"{name} is not a result in time.{suggestion(name, dynamics.outputs)}")
    dae, at, places = dynamics.dae, dynamics.start, [dynamics.outputs[name] for name in outputs]
    A, B, C, D = dae.linear(at, places)
    x, u = dae.state_scale, dae.input_scale  # which take those to SI
    matrices = x[:, None] * A / x, x[:, None] * B / u, C / x, D / u
    y = dae.function(*at)[2].full().ravel()[places]
    return StateSpace(
        *matrices, dae.state_names, dynamics.inputs, list(outputs), at.x * x, at.u * u, y
    )


def tune(dynamics: Dynamics, name: str, points: Sequence[Instant]) -> Gains:
    """The PI controller with the most integral action that is robust at all of these points.

    The flow is the first input. A point at which the plant answers the other way is left out.
    """
    responses, at_rest = [], []
    for point in points:
        A, B, C, D = dynamics.dae.linear(point, [dynamics.outputs[name]])
        states = np.linalg.solve(FREQUENCIES[:, None, None] * np.eye(len(A)) - A, B[None, :, :1])
        responses.append((C @ states)[:, 0, 0] + D[0, 0])
        at_rest.append((D - C @ np.linalg.solve(A, B))[0])
    steady = np.array(at_rest)[:, 0]
    largest, *others = at_rest[np.abs(steady).argmax()]
    if not largest:
        raise CaseError(f"The pump has no effect on {name}, and cannot hold it.")
    lags = np.exp(-SPARE_DELAY * FREQUENCIES) / (1 + PUMP_LAG * FREQUENCIES)
    plants = np.array(responses)[steady / largest > 0] / largest * lags
    candidates = []
    for time in INTEGRAL_TIMES.tolist():
        loops = LOOP_GAINS[:, None, None] * plants * (1 + 1 / (time * FREQUENCIES))
        room = np.abs(1 + loops)
        fails = (room < 1 / PEAK_SENSITIVITY) | (np.abs(loops) > PEAK_RESPONSE * room)
        # The gain rises from nearly nothing, so the loop is stable until it first fails.
        allowed = int(np.r_[fails.any(axis=(1, 2)), True].argmax())
        gain = float(LOOP_GAINS[max(allowed - 1, 0)] / largest)
        candidates.append(Gains(gain, time, -np.r_[0, others] / largest))
    return max(candidates, key=lambda gains: abs(gains.gain) / gains.integral_time)
