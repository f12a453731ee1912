"""A shaft rate that is ramped slowly at a steady speed is quasi-steady, and gives several short windows."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import scipy

from icebasin.findings import info, warning
from icebasin.physics import Array
from icebasin.records.plateaus import BLOCKS, Motion, Span, find_motion
from icebasin.records.series import correlated_mean, stretches
from icebasin.records.signals import Signals
from icebasin.records.windows import samples_in
from icebasin.stats.blocks import block_means

# Changes of the rate across one window, over the rate: the one aimed at, and the most that is quasi-steady.
_USUAL_CHANGE, GREATEST_CHANGE = 0.08, 0.2
_MOST_WINDOWS = 12
# A stretch that takes less of the time at its speed is only the way from one steady rate to the next.
_LEAST_SHARE = 0.3
# Below this share of its greatest rate, a shaft is starting or stopping.
_TURNING = 0.15


def with_ramps(run: Signals, motion: Motion) -> Motion:
    """`motion` with each ramp among its plateaus, to be trimmed as they are."""
    rates = _rates(run)
    if not rates:
        return motion
    clock = block_means(run.time, BLOCKS)
    fastest = np.max([np.abs(block_means(rate, BLOCKS)) for rate in rates], axis=0)
    turning = fastest > _TURNING * fastest.max()
    unused = np.ones(len(clock), bool)
    for plateau in motion.plateaus:
        if not _creeps(run, plateau):
            unused[samples_in(clock, plateau)] = False

    limits = run.settings.reduction
    is_idle = dict(zip(motion.plateaus, motion.idle, strict=True))
    ramps = []
    for (first, last), idle in _steady_speeds(run):
        driven = turning & (clock >= first) & (clock <= last)
        for begins, after in zip(*stretches(driven & unused), strict=True):
            span = float(clock[begins]), float(clock[after - 1])
            is_long = after - begins > _LEAST_SHARE * driven.sum() and span[1] - span[0] > limits.shortest_window
            if is_long and rate_change(run, span) > 2 * limits.tolerance:
                ramps.append(span)
                is_idle = {other: stands for other, stands in is_idle.items() if not _overlap(other, span)}
                is_idle[span] = idle
    plateaus = sorted(is_idle)
    return replace(motion, plateaus=plateaus, idle=[is_idle[span] for span in plateaus], ramps=ramps)


def _rates(run: Signals) -> list[Array]:
    return [values for name, values in run.signals.items() if name.endswith("_rate")]


def _creeps(run: Signals, plateau: Span) -> bool:
    """A piece of a very slow ramp fits in a plateau's band, but climbs through it."""
    for rate in _rates(run):
        mean = correlated_mean(rate[samples_in(run.time, plateau)])
        least = max(0.5 * run.settings.reduction.tolerance * abs(mean.value), 6 * mean.trend_error)
        if abs(mean.trend) > least:
            return True
    return False


def _overlap(one: Span, other: Span) -> bool:
    return one[0] < other[1] and other[0] < one[1]


def _steady_speeds(run: Signals) -> list[tuple[Span, bool]]:
    """The stretches of steady speed, and whether the carriage stands in each."""
    record = float(run.time[0]), float(run.time[-1])
    if "speed" not in run.signals:
        return [(record, False)]
    limits = run.settings.reduction
    carriage = find_motion(run.time, {"speed": run.signals["speed"]}, limits.tolerance, limits.shortest_window)
    # Shafts are run up before a pass, so a standstill counts only in a record with no pass.
    if carriage.plateaus:
        return [(span, False) for span in carriage.plateaus]
    return [(span, True) for span in carriage.rests]


def rate_change(run: Signals, span: Span) -> float:
    """The range of a shaft's rate in `span` over the mean rate, for the shaft that changes most."""
    blocks = 8
    levels = np.array([block_means(rate[samples_in(run.time, span)], blocks) for rate in _rates(run)])
    size = np.abs(levels).mean(axis=1).max()
    if size == 0:
        return 0.0
    # The means of the end blocks lie half a block inside the span.
    return float(np.ptp(levels, axis=1).max() / size * blocks / (blocks - 1))


def is_ramped(window: Span, motion: Motion | None) -> bool:
    """Whether `window` has more than its very end on a ramp. A stated one may also take in the holds beside it."""
    if motion is None:
        return False
    start, end = window
    return any(min(end, last) - max(start, first) > 0.1 * (end - start) for first, last in motion.ramps)


def cut_ramp(run: Signals, span: Span) -> list[Span]:
    """Windows of equal length, without those in which the rate changes too fast."""
    start, end = span
    inside = samples_in(run.time, span)
    most = min(_MOST_WINDOWS, (end - start) / run.settings.reduction.shortest_window, (inside.stop - inside.start) / 16)
    count = max(int(min(np.ceil(rate_change(run, span) / _USUAL_CHANGE), most)), 1)
    pieces = list(pairwise(np.linspace(start, end, count + 1).tolist()))
    slow = [piece for piece in pieces if rate_change(run, piece) <= GREATEST_CHANGE]
    fast = [piece for piece in pieces if piece not in slow]
    if fast:
        share = 100 * max(rate_change(run, piece) for piece in fast)
        # A ramp from a low rate always begins with a great relative change, and loses little by it.
        report = warning if len(fast) >= len(slow) else info
        run.tell(report("ramp_fast", start=fast[0][0], end=fast[-1][1], share=share, limit=100 * GREATEST_CHANGE))
    if slow:
        run.tell(info("ramp_cut", start=start, end=end, count=len(slow)))
    return slow


def without_ramp(run: Signals, name: str, inside: slice) -> Array:
    """A channel less what follows the rates squared, with the same mean. A ramp is meant, so it is no scatter."""
    values = run.signals[name][inside]
    # Smoothed, so that a tachometer's noise does not pass into the forces.
    width = max(len(values) // 8, 1)
    squares = np.array(
        [scipy.ndimage.uniform_filter1d(rate, width, mode="nearest")[inside] ** 2 for rate in _rates(run)]
    ).T
    squares -= squares.mean(axis=0)
    slopes = np.linalg.lstsq(squares, values - values.mean(), rcond=None)[0]
    return values - squares @ slopes
