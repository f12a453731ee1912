import numpy as np
import pytest

import icebasin
from icebasin.physics.drift import load_coefficients, unit_loads
from icebasin.physics.holding import Unit, least_thrust_share
from icebasin.physics.waterline import Waterline, draw_stations
from support import ROOT

STATIONS = draw_stations(120, 24, 36, 50, 35, 22)


def loads(angle, width=0.0, panels=600):
    line = Waterline.from_stations(*STATIONS, panels)
    return np.array(unit_loads(line, 0.1, angle, width).loads(*load_coefficients(line, 0.1, 8e5, 2e5), 2.0))


def test_zero_drift_returns_the_straight_resistance():
    assert loads(0) == pytest.approx([1.2e6, 0, 0])


def test_the_opposite_angle_mirrors_the_loads():
    assert loads(-3, 10) == pytest.approx(loads(3, 10) * [1, -1, -1])


def test_results_converge():
    assert loads(4, 14) == pytest.approx(loads(4, 14, 20000), rel=0.01)


def test_a_wall_sided_wedge_matches_its_closed_form():
    line = Waterline.from_stations(np.array([-60.0, 30, 60]), np.array([12.0, 12, 0]), np.zeros(3))
    alpha, side = np.arctan2(12, 30), np.hypot(12, 30)
    g_x = np.sin(alpha) + 0.2 * np.cos(alpha)
    assert load_coefficients(line, 0.2, 1, 1) == pytest.approx((1 / (12 * side * g_x), 1 / (24 * g_x)))


def test_one_rudder_fails_where_two_azimuth_units_succeed():
    wanted = np.array([[3e5, 4e5, 2e7]])
    assert np.isinf(least_thrust_share([Unit(-50, 0, "rudder", 0.4)], np.array([[2e6]]), wanted * [1, 1, 0.5])[0])
    pods = [Unit(-50, y, "azimuth") for y in (-8, 8)]
    share, forces = least_thrust_share(pods, np.full((1, 2), 1e6), wanted)
    assert share == pytest.approx([0.25], rel=2e-3)
    assert forces.sum(axis=1)[0] == pytest.approx([3e5, 4e5])
    assert least_thrust_share(pods, np.full((1, 2), 1e6), wanted * [1, 1, 0.5])[0] < 1


def test_the_papers_findings_appear():
    table = icebasin.run(ROOT / "raw/drift-tanker").drift.query("thickness == 1.5 and drift_angle == 4")
    r, y, m = (
        table.pivot(index="speed", columns="channel_width", values=c) for c in ("resistance", "side_force", "moment")
    )
    assert r[0].is_monotonic_increasing and y[0].is_monotonic_increasing and m[0].is_monotonic_decreasing
    assert 0.05 < (r[0.8] / r[0]).min() < 0.2
    assert (y[0.8] / y[0]).min() < 0.25
    assert (m[0.6] > m[0]).all() and m[0.6].is_monotonic_increasing and m[0.2].is_monotonic_decreasing
