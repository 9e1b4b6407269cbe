"""What every component shares: ports, states, declared quantities and registration."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Protocol

from idaes.core import UnitModelBlockData, declare_process_block_class
from pyomo.common.config import ConfigValue
from pyomo.core import Constraint, Expression

from ..cases import units
from ..cases.registry import Declaration, Ideal, Model, Option, Quantity, Role, register
from ..fluids.media import Medium
from ..fluids.package import Package, SecondaryFluidData
from ..fluids.states import MediumState, ModelFluid, Phase, State, add_medium_state, add_state
from ..nlp.compiled import Array
from ..nlp.lifting import shortened
from ..nlp.maths import Value, is_pyomo
from ..nlp.unknown import Unknown
from .pricing import Purchase
from .standalone.initialisation import initialise_unit, share_out
from .standalone.ports import streams
from .standalone.report import performance, stream_table

Evaluator = Callable[[Value], float]
"""Gives an expression's number at the starting point, for a `guess` that needs a branch."""
Watched = Mapping[str, Array]
"""The numbers of a component's `watched` expressions, with a row for each of many solutions."""
Reading = Mapping[str, Any]
"""A component's quantities, and what else it watches, as numbers at a solution.

A quantity that is a lower limit, such as a pinch, is there with the value that is in force.
"""


class Setting(NamedTuple):
    """What a component may consult when it works out its default limits."""

    family: str
    fluid: Any
    """A `Fluid`, or the `Medium` of a stream that keeps its phase."""
    cycle: str
    medium: Medium | None
    """Of a source or a sink, or across an exchanger's wall."""
    secondary_pressure: float
    sizing: bool
    weighs_cost: bool
    given: Mapping[str, Any]
    leading: str = ""
    """The side of an exchanger that `fluid` passes."""
    has_draught: bool = False
    """Whether a source or a sink blows its gas through finned tubes."""

    @property
    def faces_gas(self) -> bool:
        """Whether an exchanger's other stream is a gas, as a recuperator's is."""
        return self.medium.is_gas if self.medium else self.family == "recuperator"

    @property
    def has_gas(self) -> bool:
        """Whether either of an exchanger's streams is one."""
        return self.faces_gas or (isinstance(self.fluid, Medium) and self.fluid.is_gas)


class Surroundings(Protocol):
    """The ambient air, which is also the dead state. The last two need a given humidity."""

    temperature: Value
    pressure: Value
    relative_humidity: Value
    wet_bulb: Value


@dataclass
class Findings:
    """What a component makes of a solution."""

    values: dict[str, float] = field(default_factory=dict)
    """Results that are measured on the solution, and are not expressions."""
    warnings: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """Reasons why the solution must not be called an answer."""
    refusals: list[str] = field(default_factory=list)
    """Reasons why the case asks for something that is not modelled."""
    adjustments: list[tuple[Any, float | None]] = field(default_factory=list)
    """Parameters to change before solving again, and (with None) variables to guess afresh."""
    profile: Any = None


AT_THE_EDGE = 1e-3
"""Kelvin: a temperature this near the end of a fluid's range is on it."""

IDEAL_MOTOR = Ideal("no motor loss", "92 %")

EXERGY: dict[str, Declaration] = {
    "exergy_fuel": Quantity(units.POWER, "The exergy or power that it takes"),
    "exergy_product": Quantity(units.POWER, "The exergy or power that it gives"),
    "exergy_destruction": Quantity(units.POWER, "Fuel less product", better=-1),
    "exergy_efficiency": Quantity(units.FRACTION, "Product over fuel", better=1),
}
"""A component that declares these gives `exergy_flows`."""


class UnitData(UnitModelBlockData):
    """A steady unit model. Its equations are in plain SI numbers."""

    declares: ClassVar[dict[str, Declaration]] = {}
    """Its quantities and options. `build` gives each quantity an attribute of the same name."""
    duty_point: ClassVar[tuple[str, ...]] = ()
    """The port variables that are held while the component is sized on its own."""
    ratings: ClassVar[dict[str, str]] = {}
    """For each of its ratings, the quantity whose value at the design point it records."""
    needs_stand_in: ClassVar[bool] = True
    """Whether a design starts from the simple model, and then sizes this one on its own."""
    resizable: ClassVar[tuple[str, ...] | None] = None
    """The hardware that a design for the year may change; by default all of it."""
    tried_counts: ClassVar[dict[str, range]] = {}
    """Hardware with so few values that a design tries each."""
    proportions: ClassVar[tuple[str, ...]] = ()
    """The hardware that keeps its size while the cycle is refined, if no limit has settled it."""
    kept_up: ClassVar[tuple[str, ...]] = ()
    """Results that stay near their sized value while the cycle is refined. A lower one would give
    more power, and cost only size, which the objective does not see."""
    eased_by: ClassVar[str] = ""
    """The result that a design lowers, if no hardware suits the best cycle."""
    controls: ClassVar[tuple[str, ...]] = ()
    """What an operator sets. In a transient each stays where it starts, unless it is moved."""
    optimised_with_cycle: ClassVar[bool] = False
    """Whether better `merit` means more power, so that cycle and hardware share one optimum."""

    CONFIG = UnitModelBlockData.CONFIG()
    CONFIG.declare("property_package", ConfigValue(description="What flows through it"))
    CONFIG.declare("secondary_package", ConfigValue(description="An exchanger's other fluid"))
    CONFIG.declare("packages", ConfigValue({}, dict, "For ports whose fluid is neither of those"))
    CONFIG.declare("phases", ConfigValue({}, dict, "For ports that are not in their usual phase"))
    CONFIG.declare("family", ConfigValue(description='Its job, such as "evaporator"'))
    CONFIG.declare("cycle", ConfigValue("subcritical", description="The kind of cycle"))
    CONFIG.declare("sizing", ConfigValue(False, bool, "Whether its hardware is being chosen"))
    CONFIG.declare("options", ConfigValue({}, dict, "Values for its declared options"))
    CONFIG.declare("given", ConfigValue((), frozenset, "The quantities with a value or a limit"))

    def build(self) -> None:
        super().build()
        self.states: dict[str, Any] = {}
        self.watched: dict[str, list[Value]] = {}
        """Expressions that are no declared results, and whose numbers `inspect` needs."""
        self.port_variables: dict[str, Any] = {}

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        """Default values and limits that depend on the fluid or on the rest of the case."""
        return {}

    @classmethod
    def impossibilities(cls, setting: Setting, entries: Mapping[str, Any]) -> list[str]:
        """What cannot be built, among its entries and their defaults. Each starts with a name."""
        return []

    @classmethod
    def affects_cycle(cls, given: Mapping[str, Any]) -> bool:
        """Whether a cycle that is being designed sees this model's hardware."""
        return False

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        """What must be bought. `value` gives a quantity, as an expression or as a number."""
        return []

    def add_surroundings(self, ambient: Surroundings) -> None:
        """Add the equations that depend on the air around the plant."""

    def exergy_flows(self, ambient: Surroundings) -> tuple[Value, Value]:
        """Its fuel and its product."""
        raise NotImplementedError

    def add_exergy(self, ambient: Surroundings) -> None:
        fuel, product = self.exergy_flows(ambient)
        self.expose(exergy_fuel=fuel, exergy_product=product, exergy_destruction=fuel - product)
        if is_pyomo(product):
            self.expose(exergy_efficiency=product / fuel)

    def limited(self, name: str) -> list[Value]:
        """The expressions on which a limit on this quantity falls."""
        return [getattr(self, name)]

    def samples(self, watched: Watched) -> dict[str, tuple[ModelFluid, Array]]:
        """For each point: rows of p and h, and of rough T and ln ρ, at which to find true states.

        `measure` has them under the same names, as rows of p, h, T and s.
        """
        return {}

    def measure(self, watched: Watched) -> dict[str, Sequence[Any]]:
        """Arithmetic for many points at once. `inspect` finds each point's item in its reading."""
        return {}

    def inspect(self, reading: Reading) -> Findings:
        """Check a solution."""
        return Findings()

    @cached_property
    def fluid(self) -> ModelFluid:
        return self.config.property_package.fluid

    @property
    def is_transcritical(self) -> bool:
        return self.config.cycle == "transcritical"

    @cached_property
    def carries_medium(self) -> bool:
        """Whether its stream keeps its phase, and so has no equation of state."""
        return is_medium(self.config.property_package)

    def quantity(self, name: str) -> Value:
        """The variable or the expression of a declared name."""
        return getattr(self, name)

    def option(self, name: str) -> Any:
        declared = self.declares[name]
        assert isinstance(declared, Option)
        return self.config.options.get(name, declared.default)

    def port(self, name: str, usual: Phase = Phase.ANY, package: Package | None = None) -> Any:
        """Add a port, and give its state. The flowsheet may know its phase better."""
        package = self.config.packages.get(name, self._or_own(package))
        phase = Phase(self.config.phases.get(name, usual))
        time = self.flowsheet().time
        if is_medium(package):
            block = package.build_state_block(time)
        else:
            block = package.build_state_block(time, phase=phase)
        self.add_component(f"{name}_state", block)
        self.add_port(name, block)
        stream = block[time.first()]
        if not is_medium(package):
            stream.limit_pressure(*_pressure_range(package.fluid, phase))
        for label, variable in stream.define_state_vars().items():
            self.port_variables[f"{name}.{label}"] = variable
        self.states[name] = stream.state
        return stream.state

    def state(
        self, name: str, phase: Phase, p: Value, package: Package | None = None, **given: Value
    ) -> Any:
        """Add an inner state, at pressure p and one of h, s or T."""
        package = self._or_own(package)
        if is_medium(package):
            self.states[name] = add_medium_state(self, name, package, p, **given)
        else:
            self.states[name] = add_state(self, name, package.fluid, phase, p, **given)
        return self.states[name]

    def add_constants(self) -> None:
        """Add a variable, fixed at its default, for each declared constant that has none yet."""
        for name, declared in self.declares.items():
            is_constant = isinstance(declared, Quantity) and declared.role is Role.CONSTANT
            if is_constant and declared.default is not None and not hasattr(self, name):
                self.add_component(name, Unknown(declared.default, initialize=declared.default))
                self.component(name).fix()

    def equation(self, name: str, relation: Value, doc: str) -> None:
        relation = shortened(relation, self, f"{name}_properties")
        self.add_component(name, Constraint(expr=relation, doc=doc))

    def expose(self, **quantities: Value) -> None:
        """Give declared names to expressions, or to variables that belong to another block.

        A case's value fixes such a variable. Pass `1.0 * variable` to get an equation instead, as
        where the variable has another name that a case may fix too.
        """
        for name, value in quantities.items():
            if hasattr(value, "fixed"):
                object.__setattr__(self, name, value)
            else:
                self.add_component(name, Expression(expr=value))

    def expose_state(self, prefix: str, state: State | MediumState, *names: str) -> None:
        """Those of these properties that the state has."""
        known = {"pressure": state.p, "temperature": state.T, "enthalpy": state.h}
        if isinstance(state, State):
            known["entropy"] = state.s + state.fluid.mixing_entropy
            if "quality" in names and state.phase is not Phase.SUPERCRITICAL:
                known["quality"] = state.quality
        self.expose(**{f"{prefix}_{name}": known[name] for name in names if name in known})

    def initialize_build(
        self, state_args: Any = None, outlvl: Any = None, solver: Any = None, optarg: Any = None
    ) -> None:
        """What IDAES's `initialize()` calls: solve this unit alone, with its inlets held."""
        initialise_unit(self, state_args, solver, optarg)

    def guess_outlets(self) -> None:
        """Start the outlets of a unit on its own, from its inlets and from whatever is fixed."""
        share_out(*streams(self))

    def _get_performance_contents(self, time_point: float = 0) -> dict[str, Any]:
        return {"exprs": performance(self)}

    def _get_stream_table_contents(self, time_point: float = 0) -> Any:
        return stream_table(self, time_point)

    def _or_own(self, package: Package | None) -> Package:
        return self.config.property_package if package is None else package


def _pressure_range(fluid: ModelFluid, phase: Phase) -> tuple[float, float | None]:
    if phase is Phase.SUPERCRITICAL:
        return fluid.critical_pressure, None
    return fluid.min_saturation_pressure, fluid.max_saturation_pressure


def is_medium(package: Package) -> bool:
    """Whether its stream keeps its phase."""
    return isinstance(package, SecondaryFluidData)


def estimate_warnings(fluid: ModelFluid, properties: Sequence[str]) -> list[str]:
    if not properties:
        return []
    why = "they come from mixing rules" if len(fluid.parts) > 1 else "CoolProp has none"
    *first, last = properties
    named = f"{', '.join(first)} and {last}" if first else last
    return [f"model uses estimates of {fluid.name}'s {named}: {why}."]


def component(name: str, model: str, *families: str) -> Callable[[Any], Any]:
    """Declare the IDAES block class `name`, and offer it to cases as `model` of each family."""

    def declare(data: Any) -> Any:
        declare_process_block_class(name)(data)
        block = getattr(sys.modules[data.__module__], name)
        for family in families:
            declares = {
                key: what
                for key, what in data.declares.items()
                if not what.only or family in what.only
            }
            register(Model(family, model, declares, block, data))
        return data

    return declare
