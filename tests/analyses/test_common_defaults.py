"""The defaults and limits that docs/campaign.md and docs/files.md promise. The data are synthetic."""

from dataclasses import replace
from math import isnan

import numpy as np
import pytest

from analyses.ice_tows import SETTINGS, found, study_of, tows
from icebasin.analyses.common.grid import cases, check_size, plan_grid
from icebasin.analyses.common.ranges import NOTHING_TESTED, Range
from icebasin.analyses.common.shafting import Shafting
from icebasin.analyses.common.study import Study
from icebasin.findings import InputError
from icebasin.settings import Predict, Propulsor

KNOT = 1852 / 3600
OPEN_TOW = {"kind": "tow", "ice": "open", "speed": 0.9, "tow_force": 9}


def grid_of(log=(), **settings):
    return plan_grid(study_of(log, **settings)).provided


def notes(entries):
    return [finding.text.en for finding in found(entries, "assumed")]


def test_with_no_runs_or_lists_the_usual_cases_are_predicted():
    grid = grid_of()
    assert (grid.thickness, grid.design_thickness) == ((0.5, 1, 1.5), 1)
    assert np.array(grid.speed) / KNOT == pytest.approx([1, 2, 4, 6])
    assert (grid.power_fraction, grid.drift_angle, grid.channel_width) == ((0.5, 0.75, 1), (0, 2, 4), (0,))


def test_a_stated_drift_of_the_ice_takes_the_place_of_the_usual_angles():
    assert grid_of(predict={"ice_drift_speed": [0.1]}).drift_angle == ()


@pytest.mark.parametrize(("listed", "middle"), [([2, 1], 1), ([3, 1, 2], 2), ([4, 3, 2, 1], 2), ([1, 2, 3, 4, 5], 3)])
def test_the_design_thickness_is_the_middle_one_or_the_thinner_of_two(listed, middle):
    assert grid_of(predict={"thickness": listed}).design_thickness == middle


def test_a_stated_design_thickness_joins_the_list():
    assert grid_of(predict={"thickness": [2, 1], "design_thickness": 1.2}).thickness == (1, 1.2, 2)


@pytest.fixture(scope="module")
def two_tows():
    return study_of(tows(speeds=(0.1, 0.5))).campaign


@pytest.mark.parametrize(
    ("tested", "predicted"),
    [
        ((0.995, 1.025), [1, 1.01, 1.02]),
        ((0.99, 1.07), [1, 1.02, 1.04, 1.06]),
        ((0.98, 1.17), [1, 1.05, 1.1, 1.15]),
        ((0.96, 1.33), [1, 1.1, 1.2, 1.3]),
        ((0.75, 1.7), [0.8, 1, 1.2, 1.4, 1.6]),
        ((0.75, 1.9), [1, 1.5]),
        ((0.7, 4.2), [1, 2, 3, 4]),
        ((0.9, 8.5), [2, 4, 6, 8]),
        ((3, 22), [5, 10, 15, 20]),
        ((4, 43), [10, 20, 30, 40]),
        ((1.0001, 1.3999), [1, 1.1, 1.2, 1.3, 1.4]),
        ((1.01, 1.39), [1.1, 1.2, 1.3]),
        ((1.226, 1.234), [1.23]),
    ],
)
def test_it_predicts_at_up_to_five_round_values_in_the_tested_range(two_tows, tested, predicted):
    at_model_scale = np.array(tested)
    runs = two_tows.runs.assign(thickness=at_model_scale / 25, speed=at_model_scale * KNOT / 5)
    grid = plan_grid(Study(replace(two_tows, runs=runs))).provided
    assert grid.thickness == pytest.approx(predicted)
    assert np.array(grid.speed) / KNOT == pytest.approx(predicted)


def test_the_tested_range_is_that_of_level_ice_and_of_moving_tows_in_ice():
    speeds = (0, 2 * KNOT / 5, 4 * KNOT / 5)
    log = tows("level", (0.04, 0.048), speeds) + tows("broken", (0.08,), speeds) + [OPEN_TOW]
    grid = grid_of(log)
    assert grid.thickness == pytest.approx([1, 1.05, 1.1, 1.15, 1.2])
    assert np.array(grid.speed) / KNOT == pytest.approx([2, 2.5, 3, 3.5, 4])


def test_a_table_holds_twenty_thousand_cases():
    assert len(cases(range(200), range(100))[0]) == 20_000
    with pytest.raises(InputError, match="20001 cases"):
        cases(range(3), range(6667))


@pytest.mark.parametrize(("draws", "most"), [(0, 20_000), (500, 20_000), (2000, 5000)])
def test_cases_times_draws_stop_at_ten_million(draws, most):
    study = study_of(uncertainty={"draws": draws})
    check_size(study, most)
    with pytest.raises(InputError):
        check_size(study, most + 1)


@pytest.mark.parametrize(("speeds", "most_thicknesses"), [(2, 500 // 31), (50, 10)])
def test_a_thickness_counts_as_its_speeds_and_as_at_least_31_cases(speeds, most_thicknesses):
    campaign = study_of(uncertainty={"draws": 20_000}).campaign

    def plan(thicknesses):
        predict = Predict(thickness=np.linspace(1, 2, thicknesses).tolist(), speed=np.linspace(1, 2, speeds).tolist())
        return plan_grid(Study(replace(campaign, settings=campaign.settings.model_copy(update={"predict": predict}))))

    plan(most_thicknesses)
    with pytest.raises(InputError, match=f" {(most_thicknesses + 1) * max(speeds, 31)} cases"):
        plan(most_thicknesses + 1)


def test_a_value_within_a_hundredth_of_the_tests_is_not_extrapolated():
    tested = Range.of([4, np.nan, 2, 3])
    assert tested.excludes(np.array([1.979, 1.982, 4.039, 4.041])).tolist() == [True, False, False, True]
    assert NOTHING_TESTED.excludes(np.array([0, 0.5, 1e6])).all()


@pytest.mark.parametrize(("log", "temperature"), [([], 0), ([*tows(), OPEN_TOW], 0), ([OPEN_TOW], 15)])
def test_the_water_is_freezing_unless_all_runs_are_in_open_water(log, temperature):
    study = study_of(log)
    assert (study.basin.temperature, study.sea.temperature) == (temperature, temperature)
    assert notes(study.water_defaults()) == [
        f"No [{section}] water_temperature is given; {temperature} °C is assumed." for section in ("basin", "sea")
    ]


def test_the_basin_is_fresh_and_the_sea_salt():
    """The densities at 15 °C are those of ITTC 7.5-02-01-03."""
    study = study_of([OPEN_TOW])
    assert (study.basin.density, study.sea.density) == pytest.approx((999.1, 1026.0), abs=0.1)
    assert (study.basin.buoyancy, study.sea.buoyancy) == pytest.approx((99.1, 126.0), abs=0.1)


@pytest.mark.parametrize(
    ("stated", "noted"),
    [
        ({"water_temperature": 4}, 0),
        ({"water_density": 1001, "water_viscosity": 1e-6}, 0),
        ({"water_density": 1001}, 2),
    ],
)
def test_the_temperature_is_noted_only_where_it_is_assumed_and_matters(stated, noted):
    assert len(notes(study_of(basin=stated, sea=stated).water_defaults())) == noted


def test_the_friction_is_a_tenth_with_a_note_and_a_stated_zero_is_kept():
    unstated = study_of()
    assert unstated.ship_friction == 0.1
    assert notes(unstated.friction_default()) == ["No [ship] friction is given; 0.1 is assumed."]
    smooth = study_of(ship={"friction": 0})
    assert (smooth.ship_friction, smooth.friction_default()) == (0, [])


def test_a_lighter_draft_takes_its_share_of_the_displacement_and_a_strip_from_each_side():
    ship = SETTINGS["ship"] | {"displacement": 1.6e7, "wetted_surface": 3700}
    conditions = [
        {"name": "light", "draft": 6},
        {"name": "weighed", "draft": 6, "displacement": 1.1e7, "wetted_surface": 3100},
    ]
    study = study_of(ship=ship, condition=conditions, sea={"water_density": 1020})
    light = study.loading("light")
    assert (light.displacement, light.wetted_surface) == pytest.approx((1.2e7, 3220))
    assert light.block_coefficient == pytest.approx(1.6e7 / 1020 / (120 * 24 * 8))
    weighed = study.loading("weighed")
    assert (weighed.displacement, weighed.wetted_surface, weighed.surface_estimated) == (1.1e7, 3100, False)


def test_with_no_displacement_the_surface_is_mumford_s_for_a_usual_hull():
    loading = study_of().loading("deep")
    assert loading.wetted_surface == pytest.approx(120 * (1.7 * 8 + 0.7 * 24))
    assert loading.surface_estimated


def test_in_natural_ice_with_no_modulus_only_unbroken_ice_departs_from_froude_s_law():
    study = study_of(tows(), basin={"ice": "natural"})
    assert (study.thickness_scale("level"), study.thickness_scale("broken")) == pytest.approx((125, 25))


def test_unequal_shafts_keep_their_disc_area_and_power():
    wings = Propulsor(name="wings", count=2, diameter=3, power=2e6, pitch="controllable", nozzle=True)
    centre = Propulsor(name="centre", diameter=5, power=7e6)
    shafting = Shafting.of([wings, centre])
    assert (shafting.shafts, 3 * shafting.diameter**2, shafting.installed_power) == pytest.approx((3, 43, 11e6))
    assert not shafting.controllable_pitch and not shafting.nozzle
    assert Shafting.of([wings]).controllable_pitch and Shafting.of([wings]).nozzle


def test_with_no_propulsors_there_is_one_shaft_of_unknown_size():
    shafting = Shafting.of([])
    assert shafting.shafts == 1 and isnan(shafting.diameter) and isnan(shafting.installed_power)
