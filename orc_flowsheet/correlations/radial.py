"""Losses in the rotor of a radial-inflow turbine, in J/kg, as in Gao and Liu (2017).

Station 3 is the rotor's inlet and 4 its exit. u is blade speed, c absolute and w relative velocity;
a suffix m marks the meridional part, and u the tangential.
"""

import math

from ..nlp.maths import Value, sqrt, tan

STANITZ_SLIP = 1.98  # 0.63 π
DISC_FRICTION = 0.02125  # of eq. 16
AXIAL_LEAKAGE, RADIAL_LEAKAGE, CROSS_LEAKAGE = 0.4, 0.75, -0.3  # of eq. 17


def incidence_loss(u3: Value, c3m: Value, w3u: Value, blades: Value) -> Value:
    """Eq. 14: the energy of the part of w that lies across the best direction of entry.

    That direction leans against the rotation by Stanitz's slip.
    """
    best_w3u = -STANITZ_SLIP * u3 / blades
    return (c3m * (w3u - best_w3u)) ** 2 / (c3m**2 + best_w3u**2) / 2


def passage_loss(coefficient: Value, w3: Value, incidence: Value, w4: Value) -> Value:
    """Eq. 15: a share of the relative kinetic energy that incidence leaves, and of the exit's."""
    return coefficient * (w3**2 / 2 - incidence + w4**2 / 2)


def disc_friction_loss(
    u3: Value, r3: Value, density: Value, viscosity: Value, flow: Value
) -> Value:
    """Eq. 16, for turbulent flow behind the disc. The paper prints u² where u³ is needed."""
    Re = density * u3 * r3 / viscosity
    return DISC_FRICTION * density * u3**3 * r3**2 / (flow * Re**0.2)


def clearance_loss(u3: Value, blades: Value, axial: Value, radial: Value) -> Value:
    """Eq. 17. `axial` and `radial` are each gap times its factor from `leakage_factors`."""
    leakage = AXIAL_LEAKAGE * axial + RADIAL_LEAKAGE * radial + CROSS_LEAKAGE * sqrt(axial * radial)
    return u3**3 * blades / (8 * math.pi) * leakage


def leakage_factors(
    r3: Value, b3: Value, r4_tip: Value, r4_hub: Value, length: Value, c3m: Value, c4m: Value
) -> tuple[Value, Value]:
    """Mz and Mr of eq. 17, which the paper does not print. `length` is the rotor's, axially."""
    r4, b4 = (r4_tip + r4_hub) / 2, r4_tip - r4_hub
    return (1 - r4_tip / r3) / (c3m * b3), (r4_tip / r3) * (length - b3) / (c4m * r4 * b4)


def fewest_blades(inlet_angle: Value) -> Value:
    """Glassman's rule against reversed flow, for an absolute inlet angle from the tangent."""
    return math.pi / 30 * (20 + inlet_angle * 180 / math.pi) / tan(inlet_angle)
