"""The flowsheet of any plant, laid out from its network alone.

`sketch` turns the network into upright runs of pipe, `ordering` sorts them for few crossings,
`spacing` gives them coordinates with room for the `labels`, and `drawing` adds the `symbols`.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Polygon

from ....cases.network import Pipe
from ....nlp.compiled import Array
from ....results.result import Result
from ..canvas import FONT, INK, canvas, check_result
from ..circuits import colours
from .drawing import LINE, LINE_HEIGHT, Drawing, Text, drawing_of
from .labels import footnotes, labels_of
from .symbols import DOT

MARGIN, TITLE = 0.1, 0.45  # inches
FILL = "#F1F3F5"
TEXT_SHADE = 0.8  # of a pipe's colour, which is too pale for small letters
PIPE_WIDTH, OUTLINE_WIDTH, BRIDGE_WIDTH = 1.5, 1.1, 7.0  # points
ARROW_LENGTH, ARROW_HALF_WIDTH = 0.1, 0.04  # inches
LONG = 0.8  # inches: a pipe across the page that is longer has an arrow in its middle


def flowsheet(result: Result, *, ax: Axes | None = None) -> Axes:
    """The components, with their duties and powers, and the state in every pipe."""
    check_result(result)
    drawing = drawing_of(result.network, labels_of(result))
    (left, bottom), (right, _) = drawing.corners()
    for i, (line, pipe) in enumerate(footnotes(result)):
        y = bottom - (i + 1.5) * LINE_HEIGHT * 1.1
        drawing.texts.append(Text(line, (left + right) / 2, y, "center", pipe, is_bold=not i))
    low, high = drawing.corners()
    width, height = high - low + 4 * MARGIN
    with canvas(ax, "Flowsheet", result, (width, height + TITLE)) as ax:
        paint(ax, drawing, colours(result.network))
    return ax


def paint(ax: Axes, drawing: Drawing, colour: Mapping[Pipe, str]) -> None:
    """In axes that are too small for it, its letters and lines shrink with the rest."""
    low, high = drawing.corners()
    (left, bottom), (right, top) = low - MARGIN, high + MARGIN
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    figure = ax.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()
    scale = min(1.0, ax.bbox.width / figure.dpi / (right - left))

    def tint(subject: str | Pipe | None) -> str:
        return colour[subject] if isinstance(subject, Pipe) else INK

    def fill(points: Array, face: str, edge: str, layer: int) -> None:
        ax.add_patch(Polygon(points, fc=face, ec=edge, lw=OUTLINE_WIDTH * scale, zorder=layer))

    def line(points: Array, colour: str, width: float, layer: int) -> None:
        ends: Any = {"solid_capstyle": "butt", "solid_joinstyle": "miter"}
        ax.plot(*points.T, color=colour, linewidth=width * scale, zorder=layer, **ends)

    for pipe, corners in drawing.pipes.items():
        line(corners, colour[pipe], PIPE_WIDTH, 1)
        for head in _arrowheads(pipe, drawing):
            fill(head, colour[pipe], "none", 4)
    for pipe, x, y in drawing.crossings:  # the level pipe passes over a gap in the other
        piece = np.array([(x - DOT, y), (x + DOT, y)])
        line(piece, "white", BRIDGE_WIDTH, 2)
        line(piece, colour[pipe], PIPE_WIDTH, 3)
    for _, points in drawing.bodies:
        fill(points, FILL, INK, 5)
    for subject, points in drawing.marks:
        line(points, tint(subject), OUTLINE_WIDTH, 6)
    for subject, points in drawing.badges:
        fill(points, "white", tint(subject), 5)
    for subject, points in drawing.dots:
        fill(points, tint(subject), tint(subject), 5)
    for text in drawing.texts:
        shade = tuple(TEXT_SHADE * part for part in to_rgb(tint(text.pipe)))
        ax.text(
            *(text.x, text.y, text.text),
            ha=text.align,
            va="center",
            color=shade,
            fontsize=FONT * scale,
            fontweight="bold" if text.is_bold else "normal",
            linespacing=LINE,
            zorder=7,
            in_layout=False,
        )


def _arrowheads(pipe: Pipe, drawing: Drawing) -> list[Array]:
    """Where the pipe arrives, and on each long piece across the page, clear of any crossing."""
    corners = drawing.pipes[pipe]
    crossed = [(x, y) for level, x, y in drawing.crossings if level == pipe]
    is_at_dot = any(np.hypot(*(dot.points[0] - corners[-1])) < 2 * DOT for dot in drawing.dots)
    way = np.sign(corners[-1] - corners[-2])
    short_by = DOT if is_at_dot else 0.0
    tips = [(corners[-1] - short_by * way, way)]
    for a, b in pairwise(corners[:-1]):
        if a[1] == b[1]:
            stops = sorted([a[0], b[0], *(x for x, y in crossed if y == a[1])])
            left, right = max(pairwise(stops), key=lambda ends: ends[1] - ends[0])
            if right - left > LONG:
                tips.append((np.array([(left + right) / 2, a[1]]), np.sign(b - a)))
    heads = []
    for tip, way in tips:
        base, wing = tip - ARROW_LENGTH * way, ARROW_HALF_WIDTH * way[::-1]
        heads.append(np.array([tip, base + wing, base - wing]))
    return heads
