"""Synthetic curves whose values and inverses have closed forms."""

import numpy as np
import pytest

from icebasin.physics.propeller import HIGHEST_ADVANCE, BehindHull, OpenWaterCurve

# K_T = 0.5 − 0.5·J and K_Q = 0.06 − 0.05·J.
STRAIGHT = OpenWaterCurve(np.array([0.2, 0.6]), np.array([0.4, 0.2]), np.array([0.05, 0.03]))
BENT = OpenWaterCurve(
    np.array([0.2, 0.4, 0.5, 0.8]), np.array([0.40, 0.36, 0.32, 0.14]), np.array([0.050, 0.048, 0.045, 0.030])
)


def test_a_curve_says_where_it_was_extended():
    assert STRAIGHT.covers(np.array([0.1, 0.2, 0.4, 0.6, 0.7])).tolist() == [False, True, True, True, False]


def test_a_curve_passes_through_its_points():
    assert BENT.k_t(np.array([0.2, 0.4, 0.5, 0.8])) == pytest.approx([0.40, 0.36, 0.32, 0.14], rel=1e-4)


def test_a_curve_goes_on_along_its_end_chords():
    assert BENT.k_t(np.array([0.0, 1.0])) == pytest.approx([0.44, 0.02])
    assert BENT.k_q(np.array([0.0, 1.0])) == pytest.approx([0.052, 0.020])


def test_a_curve_ends_where_the_propeller_idles():
    # K_Q is down to 2 % of 0.03 at J = 0.8 + 0.98·0.6.
    assert BENT.k_q(3.0) == pytest.approx(0.0006)
    assert BENT.k_t(3.0) == pytest.approx(0.14 - 0.6 * 0.588)


@pytest.mark.parametrize("last_k_q", [0.05, 0.0499])
def test_a_curve_that_never_idles_ends_at_an_advance_of_four(last_k_q):
    curve = OpenWaterCurve(np.array([0.0, 1.0]), np.array([0.4, 0.3]), np.array([0.05, last_k_q]))
    assert curve.k_t(np.array([3.0, 9.0])) == pytest.approx([0.1, 0.0])


def test_the_torque_stays_positive_where_the_first_chord_would_cross_zero():
    curve = OpenWaterCurve(np.array([0.5, 0.6]), np.array([0.4, 0.3]), np.array([0.01, 0.05]))
    assert curve.k_q(0.0) == pytest.approx(1e-4)


def test_thrust_identity_holds_only_within_the_points():
    found = STRAIGHT.advance_at_thrust(np.array([0.3, 0.45, 0.1]))
    assert found == pytest.approx([0.4, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize(("speed", "k_q"), [(0, 0.06), (4, 0.04)])
def test_the_rate_that_absorbs_a_torque_or_a_power(speed, k_q):
    torque = k_q * 1025 * 2.5**2 * 4**5
    advance = np.linspace(0, HIGHEST_ADVANCE, 8001)
    curves = BehindHull.tabulated(STRAIGHT.k_t(advance), STRAIGHT.k_q(advance))
    assert curves.rate_at_torque(torque, speed, 4, 1025) == pytest.approx(2.5)
    assert curves.rate_at_power(2 * np.pi * 2.5 * torque, speed, 4, 1025) == pytest.approx(2.5)
