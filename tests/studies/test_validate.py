"""Every comparison holds, claims no more than it shows, and stands in the manual."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.cli import main
from orc_flowsheet.flowsheet.solve.attempts import start_from
from orc_flowsheet.nlp import strategy
from orc_flowsheet.report.text.validation import INTRODUCTION, comparison_page
from orc_flowsheet.results.validation import Kind, Reading
from orc_flowsheet.studies.validate import PAPERS, displacement_machines, gao_plants
from orc_flowsheet.studies.validate.rows import (
    Paper,
    compare,
    compare_points,
    departs,
    deviates,
    rises,
)

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "validation.md").read_text("utf-8")
STALE = "Run orc validate --markdown --figure docs/images/parity.svg > docs/validation.md"
NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


def tables_of(page, citation):
    """The cells of each of a paper's rows, by the heading of their column."""
    found = []
    for part in re.split(r"\n##+ ", page):
        if part.startswith(citation):
            headings, _, *rows = (x[2:-2].split(" | ") for x in part.splitlines() if x[:1] == "|")
            found += [dict(zip(headings, row, strict=True)) for row in rows]
    return found


def numbers(cell):
    return [float(x) for x in NUMBER.findall(cell)]


def assert_the_manual_shows(rows, citation):
    """The last digits of our own figures may differ between machines."""
    page = comparison_page(rows)
    for shown, now in zip(tables_of(PAGE, citation), tables_of(page, citation), strict=True):
        for column, close in (("Ours", {"rel": 1e-3}), ("Deviation", {"rel": 0.1, "abs": 0.1})):
            assert numbers(shown.pop(column, "")) == approx(
                numbers(now.pop(column, "")), **close
            ), STALE
        assert shown == now, STALE
    assert PAGE.startswith(INTRODUCTION), STALE
    prose = [x for x in page.splitlines() if x[:1] != "|" or x.startswith(f"| {citation}")]
    assert [line for line in prose if line not in PAGE] == [], STALE


@pytest.mark.slow
@pytest.mark.parametrize("name", PAPERS)
def test_every_row_holds_and_stands_in_the_manual(name):
    rows = orc.validate(name)
    assert rows[~rows["holds"]].to_dict("records") == []
    is_ours_only = rows["against"].isin(["our second calculation", "itself"])
    assert list(is_ours_only) == list(rows["kind"] == "check")
    assert rows.loc[rows["kind"].isin(["reproduced", "held out"]), "printed"].notna().all()
    assert_the_manual_shows(rows, PAPERS[name].citation)
    if name == "zhou":  # its swept volume comes from the points that it is compared with
        assert "reproduced" not in set(rows["kind"])


def test_a_machine_is_judged_only_on_points_that_its_fit_never_saw(monkeypatch):
    tables = []

    def calibrate(case, points, *fit):
        tables.append((set(points.index), bool(fit)))
        return orc.calibrate(case, points, *fit)

    monkeypatch.setattr(displacement_machines, "calibrate", calibrate)
    rows = orc.validate("ziviani")
    (seen, is_fit), (judged, is_fit_again) = tables
    assert is_fit and not is_fit_again
    assert (len(seen), len(judged), seen & judged) == (22, 21, set())
    assert len(rows.attrs["readings"]) == 2 * 21


def test_a_tolerance_is_relative_in_per_cent_and_otherwise_absolute():
    near, far = compare("", 204, 200, "3 %"), compare("", 196, 200, "3 K")
    assert (near.deviation, near.holds, far.deviation, far.holds) == ("+2 %", True, "-4 K", False)
    assert not compare("", float("nan"), 200, "3 %").holds
    assert rises(1, 1, 2) and not rises(1, 3, 2) and not rises(1, 1)


def test_errors_of_opposite_sign_do_not_cancel():
    readings = [Reading("", "", 100, 107), Reading("", "", 100, 99), Reading("", "", 100, 95)]
    row = compare_points("", readings, "4 %", Kind.HELD_OUT)
    assert (row.deviation, row.holds) == ("5 % rms, worst +7 %", False)
    assert not compare_points("", [Reading("", "", 1, float("nan"))], "4 %", Kind.HELD_OUT).holds


@pytest.mark.parametrize(("ours", "holds"), [(200, True), (150, True), (100, True), (96, False)])
def test_a_known_deviation_may_close_but_may_not_grow(ours, holds):
    assert deviates("", ours, 200, "3 %", 100, "").holds == holds


def test_a_missing_trend_that_is_found_becomes_a_trend():
    missing, found = (departs("it rises", agrees, "Why.") for agrees in (False, True))
    assert (missing.quantity, missing.kind) == ("Not found: it rises", Kind.DEVIATION)
    assert (found.quantity, found.kind, found.holds) == ("It rises", Kind.TREND, True)


def run_on(monkeypatch, rows, *options):
    monkeypatch.setitem(PAPERS, "mock", Paper("Mock (2000)", "", "", (rows,)))
    return CliRunner().invoke(main, ["validate", "mock", *map(str, options)])


def test_the_command_fails_when_a_row_misses_or_a_case_is_not_solved(monkeypatch):
    def misses():
        yield compare("near", 100, 101, "2 %")
        yield deviates("known", 100, 110, "10 %", None, "Why.")
        yield compare("far", 100, 110, "2 %")
        raise orc.SolveError("It gave up.")

    run = run_on(monkeypatch, misses, "--json")
    assert run.exit_code == 1
    assert [(x["holds"], x["verdict"], x["note"]) for x in json.loads(run.stdout)["rows"]] == [
        (True, "agrees", ""),
        (True, "differs", "Why."),
        (False, "FAILS", ""),
        (False, "FAILS", "It gave up."),
    ]
    printed = run_on(monkeypatch, misses).stdout
    assert "1 reproduced, 1 known deviation, 1 FAILED" in printed
    assert "Failed: 2 of 4 rows" in printed
    assert CliRunner().invoke(main, ["validate", "goa"]).exit_code == 2


@pytest.mark.slow
def test_the_parity_plot_is_a_file_that_names_each_machine_and_quantity(monkeypatch, tmp_path):
    def measured():
        for machine, quantity in ("Screw", "Flow"), ("Screw", "Power"), ("Scroll", "Power"):
            readings = [Reading(machine, quantity, x, 1.01 * x) for x in (1, 2)]
            yield compare_points(quantity, readings, "2 %", Kind.HELD_OUT)

    assert run_on(monkeypatch, measured, "--figure", tmp_path / "parity.svg").exit_code == 0
    texts = ElementTree.parse(tmp_path / "parity.svg").iter("{http://www.w3.org/2000/svg}text")
    words = [x.text for x in texts]
    assert [words.count(x) for x in ("Screw", "Scroll", "Flow", "Power")] == [1, 1, 1, 1]


@pytest.mark.parametrize(
    ("file", "reason"), [("parity.svg", "no measured points"), ("parity.png", "end in .svg")]
)
def test_a_plot_that_cannot_be_made_is_refused(monkeypatch, tmp_path, file, reason):
    def modelled():
        yield compare("near", 100, 101, "2 %")

    run = run_on(monkeypatch, modelled, "--figure", tmp_path / file)
    assert (run.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert reason in run.output


def test_a_turbines_supersonic_root_is_never_an_answer():
    """At Gao and Liu's states it has an efficiency of 71 %, against the 80 % that they print."""
    true = gao_plants.turbine_at_table_2(1).point
    guess = {
        name: x for name, x in true.variables.items() if not name.startswith("expander.stator_")
    }
    start = start_from(true.setup, guess | {"expander.stator_pressure": 6e5})
    false = start.solved(strategy.solve_once)
    assert true.sound and true.values["expander.efficiency"] > 0.79
    assert false.values["expander.efficiency"] < 0.73
    assert not false.sound and "no shock" in false.faults[0]
