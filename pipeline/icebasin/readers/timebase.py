"""The time of each channel's samples, and bringing channels onto one time base."""

import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from icebasin.findings import Finding, error, info, warning
from icebasin.readers import names
from icebasin.readers.channels import in_si, unit_of
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.readers.stamps import CLOCK_JITTER, day_number_moment, is_day_number
from icebasin.units import is_unit, measures
from icebasin.wording import say

# A pause of more steps than this is left empty, so that it is still seen to be a gap.
_WIDEST_BRIDGE = 3
_LONGEST_BUFFER = 100_000  # samples
_MOST_MISSES = 100
_LONGEST_DAY_STEP = 2e-5  # 1.7 s in days; in seconds it would be 50 kHz


def time_channels(log: Log) -> list[Channel]:
    """The channels named as time, or else those of clock stamps, or else a first column in a unit of time."""
    named = [channel for channel in log.channels if not channel.is_stamps and _is_named_time(channel, log.is_binary)]
    tied = {channel.clock for channel in log.channels if channel.clock}
    named += [
        channel for channel in log.channels if channel.path in tied and channel not in named and _is_timed(channel)
    ]
    stamps = [channel for channel in log.channels if channel.is_stamps]
    first = [channel for channel in log.channels[:1] if _is_timed(channel)]
    if all(channel.is_refused for channel in named):
        return stamps + named or first
    return named


def _is_timed(channel: Channel) -> bool:
    return bool(channel.unit and measures(channel.unit, "s"))


def _is_named_time(channel: Channel, is_binary: bool) -> bool:
    name = channel.name
    if channel.group:
        _, _, name = name.rpartition("/")
    name, _ = names.suffix_unit(name, "s")
    # In a file of separate variables, `force_time` and `t_force` hold the time of `force`.
    paired = is_binary and re.search(r"(?i)(^|_)(time|t)(_|$)", name)
    if not (names.is_time(name) or paired):
        return False
    if channel.unit and is_unit(channel.unit):
        return measures(channel.unit, "s")
    is_temperature = re.match(r"T(_|\d*$)", name) and (is_binary or channel.column > 1)
    return not is_temperature


def rank_clocks(channel: Channel, clocks: list[Channel]) -> list[Channel]:
    """The likeliest to be its time first: by the file's tie, name, group, step, then the nearest on its left."""

    def rank(clock: Channel) -> tuple[bool, bool, bool, bool, bool, int]:
        stem = names.key(re.sub(r"(?i)(^|[\W_])(time|t|время)(?=[\W_]|$)", "", clock.name))
        left = clock.column < channel.column
        paired = stem == names.key(channel.name)
        return (
            clock.path != channel.clock,
            not paired,
            clock.group != channel.group,
            clock.step != channel.step,
            not left,
            abs(channel.column - clock.column),
        )

    return sorted(clocks, key=rank)


def seconds(raw: Samples, clock: Channel, spec: ChannelSpec, log: Log) -> Samples:
    """A time channel in seconds. One with no unit is taken to be so, with a warning if it looks otherwise."""
    unit = spec.unit or unit_of(clock, "s")
    if clock.is_stamps:
        unit = "s"
    values = raw
    if spec.offset or spec.factor != 1:
        values = (raw - spec.offset) * spec.factor
    if unit is None and len(values) > 2:
        opening = values[:1000]
        start = opening[0]
        step = float(np.median(np.diff(opening)))
        if is_day_number(start) and 0 < np.nanmax(values) - start < _LONGEST_DAY_STEP * len(values):
            log.findings.append(info("time_day_numbers", channel=clock.name))
            log.began[clock.column] = day_number_moment(start)
            return in_si(values - start, clock, "day", "s")
        whole_numbers = np.array_equal(opening, opening.round())
        ticks = whole_numbers and (step > 1 or np.nanmax(values) - start > 3600)
        days = (30_000 < start < 60_000 or is_day_number(start)) and step < 1e-4
        if ticks or days:
            log.findings.append(warning("time_unit_doubt", channel=clock.name, start=start, step=step))
    return in_si(values, clock, unit, "s")


def counted_time(channel: Channel, count: int, options: ReadOptions) -> Samples | None:
    """Time from a sample rate: the declared one, or else the file's."""
    if options.sample_rate:
        return np.arange(count, dtype=np.float64) / options.sample_rate
    if channel.step and 0 < channel.step < 1e6 and math.isfinite(channel.start):
        return channel.start + channel.step * np.arange(count, dtype=np.float64)
    return None


def _repeated_rows(time: Samples, columns: list[Samples]) -> NDArray[np.bool_]:
    """Marks the rows where a logger stepped back and wrote its last buffer again, the same in every column."""
    repeated = np.zeros(len(time), bool)
    misses = 0
    for back in np.flatnonzero(time[1:] < time[:-1]) + 1:
        repeat = _repeat_from(int(back), time, columns)
        if repeat is not None:
            repeated[repeat] = True
            continue
        misses += 1
        if misses > _MOST_MISSES:
            break
    return repeated


def _repeat_from(back: int, time: Samples, columns: list[Samples]) -> slice | None:
    """The rows from `back` on that repeat those just before it, if they do."""
    earliest = max(back - _LONGEST_BUFFER, 0)
    same_time = earliest + np.flatnonzero(time[earliest:back] == time[back])
    nearest_first = same_time[::-1]
    for first in nearest_first[:100]:
        length = back - first
        repeat = slice(back, back + length)
        if all(np.array_equal(values[first:back], values[repeat], equal_nan=True) for values in columns):
            return repeat
    return None


def is_jitter(time: Samples) -> bool:
    """Whether time steps back, but only as slightly as when each buffer is stamped with the computer's clock."""
    if not (time[1:] < time[:-1]).any():
        return False
    forward = np.maximum.accumulate(time)
    return bool((forward - time).max() < min(CLOCK_JITTER, 0.01 * np.ptp(forward)))


def backward_step(time: Samples, line: Callable[[int], int | None]) -> Finding | None:
    """The largest step back, unless all are jitter."""
    known = ~np.isnan(time)
    if not known.all():
        time = time[known]
    if not (time[1:] < time[:-1]).any() or is_jitter(time):
        return None
    back = int(np.argmin(np.diff(time))) + 1
    moment = round(float(time[back]), 3)
    line_number = line(int(np.flatnonzero(known)[back]))
    if line_number:
        return error("time_backwards", place=say("at_time_line", time=moment, line=line_number))
    return error("time_backwards", place=say("at_time", time=moment))


def drop_repeats(log: Log, raw: dict[int, Samples], clock: Channel) -> dict[int, Samples]:
    """`raw` without its repeated rows; `log` then counts lines without them too."""
    if log.is_binary:
        return raw
    repeated = _repeated_rows(raw[clock.column], list(raw.values()))
    if not repeated.any():
        return raw
    line_with_repeats = log.line
    kept = np.flatnonzero(~repeated)
    first_line = line_with_repeats(int(np.argmax(repeated)))
    log.findings.append(warning("rows_repeated", count=int(repeated.sum()), line=first_line))
    log.line = lambda sample: line_with_repeats(int(kept[sample]))
    return {column: values[kept] for column, values in raw.items()}


def spread_equal_stamps(time: Samples) -> Samples:
    """A clock coarser than the sampling repeats itself. Its samples are spread over the tick, never over a gap."""
    if not (time[1:] == time[:-1]).any() or np.isnan(time).any():
        return time
    firsts = np.append(0, np.flatnonzero(np.diff(time)) + 1)
    ticks = np.diff(time[firsts])
    counts = np.diff(firsts, append=len(time))
    if not len(ticks) or ticks.min() < 0:
        return time
    tick = float(np.median(ticks))
    ticks_without_gaps = np.where(ticks < 1.5 * tick, ticks, tick)
    steps = np.append(ticks_without_gaps, tick) / counts
    starts = time[firsts]
    if len(counts) > 2:  # the record began and ended part of the way through a tick
        usual = tick / np.median(counts[1:-1])
        starts[1:] -= max(steps[0] - usual, 0) * counts[0]
        steps[[0, -1]] = np.minimum(steps[[0, -1]], usual)
    within = np.arange(len(time)) - np.repeat(firsts, counts)
    return np.repeat(starts, counts) + within * np.repeat(steps, counts)


def is_slower(values: Samples) -> bool:
    """Whether a column is filled only every so many rows, as a slower channel is beside a faster one."""
    missing = np.isnan(values)
    if 2 * np.count_nonzero(missing) < len(values) - 1:
        return False
    spacing = np.diff(np.flatnonzero(~missing))
    return len(spacing) >= 5 and bool(spacing.min() >= 2 and np.percentile(spacing, 90) <= spacing.min() + 1)


def resample(values: Samples, own: Samples, time: Samples) -> Samples:
    """`values`, sampled at `own`, interpolated to `time`; NaN beyond their ends and within their gaps."""
    timed = ~np.isnan(own)
    values = values[timed]
    own = own[timed]
    if len(own) < 2:
        return np.full(len(time), np.nan)
    steps = np.diff(own)
    step = np.median(steps)
    result = np.interp(time, own, values)
    result[(time < own[0] - step) | (time > own[-1] + step)] = np.nan
    for gap in np.flatnonzero(steps > _WIDEST_BRIDGE * step):
        start = np.searchsorted(time, own[gap], "right")
        end = np.searchsorted(time, own[gap + 1])
        result[start:end] = np.nan
    return result
