"""A radial-inflow turbine with variable guide vanes: the mean-line model of Gao and Liu (2017)."""

import math
from typing import Any

from ...cases import units
from ...cases.registry import NOT_NEGATIVE, POSITIVE, Ideal, Quantity, Query, Role, constant
from ...cases.units import DEGREE
from ...correlations import radial
from ...fluids.states import Phase, transport_of
from ...nlp.formula import formula
from ...nlp.maths import Value, cos, sin, smooth_max, sqrt
from ...nlp.unknown import Unknown
from ..declarations import design_ratio, enthalpy_losses, hardware
from ..unit import Evaluator, Findings, Reading, Setting, component, estimate_warnings
from .blade_row import BladeRow, Inflow, add_blade_row
from .simple import TOO_FAST, ExpanderData
from .wheel import LARGEST_WHEEL, ONE_WHEEL_RATIO, PREDICTION, SHORT_BLADES, TOO_LARGE, usual_speed

RadialTurbine: Any
ACUTE = (DEGREE, 89 * DEGREE)
USUAL_GAP_RATIO = 1.1
CHOKED_FLUX = 0.6  # over √(pρ), roughly, to start from
FALSE_ROOT = 1.1
"""The gap's equations have a second root, at which the flow across it starts supersonic. This Mach
number lies a little above one, because that of a section counts its losses."""
FASTEST_CONVERGING_NOZZLE = 1.5  # Mach number
RUBS = Query(
    "clearance",
    "min",
    6e-4,
    'so large a wheel would rub, and the efficiency is hopeful. Give least_clearance = "0.06 %".',
)
GAP_ROUNDING = 1e-7  # m
LOSSES = ("stator", "incidence", "passage", "disc_friction", "clearance", "exit")


@component("RadialTurbine", "radial", "expander")
class RadialTurbineData(ExpanderData):
    """Station 2 is the stator's exit, 3 the rotor's inlet and 4 its exit. The efficiency is
    total-to-static, and angles are from the tangent."""

    declares = ExpanderData.declares | {
        **PREDICTION,
        "vane_angle": Quantity(
            units.ANGLE,
            "Guide vanes, a control",
            limits=(3 * DEGREE, 45 * DEGREE),
            design_limits=(12 * DEGREE, 30 * DEGREE),
            valid=ACUTE,
        ),
        "design_vane_angle": Quantity(units.ANGLE, "At the design point", Role.RECORD, valid=ACUTE),
        "speed": Quantity(units.SPEED, "Shaft speed", Role.SETTING, valid=POSITIVE),
        "stator_radius": hardware(units.SMALL_LENGTH, "At the guide vanes' exit"),
        "rotor_radius": hardware(units.SMALL_LENGTH, "At the rotor's inlet").but(
            query=Query("size", "max", LARGEST_WHEEL / 2, TOO_LARGE)
        ),
        "exit_tip_radius": hardware(units.SMALL_LENGTH, "Outer radius of the rotor's exit"),
        "exit_hub_radius": hardware(units.SMALL_LENGTH, "Inner radius of the rotor's exit"),
        "blade_height": hardware(
            units.SMALL_LENGTH, "Of the guide vanes and the rotor's inlet"
        ).but(query=SHORT_BLADES),
        "exit_angle": Quantity(
            units.ANGLE,
            "Of the rotor's blades",
            Role.HARDWARE,
            design_limits=(20 * DEGREE, 40 * DEGREE),
            valid=ACUTE,
        ),
        "blades": Quantity(units.COUNT, "Of the rotor", Role.HARDWARE, valid=(3, 100)),
        "velocity_coefficient": constant(
            units.NUMBER, "Real over isentropic velocity in the stator", 0.95, (0.5, 1)
        ),
        "throat_factor": constant(units.NUMBER, "The stator's open share", 1.0, (0.5, 1)),
        "passage_coefficient": constant(units.NUMBER, "Of the passage loss", 0.3, NOT_NEGATIVE),
        "axial_clearance": constant(units.SMALL_LENGTH, "At the rotor's inlet", 0.3e-3),
        "radial_clearance": constant(units.SMALL_LENGTH, "At the rotor's exit", 0.3e-3),
        "least_clearance": Quantity(
            units.FRACTION,
            "Over the wheel's diameter. Either gap is widened to this",
            Role.CONSTANT,
            valid=(0, 0.05),
            is_loss=True,
            ideal=Ideal("gaps that do not grow with the wheel", "0.06 %"),
        ),
        "relative_clearance": Quantity(
            units.FRACTION, "The gap at the exit over the wheel's diameter", query=RUBS
        ),
        "length_ratio": constant(units.NUMBER, "Rotor length over exit blade height", 1.5),
        "gap_ratio": design_ratio(f"Stator over rotor radius; {USUAL_GAP_RATIO} while being sized"),
        "tip_ratio": design_ratio("Exit tip over rotor radius", 0.3, 0.7),
        "hub_ratio": design_ratio("Exit hub over tip radius", 0.4, 0.8),
        "height_ratio": design_ratio("Blade height over rotor radius", None, 0.3),
        "blade_ratio": design_ratio(
            "Blades over the fewest by Glassman's rule; at least 1 if sized"
        ),
        "total_efficiency": Quantity(
            units.FRACTION, "Total-to-total: the exit's kinetic energy is not a loss"
        ),
        "velocity_ratio": Quantity(units.NUMBER, "Tip speed over isentropic spouting velocity"),
        "tip_speed": Quantity(units.VELOCITY, "At the rotor's inlet", query=TOO_FAST),
        "volume_ratio": ONE_WHEEL_RATIO,
        "inlet_swirl": Quantity(units.VELOCITY, "Tangential velocity into the rotor"),
        "inlet_throughflow": Quantity(units.VELOCITY, "Meridional velocity into the rotor"),
        "exit_blade_speed": Quantity(units.VELOCITY, "At the mean radius of the rotor's exit"),
        "exit_swirl": Quantity(units.VELOCITY, "Tangential velocity out of the rotor"),
        "exit_throughflow": Quantity(units.VELOCITY, "Meridional velocity out of the rotor"),
        "stator_mach": Quantity(units.NUMBER, "At the stator's exit; above 1 it is choked"),
        "gap_mach": Quantity(
            units.NUMBER,
            "Meridional, into the rotor. The equations also have a false root above 1",
            limits=(None, 0.95),
            valid=(0, 0.99),
        ),
        "rotor_mach": Quantity(
            units.NUMBER,
            "Relative, at the exit; above 1 it is choked",
            design_limits=(None, 0.95),
        ),
        **enthalpy_losses(LOSSES),
    }
    optimised_with_cycle = True
    eased_by = "volume_ratio"
    resizable = ("blade_height",)
    controls = ("vane_angle", "speed")

    def build(self) -> None:
        super().build()
        inlet, outlet, ideal = self.ends
        self._add_geometry()
        stator = self._add_stator()
        r2, r3, b, blades = self.stator_radius, self.rotor_radius, self.blade_height, self.blades
        tip, hub = self.exit_tip_radius, self.exit_hub_radius
        u3, u4 = self.speed * r3, self.speed * (tip + hub) / 2

        # Between the rows, angular momentum and entropy are kept.
        c2 = stator.exit.velocity
        c3u = c2 * cos(stator.flow_angle) * r2 / r3
        self.meridional_velocity = c3m = Unknown(c2 * sin(stator.flow_angle) * 1.2, lower=0)
        two = stator.exit.state
        self.watched["stator_throughflow_mach"] = [stator.exit.mach * sin(stator.flow_angle)]
        fall = two.density * (c3u**2 + c3m**2 - c2**2) / 2 / two.p
        self.rotor_pressure = Unknown(two.p / (1 + fall), lower=0)
        three = self.state("rotor_inlet", Phase.WET_OR_DRY, self.rotor_pressure, s=two.s)
        self.equation("gap_energy", three.h + (c3u**2 + c3m**2) / 2 == inlet.h, "No work is done")
        self.equation(
            "gap_continuity",
            inlet.flow == three.density * c3m * 2 * math.pi * r3 * b,
            "The whole flow enters the rotor",
        )

        # Within the rotor, rothalpy is kept.
        w3 = sqrt((c3u - u3) ** 2 + c3m**2)
        incidence = radial.incidence_loss(u3, c3m, c3u - u3, blades)
        entry_loss = incidence + radial.passage_loss(self.passage_coefficient, w3, incidence, 0)
        total = three.h + (w3**2 - u3**2 + u4**2) / 2
        inflow = Inflow(inlet.flow, total, three, entry_loss, self.passage_coefficient)
        annulus = math.pi * (tip**2 - hub**2)
        rotor = add_blade_row(self, "rotor", inflow, outlet.p, annulus, self.exit_angle)
        w4 = rotor.exit.velocity
        c4m, c4u = w4 * sin(rotor.flow_angle), u4 - w4 * cos(rotor.flow_angle)

        viscosity, _ = formula(transport_of(self.fluid).at)(three.T, three.log_density)
        length = self.length_ratio * (tip - hub)
        axial, across = radial.leakage_factors(r3, b, tip, hub, length, c3m, c4m)
        axial_gap, radial_gap = self._gaps()
        self.expose(
            relative_clearance=radial_gap / (2 * r3),
            stator_loss=(1 / self.velocity_coefficient**2 - 1) * c2**2 / 2,
            incidence_loss=incidence,
            passage_loss=radial.passage_loss(self.passage_coefficient, w3, incidence, w4),
            disc_friction_loss=radial.disc_friction_loss(
                u3, r3, three.density, viscosity, inlet.flow
            ),
            clearance_loss=radial.clearance_loss(
                u3, blades, axial_gap * axial, radial_gap * across
            ),
            exit_loss=(c4m**2 + c4u**2) / 2,
            tip_speed=u3,
            inlet_swirl=c3u,
            inlet_throughflow=c3m,
            exit_blade_speed=u4,
            exit_swirl=c4u,
            exit_throughflow=c4m,
            velocity_ratio=u3 / sqrt(2 * (inlet.h - ideal.h)),
            stator_mach=stator.exit.mach,
            gap_mach=c3m * sqrt(three.isentropic_drho_dp),
            rotor_mach=rotor.exit.mach,
            predicted_efficiency=(inlet.h - outlet.h) / (inlet.h - ideal.h),
            merit=self.efficiency,
        )
        # The exit's dynamic pressure, as enthalpy along the ideal expansion.
        recovered = self.exit_loss * rotor.exit.state.density / ideal.density
        self.expose(total_efficiency=(inlet.h - outlet.h) / (inlet.h - ideal.h - recovered))
        self.equation(
            "work",
            inlet.h - outlet.h
            == u3 * c3u - u4 * c4u - self.disc_friction_loss - self.clearance_loss,
            "The shaft gets Euler's work, less disc friction and leakage",
        )

    def _add_geometry(self) -> None:
        """The guesses are the proportions of an ordinary wheel at its best specific speed."""
        inlet, outlet, ideal = self.ends
        drop = inlet.h - ideal.h
        self.speed = Unknown(usual_speed(drop, inlet.flow / outlet.density), lower=0)
        self.rotor_radius = r3 = Unknown(0.66 * sqrt(2 * drop) / self.speed, lower=0)
        self.stator_radius = Unknown(USUAL_GAP_RATIO * r3, lower=0)
        self.exit_tip_radius = tip = Unknown(0.65 * r3, lower=0)
        self.exit_hub_radius = Unknown(0.45 * tip, lower=0)
        self.exit_angle = Unknown(30 * DEGREE, *ACUTE, scale=0.3)
        self.blades = Unknown(14, lower=1)
        flux = CHOKED_FLUX * sqrt(inlet.p * inlet.density)
        opening = inlet.flow / (flux * 2 * math.pi * self.stator_radius)

        def vane_angle(value: Evaluator) -> float:
            if not self.blade_height.fixed:
                return 16 * DEGREE
            return math.asin(min(0.7, value(opening / self.blade_height)))

        self.vane_angle = Unknown(vane_angle, 0, math.pi / 2, scale=0.3)
        self.blade_height = Unknown(opening / sin(self.vane_angle), lower=0)
        if self.config.sizing or "design_vane_angle" in self.config.given:
            self.design_vane_angle = Unknown(self.vane_angle, scale=0.3)
        if self.config.sizing:
            self.equation(
                "at_design", self.design_vane_angle == self.vane_angle, "This is the design"
            )
        self.expose(
            gap_ratio=self.stator_radius / r3,
            tip_ratio=tip / r3,
            hub_ratio=self.exit_hub_radius / tip,
            height_ratio=self.blade_height / r3,
            blade_ratio=self.blades / radial.fewest_blades(self.vane_angle),
        )

    def _gaps(self) -> list[Value]:
        gaps = [self.axial_clearance, self.radial_clearance]
        if "least_clearance" not in self.config.given:
            return gaps
        self.least_clearance = Unknown(0.0, scale=1e-3)
        least = self.least_clearance * 2 * self.rotor_radius
        return [smooth_max(gap, least, GAP_ROUNDING) for gap in gaps]

    def _add_stator(self) -> BladeRow:
        inlet, outlet, _ = self.ends
        self.stator_pressure = Unknown(sqrt(inlet.p * outlet.p), lower=0)
        inflow = Inflow(inlet.flow, inlet.h, inlet, 0, 1 / self.velocity_coefficient**2 - 1)
        annulus: Value = 2 * math.pi * self.stator_radius * self.blade_height * self.throat_factor
        return add_blade_row(self, "stator", inflow, self.stator_pressure, annulus, self.vane_angle)

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        defaults, given = super().defaults(setting), setting.given
        if setting.sizing and not ("stator_radius" in given and "rotor_radius" in given):
            defaults["gap_ratio"] = USUAL_GAP_RATIO
        if setting.sizing and "blades" not in given:
            defaults["blade_ratio.min"] = 1.0
        return defaults

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        estimated = [name for name in transport_of(self.fluid).estimated if name == "viscosity"]
        findings.warnings += estimate_warnings(self.fluid, estimated)
        if reading["stator_throughflow_mach"][0] > FALSE_ROOT:
            findings.faults.append("expands too far behind its vanes, and recovers with no shock.")
        if reading["stator_mach"] > FASTEST_CONVERGING_NOZZLE:
            findings.warnings.append(
                f"stator_mach is {reading['stator_mach']:.2f}. The model has no shock loss, so its "
                "efficiency is hopeful."
            )
        return findings
