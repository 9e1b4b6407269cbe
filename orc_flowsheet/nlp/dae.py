"""A Pyomo model with rates, as scaled differential and algebraic equations in CasADi."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import casadi
import numpy as np
from pyomo.dae import DerivativeVar

from .compiled import Array, Buffered
from .problem import Problem, Solution
from .program import Program

RESIDUAL, NEWTON_STEPS = 1e-9, 12  # of the scaled algebraic equations, and the steps to reach it
SMALLEST_STAGE = 1e-3  # of a step in the inputs
GROWTH, CUT = 2, 4  # of a stage, after a success and after a failure


class Instant(NamedTuple):
    """The states, the inputs and the algebraic variables, each over its scale."""

    x: Array
    u: Array
    z: Array


class Dae:
    """dx/dt = rates(x, u, z) and 0 = residual(x, u, z), with the program's outputs as y."""

    def __init__(self, model: Any, program: Program, rest: Solution, inputs: Sequence[int]) -> None:
        """`rest` is a steady state, and `inputs` are the places in p that may change."""
        motions = [x.parent_block() for x in model.component_objects(DerivativeVar)]
        self.state_names = [
            block.name.removeprefix("fs.").removesuffix("_motion") for block in motions
        ]
        self._states, rates = (
            [program.position[program.representative(getattr(block, name)[0])] for block in motions]
            for name in ("state", "derivative")
        )
        self._others = [i for i in range(len(program.variables)) if i not in self._states]
        rows = [i for i, row in enumerate(program.rows) if row.constraint.local_name != "at_rest"]
        problem, self._inputs = Problem(program, rest.p, rest.x), list(inputs)
        self._scale, self.state_scale = problem.x_scale, problem.x_scale[self._states]
        self.input_scale = np.where(rest.p[self._inputs], np.abs(rest.p[self._inputs]), 1.0)
        self.algebraic_bounds = problem.lower[self._others], problem.upper[self._others]

        self.x, self.u, self.z = (
            casadi.SX.sym(name, len(group))
            for name, group in (("x", self._states), ("u", self._inputs), ("z", self._others))
        )
        variables, parameters = casadi.SX.zeros(len(program.variables)), casadi.SX(rest.p)
        variables[self._states], variables[self._others] = self.x, self.z
        variables = variables * self._scale
        parameters[self._inputs] = self.u * self.input_scale
        self.rates = variables[rates] / self.state_scale
        self.residual = casadi.cse(
            program.values.function(variables, parameters)[1][rows] / problem.row_scale[rows]
        )
        self.y = program.outputs.function(variables, parameters)
        symbols = [self.x, self.u, self.z]
        self.function = casadi.Function("dae", symbols, [self.rates, self.residual, self.y])
        self._newton = Buffered(
            casadi.Function(
                "newton",
                symbols,
                [self.residual, casadi.densify(casadi.jacobian(self.residual, self.z))],
            )
        )

    def instant(self, solution: Solution) -> Instant:
        scaled = solution.x / self._scale
        return Instant(
            scaled[self._states], solution.p[self._inputs] / self.input_scale, scaled[self._others]
        )

    def after_step(self, before: Instant, u: Array) -> Instant | None:
        """The states stay, and the algebraic variables jump. None if they have nowhere to go."""
        z, done, stage = before.z, 0.0, 1.0
        while done < 1:
            share = min(1.0, done + stage)
            found = self._consistent(before.x, before.u + share * (u - before.u), z)
            if found is not None:
                z, done, stage = found, share, GROWTH * stage
                continue
            stage /= CUT
            if stage < SMALLEST_STAGE:
                return None
        return Instant(before.x, u, z)

    def linear(self, at: Instant, outputs: Sequence[int]) -> tuple[Array, Array, Array, Array]:
        """A, B, C and D, for the scaled states and inputs and these outputs in SI."""
        symbols, n = casadi.vertcat(self.x, self.u, self.z), len(at.x)
        if not hasattr(self, "_slopes"):
            everything = casadi.vertcat(self.residual, self.rates, self.y)
            self._slopes = casadi.Function(
                "slopes", [symbols], [casadi.jacobian(everything, symbols)]
            )
        slopes = self._slopes(np.concatenate(at)).full()
        m, free = len(at.z), n + len(at.u)
        kept = np.r_[m : m + n, m + n + np.array(outputs, dtype=int)]
        # The algebraic variables move so that the residual stays at zero.
        z_slopes = -np.linalg.solve(slopes[:m, free:], slopes[:m, :free])
        reduced = slopes[kept, :free] + slopes[kept, free:] @ z_slopes
        return reduced[:n, :n], reduced[:n, n:], reduced[n:, :n], reduced[n:, n:]

    def _consistent(self, x: Array, u: Array, z: Array) -> Array | None:
        for _ in range(NEWTON_STEPS):
            residual, jacobian = self._newton(x, u, z)
            if not np.isfinite(jacobian).all() or not np.isfinite(residual).all():
                return None
            if np.abs(residual).max() < RESIDUAL:
                return z
            z = z - np.linalg.solve(jacobian.reshape(len(z), -1).T, residual)
        return None
