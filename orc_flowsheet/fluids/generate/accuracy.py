"""Measure a fluid's errors against CoolProp, on seeded points that were not fitted."""

from contextlib import suppress

import CoolProp.CoolProp as CP
import numpy as np

from ...nlp.compiled import Array
from ..flash import flash
from ..fluid import Fluid
from .curves import TIGHT_REDUCED_PRESSURE, saturated

SEED = 1
POINTS = 300
REGIONS = ("liquid", "vapour", "supercritical")
HIGHEST_REDUCED_PRESSURE = 3.0
HIGHEST_REDUCED_TEMPERATURE = 1.5
LEAST_OFFSET = 0.01  # K from saturation


def measure_errors(fluid: Fluid) -> dict[str, dict[str, float]]:
    """The worst errors: in K, or as a fraction for density. h and s count as ΔT at constant p."""
    rng = np.random.default_rng(SEED)
    tight = TIGHT_REDUCED_PRESSURE * fluid.critical_pressure
    ranges = {
        "saturation": (fluid.min_saturation_pressure, tight),
        "saturation_near_critical": (tight, fluid.max_saturation_pressure),
    }
    errors = {
        key: _saturation_errors(fluid, _pressures(rng, POINTS, *limits))
        for key, limits in ranges.items()
    }
    for region in REGIONS:
        p, T, rho, h, _ = sample_states(fluid, region, rng, POINTS)
        found = flash(fluid, p, h=h)
        errors[region] = {
            "T": _worst(found.T - T),
            "density": _worst(found.log_density - np.log(rho)),
        }
    return errors


def sample_states(fluid: Fluid, region: str, rng: np.random.Generator, points: int) -> Array:
    """CoolProp's p, T, ρ, h and s at random states of one region, crowded towards the dome."""
    Tc, pc = fluid.critical_temperature, fluid.critical_pressure
    coldest = fluid.saturation(fluid.min_saturation_pressure).T_bubble
    hottest = HIGHEST_REDUCED_TEMPERATURE * Tc
    share = rng.random(points) ** 3
    if region == "supercritical":
        p = _pressures(rng, points, pc, HIGHEST_REDUCED_PRESSURE * pc)
        T = Tc + share * (rng.choice([coldest, hottest], points) - Tc)
    else:
        p = _pressures(rng, points, fluid.min_saturation_pressure, fluid.max_saturation_pressure)
        edge = fluid.saturation(p)
        liquid = edge.T_bubble - LEAST_OFFSET, coldest
        start, end = liquid if region == "liquid" else (edge.T_dew + LEAST_OFFSET, hottest)
        T = start + share * (end - start)

    state, rows = CP.AbstractState("HEOS", fluid.name), []
    for pressure, temperature in zip(p, T, strict=True):
        with suppress(ValueError):  # solid, or too near the critical point for CoolProp
            rows.append(_reference_state(state, pressure, temperature))
    return np.transpose(rows)


def _reference_state(state: CP.AbstractState, p: float, T: float) -> list[float]:
    state.update(CP.PT_INPUTS, p, T)
    return [p, T, state.rhomass(), state.hmass(), state.smass()]


def _pressures(rng: np.random.Generator, points: int, low: float, high: float) -> Array:
    """Half spread evenly in p and half in ln p, so that both ends are covered."""
    even = rng.uniform(low, high, points // 2)
    return np.concatenate(
        [even, np.exp(rng.uniform(np.log(low), np.log(high), points - even.size))]
    )


def _saturation_errors(fluid: Fluid, p: Array) -> dict[str, float]:
    state = CP.AbstractState("HEOS", fluid.name)
    T, h, s, rho, cp = np.stack([saturated(state, p, quality) for quality in (0, 1)], axis=1)
    our_T, our_h, our_s, our_rho = np.reshape(fluid.saturation(p), (4, 2, -1))
    errors = {
        "T": our_T - T,
        "h": (our_h - h) / cp,
        "s": (our_s - s) * T / cp,
        "density": our_rho / rho - 1,
    }
    return {key: _worst(error[np.isfinite(T)]) for key, error in errors.items()}


def _worst(errors: Array) -> float:
    return float(f"{abs(errors).max():.1e}")
