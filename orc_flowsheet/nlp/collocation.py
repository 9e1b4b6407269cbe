"""Optimal control of a DAE as one NLP: Radau collocation, with controls that move in lines."""

from collections.abc import Sequence
from typing import NamedTuple

import casadi
import numpy as np

from . import strategy
from .compiled import Array
from .dae import Dae, Instant
from .functions import Symbolic
from .maths import Value
from .stack import Stack

STAGES = np.array(casadi.collocation_points(3, "radau"))  # as shares of a sample
SLOPES, _, WEIGHTS = (x.full() for x in casadi.collocation_coeff(STAGES.tolist()))
# Limits hold at the stages, and on the parabola through them halfway between.
_CHECKED = np.r_[STAGES, (STAGES[1:] + STAGES[:-1]) / 2]
CHECKS = np.linalg.solve(np.vander(STAGES).T, np.vander(_CHECKED, len(STAGES)).T)
BREACH_PRICE = 10.0  # for a unit by which a limit is passed; the reward is about 1
FIRST_BREACH = 1e-3  # a starting value, just off its bound of zero
MOVE_PRICE = 1e-3  # for a move at the full rate: just enough to choose the calmer of equal plans


class Plan(NamedTuple):
    moves: Array
    """A row of the controls at the end of each sample."""
    is_optimal: bool


class Planner:
    """Maximises the mean of `reward`, with `limits` ≤ 0 kept as well as they can be.

    The controls are the DAE's first inputs. `reach` has their least and greatest values and rates.
    """

    def __init__(
        self,
        dae: Dae,
        reward: Value,
        limits: Sequence[Value],
        reach: Array,
        sample: float,
        count: int,
    ) -> None:
        self.count, self.controls = count, reach.shape[1]
        self._last: Array | None = None
        one = _one_sample(dae, reward, casadi.vertcat(*limits), reach, sample)
        # A sample starts with the states and controls with which the one before it ends.
        carried, size = dae.x.numel() + self.controls, len(one.scales)
        columns = np.arange(size) + (size - carried) * np.arange(count)[:, None]
        self._stack = Stack(one, np.full(count, 1 / count), columns)

    def plan(self, now: Instant, others: Array) -> Plan:
        """`others` has the rest of the inputs, for each sample and each of its stages."""
        controls = now.u[: self.controls]
        start = np.r_[now.x, controls]
        stages = np.tile(np.r_[now.z, now.x], len(STAGES))
        p = np.column_stack(
            (
                np.arange(self.count) == 0,
                np.tile(start, (self.count, 1)),
                others.reshape(self.count, -1),
            )
        )
        guesses = [np.tile(np.r_[start, FIRST_BREACH, stages, controls], (self.count, 1))]
        if self._last is not None:  # the last plan, one sample on
            guesses.insert(0, np.vstack((self._last[1:], self._last[-1:])))
        solution = strategy.solve_stack(self._stack, p.ravel(), *map(self._stack.join, guesses))
        found = solution.x[self._stack.columns] if solution.optimal else guesses[0]
        self._last = found
        return Plan(found[:, -self.controls :], solution.optimal)


def _one_sample(dae: Dae, reward: Value, limits: Value, reach: Array, sample: float) -> Symbolic:
    """Its variables: the states and controls at its start, the breach, each stage's algebraic
    variables and states, and the controls at its end."""
    low, high, rate = reach
    n, m, k = dae.x.numel(), dae.z.numel(), len(low)  # states, algebraic variables and controls
    symbol = casadi.SX.sym
    x, z = symbol("x", n, len(STAGES) + 1), symbol("z", m, len(STAGES))
    first, last, breach = symbol("first", k), symbol("last", k), symbol("breach")
    is_first, known = symbol("is_first"), symbol("known", n + k)
    others = [symbol("other", dae.u.numel() - k) for _ in STAGES]
    at = casadi.Function("at", [dae.x, dae.u, dae.z], [dae.rates, dae.residual, reward, limits])

    equations, excesses, gained = [], [], 0
    for i, share in enumerate(STAGES):
        u = casadi.vertcat(first + share * (last - first), others[i])
        rates, residual, gain, margins = at(x[:, i + 1], u, z[:, i])
        equations += [x @ SLOPES[:, i] - sample * rates, residual]
        excesses.append(margins)
        gained += WEIGHTS[i, 0] * gain
    bounded = [casadi.vec(casadi.horzcat(*excesses) @ CHECKS) - breach]
    bounded += [last - first - rate * sample, first - last - rate * sample]
    unrest = casadi.sumsqr((last - first) / (rate * sample))
    variables = casadi.vertcat(
        x[:, 0], first, breach, casadi.vec(casadi.vertcat(z, x[:, 1:])), last
    )
    # The lower bounds, and then the upper. Only the first sample starts from known values.
    sides = zip((-np.inf, np.inf), (0, np.inf), dae.algebraic_bounds, (low, high), strict=True)
    bounds = [
        casadi.vertcat(
            casadi.if_else(is_first, known, far),
            np.r_[least, np.tile(np.r_[own, np.full(n, far)], len(STAGES)), edge],
        )
        for far, least, own, edge in sides
    ]
    one = Symbolic(
        variables,
        casadi.vertcat(is_first, known, *others),
        BREACH_PRICE * breach + MOVE_PRICE * unrest - gained,
        casadi.vertcat(*equations, *bounded),
        casadi.SX(0, 1),
        bounds,
    )
    one.n_equations, one.scales = len(STAGES) * (n + m), np.ones(variables.numel())
    return one
