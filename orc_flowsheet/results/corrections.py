"""How a built plant's power moves away from the point for which it was solved."""

from typing import NamedTuple

from ..cases.case import Case
from ..cases.registry import EXCHANGERS, SIMPLE
from ..cases.units import Kind


class Correction(NamedTuple):
    """One curve. Everything else that the case gives stays as it is."""

    name: str
    """What is varied, in words."""
    kind: Kind
    reference: float
    """Its value in the result."""
    net_power: dict[float, float | None]
    """In W, at each value in rising order. None at an end means that no operation was found."""

    @property
    def solved(self) -> dict[float, float]:
        return {value: power for value, power in self.net_power.items() if power is not None}

    def factor(self, value: float) -> float | None:
        """The net power at this value over that at the reference, if that is above zero."""
        reference = self.solved[self.reference]
        return self.solved[value] / reference if reference > 0 else None


def are_slow_to_solve(plant: Case) -> bool:
    """A network is searched afresh far from its design, which takes seconds with real geometry."""
    exchangers = plant.network.of_type(*EXCHANGERS)
    return plant.has_paths and any(plant.model(name).name != SIMPLE for name in exchangers)
