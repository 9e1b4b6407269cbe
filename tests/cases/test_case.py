"""Reading values, changing cases, and the errors on the way."""

import math
import pickle

import pint
import pytest
from plants import built, simple

import orc_flowsheet as orc


@pytest.mark.parametrize(
    ("name", "given", "si"),
    [
        ("source.temperature", "150 degC", 423.15),
        ("source.temperature", "150°C", 423.15),
        ("source.temperature", "302 degF", 423.15),
        ("source.temperature", "761.67 degR", 423.15),
        ("source.temperature", 423.15, 423.15),
        ("source.temperature", pint.Quantity(150, "degC"), 423.15),
        ("sink.temperature", "−5 C", 268.15),
        ("evaporator.pinch", "10 degC", 10),
        ("evaporator.pinch", "18 degF", 10),
        ("evaporator.pinch", pint.Quantity(10, "delta_degC"), 10),
        ("source.flow", "36 t/h", 10),
        ("source.flow", "8,5 kg/s", 8.5),
        ("source.flow", "36 000 kg/h", 10),
        ("source.flow", "36,000.0 kg/h", 10),
        ("source.flow", "36.000,0 kg/h", 10),
        ("sink.efficiency", "0,700", 0.7),
        ("source.flow", pint.Quantity(36, "t/h"), 10),
        ("source.pressure", "9 barg", 1001325),
        ("source.pressure", "30 mbarg", 104325),
        ("source.pressure", "1 MPa", 1e6),
        ("source.pressure", "145 psia", 999739.8),
        ("source.heat_capacity", "4.2 kJ/kg/K", 4200),
        ("source.heat_capacity", "1 kcal/(kg degC)", 4184),
        ("sink.efficiency", "70 %", 0.7),
        ("sink.efficiency", "0.7", 0.7),
        ("expander.speed", "3000 rpm", 100 * math.pi),
        ("expander.speed", "50 Hz", 100 * math.pi),
        ("expander.vane_angle", "18°", math.pi / 10),
        ("pump.design_flow", "36 m3/h", 0.01),
    ],
)
def test_a_value_is_read_into_si(name, given, si):
    assert built().changed({name: given})[name] == pytest.approx(si)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"source.temperature": "150"}, 'has no unit. Write "150 degC"'),
        ({"source.temperature": "150 bar"}, "not in a unit of a temperature"),
        ({"source.temperature": "hot"}, "is not a temperature"),
        ({"source.temperature": math.nan}, "not a finite number"),
        ({"source.temperature": "1 K**9**9**9"}, "not in a unit"),
        ({"source.temperature": True}, "is not a temperature"),
        ({"source.flow": "1,500 kg/h"}, "decimal comma or a thousands one"),
        ({"source.flow": "-1 kg/s"}, "must be above 0 kg/s"),
        ({"source.temprature": "150 degC"}, 'Did you mean "source.temperature"'),
        ({"superheat": "5 K"}, 'Did you mean "evaporator.superheat"'),
        ({"expander.efficiency": 80}, 'Did you mean "80 %"'),
        ({"expander.vane_angle": "12 deg"}, 'belongs to expander.model = "radial"'),
        ({"expander.model": "radiall"}, 'Did you mean "radial"'),
        ({"evaporator.cells": 0}, "whole number from 1"),
        ({"evaporator.pinch.max": "5 K"}, "is a lower limit"),
        ({"evaporator.superheat": {"min": "9 K", "max": "3 K"}}, "min is above"),
        ({"source": "Water"}, "is a section"),
        ({"fluid": "Isobutene2"}, 'fluid = "Isobutene2" is not a known fluid. Did you mean'),
        ({"source.fluid": "Brine"}, "is not a known pure fluid or liquid"),
        ({"source.temperature": "9**9**9 K"}, "not in a unit"),
        ({"source.flow": "36 tons/h"}, "more than one ton"),
        ({"source.flow": "36 mt/h"}, "more than one ton"),
        ({"source.flow": 10**400}, "not a finite number"),
    ],
)
def test_a_bad_entry_is_named_with_its_cause(changes, message):
    with pytest.raises(orc.CaseError, match=message) as caught:
        simple().changed(changes)
    assert next(iter(changes)) in str(caught.value)


def test_a_fluid_may_be_typed_on_an_east_asian_keyboard():
    assert orc.design(simple(fluid="Ｒ６００ａ"))["net_power"] == pytest.approx(334.76e3, rel=1e-3)


def test_every_error_is_reported_at_once():
    wrong = {"expander.model": "radiall", "fluid": "R9", "source.flow": "10", "sink.hed": "5 m"}
    with pytest.raises(orc.CaseError) as caught:
        simple().changed(wrong | {"expander.vane_angle": "12 deg"})
    assert [line.split()[0] for line in str(caught.value).splitlines()] == list(wrong)


def test_limits_and_fixed_values_replace_each_other():
    def superheat(case):
        return {name: x for name, x in case.entries.items() if "superheat" in name}

    limited = simple().changed({"evaporator.superheat.min": "3 K", "evaporator.superheat.max": 40})
    assert superheat(limited) == {"evaporator.superheat.min": 3, "evaporator.superheat.max": 40}
    assert superheat(limited.changed({"evaporator.superheat": 7})) == {"evaporator.superheat": 7}
    assert superheat(limited.changed({"evaporator.superheat": "free"})) == {}
    replaced = limited.changed({"evaporator.superheat": {"max": 9}})
    assert superheat(replaced) == {"evaporator.superheat.max": 9}


def test_the_simple_model_inherits_the_assumed_efficiency():
    case = orc.load("geothermal-subcritical").changed({"expander.design_efficiency": 0.85})
    assert case.changed({"expander.model": "simple"})["expander.efficiency"] == 0.85


def test_a_case_cannot_change_but_can_travel():
    case = simple()
    with pytest.raises(TypeError):
        case.entries["source.flow"] = 1.0
    assert pickle.loads(pickle.dumps(case)) == case
