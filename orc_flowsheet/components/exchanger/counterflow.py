"""What every steady exchanger adds to its balances: results, defaults, cost and checks."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from pyomo.network import Port

from ...cases import units
from ...cases.paths import COLD, HOT
from ...errors import CaseError
from ...fluids.states import MediumState, ModelFluid, Phase, State
from ...nlp.compiled import Array
from ...nlp.maths import Value, smooth_max
from ...nlp.unknown import Unknown
from ..pricing import Purchase
from ..standalone.initialisation import exchange_heat
from ..standalone.ports import streams
from ..unit import Findings, Reading, Setting, Surroundings, UnitData, Watched
from .balances import BalancesData
from .cells import Cell
from .losses import add_stated_drop, drop_limits
from .names import AREA, CONDUCTANCE, EVERY_EXCHANGER, SIMILAR_TRIANGLES
from .pinch import PinchWatch
from .sides import FluidSide
from .similar_triangles import broken_pinch, estimated_pinch

DESIGN_PINCH = {"evaporator": 10.0, "condenser": 5.0, "recuperator": 10.0, "exchanger": 10.0}  # K
SMALLEST_PINCH = 1.0  # K: the default where cost or effectiveness settles the pinch
STEEL_DENSITY = 7900.0  # kg/m³
TUBE_DEPTHS = 4e-3, 1.5e-3  # m³/m², of a 16 mm bore and of a wall of 1.5 mm: our assumption


class Wall(NamedTuple):
    """What stores fluid and heat in a transient."""

    area: Value
    volume: Value
    """Of the working fluid."""
    metal: Value
    """Its mass."""


class CounterflowData(BalancesData):
    """A model adds its `area`, and says what its hardware is.

    Its ports are also there as `hot_inlet`, `cold_outlet` and so on.
    """

    declares = EVERY_EXCHANGER | {"conductance": CONDUCTANCE.but(design_only=True), "area": AREA}
    ratings: ClassVar[dict[str, str]] = {"rated_pressure": "pressure"}
    equipment = ""  # for its cost, where the model settles that
    has_transient_form: ClassVar[bool] = True
    follows_flow: ClassVar[bool] = False
    """Whether its heat transfer depends on the flows."""
    loads_fans: ClassVar[bool] = False
    """Whether the fans of a source or a sink pay for the drop of its gas."""

    def build(self) -> None:
        super().build()
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        self.pinch_watch = PinchWatch(self)
        self.in_use: Value = 1.0  # the share of the surface
        if self.config.family == "recuperator":
            self._add_bypass()
            self._expose_recuperation()
        self.expose(
            pressure=outlet.p,
            duty=self.sign * self.rate * (outlet.h - inlet.h),
            conductance=sum(cell.duty / cell.mean_difference for cell in self.cells) / self.in_use,
        )
        self._expose_side(HOT)
        self._expose_side(COLD)
        self._expose_effectiveness()
        if not self.carries_medium:
            self._expose_saturation(outlet)

    @property
    def duty_point(self) -> tuple[str, ...]:  # type: ignore[override]
        """A stream that may leave saturated is held at its outlet, or a drop would flash it."""
        may_flash = isinstance(self.other, FluidSide) and self.config.family != "recuperator"
        return (
            *("inlet.flow_mass", "inlet.enth_mass", "outlet.pressure", "outlet.enth_mass"),
            *("inlet.temperature", "outlet.temperature", "bypass", "secondary_inlet.flow_mass"),
            *("secondary_inlet.temperature", "secondary_inlet.enth_mass"),
            "secondary_outlet.pressure" if may_flash else "secondary_inlet.pressure",
        )

    def guess_outlets(self) -> None:
        exchange_heat(*streams(self), self.sign)

    def _get_stream_table_contents(self, time_point: float = 0) -> Any:
        names = {}
        for end in ("inlet", "outlet"):
            names[end] = f"{self.leading}_{end}"
            names[f"secondary_{end}"] = f"{self.opposite}_{end}"
        return super()._get_stream_table_contents(time_point).rename(columns=names)

    @property
    def gas_side(self) -> str:
        """The side with air or another gas, or else with a recuperator's exhaust; or ""."""
        for side in (self.opposite, self.leading):
            inlet = self.ends_of(side)[0]
            if isinstance(inlet, MediumState) and inlet.phase is Phase.VAPOUR:
                return side
        return HOT if self.config.family == "recuperator" else ""

    def _add_bypass(self) -> None:
        self.bypass = Unknown(0.0, upper=0.9999, scale=1)
        self.in_use = 1 - self.bypass
        self.port_variables["bypass"] = self.bypass

    def _expose_recuperation(self) -> None:
        inlet, outlet, exhaust = self.states["inlet"], self.states["outlet"], self.other.exit
        self.expose(
            outlet_temperature=outlet.T,
            temperature_rise=outlet.T - inlet.T,
            exhaust_temperature=exhaust.T,
        )
        self.expose_state("exhaust", exhaust, "quality")

    def _expose_side(self, side: str) -> None:
        """The ports, results and stated losses whose names start with "hot" or "cold"."""
        inlet, outlet = self.ends_of(side)
        leads = side == self.leading
        for end in ("inlet", "outlet"):
            port = self.component(end if leads else f"secondary_{end}")
            self.add_component(f"{side}_{end}", Port(extends=port))
        self.expose(**{f"{side}_flow": inlet.flow})
        self.expose_state(f"{side}_inlet", inlet, "temperature")
        self.expose_state(f"{side}_outlet", outlet, "temperature", "quality")
        has_drop = self.has_pressure_drop if leads else self.has_secondary_drop
        if has_drop:
            self.expose(**{f"{side}_pressure_drop": inlet.p - outlet.p})
        if self.states_drop(side):
            add_stated_drop(self, side, inlet, outlet)
        if side == HOT and "heat_loss" in self.config.given:
            self.watched["energy_given"] = [self.heat_loss * inlet.flow * (outlet.h - inlet.h)]

    def _expose_effectiveness(self) -> None:
        (hot_in, hot_out), (cold_in, cold_out) = self.ends_of(HOT), self.ends_of(COLD)
        larger_change = smooth_max(hot_in.T - hot_out.T, cold_out.T - cold_in.T, 1e-4)
        self.expose(effectiveness=larger_change / (hot_in.T - cold_in.T))

    def _expose_saturation(self, outlet: State) -> None:
        if outlet.glides:
            self.expose(glide=outlet.saturation.T_dew - outlet.saturation.T_bubble)
        if outlet.phase is Phase.VAPOUR:
            dew = outlet.saturation.T_dew
            self.expose(saturation_temperature=dew, superheat=outlet.T - dew)
        if outlet.phase is Phase.TWO_PHASE:
            self.expose(saturation_temperature=1.0 * outlet.T)
        if outlet.phase is Phase.LIQUID:
            bubble = outlet.saturation.T_bubble
            self.expose(saturation_temperature=bubble, subcooling=bubble - outlet.T)

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults = drop_limits(setting.given)
        if setting.sizing:
            is_settled = setting.weighs_cost or "effectiveness" in setting.given
            defaults["pinch"] = SMALLEST_PINCH if is_settled else DESIGN_PINCH[setting.family]
            if setting.family == "recuperator":
                defaults["bypass"] = 0.0
        return defaults

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        is_air_cooled = setting.family == "condenser" and setting.faces_gas
        equipment = cls.equipment or ("air-cooler" if is_air_cooled else "shell-and-tube")
        return [Purchase(equipment, cls.wall_area(value), units.AREA, value("rated_pressure"))]

    @classmethod
    def installed_area(cls, value: Callable[[str], Value]) -> Value:
        """From the hardware alone, so that an idle exchanger has one too."""
        return value("area")

    @classmethod
    def wall_area(cls, value: Callable[[str], Value]) -> Value:
        """The same without any fins."""
        return cls.installed_area(value)

    @classmethod
    def wall(cls, unit: UnitData) -> Wall:
        """What a transient exchanger with this model's hardware holds."""
        area = cls.installed_area(unit.quantity)
        depth, thickness = cls.depths(unit)
        metal = getattr(unit, "metal_mass", STEEL_DENSITY * thickness * area)
        return Wall(area, getattr(unit, "volume", depth * area), metal)

    @classmethod
    def depths(cls, unit: UnitData) -> tuple[Value, Value]:
        """The volumes of working fluid and of metal, for each square metre."""
        return TUBE_DEPTHS

    @classmethod
    def resistances(
        cls, unit: UnitData, cell: Cell, flow: Value, flux: Value
    ) -> tuple[Value, Value]:
        """In a transient: from the wall's middle to the working fluid, and to the other stream."""
        raise CaseError(f"{unit.local_name}.model has no transient form.")

    def exergy_flows(self, ambient: Surroundings) -> tuple[Value, Value]:
        own = self.states["inlet"].exergy_drop(self.states["outlet"], ambient.temperature)
        other = self.other.entry.exergy_drop(self.other.exit, ambient.temperature)
        return (other, -own) if self.sign > 0 else (own, -other)

    def limited(self, name: str) -> list[Value]:
        if name != "pinch":
            return super().limited(name)
        return [estimated_pinch(self)] if self._estimates_pinch else self.pinch_watch.differences()

    def samples(self, watched: Watched) -> dict[str, tuple[ModelFluid, Array]]:
        return self.pinch_watch.samples(watched)

    def measure(self, watched: Watched) -> dict[str, Sequence[Any]]:
        return self.pinch_watch.measure(watched)

    def inspect(self, reading: Reading) -> Findings:
        pinch = reading.get("pinch")
        findings = self.pinch_watch.inspect(reading, None if self._estimates_pinch else pinch)
        findings.values |= self._losses_left_out
        if pinch and self._estimates_pinch and not findings.faults:
            findings.warnings += broken_pinch(findings.values["pinch"], pinch)
        if not self.carries_medium and reading["pressure"] > self.fluid.max_pressure * (1 - 1e-6):
            edge = units.PRESSURE.show(self.fluid.max_pressure)
            findings.warnings.append(f"pressure is at or above {edge}, where property data end.")
        return findings

    @cached_property
    def _losses_left_out(self) -> dict[str, float]:
        names = ("heat_loss", "hot_pressure_drop", "cold_pressure_drop")
        return {name: 0.0 for name in names if not hasattr(self, name)}

    @property
    def _estimates_pinch(self) -> bool:
        return self.option("pinch_method") == SIMILAR_TRIANGLES
