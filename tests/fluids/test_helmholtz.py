import copy
import pickle

import casadi
import CoolProp.CoolProp as CP
import numpy as np
import pyomo.environ as pyo
import pytest

from orc_flowsheet.cases.catalogue import all_fluids
from orc_flowsheet.fluids.fluid import PhaseProperties, load_fluid

NAMES = [fluid.name for fluid in all_fluids()]
# Between them, these have every form of term.
EVERY_FORM = ["Air", "Ammonia", "CarbonDioxide", "Methanol", "n-Undecane", "R125"]


def coolprop_state(reference, T, rho):
    reference.update(CP.DmassT_INPUTS, rho, T)
    slope = reference.first_partial_deriv
    return PhaseProperties(
        p=reference.p(),
        h=reference.hmass(),
        s=reference.smass(),
        cp=reference.cpmass(),
        drho_dp=slope(CP.iDmass, CP.iP, CP.iHmass),
        drho_dh=slope(CP.iDmass, CP.iHmass, CP.iP),
        dp_drho=slope(CP.iP, CP.iDmass, CP.iT),
        dp_dT=slope(CP.iP, CP.iT, CP.iDmass),
        cv=reference.cvmass(),
    )


def single_phase(name):
    reference = CP.AbstractState("HEOS", name)
    reference.specify_phase(CP.iphase_gas)  # evaluate the equation, and look for no dome
    return reference


@pytest.mark.parametrize("name", NAMES)
def test_every_property_equals_coolprops_in_liquid_vapour_and_supercritical_states(name):
    fluid, rng = load_fluid(name), np.random.default_rng(0)
    # Reduced temperature and density, as low and high corners
    boxes = [((0.75, 2.8), (0.95, 3.0)), ((0.8, 1e-4), (1.2, 0.05)), ((1.03, 0.1), (1.5, 2.5))]
    reduced = np.vstack([rng.uniform(low, high, (10, 2)) for low, high in boxes])
    T, rho = (reduced * [fluid.critical_temperature, fluid.critical_density]).T
    reference = single_phase(name)
    expected = np.transpose([coolprop_state(reference, *x) for x in zip(T, rho, strict=True)])
    found = fluid.state(T, np.log(rho))
    for field, ours, theirs in zip(PhaseProperties._fields, found, expected, strict=True):
        floor = 1e-9 * abs(theirs).max() if field in ("h", "s") else 0  # their zero is arbitrary
        np.testing.assert_allclose(ours, theirs, rtol=1e-6, atol=floor, err_msg=field)


@pytest.mark.parametrize("name", ["CarbonDioxide", "Water"])
def test_smoothing_leaves_states_a_tenth_of_a_kelvin_from_the_critical_point_intact(name):
    fluid, reference = load_fluid(name), single_phase(name)
    T = fluid.critical_temperature + 0.1
    for rho in fluid.critical_density * np.linspace(0.7, 1.3, 20):
        ours, theirs = fluid.state(T, np.log(rho)), coolprop_state(reference, T, rho)
        assert ours[:3] == pytest.approx(theirs[:3], rel=1e-7)


@pytest.mark.parametrize("name", ["CarbonDioxide", "Water"])
def test_second_derivatives_are_finite_at_the_critical_point_itself(name):
    fluid, x = load_fluid(name), casadi.SX.sym("x", 2)
    state, equation = fluid.state(x[0], x[1]), fluid.data["helmholtz"]
    hessians = [casadi.hessian(y, x)[0] for y in (state.p, state.h, state.s, state.cv)]
    point = [equation["reducing_temperature"], np.log(equation["reducing_density"])]
    assert np.isfinite(np.array(casadi.Function("f", [x], hessians)(point))).all()


@pytest.mark.parametrize("name", EVERY_FORM)
def test_the_state_expands_into_plain_pyomo_algebra(name):
    fluid, model = load_fluid(name), pyo.ConcreteModel()
    T, rho = 1.05 * fluid.critical_temperature, 0.8 * fluid.critical_density
    model.T, model.log_density = pyo.Var(initialize=T), pyo.Var(initialize=np.log(rho))
    found = [pyo.value(y) for y in fluid.state(model.T, model.log_density)]
    assert found == pytest.approx(coolprop_state(single_phase(name), T, rho), rel=1e-6)


def test_a_fluid_is_one_immutable_object_however_it_is_named_or_copied():
    fluid = load_fluid("IsoButane")
    assert load_fluid("r-600a") is fluid
    assert copy.deepcopy(fluid) is fluid
    assert pickle.loads(pickle.dumps(fluid)) is fluid
    with pytest.raises(AttributeError):
        fluid.critical_pressure = 1.0
