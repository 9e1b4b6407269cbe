"""A year's energy by machine and by month, and its power by the temperature of the air."""

import numpy as np
import pandas as pd

from ..cases.units import HOUR, TEMPERATURE
from .power import PowerBalance, power_balance, power_names
from .year import Year, hourly_heat

BAND_WIDTHS, MOST_BANDS = (1, 2, 5, 10, 20), 14  # in the shown degrees


def mean_powers(year: Year) -> PowerBalance:
    return power_balance(year.plant, _hourly_powers(year).mean().to_dict())


def monthly_energy(year: Year) -> pd.DataFrame:
    """Each month's `hours`, and its `gross`, `own_consumption` and `net` energy in J; and its
    `heat_sold`, if the plant has a customer."""
    powers, (made, used) = _hourly_powers(year), power_names(year.plant)
    gross, own = powers[made].sum(axis=1), powers[used].sum(axis=1)
    energy = HOUR * pd.DataFrame({"gross": gross, "own_consumption": own, "net": gross - own})
    if year.plant.customers:
        heat = hourly_heat(year.hourly)
        energy["heat_sold"] = HOUR * heat.fillna(heat.mean())
    return energy.assign(hours=1).groupby(year.hourly.index.month.rename("month")).sum()


def power_by_temperature(year: Year) -> pd.DataFrame:
    """For each band from `low` to `high`: its `hours`, their mean `temperature`, and the `lowest`,
    `mean` and `highest` net power. All are in SI, but the bands end on round shown degrees."""
    kind = year.shown_in.of(TEMPERATURE)
    hours = year.hourly[[year.air_temperature, "net_power"]].dropna()
    degrees = kind.to_shown(hours[year.air_temperature]).round(6)
    span = degrees.max() - degrees.min()
    width = next((x for x in BAND_WIDTHS if span <= x * MOST_BANDS), BAND_WIDTHS[-1])
    bands = hours.groupby(np.floor(degrees.to_numpy() / width) * width).agg(
        hours=("net_power", "size"),
        temperature=(year.air_temperature, "mean"),
        lowest=("net_power", "min"),
        mean=("net_power", "mean"),
        highest=("net_power", "max"),
    )
    low = bands.index * kind.factor + kind.offset
    return bands.assign(low=low, high=low + width * kind.factor).reset_index(drop=True)


def _hourly_powers(year: Year) -> pd.DataFrame:
    """An hour that is missing or failed counts at the mean, as it does in the year's energy."""
    made, used = power_names(year.plant)
    powers = year.hourly.reindex(columns=[*made, *used]).astype(float).fillna(0.0)
    powers.loc[(year.hourly["status"] != "optimal").to_numpy()] = 0.0
    is_known = year.hourly["net_power"].notna().to_numpy()
    powers.loc[~is_known] = powers.loc[is_known].mean().to_numpy()
    return powers
