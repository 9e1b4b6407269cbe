"""A PID controller on the pump, with limits, and with a guard against too little superheat."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import casadi
import numpy as np

from ...cases.scenario import Control, ControlLimits
from ...flowsheet.transient import Dynamics
from ...nlp.compiled import Array
from ...nlp.maths import Value
from .linear import PUMP_LAG, Gains
from .steady_states import SUPERHEAT

DERIVATIVE_FILTER = 0.1  # of the derivative time
LOOK_AHEAD = 10.0  # s: the guard acts on where a falling superheat is heading


class Law(NamedTuple):
    """A controller's states and their rates, the rate of the flow, and whether the guard acts."""

    states: Value
    rates: Value
    flow_rate: Value
    is_guarding: Value


@dataclass(frozen=True)
class Pid:
    """Each loop asks for its proportional part, plus a lagged copy of what the pump was told, plus
    what would cancel the changes in the source and the other inputs.

    That lag is the integral. It follows the command that won, within its limits, so no loop winds
    up, and the lower of the two requests takes over without a bump.
    """

    control: Control
    main: Gains | None
    """None holds the flow itself."""
    guard: Gains | None
    limits: ControlLimits

    def law(self, dynamics: Dynamics, setpoint: Value) -> Law:
        control, scale, flow = self.control, dynamics.dae.input_scale[0], dynamics.dae.u[0]
        states = casadi.SX.sym("controller", 4)
        integral, guard_integral, filtered, recent = casadi.vertsplit(states)
        moved = (dynamics.dae.u - dynamics.start.u) * control.feedforward
        ahead = [
            casadi.dot(casadi.SX(x.feedforward), moved) if x else 0 for x in (self.main, self.guard)
        ]
        integral, guard_integral = integral + ahead[0], guard_integral + ahead[1]
        wanted, filter_rate = setpoint / scale, 0
        if self.main:
            measured = self.main.gain * dynamics.y(control.hold)
            if control.derivative_time:
                filter_rate = (measured - filtered) / (DERIVATIVE_FILTER * control.derivative_time)
            derivative = control.derivative_time * filter_rate
            wanted = integral + self.main.gain * setpoint - measured - derivative
        allowed, warming = casadi.inf, 0
        if self.guard:
            margin = self._margin(dynamics.y(SUPERHEAT))
            warming = (margin - recent) / PUMP_LAG
            allowed = guard_integral + margin + LOOK_AHEAD * casadi.fmin(warming, 0)
        low, high, rate = (limit / scale for limit in self.limits)
        command = _clip(casadi.fmin(wanted, allowed), low, high)
        command = flow + _clip(command - flow, -rate * PUMP_LAG, rate * PUMP_LAG)
        rates = [
            (command - own) / gains.integral_time if gains else 0
            for own, gains in ((integral, self.main), (guard_integral, self.guard))
        ]
        return Law(
            states,
            casadi.vertcat(*rates, filter_rate, warming),
            (command - flow) / PUMP_LAG,
            allowed < casadi.fmin(wanted, high),
        )

    def start(self, steady: Mapping[str, float]) -> Array:
        measured = self.main.gain * steady[self.control.hold] if self.main else 0.0
        return np.array([1.0, 1.0, measured, self._margin(steady[SUPERHEAT])])

    def _margin(self, superheat: Value) -> Value:
        """How much more flow the guard would allow."""
        return self.guard.gain * (self.control.guard - superheat) if self.guard else 0.0


def _clip(x: Value, low: Value, high: Value) -> Value:
    return casadi.fmin(casadi.fmax(x, low), high)
