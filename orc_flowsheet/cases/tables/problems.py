"""Gather what is wrong with a file, and say it all at once."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from ...errors import CaseError

MOST_PROBLEMS = 20
MOST_ALIKE = 5  # so that one bad column does not crowd out the others
LONGEST_PROBLEM = 400  # characters, since a message quotes cells of any length


@contextmanager
def reporting(source: object) -> Iterator[list[str]]:
    """A list for problems. With any `CaseError` raised, they become one that names the source."""
    problems: list[str] = []
    try:
        yield problems
    except CaseError as error:
        problems += str(error).splitlines()
    if problems:
        lines = [_shortened(problem) for problem in islice(_varied(problems), MOST_PROBLEMS)]
        if len(problems) > len(lines):
            lines.append(f"and {len(problems) - len(lines)} more.")
        raise CaseError("\n".join(f"{source}: {line}" for line in lines)) from None


def _varied(problems: list[str]) -> Iterator[str]:
    seen: Counter[str] = Counter()
    for problem in problems:
        cause = re.sub(r'"[^"]*"|[-\d.,]+', "", problem) if problem.startswith("row ") else problem
        seen[cause] += 1
        if seen[cause] <= MOST_ALIKE:
            yield problem


def _shortened(problem: str) -> str:
    half = LONGEST_PROBLEM // 2
    return problem if len(problem) <= LONGEST_PROBLEM else f"{problem[:half]} … {problem[-half:]}"
