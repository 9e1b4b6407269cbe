"""Saved networks at part load, against TESPy's simulation of the same hardware.

TESPy gets the conductances of our design, and the controls of our optimum: the evaporating and
bleed pressures, the cooling flow and the bypass. It finds the rest with its own equations, cells
and properties, starting from the design point.
"""

import logging
from itertools import pairwise

import pytest
from pytest import approx
from scipy.constants import g
from tespy import components as parts
from tespy.connections import Connection
from tespy.networks import Network
from tespy.tools.logger import get_logger

import orc_flowsheet as orc

PORTS = {"": "1", "hot": "1", "cold": "2", "second": "2"}


class Peer:
    """A TESPy network, wired by lists of names. `ours` is our operating point."""

    def __init__(self, design, ours, sections):
        get_logger().setLevel(logging.CRITICAL)
        self.design, self.ours, self.sections = design, ours, sections
        self.network, self.parts, self.pipes = Network(iterinfo=False), {}, {}
        self.like = {}  # for a port that only TESPy has: ours that starts it

    def add(self, kind, *names, **settings):
        self.parts |= {name: kind(name, **settings) for name in names}

    def add_exchangers(self, *names):
        for name in names:
            size = {"UA": self.design[f"{name}.conductance"], "num_sections": self.sections}
            self.add(parts.SectionedHeatExchanger, name, dp1=0, dp2=0, **size)

    def close(self, name, behind):
        self.add(parts.CycleCloser, name)
        self.like[name] = behind

    def join(self, *path):
        for start, end in pairwise(path):
            (origin, _, out), (destination, _, into) = start.partition("."), end.partition(".")
            self.pipes[start, end] = pipe = Connection(
                self.parts[origin], f"out{PORTS[out]}", self.parts[destination], f"in{PORTS[into]}"
            )
            self.network.add_conns(pipe)

    def add_stream(self, name, fluid, through, **state):
        self.add(parts.Source, name)
        self.add(parts.Sink, f"{name}_end")
        self.join(name, through, f"{name}_end")
        self.leaving(name).set_attr(fluid={fluid: 1}, **state)

    def add_cooling(self, condenser, celsius):
        flow = self.ours["sink.flow"]
        self.add_stream("sink", "Water", f"{condenser}.cold", p=2e5, T=celsius + 273.15, m=flow)

    def leaving(self, port):
        return next(pipe for (start, _), pipe in self.pipes.items() if start == port)

    def solve(self, load):
        streams = self.design.streams
        for (start, _), pipe in self.pipes.items():
            like = streams[streams["from"] == self.like.get(start, start)].iloc[0]
            pipe.set_attr(m0=load * like.flow, p0=like.pressure, h0=like.enthalpy)
        self.network.solve("design")
        assert self.network.status == 0

    @property
    def net_power(self):
        machines = [x for x in self.parts.values() if isinstance(x, parts.Turbine | parts.Pump)]
        cooling_pump = self.leaving("sink").m.val_SI * g * 15 / 0.75
        return -sum(x.P.val_SI for x in machines) - cooling_pump


def gas_engine(peer, load):
    peer.add(parts.Pump, "pump", eta_s=0.72)
    peer.add(parts.Turbine, "expander", eta_s=0.82)
    peer.close("closer", "condenser.hot")
    peer.add_exchangers("preheater", "evaporator", "condenser")
    peer.join("closer", "pump", "preheater.cold", "evaporator.cold", "expander")
    peer.join("expander", "condenser.hot", "closer")
    vapour = {"fluid": {"Isopentane": 1}, "p": peer.ours["evaporator.pressure"], "td_dew": 2}
    peer.leaving("evaporator.cold").set_attr(**vapour)
    peer.leaving("condenser.hot").set_attr(td_bubble=1)
    passing = load * 2.5 - peer.ours["bypass_valve.flow"]
    peer.add_stream("exhaust", "Air", "evaporator.hot", p=101325, T=723.15, m=passing)
    peer.add_stream("jacket", "Water", "preheater.hot", p=3e5, T=363.15, m=load * 12)
    peer.add_cooling("condenser", 25)


def bleed(peer, load):
    peer.add(parts.Pump, "feed_pump", "condensate_pump", eta_s=0.72)
    peer.add(parts.Turbine, "hp_expander", "lp_expander", eta_s=0.82)
    peer.add(parts.Splitter, "split")
    peer.add(parts.Merge, "heater")
    peer.close("closer", "feed_pump")
    peer.like |= {"split": "hp_expander", "split.second": "hp_expander", "heater": "feed_pump"}
    peer.add_exchangers("evaporator", "condenser")
    peer.join("closer", "evaporator.cold", "hp_expander", "split", "lp_expander", "condenser.hot")
    peer.join("condenser.hot", "condensate_pump", "heater", "feed_pump", "closer")
    peer.join("split.second", "heater.second")
    vapour = {"fluid": {"R1233zd(E)": 1}, "p": peer.ours["evaporator.pressure"], "td_dew": 2}
    peer.leaving("evaporator.cold").set_attr(**vapour)
    peer.leaving("heater").set_attr(p=peer.ours["hp_expander.outlet_pressure"], x=0)
    peer.leaving("condenser.hot").set_attr(td_bubble=1)
    peer.add_stream("source", "Water", "evaporator.hot", p=15e5, T=433.15, m=load * 30)
    peer.add_cooling("condenser", 20)


def waste_steam(peer, load):
    peer.add(parts.Pump, "pump", eta_s=0.72)
    peer.add(parts.Turbine, "expander", eta_s=0.82)
    peer.close("closer", "condenser.hot")
    peer.add_exchangers("evaporator", "condenser")
    peer.join("closer", "pump", "evaporator.cold", "expander", "condenser.hot", "closer")
    vapour = {"fluid": {"R1233zd(E)": 1}, "p": peer.ours["evaporator.pressure"], "td_dew": 2}
    peer.leaving("evaporator.cold").set_attr(**vapour)
    peer.leaving("condenser.hot").set_attr(td_bubble=1)
    peer.add_stream("source", "Water", "evaporator.hot", p=2.5e5, x=1, m=load * 3)
    peer.add_cooling("condenser", 22)


def cascade(peer, load):
    peer.add(parts.Pump, "pump", "bottom_pump", eta_s=0.72)
    peer.add(parts.Turbine, "expander", "bottom_expander", eta_s=0.82)
    peer.close("top", "bottom_evaporator.hot")
    peer.close("bottom", "bottom_condenser.hot")
    peer.add_exchangers("evaporator", "bottom_evaporator", "bottom_condenser")
    peer.join("top", "pump", "evaporator.cold", "expander", "bottom_evaporator.hot", "top")
    peer.join("bottom", "bottom_pump", "bottom_evaporator.cold", "bottom_expander")
    peer.join("bottom_expander", "bottom_condenser.hot", "bottom")
    for name, fluid in (("evaporator", "Toluene"), ("bottom_evaporator", "R245fa")):
        vapour = {"fluid": {fluid: 1}, "p": peer.ours[f"{name}.pressure"], "td_dew": 2}
        peer.leaving(f"{name}.cold").set_attr(**vapour)
    peer.leaving("bottom_evaporator.hot").set_attr(x=0)
    peer.leaving("bottom_condenser.hot").set_attr(td_bubble=1)
    passing = load * 8 - peer.ours["bypass_valve.flow"]
    peer.add_stream("source", "Air", "evaporator.hot", p=101325, T=753.15, m=passing)
    peer.add_cooling("bottom_condenser", 18)


PLANTS = {"gas-engine": gas_engine, "bleed": bleed, "waste-steam": waste_steam, "cascade": cascade}
LOAD = 0.7


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "cells", "sections"),
    [
        ("gas-engine", 4, 20),  # our default cells, against a fine grid
        ("bleed", 4, 20),
        ("waste-steam", 4, 20),
        ("cascade", 1, 1),  # one grid for both: on those above, they differ by 0.15 %
    ],
)
def test_tespy_finds_the_same_power_and_states_at_part_load(name, cells, sections, tmp_path):
    exchangers = orc.load(name).network.of_type("exchanger", "evaporator", "condenser")
    design = orc.design(name, {f"{x}.cells": cells for x in exchangers})
    design.plant.save(tmp_path / "plant.toml")
    flows = [f"{source}.flow" for source in design.plant.network.of_type("source")]
    ours = orc.operate(tmp_path / "plant.toml", {x: LOAD * design[x] for x in flows})
    peer = Peer(design, ours, sections)
    PLANTS[name](peer, LOAD)
    peer.solve(LOAD)

    streams = ours.streams[~ours.streams["from"].duplicated(keep=False)].set_index("from")
    streams = streams[streams.index.isin([start for start, _ in peer.pipes])]
    theirs = [peer.leaving(start) for start in streams.index]
    assert len(theirs) >= 8
    assert ours["net_power"] == approx(peer.net_power, rel=1e-3)
    assert list(streams.flow) == approx([x.m.val_SI for x in theirs], rel=1e-3)
    assert list(streams.pressure) == approx([x.p.val_SI for x in theirs], rel=1e-3)
    assert list(streams.temperature) == approx([x.T.val_SI for x in theirs], rel=1e-3)
