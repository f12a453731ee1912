"""Cutting each plateau down to where the force is steady too: no settling, no entry into the ice."""

import numpy as np

from icebasin.physics import Array
from icebasin.records.plateaus import Span
from icebasin.records.series import block_means

_BLOCKS = 60
_LATEST_SETTLING = 50


def samples_in(time: Array, span: Span) -> slice:
    return slice(int(np.searchsorted(time, span[0])), int(np.searchsorted(time, span[1], side="right")))


def steady_window(time: Array, force: Array, plateau: Span, in_ice: bool, entered: float | None) -> Span | None:
    """The steady part of `plateau`, or None if the force is still climbing into the ice at its end.

    `entered` is the time by which the model has run its own length.
    """
    duration = plateau[1] - plateau[0]
    start, end = plateau[0] + min(0.1 * duration, 10.0), plateau[1] - min(0.03 * duration, 2.0)
    if in_ice and entered is not None and entered < end - 0.3 * duration:
        start = max(start, entered)
    window = samples_in(time, (start, end))
    if window.stop - window.start < _BLOCKS:
        return (start, end) if window.stop - window.start >= 3 else None
    levels = block_means(force[window], _BLOCKS)
    edges = np.append(block_means(time[window], _BLOCKS), end)
    settled, before, after = _step(levels)
    # Ice itself varies along the tank, so only a climb from well below counts as its entry.
    if abs(before) < 0.6 * abs(after) if in_ice else abs(before - after) > 0.1 * abs(after):
        if settled >= _LATEST_SETTLING:
            if in_ice:
                return None
        else:
            start = float(edges[settled + 2])
    settled, before, after = _step(levels[::-1] if start <= edges[0] else levels[edges[:-1] >= start][::-1])
    if in_ice and abs(before) < 0.6 * abs(after) and settled < 0.5 * (edges >= start).sum():  # out of the ice again
        end = float(edges[_BLOCKS - settled - 2])
    return start, end


def _step(levels: Array) -> tuple[int, float, float]:
    """Fit level, ramp, level. Returns the block at which the ramp ends and both levels, equal if there is no ramp."""
    count = len(levels)
    begin, finish = np.triu_indices(count * _LATEST_SETTLING // _BLOCKS + 1, 1)
    shape = np.clip((np.arange(count) - begin[:, None]) / (finish - begin)[:, None], 0, 1)
    centred, scatter = shape - shape.mean(axis=1, keepdims=True), levels - levels.mean()
    rise = centred @ scatter / (centred**2).sum(axis=1)
    explained = rise * (centred @ scatter)
    best = int(np.argmax(explained))
    if explained[best] <= 30 * (scatter @ scatter - explained[best]) / (count - 4):
        return 0, float(levels.mean()), float(levels.mean())
    before = float(levels.mean() - rise[best] * shape[best].mean())
    return int(finish[best]), before, before + float(rise[best])
