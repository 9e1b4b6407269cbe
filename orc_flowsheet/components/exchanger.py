"""A counterflow heat exchanger, split into phase zones and then into cells."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, ClassVar

from ..cases import units
from ..cases.registry import NOT_NEGATIVE, POSITIVE, SIMPLE, Declaration, Option, Quantity, Role
from ..fluids.states import CORNER, Phase, State
from ..nlp.compiled import Array
from ..nlp.formula import formula
from ..nlp.maths import Value, exp, log, smooth_max, smooth_min, sqrt
from ..nlp.unknown import Unknown
from .pinch import PinchWatch
from .unit import Findings, Reading, Setting, UnitData, component

Exchanger: Any
CELLS, SUPERCRITICAL_CELLS = 4, 16
DESIGN_PINCH = {"evaporator": 10.0, "condenser": 5.0}
HIGHEST_SUBCRITICAL, LOWEST_SUPERCRITICAL = 0.95, 1.01  # of the critical pressure
CONDUCTANCE = Quantity(
    units.CONDUCTANCE, "UA: duty over log-mean difference, summed over the cells", valid=POSITIVE
)


@dataclass(frozen=True)
class Node:
    """A cross-section: the working fluid, and how far the other stream is from it."""

    state: State
    log_difference: Value
    other_temperature: Value


@dataclass(frozen=True)
class Cell:
    phase: Phase
    start: Node
    end: Node
    duty: Value
    mean_difference: Value


def log_mean(log_a: Value, log_b: Value) -> Value:
    """The log-mean of two differences, from their logarithms. Smooth where they are equal."""
    middle, half = (log_a + log_b) / 2, sqrt((log_a - log_b) ** 2 / 4 + 1e-6)
    return (exp(middle + half) - exp(middle - half)) / (2 * half)


@component("Exchanger", SIMPLE, "evaporator", "condenser")
class ExchangerData(UnitData):
    """No pressure drop; its hardware is a conductance. Nodes run with the working fluid."""

    declares: ClassVar[dict[str, Declaration]] = {
        "cells": Option(
            int,
            f"Cells in each phase zone: {CELLS}, or {SUPERCRITICAL_CELLS} if supercritical",
            choices=range(1, 201),
        ),
        "pinch": Quantity(
            units.DIFFERENCE,
            "Smallest temperature difference; 10 K and 5 K (condenser) while being sized",
            valid=(0.01, 1000),
            design_only=True,
            is_minimum=True,
        ),
        "superheat": Quantity(
            units.DIFFERENCE,
            "Outlet less dew temperature",
            limits=(0.0, None),
            valid=NOT_NEGATIVE,
            only="evaporator",
        ),
        "subcooling": Quantity(
            units.DIFFERENCE,
            "Bubble less outlet temperature",
            limits=(0.0, None),
            valid=NOT_NEGATIVE,
            only="condenser",
        ),
        "pressure": Quantity(units.PRESSURE, "Working fluid, at the outlet", valid=POSITIVE),
        "saturation_temperature": Quantity(
            units.TEMPERATURE, "Dew point (condenser: bubble point) at the outlet", valid=POSITIVE
        ),
        "duty": Quantity(units.POWER, "Heat passed", valid=POSITIVE),
        "conductance": CONDUCTANCE.but(role=Role.HARDWARE),
    }
    duty_point = (
        *("inlet.flow_mass", "inlet.enth_mass", "outlet.pressure", "outlet.enth_mass"),
        *("secondary_inlet.flow_mass", "secondary_inlet.pressure", "secondary_inlet.temperature"),
    )
    has_pressure_drop = False

    def build(self) -> None:
        super().build()
        self.sign = 1 if self.config.family == "evaporator" else -1  # +1 heats the working fluid
        phases = self._phases()
        inlet, outlet = self.port("inlet", phases[0]), self.port("outlet", phases[-1])
        entry, leaving = map(self.secondary_port, ("secondary_inlet", "secondary_outlet"))
        self.other = {"entry": entry, "exit": leaving}

        self.equation("mass_balance", outlet.flow == inlet.flow, "Nothing leaks")
        self.equation("secondary_mass_balance", leaving.flow_mass == entry.flow_mass, "Nor here")
        self.equation("secondary_pressure", leaving.pressure == entry.pressure, "For properties")
        if not self.has_pressure_drop:
            self.equation("same_pressure", outlet.p == inlet.p, "No pressure drop")
        self.equation(
            "energy_balance",
            inlet.flow * (outlet.h - inlet.h)
            == entry.flow_mass * (entry.enth_mass - leaving.enth_mass),
            "What one stream gains, the other loses",
        )
        self.zones = self._add_zones(phases)
        self.pieces = [
            Cell(
                phase,
                a,
                b,
                self.sign * inlet.flow * (b.state.h - a.state.h),
                log_mean(a.log_difference, b.log_difference),
            )
            for phase, nodes in self.zones
            for a, b in pairwise(nodes)
        ]
        self.pinch_watch = PinchWatch(self)
        self.expose(
            pressure=outlet.p,
            duty=self.sign * inlet.flow * (outlet.h - inlet.h),
            conductance=sum(cell.duty / cell.mean_difference for cell in self.pieces),
        )
        if outlet.phase is Phase.VAPOUR:
            dew = outlet.saturation.T_dew
            self.expose(saturation_temperature=dew, superheat=outlet.T - dew)
        if outlet.phase is Phase.LIQUID:
            bubble = outlet.saturation.T_bubble
            self.expose(saturation_temperature=bubble, subcooling=bubble - outlet.T)

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        fluid = setting.fluid
        limits = {"pressure.max": HIGHEST_SUBCRITICAL * fluid.critical_pressure}
        if setting.family == "condenser":
            limits["pressure.min"] = 1.0001 * fluid.min_saturation_pressure
        elif setting.cycle == "transcritical":
            limits["pressure.min"] = LOWEST_SUPERCRITICAL * fluid.critical_pressure
            limits["pressure.max"] = fluid.max_pressure
        return limits | ({"pinch": DESIGN_PINCH[setting.family]} if setting.sizing else {})

    def limited(self, name: str) -> list[Value]:
        return self.pinch_watch.differences() if name == "pinch" else super().limited(name)

    def samples(self, reading: Reading) -> Array:
        return self.pinch_watch.samples(reading)

    def inspect(self, reading: Reading) -> Findings:
        findings = self.pinch_watch.inspect(reading, reading.get("pinch"))
        if reading["pressure"] > self.fluid.max_pressure * (1 - 1e-6):
            edge = units.PRESSURE.show(self.fluid.max_pressure)
            findings.warnings.append(f"pressure is at or above {edge}, where property data end.")
        return findings

    def add_node(self, name: str, state: State) -> Node:
        """Find the other stream's temperature across the wall from a state."""
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        entry, leaving = self.other["entry"], self.other["exit"]
        along = (state.h - inlet.h) / (outlet.h - inlet.h)
        opposite = leaving.temperature + along * (entry.temperature - leaving.temperature)
        # By its logarithm, a difference cannot change sign.
        guess = log(smooth_max(self.sign * (opposite - state.T), 0.3, 0.05))
        log_difference = Unknown(guess, upper=8, scale=1)
        self.add_component(f"{name}_log_difference", log_difference)
        temperature = state.T + self.sign * exp(log_difference)
        if state is inlet or state is outlet:
            relation = temperature == (leaving if state is inlet else entry).temperature
        else:
            enthalpy = self.config.secondary_package.enthalpy(temperature, entry.pressure)
            given_up = entry.flow_mass * (entry.enth_mass - enthalpy)
            relation = given_up == inlet.flow * (outlet.h - state.h)
        self.equation(f"{name}_balance", relation, "Heat is conserved from here to the outlet")
        return Node(state, log_difference, temperature)

    def _phases(self) -> tuple[Phase, ...]:
        if self.config.family == "condenser":
            return Phase.WET_OR_DRY, Phase.TWO_PHASE, Phase.LIQUID
        if self.is_transcritical:
            return (Phase.SUPERCRITICAL,)
        return Phase.LIQUID, Phase.TWO_PHASE, Phase.VAPOUR

    def _add_zones(self, phases: tuple[Phase, ...]) -> list[tuple[Phase, list[Node]]]:
        """Cells take equal shares of their zone's duty. A zone may shrink to nothing."""
        cells = self.option("cells") or (CELLS if len(phases) > 1 else SUPERCRITICAL_CELLS)
        zones, last = [], self.add_node("inlet", self.states["inlet"])
        for number, phase in enumerate(phases):
            if number == len(phases) - 1:
                end = self.add_node("outlet", self.states["outlet"])
            else:
                end = self._add_boundary(f"boundary_{number + 1}", {phase, phases[number + 1]})
            nodes = [last]
            for i in range(1, cells):
                name = f"node_{number + 1}_{i}"
                h = last.state.h + i / cells * (end.state.h - last.state.h)
                nodes.append(
                    self.add_node(name, self.state(name, phase, self._pressure(name), h=h))
                )
            zones.append((phase, [*nodes, end]))
            last = end
        return zones

    def _add_boundary(self, name: str, between: set[Phase]) -> Node:
        p = self._pressure(name)
        saturated = formula(self.fluid.saturation)(p)
        h = saturated.h_liquid if Phase.LIQUID in between else saturated.h_vapour
        if Phase.WET_OR_DRY in between:  # a wet inlet starts to condense at once
            h = smooth_min(h, self.states["inlet"].h, CORNER * self.fluid.gas_constant)
        return self.add_node(name, self.state(name, Phase.TWO_PHASE, p, h=h))

    def _pressure(self, name: str) -> Value:
        inlet, outlet = self.states["inlet"], self.states["outlet"]
        if not self.has_pressure_drop:
            return outlet.p
        self.add_component(f"{name}_pressure", Unknown((inlet.p + outlet.p) / 2, *outlet.p.bounds))
        return self.component(f"{name}_pressure")
