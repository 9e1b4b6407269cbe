"""The errors that a user meets."""

import re
from collections.abc import Iterable
from difflib import get_close_matches


class Note(str):
    """A warning that only says what was done, and casts no doubt on the answer."""

    __slots__ = ()


class ExtrapolatedCost(str):
    """A warning that a size is outside its cost curve. It casts no doubt on the physics."""

    __slots__ = ()


def labelled(message: str) -> str:
    return f"{'Note' if isinstance(message, Note) else 'Warning'}: {message}"


def doubts(messages: Iterable[str]) -> list[str]:
    """Without the mere notes."""
    return [message for message in messages if not isinstance(message, Note)]


def mere_notes(messages: Iterable[str]) -> list[str]:
    return [message for message in messages if isinstance(message, Note)]


def without_figures(message: str) -> str:
    """The same for all the messages that differ only in their figures. Names keep theirs."""
    return re.sub(r"(?<!\w)[-\d.]*\d", "", message)


class OrcError(Exception):
    """The base of every error that this package raises on purpose."""


class CaseError(OrcError, ValueError):
    """The input is wrong. The message names the entry and says what to try."""


class BoundaryError(CaseError):
    """A source or a sink is in a state that is not modelled, as frozen cooling water is."""


class OverspecifiedError(CaseError):
    """The case fixes more values than the plant has freedom for."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = list(names)
        """Those among which the surplus lies."""


class InfeasibleError(OrcError):
    """No plant, or no operating point, meets everything that the case asks."""

    def __init__(self, reason: str = "", advice: str = "", names: Iterable[str] = ()) -> None:
        super().__init__(f"{reason} {advice}".strip())
        self.reason, self.advice = reason, advice
        self.names = frozenset(names)
        """The values and limits that are in conflict, if a search has found them."""


class NoPowerError(InfeasibleError):
    """Each start led to a plant that makes no power, and no conflict says why."""


class SolveError(OrcError):
    """The solver gave up, or its answer failed a check. A solution may still exist."""


def in_file(file: str, lines: Iterable[str]) -> CaseError:
    """An error with the file's name, if there is one, before each line."""
    return CaseError("\n".join(f"{file}: {line}" if file else line for line in lines))


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing if none is near."""
    by_lower_case = {name.lower(): name for name in known}
    matches = get_close_matches(word.lower(), by_lower_case, n=1)
    return f' Did you mean "{by_lower_case[matches[0]]}"?' if matches else ""
