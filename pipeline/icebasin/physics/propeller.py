"""A propeller's open-water curves, and their inverses."""

import numpy as np
import scipy

from icebasin.physics import Array, Values

_TABLE_SIZE = 8193
_HIGHEST_ADVANCE = 4.0


class OpenWaterCurve:
    """K_T and K_Q against J through the given points (rising J, K_Q above zero), without overshoot.

    Beyond the points each curve goes on straight; `covers` tells where that is so. Past the J at which the propeller
    takes almost no torque, the curves are held.
    """

    def __init__(self, advance: Array, k_t: Array, k_q: Array) -> None:
        self.first, self.last = float(advance[0]), float(advance[-1])
        fall = (k_q[-2] - k_q[-1]) / (advance[-1] - advance[-2])
        idle = self.last + 0.98 * k_q[-1] / fall if fall > 0 else _HIGHEST_ADVANCE
        self._advance = np.linspace(0, min(idle, _HIGHEST_ADVANCE), _TABLE_SIZE)
        self._k_t, self._k_q = (self._tabulate(advance, values) for values in (k_t, k_q))
        self._k_q = np.maximum(self._k_q, 0.01 * k_q.min())
        self._loading = {power: np.maximum.accumulate(self._advance / self._k_q ** (1 / power)) for power in (2, 3)}

    def _tabulate(self, advance: Array, values: Array) -> Array:
        inside = np.clip(self._advance, self.first, self.last)
        slopes = np.diff(values) / np.diff(advance)
        beyond = self._advance - inside
        return scipy.interpolate.PchipInterpolator(advance, values)(inside) + beyond * np.where(
            beyond < 0, slopes[0], slopes[-1]
        )

    def k_t(self, advance: Values) -> Values:
        return np.interp(advance, self._advance, self._k_t)

    def k_q(self, advance: Values) -> Values:
        return np.interp(advance, self._advance, self._k_q)

    def covers(self, advance: Values) -> Values:
        return (advance >= self.first - 1e-9) & (advance <= self.last + 1e-9)

    def advance_at_thrust(self, k_t: Values) -> Values:
        """The J at which the open-water K_T is `k_t`; NaN outside the given points."""
        given = self.covers(self._advance)
        falling = np.minimum.accumulate(self._k_t[given])
        return np.interp(-k_t, -falling, self._advance[given], left=np.nan, right=np.nan)

    def rate_at_power(self, power: Values, speed: Values, diameter: float, density: Values) -> Values:
        """The n, 1/s, that solves `power` = 2π·K_Q(V/nD)·ρ·n³·D⁵."""
        return self._rate(np.cbrt(power / (2 * np.pi * density * diameter**5)), speed / diameter, 3)

    def rate_at_torque(self, torque: Values, speed: Values, diameter: float, density: Values) -> Values:
        """The n, 1/s, that solves `torque` = K_Q(V/nD)·ρ·n²·D⁵."""
        return self._rate(np.sqrt(torque / (density * diameter**5)), speed / diameter, 2)

    def _rate(self, unit_rate: Values, speed_per_diameter: Values, power: int) -> Values:
        # With n = unit_rate/K_Q^(1/power), J/K_Q^(1/power) is known beforehand. Unlike K_DQ, it is regular at rest.
        advance = np.interp(speed_per_diameter / unit_rate, self._loading[power], self._advance)
        return unit_rate / self.k_q(advance) ** (1 / power)
