"""Sweeps and screening: order, failures, interruption, and other processes."""

import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from plants import CELSIUS, simple
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.flowsheet.solve.cache import forget_solutions

SINKS = {"sink.temperature": [303.15, 283.15, 293.15, 288.15]}


@pytest.fixture(scope="module")
def plant():
    return orc.design(simple()).plant


@pytest.fixture(scope="module")
def powers(plant):
    return [
        orc.operate(plant, {"sink.temperature": T})["net_power"] for T in SINKS["sink.temperature"]
    ]


def test_every_combination_comes_back_in_the_order_asked(plant, powers):
    table = orc.sweep(orc.operate, plant, {"source.flow": ["36 t/h", 8], **SINKS})
    assert list(table["source.flow"]) == approx([10] * 4 + [8] * 4)
    assert list(table["sink.temperature"]) == SINKS["sink.temperature"] * 2
    assert list(table["net_power"][:4]) == approx(powers)
    assert set(table["status"]) == {"optimal"}
    assert table.attrs["units"]["net_power"] == "W"


def test_a_bad_row_has_a_status_and_a_reason_and_ends_nothing():
    points = pd.DataFrame(
        {
            "source.temperature": ["15 degC", "190 degC", None],
            "source.pressure": [None, "free", None],
            "fluid": ["R245fa", None, "Isobutane"],
        },
        index=["cold", "steam", "usual"],
    )
    table = orc.sweep(orc.design, simple(), points)
    assert table["status"].to_dict() == {
        "cold": "infeasible",
        "steam": "failed",
        "usual": "optimal",
    }
    assert "would condense" in table.loc["steam", "reason"]
    assert np.isnan(table["net_power"].iloc[:2]).all()
    assert table.loc["usual", "net_power"] == approx(334.76e3, rel=5e-4)
    assert list(table["source.temperature"] - CELSIUS) == approx([15, 190, 150])


def test_a_slip_in_the_points_is_found_before_the_run(plant):
    with pytest.raises(orc.CaseError, match=r"Point 2: sink.temperature.*has no unit"):
        orc.sweep(orc.operate, plant, {"sink.temperature": ["10 degC", "20"]})


def test_ctrl_c_keeps_the_finished_rows_and_the_journal_goes_on(plant, powers, tmp_path):
    calls = []

    def study(case, changes):
        calls.append(changes)
        if len(calls) == 2:
            signal.raise_signal(signal.SIGINT)
        return orc.operate(case, changes)

    journal = tmp_path / "journal"
    stopped = orc.sweep(study, plant, SINKS, journal=journal)
    assert stopped.attrs["interrupted"]
    assert (stopped["status"] == "optimal").sum() == 2
    with journal.open("a") as file:
        file.write('2\n[2, "optimal", {}]\n[2, "optim')  # as an editor or a power cut leaves it
    assert list(orc.sweep(study, plant, SINKS, journal=journal)["net_power"]) == approx(powers)
    assert len(calls) == 4
    with pytest.raises(orc.CaseError, match="not from a sweep of this case"):
        orc.sweep(study, plant.changed({"source.flow": 9}), SINKS, journal=journal)


@pytest.mark.parametrize(
    "pool",
    [
        lambda: ThreadPoolExecutor(2),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ],
    ids=["threads", "processes"],
)
def test_any_executor_gives_the_same_table(pool, plant, powers):
    with pool() as executor:
        assert list(orc.sweep(orc.operate, plant, SINKS, executor=executor)["net_power"]) == approx(
            powers
        )


@pytest.mark.slow
def test_a_dask_cluster_finishes_although_a_worker_dies(plant, powers, tmp_path):
    mark = str(tmp_path / "died")

    def study(case, changes):
        if changes["sink.temperature"] == 293.15 and not Path(mark).exists():
            Path(mark).touch()
            os._exit(1)
        return orc.operate(case, changes)

    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "dashboard_address": None,
        "host": "127.0.0.1",
    }
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        table = orc.sweep(study, plant, SINKS, executor=client)
    assert Path(mark).exists()
    assert list(table["net_power"]) == approx(powers)


def test_screening_ranks_fluids_and_says_why_others_are_skipped():
    fluids = ["isobutane", "R134a", "R11", "Nitrogen"]
    table = orc.screen("geothermal-subcritical", fluids=fluids, max_odp=0).set_index(
        ["fluid", "cycle"]
    )
    assert list(table.index[:2]) == [("R134a", "transcritical"), ("IsoButane", "subcritical")]
    assert list(table["net_power"][:2]) == approx([375.63e3, 334.76e3], rel=5e-4)
    assert table.loc[("R11", "subcritical"), "reason"] == "Its ODP is above 0."
    assert "too warm" in table.loc[("Nitrogen", "subcritical"), "reason"]
    assert table["status"].value_counts().to_dict() == {"optimal": 4, "skipped": 4}


def test_screening_can_leave_out_what_burns_or_warms():
    table = orc.screen(simple(), fluids=["isobutane", "R134a"], non_flammable=True, max_gwp=150)
    assert set(table["status"]) == {"skipped"}


def test_along_a_sweep_the_forecast_saves_steps_and_changes_no_answer(plant):
    def at(T):
        return orc.operate(plant, {"sink.temperature": T})

    forget_solutions()
    first, second, *_, last = [at(T) for T in range(290, 296)]
    assert last.point.solution.iterations < second.point.solution.iterations
    forget_solutions()
    assert at(295)["net_power"] == approx(last["net_power"], rel=1e-8)
    assert first["net_power"] > last["net_power"]


def test_a_sweep_past_the_limit_is_refused_before_it_is_laid_out():
    with pytest.raises(orc.CaseError, match="at most 1000000 points"):
        orc.sweep(orc.design, simple(), {"source.flow": range(1, 10**10)})


def test_changes_hold_at_every_point():
    table = orc.sweep(orc.design, simple(), {"source.flow": [8, 9]}, {"sink.temperature": 290})
    assert table["sink.temperature"].tolist() == [290, 290]


def test_a_journal_whose_warnings_are_one_text_still_opens(plant, tmp_path):
    journal, point = tmp_path / "journal", {"sink.temperature": [293.15]}
    orc.sweep(orc.operate, plant, point, journal=journal)
    heading = journal.read_text().splitlines()[0]
    as_released = '[0, "optimal", "", "subcritical", "", "One. Two.", {"net_power": 5.0}]'
    journal.write_text(f"{heading}\n{as_released}\n")
    table = orc.sweep(orc.operate, plant, point, journal=journal)
    assert table.loc[0, ["warnings", "net_power"]].tolist() == ["One. Two.", 5.0]
