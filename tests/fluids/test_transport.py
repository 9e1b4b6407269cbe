import copy

import casadi
import CoolProp.CoolProp as CP
import numpy as np
import pyomo.environ as pyo
import pytest

from orc_flowsheet.cases.catalogue import all_fluids
from orc_flowsheet.fluids.fluid import load_fluid
from orc_flowsheet.fluids.generate import estimates
from orc_flowsheet.fluids.generate import transport_states as reference
from orc_flowsheet.fluids.generate.transport import fit_transport
from orc_flowsheet.fluids.transport import Transport, load_transport

NAMES = [fluid.name for fluid in all_fluids()]
QUANTITIES = ("viscosity", "conductivity")

# These miss 2 % in the kelvin or two before CoolProp's own model fails, where its value plunges.
MISSES = {("R141b", "viscosity"): 0.03, ("R218", "viscosity"): 0.05, ("RC318", "viscosity"): 0.05}


def transport_of(name):
    return load_transport(load_fluid(name))


def states(name):
    """Fresh states over the whole range, and which of them lie outside the critical region."""
    fluid = load_fluid(name)
    T, density = reference.sample_states(name, reference.transport_range(name), 16, seed=11)
    band = (0.03, 0.6) if name == "Methanol" else (0.01, 0.4)
    near = abs(T / fluid.critical_temperature - 1) < band[0]
    return T, density, ~(near & (abs(density / fluid.critical_density - 1) < band[1]))


@pytest.mark.parametrize("name", NAMES)
def test_fits_are_within_two_percent_of_coolprop_outside_the_critical_region(name):
    transport, (T, density, outside) = transport_of(name), states(name)
    for quantity, fitted in zip(QUANTITIES, transport.at(T, np.log(density)), strict=True):
        expected = reference.from_coolprop(name, quantity, T, density)
        assert np.isnan(expected).all() == (quantity in transport.estimated)
        if quantity in transport.estimated:
            expected = estimates.estimate(name, quantity, T, density)
        errors, allowed = abs(fitted / expected - 1), MISSES.get((name, quantity), 0.02)
        assert np.nanmax(errors[outside]) < allowed
        assert load_fluid(name).data["transport"][quantity]["max_error"] < allowed
        assert np.nanmax(abs(np.log(fitted / expected))) < np.log(2)


@pytest.mark.parametrize("name", NAMES)
def test_surface_tension_is_within_one_percent_and_vanishes_above_the_critical_point(name):
    transport = transport_of(name)
    T = reference.saturation_temperatures(name, np.random.default_rng(5).random(20))
    if "surface tension" in transport.estimated:
        expected = estimates.estimate_surface_tension(name, T)
    else:
        expected = CP.PropsSI("I", "T", T, "Q", 0, name)
    assert transport.surface_tension(T) == pytest.approx(expected, rel=0.01)
    beyond = transport.surface_tension(transport.critical_temperature * np.array([1.01, 1.5, 3]))
    assert ((beyond > 0) & (beyond < 0.01 * expected.max())).all()


@pytest.mark.parametrize("name", NAMES)
def test_values_stay_tame_inside_the_dome_and_a_little_beyond_the_range(name):
    transport, (T, density, _) = transport_of(name), states(name)
    anywhere = np.meshgrid(
        np.linspace(0.96 * T.min(), 1.08 * T.max(), 100),
        np.log(np.linspace(1e-3, density.max(), 100)),
    )
    for real, any_ in zip(transport.at(T, np.log(density)), transport.at(*anywhere), strict=True):
        assert real.min() / 10 < any_.min() < any_.max() < real.max() * 20


@pytest.mark.parametrize(
    ("name", "reduced_pressure"), [("R134a", 1.26), ("R134a", 1.1), ("CO2", 1.2), ("Water", 1.35)]
)
def test_a_transcritical_isobar_is_within_two_percent_throughout(name, reduced_pressure):
    fluid = load_fluid(name)
    T = np.linspace(0.8, 1.2, 300) * fluid.critical_temperature
    p = reduced_pressure * fluid.critical_pressure
    density, *expected = CP.PropsSI(["D", "V", "L"], "T", T, "P", p, name).T
    assert np.array(load_transport(fluid).at(T, np.log(density))) == pytest.approx(
        np.array(expected), rel=0.02
    )


@pytest.mark.parametrize("name", ["R245fa", "R1233zd(E)", "IsoButane", "n-Decane", "Toluene"])
def test_estimates_come_near_coolprop_for_fluids_that_have_data(name):
    T, density, outside = states(name)
    for quantity in QUANTITIES:
        expected = reference.from_coolprop(name, quantity, T, density)
        errors = abs(estimates.estimate(name, quantity, T, density) / expected - 1)
        assert np.median(errors[outside]) < 0.2


def test_estimates_are_flagged_with_their_method_and_typical_error():
    assert transport_of("IsoButane").estimated == ()
    assert transport_of("MM").estimated == QUANTITIES
    assert transport_of("R1336mzz(Z)").estimated == (*QUANTITIES, "surface tension")
    record = load_fluid("MM").data["transport"]["viscosity"]
    assert "entropy" in record["source"]
    assert record["typical_error_of_source"]["liquid"]["median"] < 0.15


def test_the_shipped_fit_is_what_the_generator_makes():
    T, density, outside = states("R245fa")
    made = Transport.from_record(fit_transport("R245fa")).at(T[outside], np.log(density[outside]))
    shipped = transport_of("R245fa").at(T[outside], np.log(density[outside]))
    assert np.array(made) == pytest.approx(np.array(shipped), rel=0.02)


def test_floats_casadi_and_pyomo_give_the_same_values():
    transport, state = transport_of("R134a"), (360.0, 5.0)

    def everything(T, log_density):
        return [*transport.at(T, log_density), transport.surface_tension(T)]

    symbols = [casadi.SX.sym(name) for name in ("T", "log_density")]
    traced = casadi.Function("traced", symbols, everything(*symbols))(*state)
    model = pyo.ConcreteModel()
    model.x = pyo.Var([0, 1], initialize=dict(enumerate(state)))
    expected = pytest.approx(everything(*state), rel=1e-12)
    assert [float(y) for y in traced] == expected
    assert [pyo.value(y) for y in everything(model.x[0], model.x[1])] == expected


def test_each_fluid_has_one_transport_object():
    assert copy.deepcopy(transport_of("R600a")) is transport_of("IsoButane")
