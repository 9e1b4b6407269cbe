"""A case made complete: its fluids found, its defaults filled in, its gaps refused."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import Any

from ..cases import units
from ..cases.case import Case
from ..cases.registry import CYCLES, FAMILIES, LOW, Model, Quantity, Role, declarations, split_limit
from ..components.unit import Setting
from ..errors import CaseError, suggestion
from ..fluids.catalogue import why_not_working_fluid
from ..fluids.fluid import Fluid, load_fluid
from ..fluids.media import Medium, load_medium
from ..fluids.mixture import read_mixture
from .layout import STREAM_OF

FOLLOWED = (
    *("efficiency", "generator_efficiency", "motor_efficiency", "heat_transfer_coefficient"),
    *("pinch", "superheat", "superheat.min", "superheat.max", "outlet_quality.min"),
)
SENSES = {"maximise": 1, "maximize": 1, "max": 1, "minimise": -1, "minimize": -1, "min": -1}
LIQUID_LIKE_CP = 2000.0  # J/(kg K): above this, a nameless stream is taken for water
HOTTEST_WATER = 550.0


@dataclass(frozen=True, eq=False)
class Setup:
    """Everything that defines one NLP. `specs` has every value and limit in force, in SI."""

    case: Case
    fluid: Fluid
    media: Mapping[str, Medium]
    specs: Mapping[str, float]
    objective: tuple[str, int]
    sizing: frozenset[str]
    """The slots whose hardware is being chosen."""
    alone: str | None = None
    """The one slot to build, when it is sized on its own."""
    yielding: frozenset[str] = frozenset()
    """The values and limits that may give way, in a search for those in conflict."""
    shared: frozenset[str] = frozenset()
    """The hardware that several periods choose together. Its values in `specs` are only a start."""
    followers: Mapping[str, str] = field(default_factory=dict)
    """Inputs of the low-pressure branch, and those of the main branch whose values they take."""
    held_limits: Mapping[str, str] = field(default_factory=dict)
    """For each quantity that is held at one of its limits, that limit's name."""

    @cached_property
    def shape(self) -> tuple[Any, ...]:
        """Equal for setups that differ in numbers only, and so can share a compiled program."""
        entries = self.case.entries.items()
        options = frozenset((n, v) for n, v in entries if "." in n and not isinstance(v, float))
        fluids = self.fluid, self.case["cycle"], self.case.slots, *self.media.values()
        purpose = (
            self.objective,
            self.sizing,
            self.alone,
            self.yielding,
            self.shared,
            *self.followers,
        )
        return fluids, options, frozenset(self.specs), purpose

    def holding(self, values: Mapping[str, float]) -> "Setup":
        """The same, with these quantities fixed in place of their limits."""
        kept = {n: v for n, v in self.specs.items() if split_limit(n)[0] not in values}
        limits = {
            split_limit(n)[0]: n
            for n, v in self.specs.items()
            if n not in kept
            and math.isclose(v, values[split_limit(n)[0]], rel_tol=1e-6, abs_tol=1e-9)
        }
        return replace(self, specs={**kept, **values}, held_limits={**self.held_limits, **limits})

    def sharing(self, hardware: Iterable[str]) -> "Setup":
        return replace(self, shared=frozenset(hardware))

    def with_specs(self, specs: Mapping[str, float]) -> "Setup":
        return replace(self, specs={**self.specs, **specs})

    def setting(self, slot: str, case: Case) -> Setting:
        stream = STREAM_OF.get(slot, "")
        return Setting(
            FAMILIES[slot],
            self.fluid,
            cycle_in(case, slot),
            self.media.get(stream),
            case.entries.get(f"{stream}.pressure", units.ATMOSPHERE),
            slot in self.sizing,
            case.weighs_cost,
            case.section(slot),
        )

    def uses(self, *names: str) -> bool:
        """Whether the objective or a limit depends on one of these results."""
        return any(name == self.objective[0] or self.case.mentions(name) for name in names)

    def typical(self, name: str, default: Any = None) -> Any:
        return _typical(self.specs, name, default)

    def span(self, name: str, low: float, high: float) -> tuple[float, float]:
        """The range that the case leaves to a quantity; `low` and `high` where it is silent."""
        if name in self.specs:
            return self.specs[name], self.specs[name]
        return self.specs.get(f"{name}.min", low), self.specs.get(f"{name}.max", high)


def prepare(case: Case, sizing: frozenset[str] = frozenset()) -> Setup:
    _require_boundary_conditions(case)
    fluid = _working_fluid(case)
    media = {stream: _medium(case, stream) for stream in ("source", "sink")}
    specs = {name: value for name, value in case.entries.items() if isinstance(value, float)}
    followers = dict(_followers(case, sizing)) if "mixer" in case.slots else {}
    setup = Setup(case, fluid, media, specs, objective_of(case), sizing, followers=followers)
    filled = case.changed({key: specs[leader] for key, leader in followers.items()})
    specs |= {key: specs[leader] for key, leader in followers.items()}
    for slot in case.slots:
        specs |= _defaults(slot, case.model(slot), setup.setting(slot, filled))
        for rating in case.model(slot).data.ratings if sizing else ():
            specs.pop(f"{slot}.{rating}", None)  # a new design has its own
    _require_a_reason_to_save_coolant(specs, sizing)
    return setup


def prepare_alone(case: Case, slot: str) -> Setup:
    """One built component with no plant around it, such as an expander on a test bench."""
    needs = [] if "fluid" in case.entries else ["fluid"]
    if needs := needs + [f"{slot}.{name}" for name in case.missing_hardware(slot)]:
        raise CaseError(f"The case must give {', '.join(needs)}.")
    specs = {f"{slot}.{n}": x for n, x in case.section(slot).items() if isinstance(x, float)}
    setup = Setup(case, _working_fluid(case), {}, specs, objective_of(case), frozenset(), slot)
    specs |= _defaults(slot, case.model(slot), setup.setting(slot, case))
    return setup


def _followers(case: Case, sizing: frozenset[str]) -> Iterator[tuple[str, str]]:
    """Left to its defaults, a second expander might be the better one, and take all the flow."""
    for key in case.entries:
        name = split_limit(key)[0]
        own, theirs = case.names.get(f"{LOW}{name}"), case.names[name]
        slot, _, local = f"{LOW}{name}".partition(".")
        is_alike = isinstance(own, Quantity) and own.role is getattr(theirs, "role", None)
        is_open = not case.mentions(f"{slot}.{local}") and (local != "pinch" or slot in sizing)
        if is_alike and is_open and key.partition(".")[2] in FOLLOWED:
            yield f"{LOW}{key}", key


def cycle_in(case: Case, slot: str) -> str:
    """The kind of cycle in a slot's branch. The low-pressure branch always boils to vapour."""
    return CYCLES[0] if slot.startswith(LOW) else case["cycle"]


def _typical(entries: Mapping[str, Any], name: str, default: Any = None) -> Any:
    """A quantity's fixed value, or else one within its limits."""
    if name in entries:
        return entries[name]
    limits = [entries[key] for key in (f"{name}.min", f"{name}.max") if key in entries]
    return sum(limits) / len(limits) if limits else default


def _require_boundary_conditions(case: Case) -> None:
    missing = [] if "fluid" in case.entries else ["fluid"]
    missing += [name for name in _boundary_conditions(case.models) if not case.mentions(name)]
    for stream in ("source", "sink"):
        if not case.section(stream).keys() & {"fluid", "heat_capacity", "composition"}:
            missing.append(f"{stream}.fluid (or {stream}.heat_capacity)")
        if case.section(stream).keys() >= {"fluid", "composition"}:
            raise CaseError(f"Give {stream}.fluid or {stream}.composition, and not both.")
        for name in (f"{stream}.pressure", f"{stream}.heat_capacity"):
            if case.mentions(name) and name not in case.entries:
                raise CaseError(f"{name} must be one value: it cannot be optimised within limits.")
    if missing:
        raise CaseError(f"The case must give {', '.join(missing)}.")


def _require_a_reason_to_save_coolant(specs: Mapping[str, float], sizing: frozenset[str]) -> None:
    reasons = [
        "sink.flow",
        "sink.flow.max",
        "sink.design_flow",
        "sink.capacity",
        "sink.volume_flow.max",
        "sink.outlet_temperature",
        "sink.outlet_temperature.min",
    ]
    reasons += ["sink.head", "sink.pressure_rise", "sink.head.min", "sink.pressure_rise.min"]
    if "condenser" not in sizing:
        reasons += ["condenser.pressure", "condenser.saturation_temperature"]
    if not any(map(specs.get, reasons)):
        raise CaseError(
            "Cooling costs nothing here, so the best sink.flow is endless. Give sink.head (a pump) "
            "or sink.pressure_rise (fans), or else sink.flow or sink.outlet_temperature."
        )


@cache
def _boundary_conditions(models: tuple[tuple[str, str], ...]) -> list[str]:
    known = declarations(models).items()
    return [n for n, what in known if isinstance(what, Quantity) and what.role is Role.BOUNDARY]


def _working_fluid(case: Case) -> Fluid:
    try:
        if reason := why_not_working_fluid(case["fluid"]):
            raise CaseError(reason)
        return load_fluid(case["fluid"])
    except CaseError as error:
        raise CaseError(f"fluid: {error}") from None


def _medium(case: Case, stream: str) -> Medium:
    """With a constant heat capacity, the medium gives only density and transport properties."""
    entries = case.entries
    T, p = _typical(entries, f"{stream}.temperature"), case[f"{stream}.pressure"]
    coldest = entries.get("sink.temperature.min", _typical(entries, "sink.temperature"))
    hottest = entries.get("source.temperature.max", _typical(entries, "source.temperature"))
    coldest = min(coldest, _typical(entries, "ambient.temperature", coldest))
    composition = entries.get(f"{stream}.composition")
    if substance := read_mixture(composition) if composition else entries.get(f"{stream}.fluid"):
        try:
            return load_medium(substance, p, T, coldest, hottest)
        except CaseError as error:
            names = ", ".join(f"{stream}.{name}" for name in ("fluid", "temperature", "pressure"))
            raise CaseError(
                f"{names if ' at ' in str(error) else f'{stream}.fluid'}: {error}"
            ) from None
    water = load_fluid("Water")
    if (
        entries[f"{stream}.heat_capacity"] > LIQUID_LIKE_CP
        and water.min_temperature < T < HOTTEST_WATER
    ):
        return load_medium("Water", max(p, 2 * water.saturation_pressure(T)), T, coldest, hottest)
    return load_medium("Air", p, T, coldest, hottest)


@lru_cache(maxsize=256)
def _defaults(slot: str, model: Model, setting: Setting) -> dict[str, float]:
    """The values and limits that hold for one component where the case is silent."""
    defaults = _declared_defaults(model, setting.sizing) | model.data.defaults(setting)
    defaults |= _outer_limits(model, setting.given)
    held = {name: x for name, x in defaults.items() if _applies(name, x, setting.given)}
    fixed = {name for name in held if not split_limit(name)[1]}
    return {f"{slot}.{n}": x for n, x in held.items() if n in fixed or n[:-4] not in fixed}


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


def objective_of(case: Case) -> tuple[str, int]:
    """The name to optimise, and +1 to maximise it or −1 to minimise it."""
    text, known = case["objective"], case.names
    *words, name = text.split() or [""]
    declared = known.get(name)
    if not isinstance(declared, Quantity) or declared.is_minimum:
        names = [
            n for n, what in known.items() if isinstance(what, Quantity) and not what.is_minimum
        ]
        raise CaseError(
            f'objective = "{text}" is not a result to optimise.{suggestion(name, names)}'
        )
    sense = SENSES.get(" ".join(words).lower()) if words else declared.better
    if not sense:
        raise CaseError(f'objective = "{text}": write "maximise {name}" or "minimise {name}".')
    return name, sense
