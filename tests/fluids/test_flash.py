import CoolProp.CoolProp as CP
import numpy as np
import pytest

from orc_flowsheet.cases.catalogue import all_fluids
from orc_flowsheet.fluids.flash import flash
from orc_flowsheet.fluids.fluid import load_fluid
from orc_flowsheet.fluids.generate.accuracy import REGIONS, sample_states

NAMES = [fluid.name for fluid in all_fluids()]
COMMON = ["IsoButane", "R134a", "R245fa", "MM", "Water", "CarbonDioxide"]


def coolprop_states(fluid, points):
    rng = np.random.default_rng(3)
    return np.hstack([sample_states(fluid, region, rng, points) for region in REGIONS])


def assert_finds(fluid, states, **options):
    p, T, rho, h, s = states
    for given in ({"T": T}, {"h": h}, {"s": s}):
        found = flash(fluid, p, **given, **options)
        np.testing.assert_allclose(found.T, T, rtol=0, atol=1e-4)
        np.testing.assert_allclose(found.log_density, np.log(rho), rtol=0, atol=1e-5)
        np.testing.assert_allclose(found.h, h, rtol=0, atol=1e-6 * np.ptp(h) + 1e-2)
        np.testing.assert_allclose(found.s, s, rtol=0, atol=1e-6 * np.ptp(s) + 1e-4)


@pytest.mark.parametrize("name", NAMES)
def test_flash_finds_coolprops_liquid_vapour_and_supercritical_states(name):
    fluid = load_fluid(name)
    assert_finds(fluid, coolprop_states(fluid, 16))


@pytest.mark.parametrize("name", COMMON)
def test_starting_values_inside_the_dome_lead_to_no_false_root(name):
    fluid, rng = load_fluid(name), np.random.default_rng(4)
    states = coolprop_states(fluid, 100)
    T, rho = rng.uniform((0.5, 0.2), (1.1, 2.8), (states.shape[1], 2)).T
    near = T * fluid.critical_temperature, np.log(rho * fluid.critical_density)
    assert_finds(fluid, states, near=near)


@pytest.mark.parametrize("name", COMMON)
@pytest.mark.parametrize(("given", "key"), [("h", "H"), ("s", "S")])
def test_wet_states_are_mixtures_of_the_saturated_phases(name, given, key):
    fluid, quality = load_fluid(name), np.linspace(0.01, 0.99, 5)
    p = 0.3 * fluid.critical_pressure
    T, rho, value = (CP.PropsSI(output, "P", p, "Q", quality, name) for output in ("T", "D", key))
    found = flash(fluid, p, **{given: value})
    np.testing.assert_allclose(found.T, T, rtol=0, atol=1e-4)
    np.testing.assert_allclose(found.log_density, np.log(rho), rtol=0, atol=1e-4)
    np.testing.assert_allclose(found.quality, quality, rtol=0, atol=1e-5)


@pytest.mark.parametrize("name", COMMON)
@pytest.mark.parametrize("reduced_pressure", [0.98, 0.995, 1.0, 1.001, 1.05])
def test_isobars_beside_the_critical_point_have_no_gap(name, reduced_pressure):
    fluid = load_fluid(name)
    p = reduced_pressure * fluid.critical_pressure
    ends = flash(fluid, p, T=fluid.critical_temperature * np.array([0.97, 1.03]))
    found = flash(fluid, p, h=np.linspace(*ends.h, 100))
    assert (np.diff(found.T) > -0.01).all()
    assert (np.diff(found.log_density) < 0).all()


@pytest.mark.parametrize("name", COMMON)
@pytest.mark.parametrize(("phase", "quality"), [("liquid", 0), ("vapour", 1)])
def test_phase_picks_a_side_at_saturation_and_a_little_beyond(name, phase, quality):
    fluid = load_fluid(name)
    p = 0.3 * fluid.critical_pressure
    T = CP.PropsSI("T", "P", p, "Q", quality, name)
    assert flash(fluid, p, T=T, phase=phase).quality == pytest.approx(quality, abs=1e-5)
    metastable = flash(fluid, p, T=T + (-1 if quality else 1), phase=phase)
    assert 0 < abs(metastable.quality - quality) < 0.05


@pytest.mark.parametrize(
    ("name", "p", "T"),
    [
        ("Air", 101325, 300),
        ("CarbonDioxide", 101325, 300),  # below the pressure of the triple point
        ("R245fa", 2e6, 520),  # above the highest temperature of the equation
        ("R32", 2e5, 145),  # colder than the saturation curves
        ("Water", 101325, 274),  # where it contracts on warming
    ],
)
def test_flash_reaches_the_edges_of_the_range(name, p, T):
    rho, h, s = (CP.PropsSI(output, "P", p, "T", T, name) for output in "DHS")
    assert_finds(load_fluid(name), (p, T, rho, h, s))


def test_a_state_that_does_not_exist_is_nan_and_spoils_no_other():
    p, h = [1e6, -1, 0, np.nan, 1e6, 1e6, 1e6], [2e5, 2e5, 2e5, 2e5, np.nan, -1e8, 1e9]
    T = flash(load_fluid("R134a"), p, h=h).T
    assert T[0] == pytest.approx(CP.PropsSI("T", "P", 1e6, "H", 2e5, "R134a"))
    assert np.isnan(T[1:]).all()


def test_quality_is_nan_above_the_critical_pressure():
    assert np.isnan(flash(load_fluid("CO2"), 1e7, T=320).quality)


def test_floats_give_floats_and_arrays_keep_their_shape():
    fluid = load_fluid("R134a")
    assert all(type(x) is float for x in flash(fluid, 1e6, T=300))
    assert flash(fluid, [[1e6], [2e6]], T=[300, 350, 400]).h.shape == (2, 3)
    assert flash(fluid, 1e6, T=[]).h.shape == (0,)
    assert flash(fluid, 1e6, T=300, near=(np.nan, np.nan)) == flash(fluid, 1e6, T=300)


def test_flash_refuses_an_unclear_request():
    fluid = load_fluid("R134a")
    with pytest.raises(TypeError, match="exactly one"):
        flash(fluid, 1e6, T=300, h=2e5)
    with pytest.raises(ValueError, match="vapour"):
        flash(fluid, 1e6, T=300, phase="gas")
