"""`orc simulate`."""

import json
from pathlib import Path

import pandas as pd
from pytest import approx

PRESSURE = """
duration = "120 s"
control = { hold = "evaporator.pressure", setpoint = "15 bar" }
steps = [{ time = "10 s", set = { setpoint = "14 bar" } }]
"""
FLOOD = """
duration = "200 s"
control = { guard = false }
steps = [{ time = "5 s", set = { "source.temperature" = "45 degC" } }]
"""


def simulate(run, scenario, options=""):
    Path("scenario.toml").write_text(scenario)
    return run(f"simulate scroll-rig scenario.toml {options}")


def test_the_summary_and_the_time_series_agree(run):
    output = simulate(run, PRESSURE, "--out run.csv")
    printed, series = " ".join(output.stdout.split()), pd.read_csv("run.csv", index_col="time [s]")
    assert (output.exit_code, output.stderr) == (0, "")
    assert list(series.index) == list(range(121))
    assert list(series["setpoint [bar]"][[0, 120]]) == [15, 14]
    energy = series["net_power [kW]"].rolling(2).mean().sum() / 3600
    assert series["energy [kWh]"][120] == approx(energy, rel=1e-3)
    assert f"energy {series['energy [kWh]'][120]:.4g} kWh" in printed
    deviation = 100 * (series["evaporator.pressure [bar]"][11] - 14)
    assert f"+{deviation:.3g} kPa" in printed
    assert "evaporator.pressure 15 bar 14 bar" in printed and "proportional band" in printed


def test_a_run_that_ends_early_keeps_its_outputs(run):
    output = simulate(run, FLOOD, "--json --out run.csv --report run.html")
    answer = json.loads(output.stdout)
    assert (output.exit_code, answer["summary"]["is_complete"]) == (3, False)
    assert f"Warning: {answer['events'][-1]}" in output.stderr
    assert answer["rows"][0].keys() <= answer["units"].keys()
    assert (answer["units"]["charge"], answer["units"]["setpoint"]) == ("kg", "kg/s")
    assert pd.read_csv("run.csv")["time [s]"].iloc[-1] == approx(answer["rows"][-1]["time"])
    assert "ended early" in Path("run.html").read_text("utf-8")


def test_a_plan_shows_its_solve_times(run):
    scenario = 'duration = "10 s"\ncontrol = { method = "nmpc", horizon = "10 s" }'
    output = simulate(run, scenario, "--report run.html")
    assert "longest_solve_time" in output.stdout and "settling" not in output.stdout


def test_a_recorded_series_is_not_overwritten(run):
    Path("log.csv").write_text("time [s],source.temperature [degC]\n0,150\n10,145\n")
    output = simulate(run, 'series = "log.csv"', "--out log.csv")
    assert output.exit_code == 2 and "log.csv is an input" in output.stderr
