"""A live comparison with TESPy, under its own optimiser."""

import pytest
from plants import CELSIUS, simple
from pytest import approx

import orc_flowsheet as orc
from benchmarks.baselines import tespy_model

ONE_CELL = {"evaporator.cells": 1, "condenser.cells": 1}  # as TESPy has it


@pytest.mark.parametrize("celsius", [135, 160])
def test_tespy_designs_the_same_cycle(celsius, monkeypatch):
    monkeypatch.setattr(tespy_model, "WATER", "Water")  # IF97's T(p, h) errs by up to 25 mK
    best = orc.design(simple(), {"source.temperature": celsius + CELSIUS})
    peer = tespy_model.Designer()
    assert best["net_power"] == approx(peer.design(celsius), rel=2e-4)

    model = peer.model  # its optimum is flat, so the states are compared at our pressures
    model.vapour.set_attr(p=best["evaporator.pressure"])
    model.exhaust.set_attr(p=best["condenser.pressure"])
    model.solve()
    assert best["mass_flow"] == approx(model.vapour.m.val_SI, rel=2e-4)
    assert best["sink.flow"] == approx(model.sink.m.val_SI, rel=1e-3)
    assert best["expander.outlet_temperature"] == approx(model.exhaust.calc_T(), abs=0.01)
    assert best["source.outlet_temperature"] == approx(model.reinjection.calc_T(), abs=0.01)


def test_tespy_operates_the_same_plant_to_the_same_power():
    plant, peer = orc.design(simple(**ONE_CELL)).plant, tespy_model.Operator()
    for source, sink in ((140, 25), (160, 12)):
        changes = {"source.temperature": source + CELSIUS, "sink.temperature": sink + CELSIUS}
        assert orc.operate(plant, changes)["net_power"] == approx(peer.operate(source, sink), 1e-3)
