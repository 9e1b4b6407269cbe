"""A flowsheet compiled once, to be solved for any numbers."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap, ComponentSet

from ...cases.registry import Quantity, Role, split_limit
from ...errors import BoundaryError, CaseError, OverspecifiedError
from ...fluids.states import State
from ...nlp.compiled import Array
from ...nlp.copies import fresh_copy
from ...nlp.held import HeldProgram
from ...nlp.problem import Solution
from ...nlp.program import Program
from ...nlp.structure import surplus
from ...nlp.unknown import estimator
from ..build import Flowsheet
from ..setup import Setup
from .memory import Margins, Memory

PER_STATE, PER_STREAM = 4, 5  # numbers, as `Readings` lists them

InitialValues = Mapping[str, float]
"""Values of variables, by their Pyomo names within the flowsheet."""


@dataclass(frozen=True)
class Readings:
    """Solutions as numbers. Each list or array has an item for each solution."""

    values: list[dict[str, float]]
    """The quantities, by dotted name."""
    relaxed: list[dict[str, float]]
    units: dict[str, list[dict[str, Any]]]
    """Each unit's own quantities."""
    watched: dict[str, dict[str, Any]]
    """What else each unit watches."""
    states: Array  # a row each of p, h, T and ln ρ
    streams: Array  # for each pipe, a row of flow, p, h, T and ρ


class CompiledFlowsheet:
    def __init__(self, sheet: Flowsheet, merge: bool = True) -> None:
        self.sheet = sheet
        outputs = [*sheet.quantities.values(), *sheet.specs.relaxed.values()]
        self.watched_at: dict[tuple[str, str], slice] = {}
        for component, unit in sheet.units.items():
            for name, expressions in unit.watched.items():
                first = len(outputs)
                outputs += expressions
                self.watched_at[component, name] = slice(first, len(outputs))
        self._first_stream = len(outputs)
        streams = map(sheet.stream, () if sheet.setup.alone else sheet.setup.layout.network.pipes)
        outputs += [x for v in streams for x in (v.flow, v.p, v.h, v.T, v.density)]
        self._first_state = len(outputs)
        states = {
            f"{component}.{name}": state
            for component, unit in sheet.units.items()
            for name, state in unit.states.items()
            if isinstance(state, State)
        }
        self.state_names = list(states)
        fluids = [state.fluid for state in states.values()]
        self.states_of = {x: np.flatnonzero([x is other for other in fluids]) for x in fluids}
        outputs += [x for v in states.values() for x in (v.p, v.h, v.T, v.log_density)]

        self._adopt(Program(sheet.model, outputs, merge), sheet.specs.inputs, sheet.specs.limits)

    def holding(self, names: Collection[str]) -> "CompiledFlowsheet | None":
        """With these quantities as inputs, in place of their limits. None unless each is in x."""
        leaves = {name: self.sheet.quantities.get(name) for name in names}
        free = ComponentSet(self.program.variables)
        if not all(leaf is not None and leaf in free for leaf in leaves.values()):
            return None
        gone = [name for name in self._limits if split_limit(name)[0] in names]
        dropped = [row for name in gone for row in self._limits[name]]
        held = fresh_copy(self)
        held._adopt(
            HeldProgram(self.program, list(leaves.values()), dropped),
            {name: leaf for name, leaf in self._inputs.items() if name not in gone} | leaves,
            {name: rows for name, rows in self._limits.items() if name not in gone},
        )
        return held

    def refilled(self) -> "CompiledFlowsheet":
        """For the fluids that now fill the place of each `AnyFluid` in its model."""
        other = fresh_copy(self)
        other._adopt(self.program.with_formulas_exchanged(), self._inputs, self._limits)
        return other

    def _adopt(
        self, program: Program, inputs: Mapping[str, Any], limits: Mapping[str, list[Any]]
    ) -> None:
        self.program, self._inputs, self._limits, sheet = program, inputs, limits, self.sheet
        self.input_index = {
            name: program.position[leaf]
            for name, leaf in inputs.items()
            if program.is_parameter(leaf)
        }
        row_of = ComponentMap((row.constraint, i) for i, row in enumerate(program.rows))
        self.limit_rows = {
            name: [row_of[row] for row in rows if row in row_of] for name, rows in limits.items()
        }
        self.guard_rows = {guard: row_of[x] for guard, x in sheet.guards.items() if x in row_of}
        self.freedom = len(program.variables) - program.n_equations
        self.blank = np.array([leaf.value or 0.0 for leaf in program.parameters], dtype=float)
        self._refuse_surplus()

    @cached_property
    def memory(self) -> Memory:
        """The latest optima, from which a new case may start."""
        return self._new_memory()

    @cached_property
    def trials(self) -> Memory:
        """What was solved only to explain a conflict. No answer may start from it."""
        return self._new_memory()

    @cached_property
    def margins(self) -> dict[tuple[int, float], Margins]:
        """The margins over each rival peak, by its held pressure and that share of the cap."""
        return defaultdict(lambda: Margins(self.memory))

    def _new_memory(self) -> Memory:
        """It tells cases apart by their inputs and fixed variables, and not by their probes."""
        fixed = [i for i, leaf in enumerate(self.program.parameters) if leaf.is_variable_type()]
        case = self.sheet.setup.case
        named = {x: i for x, i in self.input_index.items() if split_limit(x)[0] in case.names}
        kelvins = [i for name, i in named.items() if case.quantity(name).kind.si == "K"]
        return Memory(
            sorted({*fixed, *self.input_index.values()}), kelvins, self.program.n_equations
        )

    @cached_property
    def _initial_parameters(self) -> list[tuple[str, int]]:
        owners = {name: self.program.representative(v) for name, v in self.sheet.leaves.items()}
        position = self.program.position
        return [(name, position[v]) for name, v in owners.items() if self.program.is_parameter(v)]

    @cached_property
    def flow_indices(self) -> list[int]:
        """Where x holds the flows of the feed pumps, unless one of those is fixed."""
        pumps = [x for pumps in self.sheet.setup.layout.feed_pumps.values() for x in pumps]
        flows = [self.program.representative(self.sheet.units[pump].flow) for pump in pumps]
        return [] if any(x.fixed for x in flows) else [self.program.position[x] for x in flows]

    def index_of(self, name: str) -> int | None:
        """Where x holds a quantity, if it does."""
        leaf = self.sheet.quantities[name]
        is_variable = hasattr(leaf, "is_variable_type") and leaf.is_variable_type()
        if not (self.freedom and is_variable):
            return None
        variable = self.program.representative(leaf)
        return None if self.program.is_parameter(variable) else self.program.position[variable]

    def edges(self, solution: Solution) -> list[str]:
        """The variables that rest on a bound of the model, and not on a limit of the case."""
        resting = (self.program.variables[i] for i in solution.bound_multipliers.nonzero()[0])
        return [variable.getname(True, relative_to=self.sheet.model.fs) for variable in resting]

    def parameters(
        self, specs: Mapping[str, float], initial_values: InitialValues | None = None
    ) -> Array:
        """The program's p. Initial values give what the specs do not, such as a duty."""
        p = self.blank.copy()
        if initial_values:
            for name, i in self._initial_parameters:
                p[i] = initial_values.get(name, p[i])
        p[list(self.input_index.values())] = [specs[name] for name in self.input_index]
        return p

    def start(
        self, specs: Mapping[str, float], initial_values: InitialValues
    ) -> tuple[Array, Array]:
        """The program's p and x: the initial values, and the components' guesses for the rest."""
        owner, p = self.program.representative, self.parameters(specs, initial_values)
        known = [
            (owner(leaf), initial_values[n])
            for n, leaf in self.sheet.leaves.items()
            if n in initial_values
        ]
        known += [(owner(leaf), specs[name]) for name, leaf in self.sheet.specs.shared.items()]
        return p, self._guess(ComponentMap(known), p)

    def adjusted(
        self, solution: Solution, adjustments: list[tuple[Any, float | None]]
    ) -> tuple[Array, Array]:
        """The program's p and x, with parameters changed and variables guessed afresh."""
        p = solution.p.copy()
        known = ComponentMap(zip(self.program.variables, solution.x, strict=True))
        for leaf, value in adjustments:
            if value is None:
                del known[leaf]
            else:
                p[self.program.position[leaf]] = value
        return p, self._guess(known, p)

    def _guess(self, known: ComponentMap, p: Array) -> Array:
        program = self.program
        known.update(zip(program.parameters, p, strict=True))
        for leaf in self.sheet.leaves.values():
            if program.representative(leaf) in known:
                known[leaf] = known[program.representative(leaf)]
        evaluate = estimator(known)
        return np.array([evaluate(variable) for variable in program.variables])

    def variables(self, solution: Solution) -> dict[str, float]:
        """A solution's variables, to start another flowsheet from."""
        program, found = self.program, {}
        for name, variable in self.sheet.leaves.items():
            merged = program.representative(variable)
            if merged in program.position:
                numbers = solution.p if program.is_parameter(merged) else solution.x
                found[name] = float(numbers[program.position[merged]])
        return found

    def read(self, solutions: Sequence[Solution]) -> Readings:
        x, p = np.array([one.x for one in solutions]), np.array([one.p for one in solutions])
        (y,) = self.program.outputs(x, p)

        quantities, relaxed = self.sheet.quantities, self.sheet.specs.relaxed
        rows = y[:, : len(quantities) + len(relaxed)].tolist()
        watched: dict[str, dict[str, Any]] = {component: {} for component in self.sheet.units}
        for (component, name), where in self.watched_at.items():
            watched[component][name] = y[:, where]
        states, streams = y[:, self._first_state :], y[:, self._first_stream : self._first_state]
        return Readings(
            [dict(zip(quantities, row, strict=False)) for row in rows],
            [dict(zip(relaxed, row[len(quantities) :], strict=True)) for row in rows],
            {
                component: [{name: row[i] for name, i in own} for row in rows]
                for component, own in self._places.items()
            },
            watched,
            states.reshape(len(y), len(self.state_names), PER_STATE).swapaxes(1, 2),
            streams.reshape(len(y), streams.shape[1] // PER_STREAM, PER_STREAM),
        )

    def values(self, solution: Solution) -> dict[str, float]:
        """Its quantities by dotted name, unchecked."""
        return self.read([solution]).values[0]

    @cached_property
    def _places(self) -> dict[str, list[tuple[str, int]]]:
        """Where each unit's quantities lie among the outputs."""
        places: dict[str, list[tuple[str, int]]] = {name: [] for name in self.sheet.units}
        for i, name in enumerate(self.sheet.quantities):
            component, _, local = name.partition(".")
            places.get(component, []).append((local, i))
        return places

    def sensitivities(self, solution: Solution) -> dict[str, float]:
        """The envelope theorem: the optimum moves as the Lagrangian does."""
        (slopes,) = self.program.parameter_gradient(solution.x, solution.p, solution.multipliers)
        numbers = (self.program.sense * slopes + 0.0).tolist()  # the sum turns −0 into 0
        return {name: numbers[i] for name, i in self.input_index.items()}

    def active_limits(self, solution: Solution) -> list[str]:
        binding = set((solution.multipliers > 0).nonzero()[0].tolist())
        return [name for name, rows in self.limit_rows.items() if not binding.isdisjoint(rows)]

    def refuse_out_of_range(self, setup: Setup) -> None:
        """Refuse a fixed value that the variable could not have taken by itself."""
        for name, (low, high) in self._ranges.items():
            if not low <= setup.specs[name] <= high:
                kind = setup.case.quantity(name).kind
                edge = (
                    f"below {kind.show(low)}"
                    if setup.specs[name] < low
                    else f"above {kind.show(high)}"
                )
                is_boundary = name.partition(".")[0] in setup.layout.network.ends
                raise (BoundaryError if is_boundary else CaseError)(
                    f"{name} = {kind.show(setup.specs[name])} is {edge}, the limit for a "
                    f"{setup.kinds} cycle with these fluids."
                )

    @cached_property
    def _ranges(self) -> dict[str, tuple[float, float]]:
        return {
            name: (
                -math.inf if leaf.lb is None else leaf.lb,
                math.inf if leaf.ub is None else leaf.ub,
            )
            for name, leaf in self._inputs.items()
            if leaf.is_variable_type()
        }

    def _refuse_surplus(self) -> None:
        count, parameters = surplus(self.program)
        if not count:
            return
        case, involved = self.sheet.setup.case, {id(parameter) for parameter in parameters}
        names = [
            n for n, leaf in self._inputs.items() if id(leaf) in involved and n in case.entries
        ]
        roles = {n: what.role for n in names if isinstance(what := case.declared(n), Quantity)}
        choices = [n for n in names if roles[n] is Role.RESULT and not split_limit(n)[1]] or names
        if not choices:
            raise OverspecifiedError(f"The model has {count} more equations than it can meet.")
        if len(choices) == 1:
            raise OverspecifiedError(
                f"The case fixes 1 value too many: its hardware and other values settle "
                f"{choices[0]}. Change those, and set {choices[0]}=free.",
                choices,
            )
        raise OverspecifiedError(
            f"The case fixes {count} {'value' if count == 1 else 'values'} too many. Free "
            f"{count} of: {', '.join(choices)}. For example, set {choices[0]}=free.",
            choices,
        )
