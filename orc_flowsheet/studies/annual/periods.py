"""A few weighted periods that stand for all the hours of a year."""

import numpy as np
import pandas as pd
from scipy.cluster.vq import vq

from ...cases.case import Case
from ...cases.weather import is_shut_off
from ...cases.weather.sinks import air_of
from ...errors import CaseError
from .conditions import by_type

MOST_PERIODS = 500
KELVINS = {
    ("sink", "temperature"): 1.0,
    ("source", "temperature"): 1.0,
    ("sink", "pressure"): 5e-5,
    ("sink", "relative_humidity"): 10.0,
}
"""How much a unit of each input matters. For any other, 1 % of its largest value is like 1 K."""
ROUNDS = 30  # of k-means


def typical_periods(case: Case, hours: pd.DataFrame, count: int) -> pd.DataFrame:
    """The means of groups of like hours (k-means). A `weight` is a share of the year."""
    if not (isinstance(count, int) and 1 <= count <= MOST_PERIODS):
        raise CaseError(f"A year is divided into 1 to {MOST_PERIODS} periods, and not {count}.")
    known = hours.dropna()
    hours = known[~is_shut_off(known)]
    if hours.empty:
        raise CaseError("The weather has no hour in which every source flows.")
    weights = [KELVINS.get(by_type(case, n)) or 100 / (hours[n].abs().max() or 1) for n in hours]
    scaled = hours * weights
    # The first groups are of one size, along the direction in which the hours differ most.
    direction = np.linalg.svd(scaled - scaled.mean(), full_matrices=False)[2][0]
    groups = (scaled @ direction).rank(method="first").sub(1).to_numpy() * count // len(hours)
    for _ in range(ROUNDS):
        groups = vq(scaled.to_numpy(), scaled.groupby(groups).mean().to_numpy())[0]
    table = hours.groupby(groups).mean().assign(weight=hours.groupby(groups).size() / len(known))
    return table.sort_values(air_of(case).temperature, ignore_index=True)
