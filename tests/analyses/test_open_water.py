"""The open-water curve of a synthetic 4 m model: its fall-backs and the limits of its findings."""

import numpy as np
import pytest
import test_water_and_propulsion_limits as limits
from scipy import stats
from test_water_and_propulsion_limits import TOWS, WAVE_SPEED, friction, ice_tows, tow

from icebasin.analyses.open_water.step import fit_open_water
from icebasin.analyses.resistance.step import predict_resistance

analyse = limits.analyse
SLOW = (0.10, 0.13, 0.17, 0.20)
NO_FORM_FACTOR = {"form_factor": None}


@pytest.mark.parametrize(("second", "is_fitted"), [(1.015, False), (1.025, True)])
def test_a_curve_needs_two_speeds_that_differ_by_two_percent(analyse, second, is_fitted):
    result = analyse(predict_resistance, [tow(1.0), tow(second), *ice_tows()])
    assert bool(result.found("lacks_water_speeds")) != is_fitted
    assert bool(result.found("water_estimate")) != is_fitted


def test_the_lightest_tow_is_used_but_none_at_rest(analyse):
    runs = [tow(0.1), tow(1.0), tow(0) | {"tow_force": 0.5}]
    assert analyse(fit_open_water, runs).used() == {"R0", "R1"}


@pytest.mark.parametrize(
    ("froudes", "hull", "is_found"),
    [
        ((0.091, 0.13, 0.17, 0.209), {}, True),
        ((0.089, 0.13, 0.17, 0.209), {}, False),
        ((0.091, 0.13, 0.17, 0.211), {}, False),
        (SLOW, {"k": 0.01}, True),
        (SLOW, {"k": -0.01}, False),
        (SLOW, {"k": 0.69}, True),
        (SLOW, {"k": 0.71}, False),
        (SLOW, {"wave": 0.0}, True),
        (SLOW, {"wave": -0.01}, False),
    ],
)
def test_prohaska_s_method_needs_four_slow_speeds_and_a_credible_line(analyse, froudes, hull, is_found):
    result = analyse(fit_open_water, [tow(froude * WAVE_SPEED, **hull) for froude in froudes], NO_FORM_FACTOR)
    assert bool(result.found("form_factor_prohaska")) == is_found
    if is_found:
        assert result.numbers("form_factor_prohaska") == pytest.approx([hull.get("k", 0.2)])
        assert result.table("coefficients")["degrees_of_freedom"].item() == 2


@pytest.mark.parametrize(("error", "is_found"), [(0.029, True), (0.031, False)])
def test_prohaska_s_intercept_must_be_fixed_within_three_hundredths(analyse, error, is_found):
    speeds = np.array([*SLOW, 0.15]) * WAVE_SPEED
    abscissa = [(speed / WAVE_SPEED) ** 4 / friction(speed) for speed in speeds]
    misses = np.array([1, -1, 1, -1, 0.0])
    misses *= error / stats.linregress(abscissa, misses).intercept_stderr
    runs = [tow(speed, k=0.2 + miss) for speed, miss in zip(speeds, misses, strict=True)]
    assert bool(analyse(fit_open_water, runs, NO_FORM_FACTOR).found("form_factor_prohaska")) == is_found


@pytest.mark.parametrize(("factor", "is_warned"), [(1.16, False), (1.22, True), (0.86, False), (0.8, True)])
def test_a_tow_is_named_once_it_lies_fifteen_percent_off_the_curve(analyse, factor, is_warned):
    result = analyse(fit_open_water, [tow(1.0, factor), *[tow(1.0)] * 11, tow(1.5)])
    # At one speed, least squares on relative errors gives Σ(1/F)/Σ(1/F²).
    miss = factor * (11 + factor**-2) / (11 + 1 / factor) - 1
    assert (abs(miss) > 0.15) == is_warned
    assert [finding.run for finding in result.found("water_misfit")] == (["R0"] if is_warned else [])
    if is_warned:
        assert result.numbers("water_misfit") == pytest.approx([100 * miss], abs=0.1)


def test_the_fitted_curve_is_drawn_from_rest_to_the_fastest_tow(analyse):
    result = analyse(fit_open_water, TOWS)
    curve = result.table("fit_curves")
    assert (curve["speed"].min(), curve["speed"].max()) == (0, 2)
    assert set(curve["thickness"]) == {0}
    assert not result.found("surface_estimated") and not result.found("form_factor_prohaska")


@pytest.mark.parametrize(("count", "draws", "is_noted"), [(2, 200, True), (3, 200, False), (2, 0, False)])
def test_a_curve_with_no_spare_tow_says_that_its_error_is_not_counted(analyse, count, draws, is_noted):
    assert bool(analyse(fit_open_water, TOWS[-count:], draws=draws).found("not_counted_water")) == is_noted


def test_a_wetted_surface_left_out_is_mumford_s_for_tows_and_gives_no_estimate_without_them(analyse):
    towed = analyse(fit_open_water, TOWS, {"wetted_surface": None})
    assert towed.numbers("surface_estimated") == pytest.approx([1.7 * 100 * 7 + 10_000 / 7], rel=5e-3)
    assert analyse(predict_resistance, ice_tows(), {"wetted_surface": None}).found("water_none")


def test_tows_of_a_hull_of_unknown_surface_ask_for_it(analyse):
    result = analyse(fit_open_water, TOWS, {"wetted_surface": None, "beam": None})
    assert "wetted_surface" in result.found("lacks_settings")[0].text.en


@pytest.mark.parametrize(("displacement", "block"), [(None, 0.7), (8.4e6, 0.6)])
def test_granville_s_form_factor_says_when_it_assumes_the_block_coefficient(analyse, displacement, block):
    result = analyse(predict_resistance, ice_tows(), {"form_factor": None, "displacement": displacement})
    form_factor = result.table("coefficients").query("name == 'form_factor'")["value"].item()
    assert form_factor == pytest.approx(18.7 * (block / 5) ** 2)
    assert any("C_B" in finding.text.en for finding in result.found("assumed")) == (displacement is None)
