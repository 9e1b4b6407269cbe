"""The lists and ranges of `--vary`: "130,150 degC", or start:stop:step, "130:170:10 degC"."""

import math
import re

from ..errors import CaseError

MOST_POINTS = 1_000_000
ROUNDING = 1e-9  # of a step: a stop that is missed by less is reached
CELSIUS = {"degC", "°C", "C"}
_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")


def check_count(points: int) -> None:
    if points > MOST_POINTS:
        raise CaseError(f"A sweep takes at most {MOST_POINTS} points.")


def expand(name: str, text: str, is_quantity: bool) -> list[str]:
    """The values, each with its unit. One unit may serve them all."""
    option = f"--vary {name}={text}"
    is_range = ":" in text and "::" not in text
    items = [item.strip() for item in text.split(":" if is_range else ",")]
    if not all(items):
        raise CaseError(f'{option} has an empty value. Write it like "8,10,12 kg/s".')
    if is_range:
        return _range(option, items)
    if not is_quantity:
        return items
    if re.search(r"\d,0\d\d\b", text):
        raise CaseError(f"{option}: a comma parts values, so leave it out of thousands.")
    shared = _shared_unit(_units_in(items))
    return [f"{item} {shared}".strip() if _is_bare(item) else item for item in items]


def _range(option: str, items: list[str]) -> list[str]:
    numbers = [float(match[1]) for match in map(_NUMBER_AND_UNIT.fullmatch, items) if match]
    units, of_the_ends = _units_in(items), _units_in(items[:2])
    shared = _shared_unit(units)
    if of_the_ends and set(of_the_ends) <= CELSIUS and units[-1] == "K":
        shared = of_the_ends[0]  # a step in kelvin is one in Celsius
    if len(items) != 3 or len(numbers) != 3 or (units and not shared):
        raise CaseError(f'{option}: write start:stop:step in one unit, like "130:170:10 degC".')

    start, stop, step = numbers
    steps = abs(stop - start) / abs(step) if step else math.inf
    if not steps < MOST_POINTS:
        raise CaseError(f"{option} needs a larger step: the limit is {MOST_POINTS} points.")
    step = math.copysign(step, stop - start)
    count = math.floor(steps + ROUNDING) + 1
    return [f"{start + i * step:.12g} {shared}".strip() for i in range(count)]


def _units_in(items: list[str]) -> list[str]:
    return [match[2] for match in map(_NUMBER_AND_UNIT.fullmatch, items) if match and match[2]]


def _shared_unit(units: list[str]) -> str:
    return units[0] if len(set(units)) == 1 else ""


def _is_bare(item: str) -> bool:
    """Whether it is a number without a unit."""
    return bool(_NUMBER_AND_UNIT.fullmatch(item)) and not _units_in([item])
