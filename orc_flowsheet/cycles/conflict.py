"""Why a case has no solution: which of its values and limits conflict, and what would cure it.

They are all made to give way, and the sum of what they give is minimised. If that sum is zero, the
case is feasible after all, and it was the solver that gave up.
"""

import math
from dataclasses import dataclass, replace

from ..cases.registry import split_limit
from ..cases.units import TEMPERATURE, figure
from ..errors import InfeasibleError
from ..nlp import strategy
from .cache import compile_flowsheet
from .compiled import Seeds
from .flowsheet import LEAST_POWER
from .point import Point, settle
from .setup import Setup
from .specs import is_negotiable, side_of

NOTHING = 1e-6  # a smaller sum of concessions is none
MOST_CURES = 5
RELUCTANCE = 30.0  # how much dearer the others are, in the search for what one alone must give
WAYS = ("down", "up")
TOKEN_EFFICIENCY = 1e-5  # of the source's heat: the least net power that counts as running
ROUGH_CP = 2000.0


@dataclass(frozen=True)
class Diagnosis:
    conflict: str = ""
    """The values and limits in conflict, and their cures, in words."""
    parties: frozenset[str] = frozenset()
    feasible: Seeds | None = None
    """A point that meets them all, if there is one."""
    searched: bool = True


def refuse_the_impossible(setup: Setup) -> None:
    """What no change of a limit could cure, and no solver is needed to see."""
    fluid, show = setup.fluid, TEMPERATURE.show
    source = setup.span("source.temperature", 0, math.inf)[1]
    sink = setup.span("sink.temperature", 0, 0)[0]
    critical = f"{fluid.name}'s critical temperature, {show(fluid.critical_temperature)}"
    if source <= sink:
        raise InfeasibleError(
            f"source.temperature = {show(source)} is not above sink.temperature = {show(sink)}."
        )
    if sink >= fluid.critical_temperature:
        raise InfeasibleError(
            f"sink.temperature = {show(sink)} is above {critical}: it cannot condense."
        )
    if source <= fluid.min_temperature:
        raise InfeasibleError(
            f"source.temperature = {show(source)} is below the range of {fluid.name}'s data."
        )
    if setup.case["cycle"] == "transcritical" and source <= fluid.critical_temperature:
        raise InfeasibleError(
            f'source.temperature = {show(source)} is below {critical}. Try cycle = "subcritical".'
        )


def evident_conflict(setup: Setup) -> str:
    """What needs no solver to see. `diagnose` says it better, where it succeeds."""
    source, show = setup.span("source.temperature", 0, math.inf)[1], TEMPERATURE.show
    outlet = setup.span("source.outlet_temperature", 0, 0)[0]
    if source > outlet:
        return ""
    return (
        f"source.temperature = {show(source)} is not above the least source.outlet_temperature, "
        f"{show(outlet)}, so the source has no heat to give."
    )


def diagnose(setup: Setup, seeds: Seeds, must_make_power: bool) -> Diagnosis:
    rooms = {key: room for key in setup.specs if any(room := _room(setup, key))}
    span = abs(setup.typical("source.temperature", 0) - setup.typical("sink.temperature", 0))
    token = 0.0 if setup.alone else TOKEN_EFFICIENCY * ROUGH_CP * span * setup.source_flow
    specs = {**setup.specs, **({LEAST_POWER: token} if must_make_power else {})}

    specs |= {f"{k} {way}": x for k in rooms for way, x in zip(WAYS, rooms[k], strict=True)}

    def concede(start: Seeds, first: str | None = None) -> Point | None:
        """With `first`, the others give way only where that one cannot."""
        prices = {f"{key} price": 1.0 if first in (None, key) else RELUCTANCE for key in rooms}
        yielding = replace(setup, specs=specs | prices, yielding=frozenset(rooms))
        compiled = compile_flowsheet(yielding)
        p, x = compiled.start(yielding.specs, start)
        solution = strategy.solve(compiled.program, p, x)
        if not (solution.optimal or first):
            solution = strategy.approach(compiled.program, p, x)
        point = settle(yielding, compiled, solution)
        return point if point.sound else None

    def moved(point: Point) -> list[str]:
        relaxed = point.relaxed.items()
        return [k for k, x in relaxed if abs(x - specs[k]) > NOTHING * _size(setup, k)]

    def idles(point: Point) -> bool:
        return point.sensitivities.get(LEAST_POWER, 0.0) * token > NOTHING / 1000

    least = concede(seeds) if rooms else None
    if least is None:
        return Diagnosis()
    if -least.score < NOTHING:
        return Diagnosis(feasible=least.seeds)
    prices = least.sensitivities
    involved = [key for key in rooms if abs(prices[key]) * _size(setup, key) > NOTHING]
    involved.sort(
        key=lambda key: (key not in setup.case.entries, -abs(prices[key]) * _size(setup, key))
    )
    alone = {key: concede(least.seeds, key) for key in involved[:MOST_CURES]}
    cures = [
        _cure(setup, key, point.relaxed[key]) + (" (for barely any power)" if idles(point) else "")
        for key, point in alone.items()
        if point and moved(point) == [key]
    ]
    remedy = ", or ".join(cures) or " and ".join(
        _cure(setup, key, least.relaxed[key]) for key in moved(least)
    )
    parties = [_statement(setup, key, setup.specs[key]) for key in involved]
    if idles(least):
        parties.append("a net power above zero")
    opening = "These are in conflict" if len(parties) > 1 else "This cannot be met"
    return Diagnosis(f"{opening}: {', '.join(parties)}. It needs {remedy}.", frozenset(involved))


def _size(setup: Setup, key: str) -> float:
    return 1.0 if setup.case.quantity(key).kind.si == "K" else abs(setup.specs[key]) or 1.0


def _room(setup: Setup, key: str) -> tuple[float, float]:
    """How far down and up a value or limit could be moved."""
    declared, value = setup.case.quantity(key), setup.specs[key]
    # These defaults are physics: a stream keeps its phase, and a built pack has no spare area.
    is_physics = key not in setup.case.entries and (
        key.startswith(("source.", "sink.")) or not side_of(key, declared)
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


def _cure(setup: Setup, key: str, needed: float) -> str:
    """The nearest value that works, rounded to the safe side."""
    kind = setup.case.quantity(key).kind
    shown, rises = kind.to_shown(needed), needed > setup.specs[key]
    step = (
        0.1
        if kind.si == "K" and abs(shown) >= 1
        else 10 ** (math.floor(math.log10(abs(shown) or 1)) - 2)
    )
    safe = (math.ceil if rises else math.floor)(shown / step) * step
    floods = f" (or {key}.min, which lets it flood)" * (rises and key == "condenser.subcooling")
    return f"{key} {'≥' if rises else '≤'} {figure(safe)} {kind.shown}".strip() + floods
