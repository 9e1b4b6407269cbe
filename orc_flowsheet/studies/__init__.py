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

__all__ = [
    "build",
    "derivatives",
    "design",
    "load",
    "operate",
    "pareto",
    "screen",
    "solve",
    "sweep",
    "validate",
]
