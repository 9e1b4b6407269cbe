"""A mixture at one composition, on numbers. It stands wherever a pure fluid does."""

import math
from collections.abc import Callable
from functools import cache, cached_property, lru_cache, partial
from typing import Any

import numpy as np
from scipy.constants import gas_constant as MOLAR_GAS_CONSTANT

from ...cases.mixtures import Recipe, Rule, read_mixture, spelt
from ...errors import CaseError
from ...nlp.compiled import Array
from ...nlp.maths import Value
from ..fluid import HIGHEST_SUBCRITICAL, Fluid, load_fluid
from ..saturation import Saturation
from .envelope import Envelope
from .equation import MixtureEquation, equation_of, weighted
from .equilibrium import DENSITY, ENTHALPY, ENTROPY, TEMPERATURE

SHOWN_DIGITS = 4


class Mixture(Fluid):
    """Its critical point is taken for the top of its traced envelope, which is a little short.

    Every part must stay within the range of its own data.
    """

    def __init__(self, equation: MixtureEquation, x: float) -> None:
        self.equation, self.x = equation, x
        self.fractions = z = equation.fractions(x)
        present = [part for part, share in zip(equation.parts, z, strict=True) if share > 0]
        vars(self).update(
            name=spelt(equation.names, z, SHOWN_DIGITS),
            gas_constant=MOLAR_GAS_CONSTANT / equation.molar_mass(z),
            critical_density=equation.reducing_point(z)[1],
            min_temperature=max(part.min_temperature for part in present),
            max_temperature=min(part.max_temperature for part in present),
            max_pressure=min(part.max_pressure for part in present),
        )
        self.mixing_entropy = float(equation.mixing_entropy(x))
        self.state = partial(equation.state, x)  # type: ignore[method-assign]

    @property
    def parts(self) -> list[Fluid]:
        return self.equation.parts

    @cached_property
    def envelope(self) -> Envelope:
        envelope = Envelope(self.equation, self.x)
        if not envelope.log_p.size:
            raise CaseError(
                f"{self.name} has no bubble and dew points that could be traced above 220 K. It "
                "is too light to condense, or its liquid splits in two. Try other fractions."
            )
        return envelope

    @cached_property
    def critical_temperature(self) -> float:
        return float(self.envelope.nodes[TEMPERATURE].max())

    @cached_property
    def critical_pressure(self) -> float:
        return math.exp(self.envelope.log_p[-1])

    @cached_property
    def min_saturation_pressure(self) -> float:
        return math.exp(self.envelope.log_p[0])

    @cached_property
    def max_saturation_pressure(self) -> float:
        """About the highest at which a cycle may boil it."""
        gaps, least = self.envelope.gaps, least_gap(self.equation, self.x)
        return math.exp(np.interp(-(least**2), -(gaps**2), self.envelope.log_p))

    def saturation(self, p: Value) -> Saturation:
        """The bubble and the dew point. p is clipped to the envelope."""
        within = np.clip(p, self.min_saturation_pressure, self.critical_pressure)
        if not np.ndim(within):
            return _saturation(self, float(within))
        isobars, which = np.unique(within, return_inverse=True)
        return Saturation(*self.ends(isobars)[:, which.reshape(within.shape)])

    saturated = saturation

    def ends(self, p: Array) -> Array:
        """The rows of a `Saturation`, with NaN above the envelope."""
        rows = [TEMPERATURE, ENTHALPY, ENTROPY, DENSITY]
        with np.errstate(all="ignore"):
            T, h, s, log_density = np.stack([x[rows] for x in self.envelope.ends(p)], axis=1)
        return np.vstack([T, h, s + self.mixing_entropy, np.exp(log_density)])

    def saturation_pressure(self, T: Value) -> Value:
        """The dew pressure, roughly. T is clipped to the envelope."""
        return self._pressure(T, -1)

    def bubble_pressure(self, T: Value) -> Value:
        return self._pressure(T, 0)

    def glide_from(self, bubble: float) -> float:
        T = self.envelope.nodes[TEMPERATURE]
        return float(np.interp(bubble, T[:, 0], T[:, -1] - T[:, 0]))

    def _pressure(self, T: Value, end: int) -> Value:
        line = np.maximum.accumulate(self.envelope.nodes[TEMPERATURE, :, end])
        p = np.exp(np.interp(-1 / np.clip(T, line[0], line[-1]), -1 / line, self.envelope.log_p))
        return p if p.ndim else float(p)

    def __repr__(self) -> str:
        return f"Mixture({self.name})"

    def __reduce__(self) -> tuple[Callable[..., Fluid], tuple[Any, ...]]:
        return mixture_at, (self.equation, self.x)


@lru_cache(maxsize=256)
def mixture_at(equation: MixtureEquation, x: float) -> Mixture:
    return Mixture(equation, x)


def mixture_of(recipe: Recipe, rule: Rule = "") -> Mixture:
    """An open composition starts at equal parts."""
    first, *rest = recipe.fractions or (0.5, 0.5)
    shares = [round(x / sum(rest), 10) if sum(rest) else 1 / len(rest) for x in rest]
    return mixture_at(equation_of(recipe.parts, tuple(shares), rule), first)


def load_working_fluid(name: str, rule: Rule = "") -> Fluid:
    """A pure fluid or a mixture, by its name."""
    try:
        if recipe := read_mixture(name):
            return mixture_of(recipe, rule)
    except CaseError as error:
        raise type(error)(f'"{name}" {error}') from None
    return load_fluid(name)


def least_gap(equation: MixtureEquation, x: Value) -> Value:
    """The least ln(ρ_liquid/ρ_vapour) at a bubble or a dew point, which keeps a cycle clear of the
    critical point. At a pure end it means what that fluid's own limit on pressure does."""
    return weighted(equation.fractions(x), [_own_gap(part) for part in equation.parts])


@cache
def _own_gap(part: Fluid) -> float:
    edge = part.saturation(HIGHEST_SUBCRITICAL * part.critical_pressure)
    return math.log(edge.rho_liquid / edge.rho_vapour)


@lru_cache(maxsize=64)
def _saturation(mixture: Mixture, p: float) -> Saturation:
    return Saturation(*mixture.ends(np.array([p]))[:, 0].tolist())
