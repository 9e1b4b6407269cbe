"""Our units as an IDAES user meets them: wired by hand, initialised, reported and diagnosed."""

import io
import logging
import re

import ht
import pyomo.environ as pyo
import pytest
from CoolProp.CoolProp import PropsSI
from idaes.core import FlowsheetBlock
from idaes.core.util import DiagnosticsToolbox
from idaes.core.util.exceptions import InitializationError
from idaes.core.util.initialization import propagate_state
from idaes.core.util.model_statistics import degrees_of_freedom
from idaes.models.unit_models import Heater
from pyomo.network import Arc
from pytest import approx

import orc_flowsheet as orc

FLUID, FLOW, LOW, HIGH = "R245fa", 2.0, 2e5, 10e5
LIQUID, VAPOUR, EXHAUST = (LOW, "T", 300), (HIGH, "T", 375), (LOW, "T", 335)
HOT_WATER, COLD_WATER = (5e5, "T", 405), (2e5, "T", 288)


def enthalpy(state, fluid=FLUID):
    return PropsSI("H", "P", *state, fluid)


def isentropic_change(state, p):
    return enthalpy((p, "S", PropsSI("S", "P", *state, FLUID))) - enthalpy(state)


def flowsheet():
    model = pyo.ConcreteModel()
    model.fs = FlowsheetBlock(dynamic=False)
    model.fs.fluid = orc.WorkingFluid(fluid=FLUID)
    model.fs.water = orc.WorkingFluid(fluid="Water", phase="liquid")
    return model, model.fs


def feed(port, state, flow=FLOW, fluid=FLUID):
    port.flow_mass.fix(flow)
    port.pressure.fix(state[0])
    port.enth_mass.fix(enthalpy(state, fluid))


def machine(name, state, p):
    model, fs = flowsheet()
    fs.unit = getattr(orc.components, name)(property_package=fs.fluid)
    feed(fs.unit.inlet, state)
    fs.unit.outlet.pressure.fix(p)
    return model, fs.unit


def reported(unit, name):
    unit.report(ostream=(text := io.StringIO()))
    return float(re.search(rf"{name} : +(\S+) : +watt", text.getvalue())[1])


def diagnosis(model):
    DiagnosticsToolbox(model).report_structural_issues(text := io.StringIO())
    return text.getvalue()


@pytest.fixture(scope="module")
def cycle():
    model, fs = flowsheet()
    fs.pump = orc.components.Pump(property_package=fs.fluid)
    fs.evaporator = orc.components.Exchanger(
        property_package=fs.fluid,
        secondary_package=fs.water,
        family="evaporator",
        options={"cells": 1},
    )
    fs.expander = orc.components.Expander(property_package=fs.fluid)
    fs.condenser = Heater(property_package=fs.fluid)
    fs.feed = Arc(source=fs.pump.outlet, destination=fs.evaporator.cold_inlet)
    fs.vapour = Arc(source=fs.evaporator.cold_outlet, destination=fs.expander.inlet)
    fs.exhaust = Arc(source=fs.expander.outlet, destination=fs.condenser.inlet)
    fs.condensate = Arc(source=fs.condenser.outlet, destination=fs.pump.inlet)
    pyo.TransformationFactory("network.expand_arcs").apply_to(model)
    fs.pump.mass_balance.deactivate()
    feed(fs.pump.inlet, LIQUID)
    feed(fs.evaporator.hot_inlet, HOT_WATER, 5, "Water")
    fs.pump.outlet.pressure.fix(HIGH)
    fs.pump.efficiency.fix(0.7)
    fs.expander.efficiency.fix(0.8)
    fs.live = pyo.Constraint(expr=fs.evaporator.cold_outlet_temperature == VAPOUR[2])
    for unit, arc in [(fs.pump, fs.feed), (fs.evaporator, fs.vapour), (fs.expander, fs.exhaust)]:
        unit.initialize()
        propagate_state(arc)
    fs.condenser.initialize(solver="orc_ipopt")
    assert degrees_of_freedom(model) == 0
    assert pyo.check_optimal_termination(pyo.SolverFactory("orc_ipopt").solve(model))
    return model


def test_a_cycle_with_a_stock_condenser_reports_its_duty_and_powers(cycle):
    pumping = FLOW * isentropic_change(LIQUID, HIGH) / 0.7
    power = -FLOW * isentropic_change(VAPOUR, LOW) * 0.8
    duty = FLOW * (enthalpy(VAPOUR) - enthalpy(LIQUID)) - pumping
    assert reported(cycle.fs.pump, "Power") == approx(pumping, rel=1e-4)
    assert reported(cycle.fs.expander, "Power") == approx(power, rel=1e-4)
    assert reported(cycle.fs.evaporator, "Duty") == approx(duty, rel=1e-4)
    assert -cycle.fs.condenser.heat_duty[0].value == approx(duty + pumping - power, rel=1e-5)
    leaving = PropsSI("T", "P", 5e5, "H", enthalpy(HOT_WATER, "Water") - duty / 5, "Water")
    assert pyo.value(cycle.fs.evaporator.hot_outlet_temperature) == approx(leaving, abs=0.01)


def test_the_diagnostics_find_it_square_and_regular(cycle):
    text = diagnosis(cycle)
    assert "Suggested next steps" in text
    assert "Degrees of Freedom" not in text and "singularity" not in text


@pytest.mark.parametrize(
    ("name", "state", "p"),
    [(x, LIQUID, HIGH) for x in ("Pump", "CentrifugalPump", "DisplacementPump")]
    + [(x, VAPOUR, LOW) for x in ("Expander", "NozzleTurbine", "RadialTurbine")]
    + [(x, VAPOUR, LOW) for x in ("ScrewExpander", "ScrollExpander")],
)
def test_every_machine_initialises_to_a_solution(name, state, p):
    _model, unit = machine(name, state, p)
    unit.initialize()
    change, ideal = unit.outlet.enth_mass[0].value - enthalpy(state), isentropic_change(state, p)
    assert pyo.value(unit.efficiency) == approx(min(change / ideal, ideal / change), rel=1e-4)
    assert reported(unit, "Power") == approx(FLOW * abs(change), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "family", "own", "other", "duty"),
    [
        ("Exchanger", "condenser", EXHAUST, COLD_WATER, 430e3),
        ("Exchanger", "recuperator", (HIGH, "T", 300), EXHAUST, 30e3),
        ("ZonedExchanger", "exchanger", (HIGH, "T", 300), HOT_WATER, 100e3),
        ("PlateExchanger", "evaporator", (HIGH, "T", 300), HOT_WATER, 490e3),
    ],
)
def test_every_exchanger_initialises_to_the_duty_beside_it(name, family, own, other, duty):
    _model, fs = flowsheet()
    package = fs.fluid if family == "recuperator" else fs.water
    fs.unit = unit = getattr(orc.components, name)(
        property_package=fs.fluid, secondary_package=package, family=family, options={"cells": 1}
    )
    fluid, flow = (FLUID, FLOW) if family == "recuperator" else ("Water", 15)
    feed(unit.inlet, own)
    feed(unit.secondary_inlet, other, flow, fluid)
    fs.given = pyo.Constraint(expr=unit.duty == duty)
    unit.initialize()
    h = enthalpy(other, fluid) + (duty if family == "condenser" else -duty) / flow
    leaving = unit.secondary_outlet_state[0]
    expected = PropsSI("T", "P", leaving.pressure.value, "H", h, fluid)
    assert pyo.value(leaving.temperature) == approx(expected, abs=0.01)


def test_a_valve_and_a_separator_flash_a_liquid():
    _model, fs = flowsheet()
    fs.valve = orc.components.Valve(property_package=fs.fluid)
    fs.drum = orc.components.Separator(property_package=fs.fluid)
    fs.wet = Arc(source=fs.valve.outlet, destination=fs.drum.inlet)
    feed(fs.valve.inlet, (HIGH, "T", 355))
    fs.valve.outlet.pressure.fix(LOW)
    fs.valve.initialize()
    propagate_state(fs.wet)
    fs.drum.initialize()
    quality = PropsSI("Q", "P", LOW, "H", enthalpy((HIGH, "T", 355)), FLUID)
    assert fs.drum.vapour_outlet.flow_mass[0].value == approx(FLOW * quality, rel=1e-4)
    assert not fs.drum.inlet.flow_mass[0].fixed


def test_a_pump_that_is_fed_vapour_says_so():
    _model, pump = machine("Pump", EXHAUST, HIGH)
    with pytest.raises(InitializationError, match=r"fs\.unit\.inlet takes liquid.*quality of 1\.1"):
        pump.initialize()
    with pytest.warns(UserWarning, match="takes liquid"):
        pump.report(ostream=io.StringIO())


def test_too_much_fixed_is_an_error_that_leaves_the_inlet_free():
    _model, expander = machine("Expander", VAPOUR, LOW)
    expander.inlet.flow_mass.unfix()
    expander.outlet.flow_mass.fix(3)
    expander.efficiency.fix(0.8)
    with pytest.raises(InitializationError, match="too many fixed"):
        expander.initialize()
    assert not expander.inlet.flow_mass[0].fixed


def test_the_units_of_a_built_network_initialise_and_report():
    best, model = orc.design("gas-engine"), orc.build("gas-engine")
    for name in ("preheater", "evaporator", "expander", "exhaust"):
        model.fs.component(name).initialize()
    assert reported(model.fs.preheater, "Duty") == approx(best["preheater.duty"], rel=1e-4)
    assert reported(model.fs.expander, "Power") == approx(best["expander.power"], rel=1e-4)
    assert orc.solve(model)["net_power"] == approx(best["net_power"], rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("case", ["gas-engine", "geothermal-subcritical-plant"])
def test_the_diagnostics_run_on_a_built_model(case, caplog):
    caplog.set_level(logging.CRITICAL, "pyomo")  # its line for each equation's units is slow
    one_cell = {"evaporator.cells": 1, "condenser.cells": 1}
    text = diagnosis(orc.build(case, one_cell))
    assert "Over-Constrained Set: 0 variables" in text and "Suggested next steps" in text


def test_an_equation_prints_its_properties_as_calls(cycle):
    printed = str(cycle.fs.pump.ideal.pressure.expr)
    assert printed.startswith("state(fs.pump.ideal.T, fs.pump.ideal.log_density).p")


def test_a_given_shell_and_tube_initialises_to_its_duty():
    _model, fs = flowsheet()
    fs.unit = unit = orc.components.ShellAndTube(
        property_package=fs.fluid, secondary_package=fs.water, family="exchanger"
    )
    feed(unit.inlet, (HIGH, "T", 300))
    feed(unit.secondary_inlet, HOT_WATER, 15, "Water")
    sizes = {"shell_diameter": 0.25, "tube_length": 0.5, "baffle_spacing": 0.1, "pitch_ratio": 1.25}
    for name, size in (
        sizes | {"shells_in_series": 1, "shells_in_parallel": 1, "margin": 0}
    ).items():
        getattr(unit, name).fix(size)
    unit.initialize()
    gained = FLOW * (unit.outlet.enth_mass[0].value - enthalpy((HIGH, "T", 300)))
    ends = [
        pyo.value(getattr(unit, f"{x}let_temperature"))
        for x in ("hot_in", "hot_out", "cold_in", "cold_out")
    ]
    passed = pyo.value(unit.overall_coefficient * unit.area) * ht.LMTD(*ends)
    assert gained == approx(passed, rel=0.01)
