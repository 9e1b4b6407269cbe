"""Design Organic Rankine Cycle plants, and find their best operation.

The heavy libraries load when a function is first used, so that `orc --help` stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import CaseError, InfeasibleError, OrcError, SolveError
from .fluids.idaes_data import ensure_idaes_data_folder
from .nlp.garbage import collection_paused
from .nlp.registration import register_solver

if TYPE_CHECKING:
    from . import components
    from .cases.case import Case
    from .cases.files import load
    from .fluids.package import WorkingFluid
    from .report import plot
    from .report.export import in_engineering_units
    from .report.html import write_report
    from .report.units import with_units
    from .results.result import Result
    from .studies.annual.design import design_for_year
    from .studies.annual.operation import annual
    from .studies.build import build, solve
    from .studies.calibrate.fit import calibrate
    from .studies.derivatives import derivatives
    from .studies.design.stages import design
    from .studies.explore import explore
    from .studies.operate import operate
    from .studies.pareto.front import pareto
    from .studies.screen import screen
    from .studies.simulate.linear import linearise
    from .studies.simulate.scenarios import simulate
    from .studies.simulate.steady_states import source_range
    from .studies.sweep.table import sweep
    from .studies.validate import validate

__version__ = "0.2.0"
__all__ = [
    "Case",
    "CaseError",
    "InfeasibleError",
    "OrcError",
    "Result",
    "SolveError",
    "WorkingFluid",
    "annual",
    "build",
    "calibrate",
    "components",
    "derivatives",
    "design",
    "design_for_year",
    "explore",
    "in_engineering_units",
    "linearise",
    "load",
    "operate",
    "pareto",
    "plot",
    "screen",
    "simulate",
    "solve",
    "source_range",
    "sweep",
    "validate",
    "with_units",
    "write_report",
]
_MODULES = {"components": "components", "plot": "report.plot"}
_HOMES = {
    "Case": "cases.case",
    "Result": "results.result",
    "WorkingFluid": "fluids.package",
    "in_engineering_units": "report.export",
    "with_units": "report.units",
    "write_report": "report.html",
    "load": "studies",
    "annual": "studies.annual.operation",
    "build": "studies.build",
    "solve": "studies.build",
    "calibrate": "studies.calibrate.fit",
    "derivatives": "studies.derivatives",
    "design": "studies.design.stages",
    "design_for_year": "studies.annual.design",
    "explore": "studies.explore",
    "linearise": "studies.simulate.linear",
    "operate": "studies.operate",
    "pareto": "studies.pareto.front",
    "screen": "studies.screen",
    "simulate": "studies.simulate.scenarios",
    "source_range": "studies.simulate.steady_states",
    "sweep": "studies.sweep.table",
    "validate": "studies.validate",
}

ensure_idaes_data_folder()
register_solver()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    with collection_paused():
        if name in _MODULES:
            return import_module(f".{_MODULES[name]}", __name__)
        found = globals()[name] = getattr(import_module(f".{_HOMES[name]}", __name__), name)
    return found


def __dir__() -> list[str]:
    return __all__
