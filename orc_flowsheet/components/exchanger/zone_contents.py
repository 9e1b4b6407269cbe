"""What the zones of an exchanger hold for each cubic metre, and how fast that changes."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from ...fluids.fluid import Fluid
from ...fluids.states import Phase
from ...nlp.formula import formula
from ...nlp.maths import Value, log
from ...nlp.rates import Moving, add_rate
from ...nlp.unknown import Unknown
from ..unit import UnitData

MIXING_TIME = 2.0  # s, in which a zone's mean enthalpy follows the state at its open end
STEP = 1e-4  # for the slopes of the boiling zone: in quality, and as a share of the pressure


class Contents(NamedTuple):
    mass: Moving
    enthalpy: Moving


class Boiling(NamedTuple):
    contents: Contents
    liquid: Moving
    vapour: Moving
    """The saturated enthalpies."""


def boiling_zone(fluid: Fluid, p: Moving, quality: Moving) -> Boiling:
    """The two-phase zone, in which the quality runs in a straight line from zero to this."""
    found = _with_slopes(fluid)(p.value, quality.value)
    values, by_pressure, by_quality = found[:4], found[4:8], found[8:]
    mass, enthalpy, liquid, vapour = (
        Moving(x, dx_dp * p.rate + dx_dq * quality.rate)
        for x, dx_dp, dx_dq in zip(values, by_pressure, by_quality, strict=True)
    )
    return Boiling(Contents(mass, enthalpy), liquid, vapour)


def single_phase_zone(
    unit: UnitData,
    phase: Phase,
    p: Moving,
    saturated: Moving,
    edge: Moving,
    end: Value,
    is_led: bool,
) -> Contents:
    """A zone from the boiling zone's `edge` to an `end`, at its mean enthalpy.

    If the end `is_led` from outside, the mean follows it with a lag. Otherwise the end follows.
    """
    halfway, name = (end - edge.value) / 2, phase.value
    size = unit.fluid.gas_constant * unit.fluid.critical_temperature
    variable = Unknown(halfway, scale=size)  # the mean enthalpy, less that at the edge
    unit.add_component(f"{name}_offset", variable)
    offset = add_rate(unit, f"{name}_offset", variable, size / 30)
    lag = MIXING_TIME * offset.rate if is_led else 0.0
    unit.equation(f"{name}_mean", variable + lag == halfway, "The profile is a straight line")
    h = saturated + offset
    mean = unit.state(f"{name}_zone", phase, p.value, h=h.value)
    density = Moving(mean.density, mean.single.drho_dp * p.rate + mean.single.drho_dh * h.rate)
    return Contents(density, density * (edge + offset))


@cache
def _with_slopes(fluid: Fluid) -> Callable[[Value, Value], tuple[Value, ...]]:
    """The four numbers of a `Boiling`, their slopes in pressure, and those in quality."""

    def contents(p: Value, quality: Value) -> tuple[Value, ...]:
        s = fluid.saturation(p)
        slip = (s.rho_vapour / s.rho_liquid) ** (2 / 3)  # Zivi (1964)
        void = (1 - slip / (1 - slip) / quality * log(1 + (1 - slip) * quality / slip)) / (1 - slip)
        liquid, vapour = (1 - void) * s.rho_liquid, void * s.rho_vapour
        return liquid + vapour, liquid * s.h_liquid + vapour * s.h_vapour, s.h_liquid, s.h_vapour

    def with_slopes(p: Value, x: Value) -> tuple[Value, ...]:
        by_p = zip(contents(p * (1 + STEP), x), contents(p * (1 - STEP), x), strict=True)
        by_x = zip(contents(p, x + STEP), contents(p, x - STEP), strict=True)
        return (
            *contents(p, x),
            *((a - b) / (2 * STEP * p) for a, b in by_p),
            *((a - b) / (2 * STEP) for a, b in by_x),
        )

    return formula(with_slopes)
