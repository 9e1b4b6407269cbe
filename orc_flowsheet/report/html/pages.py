"""Choose the kind of report for what a study gave."""

import pandas as pd

from ...cases.case import Case
from ...errors import CaseError
from ...results import columns
from ...results.calibration import Calibration
from ...results.result import Result
from ...results.transient import is_run
from ...results.year import Year, YearDesign
from . import digest_pages, table_pages
from .parts import Page
from .result_page import result_page


def page_of(
    subject: object, case: Case | None, command: str, corrections: bool | None, assumptions: bool
) -> Page:
    if isinstance(subject, Result):
        return result_page(subject, command, corrections, assumptions)
    if isinstance(subject, YearDesign):
        return digest_pages.design_page(subject, case, command)
    if isinstance(subject, Year):
        return digest_pages.year_page(subject, case, command)
    if isinstance(subject, Calibration):
        return digest_pages.calibration_page(subject, case, command)
    if isinstance(subject, pd.DataFrame):
        if is_run(subject):
            return digest_pages.run_page(subject, case, command)
        if columns.is_ranking(subject):
            return table_pages.ranking_page(subject, case, command)
        if columns.is_front(subject):
            return table_pages.front_page(subject, case, command)
        if "status" in subject:
            return table_pages.sweep_page(subject, case, command)
    raise CaseError(
        f"This {type(subject).__name__} has no report. "
        "Give a result, a sweep, a screening, a front, a year, a run or a calibration."
    )
