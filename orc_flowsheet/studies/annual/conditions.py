"""The weather's hours as changes to a plant."""

import pandas as pd

from ...cases.case import Case
from ...cases.weather import Weather
from ...cases.weather.sinks import AMBIENT, HUMIDITY, is_air
from ...errors import Note
from ...flowsheet.setup import prepare
from ..variants import as_subcritical


def conditions_of(case: Case, site: Weather) -> tuple[pd.DataFrame, list[str]]:
    """The hours as changes to the case, and what the reader should know of them."""
    hours, notes = site.hours.copy(), [*site.reading, *site.notes]
    air, media = site.air, prepare(as_subcritical(case), case.unsized).media
    if not air.cools_the_plant:
        return hours, [*notes, "No sink is air or cooling water, so the weather changes no power."]
    if air.has_towers and HUMIDITY not in hours:
        notes.append(
            f"No column gives the air's humidity, so the case's holds in every hour. If there is "
            f'one, name it like --column "H1={HUMIDITY} [%]".'
        )
    for sink in (name for name in air.sinks if name != AMBIENT):
        temperature, pressure = f"{sink}.temperature", f"{sink}.pressure"
        follows_weather = temperature == air.temperature or temperature not in hours
        if temperature not in hours:
            hours[temperature] = hours[air.temperature]
            notes.append(Note(f"{temperature} is taken to be {air.temperature}."))
        if follows_weather and site.may_be_the_airs and not is_air(case, sink):
            notes.append(
                f"The {sink} is {'a gas' if media[sink].is_gas else 'a liquid'}. It is taken to "
                "arrive at the file's temperature. If that is the air's, the year is wrong: set "
                f'{sink}.model = "cooling-tower", or give a table of its own temperature, '
                f'headed "{temperature} [degC]".'
            )
        if not media[sink].is_gas:
            hours = hours.drop(columns=pressure, errors="ignore")
            if pressure in site.hours:
                notes.append(Note("The file's pressure is not used for a liquid."))
        elif pressure not in hours:
            hours[pressure] = site.hours.get(air.pressure, case[pressure])
    return hours, notes


def by_type(case: Case, name: str) -> tuple[str, str]:
    """A dotted name as its component's type and its quantity. A tower's air counts as a sink."""
    component, _, quantity = name.partition(".")
    if component == AMBIENT and case.towers:
        return "sink", quantity
    return case.types.get(component, ""), quantity
