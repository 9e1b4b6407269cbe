"""Points that are solved together give what each gives alone, and so do points that are off."""

import numpy as np
import pandas as pd
import pytest
from plants import built, simple
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.components.exchanger import pinch
from orc_flowsheet.components.pump.simple import PumpData
from orc_flowsheet.flowsheet.solve import following
from orc_flowsheet.flowsheet.solve.cache import forget_solutions
from orc_flowsheet.nlp import ipopt

PLANTS = {
    "simple": (lambda: orc.design(simple()).plant, "source.temperature", 403, 443),
    "detailed": (built, "source.temperature", 403, 443),
    "network": (lambda: orc.design("bleed").plant, "source.flow", 21, 33),
}


def scattered(count, name="source.temperature", low=403, high=443):
    draws = np.random.default_rng(0).uniform((low, 283), (high, 303), (count, 2))
    return pd.DataFrame(draws, columns=[name, "sink.temperature"])


def counted(monkeypatch, module, name):
    calls, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: calls.append(given) or function(*given))
    return calls


def alone(plant, point):
    forget_solutions()
    return orc.operate(plant, point)


@pytest.mark.parametrize("kind", PLANTS)
def test_each_row_of_a_batch_is_its_own_single_solve(kind, monkeypatch):
    make, *varied = PLANTS[kind]
    plant, points = make(), scattered(40, *varied)
    inspections = counted(monkeypatch, following, "inspect_all")
    table = orc.sweep(orc.operate, plant, points)
    assert set(table["status"]) == {"optimal"}
    assert max(len(setups) for setups, *_ in inspections) >= 30

    for i in range(0, 40, 8):
        single, row = alone(plant, dict(points.iloc[i])), table.iloc[i]
        values = {name: x for name, x in single.values.items() if x is not None}
        assert dict(row[list(values)]) == approx(values, rel=1e-5, abs=1e-5)
        assert row["active_limits"] == ", ".join(single.active_limits)
        assert row["warnings"] == " ".join(single.warnings)


def test_a_batch_is_checked_as_a_single_point_is(monkeypatch):
    plant = orc.design(simple()).plant
    orc.operate(plant)
    monkeypatch.setattr(pinch, "TOLERANCE", -50.0)  # so that every pinch is too small
    table = orc.sweep(orc.operate, plant, scattered(3))
    assert set(table["status"]) == {"failed"}
    assert all("has a pinch of" in reason for reason in table["reason"])


def test_a_fault_at_one_point_of_a_batch_costs_only_its_row(monkeypatch):
    plant, inspect = orc.design(simple()).plant, PumpData.inspect
    orc.operate(plant)
    unlucky = orc.operate(plant, {"sink.temperature": 292})["pump.inlet_temperature"]

    def faulty(unit, reading):
        if reading["inlet_temperature"] == approx(unlucky):
            raise ZeroDivisionError
        return inspect(unit, reading)

    monkeypatch.setattr(PumpData, "inspect", faulty)
    table = orc.sweep(orc.operate, plant, {"sink.temperature": [290, 291, 292, 293]})
    assert list(table["status"]) == ["optimal", "optimal", "failed", "optimal"]


def test_a_known_conflict_is_followed_without_a_new_search(monkeypatch):
    plant = orc.design(simple()).plant.changed({"condenser.pressure.max": "5.5 bar"})

    def reason(celsius, solve=orc.operate):
        with pytest.raises(orc.InfeasibleError, match=r"condenser\.pressure\.max") as error:
            solve(plant, {"sink.temperature": f"{celsius} degC"})
        return error.value

    afresh = reason(42, alone)
    alone(plant, {})
    reason(39)
    searches = counted(monkeypatch, ipopt, "solve")
    again = reason(42)
    assert not searches
    assert again.reason == afresh.reason
    assert afresh.advice.startswith(again.advice.removesuffix("."))


@pytest.mark.slow
def test_points_that_run_are_not_turned_off_by_a_conflict_beside_them():
    plant = orc.design(simple()).plant.changed({"condenser.pressure.max": "5.5 bar"})
    sinks = [{"sink.temperature": 273.15 + x} for x in (42, 38, 33, 39, 28, 35.5)]
    expected = [orc.sweep(alone, plant, [point]).iloc[0] for point in sinks]
    forget_solutions()
    rows = [orc.sweep(orc.operate, plant, [point]).iloc[0] for point in sinks]
    assert {x["status"] for x in expected} == {"optimal", "infeasible"}
    assert [x["status"] for x in rows] == [x["status"] for x in expected]
    powers = [[x["net_power"] for x in table] for table in (rows, expected)]
    assert powers[0] == approx(powers[1], rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("has_paths", [False, True])
def test_the_higher_of_two_peaks_in_pressure_is_found_from_any_start(has_paths):
    """The lower pressure wins at 162.6 °C, by 0.85 %, and the highest one at 164.6 °C."""
    plant = orc.design(simple(**{"evaporator.cells": 1, "condenser.cells": 1})).plant
    plant = plant.changed({"sink.temperature": "10.1 degC"})
    sources = [{"source.temperature": f"{T} degC"} for T in (158, 162.6, 164.6, 168)]
    held = [{"evaporator.pressure": f"{p} bar"} for p in (23, 24, 25, 26, 27, 34.475)]
    scanned = [max(orc.operate(plant, x | p)["net_power"] for p in held) for x in sources]
    plant = plant.with_paths() if has_paths else plant
    for order in ([1], [2], [0, 1, 2, 3], [3, 2, 1, 0]):
        forget_solutions()
        for i in order:
            assert orc.operate(plant, sources[i])["net_power"] == approx(scanned[i], rel=1e-4)
