"""A row of converging passages that may choke: a stator, or a rotor seen from within."""

import math
from dataclasses import dataclass

from ...fluids.states import Phase, State
from ...nlp.maths import Value, log, sin, smooth_max, smooth_min, sqrt
from ...nlp.unknown import Unknown
from ..unit import UnitData

CHOKING_CORNER = 3e-3  # rounds the change from a free throat to a choked one
LEAST_VELOCITY = 20.0  # m/s, to start from
TYPICAL_CRITICAL_RATIO = 0.58  # throat over total pressure, to start from


@dataclass(frozen=True)
class Inflow:
    """The total enthalpy is that which the flow would have at rest against the row's exit.

    The flow loses `fixed_loss`, and `loss_share` of the kinetic energy that it reaches.
    """

    flow: Value
    total_enthalpy: Value
    state: State
    fixed_loss: Value
    loss_share: Value


@dataclass(frozen=True)
class Section:
    state: State
    velocity: Value
    mach: Value
    """Velocity over that of the greatest mass flux, which losses put a little below sound's."""


@dataclass(frozen=True)
class BladeRow:
    throat: Section
    exit: Section
    flow_angle: Value


def add_blade_row(
    unit: UnitData,
    name: str,
    inflow: Inflow,
    back_pressure: Value,
    annulus: Value,
    blade_angle: Value,
) -> BladeRow:
    """Angles are from the tangent, so the throat is the annulus times the blade angle's sine.

    Once the throat is choked, the rest of the expansion happens behind it and turns the flow.
    """
    entry = inflow.state
    total_pressure = entry.p + entry.density * (inflow.total_enthalpy - entry.h)
    guess = smooth_max(1.001 * back_pressure, TYPICAL_CRITICAL_RATIO * total_pressure, 0.0)
    throat_pressure = Unknown(guess, lower=0)
    unit.add_component(f"{name}_throat_pressure", throat_pressure)
    throat = _add_section(unit, f"{name}_throat", inflow, throat_pressure)
    leaving = _add_section(unit, f"{name}_exit", inflow, back_pressure)
    flow_angle = Unknown(blade_angle, 0, math.pi / 2, scale=0.3)
    unit.add_component(f"{name}_flow_angle", flow_angle)

    unit.equation(
        f"{name}_choking",
        smooth_min(1 - throat.mach**2, log(throat_pressure / back_pressure), CHOKING_CORNER) == 0,
        "The throat is at the back pressure, or else it is sonic",
    )
    for where, section, angle in (("throat", throat, blade_angle), ("exit", leaving, flow_angle)):
        unit.equation(
            f"{name}_{where}_continuity",
            inflow.flow == section.state.density * section.velocity * annulus * sin(angle),
            "The whole flow passes",
        )
    return BladeRow(throat, leaving, flow_angle)


def _add_section(unit: UnitData, name: str, inflow: Inflow, p: Value) -> Section:
    ideal = unit.state(f"{name}_ideal", Phase.WET_OR_DRY, p, s=inflow.state.s)
    available = inflow.total_enthalpy - ideal.h - inflow.fixed_loss
    likely_square = smooth_max(2 * available / (1 + inflow.loss_share), LEAST_VELOCITY**2, 0)
    velocity = Unknown(sqrt(likely_square), lower=0)
    unit.add_component(f"{name}_velocity", velocity)
    real = unit.state(name, Phase.WET_OR_DRY, p, h=inflow.total_enthalpy - velocity**2 / 2)
    unit.equation(
        f"{name}_energy",
        (1 + inflow.loss_share) * velocity**2 / 2 == available,
        "The isentropic drop becomes speed and losses",
    )
    # Along the expansion, dh = dp / (density (1 + loss share)). Where the flux peaks, the density
    # falls as fast as the velocity rises. A wet flow keeps the derivatives of its vapour.
    slope = real.single.drho_dp * ideal.density * (1 + inflow.loss_share) + real.single.drho_dh
    return Section(real, velocity, velocity * sqrt(slope / real.density))
