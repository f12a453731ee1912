import numpy as np
import pytest

from icebasin.physics.roots import falling_root


@pytest.mark.parametrize("power", [0.2, 1, 2, 9])
def test_roots_over_many_orders_of_size(power):
    wanted = np.geomspace(1e-6, 40, 60).reshape(3, 20)
    assert falling_root(lambda x: wanted**power - x**power, 0.0, 50.0) == pytest.approx(wanted, rel=2e-9, abs=0)


def test_no_crossing_gives_an_end_and_nan_stays_nan():
    level = np.array([-1.0, 0.5, 9.0, np.nan])
    assert falling_root(lambda x: level - x, 0.0, 2.0) == pytest.approx([0, 0.5, 2, np.nan], nan_ok=True)


def test_a_jump_is_found_like_a_root():
    assert falling_root(lambda x: np.where(x < 0.3, 1.0, -5.0), 0.0, 1.0) == pytest.approx(0.3, rel=2e-9)


def test_a_root_outside_its_bracket_is_the_nearer_end():
    found = falling_root(lambda x: np.array([[-1, 4], [400, np.nan]]) - x**2, 0, 10)
    np.testing.assert_allclose(found, [[0, 2], [10, np.nan]])


def test_each_equation_may_have_its_own_bracket():
    found = falling_root(lambda x: 0.2 - x / 10, np.array([0.0, 3, 0, 2, 1]), np.array([5.0, 5, 1, 5, 2]))
    assert found == pytest.approx([2, 3, 1, 2, 2])


def test_a_gap_in_the_equation_is_not_taken_for_a_root():
    gap = np.array([0.3, 0.0])
    found = falling_root(lambda x: np.where(abs(x - 0.5) < gap, np.nan, 0.6 - x), 0.0, 1.0)
    assert found == pytest.approx([np.nan, 0.6], nan_ok=True)


def test_an_end_may_be_infinite():
    assert falling_root(lambda x: np.where(x > 0.7, -np.inf, 0.3 - x), 0.0, 1.0) == pytest.approx(0.3)
