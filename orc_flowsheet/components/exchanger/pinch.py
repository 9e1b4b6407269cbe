"""Hold a pinch along the whole of an exchanger, and measure it on a fine grid.

The smallest difference often lies between two nodes. So each zone has a probe, unless a pure fluid
boils or condenses in it: one more node, which is either parked, or follows the point where the two
profiles are parallel.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import Param, Var
from scipy.interpolate import CubicSpline

from ...fluids.medium import STRAY
from ...fluids.states import MediumState, ModelFluid, Phase, State, add_state
from ...nlp.compiled import Array
from ...nlp.maths import Value, exp, horner, sqrt
from ...nlp.unknown import Unknown
from ..unit import Findings, Reading, Watched
from .sides import Node
from .zones import Zone

GRID = np.linspace(0, 1, 101)  # in each zone; a parabola then refines the smallest difference
SOLVED, SOLVED_SUPERCRITICAL = 13, 41  # true states in each zone, which a spline joins up
SOLVED_GLIDING = 25  # a trace of a heavy part bends the end of a glide sharply
NUDGE = 50.0  # J/kg, over which the slope of a glide is taken
SHORTEST_GLIDE = 1e3  # J/kg: in a zone with less, friction no longer counts in that slope
AIM, TOLERANCE = 1e-3, 1e-2  # K short of the pinch: worth solving again, and unacceptable
FLAT = 1e-6  # K
PARKED = 0.55  # of the way along its zone, which is never a node of an even grid
OVERSHOOT = 0.05  # of its zone, by which a probe may pass either end
SAME_PRESSURE = 1e-9  # a smaller share is no pressure drop
HIGHEST_DEGREE = 4  # of the polynomial for the pressure along a zone
WATCHED_PROPERTIES = ("p", "h", "T", "log_density")


class Profile(NamedTuple):
    """Both streams along an exchanger, from the leading stream's inlet."""

    duty: Array
    pressure: Array
    enthalpy: Array
    entropy: Array
    temperature: Array
    other_temperature: Array
    other: "Profile | None" = None
    """The other stream's own states at the same places, where it is a working fluid."""

    def apart(self) -> list["Profile"]:
        """From one whose arrays have a row for each of many points, one for each point."""
        others = self.other.apart() if self.other else [None] * len(self.duty)
        return list(map(Profile, *self[:-1], others))


@dataclass(frozen=True)
class Probe:
    """One more node in a zone. It stays at `parked_at`, unless `follows` is 1."""

    zone: int
    parked_at: Param
    follows: Param
    variables: list[Var]


class PinchWatch:
    """Adds an exchanger's probes, and checks its pinch after each solve."""

    def __init__(self, exchanger: Any) -> None:
        self.exchanger = exchanger
        self.probes: list[Probe] = []
        self.nodes = [node for _, nodes in exchanger.zones for node in nodes]
        inlet, entry = exchanger.states["inlet"], exchanger.other.entry
        self.sides = {"leading": inlet, "opposite": entry}
        along = {
            "leading": [n.state for n in self.nodes],
            "opposite": [n.other for n in self.nodes],
        }
        exchanger.watched["flows"] = [exchanger.rate, exchanger.other.rate]
        for side, first in self.sides.items():
            if isinstance(first, MediumState):
                last = exchanger.states["outlet"] if side == "leading" else exchanger.other.exit
                exchanger.watched[side] = [first.p, last.p, first.h, first.cp]
            else:
                exchanger.watched[side] = [
                    getattr(state, name) for name in WATCHED_PROPERTIES for state in along[side]
                ]
        exchanger.watched["temperatures"] = [node.state.T for node in self.nodes]
        exchanger.watched["temperatures"] += [node.other_temperature for node in self.nodes]
        if isinstance(inlet, MediumState):
            exchanger.watched["enthalpies"] = [node.state.h for node in self.nodes]
        is_supercritical = Phase.SUPERCRITICAL in exchanger.zone_phases[0]
        glides = any(isinstance(x, State) and x.glides for x in self.sides.values())
        solved = SOLVED_GLIDING if glides else SOLVED
        self.spread, self.refine = _weights(len(exchanger.zones[0][1]), is_supercritical, solved)

    def differences(self) -> list[Value]:
        """The temperature differences on which a pinch falls. Adds the probes."""
        zones, phases = self.exchanger.zones, self.exchanger.zone_phases
        nodes = [zones[0][1][0], *(node for _, zone in zones for node in zone[1:])]
        nodes += [self._add_probe(i) for i, both in enumerate(phases) if self.bends(both)]
        return [exp(node.log_difference) for node in nodes]

    def bends(self, zone: Zone) -> bool:
        """Against a pure fluid that boils or condenses, the smallest difference is at an end."""
        sides = zip(zone, self.sides.values(), strict=True)
        return all(phase is not Phase.TWO_PHASE or first.glides for phase, first in sides)

    def samples(self, watched: Watched) -> dict[str, tuple[ModelFluid, Array]]:
        return {
            f"{side}_samples": (first.fluid, self._spread(watched[side], len(WATCHED_PROPERTIES)))
            for side, first in self.sides.items()
            if not isinstance(first, MediumState)
        }

    def _spread(self, at_the_nodes: Array, rows: int) -> Array:
        spread = at_the_nodes.reshape(-1, len(self.spread)) @ self.spread
        return spread.reshape(len(at_the_nodes), rows, -1)

    def measure(self, watched: Watched) -> dict[str, Sequence[Any]]:
        """Each point's profile, and in each zone the place and size of its smallest difference."""
        profiles, sign = self._profiles(watched), self.exchanger.sign
        differences = sign * (profiles.other_temperature - profiles.temperature)
        lowest = _lowest(differences.reshape(-1, len(self.refine)) @ self.refine)
        true = np.stack([profiles.temperature, profiles.other_temperature], axis=1)
        nodes = watched["temperatures"].reshape(len(true), 2, -1)
        beyond = np.maximum(nodes.max(2) - true.max(2), true.min(2) - nodes.min(2))
        return {
            "has_false_node": (beyond.max(1) > STRAY).tolist(),
            "profile": profiles.apart(),
            "lowest": lowest.reshape(len(differences), -1, 2).tolist(),
        }

    def inspect(self, reading: Reading, pinch: float | None) -> Findings:
        lowest = reading["lowest"]
        sizes = [difference for _, difference in lowest]
        if not math.isfinite(sum(sizes)):
            return Findings(faults=["has states outside the range of its fluids."])
        if reading["has_false_node"]:
            return Findings(faults=["has a node at a temperature that its stream never has."])
        smallest = min(sizes)
        findings = Findings({"pinch": smallest}, profile=reading["profile"])
        if smallest < (pinch or 0.0) - TOLERANCE:
            advice = "" if pinch else " Give it more `cells`."
            findings.faults.append(f"has a pinch of {smallest:.3f} K between its nodes.{advice}")
        for i, probe in enumerate(self.probes):
            now = reading[f"probe_{i}"]
            findings.adjustments += _steer(probe, now, lowest[probe.zone], pinch or 0.0)
        return findings

    def _add_probe(self, zone: int) -> Node:
        unit, name = self.exchanger, f"probe_{zone + 1}"
        phase, nodes = unit.zones[zone]
        parked_at = Param(initialize=PARKED, mutable=True)
        follows = Param(initialize=0, mutable=True)
        in_a_glide = Phase.TWO_PHASE in unit.zone_phases[zone]
        overshoot = (
            0.0 if in_a_glide else OVERSHOOT
        )  # there is no equilibrium beyond a glide's ends
        place = Unknown(parked_at, -overshoot, 1 + overshoot, scale=1)
        for part, item in {"parked_at": parked_at, "follows": follows, "place": place}.items():
            unit.add_component(f"{name}_{part}", item)
        first, last = nodes[0].state, nodes[-1].state
        rise, pressures = last.h - first.h, [node.state.p for node in nodes]

        def pressure(at: Value) -> Value:
            return _smooth_curve(pressures, at) if unit.has_pressure_drop else last.p

        state = unit.state(name, phase, pressure(place), h=first.h + place * rise)
        node = unit.add_node(name, state, unit.zone_phases[zone].opposite)

        if in_a_glide:
            behind = place - NUDGE * rise / (rise**2 + SHORTEST_GLIDE**2)
            own = self._warming(f"{name}_beside", state, pressure(behind)) / unit.rate
            other = self._opposite_warming(f"{name}_opposite_beside", node) / unit.other.rate
            mismatch = (other - own) / sqrt(other**2 + own**2)
        else:
            other_rate = unit.other.rate * unit.other.cp(node)
            mismatch = unit.rate * node.state.cp / other_rate - 1
        unit.equation(
            f"{name}_position",
            follows * mismatch + (1 - follows) * (place - parked_at) == 0,
            "The probe is parked, or lies where both streams have one heat capacity rate",
        )
        unit.watched[f"probe_{len(self.probes)}"] = [place, follows, exp(node.log_difference)]
        names = [name + x for x in ("", "_opposite", "_beside", "_opposite_beside")]
        blocks = [unit.component(n) for n in names if hasattr(unit, n)]
        inner = [variable for block in blocks for variable in block.component_data_objects(Var)]
        self.probes.append(Probe(zone, parked_at, follows, [place, node.log_difference, *inner]))
        return node

    def _warming(self, name: str, state: State | MediumState, p: Value) -> Value:
        """dT/dh. A glide has no cp, so it takes a state just behind, where the pressure is p."""
        if not (isinstance(state, State) and state.phase is Phase.TWO_PHASE):
            return 1 / state.cp
        behind = add_state(self.exchanger, name, state.fluid, state.phase, p, h=state.h - NUDGE)
        return (state.T - behind.T) / NUDGE

    def _opposite_warming(self, name: str, node: Node) -> Value:
        side = self.exchanger.other
        if node.other is None:
            return 1 / side.cp(node)
        slope = (side.exit.p - side.entry.p) / (side.exit.h - side.entry.h)
        fall = NUDGE * slope if self.exchanger.has_secondary_drop else 0
        return self._warming(name, node.other, node.other.p - fall)

    def _profiles(self, watched: Watched) -> Profile:
        """Both streams along the exchanger, with a row for each point."""
        flow, other_flow = _columns(watched["flows"])
        if "leading_samples" in watched:
            p, h, T, s = watched["leading_samples"].swapaxes(0, 1)
        else:
            h = self._spread(watched["enthalpies"], 1)[:, 0]
            *ends, _, cp = _columns(watched["leading"])
            T = _temperatures(self.sides["leading"].package, h, ends, cp)
            p, s = ends[0] + _shares(h) * (ends[1] - ends[0]), np.full_like(h, np.nan)
        duty = flow * np.abs(h - h[:, :1])
        if "opposite_samples" in watched:
            other_p, other_h, other_T, other_s = watched["opposite_samples"].swapaxes(0, 1)
            opposite = Profile(duty, other_p, other_h, other_s, other_T, T)
            return Profile(duty, p, h, s, T, opposite.temperature, opposite)
        *ends, entering, cp = _columns(watched["opposite"])
        enthalpies = entering - flow * (h[:, -1:] - h) / other_flow
        across = _temperatures(self.sides["opposite"].package, enthalpies, ends[::-1], cp)
        return Profile(duty, p, h, s, T, across)


def _columns(table: Array) -> Array:
    return table.T[:, :, None]


def _temperatures(package: Any, h: Array, pressures: list[Array], cp: Array) -> Array:
    """A medium's temperatures. Its pressure goes evenly with h, from the first to the second."""
    first, last = pressures
    T = package.temperature(h, first, cp)
    if (np.abs(last - first) <= SAME_PRESSURE * first).all():
        return T
    return T + _shares(h) * (package.temperature(h, last, cp) - T)


def _shares(h: Array) -> Array:
    """How much of its whole change of enthalpy each point has made."""
    return (h - h[:, :1]) / (h[:, -1:] - h[:, :1])


@cache
def _weights(nodes: int, is_supercritical: bool, count: int) -> tuple[Array, Array]:
    """Matrices that take values from a zone's nodes to its solved states, and on to the grid."""
    if is_supercritical:
        solved = np.linspace(0, 1, SOLVED_SUPERCRITICAL)
    else:  # closer together at the ends, where the heat capacity changes fastest
        solved = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    spread = np.array([np.interp(solved, np.linspace(0, 1, nodes), unit) for unit in np.eye(nodes)])
    return spread, CubicSpline(solved, np.eye(len(solved)))(GRID).T


def _lowest(differences: Array) -> Array:
    """For each zone's row: where in it the smallest difference lies, and its size."""
    zones, i = np.arange(len(differences)), differences.argmin(axis=1)
    middle = np.minimum(np.maximum(i, 1), len(GRID) - 2)
    before, here, after = differences[zones, middle + np.array([[-1], [0], [1]])]
    slope, curvature = (after - before) / 2, before - 2 * here + after
    is_inside = curvature > np.abs(slope)  # the parabola has a minimum between these three points
    shift = -slope / np.where(is_inside, curvature, 1.0)
    place = GRID[1] * np.where(is_inside, middle + shift, i)
    size = np.where(is_inside, here + slope * shift / 2, differences[zones, i])
    is_flat = np.ptp(differences, axis=1) < FLAT  # a zone with no duty has no inside to probe
    return np.array([np.where(is_flat, 0.0, place), size]).T


def _steer(
    probe: Probe, now: Array, lowest: tuple[float, float], pinch: float
) -> list[tuple[Any, float | None]]:
    """Send a probe after a pinch that lies inside its zone, and park one with nothing to hold."""
    (place, follows, difference), (where, smallest) = now, lowest
    is_tight = difference < pinch + AIM
    if follows and is_tight and 0 < place < 1 and smallest > pinch - TOLERANCE / 2:
        return []
    wanted = 0 < where < 1 and (smallest < pinch - AIM or (is_tight and not follows))
    if not (wanted or follows):
        return []
    restart: list[tuple[Any, float | None]] = [(variable, None) for variable in probe.variables]
    return [(probe.parked_at, where if wanted else PARKED), (probe.follows, wanted), *restart]


def _smooth_curve(values: list[Value], place: Value) -> Value:
    """A low polynomial through values at evenly spaced places from 0 to 1."""
    weights = np.polynomial.polynomial.polyfit(
        np.linspace(0, 1, len(values)), np.eye(len(values)), min(len(values) - 1, HIGHEST_DEGREE)
    )
    return horner(
        [sum(w * v for w, v in zip(row, values, strict=True)) for row in weights.tolist()], place
    )
