import casadi
import CoolProp.CoolProp as CP
import numpy as np
import pyomo.environ as pyo
import pytest

from orc_flowsheet.cases.catalogue import all_fluids
from orc_flowsheet.fluids.fluid import load_fluid
from orc_flowsheet.fluids.generate.curves import fit_saturation, saturated

NAMES = [fluid.name for fluid in all_fluids()]


@pytest.mark.parametrize("name", NAMES)
def test_curves_follow_coolprop_to_a_ten_thousandth_of_a_kelvin(name):
    fluid, rng = load_fluid(name), np.random.default_rng(7)
    low, high = fluid.min_saturation_pressure, fluid.max_saturation_pressure
    spread = np.exp(rng.uniform(np.log(low), np.log(high), 40))
    p = np.r_[low, high, spread, rng.uniform(low, high, 40), high * rng.uniform(0.95, 1, 10)]
    kelvin = np.where(p <= 0.95 * fluid.critical_pressure, 1e-4, 1e-2)
    found = fluid.saturation(p)
    for quality in (0, 1):
        T, h, s, rho, cp = saturated(CP.AbstractState("HEOS", name), p, quality)
        our_T, our_h, our_s, our_rho = found[quality::2]
        errors = np.array([our_T - T, (our_h - h) / cp, (our_s - s) * T / cp]) / kelvin
        solved = np.isfinite(T)  # CoolProp fails at a few pressures for blends
        assert solved.mean() > 0.95
        assert abs(errors[:, solved]).max() < 1
        assert abs(our_rho / rho - 1)[solved].max() < 1e-4


@pytest.mark.parametrize("name", NAMES)
def test_saturation_pressure_inverts_the_dew_temperature(name):
    fluid = load_fluid(name)
    p = np.geomspace(fluid.min_saturation_pressure, fluid.max_saturation_pressure, 50)
    T = fluid.saturation(p).T_dew
    assert fluid.saturation(fluid.saturation_pressure(T)).T_dew == pytest.approx(T, abs=2e-5)


def test_saturation_pressure_clips_the_temperature_and_gives_a_float():
    fluid = load_fluid("R134a")
    assert fluid.saturation_pressure(0.0) == pytest.approx(fluid.min_saturation_pressure)
    assert fluid.saturation_pressure(900.0) == pytest.approx(fluid.max_saturation_pressure)
    assert type(fluid.saturation_pressure(300.0)) is float


@pytest.mark.parametrize("name", NAMES)
def test_curves_level_off_outside_their_range(name):
    fluid = load_fluid(name)
    ends = np.array([fluid.min_saturation_pressure, fluid.max_saturation_pressure])
    inside, outside = fluid.saturation(ends), fluid.saturation(ends * [1e-3, 10])
    assert outside.T_dew == pytest.approx(inside.T_dew, rel=0.01)
    assert (outside.h_vapour > outside.h_liquid).all()
    assert (outside.rho_liquid > outside.rho_vapour).all()


@pytest.mark.parametrize("name", ["IsoButane", "Methanol"])
def test_curves_have_two_finite_derivatives_through_the_critical_pressure(name):
    fluid, p = load_fluid(name), casadi.SX.sym("p")
    slopes = casadi.jacobian(casadi.vertcat(*fluid.saturation(p)), p)
    derivatives = casadi.Function("f", [p], [slopes, casadi.jacobian(slopes, p)])
    pressures = fluid.critical_pressure * np.r_[np.linspace(0.98, 1.02, 41), 1, 100]
    assert np.isfinite(np.array(derivatives(pressures[None, :]))).all()


def test_a_blend_boils_over_a_glide():
    edge = load_fluid("R407C").saturation(5e5)
    expected = [CP.PropsSI("T", "P", 5e5, "Q", quality, "R407C") for quality in (0, 1)]
    assert [edge.T_bubble, edge.T_dew] == pytest.approx(expected, abs=1e-4)
    assert edge.T_dew - edge.T_bubble > 5


def test_curves_expand_into_plain_pyomo_algebra():
    model = pyo.ConcreteModel()
    model.p = pyo.Var(initialize=1e6)
    h_vapour = load_fluid("Methanol").saturation(model.p).h_vapour
    assert pyo.value(h_vapour) == pytest.approx(CP.PropsSI("H", "P", 1e6, "Q", 1, "Methanol"))


def test_the_generator_reproduces_the_shipped_curves():
    shipped, fresh = load_fluid("R245fa").data["saturation"], fit_saturation("R245fa")
    for curve, coefficients in shipped["polynomials"].items():
        assert fresh["polynomials"][curve] == pytest.approx(coefficients, rel=1e-6, abs=1e-6)
