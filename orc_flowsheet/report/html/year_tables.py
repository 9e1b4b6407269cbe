"""The tables of a year's energy: by machine, by month and by the temperature of the air."""

import calendar

import pandas as pd

from ...cases.units import ENERGY, HOUR, POWER, TEMPERATURE
from ...results.year import Year
from ...results.yields import mean_powers, monthly_energy, power_by_temperature
from ..text.grid import Grid
from ..text.numbers import column, decimals_for, fixed, titled
from ..text.wording import heading
from ..text.year import air_name
from .balances import gross_to_net
from .parts import Table

GAPS_NOTE = "An hour that is missing or was not solved counts at the mean of the other hours."


def year_energy_table(year: Year) -> Table:
    return gross_to_net(year.plant, mean_powers(year), "Energy", ENERGY, year["hours"] * HOUR)


def monthly_energy_table(year: Year) -> Table:
    months = monthly_energy(year)
    labels = [*(calendar.month_abbr[month] for month in months.index), "Total"]
    months.loc[len(calendar.month_abbr)] = months.sum()
    names = [x for x in ("gross", "own_consumption", "net", "heat_sold") if x in months]
    decimals = decimals_for(ENERGY.to_shown(months["gross"]), 5)
    rows = [
        [
            label,
            fixed(month["hours"], 0),
            *(fixed(ENERGY.to_shown(month[x]), decimals) for x in names),
        ]
        for label, month in zip(labels, months.to_dict("records"), strict=True)
    ]
    headers = ["", "Hours", *(titled(heading(name), ENERGY) for name in names)]
    note = GAPS_NOTE if pd.isna(year.hourly["net_power"]).any() else ""
    return Table("Monthly energy", Grid(headers, rows), note, totals=[len(rows) - 1])


def temperature_table(year: Year) -> Table:
    bands, degrees = power_by_temperature(year), year.shown_in.of(TEMPERATURE)
    ends = zip(degrees.to_shown(bands["low"]), degrees.to_shown(bands["high"]), strict=True)
    names = ("lowest", "mean", "highest")
    columns = [
        [f"{low:z.0f} to {high:z.0f}" for low, high in ends],
        [fixed(hours, 0) for hours in bands["hours"]],
        *(column(bands[name], POWER) for name in names),
    ]
    headers = [titled(heading(air_name(year)), degrees), "Hours"]
    headers += [titled(heading(name), POWER) for name in names]
    return Table(f"Net power by {air_name(year)}", Grid(headers, list(zip(*columns, strict=True))))
