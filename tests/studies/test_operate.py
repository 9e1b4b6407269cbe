"""Operation: degrees of freedom, warm starts, derivatives, and why there may be no solution."""

import itertools
import pickle
import re
from pathlib import Path

import pytest
from plants import CELSIUS, CYCLES, built, simple
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.flowsheet.solve.cache import forget_solutions
from orc_flowsheet.nlp import strategy

CONTROLS = ("expander.vane_angle", "pump.speed", "sink.flow")


def test_a_constant_conductance_plant_finds_the_optimum_of_a_plain_script():
    plant = orc.design(simple(), {"evaporator.cells": 1, "condenser.cells": 1}).plant
    point = orc.operate(plant, {"source.temperature": "160 degC", "sink.temperature": "10 degC"})
    assert point["net_power"] == approx(473600.5, rel=2e-4)  # from benchmarks/baselines/script.py


def test_with_every_control_fixed_it_simulates_the_same_point():
    best = orc.operate(built())
    point = orc.operate(
        built(), {name: best[name] for name in CONTROLS} | {"evaporator.superheat": "free"}
    )
    assert point["evaporator.superheat"] == approx(5, abs=1e-3)
    assert point["net_power"] == approx(best["net_power"], rel=1e-6)


def test_fixing_too_much_names_what_to_free():
    best = orc.operate(built())
    with pytest.raises(orc.CaseError, match="1 value too many") as caught:
        orc.operate(built(), {name: best[name] for name in CONTROLS})
    assert all(name in str(caught.value) for name in (*CONTROLS, "evaporator.superheat"))
    assert "plate" not in str(caught.value)


def test_a_case_without_hardware_is_designed_before_it_is_changed():
    warm = {"sink.temperature": "30 degC"}
    point = orc.operate(simple(), warm)
    assert point["evaporator.conductance"] == approx(orc.design(simple())["evaporator.conductance"])
    assert point["sink.temperature"] == 30 + CELSIUS


def test_a_free_shaft_speed_can_only_help():
    cool = {"source.temperature": "130 degC"}
    fixed = orc.operate(built(), cool)
    free = orc.operate(built(), cool | {"expander.speed": {"min": "10000 rpm", "max": "25000 rpm"}})
    assert free["net_power"] > fixed["net_power"]


def test_a_very_oversized_exchanger_approaches_to_a_hair():
    plant = orc.design(simple()).plant
    point = orc.operate(plant, {"source.flow": "0.5 kg/s", "source.outlet_temperature": "free"})
    assert -0.01 < point["evaporator.pinch"] < 0.1


@pytest.mark.slow
@pytest.mark.parametrize("cycle", CYCLES)
def test_the_corners_of_the_range_solve_alike_in_any_order(cycle):
    names = "source.flow", "source.temperature", "sink.temperature"
    corners = itertools.product(
        (5, 14), (130 + CELSIUS, 175 + CELSIUS), (3 + CELSIUS, 36 + CELSIUS)
    )
    points = [dict(zip(names, corner, strict=True)) for corner in corners]
    forward = [orc.operate(built(cycle), point)["net_power"] for point in points]
    forget_solutions()
    backward = [orc.operate(built(cycle), point)["net_power"] for point in points[::-1]]
    assert forward == approx(backward[::-1], rel=1e-6)


def test_a_nearby_point_needs_no_fresh_start(monkeypatch):
    orc.operate(built())
    monkeypatch.setattr(strategy, "solve", None)
    point = orc.operate(built(), {"sink.temperature": "24 degC"})
    assert point["net_power"] > 0
    assert point.solver == "Newton (warm start)"


@pytest.mark.parametrize(
    ("study", "case"),
    [(orc.operate, built), (orc.design, lambda: simple("transcritical"))],
    ids=["operate", "design"],
)
def test_derivatives_match_finite_differences(study, case):
    best = study(case())
    slopes = orc.derivatives(pickle.loads(pickle.dumps(best)))
    for name, step in (("source.temperature", 0.05), ("source.flow", 0.01), ("sink.head", 0.05)):
        up, down = (study(case(), {name: best[name] + x}) for x in (step, -step))
        assert slopes["net_power", name] == approx(best.sensitivities[name], rel=1e-5)
        for result in (
            "evaporator.pressure",
            "sink.flow",
            "mass_flow",
            "condenser.pinch",
            "expander.efficiency",
        ):
            change = approx(up[result] - down[result], rel=0.01, abs=1e-7 * best[result])
            assert slopes[result, name] * 2 * step == change, (result, name)


@pytest.mark.parametrize(("flow", "becomes"), [(8.8, "active"), (8.2, "slack")])
def test_derivatives_foresee_a_limit_changing(flow, becomes):
    limit = "source.outlet_temperature.min"
    slopes = orc.derivatives(orc.operate(built(), {"source.flow": flow}), "source.flow")
    (change,) = slopes.limit_changes
    assert (change.limit, change.becomes) == (limit, becomes)
    assert limit in orc.operate(built(), {"source.flow": change.at - 0.05}).active_limits
    assert limit not in orc.operate(built(), {"source.flow": change.at + 0.05}).active_limits


def test_a_forecast_is_in_the_units_that_are_shown():
    result = orc.with_units(orc.operate(built(), {"source.flow": 8.8}), "us")
    slopes = orc.derivatives(result, "source.flow")
    *_, figure, unit = slopes.forecasts()[0].split()
    pounds_an_hour = slopes.limit_changes[0].at * 3600 / 0.45359237
    assert (float(figure), unit) == (approx(pounds_an_hour, rel=1e-3), "lb/h.")


def wet_exhaust():
    """Ocean heat: R22 leaves the expander wet, unless it is superheated."""
    return {
        "fluid": "R22",
        "source": {"fluid": "seawater", "temperature": "29 degC", "flow": "400 kg/s"},
        "sink": {"fluid": "seawater", "temperature": "7 degC", "flow": "400 kg/s", "head": "8 m"},
        "evaporator": {"pinch": "2.5 K"},
        "condenser": {"pinch": "2.5 K", "subcooling": "0 K"},
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "case", "changes", "culprits"),
    [
        (orc.operate, built, {"net_power.min": "400 kW"}, ["net_power.min"]),
        (
            orc.operate,
            built,
            {"evaporator.duty": "3700 kW"},
            ["evaporator.duty", "source.outlet_temperature.min"],
        ),
        (
            orc.design,
            simple,
            {"mass_flow": "12 kg/s"},
            ["mass_flow", "source.outlet_temperature.min"],
        ),
        (orc.design, simple, {"condenser.pressure.max": "2 bar"}, ["condenser.pressure.max"]),
        (orc.design, simple, {"evaporator.pressure.max": "3 bar"}, ["evaporator.pressure.max"]),
        (
            orc.design,
            lambda: "flue-gas",
            {"evaporator.saturation_temperature": "27 degC"},
            ["evaporator.saturation_temperature"],
        ),
        (orc.design, wet_exhaust, {"evaporator.superheat": 0}, ["expander.outlet_quality.min"]),
    ],
)
def test_each_cure_of_a_conflict_gives_the_power_that_it_states(study, case, changes, culprits):
    with pytest.raises(orc.InfeasibleError) as caught:
        study(case(), changes)
    conflict, advice = str(caught.value).split("Try ")
    assert all(name in conflict for name in culprits)
    cures = re.findall(
        r"([\w.]+) [≤≥=] ([-\d.]+(?: (?!for)[^\s,]+)?) .*?for a net power of ([\d.]+) kW", advice
    )
    powers = [float(power) for *_, power in cures]
    assert powers == sorted(powers, reverse=True)
    assert powers[-1] > 0.05 * study(case())["net_power"] / 1e3
    for name, value, power in cures:
        cured = study(case(), changes | {name: value})
        assert cured["net_power"] / 1e3 == approx(float(power), rel=5e-3)


@pytest.mark.parametrize("plant", ["air-cooled-variable-nozzle", "air-cooled-screw"])
def test_a_mere_trickle_of_source_is_infeasible_and_not_a_failure(plant):
    with pytest.raises(orc.InfeasibleError):
        orc.operate(plant, {"source.flow": "1e-4 kg/s"})


@pytest.mark.parametrize(("assumed", "way"), [(0.8, "above"), (0.95, "below")])
def test_a_design_warns_where_its_turbine_is_not_as_assumed(assumed, way):
    best = orc.design("geothermal-subcritical", {"expander.design_efficiency": assumed})
    assert any(f"will run {way} this design" in warning for warning in best.warnings)
    assert (orc.operate(best.plant)["net_power"] > best["net_power"]) == (way == "above")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"sink.temperature": "160 degC", "sink.pressure": "10 bar"},
            "is not above sink.temperature",
        ),
        ({"fluid": "CO2", "sink.temperature": "35 degC"}, "cannot condense"),
        ({"fluid": "Toluene", "cycle": "transcritical"}, 'Try cycle = "subcritical"'),
        (
            {"source.outlet_temperature.min": "160 degC"},
            r"Try source.outlet_temperature.min ≤ 69.* 335 kW",
        ),
        (
            {"source.temperature": "36 degC", "source.outlet_temperature": "free"},
            "evaporator.pinch ≤",
        ),
    ],
)
def test_a_hopeless_design_is_infeasible_with_its_reason(changes, message):
    with pytest.raises(orc.InfeasibleError, match=message):
        orc.design(simple(), changes)


def test_a_solver_that_gives_up_is_not_taken_for_infeasibility(monkeypatch):
    forget_solutions()
    for name in ("IN_REGION", "DESCENDING", "QUASI_NEWTON", "LOCAL", "PATIENT"):
        monkeypatch.setitem(getattr(strategy, name), "max_iter", 1)
    with pytest.raises(orc.SolveError):
        orc.design(simple())


def test_a_source_colder_than_its_own_outlet_limit_is_infeasible():
    with pytest.raises(orc.InfeasibleError, match=r"source\.outlet_temperature"):
        orc.operate("air-cooled-variable-nozzle", {"source.temperature": "55 degC"})


@pytest.mark.parametrize("name", ["air-cooled-fixed-nozzle", "air-cooled-screw", "flue-gas-cost"])
def test_a_saved_plant_runs_as_the_one_in_memory(name, tmp_path):
    plant = orc.design(name).plant
    plant.save(tmp_path / "plant.toml")
    stored, kept = orc.operate(tmp_path / "plant.toml"), orc.operate(plant)
    assert stored.sensitivities.keys() == kept.sensitivities.keys()
    assert stored["net_power"] == pytest.approx(kept["net_power"], rel=1e-7)


@pytest.mark.parametrize("change", [{"evaporator.conductance": "free"}, {"recuperator": True}])
def test_hardware_without_a_size_is_designed_and_not_made_endless(change):
    point = orc.operate(orc.design(simple()).plant, change)
    assert point["evaporator.pinch"] > 5
    assert (point.values.get("recuperator.conductance") or 0) < 1e6
    assert not point.plant.unsized


def test_an_ignored_limit_is_told_of_whatever_was_solved_before():
    case = simple(fluid="R134a", cycle="transcritical", **{"evaporator.superheat": "free"})
    for changes in ({}, {"evaporator.superheat.min": "20 K"}, {}):
        told = any("no meaning" in warning for warning in orc.design(case, changes).warnings)
        assert told == bool(changes)


@pytest.mark.slow
def test_a_cure_counts_on_a_recuperator_that_is_built():
    offer = {"recuperator": True, "source.outlet_temperature.min": "90 degC"}
    plant = orc.design(simple(), offer).plant
    with pytest.raises(orc.InfeasibleError) as caught:
        orc.operate(plant, {"net_power.min": "900 kW"})
    cure = float(re.search(r"net_power.min ≤ ([\d.]+) kW", str(caught.value))[1])
    assert cure == pytest.approx(orc.operate(plant)["net_power"] / 1e3, abs=1)


@pytest.mark.slow
def test_a_flooded_condenser_does_not_stay_so_where_less_subcooling_is_better():
    plant = orc.load(Path(__file__).with_name("ship-plant.toml"))
    free = plant.changed({"condenser.subcooling.min": "2 K", "sink.fluid": "seawater"})
    forget_solutions()
    cold = orc.operate(free, {"source.temperature": "280 degC", "sink.temperature": "0 degC"})
    assert cold["condenser.subcooling"] > 20
    assert orc.operate(free)["net_power"] >= orc.operate(plant)["net_power"] * (1 - 1e-6)


def test_a_plant_far_above_its_rating_says_so():
    point = orc.operate(orc.design(simple()).plant, {"source.flow": "20 kg/s"})
    assert any("times expander.rated_power" in warning for warning in point.warnings)


def test_slopes_are_not_converted_as_if_they_were_values():
    slopes = orc.derivatives(orc.operate(built()), "source.temperature")
    with pytest.raises(orc.CaseError, match="holds slopes"):
        orc.in_engineering_units(slopes.table)


def test_a_known_conflict_does_not_condemn_a_point_that_has_a_solution():
    plant = orc.design(simple()).plant
    best = orc.operate(plant)["net_power"]
    forget_solutions()
    for share in (1.5, 1.2):
        with pytest.raises(orc.InfeasibleError, match=f"net_power.min ≤ {best // 1e3:.0f} kW"):
            orc.operate(plant, {"net_power.min": share * best})
    assert orc.operate(plant, {"net_power.min": 0.99 * best})["net_power"] == approx(best)


def test_a_limit_on_built_hardware_is_checked_and_resizes_nothing():
    plant = orc.design(simple()).plant
    size = plant["condenser.conductance"]
    within = orc.operate(plant, {"condenser.conductance.max": 2 * size, "sink.temperature": 300})
    assert within["condenser.conductance"] == approx(size) and not within.warnings
    with pytest.raises(orc.InfeasibleError, match=r"is built with condenser\.conductance"):
        orc.operate(plant, {"condenser.conductance.max": size / 2})
    with pytest.warns(UserWarning, match="leave the condenser without a size"):
        orc.sweep(orc.operate, plant, {"source.flow": [9]}, {"condenser.conductance": "free"})
