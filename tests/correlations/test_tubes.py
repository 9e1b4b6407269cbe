"""The correlations for tubes and bundles, on floats, against the `ht` and `fluids` libraries."""

import math

import fluids
import ht
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq

from orc_flowsheet.components.exchanger.films import TwoPhase
from orc_flowsheet.components.exchanger.fins import AcrossFins, Bank
from orc_flowsheet.components.exchanger.shell_and_tube import InShell
from orc_flowsheet.components.exchanger.sides import Bulk
from orc_flowsheet.components.exchanger.tubes import InsideTubes, falling_film
from orc_flowsheet.correlations import bundles, tubes
from orc_flowsheet.fluids.fluid import load_fluid

FLUID, P, BORE = "IsoButane", 8e5, 0.02
CRITICAL = PropsSI("Pcrit", FLUID)
RHO, MU, K, CP = (PropsSI(x, "P", P, "Q", 0, FLUID) for x in "DVLC")
RHO_VAPOUR, MU_VAPOUR = (PropsSI(x, "P", P, "Q", 1, FLUID) for x in "DV")


def mixture(x):
    fluid = load_fluid(FLUID)
    return TwoPhase(fluid, P, PropsSI("H", "P", P, "Q", x, FLUID), fluid.saturation(P))


def flow_of(flux):
    return flux * math.pi / 4 * BORE**2


@pytest.mark.parametrize("Re", [50, 1500, 3000, 1e4, 1e6])
def test_friction_in_a_tube_is_churchills(Re):
    assert tubes.churchill_friction(Re) == approx(fluids.Churchill_1977(Re, 0.0))


@pytest.mark.parametrize("Re", [6000, 1e5])
@pytest.mark.parametrize("Pr", [0.7, 6.0])
def test_turbulent_flow_in_a_tube_is_gnielinskis(Re, Pr):
    friction = (0.79 * math.log(Re) - 1.64) ** -2  # Petukhov's, which goes with it
    assert tubes.tube_nusselt(Re, Pr) == approx(ht.turbulent_Gnielinski(Re, Pr, friction), rel=2e-3)


def test_laminar_flow_in_a_tube_has_a_constant_nusselt_number():
    assert tubes.tube_nusselt(500, 5.0) == approx(ht.laminar_T_const(), rel=1e-3)


@pytest.mark.parametrize("x", [0.2, 0.8])
def test_fast_condensing_flow_is_shahs(x):
    film = InsideTubes(800, BORE, 1, 1, 1).two_phase(mixture(x), 2e4, boils=False)
    theirs = ht.condensation.Shah(flow_of(800), x, BORE, RHO, MU, K, CP, P, CRITICAL)
    assert film.coefficient == approx(theirs, rel=0.01)


@pytest.mark.parametrize("x", [0.2, 0.8])
def test_boiling_in_a_tube_is_liu_and_wintertons(x):
    excess, molar_mass = 6.0, 1e3 * PropsSI("M", FLUID)
    # The library gives Cooper's term the wall's excess temperature, and the paper the flux.
    flux = excess * ht.Cooper(P, CRITICAL, molar_mass, Te=excess)
    film = InsideTubes(200, BORE, 1, 1, 1).two_phase(mixture(x), flux, boils=True)
    properties = RHO, RHO_VAPOUR, MU, K, CP, molar_mass, P, CRITICAL
    theirs = ht.Liu_Winterton(flow_of(200), x, BORE, *properties, excess)
    assert film.coefficient == approx(theirs, rel=0.01)


@pytest.mark.parametrize("x", [0.2, 0.8])
def test_two_phase_friction_is_muller_steinhagen_and_hecks(x):
    long, short = (
        InsideTubes(200, BORE, length, 1, 1).two_phase(mixture(x), 1e4, boils=True).drop
        for length in (2, 1)
    )
    theirs = fluids.Muller_Steinhagen_Heck(flow_of(200), x, RHO, RHO_VAPOUR, MU, MU_VAPOUR, BORE)
    assert long - short == approx(theirs, rel=0.015)


def test_a_falling_film_at_a_given_flux_is_nusselts_at_a_given_wall():
    fluid, T, on_a_plate = mixture(0.5), PropsSI("T", "P", P, "Q", 0, FLUID), 2 * math.sqrt(2) / 3
    theirs = ht.Nusselt_laminar(T, T - 5, RHO_VAPOUR, RHO, K, MU, fluid.latent_heat, BORE)
    assert falling_film(fluid, 5 * theirs, BORE, on_a_plate) == approx(theirs, rel=0.01)


@pytest.mark.parametrize("reduced", [0.02, 0.4, 0.9])
def test_a_pool_boils_as_mostinski_says(reduced):
    p = reduced * CRITICAL
    ours = tubes.mostinski_coefficient(2e4, reduced, CRITICAL)
    assert ours == approx(ht.Montinsky(p, CRITICAL, q=2e4))
    assert tubes.mostinski_critical_flux(reduced, CRITICAL) == approx(
        ht.HEDH_Montinsky(p, CRITICAL)
    )


@pytest.mark.parametrize(("thickness", "conductivity"), [(4e-4, 205), (1e-3, 45)])
@pytest.mark.parametrize("flow", [40, 160])
def test_a_finned_bank_matches_the_libraries(thickness, conductivity, flow):
    shape = {"tube_diameter": 0.0254, "fin_thickness": thickness}
    pitches = {"pitch_normal": 0.06, "pitch_parallel": 0.06 * math.sin(math.pi / 3)}
    theirs = fluids.AirCooledExchanger(
        5, 1, 60, 10.0, **shape, fin_interval=3e-3, fin_height=0.014, **pitches
    )
    bank = Bank(5, 3.6, 10.0, **shape, fin_pitch=3e-3, fin_height=0.014, fin_clearance=0.0066)
    assert bank.bare_area * bank.surface_ratio == approx(theirs.A)
    assert bank.face_area * bank.open_share == approx(theirs.A_min)

    film = AcrossFins(bank, flow, conductivity, 0.0).single_phase(Bulk(1.2, 1.8e-5, 0.026, 1006))
    areas = theirs.A, theirs.A_min, theirs.A_increase, theirs.A_fin, theirs.A_tube_showing
    sizes = 0.0254, theirs.fin_diameter, thickness, theirs.bare_length
    h = ht.h_Briggs_Young(flow, *areas, *sizes, 1.2, 1006, 1.8e-5, 0.026, conductivity)
    # Theirs has the exact efficiency of a fin without its tip, and ours has Schmidt's with it.
    assert film.coefficient * bank.surface_ratio == approx(h, rel=0.04)
    spacing = theirs.pitch_parallel, theirs.pitch_normal
    ratios = theirs.A_increase, theirs.A_min / 36
    drop = ht.dP_ESDU_high_fin(flow, theirs.A_min, *ratios, 0.0254, *spacing, 5, 1.2, 1.8e-5)
    assert film.drop == approx(drop)


@pytest.mark.parametrize("h", [30, 60])
def test_schmidts_fin_efficiency_is_near_the_exact_one(h):
    root = 0.0127 * math.sqrt(2 * h / (205 * 4e-4))
    exact = ht.fin_efficiency_Kern_Kraus(0.0254, 0.0572, 4e-4, 205, h)
    assert bundles.schmidt_fin_efficiency(root, 0.0572 / 0.0254) == approx(exact, rel=0.015)


def drop_over_kerns_chart(flow):
    """The library reads his chart for a square pitch, so the diameters are made to agree."""
    square = 4 * 1.25**2 / math.pi - 1
    tube = 0.019 * square / bundles.kern_diameter(1.25)
    shell = InShell(flow / (0.5 * 0.2 * 0.2), tube, 1.25, 0.5, 20)
    theirs = ht.dP_Kern(flow, 995, 8e-4, 0.5, 0.2, 1.25 * 0.019, 0.019, 19)
    return shell.single_phase(Bulk(995, 8e-4, 0.6, 4180)).drop / theirs


KNOWN_DEVIATION = pytest.mark.xfail(strict=True, reason="At Re = 6000 the fit is 10.1 % too low")


@pytest.mark.parametrize("flow", [pytest.param(5.0, marks=KNOWN_DEVIATION), 40.0])
def test_the_drop_in_a_shell_is_near_kerns_chart(flow):
    assert drop_over_kerns_chart(flow) == approx(1, rel=0.10)


def test_the_known_deviation_from_kerns_chart_is_as_the_manual_states():
    """One straight line stands for a curved chart."""
    assert drop_over_kerns_chart(5.0) - 1 == approx(-0.101, abs=5e-4)


@pytest.mark.parametrize(
    ("hot", "cold", "shells"),
    [((130, 110), (15, 85), 1), ((100, 60), (30, 70), 2), ((150, 70), (40, 110), 3)],
)
def test_the_correction_for_several_passes_is_fakheris(hot, cold, shells):
    difference = ht.LMTD(*hot, *cold) * shells
    units = (hot[0] - hot[1]) / difference, (cold[1] - cold[0]) / difference
    ours = brentq(bundles.multipass_residual, 0.3, 1.1, units)
    assert ours == approx(ht.F_LMTD_Fakheri(*hot, *cold, shells), rel=1e-4)


def test_gas_that_crosses_a_wall_has_the_effectiveness_of_a_condenser():
    theirs = ht.effectiveness_from_NTU(1.5, 0.0, "boiler")
    assert 1.5 * bundles.crossflow_factor(1.5) == approx(theirs)
