"""The lists and ranges of `--vary`: "130,150 degC", or start:stop:step, "130:170:10 degC"."""

import math
import re

from ..errors import CaseError

MOST_POINTS = 1_000_000
_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")


def check_count(points: int) -> None:
    if points > MOST_POINTS:
        raise CaseError(f"A sweep takes at most {MOST_POINTS} points.")


def expand(name: str, text: str, is_quantity: bool) -> list[str]:
    """The values, each with its unit. One unit may serve them all."""
    is_range = ":" in text and "::" not in text
    items = [item.strip() for item in text.split(":" if is_range else ",")]
    if not all(items):
        raise CaseError(f'--vary {name}={text} has an empty value. Write it like "8,10,12 kg/s".')
    if is_quantity and not is_range and re.search(r"\d,0\d\d\b", text):
        raise CaseError(
            f"--vary {name}={text}: a comma parts values, so leave it out of thousands."
        )
    if not (is_quantity or is_range):
        return items
    matches = [_NUMBER_AND_UNIT.fullmatch(item) for item in items]
    units = [match[2] for match in matches if match and match[2]]
    shared = units[0] if len(set(units)) == 1 else ""
    if not is_range:
        pairs = zip(items, matches, strict=True)
        return [
            f"{item} {shared}".strip() if match and not match[2] else item for item, match in pairs
        ]
    numbers = [float(match[1]) for match in matches if match]
    ends = [match[2] for match in matches[:2] if match and match[2]]
    if len(units) > 1 and units[-1] == "K" and set(ends) <= {"degC", "°C", "C"} and ends:
        shared = ends[0]  # a step in kelvin is one in Celsius
    if len(items) != 3 or len(numbers) != 3 or (units and not shared):
        raise CaseError(
            f'--vary {name}={text}: write start:stop:step in one unit, like "130:170:10 degC".'
        )
    start, stop, step = numbers
    steps = abs(stop - start) / abs(step) if step else math.inf
    if not steps < MOST_POINTS:
        raise CaseError(
            f"--vary {name}={text} needs a larger step: the limit is {MOST_POINTS} points."
        )
    step = math.copysign(step, stop - start)
    return [
        f"{start + i * step:.12g} {shared}".strip() for i in range(math.floor(steps + 1e-9) + 1)
    ]
