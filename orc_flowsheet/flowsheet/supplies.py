"""The state in which each source and sink arrives, and which of them change phase."""

from functools import lru_cache
from typing import NamedTuple

from ..cases.case import Case
from ..cases.entries import typical
from ..cases.network import Circuit
from ..cases.requirements import TOWER_AIR
from ..cases.units import ATMOSPHERE, PRESSURE, TEMPERATURE
from ..components.boundaries.cooling_tower import COLDEST_WATER
from ..correlations import moist_air
from ..errors import BoundaryError, CaseError
from ..fluids.fluid import Fluid
from ..fluids.media import find_substance
from ..fluids.states import Phase

AGREEMENT = 0.5  # K, between a saturated source's temperature and that of its pressure
THINNEST_AIR = 0.3e5  # Pa
USUAL_APPROACH, MILD_WET_BULB = 5.0, 293.0  # K
APPROACH_GROWTH = 0.4  # for each kelvin of a colder wet bulb: cold air takes up less water


class Supply(NamedTuple):
    temperature: float
    pressure: float
    quality: float | None = None


@lru_cache(maxsize=16)
def supply_of(case: Case, name: str) -> Supply:
    """A quality settles one of the temperature and the pressure by the other."""
    if name in case.towers:
        return Supply(likely_cold_water(case, name), case[f"{name}.pressure"])
    T, quality = (typical(case.entries, f"{name}.{x}") for x in ("temperature", "quality"))
    if quality is None:
        return Supply(T, case[f"{name}.pressure"])
    fluid = pure_fluid(case, name, f"{name}.quality")
    low, high = fluid.min_saturation_pressure, fluid.max_saturation_pressure
    coldest, hottest = (fluid.dew_point(p) for p in (low, high))
    p = case.entries.get(f"{name}.pressure")
    if not (low <= p <= high if p else coldest <= T <= hottest):
        given = f"pressure = {PRESSURE.show(p)}" if p else f"temperature = {TEMPERATURE.show(T)}"
        raise CaseError(
            f"{name}.quality has no meaning at {name}.{given}: {fluid.name} boils from "
            f"{TEMPERATURE.show(coldest)} at {PRESSURE.show(low)} to {TEMPERATURE.show(hottest)} "
            f"at {PRESSURE.show(high)}."
        )
    if not p:
        return Supply(T, float(fluid.saturation_pressure(T)), quality)
    boiling = fluid.dew_point(p)
    if T is not None and abs(T - boiling) > AGREEMENT:
        raise CaseError(
            f"{name}.quality says that it is saturated, but {fluid.name} at {PRESSURE.show(p)} "
            f"boils at {TEMPERATURE.show(boiling)}, and {name}.temperature is "
            f"{TEMPERATURE.show(T)}. Give only two of the three."
        )
    return Supply(boiling, p, quality)


def likely_cold_water(case: Case, tower: str) -> float:
    """The temperature of a tower's water is a result, and this is its starting value."""
    entries, name = case.entries, f"{tower}.temperature"
    if name in entries:
        return entries[name]
    T, humidity = (typical(entries, x) for x in TOWER_AIR)
    p = typical(entries, "ambient.pressure", ATMOSPHERE)
    low, high = moist_air.TEMPERATURES
    if not (low <= T <= high and p >= THINNEST_AIR):
        raise BoundaryError(
            f"ambient.temperature = {TEMPERATURE.show(T)} at {PRESSURE.show(p)} is no air for a "
            f"cooling tower. It must be from {TEMPERATURE.show(low)} to {TEMPERATURE.show(high)}, "
            f"at {PRESSURE.show(THINNEST_AIR)} or more."
        )
    wet_bulb = moist_air.wet_bulb(T, p, humidity)
    if f"{tower}.approach" in entries:
        likely = wet_bulb + entries[f"{tower}.approach"]
    else:
        likely = wet_bulb + USUAL_APPROACH + APPROACH_GROWTH * max(MILD_WET_BULB - wet_bulb, 0)
    return max(likely, entries.get(f"{name}.min", COLDEST_WATER))


def implied_by_quality(case: Case) -> dict[str, float]:
    """The temperatures and pressures that are results. A given pressure is the input."""
    found = {}
    for name in case.network.of_type("source"):
        if case.mentions(f"{name}.quality"):
            what = "temperature" if f"{name}.pressure" in case.entries else "pressure"
            found[f"{name}.{what}"] = getattr(supply_of(case, name), what)
    return found


def pure_fluid(case: Case, name: str, asker: str) -> Fluid:
    """The fluid of a source that changes phase. `asker` starts the message if it has none."""
    given = case.entries.get(f"{name}.fluid")
    fluid = given and f"{name}.heat_capacity" not in case.entries and find_substance(given)
    if not isinstance(fluid, Fluid):
        raise CaseError(
            f'{asker} needs a fluid that can boil. Give {name}.fluid, such as "Water", and no '
            f"{name}.heat_capacity."
        )
    return fluid


def changing_phase(case: Case, coldest: float) -> tuple[tuple[str, Phase], ...]:
    """The sources that need an equation of state, and the phase in which each arrives."""
    found = []
    for circuit in case.network.circuits:
        if circuit.boundaries and _changes_phase(case, circuit, coldest):
            found += [(name, _phase(case, name, circuit)) for name in circuit.boundaries]
    return tuple(found)


def _changes_phase(case: Case, circuit: Circuit, coldest: float) -> bool:
    return circuit.has_levels or any(
        case.mentions(f"{name}.quality") or _may_condense(case, name, coldest)
        for name in circuit.boundaries
        if case.types[name] == "source"
    )


def _may_condense(case: Case, name: str, coldest: float) -> bool:
    """A vapour that is kept above its dew point is only a gas."""
    given = case.entries.get(f"{name}.fluid")
    if not given or f"{name}.heat_capacity" in case.entries:
        return False
    fluid, (T, p, _) = find_substance(given), supply_of(case, name)
    if not isinstance(fluid, Fluid):
        return False
    if not fluid.min_saturation_pressure < p < fluid.max_saturation_pressure:
        return False
    outlets = (case.entries.get(f"{name}.outlet_temperature{side}", 0) for side in ("", ".min"))
    if not max(coldest, *outlets) < fluid.dew_point(p) < T:
        return False
    if f"{name}.pressure" not in case.entries:  # more likely forgotten than meant
        raise CaseError(
            f"{name}.fluid: {fluid.name} at {TEMPERATURE.show(T)} is a vapour at the default "
            f"{PRESSURE.show(p)}, and would condense. Give {name}.pressure: that of the vapour, "
            "or for a liquid one at which it does not boil."
        )
    return True


def _phase(case: Case, name: str, circuit: Circuit) -> Phase:
    fluid = pure_fluid(case, name, f"paths: the stream of {circuit.name} changes phase, which")
    T, p, quality = supply_of(case, name)
    if quality is not None:
        return Phase.TWO_PHASE if quality else Phase.LIQUID
    if not fluid.min_saturation_pressure < p < fluid.max_saturation_pressure:
        raise CaseError(
            f"{name}.pressure must be below {PRESSURE.show(fluid.max_saturation_pressure)}, since "
            f"its stream changes phase."
        )
    return Phase.VAPOUR if fluid.dew_point(p) < T else Phase.LIQUID
