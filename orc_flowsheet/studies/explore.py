"""Sliders in a notebook, with the answer following live."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from ..cases import units
from ..cases.case import Case
from ..cases.files import CaseLike, load
from ..cases.registry import BOUNDARIES, EXCHANGERS, SITE
from ..cases.requirements import FLOWS
from ..errors import CaseError, OrcError
from ..report.html.live import answer_html, diagrams_html, reason_html
from .design.stages import design
from .operate import operate

Names = Iterable[str] | Mapping[str, tuple[Any, Any]]
SWING = 20.0  # K to either side of a temperature; any other value goes by half of itself
STEPS = 100  # at least


def explore(case_or_plant: CaseLike, names: Names | None = None) -> Any:
    """Sliders for these inputs, beside the live answer, its active limits and its T-s diagram.

    A case is designed again at each move, and a built plant is operated. `names` is a list, or a
    dict of ranges like {"source.flow": ("5 kg/s", "15 kg/s")}. By default they are the temperatures
    and flows that the case gives, and the pinches of a design. The widget has `sliders` by name, in
    the units shown, and the latest `result`, which is None at a point with no solution.
    """
    try:
        import ipywidgets as widgets
    except ImportError:
        raise OrcError(
            'orc.explore needs ipywidgets. Install it with pip install "orc-flowsheet[notebooks]".'
        ) from None
    case = load(case_or_plant)
    study = design if case.unsized else operate
    if names is None:
        names = _usual_names(case)
    elif isinstance(names, str):
        names = [names]
    ranges = names if isinstance(names, Mapping) else dict.fromkeys(names)
    look = {"style": {"description_width": "15em"}, "layout": {"width": "min(100%, 40em)"}}
    sliders = {
        name: widgets.FloatSlider(**_scale(case, name, ends), **look)
        for name, ends in ranges.items()
    }
    starts = {name: slider.value for name, slider in sliders.items()}
    answer, diagrams = (widgets.HTML(layout={"flex": "1 1 20em"}) for _ in range(2))
    both = widgets.HBox([answer, diagrams], layout={"flex_flow": "row wrap"})
    whole = widgets.VBox([*sliders.values(), both])

    def follow(_: object = None) -> None:
        changes = {}
        for name, slider in sliders.items():
            kind = case.quantity(name).kind
            if slider.value != starts[name] or ranges[name] is not None:
                changes[name] = slider.value * kind.factor + kind.offset
        try:
            whole.result = study(case, changes)
        except OrcError as error:
            whole.result, answer.value, diagrams.value = None, reason_html(error), ""
        else:
            answer.value = answer_html(whole.result)
            diagrams.value = diagrams_html(whole.result)

    whole.sliders = sliders
    for slider in sliders.values():
        slider.observe(follow, "value")
    follow()
    return whole


def _usual_names(case: Case) -> list[str]:
    streams = [*case.network.of_type(*BOUNDARIES), *SITE]
    names = [f"{stream}.{name}" for stream in streams for name in ("temperature", *FLOWS)]
    names += [f"{x}.pinch" for x in case.network.of_type(*EXCHANGERS) if x in case.unsized]
    return [name for name in names if name in case.numbers]


def _scale(case: Case, name: str, ends: tuple[Any, Any] | None) -> dict[str, Any]:
    """A slider's label, range and start, in the unit that is shown."""
    declared = case.quantity(name)
    kind = declared.kind
    value = case.numbers.get(name, declared.default if name in case.names else None)
    if ends is not None:
        if not (isinstance(ends, tuple | list) and len(ends) == 2):
            raise CaseError(f"The range of {name} must be a pair: its lowest and highest value.")
        low, high = sorted(case.changed({name: end})[name] for end in ends)
    elif value:
        swing = SWING if kind is units.TEMPERATURE else abs(value) / 2
        low, high = max(value - swing, declared.valid[0]), min(value + swing, declared.valid[1])
    else:
        low = high = 0.0
    if not low < high:
        raise CaseError(f'{name} needs a range. Give names={{"{name}": (lowest, highest)}}.')
    value = (low + high) / 2 if value is None else min(max(value, low), high)
    low, value, high = (round(kind.to_shown(x), 12) for x in (low, value, high))
    digits = 0 if kind is units.COUNT else -math.floor(math.log10((high - low) / STEPS))
    return {
        "description": f"{name} [{kind.shown}]" if kind.shown else name,
        "min": low,
        "max": high,
        "value": value,
        "step": 10.0**-digits,
        "readout_format": f",.{max(digits, 0)}f",
    }
