"""The report from Python and from the command line, and a result in a notebook."""

import html
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from CoolProp.CoolProp import PropsSI
from plants import simple
from pyomo.core import Constraint, Objective, maximize
from pytest import approx

import orc_flowsheet as orc


def found(tag, path="r.html"):
    page = Path(path).read_text("utf-8")
    return [html.unescape(x) for x in re.findall(rf"<{tag}>(.*?)</{tag}>", page, re.DOTALL)]


@pytest.mark.parametrize(
    ("line", "figure"),
    [
        ("design given.toml", "T-Q diagram: condenser"),
        ("operate given.toml", "Flowsheet"),
        ("operate given.toml --vary 'source.flow=9,10 kg/s'", "Net power against source flow"),
        ("screen given.toml --fluid R245fa --cycle subcritical --max-odp 0", "Fluids by net power"),
    ],
)
def test_the_case_and_the_command_in_a_report_reproduce_it(run, line, figure):
    first = run(f"{line} --set 'sink.temperature=15 degC' --json --report r.html")
    assert figure in found("figcaption")
    case, command = found("pre")
    Path("case.toml").write_text(case, "utf-8")
    again = run(f"{command.removeprefix('orc ')} --json")

    def powers(output):
        answer = json.loads(output.stdout)
        return [row["net_power"] for row in answer.get("rows") or [answer["values"]]]

    assert command.split()[1] == line.split()[0]
    assert powers(again) == approx(powers(first), rel=1e-6)
    assert f"{max(powers(first)) / 1e3:.4g} kW" == found("dd")[0]


def test_the_answer_comes_first_and_pyplot_is_left_alone(subcritical, tmp_path):
    subcritical.report(path := tmp_path / "r.html")
    assert (found("dt", path)[0], found("dd", path)[0]) == ("Net power", "334.8 kW")
    assert found("h2", path) == [
        *("Design basis", "Gross to net", "Heat and mass balance", "Diagrams", "Hardware"),
        *("Data sheets", "Correction curves", "Exergy", "What the limits cost"),
        *("Ideal assumptions", "Warnings", "Inputs and versions"),
    ]
    assert {"Velocity triangles: expander", "Losses: expander"} < set(found("figcaption", path))
    assert not re.search("https?:|<script", path.read_text("utf-8"))
    assert plt.get_fignums() == []
    heat = found("dd", path)[found("dt", path).index("Heat to the sink")]
    heat = float(heat.split()[0].replace(",", ""))
    T, p = (
        [subcritical[f"sink.{x}temperature"] for x in ("", "outlet_")],
        subcritical["sink.pressure"],
    )
    cold, warm = PropsSI("H", "T", T, "P", p, "Water")
    assert heat == approx(subcritical["sink.flow"] * (warm - cold) / 1e3, rel=1e-3)
    assert {"liquid", "vapour"} < set(found("td", path))


def test_a_step_that_tightens_a_limit_is_explained_and_a_share_at_rest_is_not_listed(kiln):
    slopes = {"evaporator.pressure.max": -1.0, "expander.efficiency.min": 0.0}
    limited = replace(kiln, sensitivities=slopes, active_limits=tuple(slopes))
    text = limited._repr_html_()
    assert "1 % less" in text and "tighter limit" in text and "Eased" not in text
    assert "no gain" in text and "tighter limit" not in kiln._repr_html_()
    resting = replace(limited, values={**kiln.values, "expander.efficiency": 0.0})
    assert "Minimum expander efficiency" not in resting._repr_html_()


@pytest.mark.parametrize("name", ["grid", "front", "ranked"])
def test_a_table_with_warnings_has_the_banner(request, name, tmp_path, monkeypatch):
    monkeypatch.setattr("orc_flowsheet.report.html.figures.FIGURES", [])  # they take the time
    for warning in ("", "The pump is off its curve."):
        table = request.getfixturevalue(name).assign(warnings=warning)
        table.attrs.pop("warnings", None)
        orc.write_report(table, path := tmp_path / "r.html")
        assert ("This result has warnings" in path.read_text("utf-8")) == bool(warning)


def test_a_table_without_a_column_that_its_page_needs_is_refused(front, ranked, tmp_path):
    for table, name in ((front, "warnings"), (ranked, "reason"), (ranked, "warnings")):
        with pytest.raises(orc.CaseError, match=f"no column {name}"):
            orc.write_report(table.drop(columns=name), tmp_path / "r.html")


@pytest.mark.slow
def test_money_and_an_assumed_area_show_only_when_the_case_speaks_of_money(both, dual, tmp_path):
    for result, is_asked in ((both, True), (dual, False)):
        result.report(path := tmp_path / "r.html")
        assert ("Cost" in found("h2", path)) == is_asked
        for text in (path.read_text("utf-8"), str(result), result._repr_html_()):
            assert ("USD" in text) == ("m²" in text) == is_asked
            assert "LP evaporator" in text and "956.5" in text  # the brine's exergy, in kW


def test_a_sorted_front_reports_the_best_of_each_result(front, tmp_path):
    orc.write_report(front.sort_values("specific_cost"), path := tmp_path / "r.html")
    shown = dict(zip(found("dt", path), found("dd", path), strict=True))
    assert shown["Best thermal efficiency"] == f"{front['thermal_efficiency'].max() * 100:.4g} %"
    assert shown["Best specific cost"] == f"{front['specific_cost'].min() * 1e3:,.4g} USD/kW"


def test_a_model_with_an_objective_and_a_limit_of_its_own_has_a_report(tmp_path):
    model = orc.build(simple())
    model.fs.cap = Constraint(expr=model.fs.evaporator.duty <= 3e6)
    model.objective.deactivate()
    model.mine = Objective(expr=model.fs.net_power / 1e3, sense=maximize)
    orc.solve(model).report(path := tmp_path / "r.html")
    assert found("dt", path)[:2] == ["Objective", "Net power"]


def test_a_sweep_without_a_solution_reports_why(run):
    assert (
        run("design given.toml --vary 'source.temperature=15,20 degC' --report r.html").exit_code
        == 3
    )
    assert found("dd") == ["0 of 2"] and found("li")[0].startswith("Row 1")


@pytest.mark.parametrize("study", ["design", "operate", "screen", "pareto a b"])
@pytest.mark.parametrize(("path", "reason"), [("r.pdf", ".html"), ("no/r.html", "no folder")])
def test_a_bad_path_is_refused_before_the_case_is_read(run, study, path, reason):
    output = run(f"{study} missing.toml --report {path}")
    assert output.exit_code == 2 and reason in output.stderr


def test_only_results_and_tables_have_a_report(tmp_path):
    with pytest.raises(orc.CaseError, match="Case has no report"):
        orc.write_report(simple(), tmp_path / "r.html")


def test_a_plain_run_loads_neither_plots_nor_pages(run):
    """Jinja itself may load: pint imports Dask where that is installed, and Dask imports Jinja."""
    command = [sys.executable, "-X", "importtime", "-m", "orc_flowsheet", "design", "given.toml"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert not {"matplotlib", "orc_flowsheet.report.html"} & set(imported)


def test_a_notebook_shows_engineers_units_and_escapes_the_title(kiln):
    shown = kiln._repr_html_()
    assert "&lt;b&gt;7&lt;/b&gt;" in shown and "<b>" not in shown
    assert f"{kiln['net_power'] / 1e3:,.0f} kW" in shown


@pytest.mark.slow
def test_reports_from_threads_are_the_one_written_alone(kiln, tmp_path):
    settings = dict(plt.rcParams)
    kiln.report(tmp_path / "alone.html")
    paths = [tmp_path / name for name in ("a.html", "b.html", "b.html")]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(kiln.report, paths))
    assert {path.read_bytes() for path in paths} == {(tmp_path / "alone.html").read_bytes()}
    assert dict(plt.rcParams) == settings


@pytest.mark.parametrize(
    ("name", "figure", "fact"),
    [
        ("year", "Power duration curve", "8 hours have no data"),
        ("fit", "Expander power, predicted against measured", "95 % interval"),
    ],
)
def test_text_notebook_and_page_say_the_same_and_keep_a_title_as_text(
    request, tmp_path, name, figure, fact
):
    thing = request.getfixturevalue(name)
    thing.report(tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert figure in page and thing.plant["title"] in str(thing) and fact in str(thing)
    for markup in (page, thing._repr_html_()):
        assert fact in markup and "&lt;b&gt;Kiln" in markup and "<b>" not in markup


def test_a_runs_page_draws_only_the_inputs_that_move(guarded, tmp_path):
    orc.write_report(guarded, tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "Source temperature against time" in page and "Sink temperature against" not in page
