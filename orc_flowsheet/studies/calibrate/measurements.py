"""Measured steady points: which columns are inputs, which are results, and a start for each."""

import os
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

import pandas as pd

from ...cases.case import Case
from ...cases.entries import FREE
from ...cases.registry import Role, split_limit
from ...cases.tables import kinds_in, misspelt, read_table, reporting, unused
from ...cases.tables.problems import BadRows, RowProblem, in_row, listed, rows_named
from ...errors import CaseError, OrcError, OverspecifiedError
from ...flowsheet.fitting import passes_any_flow
from ...flowsheet.periods import commonest_pattern
from ...flowsheet.setup import Setup, prepare, prepare_alone
from ...flowsheet.solve.cache import compile_flowsheet
from ...flowsheet.solve.compiled import InitialValues
from ...flowsheet.solve.optimum import optimise
from ...flowsheet.solve.point import Point
from ...fluids.flash import flash
from ..operate import as_plant

PORTS = ("inlet_pressure", "inlet_temperature", "outlet_pressure")
TYPICAL_EFFICIENCY = 0.6  # only to start an expander's outlet
MOST_POINTS = 2000


@dataclass(frozen=True)
class Measurements:
    plant: Case
    setup: Setup
    """With the inputs of the first point."""
    inputs: pd.DataFrame
    results: pd.DataFrame
    """NaN where a point has no reading. Both are indexed by the table's rows."""
    starts: list[InitialValues]
    notes: tuple[str, ...]


def read_measurements(
    source: object, case: Case, columns: Mapping[str, str] | None
) -> Measurements:
    table, notes = _table(source, case, columns or {})
    expander = _lone_expander(case, table)
    if expander:
        table = table.rename(columns={"mass_flow": f"{expander}.flow"})
    plant = case if expander else as_plant(case)
    free = _without_limits(plant)
    given = [n for n in table if n in free.entries or free.quantity(n).role is not Role.RESULT]

    def prepared(inputs: pd.Series) -> Setup:
        there = free.changed(inputs.to_dict())
        return _on_the_bench(there, expander) if expander else prepare(there)

    def first_setup(inputs: list[str]) -> Setup:
        return next(_running(table[inputs], prepared, []))[1]

    with reporting(source if isinstance(source, str | os.PathLike) else "measurements") as problems:
        controls = [n for n in ("mass_flow", *free.controls) if n in table and n not in given]
        if expander:
            inputs = _bench_inputs(expander, [*given, *controls], table, first_setup)
        else:
            inputs = _plant_inputs(given, controls, first_setup)
        setups = dict(_running(table[inputs], prepared, notes))
        results = _readings(table.loc[list(setups)].drop(columns=inputs), notes)
        starts, points = {}, {}
        for row, setup in setups.items():
            try:
                if expander:
                    starts[row] = _port_values(setup, expander, table.loc[row])
                else:
                    points[row] = optimise(setup)
            except OrcError as error:
                problem = f"row {row}, with the parameters as they start: {error}"
                problems.append(RowProblem(problem))
    if points:
        points = _in_one_pattern(points, notes)
        setups = {row: point.setup for row, point in points.items()}
        starts = {row: point.variables for row, point in points.items()}
    rows = list(starts)
    return Measurements(
        plant,
        setups[rows[0]],
        table.loc[rows, inputs],
        results.loc[rows],
        list(starts.values()),
        tuple(notes),
    )


def _lone_expander(case: Case, table: pd.DataFrame) -> str | None:
    """The expander whose `PORTS` a table has, if it has nothing of any other component."""
    for name in case.network.of_type("expander"):
        has_ports = all(f"{name}.{port}" in table for port in PORTS)
        if has_ports and all(column.startswith((f"{name}.", "mass_flow")) for column in table):
            return name
    return None


def _without_limits(plant: Case) -> Case:
    """A measurement breaks no limit on a result, and serves no objective."""
    limits = [key for key in plant.entries if split_limit(key)[1]]
    on_results = [key for key in limits if plant.quantity(key).role is Role.RESULT]
    return plant.changed(dict.fromkeys([*on_results, "objective"], FREE))


def _plant_inputs(
    given: list[str], controls: list[str], setup_for: Callable[[list[str]], Setup]
) -> list[str]:
    """What is given, and as many of the measured controls as it takes to settle a point."""
    inputs, freedom = given, compile_flowsheet(setup_for(given)).freedom
    for control in controls:
        if not freedom:
            break
        setup = setup_for([*inputs, control])
        with suppress(OverspecifiedError):  # as by the flow of a second pump in series
            freedom = compile_flowsheet(setup).freedom
            inputs = [*inputs, control]
    return inputs


def _bench_inputs(
    expander: str, given: list[str], table: pd.DataFrame, setup_for: Callable[[list[str]], Setup]
) -> list[str]:
    inputs = list(dict.fromkeys([*given, *(f"{expander}.{port}" for port in PORTS)]))
    flow = f"{expander}.flow"
    if flow in table and flow not in inputs and passes_any_flow(setup_for(inputs)):
        inputs.append(flow)
    return inputs


def _readings(results: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    empty = results.columns[results.isna().all()]
    if len(empty):
        notes.append(f"Columns that have no readings: {listed(empty)}.")
    if len(empty) == len(results.columns):
        raise CaseError("has only inputs, and no measured result to compare with.")
    return results.drop(columns=empty)


def _in_one_pattern(points: dict[Hashable, Point], notes: list[str]) -> dict[Hashable, Point]:
    pattern = commonest_pattern(list(points.values()), [1.0] * len(points))
    others = [row for row, point in points.items() if point.setup.pattern != pattern]
    if others:
        notes.append(
            f"{rows_named(others)}: left out, since a stream is there in another phase than in "
            "most rows. Fit those in a table of their own."
        )
    return {row: point for row, point in points.items() if row not in others}


def _running(
    inputs: pd.DataFrame, prepared: Callable[[pd.Series], Setup], notes: list[str]
) -> Iterator[tuple[Hashable, Setup]]:
    """Each row that can be a steady point, with its setup. A log has blanks and standstills."""
    left_out = {}
    for i, row in inputs.iterrows():
        if blank := [name for name in inputs if pd.isna(row[name])]:
            left_out[i] = f"{blank[0]} is an input, and has no value."
            continue
        try:
            yield i, prepared(row)
        except CaseError as error:
            left_out[i] = " ".join(str(error).splitlines())
    if len(left_out) == len(inputs):
        raise BadRows([in_row(i, why) for i, why in left_out.items()])
    if left_out:
        i, why = next(iter(left_out.items()))
        notes.append(f"{rows_named(left_out)}: left out, as no running point. In row {i}: {why}")


def _table(
    source: object, case: Case, columns: Mapping[str, str]
) -> tuple[pd.DataFrame, list[str]]:
    notes: list[str] = []
    if isinstance(source, str | os.PathLike):
        read = read_table(os.fspath(source), kinds_in(case), columns, MOST_POINTS)
        table, labels, notes = read.values, list(read.labels), list(read.notes)
    else:
        try:
            given = pd.DataFrame(source).rename(columns=columns)
            table = given[[name for name in given if name in case.names]].astype(float)
        except (ValueError, TypeError):
            raise CaseError(
                "Give the measurements as a path, or a DataFrame of SI numbers."
            ) from None
        table = table if table.index.is_unique else table.reset_index(drop=True)
        labels, source = [str(name) for name in given if name not in table], "measurements"
    with reporting(source) as problems:
        problems += misspelt(labels, case)
        problems += [
            f"{name} is a limit, and not a measurement." for name in table if split_limit(name)[1]
        ]
        is_empty = table.isna().all(axis=1)
        count = (~is_empty).sum()
        if not 0 < count <= MOST_POINTS:
            raise CaseError(
                f"has {count} points under known names. It needs from 1 to {MOST_POINTS}."
            )
    if is_empty.any():
        notes.append(f"{rows_named(table.index[is_empty])}: left out, with no values.")
    return table[~is_empty], [*notes, *unused(labels)]


def _on_the_bench(case: Case, expander: str) -> Setup:
    """The expander alone, between its measured inlet and outlet, as on a test bench."""
    setup = prepare_alone(case, expander)
    p, T, back = (case[f"{expander}.{port}"] for port in PORTS)
    if not (back < p and flash(setup.fluid, p, T=T).quality >= 1):
        raise CaseError(
            "The inlet must be dry vapour below the critical pressure, and above the outlet's."
        )
    return setup


def _port_values(setup: Setup, expander: str, row: pd.Series) -> InitialValues:
    p, T, back = (row[f"{expander}.{port}"] for port in PORTS)
    inlet = flash(setup.fluid, p, T=T)
    drop = TYPICAL_EFFICIENCY * (inlet.h - flash(setup.fluid, back, s=inlet.s).h)
    known = row.dropna()
    flow = known.get(f"{expander}.flow") or known.get(f"{expander}.power", drop) / drop
    ports = {"inlet": (flow, p, inlet.h), "outlet": (flow, back, inlet.h - drop)}
    return {
        f"{expander}.{port}_state[0.0].{name}": float(value)
        for port, values in ports.items()
        for name, value in zip(("flow_mass", "pressure", "enth_mass"), values, strict=True)
    }
