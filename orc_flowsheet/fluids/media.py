"""Find the medium of a heat source or a sink, from its fluid's name and its state."""

import math
import re
from functools import cache, lru_cache

from ..cases.catalogue import all_fluids
from ..cases.mixtures import read_mixture
from ..errors import CaseError, suggestion
from .brine import BRINE, Brine, load_brine
from .fluid import Fluid, load_fluid
from .liquids import (
    PREFIX,
    Liquid,
    is_liquid_name,
    liquid_names,
    load_liquid,
    split_strength,
)
from .medium import Medium
from .medium_fit import fit_medium
from .polynomials import Span
from .substances import (
    REMEMBERED_PRESSURES,
    Limit,
    Substance,
    bar,
    celsius,
    phase_at,
)

__all__ = ["Limit", "Medium", "find_substance", "liquid_names", "load_medium"]

# Windows and bands lie on a grid, so that nearby cases share a medium and with it a compiled NLP.
# The grid's origin puts ambient air, −23 to 77 °C and 0.7 to 1.4 bar, in one cell.
ORIGIN_TEMPERATURE = 250.0  # K
ORIGIN_PRESSURE = 0.7e5  # Pa
# Steps in K, and bands to a doubling of pressure. A finer grid serves where a coarser one fails.
GRIDS = ((100, 1), (25, 4), (5, 16), (1, 64))
HOTTEST = 1e4  # K, beyond all data

ROUNDING = 1e-6  # K, so that 0.01 °C is not frozen

TRADE_NAMES = {
    "seawater": "INCOMP::MITSW-3.5%",
    "therminol66": "INCOMP::T66",
    "therminol72": "INCOMP::T72",
    "therminold12": "INCOMP::TD12",
    "therminolvp1": "INCOMP::TVP1",
    "dowthermj": "INCOMP::DowJ",
    "dowthermq": "INCOMP::DowQ",
    "syltherm800": "INCOMP::S800",
    "sylthermxlt": "INCOMP::XLT",
}

OUTSIDE = {
    "freeze": "is frozen: it melts at {limit}.",
    "boil": "boils: it is liquid only up to {limit}. Raise the pressure.",
    "condense": "condenses: it is a gas only down to {limit}. Lower the pressure.",
    "range": "is outside its data, which end at {limit}.",
}


def load_medium(
    name: str | Substance, pressure: float, inlet_temperature: float, coldest: float, hottest: float
) -> Medium:
    """The phase that the fluid has at its inlet, over as much of coldest to hottest as it can be.

    Nearby arguments give the same object.
    """
    if not (0 < pressure < math.inf and 0 < inlet_temperature < math.inf):
        raise CaseError(f"The pressure and temperature of {name} must be positive and finite.")
    found = find_substance(name) if isinstance(name, str) else name
    substance = phase_at(found, pressure, inlet_temperature) if isinstance(found, Fluid) else found
    _check_inlet(substance, pressure, inlet_temperature)
    coldest = max(min(inlet_temperature, coldest), 0)
    hottest = min(max(inlet_temperature, hottest), HOTTEST)
    doublings = math.log2(pressure / ORIGIN_PRESSURE)
    for step, bands in GRIDS:
        low = math.ceil((coldest - ORIGIN_TEMPERATURE) / step) - 1
        high = math.floor((hottest - ORIGIN_TEMPERATURE) / step) + 1
        if medium := _fit(substance, step, low, high, bands, math.floor(doublings * bands)):
            return medium
    raise CaseError(
        f"{substance.name} at {bar(pressure)} changes too sharply between {celsius(coldest)} and "
        f"{celsius(hottest)} to serve as a source or sink, as a fluid does near its critical "
        "point. Choose a pressure further from the critical one, or a narrower range."
    )


@cache
def _fit(
    substance: Substance, step: int, low: int, high: int, bands: int, band: int
) -> Medium | None:
    window = Span(*(ORIGIN_TEMPERATURE + step * i for i in (low, high)))
    pressures = Span(*(ORIGIN_PRESSURE * 2 ** (i / bands) for i in (band, band + 1)))
    return fit_medium(substance, window, pressures)


@cache
def find_substance(name: str) -> Fluid | Liquid | Brine:
    """A name that both kinds have, such as "Water", means the fluid with an equation of state."""
    name = TRADE_NAMES.get(re.sub(r"[\s\-_]", "", name.lower()), name)
    base, strength = split_strength(name)
    if base.upper() == BRINE.upper():
        return load_brine(strength)
    if read_mixture(name):
        raise CaseError(f'"{name}" is a mixture, which only the working fluid of a cycle may be.')
    try:
        return load_fluid(name)
    except CaseError:
        if is_liquid_name(name):
            return load_liquid(name)
    known = [spelling for fluid in all_fluids() for spelling in (*fluid.aliases, fluid.name)]
    known += [liquid.removeprefix(PREFIX) for liquid in liquid_names()] + [BRINE]
    raise CaseError(f'"{name}" is not a known pure fluid or liquid.{suggestion(name, known)}')


def _check_inlet(substance: Substance, p: float, T: float) -> None:
    low, high = _limits(substance, p)
    if not low.temperature - ROUNDING <= T <= high.temperature + ROUNDING:
        limit = low if low.temperature > T else high
        problem = OUTSIDE[limit.reason].format(limit=celsius(limit.temperature))
        raise CaseError(f"{substance.name} at {bar(p)} and {celsius(T)} {problem}")


@lru_cache(REMEMBERED_PRESSURES)
def _limits(substance: Substance, p: float) -> tuple[Limit, Limit]:
    return substance.limits(p)
