"""Read and write case files. A plant file is a case file with its hardware filled in."""

import os
import re
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import tomli_w

from ..errors import CaseError, in_file, suggestion
from .case import Case
from .drafts import Changes, Draft
from .encodings import decode
from .entries import flatten
from .storage import data_folder, read_bytes, write_atomically

PRESET_FORMAT, FORMAT = 1, 2  # a case without paths is saved so that the first release reads it
LARGEST_CASE = 1_000_000  # bytes; a real one has about a thousand
TYPOGRAPHY = str.maketrans("“”„‘’−\u00a0\u3000", '"""\'\'-  ', "\u200b\ufeff")
MOST_MENDED = 100  # lines one by one; after that, all at once

Read = TypeVar("Read")
CaseLike = Case | Mapping[str, Any] | str | os.PathLike[str]


def bundled() -> dict[str, Path]:
    """The bundled flowsheets' files, by name."""
    found = {file.stem: file for file in data_folder("flowsheets").glob("*.toml")}
    return dict(sorted(found.items()))


def load(source: CaseLike, changes: Changes | None = None) -> Case:
    """Read a case from a bundled name, a path, or a dict shaped like the file.

    An entry that the `changes` replace may be wrong or missing in the source.
    """
    case, changes = mended(source, changes)
    return case.changed(changes)


def mended(
    source: CaseLike, changes: Changes | None, check: Callable[[Case], object] = lambda case: None
) -> tuple[Case, Changes | None]:
    """The case as it stands, and the changes to make to it.

    If it cannot be read, or `check` raises `CaseError`, it takes the changes that it cannot do
    without. It is then what the file would be, had the user corrected it.
    """
    draft = Draft({}, source) if isinstance(source, Case) else _draft(source)
    try:
        case = draft.amended({})
        check(case)
    except CaseError:
        if changes and isinstance(changes, Mapping):
            return draft.mended(changes, check)
        raise
    return case, changes


def _draft(source: CaseLike) -> Draft:
    if isinstance(source, Mapping):
        _check_format(source.get("format", FORMAT))
        return Draft(_entries(source), Case())
    if not isinstance(source, str | os.PathLike):
        hint = " Pass its `.plant`." if hasattr(source, "plant") else ""
        raise CaseError(f"A {type(source).__name__} is not a case, a path or a dict.{hint}")
    name = os.fspath(source)
    file = Path(name) if Path(name).is_file() else bundled().get(name, Path(name))
    if not file.is_file() and not Path(name).exists():
        hint = suggestion(name, bundled()) or " `orc new` lists the bundled ones."
        raise CaseError(f"{name} is neither a file nor a bundled flowsheet.{hint}")
    return Draft(read_toml(file, _entries, name), Case(file=name))


def _entries(tree: Mapping[str, Any]) -> dict[str, Any]:
    return dict(flatten({name: value for name, value in tree.items() if name != "format"}))


def read_toml(file: Path, read: Callable[[Mapping[str, Any]], Read], name: str = "") -> Read:
    """What `read` makes of a file's entries. Each line of an error names the file."""
    name, content = name or str(file), read_bytes(file, LARGEST_CASE)
    try:
        tree = _parse(decode(content))
    except (ValueError, RecursionError) as error:
        hint = 'Text, and a value with a unit, go in quotes: temperature = "150 degC".'
        raise CaseError(f"{name} is not valid TOML: {error}. {hint}") from None
    try:
        _check_format(tree.get("format", FORMAT))
        return read(tree)
    except CaseError as error:
        raise in_file(name, str(error).splitlines()) from None


def _parse(text: str) -> dict[str, Any]:
    """A word processor's quotes and spaces are mended only where they stop the parser."""
    lines = text.split("\n")
    for _ in range(MOST_MENDED):
        try:
            return tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"at line (\d+)", str(error))
            i = int(place[1]) - 1 if place else -1
            line = lines[i]
            if line == line.translate(TYPOGRAPHY):
                raise ValueError(f"{error}, in `{line.strip()[:80]}`" if line else error) from None
            lines[i] = line.translate(TYPOGRAPHY)
    return tomllib.loads("\n".join(lines).translate(TYPOGRAPHY))


def format_of(case: Case) -> int:
    return FORMAT if case.has_paths else PRESET_FORMAT


def write_case(case: Case, path: Path) -> None:
    tree = {"format": format_of(case), **case.to_dict()}
    sections = {name: tree.pop(name) for name in list(tree) if name in case.types}
    lines = [_line(name, value) for name, value in tree.items()]
    for section, entries in sections.items():
        lines += ["", f"[{section}]", *(_line(name, value) for name, value in entries.items())]
    write_atomically(path, "\n".join(lines).encode() + b"\n")


def _line(name: str, value: Any) -> str:
    """One entry. Limits go in an inline table, which `tomli_w` does not write."""
    if isinstance(value, dict):
        return f"{name} = {{ {', '.join(_line(side, limit) for side, limit in value.items())} }}"
    return tomli_w.dumps({name: value}).strip()


def _check_format(version: Any) -> None:
    if type(version) is not int or version < 1:
        raise CaseError(f"format = {version!r} is not a format version. Write format = {FORMAT}.")
    if version > FORMAT:
        raise CaseError(
            f"format = {version} is newer than this orc-flowsheet reads ({FORMAT}). Upgrade it."
        )
