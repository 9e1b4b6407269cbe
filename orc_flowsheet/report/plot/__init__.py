"""Figures of results and tables. Each takes `ax=None`, and returns matplotlib axes."""

from .bars import costs, losses, ranking, sensitivities
from .diagrams import ph, tq, ts
from .fronts import front
from .grassmann import exergy
from .maps import operating_map
from .schematic import flowsheet
from .sweeps import sweep
from .turbine import triangles

__all__ = [
    "costs",
    "exergy",
    "flowsheet",
    "front",
    "losses",
    "operating_map",
    "ph",
    "ranking",
    "sensitivities",
    "sweep",
    "tq",
    "triangles",
    "ts",
]
