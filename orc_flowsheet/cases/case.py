"""A case: what the user has said, checked, in SI, under dotted names. How it is changed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import CaseError
from .description import Description, network_of
from .entries import FREE, apply, flatten, forms, is_free, named_by_units
from .frozen import FrozenDict
from .presets import SECOND_LEVEL, switch_for
from .registry import (
    DESIGN,
    MODELS,
    SWITCHES,
    TOP,
    TYPE,
    Declaration,
    Quantity,
    Role,
    split_limit,
)
from .requirements import read_objective
from .units import to_text

SHAPING = ("paths", ".type", ".model", *SWITCHES)  # these decide which other names there are
Entry = tuple[str, Any]


@dataclass(frozen=True)
class Case(Description):
    """An unchanging case or plant. `entries` has a fixed value under the quantity's name, and
    limits under that name with ".min" or ".max"."""

    def changed(self, changes: Mapping[str, Any] | None, *, bare_is_si: bool = True) -> "Case":
        """A new case, with these entries set, limited or made "free". Reports every error."""
        if not changes:
            return self
        if not isinstance(changes, Mapping):
            raise CaseError('Give the changes as a dict, like {"source.temperature": "140 degC"}.')
        given = list(named_by_units(flatten(changes)))
        if bypasses := [entry for entry in given if self._is_bypass(*entry)]:
            rest = self._changed([x for x in given if x not in bypasses], bare_is_si)
            return rest._with_bypasses(bypasses)
        return self._changed(given, bare_is_si)

    def _is_bypass(self, name: str, value: Any) -> bool:
        return name.partition(".")[2] == "bypass" and str(value).lower() in ("true", "false")

    def _with_bypasses(self, entries: list[Entry]) -> "Case":
        """`source.bypass = true` is short for a path from that source through a valve."""
        case = self
        for name, value in entries:
            source, is_wanted = name.partition(".")[0], str(value).lower() == "true"
            if case.types.get(source) != "source":
                raise CaseError(f"{name} = {str(value).lower()} is for a source only.")
            path = f"{source} > {source}_bypass_valve"
            if is_wanted != (path in case.network.paths):
                others = [x for x in case.network.paths if x != path]
                paths = [*others, path] if is_wanted else others
                case = case.with_paths().changed({"paths": paths})
        return case

    def _changed(self, given: list[Entry], bare_is_si: bool) -> "Case":
        case = self._rewired(given)
        given, errors = case._understood(given)
        case = case._reshaped(given)
        has_all_its_names = not errors
        entries = dict(case.entries)
        for name, value in given:
            component, dot, _ = split_limit(name)[0].partition(".")
            try:
                apply(entries, name, value, case.declared(name), bare_is_si)
                if name == "objective" and name in entries and has_all_its_names:
                    read_objective(entries[name], case.names)
                if dot and component not in case.types and not is_free(value):
                    errors.append(f"{name} needs {switch_for(component)}.")
            except CaseError as error:
                errors.append(str(error))
        for name in {split_limit(name)[0] for name, _ in given}:
            if entries.get(f"{name}.min", -math.inf) > entries.get(f"{name}.max", math.inf):
                errors.append(f"{name}.min is above {name}.max.")
        if errors:
            raise CaseError("\n".join(dict.fromkeys(errors)))
        case = Case(FrozenDict(entries), self.file)
        if self._differs_in_numbers_only(case, given):
            case._take_over(self, [name for name, _ in given])
        if case.design_values and not case.unsized:
            return case.changed({f"{name}.{DESIGN}": FREE for name in case.design_values})
        return case

    def _differs_in_numbers_only(self, other: "Case", given: list[Entry]) -> bool:
        return self.entries.keys() == other.entries.keys() and all(
            isinstance(self.entries.get(name), float) for name, _ in given
        )

    def with_paths(self) -> "Case":
        """The same plant with its paths written out, as a start for another."""
        if self.has_paths:
            return self
        offer = {"recuperator.optional": True} if "recuperator" in self.types else {}
        followed = {key: self.entries[leader] for key, leader in self.followers(self.unsized)}
        return self.changed(followed).changed({"paths": self.network.paths} | offer)

    def to_dict(self) -> dict[str, Any]:
        """The case in the shape of its file, with units."""
        tree: dict[str, Any] = {}
        for name, declared in self.names.items():
            if name == "recuperator":
                continue  # its section says so
            for key in filter(self.entries.__contains__, forms(name)):
                if key in self.design_values:
                    continue
                *sections, last = key.split(".")
                branch = tree
                for section in sections:
                    branch = branch.setdefault(section, {})
                value = self.entries[name if last == DESIGN else key]
                if isinstance(declared, Quantity):
                    value = to_text(value, declared.kind)
                branch[last] = list(value) if isinstance(value, tuple) else value
        if self.entries.get("recuperator"):
            tree.setdefault("recuperator", {})
        return tree

    def save(self, path: str | Path) -> None:
        """Write the case as a file that `load` reads back."""
        from .files import write_case  # which builds on this module

        write_case(self, Path(path))

    def _rewired(self, given: list[Entry]) -> "Case":
        """With the paths and types that are given, and without what only the old ones knew."""
        wiring = [(name, x) for name, x in given if name == "paths" or name.endswith(".type")]
        if not wiring:
            return self
        entries = dict(self.entries)
        for name, value in wiring:
            apply(entries, name, value, TOP.get(name, TYPE), False)
        if "paths" in entries:
            network_of(entries, {name.partition(".")[0] for name, _ in given})
        types = Case(FrozenDict(entries)).types
        for name, old in self.types.items():
            if entries.get(f"{name}.model") not in MODELS[types.get(name, old)]:
                entries.pop(f"{name}.model", None)
        return self._handed_on(entries)

    def _understood(self, given: list[Entry]) -> tuple[list[Entry], list[str]]:
        """The entries that can be applied, and the errors in those that shape the case.

        Mere headings are left out, and so are the parts whose model or layout is wrong.
        """
        errors, said = {}, []
        for name, value in given:
            is_switch = name in SWITCHES and not self.has_paths
            is_empty = isinstance(value, dict) and not value and "." not in name
            if not is_switch and (is_empty or (name == "recuperator" and value is True)):
                if name in self.on_offer:
                    continue
                if self.has_paths and name not in TOP.keys() - set(SWITCHES):
                    errors[name] = self._not_in_the_paths(name)
                    continue
                value = FREE  # an empty table of limits
            said.append((name, value))
            if name.endswith(SHAPING):
                try:
                    apply({}, name, value, self.declared(name), False)
                except CaseError as error:
                    errors[name] = str(error)
        doubtful = {name.partition(".")[0] for name in errors}
        if "layout" in errors:
            doubtful.update(SECOND_LEVEL)
        return [x for x in said if x[0].partition(".")[0] not in doubtful], [*errors.values()]

    def _reshaped(self, given: list[Entry]) -> "Case":
        """Add and remove a preset's parts, and switch models."""
        changes = [(n, x) for n, x in given if n in SWITCHES or n.endswith(".model")]
        adds = any(name.startswith("recuperator.") and not is_free(x) for name, x in given)
        if adds and not self.has_paths and not self["recuperator"]:
            changes.insert(0, ("recuperator", True))
        if not changes:
            return self
        entries = dict(self.entries)
        for name, value in changes:
            apply(entries, name, value, self.declared(name), False)
        return self._handed_on(entries)

    def _handed_on(self, entries: dict[str, Any]) -> "Case":
        """A case of these entries, without those that its components do not take as inputs.

        Where a new model has a constant of the same meaning, that gets the value.
        """
        known = Case(FrozenDict(entries)).names
        for name in list(entries):
            quantity, side = split_limit(name)
            old, new = self.names.get(quantity), known.get(quantity)
            if new is None or (_is_input(old) and getattr(new, "role", None) is Role.RESULT):
                value, heir = entries.pop(name), _heir(quantity, old, known)
                if heir and not side:
                    entries.setdefault(heir, value)
        return Case(FrozenDict(entries))


def _is_constant(declared: Declaration | None) -> bool:
    return getattr(declared, "role", None) is Role.CONSTANT


def _is_input(declared: Declaration | None) -> bool:
    return getattr(declared, "role", None) in (Role.CONSTANT, Role.BOUNDARY)


def _heir(name: str, old: Declaration | None, known: Mapping[str, Declaration]) -> str | None:
    """The new model's constant that means what this one of the old model did."""
    component, _, local = name.partition(".")
    assumed = f"{component}.{getattr(old, 'assumes', None)}"
    if _is_constant(known.get(assumed)):
        return assumed
    for other, new in known.items():  # one without a default is predicted, and takes no value
        is_match = other.startswith(f"{component}.") and getattr(new, "assumes", None) == local
        if is_match and new.default is not None:
            return other
    return None
