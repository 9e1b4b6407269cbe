"""Short ways to write the declarations that many models have."""

from collections.abc import Iterable

from ..cases import units
from ..cases.registry import EFFICIENCY, POSITIVE, Declaration, Quantity, Role


def result(kind: units.Kind, doc: str) -> Quantity:
    """A result that is positive."""
    return Quantity(kind, doc, valid=POSITIVE)


def hardware(
    kind: units.Kind, doc: str, least: float | None = None, most: float | None = None
) -> Quantity:
    """What a design sizes, within these limits, and a built plant keeps."""
    return Quantity(kind, doc, Role.HARDWARE, design_limits=(least, most), valid=POSITIVE)


def design_ratio(doc: str, least: float | None = None, most: float | None = None) -> Quantity:
    """A proportion that counts only while the component is sized, within these limits."""
    return Quantity(
        units.NUMBER, doc, design_limits=(least, most), valid=POSITIVE, design_only=True
    )


def design_efficiency(doc: str, default: float) -> Quantity:
    """A machine's efficiency at its design point. The simple model takes it when it stands in."""
    return Quantity(
        units.FRACTION, doc, Role.CONSTANT, default, valid=EFFICIENCY, assumes="efficiency"
    )


def enthalpy_losses(names: Iterable[str]) -> dict[str, Declaration]:
    """A turbine's losses, such as `stator_loss`, for each kilogram."""
    return {
        f"{name}_loss": Quantity(units.ENTHALPY, f"{name.replace('_', ' ').capitalize()} loss")
        for name in names
    }
