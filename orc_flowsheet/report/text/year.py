"""A year, and a design for the year, as tables in an engineer's units."""

import calendar

from ...cases.units import FRACTION, POWER, TEMPERATURE
from ...cases.weather.sinks import AMBIENT, is_air
from ...flowsheet.costing import asks_cost
from ...results.costs import MEASURES
from ...results.year import FAILED, MISSING, OFF, Year, YearDesign
from .digest import Digest
from .grid import Grid
from .numbers import fixed
from .wording import fluids_label, in_units, words

YIELDS = ("energy", "mean_net_power", "peak_net_power", "capacity_factor")
HEAT = ("heat_sold", "mean_heat_output", "income", "heat_income")
COSTS = ("levelised_cost", "capital_cost")
DESIGNS = ("for the year", "for the mean")
DIGITS = 4


def year_digest(year: Year) -> Digest:
    return _design_digest(year) if isinstance(year, YearDesign) else _operation_digest(year)


def air_name(year: Year) -> str:
    """What the weather's temperature is to this plant."""
    component = year.air_temperature.partition(".")[0]
    is_sink_of_air = component in year.plant.types and is_air(year.plant, component)
    if is_sink_of_air or component == AMBIENT:
        return "air temperature"
    return words(year.air_temperature)


def _operation_digest(year: Year) -> Digest:
    tables = {
        "Monthly means": _months({"net power": year}),
        "Hours": _hours(year),
        "Hours at each limit": _limits(year),
    }
    subtitle = f"{fluids_label(year.plant)}, through {year['hours']} hours of {year.weather}"
    figures = [(name, text) for name in _figure_names(year) if (text := _shown(year, name))]
    return Digest(year.plant["title"], subtitle, figures, tables, year.warnings)


def _design_digest(best: YearDesign) -> Digest:
    """The plant for the year, beside the one for the mean conditions."""
    both = best, best.baseline
    objective = "mean_net_power" if best.objective == "net_power" else best.objective
    gain = "" if best["gain"] is None else f"{FRACTION.to_shown(best['gain']):+z.2f} %"
    figures = [(f"gain in {objective}", gain)]
    costs = COSTS if asks_cost(best.plant) else ()
    figures += [(name, _shown(best, name)) for name in (objective, *YIELDS[:2], *costs)]
    hardware = [
        [name, *(in_units(x.plant[name], best.kind(name), DIGITS) for x in both)]
        for name in best.hardware
    ]
    on_periods = (_shown(best, f"{x}period_mean_net_power") for x in ("", "baseline_"))
    yields = [[name, *(_shown(x, name) for x in both)] for name in _figure_names(best)]
    yields.insert(2, [f"mean_net_power on the {len(best.periods)} periods", *on_periods])
    yields += [
        [f"{status}_hours", *(fixed(x[f"{status}_hours"], 0) for x in both)]
        for status in (OFF, FAILED, MISSING)
        if any(x[f"{status}_hours"] for x in both)
    ]
    tables = {
        "Hardware": Grid(["", *DESIGNS], hardware),
        "Yield, by the hour": Grid(["", *DESIGNS], yields),
        "Monthly means": _months(dict(zip(DESIGNS, both, strict=True))),
        "Hours": _hours(best),
        "Hours at each limit": _limits(best),
    }
    fluids = fluids_label(best.plant)
    subtitle = f"{fluids}, designed for the best {words(objective)} through {best.weather}"
    figures = [row for row in dict(figures).items() if row[1]]
    return Digest(best.plant["title"], subtitle, figures, tables, best.warnings)


def _figure_names(year: Year) -> list[str]:
    money = [*COSTS, *MEASURES] if asks_cost(year.plant) else []
    heat = HEAT if year.plant.customers else ()
    return list(dict.fromkeys([*YIELDS, *heat, *money]))


def _shown(year: Year, name: str) -> str:
    return in_units(year[name], year.kind(name), DIGITS)


def _months(years: dict[str, Year]) -> Grid:
    """All of them have the same weather."""
    degrees = next(iter(years.values())).shown_in.of(TEMPERATURE)
    means = [year.monthly for year in years.values()]
    columns = {label: x["net_power"] for label, x in zip(years, means, strict=True)}
    for label, x in zip(years, means, strict=True):
        if "heat_output" in x:
            columns[f"heat {label}" if len(years) > 1 else "heat output"] = x["heat_output"]
    rows = [
        [
            calendar.month_abbr[month],
            fixed(degrees.to_shown(air), 1, degrees.shown),
            *(in_units(x.loc[month], POWER, DIGITS) for x in columns.values()),
        ]
        for month, air in means[0].iloc[:, 0].items()
    ]
    has_towers = any(year.plant.towers for year in years.values())
    return Grid(["", f"{'air' if has_towers else 'sink'} temperature", *columns], rows)


def _hours(year: Year) -> Grid:
    idle = {status: year[f"{status}_hours"] for status in (OFF, FAILED, MISSING)}
    counts = {"running": year["hours"] - sum(idle.values()), **idle}
    counts |= {"interpolated": year["interpolated_hours"], "points solved": year["solved_points"]}
    rows = [[name, fixed(count, 0)] for name, count in counts.items()]
    if year["interpolated_hours"]:
        error = in_units(year["interpolation_error"], FRACTION, 2)
        rows.append(["measured error of interpolation", f"{error} of peak"])
    return Grid([], rows)


def _limits(year: Year) -> Grid:
    return Grid([], [[name, fixed(hours, 0)] for name, hours in year.hours_at_limits.items()])
