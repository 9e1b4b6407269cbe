"""The isobutane case with a recuperator or two pressure levels, from CoolProp and SciPy."""

import numpy as np
from CoolProp.CoolProp import PropsSI
from scipy.optimize import minimize

FLUID, SOURCE, SINK = "Isobutane", (423.15, 1e6), (293.15, 2e5)
SOURCE_FLOW, COOLING_WORK = 10.0, 9.80665 * 20 / 0.8


def fluid(output, *state):
    return PropsSI(output, *state, FLUID)


def water(T, p):
    return PropsSI("H", "T", T, "P", p, "Water")


def branch(boiling, p_low, h1):
    """The pressure, and the enthalpies after the pump, the evaporator and the turbine."""
    p = fluid("P", "T", boiling, "Q", 1)
    h2 = h1 + (fluid("H", "P", p, "S", fluid("S", "P", p_low, "H", h1)) - h1) / 0.7
    h3, s3 = (fluid(x, "P", p, "T", boiling + 5) for x in "HS")
    return p, h2, h3, h3 - 0.8 * (h3 - fluid("H", "P", p_low, "S", s3))


def heated(p, h_in, h_out, flow, arrival):
    """The room to the 10 K pinch along an evaporator, and the enthalpy of the leaving source."""
    h = np.r_[np.linspace(h_in, fluid("H", "P", p, "Q", 0), 12), h_out]
    source = arrival - flow * (h_out - h) / SOURCE_FLOW
    hot = PropsSI("T", "H", source, "P", SOURCE[1], "Water")
    return hot - fluid("T", "P", p, "H", h) - 10, source[0]


def plant(x, reinjection, is_dual):
    """Net power, and the room to every limit. The last variable is the recuperator's or a flow."""
    condensing, rise, boiling, flow, *more = x
    p_low = fluid("P", "T", condensing, "Q", 0)
    h1 = fluid("H", "P", p_low, "T", condensing - 2)
    p, h2, h3, h4 = branch(boiling, p_low, h1)
    recovered = 0 if is_dual else 1e3 * more[0]
    rooms, source = heated(p, h2 + recovered, h3, flow, water(*SOURCE))
    power, total = flow * (h3 - h4 - h2 + h1), flow
    if is_dual:
        p, h2, h3, h4 = branch(more[0], p_low, h1)
        lower, source = heated(p, h2, h3, more[1], source)
        rooms, total = np.r_[rooms, lower], flow + more[1]
        power += more[1] * (h3 - h4 - h2 + h1)
    else:  # the vapour has the lower heat capacity, so the pinch is at the cold end
        cold_end = fluid("T", "P", p_low, "H", h4 - recovered) - fluid("T", "P", p, "H", h2)
        rooms = np.r_[rooms, cold_end - 10]
    condensed = total * (fluid("H", "P", p_low, "Q", 1) - h1)
    coolant = condensed / (water(SINK[0] + rise, SINK[1]) - water(*SINK))
    cooled = (source - water(reinjection, SOURCE[1])) / 4200
    return power - COOLING_WORK * coolant, np.r_[rooms, cooled, condensing - SINK[0] - rise - 5]


def best_power(reinjection, is_dual):
    start = [303, 4.5, 380, 5, 340, 2] if is_dual else [303, 4.5, 372, 7, 10]
    found = minimize(
        lambda x: -plant(x, reinjection, is_dual)[0] / 1e4,
        start,
        method="SLSQP",
        bounds=[(max(x - 15, 0.1), x + 20) for x in start],
        constraints={"type": "ineq", "fun": lambda x: plant(x, reinjection, is_dual)[1]},
        options={"eps": 1e-4, "ftol": 1e-7},
    )
    assert found.success
    return -1e4 * found.fun
