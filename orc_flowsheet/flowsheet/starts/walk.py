"""From sampled pressures and exchanger outlets to an enthalpy in every pipe.

The outlets that are sampled are `pinned`. Any other enthalpy is only nominal: the flows settle it.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ...cases.network import Pipe, reach
from ...cases.paths import COLD, HOT, VAPOUR, side_of
from ...cases.registry import BOUNDARIES, EXCHANGERS
from ...fluids.flash import flash
from ...fluids.states import Phase
from ...nlp.compiled import Array
from ...nlp.maths import Value
from ..circuit_fluids import pressure_of
from ..phases import ALL_LIQUID, ALL_VAPOUR, RANK, phases_of
from ..setup import Setup
from .contents import Carrier, Isobar
from .pressures import isobars

USUAL_PINCH = 0.04  # of the span from sink to source, for an exchanger that is built
BEYOND_CRITICAL = 30.0  # K: a hotter source adds nothing to that span
ON_A_CORNER = 0.12  # the share of the draws that fall on each end of a phase
USUAL_EFFICIENCY = 0.8
LOWER, UPPER = 0, 1  # the sides of a limit


class _Circular(Exception):
    """An enthalpy was asked for on the way to itself."""


class Walk:
    """Follows the pipes upstream, and works out each enthalpy once, for all the samples."""

    def __init__(self, setup: Setup, draws: Array) -> None:
        """`draws` has a row for each sample, and a column for each pipe and then for each level."""
        self.setup, self.layout, self.network = setup, setup.layout, setup.layout.network
        network, level_of = self.network, self.layout.levels.level_of
        self._draws = dict(zip(dimensions(setup), draws.T, strict=True))
        self.size, self.settled = len(draws), phases_of(self.layout).settled
        self.coldest = min(setup.typical(f"{x}.temperature") for x in network.of_type("sink"))
        self.hottest = max(setup.typical(f"{x}.temperature") for x in network.of_type("source"))
        self.contents: dict[Pipe, Any] = {}
        for circuit in (circuit for circuit in network.circuits if circuit.has_levels):
            found = isobars(setup, circuit, self._draws.__getitem__, self.coldest, self.hottest)
            self.contents |= {pipe: found[level_of[pipe]] for pipe in circuit.pipes}
        for pipe in (pipe for pipe in network.pipes if pipe not in self.contents):
            if (owner := self.layout.owners[pipe]) in setup.fluids:
                p = np.full(self.size, setup.typical(f"{owner}.pressure"))
                self.contents[pipe] = Isobar(setup.fluids[owner], p, False)
            else:
                self.contents[pipe] = carrier(setup, owner)
        self.slopes: dict[str, Array] = {}
        """For each expander: how its outlet's enthalpy follows its inlet's."""
        self._h: dict[Pipe, Array | None] = {}
        self._bounds: dict[Pipe, tuple[Array, Array]] = {}

    @cached_property
    def pinned(self) -> list[Pipe]:
        return pinned(self.setup)

    def enthalpy(self, pipe: Pipe) -> Array:
        if pipe not in self._h:
            self._h[pipe] = None
            try:
                self._h[pipe] = np.broadcast_to(self._leaving(pipe), self.size)
            except _Circular:
                del self._h[pipe]
                raise
        h = self._h[pipe]
        if h is None:  # it is still being worked out
            raise _Circular
        return h

    def walked(self) -> dict[Pipe, Array]:
        """Every pipe's enthalpy. The pinned ones go first, since a loop is best entered there."""
        return {pipe: self.enthalpy(pipe) for pipe in (*self.pinned, *self.network.pipes)}

    def bounds(self, pipe: Pipe) -> tuple[Array, Array]:
        """The enthalpies between which its phase and the case's limits keep a pipe."""
        if pipe not in self._bounds:
            low, high = np.full(self.size, -math.inf), np.full(self.size, math.inf)
            for side, h in self._limits(pipe):
                if side == LOWER:
                    low = np.fmax(low, h)
                else:
                    high = np.fmin(high, h)
            self._bounds[pipe] = low, high
        return self._bounds[pipe]

    def pinch(self, exchanger: str) -> float:
        """The pinch to start from. Where cost counts, the best is well above its limit."""
        setup = self.setup
        critical = max(fluid.critical_temperature for fluid in setup.fluids.values())
        usual = USUAL_PINCH * max(min(self.hottest, critical + BEYOND_CRITICAL) - self.coldest, 1)
        given = setup.specs.get(f"{exchanger}.pinch", usual)
        return max(given, usual) if setup.case.weighs_cost_of(exchanger) else given

    def corners(self, pipe: Pipe, a: Array, b: Array) -> Array:
        """Four enthalpies from a to b. The inner two are where the phase changes, if it does."""
        contents = self.contents[pipe]
        inner = [(a + b) / 2] * 2
        if isinstance(contents, Isobar) and not contents.is_supercritical:
            inner = [contents.at_quality(0), contents.at_quality(1)]
        low, high = np.minimum(a, b), np.maximum(a, b)
        rising = np.clip([low, *inner, high], low, high)
        return np.where(a <= b, rising, rising[::-1])

    def _limits(self, pipe: Pipe) -> Iterator[tuple[int, Value]]:
        """Each limit on its enthalpy, after its side: `LOWER` or `UPPER`."""
        contents = self.contents[pipe]

        def given(what: str) -> list[tuple[int, float]]:
            sides = zip((LOWER, UPPER), self.setup.span_at(pipe, what), strict=True)
            return [(side, limit) for side, limit in sides if math.isfinite(limit)]

        for side, T in given("temperature"):
            yield side, contents.enthalpy(T)
        yield from given("enthalpy")
        if isinstance(contents, Carrier) or contents.is_supercritical:
            return
        for side, quality in given("quality"):
            yield side, contents.at_quality(quality)
        phase = self.settled.get(pipe, Phase.ANY)
        if phase is Phase.VAPOUR:
            for side, superheat in given("superheat"):
                yield side, contents.enthalpy(contents.saturation.T_dew + superheat, "vapour")
        if phase is Phase.LIQUID:
            for side, subcooling in given("subcooling"):  # more of it is less enthalpy
                h = contents.enthalpy(contents.saturation.T_bubble - subcooling, "liquid")
                yield (UPPER if side == LOWER else LOWER), h
        head = self.network.same_state(pipe)[0]
        may_be_wet = phase is Phase.WET_OR_DRY and head not in phases_of(self.layout).guarded
        if phase in RANK and not may_be_wet:
            rank = RANK[phase]
            if rank != ALL_LIQUID:
                yield LOWER, contents.at_quality(rank - 1)
            if rank != ALL_VAPOUR:
                yield UPPER, contents.at_quality(rank)

    def _leaving(self, pipe: Pipe) -> Array:
        """The enthalpy that its origin gives it."""
        name, its_type = pipe.origin, self.network.types[pipe.origin]
        if its_type == "separator":
            return self.contents[pipe].at_quality(int(side_of(pipe.start) == VAPOUR))
        if its_type == "source" and name in self.setup.fluids:
            return np.full(self.size, self.setup.arriving(name))
        if its_type in BOUNDARIES:
            return self.contents[pipe].enthalpy(self.setup.typical(f"{name}.temperature"))
        if its_type in EXCHANGERS:
            return self._exchanged(pipe)
        inlets = self.network.before(pipe)
        h = np.mean([self.enthalpy(inlet) for inlet in inlets], axis=0)
        if its_type == "mixer":
            return np.clip(h, *self.bounds(pipe))
        if its_type not in ("pump", "expander") or not self.layout.is_working(pipe):
            return h
        before, behind = self.contents[inlets[0]], self.contents[pipe]
        entering, efficiency = flash(before.fluid, before.p, h=h), self._efficiency(name)
        if its_type == "pump":
            return h + (behind.p - before.p) / np.exp(entering.log_density) / efficiency
        ideal = flash(before.fluid, behind.p, s=entering.s)
        self.slopes[name] = 1 - efficiency * (1 - ideal.T / entering.T)
        return h - efficiency * (h - ideal.h)

    def _exchanged(self, pipe: Pipe) -> Array:
        """The same behind an exchanger. If it is pinned, a draw says how far the stream gets."""
        [inlet] = self.network.before(pipe)
        low, high = self.bounds(pipe)
        contents, is_heated = self.contents[pipe], side_of(pipe.start) == COLD
        phase, its_type = self.settled.get(pipe), self.network.types[pipe.origin]
        condenses = not is_heated and phase is Phase.LIQUID and self.settled.get(inlet) is not phase
        if condenses and (its_type == "condenser" or pipe not in self.pinned):
            return high
        try:
            entering = self.enthalpy(inlet)
        except _Circular:
            entering = contents.enthalpy(self.coldest if is_heated else self.hottest)
        if pipe not in self.pinned:
            return np.clip(entering, low, high)
        if phase is Phase.SUPERCRITICAL and self.layout.feeds(pipe, "expander"):
            entering = np.fmax(entering, contents.enthalpy(contents.fluid.critical_temperature + 1))
        furthest = contents.enthalpy(self._reach(pipe))
        furthest = (np.fmax if is_heated else np.fmin)(furthest, entering)
        ends = (np.clip(h, low, high) for h in (entering, furthest))
        return _along(self.corners(pipe, *ends), self._draws[pipe])

    def _reach(self, pipe: Pipe) -> Array | float:
        """The temperature to which the other stream of its exchanger could take a pipe."""
        is_heated = side_of(pipe.start) == COLD
        opposite = self.layout.inlet(pipe.origin, HOT if is_heated else COLD)
        try:
            T = self.contents[opposite].temperature(self.enthalpy(opposite))
        except _Circular:
            T = self.hottest if is_heated else self.coldest
        return T + (-1 if is_heated else 1) * self.pinch(pipe.origin)

    def _efficiency(self, machine: str) -> float:
        names = ("efficiency", "design_efficiency", "peak_efficiency")
        given = (self.setup.typical(f"{machine}.{name}") for name in names)
        return next(filter(None, given), USUAL_EFFICIENCY)


def dimensions(setup: Setup) -> list[Any]:
    """What each column of the draws stands for: a pipe, or a pressure level."""
    layout = setup.layout
    circuits = [circuit for circuit in layout.network.circuits if circuit.has_levels]
    levels = [level for circuit in circuits for level in layout.levels.of(circuit)]
    return [*layout.network.pipes, *levels]


def carrier(setup: Setup, owner: str) -> Carrier:
    cp = setup.specs.get(f"{owner}.heat_capacity")
    return Carrier(setup.media[owner], pressure_of(setup.case, owner), cp)


def pinned(setup: Setup) -> list[Pipe]:
    """The exchanger outlets without which the balances and pinches would not be linear."""
    layout, network = setup.layout, setup.layout.network

    def onwards(pipe: Pipe) -> list[Pipe]:
        return [] if network.leads_to(pipe, *EXCHANGERS) else network.after(pipe)

    def leads_later(pipe: Pipe) -> bool:
        ends = [x.end for x in reach([pipe], onwards)]
        return not layout.is_working(pipe) and any(map(layout.leads, ends))

    return [
        pipe
        for pipe in network.pipes
        if network.types[pipe.origin] in EXCHANGERS
        if layout.leads(pipe.start)
        or network.leads_to(pipe, "splitter", "expander")
        or leads_later(pipe)
    ]


def _along(corners: Array, draws: Array) -> Array:
    """Each phase between the corners gets an equal share of the draws."""
    steps = np.diff(corners, axis=0)
    is_there = np.abs(steps) > 1.0
    place = draws * is_there.sum(axis=0) - (is_there.cumsum(axis=0) - is_there)
    shares = np.clip((place - ON_A_CORNER) / (1 - 2 * ON_A_CORNER), 0, 1)
    return corners[0] + (steps * shares).sum(axis=0)
