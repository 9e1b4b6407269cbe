"""Sample a pressure for each level of each cycle, in their order and within the case's limits."""

import math
from collections.abc import Callable

import numpy as np

from ...cases.levels import Level
from ...cases.network import Circuit
from ...fluids.fluid import Fluid
from ...nlp.compiled import Array
from ..setup import Setup
from .contents import Isobar

STEP = 0.05  # K, at least, between the saturation temperatures of two levels
APPROACH = 2.0  # K, at least, from the coldest sink and the hottest source
CONDENSING_BIAS = 2.5  # the power of a draw, since most cycles condense close to their sink
HIGHEST_CONDENSING = 0.9  # of the way from the sink to the source
ON_THE_CEILING = 0.8  # any higher draw is at the highest pressure, where a narrow peak often lies
LOWEST, HIGHEST = 1.001, 4.0  # times the critical pressure, for a supercritical level


def isobars(
    setup: Setup, cycle: Circuit, draw: Callable[[Level], Array], coldest: float, hottest: float
) -> dict[Level, Isobar]:
    """`draw` gives numbers from 0 to 1. Subcritical levels are sampled by their dew points."""
    layout, fluid = setup.layout, setup.fluids[cycle.name]
    levels = layout.levels
    subcritical = [x for x in levels.of(cycle) if layout.kind_at(x[0]) != "transcritical"]
    spans = {level: _dew_points(setup, fluid, level) for level in subcritical}
    # From the top down, the highest dew point that leaves room for the levels above.
    ceiling: dict[Level, float] = {}
    for level in reversed(subcritical):
        above = [ceiling[x] - STEP for x in levels.above(level) if x in ceiling]
        superheat = max(setup.span_at(pipe, "superheat")[0] for pipe in level)
        highest = min([spans[level][1], hottest - APPROACH - max(superheat, 0), *above])
        ceiling[level] = max(highest, spans[level][0])

    # From the bottom up, a draw between the level below and that ceiling.
    coldest_dew = coldest + APPROACH + fluid.glide_from(coldest + APPROACH)
    found: dict[Level, Isobar] = {}
    dew: dict[Level, Array] = {}
    for level in levels.of(cycle):
        below = levels.below(level)
        if level not in spans:
            found[level] = _supercritical(
                setup, fluid, level, draw(level), [found[x] for x in below]
            )
            continue
        floor = np.max([dew[x] + STEP for x in below], axis=0) if below else coldest_dew
        low = np.clip(floor, spans[level][0], ceiling[level])
        if below:
            share = np.minimum(draw(level) / ON_THE_CEILING, 1)
        else:
            share = HIGHEST_CONDENSING * draw(level) ** CONDENSING_BIAS
        dew[level] = low + share * (ceiling[level] - low)
        p = np.clip(fluid.saturation_pressure(dew[level]), *_span(setup, level, "pressure"))
        found[level] = Isobar(fluid, _subcritical(fluid, p), is_supercritical=False)
    return found


def _supercritical(
    setup: Setup, fluid: Fluid, level: Level, draws: Array, below: list[Isobar]
) -> Isobar:
    """Sampled evenly in the logarithm of its pressure."""
    least, most = _span(setup, level, "pressure")
    low = np.max([np.full_like(draws, least), *(isobar.p for isobar in below)], axis=0)
    low = np.clip(low, LOWEST * fluid.critical_pressure, most)
    high = np.clip(HIGHEST * fluid.critical_pressure, low, most)
    return Isobar(fluid, low * (high / low) ** draws, is_supercritical=True)


def _span(setup: Setup, level: Level, what: str) -> tuple[float, float]:
    lows, highs = zip(*(setup.span_at(pipe, what) for pipe in level), strict=True)
    sources = [x.origin for x in level if setup.layout.network.types[x.origin] == "source"]
    if sources and what == "pressure":
        return (min(setup.typical(f"{name}.pressure") for name in sources),) * 2
    return max(lows), min(highs)


def _dew_points(setup: Setup, fluid: Fluid, level: Level) -> tuple[float, float]:
    pressures = _span(setup, level, "pressure")
    low, high = (float(fluid.saturation(float(_subcritical(fluid, p))).T_dew) for p in pressures)
    least, most = _span(setup, level, "saturation_temperature")
    if least > -math.inf:
        low = min(max(low, least), high)
    return low, max(min(high, most), low)


def _subcritical(fluid: Fluid, p: Array | float) -> Array:
    return np.clip(p, fluid.min_saturation_pressure, fluid.max_saturation_pressure)
