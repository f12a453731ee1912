"""A propeller's open-water curves, and their inverses.

With the rate n, diameter D and speed of advance V: J = V/(n·D), thrust = K_T·ρ·n²·D⁴ and torque = K_Q·ρ·n²·D⁵.
"""

import numpy as np
from scipy.interpolate import PchipInterpolator

from icebasin.physics import Array, Flags, Values

_TABLE_SIZE = 8193
_HIGHEST_ADVANCE = 4.0
_SAME_ADVANCE = 1e-9


class OpenWaterCurve:
    """K_T and K_Q against J through the given points, without overshoot (ours).

    Beyond the points each curve goes on straight; `covers` tells where that is so. Past the J at which the propeller
    takes almost no torque, the curves are constant.

    Parameters
    ----------
    advance : J, rising.
    k_t, k_q : K_T, and K_Q above zero, at each J.
    """

    def __init__(self, advance: Array, k_t: Array, k_q: Array) -> None:
        self.first = float(advance[0])
        self.last = float(advance[-1])
        self._advance = np.linspace(0, _idling_advance(advance, k_q), _TABLE_SIZE)
        self._k_t = _extended_curve(advance, k_t, self._advance)
        # The inverses divide by K_Q.
        self._k_q = np.maximum(_extended_curve(advance, k_q, self._advance), 0.01 * k_q.min())
        # At a given torque J/K_Q^½ is known before n is, and at a given power J/K_Q^⅓. Unlike K_DQ, both serve at rest.
        self._torque_loading = np.maximum.accumulate(self._advance / np.sqrt(self._k_q))
        self._power_loading = np.maximum.accumulate(self._advance / np.cbrt(self._k_q))

    def k_t(self, advance: Values) -> Array:
        """The thrust coefficient K_T at the advance ratio J."""
        return np.asarray(np.interp(advance, self._advance, self._k_t))

    def k_q(self, advance: Values) -> Array:
        """The torque coefficient K_Q at the advance ratio J."""
        return np.asarray(np.interp(advance, self._advance, self._k_q))

    def covers(self, advance: Values) -> Flags:
        """Whether J lies within the given points."""
        return np.logical_and(advance >= self.first - _SAME_ADVANCE, advance <= self.last + _SAME_ADVANCE)

    def advance_at_thrust(self, k_t: Values) -> Array:
        """The J at which the open-water K_T is `k_t`; NaN outside the given points."""
        covered = self.covers(self._advance)
        falling = np.minimum.accumulate(self._k_t[covered])
        # np.interp needs a rising table, hence the signs.
        return np.asarray(np.interp(-k_t, -falling, self._advance[covered], left=np.nan, right=np.nan))

    def rate_at_power(self, power: Values, speed: Values, diameter: float, density: Values) -> Array:
        """The rate at which the propeller absorbs a power in open water.

        Parameters
        ----------
        power : P, W.
        speed : V, m/s.
        diameter : D, m.
        density : ρ, the water's, kg/m³.

        Returns
        -------
        The n, 1/s, that solves P = 2π·K_Q(V/nD)·ρ·n³·D⁵.
        """
        rate_at_unit_k_q = np.cbrt(power / (2 * np.pi * density * diameter**5))
        advance = np.interp(speed / diameter / rate_at_unit_k_q, self._power_loading, self._advance)
        return rate_at_unit_k_q / np.cbrt(self.k_q(advance))

    def rate_at_torque(self, torque: Values, speed: Values, diameter: float, density: Values) -> Array:
        """The n, 1/s, that solves `torque`, N·m, = K_Q(V/nD)·ρ·n²·D⁵. The rest is as in `rate_at_power`."""
        rate_at_unit_k_q = np.sqrt(torque / (density * diameter**5))
        advance = np.interp(speed / diameter / rate_at_unit_k_q, self._torque_loading, self._advance)
        return rate_at_unit_k_q / np.sqrt(self.k_q(advance))


def _idling_advance(advance: Array, k_q: Array) -> float:
    """The J at which K_Q, going on straight, has lost 98 % of its last value."""
    fall = (k_q[-2] - k_q[-1]) / (advance[-1] - advance[-2])
    if fall > 0:
        return min(advance[-1] + 0.98 * k_q[-1] / fall, _HIGHEST_ADVANCE)
    return _HIGHEST_ADVANCE


def _extended_curve(advance: Array, values: Array, wanted: Array) -> Array:
    """`values` at the `wanted` J: a monotonic cubic between the points, and the end chords beyond them."""
    nearest = np.clip(wanted, advance[0], advance[-1])
    slopes = np.diff(values) / np.diff(advance)
    end_slope = np.where(wanted < advance[0], slopes[0], slopes[-1])
    return PchipInterpolator(advance, values)(nearest) + (wanted - nearest) * end_slope
