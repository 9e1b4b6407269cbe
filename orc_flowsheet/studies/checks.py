"""The last check of an answer: it keeps every value and limit that the case gave.

The NLP holds them, but a result is put together from several NLPs, stand-ins and rounded counts.
"""

from collections.abc import Mapping

from ..cases.case import Case
from ..cases.registry import Role, split_limit
from ..errors import SolveError
from ..results.result import Result

TOLERANCE = 1e-4  # of the value, or of one shown unit if that is more


def kept(result: Result) -> Result:
    """The same result, or an error if it breaks a value or limit of its case."""
    values: Mapping[str, float | None] = result.values
    if implied := result.point.setup.implied:  # not checked: a boiling point may be given rounded
        values = {**values, **dict.fromkeys(implied)}
    if key := broken(result.case, values):
        name, show = split_limit(key)[0], result.case.quantity(key).kind.show
        raise SolveError(
            f"The answer has {name} = {show(result[name])}, and so does not keep "
            f"{key} = {show(result.case[key])}."
        )
    return result


def broken(case: Case, values: Mapping[str, float | None]) -> str | None:
    """The first of a case's values and limits that these results do not keep."""
    for key, given in case.numbers.items():
        name, side = split_limit(key)
        found = values.get(name)
        if found is None or found == given:
            continue
        side_that_allows_it = "min" if found > given else "max"
        if side == side_that_allows_it:
            continue
        declared = case.quantity(name)
        is_near = abs(found - given) <= TOLERANCE * max(abs(given), declared.kind.factor)
        # A pinch is checked along its exchanger, and a new design has its own ratings.
        if not (is_near or declared.is_minimum or declared.role is Role.RATING):
            return key
    return None
