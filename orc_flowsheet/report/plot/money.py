"""The cash flow."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from ...cases.units import MONEY
from ...errors import CaseError
from ...results.cash_flow import cash_flow as cash_by_year
from ...results.result import Result
from ...results.year import Year
from .canvas import BLUE, INK, RED, THOUSAND, NothingToDraw, canvas, legend


def cash_flow(subject: Result | Year, *, ax: Axes | None = None) -> Axes:
    """Each year's net cash flow, and the discounted sum, which ends at the net present value."""
    if not isinstance(subject, Result | Year):
        raise CaseError("This figure takes a result or a year.")
    rows = cash_by_year(subject)
    if not rows:
        raise NothingToDraw("A plant that gives no power through the year has no cash flow.")
    years, net = [row.year for row in rows], [row.net / THOUSAND for row in rows]
    with canvas(ax, "Cash flow", subject if isinstance(subject, Result) else None) as ax:
        ax.bar(years, net, color=BLUE, label="Net, each year")
        sums = [row.cumulative / THOUSAND for row in rows]
        ax.plot(years, sums, color=RED, label="Discounted, to date")
        ax.axhline(0, color=INK, linewidth=0.8)
        ax.use_sticky_edges = False
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
        ax.set(xlabel="Year", ylabel=f"Thousand {MONEY.shown}")
        legend(ax)
    return ax
