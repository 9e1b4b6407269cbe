"""Viscosity, thermal conductivity and surface tension of a working fluid, as smooth algebra."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, Self

from ..nlp.maths import Value, exp, horner, smooth_max, sqrt
from .fluid import Fluid
from .polynomials import Rows, Span, surface

# In 1 − T/Tc. It keeps the surface tension positive and smooth at and above the critical point.
CRITICAL_ROUNDING = 1e-4
FAR_FLARE = 9.0  # how fast the peak is blunted, far from the critical density


class TransportState(NamedTuple):
    viscosity: Value
    """Pa s"""
    conductivity: Value
    """W/(m K)"""


def critical_peak(shape: Sequence[float], tau: Value, delta: Value) -> Value:
    """A bump that follows the compressibility around the critical point (τ = Tc/T, δ = ρ/ρc).

    The conductivity diverges there, which no polynomial of modest degree can follow.
    """
    centre, skew, curvature, offset, flare, rounding, exponent = shape
    drop = curvature * (delta - centre) ** 2 / (delta + skew)
    above_spinodal = 1 + offset - tau + drop
    # Away from the top of the dome, this flattens the ridge that the spinodal would leave.
    blunting = drop**2 * (flare**2 + FAR_FLARE * drop**2)
    return (1 + (above_spinodal**2 + blunting) * rounding**-2) ** -exponent


def below_critical(T: Value, critical_temperature: float) -> Value:
    """1 − T/Tc, levelling off just above zero."""
    return smooth_max(1 - T / critical_temperature, 0, CRITICAL_ROUNDING)


@dataclass(frozen=True, eq=False)
class Transport:
    """Fits of the logarithm of each property, so that every value is positive."""

    critical_temperature: float
    critical_density: float
    min_temperature: float
    max_temperature: float
    max_pressure: float
    estimated: tuple[str, ...]
    """Which of "viscosity", "conductivity" and "surface tension" are not from CoolProp."""
    tau: Span
    delta: Span
    viscosity_power: float
    viscosity_rows: Rows
    conductivity_rows: Rows
    peak_shape: Sequence[float]
    peak_rows: Rows
    tension_critical_temperature: float
    tension_exponent: float
    tension_coefficients: Sequence[float]

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        """From the "transport" entry of a fluid's file."""
        return cls(
            critical_temperature=record["critical_temperature"],
            critical_density=record["critical_density"],
            min_temperature=record["range"]["min_temperature"],
            max_temperature=record["range"]["max_temperature"],
            max_pressure=record["range"]["max_pressure"],
            estimated=tuple(record["estimated"]),
            tau=Span(*record["tau"]),
            delta=Span(*record["delta"]),
            viscosity_power=record["viscosity"]["density_power"],
            viscosity_rows=record["viscosity"]["rows"],
            conductivity_rows=record["conductivity"]["rows"],
            peak_shape=record["conductivity"]["peak_shape"],
            peak_rows=record["conductivity"]["peak_rows"],
            tension_critical_temperature=record["surface tension"]["critical_temperature"],
            tension_exponent=record["surface tension"]["exponent"],
            tension_coefficients=record["surface tension"]["coefficients"],
        )

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def at(self, T: Value, log_density: Value) -> TransportState:
        """The viscosity and conductivity of a single-phase or saturated state."""
        tau, delta = self.critical_temperature / T, exp(log_density) / self.critical_density
        x, y = self.tau.scale(tau), self.delta.scale(delta)
        log_viscosity = surface(
            self.viscosity_rows, x, 2 * (delta / self.delta.high) ** self.viscosity_power - 1
        )
        log_conductivity = surface(self.conductivity_rows, x, y)
        if self.peak_rows:
            peak = critical_peak(self.peak_shape, tau, delta)
            log_conductivity = log_conductivity + peak * surface(self.peak_rows, peak, y)
        return TransportState(exp(log_viscosity), exp(log_conductivity))

    def surface_tension(self, T: Value) -> Value:
        """N/m. Nearly zero at and above the critical temperature."""
        distance = below_critical(T, self.tension_critical_temperature)
        correction = horner(self.tension_coefficients, sqrt(distance))
        return distance**self.tension_exponent * exp(correction)


@cache
def load_transport(fluid: Fluid) -> Transport:
    return Transport.from_record(fluid.data["transport"])
