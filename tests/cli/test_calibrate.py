"""`orc calibrate`, on points that were made from known parameters."""

import html
import json
import re
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import orc_flowsheet as orc

TRUTH = {"expander.swept_volume": 110e-6, "expander.peak_efficiency": 0.7}
FIT = "calibrate scroll-rig points.csv --column 'T_oil=source.temperature [degC]'"


@pytest.fixture(autouse=True)
def _points(run):
    rig, rows = orc.load("scroll-rig").changed(TRUTH), []
    for celsius in (130, 140, 150):
        point = orc.operate(rig, {"source.temperature": f"{celsius} degC"})
        rows.append([celsius, point["evaporator.pressure"] / 1e5, point["expander.power"]])
    headings = ["T_oil", "evaporator.pressure [bar]", "expander.power [W]"]
    pd.DataFrame(rows, columns=headings).to_csv("points.csv", index=False, float_format="%.4g")


@pytest.mark.parametrize("between", [" ", " --fit "])
def test_both_ways_to_name_parameters_recover_them(run, between):
    output = run(f"{FIT} --fit {between.join(TRUTH)} --save fitted.toml --json")
    assert json.loads(output.stdout)["values"] == approx(TRUTH, rel=1e-3)
    assert orc.load("fitted.toml")["expander.swept_volume"] == approx(110e-6, rel=1e-3)


def test_the_command_in_a_report_repeats_the_fit(run):
    first = run(
        f"{FIT} --fit {' '.join(TRUTH)} --uncertainty 'expander.power=50 W' --report r.html"
    )
    assert re.search(r"swept_volume +120.8 cm³ +110 cm³ +\S+ to \S+ cm³", first.stdout)
    case, command = re.findall("<pre>(.*?)</pre>", Path("r.html").read_text("utf-8"), re.DOTALL)
    Path("case.toml").write_text(html.unescape(case), "utf-8")
    assert run(html.unescape(command).removeprefix("orc ")).stdout == first.stdout


def test_without_a_fit_it_compares(run):
    output = run(f"{FIT} --out both.csv")
    table = pd.read_csv("both.csv")
    predicted, measured = table["predicted expander.power [kW]"], table["expander.power [kW]"]
    assert predicted[2] == approx(orc.operate("scroll-rig")["expander.power"] / 1e3, rel=1e-4)
    share = 100 * (predicted / measured - 1).abs().mean()
    assert f"mean error in expander.power {share:.3g} %" in " ".join(output.stdout.split())
    assert "Parameters" not in output.stdout


@pytest.mark.parametrize(
    ("more", "why"),
    [
        ("expander.swept_volume", "follow --fit"),
        ("--column T_in", "T1=sink.temperature"),
        ("--uncertainty expander.power=50", "has no unit"),
        ("--out points.csv", "is an input"),
    ],
)
def test_bad_input_is_refused(run, more, why):
    output = run(f"{FIT} {more}")
    assert output.exit_code == 2 and why in output.stderr
