"""A case as it was written and before it is checked, so that changes can mend a wrong entry."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import CaseError, OrcError, in_file
from .case import SHAPING, Case
from .entries import flatten, is_free
from .registry import split_limit
from .requirements import missing

Changes = Mapping[str, Any]


@dataclass(frozen=True)
class Draft:
    entries: Mapping[str, Any]
    """By dotted name."""
    base: Case
    """What they are added to. For a file, it has only the file's name."""

    def amended(self, changes: Changes) -> Case:
        """The case with these changes. The entries that they replace are never read."""
        replaced = {key for name in changes for key in self._replaced(name, changes[name])}
        kept = {name: value for name, value in self.entries.items() if name not in replaced}
        shaping = {name: value for name, value in changes.items() if name.endswith(SHAPING)}
        try:
            case = self._read(kept, changes)
        except CaseError:  # the model or the layout may be what is wrong
            if not shaping:
                raise
            case = self._read(kept | shaping, changes)
        return case.changed(self._still_to_make(changes, changes))

    def mended(self, changes: Changes, check: Callable[[Case], object]) -> tuple[Case, Changes]:
        """The case with only the changes that it needs to pass `check`, and the changes to make."""

        def is_enough(some: Changes) -> bool:
            try:
                check(self.amended(some))
            except OrcError as error:
                return not isinstance(error, CaseError)  # one with no solution is well formed
            return True

        given = needed = dict(flatten(changes))
        for name in given:
            fewer = {other: value for other, value in needed.items() if other != name}
            if is_enough(fewer):
                needed = fewer
        return self.amended(needed), self._still_to_make(given, needed)

    def _replaced(self, name: str, value: Any) -> set[str]:
        """The entries that a change takes the place of."""
        quantity, side = split_limit(name)
        if name.endswith(SHAPING):  # the other entries are written for the old model
            return set()
        if not side:
            return {key for key in self.entries if split_limit(key)[0] == name}
        return self.entries.keys() & ({name} if is_free(value) else {name, quantity})

    def _still_to_make(self, changes: Changes, made: Container[str]) -> Changes:
        """Without each "free" that has deleted an entry, whose name may be one that no case has."""
        return {
            name: value
            for name, value in changes.items()
            if not (name in made and is_free(value) and self._replaced(name, value))
        }

    def _read(self, entries: Mapping[str, Any], changes: Changes) -> Case:
        """A case may be left open for changes to complete. A wrong one is told all at once."""
        try:
            return self.base.changed(entries, bare_is_si=not self.base.file)
        except CaseError as error:
            given = {split_limit(name)[0] for name in (*entries, *changes)}
            lines, plain = str(error).splitlines(), Case().network
            if "paths" not in given and any(name.startswith(tuple(plain.ends)) for name in given):
                lines += missing(given, plain)
            raise in_file(self.base.file, lines) from None
