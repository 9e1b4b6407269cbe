"""The reports of a sweep, a screen and a Pareto front."""

import pandas as pd

from ...cases.case import Case
from ...results import columns
from ..text import rows
from ..text.wording import heading, in_units, words
from . import sections
from .figures import drawings
from .parts import Page, Section, Table

PODIUM = 3
FRONT_LEAD = (
    "No design is better than one of these in both results. The ideal has the best of each, and "
    "the chosen design is nearest to it when each axis counts by its range."
)


def sweep_page(table: pd.DataFrame, case: Case | None, command: str) -> Page:
    kinds, solved = columns.kinds_of(table), table[table["status"] == "optimal"]
    objective = case.objective_name if case and case.objective_name in kinds else "net_power"
    headlines, figures = [], []
    if len(solved) and objective in table:
        values, kind = solved[objective], kinds[objective]
        headlines.append((f"Highest {words(objective)}", in_units(values.max(), kind, 4)))
        headlines.append((f"Lowest {words(objective)}", in_units(values.min(), kind, 4)))
        figures = [drawings("sweep", table, y=objective), drawings("map", table, z=objective)]
    headlines.append(("Points solved", f"{len(solved)} of {len(table)}"))
    varied = " and ".join(map(words, columns.varied_inputs(table)))
    return Page(
        sections.title_of(case),
        f"A sweep of {varied}" if varied else "A sweep",
        headlines,
        [
            Section("Diagrams", figures),
            Section("Points", [Table("", rows.sweep_grid(table, kinds, case))]),
            sections.notes_section("Warnings and unsolved points", rows.sweep_notes(table)),
            sections.inputs_section(case, command),
        ],
        _alert(table),
    )


def ranking_page(table: pd.DataFrame, case: Case | None, command: str) -> Page:
    columns.check_column(table, "reason")
    columns.check_column(table, "warnings")
    kinds, objective = columns.kinds_of(table), columns.ranked_by(table)
    solved = table[table["status"] == "optimal"]
    podium = [
        (f"{place}. {row['fluid']}, {row['cycle']}", in_units(row[objective], kinds[objective], 4))
        for place, row in enumerate(solved.head(PODIUM).to_dict("records"), 1)
    ]
    listing = [Table("", rows.ranking_grid(table, kinds))] if len(solved) else []
    left_out = [f"{why} ({fluids})" for why, fluids in rows.unranked(table)]
    return Page(
        sections.title_of(case),
        f"Working fluids, ranked by {words(objective)}",
        [*podium, ("Cycles solved", f"{len(solved)} of {len(table)}")],
        [
            Section("Ranking", [drawings("ranking", table), *listing]),
            sections.notes_section("Not ranked", left_out),
            sections.notes_section("Warnings", rows.ranking_warnings(table)),
            sections.inputs_section(case, command),
        ],
        _alert(table),
    )


def front_page(table: pd.DataFrame, case: Case | None, command: str) -> Page:
    columns.check_column(table, "warnings")
    kinds, (first, second) = columns.kinds_of(table), table.columns[:2]
    ordered = table.sort_index()  # from one optimum to the other, however it was sorted

    def headlines(label: str, points: pd.DataFrame, name: str) -> list[tuple[str, str]]:
        return [(f"{label} {words(name)}", in_units(x, kinds[name], 4)) for x in points[name]]

    figures = [
        *headlines("Chosen", table[table["chosen"]], first),
        *headlines("Chosen", table[table["chosen"]], second),
        *headlines("Best", ordered.head(1), first),
        *headlines("Best", ordered.tail(1), second),
    ]
    slope = f"The slope is the change in {words(first)} for each unit of {words(second)}."
    return Page(
        sections.title_of(case),
        f"{heading(first)} against {words(second)}: a Pareto front",
        figures,
        [
            Section("The front", [drawings("front", table)], FRONT_LEAD),
            Section("Points", [Table("", rows.front_grid(table, kinds))], slope),
            sections.notes_section("Warnings", rows.front_notes(table), "None."),
            sections.inputs_section(case, command),
        ],
        _alert(table),
    )


def _alert(table: pd.DataFrame) -> str:
    is_cut_short = table.attrs.get("interrupted") or table.attrs.get("lost")
    stopped = "The run was stopped before its end." if is_cut_short else ""
    is_warned = table.attrs.get("warnings") or ("warnings" in table and table["warnings"].any())
    return f"{stopped} {sections.WARNED}".strip() if is_warned else stopped
