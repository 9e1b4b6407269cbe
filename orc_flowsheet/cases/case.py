"""A case: what the user has said, checked, in SI, under dotted names."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import CaseError, suggestion
from .frozen import FrozenDict
from .registry import (
    MODELS,
    SIMPLE,
    SLOTS,
    Declaration,
    Model,
    Option,
    Quantity,
    Role,
    declarations,
    split_limit,
)
from .units import COUNT, FRACTION, to_si, to_text

FREE = "free"


@dataclass(frozen=True)
class Case:
    """An unchanging case or plant. `entries` has a fixed value under the quantity's name, and
    limits under that name with ".min" or ".max"."""

    entries: FrozenDict = field(default_factory=FrozenDict)

    def __getitem__(self, name: str) -> Any:
        """What the case says of a name, or else the declared default."""
        if name in self.entries:
            return self.entries[name]
        return self.declared(name).default

    @cached_property
    def models(self) -> tuple[str, ...]:
        return tuple(self.entries.get(f"{slot}.model", SIMPLE) for slot in SLOTS)

    def model(self, slot: str) -> Model:
        return MODELS[slot][self.entries.get(f"{slot}.model", SIMPLE)]

    def declared(self, name: str) -> Declaration:
        known = declarations(self.models)
        quantity, _ = split_limit(name)
        if quantity not in known:
            raise CaseError(_unknown(quantity, known))
        return known[quantity]

    def section(self, slot: str) -> Mapping[str, Any]:
        """One component's entries, without its name in front."""
        return self._sections[slot]

    @cached_property
    def _sections(self) -> dict[str, FrozenDict]:
        sections: dict[str, dict[str, Any]] = {slot: {} for slot in SLOTS}
        for name, value in self.entries.items():
            slot, _, local = name.partition(".")
            sections.get(slot, {})[local] = value
        return {slot: FrozenDict(section) for slot, section in sections.items()}

    def mentions(self, name: str) -> bool:
        return any(key in self.entries for key in _forms(name))

    def missing_hardware(self, slot: str) -> list[str]:
        model = self.model(slot)
        return [n for n in model.quantities(Role.HARDWARE) if f"{slot}.{n}" not in self.entries] + [
            n for n in model.quantities(Role.SETTING) if not self.mentions(f"{slot}.{n}")
        ]

    @cached_property
    def unsized(self) -> frozenset[str]:
        """The slots whose hardware is not all given."""
        return frozenset(slot for slot in SLOTS if self.missing_hardware(slot))

    def changed(self, changes: Mapping[str, Any] | None, *, bare_is_si: bool = True) -> "Case":
        """A new case, with these entries set, limited or made "free". Reports every error."""
        if not changes:
            return self
        if not isinstance(changes, Mapping):
            raise CaseError('Give the changes as a dict, like {"source.temperature": "140 degC"}.')
        given = list(_flatten(changes))
        case = self._with_models([(n, v) for n, v in given if n.endswith(".model")])
        entries, errors = dict(case.entries), []
        for name, value in given:
            try:
                _apply(entries, name, value, case.declared(name), bare_is_si)
            except CaseError as error:
                errors.append(str(error))
        for name in {split_limit(name)[0] for name, _ in given}:
            if entries.get(f"{name}.min", -math.inf) > entries.get(f"{name}.max", math.inf):
                errors.append(f"{name}.min is above {name}.max.")
        if errors:
            raise CaseError("\n".join(errors))
        return Case(FrozenDict(entries))

    def to_dict(self) -> dict[str, Any]:
        """The case in the shape of its file, with units."""
        tree: dict[str, Any] = {}
        for name, declared in declarations(self.models).items():
            for key in filter(self.entries.__contains__, _forms(name)):
                *sections, last = key.split(".")
                branch = tree
                for section in sections:
                    branch = branch.setdefault(section, {})
                value = self.entries[key]
                is_option = isinstance(declared, Option)
                branch[last] = value if is_option else to_text(value, declared.kind)  # type: ignore[union-attr]
        return tree

    def save(self, path: str | Path) -> None:
        """Write the case as a file that `load` reads back."""
        from .files import write_case  # which builds on this module

        write_case(self, Path(path))

    def _with_models(self, changes: list[tuple[str, Any]]) -> "Case":
        """Switch models, dropping what only the old ones knew."""
        if not changes:
            return self
        entries = dict(self.entries)
        for name, value in changes:
            _apply(entries, name, value, self.declared(name), False)
        known = declarations(Case(FrozenDict(entries)).models)
        for name in [name for name in entries if split_limit(name)[0] not in known]:
            value, (quantity, side) = entries.pop(name), split_limit(name)
            if not side and (assumed := getattr(self.declared(quantity), "assumes", None)):
                heir = f"{name.partition('.')[0]}.{assumed}"
                if getattr(known[heir], "role", None) is Role.CONSTANT:
                    entries.setdefault(heir, value)
        return Case(FrozenDict(entries))


def _forms(name: str) -> tuple[str, str, str]:
    return name, f"{name}.min", f"{name}.max"


def _flatten(tree: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in tree.items():
        name = f"{prefix}{key}".strip()
        if isinstance(value, Mapping):
            if name not in SLOTS and (prefix or "." in name or value.keys() <= {"min", "max"}):
                yield name, FREE  # a table of limits replaces whatever stood before
            yield from _flatten(value, f"{name}.")
        else:
            yield name, value


def _apply(
    entries: dict[str, Any], name: str, given: Any, declared: Declaration, bare_is_si: bool
) -> None:
    quantity, side = split_limit(name)
    if isinstance(declared, Option):
        if side:
            raise CaseError(f"{quantity} is a choice, so it cannot have a {side}.")
    elif declared.is_minimum:
        if side == "max":
            raise CaseError(f"{name} cannot be given: {quantity} is a lower limit.")
        name, side = quantity, ""
    if given is None or (isinstance(given, str) and given.strip().lower() == FREE):
        for key in [name] if side else _forms(name):
            entries.pop(key, None)
        return
    try:
        if isinstance(declared, Option):
            value = _option(given, declared)
        else:
            value = _number(given, declared, bare_is_si)
    except CaseError as error:
        shown = f'"{given}"' if isinstance(given, str) else given
        raise CaseError(f"{name} = {shown} {error}") from None
    for key in [quantity] if side else _forms(name):
        entries.pop(key, None)
    entries[name] = value


def _number(given: Any, declared: Quantity, bare_is_si: bool) -> float:
    kind, (low, high) = declared.kind, declared.valid
    value = to_si(given, kind, bare_is_si=bare_is_si)
    if kind is COUNT and value != round(value):
        raise CaseError("is not a whole number.")
    if value < low:
        least = f"above {kind.show(0)}" if 0 < low < 1e-300 else f"at least {kind.show(low)}"
        raise CaseError(f"is too low: it must be {least}.")
    if value > high:
        percent = f' Did you mean "{value:g} %"?' if kind is FRACTION and value <= 100 else ""
        raise CaseError(f"is too high: it must be at most {kind.show(high)}.{percent}")
    return value


def _option(given: Any, declared: Option) -> Any:
    word = str(given).strip().lower()
    if declared.type is bool:
        if word not in ("true", "false"):
            raise CaseError("must be true or false.")
        return word == "true"
    if isinstance(declared.choices, range):
        count, choices = word.removesuffix(".0"), declared.choices
        if not (count.isdecimal() and len(count) < 10 and int(count) in choices):
            raise CaseError(f"must be a whole number from {choices[0]} to {choices[-1]}.")
        return int(count)
    if not isinstance(given, str):
        raise CaseError("must be text, in quotes.")
    if declared.choices and word not in declared.choices:
        choices_text = ", ".join(declared.choices)
        raise CaseError(f"is not one of {choices_text}.{suggestion(word, declared.choices)}")
    return word if declared.choices else given


def _unknown(name: str, known: Mapping[str, Declaration]) -> str:
    slot, _, rest = name.partition(".")
    if not rest and slot in SLOTS:
        return f"{slot} is a section. Write [{slot}], with its entries below."
    owners = [model.name for model in MODELS.get(slot, {}).values() if rest in model.declares]
    if owners:
        return f'{name} belongs to {slot}.model = "{owners[0]}", which this case does not use.'
    same_ending = [other for other in known if other.endswith(f".{name}")]
    hint = f' Did you mean "{same_ending[0]}"?' if same_ending else suggestion(name, known)
    return f"{name} is not a known name.{hint or ' `orc names` lists them.'}"
