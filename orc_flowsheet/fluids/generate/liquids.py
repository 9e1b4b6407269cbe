"""Fit CoolProp's incompressible liquids and solutions, in temperature and concentration."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import CoolProp
import numpy as np
from CoolProp.CoolProp import get_global_param_string

from ...nlp.compiled import Array
from ..polynomials import Span, lowest_degree_fit, surface
from .json_files import write_json

# Demonstrations, solid foods, a gas, ice slurries, and a liquid that has no transport data.
LEFT_OUT = ("Example", "Food", "Air", "Ice", "Acetone")

# CoolProp's conductivity falls to zero just inside the ranges that it gives for these.
STRONGEST = {"MMG": 0.25}
HOTTEST = {"LiqNa": 2000.0}  # K

# Absolute, in SI units or in the logarithm, and far tighter than the data themselves.
TOLERANCES = {
    "enthalpy_at_zero_pressure": 0.05,
    "enthalpy_per_pressure": 2e-9,
    "log_density": 2e-6,
    "log_viscosity": 1e-4,
    "log_conductivity": 1e-4,
    "log_vapour_pressure": 1e-4,
    "freezing_point": 1e-3,
}
MAX_DEGREES = (24, 12)
ABOVE_BOILING = 1e8  # Pa, above every vapour pressure
INSIDE = 1e-6  # K, because CoolProp refuses some of its own limits


def write_liquids(folder: Path) -> None:
    """Write a file for each liquid into the folder."""
    folder.mkdir(parents=True, exist_ok=True)
    for kind in ("pure", "solution"):
        for name in get_global_param_string(f"incompressible_list_{kind}").split(","):
            if not name.startswith(LEFT_OUT):
                write_json(folder / f"{name}.json", fit_liquid(name, solution=kind == "solution"))


def fit_liquid(name: str, *, solution: bool) -> dict[str, Any]:
    """A liquid's file. Each error is the largest on a grid that was not fitted."""
    liquid = _Reference(name, solution)
    record: dict[str, Any] = {
        "name": name,
        "source": f"CoolProp {CoolProp.__version__}",
        "temperatures": liquid.temperatures,
        "fractions": liquid.fractions if solution else None,
        "fraction_by": ("mass" if liquid.by_mass else "volume") if solution else None,
    }
    for key, tolerance in TOLERANCES.items():
        span = liquid.temperatures
        if key == "log_vapour_pressure":
            span = Span(liquid.first_vapour_pressure(), span.high)
            if span.low == span.high:
                continue
        x, y, values = liquid.grid(key, span, 80, 25)
        if not np.isfinite(values).all():
            continue
        degrees = (
            0 if key == "freezing_point" else MAX_DEGREES[0],
            MAX_DEGREES[1] if solution else 0,
        )
        rows = None
        while rows is None:  # the measured error, below, shows where this had to give way
            [rows] = lowest_degree_fit(x, y, values[None], np.array([tolerance]), degrees)
            tolerance *= 2
        x, y, values = liquid.grid(key, span, 57, 18)
        error = float(f"{abs(surface(rows, x, y) - values).max():.2g}")
        record[key] = {"temperatures": span, "error": error, "rows": rows}
    return record


class _Reference:
    """One of CoolProp's incompressible fluids."""

    def __init__(self, name: str, solution: bool) -> None:
        self.state = state = CoolProp.AbstractState("INCOMP", name)
        self.solution = solution
        self.by_mass = state.using_mass_fractions()
        self.temperatures = Span(state.Tmin(), HOTTEST.get(name, state.Tmax()))
        self.fractions = Span(
            state.keyed_output(CoolProp.ifraction_min),
            STRONGEST.get(name, state.keyed_output(CoolProp.ifraction_max)),
        )

    def mix(self, y: float) -> None:
        if self.solution:
            fraction = float(np.clip(self.fractions.unscale(y), *self.fractions))
            state = self.state
            (state.set_mass_fractions if self.by_mass else state.set_volu_fractions)([fraction])

    def value(self, key: str, T: float) -> float:
        """The quantity that a key of the file holds, or NaN where CoolProp has none."""
        state = self.state
        with suppress(ValueError):
            if key == "freezing_point":
                return state.keyed_output(CoolProp.iT_freeze)
            if key == "log_vapour_pressure":
                state.update(CoolProp.QT_INPUTS, 0, T)
                return np.log(state.p())
            state.update(CoolProp.PT_INPUTS, 2 * ABOVE_BOILING, T)
            doubled = state.hmass()
            state.update(CoolProp.PT_INPUTS, ABOVE_BOILING, T)
            rise = doubled - state.hmass()  # the enthalpy is exactly linear in pressure
            return {
                "enthalpy_at_zero_pressure": state.hmass() - rise,
                "enthalpy_per_pressure": rise / ABOVE_BOILING,
                "log_density": np.log(state.rhomass()),
                "log_viscosity": np.log(state.viscosity()),
                "log_conductivity": np.log(state.conductivity()),
            }[key]
        return np.nan

    def first_vapour_pressure(self) -> float:
        """The lowest temperature that has a vapour pressure, which CoolProp does not publish."""
        self.mix(0)
        without, known = self.temperatures
        while known - without > INSIDE:
            middle = (without + known) / 2
            if np.isfinite(self.value("log_vapour_pressure", middle)):
                known = middle
            else:
                without = middle
        return known

    def grid(self, key: str, span: Span, temperatures: int, fractions: int) -> Array:
        """Scaled temperatures, scaled fractions and values, wherever the liquid is not frozen."""
        points = []
        for y in np.cos(np.linspace(0, np.pi, fractions)) if self.solution else [0.0]:
            self.mix(y)
            coldest = np.fmax(span.low, self.value("freezing_point", span.low))
            liquid = Span(coldest + INSIDE, span.high - INSIDE)
            for T in liquid.unscale(np.cos(np.linspace(0, np.pi, temperatures))):
                points.append((span.scale(T), y, self.value(key, T)))
        return np.transpose(points)
