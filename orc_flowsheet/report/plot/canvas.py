"""What every figure shares: its axes, its style, and its way into a page."""

import io
import re
import textwrap
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...cases.units import Kind
from ...errors import CaseError
from ...results.result import Result
from ..text.wording import heading

# Okabe and Ito's colours, which stay apart in every common kind of colour blindness.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    *("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"),
)
INK, GREY, FAINT = "#1F2933", "#7B8794", "#E4E7EB"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, INK)
MARKERS = "osD^vPX"  # one for each colour, so that lines differ on a grey print too
MOST_MARKED = 30  # points on a line

SIZE = (5.4, 4.0)  # inches: small enough that its text can still be read on a phone
POINTS_PER_INCH = 72
THOUSAND = 1e3  # the unit of money on an axis
FONT, TITLE_LETTERS, LEGEND_LETTERS = 9, 42, 60
KEY_LETTERS = 6  # the width of the mark before each label of a legend
STYLE: Any = {
    "font.size": FONT,
    "text.color": INK,
    "text.parse_math": False,  # a $ is money
    "text.usetex": False,
    "lines.linewidth": 1.6,
    "lines.markersize": 4.5,
    "legend.fontsize": FONT,
    "legend.frameon": False,
    "hatch.linewidth": 0.7,
}
_drawing = threading.RLock()  # all threads share matplotlib's settings, so they draw in turn


class NothingToDraw(CaseError):
    """This result or table has no such figure. A report leaves it out."""


class PageFigure(Figure):
    """It takes the size that its drawing asks for, and no title. Pyplot never sees it."""


def check_result(result: Result) -> None:
    if not isinstance(result, Result):
        raise CaseError("This figure takes the result that orc.design or orc.operate gives.")


@contextmanager
def canvas(
    ax: Axes | None, title: str, result: Result | None = None, size: tuple[float, float] = SIZE
) -> Iterator[Axes]:
    """Styled axes, which are new unless given. The style holds inside the block only."""
    with _drawing:
        figure = _new_figure(size) if ax is None else ax.figure
    with _drawing, mpl.rc_context(STYLE):
        ax = ax or figure.add_subplot()
        ax.set_label(title)
        if isinstance(figure, PageFigure):  # its caption stands for the title
            figure.set_size_inches(size)
        else:
            # Matplotlib's own wrapping reads dollar signs as mathematics, whatever it is told.
            lines = result.case["title"] if result else "", title
            text = "\n".join(textwrap.fill(x, TITLE_LETTERS, max_lines=2) for x in lines).strip()
            ax.set_title(text, fontsize=FONT + 1, color=INK, parse_math=False)
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[:].set_color(GREY)
        ax.tick_params(which="both", color=GREY, labelcolor=INK, labelsize=FONT)
        ax.grid(color=FAINT, linewidth=0.6)
        ax.set_axisbelow(True)
        for axis in (ax.xaxis, ax.yaxis):
            axis.label.set(color=INK, fontsize=FONT, parse_math=False)
        yield ax


def axis_label(name: str, kind: Kind | None) -> str:
    return f"{heading(name)} [{kind.shown}]" if kind and kind.shown else heading(name)


def legend_below(ax: Axes, columns: int = 4, **options: Any) -> None:
    """Under the axis's label, where it can hide no data."""
    axis = ax.xaxis.get_tightbbox() or ax.bbox
    depth = (ax.bbox.y0 - axis.y0) * POINTS_PER_INCH / ax.figure.dpi / FONT + 0.3  # in font sizes
    options = {"borderaxespad": depth, "columnspacing": 1.2, "handlelength": 1.6} | options
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=columns, **options)


def legend(ax: Axes, title: str = "") -> None:
    """Each label once, in as many columns as fit. There is none where nothing has a label."""
    handles, labels = ax.get_legend_handles_labels()
    if found := dict(zip(labels, handles, strict=True)):
        columns = max(1, LEGEND_LETTERS // (max(map(len, found)) + KEY_LETTERS))
        wrapped = textwrap.fill(title, LEGEND_LETTERS) or None
        legend_below(ax, columns, handles=list(found.values()), labels=list(found), title=wrapped)


def page_axes() -> Axes:
    with _drawing, mpl.rc_context(STYLE):
        return PageFigure(layout="constrained").add_subplot()


def as_svg(ax: Axes) -> str:
    """An element that can stand in a page beside others: no prologue, and no id of theirs."""
    figure, text = ax.get_figure(root=True), io.StringIO()
    assert figure is not None
    settings: Any = {"svg.fonttype": "none", "svg.hashsalt": ax.get_label(), "savefig.bbox": None}
    with _drawing, mpl.rc_context(settings):
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=blank)
    _, _, body = text.getvalue().partition("<svg")[2].partition(">")
    width, height = figure.get_size_inches() * POINTS_PER_INCH
    return f'<svg viewBox="0 0 {width:g} {height:g}">' + re.sub(r'<g id="[^"]*"', "<g", body)


def _new_figure(size: tuple[float, float]) -> Figure:
    """Made outside our style, whose end would undo what a notebook sets up with its first one."""
    import matplotlib.pyplot as plt

    return plt.figure(figsize=size, layout="constrained")
