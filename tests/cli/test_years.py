"""`orc annual` and `orc design --weather`."""

import json
from pathlib import Path

import pandas as pd
import pytest
from plants import CELSIUS
from pytest import approx

import orc_flowsheet as orc

CASE = "air-cooled-variable-nozzle"
AIR = [0] * 12 + [20] * 12  # °C, in the last day of January and again in the first of February


@pytest.fixture(autouse=True)
def _weather(run):
    times = pd.date_range("2023-01-31", periods=48, freq="h")
    table = pd.DataFrame({"time": times, "air temperature [degC]": AIR * 2})
    table.to_csv("site.csv", index=False)


def words(output):
    return " ".join(output.stdout.split())


def test_the_printed_year_is_the_sum_of_its_hours(run):
    cold, warm = (orc.operate(CASE, {"sink.temperature": T + CELSIUS}) for T in (0, 20))
    mean = (cold["net_power"] + warm["net_power"]) / 2e3
    output = run(f"annual {CASE} --weather site.csv --exact --out hours.xlsx")
    assert output.exit_code == 0 and "Warning:" in output.stderr
    for line in (
        f"energy {48 * mean / 1e3:.4g} MWh",
        f"capacity_factor {1e5 * mean / cold['net_power']:.4g} %",
        f"Feb 10.0 °C {mean:.4g} kW",
        "running 48 off 0 failed 0 missing 0 interpolated 0 points solved 2",
        "source.outlet_temperature.min 24",
    ):
        assert line in words(output)
    hours = pd.read_excel("hours.xlsx", index_col="time")
    assert hours.loc["2023-02-01 12:00", "net_power [kW]"] == approx(warm["net_power"] / 1e3)


def test_a_plant_that_runs_in_no_hour_has_no_solution(run):
    pd.read_csv("site.csv").assign(**{"source.flow [kg/s]": 0}).to_csv("site.csv", index=False)
    output = run(f"annual {CASE} --weather site.csv --json --out h.csv --report r.html")
    answer = json.loads(output.stdout)
    assert (output.exit_code, answer["status"]) == (3, "infeasible")
    assert answer["values"]["off_hours"] == 48
    assert set(pd.read_csv("h.csv")["status"]) == {"off"}


def test_the_saved_design_for_the_year_yields_what_was_printed(run):
    output = run(f"design {CASE} --weather site.csv --periods 2 --save best.toml --report r.html")
    again = json.loads(run("annual best.toml --weather site.csv --json").stdout)["values"]
    assert f"mean_net_power on the 2 periods {again['mean_net_power'] / 1e3:.4g} kW" in words(
        output
    )
    assert f"condenser.area {orc.load('best.toml')['condenser.area']:.4g} m²" in words(output)
    assert "gain in mean_net_power +" in words(output)
    assert "orc design case.toml --weather site.csv --periods 2" in Path("r.html").read_text(
        "utf-8"
    )


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("design --weather site.csv --vary 'source.flow=5,6 kg/s'", "takes no sweep"),
        ("design --weather site.csv --derivatives source.flow", "no --derivatives"),
        ("design --weather site.csv --periods 0", "1 to 500 periods"),
        ("design --periods 4", "Give its --weather"),
        ("design --weather site.csv --save site.csv", "is an input"),
        ("annual --weather site.csv --out site.csv", "is an input"),
        ("annual --weather absent.csv", "absent.csv cannot be read"),
        ("annual --weather absent.csv --out nowhere/hours.csv", "there is no folder"),
    ],
)
def test_bad_input_is_refused(run, line, why):
    output = run(f"{line} {CASE}")
    assert output.exit_code == 2 and why in output.stderr
