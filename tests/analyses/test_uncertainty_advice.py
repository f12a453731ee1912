"""The budget and the advice on further tests, against the variance of a mean. The data are synthetic."""

from dataclasses import fields, replace
from math import sqrt
from types import SimpleNamespace

import numpy as np
import pytest

from analyses.ice_tows import fit_ice, straight, study_of, table, tows
from icebasin.analyses.common.grid import plan_grid
from icebasin.analyses.uncertainty.scale import Budget, variance_left_by_tows
from icebasin.analyses.uncertainty.step import draw_up_budgets
from icebasin.stats.scatter import Scatter


def prediction(value, **reach):
    """Two draws for each source, at ± its reach."""

    def predict(source):
        if source in reach:
            return np.array([[value - reach[source]], [value + reach[source]]])
        return np.array([[value]])

    return predict


def test_the_budget_ranks_relative_half_widths_and_shares_out_their_squares():
    budget = Budget.of(prediction(0.5, sheet=0.03, water=0.04))
    assert list(budget.half_widths) == ["water", "sheet"]
    assert budget.half_widths == pytest.approx({"water": 0.08, "sheet": 0.06})
    assert budget.shares == pytest.approx({"water": 0.64, "sheet": 0.36})


@pytest.mark.parametrize(
    "predict", [prediction(0, sheet=1), prediction(-5, sheet=1), prediction(5, sheet=1, all=np.nan)]
)
def test_a_result_that_is_not_positive_or_has_no_interval_has_no_budget(predict):
    assert not Budget.of(predict).shares


def test_a_further_test_narrows_the_interval_by_the_variance_that_it_removes():
    """The variances are 9, 4, 1 and 36 of 50. The first three are those of the ice tests."""
    budget = Budget({"sheet": 0.03, "run_scatter": 0.02, "thickness": 0.01, "water": 0.06})
    narrowing = budget.narrowing({"runs": 13 / 14, "sheet": 10 / 14})
    variance_after = {"water": 32, "sheet": 46, "runs": 49, "thickness": 49.5}
    assert list(narrowing) == list(variance_after)
    assert narrowing == pytest.approx({test: 1 - sqrt(left / 50) for test, left in variance_after.items()})


def three_sheets():
    log = []
    for thickness, level in ((0.03, 0.9), (0.04, 1.12), (0.05, 1.0)):
        for speed, miss in ((0.1, 1.02), (0.3, 0.97), (0.5, 1.01)):
            force = straight(thickness, speed) * level * miss
            log.append({"kind": "tow", "ice": "broken", "thickness": thickness, "speed": speed, "tow_force": force})
    return log


def with_error_sizes(fit, run_scatter, sheet_error):
    class Known(Scatter):
        def typical_sizes(self):
            return run_scatter, sheet_error

    columns = {column.name: getattr(fit.scatter, column.name) for column in fields(Scatter)}
    return replace(fit, scatter=Known(**columns))


@pytest.mark.parametrize(("run_scatter", "sheet_error", "left_by_runs"), [(0.05, 0, 2.5 / 3), (0, 0.1, 1)])
def test_a_fourth_sheet_leaves_three_quarters_and_repeats_halve_only_one_sheet_s_run_scatter(
    run_scatter, sheet_error, left_by_runs
):
    fit = fit_ice(study_of(three_sheets())).provided["deep", "broken"]
    left = variance_left_by_tows(with_error_sizes(fit, run_scatter, sheet_error), 0.07, 0.2)
    assert left == pytest.approx({"sheet": 3 / 4, "runs": left_by_runs})


@pytest.mark.parametrize(("thickness", "runs_in_sheet"), [(0.031, 2), (0.06, 6)])
def test_the_runs_to_repeat_are_those_of_the_sheet_nearest_in_thickness(thickness, runs_in_sheet):
    log = tows(thicknesses=(0.03, 0.05, 0.05, 0.05), speeds=(0.1, 0.5))
    fit = fit_ice(study_of(log)).provided["deep", "broken"]
    left = variance_left_by_tows(with_error_sizes(fit, 0.05, 0), thickness, 0.2)
    assert left == pytest.approx({"sheet": 8 / (8 + runs_in_sheet), "runs": 1 - runs_in_sheet / 2 / 8})


def test_with_no_propulsors_the_advice_is_for_the_resistance_in_the_design_thickness():
    study = study_of(three_sheets(), predict={"thickness": [1.75]})
    predict = prediction(1e6, sheet=1e5)
    resistance = SimpleNamespace(
        condition="deep", total=lambda source, **case: predict(source), known_speeds=lambda ice, wanted: wanted
    )
    grid = plan_grid(study).provided
    entries = draw_up_budgets(study, grid, fit_ice(study).provided, {"deep": resistance}, {}, [])
    advice = table(entries, "next_test").set_index("test")
    assert set(advice["result"]) == {"resistance"}
    assert advice["model_thickness"].dropna().to_dict() == pytest.approx({"sheet": 0.07})
    assert advice["narrowing"]["sheet"] == pytest.approx(1 - sqrt(3 / 4))
