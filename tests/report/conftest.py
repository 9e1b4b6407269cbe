"""Results and tables that are solved once for all of these tests."""

import pickle

import matplotlib.pyplot as plt
import pytest
from plants import CELSIUS, simple

import orc_flowsheet as orc

KILN = {
    "title": "<b>7</b> kilns for $5_^{ to $6, with a name that goes on for longer than one line",
    "fluid": "Toluene",
    "source": {"fluid": "Air", "temperature": "350 degC", "flow": "20 kg/s"},
    "sink": {"fluid": "Air", "temperature": "25 degC", "pressure_rise": "150 Pa"},
    "evaporator": {"pinch": "20 K"},
    "condenser": {"pinch": "10 K"},
}


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


@pytest.fixture(scope="session")
def subcritical():
    """Its turbine is sized after the cycle."""
    return orc.design("geothermal-subcritical")


@pytest.fixture(scope="session")
def transcritical():
    """In operation, and as it comes back from a worker."""
    return pickle.loads(pickle.dumps(orc.operate("geothermal-transcritical-plant")))


@pytest.fixture(scope="session")
def kiln():
    return orc.design(KILN)


@pytest.fixture(scope="session")
def recuperated():
    return orc.design(simple(recuperator=True))


@pytest.fixture(scope="session")
def dual():
    return orc.design(simple(layout="dual-pressure"))


@pytest.fixture(scope="session")
def both():
    """Its case speaks of money."""
    extras = {"economics.overhead": "20 %", "economics.other_cost": "500000 USD"}
    return orc.design(simple(layout="dual-pressure", recuperator=True, **extras))


@pytest.fixture(scope="session")
def idle():
    return orc.design(simple(recuperator=True, **{"source.outlet_temperature": "free"}))


@pytest.fixture(scope="session")
def front():
    return orc.pareto("flue-gas-cost", "thermal_efficiency", "specific_cost", count=7)


@pytest.fixture(scope="session")
def grid():
    """At 20 °C the source is too cold. The reinjection limit binds, except at 135 °C."""
    temperatures = [CELSIUS + T for T in (20, 120, 135, 160, 170)]
    points = {"source.temperature": temperatures, "source.flow": [8.0, 10.0]}
    return orc.sweep(
        orc.design, simple().changed({"source.outlet_temperature.min": "69 degC"}), points
    )


@pytest.fixture(scope="session")
def ranked():
    return orc.screen(simple(), fluids=["Isobutane", "R245fa"], cycles="subcritical")
