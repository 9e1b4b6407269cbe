"""Many nearly equal conditions: solve a lattice that covers them, and interpolate within it.

A cell is trusted only if its corners have one status and the same limits in force. Any other cell
is halved, for as long as that is cheaper than solving its own conditions.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...nlp.compiled import Array
from ..sweep.jobs import Row

Solver = Callable[[list[tuple[float, ...]]], list[Row]]

HALVINGS = 4
SAMPLE = 24  # interpolated conditions that are also solved, to measure the error
JUMP = 0.06  # in the flow of working fluid, across one cell
WORTHWHILE = 0.5  # the most new corners, as a share of the conditions that they stand for


class Lattice:
    def __init__(self, conditions: Array, steps: Sequence[float], solve: Solver) -> None:
        """`conditions` has a distinct row for each, and `steps` is the size of the first cells."""
        self.conditions, self.steps, self._solve = conditions, steps, solve
        self._random = np.random.default_rng(0)
        self.solved: dict[tuple[float, ...], Row] = {}
        self.rows: dict[int, Row] = {}
        """The interpolated ones, by their place among the conditions."""

    def interpolate(self, first_level: int) -> None:
        for level in range(first_level, HALVINGS + 1):
            waiting = [i for i in range(len(self.conditions)) if i not in self.rows]
            corners, weights = self._simplices(self.conditions[waiting], level)
            keys = [[tuple(corner) for corner in cell] for cell in corners.tolist()]
            new = {key for cell in keys for key in cell} - self.solved.keys()
            solves = len(new) + SAMPLE if level == 0 else len(new)
            if not waiting or solves > WORTHWHILE * len(waiting):
                return
            self.solve(list(new))
            for i, cell, shares in zip(waiting, keys, weights, strict=True):
                if row := _blend([self.solved[key] for key in cell], shares):
                    self.rows[i] = row

    def largest_error(self, name: str) -> float:
        """In one result, over a seeded sample. A wrong status counts as an endless error."""
        places = self._random.permutation(sorted(self.rows))[:SAMPLE].tolist()
        exact = self.solve([tuple(self.conditions[i].tolist()) for i in places])
        errors = [0.0]
        for true, place in zip(exact, places, strict=True):
            guessed = self.rows[place]
            if true.status != guessed.status:
                return math.inf
            if true.names:
                errors.append(abs(true.values - guessed.values)[true.names.index(name)])
        return float(max(errors))

    def finish(self) -> list[Row]:
        """A row for every condition. Those that were not interpolated are solved."""
        keys = [tuple(row) for row in self.conditions.tolist()]
        self.solve([key for i, key in enumerate(keys) if i not in self.rows])
        self.rows = {i: row for i, row in self.rows.items() if keys[i] not in self.solved}
        return [self.rows.get(i) or self.solved[key] for i, key in enumerate(keys)]

    def solve(self, keys: list[tuple[float, ...]]) -> list[Row]:
        new = sorted(set(keys) - self.solved.keys())
        self.solved |= zip(new, self._solve(new), strict=True)
        return [self.solved[key] for key in keys]

    def _simplices(self, points: Array, level: int) -> tuple[Array, Array]:
        """For each point, the corners of its simplex (Kuhn's) and their weights."""
        low, high = points.copy(), points.copy()
        for j, (column, step) in enumerate(zip(self.conditions.T, self.steps, strict=True)):
            cells = math.ceil(np.ptp(column) / step) * 2**level
            if len(np.unique(column)) > cells + 1:  # or else its own values are the fewer
                nodes = np.linspace(column.min(), column.max(), cells + 1).round(9)
                i = np.clip(nodes.searchsorted(points[:, j]) - 1, 0, cells - 1)
                low[:, j], high[:, j] = nodes[i], nodes[i + 1]
        along = (points - low) / np.where(high > low, high - low, 1)
        rank = (-along).argsort(axis=1).argsort(axis=1)
        is_high = rank[:, None, :] < np.arange(points.shape[1] + 1)[:, None]
        weights = -np.diff(-np.sort(-along, axis=1), prepend=1, append=0, axis=1)
        return np.where(is_high, high[:, None, :], low[:, None, :]), weights


def _blend(corners: list[Row], weights: Array) -> Row | None:
    """The row between these corners; None if they differ too much for a straight line."""
    nearest = corners[int(weights.argmax())]
    kinds = {(row.status, row.active_limits, row.chosen_cycle, row.names) for row in corners}
    if len(kinds) > 1 or nearest.status == "failed":
        return None
    if nearest.status != "optimal":  # what would cure it holds for the corner only
        return nearest._replace(advice="")
    values = np.array([row.values for row in corners])
    flows = values[:, nearest.names.index("mass_flow")]
    if (np.isnan(values) != np.isnan(nearest.values)).any() or np.ptp(flows) > JUMP * flows.max():
        return None  # a part starts or stops, or the optimum moves to another peak
    return nearest._replace(values=weights @ values)
