"""Straight-line motion in time: (M + added mass)·dV/dt = net force (published; formula reconstructed)."""

import numpy as np
from scipy.integrate import cumulative_trapezoid

from icebasin.physics import Array, Values


def speed_change(mass: Values, speed: Array, net_force: Array) -> tuple[Array, Array]:
    """Time and distance from the first speed to each of the others.

    Parameters
    ----------
    mass : M, with the added mass, kg.
    speed : V, m/s, rising or falling along the last axis.
    net_force : F, thrust less resistance at each speed, N. It must depend on speed alone, and must not pass through
        zero: a steady speed is approached but never reached.

    Returns
    -------
    t = ∫M/F dV, s, and x = ∫M·V/F dV, m, by the trapezoidal rule.
    """
    time_per_speed = mass / net_force
    time = cumulative_trapezoid(time_per_speed, speed, initial=0)
    distance = cumulative_trapezoid(time_per_speed * speed, speed, initial=0)
    return time, distance


def approach(start: Values, steady: Values, share: float, points: int = 201) -> Array:
    """Speeds for `speed_change`, closer together near the steady speed, where the ship lingers.

    Parameters
    ----------
    start, steady : the first speed and the one that she tends to, m/s.
    share : how much of the way to go, below 1.
    points : how many speeds.

    Returns
    -------
    The speeds, m/s, along the last axis. What is left of the way falls in geometric progression.
    """
    way_left = np.geomspace(1, 1 - share, points)
    return steady + (start - steady) * way_left
