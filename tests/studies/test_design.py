"""Design: the optimum of any plant, its sensitivities, its hardware and its refusals."""

import math
import pickle
from dataclasses import replace

import pytest
from comparison import AGREES, INFEASIBLE, compare, judge
from CoolProp.CoolProp import PropsSI
from plants import CELSIUS, CYCLES, simple
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.cases.frozen import FrozenDict
from orc_flowsheet.flowsheet.solve.attempts import without_explanations
from orc_flowsheet.studies.checks import kept

AIR = {"fluid": "Air", "pressure": 101325.0, "pressure_rise": 150.0, "efficiency": 0.7}
WATER = {"fluid": "Water", "pressure": 2e5, "head": 15.0, "efficiency": 0.8}


def plant(fluid, source, celsius, bar, flow, sink, sink_celsius, cycle="subcritical", **changes):
    case = {
        "fluid": fluid,
        "cycle": cycle,
        "source": {
            "fluid": source,
            "temperature": celsius + CELSIUS,
            "pressure": bar * 1e5,
            "flow": flow,
        },
        "sink": sink | {"temperature": sink_celsius + CELSIUS},
        "evaporator": {"pinch": 8.0, "superheat": 0.0}
        if cycle == "subcritical"
        else {"pinch": 8.0},
        "expander": {"efficiency": 0.8},
        "condenser": {"pinch": 5.0, "subcooling": 0.0},
        "pump": {"efficiency": 0.7},
    }
    return case | changes


PLANTS = {
    "half a kilowatt": plant("R245fa", "Water", 90, 3, 0.075, WATER, 15),
    "fifty megawatts": plant("Isopentane", "Water", 190, 20, 750.0, AIR, 15),
    "ocean heat, ammonia": plant(
        *("Ammonia", "Water", 25, 2, 5000.0, WATER | {"head": 2.0}, 4),
        evaporator={"pinch": 1.5},
        condenser={"pinch": 1.5, "subcooling": 0.0},
    ),
    "arctic air": plant("Propane", "Water", 70, 3, 30.0, AIR, -25, evaporator={"pinch": 5.0}),
    "desert air": plant("n-Pentane", "Water", 160, 10, 50.0, AIR, 45),
    "siloxane on oil": plant("MDM", "INCOMP::T66", 310, 5, 20.0, WATER, 60),
    "toluene on flue gas": plant("Toluene", "Air", 420, 1.01, 10.0, WATER, 30),
    "steam, wet exhaust": plant(
        *("Water", "Air", 400, 1.01, 20.0, WATER, 20),
        evaporator={"pinch": 15.0},
        expander={"efficiency": 0.8, "outlet_quality": {"min": 0.9}},
    ),
    "transcritical CO2": plant("CO2", "Air", 300, 1.01, 10.0, WATER, 10, "transcritical"),
}


@pytest.mark.parametrize("name", PLANTS)
def test_finds_the_independent_optimum_of_very_different_plants(name):
    outcome, detail = judge(PLANTS[name])
    assert outcome == AGREES, detail


@pytest.mark.slow
# A sample, and then the hard ones: a pinch that moves with the optimum (29, 183), a condenser at
# the triple point (680), a source far above the critical point (681), and a
# second peak at the highest superheat (806).
@pytest.mark.parametrize("seed", [*range(8), 29, 183, 680, 681, 806, 50316])
def test_random_designs_agree_with_the_independent_optimum(seed):
    outcome, detail = compare(seed)
    assert outcome in (AGREES, INFEASIBLE), detail


def test_a_warm_start_does_not_stay_on_the_lower_of_two_peaks():
    case = plant(
        "Isobutane", "Water", 160, 20, 10.0, WATER, 20, evaporator={"pinch": 8.0, "superheat": 5.0}
    )
    for celsius in range(160, 178, 2):  # the optimum jumps to the highest pressure on the way
        case["source"]["temperature"] = celsius + CELSIUS
        outcome, detail = judge(case)
        assert outcome == AGREES, detail
    assert "evaporator.pressure.max" in orc.design(case).active_limits


@pytest.mark.parametrize("cycle", CYCLES)
def test_every_sensitivity_matches_a_finite_difference(cycle):
    best = orc.design(simple(cycle))
    inputs = {name: x for name, x in best.case.entries.items() if isinstance(x, float)}
    assert inputs.keys() <= best.sensitivities.keys()
    for name, value in inputs.items():
        step = 0.02 if best.quantity(name).kind.si == "K" else 1e-3 * value
        up, down = (orc.design(best.case, {name: value + x})["net_power"] for x in (step, -step))
        assert best.sensitivities[name] * 2 * step == approx(up - down, rel=0.01, abs=0.01), name


def test_a_minimised_objective_has_sensitivities_of_the_right_sign():
    case = simple(objective="minimise source.flow", net_power="200 kW", **{"source.flow.max": 30})
    best = orc.design(case)
    assert best["source.flow"] == approx(10 * 200 / 334.76, rel=5e-4)  # power goes with flow
    assert best.sensitivities["net_power"] == approx(10 / 334.76e3, rel=5e-4)


def test_the_sized_plant_does_what_it_was_designed_to_do(tmp_path):
    coupled = {f"{slot}.couple_pressure_drop": True for slot in ("evaporator", "condenser")}
    best = orc.design("geothermal-subcritical", coupled | {"expander.design_efficiency": "free"})
    assert best["evaporator.relative_pressure_drop"] == approx(0.02)
    assert best["condenser.relative_pressure_drop"] <= 0.02
    for count in ("evaporator.plates", "condenser.plates", "expander.blades"):
        assert best[count] == round(best[count])

    best.plant.save(tmp_path / "plant.toml")
    assert "pinch" not in (tmp_path / "plant.toml").read_text()
    controls = {name: best[name] for name in ("expander.vane_angle", "sink.flow")}
    again = orc.operate(tmp_path / "plant.toml", controls | {"source.outlet_temperature": "free"})
    for name in (
        "net_power",
        "evaporator.pinch",
        "condenser.pinch",
        "pump.speed",
        "expander.efficiency",
    ):
        assert again[name] == approx(best[name], rel=1e-5), name


def test_a_turbine_designed_with_the_cycle_is_at_least_as_good_as_one_designed_after():
    apart = orc.design("geothermal-subcritical")
    fair = {"expander.design_efficiency": apart["expander.predicted_efficiency"]}
    together = orc.design("geothermal-subcritical", {"expander.design_efficiency": "free"})
    assert together["net_power"] == approx(orc.design(apart.case, fair)["net_power"], rel=1e-3)
    assert together["expander.efficiency"] == approx(together["expander.predicted_efficiency"])
    assert apart.sensitivities["expander.design_efficiency"] == approx(
        apart["expander.power"] / 0.8, rel=1e-3
    )


def test_given_geometry_is_kept_and_the_rest_is_sized():
    given = {
        "evaporator.plate_width": 0.46,
        "evaporator.plate_length": 0.7,
        "expander.speed": 1780.0,
    }
    best = orc.design("geothermal-subcritical", given)
    assert {name: best.plant[name] for name in given} == given
    assert best["evaporator.relative_pressure_drop"] <= 0.02
    assert 0 <= best["evaporator.margin"] < 1 / best["evaporator.plates"]


@pytest.mark.parametrize(("fluid", "celsius"), [("Toluene", 300), ("MM", 280)])
def test_plates_are_sized_for_a_viscous_oil(fluid, celsius):
    case = orc.load(plant(fluid, "INCOMP::T66", celsius, 10, 5.0, WATER, 20))
    best = orc.design(case, {"evaporator.model": "plate"})
    assert best["net_power"] == approx(orc.design(case)["net_power"], rel=0.02)
    assert best["evaporator.secondary_pressure_drop"] <= 1e5 * (1 + 1e-6)
    assert orc.operate(best.plant)["net_power"] >= best["net_power"]


def test_a_limit_on_area_holds_the_cycle_back():
    best = orc.design("geothermal-subcritical", {"evaporator.area.max": "25 m^2"})
    assert best["evaporator.area"] == approx(25)
    assert best["net_power"] < 330e3
    assert best.sensitivities["evaporator.area.max"] > 0


@pytest.mark.parametrize(
    ("fluid", "cycle"),
    [("Isobutane", "subcritical"), ("R134a", "transcritical"), ("Toluene", "subcritical")],
)
def test_auto_picks_the_better_cycle(fluid, cycle):
    best = orc.design(simple(fluid=fluid), {"cycle": "auto"})
    assert (best.cycle, best.plant["cycle"]) == (cycle, cycle)
    assert best["net_power"] == approx(
        orc.design(simple(fluid=fluid).changed({"cycle": cycle}))["net_power"]
    )


def test_quality_is_null_above_the_critical_pressure():
    best = orc.design(simple("transcritical"))
    assert best["expander.inlet_quality"] is None
    assert best["expander.outlet_quality"] > 1


def test_a_result_is_a_snapshot():
    best = orc.design(simple())
    power = best["net_power"]
    orc.design(simple(), {"source.temperature": "120 degC"})
    with pytest.raises(TypeError):
        best.values["net_power"] = 0
    assert best["net_power"] == pickle.loads(pickle.dumps(best))["net_power"] == power
    assert "1 K less condenser pinch: +7.25 kW" in str(best)


def test_the_second_route_to_ipopt_gives_the_same_plant(monkeypatch):
    monkeypatch.setenv("ORC_IPOPT", "casadi")
    best = orc.design(simple(**{"condenser.cells": 3}))
    assert (best.solver, best["net_power"]) == ("Ipopt (casadi)", approx(334.76e3, rel=5e-4))


def test_the_end_of_the_property_data_is_a_limit_with_a_warning():
    hot = {"fluid": "R1234yf", "source.temperature": "175 degC"}
    held = orc.design(simple("transcritical"), hot)
    assert held["expander.inlet_temperature"] == approx(410)
    assert "held at 136.85 °C" in held.warnings[0]
    beyond = orc.design(
        simple("transcritical"), hot | {"expander.inlet_temperature.max": "150 degC"}
    )
    assert "extrapolated" in beyond.warnings[0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fluid": "Isobutame"}, 'fluid = .*Did you mean "Iso[bB]utane"'),
        ({"fluid": "Nitrogen"}, "cannot condense"),
        ({"source.fluid": "Watr"}, "source.fluid = .*Did you mean"),
        (
            {"source.flow": "free", "sink.temperature": "free"},
            "must give source.flow .or source.volume_flow., sink.temperature",
        ),
        (
            {"source.pressure": "free"},
            "source.fluid: Water at 150 °C is a vapour.*would condense.*source.pressure",
        ),
        ({"source.pressure": "4.76165 bar"}, "source.*boiling"),
        ({"sink.head": "free"}, "Give sink.head"),
        ({"evaporator.pressure": "40 bar"}, "evaporator.pressure = 40 bar is above"),
        (
            {"evaporator.pressure": "15 bar", "evaporator.saturation_temperature": "90 degC"},
            "1 value too many",
        ),
        ({"objective": "sink.power"}, 'write "maximise sink.power" or'),
        ({"objective": "net_powr"}, 'Did you mean "net_power"'),
    ],
)
def test_a_case_that_makes_no_sense_is_refused_by_name(changes, message):
    with pytest.raises(orc.CaseError, match=message):
        orc.design(simple(), changes)


def test_a_sink_that_would_boil_is_refused():
    hot = {"sink.temperature": "60 degC", "sink.pressure": "0.25 bar", "sink.flow": "2 kg/s"}
    with pytest.raises(orc.CaseError, match=r"sink\.fluid: Water at 0\.25 bar would boil"):
        orc.design(simple(), hot)


def test_a_source_may_be_given_by_its_volume():
    litres = 1e3 * 10 / PropsSI("D", "T", 423.15, "P", 1e6, "Water")
    case = simple().changed({"source.flow": "free", "source.volume_flow": f"{litres} L/s"})
    by_volume, by_mass = orc.design(case), orc.design(simple())
    assert by_volume["net_power"] == approx(by_mass["net_power"], rel=1e-4)
    slope = by_volume.sensitivities["source.volume_flow"]
    assert slope == approx(by_mass["net_power"] / (litres / 1e3), rel=1e-3)  # all goes with size
    assert orc.operate(by_volume.plant, {"source.temperature": "130 degC"})[
        "source.flow"
    ] == approx(litres / 1e3 * PropsSI("D", "T", 403.15, "P", 1e6, "Water"), rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"source.flow": "600 gpm"}, "takes it as volume_flow"),
        ({"source.volume_flow": "600 gpm"}, "and not both"),
        ({"source.volume_flow": "9 bbl/h"}, "more than one barrel"),
    ],
)
def test_a_doubtful_volume_flow_is_refused(changes, message):
    with pytest.raises(orc.CaseError, match=message):
        orc.design(simple(), changes)


@pytest.mark.parametrize(
    "broken", [{"evaporator.superheat": 6.0}, {"net_power.max": 3e5}, {"mass_flow.min": 9.0}]
)
def test_an_answer_that_breaks_its_case_is_not_called_optimal(broken):
    best = orc.design(simple())
    with pytest.raises(orc.SolveError, match=f"does not keep {min(broken)}"):
        kept(replace(best, case=best.case.changed(broken)))


def test_a_whole_number_in_a_case_is_fixed_like_any_other():
    case = orc.Case(FrozenDict({**simple().entries, "evaporator.superheat": 20}))
    assert orc.design(case)["evaporator.superheat"] == approx(20)


def test_a_design_reports_the_area_of_its_plates_and_not_that_of_their_stand_in():
    best = orc.design("geothermal-subcritical")
    for slot in ("evaporator", "condenser"):
        sizes = (best[f"{slot}.{name}"] for name in ("plates", "plate_width", "plate_length"))
        assert best[f"{slot}.area"] == approx(math.prod(sizes))
    assert best["total_area"] == approx(best["evaporator.area"] + best["condenser.area"])
    assert all(best.case.declared(name) for name in best.sensitivities)


@pytest.mark.slow
@pytest.mark.parametrize(
    "given",
    [
        {"pump.design_flow": "30 m3/h"},
        {"pump.design_head": "150 m"},
        {"pump.design_flow": "30 m3/h", "pump.speed.max": "1800 rpm"},
    ],
)
def test_a_design_counts_the_real_efficiency_of_a_pump_that_is_partly_given(given):
    best = orc.design(simple(), {"pump.model": "centrifugal", **given})
    off_best = (best["pump.relative_flow"] - 1) ** 2
    assert best["pump.efficiency"] == approx(0.7 * (1 - 0.903 * off_best), rel=1e-3)
    assert orc.operate(best.plant)["net_power"] > best["net_power"] * (1 - 1e-6)


def test_a_limit_on_the_pumps_head_holds_the_cycle_back():
    best = orc.design(simple(), {"pump.model": "centrifugal", "pump.head.max": "200 m"})
    lift = best["evaporator.pressure"] - best["condenser.pressure"]
    density = PropsSI(
        "D", "P", best["condenser.pressure"], "T", best["pump.inlet_temperature"], "IsoButane"
    )
    assert lift / density / 9.80665 == approx(200, rel=5e-3)
    assert best["pump.efficiency"] == approx(0.7) and best["pump.speed"] == approx(50 * math.pi)


def test_a_variant_that_would_boil_the_sink_does_not_hide_one_that_would_not():
    case = {
        "fluid": "MDM",
        "source": {
            "fluid": "INCOMP::T66",
            "temperature": "300 degC",
            "pressure": "5 bar",
            "flow": 30,
            "outlet_temperature": {"min": "240 degC"},
        },
        "sink": {"fluid": "Water", "temperature": "60 degC", "pressure": "6 bar", "head": "15 m"},
        "condenser": {"pressure": {"min": "0.3 bar"}},
    }
    with pytest.raises(orc.CaseError, match="would boil"):
        orc.design(case)
    offered = orc.design(case, {"recuperator": True})
    assert offered["recuperator.duty"] > 0 and "was refused" in " ".join(offered.warnings)


def test_every_limit_on_a_packs_area_is_met_and_a_tighter_one_costs_power():
    case, areas = (
        simple().changed({"evaporator.model": "plate", "evaporator.couple_pressure_drop": False}),
        [12, 21.688, 25.44],
    )
    with without_explanations():
        found = [orc.design(case, {"evaporator.area.max": area}) for area in areas]
    assert [x["evaporator.area"] for x in found] == approx(areas)
    assert found[0]["net_power"] < found[1]["net_power"] < found[2]["net_power"]
