"""Where a stream parts in two, and where two meet."""

from typing import Any, ClassVar

from pyomo.common.config import ConfigValue

from ..cases import units
from ..cases.registry import SIMPLE, Declaration, Quantity
from ..fluids.states import Phase
from ..nlp.maths import Value, sqrt
from .unit import EXERGY, Surroundings, UnitData, component

Splitter: Any
Mixer: Any
LEAST_SHARE = 0.001
ROUNDING = 10.0  # Pa


@component("Splitter", SIMPLE, "splitter")
class SplitterData(UnitData):
    """Shares a stream between `outlet` and its second branch, `lp_outlet`."""

    declares: ClassVar[dict[str, Declaration]] = {
        "fraction": Quantity(
            units.FRACTION,
            "The second branch's share of the flow",
            limits=(LEAST_SHARE, 1 - LEAST_SHARE),
            valid=(1e-6, 1 - 1e-6),
        ),
        **EXERGY,
    }
    controls = ("fraction",)

    def build(self) -> None:
        super().build()
        inlet, first, second = (
            self.port(name, Phase.LIQUID) for name in ("inlet", "outlet", "lp_outlet")
        )
        self.equation("mass_balance", first.flow + second.flow == inlet.flow, "Nothing leaks")
        for name, branch in (("first", first), ("second", second)):
            self.equation(f"{name}_pressure", branch.p == inlet.p, "No pressure drop")
            same = branch.T == inlet.T if self.carries_medium else branch.h == inlet.h
            self.equation(f"{name}_enthalpy", same, "No heat is lost")
        self.expose(fraction=second.flow / inlet.flow)

    def exergy_flows(self, ambient: Surroundings) -> tuple[Value, Value]:
        return 0.0, 0.0


@component("Mixer", SIMPLE, "mixer")
class MixerData(UnitData):
    """Joins the streams at `inlet` and `lp_inlet`, at one pressure."""

    CONFIG = UnitData.CONFIG()
    CONFIG.declare(
        "throttles",
        ConfigValue(False, bool, "Whether the higher pressure is throttled, in place of set equal"),
    )
    declares: ClassVar[dict[str, Declaration]] = dict(EXERGY)

    def build(self) -> None:
        super().build()
        first, second, outlet = (
            self.port(name, Phase.WET_OR_DRY) for name in ("inlet", "lp_inlet", "outlet")
        )
        self.equation("mass_balance", first.flow + second.flow == outlet.flow, "Nothing leaks")
        if self.config.throttles:
            self.equation("lower_pressure", outlet.p == lower(first.p, second.p), "By throttling")
        else:
            self.equation("first_pressure", first.p == outlet.p, "No pressure drop")
            self.equation("second_pressure", second.p == outlet.p, "No pressure drop")
        self.equation(
            "energy_balance",
            first.flow * (first.h - outlet.h) == second.flow * (outlet.h - second.h),
            "What one stream gains, the other loses",
        )

    def exergy_flows(self, ambient: Surroundings) -> tuple[Value, Value]:
        """Mixing makes nothing of use."""
        outlet, inlets = self.states["outlet"], (self.states["inlet"], self.states["lp_inlet"])
        return sum(inlet.exergy_drop(outlet, ambient.temperature) for inlet in inlets), 0.0


def lower(a: Value, b: Value) -> Value:
    """The lower of two pressures: smooth, and exact where the two are equal."""
    return (a + b) / 2 - sqrt(((a - b) / 2) ** 2 + ROUNDING**2) + ROUNDING
