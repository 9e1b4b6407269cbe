"""The bundled networks: their optima, their plants at part load, and any case with its paths."""

import pytest
from click.testing import CliRunner

import orc_flowsheet as orc
from orc_flowsheet.cases.files import bundled
from orc_flowsheet.cli import main
from orc_flowsheet.flowsheet.solve import cache

HOT_OIL = {"boiler.cold_outlet_temperature": "310 degC", "evaporator.pinch": "10 K"}
BEST = {  # with these changes, the net power in W that CoolProp and SLSQP give
    "gas-engine": ({}, 180_496),
    "biomass-chp": (HOT_OIL, 1_154_250),
    "bleed": ({}, 1_121_840),
    "shared-preheater": ({}, 3_970_910),
    "cascade": ({}, 717_280),
    "waste-steam": ({}, 948_111),
    "two-phase-well": ({"well.quality": 20 / 210}, 14_286_200),
}


@pytest.mark.parametrize("name", BEST)
def test_a_network_reaches_its_known_optimum(name):
    changes, power = BEST[name]
    assert orc.design(name, changes)["net_power"] == pytest.approx(power, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", BEST)
def test_its_plant_runs_at_part_load_in_any_order(name, tmp_path):
    design = orc.design(name)
    design.plant.save(tmp_path / "plant.toml")
    flows = [f"{source}.flow" for source in design.plant.network.of_type("source")]

    def powers(*loads):
        cache.forget_solutions()
        changes = {load: {flow: load * design[flow] for flow in flows} for load in loads}
        return {x: orc.operate(tmp_path / "plant.toml", changes[x])["net_power"] for x in loads}

    found = powers(1.0, 0.8, 0.5, 1.1)
    assert powers(0.5, 1.1, 1.0, 0.8) == pytest.approx(found, rel=1e-6)
    assert found[0.5] < found[0.8] < found[1.0] < found[1.1]
    assert found[1.0] >= design["net_power"] * (1 - 1e-6)
    assert found[0.5] >= found[1.0] / 2  # its exchangers are then twice as large for their duty


@pytest.mark.slow
@pytest.mark.parametrize("name", ["chena", "kirchstockach", "geothermal-with-losses"])
def test_a_real_plant_saves_without_a_warning_and_runs_on_less_brine(name, tmp_path):
    design = orc.design(name)
    unflagged = set(design.warnings) - {flag.warning for flag in design.flags}
    assert not unflagged and {flag.topic for flag in design.flags} <= {"pump suction"}
    design.plant.save(tmp_path / "plant.toml")
    full, part = (
        orc.operate(tmp_path / "plant.toml", {"source.flow": x * design["source.flow"]})
        for x in (1.0, 0.7)
    )
    assert full["net_power"] >= design["net_power"] * (1 - 1e-6)
    assert 0.7 * full["net_power"] < part["net_power"] < full["net_power"]


@pytest.mark.slow
def test_a_plant_without_its_bypass_cannot_keep_its_stack_warm():
    paths = [path for path in orc.load("gas-engine")["paths"] if "bypass" not in path]
    plant = orc.design("gas-engine", {"paths": paths}).plant
    with pytest.raises(orc.InfeasibleError, match=r"exhaust\.outlet_temperature\.min"):
        orc.operate(plant, {"exhaust.flow": "2 kg/s"})


@pytest.mark.slow
def test_a_cascade_leaves_its_peak_at_the_highest_pressure_as_its_load_rises():
    """At 66 % that peak is the best. At 80 % another beats it by 4 %, with other zones."""
    paths = [path for path in orc.load("cascade")["paths"] if "bypass" not in path]
    plant = orc.design("cascade", {"paths": paths}).plant

    def run(*loads):
        cache.forget_solutions()
        return {x: orc.operate(plant, {"source.flow": 8 * x}) for x in loads}

    rising, falling = run(0.66, 0.8), run(0.8, 0.66)
    for load, result in rising.items():
        assert result["net_power"] == pytest.approx(falling[load]["net_power"], rel=1e-6)
    assert rising[0.66].point.setup.pattern != rising[0.8].point.setup.pattern
    assert "bottom_evaporator.pressure.max" in rising[0.66].active_limits
    assert "bottom_evaporator.pressure.max" not in rising[0.8].active_limits


@pytest.mark.slow
@pytest.mark.parametrize("name", bundled())
def test_a_case_with_its_paths_written_out_has_the_same_optimum(name, tmp_path):
    file = tmp_path / "case.toml"
    assert CliRunner().invoke(main, ["new", name, str(file), "--paths"]).exit_code == 0
    assert orc.load(file).has_paths
    if orc.load(file) != orc.load(name):
        best = orc.design(name)
        assert orc.design(file)[best.objective] == pytest.approx(best[best.objective], rel=1e-5)


@pytest.mark.slow
def test_the_plant_of_10_mw_runs_from_frost_to_heat(tmp_path):
    design = orc.design("geothermal-10mw")
    assert design["net_power"] == pytest.approx(10e6, rel=0.05)
    assert not design.warnings
    design.plant.save(tmp_path / "plant.toml")
    points = [
        orc.operate(tmp_path / "plant.toml", {"sink.temperature": f"{air} degC"})
        for air in (11, -30, 45)
    ]
    mean, cold, hot = (point["net_power"] for point in points)
    assert design["net_power"] <= mean < 1.01 * design["net_power"]
    assert 0 < hot < mean < cold
    # Slower air passes less heat, so the fans still have work to do in a frost.
    assert points[1]["condenser.overall_coefficient"] < design["condenser.overall_coefficient"]
    assert points[1]["sink.power"] > 0.05 * design["sink.power"]
