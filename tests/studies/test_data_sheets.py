"""Values of the design point alone, and a bypass for too much heat."""

from pathlib import Path

import pytest
from click.testing import CliRunner

import orc_flowsheet as orc
from orc_flowsheet.cli import main
from orc_flowsheet.studies.design.held import held_note

CASE = {
    "fluid": "R134a",
    "source": {"fluid": "Water", "temperature": "73 degC", "flow": 33},
    "sink": {"fluid": "Water", "temperature": "5 degC"},
    "evaporator": {"pinch": 1, "superheat": 4},
    "condenser": {"pinch": 1, "subcooling": 1},
}
SHEET = {
    "evaporator.pressure": 16e5,
    "condenser.pressure": 4.4e5,
    "source.outlet_temperature": 328.0,
    "sink.flow": 100.0,
}
MARKED = {name: {"design": value} for name, value in SHEET.items()}


def test_a_design_value_holds_while_sizing_and_is_free_in_operation():
    result = orc.design(CASE, MARKED | {"evaporator.pressure.max": 17e5})
    assert [result[name] for name in SHEET] == pytest.approx(list(SHEET.values()))
    assert not result.warnings
    assert not SHEET.keys() & result.plant.entries.keys()
    hot = orc.operate(result.plant, {"source.temperature": "95 degC"})
    assert hot["evaporator.pressure"] == pytest.approx(17e5)
    assert hot["sink.flow"] == pytest.approx(100)


def test_design_values_are_saved_as_they_were_written(tmp_path):
    case = orc.load(CASE, MARKED | {"evaporator.pressure.max": 17e5})
    case.save(tmp_path / "case.toml")
    assert 'design = "16 bar"' in (tmp_path / "case.toml").read_text("utf-8")
    assert orc.load(tmp_path / "case.toml").entries == pytest.approx(dict(case.entries))


def test_a_plain_value_replaces_a_design_value():
    case = orc.load(CASE, MARKED).changed({"sink.flow": 90, "evaporator.pressure.design": "free"})
    assert sorted(case.design_values) == ["condenser.pressure", "source.outlet_temperature"]
    assert not case.mentions("evaporator.pressure")


def test_an_input_cannot_be_a_design_value():
    with pytest.raises(orc.CaseError, match=r"source\.temperature is no result"):
        orc.load(CASE, {"source.temperature.design": 350})


@pytest.mark.parametrize("models", [{}, {"expander.model": "radial", "evaporator.model": "zoned"}])
def test_whatever_design_saves_operate_runs(models):
    result = orc.design(CASE, SHEET | models)
    assert any("too few controls" in warning for warning in result.warnings)
    assert orc.operate(result.plant)["net_power"] >= result["net_power"] * (1 - 1e-6)


def test_saving_names_the_values_that_use_up_a_control(tmp_path):
    orc.load(CASE, {"sink.outlet_temperature": "10 degC"}).save(tmp_path / "case.toml")
    arguments = ["design", str(tmp_path / "case.toml"), "--save", str(tmp_path / "plant.toml")]
    assert "holds sink.outlet_temperature at every" in CliRunner().invoke(main, arguments).output


def test_a_bypass_keeps_the_limits_on_too_much_heat():
    plant = orc.design(CASE, {"sink.head": 10, "evaporator.pinch": 5, "condenser.pinch": 5})
    limits = {"evaporator.pressure.max": plant["evaporator.pressure"]}
    limits |= {"mass_flow.max": plant["mass_flow"], "source.temperature": "90 degC"}
    with pytest.raises(orc.InfeasibleError):
        orc.operate(plant.plant, limits)
    point = orc.operate(plant.plant, limits | {"source.bypass": True})
    assert point["source_bypass_valve.flow"] + point["evaporator.hot_flow"] == pytest.approx(33)
    assert point["net_power"] == pytest.approx(plant["net_power"], rel=0.02)
    usual = orc.operate(plant.plant, {"source.bypass": True})
    assert usual["net_power"] == pytest.approx(orc.operate(plant.plant)["net_power"], rel=1e-5)


def test_the_pressures_of_an_oil_loop_use_up_no_control():
    plant = orc.load(Path(__file__).with_name("cement-plant.toml"))
    assert plant["oil_pump.pressure_rise"] == 4e5
    assert held_note(plant.changed({"oil_pump.inlet_pressure": "3 bar"})) == []
    (note,) = held_note(plant.changed({"pump.pressure_rise": "20 bar"}))
    assert "holds pump.pressure_rise at every" in note


@pytest.mark.parametrize("written", ["Seawater", "INCOMP::MITSW-3.5%"])
def test_a_stream_has_the_name_of_its_fluid_as_it_was_written(written):
    streams = orc.design(CASE, {"sink.fluid": written, "sink.head": "10 m"}).streams
    assert set(streams["fluid"]) == {"R134a", "Water", written}
    assert streams["entropy"].notna().all()
