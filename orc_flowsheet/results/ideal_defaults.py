"""Find the entries that a solved case has left at their ideal defaults."""

from collections.abc import Mapping
from typing import Any

from ..cases import units
from ..cases.case import Case
from ..cases.conversion import to_si
from ..cases.entries import DROP_FORMS
from ..cases.paths import COLD
from ..cases.registry import BOUNDARIES, EXCHANGERS, Option, Role
from .assumptions import Default
from .piping import Piping

DENSEST_GAS = 200.0  # kg/m³
WET = 1e-3  # in quality
NEGLIGIBLE = 1e-9  # in SI

Values = Mapping[str, Any]
"""A result's, by dotted name."""


def ideal_defaults(case: Case, values: Values, piping: Piping) -> dict[str, Default]:
    """By name, each entry that the case leaves at an ideal default which matters to this plant."""
    found = {}
    for name, declared in case.names.items():
        if not declared.ideal:
            continue
        assumed, usual, share_of = declared.ideal
        if isinstance(declared, Option):
            if name not in case.entries and _matters(case, name, values, piping):
                found[name] = Default(assumed, declared.default, usual)
            continue
        ideal = declared.default or 0.0
        is_ideal = abs((values[name] or 0.0) - ideal) < NEGLIGIBLE
        if is_ideal and not _is_given(case, name) and _matters(case, name, values, piping):
            if share_of:
                usual = declared.kind.show(_share(usual) * values[share_of], 2)
            found[name] = Default(assumed, _written_like(usual, ideal), usual)
    return found


def _written_like(usual: str, ideal: float) -> str:
    """An ideal value, which is nought or a whole share, in the unit of the usual one."""
    unit = usual.partition(" ")[2]
    return f"{100 * ideal if unit == '%' else ideal:g} {unit}"


def _share(percentage: str) -> float:
    return to_si(percentage, units.FRACTION, bare_is_si=False)


def _is_given(case: Case, name: str) -> bool:
    """A design writes the defaults of its hardware into the plant, where they are still ideal."""
    component = name.partition(".")[0]
    if name.endswith("_pressure_drop"):
        return any(case.mentions(name.replace("pressure_drop", form)) for form in DROP_FORMS)
    if name in case.entries and component in case.types and case.quantity(name).default is not None:
        return component in case.unsized or not case.model(component).quantities(Role.HARDWARE)
    return case.mentions(name)


def _matters(case: Case, name: str, values: Values, piping: Piping) -> bool:
    component, dot, quantity = name.partition(".")
    if not dot:
        return True
    network = piping.network
    if component not in network.types:
        return False
    if network.types[component] in BOUNDARIES:
        return _needs_drive(case, component, quantity, values, piping)
    if network.types[component] not in EXCHANGERS:
        return True
    if quantity == "condensing_friction":
        quality = values[f"{component}.hot_outlet_quality"]
        return quality is not None and quality < 1 - WET
    if quantity == "heat_loss":  # of heat that is thrown away anyway, it is none
        taker = piping.owners[network.pipe_into[f"{component}.{COLD}"]]
        return network.types[taker] != "sink" or taker in case.customers
    if quantity.endswith("_pressure_drop"):  # a source's or a sink's is part of its head
        owner = piping.owners[network.pipe_into[f"{component}.{quantity.partition('_')[0]}"]]
        return network.types[owner] not in BOUNDARIES or owner in piping.changing_phase
    return True


def _needs_drive(case: Case, boundary: str, quantity: str, values: Values, piping: Piping) -> bool:
    """Whether this entry belongs to a fan or a pump that a source or sink would need.

    A gas needs a fan, and a liquid a pump. Steam and a customer's water come by themselves.
    """
    if quantity == "motor_efficiency":
        return bool(values[f"{boundary}.power"])
    if values[f"{boundary}.draught"]:
        return False
    if boundary in piping.changing_phase or boundary in case.customers:
        return False
    if any(case.mentions(f"{boundary}.{name}") for name in ("head", "pressure_rise")):
        return False
    is_gas = piping.streams[piping.network.pipe_from[boundary]].density < DENSEST_GAS
    return quantity == ("pressure_rise" if is_gas else "head")
