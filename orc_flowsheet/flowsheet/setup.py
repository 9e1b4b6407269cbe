"""A case made complete: its fluids found, its defaults filled in, its gaps refused."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..cases import units
from ..cases.case import Case
from ..cases.entries import typical
from ..cases.mixtures import read_mixture
from ..cases.network import Pipe
from ..cases.paths import COLD, HOT
from ..cases.registry import BOUNDARIES, CYCLES, split_limit
from ..cases.requirements import FLOWS
from ..components.unit import Setting
from ..errors import CaseError
from ..fluids.flash import flash
from ..fluids.fluid import Fluid, load_fluid
from ..fluids.media import Medium
from ..fluids.mixtures.mixture import Mixture, mixture_at
from ..fluids.states import Phase
from ..nlp.compiled import compiled
from .astolfi_purchases import ratings_of
from .circuit_fluids import media_of, pressure_of, working_fluid
from .composition import MOLE_FRACTION, composed, require_a_charge
from .defaults import defaults_for
from .layout import Layout, Place, layout_of
from .network_defaults import network_defaults
from .phases import Guard, Pattern, phases_of
from .supplies import changing_phase, implied_by_quality, pure_fluid, supply_of

SETTLES_COOLING = (
    *("flow", "flow.max", "design_flow", "capacity", "volume_flow", "volume_flow.max"),
    *("normal_volume_flow", "normal_volume_flow.max", "outlet_temperature"),
    *("outlet_temperature.min", "head", "head.min", "pressure_rise", "pressure_rise.min"),
)
"""What may keep a sink's flow from being endless."""
AT_A_LIMIT = {"rel_tol": 1e-6, "abs_tol": 1e-9}
NO_PLACE = Place("", None, CYCLES[0])
"""Of what is in no path, such as the surroundings."""


Shape = tuple[Hashable, ...]
"""All that decides the equations of a setup, and none of its numbers."""


@dataclass(frozen=True, eq=False)
class Setup:
    """Everything that defines one NLP. `specs` has every value and limit in force, in SI."""

    case: Case
    layout: Layout
    pattern: Pattern
    fluids: Mapping[str, Fluid]
    """Of each cycle, under its first pump's name, and then of each source that changes phase."""
    media: Mapping[str, Medium]
    """Of each source, sink and loop of liquid."""
    specs: Mapping[str, float]
    objective: tuple[str, int]
    sizing: frozenset[str]
    """The components whose hardware is being chosen."""
    alone: str | None = None
    """The one component to build, when it is sized on its own."""
    elastic: frozenset[str] = frozenset()
    """The values and limits that may give way, in a search for those in conflict."""
    shared: frozenset[str] = frozenset()
    """The hardware that several periods choose together. Its values in `specs` are only a start."""
    followers: Mapping[str, str] = field(default_factory=dict)
    """Inputs of the low-pressure branch, and those of the main branch whose values they take."""
    held_limits: Mapping[str, str] = field(default_factory=dict)
    """For each quantity that is held at one of its limits, that limit's name."""
    implied: Mapping[str, float] = field(default_factory=dict)
    """The temperature or the pressure of each saturated source, which is a result."""
    cold_water: Mapping[str, float] = field(default_factory=dict)
    """The likely value of each cooling tower's temperature."""
    mixed: str = ""
    """The cycle whose composition is the plant's `mole_fraction`."""

    @property
    def mixture(self) -> Mixture:
        """The fluid of that cycle: at its solved composition, or else at the one to start from."""
        mixture = self.fluids[self.mixed]
        assert isinstance(mixture, Mixture)
        return mixture

    def at_composition(self, x: float) -> "Setup":
        mixture = mixture_at(self.mixture.equation, min(max(x, 0.0), 1.0))
        if mixture is self.mixture:
            return self
        return replace(self, fluids={**self.fluids, self.mixed: mixture})

    def package_name(self, owner: str) -> str:
        return "working_fluid" if owner == next(iter(self.fluids)) else f"{owner}_fluid"

    @property
    def initial_composition(self) -> dict[str, float]:
        """The mole fraction to start from, by its Pyomo name within the flowsheet."""
        name = f"{self.package_name(self.mixed)}.{MOLE_FRACTION}"
        return {name: self.mixture.x} if self.mixed else {}

    @property
    def fluid(self) -> Fluid:
        """The working fluid of the first cycle."""
        return next(iter(self.fluids.values()))

    @property
    def kinds(self) -> str:
        """The kinds of its cycles, like "subcritical and transcritical"."""
        return " and ".join(dict.fromkeys(self.layout.kinds))

    @property
    def phases(self) -> Mapping[Pipe, Phase]:
        return phases_of(self.layout).under(self.pattern)

    @cached_property
    def guards(self) -> tuple[Guard, ...]:
        """The limits that keep each pipe in its phase, where the case's own do not do that."""
        needed = []
        for guard in phases_of(self.layout).guards(self.pattern):
            low, high = self.span_at(guard.pipe, "quality")
            could_cross = low < guard.quality if guard.side == "min" else high > guard.quality
            if could_cross:
                needed.append(guard)
        return tuple(needed)

    @cached_property
    def shape(self) -> Shape:
        """Equal for setups that differ in numbers only, and so can share a compiled program."""
        return *self.outline, self.pattern, self.guards

    @cached_property
    def outline(self) -> Shape:
        """Equal for setups that differ only in their numbers and their pattern of phases."""
        entries = self.case.entries.items()
        named = {f"{x}.fluid" for x in self.fluids}  # they count below
        options = frozenset(
            (n, v) for n, v in entries if "." in n and n not in self.case.numbers and n not in named
        )
        working = [self.mixture.equation if x == self.mixed else y for x, y in self.fluids.items()]
        fluids = self.layout, *working, *self.media.values()
        purpose = (
            self.objective,
            self.sizing,
            self.alone,
            self.elastic,
            self.shared,
            *self.followers,
        )
        return fluids, options, frozenset(self.specs), purpose

    def holding(self, values: Mapping[str, float]) -> "Setup":
        """The same, with these quantities fixed in place of their limits."""
        kept = {n: v for n, v in self.specs.items() if split_limit(n)[0] not in values}
        limits = {}
        for key, limit in self.specs.items():
            name = split_limit(key)[0]
            if name in values and math.isclose(limit, values[name], **AT_A_LIMIT):
                limits[name] = key
        return replace(self, specs={**kept, **values}, held_limits={**self.held_limits, **limits})

    def in_phases(self, pattern: Pattern) -> "Setup":
        return self if pattern == self.pattern else replace(self, pattern=pattern)

    def placed_like(self, other: "Setup") -> "Setup":
        """With the pipes and phases of a plant that has been solved."""
        return replace(self, layout=other.layout, pattern=other.pattern, fluids=other.fluids)

    def sharing(self, hardware: Iterable[str]) -> "Setup":
        return replace(self, shared=frozenset(hardware))

    def with_specs(self, specs: Mapping[str, float]) -> "Setup":
        return replace(self, specs={**self.specs, **specs})

    def contents(self, owner: str) -> Any:
        """The `Fluid` or the `Medium`."""
        return self.fluids.get(owner) or self.media.get(owner)

    def setting(self, component: str, case: Case) -> Setting:
        """What a component's defaults and costs depend on. `case` may have parts that stand idle
        here, and other models."""
        stands_idle = component in case.network.types and component not in self.layout.places
        places = _layout(case).places if stands_idle else self.layout.places
        place = places.get(component, NO_PLACE)
        other = place.secondary_stream
        medium = self.media.get(other or "")
        return Setting(
            case.types[component],
            self.contents(place.stream) or self.fluid,
            place.cycle,
            medium,
            pressure_of(self.case, other) if other and medium else units.ATMOSPHERE,
            component in self.sizing,
            case.weighs_cost_of(component),
            case.section(component),
            self.layout.leading.get(component, ""),
            component in self.draughts,
        )

    @cached_property
    def draughts(self) -> Mapping[str, list[tuple[str, str]]]:
        """For each source or sink whose fans pay for exchangers' drops: those, with its side."""
        types = self.case.types
        found: dict[str, list[tuple[str, str]]] = {}
        for name in self.layout.leading:
            if name not in types or not self.case.model(name).data.loads_fans:
                continue
            for side in (HOT, COLD):
                owner = self.layout.owners[self.layout.outlet(name, side)]
                is_gas = owner not in self.fluids and self.media[owner].is_gas
                if is_gas and types[owner] in BOUNDARIES:
                    found.setdefault(owner, []).append((name, side))
        return found

    def uses(self, *names: str) -> bool:
        """Whether the objective or a limit depends on one of these results."""
        return any(name == self.objective[0] or self.case.mentions(name) for name in names)

    def typical(self, name: str, default: Any = None) -> Any:
        """The value that a quantity is likely to have, before anything is solved."""
        if name in self.cold_water:
            return self.specs.get(name, self.cold_water[name])
        return typical(self.specs, name, self.implied.get(name, default))

    def likely_flow(self, source: str) -> float:
        """The mass flow that a source is likely to have."""
        names, medium = [f"{source}.{name}" for name in FLOWS], self.media[source]
        flow, volume, normal = (self.specs.get(f"{n}.max") or self.typical(n) for n in names)
        is_flow_given = f"{source}.flow" in self.specs
        if normal and not is_flow_given:
            flow = min(normal * medium.normal_density, flow or math.inf)
        if not volume or is_flow_given:
            return flow
        T, p = (self.typical(f"{source}.{what}") for what in ("temperature", "pressure"))
        if source in self.fluids:
            density = np.exp(flash(self.fluids[source], p, h=self.arriving(source)).log_density)
        else:
            density = compiled(medium.density)(T, p)
        return min(volume * density, flow or math.inf)

    def arriving(self, source: str) -> float:
        """The enthalpy with which a source that changes phase is likely to arrive."""
        T, p, quality = (
            self.typical(f"{source}.{x}") for x in ("temperature", "pressure", "quality")
        )
        if quality is None:
            return float(flash(self.fluids[source], p, T=T).h)
        liquid, vapour = self.fluids[source].saturation(p).ends("h")
        return float(liquid + quality * (vapour - liquid))

    def span(self, name: str, low: float, high: float) -> tuple[float, float]:
        """The range that the case leaves to a quantity; `low` and `high` where it is silent."""
        if name in self.specs:
            return self.specs[name], self.specs[name]
        if name in self.implied:
            return self.implied[name], self.implied[name]
        return self.specs.get(f"{name}.min", low), self.specs.get(f"{name}.max", high)

    def span_at(self, pipe: Pipe, what: str) -> tuple[float, float]:
        """The same for a property in a pipe, under all its names."""
        spans = [self.span(x, -math.inf, math.inf) for x in self.layout.names.get((pipe, what), [])]
        lows, highs = zip((-math.inf, math.inf), *spans, strict=True)
        return max(lows), min(highs)


def prepare(case: Case, sizing: frozenset[str] = frozenset()) -> Setup:
    case.require_a_plant()
    fluids = {cycle.name: working_fluid(case, cycle) for cycle in case.network.cycles}
    mixed, composition = composed(case, fluids)
    layout = _layout(case)
    fluids |= {name: pure_fluid(case, name, name) for name, _ in layout.arrivals}
    specs, followers = {**case.numbers, **composition}, dict(case.followers(sizing))
    setup = Setup(
        case,
        layout,
        phases_of(layout).usual,
        fluids,
        media_of(case, fluids),
        specs,
        case.objective,
        sizing,
        followers=followers,
        implied=implied_by_quality(case),
        cold_water={f"{x}.temperature": supply_of(case, x).temperature for x in case.towers},
        mixed=mixed,
    )
    # The setup holds `specs` itself, so it has whatever is added below.
    followed = {key: specs[leader] for key, leader in followers.items()}
    filled = case.changed(followed)
    specs |= followed
    placed = network_defaults(case, layout, fluids, setup.media, sizing)
    for component in case.components:
        model = case.model(component)
        specs |= defaults_for(
            component, model, setup.setting(component, filled), placed.get(component, ())
        )
        for rating in ratings_of(case, component) if sizing else ():
            specs.pop(f"{component}.{rating}", None)  # a new design has its own
    for name in setup.implied:
        specs.pop(name, None)
    for sink in case.network.of_type("sink"):
        _require_a_reason_to_save_coolant(setup, sink)
    return setup


def prepare_alone(case: Case, component: str) -> Setup:
    """One built component with no plant around it, such as an expander on a test bench.

    Nothing has to condense there, so the fluid may be a gas such as air.
    """
    network = case.network
    loop = network.circuit_of[network.pipe_from[component]]
    fluid = case.loop_entry(loop, "fluid")
    needs = [] if fluid in case.entries else [fluid]
    needs += [f"{component}.{name}" for name in case.missing_hardware(component)]
    if needs:
        raise CaseError(f"The case must give {', '.join(needs)}.")
    specs = {name: x for name, x in case.numbers.items() if name.startswith(f"{component}.")}
    kinds = CYCLES[:1] * len(network.cycles)  # dry vapour goes in, whatever its plant would do
    layout = layout_of(network, kinds, tuple(network.ends), network.of_type("sink")[0])
    is_mixed = read_mixture(case[fluid])
    fluids = {loop.name: working_fluid(case, loop) if is_mixed else load_fluid(case[fluid])}
    if is_mixed:
        require_a_charge(case)
        composed(case, fluids)
    pattern = phases_of(layout).usual
    setup = Setup(case, layout, pattern, fluids, {}, specs, case.objective, frozenset(), component)
    specs |= defaults_for(component, case.model(component), setup.setting(component, case), ())
    specs.pop(f"{component}.outlet_quality.min", None)  # a measured exhaust may be wet
    return setup


def _layout(case: Case) -> Layout:
    network = case.network
    shared = [circuit for circuit in network.circuits if len(circuit.boundaries) > 1]
    mixing = [name for circuit in shared for name in circuit.boundaries]
    mixing.sort(key=lambda name: supply_of(case, name).pressure)
    sinks = network.of_type("sink")
    coldest = min(sinks, key=lambda name: supply_of(case, name).temperature)
    arrivals = changing_phase(case, supply_of(case, coldest).temperature)
    by_pressure = tuple(dict.fromkeys([*mixing, *network.ends]))
    return layout_of(network, case.kinds, by_pressure, coldest, arrivals)


def _require_a_reason_to_save_coolant(setup: Setup, sink: str) -> None:
    if sink in setup.draughts or any(setup.specs.get(f"{sink}.{x}") for x in SETTLES_COOLING):
        return
    network = setup.layout.network
    for pipe in (pipe for pipe, supplies in network.supplies.items() if sink in supplies):
        if setup.span_at(pipe, "temperature")[0] > 0 or setup.span_at(pipe, "flow")[1] < math.inf:
            return
        held = (f"{pipe.origin}.{name}" for name in ("pressure", "saturation_temperature"))
        if pipe.origin not in {sink, *setup.sizing} and any(map(setup.specs.get, held)):
            return
    raise CaseError(
        f"Cooling costs nothing here, so the best {sink}.flow is endless. Give {sink}.head (a pump)"
        f" or {sink}.pressure_rise (fans), or else {sink}.flow or {sink}.outlet_temperature."
    )
