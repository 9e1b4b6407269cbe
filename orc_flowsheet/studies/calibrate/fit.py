"""Fit a plant's parameters to measured steady points, by weighted least squares in one NLP."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...cases import units
from ...cases.case import Case
from ...cases.conversion import to_si
from ...cases.files import CaseLike, load
from ...cases.frozen import FrozenDict
from ...cases.registry import Role
from ...cases.tables.problems import rows_named
from ...errors import CaseError
from ...flowsheet.fitting import MEASURED, WEIGHT, FitFlowsheet, require_settled, responses
from ...flowsheet.periods import Period, optimise_periods
from ...flowsheet.setup import Setup
from ...flowsheet.solve.compiled import InitialValues
from ...flowsheet.solve.point import Point
from ...results.calibration import Calibration
from .measurements import Measurements, read_measurements
from .uncertainty import uncertainty

USUAL_ERROR, USUAL_KELVINS = "1 %", 0.5
SMALLEST_READING = 0.05  # of the largest: one nearer to zero would outweigh all the rest
ON_A_LIMIT = 0.01  # of its interval's half width: a parameter so near a limit rests on it
FIRST_GUESS = 0.1  # of its shown unit, for a parameter that starts at zero


def calibrate(
    plant: CaseLike,
    measurements: Any,
    fit: Iterable[str] | str = (),
    changes: Mapping[str, Any] | None = None,
    *,
    uncertainties: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
) -> Calibration:
    """Fit the named constants or hardware. With nothing to fit, only compare.

    `measurements` is a CSV or xlsx file, or a DataFrame in SI. `columns` renames its headings.
    `uncertainties` has one for a measured result, like "2 %" or "50 W". By default it is 1 %, or
    0.5 K.
    """
    case = load(plant, changes)
    names = list(dict.fromkeys([fit] if isinstance(fit, str) else fit))
    starts, limits = _starts(case, names)
    data = read_measurements(measurements, case.changed(starts), columns)
    weights = _weights(data, uncertainties or {})
    if clash := set(names) & {*data.inputs, *data.results}:
        raise CaseError(f"{min(clash)} is a column of the measurements, and cannot be fitted too.")
    if (count := int(data.results.count().sum())) <= len(names):
        raise CaseError(f"{count} readings are too few to fit {len(names)} parameters.")
    if missing := [name for name in names if name not in data.setup.specs]:
        raise CaseError(f"{missing[0]} needs a value to start from, and a part in this model.")
    setup = data.setup.with_specs(limits).sharing(names)
    setup = setup.with_specs(
        {n: setup.specs[n] or FIRST_GUESS * case.quantity(n).kind.factor for n in names}
    )
    points = _fit(setup, data, weights, data.starts)
    if names:  # again, with scales and ties that no longer depend on the first guess
        setup = setup.with_specs({name: points[0].values[name] for name in names})
        points = _fit(setup, data, weights, [point.variables for point in points])
    return _judged(data, names, points, weights)


def _judged(
    data: Measurements, names: list[str], points: list[Point], weights: pd.DataFrame
) -> Calibration:
    """The fitted values with their intervals, and what casts doubt on them."""
    results, index = list(data.results), pd.Index(names, name="parameter", dtype=str)
    predicted = pd.DataFrame([x.values for x in points], data.results.index, results)
    residuals = ((predicted - data.results) * weights).fillna(0).to_numpy()
    slopes = np.vstack([responses(point, names, results) for point in points])
    slopes = slopes * weights.to_numpy().reshape(-1, 1)
    starts = np.array([data.setup.specs[name] for name in names])
    values = np.array([points[0].values[name] for name in names])
    found = uncertainty(residuals, slopes, values, int(data.results.count().sum()))
    values, half = np.where(found.is_unseen, starts, values), found.half_widths
    table = pd.DataFrame(
        {"start": starts, "value": values, "low": values - half, "high": values + half}, index
    )

    warnings = list(data.notes)
    warnings += [f"{name} has no effect on what was measured." for name in index[found.is_unseen]]
    if found.is_tangled.any():
        tangled = ", ".join(index[found.is_tangled])
        warnings.append(f"The data cannot tell these apart: {tangled}. Fit fewer, or measure more.")
    for name, half_width in zip(names, half, strict=True):
        if _rests_on_a_limit(points[0], name, half_width):
            warnings.append(f"{name} rests on a limit, where its interval does not hold.")
    warnings += dict.fromkeys(w for x in points for w in x.warnings if w not in x.edge_warnings)
    held = [i for i, point in zip(data.results.index, points, strict=True) if point.binding_guards]
    if held:
        warnings.append(
            f"{rows_named(held)}: a stream is held in the phase that it had at the start, which "
            "holds the fit back. Start the parameters nearer to their values."
        )
    fitted = FrozenDict(table["value"].to_dict())
    tables = table, data.inputs, data.results, predicted
    return Calibration(fitted, *tables, found.scatter, tuple(warnings), data.plant.changed(fitted))


def _starts(case: Case, names: list[str]) -> tuple[dict[str, float], dict[str, float]]:
    """A parameter that has limits keeps them, and starts between them."""
    starts, limits = dict[str, float](), dict[str, float]()
    for name in names:
        declared = case.quantity(name)
        if declared.role not in (Role.CONSTANT, Role.HARDWARE) or declared.kind is units.COUNT:
            raise CaseError(f"{name} cannot be fitted: only constants and continuous hardware can.")
        if own := {key: case[key] for key in (f"{name}.min", f"{name}.max") if key in case.entries}:
            starts[name], limits = float(np.mean(list(own.values()))), limits | own
    return starts, limits


def _weights(data: Measurements, uncertainties: Mapping[str, Any]) -> pd.DataFrame:
    """One over each reading's uncertainty, and zero where there is no reading."""
    aliases = {"mass_flow": f"{data.setup.alone}.flow"} if data.setup.alone else {}
    uncertainties = {aliases.get(name, name): size for name, size in uncertainties.items()}
    if unknown := uncertainties.keys() - set(data.results):
        raise CaseError(f"An error is given for {min(unknown)}, which is not a measured result.")
    sizes = {}
    for name, readings in data.results.items():
        kind = data.plant.quantity(name).kind
        given = uncertainties.get(name, USUAL_KELVINS if kind.si == "K" else USUAL_ERROR)
        sizes[name] = _errors_of(name, readings, kind, given)
        if (sizes[name] <= 0).any():
            raise CaseError(f"The error of {name} must be above zero.")
    return (1 / pd.DataFrame(sizes)).fillna(0.0)


def _errors_of(name: str, readings: pd.Series, kind: units.Kind, given: object) -> pd.Series:
    """The uncertainty of each reading in SI, from one that is `given` as a share or as a size."""
    is_share = str(given).strip().endswith("%") and kind.si != "K"
    its_kind = units.FRACTION if is_share else units.difference_of(kind)
    try:
        size = to_si(given, its_kind, bare_is_si=True)
    except CaseError as error:
        raise CaseError(f'The error of {name}, "{given}", {error}') from None
    if is_share:
        return size * readings.abs().clip(lower=SMALLEST_READING * readings.abs().max())
    return pd.Series(size, readings.index).where(readings.notna())


def _fit(
    setup: Setup, data: Measurements, weights: pd.DataFrame, starts: list[InitialValues]
) -> list[Point]:
    table = pd.concat(
        [data.inputs, data.results.fillna(0).add_suffix(MEASURED), weights.add_suffix(WEIGHT)],
        axis=1,
    )
    rows: list[Any] = table.to_dict("records")
    setup = replace(setup, specs={**setup.specs, **rows[0]})
    require_settled(setup)
    periods = [Period(1.0, row, start) for row, start in zip(rows, starts, strict=True)]
    return optimise_periods(setup, periods, FitFlowsheet).points


def _rests_on_a_limit(point: Point, name: str, half_width: float) -> bool:
    limits = [point.setup.specs.get(f"{name}.{side}", np.inf) for side in ("min", "max")]
    limits += point.setup.case.quantity(name).valid
    distance = min(abs(limit - point.values[name]) for limit in limits)
    return bool(np.isfinite(half_width) and distance < ON_A_LIMIT * half_width)
