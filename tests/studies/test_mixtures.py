"""Plants on a mixture. The expected optima were found by CoolProp and SciPy."""

import pickle

import pytest
from mixture_reference import AIR_COOLED, ANY_SUPERHEAT, DESIGNS, Audit, best_design, geothermal

import orc_flowsheet as orc
from orc_flowsheet.correlations.glide import silver_bell_ghaly

PAIR, MIXED = "Isobutane&Isopentane", "Isobutane[0.7]&Isopentane[0.3]"
FLASH_CYCLE = [
    "pump > evaporator.cold > separator",
    "separator.vapour > expander > condenser.hot > pump",
    "separator.liquid > valve > condenser.hot",
    "source > evaporator.hot",
    "sink > condenser.cold",
]
FIGURES = ("net_power", "evaporator.pressure", "condenser.pressure", "mass_flow")
FIXED_OPTIMUM = 173.253e3, 8.704e5, 2.887e5, 5.347


@pytest.fixture(scope="module")
def best():
    return orc.design(geothermal(PAIR))


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (geothermal(MIXED), FIXED_OPTIMUM),
        (geothermal("Propane[0.5]&n-Pentane[0.5]", 150, 35), (263.199e3, 17.951e5, 5.358e5, 6.526)),
        (geothermal("R134a[0.4]&R245fa[0.6]", 120, 32), (169.264e3, 11.778e5, 3.675e5, 9.877)),
        (geothermal("R513A", 100, 32), (86.675e3, 19.018e5, 8.121e5, 8.980)),
    ],
)
def test_designs_at_a_fixed_composition(case, expected):
    result = orc.design(case)
    assert [result[name] for name in FIGURES] == pytest.approx(expected, rel=1e-3)


def test_the_best_composition_and_the_other_optimum(best):
    expected = 174.755e3, 9.855e5, 3.249e5, 5.468
    assert [best[name] for name in FIGURES] == pytest.approx(expected, rel=1e-3)
    assert best["mole_fraction"] == pytest.approx(0.833, abs=0.01)
    warnings = " ".join(best.warnings)
    assert "mole_fraction = 0.137, with net_power = 168.94 kW" in warnings
    assert "is estimated" in warnings


@pytest.mark.slow
def test_a_peak_in_pressure_that_exists_only_near_a_pure_end_is_found():
    """From 5 % of R125 on, every start climbs to the critical point, for 2.3 % less power."""
    changes = ANY_SUPERHEAT | {"sink.temperature": "6.2 degC", "evaporator.pinch": "7.8 K"}
    case = orc.load(geothermal("R125&R245fa", 177), changes)
    result = orc.design(case, {"evaporator.pressure.max": "free"})
    expected = best_design(case.changed({"mole_fraction.max": 0.05}))
    assert result["net_power"] == pytest.approx(expected["net_power"], rel=1e-3)


def test_a_limit_on_the_composition_leads_to_the_other_optimum():
    result = orc.design(geothermal(PAIR), {"mole_fraction.max": 0.3})
    assert result["mole_fraction"] == pytest.approx(0.137, abs=0.01)


def test_the_reference_finds_an_optimum_that_was_found_without_it():
    found = best_design(orc.load(geothermal(MIXED)))
    assert [found[name] for name in FIGURES] == pytest.approx(FIXED_OPTIMUM, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["R454B, air", "CO2 and propane, open, air"])
def test_an_independent_search_finds_the_same_design(name):
    case = orc.load(*DESIGNS[name])
    result, expected = orc.design(case), best_design(case)
    assert [result[x] for x in FIGURES] == pytest.approx([expected[x] for x in FIGURES], rel=1e-3)
    assert result["mole_fraction"] == pytest.approx(expected["mole_fraction"], abs=0.01)


@pytest.mark.parametrize(
    ("fluid", "changes"),
    [
        ("Isobutane[0.75]&Isopentane[0.25]", {}),
        ("CO2[0.01]&Isopentane[0.99]", AIR_COOLED),
        (MIXED, {"layout": "dual-pressure"}),
    ],
)
def test_the_pinch_holds_along_the_glide(fluid, changes):
    result = orc.design(geothermal(fluid), changes)
    audit = Audit(result)
    assert [audit.pinch("evaporator"), audit.pinch("condenser")] == pytest.approx([10, 5], abs=0.02)
    for machine, efficiency in {"expander": 0.8, "pump": 0.7}.items():
        assert result[f"{machine}.power"] == pytest.approx(abs(audit.gain(machine)), rel=1e-3)
        assert audit.efficiency(machine) == pytest.approx(efficiency, rel=1e-3)


@pytest.mark.parametrize(("x", "pure"), [(1, "Isobutane"), (0, "Isopentane")])
@pytest.mark.parametrize("celsius", [120, 195])
def test_a_pure_end_is_the_pure_fluid_also_at_its_highest_pressure(x, pure, celsius):
    free = {"evaporator.pressure.max": "free"}
    mixed = orc.design(geothermal(MIXED, celsius), {"mole_fraction": x, **free})
    expected = orc.design(geothermal(pure, celsius), free)["net_power"]
    assert mixed["net_power"] == pytest.approx(expected, rel=1e-4)


def test_the_sensitivity_to_the_composition_is_a_finite_difference():
    low, high = (orc.design(geothermal(MIXED), {"mole_fraction": x}) for x in (0.699, 0.701))
    slope = orc.design(geothermal(MIXED)).sensitivities["mole_fraction"]
    assert slope == pytest.approx((high["net_power"] - low["net_power"]) / 0.002, rel=1e-3)
    assert high["mass_fraction"] == pytest.approx(1 / (1 + 0.299 * 72.149 / (0.701 * 58.122)), 1e-4)


def test_a_saved_plant_keeps_its_charge_and_meets_its_design(best, tmp_path):
    best.plant.save(tmp_path / "plant.toml")
    held = {name: best[name] for name in ("evaporator.pressure", "sink.flow")}
    running = orc.operate(tmp_path / "plant.toml", held)
    assert running["mole_fraction"] == pytest.approx(best["mole_fraction"])
    assert running["net_power"] == pytest.approx(best["net_power"], rel=1e-6)
    with pytest.raises(orc.CaseError, match="cannot be left open"):
        orc.operate(best.plant, {"fluid": PAIR})


def test_a_transient_is_refused(best):
    with pytest.raises(orc.CaseError, match="only for a pure fluid"):
        orc.simulate(best.plant, {"duration": "100 s"})


def test_a_result_closes_its_exergy_and_draws_its_glide_without_its_model(best):
    result = pickle.loads(pickle.dumps(best))
    streams = result.streams.set_index("from")["entropy"]
    made = result["mass_flow"] * (streams["expander"] - streams["evaporator.cold"])
    destroyed = result["ambient.temperature"] * made
    assert result["expander.exergy_destruction"] == pytest.approx(destroyed, rel=1e-5)
    assert result["expander.outlet_entropy"] == pytest.approx(streams["expander"])
    assert "glide" in str(result)
    for draw in (orc.plot.ts, orc.plot.ph):
        assert "Saturation" in draw(result).get_legend_handles_labels()[1]


def test_a_network_finds_the_presets_optimum_with_a_pressure_drop_in_the_glide():
    case = orc.load(geothermal(MIXED), {"condenser.hot_pressure_drop": "2 %"})
    preset, network = orc.design(case), orc.design(case.with_paths())
    assert network["net_power"] == pytest.approx(preset["net_power"], rel=1e-5)
    assert network["condenser.pinch"] == pytest.approx(5, abs=0.01)


def test_screening_ranks_a_binary_beside_its_parts():
    fluids = ["Isobutane", "Isopentane", "MM"]
    table = orc.screen(geothermal("Water"), fluids=fluids, binaries=True, cycles="subcritical")
    assert table.at[0, "fluid"] == "IsoButane&Isopentane"
    assert table.at[0, "net_power"] == pytest.approx(174.755e3, rel=1e-3)
    assert table.at[0, "flammable"]
    assert table["reason"].str.contains("no data on how").sum() == 2


def test_screening_keeps_a_binary_within_a_gwp():
    table = orc.screen(
        geothermal("Water"), fluids=["R134a&R245fa"], cycles="subcritical", max_gwp=1100
    )
    first, second = (orc.cases.catalogue.fluid_summary(x).gwp100 for x in ("R134a", "R245fa"))
    share = table.at[0, "mass_fraction"]
    assert table.at[0, "gwp"] == pytest.approx(share * first + (1 - share) * second)
    assert table.at[0, "gwp"] <= 1100.001


def test_a_glide_adds_the_resistance_of_the_vapour_that_flows_alone():
    vapour, sensible_share = 400 * 0.5**0.8, 0.5 * 1800 * 10 / 3.5e5
    found = silver_bell_ghaly(3000, 400, 0.5, 1800 * 10 / 3.5e5)
    assert 1 / found == pytest.approx(1 / 3000 + sensible_share / vapour)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cycle": "transcritical"}, "transcritical cycle is not modelled"),
        ({"fluid": "MM&MDM"}, "no data on how MM mixes with MDM.*mixing_rule"),
        ({"fluid": "n-Hexane[0.5]&Ethanol[0.5]"}, "splits into two liquids"),
        ({"fluid": "Isobutane", "mole_fraction": 0.5}, "needs a mixture"),
        ({"mole_fraction": 0.5, "mass_fraction": 0.5}, "one thing twice"),
        ({"evaporator.pinch_method": "similar-triangles"}, "for a pure fluid"),
        ({"paths": FLASH_CYCLE}, "separator would part it"),
        ({"evaporator.model": "kettle"}, "a pool has no glide"),
    ],
)
def test_what_is_not_modelled_is_refused(changes, message):
    with pytest.raises(orc.CaseError, match=message):
        orc.design(geothermal(MIXED), changes)


def test_a_pinch_in_the_glide_is_held_beside_a_subcooler_with_no_duty():
    source = {"fluid": "Water", "temperature": "140 degC", "pressure": "8 bar", "flow": "10 kg/s"}
    sink = {"fluid": "Water", "temperature": "15 degC", "head": "10 m"}
    best = orc.design({"fluid": "Isobutane[0.5]&Pentane[0.5]", "source": source, "sink": sink})
    assert best["condenser.subcooling"] == pytest.approx(0, abs=1e-6)
    assert best["condenser.pinch"] == pytest.approx(5, abs=0.01)  # the default
