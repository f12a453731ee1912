"""Damage in a record. It is a fault where it spoils a mean, and a warning elsewhere."""

from collections.abc import Callable

import numpy as np

from icebasin.findings import Finding, error, warning
from icebasin.physics import Array
from icebasin.records.plateaus import Span
from icebasin.records.series import stretches
from icebasin.records.windows import samples_in
from icebasin.wording import Text

Place = Callable[[int], Text]
"""Names a sample by its time and line."""

_TOLERABLE_LOSS = 0.05
_FEWEST_SAMPLES = 20


def _overlap(first: Array, last: Array, windows: list[Span]) -> float:
    """The largest share of a window that the stretches from `first` to `last` take."""
    shares = []
    for start, end in windows:
        if end > start:
            within = np.minimum(last, end) - np.maximum(first, start)
            shares.append(np.maximum(within, 0).sum() / (end - start))
    return float(max(shares, default=0))


def gaps(time: Array, windows: list[Span], place: Place) -> list[Finding]:
    steps = np.diff(time)
    usual = steps[:: max(len(steps) // 20000, 1) | 1]
    if not (usual > 0).any():
        return []
    found = np.flatnonzero(steps > max(10 * np.median(usual[usual > 0]), 4 * np.quantile(usual, 0.95)))
    if not len(found):
        return []
    worst = int(found[np.argmax(steps[found])])
    report = error if _overlap(time[found], time[found + 1], windows) > _TOLERABLE_LOSS else warning
    return [report("gap", count=len(found), seconds=steps[worst], place=place(worst))]


def dropouts(name: str, time: Array, values: Array, windows: list[Span], place: Place) -> list[Finding]:
    present = np.isfinite(values)
    if present.all():
        return []
    first, after = stretches(~present)
    lost = _overlap(time[first], time[np.minimum(after, len(time) - 1)], windows)
    report = error if lost > _TOLERABLE_LOSS else warning
    return [report("dropout", channel=name, count=int((after - first).sum()), place=place(int(first[0])))]


def sensor_faults(name: str, time: Array, values: Array, windows: list[Span], place: Place) -> list[Finding]:
    """A force channel that is dead, or within a window is clipped, stuck or struck by a wild value."""
    if np.ptp(values) == 0:
        return [warning("constant_channel", channel=name, value=values[0])]
    for window in windows:
        inside = samples_in(time, window)
        part = values[inside]
        if len(part) < _FEWEST_SAMPLES:
            continue
        if np.ptp(part) == 0:
            if _is_noisy(values[: inside.start]):
                return [error("stuck", channel=name, seconds=window[1] - window[0], place=place(inside.start))]
            continue
        fault = _clipped(name, values, inside, place) or _stuck(name, time, values, inside, place)
        if fault:
            return [fault]
        wild = _wild_sample(time[inside], part)
        if wild is not None:
            return [error("spike", channel=name, value=part[wild], place=place(inside.start + wild))]
    return []


def _clipped(name: str, values: Array, inside: slice, place: Place) -> Finding | None:
    """A fault if the samples `inside` pile up at the least or the greatest value of the whole record."""
    part = values[inside]
    for extreme in (np.max, np.min):
        rail = extreme(part)
        at_rail = part == rail
        count = int(np.count_nonzero(at_rail))
        if count < max(5, 0.005 * len(part)):
            continue
        is_coarse = len(np.unique(part[:: len(part) // 5000 + 1])) <= 10
        if is_coarse:
            continue
        off_rail = part[~at_rail]
        count_at_next_level = (part == extreme(off_rail)).sum()
        stays_at_rail = (at_rail[1:] & at_rail[:-1]).any()
        is_piled_up = count > 4 * count_at_next_level and stays_at_rail
        if is_piled_up and rail in (values.max(), values.min()) and _is_noisy(off_rail):
            where = place(inside.start + int(np.argmax(at_rail)))
            return error("clipped", channel=name, value=rail, share=100 * count / len(part), place=where)
    return None


def _stuck(name: str, time: Array, values: Array, inside: slice, place: Place) -> Finding | None:
    """A finding if a noisy signal repeats one value for far longer than it does elsewhere in the window."""
    part = values[inside]
    first, after = stretches(part[1:] == part[:-1])
    if not len(first):
        return None
    lengths = after - first
    longest = int(np.argmax(lengths))
    repeats = int(lengths[longest])
    most_by_chance = max(20, 0.01 * len(part))
    if len(lengths) > 1:
        most_by_chance = max(most_by_chance, 10 * np.median(np.delete(lengths, longest)))
    if repeats <= most_by_chance or not _is_noisy(np.delete(part, slice(first[longest], after[longest]))):
        return None

    begin = inside.start + int(first[longest])
    is_long = repeats > _TOLERABLE_LOSS * len(part)
    is_far_from_mean = abs(values[begin] / (part.mean() or 1) - 1) > 0.5
    report = error if is_long or is_far_from_mean else warning
    return report("stuck", channel=name, seconds=time[begin + repeats] - time[begin], place=place(begin))


def _wild_sample(time: Array, values: Array) -> int | None:
    """A sample that is far enough out to move the mean, and is no part of an impact.

    A floe's impact rises and falls over several samples. A fault leaps out and back, or holds one value. In a log too
    slow to show an impact's shape, it is known by having others of its own order.
    """
    # As `np.quantile`, which is slow to start.
    ordered = np.sort(values[:: len(values) // 20000 + 1])
    low, middle, high = np.interp((0.02, 0.5, 0.98), np.linspace(0, 1, len(ordered)), ordered)
    far = max(20 * (high - low), 0.005 * len(values) * abs(middle))
    if max(values.max() - middle, middle - values.min()) <= far:
        return None
    excess = np.abs(values - middle)
    is_slow = (time[-1] - time[0]) / len(time) > 0.03
    outliers = np.flatnonzero(excess > far)
    for sample in outliers[np.argsort(-excess[outliers])][:20]:
        raised = (values - middle) / (values[sample] - middle) > 0.05
        first, after = stretches(raised)
        own = np.searchsorted(first, sample, side="right") - 1
        has_shape = len(np.unique(values[first[own] : after[own]])) >= 3
        has_peers = is_slow and len(first) >= 3 and len(np.unique(values[first])) >= 3
        if not (has_shape or has_peers):
            return int(sample)
    return None


def _is_noisy(values: Array) -> bool:
    """Whether the signal keeps turning, as a live sensor's does and a computed one's need not."""
    steps = np.diff(values[:20000])
    return len(steps) > 10 and bool((steps[1:] * steps[:-1] < 0).mean() > 0.02)
