"""What expanders and pumps share: an inlet, an outlet, and the isentropic outlet between."""

from collections.abc import Mapping
from typing import Any, ClassVar

from ..cases import units
from ..cases.registry import EFFICIENCY, POSITIVE, Declaration, Quantity
from ..fluids.flash import flash
from ..fluids.states import Phase, State, on_numbers
from ..nlp.unknown import Unknown
from .pricing import RATED_POWER
from .standalone.ports import streams
from .unit import EXERGY, UnitData

PROPERTIES = {
    "pressure": Quantity(units.PRESSURE, "Pressure", valid=POSITIVE),
    "temperature": Quantity(units.TEMPERATURE, "Temperature", valid=POSITIVE),
    "enthalpy": Quantity(units.ENTHALPY, "Enthalpy"),
    "entropy": Quantity(units.ENTROPY, "Entropy"),
    "quality": Quantity(units.NUMBER, "Quality"),
}
"""Each is a result at the inlet and at the outlet."""
ISENTROPIC_EFFICIENCY = Quantity(units.FRACTION, "Isentropic efficiency here", valid=EFFICIENCY)


class MachineData(UnitData):
    declares: ClassVar[dict[str, Declaration]] = {
        "efficiency": ISENTROPIC_EFFICIENCY,
        "flow": Quantity(units.MASS_FLOW, "Mass flow", valid=POSITIVE),
        **{
            f"{end}_{name}": declared.but(doc=f"{declared.doc} at the {end}")
            for end in ("inlet", "outlet")
            for name, declared in PROPERTIES.items()
        },
        **EXERGY,
        "rated_power": RATED_POWER,
    }
    usual_pressure_ratio: ClassVar[float]
    """Outlet over inlet: a start for a machine on its own."""
    duty_point = (
        *("inlet.flow_mass", "inlet.pressure", "inlet.enth_mass", "inlet.temperature"),
        "outlet.pressure",
    )

    @classmethod
    def affects_cycle(cls, given: Mapping[str, Any]) -> bool:
        assumed = "design_efficiency" in given or "efficiency" in given
        return cls.optimised_with_cycle and not assumed

    @property
    def ends(self) -> tuple[State, State, State]:
        """The inlet, the outlet, and the outlet of an ideal machine."""
        return self.states["inlet"], self.states["outlet"], self.states["ideal"]

    def guess_outlets(self) -> None:
        (inlet,), (outlet,) = streams(self)
        outlet.start(inlet.flow, self.usual_pressure_ratio * inlet.p, inlet.h)
        if inlet.has_phases:
            fluid = on_numbers(self.fluid)
            s = flash(fluid, inlet.p, h=inlet.h).s
            outlet.start(inlet.flow, outlet.p, flash(fluid, outlet.p, s=s).h)

    def suction(self, arriving: Any) -> Any:
        """The state that the machine takes in, from that at its port."""
        return arriving

    def add_ends(self, inlet_phase: Phase, outlet_phase: Phase, typical_efficiency: float) -> None:
        inlet, outlet = self.port("inlet", inlet_phase), self.port("outlet", outlet_phase)
        inlet = self.suction(inlet)
        if self.carries_medium:
            self.states["ideal"] = inlet.pumped_to(outlet.p)
        else:
            self.state("ideal", outlet.phase, outlet.p, s=inlet.s)
        self.efficiency = Unknown(typical_efficiency, lower=1e-3, scale=1)
        self.add_constants()
        self.equation("mass_balance", outlet.flow == inlet.flow, "Nothing leaks")
        self.expose(flow=inlet.flow)
        self.watched["energy_given"] = [inlet.flow * (outlet.h - inlet.h)]
        self.expose_state("inlet", inlet, *PROPERTIES)
        self.expose_state("outlet", outlet, *PROPERTIES)
