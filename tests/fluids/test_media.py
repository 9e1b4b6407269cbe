import copy
import subprocess
import sys

import casadi
import CoolProp.CoolProp as CP
import numpy as np
import pyomo.environ as pyo
import pytest

from orc_flowsheet.cases.catalogue import read_properties
from orc_flowsheet.errors import CaseError
from orc_flowsheet.fluids.generate.liquids import fit_liquid
from orc_flowsheet.fluids.media import liquid_names, load_medium

BAR = 1e5
CLEAR = 0.005  # K: CoolProp refuses a state on the boiling line


def check_against_coolprop(medium, name, p, transport_tolerance):
    low, high = (limit.temperature for limit in medium.limits(p))
    T = np.r_[low + CLEAR, np.random.default_rng(3).uniform(low, high, 40), high - CLEAR]
    h, cp, density, viscosity, conductivity = CP.PropsSI(list("HCDVL"), "T", T, "P", p, name).T
    assert abs((medium.enthalpy(T, p) - h) / cp).max() < 1.5e-3
    assert medium.density(T, p) == pytest.approx(density, rel=1.5e-4)
    assert medium.viscosity(T, p) == pytest.approx(viscosity, rel=transport_tolerance)
    assert medium.conductivity(T, p) == pytest.approx(conductivity, rel=transport_tolerance)
    assert medium.temperature(medium.enthalpy(T, p), p) == pytest.approx(T, abs=1e-6)


@pytest.mark.parametrize("bars", [0.05, 0.7, 1.39, 3, 10, 25, 60, 100, 150, 178, 188, 195, 200])
def test_water_is_accurate_from_its_triple_point_to_its_boiling_point(bars):
    medium = load_medium("Water", bars * BAR, 273.15 + 0.01, 250, 700)
    boiling = CP.PropsSI("T", "P", bars * BAR, "Q", 0, "Water")
    assert medium.limits(bars * BAR) == (
        (273.16, "freeze"),
        (pytest.approx(boiling, abs=1e-3), "boil"),
    )
    assert not medium.is_gas
    check_against_coolprop(medium, "Water", bars * BAR, 0.02)


@pytest.mark.parametrize(
    ("name", "bars", "inlet", "coldest", "hottest", "is_gas"),
    [
        ("Air", 1.01325, 288, 213.15, 1173.15, True),
        ("Air", 0.6, 270, 250, 320, True),
        ("Air", 40, 700, 300, 700, True),
        ("Nitrogen", 2, 1200, 280, 1200, True),
        ("Argon", 1, 1200, 280, 1200, True),
        ("CO2", 1, 1200, 280, 1200, True),
        ("CO2", 200, 700, 320, 700, True),
        ("Water", 1, 1200, 380, 1200, True),
        ("Water", 300, 600, 280, 600, False),
        ("Toluene", 20, 500, 280, 500, False),
        ("Ammonia", 20, 280, 250, 320, False),
    ],
)
def test_a_pure_fluid_matches_coolprop_over_the_range_asked(
    name, bars, inlet, coldest, hottest, is_gas
):
    medium = load_medium(name, bars * BAR, inlet, coldest, hottest)
    low, high = medium.limits(bars * BAR)
    assert low.temperature <= coldest < hottest <= high.temperature
    assert medium.is_gas is is_gas
    check_against_coolprop(medium, name, bars * BAR, 0.02)


@pytest.mark.parametrize("name", liquid_names())
def test_every_incompressible_liquid_matches_coolprop(name):
    data = read_properties(f"liquids/{name.removeprefix('INCOMP::')}.json")
    coldest, hottest = data["temperatures"]
    names = [name]
    if data["fractions"]:
        low, high = data["fractions"]
        names = [f"{name}[{x:.4f}]" for x in (low, 0.37 * low + 0.63 * high, high)]
    for full_name in names:
        medium = load_medium(full_name, 100 * BAR, hottest - 1, coldest, hottest)
        check_against_coolprop(medium, full_name, 100 * BAR, 0.003)


def test_the_shipped_liquid_is_what_the_generator_makes():
    made, shipped = fit_liquid("MEG", solution=True), read_properties("liquids/MEG.json")
    for key in ("enthalpy_at_zero_pressure", "log_viscosity", "freezing_point"):
        assert np.array(made[key]["rows"]) == pytest.approx(
            np.array(shipped[key]["rows"]), abs=1e-4
        )


def test_steam_ends_where_it_condenses():
    medium = load_medium("Water", 10 * BAR, 600, 300, 600)
    dew = CP.PropsSI("T", "P", 10 * BAR, "Q", 1, "Water")
    assert medium.limits(10 * BAR) == ((pytest.approx(dew, abs=1e-3), "condense"), (650, "range"))
    check_against_coolprop(medium, "Water", 10 * BAR, 0.02)


def test_a_glycol_ends_where_it_freezes():
    freezing = CP.PropsSI("T_freeze", "T", 300, "P", BAR, "INCOMP::MEG-30%")
    low, _ = load_medium("MEG-30%", BAR, 280, 200, 300).limits(BAR)
    assert low == (pytest.approx(freezing, abs=0.002), "freeze")


@pytest.mark.parametrize("name", ["INCOMP::T66", "INCOMP::DowQ", "INCOMP::MITSW-3.5%"])
def test_a_liquid_ends_where_its_vapour_pressure_is_reached(name):
    _, high = load_medium(name, BAR, 300, 300, 700).limits(BAR)
    assert high.reason == "boil"
    assert CP.PropsSI("P", "T", high.temperature, "Q", 0, name) == pytest.approx(BAR, rel=2e-4)


@pytest.mark.parametrize("bars", [5, 200])
def test_heat_capacity_is_the_slope_of_the_enthalpy(bars):
    p, step = bars * BAR, 1e-3
    medium = load_medium("Water", p, 300, 280, 700)
    T = np.linspace(*(limit.temperature for limit in medium.limits(p)), 50)
    slope = (medium.enthalpy(T + step, p) - medium.enthalpy(T - step, p)) / (2 * step)
    assert medium.heat_capacity(T, p) == pytest.approx(slope, rel=1e-5)


def test_temperature_takes_floats_and_arrays_and_keeps_rising_beyond_the_fit():
    medium = load_medium("Water", 10 * BAR, 400, 300, 400)
    T = medium.temperature(medium.enthalpy(333.0, 10 * BAR), 10 * BAR)
    assert isinstance(T, float)
    assert pytest.approx(333, abs=1e-6) == T
    p = np.linspace(6, 11, 5) * BAR
    assert medium.temperature(medium.enthalpy(400, p), p) == pytest.approx(400, abs=1e-6)
    assert (np.diff(medium.temperature(np.linspace(-1e6, 5e6, 100), 10 * BAR)) > 0).all()


@pytest.mark.parametrize(("name", "bars"), [("Air", 1), ("Water", 200), ("T66", 3)])
def test_floats_casadi_and_pyomo_give_the_same_values(name, bars):
    medium, state = load_medium(name, bars * BAR, 400, 300, 700), (400.0, bars * BAR)
    model = pyo.ConcreteModel()
    model.x = pyo.Var([0, 1], initialize=dict(enumerate(state)))
    symbols = [casadi.SX.sym("T"), casadi.SX.sym("p")]
    for method in ("enthalpy", "heat_capacity", "density", "viscosity", "conductivity"):
        function = getattr(medium, method)
        expected = pytest.approx(function(*state), rel=1e-10)
        assert float(casadi.Function("f", symbols, [function(*symbols)])(*state)) == expected
        assert pyo.value(function(model.x[0], model.x[1])) == expected


def test_nearby_cases_share_one_medium():
    medium = load_medium("Air", 1.01325 * BAR, 288, 288, 330)
    assert load_medium("air", 0.71 * BAR, 260, 255, 300) is medium
    assert load_medium("AIR", 1.39 * BAR, 315, 315, 345) is medium
    assert copy.deepcopy(medium) is medium


@pytest.mark.parametrize(
    ("name", "spelling"),
    [
        ("INCOMP::T66", "t66"),
        ("INCOMP::DowQ", "incomp::dowq"),
        ("INCOMP::MPG-30%", "INCOMP::MPG[0.3]"),
        ("INCOMP::MITSW-3.5%", " mitsw[0.035] "),
        ("Water", "H2O"),
        ("INCOMP::Water", "Incomp::WATER"),
    ],
)
def test_spellings_of_a_name_give_the_same_medium(name, spelling):
    medium = load_medium(spelling, 2 * BAR, 300, 290, 340)
    assert medium is load_medium(name, 2 * BAR, 300, 290, 340)
    assert medium.name == name


@pytest.mark.parametrize(
    ("name", "bars", "inlet", "message"),
    [
        ("Watter", 1, 300, 'Did you mean "Water"'),
        ("DowQQ", 1, 300, 'Did you mean "DowQ"'),
        ("INCOMP::S80", 1, 300, 'Did you mean "S800"'),
        ("", 1, 300, "not a known"),
        ("MEG", 1, 300, "needs a strength of 0 to 60 % by mass"),
        ("MEG-80%", 1, 300, "needs a strength"),
        ("T66-30%", 1, 300, "not a solution"),
        ("Water", 1, 270, "frozen: it melts at 0.01 °C"),
        ("MEG-30%", 1, 250, "frozen"),
        ("Water", 1.01325, 373.1243, "is boiling"),
        ("T66", 1, 640, "boils"),
        ("T66", 10, 700, "outside its data, which end at 380 °C"),
        ("Air", 1, 150, "outside its data"),
        ("Water", 5000, 300, "data for Water end at"),
        ("Water", 0, 300, "positive and finite"),
        ("Water", 1, float("nan"), "positive and finite"),
        ("CO2", 75, 340, "near its critical point"),
    ],
)
def test_a_bad_medium_is_refused_with_the_reason(name, bars, inlet, message):
    with pytest.raises(CaseError, match=message):
        load_medium(name, bars * BAR, inlet, 280, 340)


def test_ordinary_use_imports_no_heavy_library():
    script = """
import sys
from orc_flowsheet.fluids.media import load_medium
for name in ("Water", "T66"):
    load_medium(name, 2e5, 300, 290, 340).temperature(1e5, 2e5)
assert not {"CoolProp", "chemicals", "idaes", "pyomo"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
