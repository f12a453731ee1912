"""Straight-line motion in time: (M + added mass)·dV/dt = net force (published; formula reconstructed)."""

import numpy as np
from scipy.special import exprel

from icebasin.physics import Array, Values

_STEADY_FORCE = 1e-6  # a relative change within one step that counts as none


def speed_change(mass: Values, speed: Array, net_force: Array) -> tuple[Array, Array]:
    """Time and distance from the first speed to each of the others.

    Parameters
    ----------
    mass : M, with the added mass, kg.
    speed : V, m/s, rising or falling along the last axis.
    net_force : F, thrust less resistance at each speed, N. It must depend on speed alone.

    Returns
    -------
    t = ∫M/F dV, s, and x = ∫M·V/F dV, m. Each step is exact for a force linear in speed, however near zero it ends:
    Δt = M·ΔV·ln(F₁/F₀)/(F₁ − F₀). Both are NaN from where F reaches zero, since a steady speed is never passed.
    """
    force_before = net_force[..., :-1]
    force_after = net_force[..., 1:]
    force_before = np.where(force_before * force_after > 0, force_before, np.nan)
    log_growth = np.log(force_after / force_before)
    speed_step = np.diff(speed)
    time_step = mass * speed_step / (force_before * exprel(log_growth))
    mean_speed = speed[..., :-1] + speed_step * _mean_progress(log_growth)
    return _running_total(time_step), _running_total(time_step * mean_speed)


def _mean_progress(log_growth: Array) -> Array:
    """The share of a step of speed that is made, averaged over its time, where ln(F₁/F₀) is `log_growth`."""
    is_steady = np.abs(log_growth) < _STEADY_FORCE
    divisor = np.where(is_steady, 1.0, log_growth)
    return np.where(is_steady, 0.5, 1 / divisor - 1 / np.expm1(divisor))


def _running_total(steps: Array) -> Array:
    return np.insert(np.cumsum(steps, axis=-1), 0, 0.0, axis=-1)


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
