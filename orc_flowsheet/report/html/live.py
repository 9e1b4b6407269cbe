"""The short answer that follows a notebook's sliders."""

from html import escape

from ...errors import ExtrapolatedCost, OrcError, labelled
from ...results.result import Result
from .. import plot
from ..plot.canvas import as_svg, page_axes
from .sections import headlines, operating_point


def answer_html(result: Result) -> str:
    rows = "".join(
        f'<tr><td>{escape(name)}</td><td style="padding-left: 1em">{escape(value)}</td></tr>'
        for name, value in (*headlines(result), *operating_point(result))
    )
    limits = ", ".join(result.active_limits) or "none"
    of_costs = [text for text in result.warnings if isinstance(text, ExtrapolatedCost)]
    others = [labelled(text) for text in result.warnings if text not in of_costs]
    lines = [f"Active limits: {limits}", *others]
    return f"<table>{rows}</table>" + "".join(map(_paragraph, lines)) + _folded(of_costs)


def _folded(of_costs: list[ExtrapolatedCost]) -> str:
    """These come back at every move of a slider, so one line stands for them all."""
    if not of_costs:
        return ""
    details = "".join(map(_paragraph, of_costs))
    return f"<details><summary>Warning: some costs are extrapolated.</summary>{details}</details>"


def diagrams_html(result: Result) -> str:
    cycles = result.network.cycles
    return "".join(as_svg(plot.ts(result, cycle.name, ax=page_axes())) for cycle in cycles)


def reason_html(error: OrcError) -> str:
    return "<b>No solution here</b>" + _paragraph(str(error))


def _paragraph(text: str) -> str:
    return f'<p style="line-height: 1.4; margin: 0.5em 0">{escape(text)}</p>'
