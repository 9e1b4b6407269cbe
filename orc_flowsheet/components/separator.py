"""A drum in which a wet stream parts into its saturated vapour and its saturated liquid."""

from typing import Any, ClassVar

from ..cases import units
from ..cases.registry import POSITIVE, SIMPLE, Declaration, Quantity
from ..fluids.states import Phase
from ..nlp.maths import Value
from .standalone.ports import streams
from .unit import EXERGY, Surroundings, UnitData, component

Separator: Any


@component("Separator", SIMPLE, "separator")
class SeparatorData(UnitData):
    """Its ports are `inlet`, `vapour_outlet` and `liquid_outlet`."""

    declares: ClassVar[dict[str, Declaration]] = {
        "pressure": Quantity(units.PRESSURE, "Of all three streams", valid=POSITIVE),
        "temperature": Quantity(units.TEMPERATURE, "Of the liquid", valid=POSITIVE),
        "quality": Quantity(
            units.NUMBER, "The vapour's share of the flow", limits=(1e-4, 1 - 1e-4), valid=(0, 1)
        ),
        "vapour_flow": Quantity(units.MASS_FLOW, "Mass flow", valid=POSITIVE),
        "liquid_flow": Quantity(units.MASS_FLOW, "Mass flow", valid=POSITIVE),
        **EXERGY,
    }

    def build(self) -> None:
        super().build()
        inlet = self.port("inlet", Phase.TWO_PHASE)
        vapour = self.port("vapour_outlet", Phase.VAPOUR)
        liquid = self.port("liquid_outlet", Phase.LIQUID)
        self.equation("mass_balance", vapour.flow + liquid.flow == inlet.flow, "Nothing leaks")
        self.equation("lever_rule", vapour.flow == inlet.quality * inlet.flow, "No heat is lost")
        for name, outlet, quality in (("vapour", vapour, 1), ("liquid", liquid, 0)):
            self.equation(f"{name}_pressure", outlet.p == inlet.p, "No pressure drop")
            self.equation(f"saturated_{name}", outlet.quality == quality, "They part fully")
        self.expose(
            pressure=inlet.p,
            temperature=1.0 * liquid.T,
            quality=inlet.quality,
            vapour_flow=vapour.flow,
            liquid_flow=liquid.flow,
        )

    def guess_outlets(self) -> None:
        (inlet,), outlets = streams(self)
        for outlet, h in zip(outlets, inlet.enthalpy_range()[::-1], strict=True):
            outlet.start(inlet.flow / 2, inlet.p, h)

    def exergy_flows(self, ambient: Surroundings) -> tuple[Value, Value]:
        return 0.0, 0.0
