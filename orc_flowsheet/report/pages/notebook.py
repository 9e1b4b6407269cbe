"""A result as a notebook shows it: tables, in an engineer's units."""

from ..result import Result
from ..tables import Grid
from . import sections
from .page import Notes, Page, Part, Section, Table, render


def as_html(result: Result) -> str:
    parts: list[Part] = [
        *([Notes([f"Warning: {text}" for text in result.warnings])] if result.warnings else []),
        Table("Plant", Grid([], sections.headlines(result))),
        *sections.component_tables(result),
        sections.states_table(result),
        sections.exergy_table(result),
        *sections.money_tables(result),
        *sections.limits_tables(result),
    ]
    title, subtitle = sections.title_of(result.case), sections.subtitle_of(result)
    return render("notebook.html", Page(title, subtitle, [], [Section("", parts)]))
