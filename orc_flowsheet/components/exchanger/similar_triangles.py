"""The evaporator's pinch as Chen et al. (2012) estimate it, from two straight lines."""

from pyomo.core import Block

from ...errors import CaseError
from ...fluids.states import Phase
from ...nlp.formula import formula
from ...nlp.maths import Value, log, sqrt
from ...nlp.unknown import Unknown
from ..junctions import SplitterData
from .balances import BalancesData
from .pinch import TOLERANCE


def estimated_pinch(evaporator: BalancesData) -> Value:
    """The difference at the bubble point, if both heat capacities were constant.

    The paper neglects the pump's work, so the liquid starts from the pump's inlet. It takes the
    saturated liquid's heat capacity halfway from there to the boiling point.
    """
    fs, outlet, other = evaporator.flowsheet(), evaporator.states["outlet"], evaporator.other
    feeder = evaporator.inlet.sources(active=None)[0].source.parent_block()
    has_branches = any(isinstance(x, SplitterData) for x in fs.component_data_objects(Block))
    if outlet.phase is not Phase.VAPOUR or feeder.config.family != "pump" or has_branches:
        raise CaseError(
            f'{evaporator.local_name}.pinch_method = "similar-triangles" is for a plain '
            "subcritical cycle, with no recuperator and one pressure level."
        )
    if outlet.glides:
        raise CaseError(
            f'{evaporator.local_name}.pinch_method = "similar-triangles" is for a pure fluid. '
            'A mixture\'s pinch may lie in its glide, so leave it "exact".'
        )
    cold, boiling = feeder.states["inlet"], formula(outlet.fluid.saturation)(outlet.p).T_bubble
    evaporator.halfway_pressure = p = Unknown(sqrt(cold.p * outlet.p), lower=0)
    halfway = formula(outlet.fluid.saturation)(p)
    evaporator.equation("halfway", 2 * halfway.T_bubble == cold.T + boiling, "For the liquid's cp")
    cp = formula(outlet.fluid.state)(halfway.T_bubble, log(halfway.rho_liquid)).cp
    preheating = cp * (boiling - cold.T) / (outlet.h - cold.h)
    return other.exit.T + (other.entry.T - other.exit.T) * preheating - boiling


def broken_pinch(real: float, given: float) -> list[str]:
    if real > given - TOLERANCE:
        return []
    return [f"pinch is really {real:.3g} K: the similar triangles miss its limit of {given:.3g} K."]
