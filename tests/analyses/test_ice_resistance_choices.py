"""Which ice law the runs can support, and what the user is told of it. The data are synthetic."""

from dataclasses import replace

import numpy as np
import pytest

from analyses.ice_tows import fit_ice, found, straight, study_of, table, tows
from icebasin.analyses.ice_resistance.law import Cases, Law
from icebasin.analyses.ice_resistance.step import find_sea_strength, scale_ice_laws

PIECEWISE = {"speed_law": "piecewise"}
WAVE_SPEED = np.sqrt(9.80665 * 24 / 25)


def power_law(exponent):
    return lambda h, v: (20 + 36 * v) * (h / 0.04) ** exponent


def coefficients(entries):
    return table(entries, "coefficients").set_index("name")


@pytest.mark.parametrize(
    ("log", "code"),
    [
        (tows("presawn", speeds=(0.3,)), "lacks_level_runs"),
        (tows(force=lambda h, v: 2), "lacks_ice_force"),
        (tows("level", (0.03,), (0.1,)) + tows("level", (0.05,), (0.5,)), "lacks_crossed_runs"),
    ],
)
def test_runs_that_cannot_determine_a_law_give_none_and_say_why(log, code):
    outcome = fit_ice(study_of(log), water_resistance=2)
    assert not outcome.provided and found(outcome.entries, code)


def test_two_presawn_speeds_split_the_law_and_alone_give_only_the_clearing():
    presawn = tows("presawn", speeds=(0.1, 0.5))
    alone = fit_ice(study_of(presawn))
    assert list(alone.provided) == [("deep", "presawn")] and found(alone.entries, "lacks_level_runs")
    assert table(alone.entries, "methods")[["method", "ice"]].to_numpy().tolist() == [["clearing", "presawn"]]
    both = fit_ice(study_of(presawn + tows("level", force=lambda h, v: 2 * straight(h, v))))
    assert table(both.entries, "methods")[["method", "ice"]].to_numpy().tolist() == [["split", "level"]]
    assert not found(both.entries, "lacks_level_runs") and not found(both.entries, "law_unsplit")


@pytest.mark.parametrize(("presawn", "severity"), [([], "info"), (tows("presawn", speeds=(0.3,)), "warning")])
def test_an_unsplit_law_is_a_warning_only_if_it_wastes_a_presawn_run(presawn, severity):
    entries = fit_ice(study_of(tows("level") + presawn)).entries
    assert [finding.severity for finding in found(entries, "law_unsplit")] == [severity]
    assert set(table(entries, "residuals")["ice"]) == {"level"}


@pytest.mark.parametrize(("ice", "fitted"), [("level", True), ("broken", False)])
def test_only_the_clearing_of_ice_needs_the_draft(ice, fitted):
    outcome = fit_ice(study_of(tows(ice), ship={"beam": 24}))
    assert bool(outcome.provided) == fitted
    assert any("draft" in finding.text.en for finding in found(outcome.entries, "lacks_settings")) != fitted


@pytest.mark.parametrize(("span", "exponent", "notes"), [(1.29, 1.5, 1), (1.31, 1.8, 0)])
def test_the_exponent_is_fitted_once_the_sheets_differ_1_3_times(span, exponent, notes):
    entries = fit_ice(study_of(tows("level", (0.04, 0.04 * span), force=power_law(1.8)))).entries
    assert coefficients(entries)["value"]["n"] == pytest.approx(exponent, abs=1e-5)
    assert len(found(entries, "exponent_fixed")) == notes


@pytest.mark.parametrize(("true", "fitted", "stopped"), [(0.8, 1, True), (1.1, 1.1, False), (2.3, 2, True)])
def test_the_exponent_stops_at_one_and_at_two(true, fitted, stopped):
    entries = fit_ice(study_of(tows("level", (0.03, 0.05), force=power_law(true)))).entries
    assert coefficients(entries)["value"]["n"] == pytest.approx(fitted, abs=1e-5)
    assert coefficients(entries)["at_bound"][["a_0", "b_0", "n"]].tolist() == [False, False, stopped]
    assert bool(found(entries, "at_bound")) == stopped


@pytest.mark.parametrize(("speeds", "bends"), [((0.1, 0.5), False), ((0.1, 0.3, 0.5), True)])
def test_a_piecewise_law_needs_three_speeds(speeds, bends):
    entries = fit_ice(study_of(tows(speeds=speeds), fit=PIECEWISE)).entries
    assert ("froude_knot" in coefficients(entries).index) == bends
    assert bool(found(entries, "piecewise_needs_speeds")) != bends


@pytest.mark.parametrize(
    ("presawn_speeds", "bends"),
    [((0.28, 0.4, 0.5), True), ((0.29, 0.4, 0.5), False), ((0.1, 0.2, 0.32), True), ((0.1, 0.2, 0.31), False)],
)
def test_a_knot_needs_clearly_slower_and_faster_runs_in_presawn_ice_too(presawn_speeds, bends):
    log = tows("level", force=lambda h, v: 2 * straight(h, v)) + tows("presawn", speeds=presawn_speeds)
    entries = fit_ice(study_of(log, fit=PIECEWISE)).entries
    assert table(entries, "methods")["method"].item().endswith("piecewise") == bends


def test_among_many_speeds_the_knot_is_still_found_near_the_bend():
    speeds = 0.1 * 1.07 ** np.arange(26)
    log = tows(speeds=speeds, force=lambda h, v: straight(h, v) + 200 * max(v - 0.4, 0))
    knot = coefficients(fit_ice(study_of(log, fit=PIECEWISE)).entries)["value"]["froude_knot"]
    assert knot * WAVE_SPEED == pytest.approx(0.4, rel=0.1)


@pytest.mark.parametrize(("bend", "warned"), [(0.018, False), (0.022, True)])
def test_a_sure_bend_in_speed_is_reported_once_it_is_two_percent_of_the_force(bend, warned):
    """A straight line misses the middle of three even speeds by two thirds of the sag there."""

    def force(thickness, speed):
        sag = {0.1: 0, 0.3: 1.5 * bend, 0.5: 0}[speed]
        return (1000 + 100 * speed) * thickness * (1 - sag)

    entries = fit_ice(study_of(tows(thicknesses=(0.03, 0.04, 0.05), force=force))).entries
    assert bool(found(entries, "curved_in_speed")) == warned


def test_a_run_with_no_strength_takes_the_mean_of_the_others_and_is_named():
    log = tows("level", flexural_strength=2e4) + tows("level", flexural_strength=4e4) + tows("level", speeds=(0.2,))
    outcome = fit_ice(study_of(log))
    assert [finding.run for finding in found(outcome.entries, "strength_filled")] == ["R6"]
    assert outcome.provided["deep", "level"].cases.strength[6] == pytest.approx(3e4)


@pytest.mark.parametrize(
    ("log", "settings", "sections"),
    [
        (tows(), {}, ["basin"]),
        (tows(), {"basin": {"ice": "natural"}}, ["basin", "sea"]),
        (tows(), {"basin": {"ice_density": 880}}, ["sea"]),
        (tows(), {"basin": {"ice_density": 880}, "sea": {"ice_density": 910}}, []),
        (tows("level"), {}, []),
    ],
)
def test_the_density_of_ice_is_noted_where_it_is_assumed_and_matters(log, settings, sections):
    notes = [finding.text.en for finding in found(fit_ice(study_of(log, **settings)).entries, "assumed")]
    assert notes == [f"No [{section}] ice_density is given; 900 kg/m³ is assumed." for section in sections]


def test_each_sheet_s_curve_follows_the_law_from_rest_to_just_past_the_fastest_run():
    curves = table(fit_ice(study_of(tows(thicknesses=(0.03, 0.05)))).entries, "fit_curves")
    assert curves["force"].tolist() == pytest.approx(straight(curves["thickness"], curves["speed"]).tolist())
    assert curves["speed"].min() == 0 and 0.5 < curves["speed"].max() < 0.55
    assert curves.groupby("sheet")["thickness"].mean().to_dict() == pytest.approx({"30 mm": 0.03, "50 mm": 0.05})


TWO_STRENGTHS = tows("level", flexural_strength=2e4) + tows("level", flexural_strength=2.8e4)


def test_the_assumed_strength_of_the_sea_s_ice_is_noted_in_kilopascals():
    study = study_of(TWO_STRENGTHS)
    outcome = find_sea_strength(study, fit_ice(study).provided)
    assert outcome.provided == pytest.approx(6e5)
    assert "600 kPa" in found(outcome.entries, "assumed")[0].text.en


@pytest.mark.parametrize(("kilopascals", "outside"), [(490, True), (500, False), (700, False), (710, True)])
def test_sea_ice_outside_the_tested_strengths_is_a_warning_with_the_range(kilopascals, outside):
    study = study_of(TWO_STRENGTHS)
    outcome = scale_ice_laws(study, fit_ice(study).provided, kilopascals * 1e3)
    assert outcome.provided["deep", "level"].outside(1.0, 1.5) == outside
    assert bool(outcome.entries) == outside
    for finding in outcome.entries:
        assert f"{kilopascals} kPa, is outside the tested 500…700 kPa" in finding.text.en


@pytest.mark.parametrize(("sea_strength", "severity"), [(5e5, "warning"), (None, "info")])
def test_an_unknown_strength_is_a_warning_only_if_it_overrides_the_sea_s(sea_strength, severity):
    study = study_of(tows("level"))
    entries = scale_ice_laws(study, fit_ice(study).provided, sea_strength).entries
    assert [(entry.code, entry.severity) for entry in entries] == [("strength_unknown", severity)]


THICKNESS = np.repeat([0.02, 0.04, 0.08], 3)
SPEED = np.tile([0.1, 0.3, 0.5], 3)
CASES = Cases(THICKNESS, SPEED, strength=3e4, buoyancy=100.0, ice_density=900.0, beam=0.96, draft=0.32)
UNSPLIT = Law(
    "unsplit",
    thickness_ref=0.04,
    strength_ref=3e4,
    buoyancy_ref=100.0,
    breaking_share=0.3,
    exponent=1.5,
    fits_exponent=True,
)
PARAMETERS = np.array([20, 110, 1.6])


def test_the_unsplit_law_follows_thickness_by_its_exponent_and_strength_by_the_breaking_share():
    assert UNSPLIT.sensitivity(PARAMETERS, CASES, "thickness") == pytest.approx(1.6)
    assert UNSPLIT.sensitivity(PARAMETERS, CASES, "strength") == pytest.approx(0.3, abs=1e-4)


def test_an_error_that_grows_with_thickness_is_drawn_into_the_exponent_up_to_its_limit():
    errors = np.outer([0.02, -0.02, 0.6], np.log(THICKNESS / 0.04))
    draws = UNSPLIT.refits(PARAMETERS, CASES, errors)
    assert draws[:, 2] == pytest.approx([1.62, 1.58, 2])
    assert draws[0, :2] == pytest.approx([20, 110], rel=1e-3)


def test_scatter_between_runs_does_not_raise_the_drawn_law():
    """Twins at ±0.2 in the logarithm have a mean 2 % above the law."""
    twins = CASES.take(np.tile(np.arange(9), 2))
    draws = replace(UNSPLIT, fits_exponent=False).refits(PARAMETERS, twins, np.repeat([[0.2, -0.2]], 9, axis=1))
    assert draws[0] == pytest.approx(PARAMETERS, rel=1e-3)


def test_a_draw_that_falls_with_speed_is_refitted_as_level():
    level = np.array([20, 0, 1.6])
    errors = np.array([0.3 - SPEED, SPEED - 0.3]) / 10
    falling, rising = replace(UNSPLIT, fits_exponent=False).refits(level, CASES, errors)
    assert falling == pytest.approx(level, rel=1e-3)
    assert rising[1] == pytest.approx(20 * WAVE_SPEED / 10, rel=1e-3)
