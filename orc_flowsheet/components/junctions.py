"""Where the two branches of a dual-pressure cycle part, and where they meet again."""

from typing import Any, ClassVar

from ..cases import units
from ..cases.registry import SIMPLE, Declaration, Quantity
from ..fluids.states import Phase
from ..nlp.maths import Value
from .unit import EXERGY, UnitData, component

Splitter: Any
Mixer: Any


@component("Splitter", SIMPLE, "splitter")
class SplitterData(UnitData):
    """Shares the condensate between `outlet` and `lp_outlet`."""

    declares: ClassVar[dict[str, Declaration]] = {
        "fraction": Quantity(
            units.FRACTION,
            "The low-pressure branch's share of the flow",
            limits=(0.001, 0.999),
            valid=(1e-6, 1 - 1e-6),
        ),
        **EXERGY,
    }

    def build(self) -> None:
        super().build()
        inlet, high, low = (self.port(n, Phase.LIQUID) for n in ("inlet", "outlet", "lp_outlet"))
        self.equation("mass_balance", high.flow + low.flow == inlet.flow, "Nothing leaks")
        for name, branch in (("high", high), ("low", low)):
            self.equation(f"{name}_pressure", branch.p == inlet.p, "No pressure drop")
            self.equation(f"{name}_enthalpy", branch.h == inlet.h, "No heat is lost")
        self.expose(fraction=low.flow / inlet.flow)

    def exergy_flows(self, ambient: Any) -> tuple[Value, Value]:
        return 0.0, 0.0


@component("Mixer", SIMPLE, "mixer")
class MixerData(UnitData):
    """Joins the exhausts at `inlet` and `lp_inlet`, which have one pressure."""

    declares: ClassVar[dict[str, Declaration]] = dict(EXERGY)

    def build(self) -> None:
        super().build()
        high, low, outlet = (
            self.port(n, Phase.WET_OR_DRY) for n in ("inlet", "lp_inlet", "outlet")
        )
        self.equation("mass_balance", high.flow + low.flow == outlet.flow, "Nothing leaks")
        self.equation("high_pressure", high.p == outlet.p, "No pressure drop")
        self.equation("low_pressure", low.p == outlet.p, "Nor here")
        self.equation(
            "energy_balance",
            high.flow * (high.h - outlet.h) == low.flow * (outlet.h - low.h),
            "What one stream gains, the other loses",
        )

    def exergy_flows(self, ambient: Any) -> tuple[Value, Value]:
        """Mixing makes nothing of use."""
        outlet, inlets = self.states["outlet"], (self.states["inlet"], self.states["lp_inlet"])
        return sum(inlet.exergy_drop(outlet, ambient.temperature) for inlet in inlets), 0.0
