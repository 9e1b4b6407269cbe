"""The jobs that a user asks for."""

from ..cases.files import load
from .calibrating import calibrate
from .designing import design
from .fronts import pareto
from .model import build, solve
from .moving import derivatives
from .operating import operate
from .screening import screen
from .sweeping import sweep
from .transients import linearise, simulate, source_range
from .validation import validate
from .year_design import design_for_year
from .years import annual

__all__ = [
    "annual",
    "build",
    "calibrate",
    "derivatives",
    "design",
    "design_for_year",
    "linearise",
    "load",
    "operate",
    "pareto",
    "screen",
    "simulate",
    "solve",
    "source_range",
    "sweep",
    "validate",
]
