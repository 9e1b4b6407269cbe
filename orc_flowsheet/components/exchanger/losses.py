"""The losses that a case may state for any exchanger: of heat, and of pressure on each side."""

from collections.abc import Collection, Mapping
from typing import Any

from ...cases import units
from ...cases.entries import DROP_FORMS
from ...cases.paths import COLD, HOT
from ...cases.registry import NOT_NEGATIVE, Declaration, Ideal, Quantity, Role, split_limit
from ...fluids.states import MediumState, State
from ...nlp.unknown import Unknown
from ..unit import UnitData

USUAL_DROP = 0.01  # of the pressure, to start from

_OF_PRESSURE = {
    "pressure_drop": Quantity(
        units.PRESSURE_CHANGE,
        "Inlet less outlet. A percentage is taken of the inlet's pressure",
        valid=NOT_NEGATIVE,
        design_only=True,
        ideal=Ideal("no pressure drop", "2 %"),
    ),
    "relative_pressure_drop": Quantity(
        units.FRACTION, "The same, as that percentage", valid=(0, 0.9), design_only=True
    ),
    "resistance": Quantity(
        units.RESISTANCE,
        "A stated drop over the square of the flow, which a plant keeps",
        Role.CONSTANT,
        valid=NOT_NEGATIVE,
    ),
}
LOSSES: dict[str, Declaration] = {
    "heat_loss": Quantity(
        units.FRACTION,
        "The share of what the hot side gives that is lost; none unless given",
        Role.CONSTANT,
        valid=(0, 0.9),
        is_loss=True,
        ideal=Ideal("no heat loss", "1 %"),
    ),
    **{f"{side}_{name}": what for side in (HOT, COLD) for name, what in _OF_PRESSURE.items()},
}


def states_a_drop(side: str, given: Collection[str]) -> bool:
    return any(f"{side}_{form}" in given for form in DROP_FORMS)


def add_stated_drop(
    unit: UnitData, side: str, inlet: State | MediumState, outlet: State | MediumState
) -> None:
    """The case fixes the drop or the resistance, and the other follows."""
    drop = inlet.p - outlet.p
    resistance = Unknown(USUAL_DROP * inlet.p / inlet.flow**2)
    unit.add_component(f"{side}_resistance", resistance)
    unit.equation(
        f"{side}_friction",
        drop / inlet.p == resistance * inlet.flow**2 / inlet.p,
        "The drop goes with the square of the flow",
    )
    unit.expose(**{f"{side}_relative_pressure_drop": drop / inlet.p})


def drop_limits(given: Mapping[str, Any]) -> dict[str, float]:
    """Where the case only limits a drop, it must still not be negative."""
    limited = {name for name, side in map(split_limit, given) if side}
    return {f"{x}_pressure_drop.min": 0.0 for x in (HOT, COLD) if states_a_drop(x, limited)}
