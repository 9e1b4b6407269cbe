"""Operation: the best settings of a given plant's controls."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..cases.case import Case
from ..cases.files import CaseLike, mended
from ..cases.registry import Role, split_limit
from ..errors import CaseError, InfeasibleError
from ..flowsheet.composition import require_a_charge
from ..flowsheet.setup import Setup, prepare
from ..flowsheet.solve.following import Batch
from ..flowsheet.solve.optimum import optimise
from ..flowsheet.solve.point import Point
from ..results.result import Result
from .checks import kept
from .design.stages import design
from .snapshot import snapshot
from .variants import best_cycle, cycle_entries, variants_of


def operate(plant: CaseLike, changes: Mapping[str, Any] | None = None) -> Result:
    """Optimise every control that is not fixed. With none left free, this is a simulation.

    Where the plant lacks hardware, it is first designed as it stands, without the changes.
    Hardware that the changes add or free is then designed for the changed case.
    """
    return Operation(plant, changes, Batch()).result()


class Operation:
    """A plant at one point, which waits its turn. The points of one batch are solved together."""

    def __init__(self, plant: CaseLike, changes: Mapping[str, Any] | None, batch: Batch) -> None:
        self._case, self._notes = _changed_plant(plant, changes)
        self._batch = batch
        self._setups: dict[Case, Setup] = {}
        for variant in variants_of(self._case):
            with suppress(CaseError):  # `result` meets the same error, and judges it
                self._setups[variant.case] = batch.admit(prepare(variant.case))

    def result(self) -> Result:
        settled, point, _ = best_cycle(self._case, self._optimum)
        point.warnings.extend(self._notes)
        result = kept(snapshot(settled, point))
        return result if settled is self._case else replace(result, plant=self._case)

    def _optimum(self, variant: Case) -> tuple[Point, None]:
        return optimise(self._setups.get(variant) or prepare(variant), batch=self._batch), None


def plant_with(plant: CaseLike, changes: Mapping[str, Any] | None) -> Case:
    """The plant that `operate` runs, with all its hardware."""
    case, notes = _changed_plant(plant, changes)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return case


def _changed_plant(plant: CaseLike, changes: Mapping[str, Any] | None) -> tuple[Case, list[str]]:
    standing, changes = mended(plant, changes, as_plant)
    built = as_plant(standing)
    changed = built.changed(changes)
    if not changed.unsized:
        require_a_charge(changed)
        return changed, []
    changed = changed.changed(_still_built(built, changed))
    case = as_plant(changed)
    return case, [
        f"The changes leave the {name} without a size, so it was designed for the changed case."
        for name in sorted(changed.unsized.intersection(case.types))
    ]


def _still_built(built: Case, changed: Case) -> dict[str, float]:
    """A limit replaces a fixed value, but it does not unbuild hardware: it holds, or it fails."""
    sizes = {}
    for key, limit in changed.numbers.items():
        name, side = split_limit(key)
        declared = changed.quantity(key)
        if side and declared.role is Role.HARDWARE and name in built.entries:
            size = sizes[name] = built[name]
            is_broken = size > limit if side == "max" else size < limit
            if is_broken:
                raise InfeasibleError(
                    f"The plant is built with {name} = {declared.kind.show(size)}, which breaks "
                    f"{key} = {declared.kind.show(limit)}. Give it another value, or design again."
                )
    return sizes


@lru_cache(maxsize=16)
def as_plant(case: Case) -> Case:
    """The case itself if it has all its hardware, or else the plant that is designed for it."""
    if not case.unsized:
        return case
    plant = design(case).plant
    kinds = {name: case.entries.get(name) for name in cycle_entries(case) if name in plant.names}
    return plant.changed(kinds)  # "auto" holds in operation too
