"""Names and numbers as a reader sees them."""

import math
import re

from ...cases.case import Case
from ...cases.network import Circuit, Pipe
from ...cases.paths import component_of
from ...cases.registry import BOUNDARIES, JUNCTIONS, split_limit
from ...cases.units import Kind, figure
from ...results.columns import change_unit
from ...results.components import kind_of_cycle
from ...results.result import Result
from ...results.sensitivities import Step
from .numbers import number, significant

DECIMALS = {"K": 4, "1": 6}  # beyond these lies the noise of the solver, which would hide a zero
CHANGE_DECIMALS = 7  # the same for a change, in its shown unit
LEVELS = re.compile(r"(?<![^\W_])[hmil][pt](?=_)")  # high, medium or low pressure or temperature


def words(name: str) -> str:
    """A dotted name in words, such as "minimum source outlet temperature"."""
    quantity, side = split_limit(name)
    plain = LEVELS.sub(lambda level: level[0].upper(), quantity).replace(".", " ").replace("_", " ")
    return f"{side}imum {plain}" if side else plain


def heading(name: str) -> str:
    text = words(name)
    return text[:1].upper() + text[1:]


def component_label(result: Result, component: str) -> str:
    """As a consumer of power, exergy or money."""
    network = result.network
    if component in network.implied and network.types[component] == "mixer":
        _, end = network.written(network.pipe_from[component])[0]
        return f"Mixing before {words(component_of(end))}"
    is_boundary = result.case.types.get(component) in BOUNDARIES
    return f"{heading(component)} pump or fans" if is_boundary else heading(component)


def fluid_label(fluid: str) -> str:
    """A plant keeps a mixture's fractions to more digits than a reader wants."""
    short = re.sub(r"\[(0\.\d{5,})\]", lambda found: f"[{float(found[1]):.4g}]", fluid)
    return short.removeprefix("INCOMP::")


def medium_label(result: Result, pipe: Pipe) -> str:
    """What flows in a pipe, even if it is no named fluid."""
    if "composition" in result.case.section(result.piping.owners[pipe]):
        return "flue gas"
    return fluid_label(result.piping.streams[pipe].fluid) or "a fluid of constant heat capacity"


def fluids_label(case: Case) -> str:
    """The working fluids of its cycles."""
    fluids = (case[case.loop_entry(cycle, "fluid")] for cycle in case.network.cycles)
    return " and ".join(dict.fromkeys(fluid_label(str(fluid)) for fluid in fluids))


def cycle_label(result: Result, cycle: Circuit) -> str:
    return f"{fluid_label(result.piping.fluid_of(cycle))}, {kind_of_cycle(result, cycle)}"


def cycles_label(result: Result) -> str:
    return " and ".join(dict.fromkeys(cycle_label(result, x) for x in result.network.cycles))


def step_size(step: Step) -> str:
    """Such as "1 K more"."""
    return f"{step.amount} {'more' if step.is_rise else 'less'}"


def step_label(step: Step) -> str:
    return f"{step_size(step)} {words(step.input)}"


def in_units(value: float | None, kind: Kind, digits: int = 5) -> str:
    if value is None or math.isnan(value):
        return ""
    return significant(kind.to_shown(without_noise(value, kind)), digits, kind.shown)


def without_noise(value: float, kind: Kind) -> float:
    return round(value, DECIMALS[kind.si]) if kind.si in DECIMALS else value


def shown(result: Result, name: str, digits: int = 5) -> str:
    """A value with its unit, or nothing where the result has none."""
    value = result.values.get(name)
    return "" if value is None else in_units(value, result.kind(name), digits)


def idle_note(result: Result) -> str:
    """Nothing, if no more than a pipe is idle."""
    parts = [words(name) for name in result.idle if result.case.types[name] not in JUNCTIONS]
    return f"Not in use: {', '.join(parts)}" if parts else ""


def signed(change: float, kind: Kind) -> str:
    size = round(abs(change) / kind.factor, CHANGE_DECIMALS)
    sign = "-" if change < 0 and size else "+"
    return number(change / kind.factor, f"{sign}{figure(size, 3)}", change_unit(kind))
