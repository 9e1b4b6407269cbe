"""Correlations on floats, against the `ht` and `fluids` libraries and against hand calculation."""

import math

import fluids
import ht
import pytest
from pytest import approx

from orc_flowsheet.components.exchanger.cells import log_mean
from orc_flowsheet.correlations import plates, pumps, radial


@pytest.mark.parametrize("Re", [300, 1200, 4000, 9000])
@pytest.mark.parametrize("degrees", [30, 60])
def test_martin_matches_the_libraries(Re, degrees):
    angle = math.radians(degrees)
    darcy = fluids.friction_plate_Martin_1999(Re, degrees)
    assert 4 * plates.martin_friction(Re, angle) == approx(darcy, rel=1e-5)
    assert plates.martin_nusselt(Re, 4.0, angle) == approx(
        ht.Nu_plate_Martin(Re, 4.0, degrees), rel=1e-5
    )


@pytest.mark.parametrize("degrees", [60, 45, 40, 30, 25])
def test_kumar_matches_the_library_at_each_of_his_angles(degrees):
    theirs = fluids.friction_plate_Kumar(3000, 90 - degrees)
    rounding = 1e-6 if degrees == 60 else 1e-3  # of the corners between them
    assert 4 * plates.kumar_friction(3000, math.radians(degrees)) == approx(theirs, rel=rounding)


def test_chisholms_angle_is_in_radians():
    assert plates.chisholm_nusselt(1, 1, math.radians(30)) == approx(0.724)


def test_the_best_incidence_costs_nothing_and_any_other_its_crosswise_energy():
    u3, c3m, blades = 200.0, 60.0, 11
    best = math.atan(-1.98 * u3 / (blades * c3m))
    for turn in (0.0, 0.4):
        w3 = c3m / math.cos(best + turn)
        loss = radial.incidence_loss(u3, c3m, w3 * math.sin(best + turn), blades)
        assert loss == approx((w3 * math.sin(turn)) ** 2 / 2, abs=1e-9)


def test_glassmans_rule_in_its_usual_angle_from_the_radial():
    expected = math.pi / 30 * (110 - 73) * math.tan(math.radians(73))
    assert radial.fewest_blades(math.radians(17)) == approx(expected)


def test_the_pump_curves_pass_through_the_design_point():
    assert pumps.relative_head(1, 0.120, 0.251) == pumps.relative_efficiency(1, 0.903) == 1
    assert pumps.relative_head(0.5, 0.120, 0.251) == approx(1.371 - 0.120 * 0.5 - 0.251 * 0.25)


@pytest.mark.parametrize(("a", "b"), [(10, 10), (10, 10.001), (5, 40), (1e-6, 80)])
def test_the_log_mean_is_right_at_equal_and_at_very_unequal_ends(a, b):
    exact = a if a == b else (a - b) / math.log(a / b)
    assert log_mean(math.log(a), math.log(b)) == approx(exact, rel=1e-6)


def test_hans_boiling_is_that_of_ht():
    flux, x, D, viscosity, conductivity, cp, q, latent = (
        20,
        0.4,
        3.4e-3,
        2e-4,
        0.07,
        1500,
        9e3,
        1.3e5,
    )
    shear = plates.equivalent_flux(x, 1100 / 80)
    groups = (
        flux * shear * D / viscosity,
        q / (flux * shear * latent),
        cp * viscosity / conductivity,
    )
    ours = plates.han_nusselt(*groups, 7e-3 / D, math.radians(60)) * conductivity / D
    theirs = ht.h_boiling_Han_Lee_Kim(
        flux, x, D, 1100, 80, viscosity, conductivity, latent, cp, q, 1.0, 7e-3, chevron_angle=30
    )
    assert ours == pytest.approx(theirs)


@pytest.mark.parametrize(("diameter", "steepness"), [(1e-3, 0.8), (6e-3, 1.0)])
def test_amalfis_boiling_is_that_of_ht_in_small_channels_and_in_large_ones(diameter, steepness):
    """`ht` divides the angle by 45°, where we divide by the steepest of Amalfi's data.

    For large channels its code raises that ratio to 0.135, where its manual and we have 0.248.
    So those are compared at a ratio of one.
    """
    flux, x, liquid, vapour, mu_liquid, mu_vapour = 20, 0.4, 1100, 80, 2e-4, 1.3e-5
    conductivity, latent, tension, q = 0.07, 1.3e5, 8e-3, 9e3
    density = 1 / (x / vapour + (1 - x) / liquid)
    ours = plates.amalfi_nusselt(
        flux * diameter / mu_liquid,
        flux * x * diameter / mu_vapour,
        flux**2 * diameter / (density * tension),
        q / (flux * latent),
        9.80665 * (liquid - vapour) * diameter**2 / tension,
        liquid / vapour,
        steepness * plates.AMALFI_STEEPEST,
    )
    properties = liquid, vapour, mu_liquid, mu_vapour, conductivity, latent, tension
    theirs = ht.h_boiling_Amalfi(flux, x, diameter, *properties, q, 1.0, steepness * 45)
    assert ours * conductivity / diameter == approx(theirs, rel=1e-3)
