"""The latest optima of a compiled flowsheet, so that a new case can start from the nearest."""

from collections import deque
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...nlp import newton, strategy
from ...nlp.compiled import Array, Mask
from ...nlp.functions import Functions
from ...nlp.problem import Solution
from ..phases import Pattern
from ..setup import Setup

CAPACITY = 256  # cases
TOO_FAR = 1.5  # beyond this distance a fresh start is the better one
NEAR = 0.1  # within this distance of a search, a design has no new peak
NEAR_WHEN_BUILT = 0.5  # the same for a built plant, as long as the same limits bind
NEAR_AT_A_CAP = 0.005  # and at first, if one of them is a highest pressure
NEIGHBOURS = 6  # besides the nearest: enough for a parabola in two inputs
MOST_BEND = 2.0  # of a margin, over the square of the distance: 2 % in 10 K
RIDGE = 1e-14  # of the largest entry, added to the diagonal of a least-squares fit
LIKE_A_DOUBLING = 100.0  # K: this change of a temperature is as far as twice any other input
TINY = 1e-9  # in place of an input of zero, from which a change is a share
FADING = 3  # a neighbour's weight in a forecast falls with this power of its distance
MOST_VARIED, BOLDEST = 3, 6.0  # inputs in a forecast, and the sum of its weights


class Lead(NamedTuple):
    """A known optimum, to be carried over to a new case."""

    known: Solution
    p: Array
    forecast: Solution


def leap(program: Functions, leads: Sequence[Lead]) -> list[Solution | None]:
    """Solve from their forecasts by Newton's method, all at once."""
    return newton.solve_all(program, np.array([x.p for x in leads]), [x.forecast for x in leads])


def carry_over(program: Functions, leads: Sequence[Lead]) -> list[Solution | None]:
    """From each forecast, or else in stages from the known optimum."""
    return [
        solution or strategy.follow(program, lead.p, lead.known)
        for lead, solution in zip(leads, leap(program, leads), strict=True)
    ]


class Memory:
    """For each case, every distinct local optimum that was found."""

    def __init__(self, inputs: list[int], temperatures: list[int], n_equations: int) -> None:
        """`inputs`, and the `temperatures` among them, are places in a program's p."""
        self._n_equations = n_equations
        self.inputs, self.is_temperature = np.array(inputs, int), np.isin(inputs, temperatures)
        self._found: list[list[Solution]] = []
        self._added = 0

    def add(self, found: list[Solution]) -> None:
        best, place = found[0], self._added % CAPACITY
        if not self._found:  # a row for each case, of its best optimum
            self._known, self._x, self._multipliers = (
                np.empty((CAPACITY, len(x))) for x in (self.inputs, best.x, best.multipliers)
            )
            self._is_only = np.empty(CAPACITY, bool)
        self._known[place], self._is_only[place] = best.p[self.inputs], len(found) == 1
        self._x[place], self._multipliers[place] = best.x, best.multipliers
        if place < len(self._found):
            self._found[place] = found  # in place of the oldest
        else:
            self._found.append(found)
        self._added += 1

    def leads(self, p: Array) -> list[list[Lead]]:
        """For each row of p, the optima of the nearest case. One that is alone has a forecast."""
        if not self._found:
            return [[] for _ in p]
        known, asked = self._known[: len(self._found)], p[:, self.inputs]
        varies = (known != asked[0]).any(axis=0) | (asked != asked[0]).any(axis=0)
        offsets = _offsets(known[:, varies], asked[:, None, varies], self.is_temperature[varies])
        distances, each = np.abs(offsets).sum(axis=2), np.arange(len(p))[:, None]
        order = distances.argsort(axis=1)[:, : NEIGHBOURS + 1]
        multipliers = self._multipliers[order]
        # An optimum has a corner wherever a limit starts to bind, and no parabola passes that.
        binds = multipliers[:, :, self._n_equations :] != 0
        alike = self._is_only[order] & (binds == binds[:, :1]).all(axis=2)
        alike &= np.isfinite(distances[each, order])
        weights = _forecast(offsets[each, order], alike & alike[:, :1])[:, None]
        xs, prices = (weights @ self._x[order])[:, 0], (weights @ multipliers)[:, 0]
        leads = []
        for i, nearest in enumerate(order[:, 0].tolist()):
            optima = self._found[nearest] if distances[i, nearest] <= TOO_FAR else []
            ahead = [replace(x, x=xs[i], multipliers=prices[i]) for x in optima[:1]] + optima[1:]
            leads.append(
                [Lead(x, self.carry(p[i], x), y) for x, y in zip(optima, ahead, strict=True)]
            )
        return leads

    def carry(self, p: Array, old: Solution) -> Array:
        """The inputs of p, with the old solution's other parameters."""
        carried = old.p.copy()
        carried[self.inputs] = p[self.inputs]
        return carried


class Margin(NamedTuple):
    """By what share the best optimum of a case beat a rival, and how that changes with p."""

    p: Array
    size: float
    slopes: Array
    rival: Solution | None


class Margins:
    """Over one rival, in the cases where it was tried. They spare trying it in those nearby."""

    def __init__(self, memory: Memory) -> None:
        self._inputs, self._is_temperature = memory.inputs, memory.is_temperature
        self._margins: deque[Margin] = deque(maxlen=CAPACITY)

    def add(self, margin: Margin) -> None:
        self._margins.append(margin)
        self._known = np.array([x.p[self._inputs] for x in self._margins])

    def are_safe(self, p: Array) -> bool:
        """Whether the nearest margin, carried over by its slopes, is well above zero."""
        if not self._margins:
            return False
        margin, distance = self._nearest(p)
        moved = self._inputs[p[self._inputs] != margin.p[self._inputs]]
        forecast = margin.size + margin.slopes[moved] @ (p[moved] - margin.p[moved])
        return bool(forecast > MOST_BEND * distance**2)

    def rival_near(self, p: Array) -> Solution | None:
        return self._nearest(p)[0].rival if self._margins else None

    def _nearest(self, p: Array) -> tuple[Margin, float]:
        offsets = _offsets(self._known, p[self._inputs], self._is_temperature)
        distances = np.abs(offsets).sum(axis=1)
        nearest = int(distances.argmin())
        return self._margins[nearest], distances[nearest]


class _Conflict(NamedTuple):
    """A case with no solution, the phases that showed why, and the names in conflict."""

    numbers: list[float]
    pattern: Pattern
    parties: frozenset[str]


class Searches:
    """For setups of one outline: the cases that were searched, and where the last optima lay."""

    def __init__(self) -> None:
        self.patterns: list[Pattern] = []
        self._searched: deque[tuple[list[float], set[str]]] = deque(maxlen=CAPACITY)
        self._conflicts: deque[_Conflict] = deque(maxlen=CAPACITY)
        self.cures: dict[frozenset[str], list[str]] = {}
        """For the values and limits that were in conflict, the best of them to change."""
        self.has_failed = False
        self.has_lacked_heat = False
        """Whether a search has ended with a source that has no heat to give."""

    def add(self, setup: Setup, limits: Collection[str]) -> None:
        """With the limits that bind at the best optimum."""
        self._searched.append((_numbers(setup), set(limits)))

    def add_conflict(self, setup: Setup, parties: frozenset[str]) -> None:
        """Of a built plant whose search found nothing, in the phases that showed why."""
        self._conflicts.append(_Conflict(_numbers(setup), setup.pattern, parties))

    def conflicts_near(self, setup: Setup) -> dict[Pattern, set[frozenset[str]]]:
        """The values and limits that left a case nearby without a solution, the nearest first."""
        found: dict[Pattern, set[frozenset[str]]] = {}
        if not self._conflicts:
            return found
        distances = _distances(setup, [x.numbers for x in self._conflicts], _numbers(setup))
        for i in np.argsort(distances):
            if distances[i] <= NEAR_WHEN_BUILT:
                conflict = self._conflicts[i]
                found.setdefault(conflict.pattern, set()).add(conflict.parties)
        return found

    def is_far(self, setup: Setup, limits: Collection[str]) -> bool:
        """Whether no search was near enough to show that this case has no other peak.

        Where a limit lets go, one peak of a built plant may part into two. So only the searches
        with the same binding limits count for it.
        """
        alike = [x for x, binding in self._searched if setup.sizing or binding == set(limits)]
        if not alike:
            return True
        reach = NEAR if setup.sizing else NEAR_WHEN_BUILT
        if not setup.sizing and any(name.endswith("pressure.max") for name in limits):
            # Near the critical point it may be a peak of its own, which wins only for a while.
            # So it is trusted no further than the searches that it has won lie apart.
            spread = _distances(setup, alike, alike[-1]).max()
            reach = min(max(spread, NEAR_AT_A_CAP), reach)
        return bool(_distances(setup, alike, _numbers(setup)).min() > reach)


def _numbers(setup: Setup) -> list[float]:
    return [setup.specs[name] for name in sorted(setup.specs)]


def _distances(setup: Setup, cases: list[list[float]], to: list[float]) -> Array:
    known, names = np.array(cases), sorted(setup.specs)
    varies = np.flatnonzero((known != to).any(axis=0))
    is_temperature = [setup.case.quantity(names[i]).kind.si == "K" for i in varies]
    return np.abs(_offsets(known[:, varies], np.array(to)[varies], is_temperature)).sum(axis=1)


def _offsets(known: Array, inputs: Array, is_temperature: ArrayLike) -> Array:
    """A change counts by its share of the value, or for a temperature by its kelvins."""
    size = np.where(is_temperature, LIKE_A_DOUBLING, np.minimum(np.abs(known), np.abs(inputs)))
    with np.errstate(invalid="ignore"):  # a limit may be endless
        return np.where(known == inputs, 0.0, (known - inputs) / np.maximum(size, TINY))


def _forecast(offsets: Array, alike: Mask) -> Array:
    """For each case, the weights of its neighbours in a mean that is exact for parabolas.

    It leans on the nearest, which is first. Where there is no such mean, that has all the weight.
    """
    offsets = np.where(alike[:, :, None], offsets, 0.0)
    is_varied, weights = offsets.any(axis=1), np.zeros(alike.shape)
    is_fit = offsets[:, 0].any(axis=1) & (is_varied.sum(axis=1) <= MOST_VARIED)
    if is_fit.any() and alike[:, 1:].any():
        inputs = (~is_varied).argsort(axis=1, kind="stable")[:, :MOST_VARIED, None]
        varied = np.take_along_axis(offsets.swapaxes(1, 2), inputs, axis=1)[is_fit]
        squares = (varied[:, i, None] * varied[:, i:] for i in range(varied.shape[1]))
        terms = np.concatenate([varied, *squares], axis=1)
        distances = np.abs(varied[:, :, 1:]).sum(axis=1)
        trust = np.where(distances > 0, distances, np.inf) ** -FADING
        steps = (terms[:, :, 1:] - terms[:, :, :1]) * trust[:, None]
        weights[is_fit, 1:] = _least_squares(steps, -terms[:, :, :1]) * trust
        weights[~(np.abs(weights).sum(axis=1) <= BOLDEST)] = 0.0
    weights[:, 0] = 1 - weights.sum(axis=1)
    return weights


def _least_squares(matrices: Array, targets: Array) -> Array:
    """For each, the smallest solution that fits best. A slight ridge makes it unique."""
    transposed = matrices.swapaxes(1, 2)
    normal = transposed @ matrices
    ridge = RIDGE * normal.max(axis=(1, 2), keepdims=True, initial=RIDGE) * np.eye(len(normal[0]))
    return np.linalg.solve(normal + ridge, transposed @ targets)[:, :, 0]
