"""The control valve ahead of a turbine."""

from ...cases import units
from ...cases.entries import forms
from ...cases.registry import Quantity
from ...fluids.states import Phase, State, saturation_at
from ...nlp.maths import smooth_min
from ...nlp.unknown import Unknown
from ..unit import Setting
from .simple import ExpanderData

ROUNDING = 1e-3  # of the highest saturation pressure
# Above that pressure the fluid cannot be wet, so the limit on its superheat is eased.
RELIEF = 1000.0  # K, for an excess of that pressure itself

VALVE_SUPERHEAT = Quantity(
    units.DIFFERENCE, "Behind the valve of a transcritical plant: at least 0 K, so that it is dry"
)


def add_valve(turbine: ExpanderData) -> State:
    """Add `throttling`, and give the state behind the valve."""
    inlet = turbine.states["inlet"]
    turbine.throttling = Unknown(0.0, upper=0.99, scale=1)
    p = (1 - turbine.throttling) * inlet.p
    if not turbine.is_transcritical:
        return turbine.state("entry", Phase.WET_OR_DRY, p, h=inlet.h)
    # This state has one phase, but the valve can take it below the critical pressure.
    entry = turbine.state("entry", Phase.SUPERCRITICAL, p, h=inlet.h)
    top = turbine.fluid.max_saturation_pressure
    below = smooth_min(p, top, ROUNDING * top)
    dew_point = saturation_at(turbine.fluid, below, entry.block).T_dew
    turbine.expose(valve_superheat=entry.T - dew_point + RELIEF * (p - below) / top)
    return entry


def kept_dry(setting: Setting) -> dict[str, float]:
    """The default limit for a turbine whose valve is a control."""
    may_throttle = not setting.sizing or any(map(setting.given.get, forms("throttling")))
    applies = setting.cycle == "transcritical" and may_throttle
    return {"valve_superheat.min": 0.0} if applies else {}
