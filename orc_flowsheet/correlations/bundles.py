"""Flow across a bundle of tubes on a triangular pitch: finned in a duct, or plain in a shell."""

import math

from ..nlp.maths import Value, exp, log, sqrt, tanh

ROW_SPACING = math.sqrt(3) / 2  # over the pitch


def briggs_young_nusselt(
    Re: Value, Pr: Value, gap_over_height: Value, gap_over_thickness: Value
) -> Value:
    """High fins: Briggs and Young (1963). The gap is that between two fins.

    The groups take the tube's diameter and the narrowest section. It was fitted for Re from 1000
    to 8000, tubes of 11 to 41 mm, and fins up to 17 mm high at a pitch of 1.3 to 4.1 mm.
    """
    shape = gap_over_height**0.2 * gap_over_thickness**0.1134
    return 0.134 * Re**0.681 * Pr ** (1 / 3) * shape


def esdu_row_loss(Re: Value, fin_ratio: Value, pitch_ratio: Value) -> Value:
    """High fins: the velocity heads that one row takes, by ESDU 86022, for Re 5000 to 50 000.

    The ratios are the whole surface over the bare tube's, and the pitch over the tube's diameter.
    """
    pitches = pitch_ratio**-0.376 * (ROW_SPACING * pitch_ratio) ** -0.546
    return 4.567 * Re**-0.242 * fin_ratio**0.504 * pitches


def schmidt_fin_efficiency(root: Value, radius_ratio: Value) -> Value:
    """A round fin: Schmidt (1949). `root` is the tube's radius times √(2 h / (k thickness))."""
    length = root * (radius_ratio - 1) * (1 + 0.35 * log(radius_ratio))
    return tanh(length) / length


def kern_nusselt(Re: Value, Pr: Value) -> Value:
    """In a shell with baffles cut by 25 %: Kern (1950), for Re from 2000 to a million."""
    return 0.36 * Re**0.55 * Pr ** (1 / 3)


def kern_friction(Re: Value) -> Value:
    """The same: the usual fit of his chart, for Re from 400 to a million.

    One crossing takes this times (shell diameter / equivalent diameter) velocity heads.
    """
    return exp(0.576 - 0.19 * log(Re))


def kern_diameter(pitch_ratio: Value) -> Value:
    """The equivalent diameter of those two, over the tube's."""
    return 4 * ROW_SPACING * pitch_ratio**2 / math.pi - 1


def multipass_residual(F: Value, hot_units: Value, cold_units: Value) -> Value:
    """Zero at the factor F on the log-mean difference of a shell with an even number of passes.

    The units are each stream's change in temperature over that log-mean, in one shell. This is
    the formula of Bowman, Mueller and Nagle (1940), in a form that has no pole.
    """
    least = 1e-4  # keeps both lengths, which the formula divides by, off zero
    both = sqrt(hot_units**2 + cold_units**2 + least)
    unlike = sqrt((hot_units - cold_units) ** 2 + least)
    return both / tanh(both / (2 * F)) - unlike / tanh(unlike / 2)


def crossflow_factor(units: Value) -> Value:
    """The mean difference between a wall and a gas that crosses it, over that at the inlet."""
    return (1 - exp(-units)) / units
