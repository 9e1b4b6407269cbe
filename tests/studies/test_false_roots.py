"""Far outside its range, a medium's enthalpy takes the same values again."""

from pathlib import Path

import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.flowsheet.solve.cache import forget_solutions


def temperatures(row, side, fluid, pressure):
    """In the middle of 40 equal shares of the duty."""
    ends = [row[f"cooler_boiler.{side}_{end}_temperature"] for end in ("inlet", "outlet")]
    enthalpies = np.linspace(*PropsSI("H", "T", sorted(ends), "P", pressure, fluid), 81)[1::2]
    return PropsSI("T", "H", enthalpies, "P", pressure, fluid)


def test_no_node_gains_heat_transfer_from_a_false_temperature():
    """One at 2063 K, in air of 528 K, let this boiler pass what needs five times its UA."""
    points = {
        "kiln_gas.normal_volume_flow": [50, 50, 35],
        "cooler_air.normal_volume_flow": np.array([140, 140, 98]) / 3.6,
        "air.temperature": [288.15, 311.15, 288.15],
    }
    forget_solutions()
    plant = Path(__file__).parent / "cement-plant.toml"
    for _, row in orc.sweep(orc.operate, plant, pd.DataFrame(points)).iterrows():
        air, oil = (
            temperatures(row, "hot", "Air", 101325),
            temperatures(row, "cold", "INCOMP::T66", 14e5),
        )
        needed = row["cooler_boiler.duty"] * np.mean(1 / (air - oil))
        assert needed == approx(row["cooler_boiler.conductance"], rel=0.02)  # it has few cells
