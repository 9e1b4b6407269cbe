"""The figures by which a run is judged."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

SETTLED = 0.05  # of the largest deviation after a change
DRY = 0.999  # the quality below which the expander's inlet counts as wet
MOST_SPELLS = 5  # of wet running that are told one by one
NOISE = 1e-5  # of the held value: a smaller deviation is none


def responses(run: pd.DataFrame, held: str, starts: Sequence[float]) -> list[dict[str, Any]]:
    """How the held result comes back after each change, up to the next one."""
    found = []
    for start, end in zip(starts, [*starts[1:], np.inf], strict=True):
        part = run.loc[start:end].iloc[1:]
        if len(part) > 1:
            found.append({"time": start, **_response(part, held, start)})
    return found


def totals(run: pd.DataFrame) -> dict[str, float]:
    """The balances are integrated beside the states, so their errors test the whole solution."""
    first, gained = run.iloc[0], run["gained_energy"]
    mass_error = (run["charge"] / first["charge"] - 1).abs().max()
    energy_error = (run["stored_energy"] - first["stored_energy"] - gained).abs().max()
    energy, duration = float(run["energy"].iloc[-1]), float(run.index[-1])
    return {
        "lowest_superheat": float(run["evaporator.superheat"].min()),
        "energy": energy,
        "mean_net_power": energy / duration if duration else first["net_power"],
        "mass_error": float(mass_error),
        "energy_error": float(energy_error / (run["heat"].iloc[-1] or 1.0)),
    }


def wet_spells(run: pd.DataFrame) -> list[str]:
    quality = run["expander.inlet_quality"]
    is_wet = quality < DRY
    spells = [spell for _, spell in quality[is_wet].groupby((~is_wet).cumsum()[is_wet])]
    found = [
        f"The vapour zone vanishes by {x.index[0]:.4g} s, and the expander's inlet is wet for "
        f"about {max(x.index[-1] - x.index[0], 1):.4g} s, down to a quality of {x.min():.3f}."
        for x in spells[:MOST_SPELLS]
    ]
    if len(spells) > MOST_SPELLS:
        found.append(f"It does so {len(spells) - MOST_SPELLS} more times.")
    return found


def _response(part: pd.DataFrame, held: str, start: float) -> dict[str, Any]:
    """Where the guard has taken over at the end, the held result settles off its set-point."""
    is_guarded = bool(part["guarding"].iloc[-1])
    errors = (part[held] - (part[held].iloc[-1] if is_guarded else part["setpoint"])).to_numpy()
    peak = int(np.abs(errors).argmax())
    largest, floor = float(errors[peak]), NOISE * part[held].abs().max()
    outside = np.flatnonzero(np.abs(errors) > max(SETTLED * abs(largest), floor))
    settling: float | None = 0.0
    if len(outside):
        settled = outside[-1] + 1
        settling = float(part.index[settled] - start) if settled < len(part) else None
    return {
        "settling_time": settling,
        "largest_deviation": largest,
        "overshoot": float(max(0.0, *(-errors[peak:] / largest))) if len(outside) else 0.0,
        "is_guarded": is_guarded,
    }
