"""Heat transfer and friction between chevron plates.

Angles are in radians from the direction of flow. The length in every group is the hydraulic
diameter, twice the gap. Friction factors are Fanning's. Where Gao and Liu (2017) misprint a
correlation, the docstring says how.
"""

import math
from itertools import pairwise

from ..nlp.maths import Value, cos, exp, log, sin, smooth_max, smooth_min, sqrt, tan, tanh

AMALFI_STEEPEST = math.radians(70)
AMALFI_SMALL_CHANNEL = 4.0  # the Bond number below which bubbles fill the channel
KUMAR = (
    (60, 2.99, 0.183),
    (45, 1.441, 0.206),
    (40, 0.772, 0.161),
    (30, 0.760, 0.215),
    (25, 0.639, 0.213),
)
"""An angle in degrees, and the factor and the exponent of turbulent friction."""
MARTIN_TURBULENT = 2000.0
# The factor and the exponent of Zhou et al. (2022), for the working fluid and for the other stream.
# Their heat source has none, and takes Chisholm's form.
ZHOU_EVAPORATOR = ((0.2092, 0.78), None)
ZHOU_CONDENSER = ((0.317, 0.703), (0.2121, 0.78))
BLEND_WIDTH = 0.05  # in the logarithm of the group that chooses between two regimes


def chisholm_nusselt(Re: Value, Pr: Value, angle: Value) -> Value:
    """Single phase: Chisholm and Wanniarachchi's form, as in Gao and Liu's eq. 22.

    For Re above about 1000. The paper gives the angle in degrees, where radians are meant.
    """
    return 0.724 * (6 * angle / math.pi) ** 0.646 * Re**0.583 * Pr ** (1 / 3)


def power_law_nusselt(Re: Value, Pr: Value, factor: float, exponent: float) -> Value:
    """Single phase: the form of Table 3 in Zhou et al. (2022)."""
    return factor * Re**exponent * Pr ** (1 / 3)


def kumar_friction(Re: Value, angle: Value) -> Value:
    """Single phase: Kumar (1984), for Re above 500. Gao and Liu's eq. 23 is his fit for 60°.

    Its logarithm is taken as straight between his angles, and goes on straight beyond them.
    """
    points = [(math.radians(x), math.log(a) - b * log(Re)) for x, a, b in KUMAR]
    slopes = [(y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in pairwise(points)]
    steepest, at_the_steepest = points[0]
    logarithm = at_the_steepest + slopes[0] * (angle - steepest)
    for (corner, _), (before, after) in zip(points[1:], pairwise(slopes), strict=False):
        logarithm += (after - before) * smooth_min(angle - corner, 0.0, 1e-4)
    return exp(logarithm)


def martin_friction(Re: Value, angle: Value) -> Value:
    """Single phase: Martin (1999), for Re from 200 to 10 000 and angles up to 80°."""
    turbulent = _above(Re, MARTIN_TURBULENT)
    # The turbulent fit has a pole at Re = 7, where it has no weight.
    straight_turbulent = (1.56 * log(smooth_max(Re, 100.0, 0.1)) - 3) ** -2
    straight = (1 - turbulent) * 16 / Re + turbulent * straight_turbulent
    wavy = (1 - turbulent) * (149 / Re + 0.9625) + turbulent * 9.75 / Re**0.289
    furrows = cos(angle) / sqrt(0.045 * tan(angle) + 0.09 * sin(angle) + straight / cos(angle))
    return (furrows + (1 - cos(angle)) / sqrt(3.8 * wavy)) ** -2


def martin_nusselt(Re: Value, Pr: Value, angle: Value) -> Value:
    """Single phase: Martin (1999), without its correction for the viscosity at the wall."""
    darcy = 4 * martin_friction(Re, angle)
    return 0.122 * Pr ** (1 / 3) * (darcy * Re**2 * sin(2 * angle)) ** 0.374


def forooghi_nusselt(Re: Value, Pr: Value, cp_ratio: Value, density_ratio: Value) -> Value:
    """Supercritical: Forooghi and Hooman, as in Gao and Liu's eq. 24. Fitted for Re 800 to 4200.

    The ratios are the mean heat capacity between wall and bulk, and the density at the wall,
    each over the bulk's.
    """
    return 0.187 * Re**0.71 * Pr**0.35 * cp_ratio**0.5 * density_ratio**0.3


def amalfi_nusselt(
    Re_liquid: Value,
    Re_vapour: Value,
    We: Value,
    Bo: Value,
    Bd: Value,
    density_ratio: Value,
    angle: Value,
) -> Value:
    """Boiling: Amalfi et al. (2016), for 27 to 70° and diameters of 1.7 to 8 mm.

    `Re_liquid` takes the whole flow as liquid, and `Re_vapour` the vapour alone. `density_ratio`
    is liquid over vapour; Gao and Liu's eq. 27 loses the minus sign of its exponent.
    """
    steepness = angle / AMALFI_STEEPEST
    small = 982 * steepness**1.101 * We**0.315 * density_ratio**-0.224 * Bo**0.320
    flow = Re_vapour**0.135 * Re_liquid**0.351
    large = 18.495 * steepness**0.248 * flow * density_ratio**-0.223 * Bo**0.198 * Bd**0.235
    return small + _above(Bd, AMALFI_SMALL_CHANNEL) * (large - small)


def amalfi_friction(We: Value, Bd: Value, density_ratio: Value, angle: Value) -> Value:
    """Boiling: Amalfi et al. (2016). Gao and Liu's eq. 25 has Bo where the Bond number belongs."""
    chevron = 2.125 * (angle / AMALFI_STEEPEST) ** 9.993 + 0.955
    return 15.698 * chevron * We**-0.475 * density_ratio**-0.571 * Bd**0.255


def han_nusselt(
    Re_equivalent: Value, Bo_equivalent: Value, Pr_liquid: Value, pitch: Value, angle: Value
) -> Value:
    """Boiling: Han, Lee and Kim (2003), for 13 to 34 kg/(m² s). `pitch` is over the diameter.

    Table 3 of Zhou et al. (2022) has a minus on the last exponent of the angle, and lists this
    under the vapour.
    """
    across = math.pi / 2 - angle
    factor, exponent = 2.81 * pitch**-0.041 * across**-2.83, 0.746 * pitch**-0.082 * across**0.61
    return factor * Re_equivalent**exponent * Bo_equivalent**0.3 * Pr_liquid**0.4


def equivalent_flux(quality: Value, density_ratio: Value) -> Value:
    """The flux of liquid that shears the wall as the mixture does, over the mixture's flux."""
    return 1 - quality + quality * sqrt(density_ratio)


def yan_nusselt(Re_equivalent: Value, Pr_liquid: Value) -> Value:
    """Condensing: Yan et al. (1999), measured on R134a between 60° plates."""
    return 4.118 * Re_equivalent**0.4 * Pr_liquid ** (1 / 3)


def yan_friction(Re: Value, Re_equivalent: Value, Bo: Value, reduced_pressure: Value) -> Value:
    """Condensing: Yan et al. (1999). Gao and Liu's eq. 32 has −0.4 for the last exponent."""
    return 94.75 * reduced_pressure**0.8 * Bo**0.5 * Re**-0.4 * Re_equivalent**-0.0467


def _above(group: Value, threshold: float) -> Value:
    """A smooth switch: 0 well below the threshold, and 1 well above it."""
    return (1 + tanh(log(group / threshold) / BLEND_WIDTH)) / 2
