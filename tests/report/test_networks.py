"""Tables, diagrams, files and pages of plants whose components have any names."""

import json
import pickle
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from figures import assert_legible, line, texts
from plants import CELSIUS
from pytest import approx
from usual_plants import PLANTS, WATER, WELL, plant

import orc_flowsheet as orc
from orc_flowsheet import plot
from orc_flowsheet.results.exergy import exergy_branches

RENAMED = plant(
    "R245fa",
    "feed > boiler.cold > turbine > cooler.hot > feed",
    "well > boiler.hot",
    "river > cooler.cold",
    feed={"type": "pump"},
    boiler={"type": "evaporator"},
    turbine={"type": "expander"},
    cooler={"type": "condenser"},
    well=WELL | {"type": "source"},
    river=WATER | {"type": "sink"},
)


@pytest.fixture(scope="module")
def renamed():
    """As it comes back from a worker."""
    return pickle.loads(pickle.dumps(orc.design(RENAMED)))


@pytest.mark.parametrize("name", PLANTS)
def test_the_exergy_adds_up_and_the_text_names_every_component(name, designed):
    result = designed(name)
    supply = sum(result[f"{x}.exergy"] for x in result.network.of_type("source"))
    assert sum(x.watts for x in exergy_branches(result)) + result["net_power"] == approx(supply)
    text = str(result)
    assert [x for x in result.network.types.keys() - result.network.implied if x not in text] == []
    assert result.states.index.is_unique and "Streams" in result._repr_html_()


@pytest.mark.parametrize("name", ["engine", "oil and water loops", "closed feed heater", "cascade"])
def test_every_figure_of_a_network_is_legible(name, designed):
    result = designed(name)
    for draw in (plot.ts, plot.ph, plot.exergy, plot.costs, plot.sensitivities):
        assert_legible(draw(result))


def test_states_are_numbered_round_the_cycle_and_then_along_its_branches(designed):
    states = designed("closed feed heater").states
    assert list(states.index) == [
        *("hp_expander.inlet", "lp_expander.inlet", "lp_expander.outlet", "condenser.inlet"),
        *("pump.inlet", "pump.outlet", "evaporator.inlet"),
        *("drain_valve.inlet", "drain_valve.outlet"),
    ]
    assert list(states["number"]) == list(range(1, 10))
    p, h = states["pressure"].to_numpy(), states["enthalpy"].to_numpy()
    expected = PropsSI("T", "P", p, "H", h, "R1233zd(E)")
    assert states["temperature"].to_numpy() == approx(expected, abs=0.01)


def test_the_legs_of_a_branched_cycle_join_up(designed):
    legs = [x.get_xydata() for x in plot.ts(designed("closed feed heater")).lines if x.zorder == 3]
    ends = np.array([point for leg in legs for point in (leg[0], leg[-1])])
    meet = np.isclose(ends[:, None], ends[None], atol=1e-3).all(axis=2)
    assert meet.sum(axis=1).min() == 2


@pytest.mark.parametrize(
    ("loop", "fluid"),
    [(None, "Toluene"), ("bottom_pump", "R245fa"), ("r245fa", "R245fa"), ("expander", "Toluene")],
)
def test_each_loop_has_its_own_diagram(loop, fluid, designed):
    _, T = line(plot.ts(designed("cascade"), loop), "Saturation")
    assert T.max() + CELSIUS == approx(PropsSI("Tcrit", fluid), abs=0.01)


@pytest.mark.parametrize("loop", ["oil_pump", "pmup", 1])
def test_what_is_no_cycle_has_no_diagram(loop, designed):
    with pytest.raises(orc.CaseError, match=r'names no cycle.*"pump" \(MDM\)'):
        plot.ts(designed("oil loop"), loop)


def test_both_sides_of_an_exchanger_may_change_phase(designed):
    result = designed("cascade")
    assert_legible(ax := plot.tq(result, "bottom_evaporator"))
    streams = result.streams
    for fluid, side in (("Toluene", "hot"), ("R245fa", "cold")):
        own = streams[(streams[["from", "to"]] == f"bottom_evaporator.{side}").any(axis=1)]
        heat, T = line(ax, fluid)
        h = own["enthalpy"].min() + 1e3 * heat / own["flow"].iloc[0]
        expected = PropsSI("T", "P", own["pressure"].iloc[0], "H", h, fluid)
        assert approx(expected - CELSIUS, abs=0.05) == T
    assert "Pinch 8 K" in texts(ax)


def test_neither_side_of_an_exchanger_need_be_a_working_fluid(designed):
    ax = plot.tq(designed("oil loop"), "boiler")
    (heat, oil), (_, gas) = line(ax, "T66"), line(ax, "Source")
    assert oil[heat.argsort()[[0, -1]]] == approx([250, 310], abs=0.01)
    h = PropsSI("H", "T", gas + CELSIUS, "P", 101325, "Air")
    assert heat == approx(2.5 * (h - h.min()) / 1e3, abs=1)


def test_names_do_not_matter(renamed):
    assert list(renamed.states.index) == [
        *("turbine.inlet", "turbine.outlet", "feed.inlet", "feed.outlet")
    ]
    assert list(renamed.components.index) == [
        "well",
        "river",
        "feed",
        "boiler",
        "turbine",
        "cooler",
    ]
    assert "turbine.power" in str(renamed) and "River pump or fans" in str(renamed)
    assert plot.tq(renamed).get_label() == "T-Q diagram: boiler"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes", "idle"),
    [
        (
            "two cycles",
            {"ht_evaporator.hot_outlet_temperature": "free", "ht_expander.efficiency": 0.3},
            "HT expander",
        ),
        ("split feed", {"preheater.cold_flow": "free"}, "recuperator"),
    ],
)
def test_an_idle_part_is_named_and_not_drawn(name, changes, idle, tmp_path):
    result = orc.design(PLANTS[name], changes)
    result.report(tmp_path / "plant.html", corrections=False)
    shown = [text.lower() for text in texts(plot.flowsheet(result))]
    assert [x[:10] for x in shown if idle.lower() in x] == ["not in use"]
    assert len(result.states) == {"two cycles": 4, "split feed": 5}[name]


def test_the_losses_of_a_real_plant_are_listed(designed):
    result = designed("losses")
    for words in ("source.power", "auxiliary_power", "Source pump or fans", "Auxiliaries"):
        assert words in str(result)
    ends = result["sink.temperature"], result["sink.outlet_temperature"]
    heat = result["sink.flow"] * np.ptp(PropsSI("H", "T", ends, "P", 2e5, "Water"))
    assert result["sink.duty"] == approx(heat, rel=1e-3)


@pytest.mark.slow
def test_a_page_has_a_diagram_for_each_loop_and_each_exchanger(designed, tmp_path):
    designed("cascade").report(tmp_path / "plant.html", corrections=False)
    page = (tmp_path / "plant.html").read_text("utf-8")
    counts = [page.count(f"<figcaption>{x}") for x in ("Flowsheet", "T-s", "Log p-h", "T-Q")]
    assert counts == [1, 2, 2, 3] and "Streams of R245fa" in page and "format = 2" in page


def test_the_streams_go_to_json_and_to_files_in_an_engineers_units(run):
    orc.load(RENAMED).save("plant.toml")
    output = run("design plant.toml --json --out plant.xlsx --streams streams.csv")
    (well,) = (row for row in json.loads(output.stdout)["streams"] if row["from"] == "well")
    assert (well["to"], well["temperature"], well["quality"]) == (
        "boiler.hot",
        approx(433.15),
        None,
    )
    assert openpyxl.load_workbook("plant.xlsx").sheetnames == ["Results", "Streams"]
    for table in (pd.read_csv("streams.csv"), pd.read_excel("plant.xlsx", "Streams")):
        row = table.set_index("from").loc["well"]
        assert list(row[["flow [kg/s]", "pressure [bar]", "temperature [degC]"]]) == [30, 15, 160]


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--streams s.txt", "must end in .csv or .xlsx"),
        ("--streams s.csv --out s.csv", "two outputs"),
        ("--streams s.csv --vary 'source.flow=8,9 kg/s'", "for one point"),
    ],
)
def test_streams_that_cannot_be_written_are_refused_before_the_work(run, flags, reason):
    output = run(f"design given.toml {flags}")
    assert output.exit_code == 2 and reason in output.stderr
    assert [path.name for path in Path().iterdir()] == ["given.toml"]


def test_a_sweep_knows_the_units_of_any_component(renamed, tmp_path):
    table = orc.sweep(orc.design, RENAMED, {"well.temperature": ["150 degC", "160 degC"]})
    joined = pd.concat({"a": table, "b": table.drop(columns="feed.power")}, names=["site"])
    joined.attrs.clear()
    for each in (table, table[["well.temperature"]], joined):
        assert list(orc.in_engineering_units(each)["well.temperature [degC]"])[:2] == [150, 160]
    assert plot.sweep(joined).get_xlabel() == "Well temperature [°C]"
    orc.write_report(table, tmp_path / "sweep.html")
    assert "boiler\npressure\nbar" in (tmp_path / "sweep.html").read_text("utf-8")
    assert "site.temperature" in orc.in_engineering_units(table.assign(**{"site.temperature": 20}))
    assert orc.in_engineering_units(renamed.streams)["temperature [degC]"].max() == approx(160)
