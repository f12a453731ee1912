"""Intervals and diagnostics against textbook statistics."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import icebasin
from support import ROOT, SEA, SHIP, campaign, csv

TOWS = "run,kind,ice,thickness,speed,tow_force"
MANY_DRAWS = "[uncertainty]\ndraws = 6000\n"


def punches(forces):
    rows = [(n, "breakthrough", f"S{n}", 0.02 + n / 1000, f * (0.02 + n / 1000) ** 2) for n, f in enumerate(forces)]
    return csv("run,kind,sheet,thickness,peak_force", rows)


def coefficient(results, name):
    return results.coefficients.query("name == @name").squeeze()


@pytest.mark.parametrize("measured", [False, True])
def test_a_small_sample_has_students_interval(tmp_path, measured):
    """Also where each sheet's thickness has a known error that could explain part of the scatter."""
    forces = np.array([0.9e6, 1.0e6, 1.08e6, 1.2e6])
    repeats = [(f"S{n}", (0.02 + n / 1000) * share) for n in range(4) for share in (0.97, 1, 1, 1.03)]
    tables = {"sheets": csv("sheet,thickness", repeats)} if measured else {}
    k_p = coefficient(icebasin.run(campaign(tmp_path, MANY_DRAWS, runs=punches(forces), **tables)), "k_p")
    student = stats.t.ppf(0.975, 3) * stats.sem(np.log(forces))
    assert np.log(k_p["value_high"] / k_p["value_low"]) / 2 == pytest.approx(student, rel=0.07)
    assert k_p["degrees_of_freedom"] == 3


def test_a_single_event_has_the_prediction_interval(tmp_path):
    forces = 1e6 * np.random.default_rng(0).lognormal(0, 0.1, 8)
    settings = 'scale = 20\n[basin]\nice = "natural"\n' + MANY_DRAWS
    row = icebasin.run(campaign(tmp_path, settings, runs=punches(forces))).breakthrough.iloc[0]
    textbook = stats.t.ppf(0.975, 7) * np.log(forces).std(ddof=1) * np.sqrt(1 + 1 / 8)
    assert np.log(row["force_event_high"] / row["force"]) == pytest.approx(textbook, rel=0.07)


def test_repeats_in_a_sheet_do_not_average_its_error_away(tmp_path):
    """Four sheets, 25 close runs in each, are worth four measurements and not a hundred."""
    rng, sheets = np.random.default_rng(1), np.array([0.88e6, 0.97e6, 1.04e6, 1.15e6])
    rows = [(n, "breakthrough", n % 4, 0.02, sheets[n % 4] * 4e-4 * rng.lognormal(0, 0.01)) for n in range(100)]
    runs = csv("run,kind,sheet,thickness,peak_force", rows)
    k_p = coefficient(icebasin.run(campaign(tmp_path, MANY_DRAWS, runs=runs)), "k_p")
    half_width = np.log(k_p["value_high"] / k_p["value_low"]) / 2
    assert stats.norm.ppf(0.975) < half_width / stats.sem(np.log(sheets)) < 1.05 * stats.t.ppf(0.975, 3)


def test_prohaskas_intercept_has_the_error_of_its_regression_and_of_the_method(tmp_path):
    froude, length = np.linspace(0.1, 0.2, 8), 4.8
    speed = froude * np.sqrt(9.80665 * length)
    friction = 0.075 / (np.log10(speed * length / 1e-6) - 2) ** 2
    total = (1.2 * friction + 0.3 * froude**4) * np.random.default_rng(2).normal(1, 0.01, 8)
    force = total * 0.5 * 1000 * 3700 / 25**2 * speed**2
    settings = SHIP.replace("[basin]", "wetted_surface = 3700\n[basin]\nwater_viscosity = 1e-6") + MANY_DRAWS
    runs = csv("run,kind,speed,tow_force", zip(range(8), ["tow"] * 8, speed, force, strict=True))
    found = coefficient(icebasin.run(campaign(tmp_path, settings, runs=runs)), "form_factor")
    line = stats.linregress(froude**4 / friction, total / friction)
    assert found["value"] == pytest.approx(line.intercept - 1)
    half_width = np.hypot(stats.t.ppf(0.975, 6) * line.intercept_stderr, stats.norm.ppf(0.975) * 0.03)
    assert (found["value_high"] - found["value_low"]) / 2 == pytest.approx(half_width, rel=0.07)


def test_a_stated_calibration_error_passes_straight_through(tmp_path):
    rows = [(f"{h}/{v}", "tow", "broken", h, v, (500 + 900 * v) * h) for h in (0.03, 0.04, 0.05) for v in (0.1, 0.5)]
    results = icebasin.run(campaign(tmp_path, SHIP + SEA + MANY_DRAWS + "force = 0.02", runs=csv(TOWS, rows)))
    leading = results.budget.iloc[0]
    assert (leading["source"], results.next_test["test"][0]) == ("instrument", "instrument")
    assert leading["half_width"] == pytest.approx(1.96 * 0.02, rel=0.07)


def test_leaving_a_run_out_of_many_equals_fitting_without_it(tmp_path):
    rng = np.random.default_rng(3)
    cases = zip(rng.choice([0.03, 0.04, 0.06], 150), rng.uniform(0.1, 0.6, 150), strict=True)
    rows = [(n, "tow", "level", h, v, 4e4 * h**1.7 * (1 + v) * rng.normal(1, 0.1)) for n, (h, v) in enumerate(cases)]
    residuals = icebasin.run(campaign(tmp_path / "all", SHIP, runs=csv(TOWS, rows))).residuals
    worst = int(residuals["residual"].abs().idxmax())
    _, _, _, h, v, _ = rows.pop(worst)
    settings = SHIP + SEA + f"[predict]\nthickness = [{25 * h}]\nspeed = [{5 * v}]"
    without = icebasin.run(campaign(tmp_path / "rest", settings, runs=csv(TOWS, rows))).resistance
    expected, found = without["ice_resistance"].max() / 25**3, residuals.loc[worst]
    assert abs(found["left_out"] - expected) < 0.05 * abs(found["fitted"] - expected)


def test_the_same_input_gives_the_same_intervals_and_no_draws_give_none(demo, tmp_path):
    pd.testing.assert_frame_equal(icebasin.run(ROOT / "raw/demo").performance, demo.performance, check_exact=True)
    bare = icebasin.run(campaign(tmp_path, "scale = 20\n[uncertainty]\ndraws = 0", runs=punches([1e4, 2e4, 1.5e4])))
    assert bare.breakthrough["force"].notna().all() and bare.breakthrough["force_low"].isna().all()


def test_the_draws_of_every_result_surround_its_estimate(demo):
    """An interval is stretched to reach an estimate that its draws miss, so the estimate must lie well inside it."""
    checked = 0
    for name, frame in demo.tables.items():
        for column in (column for column in frame if f"{column}_low" in frame):
            value, low, high = frame[column], frame[f"{column}_low"], frame[f"{column}_high"]
            # A speed of zero, or a coefficient that stopped at zero, is truly the end of its interval.
            judged = (high - low > 1e-6 * value.abs()) & (low != 0)
            place = ((value - low) / (high - low))[judged]
            assert place.between(0.1, 0.9).all(), (name, column, place.min(), place.max())
            checked += len(place)
    assert checked > 1000


def test_the_chance_of_being_beset_agrees_with_the_interval_of_speed(demo):
    rows = demo.navigator
    assert (rows["beset_probability"][rows["speed_low"] > 0] <= 0.025).all()
    assert (rows["beset_probability"][rows["speed_high"] == 0] >= 0.975).all()
    assert rows["beset_probability"].between(0.05, 0.95).any()


def test_the_budget_is_whole_and_ranked(demo):
    assert list(demo.budget.groupby("result")["share"].sum()) == pytest.approx([1] * 5)
    assert demo.budget.groupby("result")["share"].is_monotonic_decreasing.all()
    assert demo.next_test["narrowing"].is_monotonic_decreasing
    assert set(demo.covariance["analysis"]) == {"ice_resistance", "interaction", "breakthrough"}
