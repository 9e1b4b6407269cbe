"""What fills a plant: a working fluid in each cycle, and a medium in every other circuit."""

from collections.abc import Collection, Mapping
from functools import lru_cache

from ..cases.case import Case
from ..cases.catalogue import find_fluid, why_not_working_fluid
from ..cases.entries import typical
from ..cases.mixtures import read_mixture, read_rule
from ..cases.network import Circuit
from ..cases.requirements import LIQUID_LIKE_CP
from ..errors import BoundaryError, CaseError
from ..fluids.flue_gas import read_flue_gas
from ..fluids.fluid import Fluid, load_fluid
from ..fluids.liquids import LiquefiedGas
from ..fluids.media import Medium, find_substance, load_medium
from ..fluids.mixtures.mixture import mixture_of
from .supplies import supply_of

HOTTEST_WATER, COLDEST_AIR = 550.0, 200.0  # K, as stand-ins
LOOP_PRESSURE = 10e5  # Pa, of a liquid's loop, unless one of its pumps gives it


def working_fluid(case: Case, cycle: Circuit) -> Fluid:
    name = case.loop_entry(cycle, "fluid")
    return _working_fluid(name, case[name], case["mixing_rule"])


@lru_cache(maxsize=16)
def _working_fluid(name: str, given: str, mixing_rule: str) -> Fluid:
    if recipe := read_mixture(given):
        try:
            return mixture_of(recipe, read_rule(mixing_rule))
        except CaseError as error:
            raise CaseError(f'{name} = "{given}" {error}') from None
    try:
        reason = why_not_working_fluid(find_fluid(given))
    except CaseError:
        reason = f"{given} is known only as a liquid, so it cannot boil or expand."
    if reason:
        raise CaseError(f"{name}: {reason}")
    return load_fluid(given)


def media_of(case: Case, changing: Collection[str] = ()) -> dict[str, Medium]:
    """By the name of each source, sink and loop of liquid. Those `changing` phase get a liquid."""
    entries, network = case.entries, case.network

    def extremes(its_type: str, side: str) -> list[float]:
        return [
            entries.get(f"{name}.temperature.{side}") or supply_of(case, name).temperature
            for name in network.of_type(its_type)
        ]

    coldest, hottest = min(extremes("sink", "min")), max(extremes("source", "max"))
    coldest = min(coldest, typical(entries, "ambient.temperature", coldest))
    media: dict[str, Medium] = {}
    for circuit in network.circuits:
        for name in circuit.boundaries:
            fit = _condensate if name in changing else _supplied
            media[name] = fit(case, name, coldest, hottest)
        for other in circuit.boundaries[1:]:
            _refuse_unlike(case, media, circuit.name, other)
        if not (circuit.boundaries or circuit.is_cycle):
            media[circuit.name] = _circulating(case, circuit, coldest, hottest)
    return media


def pressure_of(case: Case, owner: str) -> float:
    """Of the medium of a source, a sink or a loop."""
    network = case.network
    if owner in network.ends:
        return supply_of(case, owner).pressure
    loop = network.circuit_of[network.pipe_from[owner]]
    given = (typical(case.entries, name) for name in pressure_names(loop))
    return next(filter(None, given), LOOP_PRESSURE)


def pressure_names(loop: Circuit) -> list[str]:
    return [f"{pump}.{end}_pressure" for pump in loop.pumps for end in ("inlet", "outlet")]


def _supplied(case: Case, name: str, coldest: float, hottest: float) -> Medium:
    """With a constant heat capacity, the medium gives only density and transport properties."""
    entries = case.entries
    T, p, _ = supply_of(case, name)
    composition = entries.get(f"{name}.composition")
    substance = read_flue_gas(composition) if composition else case[f"{name}.fluid"]
    if substance:
        try:
            medium = load_medium(substance, p, T, coldest, hottest)
        except CaseError as error:
            names = ", ".join(f"{name}.{x}" for x in ("fluid", "temperature", "pressure"))
            raise BoundaryError(f"{names}: {error}") from None
    else:
        medium = _stand_in(entries[f"{name}.heat_capacity"], T, p, coldest, hottest)
    if not medium.is_gas and case.mentions(f"{name}.normal_volume_flow"):
        raise CaseError(
            f"{name}: a normal volume measures a gas, and {medium.name} arrives as a liquid. "
            f"Give {name}.volume_flow in m^3/h, or {name}.flow."
        )
    return medium


def _stand_in(heat_capacity: float, T: float, p: float, coldest: float, hottest: float) -> Medium:
    """For a stream of which only the heat capacity is known: water, liquefied gas or air."""
    water = load_fluid("Water")
    if heat_capacity > LIQUID_LIKE_CP and water.min_temperature < T < HOTTEST_WATER:
        above_boiling = max(p, 2 * water.saturation_pressure(T))
        return load_medium("Water", above_boiling, T, coldest, hottest)
    return load_medium(LiquefiedGas() if T < COLDEST_AIR else "Air", p, T, coldest, hottest)


def _condensate(case: Case, name: str, coldest: float, hottest: float) -> Medium:
    """The liquid of a source that changes phase."""
    fluid, p = load_fluid(case[f"{name}.fluid"]), pressure_of(case, name)
    boiling = float(fluid.saturation(p).T_bubble)
    T = max(min(coldest, boiling - 1), fluid.min_temperature + 0.5)
    return load_medium(fluid.name, p, T, coldest, boiling)


def _circulating(case: Case, loop: Circuit, coldest: float, hottest: float) -> Medium:
    """In the phase that it has when the plant is cold."""
    name, p = case.loop_entry(loop, "fluid"), pressure_of(case, loop.name)
    if read_mixture(case[name]):
        raise CaseError(
            f'{name} = "{case[name]}" is a mixture, which only a loop with an expander may hold. '
            f"Give {loop.name}.fluid."
        )
    substance = find_substance(case[name])
    if isinstance(substance, Fluid):
        melting = substance.min_temperature
    else:
        melting = substance.limits(p)[0].temperature
    try:
        return load_medium(case[name], p, max(coldest, melting + 1), coldest, hottest)
    except CaseError as error:
        raise CaseError(f"{name}, {loop.name}.inlet_pressure: {error}") from None


def _refuse_unlike(case: Case, media: Mapping[str, Medium], *names: str) -> None:
    first, second = (
        (media[x].name, media[x].is_gas, case.entries.get(f"{x}.heat_capacity")) for x in names
    )
    if first != second:
        raise CaseError(
            f"paths: {' and '.join(names)} mix, so they must be one fluid in one phase. Give them "
            "the same, or keep their paths apart."
        )
