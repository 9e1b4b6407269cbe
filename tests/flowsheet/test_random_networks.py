"""Each layout is designed, recomputed with CoolProp, saved and operated."""

import pytest
from network_reference import faults
from networks import LAYOUTS, random_network

import orc_flowsheet as orc


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_is_designed_rightly_and_its_plant_runs(layout, tmp_path):
    case = random_network(1, layout)
    result = orc.design(case)
    assert faults(case, result) == []

    sources, sinks = (result.plant.network.of_type(x) for x in ("source", "sink"))
    offered = sum(result[f"{name}.exergy"] for name in sources)
    lost = sum(result[f"{name}.exergy_loss"] for name in sources + sinks)
    used = result["net_power"] + result["exergy_destruction"] + lost
    assert used == pytest.approx(offered, rel=1e-4)

    result.plant.save(tmp_path / "plant.toml")
    again = orc.operate(tmp_path / "plant.toml")
    assert again["net_power"] >= result["net_power"] * (1 - 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("layout", "seed", "power"),
    [
        ("split-feed", 103, 537_865),
        ("split-feed", 115, 1_650_007),
        ("two-sources", 1, 393_687),
        ("split-feed", 100_135, 1_880_767),
        ("split-feed", 101_047, 542_895),
        ("split-feed", 101_095, 1_554_246),
        ("split-feed", 101_111, 679_980),
        ("real-losses", 100_143, 1_066_037),
        ("two-sources", 100_256, 776_377),
        ("cascade", 102_059, 1_152_153),
        ("cascade", 102_107, 665_106),
        ("cascade", 100_107, 1_024_024),
    ],
)
def test_the_highest_of_several_peaks_is_reached(layout, seed, power):
    """These came from wider or narrowed searches, and CoolProp confirms that they can be had."""
    case = random_network(seed, layout)
    result = orc.design(case)
    assert faults(case, result) == []
    assert result["net_power"] > power * (1 - 1e-5)
