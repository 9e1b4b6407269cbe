"""How time and memory grow with the number of cells, and with the number of points."""

import time

import numpy as np
import psutil
from plants import built, simple

import orc_flowsheet as orc

from .tools import after, print_table, verdict

MEGABYTE = 1e6


def run() -> bool:
    few, many = (_with_cells(cells) for cells in (4, 40))
    plant = orc.design(simple()).plant
    before, long, later = (_sweep(plant, sources) for sources in (10, 100, 10))
    short = (before + later) / 2  # the machine's speed drifts
    growth, held = _memory(plant)
    rows = [
        ("Ten times the cells: first point, with compilation", many[0] / few[0], 15, "times"),
        ("Ten times the cells: each later point", many[1] / few[1], 15, "times"),
        ("Ten times the points: 10 000 against 1000", long / short, 11, "times"),
        ("Memory after all of this", held / MEGABYTE, 1000, "MB"),
        ("Its growth from point 1000 to point 10 000", growth / MEGABYTE, 10, "MB"),
    ]
    shown = [
        [what, f"{x:.3g} {unit}", f"{most}: {verdict(x <= most)}"] for what, x, most, unit in rows
    ]
    print_table("Scaling", ["Work", "Measured", "At most"], shown)
    return all(x <= most for _, x, most, _ in rows)


def _with_cells(cells: int) -> tuple[float, float]:
    plant = built().changed({"evaporator.cells": cells, "condenser.cells": cells})
    orc.operate(built(), {"evaporator.cells": 3})  # loads the fluids, which neither should pay for
    started = time.process_time()
    orc.operate(plant)
    return time.process_time() - started, _sweep(plant, 5, sinks=4)


def _sweep(plant: orc.Case, sources: int, sinks: int = 100) -> float:
    grid = {
        "source.temperature": np.linspace(403, 443, sources),
        "sink.temperature": np.linspace(283, 303, sinks),
    }
    after(lambda: orc.operate(plant))
    started = time.process_time()
    table = orc.sweep(orc.operate, plant, grid, progress=False)
    assert (table["status"] == "optimal").all()
    return time.process_time() - started


def _memory(plant: orc.Case) -> tuple[float, float]:
    """What the solver itself holds on to: the results are thrown away."""
    process, sizes = psutil.Process(), []
    for temperatures in np.random.default_rng(0).uniform((403, 283), (443, 303), (10, 1000, 2)):
        for source, sink in temperatures:
            orc.operate(plant, {"source.temperature": source, "sink.temperature": sink})
        sizes.append(process.memory_info().rss)
    return sizes[-1] - sizes[0], sizes[-1]
