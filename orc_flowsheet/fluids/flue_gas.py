"""Flue gas by its composition: an ideal mixture of ideal gases. Numbers only."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..cases.pairs import read_value, split_pairs
from ..cases.units import FRACTION
from ..errors import CaseError
from ..nlp.compiled import Array, compiled
from .fluid import Fluid, load_fluid
from .substances import Limit, Properties
from .transport import load_transport

EXAMPLE = "N2: 74 %, CO2: 12 %, H2O: 10 %, O2: 4 %"
COLDEST, HOTTEST = 200.0, 1500.0  # K
DILUTE = math.log(1e-6)  # ln ρ at which every gas is ideal
SUM_TOLERANCE = 0.005  # an analysis is rounded, so its sum may miss 100 % by this much
VISCOSITY_EXPONENT = 0.7  # of temperature, beyond the data of a dilute gas


@dataclass(frozen=True)
class FlueGas:
    """Its water stays a vapour, even below the dew point."""

    parts: tuple[tuple[Fluid, float], ...]
    """Each gas and its mole fraction."""
    name: str = "the flue gas"
    is_gas: bool = True

    @property
    def gas_constant(self) -> float:
        return 1 / sum(share / gas.gas_constant for gas, share in self.parts)

    def limits(self, p: float) -> tuple[Limit, Limit]:
        return Limit(COLDEST, "range"), Limit(HOTTEST, "range")

    def dew_point(self, p: float) -> float:
        """Of its water; zero if that would not condense above freezing."""
        water = load_fluid("Water")
        partial = p * dict(self.parts).get(water, 0.0)
        if partial < water.min_saturation_pressure:
            return 0.0
        return compiled(water.saturation)(partial).T_dew

    def properties(self, T: Array, p: Array) -> Properties:
        """Viscosity by Wilke's rule, and conductivity by the same weights (Mason and Saxena)."""
        shape = (-1,) + (1,) * T.ndim
        x = np.reshape([share for _, share in self.parts], shape)
        M = np.reshape([1 / gas.gas_constant for gas, _ in self.parts], shape)  # over R
        h, mu, k = np.swapaxes([_dilute(gas, T) for gas, _ in self.parts], 0, 1)
        ratio = M[:, None] / M
        phi = (1 + np.sqrt(mu[:, None] / mu) / ratio**0.25) ** 2 / np.sqrt(8 * (1 + ratio))
        weights, mean = x / (x * phi).sum(axis=1), (x * M).sum()
        enthalpy = (x * M * h).sum(axis=0) / mean
        return Properties(enthalpy, p * mean / T, (weights * mu).sum(0), (weights * k).sum(0))


def _dilute(gas: Fluid, T: Array) -> list[Array]:
    transport = load_transport(gas)
    known = np.clip(T, transport.min_temperature, transport.max_temperature)
    beyond = (T / known) ** VISCOSITY_EXPONENT
    viscosity, conductivity = transport.at(known, np.full_like(known, DILUTE))
    return [compiled(gas.state)(T, DILUTE).h, viscosity * beyond, conductivity * beyond]


@lru_cache(maxsize=256)
def read_flue_gas(text: str) -> FlueGas:
    """An error continues "name = value"."""
    shares: dict[Fluid, float] = {}
    for name, share in split_pairs(text, EXAMPLE):
        try:
            gas = load_fluid(name)
        except CaseError as error:
            raise CaseError(f"has a gas that is not known: {error}") from None
        if gas in shares:
            raise CaseError(f"has {gas.name} twice.")
        shares[gas] = read_value(share, FRACTION)
    total = sum(shares.values())
    if min(shares.values()) < 0:
        raise CaseError("has a share below zero.")
    if abs(total - 1) > SUM_TOLERANCE + 1e-12:
        hint = ' Write each share with "%".' if abs(total - 100) < 1 else ""
        raise CaseError(f"adds up to {FRACTION.show(total)}, and not to 100 %.{hint}")
    return FlueGas(tuple((gas, share / total) for gas, share in shares.items() if share))
