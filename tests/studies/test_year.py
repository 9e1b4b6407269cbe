"""A year of operation, and design for the year."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from plants import CELSIUS, simple
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet import annual, design_for_year
from orc_flowsheet.cases.weather import read_weather
from orc_flowsheet.errors import SolveError
from orc_flowsheet.studies.annual import operation as years
from orc_flowsheet.studies.annual.conditions import conditions_of
from orc_flowsheet.studies.annual.design import YearProblem
from orc_flowsheet.studies.annual.periods import typical_periods

CASE = "air-cooled-variable-nozzle"


@cache
def plant():
    return orc.design(CASE).plant


def weather(hours=8760, **columns):
    """A seeded year with seasons, days and noise."""
    t, noise = np.arange(hours), np.random.default_rng(0).normal(size=(2, hours))
    air = 11 - 11 * np.cos(t / 8760 * 2 * np.pi) - 7 * np.cos(t / 24 * 2 * np.pi) + 2 * noise[0]
    table = {"sink.temperature": air + CELSIUS, "sink.pressure": 9e4 + 400 * noise[1]}
    return pd.DataFrame(table | columns, pd.date_range("2023", periods=hours, freq="h"))


def test_the_hours_are_those_of_operate_within_the_stated_error():
    hours = weather()
    year = annual(plant(), hours)
    assert year["solved_points"] < 600 and 0 < year["interpolation_error"] < 1e-3
    for time in hours.index[::811]:
        exact = orc.operate(plant(), hours.loc[time].to_dict())
        assert year.hourly.loc[time, "net_power"] == approx(exact["net_power"], rel=1e-3)
    assert year["energy"] == approx(year.hourly["net_power"].sum() * 3600)
    assert year.monthly.loc[2, "net_power"] == approx(year.hourly["net_power"][744:1416].mean())
    cold = (year.hourly["source.outlet_temperature"] < 70.001 + CELSIUS).sum()
    assert year.hours_at_limits["source.outlet_temperature.min"] == approx(cold, abs=5)
    worth = sum(1.08**-n for n in range(1, 21))
    assert year["levelised_cost"] == approx(
        year["capital_cost"] * (1 / worth + 0.02) / year["energy"]
    )


def test_exact_solves_each_distinct_hour_once():
    hours = weather(48).round({"sink.temperature": -1, "sink.pressure": -4})
    year = annual(plant(), hours, exact=True)
    assert (year["solved_points"], year["interpolated_hours"]) == (len(hours.drop_duplicates()), 0)


def test_a_generator_limit_holds_in_every_hour():
    year = annual(plant(), weather(500), {"expander.power.max": "120 kW"})
    assert year.hourly["expander.power"].max() == approx(120e3)
    assert year.hours_at_limits["expander.power.max"] > 100


def test_hours_that_are_off_or_missing_are_told_apart():
    hours = weather(48, **{"source.flow": 5.85, "source.temperature": 393.15})
    hours.iloc[:3, 2], hours.iloc[3, 3], hours.iloc[20:30, 0] = 0, 330, np.nan
    year = annual(plant(), hours)
    assert (year["off_hours"], year["missing_hours"], year["failed_hours"]) == (4, 10, 0)
    assert "no flow" in year.hourly["reason"].iloc[0] and year.hourly["reason"].iloc[3]
    assert year["mean_net_power"] == approx(year.hourly["net_power"].sum() / 38)
    assert "10 hours have no data" in " ".join(year.warnings)


def test_an_hour_that_the_solver_fails_is_reported_and_not_counted(monkeypatch):
    def operate(case, changes):
        if changes["sink.temperature"] == hours.iloc[5, 0]:
            raise SolveError("It gave up.")
        return orc.operate(case, changes)

    hours = weather(24)
    monkeypatch.setattr(years, "operate", operate)
    year = annual(plant(), hours)
    assert year.hourly["status"].iloc[5] == "failed" and year.to_dict()["status"] == "failed"
    assert year["mean_net_power"] == approx(year.hourly["net_power"].sum() / 23)
    assert "1 hours were not solved" in " ".join(year.warnings)


def test_cooling_water_keeps_its_own_pressure_and_is_off_when_frozen():
    year = annual(simple(), weather(24))
    frozen = weather(24)["sink.temperature"] < 273.15
    assert frozen.any() and list(year.hourly["status"] == "off") == list(frozen)
    assert set(year.hourly["sink.pressure"].dropna()) == {2e5}


def test_periods_keep_the_mean_and_leave_out_stopped_hours():
    hours = weather(**{"source.flow": np.where(np.arange(8760) % 4, 5.0, 0.0)})
    periods = typical_periods(plant(), hours, 12)
    running = hours[hours["source.flow"] > 0]["sink.temperature"]
    assert len(periods) == 12 and periods["weight"].sum() == approx(0.75)
    assert periods["weight"] @ periods["sink.temperature"] / 0.75 == approx(running.mean())


def test_a_design_for_the_year_beats_the_mean_one_on_the_same_budget():
    best = design_for_year(CASE, weather(), {"capital_cost.max": "900000 USD"})
    assert best["capital_cost"] == approx(9e5) and best.baseline["capital_cost"] == approx(9e5)
    assert best["period_mean_net_power"] > best["baseline_period_mean_net_power"]
    assert best["period_mean_net_power"] == approx(best["mean_net_power"], rel=5e-3)
    assert best["gain"] == approx(best["mean_net_power"] / best.baseline["mean_net_power"] - 1)
    period = best.periods.iloc[3]
    alone = orc.operate(best.plant, period[["sink.temperature", "sink.pressure"]].to_dict())
    assert alone["net_power"] == approx(period["net_power"], rel=1e-5)


@pytest.mark.parametrize(
    ("case", "changes"),
    [
        ("air-cooled-fixed-nozzle", {"objective": "levelised_cost"}),
        ("air-cooled-screw", {"total_area.max": "1400 m^2"}),
        (simple(**{"recuperator": True, "sink.fluid": "INCOMP::MEG-30%"}), {}),
    ],
    ids=["cost", "area", "simple"],
)
def test_no_small_change_of_the_hardware_does_better(case, changes):
    periods = typical_periods(plant(), weather()[["sink.temperature"]], 4)
    found = YearProblem(orc.load(case).changed(changes), periods)

    def merit(plant):
        points = orc.sweep(orc.operate, plant, periods[["sink.temperature"]])
        return periods["weight"] @ points["net_power"], points.iloc[0]

    power, first = merit(found.plant)
    (budget,) = found.case.costs_weighed
    for name in found.hardware:
        for factor in (0.97, 1.03):
            other, theirs = merit(found.plant.changed({name: found.plant[name] * factor}))
            if budget == "levelised_cost":
                assert other / theirs["capital_cost"] < power / first["capital_cost"] * (1 + 2e-5)
            else:  # at the budget's own price
                price = found.sensitivities[f"{budget}.max"] * (theirs[budget] - first[budget])
                assert other - price < power * (1 + 2e-5), name


def test_a_plant_with_all_its_hardware_has_nothing_to_design():
    with pytest.raises(orc.CaseError, match="nothing to design"):
        design_for_year(plant(), weather(48))


@pytest.mark.parametrize(
    ("sink", "heading", "columns", "is_doubted"),
    [
        ("sea", "sea.temperature", {}, False),
        ("sea", "Sea temperature", {}, False),
        ("sea", "T1", {"T1": "sea.temperature"}, False),
        ("sea", "source.temperature", {}, False),
        ("sea", "air temperature", {}, True),
        ("sea", "sink.temperature", {}, True),
        ("sink", "sink.temperature", {}, False),
        ("sink", "dry bulb", {}, True),
        ("sink", "temperature", {}, True),
    ],
)
def test_a_liquid_sink_is_warned_of_only_if_its_column_may_be_the_airs(
    sink, heading, columns, is_doubted
):
    water = {"fluid": "Seawater", "temperature": "15 degC", "head": "10 m"}
    source = {"fluid": "Water", "temperature": "90 degC", "flow": "10 kg/s"}
    case = {"fluid": "R245fa", "source": source, sink: water}
    if sink != "sink":
        water["type"] = "sink"
        cycle = "pump > evaporator.cold > expander > condenser.hot > pump"
        case["paths"] = [cycle, "source > evaporator.hot", "sea > condenser.cold"]
    case = orc.load(case)
    table = pd.DataFrame({f"{heading} [degC]": 12.0}, pd.date_range("2023", periods=24, freq="h"))
    _, notes = conditions_of(case, read_weather(table, case, columns))
    assert any(f"The {sink} is a liquid" in note for note in notes) == is_doubted
