"""Which of a result's many values are shown, in the terminal, on a page and in a figure."""

import math
from collections.abc import Iterable, Mapping, Sequence

from ...cases import units
from ...cases.case import Case
from ...cases.presets import UNLISTED
from ...cases.registry import SIMPLE, WET, split_limit
from ...results.components import exchangers
from ...results.piping import KINDS
from ...results.result import Result
from .costs import shows_money
from .grid import Grid
from .wording import fluid_label, in_units, shown, without_noise

Wanted = str | tuple[str, ...]
"""A name of the whole plant; or a type, and quantities of every component of that type."""

FIRST_HEADLINES: tuple[Wanted, ...] = (
    *("net_power", "thermal_efficiency", "mass_flow", "exergy_efficiency"),
    *("mole_fraction", "mass_fraction"),
    *(("expander", "power"), ("pump", "power"), ("sink", "power")),
)
IF_ANY: tuple[Wanted, ...] = (("source", "power"), "auxiliary_power")
HEAT_SOLD = ("heat_output", "income", "heat_income")
MIDDLE_HEADLINES: tuple[Wanted, ...] = (
    *(("splitter", "fraction"), ("valve", "flow")),
    ("expander", "efficiency", "vane_angle"),
)
CONTROLS = ("expander", "opening", "throttling", "speed", "inlet_quality")
LAST_HEADLINES: tuple[Wanted, ...] = (
    *(("pump", "speed"), ("sink", "flow", "load")),
    *(("source", "outlet_temperature"), ("sink", "outlet_temperature")),
)
OF_A_TOWER = ("temperature", "approach", "fan_load", "fan_power", "water_use")
PRESSURES = (("evaporator", "pressure"), ("condenser", "pressure"))
EXCHANGER_ROWS = (
    *("pressure", "saturation_temperature", "glide", "superheat", "subcooling", "duty", "pinch"),
    *("conductance", "area", "bypass", "pressure_drop", "secondary_pressure_drop"),
    *("overall_coefficient", "tubes", "bare_area", "bays", "fans", "plot_area"),
)
MOST_SENSITIVITIES, MOST_ABREAST = 10, 4


def headline_names(result: Result) -> list[str]:
    """The objective, and the main results of the parts that are in use."""
    case = result.case
    names = [
        result.objective,
        *names_of(FIRST_HEADLINES, case.types),
        *(HEAT_SOLD if case.customers else ()),
        *filter(result.values.get, names_of(IF_ANY, case.types)),
        *names_of(MIDDLE_HEADLINES, case.types),
        *relevant_names(names_of([CONTROLS], listed_types(case)), case),
        *names_of(LAST_HEADLINES, case.types),
        *(f"{tower}.{name}" for tower in case.towers for name in OF_A_TOWER),
        "ambient.wet_bulb",
    ]
    return [
        name
        for name in dict.fromkeys(names)
        if result.values.get(name) is not None and name.partition(".")[0] not in result.idle
    ]


def names_of(wanted: Iterable[Wanted], types: Mapping[str, str]) -> list[str]:
    """The dotted names that these stand for, among components of these types."""
    names = []
    for each in wanted:
        if isinstance(each, str):
            names.append(each)
            continue
        its_type, *quantities = each
        components = [name for name in types if types[name] == its_type]
        names += [f"{name}.{quantity}" for quantity in quantities for name in components]
    return names


def listed_types(case: Case) -> Mapping[str, str]:
    """Of the components that a short table has."""
    return {name: x for name, x in case.types.items() if case.has_paths or name not in UNLISTED}


def relevant_names(names: Iterable[str], case: Case) -> list[str]:
    """Less those that are a control of another kind of expander or cycle than the case's."""
    return [name for name in names if _is_relevant(name, case)]


def _is_relevant(name: str, case: Case) -> bool:
    expander, _, quantity = name.partition(".")
    if case.types.get(expander) != "expander":
        return True
    nozzle = case[f"{expander}.nozzle"] if f"{expander}.nozzle" in case.names else None
    cycle = case.network.circuit_of[case.network.pipe_from[expander]]
    is_control = {
        "opening": nozzle != "fixed",
        "throttling": nozzle != "variable",
        "speed": f"{expander}.swept_volume" in case.names,
        "inlet_quality": case[case.loop_entry(cycle, "cycle")] == WET,
    }
    return is_control.get(quantity, True)


def is_at_rest(limit: str, kind: units.Kind | None, value: float) -> bool:
    """Whether a limit that binds says only "no throttling", "no bypass" or "no spare area"."""
    is_least_share = split_limit(limit)[1] == "min" and kind == units.FRACTION
    return is_least_share and without_noise(value, units.FRACTION) == 0


def exchanger_grids(result: Result, heading: str, digits: int = 5) -> list[Grid]:
    """A simple exchanger's area rests on an assumed U, and matters only to its cost."""
    found = exchangers(result)
    simple = [component for component in found if result.case.model(component).name == SIMPLE]
    hidden = [] if shows_money(result) else [f"{component}.area" for component in simple]
    return [
        side_by_side(result, heading, x, EXCHANGER_ROWS, hidden, digits) for x in abreast(found)
    ]


def abreast(components: Sequence[str]) -> list[Sequence[str]]:
    """In groups of like size, each few enough to be the columns of one table."""
    size = math.ceil(len(components) / math.ceil(len(components) / MOST_ABREAST))
    return [components[i : i + size] for i in range(0, len(components), size)]


def stream_grid(result: Result) -> Grid:
    """The states have the rest of a working fluid's properties."""
    names = ("flow", "pressure", "temperature")
    rows = [
        [
            *(row["from"], row["to"] or "(leaves)", fluid_label(row["fluid"])),
            *(in_units(row[name], result.shown_in.of(KINDS[name]), 4) for name in names),
        ]
        for row in result.piping.rows()
    ]
    return Grid(["From", "to", "fluid", *names], rows, 3)


def side_by_side(
    result: Result,
    heading: str,
    components: Sequence[str],
    names: Sequence[str],
    hidden: Sequence[str] = (),
    digits: int = 5,
) -> Grid:
    """A column for each component, and a row for each name that any of them has."""

    def cell(name: str) -> str:
        return "" if name in hidden else shown(result, name, digits)

    rows = [[name, *(cell(f"{component}.{name}") for component in components)] for name in names]
    return Grid([heading, *components], [row for row in rows if any(row[1:])])
