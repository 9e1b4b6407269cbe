"""The last check of an answer: it keeps every value and limit that the case gave.

The NLP holds them, but a result is put together from several NLPs, stand-ins and rounded counts.
"""

from ..cases.registry import Role, split_limit
from ..errors import SolveError
from ..report.result import Result

TOLERANCE = 1e-4  # of the value, or of one shown unit if that is more


def kept(result: Result) -> Result:
    case, values = result.case, result.values
    for key, given in case.numbers.items():
        name, side = split_limit(key)
        found = values.get(name)
        if (
            found is None
            or {"": found == given, "min": found >= given, "max": found <= given}[side]
        ):
            continue
        declared = case.quantity(name)
        kind = declared.kind
        is_near = abs(found - given) <= TOLERANCE * max(abs(given), kind.factor)
        # A pinch is checked along its exchanger, and a new design has its own ratings.
        if not (is_near or declared.is_minimum or declared.role is Role.RATING):
            raise SolveError(
                f"The answer has {name} = {kind.show(found)}, and so does not keep "
                f"{key} = {kind.show(given)}."
            )
    return result
