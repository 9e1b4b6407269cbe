"""The states at which transport properties are fitted and checked, and CoolProp's values there."""

from collections.abc import Callable
from contextlib import suppress
from operator import methodcaller
from typing import NamedTuple

import CoolProp
import numpy as np

from ...nlp.compiled import Array

Output = Callable[[CoolProp.AbstractState], float]

COLDEST = 240.0  # K
COLDEST_GAS = 200.0  # K, for fluids that are gases in winter air, or condense only below it
GAS_CRITICAL_TEMPERATURE = 330.0  # K
REDUCED_PRESSURE = 3.0
REDUCED_PRESSURE_OF = {"CarbonDioxide": 4.0}

# K. Hotter than this, CoolProp's value jumps about, down to a hundredth of its neighbours'.
FALSE_ABOVE = {("R14", "conductivity"): 520.0}

JUST_OUTSIDE = 1.001
DILUTE = 1e-4  # of the densest vapour at the same temperature
NEAREST_CRITICAL, FARTHEST_CRITICAL = 1e-3, 0.15  # in T/Tc: extra isotherms lie between these


class Range(NamedTuple):
    min_temperature: float
    max_temperature: float
    max_pressure: float


class CriticalRegion(NamedTuple):
    """Where the conductivity diverges: half-widths in T/Tc and in ρ/ρc."""

    temperature: float
    density: float

    def distance(self, tau: Array, delta: Array) -> Array:
        """Less than 1 inside the region, and only there."""
        return np.maximum(abs(1 / tau - 1) / self.temperature, abs(delta - 1) / self.density)


CRITICAL_REGION = CriticalRegion(0.01, 0.4)
CRITICAL_REGION_OF = {"Methanol": CriticalRegion(0.03, 0.6)}  # whose peak the fit cannot follow


def transport_range(name: str) -> Range:
    state = CoolProp.AbstractState("HEOS", name)
    coldest = COLDEST_GAS if state.T_critical() < GAS_CRITICAL_TEMPERATURE else COLDEST
    highest = REDUCED_PRESSURE_OF.get(state.name(), REDUCED_PRESSURE) * state.p_critical()
    return Range(max(state.Tmin(), coldest), state.Tmax(), min(highest, state.pmax()))


def critical_region(name: str) -> CriticalRegion:
    return CRITICAL_REGION_OF.get(name, CRITICAL_REGION)


def saturation_temperatures(name: str, shares: Array) -> Array:
    """Temperatures at these shares of the way from the cold end to the critical region."""
    state = CoolProp.AbstractState("HEOS", name)
    coldest = transport_range(name).min_temperature
    hottest = state.T_critical() * (1 - CRITICAL_REGION.temperature)
    if coldest > hottest:  # a permanent gas, which has no liquid in its range
        coldest = state.Tmin()
    return coldest + shares * (hottest - coldest)


def sample_states(name: str, extent: Range, isotherms: int, seed: int) -> tuple[Array, Array]:
    """Temperatures and densities of single-phase states, the edges of each phase among them."""
    state = CoolProp.AbstractState("HEOS", name)
    random = np.random.default_rng(seed)
    low, high = extent.min_temperature, extent.max_temperature

    def spread(count: int) -> Array:
        """One random point in each of `count` equal parts of 0 to 1, so no gap is wide."""
        return (np.arange(count) + random.random(count)) / count

    offsets = NEAREST_CRITICAL * (FARTHEST_CRITICAL / NEAREST_CRITICAL) ** spread(isotherms // 4)
    offsets = np.append(offsets, critical_region(name).temperature * JUST_OUTSIDE)
    temperatures = [
        low,
        high,
        *low * (high / low) ** (np.sin(np.pi / 2 * spread(isotherms)) ** 2),
        *state.T_critical() * (1 + np.concatenate([offsets, -offsets])),
    ]
    states = [
        (T, thinnest + share * (densest - thinnest))
        for T in temperatures
        if low <= T <= high
        for thinnest, densest, count in _phases(state, T, extent.max_pressure)
        for share in (0, 1, *spread(count))
    ]
    T, density = np.transpose(states)
    return T, density


def _phases(
    state: CoolProp.AbstractState, T: float, max_pressure: float
) -> list[tuple[float, float, int]]:
    """For each phase on an isotherm: its least and greatest density, and points to put between."""
    phases = []
    with suppress(ValueError):  # frozen, or CoolProp's flash fails
        if state.T_critical() <= T:
            state.update(CoolProp.PT_INPUTS, max_pressure, T)
            return [(DILUTE * state.rhomass(), state.rhomass(), 18)]
        state.update(CoolProp.QT_INPUTS, 1, T)
        phases.append((DILUTE * state.rhomass(), state.rhomass(), 6))
        state.update(CoolProp.QT_INPUTS, 0, T)
        saturated = state.rhomass()
        state.update(CoolProp.PT_INPUTS, max_pressure, T)
        phases.append((saturated, state.rhomass(), 4))
    return phases


def from_coolprop(name: str, quantity: str, T: Array, density: Array) -> Array:
    """CoolProp's viscosity or conductivity."""
    values = evaluate(name, methodcaller(quantity), T, density)
    return np.where(FALSE_ABOVE.get((name, quantity), np.inf) < T, np.nan, values)


def evaluate(name: str, output: Output, T: Array, density: Array) -> Array:
    """An output at single-phase states."""
    state = CoolProp.AbstractState("HEOS", name)
    state.specify_phase(CoolProp.iphase_gas)  # a saturated state is then not taken for a mixture
    return _outputs(state, output, CoolProp.DmassT_INPUTS, density, T)


def surface_tension(name: str, T: Array) -> Array:
    state = CoolProp.AbstractState("HEOS", name)
    return _outputs(state, methodcaller("surface_tension"), CoolProp.QT_INPUTS, 0 * T, T)


def saturated_density(name: str, T: Array, quality: float) -> Array:
    state = CoolProp.AbstractState("HEOS", name)
    return _outputs(state, methodcaller("rhomass"), CoolProp.QT_INPUTS, quality + 0 * T, T)


def _outputs(state: CoolProp.AbstractState, output: Output, pair: int, *inputs: Array) -> Array:
    """NaN where CoolProp fails, or gives nothing positive."""
    values = []
    for point in zip(*inputs, strict=True):
        try:
            state.update(pair, *point)
            values.append(output(state))
        except ValueError:
            values.append(np.nan)
    return np.array([value if 0 < value < np.inf else np.nan for value in values])
