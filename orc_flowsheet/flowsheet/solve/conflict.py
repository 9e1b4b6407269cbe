"""Why a case has no solution: which of its values and limits conflict, and what would cure it.

They are all made to give way, and the sum of what they give is minimised. If that sum is zero, the
case is feasible after all, and it was the solver that gave up.
"""

from collections.abc import Collection
from dataclasses import dataclass

from ...cases.units import POWER
from ..setup import Setup
from .cache import searches_of
from .compiled import InitialValues
from .elastic_limits import NOTHING, Cure, ElasticSearch, given_supplies
from .point import Point

MOST_CURES = 8
WORTH_NAMING = 0.1  # of the power that the best cure leaves


@dataclass(frozen=True)
class Diagnosis:
    conflict: str = ""
    """The values and limits in conflict, in words."""
    advice: str = ""
    parties: frozenset[str] = frozenset()
    """Their names."""
    feasible: InitialValues | None = None
    """A point that meets them all, if there is one."""
    searched: bool = True


def diagnose(
    setup: Setup, initial_values: InitialValues, must_make_power: bool, with_cures: bool
) -> Diagnosis:
    search = ElasticSearch(setup, must_make_power)
    least = search.least_concessions(initial_values)
    if least is None and given_supplies(setup):  # no limit can give enough, but other heat may do
        search = ElasticSearch(setup, must_make_power, moves_supplies=True)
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
    moves_supplies = all(not parties.isdisjoint(given_supplies(setup)) for parties in known)
    search = ElasticSearch(setup, must_make_power, moves_supplies, follows=True)
    least = search.least_concessions(None)
    if least is None or -least.score < NOTHING or least.binding_guards:
        return Diagnosis()
    involved = search.involved(least)
    is_known = frozenset(involved) in known
    return _explained(search, least, involved, with_cures) if is_known else Diagnosis()


def _explained(
    search: ElasticSearch, least: Point, involved: list[str], with_cures: bool
) -> Diagnosis:
    setup = search.setup
    parties = [_statement(setup, key, setup.specs[key]) for key in involved]
    if search.barely_runs(least):
        parties.append("a net power above zero")
    opening = "These are in conflict" if len(parties) > 1 else "This cannot be met"
    advice = f"Try {_cures(search, least, involved)}." if with_cures else ""
    return Diagnosis(f"{opening}: {', '.join(parties)}.", advice, frozenset(involved))


def _cures(search: ElasticSearch, least: Point, involved: list[str]) -> str:
    """A conflict that a sweep or a year meets again is worth only the cure that was best before."""
    setup, known = search.setup, searches_of(search.setup).cures
    candidates = known.get(frozenset(involved)) if not setup.sizing else None
    cures = [search.cure(key, least) for key in candidates or involved[:MOST_CURES]]
    ranked = sorted(filter(None, cures), key=lambda cure: -(cure.power or 0.0))
    ranked = ranked or [search.useful_cure(least, involved)]
    best = ranked[0].power or 0.0
    if best > 0:
        ranked = [cure for cure in ranked if (cure.power or 0.0) > WORTH_NAMING * best]
    known[frozenset(involved)] = list(ranked[0].values)
    return ", or ".join(_advice(setup, cure) for cure in ranked)


def _statement(setup: Setup, key: str, value: float) -> str:
    source = "" if key in setup.case.entries else " (a default)"
    return f"{key} = {setup.case.quantity(key).kind.show(value)}{source}"


def _advice(setup: Setup, cure: Cure) -> str:
    changes = []
    for key, value in cure.values.items():
        rises = value > setup.specs[key]
        sign = "≥" if rises else "≤"
        if cure.is_furthest:
            sign = "="
        change = f"{key} {sign} {setup.case.quantity(key).kind.show(value)}"
        if rises and key.endswith(".subcooling"):
            change += f" (or {key}.min, which lets it flood)"
        changes.append(change)
    power = "" if cure.power is None else f" for a net power of {POWER.show(cure.power, 3)}"
    return " and ".join(changes) + power
