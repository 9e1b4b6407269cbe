"""Fit one curve on [−1, 1] with as few terms as its tolerance allows."""

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ...nlp.compiled import Array
from ..saturation import bump

MAX_DEGREE = 32  # beyond this, Horner's rule loses too many digits
MAX_BUMPS = 40
BUMP_SHAPES = np.array(list(product(np.linspace(-1, 1, 201), 0.01 * 1.5 ** np.arange(7))))
NEGLIGIBLE = 1e-10  # the share of a bump's squared length below which it adds only rounding noise
DIGITS = 14


class CurveFit(NamedTuple):
    polynomial: list[float]
    bumps: list[list[float]]  # height, centre and width


def fit_curve(x: Array, y: Array, tolerance: Array) -> CurveFit:
    """A polynomial, and bumps where none is close enough. Points with no y are passed over."""
    x, y, tolerance = (values[np.isfinite(y)] for values in (x, y, tolerance))
    target = y / tolerance
    basis = chebyshev.chebvander(x, MAX_DEGREE) / tolerance[:, None]
    # One factorisation serves every degree, as each basis is the start of the next.
    q, _ = np.linalg.qr(basis)
    errors = abs(np.cumsum(q * (target @ q), axis=1) - target[:, None]).max(axis=0)
    size = 1 + int(next(iter(np.flatnonzero(errors <= 1)), MAX_DEGREE))

    basis, chosen = basis[:, :size], []
    if errors[size - 1] > 1:
        candidates = bump(x[:, None], *BUMP_SHAPES.T) / tolerance[:, None]
        chosen = _choose(q, candidates, target)
        basis = np.hstack([basis, candidates[:, chosen]])
    weights = np.linalg.lstsq(basis, target)[0]
    bumps = np.column_stack([weights[size:], BUMP_SHAPES[chosen]])
    return CurveFit(_rounded(chebyshev.cheb2poly(weights[:size])), [_rounded(b) for b in bumps])


def _choose(q: Array, candidates: Array, target: Array) -> list[int]:
    """Extend the orthonormal basis q by the best candidate, until the errors are below 1."""
    floor = NEGLIGIBLE * (candidates**2).sum(axis=0)
    candidates, error = candidates - q @ (q.T @ candidates), target - q @ (q.T @ target)
    chosen: list[int] = []
    while abs(error).max() > 1 and len(chosen) < MAX_BUMPS:
        gain = (error @ candidates) ** 2 / ((candidates**2).sum(axis=0) + floor)
        chosen.append(int(gain.argmax()))
        direction = candidates[:, chosen[-1]] / np.linalg.norm(candidates[:, chosen[-1]])
        error = error - direction * (direction @ error)
        candidates = candidates - np.outer(direction, direction @ candidates)
    return chosen


def _rounded(numbers: Array) -> list[float]:
    return [float(f"{number:.{DIGITS}g}") for number in numbers]
