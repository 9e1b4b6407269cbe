"""The radial-inflow turbine of Li et al. (2018), eqs. 13 to 22.

Velocities are over the isentropic spouting velocity, and losses over the isentropic drop.
"""

from typing import NamedTuple

from ..nlp.maths import Value, cos, sin, sqrt

METRIC_HORSEPOWER = 1000 / 1.36  # W


class Flow(NamedTuple):
    stator_loss: Value
    rotor_loss: Value
    exit_loss: Value
    exit_throughflow: Value


class Blades(NamedTuple):
    phi: Value
    """The stator's velocity coefficient."""
    psi: Value
    """The rotor's."""
    alpha: Value
    """The stator's exit angle, from the tangent."""
    beta: Value
    """The rotor's."""
    mu: Value
    """The mean exit diameter over the wheel's."""

    def optimum(self) -> tuple[Value, Value]:
        """The velocity ratio and the reaction of the least loss: eqs. 14 to 16, with a minus."""
        phi, psi, mu = self.phi, self.psi, self.mu
        swirl, turn, lost = (phi * cos(self.alpha)) ** 2, cos(self.beta) ** 2, 1 - phi**2
        m = (1 - sqrt(mu**2 * lost * (1 - turn * psi**2) / (swirl + mu**2 * lost))) / psi**2
        inner = (1 - m**2 * psi**4) * swirl / (m**2 * psi**2 * lost)
        u = psi / sqrt(mu**2 * (turn / m**2 - psi**2) + inner)
        return u, 1 - swirl * ((1 - m * psi**2) * u / (m * psi**2 * lost)) ** 2

    def flow(self, u: Value, reaction: Value) -> Flow:
        """Eqs. 18 to 20. One less these losses is eq. 13, whose root the paper closes too early."""
        c1, u2 = self.phi * sqrt(1 - reaction), self.mu * u
        w2 = self.psi * sqrt(reaction + c1**2 + u2**2 - 2 * u * c1 * cos(self.alpha))
        return Flow(
            (1 - self.phi**2) * (1 - reaction),
            w2**2 * (1 / self.psi**2 - 1),
            w2**2 + u2**2 - 2 * w2 * u2 * cos(self.beta),
            w2 * sin(self.beta),
        )


def disc_friction(f: Value, diameter: Value, tip_speed: Value, density: Value) -> Value:
    """The power that eq. 21 takes from the shaft, in W. The paper's numerator is in kW."""
    return f * diameter**2 * density * (tip_speed / 100) ** 3 * METRIC_HORSEPOWER


def leakage(clearance_ratio: Value, slenderness: Value) -> Value:
    """Eq. 22, for a clearance of 0.01 to 0.20 blade heights.

    The paper's slenderness is diameter over blade height. The areas of the gap and the annulus
    give its inverse, and a far smaller loss.
    """
    return 0.47 * clearance_ratio * (1 + slenderness)
