"""The limits that an ice law keeps, whatever the runs. The data are synthetic."""

import numpy as np
import pytest

import icebasin
from support import SEA, SHIP, campaign, csv

HEADER = "run,kind,ice,thickness,speed,tow_force"


def broken_ice(force, speeds, thicknesses=(0.03, 0.04, 0.05), scatter=0.0):
    rng = np.random.default_rng(4)
    cases = [(h, v) for h in thicknesses for v in speeds]
    return csv(HEADER, [(f"{h}/{v}", "tow", "broken", h, v, force(h, v) * rng.normal(1, scatter)) for h, v in cases])


def test_no_draw_lets_the_resistance_fall_with_speed(tmp_path):
    runs = broken_ice(lambda h, v: 600 * h, speeds=(0.1, 0.3, 0.5), scatter=0.1)
    slope = icebasin.run(campaign(tmp_path, SHIP + SEA, runs=runs)).coefficients.query("name == 'c_cv'").squeeze()
    assert slope["value_low"] == 0 and slope["value_high"] > slope["value"]


@pytest.mark.parametrize("bend", [0.33, 0.45])
def test_the_knot_may_be_any_inner_speed(tmp_path, bend):
    runs = broken_ice(lambda h, v: (500 + 300 * v + 3000 * max(v - bend, 0)) * h, speeds=(0.3, 0.33, 0.45, 0.5))
    results = icebasin.run(campaign(tmp_path, SHIP + SEA + '[fit]\nspeed_law = "piecewise"', runs=runs))
    knot = results.coefficients.query("name == 'froude_knot'")["value"].item()
    assert knot == pytest.approx(bend / np.sqrt(9.80665 * 24 / 25))


def test_a_straight_law_asked_to_bend_does_not_bend_at_its_slowest_or_fastest_run(tmp_path):
    runs = broken_ice(lambda h, v: (500 + 900 * v) * h, speeds=(0.1, 0.3, 0.5))
    results = icebasin.run(campaign(tmp_path, SHIP + SEA + '[fit]\nspeed_law = "piecewise"', runs=runs))
    knot = results.coefficients.query("name == 'froude_knot'")["value"].item()
    assert knot == pytest.approx(0.3 / np.sqrt(9.80665 * 24 / 25))


def test_with_no_channel_stated_there_is_none(tmp_path):
    settings = SHIP.replace("[basin]", "stem_angle = 22\nentrance_angle = 35\n[basin]") + SEA
    results = icebasin.run(campaign(tmp_path, settings, runs=broken_ice(lambda h, v: (5 + 9 * v) * h, (0.1, 0.5))))
    assert set(results.drift["channel_width"]) == {0}


def test_a_fourth_sheet_like_the_three_narrows_the_interval_as_a_mean_of_four_does(tmp_path):
    rng = np.random.default_rng(5)
    rows = [
        (f"{sheet}/{v}", "tow", "broken", 0.04, v, (20 + 36 * v) * level * rng.normal(1, 0.03), sheet)
        for sheet, level in (("A", 0.9), ("B", 1.0), ("C", 1.12))
        for v in (0.1, 0.3, 0.5)
    ]
    results = icebasin.run(campaign(tmp_path, SHIP + SEA, runs=csv(f"{HEADER},sheet", rows)))
    narrowing = results.next_test.set_index("test")["narrowing"]
    assert narrowing["sheet"] == pytest.approx(1 - np.sqrt(3 / 4), abs=0.01)
