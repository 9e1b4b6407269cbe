"""The warnings that no component can give alone, since they need the case or the whole optimum."""

import math
from collections.abc import Iterator, Mapping

from ..cases.case import Case
from ..flowsheet.solve.point import Point

EFFICIENCY_GAP = 0.02  # more than this between assumption and prediction deserves a warning
OVERLOAD = 1.25  # times a rating, above which there is a warning
SLOW_FANS = 0.5  # of their rated flow, below which there is one
RATED = {"expander": "power", "evaporator": "pressure"}
"""What may overload a component of each type."""
DEAR_DRYNESS = 0.2  # of the net power, for one point of an exhaust's quality


def doubts_of_the_plant(
    case: Case,
    cycle: Point,
    values: dict[str, float],
    slopes: Mapping[str, float],
    has_sized_parts: bool,
) -> list[str]:
    """`slopes` are the sensitivities of the objective."""
    warnings = list(_dear_dryness(cycle, slopes))
    if not cycle.setup.sizing:
        warnings += _overloads(case, values) + _slow_fans(case, cycle, values)
    warnings += [
        f"{name} passes next to no heat in the best plant. Take it out, or set {name}.optional."
        for name in needless_exchangers(case, cycle)
    ]
    if has_sized_parts:
        warnings += _efficiency_gaps(case, values)
    if cycle.setup.objective[0] == "levelised_cost" and values["levelised_cost"] < 0:
        warnings.append(
            "The heat alone pays for this plant, so less power lowers its levelised_cost. "
            'Use objective = "net_present_value".'
        )
    return warnings


def _dear_dryness(cycle: Point, slopes: Mapping[str, float]) -> Iterator[str]:
    """Without superheat, only a poor turbine may keep its exhaust dry, such as a tiny one."""
    if not cycle.setup.sizing or cycle.setup.objective[0] != "net_power":
        return
    for expander in cycle.setup.layout.network.of_type("expander"):
        limit = f"{expander}.outlet_quality.min"
        if abs(slopes.get(limit, 0.0)) / 100 > DEAR_DRYNESS * abs(cycle.values["net_power"]):
            yield (
                f"{limit} holds this design far back, since only a poor turbine keeps its exhaust "
                "so dry. Allow more superheat, or lower that limit."
            )


def _efficiency_gaps(case: Case, values: dict[str, float]) -> Iterator[str]:
    for name in case.types:
        assumed = values.get(f"{name}.efficiency")
        predicted = values.get(f"{name}.predicted_efficiency")
        if assumed and predicted and abs(predicted - assumed) > EFFICIENCY_GAP:
            way = "above" if predicted > assumed else "below"
            yield (
                f"{name}.predicted_efficiency is {predicted:.1%}, but the cycle assumes "
                f"{assumed:.1%}, so the plant will run {way} this design. "
                f"Leave out {name}.design_efficiency to design with the prediction."
            )


def _overloads(case: Case, values: dict[str, float]) -> list[str]:
    """A rating sets a cost, and is no limit. Far above it, the hardware has not been paid for."""
    warnings = []
    for component in case.network.of_type(*RATED):
        what = RATED[case.types[component]]
        name, rating = f"{component}.{what}", f"{component}.rated_{what}"
        if values.get(name, 0.0) > OVERLOAD * case.entries.get(rating, math.inf):
            warnings.append(
                f"{name} is over {OVERLOAD:g} times {rating}. To hold it down, give {name}.max."
            )
    return warnings


def _slow_fans(case: Case, cycle: Point, values: dict[str, float]) -> list[str]:
    """With a constant U, slow air cools as well as fast air, and at next to no cost."""
    setup, warnings = cycle.setup, list[str]()
    for sink in setup.layout.network.of_type("sink"):
        rated = case.entries.get(f"{sink}.rated_volume_flow", 0.0)
        if values[f"{sink}.volume_flow"] < SLOW_FANS * rated and setup.media[sink].is_gas:
            warnings += [
                f"{sink}.volume_flow is under {SLOW_FANS:.0%} of its rating, but the U of {name} "
                f'does not fall with it, so the fans take too little. Set {name}.model = "finned".'
                for name, _ in setup.layout.sides_of(sink)
                if not case.model(name).data.follows_flow
            ]
    return warnings


def needless_exchangers(case: Case, cycle: Point) -> list[str]:
    """The exchangers that pass only the least heat that the model allows."""
    limits = [key for key in cycle.active_limits if key.endswith(".duty.min")]
    return [key.partition(".")[0] for key in limits if key not in case.entries]
