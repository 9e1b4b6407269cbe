"""Integrate a DAE through given times, with error control, by the IDAS solver inside CasADi."""

import io
from contextlib import redirect_stderr
from functools import cache
from typing import Any

import casadi
import numpy as np

from .compiled import Array
from .maths import Value

CHUNK = 20  # intervals in one call, which lets the solver keep its step size and order


class Integrator:
    """ds/dt = rates(s, z, v) and 0 = residual(s, z). The signals v are constant in an interval."""

    def __init__(
        self, s: Value, z: Value, v: Value, rates: Value, residual: Value, tolerance: float
    ) -> None:
        length = casadi.SX.sym("length")  # each interval is one unit of the solver's own time
        dae = {
            "x": s,
            "z": z,
            "u": casadi.vertcat(length, v),
            "ode": length * rates,
            "alg": residual,
        }
        options = {
            **dict.fromkeys(("reltol", "abstol"), tolerance),
            "suppress_algebraic": True,
            "max_num_steps": 3000,
            "disable_internal_warnings": True,
            "show_eval_warnings": False,
        }

        @cache
        def over(count: int) -> Any:
            return casadi.integrator("idas", "idas", dae, 0.0, range(1, count + 1), options)

        self._over = over

    def advance(self, s: Array, z: Array, lengths: Array, v: Array) -> tuple[Array, Array] | None:
        """A row of s and of z at the end of each interval, or None if the solver gives up."""
        signals = np.column_stack((lengths, v)).round(12)  # any change restarts the solver
        try:
            with redirect_stderr(io.StringIO()):  # CasADi prints what it then raises
                found = self._over(len(lengths))(x0=s, z0=z, u=signals.T)
        except RuntimeError:
            return None
        return found["xf"].full().T, found["zf"].full().T
