"""Estimate the transport properties that CoolProp lacks, and measure how good the estimates are.

Viscosity and conductivity follow Rosenfeld's residual-entropy scaling: made dimensionless with the
spacing and thermal speed of the molecules, their excess over the dilute gas is nearly the same
function of the residual entropy for all fluids. That function is fitted here to the fluids for
which CoolProp has data. The dilute gas is by the methods of Lucas and of Chung, and the surface
tension by that of Miqueu, all from `chemicals`.
"""

from functools import cache
from typing import Any, NamedTuple

import CoolProp
import numpy as np
from chemicals.interface import Miqueu
from chemicals.thermal_conductivity import Chung
from chemicals.viscosity import Lucas_gas
from scipy.constants import Avogadro, Boltzmann, R, gram

from ...cases.catalogue import MIN_CRITICAL_TEMPERATURE
from ...nlp.compiled import Array
from . import transport_states as reference
from .index import fluid_names

METHODS = {
    "viscosity": "residual-entropy scaling, with the dilute gas by Lucas",
    "conductivity": "residual-entropy scaling, with the dilute gas by Chung",
    "surface tension": "Miqueu",
}
# Hydrogen bonds put these off the common curves.
ASSOCIATING = {"Ammonia", "Ethanol", "HeavyWater", "Methanol", "PropyleneGlycol", "Water"}
POWERS = np.array([1, 1.5, 2])  # of the residual entropy
LEAST_ENTROPY = 1e-9
CLEAR_OF_CRITICAL = 0.03  # in T/Tc, since the estimates have no critical peak
ISOTHERMS, SEED = 16, 3


class Scaling(NamedTuple):
    """A property is dilute + unit · f(terms · coefficients).

    f is exp − 1 for viscosity, which rises steeply in a liquid, and the identity for conductivity.
    """

    exponential: bool
    dilute: Array
    unit: Array
    terms: Array

    def predict(self, coefficients: Array) -> Array:
        excess = self.terms @ coefficients
        return self.dilute + self.unit * (np.expm1(excess) if self.exponential else excess)

    def equations(self, values: Array) -> Array:
        """Rows [A | b] of a linear system for the coefficients, weighted for relative errors."""
        excess = (values - self.dilute) / self.unit
        if self.exponential:
            weights, excess = (1 + excess) * self.unit / values, np.log1p(excess)
        else:
            weights = self.unit / values
        return np.column_stack([self.terms, excess]) * weights[:, None]


def estimate(name: str, quantity: str, T: Array, density: Array) -> Array:
    """The viscosity or the conductivity at single-phase states."""
    return _scaling(name, quantity, T, density).predict(_calibration(quantity)[0])


def estimate_surface_tension(name: str, T: Array) -> Array:
    state = CoolProp.AbstractState("HEOS", name)
    constants = state.T_critical(), 1 / state.rhomolar_critical(), state.acentric_factor()
    return np.array([Miqueu(temperature, *constants) for temperature in T])


def typical_error(quantity: str) -> dict[str, Any]:
    """The median and 90th percentile of the mean errors of fluids with data in CoolProp."""
    errors = _tension_errors() if quantity == "surface tension" else _calibration(quantity)[1]
    return {
        region: {
            "fluids": len(means),
            "median": round(float(np.median(means)), 3),
            "90th_percentile": round(float(np.percentile(means, 90)), 3),
        }
        for region, means in errors.items()
    }


def _scaling(name: str, quantity: str, T: Array, density: Array) -> Scaling:
    state = CoolProp.AbstractState("HEOS", name)
    Tc, pc, M = state.T_critical(), state.p_critical(), state.molar_mass()
    Zc = pc / (state.rhomolar_critical() * R * Tc)

    def residual_entropy(T: Array, density: Array) -> Array:
        """−s_res / R"""
        return np.fmax(
            reference.evaluate(name, lambda s: -s.smolar_residual() / R, T, density), LEAST_ENTROPY
        )

    entropy = residual_entropy(T, density)
    mass, cas = M / Avogadro, state.fluid_param_string("CAS")
    # Dividing by the entropy cancels the way that Rosenfeld's variables diverge in a dilute gas.
    flux = (density / mass / entropy) ** (2 / 3) * np.sqrt(Boltzmann * T / mass)
    viscosity = np.array([Lucas_gas(t, Tc, pc, Zc, M / gram, CASRN=cas) for t in T])
    if quantity == "viscosity":
        # A long molecule has more residual entropy at the same viscosity. Of the powers of the
        # critical entropy tried as a correction, the square root leaves the least scatter.
        critical = residual_entropy(np.array([Tc]), np.array([state.rhomass_critical()]))
        terms = (entropy / np.sqrt(critical))[:, None] ** POWERS
        return Scaling(True, viscosity, flux * mass, terms)
    cv = reference.evaluate(name, lambda s: s.cp0molar() - R, T, density)
    omega = state.acentric_factor()
    dilute = [
        Chung(t, M / gram, Tc, omega, c, mu) for t, c, mu in zip(T, cv, viscosity, strict=True)
    ]
    # The last term lets the molecule's vibrations carry heat in the dense fluid too.
    terms = np.column_stack([entropy[:, None] ** POWERS, entropy * cv / R])
    return Scaling(False, np.array(dilute), flux * Boltzmann, terms)


def _typical_fluids() -> list[str]:
    return [
        name
        for name in sorted(set(fluid_names()) - ASSOCIATING)
        if CoolProp.AbstractState("HEOS", name).T_critical() >= MIN_CRITICAL_TEMPERATURE
    ]


@cache
def _calibration(quantity: str) -> tuple[Array, dict[str, list[float]]]:
    """The common coefficients, and by region each fluid's mean error when left out of them."""
    fluids = []
    for name in _typical_fluids():
        state = CoolProp.AbstractState("HEOS", name)
        T, density = reference.sample_states(name, reference.transport_range(name), ISOTHERMS, SEED)
        values = reference.from_coolprop(name, quantity, T, density)
        use = np.isfinite(values) & (abs(T / state.T_critical() - 1) > CLEAR_OF_CRITICAL)
        if use.any():
            T, density, values = T[use], density[use], values[use]
            liquid = (state.T_critical() > T) & (density > state.rhomass_critical())
            fluids.append((_scaling(name, quantity, T, density), values, liquid))
    equations = [scaling.equations(values) for scaling, values, _ in fluids]

    def solve(blocks: list[Array]) -> Array:
        rows = np.vstack(blocks)
        return np.linalg.lstsq(rows[:, :-1], rows[:, -1])[0].astype(float)

    means: dict[str, list[float]] = {"liquid": [], "vapour and supercritical": []}
    for i, (scaling, values, liquid) in enumerate(fluids):
        errors = abs(scaling.predict(solve(equations[:i] + equations[i + 1 :])) / values - 1)
        for found, region in zip(means.values(), (liquid, ~liquid), strict=True):
            if region.any():
                found.append(errors[region].mean())
    return solve(equations), means


@cache
def _tension_errors() -> dict[str, list[float]]:
    means = []
    for name in _typical_fluids():
        T = reference.saturation_temperatures(name, np.linspace(0, 1, ISOTHERMS))
        values = reference.surface_tension(name, T)
        if np.isfinite(values).any():
            means.append(float(np.nanmean(abs(estimate_surface_tension(name, T) / values - 1))))
    return {"liquid": means}
