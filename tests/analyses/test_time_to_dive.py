"""The time to dive and the sea ice's strength. The data are synthetic, and the answers are worked out here."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import icebasin
from icebasin.analyses.freezing_in.chapter import CHAPTER
from icebasin.ingest.settings_file import settings_from
from icebasin.physics import sea_ice
from icebasin.report.language import Language
from support import ROOT

CHECKS = {"freezing_in": "*", "freezing_in_cases": "*"}

DAY = 86400
K_PRIME = 1.1
ERRORS = np.array([0.1, -0.1, 0.05, -0.05, 0.12, -0.12, 0.02, -0.02])
BRINE = {"ice_temperature": -8, "ice_salinity": 5}


def analysed(sea=BRINE, air=(-30, -12, -30), body=None, direction="down", strength=1.3e6, draws=4000):
    thickness = np.linspace(0.002, 0.016, len(ERRORS))
    runs = pd.DataFrame({"thickness": thickness, "peak_force": K_PRIME * 1.3e6 * thickness**2 * np.exp(ERRORS)})
    runs = runs.assign(run=list("abcdefgh"), kind="breakthrough", direction=direction, flexural_strength=strength)
    settings = {
        "scale": 25,
        "basin": {"ice": "natural"},
        "sea": sea,
        "body": {"available_force": 2e5} if body is None else body,
        "predict": {"air_temperature": list(air)},
        "uncertainty": {"draws": draws},
    }
    return icebasin.analyse(settings, {"runs": runs})


def strength_of(temperature, salinity):
    return 1760e3 / math.exp(5.88 * math.sqrt(salinity * (0.000532 - 0.049185 / temperature)))


def grown(seconds, air):
    """Zubov's law solved for the thickness, m."""
    return (np.sqrt(625 - 8 * air * seconds / DAY) - 25) / 100


def codes(results, severity):
    return set(results.findings["code"][results.findings["severity"] == severity])


@pytest.mark.parametrize("temperature", [-1, -2, -4])
def test_the_brine_holds_all_the_salt_at_its_freezing_point(temperature):
    brine_salinity = -temperature / 0.054
    brine_density = 1000 + 0.8 * brine_salinity
    by_salt_balance = 5 / brine_salinity * 925 / brine_density
    assert sea_ice.brine_volume(temperature, 5) == pytest.approx(by_salt_balance, rel=0.1)


def test_ice_grows_slower_than_stefans_bare_ice_and_nears_it_as_it_thickens():
    thickness = np.array([0.2, 1.0, 2.0])
    bare = 917 * 334e3 * thickness**2 / (2 * 2.03 * 20)
    assert sea_ice.growth_time(thickness, -20) / bare == pytest.approx([5, 2.1, 1.8], rel=0.03)


@pytest.mark.parametrize("salinity", [6, "6", "6 ‰", "6‰", "6 ppt", "6 PSU", "0,6 %", "6 г/кг"])
def test_a_salinity_in_any_spelling_gives_the_strength(salinity):
    settings, findings = settings_from({"sea": {"ice_temperature": "-5 °C", "ice_salinity": salinity}})
    assert settings.sea.flexural_strength == pytest.approx(406e3, rel=2e-3)  # by hand, from 6.22 % of brine
    assert [finding.code for finding in findings] == ["strength_from_brine"]


@pytest.mark.parametrize(
    ("sea", "code", "severity"),
    [
        ({"ice_salinity": 6}, "brine_incomplete", "warning"),
        ({"ice_temperature": -6}, "brine_incomplete", "warning"),
        ({"ice_temperature": -6, "ice_salinity": 0.006}, "salinity_as_fraction", "warning"),
        ({"ice_temperature": -1, "ice_salinity": 6}, "brine_beyond_formula", "warning"),
        ({"ice_temperature": -0.5, "ice_salinity": 12}, "brine_slush", "error"),
        ({"ice_temperature": -6, "ice_salinity": 34}, "key_range", "error"),
    ],
)
def test_doubtful_ice_is_named(sea, code, severity):
    _, findings = settings_from({"sea": sea})
    assert [(found.code, found.severity) for found in findings if found.severity != "info"] == [(code, severity)]


def test_the_times_are_those_of_the_closed_form_and_students_intervals():
    results = analysed()
    rows = results.freezing_in
    assert list(rows["air_temperature"]) == [-12, -30]
    assert not codes(results, "warning")
    limit = math.sqrt(2e5 / (K_PRIME * strength_of(-8, 5)))
    count = len(ERRORS)
    spread = stats.t.ppf(0.975, count - 1) * ERRORS.std(ddof=1) / 2  # the thickness goes as the root of the force
    exponents = {
        "time_low": -spread / math.sqrt(count),
        "time_high": spread / math.sqrt(count),
        "safe_time": -spread * math.sqrt(1 + 1 / count),
    }
    assert grown(rows["time"], rows["air_temperature"]).to_numpy() == pytest.approx(limit, rel=1e-6)
    for column, exponent in exponents.items():
        thickness = grown(rows[column], rows["air_temperature"]).to_numpy()
        assert np.log(thickness / limit) == pytest.approx(exponent, rel=0.1)
    assert rows["safe_thickness"].to_numpy() == pytest.approx(results.breakthrough_limit["safe_thickness"][0])


def test_each_salinity_and_force_has_its_own_limit():
    cases = analysed(draws=40).freezing_in_cases
    assert len(cases) == 2 * 7 * 5
    for case in cases.itertuples():
        limit = math.sqrt(case.available_force / (K_PRIME * strength_of(-8, case.ice_salinity)))
        assert case.limit_thickness == pytest.approx(limit, rel=1e-6)
        assert grown(case.time, case.air_temperature) == pytest.approx(limit, rel=1e-6)


def test_a_stated_strength_comes_first_and_the_salinity_is_named_as_idle():
    results = analysed(sea=BRINE | {"flexural_strength": 8e5}, draws=0)
    assert results.freezing_in["limit_thickness"][0] == pytest.approx(math.sqrt(2e5 / (K_PRIME * 8e5)))
    assert results.freezing_in_cases["ice_salinity"].isna().all()
    assert results.freezing_in[["time_low", "safe_time"]].isna().all(axis=None)
    assert "ice_salinity" in results.findings.query("code == 'not_needed'")["message"].item()


def test_salinity_is_not_varied_where_the_tests_strength_is_unknown():
    results = analysed(strength=np.nan, draws=0)
    assert "strength_unknown" in codes(results, "warning")
    assert results.freezing_in_cases["ice_salinity"].isna().all()


def test_ice_that_shears_off_first_leaves_more_time():
    body = {"available_force": 2e5, "perimeter": 20, "adhesion": 1e4}
    row = analysed(body=body, draws=0).freezing_in.iloc[0]
    assert grown(row["time"], -12) == pytest.approx(2e5 / (20 * 1e4))


def test_a_time_beyond_one_winter_is_marked():
    results = analysed(sea={"flexural_strength": 1.3e6}, air=[-1.5, -30], draws=0)
    assert list(results.freezing_in["extrapolated"]) == [True, False]
    assert "dive_beyond_winter" in codes(results, "info")


@pytest.mark.parametrize(("change", "code"), [({"body": {}}, "lacks_settings"), ({"direction": "up"}, "ignored")])
def test_what_the_time_lacks_is_named(change, code):
    results = analysed(draws=0, **change)
    assert results.freezing_in.empty
    assert codes(results, "warning") == {code}


def test_the_formulas_take_the_same_strength():
    ship = {"length": 120, "beam": 24, "draft": 8, "stem_angle": 22, "entrance_angle": 35}
    settings = {"ship": ship, "stand_in": {"level": "lindqvist"}, "predict": {"thickness": [1], "speed": [1]}}
    by_brine = icebasin.analyse(settings | {"sea": BRINE}, {})
    stated = icebasin.analyse(settings | {"sea": {"flexural_strength": strength_of(-8, 5)}}, {})
    assert not stated.resistance.empty
    pd.testing.assert_frame_equal(by_brine.resistance, stated.resistance)


def test_the_example_comes_near_its_truth(tmp_path):
    results = icebasin.run(ROOT / "raw/time-to-dive", out=tmp_path)
    assert not codes(results, "warning")
    rows = results.freezing_in
    limit = math.sqrt(250e3 / (0.95 * strength_of(-10, 6)))
    assert grown(rows["time"], rows["air_temperature"]).to_numpy() == pytest.approx(limit, rel=0.03)


@pytest.mark.parametrize(("force", "unit", "seconds"), [(2e5, "days", DAY), (1e3, "h", 3600)])
def test_the_report_gives_days_or_hours(force, unit, seconds):
    results = analysed(sea={"flexural_strength": 8e5}, air=[-20], body={"available_force": force}, draws=0)
    words = Language(results, "en")
    operating_table = CHAPTER.contents(words)[0]
    (headline,) = CHAPTER.headlines(words)
    assert operating_table["header"][1]["text"].endswith(unit)
    assert headline.unit == unit
    for printed in (operating_table["sections"][0]["rows"][0][1], headline.value):
        assert grown(float(printed) * seconds, -20) == pytest.approx(math.sqrt(force / (K_PRIME * 8e5)), rel=0.01)
