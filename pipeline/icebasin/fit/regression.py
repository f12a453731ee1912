"""Small pieces of linear least squares that several fits share."""

import numpy as np
from scipy.special import fdtrc

from icebasin.physics import Array


def distinct(values: Array, ratio: float = 1.05) -> Array:
    """The values that differ by more than `ratio`: repeats of one speed count once."""
    kept: list[float] = []
    for value in np.sort(values):
        if not kept or value > ratio * kept[-1]:
            kept.append(value)
    return np.array(kept)


def misfit(design: Array, values: Array) -> float:
    return float(np.sum((values - design @ np.linalg.lstsq(design, values)[0]) ** 2))


def improves(simple: Array, richer: Array, values: Array, level: float = 0.01) -> bool:
    """Whether the `richer` design fits better than chance would make it (an F test)."""
    ranks = [int(np.linalg.matrix_rank(design)) for design in (simple, richer)]
    added, freedom = ranks[1] - ranks[0], len(values) - ranks[1]
    before, after = misfit(simple, values), misfit(richer, values)
    if added < 1 or freedom < 1 or before < 1e-12 * len(values):
        return False
    return bool(fdtrc(added, freedom, max(before - after, 0) / added / max(after / freedom, 1e-300)) < level)
