"""From a heading to a name, a kind of quantity and a unit."""

import re
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from ...errors import CaseError, suggestion
from ..case import Case
from ..conversion import conversion, is_usual
from ..entries import name_for_unit
from ..numerals import FULL_WIDTH
from ..registry import SITE, TOP, Quantity, split_limit
from ..units import Kind
from ..wiring import type_in_name
from .problems import listed

TEXT = Kind("text", "", "")
"""The kind of a column that has a name but no numbers, such as a fluid or a date."""
KindOf = Callable[[str], Kind | None]
LONGEST_HEADING = 200
TEXT_WEIGHT, LIKELY_WEIGHT, QUANTITY_WEIGHT = 1, 5, 10  # of a heading, in the score of its row
TOTALS = [name for name, declared in TOP.items() if isinstance(declared, Quantity)]
_PLAIN = r"[^][(){}]"
_BRACKETED = re.compile(rf"(.*?) ?[\[({{]((?:{_PLAIN}|[\[({{]{_PLAIN}*[\])}}])*)[\])}}]")
_BEFORE_UNIT = re.compile(r" in | ?[/,] ?|[ _]")


class Match(IntEnum):
    """How a heading came by its name. Of two columns with one name, the surer keeps it."""

    LIKELY = 0
    KNOWN = 1
    GIVEN = 2


class Column(NamedTuple):
    """A column of labels has no name."""

    heading: str
    name: str = ""
    kind: Kind = TEXT
    unit: str = ""
    match: Match = Match.KNOWN

    def fits(self, kind: Kind) -> tuple[float, float] | None:
        """The factor and offset to SI, if its unit is one of this kind."""
        try:
            return conversion(self.unit, kind) if self.unit else None
        except CaseError:
            return None


class Headings:
    """What the headings of one sort of table mean.

    `given` and `usual` take a file's heading to a name, with the unit to assume in brackets, or
    to "" for a label. The file must have each of `given`, and may have any of `usual`. `likely`
    has a pattern for the `key` of a name's other headings, which count only with a fitting unit.
    `units` has the unit that a format gives to a name, where the file states none.
    """

    def __init__(
        self,
        kind_of: KindOf,
        given: Mapping[str, str],
        usual: Mapping[str, str] | None = None,
        likely: Mapping[str, str] | None = None,
        units: Mapping[str, str] | None = None,
    ) -> None:
        self.kind_of, self.given = kind_of, given
        self.likely, self.units = likely or {}, units or {}
        self.column = cache(self._column)  # rows of values are tried as headings, and repeat
        self._renames = {
            key(old): (*split(new), match)
            for renames, match in ((usual or {}, Match.KNOWN), (given, Match.GIVEN))
            for old, new in renames.items()
        }
        for old, new in given.items():
            if new and not kind_of(self._spelt(split(new)[0])):
                raise CaseError(f'"{old}" is to be read as "{new}", which is not a known name.')

    def _column(self, cell: str) -> Column:
        heading = _tidy(cell)
        if len(heading) > LONGEST_HEADING or not any(map(str.isalpha, heading)):
            return Column(heading)
        word, unit = split(heading)
        for text, stated in ((heading, ""), (word, unit)):
            if key(text) in self._renames or self.kind_of(self._spelt(text)):
                return self._named(heading, text, stated)
        for gap in _BEFORE_UNIT.finditer(heading):  # "temp_C", "pressure in hPa"
            found = self._named(heading, heading[: gap.start()], heading[gap.end() :])
            if found.name and found.kind is not TEXT and is_usual(found.unit, found.kind):
                return found
        return self._named(heading, word, unit)

    def score(self, cells: list[str]) -> int:
        """Quantities weigh most, because a title block may well have a "date" or a "fluid"."""
        columns = sorted(map(self.column, cells), key=lambda column: column.match)
        surest = {column.name: column for column in columns if column.name}
        return sum(map(_weight, surest.values()))

    def settled(self, columns: list[Column], problems: list[str]) -> list[Column]:
        """With a column for each name, and a heading of its own for each label."""
        headings = [column.heading for column in columns]
        keys = {key(text) for heading in headings for text in (heading, split(heading)[0])}
        problems += [
            f'no column is headed "{old}".{suggestion(old, headings)}'
            for old in self.given
            if key(old) not in keys
        ]
        columns = [c._replace(unit=c.unit or self.units.get(c.name, "")) for c in columns]
        named = [c for c in columns if c.name and (c.match is not Match.LIKELY or c.fits(c.kind))]
        kept = []
        for name in dict.fromkeys(column.name for column in named):
            surest = max(column.match for column in named if column.name == name)
            rivals = [c for c in named if c.name == name and c.match is surest]
            if len(rivals) == 1 or surest is not Match.LIKELY:
                kept += rivals
            if len(rivals) > 1 and surest is not Match.LIKELY:
                both = listed(column.heading for column in rivals)
                problems.append(f"{name} heads two columns: {both}. Rename one.")
        for place, column in enumerate(columns):
            if column not in kept:
                heading = column.heading
                if not heading or heading in headings[:place]:
                    heading = f"{heading} column {place + 1}".strip()
                columns[place] = Column(heading, unit=column.unit, match=column.match)
        return columns

    def _spelt(self, name: str) -> str:
        """Capitals count only where a component's name has them."""
        component, dot, rest = name.partition(".")
        as_written = component + dot + rest.lower()
        return as_written if self.kind_of(as_written) else name.lower()

    def _named(self, heading: str, word: str, unit: str) -> Column:
        name, assumed, match = self._renames.get(key(word), (word, "", Match.KNOWN))
        if match is Match.KNOWN and not self.kind_of(self._spelt(name)):
            bare = re.sub(r"[][()]", "", key(word))
            alike = (name for name, pattern in self.likely.items() if re.fullmatch(pattern, bare))
            name, match = next(alike, ""), Match.LIKELY
        name = name_for_unit(self._spelt(name), unit or assumed)
        kind = self.kind_of(name) if name else None
        if not kind:
            return Column(heading, unit=unit)
        return Column(heading, name, kind, unit or assumed, match)


def split(heading: str) -> tuple[str, str]:
    """The words, and the unit in brackets behind them, which may have brackets of its own."""
    match = _BRACKETED.fullmatch(heading)
    return (match[1], match[2].strip().removeprefix("-")) if match else (heading, "")


def key(heading: str) -> str:
    """The same for "Dry-bulb", "dry bulb" and "DRY_BULB"."""
    return re.sub(r"[ _:-]|\.(?!\w)", "", _tidy(heading).lower())


def kinds_in(case: Case) -> KindOf:
    """The kinds of a case's names, and of their limits."""

    def kind_of(name: str) -> Kind | None:
        declared = case.names.get(split_limit(name)[0])
        return getattr(declared, "kind", TEXT) if declared else None

    return kind_of


def misspelt(labels: Iterable[str], case: Case) -> list[str]:
    """A problem for each label that is nearly a name, since its values would be ignored."""
    problems, beginnings = [], list(SITE)
    for component in map(str.lower, case.on_offer):  # "north" may well begin another word
        beginnings += [component] if type_in_name(component) else [component + x for x in " ._"]
    for heading in labels:
        word = re.split(r"\s*[\[(]", heading)[0].lower()
        hint = suggestion(word, case.names)
        is_near = get_close_matches(word.replace(" ", "_"), TOTALS, cutoff=0.85)
        if word.startswith(tuple(beginnings)) or ("." in word and hint) or is_near:
            problems.append(f'the heading "{heading}" is not a known name with a unit.{hint}')
    return problems


def _weight(column: Column) -> int:
    if column.kind is TEXT:
        return TEXT_WEIGHT
    return LIKELY_WEIGHT if column.match is Match.LIKELY else QUANTITY_WEIGHT


def _tidy(cell: str) -> str:
    return " ".join(cell.translate(FULL_WIDTH).split()).strip("'\"\ufeff\u200b").removeprefix("# ")
