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
