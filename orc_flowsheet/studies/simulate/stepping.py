"""Step a plant and its controller through time, and stop at the edge of the model."""

from collections.abc import Callable, Mapping

import casadi
import numpy as np
import pandas as pd

from ...cases.registry import Role
from ...components.exchanger.names import STORES
from ...flowsheet.transient import Dynamics
from ...nlp.compiled import Array
from ...nlp.dae import Instant
from ...nlp.integration import CHUNK, Integrator
from ...nlp.maths import Value
from ...results.transient import ZONES
from .pid import Law, Pid

# The edges of the model, at which a run ends.
LEAST_SHARE = 2e-4  # of an exchanger, for a zone
LEAST_QUALITY, LEAST_EFFICIENCY = 0.05, 0.01  # of the expander
HIGHEST_PRESSURE = 0.97  # of the critical one
NEAR_AN_EDGE = 5  # the margin below which that edge is taken for the cause of a failed step

SMALLEST_JUMP = 1e-12  # of an input's scale: any less is no step
SHORTEST_STEP = 2e-3  # s, to which an event is found
TOTALS = ("energy", "heat", "gained_energy", "receiver_mass", "receiver_energy")


class Run:
    """The state holds the plant's states, its inputs with the set-point last, the controller's
    states, and the totals: what has passed since the start."""

    def __init__(
        self,
        dynamics: Dynamics,
        tolerance: float,
        pid: Pid | None = None,
        setpoint: float = 0.0,
        steady: Mapping[str, float] | None = None,
    ) -> None:
        self.dynamics, dae, start = dynamics, dynamics.dae, dynamics.start
        self.scale = np.r_[dae.input_scale, abs(setpoint) or 1.0]
        goal, slopes = casadi.SX.sym("setpoint"), casadi.SX.sym("slopes", len(self.scale))
        if pid:
            self.law = pid.law(dynamics, goal * self.scale[-1])
        else:  # the flow follows a schedule, like the other inputs
            self.law = Law(casadi.SX(0, 1), casadi.SX(0, 1), slopes[0], 0)
        self._inputs = slice(len(start.x), len(start.x) + len(self.scale))
        self._is_scheduled = np.full(len(self.scale), True)
        self._is_scheduled[0] = pid is None

        flows, totals = self._flows(), casadi.SX.sym("totals", len(TOTALS))
        at_start = casadi.Function(
            "sizes", [dae.x, dae.u, dae.z], [flows[1], dynamics.y("mass_flow")]
        )
        heat, flow = (float(size) for size in at_start(*start))
        sizes = casadi.DM([heat, heat, heat, flow, heat])  # which scale the totals
        states = casadi.vertcat(dae.x, dae.u, goal, self.law.states, totals)
        rates = casadi.vertcat(
            dae.rates, self.law.flow_rate, slopes[1:], self.law.rates, flows / sizes
        )
        self._integrator = Integrator(states, dae.z, slopes, rates, dae.residual, tolerance)

        self._margins = self._events()
        self._columns = self._results(goal * self.scale[-1], totals * sizes)
        self._check, self._read = (
            casadi.Function("read", [states, dae.z], [casadi.vertcat(*table.values())])
            for table in (self._margins, self._columns)
        )
        first = np.r_[
            start.x,
            start.u,
            setpoint / self.scale[-1],
            pid.start(steady) if pid and steady else [],
            np.zeros(len(TOTALS)),
        ]
        self.times, self.states, self.algebraic = [0.0], [first], [start.z]
        self.event = ""

    @property
    def now(self) -> Instant:
        state = self.states[-1]
        return Instant(state[: self._inputs.start], state[self._inputs][:-1], self.algebraic[-1])

    def follow(
        self, times: Array, first: Array, last: Array, advance: Callable[[], None] = lambda: None
    ) -> None:
        """Go on to each time. In each interval the inputs run from `first` to `last`, in SI.

        `advance` is called after every `CHUNK` intervals, or fewer before a step.
        """
        first = first / self.scale * self._is_scheduled
        last = last / self.scale * self._is_scheduled
        slopes = (last - first) / np.diff(times, prepend=self.times[-1])[:, None]
        jumps = (
            np.flatnonzero(np.abs(first[1:] - last[:-1]).max(axis=1, initial=0) > SMALLEST_JUMP) + 1
        )
        for piece in np.split(np.arange(len(times)), jumps):
            for chunk in np.split(piece, range(CHUNK, len(piece), CHUNK)):
                start = self._after_step(first[chunk[0]])  # which also undoes the inputs' drift
                if start:
                    self._through(start, times[chunk], slopes[chunk])
                advance()

    def table(self) -> pd.DataFrame:
        values = self._read.map(len(self.times))(
            np.array(self.states).T, np.array(self.algebraic).T
        )
        return pd.DataFrame(values.full().T, pd.Index(self.times, name="time"), list(self._columns))

    def _after_step(self, inputs: Array) -> tuple[Array, Array] | None:
        """The state once the inputs have jumped to these values. None if the run has ended."""
        if self.event:
            return None
        state = self.states[-1].copy()
        state[self._inputs] = np.where(self._is_scheduled, inputs, state[self._inputs])
        found = self.dynamics.dae.after_step(self.now, state[self._inputs][:-1])
        if found is None:
            self.event = "the step is too large for the model to follow. Try a ramp"
        return found and (state, found.z)

    def _through(self, start: tuple[Array, Array], times: Array, slopes: Array) -> None:
        """A whole chunk in one go if that works, and otherwise its intervals one by one."""
        if len(times) == CHUNK and self._advance(start, times, slopes):
            return
        for end, own in zip(times, slopes, strict=True):
            start = self._in_short_steps(start, end, own)

    def _advance(self, start: tuple[Array, Array], times: Array, slopes: Array) -> bool:
        """Keeps the intervals only if all of them end within the model's range."""
        found = self._integrator.advance(*start, np.diff(times, prepend=self.times[-1]), slopes)
        if not found or not (self._check.map(len(times))(found[0].T, found[1].T).full() > 1).all():
            return False
        self.times += times.tolist()
        self.states += list(found[0])
        self.algebraic += list(found[1])
        return True

    def _in_short_steps(
        self, start: tuple[Array, Array], end: float, slopes: Array
    ) -> tuple[Array, Array]:
        """One interval, in shorter and shorter steps if need be."""
        step = end - self.times[-1]
        while self.times[-1] < end and not self.event:
            if self._advance(start, np.array([min(self.times[-1] + step, end)]), slopes[None]):
                start = self.states[-1], self.algebraic[-1]
                continue
            step /= 4
            if step < SHORTEST_STEP:
                margins = self._check(*start).full().ravel()
                nearest = list(self._margins)[margins.argmin()]
                self.event = (
                    nearest if margins.min() < NEAR_AN_EDGE else "the integrator could not go on"
                )
        return start

    def _events(self) -> dict[str, Value]:
        """For each event, a margin that falls to 1 as it happens."""
        y, watched = self.dynamics.y, self.dynamics.watched
        room = 1 - y("evaporator.pressure") / self.dynamics.setup.fluid.critical_pressure
        events = {
            "the evaporator floods": y("expander.inlet_quality") / LEAST_QUALITY,
            "the evaporator nears the critical pressure": room / (1 - HIGHEST_PRESSURE),
            "the expander stalls": y("expander.efficiency") / LEAST_EFFICIENCY,
        }
        for component in STORES:
            liquid, two_phase, _ = casadi.vertsplit(watched(component, "shares"))
            events[f"the {component}'s liquid zone vanishes"] = liquid / LEAST_SHARE
            events[f"the {component}'s two-phase zone vanishes"] = two_phase / LEAST_SHARE
        return events

    def _flows(self) -> Value:
        """The rates of the totals."""
        dynamics = self.dynamics
        given = [dynamics.watched(name, "heat_given") for name in ("source", "sink")]
        given += [dynamics.watched(name, "energy_given") for name in ("expander", "pump")]
        return casadi.vertcat(
            dynamics.y("net_power"),
            given[0],
            sum(given),
            dynamics.watched("condenser", "to_receiver"),
        )

    def _results(self, setpoint: Value, totals: Value) -> dict[str, Value]:
        dynamics, case = self.dynamics, self.dynamics.setup.case
        roles = Role.RESULT, Role.BOUNDARY, Role.SETTING
        names = [
            n for n in dynamics.outputs if case.quantity(n).role in roles or n in dynamics.inputs
        ]
        columns = {name: dynamics.y(name) for name in names if ".design_" not in name}
        passed = dict(zip(TOTALS, casadi.vertsplit(totals), strict=True))
        stored = casadi.vertcat(passed["receiver_mass"], passed["receiver_energy"])
        for component in STORES:
            shares = dynamics.watched(component, "shares")
            own = dynamics.watched(component, "stored")
            for i, zone in enumerate(ZONES):
                columns[f"{component}.{zone}_share"] = shares[i]
            columns[f"{component}.charge"], stored = own[0], stored + own
        more = {
            "charge": stored[0],
            "stored_energy": stored[1],
            "setpoint": setpoint,
            "guarding": casadi.SX(self.law.is_guarding),
        }
        return columns | {name: passed[name] for name in TOTALS[:-1]} | more
