"""A plant in time: its flowsheet with storage, started from a steady point.

Only a preset plant with one pressure level has such a model, so its components' names are known.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from pyomo.core import Expression

from ..cases.case import Case
from ..cases.entries import FREE
from ..cases.registry import WET, Model, Role, split_limit
from ..cases.scenario import FLOW
from ..components.exchanger.moving_boundary import MovingBoundary
from ..components.exchanger.names import STORES
from ..components.expander.simple import IN_TIME
from ..errors import CaseError, SolveError
from ..fluids.media import Medium
from ..nlp import strategy
from ..nlp.dae import Dae, Instant
from ..nlp.maths import Value
from ..nlp.problem import Solution
from .build import Flowsheet
from .setup import Setup, prepare
from .solve.cache import ONE_AT_A_TIME, compile_flowsheet
from .solve.compiled import CompiledFlowsheet
from .solve.point import Point

LEAST_SUBCOOLING = 0.2  # K


class TransientFlowsheet(Flowsheet):
    """The machines keep their steady equations. It is square, and has no objective."""

    def block_of(self, model: Model) -> tuple[Any, dict[str, Any]]:
        if model.family not in STORES:
            return model.block, {"cycle": IN_TIME, "phases": {}}
        if not model.data.has_transient_form:
            raise CaseError(
                f'{model.family}.model = "{model.name}" has no transient form. Design the plant '
                'with "zoned" or "plate" for this study.'
            )
        given = {
            name.partition(".")[2] for name in self.setup.specs if name.startswith(model.family)
        }
        return MovingBoundary, {"steady": model.data, "given": given, "phases": {}}

    def close_the_cycle(self) -> None:
        """Round this loop no balance repeats the others."""
        self.model.fs.ambient.deactivate()  # nothing here needs its wet bulb

    def add_totals(self) -> None:
        fs = self.model.fs
        fs.net_power = Expression(expr=fs.expander.power - fs.pump.power - fs.sink.power)
        efficiency = fs.net_power / fs.evaporator.duty
        totals = {
            "net_power": fs.net_power,
            "mass_flow": fs.pump.flow,
            "thermal_efficiency": efficiency,
        }
        self.quantities = totals | {
            n: x for n, x in self.quantities.items() if not n.startswith(("ambient", "economics"))
        }

    def add_objective(self) -> None:
        pass


def require_a_preset(plant: Case) -> None:
    if plant.has_paths:
        raise CaseError(
            "A transient needs one of the preset plants, and this one has paths. Only its steady "
            "states can be studied."
        )


def with_one_cell(plant: Case) -> Case:
    """The plant as the transient model sees it at rest."""
    require_a_preset(plant)
    if plant["cycle"] not in ("subcritical", WET) or "mixer" in plant.components:
        raise CaseError("A transient needs a subcritical or a wet cycle, with one pressure level.")
    if plant.towers:
        raise CaseError(
            'A transient has no model of a cooling tower\'s basin. Set sink.model = "simple", and '
            "give the water's sink.temperature."
        )
    changes: dict[str, Any] = {f"{component}.cells": 1 for component in STORES}
    couplings = [f"{component}.couple_pressure_drop" for component in STORES]
    return plant.changed(
        changes | {name: False for name in couplings if name in plant.names} | {"objective": FREE}
    )


def controls_of(case: Case) -> list[str]:
    """What is set from outside, besides the source and the sink's state."""
    return [FLOW if name == "pump.flow" else name for name in case.controls]


class Dynamics:
    """The equations of a plant in time, with these inputs free to change."""

    def __init__(
        self, steady: Point, inputs: Sequence[str], spans: Mapping[str, Sequence[float]] = {}
    ) -> None:
        """`spans` has the values that inputs will take, which the streams' fits must cover."""
        if steady.setup.mixed:
            raise CaseError(
                f"fluid: {steady.setup.mixture.name} is a mixture, and a transient is modelled "
                "only for a pure fluid. `operate` gives its steady states."
            )
        media = _media_over(steady.setup.case, spans)
        self.inputs, self.setup = list(inputs), replace(_transient_setup(steady), media=media)
        with ONE_AT_A_TIME:
            self.compiled: CompiledFlowsheet = compile_flowsheet(self.setup, TransientFlowsheet)
        if self.compiled.freedom:
            raise CaseError(
                "A transient needs an expander whose flow follows from its pressure. Set "
                'expander.model to "scroll", "screw", "nozzle", "axial" or "radial".'
            )
        for name in inputs:
            is_input = name in self.compiled.input_index
            if not is_input or self.setup.case.quantity(name).role is Role.HARDWARE:
                raise CaseError(
                    f"{name} cannot be changed in time. A source's or a sink's "
                    f"state can, and so can {', '.join(controls_of(self.setup.case))}."
                )
        rest, places = self._at_rest(steady), [self.compiled.input_index[name] for name in inputs]
        self.dae = Dae(self.compiled.sheet.model, self.compiled.program, rest, places)
        self.start = self.dae.instant(rest)
        self.outputs = {name: i for i, name in enumerate(self.compiled.sheet.quantities)}

    def at_rest(self, steady: Point) -> Instant:
        """Another steady point of the same plant."""
        return self.dae.instant(self._at_rest(steady))

    def y(self, name: str) -> Value:
        """A result, as an expression of the DAE."""
        return self.dae.y[self.outputs[name]]

    def watched(self, component: str, name: str) -> Value:
        return self.dae.y[self.compiled.watched_at[component, name]]

    def _at_rest(self, steady: Point) -> Solution:
        if steady.values["condenser.subcooling"] < LEAST_SUBCOOLING:
            raise CaseError('A transient needs a liquid zone. Try condenser.subcooling = "1 K".')
        with ONE_AT_A_TIME:
            start = self.compiled.start(_transient_setup(steady).specs, steady.variables)
            solution = strategy.solve(self.compiled.program, *start)
            if not solution.optimal:
                solution = strategy.approach(self.compiled.program, *start)
        if not solution.optimal:
            raise SolveError(
                f"The transient model did not come to rest. Ipopt says: {solution.message}"
            )
        return solution


def _media_over(case: Case, spans: Mapping[str, Sequence[float]]) -> Mapping[str, Medium]:
    """The media of the source and the sink, fitted over all their temperatures to come."""
    limits = {
        name: {"min": min(values), "max": max(values)}
        for name, values in spans.items()
        if name.endswith(".temperature")
    }
    media = prepare(case.changed(limits)).media
    for name, values in spans.items():
        for extreme in (min(values), max(values)):
            prepare(case.changed({name: extreme}))  # refuses a stream that would boil or freeze
    return media


def _transient_setup(steady: Point) -> Setup:
    """Every input and control is held where the steady point has it. Limits do not apply."""
    setup, case = steady.setup, steady.setup.case
    names = [*controls_of(case), "condenser.subcooling"]
    names += [
        f"{component}.{n}"
        for component in case.components
        for n in case.model(component).quantities(Role.RECORD)
    ]
    for key in setup.specs:
        name, side = split_limit(key)
        declared = case.quantity(name)
        is_default = not side and name not in case.entries and not name.startswith(STORES)
        if declared.role not in (Role.RESULT, Role.RATING, Role.RECORD) or is_default:
            names.append(name)
    known = {**setup.specs, **steady.values}
    return replace(setup, specs={name: known[name] for name in names})
