"""Runs that scatter in a known way: the fits' diagnostics, and the intervals that Student's t gives in closed form."""

from dataclasses import replace
from math import exp, log, sqrt
from statistics import fmean, stdev

import numpy as np
import pytest
from scipy.optimize import fsolve
from scipy.stats import t as student

import icebasin
from worked import basin, formulas, punch
from worked.basin import Campaign
from worked.campaigns import process, rows
from worked.ship import BASIN, BEAM, BROKEN, ICE_SPEEDS, LIMIT_SPEED, MODEL_SHEETS, SCALE, WING, G, Sheet, Ship, root

HULL = Campaign(Ship(groups=()))
SHIP = HULL.ship
MANY_DRAWS = (("draws", 8000),)
# The ends of an interval from that many draws scatter by under 2 % of its half-width.
DRAWN = 0.05


def coefficient(results, name):
    (row,) = rows(results.coefficients[results.coefficients["name"] == name])
    return row


def method(results, analysis):
    (row,) = rows(results.methods[results.methods["analysis"] == analysis])
    return row


def broken_tow(sheet, speed, factor):
    force = SHIP.model_water(speed) + factor * SHIP.model_ice("broken", sheet, speed)
    return {"kind": "tow", "ice": "broken", "sheet": sheet.name, "speed": speed, "tow_force": force}


def towed(cases, campaign=HULL):
    return process(campaign, log=[*basin.open_water_tows(SHIP), *(broken_tow(*case) for case in cases)])


def twins(miss):
    return [(sheet, speed, 1 + sign * miss) for sheet in MODEL_SHEETS[:2] for speed in ICE_SPEEDS for sign in (1, -1)]


def froude(speed):
    return speed / sqrt(G * BEAM / SCALE)


def refitted(cases):
    """The law whose relative misses balance, in the sum and against speed."""

    def imbalance(law):
        terms = [np.array([1, froude(speed)]) for _, speed, _ in cases]
        misses = [case[2] * (term @ BROKEN) / (term @ law) - 1 for case, term in zip(cases, terms, strict=True)]
        return sum(miss * term / (term @ law) for miss, term in zip(misses, terms, strict=True))

    return fsolve(imbalance, BROKEN, xtol=1e-10)


def test_twin_runs_either_side_of_the_law_give_it_back_with_their_misses():
    cases = twins(0.12)
    results = towed(cases)
    for name, value in zip(("c_c", "c_cv"), BROKEN, strict=True):
        row = coefficient(results, name)
        assert (row.value, row.at_bound, row.degrees_of_freedom) == (pytest.approx(value), False, 14)
    errors = []
    for index, row in enumerate(rows(results.residuals[results.residuals["ice"] == "broken"])):
        sheet, speed, factor = cases[index]
        force, term = SHIP.model_ice("broken", sheet, speed), np.array([1, froude(speed)])
        left_out = force * (term @ refitted(cases[:index] + cases[index + 1 :])) / (term @ BROKEN)
        errors.append(left_out / (factor * force) - 1)
        assert (row.sheet, row.thickness, row.speed, row.outlier) == (sheet.name, sheet.thickness, speed, False)
        found = row.measured, row.fitted, row.residual, row.left_out, row.left_out_error
        assert found == pytest.approx((factor * force, force, factor - 1, left_out, errors[-1]))
    fit = method(results, "ice_resistance")
    assert (fit.method, fit.points, fit.sheets) == ("clearing", 16, 2)
    assert (fit.scatter, fit.left_out_error) == pytest.approx((0.12, fmean(map(abs, errors))))


def test_among_many_runs_one_left_out_is_predicted_as_by_a_refit():
    cases = 4 * twins(0.12)
    row = rows(towed(cases).residuals.query("ice == 'broken'"))[2]
    term = np.array([1, froude(row.speed)])
    shift = (term @ refitted(cases[:2] + cases[3:])) / (term @ BROKEN) - 1
    assert row.left_out / row.fitted - 1 == pytest.approx(shift, rel=0.02)  # the refit is linearised


@pytest.mark.parametrize(("factor", "marked"), [(1.16, True), (1.07, False)])
def test_a_run_is_an_outlier_once_the_others_miss_it_by_a_tenth(factor, marked):
    results = towed([*twins(0.005), (MODEL_SHEETS[0], 0.45, factor)])
    assert results.runs.query("ice == 'broken'")["outlier"].tolist() == [False] * 16 + [marked]


def test_a_resistance_that_falls_with_speed_is_fitted_as_level():
    levels = (0.9, 0.85, 0.8, 0.7)
    cases = [
        (MODEL_SHEETS[0], speed, level / (BROKEN[0] + BROKEN[1] * froude(speed)))
        for speed, level in zip(ICE_SPEEDS, levels, strict=True)
    ]
    results = towed(cases)
    at_rest, rise = coefficient(results, "c_c"), coefficient(results, "c_cv")
    assert (at_rest.value, at_rest.at_bound, rise.value, rise.at_bound) == (
        pytest.approx(fmean(levels)),
        False,
        0,
        True,
    )


def test_the_interval_of_a_law_from_one_run_in_each_sheet_is_that_of_a_regression():
    pairs = [(speed, 1 + sign * 0.02) for speed in ICE_SPEEDS for sign in (1, -1)]
    sheets = tuple(Sheet(f"S{number}", 0.04 + 0.004 * number, 2e4, 4e7) for number in range(len(pairs)))
    ship = replace(SHIP, sheets=sheets, sea=SHIP.sea._replace(ice_density=904.0))
    campaign = replace(HULL, ship=ship, thickness=(1.1,), speed=(LIMIT_SPEED,), uncertainty=MANY_DRAWS)
    results = towed([(sheet, *pair) for sheet, pair in zip(sheets, pairs, strict=True)], campaign)

    def slopes(speed):
        term = np.array([1, froude(speed)])
        return term / (term @ BROKEN)

    design, wanted = np.array([slopes(speed) for speed, _ in pairs]), slopes(LIMIT_SPEED / sqrt(SCALE))
    scatter = 0.02 * sqrt(8 / 6)
    half_width = student.ppf(0.975, 6) * scatter * sqrt(wanted @ np.linalg.solve(design.T @ design, wanted))
    # The whole interval also counts other forms of the law, so the regression's part is read from the budget.
    (row,) = rows(results.budget.query("result == 'resistance' and source == 'run_scatter'"))
    (case,) = rows(results.resistance.query("ice == 'broken'"))
    assert row.half_width * case.resistance / case.ice_resistance == pytest.approx(half_width, rel=DRAWN)


def test_repeated_bollard_runs_give_student_s_interval_of_their_mean():
    ship = replace(SHIP, groups=(WING,))
    factors, rate, diameter = (0.97, 1.01, 1.03, 0.99, 1.0, 0.98, 1.02), 10.0, WING.diameter / SCALE
    thrust = WING.i_tb * WING.free_thrust(0.0, rate, diameter, BASIN.density)
    torque = WING.i_qb * WING.free_torque(0.0, rate, diameter, BASIN.density)
    bollard = {"kind": "propulsion", "speed": 0, "tow_force": -2 * 0.89 * thrust, "wing_rate": rate}
    log = [bollard | {"wing_thrust": thrust, "wing_torque": factor * torque} for factor in factors]
    campaign = Campaign(ship, uncertainty=MANY_DRAWS)
    given = basin.settings(campaign)
    del given["propulsor"][0]["power"]  # spares the predictions their draws
    row = coefficient(process(campaign, given, log), "i_qb_0")
    half_width = WING.i_qb * student.ppf(0.975, 6) * stdev(factors) / sqrt(7)
    assert (row.value, row.degrees_of_freedom) == (pytest.approx(WING.i_qb), 6)
    assert [row.value - row.value_low, row.value_high - row.value] == pytest.approx([half_width] * 2, rel=DRAWN)


def test_breakthroughs_give_student_s_bands_for_the_typical_and_the_single_event():
    misses = (0.2, -0.1, -0.25, 0.05, 0.15, -0.12, 0.1, -0.03)
    count, k_p = len(misses), 1.4e6
    log_rows = [
        {"kind": "breakthrough", "direction": "up", "thickness": h, "peak_force": k_p * h**2 * exp(miss)}
        for h, miss in zip(np.linspace(0.01, 0.024, count), misses, strict=True)
    ]
    given = {"scale": SCALE, "basin": {"ice": "natural"}, "predict": {"thickness": [1.5]}}
    given |= {"body": {"available_force": punch.AVAILABLE_FORCE}, "uncertainty": dict(MANY_DRAWS)}
    results = process(HULL, given, log_rows)
    typical = student.ppf(0.975, count - 1) * stdev(misses) / sqrt(count)
    single = typical * sqrt(count + 1)

    (row,) = rows(results.breakthrough)
    assert row.force == pytest.approx(k_p * 1.5**2)
    ends = [log(end / row.force) for end in (row.force_low, row.force_high, row.force_event_low, row.force_event_high)]
    assert ends == pytest.approx([-typical, typical, -single, single], rel=DRAWN)
    (limit,) = rows(results.breakthrough_limit)
    assert limit.limit_thickness == pytest.approx(sqrt(punch.AVAILABLE_FORCE / k_p))
    assert log(limit.safe_thickness / limit.limit_thickness) == pytest.approx(-single / 2, rel=DRAWN)
    assert coefficient(results, "k_p").degrees_of_freedom == count - 1
    assert results.residuals["residual"].tolist() == pytest.approx([exp(miss) - 1 for miss in misses])
    left_out = [exp(-miss * count / (count - 1)) - 1 for miss in misses]
    assert results.residuals["left_out_error"].tolist() == pytest.approx(left_out)


def test_c_k_fitted_to_runs_among_floes_carries_its_interval_to_the_escort():
    known = {4.0: (17.0, 21.0, 22.0, 20.0), 11.0: (38.0, 47.0, 44.0, 43.0)}
    log = list(basin.open_water_tows(SHIP))
    for floe_size, values in known.items():
        for speed, c_k in zip(ICE_SPEEDS, values, strict=True):
            force = formulas.escort_resistance(c_k, 0.052 * SCALE, speed * sqrt(SCALE), unit=1.0) / SCALE**3
            run = {"kind": "tow", "ice": "broken", "sheet": "S2", "floe_size": floe_size, "speed": speed}
            log.append(run | {"tow_force": force + SHIP.model_water(speed)})
    campaign = Campaign()
    escort = {"coefficients": "fitted", "formula_speed_unit": "m/s", "thickness": [1.3], "speed": [1.7]}
    results = process(campaign, basin.settings(campaign) | {"escort": escort}, log)
    fitted = rows(results.coefficients.query("name == 'c_k'"))
    for (floe_size, values), row, case in zip(known.items(), fitted, rows(results.escort), strict=True):
        half_width = student.ppf(0.975, 3) * stdev(values) / 2
        c_k = [fmean(values), fmean(values) - half_width, fmean(values) + half_width]
        assert (row.scale, row.floe_size, row.degrees_of_freedom) == ("full", floe_size * SCALE, 3)
        assert [row.value, row.value_low, row.value_high] == pytest.approx(c_k)
        forces = [formulas.escort_resistance(value, 1.3, 1.7, unit=1.0) for value in c_k]
        powers = [formulas.escort_power(force, campaign.ship.groups, ducted=False) for force in forces]
        assert [case.resistance, case.resistance_low, case.resistance_high] == pytest.approx(forces)
        assert [case.power, case.power_low, case.power_high] == pytest.approx(powers)


def test_a_sheet_is_the_mean_of_its_measurements_beams_and_plate_tests(tmp_path):
    basin.write(HULL, tmp_path, log=[broken_tow(MODEL_SHEETS[0], speed, 1.0) for speed in ICE_SPEEDS])
    thicknesses, loads = (0.033, 0.034, 0.038), (1.1, 1.4)
    measured = [{"sheet": "S1", "thickness": thickness} for thickness in thicknesses]
    measured[0] |= {"flexural_strength": 2e4, "target_thickness": 0.036, "target_strength": 2.2e4}
    measured[1] |= {"plate_load": 3.0, "plate_deflection": 3e-4}
    basin.write_table(tmp_path / "sheets.csv", measured)
    beams = [{"sheet": "S1", "length": 0.2, "width": 0.07, "thickness": 0.032, "load": load} for load in loads]
    basin.write_table(tmp_path / "beams.csv", beams)
    strengths = [2e4, *(6 * load * 0.2 / (0.07 * 0.032**2) for load in loads)]

    def sag(modulus):
        return 3.0 / (8 * sqrt(modulus * 0.035**3 / (12 * (1 - 0.36**2)) * BASIN.density * G))

    expected = {
        "thickness": 0.035,
        "thickness_error": stdev(thicknesses) / sqrt(3),
        "thickness_count": 3,
        "flexural_strength": fmean(strengths),
        "flexural_strength_error": stdev(strengths) / sqrt(3),
        "flexural_strength_count": 3,
        "elastic_modulus": root(lambda modulus: sag(modulus) - 3e-4, 1e5, 1e10),
        "target_thickness": 0.036,
        "target_strength": 2.2e4,
    }
    (sheet,) = rows(icebasin.run(tmp_path).sheets)
    assert {name: getattr(sheet, name) for name in expected} == pytest.approx(expected)


def test_errors_of_thickness_and_strength_enter_the_budget_by_the_law_s_powers(tmp_path):
    """Each of three sheets is measured twice, so its mean is known to 2 % in thickness and 5 % in strength."""
    campaign = replace(HULL, programmes=("breakthrough",), thickness=(1.1,), speed=(1.5,), uncertainty=MANY_DRAWS)
    log = [*basin.open_water_tows(SHIP), *basin.ice_tows(SHIP, "broken"), *basin.breakthroughs(SHIP, tmp_path)]
    basin.write(campaign, tmp_path, log=log)
    measured = []
    for sheet in MODEL_SHEETS:
        for sign in (1, -1):
            row = {"sheet": sheet.name, "elastic_modulus": sheet.modulus, "density": sheet.density}
            row["thickness"] = sheet.thickness * (1 + sign * 0.02)
            row["flexural_strength"] = sheet.strength * (1 + sign * 0.05)
            measured.append(row)
    basin.write_table(tmp_path / "sheets.csv", measured)
    budget = icebasin.run(tmp_path).budget.set_index(["result", "source"])["half_width"]
    ice_share = SHIP.ice("broken", 1.1, LIMIT_SPEED) / SHIP.resistance("broken", 1.1, LIMIT_SPEED)
    reach = 1.96 / sqrt(3)
    assert budget["resistance", "thickness"] == pytest.approx(reach * 0.02 * ice_share, rel=DRAWN)
    assert budget["breakthrough_force", "thickness"] == pytest.approx(reach * 2 * 0.02, rel=DRAWN)
    assert budget["breakthrough_force", "strength"] == pytest.approx(reach * 0.05, rel=DRAWN)


def test_one_more_breakthrough_narrows_the_interval_as_one_more_value_does_a_mean_s():
    forces = {0.01: 150, 0.015: 290, 0.02: 590, 0.025: 840}
    log = [{"kind": "breakthrough", "thickness": h, "peak_force": force} for h, force in forces.items()]
    given = {"scale": SCALE, "basin": {"ice": "natural"}, "predict": {"thickness": [1.5]}}
    best = rows(process(HULL, given, log).next_test)[0]
    assert (best.test, best.result) == ("sheet", "breakthrough_force")
    assert (best.model_thickness, best.narrowing) == pytest.approx((1.5 / SCALE**1.5, 1 - sqrt(4 / 5)))


def test_twin_tows_in_open_water_miss_their_curve_by_their_own_scatter():
    tows = list(basin.open_water_tows(SHIP))
    log = [tow | {"tow_force": tow["tow_force"] * factor} for tow in tows for factor in (0.99, 1.01)]
    results = process(HULL, log=log)
    # Weighting by the measured force lowers the curve by twice the square of the scatter.
    assert results.residuals["residual"].tolist() == pytest.approx([-0.01, 0.01] * len(tows), abs=4e-4)
    fit = method(results, "open_water")
    assert (fit.points, fit.scatter) == (2 * len(tows), pytest.approx(0.01, rel=2e-3))
