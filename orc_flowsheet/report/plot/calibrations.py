"""A model's predictions against the measurements."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...errors import CaseError, suggestion
from ...results.calibration import Calibration
from ...results.validation import Reading
from ..text.wording import heading
from .canvas import (
    BLUE,
    COLOURS,
    FONT,
    GREY,
    INK,
    MARKERS,
    as_svg,
    axis_label,
    canvas,
    legend,
)

BAND = 0.05
PANEL = (3.2, 3.9)  # inches, with room for the legend
NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'


def parity(fit: Calibration, name: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Predicted against measured, for one measured result: by default the first."""
    if not isinstance(fit, Calibration):
        raise CaseError("This figure takes the calibration that orc.calibrate gives.")
    names = list(fit.measured)
    name = name or names[0]
    if name == "mass_flow" and name not in names:  # a lone expander's goes by its own name
        flows = [f"{x}.flow" for x in fit.plant.network.of_type("expander")]
        name = next((flow for flow in flows if flow in names), name)
    if name not in names:
        hint = suggestion(str(name), names) or f" These were: {', '.join(names)}."
        raise CaseError(f"{name} was not a measured result.{hint}")
    kind = fit.kind(name)
    measured, predicted = (kind.to_shown(x[name]) for x in (fit.measured, fit.predicted))
    with canvas(ax, f"{heading(name)}, predicted against measured") as ax:
        ax.plot(measured, predicted, "o", color=BLUE, alpha=0.8, zorder=3)
        _diagonal(ax, has_band=not kind.offset)  # a share of a temperature in °C means nothing
        ax.set(xlabel=axis_label("measured", kind), ylabel=axis_label("predicted", kind))
        legend(ax)
    return ax


def validation_parity(readings: Sequence[Reading]) -> str:
    """Every measured point of `validate` as an SVG file, with a panel for each quantity."""
    points = pd.DataFrame(readings)
    panels = points.groupby("quantity", sort=False)
    styles = dict(zip(points["machine"].unique(), zip(COLOURS, MARKERS, strict=True), strict=False))
    figure = Figure((PANEL[0] * len(panels), PANEL[1]), layout="constrained")
    entries: dict[str, Artist] = {}
    for ax, (quantity, panel) in zip(
        figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True
    ):
        with canvas(ax, str(quantity)):
            for machine, own in panel.groupby("machine", sort=False):
                colour, marker = styles[machine]
                ax.plot(
                    own["measured"],
                    own["ours"],
                    marker,
                    color=colour,
                    alpha=0.8,
                    markersize=3.5,
                    zorder=3,
                    label=machine,
                )
            _diagonal(ax, has_band=True)
            ax.set(xlabel="Measured", ylabel="Ours")
            ax.set_title(str(quantity), fontsize=FONT + 1, color=INK)
            handles, labels = ax.get_legend_handles_labels()
            entries |= dict(zip(labels, handles, strict=True))
    labels = sorted(entries, key=lambda label: label not in styles)
    figure.legend(
        handles=[entries[label] for label in labels],
        loc="outside lower center",
        ncols=len(panels) + 1,
        fontsize=FONT,
        frameon=False,
    )
    return as_svg(ax).replace("<svg", f"<svg {NAMESPACES}", 1)


def _diagonal(ax: Axes, has_band: bool) -> None:
    """The line of equality, on axes that both span all the points."""
    limits = *ax.get_xlim(), *ax.get_ylim()
    ends = min(limits), max(limits)
    ax.plot(ends, ends, color=GREY, linewidth=1, label="Equal")
    if has_band:
        low, high = ([end * (1 + side) for end in ends] for side in (-BAND, BAND))
        label = f"Within {100 * BAND:g} %"
        ax.fill_between(ends, low, high, color=GREY, alpha=0.15, linewidth=0, label=label)
    ax.set(xlim=ends, ylim=ends)
