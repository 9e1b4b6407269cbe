"""The pipes of a solved plant, and what flows in each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..cases import units
from ..cases.network import Circuit, Network, Pipe
from ..errors import CaseError
from ..fluids.flash import flash
from ..fluids.fluid import Fluid
from ..fluids.media import find_substance
from ..nlp.compiled import Array

if TYPE_CHECKING:
    import pandas as pd

KINDS = {
    "flow": units.MASS_FLOW,
    "pressure": units.PRESSURE,
    "temperature": units.TEMPERATURE,
    "enthalpy": units.ENTHALPY,
    "entropy": units.ENTROPY,
    "density": units.DENSITY,
    "quality": units.NUMBER,
}
SATURATED = 5e-4  # in quality: nearer to the dome than a table shows
LIQUID_DATUM = 293.15  # K, at which the entropy of an oil or a brine is nought, as in CoolProp
ENTROPY_STEPS = 200  # in which dh/T is summed from there


class Stream(NamedTuple):
    """NaN stands for a property that it does not have."""

    fluid: str
    flow: float
    pressure: float
    temperature: float
    enthalpy: float
    entropy: float
    density: float
    quality: float

    @property
    def volume_flow(self) -> float:
        return self.flow / self.density


@dataclass(frozen=True, eq=False)
class Piping:
    network: Network
    """As it was solved: without its idle parts."""
    owners: Mapping[Pipe, str]
    """The source, the sink or the loop whose fluid fills each pipe."""
    fluids: Mapping[str, str]
    """For each of those. One of constant heat capacity has no name."""
    changing_phase: Mapping[str, Fluid]
    """The cycles and the sources whose fluid may be in any phase, and that fluid."""
    numbers: Array
    """For each pipe, a row of flow, pressure, enthalpy, temperature and density."""
    gases: frozenset[str] = frozenset()
    """The other sources, sinks and loops are liquid, unless their phase may change."""

    @cached_property
    def streams(self) -> dict[Pipe, Stream]:
        found = {}
        for pipe, row in zip(self.network.pipes, self.numbers.tolist(), strict=True):
            (flow, p, h, T, density), name = row, self.fluids[self.owners[pipe]]
            if self.owners[pipe] in self.changing_phase:
                state = flash(self.changing_phase[self.owners[pipe]], p, h=h)
                s, quality = state.s, state.quality
            else:
                s, quality = _entropy(name, p, T), math.nan
            found[pipe] = Stream(name, flow, p, T, h, s, density, quality)
        return found

    def phase(self, pipe: Pipe) -> str:
        """In words, such as "saturated vapour"."""
        owner, stream = self.owners[pipe], self.streams[pipe]
        if owner not in self.changing_phase:
            return "gas" if owner in self.gases else "liquid"
        if math.isnan(stream.quality):  # above the critical pressure
            is_hot = stream.temperature >= self.changing_phase[owner].critical_temperature
            return "supercritical" if is_hot else "liquid"
        if abs(stream.quality) <= SATURATED:
            return "saturated liquid"
        if abs(stream.quality - 1) <= SATURATED:
            return "saturated vapour"
        if 0 < stream.quality < 1:
            return f"two-phase, x = {stream.quality:.3f}"
        return "liquid" if stream.quality < 0 else "vapour"

    def fluid_of(self, circuit: Circuit) -> str:
        return self.fluids[self.owners[circuit.pipes[0]]]

    def working_fluid(self, cycle: Circuit) -> Fluid:
        return self.changing_phase[self.owners[cycle.pipes[0]]]

    def rows(self) -> list[dict[str, Any]]:
        """One for each ">" of the paths, and for each end. Streams that meet are still apart."""
        rows = []
        for pipe, stream in self.streams.items():
            links = self.network.written(pipe)
            if len(links) == 1:
                known = {name: _none_for_nan(x) for name, x in stream._asdict().items()}
                rows.append({"from": links[0][0], "to": links[0][1], **known})
        return rows

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(self.rows()).astype(dict.fromkeys(KINDS, float))
        frame.attrs["units"] = {name: kind.si for name, kind in KINDS.items()}
        return frame


def _none_for_nan(value: str | float) -> str | float | None:
    return None if isinstance(value, float) and math.isnan(value) else value


def _entropy(name: str, p: float, T: float) -> float:
    """Of a medium. A flue gas has none here, nor has a stream of constant heat capacity."""
    try:
        substance = find_substance(name)
    except CaseError:
        return math.nan
    if isinstance(substance, Fluid):
        return flash(substance, p, T=T).s
    steps = np.linspace(LIQUID_DATUM, T, ENTROPY_STEPS)
    h = substance.properties(steps, np.full_like(steps, p)).enthalpy
    return float((np.diff(h) / (steps[1:] + steps[:-1]) * 2).sum())
