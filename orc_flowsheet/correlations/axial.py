"""An axial turbine: its best efficiency for a duty, and its work away from that duty."""

import math

from ..nlp.maths import Value, exp, log, smooth_max, smooth_min, sqrt

SIZES = (0.02, 1.0)  # m
VOLUME_RATIOS = (1.2, 200.0)
STAGES = range(1, 4)
ROUNDING = 2e-3  # in the logarithm, at each end of a range
# How the efficiency fades below those sizes and above those ratios: about as the fits end.
SIZE_EXPONENT, RATIO_EXPONENT = 0.12, 0.08
LEAST_EFFICIENCY = 0.2  # the fit for one small stage goes below zero at the largest ratios
CHOKING_SHARPNESS = 20  # of the rounded corner at which the exhaust turns sonic

# Macchi and Astolfi (2017), Table 9.1, by the powers of ln SP and of ln V, for each count of stages
_TERMS = {
    (0, 0): (0.908315, 0.923406, 0.932274),
    (1, 0): (-0.0524869, -0.0221021, -0.01243),
    (2, 0): (-0.0479908, -0.0233814, -0.018),
    (3, 0): (-0.0171038, -0.00844961, -0.00716),
    (4, 0): (-0.00244002, -0.0012978, -0.00118),
    (0, 1): (0.0496178, 0.0146911, 0.0),
    (0, 2): (-0.0489486, -0.0102795, 0.0),
    (0, 3): (0.0117165, 0.0, -0.0016),
    (0, 4): (-0.00100473, 0.000317241, 0.000298),
    (1, 1): (0.0564597, 0.0163959, 0.005959),
    (1, 2): (-0.0185944, -0.00515265, -0.00163),
    (2, 1): (0.0128886, 0.00358361, 0.001946),
    (1, 3): (0.00178187, 0.000554726, 0.000163),
    (2, 3): (-0.00021196, 0.0, 0.0),
    (3, 2): (0.00078667, 0.000293607, 0.000211),
}
_TIMES_VOLUME_RATIO = (0.0, -0.00069293, -0.00044)


def size_parameter(volume_flow: Value, drop: Value) -> Value:
    """In metres, from the outlet's volume flow and the enthalpy drop of an isentropic expansion."""
    return sqrt(volume_flow) / drop**0.25


def best_efficiency(size: Value, volume_ratio: Value, stages: Value) -> Value:
    """Total-to-static, with the best blades and speed, by Macchi and Astolfi (2017).

    Their polynomials turn round outside `SIZES` and `VOLUME_RATIOS`. So the efficiency fades as a
    power law for a smaller turbine or a larger ratio, and is level beyond the other two ends.
    """
    s, too_small, _ = _within(log(size), SIZES)
    v, _, too_large = _within(log(volume_ratio), VOLUME_RATIOS)
    fitted = _for_stages(stages, _TIMES_VOLUME_RATIO) * exp(v) + sum(
        _for_stages(stages, coefficients) * s**i * v**j for (i, j), coefficients in _TERMS.items()
    )
    fading = exp(-SIZE_EXPONENT * too_small - RATIO_EXPONENT * too_large)
    return smooth_max(fitted, LEAST_EFFICIENCY, ROUNDING) * fading


def relative_work(
    efficiency: Value, leaving_loss: Value, drop: Value, volume: Value, speed: Value, sound: Value
) -> Value:
    """The work of each kilogram, over the isentropic drop of the design point.

    `efficiency` and `leaving_loss` are shares of that drop, at the design point. The isentropic
    `drop`, the outlet's `volume` flow and the `speed` are each over their design value. `sound` is
    the square of the outlet's speed of sound, over the design's drop.

    The blades' work follows Euler's parabola in the velocity ratio, with its top at the design's.
    The exhaust carries off its kinetic energy. Once it is sonic, a lower pressure is of no use.
    """
    exhaust = 2 * leaving_loss * volume**2  # the square of its velocity, if it did not choke
    beyond_choking = log(1 + (exhaust / sound) ** (CHOKING_SHARPNESS // 2)) / CHOKING_SHARPNESS
    usable = drop - sound * beyond_choking
    blades = (efficiency + leaving_loss) * (2 * speed * sqrt(usable) - speed**2)
    return blades - exhaust / 2 * exp(-2 * beyond_choking)


def _within(x: Value, limits: tuple[float, float]) -> tuple[Value, Value, Value]:
    """A logarithm held to a range, and how far it is below and above that."""
    below = -smooth_min(x - math.log(limits[0]), 0, ROUNDING)
    above = smooth_max(x - math.log(limits[1]), 0, ROUNDING)
    return x + below - above, below, above


def _for_stages(stages: Value, coefficients: tuple[float, float, float]) -> Value:
    """The coefficient for 1, 2 or 3 stages, as a parabola so that the count can be an input."""
    one, two, three = coefficients
    return two + (three - one) / 2 * (stages - 2) + ((one + three) / 2 - two) * (stages - 2) ** 2
