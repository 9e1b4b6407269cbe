"""A run in time as tables in an engineer's units."""

from typing import Any

import pandas as pd

from ...cases.case import Case
from ...cases.units import FRACTION, TIME, Kind
from ...results.columns import kinds_of, summary_kinds
from .digest import Digest
from .grid import Grid
from .wording import in_units, signed, words

HEADLINES = ("energy", "mean_net_power", "lowest_superheat")
CONTROLLER = {
    "band": "proportional band",
    **{x: x for x in ("integral_time", "mean_solve_time", "longest_solve_time", "failed_solves")},
}
CURVES = ("net_power", "mass_flow", "evaporator.superheat", "evaporator.pressure")
INPUTS = (
    *("source.temperature", "source.flow", "sink.temperature", "sink.flow"),
    *("expander.speed", "expander.vane_angle", "expander.opening"),
)
STATE_ROWS = (*CURVES, "expander.inlet_temperature", "condenser.pressure", "pump.speed", *INPUTS)
STILL = 1e-5  # of its value: an input that moves by less stands still


def run_digest(run: pd.DataFrame, case: Case | None) -> Digest:
    summary, hold, kinds = run.attrs["summary"], run.attrs["hold"], summary_kinds(run)

    def shown(name: str, digits: int) -> str:
        return in_units(summary[name], kinds[name], digits)

    controller = [[label, shown(name, 3)] for name, label in CONTROLLER.items() if name in summary]
    balances = [[x, FRACTION.show(summary[x], 2)] for x in ("mass_error", "energy_error")]
    tables = {
        "After each change": _responses(summary.get("responses", []), kinds),
        "Controller": Grid([], controller),
        "State": _ends(run),
        "Balances": Grid([], balances),
    }
    control = f"the pump holding {words(hold)}" if hold else "planned moves"
    early = "" if summary["is_complete"] else ", ended early"
    return Digest(
        case["title"] if case else "",
        f"A run of {TIME.show(run.index[-1], 4)} with {control}{early}",
        [(name, shown(name, 4)) for name in HEADLINES],
        tables,
        [*run.attrs["events"], *run.attrs["warnings"]],
    )


def curves(run: pd.DataFrame) -> list[str]:
    """The columns that tell the story: what is held, the main results, and the inputs that move."""
    moving = [x for x in INPUTS if x in run and run[x].max() - run[x].min() > STILL * run[x].max()]
    names = dict.fromkeys([run.attrs["hold"], *moving, *CURVES])
    return [name for name in names if name in run]


def _responses(responses: list[dict[str, Any]], kinds: dict[str, Kind]) -> Grid:
    rows = [
        [
            TIME.show(x["time"]),
            in_units(x["settling_time"], TIME, 4) or "not settled",
            signed(x["largest_deviation"], kinds["largest_deviation"]),
            f"{FRACTION.to_shown(x['overshoot']):.1f} %",
            "the guard" if x["is_guarded"] else "its own loop",
        ]
        for x in responses
    ]
    return Grid(["", "settling time", "largest deviation", "overshoot", "ends on"], rows, 0)


def _ends(run: pd.DataFrame) -> Grid:
    kinds, ends = kinds_of(run), run.iloc[[0, -1]]
    names = dict.fromkeys(name for name in (run.attrs["hold"], *STATE_ROWS) if name in kinds)
    rows = [[name, *(in_units(x, kinds[name]) for x in ends[name])] for name in names]
    return Grid(["", *(f"at {TIME.show(time, 4)}" for time in ends.index)], rows)
