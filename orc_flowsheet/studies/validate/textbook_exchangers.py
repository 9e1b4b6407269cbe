"""Three worked examples from textbooks: finned tubes, a shell with baffles, and a pool."""

import math
from collections.abc import Iterator

from scipy.optimize import brentq

from ...cases.units import FOOT, HOUR, INCH, POUND, PSI
from ...components.exchanger.cells import log_mean
from ...components.exchanger.fins import AcrossFins, Bank
from ...components.exchanger.shell_and_tube import InShell
from ...components.exchanger.sides import Bulk
from ...components.exchanger.tubes import InsideTubes
from ...correlations import bundles, tubes
from .rows import Paper, Row, check, compare, deviates

POUNDS_AN_HOUR = POUND / HOUR
BTU_COEFFICIENT, BTU_CONDUCTIVITY, BTU_CP = 5.678263, 1.730735, 4186.8  # each of them in SI

WATER_CHART = "He reads it from a chart for water, and we take Gnielinski's correlation."
FROM_THE_FILM = "It follows from the film in the tubes."


def _air_cooler() -> Iterator[Row]:
    bank = Bank(
        rows=4,
        face_width=56 * 2.5 * INCH,
        tube_length=36 * FOOT,
        tube_diameter=INCH,
        fin_pitch=INCH / 10,
        fin_height=0.625 * INCH,
        fin_thickness=0.013 * INCH,
        fin_clearance=0.25 * INCH,
    )
    air = Bulk(density=1.2014, viscosity=1.9305e-5, conductivity=0.027865, cp=1009.0)
    fins = AcrossFins(bank, flow=130.7, fin_conductivity=238.0, casing_loss=0.0)
    h = fins.coefficient(air)
    yield compare("Air cooler: film on the fins (W/(m² K))", h, 51.79, "5 %")
    yield compare("Air cooler: fin efficiency", fins.fin_efficiency(h), 0.853, "5 %")
    note = "The second calculation is that of the `ht` and `fluids` libraries."
    yield check("Air cooler: area (m²)", bank.bare_area * bank.surface_ratio, 4212, "0.1 %", note)
    yield check("Air cooler: drop of the air (Pa)", fins.single_phase(air).drop, 94.2, "1 %", note)


def _water_cooler() -> Iterator[Row]:
    diameter, bore, length, count = 0.75 * INCH, 0.652 * INCH, 16 * FOOT, 160
    shell_diameter, spacing, pitch_ratio = 15.25 * INCH, 12 * INCH, 1.25
    hot_flow, cold_flow = 175_000 * POUNDS_AN_HOUR, 280_000 * POUNDS_AN_HOUR
    warm, cool = (Bulk(1000.0, mu, 0.36 * BTU_CONDUCTIVITY, BTU_CP) for mu in (0.81e-3, 0.92e-3))

    flux = hot_flow / (shell_diameter * spacing * (1 - 1 / pitch_ratio))
    shell = InShell(flux, diameter, pitch_ratio, shell_diameter, length / spacing)
    flux = cold_flow / (count / 2 * math.pi / 4 * bore**2)
    inside = InsideTubes(flux, bore, length, 2, bore / diameter)
    outer = shell.single_phase(warm).coefficient / BTU_COEFFICIENT
    inner = inside.single_phase(cool).coefficient / BTU_COEFFICIENT

    difference = log_mean(math.log(93 - 80), math.log(85 - 75))  # °F
    F = brentq(bundles.multipass_residual, 0.5, 1, (8 / difference, 5 / difference))
    needed = 175_000 * 8 / (count * math.pi * diameter * length / FOOT**2 * F * difference)

    unit = "(Btu/(h ft² °F))"
    yield compare(f"Water cooler: film in the shell {unit}", outer, 1009, "5 %")
    yield deviates(
        f"Water cooler: film in the tubes {unit}", inner, 1158, "20 %", None, WATER_CHART
    )
    clean = 1 / (1 / inner + 1 / outer)
    yield deviates(f"Water cooler: clean U {unit}", clean, 539, "10 %", None, FROM_THE_FILM)
    yield compare("Water cooler: correction factor", F, 0.945, "5 %")
    yield compare(f"Water cooler: the U that its duty needs {unit}", needed, 258, "5 %")
    drop = shell.single_phase(warm).drop / PSI
    yield compare("Water cooler: drop in the shell (psi)", drop, 7.7, "5 %")


def _pool() -> Iterator[Row]:
    critical, excess = 2550e3, 16.2
    reduced = 310.3e3 / critical
    h = brentq(lambda h: tubes.mostinski_coefficient(h * excess, reduced, critical) - h, 1, 1e6)
    yield compare("Pool: film on one tube (W/(m² K))", h, 2423, "5 %")
    most = tubes.mostinski_critical_flux(reduced, critical) / 1e3
    yield compare("Pool: critical flux (kW/m²)", most, 398.4, "5 %")


PAPER = Paper(
    "Serth (2007) and Kern (1950)",
    "Worked examples of an air cooler, a shell-and-tube exchanger and a pool. They test the "
    "correlations and the geometry, and no plant. Our film in the tubes is above Kern's.",
    """\
The air cooler has 4 rows of 56 tubes, 1 in by 36 ft, with 10 fins an inch, in 130.7 kg/s of air.
The water cooler is Kern's Example 7.4, with 160 tubes in two passes. The pool boils at 310.3 kPa,
with a critical pressure of 2550 kPa and a wall 16.2 K hotter. Each takes its book's fluid
properties. We have the figures at second hand: Serth's air cooler and the pool from the `ht`
library, and Kern's from FOSSEE's Scilab companion to his book. The pool's figures come from the
same formulas as ours, so they only show that those are copied rightly.""",
    (_air_cooler, _water_cooler, _pool),
)
