"""The turbine of Li et al. (2018), against its equations worked through with CoolProp."""

import math

from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq, minimize

import orc_flowsheet as orc
from orc_flowsheet.correlations.radial_design import Blades

PREDICTED = {"expander.model": "radial-design", "expander.speed": "15000 rpm"}


def blade_efficiency(u, reaction, phi=0.95, psi=0.85, alpha=15, beta=30, mu=0.5):
    """Eq. 13, by Euler's work."""
    swirl = phi * math.cos(math.radians(alpha)) * math.sqrt(1 - reaction)
    square = reaction + phi**2 * (1 - reaction) + (mu * u) ** 2 - 2 * u * swirl
    if square < 0:  # no flow leaves the rotor
        return 0.0
    root = math.sqrt(square)
    return 2 * u * (swirl - mu**2 * u + mu * psi * math.cos(math.radians(beta)) * root)


def test_the_closed_form_is_the_best_of_eulers_work():
    blades = Blades(0.97, 0.8, math.radians(18), math.radians(35), 0.45)
    found = minimize(
        lambda x: -blade_efficiency(*x, 0.97, 0.8, 18, 35, 0.45),
        [0.6, 0.4],
        method="Nelder-Mead",
        tol=1e-10,
    )
    assert blades.optimum() == approx(found.x, rel=1e-4)
    assert 1 - sum(blades.flow(*found.x)[:3]) == approx(-found.fun)


def test_the_efficiency_is_one_less_the_five_losses():
    best = orc.design("flue-gas-cost", PREDICTED)
    h0, s0, m = best["expander.inlet_enthalpy"], best["expander.inlet_entropy"], best["mass_flow"]
    p0, p2, u, reaction = best["evaporator.pressure"], best["condenser.pressure"], 0.66284, 0.36173

    def drop(p):
        return h0 - PropsSI("H", "P", p, "S", s0, "Benzene")

    c0 = math.sqrt(2 * drop(p2))
    D1, p1 = (
        60 * u * c0 / math.pi / 15000,
        brentq(lambda p: drop(p) / drop(p2) - 1 + reaction, p2, p0),
    )
    rho1 = PropsSI("D", "P", p1, "H", h0 - 0.95**2 * drop(p1), "Benzene")
    friction = 4 * D1**2 * rho1 * (u * c0 / 100) ** 3 / 1.36 / (m * drop(p2) / 1e3)
    c1 = 0.95 * math.sqrt(1 - reaction)
    w2 = 0.85 * c0 * math.sqrt(reaction + c1**2 + u**2 / 4 - 2 * u * c1 * math.cos(math.pi / 12))
    rho2 = PropsSI("D", "P", p2, "H", best["expander.outlet_enthalpy"], "Benzene")
    leakage = 0.47 * 0.02 * (1 + (D1 / 2) ** 2 * math.pi * rho2 * w2 / 2 / m)
    assert best["expander.wheel_diameter"] == approx(D1, rel=1e-4)
    expected = blade_efficiency(u, reaction) - friction - leakage
    assert best["expander.efficiency"] == approx(expected, rel=1e-4)


def test_freed_from_the_closed_form_a_slower_wheel_does_better():
    free = {"expander.velocity_ratio.min": 0.3, "expander.reaction.min": 0.0}
    paper, best = (orc.design("flue-gas-cost", PREDICTED | more) for more in ({}, free))
    assert best["specific_cost"] < paper["specific_cost"]
    assert best["expander.velocity_ratio"] < paper["expander.velocity_ratio"]


def test_the_built_wheel_keeps_its_size():
    best = orc.design("flue-gas-cost", PREDICTED)
    point = orc.operate(best.plant, {"source.temperature": "220 degC", "objective": "net_power"})
    assert point["expander.tip_speed"] == approx(best["expander.tip_speed"])
    assert point["expander.velocity_ratio"] > best["expander.velocity_ratio"]
