"""What is said of a fit to ice tests, and the errors of its sheets. The data are synthetic."""

import numpy as np
import pandas as pd
import pytest

from analyses.ice_tows import fit_ice, found, straight, study_of, table, tows
from icebasin.analyses.common.entries import covariance
from icebasin.analyses.common.sheets import scatter_of_runs


def twins(miss):
    high = tows(force=lambda h, v: straight(h, v) * (1 + miss))
    return high + tows(force=lambda h, v: straight(h, v) * (1 - miss))


@pytest.mark.parametrize(("miss", "warned"), [(0.39, False), (0.41, True)])
def test_a_fit_is_poor_once_its_runs_scatter_by_two_fifths(miss, warned):
    entries = fit_ice(study_of(twins(miss))).entries
    assert table(entries, "methods")["scatter"].item() == pytest.approx(miss)
    assert bool(found(entries, "poor_fit")) == warned
    for finding in found(entries, "poor_fit"):
        assert "by 41 %" in finding.text.en


def test_with_no_spare_run_there_is_no_interval_and_no_claim_of_quality():
    entries = fit_ice(study_of(tows(speeds=(0.1, 0.5)))).entries
    assert found(entries, "no_interval") and not found(entries, "sheet_error_assumed")
    assert "scatter" not in table(entries, "methods")
    assert table(entries, "residuals")["left_out"].isna().all()


def test_one_sheet_cannot_show_how_sheets_differ_and_two_can():
    entries = fit_ice(study_of(tows())).entries
    assert not found(entries, "no_interval")
    assert "about 10 %" in found(entries, "sheet_error_assumed")[0].text.en
    assert not found(fit_ice(study_of(tows(thicknesses=(0.03, 0.05)))).entries, "sheet_error_assumed")


def test_an_outlier_is_named_with_its_force_and_what_the_others_predict():
    log = tows(thicknesses=(0.03, 0.04, 0.05))
    log[4]["tow_force"] = 46.2
    entries = fit_ice(study_of(log)).entries
    (outlier,) = found(entries, "outlier")
    assert outlier.run == "R4" and "46.2 N, where the other runs predict 30.8 N" in outlier.text.en
    assert table(entries, "residuals")["left_out_error"][4] == pytest.approx(30.8 / 46.2 - 1)


def test_a_force_under_a_newton_has_its_miss_and_one_that_is_not_positive_has_none():
    log = tows(thicknesses=(0.03, 0.04, 0.05), force=lambda h, v: 2 + straight(h, v) / 100)
    log[4]["tow_force"] = 2
    entries = fit_ice(study_of(log), water_resistance=2).entries
    assert table(entries, "residuals")["left_out_error"].isna().tolist() == [row == 4 for row in range(9)]
    assert [finding.run for finding in found(entries, "ice_not_positive")] == ["R4"]


def test_a_covariance_needs_two_draws():
    two_draws = covariance("fit", ["a", "b"], np.array([[1.0, 3.0], [8.0, 2.0]])).columns
    by_pair = dict(zip(two_draws["first"] + two_draws["second"], two_draws["covariance"], strict=True))
    assert by_pair == pytest.approx({"aa": 2, "ab": -6, "ba": -6, "bb": 18})
    assert np.isnan(covariance("fit", ["a", "b"], np.array([[1.0], [8.0]])).columns["covariance"]).all()


def test_the_scatter_of_repeated_measurements_is_pooled_by_their_degrees_of_freedom():
    """Two measurements scatter by 2 % and five by 6 %. Sheet C is measured once, D never, and E is not listed."""
    sheets = pd.DataFrame(
        {
            "sheet": ["A", "B", "C", "D"],
            "thickness": [0.03, 0.05, 0.04, np.nan],
            "thickness_count": [2, 5, 1, 0],
            "thickness_error": [0.03 * 0.02 / np.sqrt(2), 0.05 * 0.06 / np.sqrt(5), np.nan, np.nan],
            "flexural_strength": 3e4,
            "flexural_strength_count": 1,
            "flexural_strength_error": np.nan,
        }
    )
    runs = pd.DataFrame({"sheet": list("ABCDE"), "thickness": 0.04})
    scatter = scatter_of_runs(runs, sheets, np.zeros(5), np.ones((5, 1)), np.ones(5), np.ones(5))
    pooled = np.sqrt((1 * 0.02**2 + 4 * 0.06**2) / 5)
    assert scatter.thickness_error == pytest.approx([pooled / np.sqrt(2), pooled / np.sqrt(5), pooled, 0, 0])
    assert not scatter.strength_error.any()


def test_runs_that_name_no_sheet_share_one_named_for_their_thickness():
    entries = fit_ice(study_of(tows(thicknesses=(0.0325, 0.05), speeds=(0.1, 0.5)))).entries
    assert table(entries, "residuals")["sheet"].tolist() == ["32.5 mm", "32.5 mm", "50 mm", "50 mm"]
