"""Fits and scaling against closed forms."""

import numpy as np
import pytest

import icebasin
from support import SEA, SHIP, campaign, csv

HEADER = "run,kind,ice,thickness,flexural_strength,speed,tow_force"


def tows(law, kinds=("level", "presawn"), thickness=(0.02, 0.03, 0.05), speeds=(0.1, 0.3, 0.5), strength=2e4):
    cases = [(ice, h, v) for ice in kinds for h in thickness for v in speeds]
    return csv(HEADER, [(n, "tow", ice, h, strength, v, law(ice, h, v)) for n, (ice, h, v) in enumerate(cases)])


def breaking(h, v, strength):
    return (0.7 + v) * strength * h**2


def clearing(h, v):
    return (500 + 900 * v) * h


def split(strength):
    return lambda ice, h, v: clearing(h, v) + (ice == "level") * breaking(h, v, strength)


def level(results):
    return results.resistance.query("ice == 'level'")


def test_model_ice_scales_by_the_cube(tmp_path):
    settings = SHIP + SEA + "[predict]\nthickness = [0.75, 3]\nspeed = [1.5]\n"
    rows = level(icebasin.run(campaign(tmp_path, settings, runs=tows(split(2e4)))))
    assert list(rows["ice_resistance"]) == pytest.approx([25**3 * split(2e4)("level", h, 0.3) for h in (0.03, 0.12)])
    assert list(rows["extrapolated"]) == [False, True]


def test_natural_ice_matches_breaking_and_clearing_at_their_own_thicknesses(tmp_path):
    settings = SHIP + 'ice = "natural"\n' + SEA + "[predict]\nthickness = [2.5]\nspeed = [1.5]\n"
    results = icebasin.run(campaign(tmp_path, settings, runs=tows(split(1e6), strength=1e6)))
    expected = 25**3 * (breaking(2.5 / 125, 0.3, 1e6) + clearing(2.5 / 25, 0.3))
    assert level(results)["ice_resistance"].item() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("settings", "shape", "code"),
    [
        ('ice = "natural"', {"kinds": ["level"]}, "lacks_presawn_natural"),
        ("", {"kinds": ["presawn"], "speeds": [0.3]}, "lacks_level_runs"),
    ],
)
def test_an_undetermined_fit_gives_a_reason_and_no_number(tmp_path, settings, shape, code):
    results = icebasin.run(campaign(tmp_path, SHIP + settings, runs=tows(split(2e4), **shape)))
    assert results.coefficients.empty and results.resistance.empty
    assert code in set(results.findings["code"])


def test_the_unsplit_exponent_is_recovered(tmp_path):
    runs = tows(lambda ice, h, v: (2e4 + 3e4 * v) * h**1.7, kinds=["level"])
    found = icebasin.run(campaign(tmp_path, SHIP, runs=runs)).coefficients.query("name == 'n'")
    assert found["value"].item() == pytest.approx(1.7, abs=1e-4)


def test_a_bend_in_speed_is_detected_and_the_piecewise_law_follows_it(tmp_path):
    runs = tows(lambda ice, h, v: (500 + 300 * v + 3000 * max(v - 0.3, 0)) * h, kinds=["broken"])
    assert "curved_in_speed" in set(icebasin.run(campaign(tmp_path, SHIP, runs=runs)).findings["code"])
    results = icebasin.run(campaign(tmp_path, SHIP + '[fit]\nspeed_law = "piecewise"'))
    assert results.residuals["residual"].abs().max() < 1e-6


@pytest.mark.parametrize(
    ("ice", "strength", "sea", "thickness_scale"),
    [("natural", 1e6, "", 125), ("model", 2e4, "", 25), ("natural", 1e6, "elastic_modulus = 5e9", 25 ** (4 / 3))],
)
def test_breakthrough_follows_the_scaling_table(tmp_path, ice, strength, sea, thickness_scale):
    settings = (
        f'{SHIP}ice = "{ice}"\nelastic_modulus = 5e9\n{SEA}{sea}\n[predict]\nthickness = [{0.02 * thickness_scale}]\n'
    )
    force = 2 * strength * 0.02**2
    full = force * (25**3 if not sea else thickness_scale**2)
    settings += f"[body]\nlength = 25\nwidth = 5\navailable_force = {full}\n"
    runs = "run,kind,thickness,peak_force,peak_deflection,body_length,body_width\n"
    runs += f"1,breakthrough,0.02,{force},0.03,1,0.2\n"
    results = icebasin.run(campaign(tmp_path, settings, runs=runs))
    assert results.breakthrough[["force", "deflection"]].to_numpy()[0] == pytest.approx(
        [full, 0.03 * full / force / 25**2]
    )
    assert results.breakthrough_limit["limit_thickness"].item() == pytest.approx(0.02 * thickness_scale)
    assert np.isnan(results.breakthrough["force_low"].item())


def test_a_table_stands_in_for_towed_runs(tmp_path):
    table = csv("thickness,speed,ice_resistance [kN]", [(h, v, (300 + 100 * v) * h**2) for h in (1, 2) for v in (1, 3)])
    settings = SHIP + '[stand_in]\nlevel = "own.csv"\n[predict]\nthickness = [1.5]\nspeed = [2]'
    results = icebasin.run(campaign(tmp_path, settings, own=table))
    assert level(results)["ice_resistance"].item() == pytest.approx(500e3 * 1.5**2)
    assert "stand_in" in set(results.findings["code"])


def test_every_fault_comes_at_once(tmp_path):
    runs = f"{HEADER}\n1,tow,level,40,2e4,0.3,50\n2,towd,open,,,0.3,5\n2,tow,open,,,fast,5\n"
    with pytest.raises(icebasin.InputError) as raised:
        icebasin.run(campaign(tmp_path, 'scale = "5 kn"\n[ship]\nlenght = 120\n', runs=runs))
    for part in ("Did you mean length", "scale = '5 kn'", "Line 2: thickness is 40 m", '"towd"', "duplicate", "fast"):
        assert part in str(raised.value)


def test_a_fit_with_no_spare_runs_has_no_interval_beside_one_that_has(tmp_path):
    runs = tows(split(2e4), kinds=["broken"], thickness=[0.03], speeds=[0.1, 0.5])
    runs += "".join(f"w{v},tow,open,,,{v},{12 * v**1.9}\n" for v in (0.3, 0.6, 0.9, 1.2))
    rows = icebasin.run(campaign(tmp_path, SHIP, runs=runs)).resistance.query("ice == 'broken'")
    assert rows["resistance_low"].isna().all() and (rows["water_resistance_low"] < rows["water_resistance"]).all()
