"""What a year's hours add up to: its energy, its money and its warnings."""

from collections import Counter
from typing import Any

import pandas as pd

from ...cases.units import HOUR
from ...errors import CaseError, SolveError, without_figures
from ...flowsheet.costing import rate_of_return, returns, yearly_income
from ...results.costs import MEASURES
from ...results.year import FAILED, MISSING, OFF
from ..sweep.jobs import Row


def year_figures(hourly: pd.DataFrame, is_part_stopped: bool) -> dict[str, Any]:
    """An hour that is missing or was not solved is left out of the mean."""
    status, power = hourly["status"], hourly["net_power"].dropna()
    if power.empty:
        error = SolveError if (status == FAILED).any() else CaseError
        raise error(f"No hour could be worked out. {hourly['reason'].iloc[0]}")
    mean, peak = float(power.mean()), float(power.max())
    sales = hourly.reindex(columns=["heat_output", "income", "heat_income"])
    heat, income, heat_income = sales[hourly["net_power"].notna()].fillna(0.0).mean().tolist()
    values = {
        "mean_net_power": mean,
        "energy": mean * len(hourly) * HOUR,
        "peak_net_power": peak,
        "capacity_factor": mean / peak if peak > 0 else None,
        "mean_heat_output": heat,
        "heat_sold": heat * len(hourly) * HOUR,
        "income": income,
        "heat_income": heat_income,
        "hours": len(hourly),
        **{f"{kind}_hours": int((status == kind).sum()) for kind in (OFF, FAILED, MISSING)},
    }
    if mean <= 0:
        return values | dict.fromkeys((*MEASURES, "extrapolated_cost"))
    # A plant without ratings is costed for its best hour.
    best = {**hourly.iloc[int(hourly["net_power"].argmax())], "heat_income": heat_income}
    capital = float(best["capital_cost"])
    if is_part_stopped:  # an hour without a customer lacks the cost of its exchanger
        capital = float(hourly["capital_cost"].max())
    money = returns(capital, mean, yearly_income(capital, income, best), best)
    kept: dict[str, float | None] = {name: float(value) for name, value in money.items()}
    if not money["payback"] > 0:  # it never pays
        kept["payback"] = None
    kept["internal_rate_of_return"] = rate_of_return(best | money)
    return values | {
        "capital_cost": capital,
        "extrapolated_cost": best["extrapolated_cost"],
        **kept,
    }


def hourly_warnings(hours: list[Row]) -> list[str]:
    """How many hours did not run and why, and each warning with the count of its hours."""
    found = []
    for status, what in (
        (FAILED, "were not solved. They are left out of the mean"),
        (MISSING, "have no data. They are left out of the mean"),
        (OFF, "count as off"),
    ):
        reasons = Counter(row.words["reason"] for row in hours if row.status == status)
        if reasons:
            commonest = max(sorted(reasons), key=reasons.__getitem__)
            found.append(f"{reasons.total()} hours {what}. Most often: {commonest}")
    alike: dict[str, Counter[str]] = {}  # those that differ only in their figures
    for text, count in Counter(text for row in hours for text in row.warnings).items():
        alike.setdefault(without_figures(text), Counter())[text] = count
    for texts in alike.values():
        example = ", such as" if len(texts) > 1 else ""
        first = next(iter(texts))
        found.append(type(first)(f"In {texts.total()} hours{example}: {first}"))
    return found
