"""A recuperator and a second pressure level, in design and in operation."""

import pytest
from CoolProp.CoolProp import PropsSI
from layout_reference import best_power
from plants import CELSIUS, simple
from pytest import approx
from random_cases import random_case

import orc_flowsheet as orc

RECUPERATOR, DUAL = {"recuperator": True}, {"layout": "dual-pressure"}
offers = pytest.mark.parametrize(
    "offer", [RECUPERATOR, DUAL, RECUPERATOR | DUAL], ids=["recuperator", "dual", "both"]
)


@pytest.mark.slow
def test_a_recuperator_raises_the_optimum_where_the_outlet_limit_binds():
    case = simple(**{"source.outlet_temperature.min": "85 degC"})
    plain, best = orc.design(case), orc.design(case, RECUPERATOR)
    assert best["net_power"] == approx(best_power(85 + CELSIUS, is_dual=False), rel=1e-4)
    assert best["net_power"] > 1.03 * plain["net_power"]
    assert best["recuperator.pinch"] == approx(10, abs=0.01)


def test_two_pressure_levels_give_the_independent_optimum():
    low = {"lp_evaporator.superheat": 5, "source.outlet_temperature.min": "50 degC"}
    best = orc.design(simple(), DUAL | low)
    assert best["net_power"] == approx(best_power(50 + CELSIUS, is_dual=True), rel=1e-4)
    assert best["mass_flow"] == approx(best["pump.flow"] + best["lp_pump.flow"])


@pytest.mark.slow
@offers
@pytest.mark.parametrize("seed", [1, 2])
def test_an_offer_never_lowers_the_optimum(seed, offer):
    case = random_case(seed)
    best = orc.design(case, offer)
    assert best["net_power"] >= orc.design(case)["net_power"] * (1 - 1e-9)
    assert not [warning for warning in best.warnings if "not solved" in warning]


def test_a_part_that_cannot_help_is_left_out_of_the_plant():
    best = orc.design(simple(), {"recuperator.pinch": "60 K"})
    assert best["net_power"] == approx(334.76e3, rel=5e-4)
    assert (best["recuperator.duty"], best["recuperator.pinch"]) == (0, None)
    assert best.idle == ("recuperator",) and "left out" in best.warnings[0]
    assert best.plant.entries == approx(orc.design(simple()).plant.entries)


def test_a_case_can_insist_on_a_part():
    with pytest.raises(orc.InfeasibleError, match="recuperator"):
        orc.design(simple(), {"recuperator.pinch": "60 K", "recuperator.duty.min": "10 kW"})


@offers
def test_a_saved_plant_runs_at_least_as_well_as_its_design(offer, tmp_path):
    best = orc.design(simple(), offer)
    best.plant.save(tmp_path / "plant.toml")
    point = orc.operate(tmp_path / "plant.toml")
    assert point["net_power"] >= best["net_power"] and not point.idle
    assert point["capital_cost"] == approx(best["capital_cost"], rel=1e-6)


def test_a_built_recuperator_is_bypassed_when_the_exhaust_is_wet_and_is_still_paid_for():
    wet = {"fluid": "Ammonia", "expander.outlet_quality.min": 0.8, "condenser.subcooling": 0}
    plant = orc.design(simple(), wet).plant
    added = {"recuperator.conductance": "20 kW/K", "recuperator.rated_pressure": "2 bar"}
    plain, point = orc.operate(plant), orc.operate(plant, added)
    assert (point["recuperator.bypass"], point["recuperator.duty"]) == (1, 0)
    assert point["net_power"] == approx(plain["net_power"])
    assert point["capital_cost"] == approx(plain["capital_cost"] + point["recuperator.cost"])


@pytest.mark.parametrize("model", ["simple", "plate"])
def test_a_recuperators_streams_are_coolprops(model):
    best = orc.design(simple(), {"recuperator.model": model, "recuperator.duty.min": "100 kW"})
    drop = best["recuperator.duty"] / best["mass_flow"]
    hot = ("P", best["condenser.pressure"], "H", best["expander.outlet_enthalpy"] - drop)
    cold = ("P", best["evaporator.pressure"], "H", best["pump.outlet_enthalpy"] + drop)
    for name, state in (("exhaust", hot), ("outlet", cold)):
        expected = PropsSI("T", *state, "Isobutane")
        assert best[f"recuperator.{name}_temperature"] == approx(expected, abs=0.01)
    lost = best["expander.outlet_pressure"] - best["condenser.pressure"]
    assert lost == approx(best.values.get("recuperator.secondary_pressure_drop", 0), abs=0.01)


def test_an_empty_section_adds_a_recuperator_and_is_saved(tmp_path):
    simple().save(file := tmp_path / "case.toml")
    file.write_text(file.read_text() + "\n[recuperator]\n")
    case = orc.load(file)
    case.save(file)
    assert "recuperator" in orc.load(file).slots
    assert case.changed({"recuperator.pinch": 5}).changed({"recuperator": "free"}) == simple()


def test_the_low_pressure_branch_needs_its_layout():
    with pytest.raises(orc.CaseError, match=r'lp_pump\.efficiency needs layout = "dual-pressure"'):
        simple(**{"lp_pump.efficiency": 0.6})
