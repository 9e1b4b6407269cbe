"""The pages of a year, a design for the year, a run and a calibration."""

from collections.abc import Mapping

import pandas as pd

from ...cases.case import Case
from ...errors import CaseError, doubts
from ...flowsheet.costing import asks_cost
from ...results.calibration import Calibration
from ...results.year import Year, YearDesign
from ..text.calibration import calibration_digest
from ..text.digest import Digest
from ..text.transient import run_digest
from ..text.year import DESIGNS, year_digest
from . import sections
from .basis import year_basis
from .cash_flow import cash_flow_tables
from .figures import drawings
from .parts import Page, Part, Section
from .year_tables import monthly_energy_table, temperature_table, year_energy_table

RUN_LEAD = (
    "Settling lasts until the deviation stays within 5 % of its largest. It counts from the "
    "set-point, or from where the guard leaves the plant. The proportional band is the deviation "
    "that would change the flow by all of its first value."
)
FIT_LEAD = "A scatter near 1 means that the stated errors of measurement explain the misses."


def year_page(year: Year, case: Case | None, command: str) -> Page:
    case = case or year.plant
    return _page(year_digest(year), _year_sections(year, year, case), case, command)


def design_page(best: YearDesign, case: Case | None, command: str) -> Page:
    labels = (f"Designed {design}" for design in DESIGNS)
    both: Mapping[str, Year] = dict(zip(labels, (best, best.baseline), strict=True))
    case = case or best.plant
    return _page(year_digest(best), _year_sections(best, both, case), case, command)


def _year_sections(year: Year, compared: Year | Mapping[str, Year], case: Case) -> list[Section]:
    """The tables are of one year. A figure that can show several has all that are `compared`."""
    months: list[Part] = [drawings("energy", year), monthly_energy_table(year)]
    air: list[Part] = [drawings("air", compared), temperature_table(year)]
    found = [
        year_basis(year, case),
        Section("Gross to net", [year_energy_table(year)]),
        Section("Through the year", [*months, drawings("year", compared), *air]),
    ]
    if asks_cost(year.plant):
        found.append(Section("Cash flow", [drawings("cash", year), *cash_flow_tables(year)]))
    return found


def run_page(run: pd.DataFrame, case: Case | None, command: str) -> Page:
    if run.empty:
        raise CaseError("This run has no rows to report. Give a part of it that has some.")
    figures = [Section("In time", [drawings("run", run)])]
    lead = RUN_LEAD if "band" in run.attrs["summary"] else ""
    return _page(run_digest(run, case), figures, case, command, lead)


def calibration_page(fit: Calibration, case: Case | None, command: str) -> Page:
    figures = [Section("Parity", [drawings("parity", fit)])]
    return _page(calibration_digest(fit), figures, case or fit.plant, command, FIT_LEAD)


def _page(
    digest: Digest, figures: list[Section], case: Case | None, command: str, lead: str = ""
) -> Page:
    return Page(
        sections.title_of(case),
        digest.subtitle,
        sections.digest_figures(digest),
        [
            *figures,
            Section("In figures", sections.digest_tables(digest), lead),
            *sections.warning_sections(digest.warnings),
            sections.inputs_section(case, command),
        ],
        sections.WARNED if doubts(digest.warnings) else "",
    )
