"""The results that an experienced engineer would query, found by their declarations."""

from collections.abc import Mapping
from typing import NamedTuple

from ..cases.case import Case

SLACK = 1e-6  # of a threshold, or of one shown unit: a result that is held there has not passed it


class Flag(NamedTuple):
    topic: str
    """Such as "vacuum"."""
    name: str
    """The result that raised it, which a case can limit."""
    warning: str


def flags_of(case: Case, values: Mapping[str, float | None]) -> list[Flag]:
    """Whoever limits a result on that side has thought about it, and is not asked again."""
    flags = []
    for component in case.types:
        for quantity, declared, (topic, side, threshold, why) in case.model(component).queries:
            name = f"{component}.{quantity}"
            if (value := values.get(name)) is None:
                continue
            excess = threshold - value if side == "min" else value - threshold
            slack = SLACK * max(abs(threshold), declared.kind.factor)
            if excess > slack and f"{name}.{side}" not in case.entries:
                show = declared.kind.show
                way = "below" if side == "min" else "above"
                shown = show(value if abs(value) > slack else 0.0, 3)
                warning = f"{name} is {shown}, {way} {show(threshold, 3)}: {why}"
                flags.append(Flag(topic, name, warning))
    return flags
