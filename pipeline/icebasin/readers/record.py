"""A log's channels under our names, in SI, on one time base."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from icebasin.findings import Finding, InputError, error, errors_in, warning
from icebasin.physics import Array
from icebasin.readers import names
from icebasin.readers.formats import load_columns, open_log
from icebasin.readers.log import Channel, Log
from icebasin.readers.options import CalibrationSpec, ChannelSpec, ReadOptions, Source
from icebasin.units import convert, measures
from icebasin_schemas import Column


@dataclass(frozen=True)
class Calibration:
    """load = slope·signal + intercept, in SI. `residual` is the points' standard deviation about that line."""

    slope: float
    intercept: float
    residual: float
    signal: Array
    load: Array


@dataclass
class Record:
    """`unmapped` holds, for each of our names, the fault of a map entry that fits no channel of this log."""

    time: Array | None
    signals: dict[str, Array]
    available: list[str] = field(default_factory=list)
    unmapped: dict[str, Finding] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    line: Callable[[int], int | None] = lambda sample: None


def _find(log: Log, source: Source) -> Channel | None:
    if isinstance(source, int):
        return next((channel for channel in log.channels if channel.column == source), None)
    keys = names.key(source), names.key(names.split_unit(source)[0]), names.key(source.rpartition("/")[2])
    exact = [channel for channel in log.channels if channel.name == source]
    for matches in (exact, *([c for c in log.channels if names.key(c.name) == key] for key in keys if key)):
        if len(matches) > 1:
            raise InputError(error("channel_twice", channel=source, columns=[channel.column for channel in matches]))
        if matches:
            return matches[0]
    return None


def _sources(log: Log, name: str, spec: ChannelSpec) -> list[Channel]:
    if not spec.source:
        return [
            channel
            for channel in [next(filter(None, (_find(log, key) for key in names.spellings(name))), None)]
            if channel
        ]
    found = [_find(log, source) for source in spec.source]
    return [] if None in found else list(filter(None, found))


def time_channels(log: Log) -> list[Channel]:
    """The channels that hold time: named so in a unit of time, or else made of clock stamps."""

    def named(channel: Channel) -> bool:
        word = re.match(r"(time|время|zeit)(\b|_|\d)", channel.name, re.IGNORECASE) or names.key(
            channel.name
        ) in names.spellings("time")
        return bool(word) and (measures(channel.unit, "s") if channel.unit else channel.name != "T")

    return [c for c in log.channels if named(c) and not c.is_time] or [c for c in log.channels if c.is_time]


def _in_si(values: Array, channel: Channel, spec: ChannelSpec, target: str) -> Array:
    if spec.offset or spec.factor != 1:
        values = (values - spec.offset) * spec.factor
    unit = spec.unit or channel.unit
    try:
        return convert(values, unit, target) if unit and unit != target else values
    except InputError as fault:
        raise InputError(error("channel_unit", channel=channel.name, reason=fault.findings[0].text)) from None


def read_record(
    path: Path,
    wanted: Sequence[Column],
    channels: Mapping[str, ChannelSpec],
    options: ReadOptions,
    calibrations: Mapping[str, Calibration],
) -> Record:
    """Those of the `wanted` channels that the log has. A missing sample is NaN."""
    log = open_log(path, options)
    specs = {name: channels.get(name, ChannelSpec()) for name in ("time", *(column.name for column in wanted))}
    sources = {name: _sources(log, name, spec) for name, spec in specs.items() if name != "time" or spec.source}
    record = Record(None, {}, [channel.name for channel in log.channels], findings=log.findings)
    for name, found in sources.items():
        if specs[name].source and not found:
            record.unmapped[name] = error(
                "channel_unmapped", name=name, source=specs[name].source, available=record.available[:30]
            )
    clocks = sources.pop("time", None) or time_channels(log)
    used = [channel for found in sources.values() for channel in found]
    # With a time column for each channel, a channel goes by the nearest one on its left.
    clock_of = {
        c: max((k for k in clocks if k.column < c.column), key=lambda k: k.column, default=clocks[0])
        for c in used
        if clocks
    }
    raw = load_columns(log, [channel.column for channel in (*used, *clock_of.values())])
    record.line = log.line
    times = {clock: _in_si(raw[clock.column], clock, specs["time"], "s") for clock in set(clock_of.values())}

    def time_of(channel: Channel) -> Array | None:
        count, step = len(raw[channel.column]), 1 / options.sample_rate if options.sample_rate else channel.step
        if clocks and len(times[clock_of[channel]]) == count:
            return times[clock_of[channel]]
        return channel.start + step * np.arange(count) if step else None

    bases = {channel: time_of(channel) for channel in used}
    known = [base for base in bases.values() if base is not None]
    if len(known) < len(bases) and len({len(raw[channel.column]) for channel in used}) > 1:
        raise InputError(error("lengths_differ", channels=[channel.name for channel in used]))
    finest = max(known, key=lambda base: np.isfinite(base).sum(), default=None)
    timed: slice | Array = slice(None)
    if finest is not None and np.isnan(finest).any():
        timed = rows = np.flatnonzero(~np.isnan(finest))
        record.line = lambda sample: log.line(int(rows[sample]))
    for column in wanted:
        spec, parts = specs[column.name], []
        for channel in sources[column.name]:
            values, base = raw[channel.column], bases[channel]
            if line := calibrations.get(column.name):
                values = (values - spec.offset) * spec.factor * line.slope + line.intercept
            else:
                values = _in_si(values, channel, spec, column.unit)
                if column.unit in ("N", "N*m") and not (spec.unit or channel.unit):
                    record.findings.append(warning("unit_missing", channel=channel.name, unit=column.unit))
            if finest is not None and base is not None and base is not finest:
                values = np.interp(finest, base[~np.isnan(base)], values[~np.isnan(base)], left=np.nan, right=np.nan)
            parts.append(values[timed])
        if parts:
            record.signals[column.name] = parts[0] if len(parts) == 1 else np.mean(parts, axis=0)
    record.time = None if finest is None else _spread_equal_stamps(finest[timed])
    return record


def _spread_equal_stamps(time: Array) -> Array:
    """A clock coarser than the sampling repeats itself; its samples are spread evenly between its ticks."""
    steps = np.diff(time)
    if len(time) < 3 or steps.min() != 0 or steps.max() == 0:
        return time
    ticks = np.append(0, np.flatnonzero(steps) + 1)
    last = time[-1] + (len(time) - ticks[-1]) * (time[-1] - time[0]) / ticks[-1]
    return np.interp(np.arange(len(time)), np.append(ticks, len(time)), np.append(time[ticks], last))


def load_calibration(files: Sequence[Path], spec: CalibrationSpec, target: str, options: ReadOptions) -> Calibration:
    """The least-squares line through the points of all `files`, with the load in the SI unit `target`."""
    signals, loads = [], []
    for path in files:
        log = open_log(path, options)
        signal, load = _find(log, spec.signal), _find(log, spec.load)
        if not (signal and load):
            available = [channel.name for channel in log.channels]
            raise InputError(
                error("channel_unmapped", name="calibration", source=[spec.signal, spec.load], available=available)
            )
        raw = load_columns(log, [signal.column, load.column])
        if faults := errors_in(log.findings):
            raise InputError(*faults)
        if not (spec.unit or load.unit):
            raise InputError(error("calibration_unit", channel=load.name))
        signals.append(raw[signal.column])
        loads.append(_in_si(raw[load.column], load, ChannelSpec(unit=spec.unit), target))
    x, y = np.concatenate(signals), np.concatenate(loads)
    x, y = x[np.isfinite(x + y)], y[np.isfinite(x + y)]
    if len(set(x)) < 2:
        raise InputError(error("calibration_points"))
    slope, intercept = np.polyfit(x, y, 1)
    residual = np.sqrt(np.sum((y - slope * x - intercept) ** 2) / (len(x) - 2)) if len(x) > 2 else np.nan
    return Calibration(float(slope), float(intercept), float(residual), x, y)
