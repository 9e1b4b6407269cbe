"""A fluid's thermodynamic properties, as algebra. SI, on a mass basis, CoolProp's reference."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

from ..cases.catalogue import file_name, find_fluid, read_properties
from ..nlp.compiled import compiled
from ..nlp.maths import Value, exp, log
from . import helmholtz
from .saturation import Saturation, SaturationCurves
from .stability import lowest_stability_temperature

HIGHEST_SUBCRITICAL = 0.95  # of the critical pressure: the highest at which a cycle may boil


class PhaseProperties(NamedTuple):
    """The properties of one phase."""

    p: Value
    h: Value
    s: Value
    cp: Value
    drho_dp: Value  # at constant h
    drho_dh: Value  # at constant p
    dp_drho: Value  # at constant T
    dp_dT: Value  # at constant density
    cv: Value


def state_from(
    gas: helmholtz.Jet, real: helmholtz.Jet, R: Value, T: Value, log_density: Value
) -> PhaseProperties:
    """From the ideal and the residual part of the reduced Helmholtz energy."""
    rho, RT = exp(log_density), R * T
    Z, energy = 1 + real.d, gas.t + real.t
    stiffness, expansion = Z + real.dd, Z - real.dt
    cv = R * (energy - gas.tt - real.tt)
    # cp · stiffness, which stays finite at the critical point, where cp does not
    determinant = cv * stiffness + R * expansion**2
    return PhaseProperties(
        p=rho * RT * Z,
        h=RT * (energy + Z),
        s=R * (energy - gas.value - real.value),
        cp=determinant / stiffness,
        drho_dp=(cv + R * expansion) / (RT * determinant),
        drho_dh=-rho * expansion / (T * determinant),
        dp_drho=RT * stiffness,
        dp_dT=rho * R * expansion,
        cv=cv,
    )


@dataclass(frozen=True, eq=False)
class Fluid:
    """One fluid. There is one object for each, which copying and pickling preserve."""

    name: str
    critical_temperature: float
    critical_pressure: float
    critical_density: float
    gas_constant: float
    min_temperature: float
    max_temperature: float
    max_pressure: float
    min_saturation_pressure: float
    max_saturation_pressure: float
    data: dict[str, Any] = field(repr=False)

    mixing_entropy = 0.0
    """What `state` leaves out of the entropy."""

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Fluid":
        """The fluid that a file in properties/ describes."""
        return cls(
            name=data["name"],
            **data["constants"],
            **data["range"],
            min_saturation_pressure=data["saturation"]["min_pressure"],
            max_saturation_pressure=data["saturation"]["max_pressure"],
            data=data,
        )

    def state(self, T: Value, log_density: Value) -> PhaseProperties:
        """One phase, from the Helmholtz energy. Inside the dome the result has no meaning."""
        equation = self.data["helmholtz"]
        log_delta = log_density - math.log(equation["reducing_density"])
        log_tau = log(equation["reducing_temperature"] / T)
        gas = helmholtz.ideal(equation["ideal"], log_delta, log_tau)
        real = helmholtz.residual(equation["residual"], log_delta, log_tau)
        return state_from(gas, real, self.gas_constant, T, log_density)

    def saturation(self, p: Value) -> Saturation:
        """Both sides of the dome. The curves level off smoothly just outside their range."""
        return self._curves(p)

    @property
    def parts(self) -> Sequence["Fluid"]:
        """The pure fluids of which it is made."""
        return [self]

    @property
    def stability_temperature(self) -> float | None:
        """The lowest that is published for any of its parts. None unless each has one."""
        return lowest_stability_temperature(part.name for part in self.parts)

    def saturated(self, p: Value) -> Saturation:
        """The same for floats and arrays only, and quicker."""
        return compiled(self.saturation)(p)

    def glide_from(self, bubble: float) -> float:
        """How far above this bubble point a start should look for the dew point."""
        return 0.0

    def saturation_pressure(self, T: Value) -> Value:
        """The dew pressure, for floats and arrays only. T is clipped to the fitted range."""
        return self._curves.dew_pressure(T)

    @cached_property
    def dew_point(self) -> Callable[[float], float]:
        """The temperature at one pressure. Every point of a sweep asks for the same few."""
        return lru_cache(maxsize=16)(lambda p: float(self.saturation(p).T_dew))

    @cached_property
    def _curves(self) -> SaturationCurves:
        return SaturationCurves(self.data["saturation"], self.critical_pressure)

    def __deepcopy__(self, memo: dict[int, Any]) -> "Fluid":
        return self

    def __reduce__(self) -> tuple[Callable[[str], "Fluid"], tuple[str]]:
        return load_fluid, (self.name,)


def load_fluid(name: str) -> Fluid:
    """The fluid of this name or alias."""
    return _load(find_fluid(name))


@cache
def _load(name: str) -> Fluid:
    return Fluid.from_data(read_properties(file_name(name)))
