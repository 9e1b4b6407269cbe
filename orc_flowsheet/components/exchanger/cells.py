"""A cell: the stretch of an exchanger between two nodes, with one log-mean difference."""

from dataclasses import dataclass

from ...fluids.states import Phase
from ...nlp.maths import Value, exp, sqrt
from .sides import Node

ROUNDING = 1e-6  # keeps the log-mean's denominator off zero


@dataclass(frozen=True)
class Cell:
    phase: Phase
    """Of the leading stream."""
    start: Node
    end: Node
    duty: Value
    mean_difference: Value
    opposite: Phase = Phase.ANY
    """The phase of the other stream."""


def log_mean(log_a: Value, log_b: Value) -> Value:
    """The log-mean of two differences, from their logarithms. Smooth where they are equal."""
    middle = (log_a + log_b) / 2
    half = sqrt((log_a - log_b) ** 2 / 4 + ROUNDING)
    return (exp(middle + half) - exp(middle - half)) / (2 * half)
