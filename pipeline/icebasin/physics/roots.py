"""Roots of many one-dimensional equations at once."""

from collections.abc import Callable

import numpy as np

from icebasin.physics import Array, Values

_MOST_STEPS = 200
_FINEST = 1e-300


def falling_root(surplus: Callable[[Array], Array], low: Values, high: Values, rtol: float = 1e-9) -> Array:
    """Where `surplus` falls through zero: `low` if it is never positive, `high` if always, NaN where it is NaN.

    `surplus` is always given an array of its full shape, so it may close over arrays that broadcast to that shape.
    This is Chandrupatla's method (1997). scipy has it too, but spends longer on each step than our equations take.
    """
    at_low, at_high = surplus(np.asarray(low, float)), surplus(np.asarray(high, float))
    other, latest, at_other, at_latest = np.broadcast_arrays(low, high, at_low, at_high)
    root = np.where(at_other <= 0, other, np.where(at_latest >= 0, latest, np.nan))
    unsolved, share = (at_other > 0) & (at_latest < 0), np.full(root.shape, 0.5)
    for _ in range(_MOST_STEPS):
        if not unsolved.any():
            break
        trial = np.where(unsolved, latest + share * (other - latest), latest)
        at_trial = surplus(trial)
        crossed = (at_trial > 0) != (at_latest > 0)
        dropped, at_dropped = np.where(crossed, other, latest), np.where(crossed, at_other, at_latest)
        other, at_other = np.where(crossed, latest, other), np.where(crossed, at_latest, at_other)
        latest, at_latest = trial, at_trial
        best = np.where(np.abs(at_latest) <= np.abs(at_other), latest, other)
        tolerance, width = rtol * np.abs(best) + _FINEST, np.abs(other - latest)
        least_share = 0.5 * tolerance / np.maximum(width, tolerance)
        solved = unsolved & ((width <= tolerance) | (at_latest == 0)) & ~np.isnan(at_latest)
        root = np.where(solved, best, root)
        unsolved = unsolved & ~solved & ~np.isnan(at_latest)
        wanted = _next_share((latest, other, dropped), (at_latest, at_other, at_dropped))
        share = np.where(unsolved, np.clip(wanted, least_share, 1 - least_share), 0.0)
    return np.where(unsolved, latest, root)


def _next_share(points: tuple[Array, Array, Array], values: tuple[Array, Array, Array]) -> Array:
    """How far across the bracket to try: by an inverse parabola where that is monotonic in it, else halfway."""
    (a, b, c), (f_a, f_b, f_c) = points, values
    with np.errstate(all="ignore"):
        place, level = (a - b) / (c - b), (f_a - f_b) / (f_c - f_b)
        parabolic = f_a / (f_b - f_a) * f_c / (f_b - f_c) + (c - a) / (b - a) * f_a / (f_c - f_a) * f_b / (f_c - f_b)
        return np.where((level**2 < place) & ((1 - level) ** 2 < 1 - place), parabolic, 0.5)
