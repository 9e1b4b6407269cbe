"""The judge of random hardware, and each kind of fault that it has found."""

from dataclasses import replace

import hardware_comparison as comparison
import pytest
from CoolProp.CoolProp import PropsSI
from hardware_cases import random_plant
from plants import simple
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.flowsheet.setup import prepare
from orc_flowsheet.flowsheet.solve import optimum
from orc_flowsheet.flowsheet.solve.cache import forget_solutions
from orc_flowsheet.flowsheet.starts.search import as_designed


def simplified(seed, *exchangers):
    case, conditions = random_plant(seed)
    for name in exchangers:
        case[name] = {x: y for x, y in case[name].items() if x not in ("model", "arrangement")}
    return case, conditions


def test_a_random_plant_is_confirmed_at_every_step():
    verdicts = comparison.judge(12)
    assert [outcome for outcome, _ in verdicts.values()] == [comparison.SOLVED] * 6


def test_a_huge_displacement_pump_names_a_better_model_and_the_judge_needs_that():
    case, _ = random_plant(12)
    case["source"]["flow"] *= 100
    case["pump"] = {"model": "displacement"}
    design = orc.design(case)
    outcome, beyond = comparison.judge_hardware(case, design)
    assert (outcome, beyond.split()[0]) == (comparison.SOLVED, "pump.design_flow")
    assert comparison.judge_hardware(case, replace(design, warnings=()))[0] == comparison.UNWARNED


def test_an_optimum_at_a_pumps_full_load_is_found_from_a_fresh_start():
    case, conditions = random_plant(4)
    plant, hot = orc.design(case).plant, conditions["hot day"]["sink.temperature"]
    forget_solutions()
    fresh = orc.operate(plant, {"sink.temperature": hot})
    assert fresh["pump.load"] == approx(1, abs=1e-3)
    around = [orc.operate(plant, {"sink.temperature": hot + x})["net_power"] for x in (-1, 1)]
    assert fresh["net_power"] == approx(sum(around) / 2, rel=1e-3)


def test_the_valve_of_a_transcritical_turbine_leaves_the_vapour_dry():
    case, conditions = simplified(24, "condenser")
    point = orc.operate(orc.design(case).plant, conditions["part load"])
    assert "expander.valve_superheat.min" in point.active_limits
    behind = (1 - point["expander.throttling"]) * point["expander.inlet_pressure"]
    dry = PropsSI("H", "P", behind, "Q", 1, case["fluid"])
    inlet = point["expander.inlet_pressure"], "T", point["expander.inlet_temperature"]
    assert PropsSI("H", "P", *inlet, case["fluid"]) == approx(dry, abs=100)


@pytest.mark.slow
def test_a_steam_heated_plant_finds_its_design_point_although_the_best_start_fails():
    case, _ = simplified(15, "condenser")
    design = orc.design(case)
    forget_solutions()
    assert orc.operate(design.plant)["net_power"] >= design["net_power"] * (1 - 1e-6)


def test_shells_are_found_where_their_counts_can_neither_all_rise_nor_all_fall():
    case, _ = simplified(200_046, "evaporator")
    design = orc.design(case)
    shells = [design[f"condenser.shells_in_{x}"] for x in ("series", "parallel")]
    assert shells == [round(x) for x in shells]
    assert design["condenser.relative_pressure_drop"] <= 0.02 + 1e-9
    assert design["condenser.margin"] >= -1e-9


@pytest.mark.slow
def test_plates_on_steam_find_their_peak_although_their_guessed_films_are_far_out():
    """That peak lies on the corner at the pump's full load."""
    case, _ = simplified(200_045, "condenser")
    design = orc.design(case)
    forget_solutions()
    assert orc.operate(design.plant)["net_power"] >= design["net_power"]


def test_a_built_network_also_starts_at_the_pressures_of_its_design_within_its_limits():
    case, _ = simplified(200_045, "evaporator", "condenser")
    design = orc.design(case)
    high, low = (design[f"{x}.pressure"] for x in ("evaporator", "condenser"))
    for changes, top in (({}, high), ({"evaporator.pressure.max": high / 2}, high / 2)):
        (sample,) = as_designed(prepare(design.plant.changed(changes)))
        assert sample.guess.streams[:4, 1] == approx([top, top, low, low])


@pytest.mark.slow
def test_a_radial_turbine_that_cannot_take_the_best_cycle_gets_the_best_that_it_can_take():
    case, _ = simplified(200_074, "evaporator", "condenser", "recuperator")
    ideal = orc.design(case | {"expander": {"efficiency": 0.8}})
    best = orc.design(case)
    assert best["expander.volume_ratio"] < ideal["expander.volume_ratio"]
    assert best["expander.rotor_mach"] <= 0.95 + 1e-6
    capped = orc.design(case, {"expander.volume_ratio.max": 0.9 * best["expander.volume_ratio"]})
    assert capped["net_power"] < best["net_power"]


def test_what_operation_gains_at_the_design_point_is_what_the_design_was_told_to_hold():
    """Made to keep the design's pinches, fan load and speed, the plant gains nothing."""
    case, _ = simplified(200_041, "evaporator")
    design = orc.design(case)
    assert orc.operate(design.plant)["net_power"] > 1.3 * design["net_power"]
    held = {f"{x}.pinch.min": case[x]["pinch"] - 1e-4 for x in ("evaporator", "condenser")}
    held |= {"sink.fan_load": 1.0, "expander.speed": design["expander.speed"]}
    assert orc.operate(design.plant, held)["net_power"] == approx(design["net_power"], rel=1e-3)


def test_a_built_plant_keeps_its_cooling_water_from_boiling():
    plant = orc.design(simple()).plant
    result = orc.operate(plant, {"sink.pressure": "0.03 bar"})
    boiling = PropsSI("T", "P", 3000, "Q", 0, "Water")
    assert result["sink.outlet_temperature"] == approx(boiling, abs=0.2)
    assert any("sink.outlet_temperature is held at" in x for x in result.warnings)


@pytest.mark.slow
def test_a_huge_turbine_is_flagged_and_too_little_heat_for_its_pressure_is_named():
    """Its choked vanes need the design's flow to keep the fluid above its critical pressure."""
    case, conditions = simplified(201_056, "evaporator", "condenser")
    design = orc.design(case)
    assert design["expander.design_size_parameter"] > 1.5
    assert any("turbines in parallel" in x for x in design.warnings)
    with pytest.raises(orc.InfeasibleError, match=r"evaporator\.pressure\.min"):
        orc.operate(design.plant, conditions["part load"])


@pytest.mark.slow
def test_a_plant_that_was_sized_into_a_corner_of_its_limits_runs_there(tmp_path):
    """At its highest pressure and temperature, with its valve open, it has no way to move."""
    design = orc.design(random_plant(202028)[0])
    design.plant.save(tmp_path / "plant.toml")
    forget_solutions()
    assert orc.operate(tmp_path / "plant.toml")["net_power"] == approx(
        design["net_power"], rel=1e-4
    )


@pytest.mark.slow
def test_a_transcritical_design_that_may_throttle_keeps_its_vapour_dry():
    case, _ = simplified(203015, "evaporator", "recuperator")
    design = orc.design(case)
    behind = (1 - design["expander.throttling"]) * design["expander.inlet_pressure"]
    quality = PropsSI("Q", "P", behind, "H", design["expander.inlet_enthalpy"], case["fluid"])
    assert not 0 <= quality < 0.999


@pytest.mark.slow
def test_a_bundle_that_is_just_too_large_for_one_shell_gets_two_in_parallel():
    """Two in series would lose too much pressure."""
    design = orc.design(simplified(203044, "evaporator")[0])
    assert design["condenser.shells_in_parallel"] == 2


@pytest.mark.slow
def test_a_fast_wheel_has_starting_values_at_a_small_drop():
    design = orc.design(random_plant(203079)[0])
    forget_solutions()
    assert orc.operate(design.plant)["net_power"] > 0.999 * design["net_power"]


@pytest.mark.slow
def test_a_recuperator_in_a_deep_vacuum_is_used_or_else_the_answer_says_so():
    """Most starts fail for this plant, so rounding decides whether one of them succeeds."""
    design = orc.design(random_plant(203157)[0])
    forget_solutions()
    point = orc.operate(design.plant)
    has_doubt = any("with a recuperator may be better" in x for x in point.warnings)
    assert has_doubt == (point["net_power"] < 0.999 * design["net_power"])


def test_a_preset_is_searched_where_its_scan_leads_nowhere(monkeypatch):
    def fail(*given):
        raise orc.SolveError("No start led to an optimum.")

    scanned = orc.design(simple())["net_power"]
    forget_solutions()
    monkeypatch.setattr(optimum, "scanned_optima", fail)
    assert orc.design(simple())["net_power"] == approx(scanned, rel=1e-6)


@pytest.mark.slow
def test_a_design_that_shrinks_to_keep_its_exhaust_dry_says_so_and_the_cure_works():
    """Saturated R134a ends wet in any turbine of over 80 %, and an axial one is worse if small."""
    case, _ = simplified(204048, "preheater", "evaporator", "condenser")
    held = orc.design(case, {"evaporator.superheat": 0})
    free = orc.design(case, {"evaporator.superheat.min": 0})
    assert any("holds this design far back" in warning for warning in held.warnings)
    assert not any("holds this design" in warning for warning in free.warnings)
    assert free["net_power"] > 2 * held["net_power"]
