"""The flows that make the most power, or income, from sampled states.

Balances and pinches are linear in the flows of mass and enthalpy, so one linear program settles
them for all the samples. Its limits are elastic: they give way at a price, so each sample has a
score.
"""

import math

import numpy as np
from scipy.constants import g as GRAVITY
from scipy.optimize import linprog

from ...cases.network import Pipe
from ...cases.paths import COLD, HOT
from ...cases.registry import COUNT_INCOME, EXCHANGERS
from ...components.exchanger.sides import opposite_of
from ...nlp.compiled import Array
from .linear import CONSTANT, NOTHING, Linear, Rows
from .walk import Walk

ENTHALPY = 1e5  # J/kg: the linear program's unit of enthalpy
PRICE = 3.0  # of a watt by which an elastic limit is missed, in watts of power
SHARE_WEIGHT = 10  # on the limits of a split, so that they give way last
LEAST_SHARE = 0.05  # of a branch, so that the solver can tell whether it pays
LEAST_FLOW = 1e-3  # in the program's unit
MOST_VARIABLES = 4000  # in one linear program: its time grows faster than its size
NODES = np.linspace(0, 1, 5)[:, None]  # along each end zone of an exchanger


class Flows:
    """The linear program. Each pipe has two variables: its `mass` flow, and its `surplus`."""

    def __init__(self, walk: Walk) -> None:
        self.walk, self.setup, self.network = walk, walk.setup, walk.network
        setup, pipes = self.setup, self.network.pipes
        self.h = {pipe: h[:, None] / ENTHALPY for pipe, h in walk.walked().items()}
        columns = [Linear({i: 1.0}) for i in range(2 * len(pipes))]
        self.one = Linear({CONSTANT: 1.0})
        self.mass = dict(zip(pipes, columns, strict=False))
        self.surplus = dict(zip(pipes, columns[len(pipes) :], strict=True))
        """The flow of enthalpy beyond that at the nominal state."""
        self.watt = 1 / max(sum(map(self._offered, self.network.of_type("source"))), 1.0)
        self.kilogram = ENTHALPY * self.watt
        """A watt and a kilogram a second in the program's units, in which the sources offer one."""
        self.equations: list[Linear] = [self.surplus[pipe] for pipe in walk.pinned]
        """Expressions that must be zero."""
        self.elastic: list[list[Linear]] = []
        """Expressions that should not be negative. Those in one list give way together."""
        self.power = NOTHING

        add_rows = dict.fromkeys(EXCHANGERS, self._exchanger) | {
            "source": self._source,
            "sink": self._sink,
            "pump": self._pump,
            "expander": self._expander,
            "valve": self._valve,
            "splitter": self._splitter,
            "separator": self._separator,
            "mixer": self._mixer,
        }
        for name, its_type in self.network.types.items():
            add_rows[its_type](name)
        for pipe in pipes:
            self._keep_within_limits(pipe)
        pumps = next(iter(setup.layout.feed_pumps.values()))
        feed = sum((self.mass[self.network.pipe_from[x]] for x in pumps), NOTHING)
        self._limit("mass_flow", feed, self.kilogram * self.one)
        self._limit("net_power", self.power, self.watt * self.one)
        self.worth = self._with_heat()

    def solve(self) -> tuple[Array, Array, Array]:
        """Each sample's score, and its flow and enthalpy in each pipe. −∞ marks one that fails."""
        count, groups, size = len(self.network.pipes), len(self.elastic), self.walk.size
        bounds = [(LEAST_FLOW, math.inf)] * count + [(-math.inf, math.inf)] * count
        bounds += [(0, math.inf)] * groups
        slacks = [Linear({2 * count + i: 1.0}) for i in range(groups)]
        eased = [
            row + slack for group, slack in zip(self.elastic, slacks, strict=True) for row in group
        ]
        loss = PRICE * sum(slacks, NOTHING) - self.worth
        elastic, equations, cost = (
            Rows(x, size, len(bounds)) for x in (eased, self.equations, [loss])
        )
        usable = np.flatnonzero(
            np.isfinite(sum(x.values.sum(1) for x in (elastic, equations, cost)))
        )

        scores, x = np.full(size, -math.inf), np.ones((size, 2 * count))
        at_once = max(MOST_VARIABLES // len(bounds), 1)
        for first in range(0, len(usable), at_once):
            some = usable[first : first + at_once]
            a_ub, b_ub = elastic.of(some)
            a_eq, b_eq = equations.of(some)
            costs, _ = cost.of(some)
            limits = np.tile(bounds, (len(some), 1))
            found = linprog(costs.sum(axis=0), -a_ub, b_ub, a_eq, -b_eq, limits)
            if found.success:
                scores[some] = -(costs @ found.x)
                x[some] = found.x.reshape(len(some), -1)[:, : 2 * count]
        mass, surplus = x[:, :count], x[:, count:]
        nominal = np.hstack([self.h[pipe] for pipe in self.network.pipes])
        return scores, mass / self.kilogram, ENTHALPY * (nominal + surplus / mass)

    def _with_heat(self) -> Linear:
        """Keep the demands for heat, and give what is to be maximised.

        Where income counts, power and heat are weighed by their prices, over the highest price.
        """
        setup, watt = self.setup, self.watt * self.one
        objective, sense = setup.objective
        taken = {sink: self._heat_taken(sink) for sink in self.network.of_type("sink")}
        for sink, heat in taken.items():
            self._limit(f"{sink}.duty", heat, watt)
        sold = sum((taken[sink] for sink in setup.case.customers), NOTHING)
        self._limit("heat_output", sold, watt)
        if objective in COUNT_INCOME:
            prices = {sink: setup.typical(f"{sink}.heat_price") for sink in setup.case.customers}
            of_power = setup.typical("economics.electricity_price")
            dearest = max([of_power, *prices.values()])
            heat_worth = (price / dearest * taken[sink] for sink, price in prices.items())
            return sum(heat_worth, of_power / dearest * self.power)
        heats = {f"{sink}.duty": heat for sink, heat in taken.items()}
        heats |= dict.fromkeys(("heat_output", "heat_income"), sold)
        return self.power + sense * heats.get(objective, NOTHING)

    def _heat_taken(self, sink: str) -> Linear:
        layout = self.setup.layout
        gains = (self._gain(layout.inlet(*x), layout.outlet(*x)) for x in layout.sides_of(sink))
        return sum(gains, NOTHING)

    def _offered(self, source: str) -> float:
        """The heat that it has above the coldest sink."""
        walk, supply = self.walk, self.network.pipe_from[source]
        h = walk.enthalpy(supply) - walk.contents[supply].enthalpy(walk.coldest)
        return self.setup.likely_flow(source) * abs(h[0])

    def _above(self, pipe: Pipe, h: Array | float) -> Linear:
        """The flow of enthalpy beyond that at h, in J/kg."""
        excess = self.h[pipe] - np.reshape(h, (-1, 1)) / ENTHALPY
        return self.mass[pipe] * excess + self.surplus[pipe]

    def _gain(self, inlet: Pipe, outlet: Pipe) -> Linear:
        return self._above(outlet, ENTHALPY * self.h[inlet]) - self.surplus[inlet]

    def _limit(self, name: str, expression: Linear, unit: Linear) -> None:
        self._within(self.setup.span(name, -math.inf, math.inf), expression, unit)

    def _within(self, span: tuple[float, float], expression: Linear, unit: Linear) -> None:
        low, high = span
        rows = []
        if math.isfinite(low):
            rows.append(expression - low * unit)
        if math.isfinite(high):
            rows.append(-(expression - high * unit))
        if rows:
            self.elastic.append(rows)

    def _keep_within_limits(self, pipe: Pipe) -> None:
        self._within(self.setup.span_at(pipe, "flow"), self.mass[pipe], self.kilogram * self.one)
        low, high = self.walk.bounds(pipe)
        rows = []
        if np.isfinite(low).any():
            rows.append(self._above(pipe, low))
        if np.isfinite(high).any():
            rows.append(-self._above(pipe, high))
        if rows:
            self.elastic.append(rows)

    def _passes(self, name: str) -> tuple[Pipe, Pipe]:
        """Add the mass balance of a passage, and give its inlet and its outlet."""
        inlet, outlet = self.network.pipe_into[name], self.network.pipe_from[name]
        self.equations.append(self.mass[outlet] - self.mass[inlet])
        return inlet, outlet

    def _boundary(self, name: str) -> Pipe:
        """Add what a source and a sink share, and give the pipe by which it arrives."""
        supply, ends = self.network.pipe_from[name], self.network.ends[name]
        self.equations.append(self.surplus[supply])
        span = self.setup.span(f"{name}.outlet_temperature", math.nan, math.nan)
        for sign, T in zip((1, -1), span, strict=True):
            if len(ends) > 1 and not math.isnan(T):
                excess = (self._above(x, self.walk.contents[x].enthalpy(T)) for x in ends)
                self.elastic.append([sign * sum(excess, NOTHING)])
        return supply

    def _source(self, name: str) -> None:
        flow = self.setup.likely_flow(name) * self.kilogram
        self.equations.append(self.mass[self._boundary(name)] - flow * self.one)

    def _sink(self, name: str) -> None:
        supply, typical = self._boundary(name), self.setup.typical
        mass, unit = self.mass[supply], self.kilogram * self.one
        density = self.walk.contents[supply].density(typical(f"{name}.temperature"))
        self._limit(f"{name}.flow", mass, unit)
        self._limit(f"{name}.design_flow", mass, unit)
        self._limit(f"{name}.volume_flow", mass, density * unit)
        self._within((-math.inf, typical(f"{name}.capacity", math.inf)), mass, density * unit)
        work = GRAVITY * typical(f"{name}.head") + typical(f"{name}.pressure_rise") / density
        # The 1 J/kg keeps a flow that costs nothing from being endless.
        self.power = self.power - mass * (1 + work / typical(f"{name}.efficiency")) / ENTHALPY

    def _pump(self, name: str) -> None:
        inlet, outlet = self._passes(name)
        self.equations.append(self.surplus[outlet] - self.surplus[inlet])
        self.power = self.power - self._gain(inlet, outlet)

    def _expander(self, name: str) -> None:
        inlet, outlet = self._passes(name)
        slope = self.walk.slopes[name][:, None]
        self.equations.append(self.surplus[outlet] - slope * self.surplus[inlet])
        self.power = self.power - self._gain(inlet, outlet)
        self._limit(f"{name}.power", -self._gain(inlet, outlet), self.watt * self.one)

    def _valve(self, name: str) -> None:
        self.equations.append(self._gain(*self._passes(name)))

    def _splitter(self, name: str) -> None:
        (inlet,), branches = self.network.inlets(name), self.network.outlets(name)
        first, second = (self.mass[pipe] for pipe in branches)
        self.equations.append(first + second - self.mass[inlet])
        self.equations += [self.surplus[pipe] - self.surplus[inlet] / 2 for pipe in branches]
        low, high = self.setup.span(f"{name}.fraction", 0, 1)
        shares = np.clip([LEAST_SHARE, 1 - LEAST_SHARE], low, high)
        self._within((shares[0], shares[1]), SHARE_WEIGHT * second, SHARE_WEIGHT * self.mass[inlet])

    def _separator(self, name: str) -> None:
        inlet, (liquid, vapour) = self.network.pipe_into[name], self.network.outlets(name)
        self.equations.append(self.mass[liquid] + self.mass[vapour] - self.mass[inlet])
        self.equations += [self.surplus[liquid], self.surplus[vapour]]
        h = ENTHALPY * self.h[liquid]
        balance = self._above(inlet, h) - self._above(vapour, h)
        self.elastic.append([balance, -balance])

    def _mixer(self, name: str) -> None:
        inlets, outlet = self.network.inlets(name), self.network.pipe_from[name]
        self.equations.append(self.mass[inlets[0]] + self.mass[inlets[1]] - self.mass[outlet])
        first, second = (self._above(pipe, ENTHALPY * self.h[outlet]) for pipe in inlets)
        self.equations.append(first + second - self.surplus[outlet])

    def _exchanger(self, name: str) -> None:
        walk, leading = self.walk, self.setup.layout.leading[name]
        sides = {side: self._passes(f"{name}.{side}") for side in (HOT, COLD)}
        kept = {HOT: 1 - self.setup.typical(f"{name}.heat_loss", 0), COLD: 1}
        duty, given = self._gain(*sides[COLD]), -kept[HOT] * self._gain(*sides[HOT])
        self.elastic += [[duty - given, given - duty], [duty]]
        self._limit(f"{name}.duty", duty, self.watt * self.one)

        # The pinch: at each node, the other stream must have heat enough that is hotter than the
        # leading one by the pinch. In a condenser, read cold for heat.
        other, sign = opposite_of(leading), 1 if leading == COLD else -1
        inlet, outlet = sides[leading]
        entry, _ = sides[other]
        corners = walk.corners(outlet, walk.enthalpy(inlet), walk.enthalpy(outlet))
        h = np.vstack([a + NODES * (b - a) for a, b in (corners[:2], corners[2:])])
        T = walk.contents[outlet].temperature(h) + sign * walk.pinch(name)
        pinch = []
        for own_h, other_h in zip(h, walk.contents[entry].enthalpy(T), strict=True):
            available = kept[other] * self._above(entry, other_h)
            needed = kept[leading] * self._above(outlet, own_h)
            pinch.append(sign * (available - needed))
        self.elastic.append(pinch)
