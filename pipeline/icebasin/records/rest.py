"""What a force channel reads during a rest, and what spoils that reading."""

import math
import statistics
from dataclasses import dataclass

import numpy as np

from icebasin.physics import Array, Flags
from icebasin.records.series import correlated_mean, median
from icebasin.stats.blocks import Indices, block_means

FEWEST_SAMPLES = 3
# In standard deviations: a sample is wild, and a step or a drift is real.
_WILD = 6.0
_REAL = 6.0
_BATCHES = 16
# The distance between the 10 % and 90 % points of a normal distribution, in standard deviations.
_DECILE_RANGE = 2.563


@dataclass(frozen=True)
class RestReading:
    """Forces are in the channel's SI unit, and times in seconds.

    `wild_shift` is how far the `wild_count` samples that were left out would have moved `value`. `step` and `drift`
    are changes within the rest, and are 0 unless they stand out from its scatter. `rail` is the value at which the
    sensor was clipped, if it was.
    """

    value: float
    error: float
    scatter: float
    start: float
    end: float
    wild_count: int
    wild_shift: float
    step: float
    drift: float
    rail: float | None


def read_rest(time: Array, values: Array, inside: slice) -> RestReading | None:
    """The mean of the samples `inside`, without missing and wild ones; None if too few are left."""
    present = np.isfinite(values[inside])
    if np.count_nonzero(present) < FEWEST_SAMPLES:
        return None
    times = time[inside][present]
    samples = values[inside][present]
    levels, counts = np.unique(samples, return_counts=True)
    sound = samples[~_is_wild(samples, levels, counts)]
    mean = correlated_mean(sound)
    scatter = float(sound.std(ddof=1))
    drift = mean.trend if abs(mean.trend) > _REAL * mean.trend_error else 0.0
    return RestReading(
        value=mean.value,
        # Too few samples to show their correlation may all share one error.
        error=mean.error if np.isfinite(mean.error) else scatter,
        scatter=scatter,
        start=float(times[0]),
        end=float(times[-1]),
        wild_count=len(samples) - len(sound),
        wild_shift=float(samples.mean() - mean.value),
        step=_step(sound),
        drift=drift,
        rail=_rail(levels, counts, values),
    )


def _is_wild(samples: Array, levels: Array, counts: Indices) -> Flags:
    # Samples at the ends are passed over, so that in a short rest a wild one does not set its own limit.
    ordered = np.repeat(levels, counts)
    last = len(ordered) - 1
    low = ordered[math.ceil(0.1 * last)]
    high = ordered[math.floor(0.9 * last)]
    deviation = (high - low) / _DECILE_RANGE
    return np.asarray(np.abs(samples - median(ordered)) > _WILD * deviation + _rounding(samples, levels, counts))


def _rounding(samples: Array, levels: Array, counts: Indices) -> float:
    """A coarse converter flickers by a count or two. Returns that, if the rest has a second level that recurs."""
    flickers = np.count_nonzero(np.diff(samples)) > 8
    recurring = levels[counts > 4]
    if flickers and len(recurring) > 1:
        return 2 * float(np.diff(recurring).min())
    return 0.0


def _step(samples: Array) -> float:
    """The step that best splits the rest, if it stands out from the scatter on either side of it."""
    levels = block_means(samples, _BATCHES)
    if len(levels) < _BATCHES:
        return 0.0
    splits = np.arange(2, _BATCHES - 1)
    listed = levels.tolist()
    before = np.array([statistics.median(listed[:split]) for split in splits])
    after = np.array([statistics.median(listed[split:]) for split in splits])
    # A row for each split.
    fitted = np.where(np.arange(_BATCHES) < splits[:, None], before[:, None], after[:, None])
    # The batch in which the step falls belongs to neither side.
    residuals = np.sort(np.abs(levels - fitted))[:, :-1]
    scatters = np.sqrt(np.mean(residuals**2, axis=1))
    scatter, step = min(zip(scatters.tolist(), (after - before).tolist(), strict=True))
    return step if abs(step) > _REAL * scatter else 0.0


def _rail(levels: Array, counts: Indices, record: Array) -> float | None:
    """The record's least or greatest value, if the rest piles up there more than the sensor's resolution explains."""
    if len(levels) == 1:
        return None
    for end, neighbour, extreme in ((0, 1, np.nanmin), (-1, -2, np.nanmax)):
        is_pile = counts[end] >= max(5, 0.1 * counts.sum()) and counts[end] > 4 * counts[neighbour]
        if is_pile and len(levels) > 5 and levels[end] == extreme(record):
            return float(levels[end])
    return None
