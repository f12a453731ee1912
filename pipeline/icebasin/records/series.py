"""Statistics of a sampled signal."""

from typing import NamedTuple

import numpy as np
import scipy

from icebasin.physics import Array, Flags
from icebasin.stats.blocks import Indices, block_means

_BATCHES = 16
# The work on so many samples stays within the processor's cache.
_STRIP = 2**15


class Mean(NamedTuple):
    """`trend` is the change of a fitted line across the samples, and `trend_error` its standard error."""

    value: float
    error: float
    half_width: float
    trend: float
    trend_error: float

    def less(self, zero: float, zero_error: float) -> "Mean":
        """This mean less a zero that was measured apart from it, so that their errors add in quadrature."""
        error = float(np.hypot(self.error, zero_error))
        half_width = float(np.hypot(self.half_width, 1.96 * zero_error))
        return self._replace(value=self.value - zero, error=error, half_width=half_width)


def stretches(marked: Flags) -> tuple[Indices, Indices]:
    """The first index of each run of True, and the index after it."""
    padded = np.concatenate([[False], marked, [False]])
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return edges[::2], edges[1::2]


def median(values: Array) -> Array:
    """Along the last axis, of values that are all known. `np.median` takes several times as long on a short log."""
    lower, upper = (values.shape[-1] - 1) // 2, values.shape[-1] // 2
    ordered = np.sort(values)
    return (ordered[..., lower] + ordered[..., upper]) / 2


def noise(values: Array, lag: int = 1) -> float:
    """The standard deviation of the scatter about a slow signal, blind to steps and spikes."""
    if len(values) <= 2 * lag:
        return 0.0
    curvature = values[2 * lag :] - 2 * values[lag:-lag] + values[: -2 * lag]
    return float(median(np.abs(curvature)) / (0.6745 * np.sqrt(6)))


def bridge(values: Array) -> Array:
    """`values` with each missing stretch replaced by a straight line."""
    present = np.isfinite(values)
    if present.all():
        return values
    missing = np.flatnonzero(~present)
    neighbours = np.unique(np.clip([missing - 1, missing + 1], 0, len(values) - 1))
    known = neighbours[present[neighbours]]
    bridged = values.copy()
    bridged[missing] = np.interp(missing, known, values[known])
    return bridged


def is_evenly_spaced(time: Array) -> bool:
    """Whether every step is forward, and none is half as long again as another."""
    shortest, longest = np.inf, -np.inf
    for start in range(0, len(time) - 1, _STRIP):
        steps = np.diff(time[start : start + _STRIP + 1])
        shortest = min(shortest, steps.min())
        longest = max(longest, steps.max())
    return bool(0 < longest <= 1.5 * shortest)


def time_weights(time: Array) -> Array | None:
    """The time that each sample stands for; None if all stand for the same."""
    if len(time) < 3:
        return None
    span = np.gradient(time)
    if np.ptp(span) <= 0.5 * span.mean():
        return None
    # The samples at the edges of a gap do not speak for the gap.
    return np.minimum(span, max(np.quantile(span, 0.95), span.mean()))


def correlated_mean(values: Array, weights: Array | None = None) -> Mean:
    """The mean, with its error by batch means. Correlation that outlasts a batch widens the error as in AR(1)."""
    value = float(np.average(values, weights=weights))
    batches = block_means(values, _BATCHES)
    count = len(batches)
    if count < 4:
        return Mean(value, np.nan, np.nan, 0.0, np.inf)
    along = (np.arange(count) - (count - 1) / 2) / count
    trend = along @ batches / (along @ along)
    scatter = batches - batches.mean()
    residual = scatter - trend * along
    error = np.sqrt(scatter @ scatter / (count - 1) / count) * _inflation(scatter)
    trend_error = np.sqrt(residual @ residual / (count - 2) / (along @ along)) * _inflation(residual)
    return Mean(
        value, float(error), float(scipy.special.stdtrit(count - 1, 0.975) * error), float(trend), float(trend_error)
    )


def _inflation(scatter: Array) -> float:
    correlation = float(scatter[1:] @ scatter[:-1]) / max(float(scatter @ scatter), 1e-300)
    correlation = min(max(correlation, 0), 0.8)
    return float(np.sqrt((1 + correlation) / (1 - correlation)))
