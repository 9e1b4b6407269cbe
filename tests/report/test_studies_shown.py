"""Years, runs and calibrations as figures, pages and text."""

import numpy as np
import pandas as pd
import pytest
from plants import CELSIUS
from pytest import approx

import orc_flowsheet as orc

TITLE = "<b>Kiln</b> [red] $5 to $6"


@pytest.fixture(scope="module")
def year():
    """Two days either side of a month's end, with a gap of eight hours."""
    air = np.r_[np.full(24, 0.0), np.full(8, np.nan), np.full(16, 20.0)] + CELSIUS
    hours = pd.DataFrame(
        {"sink.temperature": air}, pd.date_range("2023-01-31", periods=48, freq="h")
    )
    return orc.annual("air-cooled-screw", hours, {"title": TITLE})


@pytest.fixture(scope="module")
def guarded():
    """From 30 s on, the source is too cold for the set-point."""
    scenario = {
        "duration": 120,
        "control": {"hold": "evaporator.pressure", "setpoint": "15 bar"},
        "ramps": [{"time": 10, "duration": 20, "set": {"source.temperature": "118 degC"}}],
    }
    return orc.simulate("scroll-rig", scenario, {"source.temperature": "130 degC"})


@pytest.fixture(scope="module")
def fit():
    points = {"source.temperature": [423.15, 403.15], "expander.power": [4175, 3761]}
    points["source.outlet_temperature"] = [407, 388]
    return orc.calibrate("scroll-rig", points, "expander.peak_efficiency", {"title": TITLE})


def test_months_and_durations_leave_out_what_is_missing(year):
    cold, warm = (
        orc.operate(year.plant, {"sink.temperature": T + CELSIUS})["net_power"] / 1e3
        for T in (0, 20)
    )
    ax = orc.plot.months({TITLE: year, "Again": year})
    assert list(ax.lines[0].get_ydata()) == approx([cold, warm] + [np.nan] * 10, nan_ok=True)
    assert [text.get_text() for text in ax.get_legend().texts] == [TITLE, "Again"]
    ax.figure.canvas.draw()
    (line,) = orc.plot.duration(year).lines
    assert list(line.get_ydata()) == approx([cold] * 24 + [warm] * 16)


def test_a_transient_has_its_setpoint_and_the_guards_spells(guarded):
    ax = orc.plot.transient(guarded)
    pressure, setpoint = (np.asarray(line.get_ydata()) for line in ax.lines)
    assert ax.get_ylabel() == "Evaporator pressure [bar]"
    assert (pressure[0], setpoint[-1]) == approx((15, 15)) and pressure[-1] < 14.5
    spells = [(x.get_x(), x.get_x() + x.get_width()) for x in ax.patches]
    shaded = [any(start <= t < end for start, end in spells) for t in guarded.index[:-1]]
    assert any(shaded) and shaded == list(guarded["guarding"])[:-1]
    assert len(orc.plot.transient(guarded, "charge").lines) == 1


def test_every_column_of_a_run_has_a_unit(guarded):
    assert guarded.attrs["units"].keys() == {"time", *guarded}
    shown = orc.in_engineering_units(guarded, ["setpoint", "evaporator.vapour_share"]).iloc[0]
    assert shown["setpoint [bar]"] == approx(15) and 1 < shown["evaporator.vapour_share [%]"] < 100


def test_parity_has_a_band_only_where_a_share_has_meaning(fit):
    ax = orc.plot.parity(fit, "expander.power")
    assert list(ax.lines[0].get_xdata()) == approx([4.175, 3.761])
    assert list(ax.lines[0].get_ydata()) == approx([4.175, 3.761], rel=0.03)
    assert ax.get_xlim() == ax.get_ylim() and len(ax.collections) == 1
    assert not orc.plot.parity(fit, "source.outlet_temperature").collections


def test_what_cannot_be_drawn_says_why(year, guarded, fit, tmp_path):
    for draw, why in (
        (lambda: orc.plot.months(year.hourly), "orc.annual"),
        (lambda: orc.plot.transient({}), "orc.simulate"),
        (lambda: orc.plot.transient(guarded, "net_powr"), "net_power"),
        (lambda: orc.write_report(guarded.head(0), tmp_path / "r.html"), "no rows"),
        (lambda: orc.plot.parity(fit, "pump.speed"), "not a measured result"),
    ):
        with pytest.raises(orc.CaseError, match=why):
            draw()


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
    assert figure in page and TITLE in str(thing) and fact in str(thing)
    for markup in (page, thing._repr_html_()):
        assert fact in markup and "&lt;b&gt;Kiln" in markup and "<b>" not in markup


def test_a_runs_page_draws_only_the_inputs_that_move(guarded, tmp_path):
    orc.write_report(guarded, tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "Source temperature against time" in page and "Sink temperature against" not in page


@pytest.mark.parametrize(
    ("plant", "controls"),
    [
        ("fixed-nozzle", {"expander.throttling"}),
        ("variable-nozzle", {"expander.opening"}),
        ("screw", {"expander.speed", "expander.inlet_quality"}),
    ],
)
def test_a_summary_shows_the_plants_own_controls(plant, controls):
    figures = str(orc.operate(f"air-cooled-{plant}")).partition("State")[0].split()
    shown = {word for word in figures if word.startswith("expander.")}
    assert shown - {"expander.power", "expander.efficiency"} == controls and "sink.load" in figures
