"""Operation: the best settings of a given plant's controls."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..cases.case import Case
from ..cases.files import CaseLike, load
from ..cycles.optimum import optimise
from ..cycles.setup import prepare
from ..report.result import Result
from .choosing import best_cycle
from .designing import design
from .keeping import kept
from .snapshot import snapshot


def operate(plant: CaseLike, changes: Mapping[str, Any] | None = None) -> Result:
    """Optimise every control that is not fixed. With none left free, this is a simulation.

    Where the plant lacks hardware, it is first designed as it stands, without the changes.
    Hardware that the changes add or free is then designed for the changed case.
    """
    changed = as_plant(load(plant)).changed(changes)
    case = as_plant(changed) if changed.unsized else changed
    settled, point, _ = best_cycle(case, lambda variant: (optimise(prepare(variant)), None))
    for slot in sorted(changed.unsized.intersection(case.slots)):
        point.warnings.append(f"The {slot} had no size, and was designed for these conditions.")
    result = kept(snapshot(settled, point))
    return result if settled is case else replace(result, plant=case)


def plant_with(plant: CaseLike, changes: Mapping[str, Any] | None) -> Case:
    """The plant that `operate` runs, with all its hardware."""
    return as_plant(as_plant(load(plant)).changed(changes))


@lru_cache(maxsize=16)
def as_plant(case: Case) -> Case:
    if not case.unsized:
        return case
    return design(case).plant.changed({"cycle": case["cycle"]})  # "auto" holds in operation too
