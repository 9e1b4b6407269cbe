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
from .snapshot import snapshot


def operate(plant: CaseLike, changes: Mapping[str, Any] | None = None) -> Result:
    """Optimise every control that is not fixed. With none left free, this is a simulation.

    Where the plant lacks hardware, it is first designed as it stands, without the changes.
    """
    case = as_plant(load(plant)).changed(changes)
    if changes and any(str(name).endswith(".model") for name in changes):
        case = as_plant(case)
    settled, point, _ = best_cycle(case, lambda variant: (optimise(prepare(variant)), None))
    result = snapshot(settled, point)
    return result if settled is case else replace(result, plant=case)


@lru_cache(maxsize=16)
def as_plant(case: Case) -> Case:
    if not case.unsized:
        return case
    return design(case).plant.changed({"cycle": case["cycle"]})  # "auto" holds in operation too
