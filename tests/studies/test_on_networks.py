"""Each study on plants with paths, whose components have none of the presets' names."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from networks import BAR, C, random_network
from pyomo.core import Constraint
from pytest import approx

import orc_flowsheet as orc

WATER = {"type": "source", "fluid": "Water", "pressure": 15 * BAR}
AIR = {"type": "sink", "fluid": "Air", "temperature": C + 12, "pressure_rise": 150}
TWO_WELLS = {
    "fluid": "n-Butane",
    "paths": [
        "feed > boiler.cold > HP > cooler.hot > feed",
        "small_feed > small_boiler.cold > LP > small_cooler.hot > small_feed",
        "north > boiler.hot",
        "south > small_boiler.hot",
        "fans > cooler.cold",
        "small_fans > small_cooler.cold",
    ],
    "north": WATER | {"temperature": C + 140, "flow": 30},
    "south": WATER | {"temperature": C + 110, "flow": 20},
    **dict.fromkeys(["fans", "small_fans"], AIR),
    **{name: {"type": "pump"} for name in ("feed", "small_feed")},
    **{name: {"type": "expander", "efficiency": 0.8} for name in ("HP", "LP")},
    **{name: {"type": "evaporator", "superheat": 2} for name in ("boiler", "small_boiler")},
    **{name: {"type": "condenser", "subcooling": 1} for name in ("cooler", "small_cooler")},
}


def as_preset(well="north", **changes):
    """One of the two cycles, which share nothing, as a case with no paths."""
    streams = {"source": TWO_WELLS[well], "sink": AIR}
    case = {
        name: {k: x for k, x in given.items() if k != "type"} for name, given in streams.items()
    }
    case |= {"evaporator": {"superheat": 2}, "condenser": {"subcooling": 1}}
    return orc.load(case | {"fluid": "n-Butane", "expander": {"efficiency": 0.8}}, changes)


@cache
def designed(layout=None):
    return orc.design(random_network(1, layout) if layout else TWO_WELLS)


@cache
def preset_plant(well):
    return orc.design(as_preset(well)).plant


def hours(count=24, **columns):
    air = C + 12 + 9 * np.sin(np.arange(count) * 0.7)
    times = pd.date_range("2023", periods=count, freq="h")
    return pd.DataFrame({"air temperature": air} | columns, times)


@pytest.mark.parametrize(
    ("layout", "name"), [("two-sources", "exhaust.flow"), ("oil-loop", "district.temperature")]
)
def test_sensitivities_and_derivatives_are_those_of_finite_differences(layout, name):
    best = designed(layout)
    step = 1e-4 * best[name]
    above, below = (orc.design(best.case, {name: best[name] + x}) for x in (step, -step))
    slopes = {n: (above[n] - below[n]) / (2 * step) for n in ("net_power", "condenser.duty")}
    assert best.sensitivities[name] == approx(slopes["net_power"], rel=1e-4)
    found = orc.derivatives(best, name)["condenser.duty", name]
    assert found == approx(slopes["condenser.duty"], rel=1e-4)


@pytest.mark.parametrize("layout", ["two-sources", "oil-loop"])
def test_the_exergy_that_the_sources_give_is_power_or_is_destroyed_or_lost(layout):
    best, given = designed(layout), 0.0
    for name in best.network.of_type("source"):
        fluid, p = best.case[f"{name}.fluid"], best[f"{name}.pressure"]
        (h, s), (h_out, s_out) = (
            PropsSI(["H", "S"], "P", p, "T", best[f"{name}.{end}"], fluid)
            for end in ("temperature", "outlet_temperature")
        )
        given += best[f"{name}.flow"] * (h - h_out - best["ambient.temperature"] * (s - s_out))
    (sink,) = best.network.of_type("sink")
    spent = best["net_power"] + best["exergy_destruction"] + best[f"{sink}.exergy_loss"]
    assert spent == approx(given, rel=1e-3)


def test_two_cycles_cost_and_give_what_they_do_apart():
    apart = [orc.design(as_preset(well)) for well in ("north", "south")]
    for name in ("net_power", "capital_cost", "total_area"):
        assert designed()[name] == approx(sum(one[name] for one in apart), rel=1e-5)


def test_a_pump_with_nothing_to_lift_costs_nothing_and_hides_no_cheaper_design():
    strongest = designed("oil-loop")
    cheapest = orc.design(strongest.case, {"objective": "specific_cost"})
    assert cheapest["oil_pump.cost"] == approx(0, abs=1e-6)
    assert cheapest["specific_cost"] < strongest["specific_cost"]
    for factor in (0.9, 1.1):
        near = {"condenser.pressure": factor * cheapest["condenser.pressure"]}
        assert orc.design(cheapest.case, near)["specific_cost"] > cheapest["specific_cost"]


def test_a_sweep_on_workers_is_resumed_and_gives_what_single_solves_do(tmp_path):
    plant, points = designed().plant, {"north.flow": [24, 27], "small_fans.temperature": [C + 20]}
    with ThreadPoolExecutor(2) as pool:
        orc.sweep(orc.operate, plant, points, executor=pool, journal=tmp_path / "rows")
    table = orc.sweep(orc.operate, plant, points, journal=tmp_path / "rows")
    for row in table.to_dict("records"):
        single = orc.operate(plant, {name: row[name] for name in points})
        assert row["HP.power"] == approx(single["HP.power"], rel=1e-6)


def test_a_cycle_stops_with_its_source_and_the_plant_with_the_last():
    table = orc.sweep(orc.operate, designed().plant, {"north.flow": [0, 30], "south.flow": [0, 20]})
    north, south = (orc.operate(preset_plant(well))["net_power"] for well in ("north", "south"))
    assert list(table["status"]) == ["off", "optimal", "optimal", "optimal"]
    assert list(table["net_power"]) == approx([0, south, north, north + south], rel=1e-5)
    assert list(table["south.flow"]) == [0, 20, 0, 20]


def test_a_stopped_source_leaves_a_preheater_idle_but_shuts_an_evaporator():
    engine = orc.sweep(
        orc.design, designed("two-sources").case, [{"jacket.flow": 0}, {"exhaust.flow": 0}]
    )
    assert engine["heat_input"][0] == approx(engine["evaporator.duty"][0])
    assert (engine["status"][1], engine["reason"][1]) == ("off", "No cycle runs without exhaust.")
    wells = orc.sweep(orc.design, random_network(1, "parallel-evaporators"), {"north.flow": [0]})
    assert wells["south_evaporator.cold_flow"][0] == approx(wells["mass_flow"][0])


@pytest.mark.slow
def test_the_ends_of_a_front_are_the_best_designs_within_their_limits():
    best = designed("oil-loop")
    case = best.case.changed({"cycle": "auto", "pump.cycle": "subcritical"})
    front = orc.pareto(case, "net_power", "maximise source.outlet_temperature", count=2)
    far_end = front.iloc[1]
    limit = {"source.outlet_temperature.min": far_end["source.outlet_temperature"]}
    assert far_end["net_power"] == approx(orc.design(case, limit)["net_power"], rel=1e-4)
    assert front["net_power"][0] == approx(best["net_power"], rel=1e-4)


def test_a_constraint_added_to_the_built_model_acts_as_a_limit_does():
    model, most = orc.build(TWO_WELLS), 0.8 * designed()["HP.power"]
    model.fs.most = Constraint(expr=model.fs.HP.power <= most)
    limited = orc.design(TWO_WELLS, {"HP.power.max": most})
    assert orc.solve(model)["net_power"] == approx(limited["net_power"], rel=1e-6)


def test_screening_changes_the_fluid_of_the_named_loop_alone():
    fluids = ["IsoButane", "Isopentane"]
    table = orc.screen(TWO_WELLS, loop="small_feed", fluids=fluids, cycles="subcritical")
    north = orc.design(as_preset("north"))["net_power"]
    assert sorted(table["fluid"]) == fluids
    for row in table.to_dict("records"):
        south = orc.design(as_preset("south", fluid=row["fluid"]))
        assert row["net_power"] == approx(north + south["net_power"], rel=1e-5)
        assert row["small_boiler.pressure"] == approx(south["evaporator.pressure"], rel=1e-4)


@pytest.mark.slow
def test_screening_passes_over_a_loop_of_oil_and_asks_which_of_two_cycles():
    best = designed("oil-loop")
    table = orc.screen(best.case, fluids=best.case["fluid"], cycles="subcritical")
    assert table["net_power"][0] == approx(best["net_power"])
    with pytest.raises(orc.CaseError, match="give loop, or --loop, as feed or small_feed"):
        orc.screen(TWO_WELLS)
    with pytest.raises(orc.CaseError, match=r"no pump of a cycle .* Give pump\."):
        orc.screen(best.case, loop="oil_pump")


@pytest.mark.parametrize("heading", ["air temperature", "sink.temperature", "fans.temperature"])
def test_the_weather_drives_every_sink_of_air_and_a_series_its_own_source(heading):
    weather = hours(6, **{"south.flow": [20, 18, 16, 0, 20, 19], "pressure": 9e4})
    year = orc.annual(designed().plant, weather.rename(columns={"air temperature": heading}))
    for time, (air, flow, pressure) in weather.iterrows():
        site = {"sink.temperature": air, "sink.pressure": pressure}
        power = orc.operate(preset_plant("north"), site)["net_power"]
        if flow:
            power += orc.operate(preset_plant("south"), site | {"source.flow": flow})["net_power"]
        assert year.hourly.loc[time, "net_power"] == approx(power, rel=1e-5)
    assert year.monthly["fans.temperature"][1] == approx(weather["air temperature"].mean())


@pytest.mark.slow
def test_cooling_water_beside_the_air_keeps_its_temperature():
    river = {"type": "sink", "fluid": "Water", "temperature": C + 9, "head": 15}
    year = orc.annual(TWO_WELLS | {"fans": river}, hours(3))
    assert list(year.hourly["fans.temperature"]) == approx([C + 9] * 3)
    assert list(year.hourly["small_fans.temperature"]) == approx(list(hours(3)["air temperature"]))


@pytest.mark.slow
def test_a_series_may_vary_a_source_of_steam():
    steam = {"type": "source", "fluid": "Water", "pressure": 2.5 * BAR, "quality": 1, "flow": 3}
    plant = orc.design(TWO_WELLS | {"south": steam}).plant
    weather = hours(2, **{"south.flow": [2.8, 0]})
    year = orc.annual(plant, weather)
    running = orc.operate(plant, {"south.flow": 2.8})["net_power"]
    stopped = orc.operate(preset_plant("north"), {"sink.temperature": weather.iloc[1, 0]})
    assert list(year.hourly["net_power"]) == approx([running, stopped["net_power"]], rel=1e-5)


def test_the_weather_does_not_cool_a_district_s_water():
    plant = designed("oil-loop").plant
    year = orc.annual(plant, hours(3))
    assert list(year.hourly["district.temperature"]) == approx([plant["district.temperature"]] * 3)
    assert year["mean_net_power"] == approx(orc.operate(plant)["net_power"])


def test_a_design_for_the_year_keeps_its_budget_and_gives_the_power_that_it_promised():
    weather = hours(4)
    best = orc.design_for_year(TWO_WELLS, weather, periods=4)
    sinks = ("fans.temperature", "small_fans.temperature")
    runs = [orc.operate(best.plant, dict.fromkeys(sinks, T)) for T in weather["air temperature"]]
    assert best["period_mean_net_power"] == approx(
        np.mean([x["net_power"] for x in runs]), rel=1e-5
    )
    assert best["capital_cost"] <= best.baseline["capital_cost"] * (1 + 1e-6)
    assert best["gain"] > 0


@pytest.mark.slow
def test_a_design_for_the_year_leaves_out_a_reheater_that_is_not_worth_its_cost():
    weather = hours(3).assign(**{"air temperature": [280.0, 285.0, 290.0]})
    best = orc.design_for_year(random_network(7, "reheat"), weather, periods=3)
    assert best["period_mean_net_power"] == approx(best["mean_net_power"], rel=1e-4)
    assert "reheater" not in best.plant.types
    assert "Both designs do without reheater." in best.warnings


@pytest.mark.parametrize(
    ("layout", "source", "controls", "true"),
    [
        (
            None,
            "south",
            ["feed.flow", "small_feed.flow", "fans.flow", "small_fans.flow"],
            {"LP.efficiency": 0.93, "cooler.conductance": 0.8},
        ),
        (
            "shared-preheater",
            "source",
            ["mass_flow", "pump.flow", "booster_pump.flow", "sink.flow"],
            {"preheater.conductance": 0.9, "lp_expander.efficiency": 0.95},
        ),
    ],
)
def test_a_fit_finds_the_hardware_that_made_the_readings(layout, source, controls, true):
    plant = designed(layout).plant
    plant = plant.changed({f"{x}.superheat": 5 for x in plant.network.of_type("evaporator")})
    true = {name: share * plant[name] for name, share in true.items()}
    flows = {f"{source}.flow": plant[f"{source}.flow"] * np.array([0.8, 0.85, 0.9])}
    readings = orc.sweep(orc.operate, plant, flows, true)
    measured = [f"{name}.power" for name in plant.network.of_type("expander")]
    measured += [f"{name}.duty" for name in plant.network.of_type("condenser", "exchanger")]
    fit = orc.calibrate(plant, readings[[*flows, *controls, *measured]], list(true))
    assert dict(fit.values) == approx(true, rel=1e-3)


def test_any_expander_is_fitted_alone_from_its_ports():
    p, T, back, flows = 8 * BAR, C + 85, 3 * BAR, np.array([2.0, 3.0])
    h, s = PropsSI(["H", "S"], "P", p, "T", T, "Isobutane")
    power = 0.71 * flows * (h - PropsSI("H", "P", back, "S", s, "Isobutane"))
    ports = {"LP.inlet_pressure": p, "LP.inlet_temperature": T, "LP.outlet_pressure": back}
    readings = pd.DataFrame(ports | {"LP.flow": flows, "LP.power": power})
    fit = orc.calibrate(TWO_WELLS, readings, "LP.efficiency", {"small_feed.fluid": "Isobutane"})
    assert fit["LP.efficiency"] == approx(0.71, rel=1e-4)


def test_every_transient_study_refuses_paths():
    scenario = {"duration": "10 s"}
    for study in (
        lambda: orc.simulate(designed().plant, scenario),
        lambda: orc.linearise(designed().plant),
        lambda: orc.source_range(designed().plant, {"boiler.pressure": "10 bar"}),
    ):
        with pytest.raises(orc.CaseError, match="needs one of the preset plants"):
            study()
