"""What every component shares: ports, states, declared quantities and registration."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from idaes.core import UnitModelBlockData, declare_process_block_class
from pyomo.common.config import ConfigValue
from pyomo.core import Constraint, Expression

from ..cases import units
from ..cases.registry import Declaration, Model, Option, Quantity, Role, register
from ..fluids.fluid import Fluid
from ..fluids.media import Medium
from ..fluids.states import Phase, State, add_state
from ..nlp.compiled import Array
from ..nlp.maths import Value, is_pyomo
from ..nlp.unknown import Unknown
from .pricing import Purchase

Reading = Mapping[str, Any]
"""A component's quantities, and what else it watches, as numbers at a solution.

A quantity that is a lower limit, such as a pinch, is there with the value that is in force.
"""


@dataclass(frozen=True)
class Setting:
    """What a component may consult when it works out its default limits."""

    family: str
    fluid: Fluid
    cycle: str
    medium: Medium | None
    secondary_pressure: float
    sizing: bool
    weighs_cost: bool
    given: Mapping[str, Any]

    @property
    def faces_gas(self) -> bool:
        """Whether an exchanger's other stream is a gas, as a recuperator's is."""
        return self.medium is None or self.medium.is_gas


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
    optimised_with_cycle: ClassVar[bool] = False
    """Whether better `merit` means more power, so that cycle and hardware share one optimum."""

    CONFIG = UnitModelBlockData.CONFIG()
    CONFIG.declare("property_package", ConfigValue(description="The working fluid"))
    CONFIG.declare("secondary_package", ConfigValue(description="The source's or sink's fluid"))
    CONFIG.declare("family", ConfigValue(description='Its job, such as "evaporator"'))
    CONFIG.declare("cycle", ConfigValue("subcritical", description="The kind of cycle"))
    CONFIG.declare("sizing", ConfigValue(False, bool, "Whether its hardware is being chosen"))
    CONFIG.declare("options", ConfigValue({}, dict, "Values for its declared options"))
    CONFIG.declare("given", ConfigValue((), frozenset, "The quantities with a value or a limit"))

    def build(self) -> None:
        super().build()
        self.states: dict[str, State] = {}
        self.watched: dict[str, list[Value]] = {}
        self.port_variables: dict[str, Any] = {}

    @classmethod
    def defaults(cls, setting: Setting) -> dict[str, float]:
        """Default values and limits that depend on the fluid or on the rest of the case."""
        return {}

    @classmethod
    def affects_cycle(cls, given: Mapping[str, Any]) -> bool:
        """Whether a cycle that is being designed sees this model's hardware."""
        return False

    @classmethod
    def purchases(cls, value: Callable[[str], Value], setting: Setting) -> list[Purchase]:
        """What must be bought. `value` gives a quantity, as an expression or as a number."""
        return []

    def exergy_flows(self, ambient: Any) -> tuple[Value, Value]:
        """Its fuel and its product."""
        raise NotImplementedError

    def add_exergy(self, ambient: Any) -> None:
        fuel, product = self.exergy_flows(ambient)
        self.expose(exergy_fuel=fuel, exergy_product=product, exergy_destruction=fuel - product)
        if is_pyomo(product):
            self.expose(exergy_efficiency=product / fuel)

    def limited(self, name: str) -> list[Value]:
        """The expressions on which a limit on this quantity falls."""
        return [getattr(self, name)]

    def samples(self, reading: Reading) -> Array | None:
        """Rows of p and h, and of rough T and ln ρ, at which `inspect` wants the true states.

        It finds them as `reading["samples"]`: rows of p, h, T and s.
        """
        return None

    def inspect(self, reading: Reading) -> Findings:
        """Check a solution."""
        return Findings()

    @property
    def fluid(self) -> Fluid:
        return self.config.property_package.fluid

    @property
    def is_transcritical(self) -> bool:
        return self.config.cycle == "transcritical"

    def option(self, name: str) -> Any:
        declared = self.declares[name]
        assert isinstance(declared, Option)
        return self.config.options.get(name, declared.default)

    def port(self, name: str, phase: Phase) -> State:
        """Add a port for the working fluid, and give its state."""
        stream = self._add_stream(name, self.config.property_package, phase=phase)
        highest = self.fluid.max_saturation_pressure
        if phase is Phase.SUPERCRITICAL:
            stream.pressure.setlb(self.fluid.critical_pressure)
        else:
            stream.pressure.bounds = self.fluid.min_saturation_pressure, highest
        self.states[name] = stream.state
        return stream.state

    def secondary_port(self, name: str) -> Any:
        """Add a port for the source's or sink's fluid, and give its state block."""
        return self._add_stream(name, self.config.secondary_package)

    def state(self, name: str, phase: Phase, p: Value, **given: Value) -> State:
        """Add an inner state of the working fluid, at pressure p and one of h, s or T."""
        self.states[name] = add_state(self, name, self.fluid, phase, p, **given)
        return self.states[name]

    def add_constants(self) -> None:
        """Add a variable, fixed at its default, for each declared constant that has none yet."""
        for name, declared in self.declares.items():
            is_constant = isinstance(declared, Quantity) and declared.role is Role.CONSTANT
            if is_constant and declared.default is not None and not hasattr(self, name):
                self.add_component(name, Unknown(declared.default, initialize=declared.default))
                self.component(name).fix()

    def equation(self, name: str, relation: Any, doc: str) -> None:
        self.add_component(name, Constraint(expr=relation, doc=doc))

    def expose(self, **quantities: Value) -> None:
        """Give declared names to expressions, or to variables that belong to another block."""
        for name, value in quantities.items():
            if hasattr(value, "fixed"):
                object.__setattr__(self, name, value)
            else:
                self.add_component(name, Expression(expr=value))

    def _add_stream(self, name: str, package: Any, **options: Any) -> Any:
        time = self.flowsheet().time
        block = package.build_state_block(time, **options)
        self.add_component(f"{name}_state", block)
        self.add_port(name, block)
        stream = block[time.first()]
        self.port_variables |= {f"{name}.{n}": v for n, v in stream.define_state_vars().items()}
        return stream


def estimate_warnings(fluid: str, properties: Sequence[str]) -> list[str]:
    if not properties:
        return []
    return [f"model uses estimates of {fluid}'s {' and '.join(properties)}: CoolProp has none."]


def component(name: str, model: str, *families: str) -> Callable[[Any], Any]:
    """Declare the IDAES block class `name`, and offer it to cases as `model` of each family."""

    def declare(data: Any) -> Any:
        declare_process_block_class(name)(data)
        block = getattr(sys.modules[data.__module__], name)
        for family in families:
            declares = {
                n: what for n, what in data.declares.items() if family in (what.only or [family])
            }
            register(Model(family, model, declares, block, data))
        return data

    return declare
