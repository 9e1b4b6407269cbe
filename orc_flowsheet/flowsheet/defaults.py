"""The values and limits that hold where a case is silent."""

import math
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from ..cases.entries import forms
from ..cases.registry import Model, Quantity, Role, split_limit
from ..components.unit import Setting
from ..errors import CaseError


@lru_cache(maxsize=256)  # a sweep leaves most components as they were
def defaults_for(
    component: str, model: Model, setting: Setting, placed: tuple[tuple[str, float], ...]
) -> Mapping[str, float]:
    """The values and limits that hold for one component where the case is silent."""
    defaults = {
        **_declared_defaults(model, setting.sizing),
        **dict(placed),
        **model.data.defaults(setting),
    }
    if faults := model.data.impossibilities(setting, {**defaults, **setting.given}):
        raise CaseError("\n".join(f"{component}.{fault}" for fault in faults))
    if setting.sizing and not model.data.needs_stand_in:
        _refuse_a_misplaced_efficiency(component, model, setting.given)
    defaults |= _outer_limits(model, setting.given)
    held = {key: x for key, x in defaults.items() if _applies(key, x, setting.given)}
    found = {}
    for key, value in held.items():
        name, side = split_limit(key)
        if not side or name not in held:  # a fixed value needs no limits
            found[f"{component}.{key}"] = value
    return found


@cache
def _declared_defaults(model: Model, sizing: bool) -> dict[str, float]:
    defaults = {}
    for name, declared in model.quantities().items():
        if declared.default is not None:
            defaults[name] = declared.default
        for limits in [declared.limits, declared.design_limits] if sizing else [declared.limits]:
            sides = zip(("min", "max"), limits, strict=True)
            defaults |= {f"{name}.{side}": limit for side, limit in sides if limit is not None}
    return defaults


def _refuse_a_misplaced_efficiency(component: str, model: Model, given: Mapping[str, Any]) -> None:
    """The simple model's input is this one's result, which its default could never reach."""
    if any(name.endswith("_map") for name in given):  # the user's own factors may be above 1
        return
    for name, declared in model.quantities().items():
        is_default = declared.default is not None and not any(map(given.get, forms(name)))
        if is_default and declared.assumes and given.get(declared.assumes, 0) > declared.default:
            raise CaseError(
                f'{component}.{declared.assumes} is a result of the model "{model.name}". '
                f"Give {component}.{name} in its place."
            )


def _outer_limits(model: Model, given: Mapping[str, Any]) -> dict[str, float]:
    """A constant that is limited on one side only still keeps to its valid range."""
    limits: dict[str, float] = {}
    for name, side in map(split_limit, given):
        declared = model.declares.get(name)
        if side and isinstance(declared, Quantity) and declared.role is Role.CONSTANT:
            limits |= {f"{name}.min": declared.valid[0], f"{name}.max": declared.valid[1]}
    return {name: limit for name, limit in limits.items() if math.isfinite(limit)}


def _applies(default: str, value: float, given: Mapping[str, Any]) -> bool:
    """A default gives way to a fixed value, to a limit on its side, and to one that crosses it."""
    name, side = split_limit(default)
    if name in given or default in given:
        return False
    if side == "min":
        return given.get(f"{name}.max", value) >= value
    if side == "max":
        return given.get(f"{name}.min", value) <= value
    return f"{name}.min" not in given and f"{name}.max" not in given
