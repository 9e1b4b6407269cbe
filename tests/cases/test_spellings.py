"""Units as engineers write them. The factors are those of NIST Special Publication 811."""

import math
import re

import pytest
from CoolProp.CoolProp import PropsSI
from plants import simple
from pytest import approx

import orc_flowsheet as orc
from orc_flowsheet.cases import units
from orc_flowsheet.cases.conversion import to_si

ATM, PSI, BTU, POUND, CUBIC_FOOT = 101325, 6894.757, 1055.056, 0.4535924, 0.02831685
MOLES_IN_A_NORMAL_CUBIC_METRE = 1 / 22.41397e-3


def read(text, kind):
    return to_si(text, kind, bare_is_si=False)


@pytest.mark.parametrize(
    ("kind", "spellings", "si"),
    [
        (units.PRESSURE, "bar(a); bar (a); bar a; barA; bar abs; BAR(A); bar_abs", 1e5),
        (units.PRESSURE, "bar(g); bar g; bar-g; Bar (G); bar gauge; barü", 1e5 + ATM),
        (units.PRESSURE, "kPa abs; kPa(a); kPaa; KPA; kN/m2", 1e3),
        (units.PRESSURE, "MPa; mpa; Mpa; MPA; MPa(a); N/mm2", 1e6),
        (units.PRESSURE, "MPag; MPa(G)", 1e6 + ATM),
        (units.PRESSURE, "PSI; psi(a); lbf/in2", PSI),
        (units.PRESSURE, "PSIG; psi(g)", PSI + ATM),
        (units.PRESSURE, "kg/cm2; kgf/cm²; ata", 98066.5),
        (units.PRESSURE, "kg/cm2g; kg/cm²(g)", 98066.5 + ATM),
        (units.PRESSURE, "mmHg; mmhg", 133.3224),
        (units.PRESSURE_CHANGE, "mmH2O; mmWC", 9.80665),
        (units.PRESSURE_CHANGE, "mH2O; mWC; mWS", 9806.65),
        (units.PRESSURE_CHANGE, "inH2O; inWC", 249.0889),
        (units.PRESSURE_CHANGE, "PSI; psid", PSI),
        (units.HEAT_TRANSFER, "W/m2K; W/m²K; W/m2 K; W/m2.K; W/m²·°C; W m-2 K-1; W/(m2K)", 1),
        (units.HEAT_TRANSFER, "Btu/hr-ft2-F; BTU/(h ft² °F)", 5.678263),
        (units.CONDUCTIVITY, "W/mK; W/m-K; W/m/K", 1),
        (units.CONDUCTIVITY, "mW/(m K)", 1e-3),
        (units.FOULING, "m2K/W; m²·K/W", 1),
        (units.FOULING, "hr-ft2-F/Btu", 0.1761102),
        (units.ENTROPY, "kJ/kg°C; kJ/kg-K; KJ/KG.K; kJ kg⁻¹ K⁻¹", 1e3),
        (units.ENTROPY, "Btu/lbm-R; Btu/lb°F", 4186.8),
        (units.CONDUCTANCE, "kW/°C; kW/C; KW/K", 1e3),
        (units.POWER, "kWe; kWel; kW(e); kW_el; kWth; kWt; KWE", 1e3),
        (units.POWER, "MW; MWe; MWth; mw", 1e6),
        (units.POWER, "MMBtu/h; MMBTU/HR; mmBtu/hr", 1e6 * BTU / 3600),
        (units.POWER, "kBtu/h", 1e3 * BTU / 3600),
        (units.POWER, "hp; HP", 745.6999),
        (units.POWER, "PS", 735.4988),
        (units.MONEY_PER_POWER, "$/kWe", 1e-3),
        (units.SPEED, "r/min; RPM; min-1; min⁻¹; U/min", math.pi / 30),
        (units.MASS_FLOW, "lbm/s; lbs/sec; LB/S", POUND),
        (units.MASS_FLOW, "klb/hr; kpph", POUND / 3.6),
        (units.MASS_FLOW, "T/H; te/h; tonnes per hour", 1 / 3.6),
        (units.VOLUME_FLOW, "M3/H; m3 h-1; m³/hr; Am3/h; am3/h", 1 / 3600),
        (units.VOLUME_FLOW, "acfm; ft3/min", CUBIC_FOOT / 60),
        (units.VOLUME_FLOW, "gal/min; USgpm", 6.309020e-5),
        (units.VOLUME_FLOW, "igpm; impgal/min", 4.54609e-3 / 60),
        (units.NORMAL_VOLUME_FLOW, "Nm3/h; nm3/h; NM3/HR; Nm³/h; m3N/h; m³(n)/h", 1 / 3600),
        (units.NORMAL_VOLUME_FLOW, "kNm3/h", 1 / 3.6),
        (units.NORMAL_VOLUME_FLOW, "Nl/min", 1e-3 / 60),
        (units.NORMAL_VOLUME_FLOW, "Sm3/h at 15 degC; sm³/h @ 15°C", 273.15 / 288.15 / 3600),
        (units.NORMAL_VOLUME_FLOW, "scfm at 60 degF", CUBIC_FOOT / 60 * 491.67 / 519.67),
        (units.TORQUE, "Nm; N·m; N-m", 1),
        (units.SMALL_LENGTH, "nm", 1e-9),
        (units.TEMPERATURE, "R; °R", 5 / 9),
    ],
)
def test_usual_spellings_are_read(kind, spellings, si):
    for unit in spellings.split("; "):
        assert read(f"1 {unit}", kind) == approx(si, rel=2e-6), unit


@pytest.mark.parametrize(
    ("kind", "unit", "doubtful"),
    [
        (units.POWER, "MBtu/h", "MBtu"),
        (units.POWER, "mbtu/hr", "mbtu"),
        (units.MASS_FLOW, "Mlb/h", "Mlb"),
        (units.MASS_FLOW, "Tons/h", "Tons"),
        (units.MASS_FLOW, "MT/h", "MT"),
        (units.MASS_FLOW, "gr/s", "gr"),
        (units.VOLUME_FLOW, "Mgal/d", "Mgal"),
        (units.VOLUME_FLOW, "km3/h", "km3"),
        (units.VOLUME_FLOW, "Mm³/d", "Mm³"),
        (units.VOLUME_FLOW, "mm3/d", "mm3"),
        (units.VOLUME_FLOW, "kbbl/d", "kbbl/d"),
        (units.VOLUME_FLOW, "ml/d", "m"),
        (units.POWER, "mW", "m"),
        (units.POWER, "mWe", "m"),
        (units.PRESSURE, "mPa", "m"),
        (units.NORMAL_VOLUME_FLOW, "Sm3/h", "Sm3/h"),
        (units.NORMAL_VOLUME_FLOW, "SCFM", "SCFM"),
    ],
)
def test_a_unit_with_two_meanings_is_refused_with_cures_that_work(kind, unit, doubtful):
    with pytest.raises(orc.CaseError, match="could") as caught:
        read(f"1 {unit}", kind)
    cures = re.findall(r'"(.+?)"', str(caught.value))
    assert cures
    for cure in cures:
        assert read(f"1 {unit.replace(doubtful, cure)}", kind) > 0


@pytest.mark.parametrize(
    ("kind", "unit"),
    [
        (units.MASS_FLOW, "nt/h"),
        (units.MASS_FLOW, "Nm3/h"),
        (units.VOLUME_FLOW, "nm3/h"),
        (units.NORMAL_VOLUME_FLOW, "m^3/s"),
        (units.VOLUME, "nm3"),
        (units.CONDUCTANCE, "W/mK"),
        (units.PRESSURE, "barg(a)"),
        (units.PRESSURE, "bara(g)"),
        (units.PRESSURE_CHANGE, "bar(g)"),
        (units.TEMPERATURE, "(C)"),
    ],
)
def test_a_unit_of_something_else_is_refused(kind, unit):
    with pytest.raises(orc.CaseError):
        read(f"1 {unit}", kind)


def gas_case(**source):
    gas = {"fluid": "free", "flow": "free", "pressure": "1 atm", "temperature": "250 degC"}
    return simple().changed({"source": gas | source})


@pytest.mark.parametrize(
    ("gas", "molar_mass"),
    [
        ({"fluid": "Air"}, PropsSI("M", "Air")),
        ({"composition": "N2: 80 %, CO2: 20 %"}, 0.8 * 0.0280134 + 0.2 * 0.0440095),
    ],
)
def test_normal_cubic_metres_give_the_mass_flow_at_any_temperature(gas, molar_mass, tmp_path):
    flow = 13000 / 3600 * MOLES_IN_A_NORMAL_CUBIC_METRE * molar_mass
    design = orc.design(gas_case(**gas, volume_flow="13000nm3/h"))
    assert design["source.flow"] == approx(flow, rel=1e-4)
    design.plant.save(tmp_path / "plant.toml")
    cooler = orc.operate(tmp_path / "plant.toml", {"source.temperature": "230 degC"})
    assert cooler["source.flow"] == approx(flow, rel=1e-4)


def test_a_volume_flow_replaces_one_of_either_sort():
    normal = gas_case(fluid="Air", volume_flow="3600 Nm3/h")
    actual = normal.changed({"source.volume_flow": "2 m3/s"})
    assert (actual["source.volume_flow"], actual["source.normal_volume_flow"]) == (2, None)
    assert actual.changed({"source.volume_flow": "3600 Nm3/h"}) == normal


def test_a_liquid_has_no_normal_volume():
    with pytest.raises(orc.CaseError, match="Water arrives as a liquid"):
        orc.design(simple(), {"source.flow": "free", "source.volume_flow": "40 Nm3/h"})
