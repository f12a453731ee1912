import numpy as np
import pytest

from icebasin.physics.drift import HIGHEST_PUBLISHED_ANGLE, contact, load_coefficients, unit_loads
from icebasin.physics.waterline import Waterline, draw_stations

STATIONS = draw_stations(120, 24, 36, 50, 35, 22)


def loads(angle, width=0.0, panels=600):
    line = Waterline.from_stations(*STATIONS, panels)
    return np.array(unit_loads(line, 0.1, angle, width).loads(*load_coefficients(line, 0.1, 8e5, 2e5), 2.0))


def test_zero_drift_returns_the_straight_resistance():
    assert loads(0) == pytest.approx([1.2e6, 0, 0])


def test_the_opposite_angle_mirrors_the_loads():
    assert loads(-3, 10) == pytest.approx(loads(3, 10) * [1, -1, -1])


def test_the_paper_stays_within_four_degrees():
    assert HIGHEST_PUBLISHED_ANGLE == 4


def test_results_converge():
    assert loads(4, 14) == pytest.approx(loads(4, 14, 20000), rel=0.01)


def test_a_wall_sided_wedge_matches_its_closed_form():
    line = Waterline.from_stations(np.array([-60.0, 30, 60]), np.array([12.0, 12, 0]), np.zeros(3))
    alpha, side = np.arctan2(12, 30), np.hypot(12, 30)
    g_x = np.sin(alpha) + 0.2 * np.cos(alpha)
    assert load_coefficients(line, 0.2, 1, 1) == pytest.approx((1 / (12 * side * g_x), 1 / (24 * g_x)))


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


def one_panel(alpha, frame):
    """A panel 2 m long at x = 20 m and y = 9 m, with the stem at 60 m."""
    return Waterline(np.array([20.0]), np.array([9.0]), np.array([2.0]), np.radians([alpha]), np.radians([frame]), 60)


def test_friction_acts_along_a_flared_panel():
    # The drift angle exceeds the waterline angle, so only the outer side touches.
    alpha, frame, beta = np.radians([10, 40, 15])
    normal = np.array([np.sin(alpha) * np.cos(frame), np.cos(alpha) * np.cos(frame), -np.sin(frame)])
    sliding = np.cross(normal, np.cross([np.cos(beta), np.sin(beta), 0], normal))
    g_x, g_y, _ = (normal + 0.2 * sliding / np.linalg.norm(sliding)) / np.cos(frame)
    expected = 2 * np.sin(alpha + beta) * np.array([g_x, g_y, 9 * g_x - 20 * g_y])
    assert unit_loads(one_panel(10, 40), 0.2, 15).dynamic == pytest.approx(expected)


@pytest.mark.parametrize(
    ("side", "width", "through_stem", "edge"),
    [(1, 0, False, 0), (1, 4, False, 4), (1, 8, False, 7), (1, 8, True, 4), (-1, 4, False, 0), (-1, 8, False, 1)],
)
def test_a_channel_takes_away_the_ice_up_to_its_edge(side, width, through_stem, edge):
    # With sin β = 0.05 the centre of gravity passes 3 m to the outer side of the stem, and the panel 2 m.
    angle = np.degrees(np.arcsin(0.05))
    breadth, _ = contact(one_panel(20, 0), side, angle, width, through_stem)
    assert breadth == pytest.approx([9 * np.sqrt(1 - 0.05**2) + 2 * side - edge])


def test_a_panel_is_off_the_ice_only_inside_the_channel():
    breadth, normal_speed = contact(one_panel(30, 0), 1, 0.0, np.array([17.0, 19.0]))
    assert breadth.ravel() == pytest.approx([0.5, 0])
    assert normal_speed.ravel() == pytest.approx([0.5, 0])
    assert contact(one_panel(30, 0), 1, 0.0)[0] == pytest.approx([9])
