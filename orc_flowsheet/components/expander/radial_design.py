"""The efficiency of a radial-inflow turbine before it has a geometry, after Li et al. (2018)."""

import math
from typing import Any

from ...cases import units
from ...cases.registry import NOT_NEGATIVE, POSITIVE, Option, Quantity, Query, Role, constant
from ...cases.units import DEGREE
from ...correlations import radial_design as li
from ...fluids.states import Phase
from ...nlp.maths import sin, smooth_max, smooth_min, sqrt
from ...nlp.unknown import Unknown
from ..declarations import design_ratio, enthalpy_losses
from ..unit import Findings, Reading, Setting, component
from .simple import TOO_FAST, ExpanderData
from .wheel import LARGEST_WHEEL, ONE_WHEEL_RATIO, PREDICTION, SHORT_BLADES, TOO_LARGE, usual_speed

RadialDesign: Any
LOSSES = ("stator", "passage", "exit", "disc_friction", "clearance")
NEAR_THE_BEST = 0.2  # of the best velocity ratio: our own round figure
TALLEST_BLADE = 0.43  # over the mean diameter; the hub is then 0.4 of the tip


@component("RadialDesign", "radial-design", "expander")
class RadialDesignData(ExpanderData):
    """It passes any flow: the blades are as tall as that needs. Station 1 is the rotor's inlet and
    2 its exit. Angles are from the tangent."""

    declares = ExpanderData.declares | {
        **PREDICTION,
        "speed": Quantity(units.SPEED, "Shaft speed", Role.SETTING, valid=POSITIVE),
        "wheel_diameter": Quantity(
            units.SMALL_LENGTH,
            "At its inlet",
            Role.HARDWARE,
            valid=POSITIVE,
            query=Query("size", "max", LARGEST_WHEEL, TOO_LARGE),
        ),
        "velocity_coefficient": constant(
            units.NUMBER, "Real over isentropic velocity in the stator", 0.95, (0.5, 0.999)
        ),
        "rotor_coefficient": constant(units.NUMBER, "The same in the rotor", 0.85, (0.5, 0.999)),
        "vane_angle": constant(units.ANGLE, "Of the stator", 15 * DEGREE, (DEGREE, 60 * DEGREE)),
        "exit_angle": constant(units.ANGLE, "Of the rotor", 30 * DEGREE, (DEGREE, 80 * DEGREE)),
        "diameter_ratio": constant(units.NUMBER, "Mean exit over wheel diameter", 0.5, (0.1, 0.9)),
        "friction_coefficient": constant(units.NUMBER, "Of the disc", 4.0, NOT_NEGATIVE),
        "clearance_ratio": constant(units.NUMBER, "Over the exit blade height", 0.02, (0.01, 0.2)),
        "leakage": Option(str, "The form of the clearance loss", "li", ("li", "annulus")),
        "velocity_ratio": Quantity(
            units.NUMBER,
            "Tip speed over isentropic spouting velocity",
            valid=POSITIVE,
            design_only=True,
        ),
        "reaction": Quantity(units.NUMBER, "The rotor's share of the ideal drop", valid=(0, 0.95)),
        "relative_velocity_ratio": design_ratio(
            "Over the best for the blades; 1 while being sized"
        ),
        "relative_reaction": design_ratio("Over the best for the blades; 1 by default"),
        "blade_efficiency": Quantity(units.FRACTION, "Before disc friction and leakage"),
        "tip_speed": Quantity(units.VELOCITY, "At the rotor's inlet", query=TOO_FAST),
        "inlet_blade_height": Quantity(
            units.SMALL_LENGTH, "That the flow needs", valid=POSITIVE, query=SHORT_BLADES
        ),
        "volume_ratio": ONE_WHEEL_RATIO,
        "exit_height_ratio": Quantity(
            units.NUMBER,
            "Blade height over mean diameter, at the exit",
            design_limits=(None, 0.9),  # at 1 there is no hub
            valid=POSITIVE,
            design_only=True,
        ),
        **enthalpy_losses(LOSSES),
    }
    optimised_with_cycle = True

    def build(self) -> None:
        super().build()
        inlet, outlet, ideal = self.ends
        drop, phi = inlet.h - ideal.h, self.velocity_coefficient
        blades = li.Blades(
            phi, self.rotor_coefficient, self.vane_angle, self.exit_angle, self.diameter_ratio
        )
        spouting = sqrt(2 * drop)
        best_ratio, best_reaction = blades.optimum()
        self.speed = Unknown(usual_speed(drop, inlet.flow / outlet.density), lower=0)
        self.wheel_diameter = D1 = Unknown(2 * best_ratio * spouting / self.speed, lower=0)
        u1, D2 = self.speed * D1 / 2, self.diameter_ratio * D1
        # With any less reaction than this, a fast wheel might throw the flow back outwards.
        centrifugal = smooth_min((1 - self.diameter_ratio**2) * (u1 / spouting) ** 2, 0.95, 0.0)
        self.reaction = Unknown(smooth_max(best_reaction, centrifugal, 0.0), 0, 0.99, scale=1)
        flow = blades.flow(u1 / spouting, self.reaction)

        stator_drop = (1 - self.reaction) * drop
        self.rotor_pressure = p1 = Unknown(
            outlet.p * (inlet.p / outlet.p) ** self.reaction, lower=0
        )
        lossless = self.state("stator_ideal", Phase.WET_OR_DRY, p1, s=inlet.s)
        self.equation("stator_drop", lossless.h == inlet.h - stator_drop, "The reaction's meaning")
        one = self.state("rotor_inlet", Phase.WET_OR_DRY, p1, h=inlet.h - phi**2 * stator_drop)
        height = inlet.flow / (outlet.density * flow.exit_throughflow * spouting * math.pi * D2)
        slenderness = D2 / height if self.option("leakage") == "li" else height / D2
        inflow = phi * sqrt(2 * stator_drop) * sin(self.vane_angle)
        self.expose(
            inlet_blade_height=inlet.flow / (one.density * inflow * math.pi * D1),
            stator_loss=flow.stator_loss * drop,
            passage_loss=flow.rotor_loss * drop,
            exit_loss=flow.exit_loss * drop,
            disc_friction_loss=li.disc_friction(self.friction_coefficient, D1, u1, one.density)
            / inlet.flow,
            clearance_loss=li.leakage(self.clearance_ratio, slenderness) * drop,
            blade_efficiency=1 - flow.stator_loss - flow.rotor_loss - flow.exit_loss,
            tip_speed=u1,
            velocity_ratio=u1 / spouting,
            relative_velocity_ratio=u1 / spouting / best_ratio,
            relative_reaction=self.reaction / best_reaction,
            exit_height_ratio=height / D2,
            predicted_efficiency=(inlet.h - outlet.h) / drop,
            merit=1.0 * self.efficiency,
        )
        lost = sum(getattr(self, f"{name}_loss") for name in LOSSES)
        self.equation("losses", self.efficiency == 1 - lost / drop, "Five losses make up the rest")

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        """The paper takes the velocity ratio and the reaction that are best for the blades."""
        defaults, given = super().defaults(setting), setting.given
        named = {name.partition(".")[0] for name in given}
        if setting.sizing and "velocity_ratio" not in named:
            defaults["relative_velocity_ratio"] = 1.0
        if setting.sizing and "speed" not in given:  # faster is always better, but for this
            defaults["exit_height_ratio.max"] = TALLEST_BLADE
        if "reaction" not in named:
            defaults["relative_reaction"] = 1.0
        return defaults

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        if abs(reading["relative_velocity_ratio"] - 1) > NEAR_THE_BEST:
            findings.warnings.append(
                f"velocity_ratio is {reading['velocity_ratio']:.2f}, far from its best. The model "
                "has no incidence loss, so its efficiency is hopeful."
            )
        return findings
