"""The components and states of a result, found from its values, whatever its layout."""

import math
from typing import TYPE_CHECKING, NamedTuple

from ..cases import units
from ..fluids.flash import flash
from ..fluids.fluid import load_fluid
from .result import Result

if TYPE_CHECKING:
    import pandas as pd

PROPERTIES = {
    "pressure": units.PRESSURE,
    "temperature": units.TEMPERATURE,
    "enthalpy": units.ENTHALPY,
    "entropy": units.ENTROPY,
    "quality": units.NUMBER,
}
ENDS = {"inlet": 0, "outlet": -1}  # and their places in a profile
SAME_PRESSURE, SAME_ENTHALPY = 1e-5, 1.0  # relative, and J/kg


class State(NamedTuple):
    number: int
    """Its label in figures. The two ends of a pipe share one."""
    pressure: float
    temperature: float
    enthalpy: float
    entropy: float
    quality: float | None


def slots(result: Result) -> list[str]:
    """The components through which something flows."""
    return [x for x in result.case.slots if x not in (*result.idle, "ambient", "economics")]


def machines(result: Result) -> list[str]:
    return [slot for slot in slots(result) if result.values.get(f"{slot}.inlet_pressure")]


def exchangers(result: Result) -> list[str]:
    return list(result.profiles)


def other_stream(exchanger: str) -> str | None:
    """What the working fluid meets in an exchanger; None where it meets itself."""
    return {"evaporator": "source", "condenser": "sink"}.get(exchanger.rpartition("_")[2])


def states(result: Result) -> dict[str, State]:
    """Both ends of every machine and exchanger, under names such as "pump.inlet"."""
    found: dict[str, State] = {}

    def add(name: str, state: State) -> None:
        twin = next((known for known in found.values() if _same(known, state)), None)
        found[name] = twin or state._replace(number=len(set(found.values())) + 1)

    for name in (f"{slot}.{end}" for slot in machines(result) for end in ENDS):
        add(name, State(0, *(result[f"{name}_{x}"] for x in PROPERTIES)))
    fluid = load_fluid(result.case["fluid"])
    for slot, profile in result.profiles.items():
        for end, i in ENDS.items():
            p, h = float(profile.pressure[i]), float(profile.enthalpy[i])
            at = flash(fluid, p, h=h)
            quality = None if math.isnan(at.quality) else at.quality
            add(f"{slot}.{end}", State(0, p, at.T, h, at.s, quality))
    return found


def distinct_states(result: Result) -> dict[str, State]:
    """Each state once, under its first name."""
    names: dict[State, str] = {}
    for name, state in states(result).items():
        names.setdefault(state, name)
    return {name: state for state, name in names.items()}


def state_frame(result: Result) -> "pd.DataFrame":
    import pandas as pd

    found = distinct_states(result)
    frame = pd.DataFrame(found.values(), pd.Index(list(found), name="state"))
    frame = frame.astype(dict.fromkeys(PROPERTIES, float))
    frame.attrs["units"] = {name: kind.si for name, kind in PROPERTIES.items()}
    return frame


def component_frame(result: Result) -> "pd.DataFrame":
    import pandas as pd

    rows: dict[str, dict[str, float]] = {slot: {} for slot in slots(result)}
    si = {}
    for name, value in result.values.items():
        slot, _, local = name.partition(".")
        if slot in rows and value is not None:
            rows[slot][local], si[local] = value, result.units[name]
    frame = pd.DataFrame(rows.values(), pd.Index(list(rows), name="component"))
    frame.attrs["units"] = si
    return frame


def _same(a: State, b: State) -> bool:
    same_pressure = math.isclose(a.pressure, b.pressure, rel_tol=SAME_PRESSURE)
    return same_pressure and abs(a.enthalpy - b.enthalpy) < SAME_ENTHALPY
