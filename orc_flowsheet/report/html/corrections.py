"""The section of a report that has the correction curves."""

from ...cases.registry import SIMPLE
from ...cases.units import POWER
from ...results.components import in_use
from ...results.corrections import Correction, are_slow_to_solve
from ...results.result import Result
from ..text.grid import Grid
from ..text.numbers import decimals_for, fixed, grouped, titled
from ..text.wording import heading, in_units
from .figures import drawings
from .parts import Section, Table

SAME_POWER = 2e-3  # as a share
CORRECTIONS_LEAD = (
    "The plant as built, in its best operation, with all else as given. A factor is the net power "
    "over that at the reference."
)
SIMPLE_EXPANDER = (
    "A simple expander takes any flow at one efficiency, so a real one would lose more."
)
SLOW_CORRECTIONS = "They are slow to solve for this plant. To have them, add --corrections."
NO_CORRECTIONS = (
    "There are none: the plant has no condition to vary, or its case does not describe it."
)


def corrections_section(result: Result, is_asked_for: bool) -> Section:
    """Curves that are slow to solve are left out, unless they were asked for."""
    if not is_asked_for and are_slow_to_solve(result.plant):
        return Section("Correction curves", [], SLOW_CORRECTIONS)
    if not result.corrections:
        return Section("Correction curves", [], NO_CORRECTIONS)
    tables = [_table(result, curve) for curve in result.corrections]
    lead, first = [CORRECTIONS_LEAD], result.corrections[0]
    built, designed = first.solved[first.reference], result["net_power"]
    if abs(built - designed) > SAME_POWER * abs(designed):
        there, here = (grouped(in_units(power, POWER, 4)) for power in (built, designed))
        lead.append(
            f"There it gives {there}, and not the {here} above: it runs on what its hardware "
            "predicts, free of what held only for the design."
        )
    if any(result.plant.model(x).name == SIMPLE for x in in_use(result, "expander")):
        lead.append(SIMPLE_EXPANDER)
    return Section("Correction curves", [drawings("corrections", result), *tables], " ".join(lead))


def _table(result: Result, curve: Correction) -> Table:
    kind = result.shown_in.of(curve.kind)
    decimals = decimals_for(map(POWER.to_shown, curve.solved.values()))
    rows = []
    for value, power in curve.net_power.items():
        cells = ["not found", ""]
        if power is not None:
            cells = [fixed(POWER.to_shown(power), decimals), fixed(curve.factor(value), 3)]
        rows.append([fixed(kind.to_shown(value), 1 if kind.offset else 0), *cells])
    headers = [titled(heading(curve.name), kind), titled("Net power", POWER), "Factor"]
    totals = [list(curve.net_power).index(curve.reference)]
    return Table(f"Correction for {curve.name}", Grid(headers, rows), totals=totals)
