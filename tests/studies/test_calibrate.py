"""Fitting, on points from a separate CoolProp model of a leaky expander."""

import math

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq, least_squares

import orc_flowsheet as orc

TRUE = {
    "swept_volume": 1.1e-4,
    "leakage_area": 1.2e-5,
    "friction_torque": 2.0,
    "built_in_ratio": 4.2,
}
NAMES = [f"expander.{name}" for name in TRUE]
PORT = 2e-4
MACHINE = {
    "fluid": "R245fa",
    "expander": {
        "model": "screw",
        "built_in_ratio": 3,
        "swept_volume": 1.4e-4,
        "supply_area": PORT,
    },
}
RESULTS = ["mass_flow", "expander.power"]


def machine(p, T, back, speed, volume, leak, torque, ratio):
    h, arriving = (PropsSI(x, "P", p, "T", T, "R245fa") for x in "HD")

    def filled(flow):
        inside = p - (flow / PORT) ** 2 / (2 * arriving)
        density = PropsSI("D", "P", inside, "H", h, "R245fa")
        swept = density * volume * speed / (2 * math.pi)
        return swept + 0.62 * leak * math.sqrt(inside * density), swept, inside, density

    flow, swept, inside, density = filled(brentq(lambda m: filled(m)[0] - m, 0.01, 0.8, xtol=1e-13))
    end = ("D", density / ratio, "S", PropsSI("S", "P", inside, "H", h, "R245fa"), "R245fa")
    work = h - PropsSI("H", *end) + (PropsSI("P", *end) - back) * ratio / density
    return flow, 0.77 * swept * work - torque * speed


def bench(seed, count=16, noise=0.01):
    rng = np.random.default_rng(seed)
    inputs = rng.uniform((6e5, 385, 1.2e5, 150), (12e5, 400, 2.2e5, 320), (count, 4))
    exact = np.array([machine(*row, *TRUE.values()) for row in inputs])
    ends = ("inlet_pressure", "inlet_temperature", "outlet_pressure", "speed")
    readings = exact * (1 + noise * rng.normal(size=exact.shape))
    return pd.DataFrame(np.c_[inputs, readings], columns=[f"expander.{x}" for x in ends] + RESULTS)


def test_exact_points_give_the_true_parameters():
    fit = orc.calibrate(MACHINE, bench(0, noise=0), NAMES)
    assert [fit[name] for name in NAMES] == approx(list(TRUE.values()), rel=2e-3)
    assert fit.errors["mean_share"].max() < 1e-4


def test_the_intervals_hold_the_truth_about_as_often_as_they_claim():
    tables = [orc.calibrate(MACHINE, bench(seed), NAMES).parameters for seed in range(12)]
    inside = [(t["low"] < list(TRUE.values())) & (t["high"] > list(TRUE.values())) for t in tables]
    assert np.mean(inside) > 0.85
    scatter = np.std([t["value"] for t in tables], axis=0, ddof=1)
    claimed = np.mean([(t["high"] - t["low"]) / 4.1 for t in tables], axis=0)
    assert ((claimed / scatter > 0.6) & (claimed / scatter < 1.7)).all()


def test_the_fit_is_scipys_with_weights_and_an_empty_cell():
    points = bench(1, count=8)
    points.iloc[2, -1] = np.nan
    fit = orc.calibrate(MACHINE, points, NAMES, uncertainties={"expander.power": "100 W"})
    scale, measured = np.array(list(TRUE.values())), points[RESULTS].to_numpy()

    def residuals(x):
        predicted = np.array([machine(*row, *x * scale) for row in points.to_numpy()[:, :4]])
        sizes = np.c_[0.01 * measured[:, 0], np.full(len(points), 100)]
        return np.nan_to_num((predicted - measured) / sizes).ravel()

    peer = least_squares(residuals, np.ones(4), diff_step=1e-5)
    assert list(fit.values.values()) == approx(peer.x * scale, rel=5e-3)


def test_parameters_that_only_act_together_or_not_at_all_are_named():
    twins = [
        "expander.peak_efficiency",
        "expander.generator_efficiency",
        "expander.friction_torque",
    ]
    case = orc.load(MACHINE).changed({"expander": TRUE})
    (warning,) = [w for w in orc.calibrate(case, bench(2), twins).warnings if "apart" in w]
    assert twins[0] in warning and twins[1] in warning
    fit = orc.calibrate(case, bench(2).drop(columns="expander.power"), twins[:1])
    assert "no effect" in fit.warnings[0] and fit[twins[0]] == 0.77


def test_a_limit_on_a_parameter_holds_and_is_pointed_out():
    fit = orc.calibrate(MACHINE, bench(3), NAMES, {"expander.built_in_ratio.max": 3.5})
    assert fit["expander.built_in_ratio"] == approx(3.5) and "rests on a limit" in str(fit.warnings)


def test_a_whole_plant_is_fitted_and_saved(tmp_path):
    truth = {"condenser.fouling": 6e-4, "expander.swept_volume": 1.1e-4}
    conditions = {"source.temperature": [400, 420], "mass_flow": [0.18, 0.24]}
    points = orc.sweep(orc.operate, orc.load("scroll-rig").changed(truth), conditions)
    points = points[[*conditions, "evaporator.pressure", "condenser.pressure"]]
    orc.calibrate("scroll-rig", points, truth).plant.save(tmp_path / "fitted.toml")
    fitted = orc.load(tmp_path / "fitted.toml")
    assert [fitted[name] for name in truth] == approx(list(truth.values()), rel=1e-4)


def test_a_files_own_headings_can_be_renamed(tmp_path):
    points = bench(0, noise=0).rename(columns={"mass_flow": "m [kg/h]"})
    points["m [kg/h]"] *= 3600
    units = ["[Pa]", "[K]", "[Pa]", "[rad/s]", "", "[W]"]
    points.columns = [f"{name} {unit}".strip() for name, unit in zip(points, units, strict=True)]
    points.to_excel(tmp_path / "bench.xlsx", index=False)
    case = orc.load(MACHINE).changed({"expander": TRUE})
    check = orc.calibrate(case, tmp_path / "bench.xlsx", columns={"m": "mass_flow"})
    assert check.errors["mean_share"].max() < 1e-4 and len(check.errors) == 2


@pytest.mark.parametrize(
    ("spoil", "fit", "message"),
    [
        (lambda x: x, ["expander.power"], "cannot be fitted"),
        (lambda x: x, ["expander.leakage_are"], "Did you mean"),
        (lambda x: x.head(2), NAMES, "4 readings are too few"),
        (lambda x: x.drop(columns=RESULTS), NAMES, "no measured result"),
        (lambda x: x.assign(**{"expander.speed": np.nan}), NAMES, "row 0: expander.speed"),
        (lambda x: x.assign(**{"expander.inlet_temperature": 300}), NAMES, "row 0.*dry vapour"),
        (lambda x: x.rename(columns={"expander.power": "expander.powr"}), NAMES, "expander.powr"),
    ],
)
def test_bad_input_is_refused_with_its_cause(spoil, fit, message):
    with pytest.raises(orc.CaseError, match=message):
        orc.calibrate(MACHINE, spoil(bench(0, count=4)), fit)


def test_readings_without_noise_give_back_the_true_parameters():
    true = {"expander.swept_volume": 110e-6, "expander.peak_efficiency": 0.7}
    sources = {"source.temperature": [403.15, 413.15, 423.15]}
    table = orc.sweep(orc.operate, orc.load("scroll-rig").changed(true), sources, progress=False)
    readings = table[[*sources, "evaporator.pressure", "expander.power"]]
    fitted = orc.calibrate("scroll-rig", readings, list(true))
    assert {name: fitted.plant[name] for name in true} == pytest.approx(true)
