"""A log's channels under our names, in SI, on one time base."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from icebasin.findings import Finding, InputError, error, info, warning
from icebasin.readers import names, timebase
from icebasin.readers.calibration import Calibration
from icebasin.readers.channels import find, find_ours, in_si, matching, not_found, unit_of
from icebasin.readers.formats import load_columns
from icebasin.readers.frames import FileOrFrame, open_file_or_frame
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.units import alike, measures
from icebasin_schemas import Column


@dataclass
class Record:
    """`unmapped` holds, for each of our names, the fault of a map entry that fits no channel of this log."""

    time: Samples | None
    signals: dict[str, Samples]
    available: list[str] = field(default_factory=list)
    unmapped: dict[str, Finding] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    line: Callable[[int], int | None] = lambda sample: None


def read_record(
    content: FileOrFrame,
    wanted: Sequence[Column],
    channels: Mapping[str, ChannelSpec],
    options: ReadOptions,
    calibrations: Mapping[str, Calibration],
) -> Record:
    """Those of the `wanted` channels that the log has. A missing sample is NaN."""
    log = open_file_or_frame(content, options)
    record = Record(None, {}, [channel.name for channel in log.channels], findings=log.findings)
    specs = {name: channels.get(name, ChannelSpec()) for name in ("time", *(column.name for column in wanted))}
    sources = {column.name: _sources(log, column, specs[column.name], record) for column in wanted}
    clocks = _clocks(log, specs["time"], record)
    used = list(dict.fromkeys(channel for found in sources.values() for channel in found)) or clocks[:1]
    # Every row of a table has each column; only a binary file's lengths can rule a clock out.
    ranked = {channel: timebase.rank_clocks(channel, clocks)[: None if log.is_binary else 1] for channel in used}
    raw = load_columns(log, [c.column for channel in used for c in (channel, *ranked[channel])])
    if len(loaded := [clock for clock in clocks if clock.column in raw]) == 1:
        raw = timebase.drop_repeats(log, raw, loaded[0])
    bases = _time_bases(log, raw, ranked, specs["time"], options)
    time = max(bases.values(), key=_fineness, default=None)
    rows: slice | NDArray[np.int_] = slice(None)
    record.line = log.line
    if time is not None and np.isnan(time).any():
        rows = timed = np.flatnonzero(~np.isnan(time))
        record.line = lambda sample: log.line(int(timed[sample]))
        filled = np.any([~np.isnan(raw[c.column]) for c in used if bases[c] is time], axis=0)
        if len(lost := np.flatnonzero(np.isnan(time) & filled)):
            record.findings.append(warning("time_blank", count=len(lost), line=log.line(int(lost[0])) or lost[0] + 1))
    record.time = None if time is None else timebase.spread_equal_stamps(time[rows])

    def on_time_base(values: Samples, channel: Channel) -> Samples:
        if record.time is None:
            return values
        own = bases[channel]
        if timebase.is_slower(values[rows] if own is time else values):
            own = np.where(np.isnan(values), np.nan, own)
        if own is time:
            return values[rows]
        record.findings.append(info("channel_resampled", channel=channel.name))
        known = ~np.isnan(own)
        return timebase.resample(values[known], timebase.spread_equal_stamps(own[known]), record.time)

    for column in wanted:
        spec, calibration = specs[column.name], calibrations.get(column.name)
        parts = [
            on_time_base(_quantity(raw[c.column], c, column, spec, calibration, record.findings), c)
            for c in sources[column.name]
        ]
        if parts:
            record.signals[column.name] = parts[0] if len(parts) == 1 else sum(parts[1:], parts[0]) / len(parts)
    return record


def _sources(log: Log, column: Column, spec: ChannelSpec, record: Record) -> list[Channel]:
    if not spec.source:
        return [channel] if (channel := find_ours(log, column.name, column.unit)) else []
    found = []
    for source in spec.source:
        if (channel := find(log, source)) is None:
            record.unmapped[column.name] = not_found(log, column.name, source)
            return []
        found.append(channel)
    return found


def _clocks(log: Log, spec: ChannelSpec, record: Record) -> list[Channel]:
    clocks = [clock for source in spec.source for clock in matching(log, source)]
    if spec.source and not clocks:
        record.unmapped["time"] = not_found(log, "time", spec.source[0])
    return clocks if spec.source else timebase.time_channels(log)


def _time_bases(
    log: Log, raw: dict[int, Samples], ranked: dict[Channel, list[Channel]], spec: ChannelSpec, options: ReadOptions
) -> dict[Channel, Samples]:
    """The time of each channel, or of none. Channels sampled at the same moments share one array."""
    bases: dict[Channel, Samples] = {}
    of_clock: dict[Channel, Samples] = {}
    for channel, clocks in ranked.items():
        count = len(raw[channel.column])
        fitting = (c for c in clocks if len(raw[c.column]) == count and (c.group == channel.group or not channel.step))
        if clock := next(fitting, None):
            if clock not in of_clock:
                of_clock[clock] = timebase.seconds(raw[clock.column], clock, spec, log.findings)
            time: Samples | None = of_clock[clock]
        else:
            time = timebase.counted_time(channel, count, options)
        if time is not None:
            same = next((b for b in bases.values() if b is time or np.array_equal(b, time, equal_nan=True)), None)
            if same is None and (backward := timebase.backward_step(time, log.line)):
                log.findings.append(backward)
            bases[channel] = time if same is None else same
    one_rate = len(bases) < len(ranked) or (options.sample_rate and not of_clock)
    if one_rate and len({len(raw[channel.column]) for channel in ranked}) > 1:
        raise InputError(error("lengths_differ", channels=[channel.name for channel in ranked]))
    return {channel: bases.get(channel, next(iter(bases.values()))) for channel in ranked} if bases else {}


def _fineness(time: Samples) -> int:
    return int(np.count_nonzero(~np.isnan(time)))


def _quantity(
    raw: Samples,
    channel: Channel,
    column: Column,
    spec: ChannelSpec,
    calibration: Calibration | None,
    findings: list[Finding],
) -> Samples:
    values = (raw - spec.offset) * spec.factor if spec.offset or spec.factor != 1 else raw
    rescaled, stated = abs(spec.factor) != 1, unit_of(channel, column.unit)
    if calibration:
        expected = calibration.signal_unit
        if stated and not rescaled and (not alike(stated, expected) if expected else measures(stated, column.unit)):
            raise InputError(
                error("calibration_signal_unit", channel=channel.name, unit=stated, expected=expected or "—")
            )
        return values * calibration.slope + calibration.intercept
    if spec.unit and stated and not rescaled and measures(stated, column.unit) and not alike(stated, spec.unit):
        findings.append(warning("unit_overridden", channel=channel.name, unit=stated, declared=spec.unit))
    unit = spec.unit or stated
    remark = names.stem_and_remark(channel.name)[1]
    if not unit and remark and not spec.source:
        unit = remark  # `speed (furlongs)` is refused, not taken for SI
    if not unit and (remark or column.unit in ("N", "N*m")):
        findings.append(warning("unit_missing", channel=channel.name, unit=column.unit))
    return in_si(values, channel, unit, column.unit)
