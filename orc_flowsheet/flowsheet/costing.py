"""What a plant costs and earns. The same lines run on expressions in the NLP, and on numbers."""

import math
from collections.abc import Callable, Iterator, Mapping

from ..cases import units
from ..cases.case import Case
from ..cases.registry import EXCHANGERS
from ..components.pricing import Purchase, own_curve
from ..correlations.costs import Parabola, annuity_factor, internal_rate
from ..errors import ExtrapolatedCost
from ..nlp.maths import Value, tanh
from .astolfi_purchases import in_place_of, is_astolfi
from .setup import Setup

Values = Mapping[str, Value]
EDGE = 1e-4  # a size this near the end of a range, as a share, is in it
STEEP = 20 / EDGE  # of the smooth step at such an end
GENERATORS = ("generator", "astolfi-generator")


def costs(setup: Setup, case: Case, values: Values) -> dict[str, Value]:
    """Each component's cost, and the plant's. `case` has the models that are really to be built."""
    found: dict[str, Value] = {}
    extrapolated = 0.0
    for component, purchase, curve in _purchases(setup, case, values):
        if curve:
            price = purchase.count * curve(purchase.size)
        else:
            price = purchase.cost(case[f"{component}.material"], values["economics.cost_index"])
        found[f"{component}.cost"] = found.get(f"{component}.cost", 0.0) + price
        extrapolated += price * (1 - _is_in_range(purchase, curve))
    components = sum(found.values())
    exchangers = case.network.of_type(*EXCHANGERS)
    return found | {
        "capital_cost": components * (1 + values["economics.overhead"])
        + values["economics.other_cost"],
        "extrapolated_cost": extrapolated / components,
        "total_area": sum(case.model(x).data.wall_area(_within(values, x)) for x in exchangers),
    }


def asks_cost(case: Case) -> bool:
    """Whether the user has said anything about money. If not, tables and warnings leave it out."""
    if case.customers or case.objective_name == "income":
        return True
    return any(name != "total_area" for name in case.costs_weighed) or any(
        name.startswith("economics.") or name.endswith((".cost_curve", ".material", ".equipment"))
        for name in case.entries
    )


def income_of(power: Value, values: Values) -> Value:
    """The mean rate at which this power and the heat earn money."""
    sold = power * values["economics.availability"]
    return sold * values["economics.electricity_price"] + values["heat_income"]


def yearly_income(capital: Value, income: Value, values: Values) -> Value:
    """A year at this rate of income, less upkeep."""
    return income * units.YEAR - values["economics.upkeep"] * capital


def returns(capital: Value, power: Value, income: Value, values: Values) -> dict[str, Value]:
    """The measures of a plant with this cost, mean power and yearly income."""
    years = values["economics.lifetime"] / units.YEAR
    annuity = annuity_factor(values["economics.interest_rate"], years)
    yearly_cost = capital * (1 / annuity + values["economics.upkeep"])
    left_to_power = yearly_cost - values["heat_income"] * units.YEAR
    return {
        "specific_cost": capital / power,
        "levelised_cost": left_to_power / _yearly_energy(power, values),
        "net_present_value": income * annuity - capital,
        "payback": capital / income * units.YEAR,
    }


def range_warnings(setup: Setup, case: Case, values: Mapping[str, float]) -> Iterator[str]:
    for component, purchase, own in _purchases(setup, case, values):
        equipment, show = purchase.correlation, purchase.kind.show
        low, high = _sizes(purchase, own)
        what = f"its {'cost_curve' if own else purchase.equipment + ' correlation'}"
        if purchase.count and not low * (1 - EDGE) <= purchase.size <= high * (1 + EDGE):
            advice = equipment.when_large if purchase.size > high and not own else ""
            warning = (
                f"{component}.cost is extrapolated: {show(purchase.size, 3)} is outside the "
                f"{show(low, 3)} to {show(high, 3)} of {what}. {advice}"
            )
            yield ExtrapolatedCost(warning.rstrip())
        if not own and purchase.gauge_bar > equipment.highest_pressure:
            yield ExtrapolatedCost(
                f"{component}.cost is extrapolated: {what} ends at "
                f"{equipment.highest_pressure:g} bar gauge."
            )


def _sizes(purchase: Purchase, own: Parabola | None) -> tuple[float, float]:
    """The range of its curve."""
    equipment = purchase.correlation
    curve, unit = (own, 1.0) if own else (equipment.purchased, equipment.size_unit)
    return curve.low * unit, curve.high * unit


def _is_in_range(purchase: Purchase, own: Parabola | None) -> Value:
    """1 within the range of its curve and 0 outside, by smooth steps that the NLP can hold."""
    low, high = _sizes(purchase, own)
    rooms = [purchase.size / low - 1, 1 - purchase.size / high]
    if not own and (highest := purchase.correlation.highest_pressure) < math.inf:
        rooms.append(1 - purchase.gauge_bar / highest)
    return math.prod((1 + tanh(STEEP * (room + EDGE))) / 2 for room in rooms)


def rate_of_return(values: Mapping[str, float]) -> float | None:
    """None if the plant has no income left after its upkeep."""
    if not 0 < values["payback"] < math.inf:
        return None
    return internal_rate(values["payback"] / units.YEAR, values["economics.lifetime"] / units.YEAR)


def _yearly_energy(power: Value, values: Values) -> Value:
    return power * values["economics.availability"] * units.YEAR


def _purchases(
    setup: Setup, case: Case, values: Values
) -> Iterator[tuple[str, Purchase, Parabola | None]]:
    """Each purchase, with the user's own curve for it if there is one."""
    for component in case.components:
        given, setting = case.section(component), setup.setting(component, case)
        model, value = case.model(component), _within(values, component)
        purchases = model.data.purchases(value, setting)
        if "cost_curve" in given:
            yield component, purchases[0], own_curve(given["cost_curve"], purchases[0].kind)
            continue
        if "equipment" in given:
            purchases[0] = purchases[0]._replace(equipment=given["equipment"])
        elif is_astolfi(case):
            purchases = in_place_of(purchases, model, value, setting)
        for purchase in purchases:
            if purchase.equipment not in GENERATORS or case["economics.generator"]:
                yield component, purchase, None


def _within(values: Values, component: str) -> Callable[[str], Value]:
    """A function that gives one component's values by their own names."""
    return lambda name: values[f"{component}.{name}"]
