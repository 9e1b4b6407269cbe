"""Why a case has no solution: which of its values and limits conflict, and what would cure it.

They are all made to give way, and the sum of what they give is minimised. If that sum is zero, the
case is feasible after all, and it was the solver that gave up.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...cases.registry import BOUNDARIES, EXCHANGERS, split_limit
from ...cases.requirements import FLOWS
from ...cases.units import AREA, MASS_FLOW, POWER, TEMPERATURE
from ...errors import InfeasibleError
from ...fluids.fluid import Fluid
from ...nlp import strategy
from ..build import LEAST_POWER, POWER_REWARD
from ..setup import Setup
from ..specs import is_negotiable, side_of
from .cache import compile_flowsheet, searches_of
from .compiled import InitialValues
from .memory import carry_over
from .point import Point, settle

NOTHING = 1e-6  # a smaller sum of concessions is none
MOST_CURES = 8
RELUCTANCE = 30.0  # how much dearer the others are, in the search for what one alone must give
SMALL_PRICE = 1e-5  # of a concession, in the search for the most power: it only breaks ties
USEFUL = 0.5  # of the most power that a cure can give: for less, the nearest value is poor advice
WORTH_NAMING = 0.1  # of the power that the best cure leaves
LEAST_PINCH = 1.0  # K: a smaller one is advised only where nothing else works
LEAST_CAPACITY_RATE = 1.0  # W/K of source for each m² of exchanger: an NTU of 70 to 1000 and more
TOKEN_EFFICIENCY = 1e-5  # of the source's heat: the least net power that counts as running
ROUGH_CP = 2000.0
PHYSICAL_LIMITS = (".duty", ".pressure_rise", ".pressure_drop", "_outlet_temperature")


class Cure(NamedTuple):
    values: dict[str, float]
    power: float | None
    """The net power that it leaves, unless a component is being sized alone."""
    is_furthest: bool = False
    """Whether a larger change would fail again."""


@dataclass(frozen=True)
class Diagnosis:
    conflict: str = ""
    """The values and limits in conflict, in words."""
    advice: str = ""
    parties: frozenset[str] = frozenset()
    feasible: InitialValues | None = None
    """A point that meets them all, if there is one."""
    searched: bool = True


def refuse_the_impossible(setup: Setup) -> None:
    """What no change of a limit could cure, and no solver is needed to see."""
    network, show = setup.layout.network, TEMPERATURE.show
    hot, source = max((setup.span(x, 0, math.inf)[1], x) for x in _temperatures(setup, "source"))
    cold, sink = min((setup.span(x, 0, 0)[0], x) for x in _temperatures(setup, "sink"))
    if hot <= cold:
        raise InfeasibleError(f"{source} = {show(hot)} is not above {sink} = {show(cold)}.")
    for cycle, kind in zip(network.cycles, setup.layout.kinds, strict=True):
        fluid = setup.fluids[cycle.name]
        if cold >= fluid.critical_temperature:
            raise InfeasibleError(
                f"{sink} = {show(cold)} is above {_critical(fluid)}: it cannot condense."
            )
        if hot <= fluid.min_temperature:
            raise InfeasibleError(
                f"{source} = {show(hot)} is below the range of {fluid.name}'s data."
            )
        if kind == "transcritical" and hot <= fluid.critical_temperature:
            entry = setup.case.loop_entry(cycle, "cycle")
            raise InfeasibleError(
                f'{source} = {show(hot)} is below {_critical(fluid)}. Try {entry} = "subcritical".'
            )


def _critical(fluid: Fluid) -> str:
    return f"{fluid.name}'s critical temperature, {TEMPERATURE.show(fluid.critical_temperature)}"


def _temperatures(setup: Setup, its_type: str) -> list[str]:
    return [f"{name}.temperature" for name in setup.layout.network.of_type(its_type)]


def evident_conflict(setup: Setup) -> str:
    """What needs no solver to see. `diagnose` says it better, where it succeeds."""
    network, show = setup.layout.network, TEMPERATURE.show
    for name in network.of_type("source"):
        source = setup.span(f"{name}.temperature", 0, math.inf)[1]
        outlet = setup.span(f"{name}.outlet_temperature", 0, 0)[0]
        if source <= outlet and all(network.supplies[x] == [name] for x in network.ends[name]):
            return (
                f"{name}.temperature = {show(source)} is not above the least "
                f"{name}.outlet_temperature, {show(outlet)}, so the source has no heat to give."
            )
    return ""


def starved_source(setup: Setup) -> str:
    """A message, if a source is a mere trickle to the exchanger that is built for it."""
    network = setup.layout.network
    for name in () if setup.sizing or setup.alone else network.of_type("source"):
        fed = network.pipe_from[name].destination
        if network.types[fed] not in EXCHANGERS or name in setup.fluids:
            continue
        area = setup.case.model(fed).data.wall_area(lambda x, at=fed: setup.specs[f"{at}.{x}"])
        at = setup.typical(f"{name}.temperature"), setup.specs[f"{name}.pressure"]
        cp = setup.specs.get(f"{name}.heat_capacity") or setup.media[name].heat_capacity(*at)
        flow = setup.likely_flow(name)
        if flow * cp <= LEAST_CAPACITY_RATE * area:
            heat = flow * cp * _above_the_sink(setup, name)
            return (
                f"{name}.flow = {MASS_FLOW.show(flow)} is too little to run this plant: it has "
                f"about {POWER.show(heat, 2)} of heat for {AREA.show(area, 3)} of exchanger."
            )
    return ""


def _above_the_sink(setup: Setup, source: str) -> float:
    sink = setup.layout.coldest_sink
    return setup.typical(f"{source}.temperature") - setup.typical(f"{sink}.temperature")


def diagnose(
    setup: Setup, initial_values: InitialValues, must_make_power: bool, with_cures: bool
) -> Diagnosis:
    search = _Search(setup, must_make_power)
    least = search.least_concessions(initial_values)
    if least is None and _supplies(setup):  # no limit can give enough, but other heat may do
        search = _Search(setup, must_make_power, moves_supplies=True)
        least = search.least_concessions(initial_values)
    if least is None:
        return Diagnosis()
    if -least.score < NOTHING:
        return Diagnosis(feasible=least.variables)
    return _explained(search, least, search.involved(least), with_cures)


def diagnose_again(
    setup: Setup, known: Collection[frozenset[str]], must_make_power: bool, with_cures: bool
) -> Diagnosis:
    """Follow the solutions that explained a case nearby. Only one of its conflicts is accepted."""
    moves_supplies = all(not parties.isdisjoint(_supplies(setup)) for parties in known)
    search = _Search(setup, must_make_power, moves_supplies, follows=True)
    least = search.least_concessions(None)
    if least is None or -least.score < NOTHING or least.binding_guards:
        return Diagnosis()
    involved = search.involved(least)
    is_known = frozenset(involved) in known
    return _explained(search, least, involved, with_cures) if is_known else Diagnosis()


def _supplies(setup: Setup) -> list[str]:
    """The given flows of a built plant's sources."""
    sources = () if setup.sizing or setup.alone else setup.layout.network.of_type("source")
    return [name for x in sources for flow in FLOWS if (name := f"{x}.{flow}") in setup.specs]


def _explained(search: "_Search", least: Point, involved: list[str], with_cures: bool) -> Diagnosis:
    setup = search.setup
    parties = [_statement(setup, key, setup.specs[key]) for key in involved]
    if search.barely_runs(least):
        parties.append("a net power above zero")
    opening = "These are in conflict" if len(parties) > 1 else "This cannot be met"
    advice = f"Try {_cures(search, least, involved)}." if with_cures else ""
    return Diagnosis(f"{opening}: {', '.join(parties)}.", advice, frozenset(involved))


def _cures(search: "_Search", least: Point, involved: list[str]) -> str:
    """A conflict that a sweep or a year meets again is worth only the cure that was best before."""
    setup, known = search.setup, searches_of(search.setup).cures
    candidates = known.get(frozenset(involved)) if not setup.sizing else None
    cures = [search.cure(key, least) for key in candidates or involved[:MOST_CURES]]
    ranked = sorted(filter(None, cures), key=lambda cure: -(cure.power or 0.0))
    ranked = ranked or [search.useful_cure(least, involved)]
    if best := max(ranked[0].power or 0.0, 0.0):
        ranked = [cure for cure in ranked if (cure.power or 0.0) > WORTH_NAMING * best]
    known[frozenset(involved)] = list(ranked[0].values)
    return ", or ".join(_advice(setup, cure) for cure in ranked)


class _Search:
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
        self.rooms = {key: room for key in setup.specs if any(room := _room(setup, key))}
        if moves_supplies:
            self.rooms = dict.fromkeys(self.rooms, (0.0, 0.0))
            self.rooms |= {key: (setup.specs[key], math.inf) for key in _supplies(setup)}
        self.token_power, self.specs = 0.0, dict(setup.specs)
        if not setup.alone:
            sources = setup.layout.network.of_type("source")
            offered = sum(abs(_above_the_sink(setup, x)) * setup.likely_flow(x) for x in sources)
            self.token_power = TOKEN_EFFICIENCY * ROUGH_CP * offered
        if must_make_power:
            self.specs |= {LEAST_POWER: self.token_power, POWER_REWARD: 0.0}

    def least_concessions(self, start: InitialValues | None) -> Point | None:
        if not self.rooms:
            return None
        return self._solve(start, dict.fromkeys(self.rooms, 1.0), self.rooms, is_patient=True)

    def involved(self, least: Point) -> list[str]:
        """The user's own first, and then by how hard they press."""
        setup, slopes = self.setup, least.sensitivities
        strain = {key: abs(slopes[key]) * _size(setup, key) for key in self.rooms}
        involved = [key for key in self.rooms if strain[key] > NOTHING]
        return sorted(involved, key=lambda key: (key not in setup.case.entries, -strain[key]))

    def cure(self, key: str, start: Point) -> Cure | None:
        """A change of this one alone, if that is enough."""
        if not any(self.rooms[key]):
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
        further, nearer = (
            {key: _rounded(self.setup, key, point.relaxed[key], away) for key in self.moved(point)}
            for away in (True, False)
        )
        if self.setup.alone:
            return Cure(further, None)
        # The most power may lie at the far end of what works, so that any further is too far.
        for values in (further, nearer):
            if found := self._trial(self.setup.with_specs(values), point):
                return Cure(values, found.values["net_power"], is_furthest=values is nearer)
        return Cure(further, point.values["net_power"])

    def moved(self, point: Point) -> list[str]:
        return [
            key
            for key, value in point.relaxed.items()
            if abs(value - self.specs[key]) > NOTHING * _size(self.setup, key)
        ]

    def barely_runs(self, point: Point) -> bool:
        return point.sensitivities.get(LEAST_POWER, 0.0) * self.token_power > NOTHING / 1000

    def _most_power(self, nearest: Point, keys: list[str]) -> Point | None:
        """With these giving way as far as it pays, and no others at all."""
        rooms = dict.fromkeys(self.rooms, (0.0, 0.0)) | {key: self.rooms[key] for key in keys}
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
        rooms: Mapping[str, tuple[float, float]],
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
            p, x = compiled.start(
                setup.specs, start.variables if isinstance(start, Point) else start
            )
            solution = strategy.solve(compiled.program, p, x)
            if is_patient and not solution.optimal:
                solution = strategy.approach(compiled.program, p, x)
            point = settle(setup, compiled, solution)
        if not (point and point.sound):
            return None
        compiled.trials.add([point.solution])
        return point


def _size(setup: Setup, key: str) -> float:
    return 1.0 if setup.case.quantity(key).kind.si == "K" else abs(setup.specs[key]) or 1.0


def _room(setup: Setup, key: str) -> tuple[float, float]:
    """How far down and up a value or limit could be moved."""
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
        return 0.0, 0.0
    side, (low, high) = side_of(key, declared), declared.valid
    return (0.0 if side == "max" else value - low), (0.0 if side == "min" else high - value)


def _statement(setup: Setup, key: str, value: float) -> str:
    source = "" if key in setup.case.entries else " (a default)"
    return f"{key} = {setup.case.quantity(key).kind.show(value)}{source}"


def _rounded(setup: Setup, key: str, needed: float, away: bool) -> float:
    """To a tenth of a kelvin or to three digits, away from the case's value or towards it."""
    declared = setup.case.quantity(key)
    kind, (low, high) = declared.kind, declared.valid
    shown = kind.to_shown(needed)
    if kind.si == "K" and abs(shown) >= 1:
        step = 0.1
    else:
        step = 10 ** (math.floor(math.log10(abs(shown) or 1)) - 2)
    safe = (math.ceil if (needed > setup.specs[key]) == away else math.floor)(shown / step) * step
    return min(max(needed + (safe - shown) * kind.factor, low), high)


def _advice(setup: Setup, cure: Cure) -> str:
    changes = []
    for key, value in cure.values.items():
        rises = value > setup.specs[key]
        sign = "=" if cure.is_furthest else "≥" if rises else "≤"
        change = f"{key} {sign} {setup.case.quantity(key).kind.show(value)}"
        if rises and key.endswith(".subcooling"):
            change += f" (or {key}.min, which lets it flood)"
        changes.append(change)
    power = "" if cure.power is None else f" for a net power of {POWER.show(cure.power, 3)}"
    return " and ".join(changes) + power
