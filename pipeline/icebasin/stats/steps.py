"""A change of level in a series whose scatter is correlated, and grows with the level."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from icebasin.physics import Array
from icebasin.stats.blocks import Indices

_SHORTEST_SIDE = 4
# The ramp's place is chosen to fit best, so chance alone gives far more than the usual two standard errors.
_SIGNIFICANT = 5.0


class Step(NamedTuple):
    """The series holds `before` up to the index `begins`, and `after` from the index `ends`.

    `error` is that of the rise, and `misfit` the sum of squares that the fit leaves.
    """

    begins: int
    ends: int
    before: float
    after: float
    error: float
    misfit: float

    @property
    def rise(self) -> float:
        return self.after - self.before

    @property
    def is_significant(self) -> bool:
        return abs(self.rise) > _SIGNIFICANT * self.error


def fit_step(values: Array) -> Step:
    """Fit a level, a straight ramp and another level to at least 8 evenly spaced `values`, by least squares.

    The scatter about the fit is taken as AR(1), so that a side of n values has a mean with the variance
    s²·(1 + r)/(1 − r)/n. Each side has its own s, since the step would inflate a common one. A side too short to show
    its scatter, or calm by chance, is given the other's in proportion to its level.
    """
    count = len(values)
    begins, ends, shapes, centred, sizes = _ramps(count)
    products = centred @ (values - values.mean())
    rises = products / sizes
    best = int(np.argmax(rises * products))
    shape, rise = shapes[best], float(rises[best])
    before = float(values.mean() - rise * shape.mean())
    after = before + rise

    residuals = values - before - rise * shape
    middle = int(np.clip((shape < 0.5).sum(), _SHORTEST_SIDE, count - _SHORTEST_SIDE))
    early, late = residuals[:middle], residuals[middle:]
    scatter = np.full(count, _side_scatter(early, before, late, after))
    scatter[middle:] = _side_scatter(late, after, early, before)
    weights = centred[best] / (centred[best] @ centred[best])
    error = np.linalg.norm(weights * scatter) * widening(residuals)
    return Step(int(begins[best]), int(ends[best]), before, after, float(error), float(residuals @ residuals))


@lru_cache(maxsize=8)  # nearly every series has the same length
def _ramps(count: int) -> tuple[Indices, Indices, Array, Array, Array]:
    """For every ramp from 0 to 1: its two ends, its values, those less their mean, and their sum of squares."""
    begins, ends = np.triu_indices(count, 1)
    shapes = np.clip((np.arange(count) - begins[:, None]) / (ends - begins)[:, None], 0, 1)
    centred = shapes - shapes.mean(axis=1, keepdims=True)
    return begins, ends, shapes, centred, (centred**2).sum(axis=1)


def _side_scatter(own: Array, level: float, other: Array, other_level: float) -> float:
    scatter = float(np.sqrt(np.mean(own**2)))
    if len(own) >= len(other) or other_level == 0:
        return scatter
    proportion = min(abs(level / other_level), 3.0)
    return max(scatter, proportion * float(np.sqrt(np.mean(other**2))))


def widening(residuals: Array) -> float:
    """How much correlation widens the error of a mean."""
    total = float(residuals @ residuals)
    if total == 0:
        return 1.0
    correlation = residuals[1:] @ residuals[:-1] / total
    # Residuals are less correlated than the scatter itself, part of which the fit has taken up.
    correlation += (2 + 6 * correlation) / len(residuals)
    correlation = np.clip(correlation, 0, 0.95)
    return float(np.sqrt((1 + correlation) / (1 - correlation)))
