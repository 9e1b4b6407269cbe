"""The fixed results that turn hours of a year off."""

from collections.abc import Mapping

import pandas as pd

from ...cases.case import Case
from ...cases.entries import FREE
from ...cases.shutdowns import stops_at_zero
from ...flowsheet.solve.attempts import without_explanations
from ...results.year import OFF
from ..design.held import held_results, is_held
from ..operate import operate
from ..sweep.jobs import Job, Row


def held_notes(plant: Case, hours: pd.DataFrame, rows: list[Row]) -> list[str]:
    """Each one of the plant or of the table that is to blame, and how to free it."""
    tabled = [name for name in hours if is_held(plant, name)]
    held = list(dict.fromkeys([*held_results(plant), *tabled]))
    flowing = (hours[[name for name in hours if stops_at_zero(name, plant)]] != 0).all(axis=1)
    off = [i for i, row in enumerate(rows) if row.status == OFF and flowing.iloc[i]]
    if not (held and off):
        return []
    in_conflict = {name for i in off for name in rows[i].in_conflict}
    blamed = [name for name in held if name in in_conflict]
    if not blamed:  # a reason such as "no net power" names nothing, so one hour is put to the test
        hour = {str(name): x for name, x in hours.iloc[off[len(off) // 2]].items()}
        blamed = [name for name in held if _runs(plant, _without(hour, name))]
    return [_of_the_table(name) if name in tabled else _of_the_plant(name) for name in blamed]


def _without(hour: dict[str, float], name: str) -> Mapping[str, float | str]:
    """A column gives way to what the plant says, and a value of the plant is freed."""
    if name in hour:
        return {other: x for other, x in hour.items() if other != name}
    return {**hour, name: FREE}


def _runs(plant: Case, changes: Mapping[str, float | str]) -> bool:
    with without_explanations():
        return Job(operate, plant).solve(changes).status == "optimal"


def _of_the_plant(name: str) -> str:
    return (
        f"The plant holds {name}, which turns hours off. To free it, write "
        f'{{ design = "..." }} for it in the case and design again, or set {name}=free.'
    )


def _of_the_table(name: str) -> str:
    return (
        f"The table fixes {name}, which turns hours off. To make it a limit, head its column "
        f"{name}.max or {name}.min."
    )
