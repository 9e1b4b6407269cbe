"""Rank working fluids: the best cycle of each kind, for every fluid that suits the case."""

from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from functools import partial
from typing import Any

import pandas as pd

from ..cases.case import Case
from ..cases.catalogue import FluidSummary, why_not_working_fluid
from ..cases.entries import FREE
from ..cases.files import CaseLike, mended
from ..cases.levels import levels_of
from ..cases.mixtures import read_rule
from ..cases.network import Circuit
from ..cases.paths import COLD, HOT, side_of
from ..cases.registry import CYCLES, EXCHANGERS, Role
from ..cases.units import TEMPERATURE
from ..errors import CaseError
from ..flowsheet.composition import FRACTIONS
from ..flowsheet.setup import Setup, prepare
from ..flowsheet.solve.attempts import without_explanations
from ..flowsheet.solve.cache import one_model_for_any_fluid
from ..fluids.mixtures.equation import NoPairData
from ..fluids.mixtures.mixture import load_working_fluid
from ..results.flags import flags_of
from ..results.result import Result
from .design.stages import design
from .design.stand_ins import needs_stand_in, with_stand_ins
from .screen_candidates import Candidate, Filters, candidates
from .sweep.table import sweep
from .variants import as_subcritical

FOR_ANY_FLUID = ("built_in_ratio", "stages")
"""The hardware that is kept while the fluid changes."""


def screen(
    case: CaseLike,
    changes: Mapping[str, Any] | None = None,
    *,
    loop: str | None = None,
    fluids: Iterable[str] | None = None,
    binaries: bool = False,
    cycles: Iterable[str] = CYCLES,
    max_gwp: float | None = None,
    max_odp: float | None = None,
    non_flammable: bool = False,
    executor: Any = None,
    progress: bool | None = None,
) -> pd.DataFrame:
    """A row for each fluid and kind of cycle, the best first.

    Models that are sized apart from the cycle, such as plates, give way to the simple ones. An
    axial turbine stays, so that each fluid gets its own efficiency.

    `fluids` may name mixtures. `binaries` adds each pair of its pure fluids, at the best
    composition that the filters allow.

    In a plant with several cycles, `loop` names a pump of the one whose fluid is chosen.

    A fluid that cannot suit the case or fails a filter has the status "skipped", and a reason. A
    filter also skips the fluids for which its figure is not known.
    """
    case, changes = mended(case, changes)
    case = _without_hardware(case.changed(changes))
    screened = _screened_cycle(case, loop)
    entries = {what: _own_entry(case, screened, what) for what in ("fluid", "cycle")}
    for what, entry in entries.items():
        if entry in (changes or ()):
            raise CaseError(
                f"Screening chooses the {entry}. To narrow it, give {what}s, or --{what}."
            )
    repeats = {f"{pump}.{what}" for pump in screened.pumps for what in entries}
    case = case.changed(dict.fromkeys([*repeats.intersection(case.entries), *FRACTIONS], FREE))
    tried = {fluid.name: fluid for fluid in candidates(fluids, binaries)}
    filters = Filters(max_gwp, max_odp, non_flammable)
    setup = prepare(as_subcritical(case).changed({entries["fluid"]: "Water"}), case.unsized)
    if isinstance(cycles, str):
        cycles = [cycles]
    kinds = [case.changed({"cycle": cycle})["cycle"] for cycle in cycles]  # checked, as any entry
    if not (tried and kinds):
        raise CaseError("There is no fluid, or no kind of cycle, to screen.")
    coldest, hottest = _temperature_range(setup, screened)

    def why_skipped(fluid: Candidate, cycle: str) -> str:
        if reason := fluid.why_filtered(filters):
            return reason
        if fluid.is_mixture:
            return _unmixable(case, fluid, cycle)
        return _unsuited(fluid.parts[0], cycle, coldest, hottest)

    facts = pd.DataFrame(
        {
            "fluid": fluid.name,
            "cycle": cycle,
            "status": "skipped",
            "reason": why_skipped(fluid, cycle),
            **fluid.hazards(),
        }
        for fluid in tried.values()
        for cycle in kinds
    )
    objective, sense = setup.objective
    shares = FRACTIONS if any(fluid.is_mixture for fluid in tried.values()) else ()
    figures = list(dict.fromkeys([objective, *shares, *_main_results(case, screened)]))
    points = facts.loc[facts["reason"] == "", ["fluid", "cycle"]].rename(columns=entries)
    limits = {x: tried[x].limits(filters) for x in points[entries["fluid"]]}
    study = partial(_design_briefly, entries, limits, _at_the_top(case, screened, "evaporator"))
    solved = points
    if len(points):
        solved = sweep(study, case, points, executor=executor, progress=progress)
    table = facts.join(solved.reindex(columns=[*figures, "warnings"]))
    table.update(solved.reindex(columns=["status", "reason"]))
    if shares:  # a mixture's hazards are those of the composition that was chosen
        for row, share in table["mass_fraction"].dropna().items():
            chosen = tried[table.at[row, "fluid"]].at(share)
            table.loc[row, ["gwp", "odp"]] = [chosen.figure("gwp100"), chosen.figure("odp")]
    flags = {i: flags_of(case, row) for i, row in solved.to_dict("index").items()}
    table["flags"] = [
        ", ".join(dict.fromkeys(flag.topic for flag in flags.get(i, ()))) for i in table.index
    ]
    hazards = facts.columns.drop(["fluid", "cycle", "status", "reason"])
    table = table[["fluid", "cycle", "status", *figures, "flags", *hazards, "reason", "warnings"]]
    table = table.sort_values([objective, "status"], ascending=[sense < 0, True], ignore_index=True)
    table["warnings"] = table["warnings"].astype(object).fillna("")
    table.attrs["interrupted"] = solved.attrs.get("interrupted", False)
    table.attrs["flagged"] = [flag.warning for found in flags.values() for flag in found]
    table.attrs["types"] = dict(case.types)
    table.attrs["lost"] = solved.attrs.get("lost", 0)
    return table


def _screened_cycle(case: Case, loop: str | None) -> Circuit:
    cycles = case.network.cycles
    if loop is None and len(cycles) == 1:
        return cycles[0]
    choices = " or ".join(cycle.name for cycle in cycles)
    if loop is None:
        raise CaseError(
            f"This plant has {len(cycles)} cycles. Say whose fluid to screen: give loop, or "
            f"--loop, as {choices}."
        )
    for cycle in cycles:
        if any(pipe.start == loop for pipe in cycle.pipes):
            return cycle
    raise CaseError(f'loop = "{loop}" is no pump of a cycle with a working fluid. Give {choices}.')


def _own_entry(case: Case, cycle: Circuit, what: str) -> str:
    """The name under which a cycle's "fluid" or "cycle" can change, and no other loop's with it."""
    loops = [circuit for circuit in case.network.circuits if not circuit.boundaries]
    sharing = loops if what == "fluid" else case.network.cycles
    entry = case.loop_entry(cycle, what)
    is_shared = any(
        case.loop_entry(other, what) == entry for other in sharing if other is not cycle
    )
    return f"{cycle.name}.{what}" if is_shared else entry


def _at_the_top(case: Case, cycle: Circuit, *types: str) -> list[str]:
    """The components of these types that a cycle's fluid enters at its highest pressure."""
    network = case.network
    pipes = [pipe for level in levels_of(network).top(cycle) for pipe in level]
    return [x.destination for x in pipes if network.leads_to(x, *types) and side_of(x.end) != HOT]


def _main_results(case: Case, cycle: Circuit) -> list[str]:
    """The plant's power, and the cycle's two pressures, first expander and flow."""
    network = case.network
    expanders = [pipe.origin for pipe in cycle.pipes if network.types[pipe.origin] == "expander"]
    first = (_at_the_top(case, cycle, "expander") or expanders)[0]
    evaporators = _at_the_top(case, cycle, "evaporator")
    condensers = [
        x for x in network.of_type("condenser") if network.pipe_from[f"{x}.{HOT}"] in cycle.pipes
    ]
    is_predicted = case.quantity(f"{first}.efficiency").role is Role.RESULT
    return [
        "net_power",
        "thermal_efficiency",
        f"{evaporators[0]}.pressure" if evaporators else f"{first}.inlet_pressure",
        f"{condensers[0]}.pressure" if condensers else f"{expanders[-1]}.outlet_pressure",
        f"{first}.inlet_temperature",
        f"{first}.volume_ratio",
        *([f"{first}.efficiency"] if is_predicted else []),
        *(f"{first}.{count}" for count in case.model(first).data.tried_counts),
        "mass_flow" if cycle is network.cycles[0] else f"{cycle.name}.flow",
    ]


def _design_briefly(
    entries: Mapping[str, str],
    limits: Mapping[str, Mapping[str, float]],
    evaporators: list[str],
    case: Case,
    changes: Mapping[str, Any],
) -> Result:
    changes = {**changes, **limits[changes[entries["fluid"]]]}
    if changes[entries["cycle"]] == "transcritical":
        changes = {**changes, **{f"{name}.superheat": FREE for name in evaporators}}
    # A model of the user's own may be built on anything that it can ask of a fluid.
    modules = [case.model(component).data.__module__ for component in case.types]
    are_ours = all(module.startswith("orc_flowsheet.") for module in modules)
    sharing_a_model = one_model_for_any_fluid() if are_ours else nullcontext()
    with without_explanations(), sharing_a_model:
        return design(case, changes)


def _without_hardware(case: Case) -> Case:
    """Hardware that was built for one fluid says nothing of another."""
    case = with_stand_ins(
        case, [component for component in case.types if needs_stand_in(case, component)]
    )
    hardware = [
        f"{component}.{n}"
        for component in case.types
        for n in case.model(component).quantities(Role.HARDWARE)
        if n not in FOR_ANY_FLUID
    ]
    return case.changed({name: FREE for name in hardware if name in case.entries})


def _unmixable(case: Case, mixture: Candidate, cycle: str) -> str:
    if cycle == "transcritical":
        return "A transcritical cycle is not modelled for a mixture."
    try:
        load_working_fluid(mixture.name, read_rule(case["mixing_rule"]))
    except NoPairData:
        return "There are no data on how its parts mix. For an estimate, set mixing_rule."
    except CaseError as error:
        return str(error)
    return ""


def _temperature_range(setup: Setup, cycle: Circuit) -> tuple[float, float]:
    """The coldest and the hottest that a cycle's fluid could be: a pinch from sink and source."""
    layout, network = setup.layout, setup.layout.network

    def least_pinch(side: str, other: str) -> float:
        pinches = [
            setup.span(f"{name}.pinch", 0, 0)[0]
            for name in network.of_type(*EXCHANGERS)
            if layout.inlet(name, side) in cycle.pipes
            and layout.inlet(name, other) not in cycle.pipes
        ]
        return min(pinches, default=0.0)

    def extremes(its_type: str, limit: str, shift: float) -> list[float]:
        names = [f"{name}.temperature" for name in network.of_type(its_type)]
        return [setup.specs.get(f"{name}.{limit}", setup.typical(name) + shift) for name in names]

    coldest = min(extremes("sink", "min", least_pinch(HOT, COLD)))
    return coldest, max(extremes("source", "max", -least_pinch(COLD, HOT)))


def _unsuited(fluid: FluidSummary, cycle: str, coldest: float, hottest: float) -> str:
    if fluid.critical_temperature <= coldest:
        return "The sink is too warm to condense it."
    if fluid.min_temperature >= hottest:
        return f"It freezes, or its data end, at {TEMPERATURE.show(fluid.min_temperature, 3)}."
    if cycle == "transcritical" and fluid.critical_temperature >= hottest:
        return "The source cannot take it past its critical temperature."
    if cycle == "transcritical" and fluid.critical_temperature >= fluid.max_temperature:
        return "Its data end below its critical temperature."
    return why_not_working_fluid(fluid.name) or ""
