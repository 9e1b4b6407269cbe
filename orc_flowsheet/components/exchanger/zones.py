"""The zones of an exchanger: its stretches in which neither stream changes from phase to phase."""

from collections.abc import Sequence
from typing import NamedTuple

from ...fluids.states import Phase

VAPOURS = (Phase.VAPOUR, Phase.WET_OR_DRY)


class Zone(NamedTuple):
    phase: Phase
    opposite: Phase


def phases_passed(inlet: Phase, outlet: Phase) -> tuple[Phase, ...]:
    """The phases of one stream, from its inlet to its outlet."""
    if inlet is outlet:
        return (inlet,)
    if inlet in VAPOURS and outlet in VAPOURS:
        return (Phase.WET_OR_DRY,)
    if Phase.TWO_PHASE in (inlet, outlet):
        return inlet, outlet
    return inlet, Phase.TWO_PHASE, outlet


def merged(own: Sequence[Phase], opposite: Sequence[Phase], order: Sequence[bool]) -> list[Zone]:
    """The zones that two streams make, whose phases are listed in the same direction.

    `order` says of each boundary whether it is that of `own`. By default those come first.
    """
    if not order:
        order = [True] * (len(own) - 1) + [False] * (len(opposite) - 1)
    i = j = 0
    zones = [Zone(own[0], opposite[0])]
    for is_own in order:
        if is_own:
            i += 1
        else:
            j += 1
        zones.append(Zone(own[i], opposite[j]))
    return zones
