"""The single phases that a source or a sink can be made of. Numbers only."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, NamedTuple, Protocol

import numpy as np

from ..cases.units import PRESSURE, TEMPERATURE
from ..errors import CaseError
from ..nlp.compiled import Array
from .flash import flash
from .fluid import Fluid
from .transport import load_transport

REMEMBERED_PRESSURES = 4096
ON_BOILING_LINE = 1e-3  # K, about the error of the saturation curves
BOILING_TABLE_SIZE = 4096  # linear interpolation between this many points is good to 1e-4 K


class Limit(NamedTuple):
    """A temperature that a medium must not pass, and what happens there."""

    temperature: float
    reason: Literal["freeze", "condense", "boil", "range"]


class Properties(NamedTuple):
    enthalpy: Array
    density: Array
    viscosity: Array
    conductivity: Array


class Substance(Hashable, Protocol):
    """One phase of one fluid."""

    @property
    def name(self) -> str: ...

    @property
    def is_gas(self) -> bool: ...

    def limits(self, p: float) -> tuple[Limit, Limit]:
        """The coldest and hottest that the phase and its data reach at this pressure."""

    def properties(self, T: Array, p: Array) -> Properties: ...


def celsius(T: float) -> str:
    return f"{round(TEMPERATURE.to_shown(T), 2):g} °C"


def bar(p: float) -> str:
    return PRESSURE.show(p, 4)


@dataclass(frozen=True, eq=False)
class FluidPhase:
    """A fluid with an equation of state, on one side of its dome or its critical temperature."""

    fluid: Fluid
    is_gas: bool

    @property
    def name(self) -> str:
        return self.fluid.name

    @property
    def gas_constant(self) -> float:
        return self.fluid.gas_constant

    def limits(self, p: float) -> tuple[Limit, Limit]:
        transport = load_transport(self.fluid)
        coldest = transport.min_temperature
        # An equation of state begins at the triple point, with few exceptions.
        frozen = not self.is_gas and coldest == self.fluid.min_temperature
        low = Limit(coldest, "freeze" if frozen else "range")
        high = Limit(transport.max_temperature, "range")
        if p >= self.fluid.critical_pressure:
            return low, high
        bubble, dew = _boiling_range(self.fluid, p)
        if self.is_gas:
            return max(low, Limit(dew, "condense")), high
        return low, min(high, Limit(bubble, "boil"))

    def properties(self, T: Array, p: Array) -> Properties:
        state = flash(self.fluid, p, T=T, phase="vapour" if self.is_gas else "liquid")
        transport = load_transport(self.fluid).at(T, state.log_density)
        return Properties(state.h, np.exp(state.log_density), *transport)


def phase_at(fluid: Fluid, p: float, T: float) -> FluidPhase:
    """The phase of a stream at this state."""
    highest = load_transport(fluid).max_pressure
    if p > highest:
        raise CaseError(f"The data for {fluid.name} end at {bar(highest)}, below {bar(p)}.")
    if p >= fluid.critical_pressure:
        return _phase(fluid, fluid.critical_temperature < T)
    bubble, dew = _boiling_range(fluid, p)
    if bubble - ON_BOILING_LINE < T < dew + ON_BOILING_LINE:
        raise CaseError(
            f"{fluid.name} at {bar(p)} and {celsius(T)} is boiling. A source or sink keeps one "
            "phase: raise the pressure for a liquid, or lower it for a gas."
        )
    return _phase(fluid, dew < T)


_phase = cache(FluidPhase)


@lru_cache(REMEMBERED_PRESSURES)
def _boiling_range(fluid: Fluid, p: float) -> tuple[float, float]:
    """The bubble and dew temperatures. Beyond the saturation curves' range, those at its end."""
    log_pressures, bubble, dew = _boiling_table(fluid)
    at = math.log(p)
    return float(np.interp(at, log_pressures, bubble)), float(np.interp(at, log_pressures, dew))


@cache
def _boiling_table(fluid: Fluid) -> tuple[Array, Array, Array]:
    """A table, because in Python the curves themselves take ten times as long."""
    p = np.geomspace(fluid.min_saturation_pressure / 2, fluid.critical_pressure, BOILING_TABLE_SIZE)
    edge = fluid.saturation(p)
    return np.log(p), edge.T_bubble, edge.T_dew
