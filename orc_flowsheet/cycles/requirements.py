"""What a case must say before it defines a plant."""

from collections.abc import Mapping
from functools import cache

from ..cases.case import Case
from ..cases.registry import Quantity, Role, declarations
from ..errors import CaseError


def require_boundary_conditions(case: Case) -> None:
    missing = [] if "fluid" in case.entries else ["fluid"]
    missing += [name for name in _boundary_conditions(case.models) if not case.mentions(name)]
    for stream in ("source", "sink"):
        if not case.section(stream).keys() & {"fluid", "heat_capacity", "composition"}:
            missing.append(f"{stream}.fluid (or {stream}.heat_capacity)")
        if case.section(stream).keys() >= {"fluid", "composition"}:
            raise CaseError(f"Give {stream}.fluid or {stream}.composition, and not both.")
        for name in (f"{stream}.pressure", f"{stream}.heat_capacity"):
            if case.mentions(name) and name not in case.entries:
                raise CaseError(f"{name} must be one value: it cannot be optimised within limits.")
    if missing:
        raise CaseError(f"The case must give {', '.join(missing)}.")


def require_a_reason_to_save_coolant(specs: Mapping[str, float], sizing: frozenset[str]) -> None:
    reasons = [
        "sink.flow",
        "sink.flow.max",
        "sink.design_flow",
        "sink.capacity",
        "sink.volume_flow.max",
        "sink.outlet_temperature",
        "sink.outlet_temperature.min",
    ]
    reasons += ["sink.head", "sink.pressure_rise", "sink.head.min", "sink.pressure_rise.min"]
    if "condenser" not in sizing:
        reasons += ["condenser.pressure", "condenser.saturation_temperature"]
    if not any(map(specs.get, reasons)):
        raise CaseError(
            "Cooling costs nothing here, so the best sink.flow is endless. Give sink.head (a pump) "
            "or sink.pressure_rise (fans), or else sink.flow or sink.outlet_temperature."
        )


@cache
def _boundary_conditions(models: tuple[tuple[str, str], ...]) -> list[str]:
    known = declarations(models).items()
    return [n for n, what in known if isinstance(what, Quantity) and what.role is Role.BOUNDARY]
