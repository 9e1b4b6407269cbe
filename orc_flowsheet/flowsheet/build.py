"""Build the IDAES flowsheet of a setup, with its values, limits and objective."""

from functools import cached_property
from typing import Any

from idaes.core import FlowsheetBlock
from pyomo.core import (
    Block,
    ConcreteModel,
    Constraint,
    Expression,
    Objective,
    Param,
    Suffix,
    TransformationFactory,
    Var,
    maximize,
    minimize,
)
from pyomo.network import Arc

from ..cases.network import Pipe
from ..cases.presets import PIPE_NAMES
from ..cases.registry import BOUNDARIES, Model, Option, Role, split_limit
from ..components.unit import UnitData
from ..errors import CaseError
from ..fluids.mixtures.blocks import VariableMixture, share_edges
from ..fluids.package import Package, SecondaryFluid, WorkingFluid
from ..fluids.states import ModelFluid
from ..nlp.maths import Value
from ..nlp.unknown import Unknown
from .astolfi_purchases import ratings_of
from .composition import FRACTIONS
from .phases import Edge
from .setup import Setup
from .specs import Specs
from .totals import add_totals

TIE_BREAK = 1e-4  # the objective's share that a factor of e in one size costs
OVERLAP = 1e-6  # of neighbouring phases, so that a stream that must be saturated is inside both
LEAST_POWER, POWER_REWARD = "least power", "power reward"


class Flowsheet:
    """A Pyomo model, and the way from dotted names to its parts."""

    least_slope = 0.0

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.model = model = ConcreteModel(name=setup.case["title"] or "ORC plant")
        model.dual = Suffix(direction=Suffix.IMPORT)
        model.fs = fs = FlowsheetBlock(dynamic=False)
        self._packages: dict[str, Package] = {}
        self.guards: dict[Edge, Any] = {}
        """The constraints that keep each pipe in its phase, and each exchanger's zones in order."""
        components = [setup.alone] if setup.alone else setup.case.components
        self.units = {component: self._add_unit(component) for component in components}
        self.quantities: dict[str, Value] = {}
        """Every declared quantity that this flowsheet computes."""
        self.minima: list[str] = []
        """The given values that are lower limits, such as pinches."""
        self.passed_over: dict[str, None] = {}
        """The results with a value or a limit that these equations do not compute."""

        if not setup.alone:
            self._connect()
            self.close_the_cycle()
            self._guard_phases()
        for component in self.units:
            self._gather_quantities(component)
        if not setup.alone:
            self._name_the_composition()
            self.add_totals()
        self._add("specs", Block())
        self.specs = Specs(fs.specs)
        for name, value in setup.specs.items():
            if split_limit(name)[0] in setup.case.names:  # the rest steer a search for conflicts
                self._specify(name, value)
        self.add_objective()
        for fluid in self.fluids.values():
            if isinstance(fluid, VariableMixture):
                share_edges(fluid, model)

    @property
    def fluids(self) -> dict[str, ModelFluid]:
        """The working fluids in the equations, by their cycles and sources."""
        return {x: self._packages[x].fluid for x in self.setup.fluids if x in self._packages}

    @cached_property
    def leaves(self) -> dict[str, Any]:
        """The components' variables and parameters, by their Pyomo names within the flowsheet."""
        fs = self.model.fs
        found = [*fs.component_data_objects(Var), *fs.component_objects(Param)]
        return {
            x.getname(True, relative_to=fs): x for x in found if x.parent_block() is not fs.specs
        }

    def stream(self, pipe: Pipe) -> Any:
        """The state in a pipe: at its end, if it loses pressure on the way to a pump."""
        leaving = self.units[pipe.origin].states[self.setup.layout.port(pipe.start, "outlet")]
        return self.units[pipe.destination].states.get("suction", leaving) if pipe.end else leaving

    def _add(self, name: str, item: Any) -> Any:
        if hasattr(self.model.fs, name):
            raise CaseError(f"paths: the name {name} is taken in the model. Choose another.")
        self.model.fs.add_component(name, item)
        return item

    def _package(self, pipe: Pipe) -> Package:
        """The property package of what flows in a pipe."""
        setup, owner = self.setup, self.setup.layout.owners[pipe]
        if owner in self._packages:
            return self._packages[owner]
        name = setup.package_name(owner)
        if owner in setup.fluids:
            package = self._add(name, WorkingFluid(fluid=setup.fluids[owner]))
        else:
            is_constant = f"{owner}.heat_capacity" in setup.case.entries
            package = SecondaryFluid(medium=setup.media[owner], constant_heat_capacity=is_constant)
            self._add(name, package)
            if is_constant and setup.alone:
                package.heat_capacity.fix()
        self._packages[owner] = package
        return package

    def _gather_quantities(self, component: str) -> None:
        """Its constants are freed, since the specs give each its value or its limits."""
        unit = self.units[component]
        for name, declared in self.setup.case.model(component).quantities().items():
            if not hasattr(unit, name):
                continue
            if not declared.is_minimum:
                self.quantities[f"{component}.{name}"] = unit.quantity(name)
            if declared.role is Role.CONSTANT:
                unit.quantity(name).unfix()

    def _name_the_composition(self) -> None:
        if not self.setup.mixed:
            return
        package = self._packages[self.setup.mixed]
        package.mole_fraction.unfix()
        by_mass = self.setup.mixture.equation.mass_fraction(package.mole_fraction)
        package.mass_fraction = Expression(expr=by_mass)
        self.quantities |= {name: package.component(name) for name in FRACTIONS}

    def _add_unit(self, component: str) -> UnitData:
        setup, model = self.setup, self.setup.case.model(component)
        options = [
            name
            for name, what in model.declares.items()
            if isinstance(what, Option) and not what.needs_paths
        ]
        block, more = self.block_of(model)
        config = {
            "family": model.family,
            "sizing": component in setup.sizing,
            "given": {split_limit(name)[0] for name in setup.case.section(component)},
            "options": {name: setup.case[f"{component}.{name}"] for name in options},
        }
        if component in setup.layout.ports:
            accepted = block._ComponentDataClass.CONFIG
            config |= {key: x for key, x in self._place(component).items() if key in accepted}
        return self._add(component, block(**config | more))

    def _place(self, component: str) -> dict[str, Any]:
        """What a block may want to know of its place in the network."""
        setup, layout = self.setup, self.setup.layout
        ports = layout.ports[component]
        packages = {port: self._package(pipe) for port, pipe in ports.items()}
        other = "outlet" if setup.case.types[component] in BOUNDARIES else "secondary_outlet"
        return {
            "property_package": packages.get("outlet", packages["inlet"]),
            "secondary_package": packages.get(other),
            "packages": packages,
            "phases": {port: setup.phases[x] for port, x in ports.items() if x in setup.phases},
            "cycle": layout.places[component].cycle,
            "leading": layout.leading.get(component),
            "order": dict(setup.pattern.orders).get(component, ()),
            "throttles": component in layout.levels.throttling_mixers,
            "closes_loop": not (
                layout.is_working(ports["inlet"]) or component in layout.levels.idle
            ),
            "condensate": setup.media[component] if component in dict(layout.arrivals) else None,
            "has_draught": component in setup.draughts,
            "is_operated": not setup.sizing,
            "returns": len(layout.network.ends.get(component, ())),
        }

    def _connect(self) -> None:
        fs, layout, arcs = self.model.fs, self.setup.layout, {}
        names = {} if self.setup.case.has_paths else PIPE_NAMES
        for component, ports in layout.ports.items():
            for port, pipe in ports.items():
                outlet = f"{pipe.origin}.{layout.port(pipe.start, 'outlet')}"
                if outlet != f"{component}.{port}":
                    name = names.get(pipe.start, f"{pipe.start}_to_{pipe.end or component}")
                    arcs[name.replace(".", "_")] = outlet, f"{component}.{port}"
        for name, ends in arcs.items():
            source, destination = map(fs.find_component, ends)
            self._add(name, Arc(source=source, destination=destination))
        TransformationFactory("network.expand_arcs").apply_to(self.model)
        for name, ends in arcs.items():
            self._share_state(fs.component(f"{name}_expanded"), *ends)

    def _guard_phases(self) -> None:
        relations: dict[Edge, Any] = {}
        for guard in self.setup.guards:
            excess = self.stream(guard.pipe).quality - guard.quality
            relations[guard] = excess >= -OVERLAP if guard.side == "min" else excess <= OVERLAP
        for component, order in self.setup.pattern.orders:
            for i in range(len(order) - 1):
                if order[i] != order[i + 1]:  # a zone between a boundary of each stream
                    relations[component, i] = self.units[component].zone_share(i + 1) >= -OVERLAP
        if relations:
            rows = dict(enumerate(relations.values()))
            guards = self._add("phase_guards", Constraint(list(rows), rule=rows))
            self.guards = dict(zip(relations, guards.values(), strict=True))

    def close_the_cycle(self) -> None:
        """What ties the connected units into one plant."""
        self._drop_repeated_balances()
        self._add_draughts()
        self._add_dead_state()
        ambient = self.model.fs.ambient
        for component, unit in self.units.items():
            unit.add_surroundings(ambient)
            if "exergy_destruction" in unit.declares:
                unit.add_exergy(ambient)
            self._add_ratings(component)

    def _drop_repeated_balances(self) -> None:
        """Round a closed loop, one mass balance repeats the others."""
        network = self.setup.layout.network
        for loop in network.circuits:
            if loop.boundaries:
                continue
            mixers = [pipe.origin for pipe in loop.pipes if network.types[pipe.origin] == "mixer"]
            repeated = mixers[0] if mixers else loop.pumps[0]
            self.units[repeated].mass_balance.deactivate()

    def _add_draughts(self) -> None:
        """The fans of a source or a sink make up what its gas loses among fins."""
        for boundary, sides in self.setup.draughts.items():
            drops = []
            for name, side in sides:
                exchanger = self.units[name]
                drops.append((exchanger.quantity(f"{side}_flow"), exchanger.predicted_drop(side)))
            self.units[boundary].blow_through(drops)

    def _add_dead_state(self) -> None:
        """It has the coldest sink's temperature, unless the case gives its own."""
        ambient = self.model.fs.ambient
        of_the_sink = self.units[self.setup.layout.coldest_sink].temperature
        ambient.temperature.guess = of_the_sink
        if not self.setup.case.mentions("ambient.temperature"):
            ambient.as_the_sink = Constraint(expr=ambient.temperature == of_the_sink)

    def _add_ratings(self, component: str) -> None:
        """A built plant gives its ratings. In a design, each is the duty at this point."""
        unit = self.units[component]
        for rating, name in ratings_of(self.setup.case, component).items():
            if f"{component}.{rating}" in self.setup.specs:
                unit.add_component(rating, Unknown())
            else:
                unit.add_component(rating, Expression(expr=unit.quantity(name)))

    def add_totals(self) -> None:
        add_totals(self.model.fs, self.setup, self.quantities)

    def block_of(self, model: Model) -> tuple[Any, dict[str, Any]]:
        """The block that stands for a model, and any more of its options."""
        return model.block, {}

    def _share_state(self, arc: Any, *ports: str) -> None:
        """Both ends of a stream have one state, so one end's equation of state serves the other."""
        first, second = (
            self.model.fs.find_component(f"{port}_state[0.0].closure") for port in ports
        )
        if first is not None:
            pairs = zip(*(end.component_data_objects(Var) for end in (first, second)), strict=True)
            same = {i: a == b for i, (a, b) in enumerate(pairs)}
            arc.same_state = Constraint(list(same), rule=same)
            for constraint in second.component_objects(Constraint):
                constraint.deactivate()

    def _specify(self, key: str, value: float) -> None:
        """Put one value or limit on the model."""
        name, _ = split_limit(key)
        declared = self.setup.case.quantity(name)
        if name not in self.quantities and not declared.is_minimum:
            if declared.role is Role.RESULT:
                self.passed_over[name] = None
            return
        component, _, local = name.partition(".")
        targets = self.units[component].limited(local) if local else [self.quantities[name]]
        if declared.is_minimum:
            self.minima.append(key)
        leader = self.specs.inputs.get(self.setup.followers.get(key, ""))
        if key in self.setup.shared:
            self.specs.share(key, declared, targets, value)
        elif key in self.setup.elastic:
            self.specs.suggest(key, declared, targets, value)
        elif leader is not None:  # one input, so that its sensitivity covers both branches
            self.specs.constrain(key, declared, targets, leader)
        else:
            self.specs.impose(key, declared, targets, value)

    def add_objective(self) -> None:
        setup = self.setup
        name, sense = setup.objective
        if setup.alone:
            unit = self.units[setup.alone]
            for port_variable in unit.port_variables.keys() & set(unit.duty_point):
                unit.port_variables[port_variable].fix()
            goal, sense = getattr(unit, "merit", 0.0), 1  # it needs none if only one size will do
        elif name in self.quantities:
            goal = self.quantities[name]
        else:
            raise CaseError(f'objective = "{name}" is not computed by this cycle and its models.')
        if setup.shared:  # of sizes that are equally good, take those nearest to the start
            size = self.quantities["capital_cost"] if name == "net_present_value" else goal
            goal = goal - sense * TIE_BREAK * size * self.specs.drift
        if setup.elastic:  # a search for conflicts: let the limits give as little as they can
            goal, sense = sum(self.specs.concessions), -1
        if LEAST_POWER in setup.specs:
            least = self.specs.parameter(LEAST_POWER, setup.specs[LEAST_POWER])
            self.model.fs.specs.runs = Constraint(expr=self.quantities["net_power"] >= least)
            goal -= self.specs.parameter(POWER_REWARD, 0.0) * self.quantities["net_power"]
        self.model.objective = Objective(expr=goal, sense=maximize if sense > 0 else minimize)
