"""Several years or runs on the same axes."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from ...errors import CaseError
from .canvas import COLOURS, legend_below
from .sweeps import LEGEND_LETTERS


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


def legend(ax: Axes) -> None:
    """Each label once, and no legend where nothing has one."""
    handles, labels = ax.get_legend_handles_labels()
    if found := dict(zip(labels, handles, strict=True)):
        columns = max(1, LEGEND_LETTERS // (max(map(len, found)) + 6))
        legend_below(ax, columns, handles=list(found.values()), labels=list(found))
