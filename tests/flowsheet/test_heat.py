"""Heat as a product: customers with a price or a demand, at one point and through a year."""

import pickle
import re

import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.report.html.live import answer_html
from orc_flowsheet.report.html.year_tables import monthly_energy_table
from orc_flowsheet.report.text.rows import sweep_notes

MWH, YEAR = 3.6e9, 8760 * 3600
CYCLE = ["pump > evaporator.cold > expander > condenser.hot > pump", "sink > condenser.cold"]
SERIES = ["source > evaporator.hot > heater.hot", "district > heater.cold"]
PARALLEL = ["source > evaporator.hot", "source > heater.hot", "district > heater.cold"]
SITE = {
    "fluid": "R245fa",
    "source": {"fluid": "Water", "temperature": "140 degC", "pressure": "8 bar", "flow": "10 kg/s"},
    "sink": {"fluid": "Water", "temperature": "15 degC", "head": "10 m"},
}
TOWN = SITE | {
    "paths": CYCLE + SERIES,
    "objective": "income",
    "heater": {"type": "exchanger", "pinch": "5 K"},
    "district": {
        "type": "sink",
        "fluid": "Water",
        "temperature": "45 degC",
        "pressure": "5 bar",
        "outlet_temperature": {"min": "70 degC"},
        "heat_price": "30 USD/MWh",
        "duty": {"max": "1500 kW"},
    },
}


def income(power, heat, heat_price=30):
    return (100 * power + heat_price * heat) / MWH


def annuity(rate=0.08, years=20):
    return sum((1 + rate) ** -year for year in range(1, years + 1))


def hours(**columns):
    table = pd.DataFrame({name.replace("__", "."): values for name, values in columns.items()})
    return table.set_axis(pd.date_range("2021-01-01", periods=len(table), freq="h"))


@pytest.fixture(scope="module")
def town():
    return orc.design(TOWN)


def test_a_customer_takes_what_its_water_gains(town):
    cold, warm = (
        PropsSI("H", "T", town[f"district.{x}"], "P", 5e5, "Water")
        for x in ("temperature", "outlet_temperature")
    )
    assert town["heat_output"] == approx(town["district.flow"] * (warm - cold), rel=1e-3)
    assert town["heat_output"] == town["district.duty"] == approx(1.5e6)
    assert town["sink.duty"] == approx(town["condenser.duty"])


def test_the_measures_of_cost_count_the_heat(town):
    power, capital = town["net_power"], town["capital_cost"]
    yearly = income(power, 1.5e6) * YEAR - 0.02 * capital
    cost = capital / annuity() + 0.02 * capital - income(0, 1.5e6) * YEAR
    assert town["income"] == approx(income(power, 1.5e6))
    assert town["net_present_value"] == approx(yearly * annuity() - capital)
    assert town["payback"] == approx(capital / yearly * YEAR)
    assert town["levelised_cost"] * MWH == approx(cost / (power * YEAR) * MWH)
    assert town.sensitivities["district.heat_price"] == approx(1.5e6)
    assert "heat_output" in str(town)


@pytest.mark.slow
def test_cheap_heat_is_sold_as_far_as_it_pays():
    cheap = {"district.heat_price": "3 USD/MWh", "district.duty.max": "5 MW"}
    best = orc.design(TOWN, cheap)
    for share in (0.9, 1.1):
        demand = {"objective": "net_power", "district.duty": share * best["heat_output"]}
        other = orc.design(TOWN, demand)
        assert income(other["net_power"], other["heat_output"], 3) < best["income"]


def test_a_customer_in_parallel_leaves_the_rest_of_the_well_to_the_cycle():
    best = orc.design(TOWN, {"paths": CYCLE + PARALLEL})
    assert best["heat_output"] == approx(1.5e6)
    alone = orc.design(SITE, {"source.flow": best["evaporator.hot_flow"]})
    assert best["net_power"] == approx(alone["net_power"], rel=1e-4)
    summer = orc.sweep(orc.operate, best.plant, {"district.duty.max": [0.0]}).iloc[0]
    assert (summer["heat_output"], summer["evaporator.hot_flow"]) == approx((0, 10))


def test_a_plant_that_was_designed_for_its_value_runs_for_its_income(tmp_path):
    best = orc.design(TOWN, {"objective": "net_present_value"})
    best.plant.save(tmp_path / "plant.toml")
    point = orc.operate(tmp_path / "plant.toml")
    assert point.objective == "income"
    assert point["income"] >= best["income"] * (1 - 1e-6)


def test_a_year_follows_a_demand_down_to_nothing(town):
    demands = [1.2e6, 6e5, 0.0, 0.0]
    year = orc.annual(town.plant, hours(district__duty__max=demands))
    assert list(year.hourly["heat_output"]) == approx(demands)
    assert year["heat_sold"] == approx(sum(demands) * 3600)
    earned = income(year["mean_net_power"], sum(demands) / 4) * YEAR
    capital = town["capital_cost"]
    assert year["net_present_value"] == approx((earned - 0.02 * capital) * annuity() - capital)
    assert "heat_sold" in str(year)


def test_a_preset_may_sell_its_condensers_heat_and_stops_without_a_demand():
    warm = {"temperature": "35 degC", "outlet_temperature": "55 degC", "heat_price": "30 USD/MWh"}
    best = orc.design(SITE, {"sink": warm, "objective": "income", "sink.duty.max": "2 MW"})
    assert best["income"] == approx(income(best["net_power"], 2e6))
    year = orc.annual(best.plant, hours(sink__duty__max=[1.8e6, 0.0]))
    assert list(year.hourly["status"]) == ["optimal", "off"]
    assert year["mean_heat_output"] == approx(0.9e6)


def test_without_a_price_no_heat_is_sold():
    assert orc.design(SITE)["heat_output"] == 0
    assert orc.design(SITE, {"heat_output.max": "1 MW"})["heat_output"] == 0
    with pytest.raises(orc.CaseError, match=r"Give sink\.heat_price"):
        orc.design(SITE, {"heat_output.min": "1 MW"})


def test_each_hour_sells_at_its_own_price():
    prices = [50 / MWH, 150 / MWH]
    table = hours(sink__temperature=[283.15, 298.15], economics__electricity_price=prices)
    year = orc.annual(orc.design(SITE).plant, table)
    earned, capital = (year.hourly["net_power"] * prices).mean() * YEAR, year["capital_cost"]
    assert year["net_present_value"] == approx((earned - 0.02 * capital) * annuity() - capital)


def test_a_year_names_the_fixed_result_that_turns_its_hours_off():
    plant = orc.design(SITE, {"sink.outlet_temperature": "24 degC"}).plant
    table = hours(sink__temperature=[288.15, 298.15, 298.15])
    (note,) = (x for x in orc.annual(plant, table).warnings if x.startswith("The plant holds"))
    assert "sink.outlet_temperature, which turns hours off" in note
    assert "sink.outlet_temperature=free" in note
    assert orc.annual(plant, table, {"sink.outlet_temperature": "free"})["off_hours"] == 0


@pytest.mark.slow
def test_a_year_names_a_demand_that_leaves_the_cycle_no_power(town):
    year = orc.annual(town.plant, hours(district__duty=[1e6, 9e6]))
    assert list(year.hourly["status"]) == ["optimal", "off"]
    assert "head its column district.duty.max" in year.warnings[-1]


@pytest.mark.slow
def test_too_large_a_demand_is_told_the_most_that_can_be_met():
    demand = {"duty": "1 MW", "outlet_temperature": "90 degC"}
    site = TOWN | {"paths": CYCLE + PARALLEL, "district": TOWN["district"] | demand}
    plant = orc.design(site, {"objective": "net_power"}).plant
    with pytest.raises(orc.InfeasibleError) as caught:
        orc.operate(plant, {"district.duty": "3 MW"})
    most = float(re.search(r"district.duty ≤ ([\d.]+) kW", str(caught.value))[1])
    assert most > 1000  # which it was built for
    assert orc.operate(plant, {"district.duty": f"{most} kW"})["net_power"] > 0


def test_a_year_gives_each_months_heat(town):
    table = hours(district__duty__max=[1.2e6, 6e5, 1e6, 0.0])
    year = orc.annual(town.plant, table.shift(31 * 24 - 2, freq="h"))
    assert list(year.monthly["heat_output"]) == approx([9e5, 5e5])
    assert re.search(r"Feb .* 500(\.0)? kW", str(year))
    energy = monthly_energy_table(year).grid
    assert "Heat sold" in energy[0][-1]
    assert [float(row[-1]) for row in energy[1]] == approx([1.8, 1.0, 2.8])  # MWh


def test_a_sweep_and_the_sliders_give_each_cost_warning_once(tmp_path):
    town = orc.design(TOWN, {"source.flow": "100 kg/s"})  # beyond the ends of the cost curves
    of_costs = [text for text in town.warnings if "cost is extrapolated" in text]
    assert of_costs
    points = {"source.temperature": ["140 degC", "170 degC"]}  # the second overloads the expander
    for _ in ("solved", "read from the journal"):
        table = orc.sweep(orc.operate, town.plant, points, journal=tmp_path / "journal")
        notes = sweep_notes(table)
        assert all("".join(notes).count(text) == 1 for text in of_costs)
        assert f"Every row: {of_costs[0]}" in notes
        assert any(note.startswith("Row 2: expander.power is over") for note in notes)
    in_view, _, folded = answer_html(town).partition("</summary>")
    assert in_view.count("extrapolated") == 1
    assert folded.count("cost is extrapolated") == len(of_costs)


def test_a_conflict_keeps_its_names_on_the_way_from_a_worker():
    with pytest.raises(orc.InfeasibleError) as raised:
        orc.design(SITE, {"net_power.min": "9 MW"})
    copy = pickle.loads(pickle.dumps(raised.value))
    assert "net_power.min" in copy.names and str(copy) == str(raised.value)
