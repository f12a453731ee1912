"""What a file holds, told before there is a campaign to say what to look for."""

import json
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icebasin.findings import Finding, InputError, warning
from icebasin.readers import names, timebase
from icebasin.readers.channels import matching, unit_of
from icebasin.readers.formats import load_columns, open_log
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.options import ChannelSpec, ReadOptions, Source
from icebasin.units import measures
from icebasin_schemas import inputs

_DOUBTFUL_UNITS = ("kn", "KN", "Kn")
# For each of our channels: the names that suggest it, the likeliest first.
_HINTS = {
    "speed": (r"speed|veloc|скорост", r"^[uv]x?$"),
    "position": (r"posit|полож|путь", r"^x0?$"),
    "deflection": (r"deflect|прогиб", r"displac|stroke|extension|travel|перемещ"),
    "tow_force": (r"tow|drag|resist|букс|сопрот", r"^(f_?)?x$", r"force|load|сил[аы]|усил|нагруз", r"^[fr]$"),
}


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


def describe(path: Path, options: ReadOptions) -> Description:
    log = open_log(path, options)
    raw = load_columns(log, [channel.column for channel in log.channels])
    log.channels = [c for c in log.channels if c.unit or not np.isnan(raw[c.column]).all()] or log.channels
    clocks = timebase.time_channels(log)
    for name, count in Counter(channel.name for channel in log.channels if channel not in clocks).items():
        if count > 1:
            log.findings.append(warning("channel_twice", channel=name, columns=[c.column for c in matching(log, name)]))
    if rate := _sample_rate(log, raw, clocks, options):
        log.detected["sample rate"] = f"{rate:.6g} Hz"
    summaries = [_summary(channel, raw[channel.column]) for channel in log.channels]
    suggested = suggest(log)
    for channel in log.channels:
        if channel.unit in _DOUBTFUL_UNITS and not {channel.name, channel.column} & set(suggested.values()):
            log.findings.append(warning("knots_or_kilonewtons", channel=channel.name, unit=channel.unit))
    return Description(log.format, log.detected, summaries, log.findings, suggested)


def channels_block(suggested: dict[str, Source]) -> str:
    entries = (f"{name} = {json.dumps(source, ensure_ascii=False)}" for name, source in suggested.items())
    return "\n".join(["[channels]", *entries])


def _summary(channel: Channel, values: Samples) -> ChannelSummary:
    known = values[~np.isnan(values)]
    least, greatest, mean = (float(measure(known)) if len(known) else None for measure in (np.min, np.max, np.mean))
    return ChannelSummary(channel.name, channel.unit, len(known), least, greatest, mean)


def _sample_rate(log: Log, raw: dict[int, Samples], clocks: list[Channel], options: ReadOptions) -> float | None:
    """The mean rate of the first time base, whose faults go into the log's findings."""
    try:
        if clocks:
            raw = timebase.drop_repeats(log, raw, clocks[0]) if len(clocks) == 1 else raw
            time: Samples | None = timebase.seconds(raw[clocks[0].column], clocks[0], ChannelSpec(), log.findings)
        else:
            time = timebase.counted_time(log.channels[0], 2, options)
    except InputError as fault:
        log.findings += fault.findings
        return None
    if time is None:
        return None
    if backward := timebase.backward_step(time, log.line):
        log.findings.append(backward)
        return None
    time = timebase.spread_equal_stamps(time[~np.isnan(time)])
    return (len(time) - 1) / float(time[-1] - time[0]) if len(time) > 1 and time[-1] > time[0] else None


def suggest(log: Log) -> dict[str, Source]:
    """A guess at `[channels]`, from the names and units alone."""
    clocks = timebase.time_channels(log)
    chosen = {"time": clocks[0]} if len(clocks) == 1 else {}
    for name, hints in _HINTS.items():
        target = inputs.LOG[name].unit
        free = [channel for channel in log.channels if channel not in (*clocks, *chosen.values())]
        in_unit = [c for c in free if (unit := unit_of(c, target)) and measures(unit, target)]
        in_unit = [c for c in in_unit if (c.unit, target) != ("kN", "m/s")]
        fitting = in_unit + [channel for channel in free if not channel.unit]
        found = [c for c in fitting if names.match(c.name, name, target) in (0, 1)]
        found += [c for hint in hints for c in fitting if re.search(hint, c.name, re.IGNORECASE)]
        # Only a speed or a force is told by its unit alone: a length may be anything.
        found += in_unit if len(in_unit) == 1 and target != "m" and in_unit[0].unit not in _DOUBTFUL_UNITS else []
        if found:
            chosen[name] = found[0]
    if "deflection" in chosen and "speed" not in chosen and "tow_force" in chosen:
        chosen["force"] = chosen.pop("tow_force")
    else:
        chosen.pop("deflection", None)
    return {name: c.name if matching(log, c.name) == [c] else c.column for name, c in chosen.items()}
