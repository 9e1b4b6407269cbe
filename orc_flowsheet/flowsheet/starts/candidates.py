"""A grid of simple cycles, on numbers. It does not depend on the source, so cases can share it."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...cases.registry import WET
from ...fluids.flash import Flash, flash
from ...fluids.fluid import Fluid
from ...fluids.mixtures.mixture import Mixture
from ...nlp.compiled import Array

PRESSURES, QUALITIES = 24, 8  # how many are tried
SUPERHEATS = np.linspace(0, 1, 14) ** 1.5  # shares of the room for it
HEATING = np.linspace(0, 1, 13)[:, None, None]  # where the pinch is looked for
GLIDE = np.array([0.25, 0.5, 0.75, 0.999])[:, None, None]
HIGHEST_SCANNED = 5.0  # times the critical pressure


class Bounds(NamedTuple):
    """What a case leaves to its cycle. A pair is the least and the most."""

    fluid: Fluid
    cycle: str
    condensing_temperature: float
    subcooling: float
    condenser: tuple[float, ...]  # least and most pressure, then saturation temperature
    evaporator: tuple[float, ...]
    superheat: tuple[float, float]
    quality: tuple[float, float]
    inlet_temperature: tuple[float, float]
    expander_efficiency: float
    pump_efficiency: float
    built_in_ratio: tuple[float, float] | None


@dataclass(frozen=True)
class Candidates:
    """Arrays have a row for each pressure, and a column for each expander inlet state."""

    p_low: float
    dew_T: float
    condensate: Flash
    p: Array
    feed_h: Array
    live: Flash
    """At the expander's inlet."""
    exhaust_h: Array
    quality: Array
    """Of the exhaust."""
    work: Array
    """Of each kilogram, less the pump's."""
    path_T: Array
    """Points along the heating, on a first axis."""
    path_h: Array


@lru_cache(maxsize=64)
def candidates(bounds: Bounds) -> Candidates:
    fluid = bounds.fluid
    least, most, *bubble_points = bounds.condenser
    dew_points = (T + fluid.glide_from(T) for T in bubble_points)
    low, high = _saturation_pressures(fluid, (least, most, *dew_points))
    p_low = float(min(max(fluid.saturation_pressure(bounds.condensing_temperature), low), high))
    cold = fluid.saturated(p_low)
    condensate = flash(fluid, p_low, T=cold.T_bubble - bounds.subcooling, phase="liquid")
    if bounds.cycle == "transcritical":
        p, T = _supercritical_grid(bounds)
        live = flash(fluid, p, T=T)
        path_T = condensate.T + HEATING[:-1] * (T - condensate.T)
        path_h = flash(fluid, p, T=path_T).h
    else:
        p, T, bubble_T = _subcritical_grid(bounds, cold.T_dew)
        live = _wet(bounds, p) if bounds.cycle == WET else flash(fluid, p, T=T, phase="vapour")
        path_T = condensate.T + HEATING * (bubble_T - condensate.T)
        path_h = flash(fluid, p, T=path_T, phase="liquid").h
        if isinstance(fluid, Mixture) and bounds.cycle != WET:  # the pinch may lie in the glide
            edge = fluid.saturated(p)
            glide = flash(fluid, p, h=edge.h_liquid + GLIDE * (edge.h_vapour - edge.h_liquid))
            path_T, path_h = np.vstack([glide.T, path_T]), np.vstack([glide.h, path_h])
    ideal = flash(fluid, p_low, s=live.s)
    drop = live.h - ideal.h
    if bounds.built_in_ratio:  # by a polytrope through both ends
        ratio, built_in = np.exp(live.log_density - ideal.log_density), bounds.built_in_ratio
        drop *= volumetric_share(p / p_low, ratio, np.clip(ratio, *built_in))
    exhaust = live.h - bounds.expander_efficiency * drop
    lift = (p - p_low) / np.exp(condensate.log_density) / bounds.pump_efficiency
    quality = (exhaust - cold.h_liquid) / (cold.h_vapour - cold.h_liquid)
    work = live.h - exhaust - lift
    return Candidates(
        p_low=p_low,
        dew_T=cold.T_dew,
        condensate=condensate,
        p=p,
        feed_h=condensate.h + lift,
        live=live,
        exhaust_h=exhaust,
        quality=quality,
        work=work,
        path_T=path_T,
        path_h=path_h,
    )


def volumetric_share(pressure_ratio: Array, volume_ratio: Array, built_in: Array) -> Array:
    """The share of the isentropic work that a chamber of this volume ratio gives."""
    n = np.log(pressure_ratio) / np.log(volume_ratio) + 1e-6

    def work(ratio: Array) -> Array:
        return 1 + (1 - ratio ** (1 - n)) / (n - 1) - ratio / pressure_ratio

    return np.clip(work(built_in) / work(volume_ratio), 0.05, 1)


def _wet(bounds: Bounds, p: Array) -> Flash:
    saturated = bounds.fluid.saturated(p)
    quality = np.unique(np.linspace(*bounds.quality, QUALITIES))
    h = saturated.h_liquid + quality * (saturated.h_vapour - saturated.h_liquid)
    return flash(bounds.fluid, p, h=h)


def _saturation_pressures(fluid: Fluid, limits: tuple[float, ...]) -> tuple[float, float]:
    low, high, cold, hot = limits
    return max(low, fluid.saturation_pressure(cold)), min(high, fluid.saturation_pressure(hot))


def _supercritical_grid(bounds: Bounds) -> tuple[Array, Array]:
    fluid, (coldest, hottest) = bounds.fluid, bounds.inlet_temperature
    low = max(bounds.evaporator[0], fluid.critical_pressure)
    high = max(low, min(bounds.evaporator[1], HIGHEST_SCANNED * fluid.critical_pressure))
    p = np.unique(np.geomspace(low, high, PRESSURES // 2))[:, None]
    first = max(fluid.critical_temperature + 1, coldest)
    return p, first + SUPERHEATS * max(hottest - first, 0) + 0 * p


def _subcritical_grid(bounds: Bounds, condensing: float) -> tuple[Array, Array, Array]:
    """Pressures, the expander's inlet temperatures at each, and the bubble points."""
    fluid = bounds.fluid
    least, most = bounds.superheat
    coldest, hottest = bounds.inlet_temperature
    low, high = _saturation_pressures(fluid, bounds.evaporator)
    top = min(hottest - least, fluid.saturated(high).T_dew)
    boiling = condensing + np.linspace(0.06, 1, PRESSURES) * max(top - condensing, 1.0)
    p = np.unique(np.clip(fluid.saturation_pressure(boiling), low, high))[:, None]
    saturated = fluid.saturated(p)
    first = np.maximum(saturated.T_dew + least, coldest)
    room = np.clip(hottest - first, 0, most - least)
    return p, first + (SUPERHEATS if room.any() else SUPERHEATS[:1]) * room, saturated.T_bubble
