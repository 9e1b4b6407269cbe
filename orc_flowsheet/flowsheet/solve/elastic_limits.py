"""The NLP in which a case's values and limits give way, and the changes that would cure it.

Each concession has a price, and their sum is minimised.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ...cases.registry import BOUNDARIES, split_limit
from ...cases.requirements import FLOWS
from ...nlp import strategy
from ..build import LEAST_POWER, POWER_REWARD
from ..setup import Setup
from ..specs import is_negotiable, side_of
from .cache import compile_flowsheet
from .compiled import InitialValues
from .evident_conflicts import above_the_sink
from .memory import carry_over
from .point import Point, settle

NOTHING = 1e-6  # a smaller sum of concessions is none
FOR_TOKEN_POWER = NOTHING / 1000  # concessions from which the least net power counts as a limit
RELUCTANCE = 30.0  # how much dearer the others are, in the search for what one alone must give
SMALL_PRICE = 1e-5  # of a concession, in the search for the most power: it only breaks ties
USEFUL = 0.5  # of the most power that a cure can give: for less, the nearest value is poor advice
LEAST_PINCH = 1.0  # K: a smaller one is advised only where nothing else works
TOKEN_EFFICIENCY = 1e-5  # of the source's heat: the least net power that counts as running
ROUGH_CP = 2000.0  # J/(kg K), of any source, for that heat
PHYSICAL_LIMITS = (".duty", ".pressure_rise", ".pressure_drop", "_outlet_temperature")


Room = tuple[float, float]
"""How far down and how far up a value or limit may move."""
NO_ROOM = 0.0, 0.0


class Cure(NamedTuple):
    """New values for some of a case's values and limits, with which it has a solution."""

    values: dict[str, float]
    power: float | None
    """The net power that it leaves, unless a component is being sized alone."""
    is_furthest: bool = False
    """Whether a larger change would fail again."""


class ElasticSearch:
    """The NLP in which a setup's values and limits give way, each at a price."""

    def __init__(
        self,
        setup: Setup,
        must_make_power: bool,
        moves_supplies: bool = False,
        follows: bool = False,
    ) -> None:
        """With `moves_supplies`, the sources' flows give way in place of the values and limits.

        With `follows`, each solve first tries to carry over a like one of an earlier search.
        """
        self.moves_supplies = moves_supplies
        self.setup, self.follows = setup, follows
        rooms = {key: _room(setup, key) for key in setup.specs}
        self.rooms = {key: room for key, room in rooms.items() if room != NO_ROOM}
        if moves_supplies:
            self.rooms = dict.fromkeys(self.rooms, NO_ROOM)
            self.rooms |= {key: (setup.specs[key], math.inf) for key in given_supplies(setup)}
        self.token_power, self.specs = 0.0, dict(setup.specs)
        if not setup.alone:
            sources = setup.layout.network.of_type("source")
            offered = sum(abs(above_the_sink(setup, x)) * setup.likely_flow(x) for x in sources)
            self.token_power = TOKEN_EFFICIENCY * ROUGH_CP * offered
        if must_make_power:
            self.specs |= {LEAST_POWER: self.token_power, POWER_REWARD: 0.0}

    def least_concessions(self, start: InitialValues | None) -> Point | None:
        if not self.rooms:
            return None
        return self._solve(start, dict.fromkeys(self.rooms, 1.0), self.rooms, is_patient=True)

    def involved(self, least: Point) -> list[str]:
        """The values and limits in conflict: the user's own first, and then the most binding."""
        setup, slopes = self.setup, least.sensitivities
        strain = {key: abs(slopes[key]) * _size(setup, key) for key in self.rooms}
        involved = [key for key in self.rooms if strain[key] > NOTHING]
        return sorted(involved, key=lambda key: (key not in setup.case.entries, -strain[key]))

    def cure(self, key: str, start: Point) -> Cure | None:
        """A change of this one value or limit, if that is enough."""
        if self.rooms[key] == NO_ROOM:
            return None
        prices = dict.fromkeys(self.rooms, RELUCTANCE) | {key: 1.0}
        nearest = self._solve(start, prices, self.rooms)
        if not nearest or self.moved(nearest) != [key]:
            return None
        return self.useful_cure(nearest, [key])

    def useful_cure(self, nearest: Point, keys: list[str]) -> Cure:
        """The nearest values that work; or further ones of these, if they are far better."""
        modest = self._followed(nearest)
        # The most power would be with endless heat, or with none sold.
        is_demand = any(key.partition(".")[0] in self.setup.case.customers for key in keys)
        has_a_best = POWER_REWARD in self.specs and not (self.moves_supplies or is_demand)
        furthest = self._most_power(nearest, keys) if has_a_best else None
        if furthest and (modest.power or 0.0) < USEFUL * furthest.values["net_power"]:
            return self._followed(furthest)
        return modest

    def _followed(self, point: Point) -> Cure:
        """What has given way at a point, rounded, with the power of the case that takes them."""
        needed = {key: point.relaxed[key] for key in self.moved(point)}
        further = {key: _rounded(self.setup, key, x, away=True) for key, x in needed.items()}
        nearer = {key: _rounded(self.setup, key, x, away=False) for key, x in needed.items()}
        if self.setup.alone:
            return Cure(further, None)
        # The most power may lie at the far end of what works, so that any further is too far.
        for values in (further, nearer):
            if found := self._trial(self.setup.with_specs(values), point):
                return Cure(values, found.values["net_power"], is_furthest=values is nearer)
        return Cure(further, point.values["net_power"])

    def moved(self, point: Point) -> list[str]:
        """The values and limits that have given way."""
        return [
            key
            for key, value in point.relaxed.items()
            if abs(value - self.specs[key]) > NOTHING * _size(self.setup, key)
        ]

    def barely_runs(self, point: Point) -> bool:
        """Whether the need for some net power is part of the conflict."""
        return point.sensitivities.get(LEAST_POWER, 0.0) * self.token_power > FOR_TOKEN_POWER

    def _most_power(self, nearest: Point, keys: list[str]) -> Point | None:
        """With these giving way as far as it pays, and no others at all."""
        rooms = dict.fromkeys(self.rooms, NO_ROOM) | {key: self.rooms[key] for key in keys}
        for key in keys:
            if self.setup.case.quantity(key).is_minimum:  # a smaller pinch always pays
                least = max(nearest.relaxed[key] / 2, LEAST_PINCH)
                rooms[key] = max(self.specs[key] - least, 0.0), 0.0
        reward = TOKEN_EFFICIENCY / self.token_power
        return self._solve(nearest, dict.fromkeys(rooms, SMALL_PRICE), rooms, reward)

    def _solve(
        self,
        start: Point | InitialValues | None,
        prices: Mapping[str, float],
        rooms: Mapping[str, Room],
        reward: float = 0.0,
        is_patient: bool = False,
    ) -> Point | None:
        specs = self.specs | ({POWER_REWARD: reward} if reward else {})
        for key, (down, up) in rooms.items():
            specs |= {f"{key} price": prices[key], f"{key} down": down, f"{key} up": up}
        elastic = replace(self.setup, specs=specs, elastic=frozenset(rooms))
        return self._trial(elastic, start, is_patient)

    def _trial(
        self, setup: Setup, start: Point | InitialValues | None, is_patient: bool = False
    ) -> Point | None:
        compiled = compile_flowsheet(setup)
        leads = compiled.trials.leads(compiled.parameters(setup.specs)[None])[0]
        solution = carry_over(compiled.program, leads)[0] if self.follows and leads else None
        point = solution and settle(setup, compiled, solution)
        if not (point and point.sound) and start is not None:
            initial_values = start.variables if isinstance(start, Point) else start
            p, x = compiled.start(setup.specs, initial_values)
            solution = strategy.solve(compiled.program, p, x)
            if is_patient and not solution.optimal:
                solution = strategy.approach(compiled.program, p, x)
            point = settle(setup, compiled, solution)
        if not (point and point.sound):
            return None
        compiled.trials.add([point.solution])
        return point


def _size(setup: Setup, key: str) -> float:
    """What a concession is measured in: a kelvin, or else the value itself."""
    return 1.0 if setup.case.quantity(key).kind.si == "K" else abs(setup.specs[key]) or 1.0


def _room(setup: Setup, key: str) -> Room:
    declared, value = setup.case.quantity(key), setup.specs[key]
    # These defaults are physics: a stream keeps its phase, and a built pack has no spare area.
    is_physics = key not in setup.case.entries and (
        setup.case.types.get(key.partition(".")[0]) in BOUNDARIES
        or split_limit(key)[0].endswith(PHYSICAL_LIMITS)
        or not side_of(key, declared)
    )
    computed = (
        split_limit(key)[0] in compile_flowsheet(setup).sheet.quantities or declared.is_minimum
    )
    if is_physics or not computed or not is_negotiable(key, declared):
        return NO_ROOM
    side, (low, high) = side_of(key, declared), declared.valid
    down = 0.0 if side == "max" else value - low
    up = 0.0 if side == "min" else high - value
    return down, up


def _rounded(setup: Setup, key: str, needed: float, away: bool) -> float:
    """To a tenth of a kelvin or to three digits, away from the case's value or towards it."""
    declared = setup.case.quantity(key)
    kind, (low, high) = declared.kind, declared.valid
    shown = kind.to_shown(needed)
    if kind.si == "K" and abs(shown) >= 1:
        step = 0.1
    else:
        step = 10 ** (math.floor(math.log10(abs(shown) or 1)) - 2)
    rises = needed > setup.specs[key]
    rounding = math.ceil if rises == away else math.floor
    safe = rounding(shown / step) * step
    return min(max(needed + (safe - shown) * kind.factor, low), high)


def given_supplies(setup: Setup) -> list[str]:
    """The given flows of a built plant's sources."""
    if setup.sizing or setup.alone:
        return []
    flows = [f"{x}.{flow}" for x in setup.layout.network.of_type("source") for flow in FLOWS]
    return [name for name in flows if name in setup.specs]
