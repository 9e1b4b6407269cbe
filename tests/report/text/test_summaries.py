"""What the terminal shows of a result and of a sweep."""

import re

import pytest
from plants import simple

import orc_flowsheet as orc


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


def test_a_plant_that_never_pays_back_says_so():
    result = orc.design(simple(**{"economics.electricity_price": "1 USD/MWh"}))
    assert re.search(r"payback +never", str(result))


def test_a_sweep_shows_money_when_it_is_varied(run):
    assert "USD" not in run("design given.toml --vary 'source.flow=9,10 kg/s'").stdout
    assert "USD/MWh" in run("design given.toml --vary 'economics.upkeep=1,2 %'").stdout


def test_the_table_of_states_gives_a_phase_and_no_quality(subcritical, transcritical):
    """The case asks for superheat and subcooling, and isobutane gets drier as it expands."""
    text = str(subcritical)
    assert re.search(r"^ *State .* entropy +phase$", text, re.MULTILINE)
    for state, phase in (
        ("expander inlet", "vapour"),
        ("expander outlet", "vapour"),
        ("pump inlet", "liquid"),
        ("pump outlet", "liquid"),
    ):
        assert re.search(rf"^ *{state} .*\) +{phase}$", text, re.MULTILINE)
    assert re.search(r"^ *expander inlet .* supercritical$", str(transcritical), re.MULTILINE)
    assert subcritical.states.loc["pump.outlet", "quality"] < 0
