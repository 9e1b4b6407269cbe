"""Module costing, the measures that follow from it, and cost as the objective."""

import math

import numpy as np
import pytest
from plants import simple
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.correlations.costs import EQUIPMENT, annuity_factor

FREE_PINCHES = {"evaporator.pinch": "free", "condenser.pinch": "free"}


def parabola(K, x):
    return 10 ** (K[0] + K[1] * math.log10(x) + K[2] * math.log10(x) ** 2)


@pytest.mark.parametrize(
    ("name", "size", "dollars"),
    [
        ("shell-and-tube", 100, 23567),
        ("flat-plate", 100, 93972),
        ("radial-turbine", 150, 54694),
        ("centrifugal-pump", 5, 3175),
    ],
)
def test_purchased_costs_are_turtons(name, size, dollars):
    assert EQUIPMENT[name].purchased(size) == approx(dollars, rel=2e-4)


@pytest.mark.parametrize("name", EQUIPMENT)
def test_no_size_outside_a_range_is_a_bargain(name):
    curve = EQUIPMENT[name].purchased
    sizes = np.geomspace(curve.low / 1e3, curve.high * 1e3, 2000)
    costs = curve(sizes)
    assert (np.diff(costs) > -1e-6 * costs[1:]).all()
    assert (costs / sizes)[sizes > curve.high].min() > 0.99 * curve(curve.high) / curve.high


def test_a_plants_cost_is_the_sum_of_its_bare_modules():
    stainless = {"evaporator.material": "stainless-steel", "economics.overhead": "18 %"}
    best = orc.design(simple(), stainless | {"economics.cost_index": 397})
    pressure = parabola((0.03881, -0.11272, 0.08183), best["evaporator.pressure"] / 1e5 - 1.01325)
    tubes = parabola((4.3247, -0.3030, 0.1634), best["evaporator.conductance"] / 850)
    assert best["evaporator.cost"] == approx(tubes * (1.63 + 1.66 * 2.75 * pressure), rel=1e-4)
    kW = best["expander.power"] / 1e3
    machine = 3.5 * parabola((2.2476, 1.4965, -0.1618), kW)
    generator = 1.5 * parabola((1.9560, 1.7142, -0.2282), kW)
    assert best["expander.cost"] == approx(machine + generator, rel=1e-4)
    parts = sum(best[name] for name in best if name.endswith(".cost"))
    assert best["capital_cost"] == approx(1.18 * parts)


def test_the_measures_follow_from_the_cash_flows():
    terms = {
        "availability": 0.9,
        "interest_rate": "6 %",
        "lifetime": "25 years",
        "electricity_price": "0.12 USD/kWh",
    }
    best = orc.design(simple(), {"economics": terms})
    capital, kWh = best["capital_cost"], best["net_power"] / 1e3 * 0.9 * 8760
    income, worth = 0.12 * kWh - 0.02 * capital, sum(1.06**-year for year in range(1, 26))
    assert best["net_present_value"] == approx(income * worth - capital)
    assert best["payback"] == approx(capital / income * 8760 * 3600)
    assert best["levelised_cost"] * 3.6e6 == approx(capital * (1 / worth + 0.02) / kWh)
    assert best["specific_cost"] == approx(capital / best["net_power"])
    assert annuity_factor(0.0, 25) == approx(25)
    assert orc.design(simple(), {"economics.electricity_price": "1 USD/MWh"})["payback"] is None


@pytest.mark.parametrize(
    "name", ["specific_cost", "levelised_cost", "net_present_value", "payback"]
)
def test_with_a_cost_as_the_objective_the_optimiser_chooses_the_pinches(name):
    best = orc.design(simple(), FREE_PINCHES | {"objective": name})
    assert not {"evaporator.pinch", "condenser.pinch"} & set(best.active_limits)
    for slot in ("evaporator", "condenser"):
        for step in (-1, 1):  # the best for power, at pinches to each side
            pinches = {f"{x}.pinch": best[f"{x}.pinch"] for x in ("evaporator", "condenser")}
            other = orc.design(
                simple(), pinches | {f"{slot}.pinch": pinches[f"{slot}.pinch"] + step}
            )
            assert best.sense * (best[name] - other[name]) > 0


def test_a_cost_objective_sees_the_real_plates():
    detailed = {"objective": "specific_cost", "evaporator.model": "plate"}
    best = orc.design(simple(), FREE_PINCHES | detailed)
    expected = parabola((4.6656, -0.1557, 0.1547), best["evaporator.area"]) * 2.17 * 797.9 / 397
    assert best["evaporator.cost"] == approx(expected, rel=1e-4)
    assert (
        best["specific_cost"] < orc.design(best.case, {"objective": "net_power"})["specific_cost"]
    )


def test_a_budget_binds_and_its_dual_is_the_slope():
    def within(dollars):
        return orc.design(simple(), FREE_PINCHES | {"capital_cost.max": dollars})

    best, slope = within(1.5e6), (within(1.501e6)["net_power"] - within(1.499e6)["net_power"]) / 2e3
    assert best["capital_cost"] == approx(1.5e6)
    assert best.sensitivities["capital_cost.max"] == approx(slope, rel=1e-3)


def test_the_cheapest_plant_is_none_at_all():
    with pytest.raises(orc.CaseError, match="makes no power"):
        orc.design(simple(), {"objective": "capital_cost"})


@pytest.mark.parametrize(
    ("curve", "cost"),
    [
        ("200 kW: 300000 USD", lambda kW: 3e5 * (kW / 200) ** 0.6),
        ({"100 kW": "100 kUSD", "1 MW": "1 MUSD"}, lambda kW: 1e3 * kW),
    ],
)
def test_a_users_own_curve_replaces_the_correlation(curve, cost, tmp_path):
    simple(**{"expander.cost_curve": curve}).save(tmp_path / "case.toml")
    best = orc.design(tmp_path / "case.toml")
    assert best["expander.cost"] == approx(cost(best["expander.power"] / 1e3), rel=1e-4)


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        ("100 kW: 9000 USD, 200 kW: 8000 USD", "falls with size"),
        ("100 m^2: 9000 USD", "not in a unit of a power"),
        ("100 kW: 9,000 USD", "not a list"),
        ("100 kW: 9000", "has no unit"),
        ("100 kW: 1 USD, 100 kW: 2 USD", "two points"),
    ],
)
def test_a_bad_curve_is_refused(curve, message):
    with pytest.raises(orc.CaseError, match=f"expander.cost_curve = .*{message}"):
        simple(**{"expander.cost_curve": curve})


def test_a_size_outside_its_range_warns_once_money_is_asked_for():
    small = simple(**{"source.flow": "1 kg/s"})
    assert not orc.design(small).warnings
    warnings = " ".join(orc.design(small, {"objective": "specific_cost"}).warnings)
    assert "expander.cost is extrapolated" in warnings and "100 kW to 1500 kW" in warnings


def test_a_plant_costs_the_same_on_a_hot_day():
    best = orc.design(simple())
    point = orc.operate(best.plant, {"sink.temperature": "35 degC"})
    assert point["capital_cost"] == approx(best["capital_cost"], rel=1e-6)


@pytest.mark.parametrize("limit", ["capital_cost.max", "total_area.max", "expander.cost.max"])
def test_a_limit_that_is_slack_buys_no_spare_plates(limit):
    case = simple().changed({"evaporator.model": "plate"})
    plain, limited = orc.design(case), orc.design(case, {limit: 1e8})
    for name in ("net_power", "evaporator.area", "capital_cost"):
        assert limited[name] == pytest.approx(plain[name])


def test_a_limit_on_one_components_cost_leaves_the_others_default_pinches():
    best = orc.design(simple(), {"evaporator.pinch": "free", "expander.cost.max": 1e8})
    assert best["evaporator.pinch"] == pytest.approx(10)
