"""Roots of many one-dimensional equations at once."""

from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_root

from icebasin.physics import Array, Values


def falling_root(surplus: Callable[[Array], Array], low: Values, high: Values, rtol: float = 1e-9) -> Array:
    """Where `surplus` falls through zero: `low` if it is never positive, `high` if always, NaN where it is NaN.

    `surplus` is always given an array of its full shape, so it may close over arrays that broadcast to that shape.
    """
    at_low, at_high = surplus(np.asarray(low, float)), surplus(np.asarray(high, float))
    low, high, at_low, at_high = np.broadcast_arrays(low, high, at_low, at_high)
    root = np.where(at_low <= 0, low, np.where(at_high >= 0, high, np.nan))
    bracketed = np.flatnonzero((at_low > 0) & (at_high < 0))
    if bracketed.size:
        trial = np.array(high, float)

        def of_unsolved(x: Array, index: Array) -> Array:
            index = index.astype(np.intp)
            trial.reshape(-1)[index] = x
            return np.reshape(surplus(trial), -1)[index]

        bracket = low.reshape(-1)[bracketed], high.reshape(-1)[bracketed]
        root = root.copy(order="C")
        trial = trial.copy(order="C")
        root.reshape(-1)[bracketed] = find_root(of_unsolved, bracket, args=(bracketed,), tolerances={"xrtol": rtol}).x
    return root
