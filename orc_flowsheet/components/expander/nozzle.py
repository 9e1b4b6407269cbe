"""A turbine known by its choked nozzle and two efficiency maps, after Read et al. (2015)."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ...cases import units
from ...cases.pairs import read_curve
from ...cases.registry import POSITIVE, Option, Quantity
from ...correlations.turbine_maps import BY_DROP, BY_VOLUME_FLOW, Map, throat_pressure_ratio
from ...errors import CaseError
from ...fluids.states import Phase, State
from ...nlp.maths import Value, log, smooth_max, smooth_min, sqrt
from ...nlp.unknown import Unknown
from ..declarations import design_efficiency, hardware
from ..machine import ISENTROPIC_EFFICIENCY
from ..unit import Findings, Reading, Setting, component
from .blade_row import CHOKING_CORNER, TYPICAL_CRITICAL_RATIO
from .simple import ExpanderData
from .throttle import VALVE_SUPERHEAT, add_valve, kept_dry

NozzleTurbine: Any
EXAMPLE = "0.6: 0.85, 1: 1, 1.3: 0.9"
OPENINGS = {"opening.min": 0.2, "opening.max": 1.2}
AT_DESIGN = {
    "throat_area": {"opening": 1.0, "throttling": 0.0},
    "design_drop": {"relative_velocity_ratio": 1.0},
    "design_volume_flow": {"relative_volume_flow": 1.0},
}
"""The hardware that records the design point, and the values that hold there."""


@lru_cache(maxsize=64)
def own_map(text: str) -> Map:
    x, y = read_curve(text, units.NUMBER, units.FRACTION, EXAMPLE)
    if len(x) < 2 or max(y) > 1.2:
        raise CaseError(f'needs two points or more, with factors of about 1, like "{EXAMPLE}".')
    return Map.through(x, y)


def _relative(doc: str) -> Quantity:
    return Quantity(units.NUMBER, f"{doc} over its design value", valid=POSITIVE)


@component("NozzleTurbine", "nozzle", "expander")
class NozzleTurbineData(ExpanderData):
    """It runs at a fixed speed. Its `efficiency` includes the loss in the throttle valve."""

    declares = ExpanderData.declares | {
        "efficiency": ISENTROPIC_EFFICIENCY,
        "design_efficiency": design_efficiency("At the design point", 0.75),
        "nozzle": Option(str, "A fixed one has a throttle valve", "fixed", ("fixed", "variable")),
        "throat": Option(
            str, "Where the flow is sonic, or Read's eq. 1", "sonic", ("sonic", "read")
        ),
        "velocity_map": Option(
            str, f'Efficiency factors by relative velocity ratio: "{EXAMPLE}"', reads=own_map
        ),
        "opening_map": Option(
            str, "The same by opening, in place of by volume flow", reads=own_map
        ),
        "throat_area": hardware(units.SMALL_AREA, "At the design point"),
        "design_drop": hardware(units.ENTHALPY, "The isentropic drop that suits its speed"),
        "design_volume_flow": hardware(units.VOLUME_FLOW, "At the outlet"),
        "opening": _relative("A control of a variable nozzle, from 0.2 to 1.2: throat area"),
        "throttling": Quantity(
            units.FRACTION,
            "A control of a fixed nozzle: the share of the pressure that the valve takes",
            limits=(0.0, None),
            valid=(0, 0.99),
        ),
        "valve_superheat": VALVE_SUPERHEAT,
        "relative_velocity_ratio": _relative("Tip speed over spouting velocity,"),
        "relative_volume_flow": _relative("Outlet volume flow"),
        "throat_pressure": Quantity(units.PRESSURE, "In the nozzle's throat", valid=POSITIVE),
        "turbine_efficiency": Quantity(units.FRACTION, "Isentropic, from behind the valve"),
    }
    needs_stand_in = False
    controls = ("opening", "throttling")

    def build(self) -> None:
        super().build()
        inlet, outlet, _ = self.ends
        entry = add_valve(self)
        self.opening = Unknown(1.0, lower=0)
        drop = entry.h - self.state("expanded", Phase.WET_OR_DRY, outlet.p, s=entry.s).h
        flux, volume_flow = self._add_throat(entry), inlet.flow / outlet.density

        self.throat_area = Unknown(inlet.flow / flux, lower=0)
        self.design_drop = Unknown(drop, lower=0)
        self.design_volume_flow = Unknown(volume_flow, lower=0)
        self.opening.guess = lambda value: value(inlet.flow / flux / self.throat_area)
        self.expose(
            relative_velocity_ratio=sqrt(self.design_drop / drop),
            relative_volume_flow=volume_flow / self.design_volume_flow,
        )
        by_velocity, by_flow = (curve(x) for curve, x in self._maps(self.quantity).values())
        self.expose(turbine_efficiency=self.design_efficiency * by_velocity * by_flow)
        self.equation(
            "continuity",
            inlet.flow == flux * self.throat_area * self.opening,
            "The whole flow passes the throat",
        )
        self.equation(
            "work", inlet.h - outlet.h == self.turbine_efficiency * drop, "The maps give the work"
        )

    def _add_throat(self, entry: State) -> Value:
        """The mass flux of an isentropic flow from rest."""
        back, fluid = self.states["outlet"].p, self.fluid
        guess = smooth_max(TYPICAL_CRITICAL_RATIO * entry.p, 1.001 * back, 0.0)
        self.throat_pressure = p = Unknown(guess, lower=0)
        throat = self.state("throat", Phase.WET_OR_DRY, p, s=entry.s)
        self.throat_velocity = u = Unknown(
            sqrt(2 * smooth_max(entry.h - throat.h, 50, 0.0)), lower=0
        )
        self.equation("throat_energy", u**2 / 2 == entry.h - throat.h, "The drop becomes speed")
        if self.option("throat") == "sonic":
            short_of_choking = 1 - u**2 * throat.isentropic_drho_dp
        else:
            reduced = entry.p / fluid.critical_pressure, entry.T / fluid.critical_temperature
            short_of_choking = log(p / (entry.p * throat_pressure_ratio(*reduced)))
        self.equation(
            "choking",
            smooth_min(short_of_choking, log(p / back), CHOKING_CORNER) == 0,
            "The throat is choked, or else at the back pressure",
        )
        return throat.density * u

    def _maps(self, value: Callable[[str], Value]) -> dict[str, tuple[Map, Value]]:
        """The two maps in use, each with its argument, by the quantity behind that."""
        maps = {}
        ratio = value("relative_velocity_ratio")
        if points := self.option("velocity_map"):
            maps["relative_velocity_ratio"] = own_map(points), ratio
        else:
            maps["relative_velocity_ratio"] = BY_DROP, 1 / ratio
        if points := self.option("opening_map"):
            maps["opening"] = own_map(points), value("opening")
        else:
            maps["relative_volume_flow"] = BY_VOLUME_FLOW, sqrt(value("relative_volume_flow"))
        return maps

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = super().defaults(setting)
        if setting.given.get("nozzle") == "variable":
            defaults |= OPENINGS | {"throttling": 0.0}
        else:
            defaults |= {"opening": 1.0} | kept_dry(setting)
        for size, at_design in AT_DESIGN.items():
            if setting.sizing and size not in setting.given:
                defaults |= at_design
        return defaults

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        for name, (curve, x) in self._maps(reading.__getitem__).items():
            if not curve.low - 1e-3 <= x <= curve.high + 1e-3:
                findings.warnings.append(f"{name} is outside its map, which is continued.")
        return findings
