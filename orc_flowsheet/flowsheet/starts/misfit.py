"""How badly a sample suits the exchangers that are built.

The linear program knows pinches, but no sizes. Left alone, it would let a small preheater do its
evaporator's work.
"""

import numpy as np

from ...cases.paths import COLD, HOT
from ...nlp.compiled import Array
from .walk import Walk

NODES = (np.arange(8)[:, None] + 0.5) / 8  # as shares of the duty
LEAST_DIFFERENCE = 0.3  # K


def misfit(walk: Walk, flows: Array, h: Array) -> Array:
    """For each sample, the mean of |ln(conductance needed / built)| over the exchangers."""
    setup, known, rough = walk.setup, [], []
    for name in setup.layout.leading:
        if name in setup.sizing:
            continue
        needed = _conductance(walk, name, flows, h)
        if built := setup.specs.get(f"{name}.conductance"):
            known.append(np.log(needed / built))
        else:
            data = setup.case.model(name).data
            area = data.wall_area(lambda x, at=name: setup.typical(f"{at}.{x}"))
            rough.append(np.log(needed / area))
    # Where only areas are known, their proportions still tell.
    errors = known + [x - np.median(rough, axis=0) for x in rough]
    return np.mean(np.abs(errors), axis=0) if errors else np.zeros(walk.size)


def _conductance(walk: Walk, name: str, flows: Array, h: Array) -> Array:
    layout, column = walk.layout, walk.network.pipes.index
    hot_out, hot_in = layout.outlet(name, HOT), layout.inlet(name, HOT)
    cold_in, cold_out = layout.inlet(name, COLD), layout.outlet(name, COLD)
    hot, cold = (
        walk.contents[a].temperature(h[:, column(a)] * (1 - NODES) + h[:, column(b)] * NODES)
        for a, b in ((hot_out, hot_in), (cold_in, cold_out))
    )
    duty = flows[:, column(cold_in)] * (h[:, column(cold_out)] - h[:, column(cold_in)])
    return np.fmax(duty, 1.0) * np.mean(1 / np.fmax(hot - cold, LEAST_DIFFERENCE), axis=0)
