"""The default values and limits that a component has for its place in the network."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from ..cases.case import Case
from ..cases.levels import Level
from ..cases.network import CHANGE_PHASE
from ..cases.paths import HOT, side_of
from ..cases.registry import EXCHANGERS
from ..fluids.fluid import HIGHEST_SUBCRITICAL, Fluid
from ..fluids.media import Medium
from ..fluids.mixtures.mixture import Mixture
from .circuit_fluids import LOOP_PRESSURE, pressure_names, pressure_of
from .layout import Layout

LOWEST_SUPERCRITICAL = 1.01  # of the critical pressure
ABOVE_LOWEST = (
    1.0001  # of the lowest saturation pressure, so that this limit binds before the bound
)
LEAST_DUTY = 1.0  # W

Default = tuple[str, float]
Placed = Mapping[str, tuple[Default, ...]]
"""By component, and without its name in front."""


def network_defaults(
    case: Case,
    layout: Layout,
    fluids: Mapping[str, Fluid],
    media: Mapping[str, Medium],
    sizing: frozenset[str],
) -> Placed:
    found = _pressure_limits(layout, tuple(fluids.values()))
    if case.has_paths:  # a preset has no need of these
        found += (*_pressure_changes(case, layout), *_medium_limits(case, layout, media))
        found += tuple(_least_duties(case, sizing))
    return _by_component(found)


@lru_cache(maxsize=256)
def _by_component(defaults: tuple[Default, ...]) -> Placed:
    placed: dict[str, tuple[Default, ...]] = {}
    for key, value in defaults:
        component, _, name = key.partition(".")
        placed[component] = (*placed.get(component, ()), (name, value))
    return placed


@lru_cache(maxsize=256)
def _pressure_limits(layout: Layout, fluids: tuple[Fluid, ...]) -> tuple[Default, ...]:
    """Each level stays clear of the critical pressure, and within its fluid's data.

    A mixture's critical point moves with its composition, so its own equations see to that.
    """
    levels, found = layout.levels, []
    for cycle, fluid in zip(layout.network.cycles, fluids, strict=False):
        if isinstance(fluid, Mixture):
            continue
        for level in levels.of(cycle):
            name, is_exchanger = _pressure_name(layout, level)
            if layout.kind_at(level[0]) == "transcritical":
                found.append((f"{name}.max", fluid.max_pressure))
                found.append((f"{name}.min", LOWEST_SUPERCRITICAL * fluid.critical_pressure))
                continue
            is_capped = any(layout.kind_at(x[0]) != "transcritical" for x in levels.above(level))
            if is_exchanger or not is_capped:
                found.append((f"{name}.max", HIGHEST_SUBCRITICAL * fluid.critical_pressure))
            if not levels.below(level):
                found.append((f"{name}.min", ABOVE_LOWEST * fluid.min_saturation_pressure))
    return tuple(found)


def _pressure_name(layout: Layout, level: Level) -> tuple[str, bool]:
    """That of its first evaporator or condenser, if it has one, or else of what feeds it."""
    types = layout.network.types
    for pipe in level:
        if (types[pipe.origin], side_of(pipe.start)) in CHANGE_PHASE:
            return f"{pipe.origin}.pressure", True
    feeder = next(pipe.origin for pipe in level if pipe.origin in layout.levels.steps)
    return f"{feeder}.outlet_pressure", False


def _pressure_changes(case: Case, layout: Layout) -> Iterator[Default]:
    """A pump or a valve changes the pressure only where its loop calls for that."""
    levels, network = layout.levels, layout.network
    for name in network.of_type("pump", "valve"):
        is_pump = network.types[name] == "pump"
        change = f"{name}.pressure_rise" if is_pump else f"{name}.pressure_drop"
        if name in levels.idle and not case.mentions(f"{name}.outlet_pressure"):
            yield change, 0.0
        elif is_pump and name in levels.steps and not levels.must_rise(name):
            yield f"{change}.min", 0.0
    for loop in network.circuits:
        if not (loop.boundaries or loop.is_cycle or any(map(case.mentions, pressure_names(loop)))):
            yield f"{loop.name}.inlet_pressure", LOOP_PRESSURE


def _medium_limits(case: Case, layout: Layout, media: Mapping[str, Medium]) -> Iterator[Default]:
    """Keep each medium in its phase, wherever it is at its hottest or its coldest.

    A source or a sink with one return has such a limit of its own.
    """
    network = layout.network
    for pipe in network.pipes:
        side, owner = side_of(pipe.start), layout.owners[pipe]
        if network.types[pipe.origin] not in EXCHANGERS or layout.is_working(pipe):
            continue
        is_free = f"{owner}.heat_capacity" in case.entries
        if is_free or side_of(pipe.end) == side or [pipe] in network.ends.values():
            continue
        low, high = media[owner].limits(pressure_of(case, owner))
        name = f"{pipe.origin}.{side}_outlet_temperature"
        if side == HOT:
            yield f"{name}.min", low.temperature
        else:
            yield f"{name}.max", high.temperature


def _least_duties(case: Case, sizing: frozenset[str]) -> Iterator[Default]:
    """Heat must not flow backwards through an exchanger that the best plant would do without."""
    for name in case.network.of_type("exchanger", "evaporator", "condenser"):
        if name in sizing:
            yield f"{name}.duty.min", LEAST_DUTY
