"""Screw and scroll expanders: a chamber that grows by a fixed ratio, and then opens.

The work is eq. 10 of Zhou et al. (2022). The optional losses are those of Lemort et al. (2009).
"""

import math
from typing import Any, ClassVar, NamedTuple

from ...cases import units
from ...cases.registry import (
    EFFICIENCY,
    NOT_NEGATIVE,
    POSITIVE,
    Ideal,
    Option,
    Quantity,
    Query,
    Role,
    constant,
)
from ...fluids.states import Phase, State
from ...nlp.maths import Value, sqrt
from ...nlp.unknown import Unknown
from ..machine import ISENTROPIC_EFFICIENCY
from ..unit import Evaluator, Setting, component
from .simple import POWER, VOLUME_RATIO, ExpanderData

ScrewExpander: Any
ScrollExpander: Any
USUAL_SPEED = 3000 * units.SPEED.factor
CHOKED_FLUX = 0.62  # over √(pρ), for the ratio of heat capacities of an organic vapour
PEAK = constant(
    units.FRACTION, "With a matched volume ratio, before the losses below", 0.77, EFFICIENCY
)


class Measured(NamedTuple):
    """Calibrated on one machine. Its losses are for each cubic metre of swept volume."""

    peak_efficiency: float
    leakage_area: float
    friction_torque: float
    supply_area: float


def _power(largest: float, better: str) -> Quantity:
    why = f"such machines are not built so large. Try the model {better}."
    return POWER.but(query=Query("size", "max", largest, why))


class VolumetricData(ExpanderData):
    """Every loss stays in the fluid as heat. The inlet may be wet."""

    declares = ExpanderData.declares | {
        "efficiency": ISENTROPIC_EFFICIENCY,
        "peak_efficiency": PEAK,
        "built_in_ratio": Quantity(
            units.NUMBER,
            "The chamber's last over its first volume",
            Role.HARDWARE,
            design_limits=(2, 5),
            valid=(1, 50),
        ),
        "swept_volume": Quantity(
            units.SMALL_VOLUME, "Taken in at each turn", Role.HARDWARE, valid=POSITIVE
        ),
        "speed": Quantity(units.SPEED, "Shaft speed", Role.SETTING, valid=POSITIVE),
        "design_speed": Quantity(
            units.SPEED,
            "For the design only; as near 3000 rpm as allowed, if no size or speed is fixed",
            valid=POSITIVE,
            design_only=True,
        ),
        "volume_ratio": VOLUME_RATIO,
        "losses": Option(
            str,
            "Those of a measured machine, in proportion to its size, besides any given below",
            "given",
            ("given", "measured"),
            ideal=Ideal("no measured losses in the expander", "measured"),
        ),
        "leakage_area": constant(units.SMALL_AREA, "Of a choked leak past it", 0.0, NOT_NEGATIVE),
        "friction_torque": constant(units.TORQUE, "At any speed", 0.0, NOT_NEGATIVE),
        "supply_area": Quantity(
            units.SMALL_AREA,
            "Of an inlet port that loses its dynamic pressure",
            Role.CONSTANT,
            valid=POSITIVE,
        ),
        "release_ratio": Quantity(
            units.NUMBER, "The chamber's last pressure over the outlet's; below 1 it over-expands"
        ),
        "filling_factor": Quantity(units.NUMBER, "Flow over swept flow at the inlet's density"),
    }
    needs_stand_in = False
    takes_liquid = True
    controls = ("speed",)
    resizable = ("swept_volume", "built_in_ratio")
    measured: ClassVar[Measured]

    def build(self) -> None:
        super().build()
        inlet, outlet, _ = self.ends
        self.speed = Unknown(self._speed_guess, lower=0)
        turns = self.speed / (2 * math.pi)
        self.swept_volume = Unknown(inlet.flow / inlet.density / turns, lower=0)
        leakage_area, torque, ports = self._losses()
        filled = self._add_supply(ports) if ports else inlet
        self.built_in_ratio = Unknown(3.0, lower=1)
        self.release_pressure = p = Unknown(inlet.p / self.built_in_ratio, lower=0)
        released = self.state("released", Phase.WET_OR_DRY, p, s=filled.s)

        swept = filled.density * self.swept_volume * turns
        leaked = CHOKED_FLUX * leakage_area * sqrt(filled.p * filled.density)
        work = filled.h - released.h + (p - outlet.p) / released.density
        self.equation(
            "expansion",
            filled.density == self.built_in_ratio * released.density,
            "The chamber grows at constant entropy",
        )
        self.equation("filling", inlet.flow == swept + leaked, "What is not swept, leaks")
        self.equation(
            "work",
            inlet.flow * (inlet.h - outlet.h)
            == self.peak_efficiency * swept * work - torque * self.speed,
            "The chamber's work, with the jump to the outlet's pressure, less friction",
        )
        self.expose(
            design_speed=1.0 * self.speed,
            release_ratio=p / outlet.p,
            filling_factor=inlet.flow / (inlet.density * self.swept_volume * turns),
        )

    def _losses(self) -> tuple[Value, Value, list[Value]]:
        """The leak's area, the friction's torque, and the area of each supply port."""
        ports = []
        if "supply_area" in self.config.given:
            self.supply_area = Unknown(lower=0)
            ports.append(self.supply_area)
        if self.option("losses") != "measured":
            return self.leakage_area, self.friction_torque, ports
        leak = self.swept_volume * self.measured.leakage_area
        torque = self.swept_volume * self.measured.friction_torque
        port = self.swept_volume * self.measured.supply_area
        return self.leakage_area + leak, self.friction_torque + torque, [*ports, port]

    def _add_supply(self, ports: list[Value]) -> State:
        inlet = self.states["inlet"]
        lost = sum((inlet.flow / area) ** 2 for area in ports) / (2 * inlet.density)
        self.supply_pressure = p = Unknown(inlet.p**2 / (inlet.p + lost), lower=0)
        self.equation("supply_loss", p == inlet.p - lost, "The port's jet is not recovered")
        phase = Phase.SUPERCRITICAL if self.is_transcritical else Phase.WET_OR_DRY
        return self.state("filled", phase, p, h=inlet.h)

    def _speed_guess(self, value: Evaluator) -> float:
        if not self.swept_volume.fixed:
            return USUAL_SPEED
        inlet = self.states["inlet"]
        return 2 * math.pi * value(inlet.flow / inlet.density / self.swept_volume)

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults, given = super().defaults(setting), setting.given
        if given.get("losses") == "measured":
            defaults["peak_efficiency"] = cls.measured.peak_efficiency
        if not given.keys() & {"swept_volume", "speed"}:  # any pair with one product would do
            low, high = given.get("speed.min", 0.0), given.get("speed.max", math.inf)
            # A limit that rested on this speed would seem to bind.
            room = min(0.01 * USUAL_SPEED, (high - low) / 2)
            inside = min(max(USUAL_SPEED, low + room), high - room)
            defaults["design_speed"] = USUAL_SPEED if low < USUAL_SPEED < high else inside
        return defaults


@component("ScrewExpander", "screw", "expander")
class ScrewExpanderData(VolumetricData):
    """A twin-screw machine."""

    declares = VolumetricData.declares | {"power": _power(2e6, '"radial" or "axial"')}
    measured = Measured(0.737, 0.0982, 30.2e3, 0.558)  # Ziviani's single screw


@component("ScrollExpander", "scroll", "expander")
class ScrollExpanderData(VolumetricData):
    """The same equations, with the efficiency of a small machine."""

    declares = VolumetricData.declares | {
        "peak_efficiency": PEAK.but(default=0.63),
        "power": _power(30e3, '"screw" or "radial"'),
    }
    measured = Measured(0.842, 0.0, 5.06e3, 0.430)  # the open-drive scroll of Declaye et al.
