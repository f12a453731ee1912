"""The worked campaign with one thing left unsaid, or said another way."""

from dataclasses import replace
from math import sqrt
from statistics import fmean

import pytest

import icebasin
from worked import basin, formulas, punch
from worked import ship as true
from worked.basin import Campaign
from worked.campaigns import CAMPAIGNS, NATURAL_SHEETS, process, rows, wrong_cells
from worked.ship import BASIN, BEAM, DEEP, DRAFT, MODEL_SHEETS, SCALE, SEA, G, Ship

HULL = Campaign(Ship(groups=()))
SHIP = HULL.ship


def named(results):
    return dict(zip(results.coefficients["name"], results.coefficients["value"], strict=True))


def assert_level_ice(results, law):
    table = rows(results.resistance.query("ice == 'level'"))
    assert len(table) == 4
    assert [row.ice_resistance for row in table] == pytest.approx([law(row.thickness, row.speed) for row in table])


def test_slow_tows_give_the_form_factor_by_prohaska_s_method():
    campaign = replace(HULL, conditions=(DEEP._replace(residuary=(0.0, 0.25)),))
    given = basin.settings(campaign)
    del given["ship"]["form_factor"]
    results = process(campaign, given)
    assert named(results)["form_factor"] == pytest.approx(true.FORM_FACTOR)
    assert wrong_cells(campaign, results, "resistance") == []


def test_with_no_tows_or_form_factor_the_water_is_the_standard_estimate():
    campaign = replace(HULL, conditions=(DEEP._replace(water="estimated"),))
    given = basin.settings(campaign)
    del given["ship"]["form_factor"]
    table = process(campaign, given).resistance.query("ice == 'open'")
    assert table["resistance"].tolist() == pytest.approx([formulas.estimate(SHIP, 0, v) for v in campaign.speed])


def test_a_run_within_half_a_percent_of_a_towed_speed_takes_the_towed_force_carried_to_its_own_speed():
    tows = list(basin.open_water_tows(SHIP))
    speed = tows[8]["speed"]
    tows[8]["tow_force"] *= 1.05
    in_ice = [
        {"kind": "tow", "ice": "level", "sheet": "S1", "speed": factor * speed, "tow_force": 60}
        for factor in (0.996, 1.004, 1.006)
    ]
    found = process(HULL, log=tows + in_ice).runs.query("ice == 'level'")["water_resistance"]
    over_truth = found / [SHIP.model_water(factor * speed) for factor in (0.996, 1.004, 1.006)]
    # The one high tow moves the curve a little, and its slope far less.
    assert over_truth.iloc[:2].tolist() == pytest.approx([1.05, 1.05], rel=1e-4)
    assert over_truth.iloc[2] == pytest.approx(1, abs=0.01)


def test_the_sea_s_strength_defaults_to_that_of_the_tests():
    given = basin.settings(HULL)
    del given["sea"]["flexural_strength"]
    strength = SCALE * fmean(sheet.strength for sheet in MODEL_SHEETS)
    assert_level_ice(process(HULL, given), lambda h, v: SHIP.ice("level", h, v, strength))


@pytest.mark.parametrize(
    ("sheets", "natural", "strength_scale"), [(MODEL_SHEETS, False, SCALE), (NATURAL_SHEETS, True, 1)]
)
def test_ice_of_unmeasured_strength_stands_for_ice_of_that_strength_scaled(tmp_path, sheets, natural, strength_scale):
    strength = sheets[0].strength
    ship = replace(SHIP, sheets=tuple(sheet._replace(strength=strength) for sheet in sheets), natural=natural)
    campaign = replace(HULL, ship=replace(ship, strength=strength * strength_scale), programmes=("breakthrough",))
    given = basin.settings(campaign)
    del given["sea"]["flexural_strength"]
    basin.write(campaign, tmp_path, given)
    measured = [
        {"sheet": sheet.name, "thickness": sheet.thickness, "elastic_modulus": sheet.modulus, "density": sheet.density}
        for sheet in sheets
    ]
    basin.write_table(tmp_path / "sheets.csv", measured)
    results = icebasin.run(tmp_path)
    assert named(results)["c_b_sigma"] == pytest.approx(true.BREAKING[0] * strength)
    assert_level_ice(results, lambda h, v: campaign.ship.ice("level", h, v))
    assert len(results.breakthrough) == 4
    assert wrong_cells(campaign, results, "breakthrough") == []


def test_sheets_too_alike_to_show_the_exponent_take_the_stated_one():
    unsplit = CAMPAIGNS["unsplit_with_limits"].ship
    sheets = tuple(sheet._replace(thickness=h) for sheet, h in zip(unsplit.sheets, (0.05, 0.055, 0.063), strict=True))
    campaign = replace(HULL, ship=replace(unsplit, groups=(), sheets=sheets))
    given = basin.settings(campaign)
    given["fit"]["thickness_exponent"] = true.UNSPLIT_EXPONENT
    assert_level_ice(process(campaign, given), lambda h, v: campaign.ship.ice("level", h, v))
    given["fit"]["thickness_exponent"] = 1.8
    assert named(process(campaign, given))["n"] == 1.8


def test_a_piecewise_law_finds_the_speed_at_which_resistance_bends():
    knot, steeper = 0.35 / sqrt(G * BEAM / SCALE), 2.3

    def law(thickness, speed, scale, buoyancy):
        froude = speed / sqrt(G * BEAM / scale)
        factor = 0.5 + 1.5 * froude + steeper * max(froude - knot, 0)
        return factor * buoyancy * G * thickness * BEAM * DRAFT / scale**2

    log = list(basin.open_water_tows(SHIP))
    for run in basin.ice_tows(replace(SHIP, sheets=MODEL_SHEETS[:1]), "broken"):
        force = law(0.034, run["speed"], SCALE, BASIN.density - BASIN.ice_density)
        log.append(run | {"tow_force": force + SHIP.model_water(run["speed"])})
    results = process(HULL, basin.settings(HULL) | {"fit": {"speed_law": "piecewise"}}, log)
    assert [named(results)[name] for name in ("froude_knot", "c_cv", "c_cv_2")] == pytest.approx([knot, 1.5, 3.8])
    table = rows(results.resistance.query("ice == 'broken'"))
    expected = [law(h, v, 1.0, SEA.density - SEA.ice_density) for h in HULL.thickness for v in HULL.speed]
    assert [row.ice_resistance for row in table] == pytest.approx(expected)


@pytest.mark.parametrize("name", ["lindqvist", "riska"])
def test_a_formula_stands_in_for_tows_and_is_never_taken_as_tested(name):
    given = basin.settings(HULL) | {"stand_in": {"level": name}}
    results = process(HULL, given, list(basin.open_water_tows(SHIP)))
    assert_level_ice(results, lambda h, v: formulas.BY_NAME[name](SHIP, h, v))
    assert results.resistance.query("ice == 'level'")["extrapolated"].all()


def test_the_user_s_table_stands_in_linearly_in_speed_and_as_a_power_of_thickness(tmp_path):
    def law(thickness, speed):
        return (4e5 + 1.5e5 * speed) * thickness**1.3

    basin.write(HULL, tmp_path, basin.settings(HULL) | {"stand_in": {"level": "own.csv"}}, log=[])
    table = [{"thickness": h, "speed": v, "ice_resistance": law(h, v)} for h in (0.6, 1.0, 2.0) for v in (1, 2, 3)]
    basin.write_table(tmp_path / "own.csv", table)
    results = icebasin.run(tmp_path)
    assert_level_ice(results, law)
    assert results.resistance.query("ice == 'level'")["extrapolated"].tolist() == [False, True, True, True]


def test_bodies_that_differ_enough_give_back_their_own_constants():
    log = []
    for body in (punch.Body(1.5, 0.1, 0.12), punch.Body(0.5, 0.5, 0.2), punch.Body(2.5, 0.8, 1.7)):
        for sheet in MODEL_SHEETS:
            size = (BASIN.density * G * 12 * (1 - 0.36**2) / (sheet.modulus * sheet.thickness**3)) ** 0.25
            size *= sqrt(body.area)
            force = 2e4 * (1 + 0.035 * body.length / body.width / size) * (1 + 0.9 * size) * sheet.thickness**2
            run = {"kind": "breakthrough", "sheet": sheet.name, "peak_force": force, "waterplane_area": body.area}
            log.append(run | {"body_length": body.length, "body_width": body.width})
    found = named(process(HULL, basin.settings(HULL) | {"fit": {"refit_body_constants": True}}, log))
    assert [found["k_p"], found["shape_constant"], found["area_constant"]] == pytest.approx([2e4, 0.035, 0.9], rel=1e-5)


def test_a_narrow_range_of_drift_is_found_once_an_angle_in_it_is_asked_for():
    """She holds 2.6…5.1°, and again 8.75…9.04°, which lies between two steps of the search."""
    pods = CAMPAIGNS["pods"]
    campaign = replace(pods, conditions=pods.conditions[:1], thickness=(0.8,), drift_angle=(8.9,), channel_width=(0.7,))
    results = process(campaign)
    assert wrong_cells(campaign, results, "drift_limit") == []
    assert results.drift_limit["least_drift_angle"].item() > 7


def test_a_thrust_deduction_that_bends_is_followed():
    class Bending(Ship):
        def deduction(self, k_de):
            return 0.07 + 0.12 * k_de - 0.025 * k_de**2

    campaign = Campaign(Bending(), thickness=(1.1,))
    table = process(campaign).interaction.query("not extrapolated")
    assert table["t"].tolist() == pytest.approx([campaign.ship.deduction(k_de) for k_de in table["k_de"]])
    assert table["k_de"].max() == pytest.approx(3.4)


@pytest.mark.parametrize(
    ("name", "thicknesses"), [("rudders", [0.8, 1.0, 1.2, 1.4, 1.6]), ("natural_ice", [1.0, 1.2, 1.4, 1.6, 1.8])]
)
def test_unless_told_it_predicts_at_round_values_within_the_tests(name, thicknesses):
    """The tests stand for 1.4…7.3 kn, and for 0.75…1.72 m in model ice and 0.83…1.96 m in natural."""
    campaign = replace(HULL, ship=replace(CAMPAIGNS[name].ship, groups=()))
    given = basin.settings(campaign)
    del given["predict"]
    table = process(campaign, given).resistance.query("ice == 'level'")
    assert sorted(set(table["thickness"])) == pytest.approx(thicknesses)
    assert sorted(set(table["speed"] / true.KNOT)) == pytest.approx([2, 4, 6])
