import numpy as np
import pytest

from icebasin.physics.waterline import Waterline, draw_stations


def test_a_wedge_is_cut_into_equal_panels():
    # A parallel body of 10 m, and a bow whose side is the hypotenuse of a 6-8-10 triangle.
    line = Waterline.from_stations(np.array([-10.0, 0, 8]), np.array([6.0, 6, 0]), np.array([0.0, 0, 40]), panels=4)
    assert line.x == pytest.approx([-7.5, -2.5, 2, 6])
    assert line.y == pytest.approx([6, 6, 4.5, 1.5])
    assert line.length == pytest.approx([5, 5, 5, 5])
    assert np.sin(line.alpha) == pytest.approx([0, 0, 0.6, 0.6])
    assert np.degrees(line.frame) == pytest.approx([0, 0, 10, 30])
    assert line.stem == 8


def test_a_flat_bow_is_closed_at_the_centreline():
    line = Waterline.from_stations(np.array([-3.0, 0, 3]), np.array([0.0, 0.5, 0.5]), np.array([0.0, 20, 60]), panels=1)
    assert (line.x[-1], line.y[-1], line.length[-1]) == pytest.approx((3, 0.25, 0.5))
    assert np.degrees([line.alpha[-1], line.frame[-1]]) == pytest.approx([90, 60])


@pytest.mark.parametrize("entrance", [10, 20, 35, 70])
@pytest.mark.parametrize("parallel", [0, 50, 84])
def test_a_drawn_waterline_has_its_particulars(entrance, parallel):
    x, y, frame = draw_stations(120, 24, 36, parallel, entrance, 22)
    assert (x[0], x[-1], y.max(), y[-1]) == pytest.approx((-60, 60, 12, 0))
    assert (np.diff(x) > 0).all()
    assert np.interp([24 - parallel, 24], x, y) == pytest.approx([12, 12])
    assert np.degrees(np.arctan2(y[-2] - y[-1], x[-1] - x[-2])) == pytest.approx(entrance, abs=0.1)
    assert np.tan(np.radians(frame[-1])) == pytest.approx(np.sin(np.radians(entrance)) / np.tan(np.radians(22)))
    assert np.interp([-60, 24, 42], x, frame) == pytest.approx([0, 0, frame[-1] / 2])


@pytest.mark.parametrize(("fullness", "lost_halfway"), [(1, 3 / 8), (2.2, 0.5**2.2), (3, 1 / 8)])
def test_the_bow_is_a_cubic_or_a_power_and_the_stern_a_parabola(fullness, lost_halfway):
    entrance = np.degrees(np.arctan(fullness * 12 / 36))
    x, y, _ = draw_stations(120, 24, 36, 44, entrance, 22)
    assert np.interp([-60, -40, 42], x, y) == pytest.approx([0, 9, 12 * (1 - lost_halfway)], abs=1e-3)
