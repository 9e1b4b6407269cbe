"""Gather what is wrong with a file, and say it all at once; and name its rows and columns."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby, islice
from numbers import Integral
from typing import Any

from ...errors import CaseError, in_file

MOST_PROBLEMS = 20
MOST_ALIKE = 5  # so that one bad column does not crowd out the others
LONGEST_PROBLEM = 400  # characters, since a message quotes cells of any length
MOST_NAMED = 12  # rows or columns, in one note
LONGEST_QUOTE = 60
_CELLS_AND_NUMBERS = re.compile(r'"[^"]*"|[-\d.,]+')


class AlreadyListed(CaseError):
    """Ends the reading of a file within `reporting`, whose list has all that is wrong."""


class RowProblem(str):
    """What is wrong with one row. Many rows may have the same, but for their cells."""

    __slots__ = ()


class BadRows(CaseError):
    """Ends the reading of a file within `reporting`, which lists these problems with the rest."""

    def __init__(self, problems: list[RowProblem]) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


def in_row(line: Hashable, problem: str) -> RowProblem:
    return RowProblem(f"row {line}: {problem}")


@contextmanager
def reporting(source: object) -> Iterator[list[str]]:
    """A list for problems. With any `CaseError` raised, they become one that names the source."""
    problems: list[str] = []
    try:
        yield problems
    except BadRows as error:
        problems += error.problems
    except CaseError as error:
        problems += str(error).splitlines()
    if problems:
        problems = list(dict.fromkeys(problems))
        lines = [_shortened(problem) for problem in islice(_varied(problems), MOST_PROBLEMS)]
        if len(problems) > len(lines):
            lines.append(f"and {len(problems) - len(lines)} more.")
        raise in_file(str(source), lines) from None


def counted(count: int, noun: str = "row") -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(texts: Iterable[object]) -> str:
    """Like '"a", "b" and "c"'."""
    cut = (x if len(x) <= LONGEST_QUOTE else f"{x[:LONGEST_QUOTE]}…" for x in map(str, texts))
    return _joined([f'"{" ".join(text.split())}"' for text in cut])


def rows_named(lines: Iterable[Hashable]) -> str:
    """Like "Rows 1 to 3 and 9". The rows of a DataFrame may have labels in place of numbers."""
    ordered: list[Any] = list(lines)
    if not all(isinstance(line, Integral) for line in ordered):
        return f"{'Rows' if ordered[1:] else 'Row'} {listed(ordered)}"
    ordered.sort()
    runs = [[n for _, n in run] for _, run in groupby(enumerate(ordered), lambda x: x[1] - x[0])]
    spans = [f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return f"{'Rows' if ordered[1:] else 'Row'} {_joined(spans)}"


def unused(headings: Iterable[object]) -> list[str]:
    """A note that names these columns, if there are any."""
    names = listed(headings)
    return [f"Columns that were not used: {names}."] if names else []


def _joined(words: list[str]) -> str:
    if len(words) > MOST_NAMED + 1:
        words = [*words[:MOST_NAMED], f"{len(words) - MOST_NAMED} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def _varied(problems: list[str]) -> Iterator[str]:
    seen: Counter[str] = Counter()
    for problem in problems:
        cause = _CELLS_AND_NUMBERS.sub("", problem) if isinstance(problem, RowProblem) else problem
        seen[cause] += 1
        if seen[cause] <= MOST_ALIKE:
            yield problem


def _shortened(problem: str) -> str:
    half = LONGEST_PROBLEM // 2
    return problem if len(problem) <= LONGEST_PROBLEM else f"{problem[:half]} … {problem[-half:]}"
