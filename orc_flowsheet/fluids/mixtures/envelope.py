"""A table of a mixture's two-phase region, from which every flash starts. Numbers only.

It begins on a cold isobar with Raoult's law, and climbs until the two phases are nearly alike.
"""

import math
from functools import cached_property

import numpy as np
from scipy.constants import gas_constant as MOLAR_GAS_CONSTANT
from scipy.optimize import brentq

from ...nlp.compiled import Array
from .equation import MixtureEquation
from .equilibrium import BETA, GAP, LIQUID, ROWS, TEMPERATURE, solve_nodes

# The shares of vapour on each isobar, closest where a trace of one part bends the glide.
BETAS = np.array([0, 0.01, 0.06, 0.2, 0.4, 0.6, 0.8, 0.93, 0.98, 0.997, 1])
COLDEST = 220.0  # K, as for the pure fluids
WARMER = 20.0  # K, from one try at a first isobar to the next
LOWEST_PRESSURE = 1.0  # Pa
LONGEST_STEP, SHORTEST_STEP = 0.5, 2e-3  # in ln p
STEP_ITERATIONS = 7
GAP_STEP = 0.15  # the share of the gap that one step aims to close
TOP_GAP = 0.45  # the gap at which the climb ends


class Envelope:
    """`nodes` has an entry for each row of a node, each pressure and each of `BETAS`.

    It has no pressures if no equilibrium was found.
    """

    def __init__(self, equation: MixtureEquation, x: float) -> None:
        self.equation, self.x = equation, x
        with np.errstate(all="ignore"):
            log_p, isobars = self._traced()
        self.log_p, self.nodes = np.array(log_p), np.array(isobars)
        if isobars:
            self.nodes = self.nodes.transpose(1, 0, 2)

    @cached_property
    def gaps(self) -> Array:
        """The lesser of those at the bubble point and the dew point, at each pressure."""
        return self.nodes[GAP][:, [0, -1]].min(axis=1)

    def ends(self, p: Array) -> tuple[Array, Array]:
        """The nodes at the bubble points and at the dew points."""
        near = np.hstack([*self._isobars(p)[:, :, [0, -1]].transpose(2, 0, 1)])
        found = solve_nodes(self.equation, self.x, np.tile(p, 2), "beta", near[BETA], near)
        return found[:, : p.size], found[:, p.size :]

    def inside(self, p: Array, given: str, target: Array, share: Array) -> Array:
        """The nodes with a given value, which lies at this share of the way from bubble to dew."""
        isobars, each = self._isobars(p), np.arange(p.size)
        values = isobars[ROWS[given]]
        shares = (values - values[:, :1]) / (values[:, -1:] - values[:, :1])
        i = np.clip((shares <= share[:, None]).sum(axis=1), 1, BETAS.size - 1)
        along = (share - shares[each, i - 1]) / (shares[each, i] - shares[each, i - 1])
        near = isobars[:, each, i - 1] * (1 - along) + isobars[:, each, i] * along
        return solve_nodes(self.equation, self.x, p, given, target, near)

    def _isobars(self, p: Array) -> Array:
        """Rough nodes at these pressures, by interpolation. NaN above the envelope."""
        log_p = np.log(p)
        i = np.clip(np.searchsorted(self.log_p, log_p), 1, self.log_p.size - 1)
        along = (log_p - self.log_p[i - 1]) / (self.log_p[i] - self.log_p[i - 1])
        along = np.where(along > 1 + 1e-9, np.nan, along)[:, None]
        return self.nodes[:, i - 1] + along * (self.nodes[:, i] - self.nodes[:, i - 1])

    def _traced(self) -> tuple[list[float], list[Array]]:
        """A split into two liquids may end the climb, so a warmer start may get further."""
        best: tuple[list[float], list[Array]] = [], []
        z = self.equation.fractions(self.x)
        melting = np.dot(z, [part.min_temperature for part in self.equation.parts])
        hottest = 0.95 * self.equation.reducing_point(z)[0]
        for T in np.arange(max(COLDEST, melting - WARMER / 4), hottest, WARMER):
            if best[1] and best[1][-1][TEMPERATURE, 0] > T:
                continue
            log_p, isobars = self._climb(*self._by_raoult(T))
            if len(log_p) > max(len(best[0]), 2):
                best = log_p, isobars
                if isobars[-1][GAP].min() < 2 * TOP_GAP:
                    break
        return best

    def _climb(self, start: float, near: Array) -> tuple[list[float], list[Array]]:
        """Isobars from this ln p upwards, each solved from an extrapolation of the last."""

        def solved(log_p: float, near: Array, *iterations: int) -> Array | None:
            p = np.full(BETAS.size, math.exp(log_p))
            found = solve_nodes(self.equation, self.x, p, "beta", BETAS, near, *iterations)
            is_rising = (np.diff(found[TEMPERATURE]) > -1e-4).all()
            return found if is_rising else None

        first = solved(start, near)
        if first is None:
            return [], []
        log_p, isobars, step, slope = [start], [first], LONGEST_STEP / 4, 0 * first
        while step > SHORTEST_STEP and isobars[-1][GAP].min() > TOP_GAP:
            found = solved(log_p[-1] + step, isobars[-1] + step * slope, STEP_ITERATIONS)
            if found is None:
                step /= 3
                continue
            slope = (found - isobars[-1]) / step
            log_p.append(log_p[-1] + step)
            isobars.append(found)
            closing = np.abs(slope[GAP] / found[GAP]).max()
            step = min(2 * step, LONGEST_STEP, GAP_STEP / closing)
        return log_p, isobars

    def _by_raoult(self, bubble: float) -> tuple[float, Array]:
        """ln p and rough nodes, for an isobar whose bubble point is near this temperature."""
        equation, z = self.equation, np.array(self.equation.fractions(self.x))
        p = max(z @ np.exp(self._log_vapour_pressures(bubble)), LOWEST_PRESSURE)

        def excess(T: float, beta: float) -> float:
            K = np.exp(self._log_vapour_pressures(T)) / p
            return float(z @ ((K - 1) / (1 - beta + beta * K)))

        nodes = np.zeros((7 + z.size, BETAS.size))
        for node, beta in zip(nodes.T, BETAS, strict=True):
            T = brentq(excess, bubble - 1, 5 * bubble, args=(beta,), xtol=1e-4)
            log_K = self._log_vapour_pressures(T) - math.log(p)
            liquid, vapour = equation.split(self.x, beta, list(log_K))
            reducing_T, reducing_density = equation.reducing_point(liquid)
            room = max(1 - T / reducing_T, 0.01)  # by Guggenheim's rule, on the dense side
            node[LIQUID] = math.log(reducing_density * (1 + 0.85 * room + 2 * room ** (1 / 3)))
            gas = p * equation.molar_mass(vapour) / (MOLAR_GAS_CONSTANT * T)
            node[[BETA, TEMPERATURE, GAP]] = beta, T, node[LIQUID] - math.log(gas)
            node[GAP + 1 : GAP + 1 + z.size] = log_K
        return math.log(p), nodes

    def _log_vapour_pressures(self, T: float) -> Array:
        """Straight lines in 1/T, which go on past a part's critical point."""
        log_critical, critical_T, slopes = self._vapour_pressure_lines
        return log_critical + slopes * (1 - critical_T / T)

    @cached_property
    def _vapour_pressure_lines(self) -> Array:
        lines = []
        for part in self.equation.parts:
            pc, Tc = part.critical_pressure, part.critical_temperature
            p = max(part.min_saturation_pressure, 1e-3 * pc)
            slope = math.log(p / pc) / (1 - Tc / part.saturation(p).T_dew)
            lines.append((math.log(pc), Tc, slope))
        return np.array(lines).T
