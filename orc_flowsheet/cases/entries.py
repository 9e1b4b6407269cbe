"""Read one entry of a case: its value in SI, its limits, and what is wrong with it."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from ..errors import CaseError, suggestion
from .conversion import is_normal_volume_flow, to_si
from .numerals import split_number
from .paths import read_paths
from .registry import DESIGN, MODELS, POSITIVE, Declaration, Option, Quantity, Role, split_limit
from .units import COUNT, FRACTION

FREE = "free"
SIDES = {"min", "max"}
FORMS = {*SIDES, DESIGN}
DROP_FORMS = ("pressure_drop", "relative_pressure_drop", "resistance")


@lru_cache(maxsize=4096)
def forms(name: str) -> tuple[str, ...]:
    return name, f"{name}.min", f"{name}.max", f"{name}.{DESIGN}"


def typical(entries: Mapping[str, Any], name: str, default: Any = None) -> Any:
    """A quantity's fixed value, or else one within its limits."""
    if name in entries:
        return entries[name]
    limits = [entries[key] for key in (f"{name}.min", f"{name}.max") if key in entries]
    return sum(limits) / len(limits) if limits else default


def is_free(given: Any) -> bool:
    return given is None or (isinstance(given, str) and given.strip().lower() == FREE)


def flatten(tree: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Dotted names and their values, from sections and tables of limits."""
    for key, value in tree.items():
        name = f"{prefix}{key}".strip()
        if not isinstance(value, Mapping) or ("." in name and value and not FORMS & value.keys()):
            yield name, value
            continue
        if name == "recuperator":
            yield name, True  # even if its section is empty
        elif not value and "." not in name:
            yield name, {}  # an empty section
        elif "." in name or value.keys() <= FORMS:
            yield name, FREE  # a table of limits replaces whatever stood before
        yield from flatten(value, f"{name}.")


def name_for_unit(name: str, unit: str) -> str:
    """A `volume_flow` in Nm³/h is a `normal_volume_flow`, and a drop in % is a relative one."""
    if unit.strip() in ("%", "percent"):
        return re.sub(r"\.(hot|cold)_pressure_drop\b", r".\1_relative_pressure_drop", name)
    return _as_normal(name) if is_normal_volume_flow(unit) else name


def named_by_units(given: Iterable[tuple[str, Any]]) -> Iterator[tuple[str, Any]]:
    """The entries under the names that their units call for. Each replaces its other forms."""
    for name, value in given:
        if not (names := _forms_of(name)):
            yield name, value
            continue
        parts = split_number(" ".join(value.split())) if isinstance(value, str) else None
        meant = name_for_unit(name, parts[1]) if parts else name
        yield from ((other, FREE) for other in names if other != meant)
        yield meant, value


@lru_cache(maxsize=1024)
def _forms_of(name: str) -> list[str]:
    """The names that all say the same thing, if there are several."""
    if found := re.fullmatch(rf"(\w+\.(?:hot|cold))_(?:{'|'.join(DROP_FORMS)})(\.\w+)?", name):
        return [f"{found[1]}_{form}{found[2] or ''}" for form in DROP_FORMS]
    return [] if _as_normal(name) == name else [name, _as_normal(name)]


def _as_normal(name: str) -> str:
    return re.sub(r"^(\w+)\.volume_flow\b", r"\1.normal_volume_flow", name)


def apply(
    entries: dict[str, Any], name: str, given: Any, declared: Declaration, bare_is_si: bool
) -> None:
    quantity, side = split_limit(name)
    if isinstance(declared, Option):
        if side:
            raise CaseError(f"{quantity} is a choice, so it cannot have a {side}.")
    elif isinstance(given, Mapping):
        raise CaseError(f"{name}.{next(iter(given))} is not a known name. Use min, max or design.")
    elif declared.is_minimum:
        if side == "max":
            raise CaseError(f"{name} cannot be given: {quantity} is a lower limit.")
        name, side = quantity, ""
    elif side == DESIGN and declared.role is not Role.RESULT:
        raise CaseError(
            f"{name} cannot be given: {quantity} is no result, so operation cannot settle it. "
            f"Give {quantity}, and change it when you operate."
        )
    if is_free(given):
        if side == DESIGN and name in entries:
            del entries[quantity]
        for key in [name] if side else forms(name):
            entries.pop(key, None)
        return
    if isinstance(declared, Option) and declared.type is tuple:
        entries[name] = read_paths(given)
        return
    try:
        if isinstance(declared, Option):
            value = _option(given, declared)
        else:
            value = _number(given, declared, bare_is_si)
    except CaseError as error:
        shown = f'"{given}" ' if isinstance(given, str) else f"{given} "
        raise CaseError(f"{name} = {shown}{str(error).removeprefix(shown)}") from None
    if side == DESIGN:  # a fixed value like any other, and a mark
        entries |= {quantity: value, name: True}
        return
    if not (side and f"{quantity}.{DESIGN}" in entries):
        for key in [quantity] if side else forms(name):
            entries.pop(key, None)
    entries[name] = value


def unknown(name: str, known: Mapping[str, Declaration], types: Mapping[str, str]) -> str:
    """The message for a name that a case does not have. `types` has its components'."""
    component, _, rest = name.partition(".")
    if not rest and component in types:
        return f"{component} is a section. Write [{component}], with its entries below."
    if rest == "paths":
        return f"paths stands under [{component}]. Move it above the first section."
    if rest in ("fluid", "cycle") and f"{component}.type" in known:
        return f"{name} is not a known name. A loop gives its {rest} on one of its pumps."
    models = MODELS[types[component]].values() if component in types else ()
    owners = [model.name for model in models if rest in model.declares]
    if len(owners) == len(models) > 0 or (rest == "type" and f"{component}.type" not in known):
        return f"{name} needs paths. `orc new NAME --paths` writes a case out with them."
    if owners:
        listed = " or ".join(f'"{owner}"' for owner in sorted(owners))
        return f"{name} belongs to {component}.model = {listed}, which this case does not use."
    same_ending = [other for other in known if other.endswith(f".{name}")]
    hint = f' Did you mean "{same_ending[0]}"?' if same_ending else suggestion(name, known)
    return f"{name} is not a known name.{hint or ' `orc names` lists them.'}"


def _number(given: Any, declared: Quantity, bare_is_si: bool) -> float:
    kind, (low, high) = declared.kind, declared.valid
    value = to_si(given, kind, bare_is_si=bare_is_si)
    for edge in (low, high):  # a file holds twelve digits, which may round past one
        value = float(edge) if math.isclose(value, edge, rel_tol=1e-11) else value
    if kind is COUNT and value != round(value):
        raise CaseError("is not a whole number.")
    if value < low:
        least = f"above {kind.show(0)}" if low == POSITIVE[0] else f"at least {kind.show(low)}"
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
    if declared.reads and isinstance(given, Mapping):
        given = ", ".join(f"{key}: {value}" for key, value in given.items())
    if not isinstance(given, str):
        raise CaseError("must be text, in quotes.")
    if declared.reads:
        declared.reads(given)
    if declared.choices and word not in declared.choices:
        choices_text = ", ".join(declared.choices)
        raise CaseError(f"is not one of {choices_text}.{suggestion(word, declared.choices)}")
    return word if declared.choices else given
