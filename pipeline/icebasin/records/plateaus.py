"""Finding the rests and the plateaus of a record from what the operator controls: speed and shaft rates."""

from dataclasses import dataclass, field

import numpy as np
import scipy

from icebasin.physics import Array, Flags
from icebasin.records.series import median, noise, stretches
from icebasin.stats.blocks import Indices, block_means

BLOCKS = 4000
Span = tuple[float, float]
_SMOOTHING_SECONDS = (0.3, 1.0, 3.0)
# Below these, in m/s and 1/s, a carriage or a shaft is still.
_STILL_SPEED, _STILL_RATE = 0.002, 0.05
# The most that a tachometer is believed to read at rest, m/s, unless it reads the same after the run.
_SPEED_OFFSET = 0.003


@dataclass(frozen=True)
class Motion:
    """Times, s. `idle` marks each plateau on which the carriage is still and only shafts turn.

    `rests` are all the stretches with nothing moving; `rest_before` and `rest_after` are fit to read a zero on.
    `ramps` are those of the plateaus on which only the speed is steady, and a shaft rate is ramped.
    """

    plateaus: list[Span]
    idle: list[bool]
    rest_before: Span | None
    rest_after: Span | None
    rests: list[Span]
    ramps: list[Span] = field(default_factory=list)


def find_motion(time: Array, controls: dict[str, Array], tolerance: float, shortest: float) -> Motion:
    """A plateau keeps every control within a band of `tolerance` of its level for at least `shortest` seconds."""
    clock = block_means(time, BLOCKS)
    signals = np.array([block_means(values, BLOCKS) for values in controls.values()])
    floor = np.array([[_STILL_SPEED if name == "speed" else _STILL_RATE] for name in controls])
    step = (clock[-1] - clock[0]) / max(len(clock) - 1, 1)
    widths = [int(min(seconds / step, len(clock) / 8)) | 1 for seconds in _SMOOTHING_SECONDS]
    fine = _smooth(signals, widths[0])
    still = _stillness(fine, floor, widths[0])
    carriage_still = np.zeros(len(clock), bool)
    if "speed" in controls:
        carriage = list(controls).index("speed")
        still[carriage] &= ~_creeping(fine[carriage], still[carriage], widths[-1])
        carriage_still = still[carriage]
    moving = np.asarray(~still.all(axis=0))
    if not moving.any():
        return Motion([], [], None, None, [(float(time[0]), float(time[-1]))])

    # A carriage that hunts needs more smoothing, but smoothing blurs short steps: take more only if it pays.
    best: list[tuple[int, int]] = []
    for width in widths:
        needed = 1.2 * sum(b - a for a, b in best)
        if needed >= np.ptp(np.flatnonzero(moving)):
            break
        rough = _plateaus(clock, _smooth(signals, width), moving, floor, width, tolerance, shortest)
        cores = (_core(fine, first, last, floor, tolerance) for first, last in rough)
        found = [(first, last) for first, last in cores if clock[last] - clock[first] >= 0.7 * shortest]
        if sum(b - a for a, b in found) > needed:
            best = found
    sets_off, stops = clock[np.flatnonzero(moving)[[0, -1]]]
    # Inertia shows in the force before the speed does, and the water swings on after the stop.
    before = float(time[0]), float(time[0] + 0.7 * (sets_off - time[0]))
    after = float(time[-1] - 0.5 * (time[-1] - stops)), float(time[-1])
    rest_before, rest_after = (span if span[1] - span[0] >= max(0.3, 2 * step) else None for span in (before, after))
    bounds = np.concatenate([time[:1], clock[1:], time[-1:]])
    return Motion(
        [(float(clock[a]), float(clock[b])) for a, b in best],
        [bool(carriage_still[a : b + 1].mean() > 0.5) for a, b in best],
        rest_before,
        rest_after,
        [(float(bounds[a]), float(bounds[b])) for a, b in zip(*stretches(~moving), strict=True)],
    )


def _smooth(signals: Array, width: int) -> Array:
    despiked = np.array([scipy.ndimage.median_filter(signal, min(width, 9), mode="nearest") for signal in signals])
    return scipy.ndimage.uniform_filter1d(despiked, width, axis=1, mode="reflect")


def _stillness(smooth: Array, floor: Array, width: int) -> Array:
    top = np.abs(smooth).max(axis=1, keepdims=True)
    scatter = np.array([[noise(signal, width)] for signal in smooth])
    first = median(smooth[:, : max(width, 3)])[:, None]
    offset = np.where(np.abs(first) < 0.025 * top, first, 0)  # a tachometer need not read zero at rest
    limit = np.maximum(np.maximum(floor, 0.003 * top), np.minimum(6 * scatter, 0.1 * top + 3 * floor))
    return np.abs(smooth - offset) <= limit


def _creeping(speed: Array, still: Flags, width: int) -> Flags:
    """Where a speed small enough to pass for noise or an offset stays above zero for `width` blocks or more."""
    if not still.any():
        return still
    lasting = scipy.ndimage.median_filter(speed, width, mode="reflect")
    scatter = noise(lasting[still], width)
    first, last = median(speed[:width]), median(speed[-width:])
    offset = 0.0
    repeats = abs(first) < 4 * _SPEED_OFFSET and abs(first - last) < _STILL_SPEED
    if still[0] and (abs(first) < _SPEED_OFFSET or repeats):
        offset = float(first)
    creeping = np.zeros(len(speed), bool)
    ahead = still & (lasting - offset > max(_STILL_SPEED, 3 * scatter))
    if not ahead.any():
        return creeping
    # Noise splits a creep into pieces.
    ahead = scipy.ndimage.median_filter(ahead, width, mode="reflect")
    for begins, ends in zip(*stretches(ahead), strict=True):
        creeping[begins:ends] = ends - begins >= width
    return creeping


def _plateaus(
    clock: Array, smooth: Array, moving: Flags, floor: Array, width: int, tolerance: float, shortest: float
) -> list[tuple[int, int]]:
    scatter = np.array([[noise(signal[moving], width)] for signal in smooth])
    band = np.maximum(tolerance * np.abs(smooth), floor)
    band = np.maximum(band, np.minimum(8 * scatter, 5 * band))
    reach = _reach(smooth, band)
    index, free = np.arange(len(clock)), moving.copy()
    found: list[tuple[int, int]] = []
    while free.any():
        first = int(np.argmax(np.where(free, clock[reach] - clock, -1)))
        last = int(reach[first])
        if clock[last] - clock[first] < shortest or last - first < 4:
            break
        free[first : last + 1] = False
        reach = np.where(index < first, np.minimum(reach, first - 1), reach)
        part, allowed = smooth[:, first : last + 1], band[:, first]
        thirds = np.array([median(third) for third in np.array_split(part, 3, axis=1)])
        # A piece of a slow ramp, or its summit, also fits in the band, but it spans the band instead of resting in it.
        spans_band = (np.ptp(thirds, axis=0) > 0.35 * allowed).any() and last - first < 0.3 * moving.sum()
        if not spans_band and moving[first : last + 1].mean() >= 0.5:
            found.append((first, last))
    return _joined(sorted(found), smooth, band)


def _core(fine: Array, first: int, last: int, floor: Array, tolerance: float) -> tuple[int, int]:
    """Trim the ends of the ramps, which the band lets in, judging by the plateau's own scatter."""
    part = fine[:, first : last + 1]
    level = median(part)[:, None]
    off = np.abs(part - level)
    near = np.maximum(0.15 * np.maximum(tolerance * np.abs(level), floor), 3 * median(off)[:, None])
    core = np.flatnonzero((off <= near).all(axis=0))
    return (first + int(core[0]), first + int(core[-1])) if len(core) else (first, first)


def _reach(smooth: Array, band: Array) -> Indices:
    """For each block, the last one up to which every signal stays within that block's band."""
    count = smooth.shape[1]
    # The greatest value, and the least with its sign turned, over the next 1, 2, 4, … blocks.
    # With those the reach can be found by halving.
    extremes = [np.vstack([smooth, -smooth])]
    size = 1
    while size < count:
        wider = extremes[-1].copy()
        np.maximum(wider[:, :-size], extremes[-1][:, size:], out=wider[:, :-size])
        extremes.append(wider)
        size *= 2
    reach, within_reach = np.arange(count), extremes[0]
    for level in reversed(range(len(extremes))):
        wider = np.maximum(within_reach, extremes[level].take(reach + 1, axis=1, mode="clip"))
        fits = (wider[: len(smooth)] + wider[len(smooth) :] <= band).all(axis=0)
        reach += fits * 2**level
        within_reach = np.where(fits, wider, within_reach)
    return np.minimum(reach, count - 1)


def _joined(found: list[tuple[int, int]], smooth: Array, band: Array) -> list[tuple[int, int]]:
    """Join the parts of a plateau that a stumble split, and drop an overshoot that passed for one."""
    joined: list[tuple[int, int]] = []
    for first, last in found:
        if joined:
            before, until = joined[-1]
            level, allowed = median(smooth[:, before : until + 1]), band[:, until]
            difference = (np.abs(median(smooth[:, first : last + 1]) - level) / allowed).max()
            stumble = (np.abs(smooth[:, until : first + 1] - level[:, None]) / allowed[:, None]).max()
            shorter, longer = sorted((until - before, last - first))
            if difference < 0.5 and (stumble < 5 or first - until < 0.1 * longer):
                joined[-1] = before, last
                continue
            if difference < 2.5 and stumble < 5 and shorter < 0.25 * longer:
                joined[-1] = max(joined[-1], (first, last), key=lambda span: span[1] - span[0])
                continue
        joined.append((first, last))
    return joined
