"""Synthetic trials of a ship whose K_T and K_Q do not change with J, so that thrust and power have closed forms."""

from math import exp, log, pi, sqrt

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import icebasin
from icebasin.analyses.trials.scale import correlate
from support import campaign, csv

K_T, K_Q, DIAMETER, DENSITY, DEDUCTION = 0.3, 0.04, 5.0, 1025.0, 0.1
SETTINGS = f"""scale = 20
[ship]
length = 100
beam = 20
draft = 8
wetted_surface = 2800
thrust_deduction = {DEDUCTION}
[sea]
water_density = {DENSITY}
flexural_strength = 600e3
{{sea}}
[basin]
ice_density = 877
[[propulsor]]
name = "p"
diameter = {DIAMETER}
efficiency = 1
open_water = "curve.csv"
pitch = "{{pitch}}"
"""
HEADER = "trial,thickness,speed,p_rate,p_power,flexural_strength,snow"


def power(rate):
    return 2 * pi * K_Q * DENSITY * rate**3 * DIAMETER**5


def pull(rate):
    return (1 - DEDUCTION) * K_T * DENSITY * rate**2 * DIAMETER**4


def trial(name, thickness=1.0, speed=1.0, rate="", power="", strength="", snow=""):
    return name, thickness, speed, rate, power, strength, snow


@pytest.fixture
def analyse(tmp_path):
    def run(*trials, pitch="fixed", sea="", model_strength=30e3):
        tows = [
            (f"{h}-{v}", "tow", "level", h, model_strength, v, (80 + 60 * v) * (h / 0.05) ** 1.5 * (1 + miss))
            for h in (0.04, 0.05, 0.07)
            for v, miss in ((0.1, 0.01), (0.3, -0.02), (0.5, 0.01))
        ]
        tables = {
            "runs": csv("run,kind,ice,thickness,flexural_strength,speed,tow_force", tows),
            "curve": csv("J,KT,KQ", [(j, K_T - 1e-6 * j, K_Q - 1e-7 * j) for j in (0, 0.3, 0.6, 1)]),
            "trials": csv(HEADER, trials),
        }
        return icebasin.run(campaign(tmp_path, SETTINGS.format(pitch=pitch, sea=sea), **tables), report=False)

    return run


def said(results, code):
    return " ".join(results.findings.loc[results.findings["code"] == code, "message"])


def factor(results):
    return results.coefficients.set_index("name").loc["correlation_factor"]


@pytest.mark.parametrize("pitch", ["fixed", "controllable"])
def test_the_power_governs_where_both_are_logged(analyse, pitch):
    results = analyse(trial("A", rate=2.6, power=power(2.0)), pitch=pitch)
    row = results.trials.iloc[0]
    assert (row["power"], row["effective_thrust"]) == pytest.approx((power(2.0), pull(2.0)), rel=1e-4)
    assert bool(said(results, "trial_rate_unused")) == (pitch == "controllable")
    assert bool(said(results, "trial_rate_disagrees")) == (pitch == "fixed")
    assert pd.isna(row["power_by_rate"]) == (pitch == "controllable")


def test_fixed_pitch_is_worked_out_both_ways_and_only_a_disagreement_is_named(analyse):
    results = analyse(trial("near", rate=2.04, power=power(2)), trial("far", rate=1.9, power=power(2)))
    table = results.trials
    assert table["power_by_rate"].tolist() == pytest.approx([power(2.04), power(1.9)], rel=1e-4)
    thrust = table["ice_resistance_by_rate"] + table["water_resistance"]
    assert thrust.tolist() == pytest.approx([pull(2.04), pull(1.9)], rel=1e-4)
    assert "far" in said(results, "trial_rate_disagrees") and "near" not in said(results, "trial_rate_disagrees")


@pytest.mark.parametrize(("pitch", "doubted"), [("fixed", False), ("controllable", True)])
def test_a_rate_alone_is_doubted_only_with_controllable_pitch(analyse, pitch, doubted):
    results = analyse(trial("A", rate=2.0), trial("B", power=power(2.1)), pitch=pitch)
    assert results.trials["effective_thrust"][0] == pytest.approx(pull(2.0), rel=1e-4)
    assert bool(said(results, "trial_rate_alone")) == doubted
    assert results.trials["in_correlation"].tolist() == [not doubted, True]
    assert factor(results)["degrees_of_freedom"] == (0 if doubted else 1)


def test_a_third_of_a_trial_s_snow_counts_as_ice(analyse):
    trials = trial("own", snow=0.6, rate=2), trial("sea", 1.1, rate=2), trial("bare", 1.2, snow=0, rate=2)
    predicted = analyse(*trials, sea="snow = 0.3").trials["predicted_ice_resistance"]
    assert predicted.tolist() == pytest.approx([predicted[2]] * 3)


def test_a_trial_s_own_strength_and_snow_can_put_it_outside_the_tests(analyse):
    trials = trial("usual", rate=2), trial("strong", strength=1200e3, rate=2), trial("deep", 1.3, snow=0.9, rate=2)
    results = analyse(*trials)
    assert results.trials["extrapolated"].tolist() == [False, True, True]
    # With no presawn runs, half the resistance is taken to follow the strength.
    usual, strong, _ = results.trials["predicted_ice_resistance"]
    assert strong / usual == pytest.approx(1.5, rel=0.02)
    assert not said(results, "trial_ice_unused")


def test_a_strength_that_the_tests_cannot_use_is_named(analyse):
    results = analyse(trial("strong", strength=1200e3, rate=2), model_strength="")
    assert "flexural_strength" in said(results, "trial_ice_unused")


def test_the_correlation_is_the_geometric_mean_of_the_trials_in_ice(analyse):
    in_ice = trial("A", rate=2.6), trial("B", rate=2.65), trial("C", rate=2.7)
    others = trial("open", thickness=0, speed=6, rate=2), trial("idle", speed=8, rate=1.7e-1)
    results = analyse(*in_ice, *others, sea="snow = 0.1")
    table = results.trials.set_index("trial")
    water, predicted = table.loc["A", ["water_resistance", "predicted_ice_resistance"]]
    ratios = [(pull(rate) - water) / predicted for rate in (2.6, 2.65, 2.7)]
    assert table.loc[["A", "B", "C"], "measured_over_predicted"].tolist() == pytest.approx(ratios, rel=1e-4)
    found = factor(results)
    assert found["value"] == pytest.approx(stats.gmean(ratios), rel=1e-4)
    assert found["value_low"] < min(ratios) and max(ratios) < found["value_high"]
    assert table.loc["open", "predicted_ice_resistance"] == 0
    assert pd.isna(table.loc["open", "measured_over_predicted"])
    assert "idle" in said(results, "trial_without_ice_force")
    assert said(results, "trials_disagree")


def test_trials_that_bear_the_prediction_out_raise_no_doubt(analyse):
    # The tows give (80 + 60·v/√20)·20³ = 747 kN, and the water some 5 kN.
    rates = [sqrt(force / pull(1)) for force in (740e3, 752e3, 765e3)]
    results = analyse(*(trial(f"T{number}", rate=rate) for number, rate in enumerate(rates)))
    assert factor(results)["value"] == pytest.approx(1, abs=0.05)
    assert not results.findings["code"].str.startswith("trial").any()


def test_one_trial_and_a_stated_interaction_give_no_intervals(analyse):
    results = analyse(trial("A", rate=2))
    assert pd.isna(factor(results)["value_low"])
    assert results.trials[["effective_thrust_low", "ice_resistance_high"]].isna().all(axis=None)


def test_the_interval_is_student_s_widened_by_the_model_s_error():
    ratio = np.array([0.9, 1.1, 1.3, 1.0])
    student = stats.ttest_1samp(np.log(ratio), 0).confidence_interval()
    alone = correlate(ratio, np.full((1, 4), np.nan))
    assert (alone.low, alone.high) == pytest.approx((exp(student.low), exp(student.high)))
    shared_error = stats.norm.ppf((np.arange(4000) + 0.5) / 4000, scale=0.1)
    both = correlate(ratio, ratio * np.exp(shared_error)[:, np.newaxis])
    expected = np.hypot((student.high - student.low) / 2, 0.196)
    assert log(both.high / both.low) / 2 == pytest.approx(expected, rel=0.01)
