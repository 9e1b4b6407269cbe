"""The plant in time: it ends at rest, keeps its books, and its controllers do their jobs."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from plants import CELSIUS, built, simple
from pytest import approx
from scipy.linalg import expm

import orc_flowsheet as orc

RIG, SUPERHEAT, SOURCE = "scroll-rig", "evaporator.superheat", "source.temperature"
CURVES = ["mass_flow", "evaporator.pressure", "condenser.pressure", "expander.power"]
HOLD = {"hold": SUPERHEAT, "setpoint": "10 K"}


def step(time, **values):
    return {"time": time, "set": {name.replace("__", "."): x for name, x in values.items()}}


@cache
def cooled(tolerance=1e-7):
    steps = [step("100 s", source__temperature="140 degC")]
    return orc.simulate(
        RIG, {"duration": "600 s", "control": HOLD, "steps": steps, "tolerance": tolerance}
    )


def test_a_run_starts_and_ends_on_the_steady_solution():
    run = cooled()
    assert list(run.index) == list(range(601))
    for time, celsius in ((0, 150), (100, 150), (600, 140)):
        steady = orc.operate(RIG, {"mass_flow": "free", SUPERHEAT: 10, SOURCE: celsius + CELSIUS})
        assert list(run.loc[time, CURVES]) == approx([steady[name] for name in CURVES], rel=1e-4)


def test_mass_and_energy_close():
    run = cooled()
    held = run["evaporator.charge"] + run["condenser.charge"] + run["receiver_mass"]
    assert list(held) == approx([held[0]] * len(held), rel=1e-4)
    assert abs(run["receiver_mass"]).max() > 0.01 * held[0]
    assert run.attrs["summary"]["energy_error"] < 1e-4
    late = run.loc[101:]  # the trapezoidal rule cannot take the step itself
    heat = late["evaporator.duty"] - late["condenser.duty"] - late["net_power"]
    stored = late["stored_energy"].iloc[-1] - late["stored_energy"].iloc[0]
    assert np.trapezoid(heat, late.index) == approx(stored, rel=0.05)


def test_a_tenfold_tighter_tolerance_moves_no_curve():
    names = [*CURVES, SUPERHEAT]
    change = (cooled(1e-8)[names] - cooled()[names]).abs().max() / cooled()[names].max()
    assert change.max() < 1e-3


def test_the_summary_agrees_with_the_curves():
    run, summary = cooled(), cooled().attrs["summary"]
    (response,) = summary["responses"]
    errors = (run[SUPERHEAT] - 10).abs()
    assert errors[errors > 0.05 * errors.max()].index[-1] + 1 == 100 + response["settling_time"]
    assert summary["lowest_superheat"] == run[SUPERHEAT].min()
    assert summary["energy"] == approx(np.trapezoid(run["net_power"], run.index), rel=1e-3)


def test_without_a_guard_the_outlet_runs_wet_and_recovers():
    steps = [step(10, source__temperature="95 degC"), step(300, source__temperature="150 degC")]
    run = orc.simulate(RIG, {"duration": 600, "control": {"guard": False}, "steps": steps})
    assert "vapour zone vanishes" in run.attrs["events"][0] and run.attrs["summary"]["is_complete"]
    assert (run.filter(like="_share") > 0).all(axis=None)
    wet = orc.operate(RIG, {"cycle": "wet", SOURCE: "95 degC"})
    assert run.loc[300, "expander.inlet_quality"] == approx(wet["expander.inlet_quality"], rel=5e-3)
    assert run.loc[600, SUPERHEAT] == approx(run.loc[0, SUPERHEAT], abs=0.01)


def test_a_run_that_leaves_the_model_ends_with_its_reason():
    ramp = {"time": 0, "duration": 100, "set": {SOURCE: "30 degC"}}
    run = orc.simulate(RIG, {"duration": 300, "control": {"guard": False}, "ramps": [ramp]})
    assert not run.attrs["summary"]["is_complete"] and run.index[-1] < 300
    assert (
        "The run ends at" in run.attrs["events"][-1] and "integrator" not in run.attrs["events"][-1]
    )
    assert np.isfinite(run[CURVES]).all(axis=None)


def test_the_guard_takes_over_and_hands_back_without_a_bump():
    ramps = [
        {"time": time, "duration": 200, "set": {SOURCE: celsius + CELSIUS}}
        for time, celsius in ((0, 110), (400, 150))
    ]
    control = {"hold": "evaporator.pressure", "setpoint": "15 bar", "guard": "10 K"}
    run = orc.simulate(RIG, {"duration": 900, "control": control, "ramps": ramps})
    assert list(run.loc[[0, 400, 900], "guarding"]) == [False, True, False]
    assert run.loc[400, SUPERHEAT] == approx(10, abs=0.01) and run[SUPERHEAT].min() > 8
    assert run.loc[900, "evaporator.pressure"] == approx(15e5, rel=1e-4)
    handovers = run["guarding"] != run["guarding"].shift(fill_value=False)
    assert run["mass_flow"].diff()[handovers].abs().max() < 0.01 * run["mass_flow"][0]


def test_the_pump_keeps_its_limit_and_does_not_wind_up():
    control = HOLD | {"setpoint": "30 K", "moves": {"mass_flow": {"max": "1300 kg/h"}}}
    steps = [step(10, setpoint="10 K"), step(400, setpoint="30 K")]
    run = orc.simulate(RIG, {"duration": 600, "control": control, "steps": steps})
    assert run["mass_flow"].max() == approx(1300 / 3600) and run.loc[400, SUPERHEAT] > 15
    assert run.loc[403, "mass_flow"] < 0.99 * 1300 / 3600
    assert run.loc[600, SUPERHEAT] == approx(30, abs=0.05)


def test_a_users_gains_are_used():
    gains = {
        "band": "400 K",
        "integral_time": "20 s",
        "derivative_time": "1 s",
        "feedforward": False,
    }
    steps = [step(0, setpoint="12 K")]
    run = orc.simulate(RIG, {"duration": 60, "control": HOLD | gains, "steps": steps})
    assert (run.attrs["summary"]["band"], run.attrs["summary"]["integral_time"]) == (400, 20)
    error = run["setpoint"].iloc[-1] - run[SUPERHEAT].iloc[1:]
    wanted = (error.iloc[-1] + (np.trapezoid(error, error.index) + 2) / 20) / 400
    assert 1 - run["mass_flow"].iloc[-1] / run["mass_flow"][0] == approx(wanted, rel=0.05)


def test_a_scenario_file_reads_its_recorded_series(tmp_path):
    (tmp_path / "log.csv").write_text(
        "time [min];source.temperature [degC]\n5;140\n5,5;143\n6;\n7;134"
    )
    (tmp_path / "run.toml").write_text('series = "log.csv"\ninterval = "15 s"\n')
    run = orc.simulate(RIG, tmp_path / "run.toml")
    assert list(run[SOURCE] - CELSIUS) == approx(
        [140, 141.5, 143, 141.5, 140, 138.5, 137, 135.5, 134], abs=2e-3
    )


@pytest.mark.slow
def test_a_turbine_plant_with_plates_comes_to_its_new_rest():
    one_cell = {"evaporator.cells": 1, "condenser.cells": 1}
    ramp = {"time": 0, "duration": 30, "set": {SOURCE: "145 degC", "sink.temperature": "25 degC"}}
    control = {"hold": SUPERHEAT, "setpoint": "8 K"}
    run = orc.simulate(
        built(), {"duration": 900, "interval": 30, "control": control, "ramps": [ramp]}
    )
    last = run.iloc[-1]
    kept = {n: last[n] for n in (SOURCE, "sink.temperature", "sink.flow", "expander.vane_angle")}
    steady = orc.operate(built(), one_cell | kept | {SUPERHEAT: 8})
    assert list(last[CURVES]) == approx([steady[name] for name in CURVES], rel=5e-3)


def test_the_linear_model_follows_a_small_step():
    A, B, C, D, _, inputs, outputs, _, u0, y0 = orc.linearise(RIG, outputs=["evaporator.pressure"])
    j, size = inputs.index(SOURCE), 0.1
    run = orc.simulate(RIG, {"duration": 20, "steps": [step(0, source__temperature=u0[j] + size)]})
    assert np.linalg.eigvals(A).real.max() < 0 and y0[0] == approx(run[outputs[0]][0])
    for time in (2, 5, 20):
        x = np.linalg.solve(A, (expm(A * time) - np.eye(len(A))) @ B[:, j] * size)
        assert (C @ x + D[:, j] * size)[0] == approx(run[outputs[0]][time] - y0[0], rel=0.01)


def test_a_modes_range_ends_where_the_superheat_does():
    lowest, highest = orc.source_range(RIG, {"evaporator.pressure": "15 bar"})
    held = {"mass_flow": "free", "evaporator.pressure": "15 bar", f"{SUPERHEAT}.min": 10}
    assert orc.operate(RIG, held | {SOURCE: lowest[SOURCE] + 0.1})[SUPERHEAT] < 11
    with pytest.raises(orc.InfeasibleError):
        orc.operate(RIG, held | {SOURCE: lowest[SOURCE] - 0.1})
    assert highest.active_limits == ("expander.inlet_temperature.max",)  # the end of its data


@pytest.mark.slow
@pytest.mark.parametrize("method", ["optimal", "nmpc"])
def test_a_plan_keeps_the_floor_and_the_rates_through_a_fall_that_would_wet_a_pid(method):
    speed = {"min": "1400 rpm", "max": "1800 rpm", "rate": "10 rpm"}
    control = {"method": method, "horizon": 25, "sample": 2.5, "moves": {"expander.speed": speed}}
    series = pd.DataFrame({SOURCE: np.array([145, 145, 133, 133]) + CELSIUS}, [0, 20, 25, 45])
    run = orc.simulate(RIG, {"series": series, "control": control})
    assert 5 <= run[SUPERHEAT].min() < 5.5 and not run.attrs["warnings"]
    rpm = run["expander.speed"] * 30 / np.pi
    assert rpm.max() <= 1800.001 and rpm.diff().abs().max() <= 10.001
    pid = orc.simulate(RIG, {"series": series, "control": HOLD | {"setpoint": 6}})
    assert pid[SUPERHEAT].min() < 5 and run["energy"].iloc[-1] > pid["energy"].iloc[-1]


def test_a_plan_that_cannot_see_a_step_coming_says_that_it_broke_the_floor():
    control = {"method": "nmpc", "horizon": 20, "preview": False, "moves": ["mass_flow"]}
    steps = [step(6, source__temperature="140 degC")]
    run = orc.simulate(RIG, {"duration": 20, "control": control, "steps": steps})
    assert "below its floor" in run.attrs["warnings"][0] and run.attrs["summary"]["is_complete"]


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({}, "duration is missing"),
        ({"duration": "5 kg"}, "duration = .* not in a unit of a time"),
        ({"duration": 10, "stepz": []}, 'stepz is not a known name. Did you mean "steps"'),
        ({"duration": 1e9}, "at most 1000000 rows"),
        ({"duration": 10, "control": {"hold": "superheet"}}, "control.hold: superheet"),
        ({"duration": 10, "control": {"method": "lqr", "band": -1}}, "(?s)lqr.*band"),
        ({"duration": 10, "steps": [step(-1, source__flow=1)]}, "0 s or later"),
        ({"duration": 10, "steps": [step(1, source__flow="1")]}, r"steps\[1\].set: .*no unit"),
        ({"duration": 10, "steps": [step(1, net_power=1)]}, "net_power cannot be changed in time"),
        ({"duration": 10, "steps": [step(1, evaporator__plates=9)]}, "cannot be changed in time"),
        ({"duration": 10, "steps": [step(1, sink__temperature="-5 degC")]}, "frozen"),
        (
            {"duration": 10, "control": HOLD, "steps": [step(1, mass_flow=1)]},
            "while the pump holds",
        ),
        ({"duration": 10, "series": {"time": [0, 2, 1], SOURCE: [400] * 3}}, "earlier than"),
    ],
)
def test_a_bad_scenario_is_refused_with_its_cause(scenario, message):
    with pytest.raises(orc.CaseError, match=message):
        orc.simulate(RIG, scenario)


@pytest.mark.parametrize(
    ("plant", "message"),
    [(simple(), "expander whose flow follows"), (built("transcritical"), "subcritical")],
)
def test_a_plant_with_no_transient_form_is_refused(plant, message):
    with pytest.raises(orc.CaseError, match=message):
        orc.simulate(plant, {"duration": 10})


@pytest.mark.parametrize("held", [("evaporator.pressure", "15 bar"), ("expander.power", "4 kW")])
def test_the_guard_stops_a_mode_that_pumps_more_as_the_source_cools(held):
    step = {"time": "20 s", "set": {"source.temperature": "115 degC"}}
    control = dict(zip(("hold", "setpoint"), held, strict=True))
    scenario = {"duration": "300 s", "control": control, "steps": [step]}
    run = orc.simulate("scroll-rig", scenario, {"source.temperature": "140 degC"})
    assert run["evaporator.superheat"].min() > 3
    assert run["evaporator.superheat"].iloc[-1] == pytest.approx(5, abs=0.01)


def test_a_mode_with_no_cold_limit_of_its_own_ends_where_the_power_does():
    lowest = orc.source_range(
        "scroll-rig", {"evaporator.superheat": "10 K"}, superheat="5 K"
    ).lowest
    assert lowest["net_power"] == pytest.approx(0.01 * orc.operate("scroll-rig")["net_power"])
