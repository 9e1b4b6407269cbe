"""What a case says, and what follows from that: its network, its models and its names."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from ..errors import CaseError, in_file, suggestion
from .entries import forms, unknown
from .frozen import FrozenDict
from .mixtures import find_working_fluid
from .network import Circuit, Network
from .presets import FOLLOWED, LOW, PRESET_TYPES, preset
from .registry import (
    BOUNDARIES,
    DESIGN,
    DUAL,
    MODELS,
    SIMPLE,
    SITE,
    SWITCHES,
    Declaration,
    Declarations,
    Model,
    Quantity,
    Role,
    declarations,
    split_limit,
)
from .requirements import clashes, missing, read_objective
from .wiring import read_network, type_in_name

APART_FROM_NUMBERS = (
    *("network", "types", "components", "names", "customers", "towers"),
    *("unsized", "design_values", "costs_weighed", "_faults", "_models"),
)
"""What a case keeps when only its numbers change, as they do at every point of a sweep."""


@dataclass(frozen=True)
class Description:
    """The part of a `Case` that only reads its entries."""

    entries: FrozenDict = field(default_factory=FrozenDict)
    file: str = field(default="", compare=False, repr=False)
    """Where it came from, for messages."""

    def __getitem__(self, name: str) -> Any:
        """What the case says of a name, or else the declared default."""
        if name in self.entries:
            return self.entries[name]
        return self.declared(name).default

    @property
    def has_paths(self) -> bool:
        return "paths" in self.entries

    @cached_property
    def network(self) -> Network:
        if self.has_paths:
            return network_of(self.entries)
        return preset(self.entries.get("layout") == DUAL, bool(self.entries.get("recuperator")))

    @cached_property
    def types(self) -> Mapping[str, str]:
        """Of the components that this plant has, its sources and sinks first."""
        return _types(self.network)

    @cached_property
    def components(self) -> tuple[str, ...]:
        """Their names."""
        return tuple(self.types)

    @cached_property
    def names(self) -> Declarations:
        """Every dotted name that this plant has."""
        return self._names_of(self.types)

    def model(self, component: str) -> Model:
        if component not in self._models:
            family = self.types.get(component) or PRESET_TYPES[component]
            self._models[component] = MODELS[family][self.entries.get(f"{component}.model", SIMPLE)]
        return self._models[component]

    @cached_property
    def _models(self) -> dict[str, Model]:
        return {}

    def declared(self, name: str) -> Declaration:
        """A name's declaration, even where it belongs to a part that would have to be added."""
        quantity, _ = split_limit(name)
        if quantity in self.names:
            return self.names[quantity]
        if quantity in (possible := self._names_of(self.on_offer)):
            return possible[quantity]
        section, dot, _ = quantity.partition(".")
        if self.has_paths and dot and section not in self.types:
            raise CaseError(self._not_in_the_paths(section))
        if quantity in SWITCHES:
            raise CaseError(
                f"{quantity} chooses a preset, so it does not go with paths. Take it out."
            )
        raise CaseError(unknown(quantity, possible, self.on_offer))

    @property
    def on_offer(self) -> Mapping[str, str]:
        """The types of its components, and of those that a switch would add."""
        return self.types if self.has_paths else {**PRESET_TYPES, **self.types}

    def _names_of(self, components: Iterable[str]) -> Declarations:
        return declarations(tuple((name, self.model(name)) for name in components), self.has_paths)

    def _not_in_the_paths(self, section: str) -> str:
        its_type = type_in_name(section)
        hint = suggestion(section, self.network.of_type(its_type) if its_type else self.types)
        return f"No path names {section}.{hint} Put it in one, or take its section out."

    def loop_entry(self, loop: Circuit, what: str) -> str:
        """The name under which a loop's "fluid" or "cycle" stands: a pump's, or the case's."""
        own = [name for pump in loop.pumps if (name := f"{pump}.{what}") in self.entries]
        if len({_canonical(self.entries[name]) for name in own}) > 1:
            said = " and ".join(f'{name} = "{self.entries[name]}"' for name in own)
            raise CaseError(f"{said} are in one loop, which has one {what}. Give it on one pump.")
        return own[0] if own else what

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """Of each cycle: subcritical, transcritical, wet or "auto"."""
        return tuple(self[self.loop_entry(cycle, "cycle")] for cycle in self.network.cycles)

    def quantity(self, name: str) -> Quantity:
        """The declaration behind a value or a limit."""
        if not isinstance(declared := self.declared(name), Quantity):
            raise CaseError(f"{name} is a choice, and not a quantity.")
        return declared

    def section(self, component: str) -> Mapping[str, Any]:
        """One component's entries, without its name in front."""
        if component not in self._sections:
            start = f"{component}."
            own = ((n[len(start) :], x) for n, x in self.entries.items() if n.startswith(start))
            self._sections[component] = FrozenDict(own)
        return self._sections[component]

    @cached_property
    def _sections(self) -> dict[str, Mapping[str, Any]]:
        return {}

    @property
    def controls(self) -> list[str]:
        """What an operator sets."""
        names = [f"{x}.{name}" for x in self.types for name in self.model(x).data.controls]
        return names + [f"{x}.bypass" for x in self.network.of_type("recuperator")]

    @cached_property
    def customers(self) -> list[str]:
        """The sinks that pay for their heat."""
        return [x for x in self.network.of_type("sink") if self.mentions(f"{x}.heat_price")]

    @cached_property
    def towers(self) -> list[str]:
        """The sinks whose temperature follows from the ambient air."""
        sinks = self.network.of_type("sink")
        return [x for x in sinks if self.quantity(f"{x}.temperature").role is Role.RESULT]

    def mentions(self, name: str) -> bool:
        return any(key in self.entries for key in forms(name))

    def missing_hardware(self, component: str) -> list[str]:
        model = self.model(component)
        return [
            n for n in model.quantities(Role.HARDWARE) if f"{component}.{n}" not in self.entries
        ] + [n for n in model.quantities(Role.SETTING) if not self.mentions(f"{component}.{n}")]

    @property
    def slots(self) -> tuple[str, ...]:
        """The first release's name for `components`."""
        return self.components

    @cached_property
    def unsized(self) -> frozenset[str]:
        """The components whose hardware is not all given."""
        return frozenset(
            component for component in self.components if self.missing_hardware(component)
        )

    @cached_property
    def numbers(self) -> Mapping[str, float]:
        """The values and limits, without the options."""
        names = self.names
        return {
            key: float(value)
            for key, value in self.entries.items()
            if isinstance(value, float)
            or (value is not True and isinstance(names.get(split_limit(key)[0]), Quantity))
        }

    @cached_property
    def design_values(self) -> list[str]:
        """The results that are fixed only while the plant is sized."""
        return [split_limit(key)[0] for key in self.entries if key.endswith(f".{DESIGN}")]

    @property
    def objective(self) -> tuple[str, int]:
        return read_objective(self["objective"], self.names)

    @property
    def objective_name(self) -> str:
        """The objective without its "maximise" or "minimise"."""
        return (self["objective"].split() or [""])[-1]

    @cached_property
    def costs_weighed(self) -> frozenset[str]:
        """The costs, the total area among them, that are the objective or are limited."""
        named = {split_limit(n)[0] for n in (self.objective_name, *self.entries)}
        return frozenset(n for n in named if getattr(self.names.get(n), "is_cost", False))

    @property
    def weighs_cost(self) -> bool:
        return bool(self.costs_weighed)

    def weighs_cost_of(self, component: str) -> bool:
        """Whether the objective or a limit sees what this component costs."""
        return any(name.rpartition(".")[0] in ("", component) for name in self.costs_weighed)

    def require_a_plant(self) -> None:
        """Refuse a case that lacks its source, its sink or its fluid, or says one of them twice."""
        if errors := self._faults:
            raise in_file(self.file, errors)

    @cached_property
    def _faults(self) -> list[str]:
        named = {split_limit(key)[0] for key in self.entries}
        return missing(named, self.network, self.towers) + clashes(self.entries, self.network)

    def followers(self, sizing: frozenset[str]) -> Iterator[tuple[str, str]]:
        """The entries that a preset's second branch takes from its first, and those of the first.

        Left to its defaults, the second expander might be the better one, and take all the flow.
        """
        for key in self.entries if self.entries.get("layout") == DUAL else ():
            name = split_limit(key)[0]
            own, theirs = self.names.get(f"{LOW}{name}"), self.names[name]
            component, _, local = f"{LOW}{name}".partition(".")
            is_alike = isinstance(own, Quantity) and own.role is getattr(theirs, "role", None)
            is_open = not self.mentions(f"{component}.{local}") and (
                local != "pinch" or component in sizing
            )
            if is_alike and is_open and key.partition(".")[2] in FOLLOWED:
                yield f"{LOW}{key}", key

    def _take_over(self, other: "Description", changed: list[str]) -> None:
        """All that has been worked out for a case which differs only in these numbers."""
        vars(self).update({name: getattr(other, name) for name in APART_FROM_NUMBERS})
        vars(self)["numbers"] = {**other.numbers, **{name: self.entries[name] for name in changed}}
        touched = {name.partition(".")[0] for name in changed}
        self._sections.update({x: other.section(x) for x in self.types if x not in touched})


def network_of(entries: Mapping[str, Any], sections: Iterable[str] = ()) -> Network:
    types = {name.partition(".")[0]: x for name, x in entries.items() if name.endswith(".type")}
    return read_network(entries["paths"], types, sorted(sections))


@lru_cache(maxsize=256)
def _types(network: Network) -> Mapping[str, str]:
    first = {name: network.types[name] for kind in BOUNDARIES for name in network.of_type(kind)}
    return {**first, **network.types, **{name: name for name in SITE}}


def _canonical(word: str) -> str:
    """One spelling for all the names of a fluid."""
    try:
        return find_working_fluid(word)
    except CaseError:
        return word.lower()
