"""IDAES property packages: one for the working fluid, and one for a source or sink."""

from dataclasses import replace
from typing import Any

from idaes.core import (
    Component,
    EnergyBalanceType,
    MaterialBalanceType,
    MaterialFlowBasis,
    MomentumBalanceType,
    PhysicalParameterBlock,
    StateBlock,
    StateBlockData,
    declare_process_block_class,
)
from idaes.core import Phase as IdaesPhase
from idaes.core.util.exceptions import ConfigurationError
from idaes.core.util.initialization import fix_state_vars, revert_state_vars
from pyomo.common.config import ConfigValue
from pyomo.core import Expression, Var
from pyomo.core import value as pyomo_value
from pyomo.core.base.units_container import units
from scipy.constants import gas_constant as MOLAR_GAS_CONSTANT

from ..cases.units import ATMOSPHERE, ZERO_CELSIUS
from ..nlp.formula import formula
from ..nlp.maths import Value, is_pyomo, log
from ..nlp.registration import register_tanh_bounds
from ..nlp.unknown import Unknown, initialise
from .any_fluid import AnyFluid
from .fluid import Fluid
from .mixtures.blocks import VariableMixture
from .mixtures.mixture import Mixture, load_working_fluid
from .states import MediumState, ModelFluid, Phase, add_state

# `declare_process_block_class` adds these to the module.
WorkingFluid: Any
WorkingFluidState: Any
SecondaryFluid: Any
SecondaryFluidState: Any

UNITS = {
    "flow_mass": units.kg / units.s,
    "pressure": units.Pa,
    "enth_mass": units.J / units.kg,
    "temperature": units.K,
    "entr_mass": units.J / units.kg / units.K,
    "dens_mass": units.kg / units.m**3,
}
# What IDAES's stock units ask for. Each is built on first use, by the method of its name with "_".
ON_DEMAND = "mw", "flow_mol", "flow_vol", "enth_mol", "entr_mol", "dens_mol"

PAST_PURE = 1e-4  # so that a limit of 0 or 1 on a mole fraction binds before its bound does

register_tanh_bounds()


class _Parameters(PhysicalParameterBlock):
    """One component in one phase, which stands for whatever mixture of phases is there."""

    def build(self) -> None:
        super().build()
        self.substance = Component()
        self.mixture = IdaesPhase()

    @classmethod
    def define_metadata(cls, obj: Any) -> None:
        obj.add_properties({name: {"method": None} for name in UNITS})
        obj.add_default_units(
            {
                "time": units.s,
                "length": units.m,
                "mass": units.kg,
                "amount": units.mol,
                "temperature": units.K,
            }
        )


class _States(StateBlock):
    """Starting values follow from the state variables, without a solver."""

    def fix_initialization_states(self) -> None:
        fix_state_vars(self)

    def initialize(self, state_args: Any = None, hold_state: bool = False, **unused: Any) -> Any:
        flags = fix_state_vars(self, state_args)
        for state in self.values():
            initialise(state.component_data_objects(Var))
        return flags if hold_state else self.release_state(flags)

    def release_state(self, flags: Any, **unused: Any) -> None:
        revert_state_vars(self, flags)


class _Stream(StateBlockData):
    third_variable: str
    """The state variable besides the flow and the pressure."""

    def build(self) -> None:
        super().build()
        self.flow_mass = Unknown(lower=0, initialize=1, units=UNITS["flow_mass"])
        self.pressure = Unknown(lower=0, initialize=ATMOSPHERE, units=UNITS["pressure"])

    def number(self, name: str) -> Value:
        """A variable without its unit, for equations that are written in plain SI."""
        return self.component(name) / UNITS[name]

    def limit_pressure(self, *bounds: Value) -> None:
        """Pyomo wants a unit on a bound that is no plain number."""
        self.pressure.bounds = tuple(x * UNITS["pressure"] if is_pyomo(x) else x for x in bounds)

    def derive(self, **properties: Value) -> None:
        for name, value in properties.items():
            self.add_component(name, Expression(expr=value * UNITS[name]))

    def define_state_vars(self) -> dict[str, Any]:
        return {n: self.component(n) for n in ("flow_mass", "pressure", self.third_variable)}

    def define_display_vars(self) -> dict[str, Any]:
        """Those that have a value yet."""
        shown = {
            n: self.component(n) for n in ("flow_mass", "pressure", "temperature", "enth_mass")
        }
        return {n: x for n, x in shown.items() if pyomo_value(x, exception=False) is not None}

    def get_material_flow_terms(self, phase: str, component: str) -> Value:
        return self.flow_mass

    def get_enthalpy_flow_terms(self, phase: str) -> Value:
        return self.flow_mass * self.enth_mass

    def get_material_flow_basis(self) -> Any:
        return MaterialFlowBasis.mass

    def default_material_balance_type(self) -> Any:
        return MaterialBalanceType.componentTotal

    def default_energy_balance_type(self) -> Any:
        return EnergyBalanceType.enthalpyTotal


@declare_process_block_class("WorkingFluid")
class WorkingFluidData(_Parameters):
    """A fluid by its Helmholtz energy. States are mass flow, pressure and enthalpy.

    A mixture has one composition in all its states: the variable `mole_fraction`, at first fixed.
    """

    CONFIG = _Parameters.CONFIG()
    CONFIG.declare("fluid", ConfigValue(description="A name from `orc fluids`, or a mixture's"))
    CONFIG.declare("phase", ConfigValue(Phase.ANY, Phase, "For states that do not say"))

    def build(self) -> None:
        super().build()
        self._state_block_class = WorkingFluidState  # noqa: F821
        fluid = self.config.fluid
        fluid = fluid if isinstance(fluid, Fluid | AnyFluid) else load_working_fluid(str(fluid))
        self.fluid: ModelFluid = fluid
        if isinstance(fluid, Mixture):
            self.mole_fraction = Unknown(None, -PAST_PURE, 1 + PAST_PURE, 0.3, initialize=fluid.x)
            self.mole_fraction.fix()
            self.fluid = VariableMixture(fluid.equation, self.mole_fraction)

    @classmethod
    def define_metadata(cls, obj: Any) -> None:
        super().define_metadata(obj)
        obj.add_properties({name: {"method": f"_{name}"} for name in ON_DEMAND})


@declare_process_block_class("WorkingFluidState", block_class=_States)
class WorkingFluidStateData(_Stream):
    CONFIG = _Stream.CONFIG()
    CONFIG.declare("phase", ConfigValue(None, description="Where the state may lie"))
    third_variable = "enth_mass"

    def build(self) -> None:
        super().build()
        _split_by_enthalpy(self.parent_block())
        fluid, phase = self.params.fluid, self.config.phase or self.params.config.phase
        first = fluid.parts[0]
        usual = None if isinstance(first, AnyFluid) else first.saturation(ATMOSPHERE).h_vapour
        self.enth_mass = Unknown(
            scale=first.gas_constant * first.critical_temperature,
            initialize=usual,
            units=UNITS["enth_mass"],
        )
        p, h = self.number("pressure"), self.number("enth_mass")
        if isinstance(fluid, VariableMixture):  # its bubble and dew points belong to the variable
            p = self.pressure
        state = add_state(self, "closure", fluid, phase, p, h=h)
        entropy = state.s + fluid.mixing_entropy
        self.derive(temperature=state.T, entr_mass=entropy, dens_mass=state.density)
        self.state = replace(state, p=self.pressure, h=self.enth_mass, flow=self.flow_mass)

    def _mw(self) -> None:
        molar_mass = MOLAR_GAS_CONSTANT / self.params.fluid.gas_constant
        self.mw = Expression(expr=molar_mass * units.kg / units.mol)

    def _flow_mol(self) -> None:
        self.flow_mol = Expression(expr=self.flow_mass / self.mw)

    def _flow_vol(self) -> None:
        self.flow_vol = Expression(expr=self.flow_mass / self.dens_mass)

    def _enth_mol(self) -> None:
        self.enth_mol = Expression(expr=self.enth_mass * self.mw)

    def _entr_mol(self) -> None:
        self.entr_mol = Expression(expr=self.entr_mass * self.mw)

    def _dens_mol(self) -> None:
        self.dens_mol = Expression(expr=self.dens_mass / self.mw)


def _split_by_enthalpy(unit: Any) -> None:
    """Have a stock Separator give its outlets the inlet's enthalpy, and not its temperature.

    At one pressure the two say the same, but for a boiling fluid: there the temperature leaves
    the enthalpy open. A Separator builds its states before it writes these equations.
    """
    config: Any = getattr(unit, "config", {})
    if "energy_split_basis" not in config:
        return
    bases = type(config.energy_split_basis)  # importing it would load all of IDAES's unit models
    if config.ideal_separation:
        raise ConfigurationError(
            f"{unit.name}: WorkingFluid has one component and no separate phases for "
            "ideal_separation to part. Set split fractions in its place."
        )
    if config.energy_split_basis is not bases.equal_temperature:
        return
    if config.momentum_balance_type is MomentumBalanceType.none:
        raise ConfigurationError(
            f"{unit.name}: equal temperatures at different pressures do not conserve energy. "
            "Pass energy_split_basis=EnergySplittingType.equal_molar_enthalpy."
        )
    config.energy_split_basis = bases.equal_molar_enthalpy


@declare_process_block_class("SecondaryFluid")
class SecondaryFluidData(_Parameters):
    """A single-phase stream. States are mass flow, pressure and temperature."""

    CONFIG = _Parameters.CONFIG()
    CONFIG.declare("medium", ConfigValue(description="From `load_medium`"))
    CONFIG.declare("constant_heat_capacity", ConfigValue(False, bool, "Use `heat_capacity`"))

    def build(self) -> None:
        super().build()
        self._state_block_class = SecondaryFluidState  # noqa: F821
        self.medium, self.is_constant_cp = self.config.medium, self.config.constant_heat_capacity
        if self.is_constant_cp:
            self.heat_capacity = Unknown(lower=0)

    def enthalpy(self, T: Value, p: Value) -> Value:
        if self.is_constant_cp:
            return self.heat_capacity * (T - ZERO_CELSIUS)
        return formula(self.medium.enthalpy)(T, p)

    def cp(self, T: Value, p: Value) -> Value:
        if self.is_constant_cp:
            return self.heat_capacity
        return formula(self.medium.heat_capacity)(T, p)

    def heat_exergy(self, T: Value, to: Value, p: Value, dead_temperature: Value) -> Value:
        """The exergy that a kilogram gives up in cooling from T to another temperature."""
        if self.is_constant_cp:
            return self.heat_capacity * (T - to - dead_temperature * log(T / to))
        return formula(self.medium.heat_exergy)(T, to, p, dead_temperature)

    def pressure_exergy(self, p: Value, dead_temperature: Value, dead_pressure: Value) -> Value:
        if self.is_constant_cp:  # its density is only a stand-in's
            return 0.0
        return formula(self.medium.pressure_exergy)(p, dead_temperature, dead_pressure)

    def temperature(self, h: Value, p: Value, cp: Value) -> Value:
        """The inverse of `enthalpy`, on numbers. `cp` is used only where it is constant."""
        return ZERO_CELSIUS + h / cp if self.is_constant_cp else self.medium.temperature(h, p)


Package = WorkingFluidData | SecondaryFluidData


@declare_process_block_class("SecondaryFluidState", block_class=_States)
class SecondaryFluidStateData(_Stream):
    third_variable = "temperature"
    MARGIN = 1.0  # K past the fitted range, so that a limit at its very edge binds first

    def build(self) -> None:
        super().build()
        medium, lower, upper = self.params.medium, 0.0, None
        if not self.params.is_constant_cp:
            lower = medium.min_temperature - self.MARGIN
            upper = medium.max_temperature + self.MARGIN
        self.temperature = Unknown(None, lower, upper, scale=30, units=UNITS["temperature"])
        self.derive(
            enth_mass=self.params.enthalpy(self.number("temperature"), self.number("pressure"))
        )
        self.state = MediumState(
            self.params, self.pressure, self.enth_mass, self.temperature, self.flow_mass
        )
