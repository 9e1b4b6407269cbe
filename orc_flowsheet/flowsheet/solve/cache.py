"""The compiled flowsheets of this process. Setups that differ in numbers only share one."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

from ...fluids.any_fluid import AnyFluid, known_numbers
from ...fluids.mixtures.mixture import Mixture
from ...nlp.formula import for_our_solver_only
from ...nlp.garbage import collection_paused
from ..build import Flowsheet
from ..setup import Setup, Shape
from .compiled import CompiledFlowsheet
from .memory import Searches

REMEMBERED = 32  # a detailed one takes some tens of megabytes

# Neither the compiled flowsheets nor Ipopt's linear solver can serve two threads at once.
ONE_AT_A_TIME = threading.RLock()

_for_any_fluid = ContextVar("for_any_fluid", default=False)
_compiled: dict[tuple[type[Flowsheet], Shape], CompiledFlowsheet] = {}
_searches: dict[tuple[bool, Shape], Searches] = {}


def forget_solutions() -> None:
    """Make the next solve of every shape start afresh. The compiled flowsheets stay."""
    for compiled in _compiled.values():
        for name in ("memory", "trials", "margins"):
            vars(compiled).pop(name, None)
    _searches.clear()


def forget_flowsheets() -> None:
    """Make the next solve of every shape build and compile it again."""
    _compiled.clear()
    _searches.clear()


def searches_of(setup: Setup) -> Searches:
    """What is known of setups that differ from this one only in their numbers and phases."""
    key = _for_any_fluid.get(), setup.outline  # their optima are in other flowsheets
    found = _searches.pop(key, None) or Searches()
    _searches[key] = found  # now the most recently used
    if len(_searches) > REMEMBERED:
        del _searches[next(iter(_searches))]
    return found


def compile_flowsheet(setup: Setup, kind: type[Flowsheet] = Flowsheet) -> CompiledFlowsheet:
    """The compiled flowsheet for setups of this shape. The most recently used ones are kept."""
    if _for_any_fluid.get():
        return _filled(setup, kind)
    found = _compiled.pop((kind, setup.shape), None) or _compile(kind, setup)
    _keep((kind, setup.shape), found)
    return found


@contextmanager
def one_model_for_any_fluid() -> Iterator[None]:
    """Let setups that differ in their pure working fluids share a flowsheet too.

    The next fluid takes the model over, so an answer must be read before another is sought.
    """
    with ONE_AT_A_TIME:
        token = _for_any_fluid.set(True)
        try:
            yield
        finally:
            _for_any_fluid.reset(token)


def _filled(setup: Setup, kind: type[Flowsheet]) -> CompiledFlowsheet:
    """The flowsheet of this shape for any fluid, filled with the setup's own."""
    cycles = [cycle.name for cycle in setup.layout.network.cycles]
    pure = {x: setup.fluids[x] for x in cycles if not isinstance(setup.fluids[x], Mixture)}

    def with_in_their_place(stand_ins: Mapping[str, Any]) -> Setup:
        return replace(setup, fluids={**setup.fluids, **stand_ins})

    key = kind, with_in_their_place({x: known_numbers(pure[x]) for x in pure}).shape
    found = _compiled.pop(key, None)
    if found is None:
        found = _compile(kind, with_in_their_place({x: AnyFluid(pure[x]) for x in pure}))
    places: Mapping[str, Any] = found.sheet.setup.fluids
    if any(places[name].filling is not fluid for name, fluid in pure.items()):
        for name, fluid in pure.items():
            places[name].fill(fluid)
        found = found.refilled()
    _keep(key, found)
    return found


def _compile(kind: type[Flowsheet], setup: Setup) -> CompiledFlowsheet:
    with for_our_solver_only(), collection_paused():
        return CompiledFlowsheet(kind(setup))


def with_held(setup: Setup, values: Mapping[str, float]) -> Setup:
    """`setup.holding(values)`, whose flowsheet is to borrow the derivatives of the setup's own."""
    held = setup.holding(values)
    with ONE_AT_A_TIME:
        is_new = (Flowsheet, held.shape) not in _compiled and not _for_any_fluid.get()
        if is_new and (borrowed := compile_flowsheet(setup).holding(values)):
            _keep((Flowsheet, held.shape), borrowed)
    return held


def _keep(key: tuple[type[Flowsheet], Shape], compiled: CompiledFlowsheet) -> None:
    _compiled[key] = compiled
    if len(_compiled) > REMEMBERED:
        del _compiled[next(iter(_compiled))]
