import numpy as np
import pytest

from icebasin.physics import breakthrough, formulas, ice, motion, open_water
from icebasin.physics.drift import unit_loads
from icebasin.physics.holding import Unit, least_thrust_share
from icebasin.physics.propeller import OpenWaterCurve
from icebasin.physics.roots import falling_root
from icebasin.physics.waterline import Waterline, draw_stations


def test_the_natural_ice_scale_keeps_the_plate_similar():
    assert ice.natural_thickness_scale(25) == 125
    assert ice.natural_thickness_scale(25, 25**-0.5) == pytest.approx(125)
    assert ice.natural_thickness_scale(25, 25) == pytest.approx(25)
    thickness = 0.01 * ice.natural_thickness_scale(25, 0.4)
    assert ice.foundation_parameter(0.01, 5e9, 1000) == pytest.approx(
        25 * ice.foundation_parameter(thickness, 2e9, 1000)
    )


def test_breakthrough_in_natural_ice_gives_the_papers_scales():
    def peak(h, modulus, area):
        factor = breakthrough.body_factor(ice.foundation_parameter(h, modulus, 1000), 5, area)
        force = breakthrough.peak_force(1.378e6, factor, h)
        return np.array([force, breakthrough.peak_deflection(0.28, force, h, modulus, 1000)])

    assert peak(1.25, 1e9, 0.4 * 25**2) / peak(0.01, 5e9, 0.4) == pytest.approx([25**3, 25])


def test_a_wall_sided_wedge_at_a_drift_angle():
    line = Waterline.from_stations(np.array([-60.0, 30, 60]), np.array([12.0, 12, 0]), np.zeros(3), 6000)
    alpha, beta, bow = np.arctan2(12, 30), np.radians(3), np.hypot(12, 30)
    # Without friction each face is pressed along its normal. B_ef is linear along a face, and v_n is constant.
    outer, inner = (bow * (6 * np.cos(beta) + side * 15 * np.sin(beta)) for side in (1, -1))
    body = 90 * (12 * np.cos(beta) + 75 * np.sin(beta))
    found = unit_loads(line, 0, 3)
    assert found.static[:2] == pytest.approx([(outer + inner) * np.sin(alpha), (outer - inner) * np.cos(alpha) + body])
    outer, inner, body = bow * np.sin(alpha + beta), bow * np.sin(alpha - beta), 90 * np.sin(beta)
    # A push on the outer side abaft the centre, at x = −15, turns the bow towards that side.
    moment = (outer - inner) * (6 * np.sin(alpha) - 45 * np.cos(alpha)) + 15 * body
    expected = [(outer + inner) * np.sin(alpha), (outer - inner) * np.cos(alpha) + body, moment]
    assert found.dynamic == pytest.approx(expected)


def test_fixed_shafts_work_against_each_other():
    # F_port + F_starboard = 200 kN, and 10 m × their difference = 6 MN·m.
    shafts = [Unit(-50, y, astern_ratio=0.4) for y in (-10, 10)]
    share, forces = least_thrust_share(shafts, np.full((2, 2), 1e6), np.array([[2e5, 0, 6e6], [2e5, 1e4, 0]]))
    assert forces[0, :, 0] == pytest.approx([-2e5, 4e5])
    assert share == pytest.approx([0.5, np.inf])


def test_a_rudder_holds_only_a_load_that_acts_through_it():
    loads = np.array([[3e5, 1e5, 5e6], [3e5, 2e5, 1e7], [3e5, 1e5, 2e6]])
    share, _ = least_thrust_share([Unit(-50, 0, "rudder", 0.4)], np.full((3, 1), 1e6), loads)
    assert share == pytest.approx([0.3, np.inf, np.inf])


def test_stopping_against_a_linear_resistance():
    speed = np.linspace(4, 0, 2001)
    time, distance = motion.speed_change(2e7, speed, -(1e6 + 5e5 * speed))
    assert (time[-1], distance[-1]) == pytest.approx((40 * np.log(3), 160 - 80 * np.log(3)))


def test_a_root_outside_its_bracket_is_the_nearer_end():
    found = falling_root(lambda x: np.array([[-1, 4], [400, np.nan]]) - x**2, 0, 10)
    np.testing.assert_allclose(found, [[0, 2], [10, np.nan]])


def test_a_curve_says_where_it_was_extended():
    curve = OpenWaterCurve(np.array([0.2, 0.6]), np.array([0.4, 0.2]), np.array([0.05, 0.03]))
    assert list(curve.covers(np.array([0.1, 0.4, 0.7]))) == [False, True, False]
    assert curve.k_t(0) == pytest.approx(0.5)
    np.testing.assert_allclose(curve.advance_at_thrust(np.array([0.3, 0.45])), [0.4, np.nan])


@pytest.mark.parametrize("entrance", [10, 20, 35, 70])
@pytest.mark.parametrize("parallel", [0, 50, 84])
def test_a_drawn_waterline_has_its_particulars(entrance, parallel):
    x, y, frame = draw_stations(120, 24, 36, parallel, entrance, 22)
    assert (np.ptp(x), y.max(), y[-1]) == pytest.approx((120, 12, 0))
    assert (np.diff(x) > 0).all()
    assert np.degrees(np.arctan2(y[-2] - y[-1], x[-1] - x[-2])) == pytest.approx(entrance, abs=0.1)
    assert np.tan(np.radians(frame[-1])) == pytest.approx(np.sin(np.radians(entrance)) / np.tan(np.radians(22)))


def test_formulas_by_hand():
    assert open_water.friction_ittc57(1e7) == pytest.approx(0.003)
    assert open_water.allowance_ittc78(1e9, 150) == pytest.approx(1.25e-4 + 2.8e-4)
    hull = {"length": 100, "beam": 20, "draft": 10, "stem_angle": 30, "bow_length": 25, "parallel_length": 50}
    # C₁ = 115 + 1.63·273.35 and C₂ = 2.89·32.3 + 99.2, kN.
    assert formulas.riska(1, 2, **hull) == pytest.approx(560560.5 + 2 * 192547)
