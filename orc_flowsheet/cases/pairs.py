"""Short lists of "key: value" pairs, in which users give a curve or a composition."""

from ..errors import CaseError
from .conversion import to_si
from .units import Kind

MOST_PAIRS = 50


def split_pairs(text: str, example: str) -> list[tuple[str, str]]:
    """An error here, as below, continues "name = value"."""
    pairs = [item.partition(":") for item in text.replace(";", ",").split(",") if item.strip()]
    if not 0 < len(pairs) <= MOST_PAIRS or not all(key.strip() and x for key, _, x in pairs):
        raise CaseError(f'is not a list of up to {MOST_PAIRS} pairs, like "{example}".')
    return [(key.strip(), value.strip()) for key, _, value in pairs]


def read_value(text: str, kind: Kind) -> float:
    try:
        return to_si(text, kind, bare_is_si=False)
    except CaseError as error:
        raise CaseError(f'has "{text}", which {error}') from None


def read_curve(text: str, x: Kind, y: Kind, example: str) -> tuple[list[float], list[float]]:
    """Positive points in SI, in rising order of x."""
    points = sorted((read_value(a, x), read_value(b, y)) for a, b in split_pairs(text, example))
    if min(map(min, points)) <= 0:
        raise CaseError("has a figure that is not above zero.")
    if len(dict(points)) < len(points):
        raise CaseError("has two points at one place.")
    return [a for a, _ in points], [b for _, b in points]
