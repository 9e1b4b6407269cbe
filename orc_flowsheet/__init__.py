"""Design Organic Rankine Cycle plants, and find their best operation.

The heavy libraries load when a function is first used, so that `orc --help` stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import CaseError, InfeasibleError, OrcError, SolveError
from .nlp.registration import register_solver

if TYPE_CHECKING:
    from .cases.case import Case
    from .fluids.package import WorkingFluid
    from .report import plot
    from .report.export import in_engineering_units
    from .report.pages import write_report
    from .report.result import Result
    from .studies import (
        annual,
        build,
        calibrate,
        derivatives,
        design,
        design_for_year,
        linearise,
        load,
        operate,
        pareto,
        screen,
        simulate,
        solve,
        source_range,
        sweep,
        validate,
    )

__version__ = "0.1.0"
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
    "derivatives",
    "design",
    "design_for_year",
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
    "write_report",
]
_HOMES = {
    "Case": "cases.case",
    "Result": "report.result",
    "WorkingFluid": "fluids.package",
    "in_engineering_units": "report.export",
    "write_report": "report.pages",
}

register_solver()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name == "plot":
        return import_module(".report.plot", __name__)
    found = globals()[name] = getattr(
        import_module(f".{_HOMES.get(name, 'studies')}", __name__), name
    )
    return found


def __dir__() -> list[str]:
    return __all__
