"""The jobs that a user asks for."""

from ..cases.files import load
from .designing import design
from .fronts import pareto
from .model import build, solve
from .moving import derivatives
from .operating import operate
from .screening import screen
from .sweeping import sweep
from .validation import validate
from .year_design import design_for_year
from .years import annual

__all__ = [
    "annual",
    "build",
    "derivatives",
    "design",
    "design_for_year",
    "load",
    "operate",
    "pareto",
    "screen",
    "solve",
    "sweep",
    "validate",
]
