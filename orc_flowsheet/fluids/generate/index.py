"""The index of fluids, which lets a name be looked up without opening any fluid's file."""

from typing import Any

import CoolProp.CoolProp as CP

from ...cases.catalogue import FluidSummary, file_name
from ...cases.units import ATMOSPHERE
from .equation import coolprop_record
from .hazards import find_hazards, hazard_sources

EXTRA_ALIASES = {"R1233zd(E)": ["R1233zd"], "R1224YDZ": ["R1224yd"]}


def fluid_names() -> list[str]:
    return sorted(CP.FluidsList(), key=str.lower)


def build_index() -> dict[str, Any]:
    names = fluid_names()
    return {
        "columns": FluidSummary._fields,
        "fluids": [_summary(name) for name in names],
        "sources": hazard_sources(names),
    }


def _summary(name: str) -> FluidSummary:
    state, info = CP.AbstractState("HEOS", name), coolprop_record(name)["INFO"]
    # Spellings that differ only in case or punctuation are one alias.
    spellings: dict[str, str] = {}
    for alias in (name, *info["ALIASES"], *EXTRA_ALIASES.get(name, [])):
        spellings.setdefault(file_name(alias), alias)
    return FluidSummary(
        name=name,
        aliases=tuple(spellings.values())[1:],
        critical_temperature=round(state.T_critical(), 4),
        critical_pressure=round(state.p_critical(), 0),
        boiling_point=_boiling_point(state),
        min_temperature=round(state.Tmin(), 4),
        max_temperature=round(state.Tmax(), 4),
        **{field: value for field, (_, value) in find_hazards(name).items()},
    )


def _boiling_point(state: CP.AbstractState) -> float | None:
    state.update(CP.QT_INPUTS, 0, state.Tmin())
    if state.p() > ATMOSPHERE:
        return None
    state.update(CP.PQ_INPUTS, ATMOSPHERE, 0)
    return round(state.T(), 4)
