"""Where components declare their quantities. Checks, defaults and the reference come from here."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

from . import units
from .mixtures import find_working_fluid, read_rule
from .units import FRACTION, MASS_FLOW, POWER, Kind

Limits = tuple[float | None, float | None]
POSITIVE = (1e-100, math.inf)
NOT_NEGATIVE = (0.0, math.inf)
EFFICIENCY = (0.01, 1.0)
SIMPLE = "simple"
DESIGN = "design"  # after a name: its value holds only while the plant is sized
CYCLES, WET, AUTO = ("subcritical", "transcritical"), "wet", "auto"
SINGLE, DUAL = "single-pressure", "dual-pressure"

BOUNDARIES = ("source", "sink")
EXCHANGERS = ("exchanger", "evaporator", "condenser", "recuperator")
JUNCTIONS = ("splitter", "mixer")
TYPES = (*BOUNDARIES, "pump", "expander", *EXCHANGERS, "valve", "separator", *JUNCTIONS)
"""What a component in a path can be."""
SITE = ("ambient", "economics")
"""Every plant has these, and no stream passes them."""


class Role(Enum):
    BOUNDARY = "boundary condition"  # the case must give it
    CONSTANT = "constant"  # never chosen by the optimiser, unless the case gives it limits
    HARDWARE = "hardware"  # sized by `design`, kept by `operate`
    SETTING = "setting"  # hardware that may be given limits in operation, such as a shaft speed
    RECORD = "record"  # written by `design` for the reader, and not needed to operate
    RATING = "rating"  # the duty at the design point, for which a component is costed
    RESULT = "result"


class Ideal(NamedTuple):
    """A default that no built plant reaches. The usual values are our own round figures."""

    assumed: str
    usual: str
    """As a case would give it."""
    share_of: str = ""
    """The result of which the usual value is a percentage, if it is one."""


class Query(NamedTuple):
    """A value past which an engineer would query a result. The thresholds are our round figures."""

    topic: str
    side: str
    """The limit that would keep it: "min" or "max". Such a limit silences the warning."""
    threshold: float
    why: str
    """What goes wrong there, and what to try."""


@dataclass(frozen=True)
class Quantity:
    kind: Kind
    doc: str
    role: Role = Role.RESULT
    default: float | None = None
    limits: Limits = (None, None)
    """The limits that hold unless the case gives its own."""
    design_limits: Limits = (None, None)
    """The same, but only while the component is being sized."""
    valid: tuple[float, float] = (-math.inf, math.inf)
    design_only: bool = False
    """An assumption that a plant file drops."""
    assumes: str | None = None
    """The constant of the simple model that takes this value when it stands in."""
    is_minimum: bool = False
    """A given value is a lower limit."""
    better: int = 0
    """+1 or −1, if this can be the objective without saying which way."""
    is_cost: bool = False
    """It grows with the hardware. A design may weigh it against power; a built plant cannot."""
    is_loss: bool = False
    """It is nought unless the case gives it, and a plant file then leaves it out."""
    ideal: Ideal | None = None
    """What a result says of it, if the case leaves it out."""
    query: Query | None = None
    only: tuple[str, ...] = ()
    """The families that have it, where a model serves more than these."""

    def but(self, **changes: Any) -> "Quantity":
        return replace(self, **changes)


def constant(
    kind: Kind, doc: str, default: float, valid: tuple[float, float] = POSITIVE
) -> Quantity:
    return Quantity(kind, doc, Role.CONSTANT, default, valid=valid)


def cost(kind: Kind, doc: str) -> Quantity:
    return Quantity(kind, doc, valid=POSITIVE, better=-1, is_cost=True)


@dataclass(frozen=True)
class Option:
    """An entry that shapes the equations: a word, a switch, a small count or the paths."""

    type: type
    doc: str
    default: Any = None
    choices: tuple[str, ...] | range = ()
    reads: Callable[[str], Any] | None = None
    """What makes sense of the text, or refuses it. A table reaches it as "key: value" pairs."""
    only: tuple[str, ...] = ()
    needs_paths: bool = False
    ideal: Ideal | None = None
    """What a result says of it, if the case leaves it at a hopeful default."""


Declaration = Quantity | Option


@dataclass(frozen=True, eq=False)
class Model:
    """One way to model a component. `block` and `data` are its IDAES classes."""

    family: str
    name: str
    declares: Mapping[str, Declaration]
    block: Any
    data: Any

    @cache  # noqa: B019  (a model lives as long as the registry)
    def quantities(self, *roles: Role) -> Mapping[str, Quantity]:
        return {
            name: declared
            for name, declared in self.declares.items()
            if isinstance(declared, Quantity) and (not roles or declared.role in roles)
        }

    @cached_property
    def queries(self) -> list[tuple[str, Quantity, Query]]:
        return [(name, x, x.query) for name, x in self.quantities().items() if x.query]


MODELS: dict[str, dict[str, Model]] = {family: {} for family in (*TYPES, *SITE)}

TYPE = Option(str, "What it is, if its name does not end with that", choices=TYPES)
SWITCHES = ("layout", "recuperator")
"""These choose among the presets, so a case with paths has none of them."""
TOP: dict[str, Declaration] = {
    "title": Option(str, "A name for the case", ""),
    "fluid": Option(
        str, "The working fluid (see `orc fluids`), or a mixture", reads=find_working_fluid
    ),
    "mixing_rule": Option(
        str,
        'For a pair without data: "linear", "Lorentz-Berthelot", or its own parameters',
        "",
        reads=read_rule,
    ),
    "cycle": Option(str, "The kind of cycle, or the best of them", CYCLES[0], (*CYCLES, WET, AUTO)),
    "paths": Option(tuple, "The components in the order of the flow, in place of a layout"),
    "layout": Option(str, "How many pressure levels are on offer", SINGLE, (SINGLE, DUAL)),
    "recuperator": Option(bool, "Whether one is on offer; its section says so too", False),
    "objective": Option(
        str, 'What to optimise: "net_power", or "maximise" or "minimise" and a name', "net_power"
    ),
    "net_power": Quantity(POWER, "Gross power less every pump, fan and auxiliary", better=1),
    "auxiliary_power": Quantity(
        POWER, "A fixed load; none unless given", Role.CONSTANT, valid=NOT_NEGATIVE, is_loss=True
    ).but(ideal=Ideal("no auxiliaries", "2 %", share_of="gross_power")),
    "gross_power": Quantity(POWER, "Of all the expanders", valid=POSITIVE, better=1),
    "heat_input": Quantity(POWER, "From all the sources", valid=POSITIVE),
    "heat_output": Quantity(POWER, "To the sinks with a heat_price", valid=POSITIVE, better=1),
    "mass_flow": Quantity(MASS_FLOW, "Of working fluid, round the first cycle", valid=POSITIVE),
    "mole_fraction": Quantity(units.NUMBER, "Of a mixture's first-named fluid", valid=(0, 1)),
    "mass_fraction": Quantity(units.NUMBER, "The same, by mass", valid=(0, 1)),
    "thermal_efficiency": Quantity(FRACTION, "Net power over heat input", valid=(0, 1), better=1),
    "exergy_efficiency": Quantity(
        FRACTION, "Net power over the exergy with which the sources arrive", valid=(0, 1), better=1
    ),
    "exergy_destruction": Quantity(POWER, "In all the components", valid=POSITIVE, better=-1),
    "total_area": Quantity(
        units.AREA, "Of the exchangers", valid=POSITIVE, better=-1, is_cost=True
    ),
    "capital_cost": cost(units.MONEY, "The components, installed, with the overhead"),
    "specific_cost": cost(units.MONEY_PER_POWER, "Capital cost over net power"),
    "income": Quantity(
        units.MONEY_PER_TIME, "What the net power and the heat sell for", valid=POSITIVE, better=1
    ),
    "heat_income": Quantity(units.MONEY_PER_TIME, "The heat's part of that", valid=POSITIVE),
    "levelised_cost": cost(
        units.MONEY_PER_ENERGY, "A year's annuity and upkeep, less heat_income, over its energy"
    ),
    "net_present_value": cost(units.MONEY, "Discounted income less capital cost").but(
        better=1, valid=(-math.inf, math.inf)
    ),
    "payback": cost(units.YEARS, "Capital cost over income less upkeep; null if it never pays"),
    "internal_rate_of_return": cost(
        FRACTION, "The interest rate at which net_present_value is nought"
    ).but(better=1, valid=(-1, math.inf)),
    "extrapolated_cost": Quantity(
        FRACTION, "The share of the components' cost from outside a correlation's range"
    ),
}
COUNT_INCOME = (
    "income",
    "levelised_cost",
    "net_present_value",
    "payback",
    "internal_rate_of_return",
)
"""The objectives to which heat is worth its price."""


def register(model: Model) -> None:
    MODELS[model.family][model.name] = model
    declarations.cache_clear()


class Declarations(dict[str, Declaration]):
    """By their dotted names."""

    @cached_property
    def quantities(self) -> list[str]:
        return [name for name, what in self.items() if isinstance(what, Quantity)]


@lru_cache(maxsize=1024)
def declarations(models: tuple[tuple[str, Model], ...], has_paths: bool) -> Declarations:
    """Every dotted name of a case whose components have these names and models."""
    names = {name: what for name, what in TOP.items() if not (has_paths and name in SWITCHES)}
    for component, model in models:
        own: dict[str, Declaration] = {"type": TYPE} if has_paths and model.family in TYPES else {}
        if len(offered := MODELS[model.family]) > 1:
            own["model"] = Option(str, "How it is modelled", SIMPLE, tuple(offered))
        for name, what in (own | dict(model.declares)).items():
            if has_paths or not getattr(what, "needs_paths", False):
                names[f"{component}.{name}"] = what
    return Declarations(names)


@lru_cache(maxsize=4096)
def split_limit(name: str) -> tuple[str, str]:
    """A quantity's name, and "min", "max", "design" or nothing."""
    quantity, dot, side = name.rpartition(".")
    return (quantity, side) if dot and side in ("min", "max", DESIGN) else (name, "")
