"""The contents of a unit's `report()`."""

import warnings
from typing import Any

from idaes.core import UnitModelBlockData
from idaes.core.util.tables import create_stream_table_dataframe
from pyomo.core import value
from pyomo.core.base.units_container import units

from .ports import streams

SHOWN = {
    "duty": units.W,
    "power": units.W,
    "conductance": units.W / units.K,
    "area": units.m**2,
    "superheat": units.K,
    "subcooling": units.K,
    "efficiency": units.dimensionless,
    "pressure_ratio": units.dimensionless,
    "pressure_rise": units.Pa,
    "pressure_drop": units.Pa,
}


def performance(unit: UnitModelBlockData) -> dict[str, Any]:
    """Our equations are in plain SI numbers, so each result gets its unit here."""
    found = {
        name: value(getattr(unit, name), exception=False) for name in SHOWN if name in vars(unit)
    }
    return {
        name.replace("_", " ").capitalize(): number * SHOWN[name]
        for name, number in found.items()
        if number is not None
    }


def stream_table(unit: UnitModelBlockData, time_point: float) -> Any:
    inlets, outlets = streams(unit)
    for port in inlets + outlets:
        if fault := port.phase_fault():
            warnings.warn(f"{unit.name}.{fault}", stacklevel=4)
    ports = {port.name: unit.component(port.name) for port in inlets + outlets}
    return create_stream_table_dataframe(ports, time_point=time_point) if ports else None
