"""The report of one design or operating point: what it says, and in what order."""

from ...errors import doubts
from ...results.result import Result
from ...results.unit_systems import Units
from ..text.assumptions import assumptions_grid, usual_values_grid
from ..text.grid import Grid
from . import sections
from .balances import power_table, stream_tables
from .basis import result_basis
from .cash_flow import cash_flow_tables
from .corrections import corrections_section
from .data_sheets import data_sheets
from .figures import drawings
from .parts import Page, Part, Section, Table
from .sections import CASE_FILE

LIMITS_LEAD = "Each figure is a slope at this optimum, with everything else optimised again."
ASSUMPTIONS_LEAD = (
    "The case leaves these entries at ideal defaults. The usual values are round figures, and "
    "not this plant's."
)
COSTS_LEAD = "Each cost is that of one usual value alone, with everything optimised again."
COST_LEAD = "Installed costs, from correlations or from the case's own curves. They are estimates."


def result_page(result: Result, command: str, corrections: bool | None, assumptions: bool) -> Page:
    """What a client asks first comes first: the basis, the power, the streams, the equipment."""
    case = result.case
    rest = Table("Operating point", Grid([], sections.operating_point(result)))
    hardware: list[Part] = [*sections.component_tables(result), drawings("hardware", result)]
    body = [
        result_basis(result),
        Section("Gross to net", [power_table(result), rest]),
        Section("Heat and mass balance", [drawings("plant", result), *stream_tables(result)]),
        Section("Diagrams", [drawings("diagrams", result)]),
        Section("Hardware", hardware),
        Section("Data sheets", data_sheets(result)),
    ]
    if corrections is not False:
        body.append(corrections_section(result, is_asked_for=bool(corrections)))
    if money := sections.money_tables(result):
        costs: list[Part] = [drawings("cost", result), drawings("cash", result), *money]
        body += [Section("Cost", costs, COST_LEAD), Section("Cash flow", cash_flow_tables(result))]
    exergy: list[Part] = [drawings("exergy", result), sections.exergy_table(result)]
    limits = sections.limits_tables(result)
    limits_lead = LIMITS_LEAD if limits else f"No limit binds. {LIMITS_LEAD}"
    body += [
        Section("Exergy", exergy, sections.exergy_lead(result)),
        Section("What the limits cost", [*limits, drawings("limits", result)], limits_lead),
    ]
    if result.assumptions:
        grid = assumptions_grid(result) if assumptions else usual_values_grid(result)
        lead = f"{ASSUMPTIONS_LEAD} {COSTS_LEAD}" if assumptions else ASSUMPTIONS_LEAD
        body.append(Section("Ideal assumptions", [Table("", grid, style="wide")], lead))
    command = command or _command_for(result, corrections, assumptions)
    body += [
        *sections.warning_sections(result.warnings),
        sections.inputs_section(case, command, result.solver),
    ]
    return Page(
        sections.title_of(case),
        sections.subtitle_of(result),
        sections.headlines(result),
        body,
        sections.WARNED if doubts(result.warnings) else "",
    )


def _command_for(result: Result, corrections: bool | None, assumptions: bool) -> str:
    """The one that gives this result again, from the case that the page prints."""
    arguments = ["orc", "design" if result.case.unsized else "operate", CASE_FILE]
    if corrections is not None:
        arguments.append("--corrections" if corrections else "--no-corrections")
    if assumptions:
        arguments.append("--assumptions")
    if result.shown_in is Units.US:
        arguments.append("--units us")
    return " ".join(arguments)
