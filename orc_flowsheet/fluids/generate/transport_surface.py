"""Fit the logarithm of a transport property with as few terms as meet a tolerance."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ...nlp.compiled import Array
from ..polynomials import Rows, Span
from ..transport import critical_peak

MAX_DEGREE = 10
MINIMAX_ROUNDS = 30
EVEN_SHARE = 0.03  # of the weight in each round, so that no point is ever ignored
NEARLY_BEST = 1.05  # where no fit meets the tolerance, how much error to trade for fewer terms

# A weak penalty on curvature, over a box wider than the data, keeps the polynomial from swinging.
BOX = 1.15
BOX_POINTS = 15
STIFFNESS = 1e-4

PEAK_LENGTHS = (5, 4, 2)
PEAK_PARAMETERS = {  # of `critical_peak`: least, starting and greatest value
    "centre": (0.7, 1.0, 1.3),
    "skew": (0.1, 2.0, 50.0),
    "curvature": (0.0, 0.3, 20.0),
    "offset": (-0.02, 0.0, 0.03),
    "flare": (0.2, 0.4, 10.0),
    "rounding": (0.002, 0.005, 0.2),
    "exponent": (0.05, 0.25, 2.0),
}


class Terms(NamedTuple):
    """The terms of a fit: the lengths of the rows of its polynomials, and its peak's shape."""

    lengths: Sequence[int]
    peak_lengths: Sequence[int] = ()
    peak_shape: Sequence[float] = ()

    def shortened(self, field: str, row: int) -> "Terms | None":
        """Without the last term of one row, if that leaves no hole."""
        lengths = [length - (i == row) for i, length in enumerate(getattr(self, field))]
        if row == len(lengths) - 1 > 0 and lengths[row] == 0:
            lengths.pop()
        elif row >= len(lengths) or lengths[row] == 0:
            return None
        return self._replace(**{field: lengths})


class Fit(NamedTuple):
    form: Terms
    rows: Rows
    peak_rows: Rows
    error: float
    """The largest weighted error at the fitted points."""


@dataclass(frozen=True)
class Samples:
    """Logarithms of a property at reduced states. An error counts in proportion to its weight."""

    tau: Array
    delta: Array
    values: Array
    weights: Array
    tau_span: Span
    delta_span: Span
    tolerance: float

    def fit(self, *, peaked: bool) -> Fit:
        """The smallest fit within the tolerance or, failing that, one nearly as good as any."""
        tolerance = self.tolerance
        fits: list[Fit] = []
        for degree in range(2, MAX_DEGREE + 1):
            fits.append(self._minimax(Terms(range(degree + 1, 0, -1))))
            if peaked and fits[-1].error > tolerance:
                fits.append(self._minimax(self._with_peak(fits[-1].form.lengths)))
            if fits[-1].error <= tolerance:
                break
        else:
            tolerance = NEARLY_BEST * min(fit.error for fit in fits)
        return self._pruned(next(fit for fit in fits if fit.error <= tolerance), tolerance)

    def _pruned(self, fit: Fit, tolerance: float) -> Fit:
        """Drop the last term of each row in turn, for as long as the tolerance holds."""
        queue = [("lengths", row) for row in reversed(range(len(fit.rows)))]
        queue += [("peak_lengths", row) for row in reversed(range(len(fit.peak_rows)))]
        for field, row in queue:
            form = fit.form.shortened(field, row)
            if form and (trial := self._minimax(form)).error <= tolerance:
                fit = trial
                queue.append((field, row))
        return fit

    def _polynomial_terms(self, lengths: Sequence[int]) -> tuple[Array, Array]:
        """The terms at the samples, and the rows of the penalty on their curvature."""
        box = np.meshgrid(np.linspace(-BOX, BOX, BOX_POINTS), np.linspace(-1, BOX, BOX_POINTS))
        x, y = map(np.ravel, box)
        i, j = _powers(lengths)
        curvature = [i * (i - 1) * _terms(x, y, i - 2, j), j * (j - 1) * _terms(x, y, i, j - 2)]
        penalty = np.vstack(curvature) * STIFFNESS / BOX_POINTS
        x, y = self.tau_span.scale(self.tau), self.delta_span.scale(self.delta)
        return _terms(x, y, i, j), penalty

    def _peak_terms(self, form: Terms) -> Array:
        if not form.peak_lengths:
            return np.empty((len(self.tau), 0))
        i, j = _powers(form.peak_lengths)
        peak = critical_peak(form.peak_shape, self.tau, self.delta)
        return _terms(peak, self.delta_span.scale(self.delta), i + 1, j)

    def _with_peak(self, lengths: Sequence[int]) -> Terms:
        """The peak of least squared error, with every linear coefficient projected out."""
        terms, penalty = self._polynomial_terms(lengths)
        weights = self.weights[:, None] / np.sqrt(len(terms))
        basis = np.linalg.qr(np.vstack([terms * weights, penalty]))[0]

        def residuals(shape: Array) -> Array:
            peak = self._peak_terms(Terms(lengths, PEAK_LENGTHS, shape.tolist()))
            columns = np.column_stack([peak, self.values]) * weights
            columns = np.pad(columns, ((0, len(penalty)), (0, 0)))
            columns -= basis @ (basis.T @ columns)
            peak, values = columns[:, :-1], columns[:, -1]
            return values - peak @ np.linalg.lstsq(peak, values)[0]

        least, start, greatest = np.transpose(list(PEAK_PARAMETERS.values()))
        found = least_squares(
            residuals, start, bounds=(least, greatest), x_scale="jac", ftol=1e-3, max_nfev=25
        )
        return Terms(lengths, PEAK_LENGTHS, found.x.tolist())

    def _minimax(self, form: Terms) -> Fit:
        """Lawson's method: least squares, with weight moved each round to the worst points."""
        terms, penalty = self._polynomial_terms(form.lengths)
        terms = np.hstack([terms, self._peak_terms(form)]) * self.weights[:, None]
        penalty = np.pad(penalty, ((0, 0), (0, sum(form.peak_lengths))))
        values = self.values * self.weights
        # In an orthonormal basis the normal equations are well conditioned, so a round is cheap.
        basis, triangle = np.linalg.qr(np.vstack([terms, penalty]))
        terms, penalty = basis[: len(values)], basis[len(values) :]
        stiffness = penalty.T @ penalty
        shares = np.full(len(values), 1 / len(values))
        rounds = []
        for _ in range(MINIMAX_ROUNDS):
            weighted = terms.T * (shares + EVEN_SHARE / len(values))
            solution = np.linalg.solve(weighted @ terms + stiffness, weighted @ values)
            errors = abs(terms @ solution - values)
            rounds.append((float(errors.max()), solution))
            shares = shares * errors / (shares @ errors)
        error, solution = min(rounds, key=lambda entry: entry[0])
        ends = np.cumsum([*form.lengths, *form.peak_lengths])[:-1]
        rows = [row.tolist() for row in np.split(np.linalg.solve(triangle, solution), ends)]
        return Fit(form, rows[: len(form.lengths)], rows[len(form.lengths) :], error)


def _powers(lengths: Sequence[int]) -> Array:
    return np.transpose([(i, j) for i, length in enumerate(lengths) for j in range(length)])


def _terms(x: Array, y: Array, i: Array, j: Array) -> Array:
    """A column xⁱ yʲ for each pair of powers. A negative power counts as zero."""
    x, y = (np.vander(variable, MAX_DEGREE + 1, increasing=True) for variable in (x, y))
    return x[:, np.maximum(i, 0)] * y[:, np.maximum(j, 0)]
