"""Several years or runs on the same axes."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ...errors import CaseError
from .canvas import COLOURS


class Series(NamedTuple):
    label: str
    """Empty for one that is drawn alone."""
    thing: Any
    colour: str


def labelled(given: Any, fits: Callable[[Any], bool], wanted: str) -> list[Series]:
    """One thing, or a dict of them by their labels."""
    things = given if isinstance(given, Mapping) else {"": given}
    if not (things and all(map(fits, things.values()))):
        raise CaseError(f"This figure takes {wanted}, or a dict of them by their labels.")
    return list(map(Series, map(str, things), things.values(), itertools.cycle(COLOURS)))
