"""Where the flowsheet's symbols stand and its pipes run.

The main loop goes clockwise round x = 0 to 6 and y = 0 to 5. A recuperator stands in its middle,
and a low-pressure branch goes round its outside. Pipes run to the centres of the symbols.
"""

from collections.abc import Collection
from typing import NamedTuple

Point = tuple[float, float]


class Symbol(NamedTuple):
    slot: str
    """Or "plant", for the figures of the whole."""
    at: Point
    label_side: str = "centre"


class Pipe(NamedTuple):
    carries: str
    """The name of a state, or the "inlet" or "outlet" of the source or the sink."""
    path: list[Point]
    label_at: Point | None = None
    label_side: str = "below"


ALWAYS: list[Symbol | Pipe] = [
    Symbol("evaporator", (3, 5)),
    Symbol("condenser", (3, 0)),
    Pipe("source.inlet", [(3.3, 6.3), (3.3, 5)], (3.3, 6), "right"),
    Pipe("sink.inlet", [(2.7, -1.3), (2.7, 0)], (2.7, -1), "left"),
    Pipe("sink.outlet", [(3.3, 0), (3.3, -1.3)], (3.3, -1), "right"),
]
WITHOUT: dict[str, list[Symbol | Pipe]] = {
    "recuperator": [
        Symbol("plant", (3, 2.5)),
        Symbol("pump", (0, 2.5), "right"),
        Symbol("expander", (6, 2.5), "left"),
        Pipe("pump.outlet", [(0, 2.5), (0, 5), (3, 5)], (1.2, 5)),
        Pipe("expander.inlet", [(3, 5), (6, 5), (6, 2.5)], (4.8, 5)),
        Pipe("condenser.inlet", [(6, 2.5), (6, 0), (3, 0)], (4.8, 0), "above"),
        Pipe("pump.inlet", [(3, 0), (0, 0), (0, 2.5)], (1.2, 0), "above"),
    ],
    "lp_evaporator": [Pipe("source.outlet", [(2.7, 5), (2.7, 6.3)], (2.7, 6), "left")],
}
WITH: dict[str, list[Symbol | Pipe]] = {
    "recuperator": [
        Symbol("plant", (4.3, 1.6)),
        Symbol("recuperator", (3, 2.5)),
        Symbol("pump", (0, 1.1), "left"),
        Symbol("expander", (6, 3.9), "right"),
        Pipe("pump.outlet", [(0, 1.1), (0, 2.3), (3, 2.3)], (1.3, 2.3)),
        Pipe("evaporator.inlet", [(3, 2.7), (0, 2.7), (0, 5), (3, 5)], (1.2, 5)),
        Pipe("expander.inlet", [(3, 5), (6, 5), (6, 3.9)], (4.7, 5)),
        Pipe("expander.outlet", [(6, 3.9), (6, 2.7), (3, 2.7)], (4.6, 2.7), "above"),
        Pipe("condenser.inlet", [(3, 2.3), (6, 2.3), (6, 0), (3, 0)], (4.8, 0), "above"),
        Pipe("pump.inlet", [(3, 0), (0, 0), (0, 1.1)], (1.3, 0), "above"),
    ],
    "lp_evaporator": [
        Symbol("lp_evaporator", (2.7, 7.3)),
        Symbol("lp_pump", (-1.9, 3.7), "right"),
        Symbol("lp_expander", (7.9, 5.6), "left"),
        Pipe("lp_pump.inlet", [(0, 0), (-1.9, 0), (-1.9, 3.7)]),
        Pipe("lp_pump.outlet", [(-1.9, 3.7), (-1.9, 7.3), (2.7, 7.3)], (0, 7.3)),
        Pipe("lp_expander.inlet", [(2.7, 7.3), (7.9, 7.3), (7.9, 5.6)], (6.3, 7.3)),
        Pipe("lp_expander.outlet", [(7.9, 5.6), (7.9, 0), (6, 0)], (7, 0)),
        Pipe("source.outlet", [(2.7, 5), (2.7, 7.3)]),
        Pipe("source.outlet", [(2.7, 7.3), (2.7, 8.6)], (2.7, 8.3), "left"),
    ],
}


def layout_of(slots: Collection[str]) -> tuple[list[Symbol], list[Pipe]]:
    optional = (WITH[slot] if slot in slots else WITHOUT.get(slot, []) for slot in WITH)
    rows = [*ALWAYS, *(row for group in optional for row in group)]
    return [x for x in rows if isinstance(x, Symbol)], [x for x in rows if isinstance(x, Pipe)]
