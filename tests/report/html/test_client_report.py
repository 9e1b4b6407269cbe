"""What a client reads: the basis, the balances, the curves and the money."""

import html
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from CoolProp.CoolProp import PhaseSI, PropsSI
from figures import assert_legible, line
from plants import simple
from pytest import approx
from usual_plants import WATER, WELL, plant

import orc_flowsheet as orc
from orc_flowsheet import plot
from orc_flowsheet.cases.conversion import to_si
from orc_flowsheet.results.cash_flow import cash_flow
from orc_flowsheet.results.unit_systems import US_KINDS

FORMULA = '=HYPERLINK("x") <b>12345</b> $a$'


@pytest.fixture(scope="module")
def plain():
    return orc.design(simple())


@pytest.fixture
def book(tmp_path):
    def written(thing, **options):
        orc.write_report(thing, tmp_path / "r.xlsx", **({"corrections": False} | options))
        return openpyxl.load_workbook(tmp_path / "r.xlsx")

    return written


def table(sheet, caption):
    """The rows below a caption, up to the next empty one."""
    rows = list(sheet.values)
    first = next(i for i, row in enumerate(rows) if i and str(row[0]).startswith(caption)) + 1
    last = next((i for i in range(first, len(rows)) if not any(rows[i][1:])), len(rows))
    return rows[first:last]


def by_label(sheet, caption):
    return {row[0]: row[1] for row in table(sheet, caption)}


def test_gross_to_net_counts_every_machine(dual, designed, book):
    for result in (dual, designed("losses"), designed("cascade")):
        rows = by_label(book(result)["Gross to net"], "Power, by machine")
        del rows[None]
        gross, own, net = (rows.pop(x) for x in ("Gross", "Own consumption", "Net"))
        made = [power for power in rows.values() if power > 0]
        assert len(made) == len(result.network.of_type("expander"))
        assert sum(made) == approx(gross) == result["gross_power"] / 1e3
        assert sum(rows.values()) == approx(net) == result["net_power"] / 1e3
        assert gross + own == approx(net)


def test_the_basis_tells_a_limit_from_a_value(book):
    result = orc.design(simple(**{"evaporator.pressure.max": "16 bar"}))
    rows = by_label(book(result)["Design basis"], "Given values and limits")
    assert rows["Evaporator pressure, at most"] == approx(16)
    assert rows["Source flow"] == approx(result.case["source.flow"])


@pytest.mark.parametrize("name", ["plain", "transcritical"])
def test_each_stream_has_coolprops_phase_density_and_volume(name, request, book):
    result = request.getfixturevalue(name)
    sheet, fluid = book(result)["Heat and mass balance"], result.case["fluid"]
    words = {"gas": "vapour", "supercritical_gas": "vapour", "supercritical_liquid": "liquid"}
    count = 0
    for caption, medium in ((fluid, fluid), ("Water: source", "Water"), ("Water: sink", "Water")):
        for *_, phase, flow, volume, bar, celsius, density, _, _ in table(
            sheet, f"Streams of {caption}"
        )[1:]:
            state = "P", bar * 1e5, "T", celsius + 273.15, medium
            assert phase == words.get(PhaseSI(*state), PhaseSI(*state))
            assert density == approx(PropsSI("D", *state), rel=2e-3)
            assert volume == approx(3600 * flow / density, rel=1e-4)
            count += 1
    assert count == len(result.streams)


def test_a_wet_stream_has_its_quality_and_a_gas_is_called_one(designed, kiln):
    result = designed("closed feed heater")
    pipe = result.network.pipe_from["drain_valve"]
    stream = result.piping.streams[pipe]
    quality = PropsSI("Q", "P", stream.pressure, "H", stream.enthalpy, stream.fluid)
    assert result.piping.phase(pipe) == f"two-phase, x = {quality:.3f}"
    assert kiln.piping.phase(kiln.network.pipe_from["source"]) == "gas"


def test_every_component_has_a_data_sheet(subcritical, book):
    sheet = book(subcritical)["Data sheets"]
    captions = [row[0] for row in sheet.values if str(row[0]).endswith("model)")]
    assert {x.split()[0].lower() for x in captions} == set(subcritical.network.types)
    rows = {row[0]: row[1:3] for row in sheet.values}
    assert rows["Rotor radius"] == (approx(subcritical["expander.rotor_radius"] * 1e3), "mm")


def test_the_correction_curves_are_the_plants_best_operation(plain):
    coolant, load = plain.corrections
    warm, flow = plain["sink.temperature"] + 10, 0.7 * plain["source.flow"]
    for power, changes in (
        (coolant.net_power[warm], {"sink.temperature": warm}),
        (load.net_power[0.7], {"source.flow": flow}),
    ):
        assert power == approx(orc.operate(plain.plant, changes)["net_power"], rel=1e-4)
    assert all(np.diff([*coolant.solved.values()]) < 0) and all(
        np.diff([*load.solved.values()]) > 0
    )
    assert_legible(plot.correction(plain, "source flow"))
    with pytest.raises(orc.CaseError, match='It has "coolant temperature", "source flow"'):
        plot.correction(plain, "wind")


def test_a_curve_ends_where_the_plant_cannot_run(book):
    """Its cooling water would freeze."""
    result = orc.design(simple(**{"sink.temperature": "7 degC"}))
    sheet = book(result, corrections=True)["Correction curves"]
    rows = table(sheet, "Correction for coolant")[1:]
    assert rows[0][:2] == (approx(-3), "not found")
    assert [row[0] for row in rows[1:]] == approx([2, 7, 12, 17, 22])
    assert_legible(plot.correction(result))


def test_a_report_solves_nothing_slow_unasked(plain, book):
    def refuse(*_):
        raise AssertionError("It was not asked to solve.")

    unsolved = book(replace(plain, solve_again=refuse, find_corrections=refuse))
    assert "Would cost" not in next(x for x in unsolved["Ideal assumptions"].values if x[1])
    asked = book(replace(plain, solve_again=lambda *_: plain["net_power"]), assumptions=True)
    assert "Would cost" in next(x for x in asked["Ideal assumptions"].values if x[1])
    plates = plain.plant.with_paths().changed({"evaporator.model": "plate"})
    book(replace(plain, plant=plates, find_corrections=refuse), corrections=None)


def test_the_cash_flow_discounts_to_the_net_present_value(both, book):
    header, *rows = table(book(both)["Cash flow"], "Cash flow")
    net = [row[header.index("Net USD")] for row in rows]
    sales = both["net_power"] / 1e6 * 8760 * 100
    assert net == approx([-both["capital_cost"], *[sales - 0.02 * both["capital_cost"]] * 20])
    value = sum(money / 1.08**year for year, money in enumerate(net))
    assert rows[-1][-1] == approx(value, abs=1) == both["net_present_value"]
    assert_legible(plot.cash_flow(both))


def test_the_last_year_of_a_life_may_be_a_part_of_one():
    result = orc.design(simple(**{"economics.lifetime": "2.5 years"}))
    *_, whole, half = cash_flow(result)
    assert (half.year, half.net) == (3, approx(whole.net / 2))
    assert half.cumulative == approx(result["net_present_value"])


def test_a_years_months_add_up_to_its_energy_despite_a_gap(year, book):
    sheets, hourly = book(year), year.hourly
    _, january, february, total = table(sheets["Through the year"], "Monthly energy")
    first_day = hourly.iloc[:24]
    own = (first_day["pump.power"] + first_day["sink.power"]).sum()
    expected = [first_day["gross_power"].sum(), own, first_day["net_power"].sum()]
    assert january[1] == 24 and january[2:5] == approx(np.array(expected) / 1e6)
    assert january[4] + february[4] == approx(total[4]) == year["energy"] / 3.6e9
    assert by_label(sheets["Gross to net"], "Energy, by machine")["Net"] == approx(total[4])
    air, power = line(plot.power_against_air(year), "Mean")
    assert air == approx([0, 20])
    assert power == approx(hourly["net_power"].iloc[[0, -1]].to_numpy() / 1e3)
    assert_legible(plot.monthly_energy(year))


@pytest.mark.parametrize("kind", US_KINDS, ids=lambda kind: US_KINDS[kind].shown)
def test_each_us_unit_is_what_pint_takes_it_for(kind):
    import pint

    us = US_KINDS[kind]
    if us.shown.startswith("scfm"):
        expected = to_si("7 scfm at 60 degF", kind, bare_is_si=False)
    else:
        unit = us.shown.replace("psia", "psi").replace("Btu", "Btu_it").replace("°R", "degR")
        unit = unit.replace("°F", "degF" if us.offset else "degR")
        expected = pint.get_application_registry().Quantity(7, unit).to(kind.si).magnitude
    assert us.to_shown(expected) == approx(7, rel=1e-9)


def test_us_units_change_what_is_shown_and_no_value(subcritical, year, tmp_path):
    us = orc.with_units(subcritical, "US")
    assert us.values == subcritical.values and us.to_dict() == subcritical.to_dict()
    for thing in (orc.with_units(year, "us"), us):
        thing.report(tmp_path / "r.html", corrections=False)
        shown = (tmp_path / "r.html").read_text("utf-8").partition("<h2>Ideal")[0]
        shown = html.unescape(re.sub("<[^>]+>", " ", shown.partition("<h2>Warnings")[0]))
        assert not re.findall(r"°C|\d K\b|\bbar\b|kPa|kJ|kg/|m/s|\bmm\b|m²|m³", shown)
    for text in (shown, str(us), us._repr_html_()):
        assert "158 °F" in text and "MMBtu/h" in text
    _, brine = line(plot.tq(us), "Source")
    assert [brine.min(), brine.max()] == approx([158, 302], abs=0.01)
    with pytest.raises(orc.CaseError, match='Write "metric" or "us"'):
        orc.with_units(subcritical, "imperial")


def test_the_units_flag_reaches_the_terminal_and_the_report_but_no_data_file(run):
    flags = "--units us --out o.csv --report r.xlsx"
    for study in ("--no-corrections", "--vary 'source.temperature=140,150 degC'"):
        assert "°F" in run(f"design given.toml {study} {flags}").stdout
        assert "source.temperature [degC]" in Path("o.csv").read_text("utf-8")
        cells = [
            x for sheet in openpyxl.load_workbook("r.xlsx") for row in sheet.values for x in row
        ]
        assert approx(302) in cells and any(str(x).endswith("--units us") for x in cells)


def test_names_stay_text_while_numbers_get_separators(book, tmp_path):
    paths = "pump > evaporator.cold > e12345 > condenser.hot > pump"
    case = plant(
        "R245fa",
        *(paths, "source > evaporator.hot", "sink > condenser.cold"),
        **{"e12345": {"type": "expander"}, "source": WELL, "sink": WATER, "title": FORMULA},
    )
    result = orc.design(case)
    cells = [cell for sheet in book(result) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"n", "s"}
    assert {FORMULA, "E12345"} < {cell.value for cell in cells}
    result.report(tmp_path / "r.html", corrections=False)
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "<b>" not in page and FORMULA in html.unescape(page) and "<td>E12345</td>" in page
    assert f"<dd>{float(format(result['heat_input'] / 1e3, '.4g')):,.0f} kW</dd>" in page


@pytest.mark.parametrize("name", ["=a1", "<b>", "$x$", "@a", "+a"])
def test_a_components_name_cannot_be_markup_or_a_formula(name):
    paths = f"pump > evaporator.cold > {name} > condenser.hot > pump"
    case = plant("R245fa", paths, "source > evaporator.hot", "sink > condenser.cold")
    with pytest.raises(orc.CaseError):
        orc.load(case | {name: {"type": "expander"}, "source": WELL, "sink": WATER})


@pytest.mark.parametrize("name", ["grid", "guarded", "fit"])
def test_any_report_can_be_a_workbook_in_us_units(name, request, book):
    sheets = book(orc.with_units(request.getfixturevalue(name), "us"))
    texts = " ".join(str(x) for sheet in sheets.worksheets[:2] for row in sheet.values for x in row)
    assert "°F" in texts and "°C" not in texts


AIR = {"temperature": "20 degC", "relative_humidity": "50 %"}
ODD_PLANTS = {
    "flue gas": ("flue-gas", {}),
    "steam": ("two-phase-well", {}),
    "tower": (simple(), {"sink.model": "cooling-tower", "ambient": AIR}),
    "no named fluid": (simple(), {"source.fluid": None, "source.heat_capacity": "4.2 kJ/(kg K)"}),
    "customer": (simple(), {"sink.heat_price": "1 USD/MWh", "sink.outlet_temperature": "30 degC"}),
}


@pytest.mark.parametrize("name", ODD_PLANTS)
def test_any_source_or_sink_has_its_streams_its_sheet_and_its_power(name, book):
    result = orc.design(*ODD_PLANTS[name])
    sheets = book(result)
    net = by_label(sheets["Gross to net"], "Power, by machine")["Net"]
    assert net == approx(result["net_power"] / 1e3)
    pipes = [
        row for row in sheets["Heat and mass balance"].values if isinstance(row[4], float | int)
    ]
    assert len(pipes) == len(result.network.pipes)
    captions = " ".join(str(row[0]).lower() for row in sheets["Data sheets"].values)
    assert all(f"{name} (" in captions for name in result.network.of_type("source", "sink"))
    assert cash_flow(result)[-1].cumulative == approx(result["net_present_value"])
