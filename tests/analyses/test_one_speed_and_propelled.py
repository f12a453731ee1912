"""One design speed, propulsion in ice, and shallows with no runs in ice. The runs are synthetic."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import icebasin
from icebasin.chapters import CHAPTERS
from icebasin.report.pdf import render
from interval_coverage import PULL, SETTINGS, SHIP_TABLES, Ice, lindqvist, own_law
from support import ROOT

CHECKS = {"coefficient names": "speed_ref"}
SHEETS = ((0.04, 2.1e4), (0.052, 2e4), (0.07, 1.8e4))
BASIN = {"water_density": 1005, "ice_density": 880}
SEA_ICE = Ice(5e5, 900, 1025, 1)


def tows(speeds, truth=own_law):
    runs = []
    for h, strength in SHEETS:
        for v in speeds:
            breaking, clearing = truth(h, v, Ice(strength, 880, 1005, 25))
            row = {"kind": "tow", "thickness": h, "flexural_strength": strength, "speed": v}
            runs.append(row | {"ice": "level", "tow_force": breaking + clearing})
            runs.append(row | {"ice": "presawn", "tow_force": clearing})
    return pd.DataFrame(runs)


def analysed(runs, predict=None, **sections):
    settings = SETTINGS | {"basin": BASIN, "predict": SETTINGS["predict"] | (predict or {})} | sections
    return icebasin.analyse(settings, SHIP_TABLES | {"runs": runs.reset_index(drop=True).rename_axis("run")})


def level(table):
    return table.query("ice == 'level'")


def severities(results, code):
    return list(results.findings.query("code == @code")["severity"])


def limit_thickness(truth, speed):
    return brentq(lambda h: sum(truth(h, speed, SEA_ICE)) - PULL, 0.1, 9)


def test_one_speed_gives_resistance_and_limiting_thickness_there_and_nowhere_else():
    results = analysed(tows([0.2]), {"speed": [1, 2.5]})
    (row,) = level(results.resistance).itertuples()
    assert (row.speed, row.ice_resistance) == pytest.approx((1, sum(own_law(1.2, 1, SEA_ICE))))
    assert level(results.capability)["limit_thickness"].item() == pytest.approx(limit_thickness(own_law, 1), rel=1e-4)
    assert list(level(results.powering)["speed"]) == [1]
    assert results.coefficients.query("name == 'speed_ref'")["value"].item() == 0.2
    assert severities(results, "one_speed") == ["warning"]
    for table in (results.performance, results.navigator, results.drift, results.ice_curve, results.motion):
        assert level(table).empty


def test_at_another_speed_than_the_limit_speed_the_limiting_thickness_says_which():
    results = analysed(tows([0.5], lindqvist), {"speed": []})
    row = level(results.capability).squeeze()
    assert row["limit_speed"] == pytest.approx(2.5)
    assert row["limit_thickness"] == pytest.approx(limit_thickness(lindqvist, 2.5), rel=0.02)
    assert severities(results, "one_speed") == ["info"]


def test_presawn_runs_at_other_speeds_are_left_out_of_a_law_for_one():
    runs = tows([0.2, 0.5]).query("ice == 'presawn' or speed == 0.2")
    results = analysed(runs)
    assert list(results.runs["used"]) == list(runs["speed"] == 0.2)
    assert level(results.resistance)["ice_resistance"].item() == pytest.approx(sum(own_law(1.2, 1, SEA_ICE)))


def propelled(kind):
    """With t = 0.1 and two shafts. A towed model's shafts give 40 N each; a free one's, all that it needs."""
    runs = tows([0.1, 0.3, 0.6])
    thrust = runs["tow_force"] / 1.8 if kind == "free_running" else np.full(len(runs), 40.0)
    rate = np.sqrt(thrust / (0.4 * 1005 * 0.184**4))
    runs = runs.assign(kind=kind, tow_force=runs["tow_force"] - 1.8 * thrust)
    runs = runs.assign(p_thrust=thrust, p_rate=rate, p_torque=thrust * 0.184 * 0.15)
    return runs.drop(columns="tow_force") if kind == "free_running" else runs


@pytest.mark.parametrize("kind", ["propulsion", "free_running"])
def test_runs_with_the_propellers_turning_give_the_law_with_the_error_of_a_stated_deduction(kind):
    results = analysed(propelled(kind))
    row = level(results.resistance).squeeze()
    assert row["ice_resistance"] == pytest.approx(sum(own_law(1.2, 1, SEA_ICE)))
    assert results.runs["used"].all() and len(results.scaled_runs) == 18
    assert set(severities(results, "law_from_stated_deduction")) == {"warning"}
    if kind == "free_running":
        half_width = np.log(row["ice_resistance_high"] / row["ice_resistance_low"]) / 2
        assert half_width == pytest.approx(1.96 * 0.03 / 0.9, rel=0.15)


def test_beside_tows_at_two_speeds_they_stay_out_of_the_law():
    heavier = propelled("propulsion").assign(tow_force=lambda runs: runs["tow_force"] + 10)
    results = analysed(pd.concat([tows([0.1, 0.6]), heavier]))
    assert level(results.resistance)["ice_resistance"].item() == pytest.approx(sum(own_law(1.2, 1, SEA_ICE)))


@pytest.mark.parametrize(
    ("condition", "told", "extrapolated"),
    [({"depth": 10.5}, ["info"], [False]), ({"depth": 10.3}, ["warning"], [True]), ({"depth": 14, "draft": 7}, [], [])],
)
def test_shallows_take_deep_waters_ice_resistance_at_the_same_draft(condition, told, extrapolated):
    water = pd.DataFrame([{"kind": "tow", "condition": "shoal", "speed": 0.9, "tow_force": 12}])
    results = analysed(pd.concat([tows([0.1, 0.6]), water]), condition=[{"name": "shoal"} | condition])
    rows = level(results.resistance).query("condition == 'shoal'")
    assert severities(results, "ice_from_deep_water") == told
    assert list(rows["extrapolated"]) == extrapolated
    assert list(rows["ice_resistance"]) == pytest.approx([sum(own_law(1.2, 1, SEA_ICE))] * len(told))


def test_the_example_runs_through_to_its_report():
    results = icebasin.run(ROOT / "raw/contract-test")
    assert set(level(results.resistance)["condition"]) == {"deep", "shallow"}
    assert set(results.findings["severity"]) == {"info"}
    assert render(results, CHAPTERS, "ru")[0].startswith(b"%PDF")
