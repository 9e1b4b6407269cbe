"""What the two models of a radial-inflow turbine share."""

from ...cases import units
from ...cases.registry import EFFICIENCY, Declaration, Quantity, Query, Role
from ...nlp.maths import Value, sqrt
from ..machine import ISENTROPIC_EFFICIENCY
from .simple import VOLUME_RATIO

USUAL_SPECIFIC_SPEED = 0.45  # near that of the best efficiency, to start from
ONE_WHEEL_RATIO = VOLUME_RATIO.but(
    query=Query("volume ratio", "max", 50.0, 'too much for one wheel. Try the model "axial".')
)
SHORT_BLADES = Query(
    "blade height", "min", 2e-3, 'too short to make well. Try the model "screw" or "scroll".'
)
LARGEST_WHEEL = 1.5  # m across
TOO_LARGE = 'radial turbines are not built so large. Try the model "axial".'

PREDICTION: dict[str, Declaration] = {
    "efficiency": ISENTROPIC_EFFICIENCY,
    "design_efficiency": Quantity(
        units.FRACTION,
        "Assumed for the cycle; leave it out to optimise cycle and expander together",
        Role.CONSTANT,
        valid=EFFICIENCY,
        design_only=True,
        assumes="efficiency",
    ),
    "predicted_efficiency": Quantity(
        units.FRACTION, "By the losses, even where the cycle assumes another", design_only=True
    ),
}
"""What a model declares if it predicts its own efficiency."""


def usual_speed(drop: Value, volume_flow: Value) -> Value:
    """In rad/s, for an isentropic drop and the volume flow at the outlet."""
    return USUAL_SPECIFIC_SPEED * drop**0.75 / sqrt(volume_flow)
