"""Starting values for the cycle, from a coarse scan of simple cycles between source and sink.

Net power can have more than one peak: inside the range of pressures and at its top, or with little
superheat and with much. Each promising peak of the scan becomes a start.
"""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.constants import g as GRAVITY

from ...cases.presets import LOW
from ...cases.units import ZERO_CELSIUS
from ...fluids.flash import flash
from ...nlp.compiled import Array, compiled
from ...nlp.maths import Value
from ..setup import Setup
from .candidates import Bounds, Candidates, candidates

RIVALS, RIVAL_SHARE = 4, 0.93  # at most so many starts, each within this share of the best
SIZED_PINCH, SINK_RISE = 0.04, 0.05  # typical shares of the span from sink to source
BEYOND_CRITICAL = {"subcritical": 15.0, "transcritical": 60.0, "wet": 15.0}  # K
SPAN_STEP = 1.2  # spans are rounded up to a power of this, so that cases share their candidates
LEAST_COOLING = 1e-3  # of the span: what the source gives a cycle that does not fit it
WETNESS_PENALTY = 5.0  # shares of the power, for each unit of quality that an exhaust lacks
MOST_OF_THE_HEAT = 0.9  # that a start gives to the first of two pressure levels

# These are our own rough figures. They only rank the starts, and enter no answer.
LEAST_SPAN, LEAST_RISE = 1.0, 0.1  # K, from sink to source, and from one temperature to the next
GAS_RISE = 2  # a gas warms this many times as much as a liquid, since it is dearer to move
RISE_OVER_SUBCOOLING = 1.2  # the least rise of the sink
RECUPERATOR_MARGIN = 1  # K beyond its pinch
MOST_RECOVERED = 0.9  # of the heat that the feed takes up to the end of its path
GROSS_OVER_COOLING = 3  # the least ratio of a cycle's work to that of moving its coolant
USUAL_EFFICIENCY = 0.8  # of a machine for which the case gives none
ROUNDING = 1e-6  # K
LOW_LEVEL_COOLING = 0.6  # of the kelvins from the source down to the condenser
LOW_LEVEL_OVERLAP = 1.2  # the source's whole cooling, over that which boils the fluid
LOW_LEVEL_OF_CARNOT = 0.85  # the efficiency of an ideal cycle there, over Carnot's


class _Stream:
    def __init__(self, setup: Setup, name: str) -> None:
        self.medium, self.pressure = setup.media[name], setup.specs[f"{name}.pressure"]
        self.temperature = setup.typical(f"{name}.temperature")
        self.constant_cp = setup.specs.get(f"{name}.heat_capacity")

    def enthalpy(self, T: Value) -> Value:
        if self.constant_cp:
            return self.constant_cp * (T - ZERO_CELSIUS)
        within = np.clip(T, self.medium.min_temperature, self.medium.max_temperature)
        return compiled(self.medium.enthalpy)(within, self.pressure)

    @cached_property
    def cp(self) -> float:
        return self.constant_cp or compiled(self.medium.heat_capacity)(
            self.temperature, self.pressure
        )


class Branch(NamedTuple):
    """One candidate, from its pump to its expander."""

    flow: float
    p: float
    feed_h: float
    recovered: float
    live_h: float
    exhaust_h: float
    source_outlet: float


class Scan:
    """Does its work only when it is asked for peaks or a branch.

    With `level`, it scans the low-pressure branch, which the source reaches at `arrival`.
    """

    def __init__(self, setup: Setup, level: str = "", arrival: float | None = None) -> None:
        self.setup, self.source, self.sink = setup, _Stream(setup, "source"), _Stream(setup, "sink")
        self.level, self.cycle = level, setup.layout.places[f"{level}evaporator"].cycle
        self.span = max(self.source.temperature - self.sink.temperature, LEAST_SPAN)
        self.rounded_span = self.span
        if "evaporator.superheat" in setup.specs and self.cycle != "transcritical":
            # With the superheat free, a peak may lie at the very hottest that the source allows.
            self.rounded_span = SPAN_STEP ** math.ceil(math.log(self.span, SPAN_STEP))
        # A source far above the critical temperature adds nothing to the cycle's own span.
        beyond = BEYOND_CRITICAL[setup.case["cycle"]]
        reach = max(setup.fluid.critical_temperature - self.sink.temperature, 0) + beyond
        self.cycle_span = min(self.rounded_span, reach)
        self.hot_pinch, self.cold_pinch = map(self._pinch, (f"{level}evaporator", "condenser"))
        self.source_flow = setup.likely_flow("source")
        if arrival:
            self.source.temperature = arrival
            self.rounded_span = max(arrival - self.sink.temperature, LEAST_SPAN)

    @cached_property
    def cycles(self) -> Candidates:
        setup, fluid, sink, level = self.setup, self.setup.fluid, self.sink, self.level
        subcooling = setup.span("condenser.subcooling", 0, 0)[0]
        rise = SINK_RISE * self.cycle_span * (GAS_RISE if sink.medium.is_gas else 1)
        condensing = (
            sink.temperature + self.cold_pinch + max(rise, RISE_OVER_SUBCOOLING * subcooling)
        )
        coldest_pump = setup.span("pump.inlet_temperature", 0, 0)[0]
        bubble = max(sink.temperature + self.cold_pinch, coldest_pump) + subcooling
        condensing = max(condensing, bubble + fluid.glide_from(bubble))
        inlet = setup.span(f"{level}expander.inlet_temperature", 0, math.inf)
        built_in = f"{level}expander.built_in_ratio"
        hottest = sink.temperature + self.rounded_span - self.hot_pinch
        return candidates(
            Bounds(
                fluid,
                self.cycle,
                max(condensing, coldest_pump + subcooling + LEAST_RISE),
                subcooling,
                self._limits("condenser"),
                self._limits(f"{level}evaporator"),
                setup.span(f"{level}evaporator.superheat", 0, math.inf),
                setup.span(f"{level}expander.inlet_quality", 0, 1),
                (inlet[0], min(inlet[1], hottest)),
                self._efficiency(f"{level}expander"),
                self._efficiency(f"{level}pump"),
                setup.span(built_in, 1, math.inf) if built_in in setup.case.names else None,
            )
        )

    @cached_property
    def recovered(self) -> Array:
        """The heat that a recuperator could give each kilogram. Below zero, it has no room."""
        cycles = self.cycles
        if self.level or "recuperator" not in self.setup.case.components:
            return np.zeros_like(cycles.work)
        coldest = cycles.condensate.T + self._pinch("recuperator") + RECUPERATOR_MARGIN
        leaving = max(coldest, cycles.dew_T)
        cooled = flash(self.setup.fluid, cycles.p_low, T=leaving, phase="vapour")
        most = MOST_RECOVERED * (cycles.path_h[-1] - cycles.feed_h)
        return np.minimum(cycles.exhaust_h - cooled.h, most)

    @cached_property
    def heating(self) -> Array:
        return self.cycles.live.h - self.cycles.feed_h - np.maximum(self.recovered, 0)

    @cached_property
    def flows(self) -> Array:
        """The most fluid that the source can heat without breaking the pinch or its own limit."""
        cycles, source, heating = self.cycles, self.source, self.heating
        path = cycles.path_T + self.hot_pinch
        enthalpies = source.enthalpy(np.append(path, [self._lowest_outlet, source.temperature]))
        available = enthalpies[-1] - enthalpies[:-1]
        with np.errstate(all="ignore"):
            ahead = np.minimum(cycles.live.h - cycles.path_h, heating)
            by_pinch = available[:-1].reshape(path.shape) / ahead
            flow = np.fmin(np.fmin.reduce(by_pinch), available[-1] / heating)
            if "mixer" in self.setup.case.components and not self.level:
                flow = np.fmin(flow, MOST_OF_THE_HEAT * available[-1] / heating)
            flow[source.temperature - self.hot_pinch + ROUNDING < cycles.live.T] = 0
            return self.source_flow * np.fmax(flow, LEAST_COOLING * self.span * source.cp / heating)

    @cached_property
    def _lowest_outlet(self) -> float:
        limit = self.setup.span("source.outlet_temperature", 0, 0)[0]
        return max(limit, self.cycles.condensate.T + self.hot_pinch)

    def _source_outlet(self, heat: Value) -> Value:
        return self.source.temperature - heat / (self.source_flow * self.source.cp)

    @cached_property
    def _scores(self) -> Array:
        """Net power, less a penalty for a wet exhaust. A border of −∞ gives each candidate eight
        neighbours."""
        setup, cycles = self.setup, self.cycles
        density = compiled(self.sink.medium.density)(self.sink.temperature, self.sink.pressure)
        head, pressure_rise = setup.typical("sink.head"), setup.typical("sink.pressure_rise")
        moving = GRAVITY * head + pressure_rise / density  # J for each kg of coolant
        coolant = (self.heating - cycles.work) / (self.sink.cp * self.sink_rise)
        cooling = 0  # a given flow costs the same in every cycle
        if "sink.flow" not in setup.specs:
            cooling = coolant * moving / setup.typical("sink.efficiency")
        # The rise is a guess, and may cost far more than the best one.
        power = self.flows * (cycles.work - np.minimum(cooling, cycles.work / GROSS_OVER_COOLING))
        if "mixer" in setup.case.components and not self.level:
            power += self._second_level()
        driest = setup.span(f"{self.level}expander.outlet_quality", 0, 0)[0]
        no_room_to_recuperate = -np.minimum(self.recovered, 0) / self.heating
        too_wet = np.maximum(driest - cycles.quality, 0) + no_room_to_recuperate
        scores = np.full(np.add(power.shape, 2), -np.inf)
        scores[1:-1, 1:-1] = np.fmax(power - np.abs(power) * WETNESS_PENALTY * too_wet, -np.inf)
        return scores

    @property
    def sink_rise(self) -> float:
        return max(self.cycles.dew_T - self.cold_pinch - self.sink.temperature, LEAST_RISE)

    @cached_property
    def peaks(self) -> list[tuple[int, int]]:
        """The best candidates that no neighbour beats."""
        score, inner = self._scores, self._scores[1:-1, 1:-1]
        across = np.maximum(np.maximum(score[:-2], score[2:]), score[1:-1])
        around = np.maximum(np.maximum(across[:, :-2], across[:, 2:]), across[:, 1:-1])
        is_peak, best = inner >= around, inner.max()
        for edge in (0, -1):  # the scan is too coarse to be sure that these are no peaks
            is_peak[inner[:, edge].argmax(), edge] = True
        good = np.argwhere(is_peak & (inner >= best - (1 - RIVAL_SHARE) * abs(best)))
        by_score = {inner[i, j]: (i, j) for i, j in good.tolist()}
        return [by_score[value] for value in sorted(by_score, reverse=True)[:RIVALS]]

    def peak_under(self, values: Mapping[str, float]) -> tuple[int, int]:
        """The top of the hill on which a solved cycle stands."""
        i = int(np.abs(self.cycles.p[:, 0] - values["evaporator.pressure"]).argmin())
        j = int(np.nanargmin(np.abs(self.cycles.live.h[i] - values["expander.inlet_enthalpy"])))
        while True:  # to the best of the 3 × 3 around it, whose places the border shifts by one
            di, dj = divmod(int(self._scores[i : i + 3, j : j + 3].argmax()), 3)
            if self._scores[i + di, j + dj] <= self._scores[i + 1, j + 1]:
                return i, j
            i, j = i + di - 1, j + dj - 1

    def branch(self, peak: tuple[int, int]) -> Branch:
        cycles, row = self.cycles, (peak[0], 0)
        flow = min(self.flows[peak], self.setup.span("mass_flow", 0, math.inf)[1])
        recovered = max(self.recovered[peak], LEAST_COOLING * self.heating[peak])
        return Branch(
            flow,
            cycles.p[row],
            cycles.feed_h[row],
            recovered if self.recovered[peak] else 0.0,
            cycles.live.h[peak],
            cycles.exhaust_h[peak],
            max(
                self._source_outlet(flow * self.heating[peak]),
                cycles.condensate.T + self.hot_pinch / 2,
            ),
        )

    def _second_level(self) -> Array:
        """Roughly the power in what the source has left: it boils halfway down to the condenser."""
        arrival, condensing = self._source_outlet(self.flows * self.heating), self.cycles.dew_T
        room = np.maximum(arrival - self._pinch(f"{LOW}evaporator") - condensing, 0)
        cooling = np.clip(arrival - self._lowest_outlet, 0, LOW_LEVEL_COOLING * room)
        lift = room - cooling / LOW_LEVEL_OVERLAP
        of_carnot = self._efficiency(f"{LOW}expander") * LOW_LEVEL_OF_CARNOT
        efficiency = of_carnot * lift / (condensing + lift)
        return self.source_flow * self.source.cp * cooling * efficiency

    def _pinch(self, component: str) -> float:
        """Where cost counts, the best pinch is well above its limit."""
        usual = SIZED_PINCH * self.cycle_span
        given = self.setup.specs.get(f"{component}.pinch", usual)
        return max(given, usual) if self.setup.case.weighs_cost_of(component) else given

    def _limits(self, component: str) -> tuple[float, ...]:
        """Its lowest and highest pressure, and then saturation temperature."""
        pressures = self.setup.span(f"{component}.pressure", 0, math.inf)
        temperatures = self.setup.span(f"{component}.saturation_temperature", 0, math.inf)
        return *pressures, *temperatures

    def _efficiency(self, component: str) -> float:
        for name in ("efficiency", "design_efficiency", "peak_efficiency"):
            if given := self.setup.typical(f"{component}.{name}"):
                return given
        return USUAL_EFFICIENCY
