"""The wall of a moving-boundary exchanger: one temperature a zone, between two films.

Heat is worked out from a zone's two inlet temperatures. At rest that equals the log-mean form, and
in between it lets the profiles cross.
"""

from itertools import accumulate
from typing import NamedTuple

from ...fluids.states import Phase
from ...nlp.maths import Value, sqrt
from ...nlp.rates import Moving, add_rate
from ...nlp.unknown import Unknown
from ..unit import UnitData
from .cells import Cell, log_mean
from .films import mean_cp
from .sides import MediumSide

STEEL_HEAT_CAPACITY = 500.0  # J/(kg K)


class MovingZone(NamedTuple):
    name: str
    cell: Cell
    flow: Value
    flux: Value
    """Of heat, from the wall to the working fluid."""
    U: Value
    inside: Value
    """The share of the resistance that lies on the working fluid's side."""


def add_zone(unit: UnitData, name: str, cell: Cell, flow: Value) -> MovingZone:
    inlet, outlet = unit.states["inlet"], unit.states["outlet"]
    flux = Unknown(inlet.flow * (outlet.h - inlet.h) / unit.wall.area, scale=1e4)
    unit.add_component(f"{name}_flux", flux)
    inner, outer = unit.steady.resistances(unit, cell, flow, sqrt(flux**2 + 1))
    return MovingZone(name, cell, flow, flux, 1 / (inner + outer), inner / (inner + outer))


def add_wall(unit: UnitData, zones: list[MovingZone], shares: list[Moving]) -> Value:
    """The zones run with the working fluid. Gives the heat that the wall holds."""
    walls, net_heats = [], []
    for zone, share in zip(zones, shares, strict=True):
        wall, net_heat = _add_films(unit, zone, share.value * unit.wall.area)
        walls.append(wall)
        net_heats.append(net_heat)

    # A boundary that moves hands metal, at its own temperature, from one zone to the next.
    handed: list[Value] = [0.0]
    for i, boundary in enumerate(accumulate(shares[:-1])):
        before, behind = shares[i].value, shares[i + 1].value
        weighted = behind * walls[i].value + before * walls[i + 1].value
        handed.append(boundary.rate * weighted / (before + behind))
    handed.append(0.0)

    held = [share * T for share, T in zip(shares, walls, strict=True)]
    capacity = _capacity(unit)
    for i, zone in enumerate(zones):
        unit.equation(
            f"{zone.name}_wall_energy",
            capacity * (held[i].rate + handed[i] - handed[i + 1]) == net_heats[i],
            "The wall keeps what it does not pass on",
        )
    return capacity * sum(x.value for x in held)


def _add_films(unit: UnitData, zone: MovingZone, area: Value) -> tuple[Moving, Value]:
    """Gives the temperature of a zone's wall, and the heat that this takes less what it gives."""
    other, name, cell = unit.other, zone.name, zone.cell
    fluid_T, other_T = cell.start.state.T, cell.end.other_temperature  # each as it enters
    T = Unknown(fluid_T + zone.inside * (other_T - fluid_T), scale=30)
    unit.add_component(f"{name}_wall", T)
    wall = add_rate(unit, f"{name}_wall", T, 1.0)

    coefficient = _heat_per_kelvin(other, zone, zone.U * area) / area
    entering = other.package.enthalpy(cell.end.other_temperature, other.entry.p)
    leaving = other.package.enthalpy(cell.start.other_temperature, other.entry.p)
    arriving = other.entry.flow * (entering - leaving)
    unit.equation(
        f"{name}_film", zone.inside * zone.flux == coefficient * (T - fluid_T), "Wall to fluid"
    )
    unit.equation(
        f"{name}_other_film",
        (1 - zone.inside) * arriving == coefficient * area * (other_T - T),
        "Other stream to wall",
    )
    return wall, arriving - zone.flux * area


def _capacity(unit: UnitData) -> Value:
    """The heat capacity of the metal, and of as much of the other stream as of working fluid."""
    medium = unit.other.package.medium
    T, p = (medium.min_temperature + medium.max_temperature) / 2, float(medium.ends[0].mean())
    held = float(medium.density(T, p) * medium.heat_capacity(T, p))
    return STEEL_HEAT_CAPACITY * unit.wall.metal + held * unit.wall.volume


def _heat_per_kelvin(other: MediumSide, zone: MovingZone, conductance: Value) -> Value:
    """The heat of a counterflow zone for each kelvin between its two inlets."""
    a, b = zone.cell.start.state, zone.cell.end.state
    if zone.cell.phase is Phase.TWO_PHASE:
        own = (b.T - a.T) / (b.h - a.h) / zone.flow
    else:
        own = 1 / (zone.flow * mean_cp(b.h - a.h, b.T - a.T, (a.single or b.single).cp))
    theirs = 1 / (other.entry.flow * other.bulk(zone.cell.start, zone.cell.end).cp)
    return 1 / (theirs + 1 / (conductance * log_mean(0.0, conductance * (theirs - own))))
