"""Tell missing-value codes and implausible values from real ones."""

import numpy as np
import pandas as pd

from ...errors import Note
from ..case import Case
from ..conversion import conversion
from ..registry import POSITIVE, Quantity, split_limit
from ..shutdowns import stops_at_zero
from ..tables import Table
from ..tables.problems import MOST_ALIKE, counted, in_row
from ..units import ZERO_CELSIUS
from .sinks import AMBIENT, HUMIDITY, air_of

# Codes only where they cannot be values: 99.9 °F, 999.9 mbar and 99999 Pa are real weather.
DOUBTFUL_CODES = (99.9, 999, 999.9, 9999, 9999.9, 99999)
EPW_CODE = 999999
# Just beyond the records at the Earth's surface.
AIR_TEMPERATURE = (ZERO_CELSIUS - 90, ZERO_CELSIUS + 60)
AIR_PRESSURE = (30e3, 115e3)
# A sink need not be the open air, so the range also reaches so far past the case's own value.
WARMER, HIGHER = 40.0, 2.0  # K, times
MOST_HUMID = 1.1  # a wet sensor reads a little over 100 %, and an EPW file may too


def plausible(table: Table, case: Case, notes: list[str], problems: list[str]) -> pd.DataFrame:
    """The values, with NaN for each code. A value that cannot be true is a problem."""
    values = table.values.copy()
    for name, numbers in table.values.dropna(axis=1, how="all").items():
        kind, (low, high) = table.columns[name].kind, _range(name, case)
        factor, offset = conversion(table.columns[name].unit or kind.si, kind)
        if name == HUMIDITY and factor == 1 and numbers.median() > MOST_HUMID:
            numbers, factor = numbers * kind.factor, kind.factor
            notes.append(Note(f"{name} has no unit, and was taken to be in %."))
        elif name == HUMIDITY and factor != 1 and 0 < numbers.max() <= factor:
            problems.append(f"{name} is never above 1 %. If it is a fraction, leave out the unit.")
        written = ((numbers - offset) / factor).round(6)
        is_outside = numbers.notna() & ~(numbers.between(low, high) & np.isfinite(numbers))
        is_code = (written == EPW_CODE) | (written.isin(DOUBTFUL_CODES) & is_outside)
        if is_code.any():
            codes = ", ".join(f"{code:g}" for code in written[is_code].unique())
            notes.append(f"{name} has a missing-value code ({codes}) in {counted(is_code.sum())}.")
        values[name] = numbers.mask(is_code)
        if name == HUMIDITY and (too_wet := values[name].gt(1).sum()):
            values[name] = values[name].clip(upper=1)
            notes.append(f"{name} is over 100 % in {counted(too_wet)}, and was taken as 100 %.")
        wrong = numbers[is_outside & ~is_code]
        shown = kind.show(0 if low == POSITIVE[0] else low)
        limits = f"from {shown} to {kind.show(high)}" if high < np.inf else f"above {shown}"
        problems += [
            in_row(line, f"{name} = {kind.show(number)} is not plausible: it should be {limits}.")
            for line, number in wrong.head(MOST_ALIKE).items()
        ]
        if len(wrong) > MOST_ALIKE:
            problems.append(f"{name} is not plausible in {counted(len(wrong))}. Is its unit right?")
    return values


def _range(name: str, case: Case) -> tuple[float, float]:
    quantity, declared = split_limit(name)[0], case.declared(name)
    assert isinstance(declared, Quantity)
    if quantity == HUMIDITY:
        return 0.0, MOST_HUMID
    sink, _, what = quantity.partition(".")
    if sink in air_of(case).sinks and what == "temperature":
        return AIR_TEMPERATURE[0], max(AIR_TEMPERATURE[1], (case[quantity] or 0) + WARMER)
    if sink in air_of(case).sinks and what == "pressure":
        is_air = sink == AMBIENT or str(case.entries.get(f"{sink}.fluid")).lower() == "air"
        return AIR_PRESSURE[0], max(AIR_PRESSURE[1], 0 if is_air else HIGHER * case[quantity])
    return (0.0, np.inf) if stops_at_zero(name, case) else declared.valid
