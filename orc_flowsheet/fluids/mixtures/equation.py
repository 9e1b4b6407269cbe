"""The multi-fluid Helmholtz energy of Kunz and Wagner (2012), as plain algebra.

Each part's residual energy is taken at the mixture's reduced density and temperature, and some
pairs add a departure function. The entropy leaves out the ideal mixing of the whole stream,
−R Σ z ln z, which is the same in all its states and has an infinite slope at a pure end.
"""

import inspect
import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import combinations
from typing import Any, NamedTuple

from scipy.constants import gas_constant as MOLAR_GAS_CONSTANT

from ...cases.mixtures import (
    LINEAR,
    OWN_PARAMETERS,
    Pair,
    Rule,
    known_pair,
    linear_rule,
    mixture_data,
    molar_mass,
)
from ...errors import CaseError
from ...nlp.maths import Value, exp, log
from .. import helmholtz
from ..fluid import PhaseProperties, load_fluid, state_from

TINY = 1e-30  # keeps a quotient or a logarithm finite where a part is absent

Fractions = Sequence[Value]


class NoPairData(CaseError):
    """Nothing is known of how two parts mix, and the case asks for no estimate."""


class Balance(NamedTuple):
    """Liquid and vapour side by side: what they make together, and how far from equilibrium."""

    h: Value
    s: Value
    log_density: Value
    liquid_pressure: Value
    vapour_pressure: Value
    mismatches: Sequence[Value]
    """Zero at equilibrium: that of the sums of the fractions, then of each part's fugacity."""

    @classmethod
    def of(cls, outputs: Sequence[Value]) -> "Balance":
        h, s, log_density, liquid_pressure, vapour_pressure, *mismatches = outputs
        return cls(h, s, log_density, liquid_pressure, vapour_pressure, mismatches)


class MixtureEquation:
    """Of some parts. Its composition is one number, x: the mole fraction of the first part.

    The others share the rest in fixed `proportions`.
    """

    def __init__(self, names: tuple[str, ...], proportions: tuple[float, ...], rule: Rule) -> None:
        self.names, self.proportions, self.rule = names, proportions, rule
        self.parts = [load_fluid(name) for name in names]
        self.molar_masses = [molar_mass(name) for name in names]
        self._equations = [part.data["helmholtz"] for part in self.parts]
        self._temperatures = [x["reducing_temperature"] for x in self._equations]
        self._volumes = [
            mass / x["reducing_density"]
            for mass, x in zip(self.molar_masses, self._equations, strict=True)
        ]
        if isinstance(rule, tuple) and len(names) > 2:
            raise CaseError("has over two parts, so it cannot take the parameters of mixing_rule.")
        self.pairs = [self._pair(i, j) for i, j in combinations(range(len(names)), 2)]

    def fractions(self, x: Value) -> list[Value]:
        return [x, *(share * (1 - x) for share in self.proportions)]

    def molar_mass(self, w: Fractions) -> Value:
        return weighted(w, self.molar_masses)

    def mass_fraction(self, x: Value) -> Value:
        return x * self.molar_masses[0] / self.molar_mass(self.fractions(x))

    def mole_fraction(self, mass_fraction: float) -> float:
        moles = mass_fraction / self.molar_masses[0]
        return moles / (moles + (1 - mass_fraction) / self.molar_mass(self.fractions(0.0)))

    def mixing_entropy(self, x: Value) -> Value:
        z = self.fractions(x)
        disorder = -sum(share * log(share**2 + TINY) / 2 for share in z)
        return MOLAR_GAS_CONSTANT / self.molar_mass(z) * disorder

    def reducing_point(self, w: Fractions) -> tuple[Value, Value]:
        """The temperature and the density by which a phase of this composition is reduced."""
        (T, _), (volume, _) = self._reducing(w)
        return T, self.molar_mass(w) / volume

    def state(self, x: Value, T: Value, log_density: Value) -> PhaseProperties:
        """One phase with the composition of the whole."""
        return self.phase(self.fractions(x), T, log_density)[0]

    def phase(
        self, w: Fractions, T: Value, log_density: Value
    ) -> tuple[PhaseProperties, list[Value]]:
        """One phase of any composition, and ln(fᵢ / wᵢRT) for the fugacity of each part."""
        mass = self.molar_mass(w)
        log_moles, log_T = log_density - log(mass), log(T)
        (T_r, T_slopes), (volume, volume_slopes) = self._reducing(w)
        log_delta, log_tau = log_moles + log(volume), log(T_r) - log_T

        gases = [
            helmholtz.ideal(own["ideal"], log_moles + math.log(v), math.log(T_own) - log_T)
            for own, v, T_own in zip(
                self._equations, self._volumes, self._temperatures, strict=True
            )
        ]
        reals = [helmholtz.residual(own["residual"], log_delta, log_tau) for own in self._equations]
        weights, slopes = list(w), [jet.value for jet in reals]  # slopes are ∂αʳ/∂wᵢ
        for pair in (pair for pair in self.pairs if pair.weight):
            i, j = map(self.names.index, pair[:2])
            terms = mixture_data()["departures"][pair.departure]
            reals.append(helmholtz.residual(terms, log_delta, log_tau))
            weights.append(pair.weight * w[i] * w[j])
            slopes[i] = slopes[i] + pair.weight * w[j] * reals[-1].value
            slopes[j] = slopes[j] + pair.weight * w[i] * reals[-1].value
        gas, real = _blended(w, gases), _blended(weights, reals)

        # A reducing function is of the second degree in w, so Σ wᵢ ∂Y/∂wᵢ = 2Y.
        shared = log_moles + real.value - weighted(w, slopes) - real.d - 2 * real.t
        potentials = [
            shared + slope + real.d * volume_slope / volume + real.t * T_slope / T_r
            for slope, volume_slope, T_slope in zip(slopes, volume_slopes, T_slopes, strict=True)
        ]
        return state_from(gas, real, MOLAR_GAS_CONSTANT / mass, T, log_density), potentials

    def split(self, x: Value, beta: Value, log_K: Fractions) -> tuple[list[Value], list[Value]]:
        """The liquid's and the vapour's fractions, where a share β of the moles is vapour."""
        K = [exp(k) for k in log_K]
        liquid = [z / (1 + beta * (k - 1)) for z, k in zip(self.fractions(x), K, strict=True)]
        return liquid, [k * share for k, share in zip(K, liquid, strict=True)]

    @cached_property
    def balance(self) -> Callable[..., tuple[Value, ...]]:
        """(x, β, T, ln ρ of the liquid, ln(ρ_liquid/ρ_vapour), each ln K) → a flat `Balance`."""

        def balance(x: Value, beta: Value, T: Value, *rest: Value) -> tuple[Value, ...]:
            log_liquid, gap, *log_K = rest
            shares = self.split(x, beta, log_K)
            wet, dry = ([share / sum(w) for share in w] for w in shares)
            liquid, in_liquid = self.phase(wet, T, log_liquid)
            vapour, in_vapour = self.phase(dry, T, log_liquid - gap)
            z = self.fractions(x)
            mass = self.molar_mass(z)
            quality = beta * self.molar_mass(dry) / mass
            # The phases' ideal entropy of mixing less the whole's, in a form without ln z.
            demixing = weighted(z, [log(1 + beta * (exp(k) - 1)) for k in log_K])
            demixing = MOLAR_GAS_CONSTANT / mass * (demixing - beta * weighted(shares[1], log_K))
            return (
                liquid.h + quality * (vapour.h - liquid.h),
                liquid.s + quality * (vapour.s - liquid.s) + demixing,
                log_liquid - log(1 + quality * (exp(gap) - 1)),
                liquid.p,
                vapour.p,
                log(sum(shares[1]) / sum(shares[0])),
                *(k - a + b for k, a, b in zip(log_K, in_liquid, in_vapour, strict=True)),
            )

        return with_arguments(balance, 5 + len(self.names))

    def _reducing(self, w: Fractions) -> list[tuple[Value, list[Value]]]:
        """The reducing temperature and molar volume, each with its slopes in w."""
        T, v = self._temperatures, self._volumes
        crossed_T, crossed_v = [], []
        for pair in self.pairs:
            i, j = map(self.names.index, pair[:2])
            mean_volume = (v[i] ** (1 / 3) + v[j] ** (1 / 3)) ** 3 / 8
            crossed_T.append((i, j, pair.beta_T, pair.gamma_T * math.sqrt(T[i] * T[j])))
            crossed_v.append((i, j, pair.beta_v, pair.gamma_v * mean_volume))
        return [_reducing_function(w, T, crossed_T), _reducing_function(w, v, crossed_v)]

    def _pair(self, i: int, j: int) -> Pair:
        a, b = self.names[i], self.names[j]
        if isinstance(self.rule, tuple):
            return Pair(a, b, *self.rule)
        if known := known_pair(a, b):
            return known
        if not self.rule:
            raise NoPairData(
                f'has no data on how {a} mixes with {b}. Set mixing_rule = "{LINEAR}" for an '
                f"estimate, which may miss a bubble point by over 10 K, or give the pair's own "
                f"parameters, like mixing_rule = {OWN_PARAMETERS}."
            )
        ends = ([values[i], values[j]] for values in (self._temperatures, self._volumes))
        numbers = linear_rule(*ends) if self.rule == LINEAR else (1.0, 1.0, 1.0, 1.0)
        return Pair(a, b, *numbers, is_estimate=True)

    def __deepcopy__(self, memo: object) -> "MixtureEquation":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return equation_of, (self.names, self.proportions, self.rule)


@cache
def equation_of(
    names: tuple[str, ...], proportions: tuple[float, ...], rule: Rule
) -> MixtureEquation:
    """There is one for each, so that all its compositions share their compiled functions."""
    return MixtureEquation(names, proportions, rule)


def weighted(weights: Fractions, values: Sequence[Value]) -> Value:
    return sum(w * value for w, value in zip(weights, values, strict=True))


def with_arguments(function: Any, count: int) -> Any:
    """Say how many arguments a function of any number takes, so that it can be traced."""
    kind = inspect.Parameter.POSITIONAL_ONLY
    arguments = [inspect.Parameter(f"x{i}", kind) for i in range(count)]
    function.__signature__ = inspect.Signature(arguments)
    return function


def _blended(weights: Fractions, jets: Sequence[helmholtz.Jet]) -> helmholtz.Jet:
    return helmholtz.Jet(*(weighted(weights, values) for values in zip(*jets, strict=True)))


def _reducing_function(
    w: Fractions, pure: Sequence[float], crossed: Sequence[tuple[int, int, float, float]]
) -> tuple[Value, list[Value]]:
    """Σ wᵢ² Yᵢ + Σ 2β Yᵢⱼ wᵢwⱼ (wᵢ + wⱼ)/(β²wᵢ + wⱼ), and its slopes."""
    slopes = [2 * share * own for share, own in zip(w, pure, strict=True)]
    for i, j, beta, mean in crossed:
        size, below = 2 * beta * mean, beta**2 * w[i] + w[j] + TINY
        skew, product = (w[i] + w[j]) / below, w[i] * w[j] / below
        slopes[i] = slopes[i] + size * (w[j] * skew + product * (1 - beta**2 * skew))
        slopes[j] = slopes[j] + size * (w[i] * skew + product * (1 - skew))
    return weighted(w, slopes) / 2, slopes
