"""Straight-line motion in time: (M + added mass)·dV/dt = net force (published; formula reconstructed)."""

import numpy as np
from scipy.integrate import cumulative_trapezoid

from icebasin.physics import Array, Values


def speed_change(mass: Values, speed: Array, net_force: Array) -> tuple[Array, Array]:
    """Time, s, and distance, m, from the first of `speed` to each of the others, along the last axis.

    `mass`, kg, includes the added mass. `net_force`, N, is given at each speed, depends on speed alone, and must not
    pass through zero: a steady speed is approached but never reached.
    """
    delay = mass / net_force
    return cumulative_trapezoid(delay, speed, initial=0), cumulative_trapezoid(delay * speed, speed, initial=0)


def approach(start: Values, steady: Values, share: float, points: int = 201) -> Array:
    """Speeds from `start` over a `share` of the way to `steady`, closer together where the ship lingers."""
    return steady + (start - steady) * np.geomspace(1, 1 - share, points)
