"""Carry known optima over to new numbers, for one setup or for many at once."""

from collections.abc import Sequence

import numpy as np

from ...errors import CaseError
from ...nlp.garbage import collection_paused
from ...nlp.problem import Solution
from ..phases import Pattern
from ..setup import Setup
from .attempts import distinct, runs
from .cache import compile_flowsheet
from .compiled import CompiledFlowsheet, InitialValues
from .memory import Lead, carry_over, leap
from .point import Point, adjusted, inspect_all


def follow(setup: Setup, values: InitialValues | None = None) -> list[Point]:
    """Every optimum of the nearest known case, carried over; or none at all."""
    compiled = compile_flowsheet(setup)
    compiled.refuse_out_of_range(setup)
    (leads,) = compiled.memory.leads(compiled.parameters(setup.specs, values)[None])
    return _checked([setup], compiled, [leads], carry_over(compiled.program, leads))[0]


class Batch:
    """Setups that wait their turn. When one is followed, so are all others of its shape."""

    def __init__(self) -> None:
        self._waiting: list[Setup] = []
        self._followed: dict[tuple[Setup, Pattern], list[Point]] = {}

    def admit(self, setup: Setup) -> Setup:
        self._waiting.append(setup)
        return setup

    def follow(self, setup: Setup, pattern: Pattern) -> list[Point]:
        """If the batch's leap fails for it, it is followed alone, from what is known by then."""
        return self.leap(setup, pattern) or follow(setup.in_phases(pattern))

    def leap(self, setup: Setup, pattern: Pattern) -> list[Point]:
        """Its optima by Newton's method alone, from a forecast. Those of its shape leap with it."""
        if (setup, pattern) not in self._followed:
            alike = self._alike(setup, pattern)
            try:
                with collection_paused():
                    found = _follow_all(list(alike.values()))
            except Exception:  # one point's fault, which its own turn will raise
                found = [[] for _ in alike]
            pairs = zip(alike, found, strict=True)
            self._followed |= {(x, pattern): points for x, points in pairs if points is not None}
        return self._followed.get((setup, pattern), [])

    def _alike(self, setup: Setup, pattern: Pattern) -> dict[Setup, Setup]:
        """Those from this one on that share its flowsheet and fluids, each in these phases."""
        first = setup.in_phases(pattern)
        rest = self._waiting[self._waiting.index(setup) + 1 :] if setup in self._waiting else []
        phased = {
            other: other.in_phases(pattern)
            for other in rest
            if (other, pattern) not in self._followed
            and (other.layout, other.fluids) == (setup.layout, setup.fluids)
        }
        return {setup: first} | {other: x for other, x in phased.items() if x.shape == first.shape}


def _follow_all(setups: Sequence[Setup]) -> list[list[Point] | None]:
    """In one leap each. None where no known case is near."""
    compiled = compile_flowsheet(setups[0])
    leads = compiled.memory.leads(np.array([compiled.parameters(x.specs) for x in setups]))
    for setup, own in zip(setups, leads, strict=True):
        try:
            compiled.refuse_out_of_range(setup)
        except CaseError:  # which its own turn will raise
            own.clear()
    solutions = leap(compiled.program, [lead for own in leads for lead in own])
    found = _checked(setups, compiled, leads, solutions)
    return [points if own else None for points, own in zip(found, leads, strict=True)]


def _checked(
    setups: Sequence[Setup],
    compiled: CompiledFlowsheet,
    leads: Sequence[Sequence[Lead]],
    solutions: Sequence[Solution | None],
) -> list[list[Point]]:
    """For each setup its optima, if all its leads have given sound ones."""
    in_order = [(i, lead) for i, own in enumerate(leads) for lead in own]  # i is the setup's place
    solved = [(i, lead, x) for (i, lead), x in zip(in_order, solutions, strict=True) if x]
    inspections = inspect_all([setups[i] for i, *_ in solved], compiled, [x for *_, x in solved])
    found: list[list[Point]] = [[] for _ in setups]
    for (i, lead, _), inspection in zip(solved, inspections, strict=True):
        point = adjusted(inspection)
        if point.sound and not point.edges and runs(point, lead.known.x):
            found[i].append(point)
    return [distinct(x) if len(x) == len(own) else [] for x, own in zip(found, leads, strict=True)]
