"""A plant in time, and its control."""

from .linear import linearise
from .resting import source_range
from .simulating import simulate

__all__ = ["linearise", "simulate", "source_range"]
