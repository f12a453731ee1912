"""What the breakthrough analysis assumes, when it refits its constants, and when it warns. Runs are synthetic."""

from math import exp, isnan, sqrt

import pandas as pd
import pytest

import icebasin
from icebasin.analyses.breakthrough.scale import FullBody
from icebasin.settings import Body

POINTS = [{"thickness": h, "peak_force": 1.4e6 * h**2} for h in (0.02, 0.03)]
SIDES = {"body_length": 1.0, "body_width": 0.2}
BODIES = [run | SIDES for run in POINTS]
SHAPES = ((1.5, 0.1), (0.5, 0.5), (2.5, 0.8))


def analyse(runs, **settings):
    units = {"thickness": "m", "peak_force": "N", "body_length": "m", "body_width": "m", "waterplane_area": "m2"}
    units |= {"elastic_modulus": "Pa", "flexural_strength": "Pa", "peak_deflection": "m"}
    log = pd.DataFrame([{"run": number, "kind": "breakthrough"} | run for number, run in enumerate(runs, 1)])
    log = log.rename(columns={name: f"{name} [{unit}]" for name, unit in units.items()})
    given = {"scale": 20, "basin": {"ice": "natural", "water_density": 1000}, "predict": {"thickness": [2]}}
    return icebasin.analyse(given | {"uncertainty": {"draws": 0}} | settings, {"runs": log})


def said(results, code):
    return " ".join(results.findings.loc[results.findings["code"] == code, "message"])


def coefficients(results):
    return results.coefficients.set_index("name")


def refitted(cases, shape_constant=0.035, **settings):
    runs = []
    for (length, width), h in cases:
        size = (1000 * 9.81 * 12 * (1 - 0.36**2) / (5e9 * h**3)) ** 0.25 * sqrt(length * width)
        force = 1e6 * (1 + shape_constant * length / width / size) * (1 + 0.9 * size) * h**2
        runs.append({"thickness": h, "peak_force": force, "body_length": length, "body_width": width})
    return analyse(runs, fit={"refit_body_constants": True}, **settings)


def in_two_sheets(shapes):
    return [(shape, h) for shape in shapes for h in (0.015, 0.04)]


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ({"length": 40, "width": 8}, (320, 5, 96)),
        ({"length": 40, "width": 8, "waterplane_area": 250, "perimeter": 85}, (250, 5, 85)),
        ({"waterplane_area": 250, "perimeter": 85}, (250, 0, 85)),
    ],
)
def test_a_body_is_a_rectangle_unless_told(stated, expected):
    body = FullBody.of(Body(**stated))
    assert (body.area, body.aspect, body.perimeter) == expected


def test_point_loads_scale_to_a_point_load_with_no_doubt_about_bodies():
    results = analyse(POINTS)
    assert results.breakthrough["force"].item() == pytest.approx(1.4e6 * 2**2)
    assert isnan(results.breakthrough["critical_adhesion"].item())
    doubts = {"area_from_sides", "body_missing", "body_unknown", "test_bodies_unknown", "lacks_adhesion"}
    assert not set(results.findings["code"]) & (doubts | {"strength_unknown", "bodies_too_alike", "scale_unchecked"})


def test_a_body_known_only_by_its_area_has_no_shape_factor():
    runs = [{"thickness": 0.02, "peak_force": 900, "waterplane_area": 0.3}]
    results = analyse(runs)
    size = (1000 * 9.81 * 12 * (1 - 0.36**2) / (5e9 * 0.02**3)) ** 0.25 * sqrt(0.3)
    assert coefficients(results)["value"]["k_p"] == pytest.approx(900 / 0.02**2 / (1 + 1.3 * size), rel=1e-4)
    assert not said(results, "area_from_sides")


def test_a_run_with_no_body_among_runs_with_one_is_named():
    results = analyse([*BODIES, POINTS[0]])
    assert results.findings.query("code == 'body_missing'")["run"].tolist() == ["3"]
    assert said(results, "area_from_sides") and said(results, "body_unknown")


def test_a_ship_s_body_and_strength_that_the_tests_lack_are_warned_of():
    results = analyse(POINTS, body={"waterplane_area": 80}, sea={"flexural_strength": 5e5})
    assert said(results, "test_bodies_unknown") and said(results, "strength_unknown")
    assert "adhesion" in said(results, "lacks_adhesion") and "[body] width" in said(results, "lacks_adhesion")


@pytest.mark.parametrize(("direction", "noted"), [("down", True), ("up", False)])
def test_adhesion_is_asked_for_only_when_diving(direction, noted):
    results = analyse([run | {"direction": direction} for run in BODIES], body={"length": 20, "width": 4})
    assert bool(said(results, "lacks_adhesion")) == noted
    assert not said(results, "body_unknown") and not said(results, "test_bodies_unknown")


@pytest.mark.parametrize(("scale", "warned"), [(13, True), (13.5, False), (50, False), (51, True)])
def test_natural_ice_is_trusted_at_the_scales_that_the_paper_checked(scale, warned):
    assert bool(said(analyse(POINTS, scale=scale), "scale_unchecked")) == warned


def test_an_unmeasured_modulus_is_the_mean_of_the_others_or_that_of_natural_ice():
    runs = [
        POINTS[0] | {"elastic_modulus": 2e9},
        POINTS[1] | {"elastic_modulus": 4e9},
        POINTS[0] | {"thickness": 0.021},
    ]
    assert " 3 GPa" in said(analyse(runs), "assumed")
    natural = analyse(POINTS)
    assert " 5 GPa" in said(natural, "assumed") and not said(natural, "modulus_model_ice")
    assert said(analyse(POINTS, basin={"ice": "model"}), "modulus_model_ice")


def test_a_run_of_unmeasured_strength_counts_as_one_of_the_mean_strength():
    runs = [
        {"thickness": 0.02, "peak_force": 0.9 * 1e6 * 0.02**2, "flexural_strength": 1e6},
        {"thickness": 0.03, "peak_force": 0.9 * 4e6 * 0.03**2, "flexural_strength": 4e6},
        {"thickness": 0.04, "peak_force": 0.9 * 2e6 * 0.04**2},
    ]
    assert coefficients(analyse(runs))["value"]["k_prime"] == pytest.approx(0.9)


def test_a_ratio_comes_from_the_runs_that_have_it_and_the_rest_are_named():
    runs = [POINTS[0] | {"peak_deflection": 0.01}, POINTS[1]]
    results = analyse(runs)
    found = coefficients(results)
    assert found["value"]["k_w_prime"] == pytest.approx(0.01 / sqrt(0.02))
    assert (found["unit"]["k_w"], found["unit"]["k_w_prime"]) == ("1", "m^0.5")
    assert "w_R/w_p" in said(results, "lacks_diagrams") and "k_w" not in said(results, "lacks_diagrams")


def test_six_runs_of_three_bodies_are_enough_to_refit_the_constants():
    results = refitted(in_two_sheets(SHAPES))
    found = coefficients(results)
    assert found["value"].tolist() == pytest.approx([1e6, 0.035, 0.9], rel=1e-3)
    assert not found["at_bound"].any() and not said(results, "bodies_too_alike")


@pytest.mark.parametrize(
    "cases",
    [
        in_two_sheets(SHAPES)[:5],
        in_two_sheets([SHAPES[0], SHAPES[1], SHAPES[1]]),
        [((length, 0.2), 0.02) for length in (1.0, 1.0, 1.01, 1.01, 1.02, 1.02)],
    ],
    ids=["five runs", "two bodies", "nearly one body"],
)
def test_fewer_runs_or_bodies_keep_the_published_constants(cases):
    results = refitted(cases)
    assert said(results, "bodies_too_alike")
    assert coefficients(results).index.tolist() == ["k_p"]


def test_a_shape_constant_that_would_be_negative_stops_at_zero_and_so_do_its_draws():
    results = refitted(in_two_sheets(SHAPES), shape_constant=-0.002, uncertainty={"draws": 200})
    row = coefficients(results).loc["shape_constant"]
    assert row["at_bound"]
    assert (row["value"], row["value_low"]) == pytest.approx((0, 0), abs=1e-8)


def test_the_fitted_force_of_twin_runs_is_their_geometric_mean():
    results = analyse([{"thickness": 0.02, "peak_force": 600 * exp(miss)} for miss in (-0.1, 0.1)])
    assert results.residuals["fitted"].tolist() == pytest.approx([600, 600])


def of_k_p(k_p, **ice):
    return [{"thickness": h, "peak_force": k_p * h**2} | ice for h in (0.02, 0.03)]


@pytest.mark.parametrize(
    ("runs", "natural", "evidence"),
    [
        (of_k_p(1.4e6), True, "k_p"),
        (of_k_p(4e5, flexural_strength=4.5e5), True, "strength"),
        (of_k_p(3e5, elastic_modulus=3e9), True, "modulus"),
        (of_k_p(6e4), False, "k_p"),
        (of_k_p(2e5, flexural_strength=9e4), False, "strength"),
        (of_k_p(2e5, elastic_modulus=8e7), False, "modulus"),
    ],
)
def test_ice_of_the_other_kind_is_named_once_with_the_evidence(runs, natural, evidence):
    right, wrong = ({"ice": "natural"}, {}) if natural else ({}, {"ice": "natural"})
    codes = ["natural_ice_undeclared", "natural_ice_weak"]
    assert not analyse(runs, basin=right).findings["code"].isin(codes).any()
    (finding,) = analyse(runs, basin=wrong).findings.query("code in @codes").itertuples()
    assert (finding.code, finding.severity) == (codes[0] if natural else codes[1], "warning")
    assert evidence in finding.message


@pytest.mark.parametrize(("strength", "warned"), [(9e5, True), (5e4, False)])
def test_natural_ice_is_noticed_in_towed_runs_too(strength, warned):
    tow = {"kind": "tow", "ice": "level", "thickness": 0.01, "flexural_strength": strength}
    runs = [tow | {"speed [m/s]": speed, "tow_force [N]": 100 + 50 * speed} for speed in (0.1, 0.3, 0.5)]
    assert bool(said(analyse(runs, basin={}), "natural_ice_undeclared")) == warned


@pytest.mark.parametrize(
    ("runs", "body", "outside"),
    [
        (BODIES, {"length": 20, "width": 4}, False),
        (BODIES, {"length": 24, "width": 4}, False),
        (BODIES, {"waterplane_area": 80}, False),
        (BODIES, {"length": 9, "width": 9}, True),
        (BODIES, {"length": 40, "width": 2}, True),
        (BODIES, {"length": 60, "width": 12}, True),
        (BODIES, {"length": 5, "width": 1}, True),
        (BODIES, {}, True),
        (POINTS, {"length": 20, "width": 4}, True),
        (POINTS, {}, False),
    ],
)
def test_a_body_far_from_the_tested_ones_in_shape_or_size_is_extrapolated(runs, body, outside):
    """At 1:20 the tested body is 20 m by 4 m, and its sheets stand for 1.8 m and 2.7 m."""
    assert analyse(runs, body=body).breakthrough["extrapolated"].item() == outside


def test_each_run_floats_on_its_own_water():
    runs = []
    for h, density in ((0.02, 1000), (0.03, 1040)):
        rigidity = 5e9 * h**3 / (12 * (1 - 0.36**2))
        deflection = 1.4e6 * h**2 / (8 * sqrt(rigidity * density * 9.80665))
        runs.append(
            {"thickness": h, "peak_force": 1.4e6 * h**2, "peak_deflection": deflection, "water_density": density}
        )
    assert coefficients(analyse(runs))["value"]["k_w"] == pytest.approx(1 / 8)


def test_a_limit_that_the_stated_adhesion_sets_has_no_interval():
    body = {"length": 20, "width": 4, "adhesion": 1e4, "available_force": 96e4}
    runs = [*BODIES, BODIES[0] | {"peak_force": 600}]
    limit = analyse(runs, body=body, uncertainty={"draws": 100}).breakthrough_limit.iloc[0]
    assert limit["limit_thickness"] == pytest.approx(96e4 / (1e4 * 48))
    assert isnan(limit["limit_thickness_low"]) and isnan(limit["limit_thickness_high"])
