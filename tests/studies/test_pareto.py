"""A front is checked against single optimisations, which know nothing of it."""

import itertools

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from plants import simple
from pytest import approx

import orc_flowsheet as orc

LI = orc.load("flue-gas-cost")
PREDICTED = {"expander.model": "radial-design", "expander.speed": "12500 rpm"}
POINTS = 9
# A case, and each objective as a name and +1 to maximise it or −1 to minimise it.
TRADES = {
    "li": (LI, ("thermal_efficiency", 1), ("specific_cost", -1)),
    "predicted": (LI.changed(PREDICTED), ("thermal_efficiency", 1), ("specific_cost", -1)),
    "capital": (LI.changed({"net_power.min": "100 kW"}), ("net_power", 1), ("capital_cost", -1)),
    "levelised": (LI, ("levelised_cost", -1), ("net_power", 1)),
    "reinjection": (
        simple().changed({"net_power.min": "100 kW"}),
        ("net_power", 1),
        ("source.outlet_temperature", 1),
    ),
}


def objective(name, sense):
    return f"{'maximise' if sense > 0 else 'minimise'} {name}"


def normalised(table):
    values = table.iloc[:, :2].to_numpy()
    ideal = np.array([values[0, 0], values[-1, 1]])
    return np.abs(values - ideal) / np.ptp(values, axis=0)


def steps(table):
    return np.hypot(*np.diff(normalised(table), axis=0).T)


@pytest.fixture(scope="module", params=TRADES)
def trade(request):
    case, *axes = TRADES[request.param]
    return case, axes, orc.pareto(case, *(objective(*axis) for axis in axes), count=POINTS)


def test_no_point_dominates_another(trade):
    _, axes, table = trade
    assert list(table.columns[:5]) == [axes[0][0], axes[1][0], "slope", "chosen", "status"]
    assert list(table["status"]) == ["optimal"] * POINTS and table.attrs["warnings"] == []
    merits = table.iloc[:, :2].to_numpy() * [sense for _, sense in axes]
    assert not any((a >= b).all() for a, b in itertools.permutations(merits, 2))


def test_the_points_are_evenly_spread(trade):
    found = steps(trade[2])
    assert found == approx(found.mean(), rel=0.05)


def test_the_ends_are_the_single_optima(trade):
    case, axes, table = trade
    for (name, sense), row in zip(axes, (0, -1), strict=True):
        best = orc.design(case, {"objective": objective(name, sense)})
        assert table[name].iloc[row] == approx(best[name], rel=1e-5)


def test_each_slope_is_that_of_neighbouring_optima(trade):
    case, (first, (second, sense)), table = trade
    limit, step = f"{second}.{'min' if sense > 0 else 'max'}", 1e-4 * np.ptp(table[second])
    for _, row in table.iloc[1:-1].iterrows():
        below, above = (
            orc.design(case, {"objective": objective(*first), limit: row[second] + x})[first[0]]
            for x in (-step, step)
        )
        assert row["slope"] == approx((above - below) / (2 * step), rel=0.01, abs=0)


def test_the_chosen_point_is_nearest_to_the_ideal(trade):
    table = trade[2]
    assert list(np.flatnonzero(table["chosen"])) == [np.hypot(*normalised(table).T).argmin()]


def test_a_front_that_would_shrink_to_no_plant_ends_at_a_tenth_of_the_power():
    table = orc.pareto(LI, "net_power", "capital_cost", count=2)
    assert table["net_power"].iloc[1] == approx(table["net_power"].iloc[0] / 10, rel=1e-4)
    assert "Give net_power.min" in table.attrs["warnings"][0]


def test_results_that_do_not_conflict_give_one_point():
    """The source's exergy is given, so the one is the other over a constant."""
    table = orc.pareto(simple(), "net_power", "exergy_efficiency")
    assert list(table["net_power"]) == approx([334.76e3], rel=5e-4) and table["chosen"].all()
    assert "single point" in table.attrs["warnings"][0]


def test_a_part_on_offer_never_worsens_a_front():
    """The recuperator pays only where the brine must leave hot."""
    warm = {"net_power.min": "200 kW"}
    axes = "net_power", "maximise source.outlet_temperature"
    table = orc.pareto(simple(), *axes, warm | {"recuperator": True}, count=5)
    assert len(table) == 5 and table["recuperator.duty"].iloc[-1] > 0
    for _, row in table.iterrows():
        plain = orc.design(simple(), {f"{table.columns[1]}.min": row.iloc[1]})
        assert row["net_power"] >= plain["net_power"]


def test_a_gap_is_told_of_and_its_two_sides_share_the_points():
    """No cycle runs between 0.95 and 1.01 of the critical pressure."""
    case = simple(fluid="R134a").changed({"cycle": "auto", "net_power.min": "200 kW"})
    table = orc.pareto(case, "net_power", "minimise evaporator.pressure", count=POINTS)
    assert len(table) == POINTS and "gap" in table.attrs["warnings"][0]
    gap = list(table["chosen_cycle"]).index("subcritical") - 1
    edges = table["evaporator.pressure"].iloc[[gap, gap + 1]] / PropsSI("Pcrit", "R134a")
    assert edges.iloc[0] == approx(1.01, rel=1e-3) and edges.iloc[1] <= 0.95
    lowest = {"cycle": "transcritical", "evaporator.pressure": table["evaporator.pressure"][gap]}
    assert table["net_power"][gap] == approx(orc.design(case, lowest)["net_power"], rel=1e-4)
    others = np.delete(steps(table), gap)
    assert others == approx(others.mean(), rel=0.3)


@pytest.mark.parametrize(
    ("first", "second", "points", "reason"),
    [
        ("net_powr", "specific_cost", 5, 'Did you mean "net_power"'),
        ("net_power", "mass_flow", 5, 'write "maximise mass_flow"'),
        ("net_power", "minimise net_power", 5, "net_power twice"),
        ("net_power", "maximise source.outlet_temperature", 5, "source.outlet_temperature=free"),
        ("net_power", "maximise economics.lifetime", 5, "fixed by default"),
        ("net_power", None, 5, "twice|objective"),
        *(("net_power", "specific_cost", x, "from 2 to 1000 points") for x in (1, 2.5, 1001, "9")),
    ],
)
def test_bad_input_is_refused_with_the_reason(first, second, points, reason):
    with pytest.raises(orc.CaseError, match=reason):
        orc.pareto(LI, first, second, count=points)


def test_a_case_without_a_solution_has_no_front():
    with pytest.raises(orc.InfeasibleError, match=r"not above sink\.temperature"):
        orc.pareto(LI, "net_power", "specific_cost", {"source.temperature": "20 degC"})
