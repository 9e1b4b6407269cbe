"""A plant's money, year by year."""

import math
from typing import NamedTuple

from ..cases.units import YEAR
from ..correlations.costs import annuity_factor
from .result import Result
from .year import Year


class Cash(NamedTuple):
    """One year's sums in USD. What is spent is negative."""

    year: int
    capital: float
    electricity: float
    heat: float
    upkeep: float
    net: float
    discounted: float
    cumulative: float
    """Of the discounted sums. The last is the net present value."""


def cash_flow(subject: Result | Year) -> list[Cash]:
    """The plant is paid for in year 0, and earns at the end of each year of its life.

    A year in which the plant gives no power has no cost, and so no cash flow.
    """
    capital = subject["capital_cost"]
    if capital is None:
        return []
    terms = subject if isinstance(subject, Result) else _terms_of(subject)
    life, rate = terms["economics.lifetime"] / YEAR, terms["economics.interest_rate"]
    heat = subject["heat_income"] * YEAR
    electricity = subject["income"] * YEAR - heat
    upkeep = -terms["economics.upkeep"] * capital
    yearly = (electricity, heat, upkeep)

    rows = [Cash(0, -capital, 0.0, 0.0, 0.0, -capital, -capital, -capital)]
    for year in range(1, math.ceil(round(life, 6)) + 1):
        end = min(year, life)
        share = end - (year - 1)  # the last year may be a part of one
        cumulative = sum(yearly) * float(annuity_factor(rate, end)) - capital
        rows.append(
            Cash(
                year,
                capital=0.0,
                electricity=share * electricity,
                heat=share * heat,
                upkeep=share * upkeep,
                net=sum(share * money for money in yearly),
                discounted=cumulative - rows[-1].cumulative,
                cumulative=cumulative,
            )
        )
    return rows


def _terms_of(year: Year) -> dict[str, float]:
    """Those of its best hour, on which its measures of cost rest too."""
    return year.hourly.iloc[int(year.hourly["net_power"].argmax())].to_dict()
