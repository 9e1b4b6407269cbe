"""Take a compiled flowsheet to an optimum, and check that optimum before anyone sees it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...components.exchanger.pinch import Profile
from ...components.unit import Findings
from ...fluids.flash import flash
from ...fluids.mixtures.mixture import Mixture
from ...nlp import strategy
from ...nlp.problem import Solution, Status
from ..composition import FRACTIONS, MOLE_FRACTION, mixture_warnings, two_liquids
from ..phases import Edge
from ..setup import Setup
from .compiled import CompiledFlowsheet, Readings

MOST_ADJUSTMENTS = 10
PHASE_TOLERANCE = 0.02  # K between a state and the equilibrium at its pressure and enthalpy
BALANCE_TOLERANCE = 1e-5  # of the heat input
FRACTION_DIGITS = 14  # beyond these a mole or mass fraction has only rounding errors


@dataclass(frozen=True)
class Point:
    """Where one NLP ended. It is an answer only if it is `sound`."""

    setup: Setup
    compiled: CompiledFlowsheet
    solution: Solution
    values: dict[str, float] = field(default_factory=dict)
    relaxed: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    profiles: dict[str, Profile] = field(default_factory=dict)
    streams: Any = None
    """For each pipe, a row of flow, pressure, enthalpy, temperature and density."""
    rivals: tuple["Point", ...] = ()
    """The lesser optima at other compositions of a mixture."""

    @cached_property
    def edges(self) -> list[str]:
        return self.compiled.edges(self.solution)

    @property
    def edge_warnings(self) -> list[str]:
        return [f"The answer rests on the edge of the model's range, at {x}." for x in self.edges]

    @property
    def sound(self) -> bool:
        return self.solution.optimal and not self.faults

    @property
    def variables(self) -> dict[str, float]:
        """Their values by name, as the initial values of another solve."""
        return self.compiled.variables(self.solution)

    @property
    def sensitivities(self) -> dict[str, float]:
        return self.compiled.sensitivities(self.solution)

    @cached_property
    def active_limits(self) -> list[str]:
        return self.compiled.active_limits(self.solution)

    @property
    def binding_guards(self) -> list[Edge]:
        multipliers = self.solution.multipliers
        return [guard for guard, row in self.compiled.guard_rows.items() if multipliers[row] > 0]

    @property
    def score(self) -> float:
        """Higher is better."""
        return -float(self.compiled.program.values(self.solution.x, self.solution.p)[0][0])


Inspection = tuple[Point, list[tuple[Any, float | None]]]
"""A point, and the adjustments for which its components ask."""


def settle(setup: Setup, compiled: CompiledFlowsheet, solution: Solution) -> Point:
    """Check a solution, and solve again for as long as a component asks for an adjustment."""
    if not solution.optimal:
        return Point(setup, compiled, solution)
    return adjusted(inspect(setup, compiled, solution))


def adjusted(inspection: Inspection) -> Point:
    """The point that is reached once no component asks for another adjustment."""
    point, adjustments = inspection
    visited: list[Point] = []
    compiled = point.compiled
    while adjustments:
        visited.append(point)
        if len(visited) == MOST_ADJUSTMENTS:  # they go round in a circle
            return max((x for x in visited if x.sound), key=lambda x: x.score, default=point)
        p, x = compiled.adjusted(point.solution, adjustments)
        solution = strategy.resolve(compiled.program, p, replace(point.solution, x=x))
        if solution.status is Status.INFEASIBLE and not point.sound:  # it stood on a broken pinch
            return replace(point, solution=solution)
        if not solution.optimal:
            break
        point, adjustments = inspect(visited[0].setup, compiled, solution)
    return point


def inspect(setup: Setup, compiled: CompiledFlowsheet, solution: Solution) -> Inspection:
    return inspect_all([setup], compiled, [solution])[0]


def inspect_all(
    setups: Sequence[Setup], compiled: CompiledFlowsheet, solutions: Sequence[Solution]
) -> list[Inspection]:
    """Check solutions of one flowsheet and its fluids. The arithmetic is done for all at once."""
    if not solutions:
        return []
    readings = compiled.read(solutions)
    setups = [_as_composed(*pair) for pair in zip(setups, readings.values, strict=True)]
    faults = _flash_all(setups[0], compiled, readings), _open_balances(setups[0], readings)
    for component, unit in compiled.sheet.units.items():
        watched = readings.watched[component]
        for name, each in (watched | unit.measure(watched)).items():
            for reading, item in zip(readings.units[component], each, strict=True):
                reading[name] = item
    inspections = []
    for i, (setup, solution) in enumerate(zip(setups, solutions, strict=True)):
        values, relaxed, streams = readings.values[i], readings.relaxed[i], readings.streams[i]
        point = Point(setup, compiled, solution, values, relaxed, streams=streams)
        point.faults.extend(found[i] for found in faults if found[i])
        inspections.append(_judged(point, {name: x[i] for name, x in readings.units.items()}))
    return inspections


def _as_composed(setup: Setup, values: dict[str, float]) -> Setup:
    if MOLE_FRACTION not in values:
        return setup
    setup = setup.at_composition(values[MOLE_FRACTION])
    for name in FRACTIONS:  # a pure end is exactly 0 or 1
        values[name] = abs(round(values[name], FRACTION_DIGITS))
    return setup


def _judged(point: Point, readings: dict[str, dict[str, Any]]) -> Inspection:
    """Add each component's own results, warnings and faults to the point."""
    setup, sheet, adjustments = point.setup, point.compiled.sheet, []
    for name in filter(setup.case.mentions, sheet.passed_over):
        point.warnings.append(f"{name} has no meaning in a {setup.kinds} cycle, and is ignored.")
    _check_mixtures(point)
    for key in sheet.minima:
        component, _, name = key.partition(".")
        readings[component][name] = point.relaxed.get(key, setup.specs[key])
    for component, unit in sheet.units.items():
        found: Findings = unit.inspect(readings[component])
        for name, value in found.values.items():
            point.values[f"{component}.{name}"] = value
        for warning in found.warnings:
            point.warnings.append(f"{component}.{warning}")
        for fault in found.faults:
            point.faults.append(f"The {component} {fault}")
        if found.profile:
            point.profiles[component] = found.profile
        point.refusals.extend(found.refusals)
        adjustments += found.adjustments
    if not setup.elastic:
        point.warnings.extend(point.edge_warnings)
    return point, adjustments


def _check_mixtures(point: Point) -> None:
    if point.setup.alone:
        return
    layout = point.setup.layout
    for owner, fluid in point.setup.fluids.items():
        if isinstance(fluid, Mixture):
            is_in_its_loop = [layout.owners[pipe] == owner for pipe in layout.network.pipes]
            _, p, _, T, _ = point.streams[is_in_its_loop].T
            point.warnings.extend(mixture_warnings(fluid, p))
            point.refusals.extend(filter(None, [two_liquids(fluid, T.min())]))


def _flash_all(setup: Setup, compiled: CompiledFlowsheet, readings: Readings) -> list[str]:
    """Give the units the true states that they ask for, and name each point's first false state.

    An equation of state has roots that are not the stable phase. One flash serves both purposes.
    """
    asked = {
        (component, name): wanted
        for component, unit in compiled.sheet.units.items()
        for name, wanted in unit.samples(readings.watched[component]).items()
    }
    numeric = {x: setup.fluids[owner] for owner, x in compiled.sheet.fluids.items()}
    is_false = np.zeros_like(readings.states[:, 0], bool)
    for fluid, own in compiled.states_of.items():
        groups = {key: rows for key, (its_fluid, rows) in asked.items() if its_fluid is fluid}
        states = np.concatenate([readings.states[:, :, own], *groups.values()], axis=2)
        p, h, T, log_density = states.swapaxes(0, 1)
        true = flash(numeric[fluid], p, h=h, near=(T, log_density))
        found, start = np.array([p, h, true.T, true.s]).swapaxes(0, 1), len(own)
        is_false[:, own] = ~(np.abs(true.T - T)[:, :start] <= PHASE_TOLERANCE)
        for (component, name), rows in groups.items():
            end = start + rows.shape[2]
            readings.watched[component][name] = found[..., start:end]
            start = end
    return [
        f"The state {compiled.state_names[row.index(True)]} is not in its phase."
        if any(row)
        else ""
        for row in is_false.tolist()
    ]


def _open_balances(setup: Setup, readings: Readings) -> list[str]:
    """The first law over the whole plant, from the streams that enter it and leave it."""
    if setup.alone:
        return [""] * len(readings.values)
    given = [x["energy_given"][:, 0] for x in readings.watched.values() if "energy_given" in x]
    flow, h = readings.streams[:, :, 0], readings.streams[:, :, 2]
    carried = (flow * h) @ setup.layout.crossings
    heat = np.abs([values["heat_input"] for values in readings.values])
    closes = np.abs(sum(given) + carried) <= BALANCE_TOLERANCE * heat
    return ["" if x else "The plant's energy balance does not close." for x in closes]
