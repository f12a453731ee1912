"""The open-water curve, against the synthetic hulls of `towing_tank`."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from towing_tank import LENGTH, SCALE, Hull, analyse, friction_line, model_speed, random_hull

PLAIN = Hull()
SPEEDS = np.linspace(0.04, 0.3, 14)
SLOW = (0.10, 0.13, 0.17, 0.20)
# Fresh water at 20 °C, from the ITTC's tables.
WARM = {"water_density": 998.21, "water_viscosity": 1.0034e-6}


def found(results, code):
    return results.findings[results.findings["code"] == code]


def in_water(results):
    return results.resistance.query("ice == 'open'")


def ratio_of_ends(results):
    rows = in_water(results)
    return (rows["resistance_high"] / rows["resistance_low"]).to_numpy()


def holds(results, truth):
    rows = in_water(results)
    return ((rows["resistance_low"] <= truth) & (truth <= rows["resistance_high"])).to_numpy()


def form_factor(results):
    return results.coefficients.query("name == 'form_factor'").iloc[0]


def ice_tows(froudes=(0.02, 0.05, 0.08), **columns):
    runs = []
    for thickness, sheet_error in ((0.03, 1.01), (0.04, 0.98), (0.05, 1.01)):
        force = sheet_error * (1e4 + 2e4 * model_speed(froudes)) * thickness**1.7 + PLAIN.model_force(froudes)
        runs.append(PLAIN.tows(froudes).assign(ice="level", thickness=thickness, tow_force=force, **columns))
    return pd.concat(runs)


# Each run's own water


def test_tows_in_two_tanks_give_one_ship_and_the_water_under_runs_in_ice():
    warm = PLAIN.tows(SPEEDS[::2], **WARM).assign(water_temperature=20, water_density=998.21)
    # One speed in ice is as good as a warm tow's, and the other was not towed.
    in_ice = (1.004 * SPEEDS[0], 0.07)
    results = analyse(warm, PLAIN.tows(SPEEDS[1::2]), ice_tows(in_ice), at=(0.1, 0.25))
    assert in_water(results)["resistance"].tolist() == pytest.approx(PLAIN.ship_force((0.1, 0.25)), rel=1e-3)
    under_ice = results.runs.query("ice == 'level'")["water_resistance"]
    assert under_ice.tolist() == pytest.approx(np.tile(PLAIN.model_force(in_ice), 3), rel=1e-3)
    assert results.residuals.query("analysis == 'open_water'")["residual"].abs().max() < 1e-3


def test_with_no_curve_a_tow_is_carried_by_density_and_the_square_of_speed():
    tow = PLAIN.tows([0.05]).assign(tow_force=2.0)
    results = analyse(tow, ice_tows((0.05 * 1.004, 0.08), water_density=1020), wetted_surface=None)
    under_ice = results.runs.query("ice == 'level'")["water_resistance"]
    assert under_ice.tolist() == pytest.approx([2 * 1.02 * 1.004**2, 0] * 3)


# The curve


def test_humps_and_hollows_that_the_runs_resolve_are_followed():
    hull = Hull(humps=0.4, waves=3e-3)
    at = np.linspace(0.2, 0.33, 14)
    scatter = np.random.default_rng(1).normal(1, 0.003, 28)
    results = analyse(hull.tows(np.linspace(0.1, 0.34, 28), scatter), at=at)
    assert np.abs(Hull(waves=3e-3).ship_force(at) / hull.ship_force(at) - 1).max() > 0.15
    assert in_water(results)["resistance"].tolist() == pytest.approx(hull.ship_force(at), rel=0.015)


def test_noisy_slow_runs_do_not_swing_the_curve():
    froude = np.array([0.015, 0.02, 0.025, 0.03, 0.1, 0.15, 0.2, 0.25, 0.3])
    scatter = np.array([1.12, 0.9, 1.08, 0.95, 1.003, 0.997, 1.002, 0.998, 1.0])
    at = (0.04, 0.06, 0.08, 0.12, 0.22)
    results = analyse(PLAIN.tows(froude, scatter), at=at)
    assert in_water(results)["resistance"].tolist() == pytest.approx(PLAIN.ship_force(at), rel=0.025)


def test_the_interval_widens_below_and_above_the_tests():
    hull = Hull(power=5)
    at = (0.05, 0.18, 0.27, 0.32)
    scatter = np.random.default_rng(2).normal(1, 0.005, 12)
    results = analyse(hull.tows(np.linspace(0.1, 0.25, 12), scatter), at=at, draws=400)
    below, within, above, far_above = ratio_of_ends(results)
    assert within < 1.03 < 1.1 < below
    assert 1.1 < above < far_above
    assert holds(results, hull.ship_force(at)).all()


def test_tows_too_slow_to_show_waves_give_no_wild_growth():
    tows = PLAIN.tows([0.02, 0.03, 0.04, 0.05], np.array([0.99, 0.99, 1.0, 1.03]))
    results = analyse(tows, at=(0.2,), draws=400)
    assert in_water(results)["resistance"].item() == pytest.approx(PLAIN.ship_force(0.2), rel=0.25)
    assert holds(results, PLAIN.ship_force(0.2)).all()


@pytest.mark.parametrize("is_given", [True, False])
def test_intervals_hold_the_truth_for_other_hulls_and_noise(is_given):
    rng = np.random.default_rng(3)
    at = np.linspace(0.09, 0.27, 5)
    held = []
    widths = []
    for _ in range(20):
        hull = random_hull(rng)
        count = rng.choice([5, 8, 14, 30])
        tows = hull.tows(np.linspace(0.06, 0.3, count), rng.normal(1, rng.choice([0.003, 0.01, 0.03]), count))
        results = analyse(tows, at=at, draws=200, form_factor=hull.k if is_given else None)
        held.append(holds(results, hull.ship_force(at)))
        widths.append(ratio_of_ends(results))
    assert np.mean(held) >= 0.88
    assert np.median(widths) < (1.1 if is_given else 1.3)


@pytest.mark.parametrize(("second", "is_fitted"), [(1.015, False), (1.025, True)])
def test_a_curve_needs_two_speeds_that_differ_by_two_percent(second, is_fitted):
    results = analyse(PLAIN.tows([0.15, 0.15 * second]), ice_tows())
    assert found(results, "lacks_water_speeds").empty == is_fitted
    assert found(results, "water_estimate").empty == is_fitted


def test_the_lightest_tow_is_used_but_none_at_rest():
    at_rest = PLAIN.tows([0.1]).assign(speed=0.0, tow_force=0.5)
    assert analyse(PLAIN.tows([0.015, 0.15]), at_rest).runs["used"].tolist() == [True, True, False]


@pytest.mark.parametrize(("factor", "is_warned"), [(1.16, False), (1.22, True), (0.86, False), (0.8, True)])
def test_a_tow_is_named_once_it_lies_fifteen_percent_off_the_curve(factor, is_warned):
    results = analyse(PLAIN.tows([0.15], factor), PLAIN.tows([0.15] * 11 + [0.22]))
    # At one speed, least squares on relative errors gives Σ(1/F)/Σ(1/F²).
    miss = factor * (11 + factor**-2) / (11 + 1 / factor) - 1
    assert (abs(miss) > 0.15) == is_warned
    assert results.residuals["residual"].iloc[0] == pytest.approx(miss, abs=1e-3)
    assert found(results, "water_misfit")["run"].tolist() == (["R0"] if is_warned else [])


@pytest.mark.parametrize("wrong", [1, 4, 6])
def test_one_wrong_tow_is_named_even_where_it_could_pass_for_a_hump(wrong):
    factor = np.ones(8)
    factor[wrong] = 1.4
    results = analyse(PLAIN.tows(np.linspace(0.06, 0.3, 8), factor))
    assert results.findings.query("code in ('water_misfit', 'water_spike')")["run"].tolist() == [f"R{wrong}"]


def test_the_fitted_curve_is_drawn_from_rest_to_the_fastest_tow():
    results = analyse(PLAIN.tows(SPEEDS))
    curve = results.fit_curves
    assert [curve["speed"].min(), curve["speed"].max()] == pytest.approx([0, model_speed(0.3)])
    assert [curve["force"].min(), curve["force"].max()] == pytest.approx([0, PLAIN.model_force(0.3)])
    assert set(curve["thickness"]) == {0}
    assert found(results, "surface_estimated").empty and found(results, "form_factor_prohaska").empty


@pytest.mark.parametrize(("count", "draws", "is_noted"), [(2, 200, True), (3, 200, False), (2, 0, False)])
def test_a_curve_with_no_spare_tow_says_that_its_scatter_is_assumed(count, draws, is_noted):
    results = analyse(PLAIN.tows(np.linspace(0.1, 0.2, count)), draws=draws)
    assert found(results, "water_scatter_assumed").empty != is_noted
    if is_noted:
        assert ratio_of_ends(results) > 1.05


def test_a_calibration_error_of_the_force_passes_whole_to_the_ship():
    results = analyse(PLAIN.tows(SPEEDS), at=(0.2,), draws=4000, force=0.02)
    row = in_water(results).iloc[0]
    scaled_model_force = PLAIN.model_force(0.2) * 1.025 * SCALE**3
    half_width = (row["resistance_high"] - row["resistance_low"]) / 2
    assert half_width == pytest.approx(1.96 * 0.02 * scaled_model_force, rel=0.07)


# The form factor


@pytest.mark.parametrize(
    ("froudes", "hull", "is_found"),
    [
        ((0.091, 0.13, 0.17, 0.209), PLAIN, True),
        ((0.089, 0.13, 0.17, 0.209), PLAIN, False),
        ((0.091, 0.13, 0.17, 0.211), PLAIN, False),
        (SLOW, Hull(k=0.01), True),
        (SLOW, Hull(k=-0.01), False),
        (SLOW, Hull(k=0.69), True),
        (SLOW, Hull(k=0.71), False),
        (SLOW, Hull(waves=0.0), True),
        (SLOW, Hull(waves=-1e-4), False),
        (np.linspace(0.1, 0.2, 8), Hull(laminar=0.4), False),
    ],
)
def test_prohaska_s_method_needs_four_slow_speeds_and_a_credible_line(froudes, hull, is_found):
    results = analyse(hull.tows(froudes), form_factor=None)
    assert found(results, "form_factor_prohaska").empty != is_found
    assert found(results, "form_factor_estimate").empty == is_found
    if is_found:
        assert form_factor(results)["value"] == pytest.approx(hull.k)
        assert form_factor(results)["degrees_of_freedom"] == 2


@pytest.mark.parametrize(("error", "is_found"), [(0.029, True), (0.031, False)])
def test_prohaska_s_intercept_must_be_fixed_within_three_hundredths(error, is_found):
    froude = np.array([*SLOW, 0.15])
    abscissa = froude**4 / friction_line(model_speed(froude) * LENGTH / SCALE / 1.2e-6)
    misses = np.array([1, -1, 1, -1, 0.0])
    misses *= error / stats.linregress(abscissa, misses).intercept_stderr
    results = analyse(Hull(k=0.2 + misses).tows(froude), form_factor=None)
    assert found(results, "form_factor_prohaska").empty != is_found


@pytest.mark.parametrize("k", [0.05, 0.2, 0.4])
@pytest.mark.parametrize("slowest", [0.08, 0.22])
def test_an_unknown_form_factor_widens_the_ship_s_interval_to_hold_the_truth(k, slowest):
    hull = Hull(k=k)
    results = analyse(hull.tows(np.linspace(slowest, 0.3, 5)), at=(0.23,), draws=1000, form_factor=None, beam=20)
    assert holds(results, hull.ship_force(0.23)).all()
    # The C_R that each k leaves offsets it, so only the difference of the friction lines remains.
    model_reynolds = model_speed(0.23) * LENGTH / SCALE / 1.2e-6
    exact = Hull(k=0).ship_force(0.23)
    per_unit_k = Hull(k=1).ship_force(0.23) - exact
    per_unit_k *= friction_line(model_reynolds) / friction_line(model_reynolds * SCALE**1.5 / 1.5) - 1
    row = in_water(results).iloc[0]
    range_of_k = form_factor(results)["value_high"] - form_factor(results)["value_low"]
    assert range_of_k > 0.2
    assert row["resistance_high"] - row["resistance_low"] == pytest.approx(range_of_k * per_unit_k, rel=0.1)


@pytest.mark.parametrize(("displacement", "block"), [(None, 0.7), (0.6 * 1025 * 125 * 25 * 8, 0.6)])
def test_granville_s_form_factor_says_when_it_assumes_the_block_coefficient(displacement, block):
    results = analyse(ice_tows(), form_factor=None, displacement=displacement)
    assert form_factor(results)["value"] == pytest.approx(18.7 * (block / 5) ** 2)
    assert found(results, "assumed")["message"].str.contains("C_B").any() == (displacement is None)


# What stands in for a measurement


def test_a_wetted_surface_left_out_is_mumford_s_for_tows_and_gives_no_estimate_without_them():
    towed = analyse(PLAIN.tows(SPEEDS), draws=400, wetted_surface=None, displacement=1025 * 16_000)
    assert "3700" in found(towed, "surface_estimated")["message"].item().replace("\u202f", "")
    assert ratio_of_ends(towed) > 1.1
    assert len(found(analyse(ice_tows(), wetted_surface=None), "water_none")) == 1


def test_tows_of_a_hull_of_unknown_surface_ask_for_it():
    results = analyse(PLAIN.tows(SPEEDS), wetted_surface=None, beam=None)
    assert found(results, "lacks_settings")["message"].str.contains("wetted_surface").any()


def test_an_estimate_has_a_wide_interval_that_hardly_touches_a_result_in_ice():
    at = (0.05, 0.25)
    results = analyse(ice_tows(), at=at, draws=400)
    assert holds(results, PLAIN.ship_force(at)).all()
    assert (ratio_of_ends(results) > 1.5).all()
    row = results.resistance.query("ice == 'level'").iloc[0]
    of_ice = row["ice_resistance_high"] - row["ice_resistance_low"]
    assert row["resistance_high"] - row["resistance_low"] == pytest.approx(of_ice, rel=0.1)


def test_a_borrowed_curve_has_a_wider_interval_than_deep_water_s_own():
    sections = {"condition": [{"name": "shallow", "depth": 12}]}
    deep = PLAIN.tows(SPEEDS).assign(condition="deep")
    results = analyse(deep, ice_tows(condition="shallow"), draws=400, sections=sections)
    ratios = dict(zip(in_water(results)["condition"], ratio_of_ends(results), strict=True))
    assert ratios["deep"] < 1.01 < 1.5 < ratios["shallow"]
