"""The flowsheet of any network has every pipe, and nothing in it lies on anything else."""

import random
from itertools import combinations, pairwise

import matplotlib.pyplot as plt
import numpy as np
import pytest
from figures import assert_legible, texts
from matplotlib.transforms import Bbox
from pytest import approx
from usual_plants import COOLING, LOOP, PLANTS

from orc_flowsheet import plot
from orc_flowsheet.cases.network import network_of
from orc_flowsheet.cases.paths import component_of, links_of, passages_of
from orc_flowsheet.cases.presets import preset
from orc_flowsheet.report.plot.circuits import colours
from orc_flowsheet.report.plot.schematic import ordering, paint
from orc_flowsheet.report.plot.schematic.drawing import drawing_of
from orc_flowsheet.report.plot.schematic.labels import Label, labels_of

TOUCH = 1e-4  # inches
FLASH = (
    "pump > evaporator.cold > separator",
    "separator.vapour > expander > condenser.hot > pump",
    "separator.liquid > valve > filter > condenser.hot",
    "source > evaporator.hot",
    COOLING,
)


def network(paths):
    """Each type is the last word of a name. It need not be a plant that can work."""
    names = dict.fromkeys(map(component_of, passages_of(links_of(paths))))
    return network_of(tuple(paths), tuple((name, name.rpartition("_")[2]) for name in names))


def tangle(seed, count):
    """Two cycles, two sources and a sink, which meet in exchangers in any order."""
    chance = random.Random(seed)
    streams = [["a_pump"], ["b_pump"], ["a_source"], ["b_source"], ["sink"]]
    for i in range(count):
        pair = streams[i : i + 2] if i < 4 else chance.sample(streams, 2)
        for stream, side in zip(pair, chance.sample(["hot", "cold"], 2), strict=True):
            stream.insert(chance.randint(1, len(stream)), f"x{i}_exchanger.{side}")
    for name, cycle in zip("ab", streams, strict=False):
        cycle.insert(chance.randint(1, len(cycle)), f"{name}_expander")
        cycle.append(cycle[0])
    bypass = ["a_source", "valve", streams[2][-1]]
    return network([" > ".join(path) for path in (*streams, bypass)])


def drawn(plant):
    labels = {name: Label(f"{name}\n1000 kW") for name in plant.types}
    labels |= {pipe: Label("100 °C, 10 bar", i + 1) for i, pipe in enumerate(plant.pipes)}
    return drawing_of(plant, labels)


def painted(plant, drawing):
    low, high = drawing.corners()
    ax = plt.figure(figsize=high - low + 0.2).add_axes((0, 0, 1, 1))
    paint(ax, drawing, colours(plant))
    return ax


def bounds(points):
    return Bbox([np.min(points, axis=0), np.max(points, axis=0)])


def assert_clean(plant, drawing):
    """Texts are measured as matplotlib draws them, and not as the layout expects them."""
    ax = painted(plant, drawing)
    assert_legible(ax)
    assert drawing.pipes.keys() == set(plant.pipes)
    bodies = {name: bounds(points) for name, points in drawing.bodies}
    to_inches = ax.transData.inverted()
    words = [(x.get_text(), x.get_window_extent().transformed(to_inches)) for x in ax.texts]
    for a, b in combinations(bodies.values(), 2):
        assert not a.overlaps(b)
    for text, box in words:
        for body in bodies.values():
            assert not box.overlaps(body) or body.count_contains(box.corners()) == 4, text

    pieces = [(pipe, bounds(x)) for pipe, way in drawing.pipes.items() for x in pairwise(way)]
    for pipe, piece in pieces:
        assert min(piece.size) < TOUCH < max(piece.size), pipe
        assert not any(piece.overlaps(body.padded(-TOUCH)) for body in bodies.values()), pipe
        assert [x for x, box in words if piece.overlaps(box) and not x.isdigit()] == [], pipe
    for (pipe, a), (other, b) in combinations(pieces, 2):
        if shared := Bbox.intersection(a.padded(TOUCH), b.padded(TOUCH)):
            assert max(shared.size) < 3 * TOUCH, (pipe, other)

    for pipe, way in drawing.pipes.items():
        for name, point in ((pipe.origin, way[0]), (pipe.destination, way[-1])):
            if name in bodies:
                assert bodies[name].padded(TOUCH).contains(*point), pipe
        for onward in plant.after(pipe):
            start = drawing.pipes[onward][0]
            if plant.leads_to(pipe, "splitter", "mixer"):
                assert start == approx(way[-1], abs=TOUCH)
            elif not plant.leads_to(pipe, "separator"):
                assert start[0] == approx(way[-1, 0], abs=TOUCH)


@pytest.mark.slow
@pytest.mark.parametrize("name", PLANTS)
def test_a_usual_plant_is_clean_and_has_every_state(name, designed):
    result = designed(name)
    assert result.idle == ()
    drawing = drawing_of(result.network, labels_of(result))
    assert_clean(result.network, drawing)
    assert len(drawing.crossings) == (name == "shared preheater")
    numbers = sorted(int(text.text) for text in drawing.texts if text.text.isdigit())
    assert numbers == list(result.states["number"])


@pytest.mark.parametrize("is_dual", [False, True])
@pytest.mark.parametrize("has_recuperator", [False, True])
def test_a_preset_runs_clockwise_and_no_pipes_cross(is_dual, has_recuperator):
    plant = preset(is_dual, has_recuperator)
    assert_clean(plant, drawing := drawn(plant))
    assert drawing.crossings == []
    at = {name: points.mean(axis=0) for name, points in drawing.bodies}
    assert at["pump"][0] < at["expander"][0] and at["condenser"][1] < at["evaporator"][1]


@pytest.mark.parametrize("seed", range(4))
def test_a_tangle_is_clean_too(seed):
    plant = tangle(seed, 9)
    assert_clean(plant, drawn(plant))


def test_a_stream_makes_a_detour_to_an_exchanger_that_other_pipes_would_cross(monkeypatch):
    """A search that is paid for blocked exchangers finds what only a large tangle would need."""
    plant = preset(True, True)
    direct = drawn(plant)
    monkeypatch.setattr(ordering, "DETOUR", -100.0)
    assert_clean(plant, drawing := drawn(plant))
    assert sum(map(len, drawing.pipes.values())) > sum(map(len, direct.pipes.values()))


def test_a_separator_is_a_vessel_and_an_unknown_type_a_box():
    plant = network(FLASH)
    assert_clean(plant, drawing := drawn(plant))
    bodies = dict(drawing.bodies)
    vessel = bounds(bodies["separator"])
    vapour, liquid = (drawing.pipes[pipe][0] for pipe in plant.outlets("separator")[::-1])
    assert (vapour[1], liquid[1]) == approx((vessel.y1, vessel.y0))
    assert len(bodies["filter"]) == 4 < len(bodies["separator"])


def test_one_plant_always_gives_one_drawing():
    paths = (LOOP, "evaporator.cold > valve > condenser.hot", "source > evaporator.hot", COOLING)
    first = drawn(network(paths))
    random.seed(1)
    assert drawn(network(paths)).texts == first.texts


def test_the_flowsheet_names_each_stream_and_gives_each_circuit_a_colour(designed):
    assert_legible(ax := plot.flowsheet(designed("engine")))
    shown = texts(ax)
    assert {"Jacket in: Water\n90 °C, 12 kg/s", "Exhaust out\n120 °C"} <= set(shown)
    plant = designed("oil and water loops").network
    assert len(set(colours(plant).values())) == len(plant.circuits) == 5


def test_a_flowsheet_shrinks_into_small_axes(designed):
    _, (left, _) = plt.subplots(1, 2, figsize=(9, 4))
    plot.flowsheet(designed("cascade"), ax=left).figure.draw_without_rendering()
    boxes = [text.get_window_extent().padded(-0.5) for text in left.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
