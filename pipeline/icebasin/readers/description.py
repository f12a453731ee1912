"""What a file holds, told before there is a campaign to say what to look for."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from icebasin.findings import Finding, InputError, warning
from icebasin.readers import timebase
from icebasin.readers.channels import matching
from icebasin.readers.formats import load_columns, open_log
from icebasin.readers.log import Channel, Log, Samples, TablePlace
from icebasin.readers.options import ChannelSpec, ReadOptions, Source
from icebasin.readers.suggestion import KNOTS_OR_KILONEWTONS, suggest


@dataclass(frozen=True)
class ChannelSummary:
    """In the file's own units. `samples` leaves out the missing ones."""

    name: str
    unit: str | None
    samples: int
    min: float | None
    max: float | None
    mean: float | None


@dataclass(frozen=True)
class Description:
    format: str
    detected: dict[str, str]
    channels: list[ChannelSummary]
    findings: list[Finding]
    suggested: dict[str, Source]
    tables: list[TablePlace]


def describe(path: Path, options: ReadOptions) -> Description:
    log = open_log(path, options)
    raw = load_columns(log, [channel.column for channel in log.channels])
    log.close()
    # A refused channel is a fault only for a run that uses it.
    doubts = [channel.doubt for channel in log.channels if channel.doubt]
    log.findings = [finding for finding in log.findings if finding not in doubts]
    log.findings += [replace(doubt, severity="warning") for doubt in doubts]
    in_use = [
        channel for channel in log.channels if channel.unit or channel.doubt or not np.isnan(raw[channel.column]).all()
    ]
    if in_use:
        log.channels = in_use

    clocks = timebase.time_channels(log)
    name_counts = Counter(channel.name for channel in log.channels if channel not in clocks)
    for name, count in name_counts.items():
        if count > 1:
            columns = [channel.column for channel in matching(log, name)]
            log.findings.append(warning("channel_twice", channel=name, columns=columns))
    rate = _sample_rate(log, raw, clocks, options)
    if rate:
        log.detected["sample rate"] = f"{rate:.6g} Hz"

    suggested = suggest(log)
    for channel in log.channels:
        is_suggested = channel.name in suggested.values() or channel.column in suggested.values()
        if channel.unit in KNOTS_OR_KILONEWTONS and not is_suggested:
            log.findings.append(warning("knots_or_kilonewtons", channel=channel.name, unit=channel.unit))
    summaries = [_summary(channel, raw[channel.column]) for channel in log.channels]
    return Description(log.format, log.detected, summaries, log.findings, suggested, log.tables)


def _summary(channel: Channel, values: Samples) -> ChannelSummary:
    known = values[~np.isnan(values)]
    if len(known) == 0:
        return ChannelSummary(channel.name, channel.unit, samples=0, min=None, max=None, mean=None)
    return ChannelSummary(
        channel.name, channel.unit, len(known), min=float(known.min()), max=float(known.max()), mean=float(known.mean())
    )


def _sample_rate(log: Log, raw: dict[int, Samples], clocks: list[Channel], options: ReadOptions) -> float | None:
    """The mean rate of the first time base, whose faults go into the log's findings."""
    time: Samples | None
    try:
        if len(clocks) == 1:
            raw = timebase.drop_repeats(log, raw, clocks[0])
        if clocks:
            time = timebase.seconds(raw[clocks[0].column], clocks[0], ChannelSpec(), log)
        else:
            time = timebase.counted_time(log.channels[0], 2, options)
    except InputError as fault:
        log.findings += fault.findings
        return None
    if time is None:
        return None
    backward = timebase.backward_step(time, log.line)
    if backward:
        log.findings.append(backward)
        return None
    time = timebase.spread_equal_stamps(time[~np.isnan(time)])
    if len(time) > 1 and time[-1] > time[0]:
        return (len(time) - 1) / float(time[-1] - time[0])
    return None
