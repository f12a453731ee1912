import numpy as np
import pytest

from icebasin.physics import motion


def test_stopping_against_a_linear_resistance():
    speed = np.linspace(4, 0, 2001)
    time, distance = motion.speed_change(2e7, speed, -(1e6 + 5e5 * speed))
    assert (time[0], distance[0]) == (0, 0)
    assert (time[-1], distance[-1]) == pytest.approx((40 * np.log(3), 160 - 80 * np.log(3)))


def test_the_approach_halves_what_is_left_of_the_way():
    assert motion.approach(2, 10, 7 / 8, points=4) == pytest.approx([2, 6, 8, 9])
