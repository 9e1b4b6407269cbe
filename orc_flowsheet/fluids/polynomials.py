"""Polynomials in two variables, kept as rows of coefficients: `rows[i][j]` multiplies xⁱ yʲ."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..nlp.compiled import Array
from ..nlp.maths import Value, horner

Rows: TypeAlias = Sequence[Sequence[float]]


class Span(NamedTuple):
    """The interval that a polynomial sees as −1 to 1."""

    low: Value
    high: Value

    @property
    def slope(self) -> Value:
        return 2 / (self.high - self.low)

    def scale(self, x: Value) -> Value:
        return (x - (self.low + self.high) / 2) * self.slope

    def unscale(self, x: Value) -> Value:
        return self.low + (x + 1) / self.slope


def surface(rows: Rows, x: Value, y: Value) -> Value:
    """A polynomial in x whose coefficients are polynomials in y. Rows may differ in length."""
    return horner([horner(row, y) for row in rows], x)


def lowest_degree_fit(
    x: Array,
    y: Array,
    quantities: Array,
    tolerances: Array,
    max_degrees: tuple[int, int],
) -> list[Rows | None]:
    """For each quantity, the least-squares polynomial with the fewest terms that is within its
    tolerance at every point, or None."""
    x_powers = np.vander(x, max_degrees[0] + 1, increasing=True)
    fits: list[Rows | None] = [None] * len(quantities)
    sizes = [np.inf] * len(quantities)
    for width in range(1, max_degrees[1] + 2):
        height = int(min(max_degrees[0] + 1, (max(sizes) - 1) / width))
        if height == 0:
            break
        terms = x_powers[:, :height, None] * np.vander(y, width, increasing=True)[:, None, :]
        # The columns run in order of degree in x, so one factorisation serves every lower degree.
        basis, triangle = np.linalg.qr(terms.reshape(len(x), -1))
        for k, (values, tolerance) in enumerate(zip(quantities, tolerances, strict=True)):
            parts = values @ basis
            by_degree = np.cumsum(basis * parts, axis=1)[:, width - 1 :: width].T
            enough = (abs(by_degree - values) <= tolerance).all(axis=1)
            size = (int(enough.argmax()) + 1) * width
            if enough.any() and size < sizes[k]:
                solution = np.linalg.solve(triangle[:size, :size], parts[:size])
                fits[k], sizes[k] = solution.reshape(-1, width).tolist(), size
    return fits
