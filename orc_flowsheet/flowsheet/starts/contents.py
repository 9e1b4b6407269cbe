"""What flows in a pipe, on arrays of numbers: one entry for each sample of the search."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...cases.units import ZERO_CELSIUS
from ...fluids.flash import flash
from ...fluids.fluid import Fluid
from ...fluids.media import Medium
from ...fluids.saturation import Saturation
from ...nlp.compiled import Array, compiled
from ...nlp.maths import Value


@dataclass(frozen=True, eq=False)
class Isobar:
    """A working fluid at the pressure of one level."""

    fluid: Fluid
    p: Array
    is_supercritical: bool

    @cached_property
    def saturation(self) -> Saturation:
        return self.fluid.saturated(self.p)

    def at_quality(self, quality: float) -> Array:
        return self.saturation.h_liquid * (1 - quality) + self.saturation.h_vapour * quality

    def enthalpy(self, T: Value, phase: Any = None) -> Array:
        within = np.clip(T, self.fluid.min_temperature, 1.2 * self.fluid.max_temperature)
        return flash(self.fluid, self.p, T=within, phase=phase).h

    def temperature(self, h: Array) -> Array:
        return flash(self.fluid, self.p, h=h).T


@dataclass(frozen=True, eq=False)
class Carrier:
    """A medium at its pressure. Past the ends of its data, its heat capacity stays as there."""

    medium: Medium
    p: float
    constant_cp: float | None

    def enthalpy(self, T: Value) -> Value:
        if self.constant_cp:
            return self.constant_cp * (T - ZERO_CELSIUS)
        low, high = (limit.temperature for limit in self.medium.limits(self.p))
        within = np.clip(T, low, high)
        cp = compiled(self.medium.heat_capacity)(within, self.p)
        return compiled(self.medium.enthalpy)(within, self.p) + cp * (T - within)

    def temperature(self, h: Value) -> Value:
        if self.constant_cp:
            return ZERO_CELSIUS + h / self.constant_cp
        return self.medium.temperature(h, self.p)

    def density(self, T: float) -> float:
        return compiled(self.medium.density)(T, self.p)
