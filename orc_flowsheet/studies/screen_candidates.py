"""The fluids and mixtures that `screen` tries, and their hazards."""

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from ..cases.catalogue import FluidSummary, fluid_summary, working_fluids
from ..cases.mixtures import Recipe, molar_mass, read_mixture, spelt
from ..errors import CaseError

LIMITED = {"gwp100": "GWP", "odp": "ODP"}


class Filters(NamedTuple):
    gwp100: float | None
    odp: float | None
    non_flammable: bool


class Candidate(NamedTuple):
    name: str
    parts: tuple[FluidSummary, ...]
    by_mass: tuple[float, ...] | None
    """None for a binary whose composition is still to be chosen."""

    @property
    def is_mixture(self) -> bool:
        return len(self.parts) > 1

    def at(self, mass_fraction: float) -> "Candidate":
        is_chosen = self.by_mass is None and 0 <= round(mass_fraction, 9) <= 1
        return self._replace(by_mass=(mass_fraction, 1 - mass_fraction)) if is_chosen else self

    def figure(self, name: str) -> float | None:
        """Its "gwp100" or "odp": the mean by mass, if all that is known."""
        values = [getattr(part, name) for part in self.parts]
        if self.by_mass is None or None in values:
            return None
        return float(sum(share * x for share, x in zip(self.by_mass, values, strict=True)))

    @property
    def flammable(self) -> bool | None:
        """Whether any part is. The mixture itself may still not burn."""
        flags = [part.flammable for part in self.parts]
        if any(flags):
            return True
        return None if None in flags else False

    def hazards(self) -> dict[str, float | bool | str | None]:
        return {
            "gwp": self.figure("gwp100"),
            "odp": self.figure("odp"),
            "flammable": self.flammable,
            "safety_class": None if self.is_mixture else self.parts[0].safety_class,
        }

    def why_filtered(self, filters: Filters) -> str:
        for name, label in LIMITED.items():
            most, values = getattr(filters, name), [getattr(part, name) for part in self.parts]
            if most is not None and None in values:
                return f"Its {label} is not known."
            if most is not None and (self.figure(name) or min(values)) > most:
                return f"Its {label} is above {most:g}."
        least, most = self._mass_span(filters)
        if least > most:
            return "No composition keeps both its GWP and its ODP low enough."
        if filters.non_flammable and self.flammable:
            return "It has a flammable part." if self.is_mixture else "It is flammable."
        if filters.non_flammable and self.flammable is None:
            return "Its flammability is not known."
        return ""

    def limits(self, filters: Filters) -> dict[str, float]:
        """Those on an open composition that keep it within the filters."""
        low, high = self._mass_span(filters)
        limits = {}
        if low != 0:
            limits["mass_fraction.min"] = low
        if high != 1:
            limits["mass_fraction.max"] = high
        return limits

    def _mass_span(self, filters: Filters) -> tuple[float, float]:
        """The least and the most of the first part, by mass, that the filters allow."""
        low, high = 0.0, 1.0
        for name in LIMITED if self.by_mass is None else ():
            most, (first, second) = getattr(filters, name), (getattr(x, name) for x in self.parts)
            if most is not None and first > most:
                high = min(high, (most - second) / (first - second))
            if most is not None and second > most:
                low = max(low, (second - most) / (second - first))
        return low, high


def candidates(fluids: Iterable[str] | None, binaries: bool) -> list[Candidate]:
    """With `binaries`, also each pair of the pure fluids among them."""
    if fluids is None and binaries:
        raise CaseError("Say which fluids to pair: give two or more as fluids, or with --fluid.")
    names = [fluid.name for fluid in working_fluids()] if fluids is None else fluids
    found = list(dict.fromkeys(map(_candidate, [names] if isinstance(names, str) else names)))
    pure = [x.parts[0] for x in found if not x.is_mixture]
    for pair in combinations(pure, 2) if binaries else ():
        found.append(Candidate("&".join(part.name for part in pair), pair, None))
    return list(dict.fromkeys(found))


def _candidate(name: str) -> Candidate:
    try:
        recipe: Recipe | None = read_mixture(name)
    except CaseError as error:
        raise CaseError(f'"{name}" {error}') from None
    if recipe is None:
        return Candidate(fluid_summary(name).name, (fluid_summary(name),), (1.0,))
    label, parts = recipe.blend or spelt(*recipe[:2]), tuple(map(fluid_summary, recipe.parts))
    if recipe.fractions is None:
        return Candidate(label, parts, None)
    masses = [x * molar_mass(part) for x, part in zip(recipe.fractions, recipe.parts, strict=True)]
    label = name if recipe.blend else label  # "R410A" alone is another fluid than "R410A.mix"
    return Candidate(label, parts, tuple(mass / sum(masses) for mass in masses))
