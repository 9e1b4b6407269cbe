"""The `orc` command, as a user meets it."""

import csv
import json
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from distributed import LocalCluster
from plants import simple
from pytest import approx

from orc_flowsheet.cli import main


@pytest.fixture
def orc(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    simple().save("case.toml")
    return lambda *arguments: CliRunner().invoke(main, arguments, catch_exceptions=False)


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "orc_flowsheet", "design", "--help"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert not {"numpy", "pyomo", "idaes", "casadi", "pint", "pandas"} & set(imported.split())


def test_an_ordinary_run_needs_no_coolprop():
    code = "import sys, orc_flowsheet as orc; orc.operate('geothermal-subcritical-plant')"
    code += "; print(*sys.modules)"
    assert (
        "CoolProp" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()
    )


def test_design_save_and_operate(orc):
    best = json.loads(orc("design", "case.toml", "--json", "--save", "plant.toml").stdout)
    assert (best["status"], best["objective"], best["units"]["net_power"]) == (
        "optimal",
        "net_power",
        "W",
    )
    assert best["values"]["net_power"] == approx(334.76e3, rel=5e-4)
    assert set(best["active_limits"]) == {
        "evaporator.pinch",
        "condenser.pinch",
        "source.outlet_temperature.min",
    }
    run = orc(
        "operate", "plant.toml", "--set", "sink.temperature=30 degC", "--derivatives", "source.flow"
    )
    assert run.exit_code == 0
    assert "How the optimum moves" in run.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["design", "case.toml", "--set", "source.temperature=150"], "has no unit"),
        (["design", "case.toml", "--set", "source.flow"], "needs a name and a value"),
        (["design", "nowhere.toml"], "neither a file nor"),
        (["design", "."], "cannot be read"),
        (["design", "case.toml", "--save", "case.toml"], "is an input"),
        (["design", "case.toml", "--save", "no/plant.toml"], "no folder"),
        (["design", "case.toml", "--out", "table.txt"], "must end in .csv or .xlsx"),
        (["design", "case.toml", "--vary", "source.flow=8,9"], "has no unit"),
        (["design", "case.toml", "--vary", "source.flow=8,9 kg/s", "--resume"], "needs the --out"),
        (["new", "geothermal"], "not a bundled flowsheet"),
        (["screen", "case.toml", "--fluid", "R134b"], "Did you mean"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(orc, arguments, message):
    before = Path("case.toml").read_bytes()
    run = orc(*arguments)
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr
    assert Path("case.toml").read_bytes() == before


def test_no_solution_exits_with_3_and_gives_no_numbers(orc):
    run = orc(
        "design",
        "case.toml",
        "--set",
        "source.temperature=15 degC",
        "--json",
        "--save",
        "plant.toml",
    )
    assert run.exit_code == 3
    assert json.loads(run.stdout).keys() == {"status", "reason"}
    assert not Path("plant.toml").exists()


def test_new_copies_a_flowsheet_and_overwrites_nothing(orc):
    assert "geothermal-transcritical-plant" in orc("new").stdout
    assert orc("new", "geothermal-subcritical").exit_code == 0
    assert 'fluid = "Isobutane"' in Path("geothermal-subcritical.toml").read_text()
    assert orc("new", "geothermal-subcritical").exit_code == 2


def test_fluids_and_names_are_listed(orc):
    assert "R1233zd(E)" in orc("fluids").stdout
    assert "INCOMP::T66" in orc("fluids", "--liquids").stdout
    assert "expander.vane_angle" in orc("names", "vane").stdout


def test_a_sweep_writes_units_in_headings_and_keeps_text_as_text(orc):
    Path("points.csv").write_text("note,source.temperature [degC]\n=1+1,150\n[b]cold,15\n")
    arguments = "design", "case.toml", "--points", "points.csv", "--vary", "source.flow=10,20 kg/s"
    run = orc(*arguments, "--out", "table.csv")
    assert (run.exit_code, run.stderr) == (0, "2 optimal, 2 infeasible\n")
    assert "[b]cold" in run.stdout
    rows = list(csv.DictReader(Path("table.csv").read_text("utf-8-sig").splitlines()))
    assert [row["note"] for row in rows] == ["'=1+1", "'=1+1", "[b]cold", "[b]cold"]
    assert [float(row["net_power [kW]"]) for row in rows[:2]] == approx([334.76, 669.52], rel=5e-4)
    assert rows[2]["net_power [kW]"] == ""

    listed = json.loads(orc(*arguments, "--out", "table.xlsx", "--json").stdout)["rows"]
    assert [row["net_power"] is None for row in listed] == [False, False, True, True]
    cell = openpyxl.load_workbook("table.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert not list(Path().glob("*.journal"))


def test_a_stopped_sweep_is_resumed_and_not_overwritten(orc, monkeypatch):
    from orc_flowsheet.studies.sweep.jobs import Job

    solve, solved = Job._taken, []

    def until_the_third(job, turn):
        solved.append(turn)
        if len(solved) == 3:
            raise KeyboardInterrupt
        return solve(job, turn)

    monkeypatch.setattr(Job, "_taken", until_the_third)
    arguments = (
        "operate",
        "case.toml",
        "--vary",
        "sink.temperature=10:25:5 degC",
        "--out",
        "table.csv",
    )
    assert orc(*arguments).exit_code == 130
    assert Path("table.csv").read_text().count(",optimal,") == 2
    assert "--resume" in orc(*arguments).stderr
    assert orc(*arguments, "--resume").exit_code == 0
    assert (Path("table.csv").read_text().count(",optimal,"), len(solved)) == (4, 5)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["--jobs", "--scheduler"])
def test_a_sweep_on_workers_gives_the_same_rows(orc, how):
    def powers(*more):
        run = orc("design", "case.toml", "--vary", "source.flow=5,10 kg/s", "--json", *more)
        return [row["net_power"] for row in json.loads(run.stdout)["rows"]]

    local = {"n_workers": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with LocalCluster(**local) if how == "--scheduler" else nullcontext() as cluster:
        found = powers(how, cluster.scheduler_address if cluster else "2")
    assert found == approx([334.76e3 / 2, 334.76e3], rel=5e-4)


def test_two_outputs_cannot_share_a_file(orc):
    run = orc("design", "case.toml", "--save", "x.csv", "--out", "x.csv")
    assert (run.exit_code, Path("x.csv").exists()) == (2, False)
