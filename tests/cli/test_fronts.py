"""`orc pareto`, as a user meets it."""

import csv
import html
import json
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx

from orc_flowsheet.cli import main


@pytest.fixture
def pareto(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, f"pareto {line}", catch_exceptions=False)


def test_json_is_in_si_and_the_rest_in_an_engineers_units(pareto):
    line = "flue-gas-cost net_power capital_cost --count 4"
    shown, run = pareto(f"{line} --out front.csv"), pareto(f"{line} --json")
    answer, rows = (
        json.loads(run.stdout),
        csv.DictReader(Path("front.csv").read_text().splitlines()),
    )
    assert (run.exit_code, answer["units"]["slope"]) == (0, "W/USD")
    slopes = [row["slope"] / 1e3 for row in answer["rows"]]
    assert [float(row["slope [kW/USD]"]) for row in rows] == approx(slopes, rel=0.01)
    assert "kW/USD" in shown.stdout and shown.stdout.count("yes") == 1
    assert f"Warning: {answer['warnings'][0]}" in shown.stderr and "Warning" not in shown.stdout


def test_the_report_holds_the_case_and_the_command_that_repeat_it(pareto):
    objectives = "'maximise thermal_efficiency' specific_cost --count 3"
    first = pareto(f"flue-gas-cost {objectives} --set 'source.flow=8 kg/s' --report r.html")
    page = Path("r.html").read_text("utf-8")
    case, command = map(html.unescape, re.findall("<pre>(.*?)</pre>", page, re.DOTALL))
    assert shlex.split(command) == shlex.split(f"orc pareto case.toml {objectives}")
    assert "<figcaption>Thermal efficiency against specific cost" in page
    Path("case.toml").write_text(case, "utf-8")
    assert pareto(f"case.toml {objectives}").stdout.split()[:20] == first.stdout.split()[:20]


@pytest.mark.parametrize(
    ("line", "status", "reason"),
    [
        ("net_power", 2, "takes 2 values"),
        ("net_power specific_cots", 2, 'Did you mean "specific_cost"'),
        ("net_power specific_cost --count 1", 2, "from 2 to"),
        ("net_power specific_cost --out front.txt", 2, ".csv"),
        ("net_power specific_cost --set 'source.temperature=20 degC'", 3, "Infeasible"),
    ],
)
def test_a_refusal_has_its_status_and_its_reason(pareto, line, status, reason):
    run = pareto(f"flue-gas-cost {line}")
    assert (run.exit_code, run.stdout) == (status, "") and reason in run.stderr
