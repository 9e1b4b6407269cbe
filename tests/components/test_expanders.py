"""The nozzle turbine, the screw, the zoned exchanger and the fans, against CoolProp."""

import math
from functools import cache

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from plants import CELSIUS, simple
from pytest import approx
from scipy.interpolate import PchipInterpolator
from scipy.optimize import minimize_scalar

import orc_flowsheet as orc
from orc_flowsheet.correlations.turbine_maps import BY_DROP, BY_VOLUME_FLOW, Map
from orc_flowsheet.flowsheet.solve.cache import forget_solutions

PLANTS = ("fixed-nozzle", "variable-nozzle", "screw")


@cache
def plant(name):
    return orc.design(f"air-cooled-{name}").plant


def fluid(output, *state):
    return PropsSI(output, *state, "R245fa")


def by_drop(a):
    return 1.398 * a**4 - 5.425 * a**3 + 6.274 * a**2 - 1.866 * a + 0.619


def by_volume(b):
    return -0.21 * b**4 + 1.117 * b**3 - 2.533 * b**2 + 2.588 * b + 0.038


@pytest.mark.parametrize("name", PLANTS)
def test_each_plant_solves_from_frost_to_heat_in_any_order(name):
    air = np.arange(-10, 41, 2.5) + CELSIUS
    powers = orc.sweep(orc.operate, plant(name), {"sink.temperature": air})["net_power"]
    assert (np.diff(powers) < 0).all() and powers.iloc[-1] > 0
    forget_solutions()
    backwards = [orc.operate(plant(name), {"sink.temperature": T})["net_power"] for T in air[::-1]]
    assert backwards[::-1] == approx(list(powers), rel=1e-6)


def test_a_wet_cycle_finds_the_peak_where_its_exhaust_is_just_saturated():
    def power(celsius, **more):
        return orc.operate(plant("screw"), {"sink.temperature": celsius + CELSIUS} | more)[
            "net_power"
        ]

    power(0)  # a start on the dry side
    held = [
        power(15, **{"expander.inlet_quality": x}) for x in np.arange(0.8, 1.01, 0.02).clip(0, 1)
    ]
    assert power(15) >= max(held)


@pytest.mark.parametrize(
    ("name", "changes"),
    [("variable-nozzle", {}), ("fixed-nozzle", {"expander.throttling": 0.1})],
)
def test_a_nozzle_passes_the_greatest_flux_and_follows_its_maps(name, changes):
    point = orc.operate(plant(name), {"sink.temperature": "20 degC"} | changes)
    h, back = point["expander.inlet_enthalpy"], point["expander.outlet_pressure"]
    p = point["expander.inlet_pressure"] * (1 - point["expander.throttling"])
    s = fluid("S", "P", p, "H", h)

    def flux(at):
        return fluid("D", "P", at, "S", s) * math.sqrt(2 * (h - fluid("H", "P", at, "S", s)))

    greatest = -minimize_scalar(lambda at: -flux(at), bounds=(0.4 * p, 0.8 * p)).fun
    area = point["expander.throat_area"] * point["expander.opening"]
    assert point["mass_flow"] == approx(greatest * area, rel=1e-4)
    drop = h - fluid("H", "P", back, "S", s)
    volume = point["mass_flow"] / fluid("D", "P", back, "H", point["expander.outlet_enthalpy"])
    factor = by_drop(math.sqrt(drop / point["expander.design_drop"]))
    factor *= by_volume(math.sqrt(volume / point["expander.design_volume_flow"]))
    assert h - point["expander.outlet_enthalpy"] == approx(0.75 * factor * drop, rel=1e-4)


def test_a_variable_throat_has_a_maximum():
    point = orc.operate(
        plant("variable-nozzle"), {"source.flow": "20 kg/s", "expander.opening.max": 1.05}
    )
    assert point["expander.opening"] == approx(1.05)


def test_a_users_maps_replace_the_substitutes():
    maps = {
        "expander.velocity_map": "0.5: 0.7, 1: 1, 1.5: 0.8",
        "expander.opening_map": {"0.2": "60 %", "0.7": "95 %", "1": "100 %"},
    }
    point = orc.operate(plant("variable-nozzle"), maps | {"sink.temperature": "25 degC"})
    factor = PchipInterpolator([0.5, 1, 1.5], [0.7, 1, 0.8])(
        point["expander.relative_velocity_ratio"]
    )
    factor *= PchipInterpolator([0.2, 0.7, 1], [0.6, 0.95, 1])(point["expander.opening"])
    assert point["expander.efficiency"] == approx(0.75 * factor, rel=1e-5)
    with pytest.raises(orc.CaseError, match="factors of about 1"):
        plant("variable-nozzle").changed({"expander.velocity_map": "0.5: 70, 1: 100"})


@pytest.mark.parametrize("curve", [BY_DROP, BY_VOLUME_FLOW, Map.through([0.5, 1], [0.8, 1])])
def test_beyond_its_range_a_map_stays_positive_and_never_rises(curve):
    for edge, far in ((curve.low, 0.01), (curve.high, 5)):
        factors = curve(np.linspace(edge, far, 50))
        assert factors.min() > 0 and (np.diff(factors) < 1e-4).all()
    winter = orc.operate(plant("fixed-nozzle"), {"sink.temperature": "-10 degC"})
    assert "outside its map" in winter.warnings[0]


@pytest.mark.parametrize("quality", [0.9, 0.4])
def test_a_screw_expands_by_its_built_in_ratio_and_then_opens(quality):
    point = orc.operate(plant("screw"), {"expander.inlet_quality": quality})
    h, s, density = (fluid(x, "P", point["expander.inlet_pressure"], "Q", quality) for x in "HSD")
    h_end, p_end = (fluid(x, "D", density / 5, "S", s) for x in "HP")
    work = 0.77 * (h - h_end + 5 / density * (p_end - point["expander.outlet_pressure"]))
    flow = density * point["expander.swept_volume"] * point["expander.speed"] / (2 * math.pi)
    assert point["mass_flow"] == approx(flow, rel=1e-4)
    assert point["expander.power"] == approx(0.95 * flow * work, rel=5e-4)


def test_a_wet_cycle_goes_down_to_the_trilateral_flash_cycle():
    wet = {"cycle": "wet", "evaporator.superheat": "free", "source.outlet_temperature": "free"}
    flash = orc.design(simple(), wet | {"expander.inlet_quality": 0})
    liquid = PropsSI("H", "P", flash["evaporator.pressure"], "Q", 0, "Isobutane")
    assert flash["expander.inlet_enthalpy"] == approx(liquid, rel=1e-5)
    assert orc.design(simple(), wet)["net_power"] >= flash["net_power"] > 334.76e3


def test_auto_tries_a_wet_cycle_only_for_an_expander_that_can_take_it():
    assert orc.design("air-cooled-screw", {"cycle": "auto"}).cycle == "wet"
    assert orc.design("air-cooled-fixed-nozzle", {"cycle": "auto"}).cycle == "subcritical"
    with pytest.raises(orc.CaseError, match="cannot take a wet inlet"):
        orc.design("air-cooled-fixed-nozzle", {"cycle": "wet"})


def test_a_turbine_with_a_wet_inlet_is_refused_by_its_own_name():
    with pytest.raises(orc.CaseError, match=r"^hp_expander\.model is a turbine"):
        orc.design("bleed", {"cycle": "wet", "hp_expander.model": "axial"})


def test_a_zoned_exchanger_with_one_coefficient_is_the_simple_one():
    alike = {f"evaporator.{x}_coefficient": 900 for x in ("liquid", "two_phase", "vapour")}
    zoned = orc.design(simple(), {"evaporator.model": "zoned"} | alike)
    assert zoned["evaporator.area"] == approx(orc.design(simple())["evaporator.conductance"] / 900)


def test_fans_move_a_volume_so_thin_air_gives_less_mass():
    thin = {"sink.pressure": "700 mbar", "sink.temperature": "30 degC", "sink.pressure_rise": 60}
    point = orc.operate(plant("fixed-nozzle"), thin)
    volume = 125 / PropsSI("D", "T", 283.65, "P", 101325, "Air")
    assert "sink.load.max" in point.active_limits
    assert point["sink.flow"] == approx(volume * PropsSI("D", "T", 303.15, "P", 7e4, "Air"), 2e-4)
    assert point["sink.power"] == approx(volume * 60 / 0.8 / 0.9, rel=2e-4)


def test_a_nozzle_turbine_that_is_given_an_efficiency_names_the_right_entry():
    case = orc.load("air-cooled-fixed-nozzle", {"expander.design_efficiency": "free"})
    with pytest.raises(orc.CaseError, match=r"Give expander\.design_efficiency"):
        orc.design(case, {"expander.efficiency": 0.85})
