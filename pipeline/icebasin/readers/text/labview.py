"""LabVIEW measurement files (.lvm), in which each segment states when its samples were taken."""

import re
from bisect import bisect_left
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from icebasin.findings import InputError, error, warning
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.options import ReadOptions
from icebasin.readers.stamps import CLOCK_JITTER
from icebasin.units import convert, measures

X_COLUMN = "X_Value"


@dataclass(frozen=True)
class Segment:
    """`tags` holds the cells of each line of its header by the first. Its data begin on `line`, from 1."""

    tags: dict[str, list[str]]
    line: int

    def cell(self, tag: str, column: int) -> str:
        """`column` counts from 1. With an X column for each channel, the tags stand over that X column."""
        cells = self.tags.get(tag, [])
        own = "".join(cells[column - 1 : column])
        on_left = "".join(cells[max(column - 2, 1) : column - 1])
        if self.tags.get(X_COLUMN, []).count(X_COLUMN) > 1:
            return own or on_left
        return own

    def number(self, tag: str, column: int) -> float:
        cell = self.cell(tag, column)
        if not re.fullmatch(r"([-+]?\d+([.,]\d*)?([eE][-+]?\d{1,2})?)?", cell):
            raise InputError(error("segment_tag_unreadable", line=self.line, tag=tag, value=cell[:40]))
        return float(cell.replace(",", ".") or 0)

    def stamp(self, column: int) -> float | None:
        """The segment's date and time, in seconds."""
        text = f"{self.cell('Date', column)} {self.cell('Time', column)}"
        whole, _, fraction = text.replace(",", ".").partition(".")
        try:
            moment = datetime.strptime(whole, "%Y/%m/%d %H:%M:%S")
            return (moment - datetime(2000, 1, 1)).total_seconds() + float(f"0.{fraction}")
        except ValueError:
            return None

    def x_unit(self, column: int) -> str:
        dimension = self.cell("X_Dimension", column)
        if dimension in ("", "Time"):
            dimension = "s"
        return self.cell("X_Unit_Label", column) or dimension


@dataclass(frozen=True)
class _Timing:
    """Of one channel in one segment, in seconds. Of every `packet` rows, the channel fills the first `samples`."""

    x0: float
    step: float
    stamp: float | None
    samples: int
    packet: int


def apply_segments(log: Log, segments: list[Segment], options: ReadOptions) -> None:
    """Gives the channels of `log` their times. With a declared sample rate, only a written X column is a clock."""
    first = segments[0]
    signals = [channel for channel in log.channels if channel.name != X_COLUMN and channel.column > 1]
    written = [channel for channel in log.channels if channel.name == X_COLUMN]
    if not signals:
        return
    timed = [channel for channel in signals if measures(first.x_unit(channel.column), "s")]
    timings = {channel.column: [_timing(segment, channel.column, timed) for segment in segments] for channel in timed}
    for column, own in timings.items():
        _check_steps(segments, own, column)
    origin = min((own[0].stamp for own in timings.values() if own[0].stamp is not None), default=0.0)

    # For each clock, by its column, the channel whose headers it follows.
    followed = _followed_by_written(written, signals, timings)
    channels = []
    for channel in log.channels:
        if channel in written:
            channel = replace(channel, unit=first.x_unit(followed[channel.column]), step=None)
        elif channel in timed:
            own = timings[channel.column]
            channel = replace(channel, step=own[0].step or None, start=_first_start(own[0], origin))
        else:
            channel = replace(channel, step=None)
        channels.append(channel)
    counted = {}
    if not options.sample_rate:
        counted = _counted_clocks(timed, written, followed, timings)
    log.channels = sorted([*channels, *counted], key=lambda channel: channel.column)
    sources = {clock.column: column for clock, column in counted.items()}
    load_written = log.load

    def load(wanted: list[int]) -> dict[int, Samples]:
        values = load_written([column for column in wanted if column not in sources] or [signals[0].column])
        bounds = _bounds(log, segments, len(next(iter(values.values()))))
        for column in wanted:
            if column in sources:
                values[column] = _counted_time(timings[sources[column]], bounds, origin)
            elif followed.get(column) in timings:
                size = convert(1.0, first.x_unit(followed[column]), "s")
                _continue_time(values[column], timings[followed[column]], bounds, size)
        if timings and len(segments) > 1 and not (options.data_row or options.last_row):
            expected = sum(timing.packet for timing in next(iter(timings.values())))
            if bounds[-1] < expected:
                log.findings.append(warning("samples_fewer", count=bounds[-1], expected=expected))
        return {column: values[column] for column in wanted}

    log.load = load


def _timing(segment: Segment, column: int, timed: list[Channel]) -> _Timing:
    size = convert(1.0, segment.x_unit(column), "s")
    packet = max(int(segment.number("Samples", channel.column)) for channel in timed)
    return _Timing(
        x0=size * segment.number("X0", column),
        step=size * segment.number("Delta_X", column),
        stamp=segment.stamp(column),
        samples=int(segment.number("Samples", column)) or packet,
        packet=packet,
    )


def _check_steps(segments: list[Segment], timings: list[_Timing], column: int) -> None:
    """Or else the first segment's step would pass for that of all."""
    for segment, timing in zip(segments, timings, strict=True):
        if timing.step <= 0 < timings[0].step:
            value = segment.cell("Delta_X", column)
            raise InputError(error("segment_tag_unreadable", line=segment.line, tag="Delta_X", value=value))


def _followed_by_written(
    written: list[Channel], signals: list[Channel], timings: dict[int, list[_Timing]]
) -> dict[int, int]:
    """A lone X column is that of the first channel with the most samples; one of many, that of the next column."""
    if len(written) != 1:
        return {clock.column: clock.column + 1 for clock in written}
    longest = max(timings, key=lambda column: timings[column][0].samples, default=signals[0].column)
    return {written[0].column: longest}


def _counted_clocks(
    timed: list[Channel], written: list[Channel], followed: dict[int, int], timings: dict[int, list[_Timing]]
) -> dict[Channel, int]:
    """The clocks that must be counted from the headers, each with the column of the channel that it follows."""
    stepped = [channel for channel in timed if all(timing.step > 0 for timing in timings[channel.column])]
    if not stepped or len(written) > 1:
        return {}
    common = timings[followed[written[0].column] if written else stepped[0].column]
    if written:
        apart = [channel for channel in stepped if not all(map(_shares_x, timings[channel.column], common))]
    else:
        apart = [channel for channel in stepped if timings[channel.column] != common]
        if len(common) == 1 and all(timings[one.column][0].samples == common[0].packet for one in stepped):
            return {}

    clocks = {}
    if not written:
        clocks[Channel(X_COLUMN, "s", column=1)] = stepped[0].column
    for column, channel in enumerate(apart, timed[-1].column + 2):  # after the column of comments
        clocks[Channel(f"time {channel.name}", "s", column)] = channel.column
    return clocks


def _shares_x(timing: _Timing, of_x: _Timing) -> bool:
    """Channels that are read one after another start a little apart, and the step of a single sample means nothing."""
    return of_x.packet == 1 or (timing.step == of_x.step and abs(timing.x0 - of_x.x0) <= timing.step)


def _bounds(log: Log, segments: list[Segment], count: int) -> list[int]:
    """The first sample of each segment, and then the number of samples."""
    lines = range(count)
    firsts = [bisect_left(lines, segment.line, key=lambda sample: log.line(sample) or 0) for segment in segments]
    return [0, *firsts[1:], count]


def _first_start(timing: _Timing, origin: float) -> float:
    """An X0 other than 0 already tells the channels' starts apart."""
    if timing.x0 or timing.stamp is None:
        return timing.x0
    return timing.stamp - origin


def _stated_advance(earlier: _Timing, later: _Timing, duration: float) -> float:
    """From the start of one segment to that of the next. X0 either counts on by itself, or from the segment's stamp."""
    advance = later.x0 - earlier.x0
    if advance > duration / 2 or earlier.stamp is None or later.stamp is None:
        return advance
    return advance + later.stamp - earlier.stamp


def _without_jitter(advance: float, duration: float) -> float:
    """Stamps come from the computer's clock and steps are rounded, so segments that adjoin seldom do so exactly."""
    if abs(advance - duration) <= max(min(CLOCK_JITTER, duration / 2), duration / 1000):
        return duration
    return advance


def _counted_time(timings: list[_Timing], bounds: list[int], origin: float) -> Samples:
    time = np.full(bounds[-1], np.nan)
    start = _first_start(timings[0], origin)
    for number, timing in enumerate(timings):
        rows = np.arange(bounds[number], bounds[number + 1])
        if timing.samples < timing.packet:
            rows = rows[np.arange(len(rows)) % timing.packet < timing.samples]
        time[rows] = start + timing.step * np.arange(len(rows))
        if number + 1 == len(timings):
            break
        duration = timing.step * len(rows)
        if len(rows) == 1:  # the step of a single sample means nothing
            start += _stated_advance(timing, timings[number + 1], 0) or duration
        else:
            start += _without_jitter(_stated_advance(timing, timings[number + 1], duration) or duration, duration)
    return time


def _continue_time(time: Samples, timings: list[_Timing], bounds: list[int], size: float) -> None:
    """Shifts, in place, each segment whose X begins anew. `size` is the unit of X in seconds."""
    shift = 0.0
    earlier = None
    for number, timing in enumerate(timings):
        part = time[bounds[number] : bounds[number + 1]]
        known = part[~np.isnan(part)] * size
        if not len(known):
            continue
        if earlier is not None:
            before, x_before = earlier
            if known[0] <= x_before[-1] and before.stamp is not None and timing.stamp is not None:
                x_advance = known[0] - x_before[0]
                advance = x_advance + timing.stamp - before.stamp
                if len(x_before) > 1:
                    advance = _without_jitter(advance, x_before[-1] - x_before[0] + before.step)
                shift += advance - x_advance
        part += shift / size
        earlier = (timing, known)
