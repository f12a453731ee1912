"""Logs in NI TDMS files."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from icebasin.findings import error, warning
from icebasin.readers import names
from icebasin.readers.binary import tdms_scales
from icebasin.readers.binary.facts import UNITS, Tree, fact
from icebasin.readers.binary.meaning import SCALES, interpreted, listed, stated_scale
from icebasin.readers.binary.tdms_segments import History, Setting, ends_with_a_segment, read_histories
from icebasin.readers.log import Channel, Log, Stream, binary_log, moment_of
from icebasin.readers.stamps import CLOCK_JITTER
from icebasin.units import convert, measures

if TYPE_CHECKING:  # slow to import, and most logs do not need it
    from nptdms import TdmsChannel

# LabVIEW counts from 1904 where a waveform's start has no date.
_FIRST_DATE = moment_of(np.datetime64("1905-01-01"))
_STARTS = ("wf_start_time", "wf_start_offset")
_UNIT_PROPERTIES = ("unit_string", "NI_UnitDescription")


def open_tdms(path: Path) -> Log:
    from nptdms import TdmsFile

    # Given a path, the library would trust an index file beside it, which may be stale.
    with path.open("rb") as stream:
        file = TdmsFile.read_metadata(stream)
    histories = read_histories(path)
    streams = []
    for group in file.groups():
        for stored in group.channels():
            if len(stored) and _kind(stored) in "fiuM":
                levels = [stored.properties, group.properties, file.properties]
                history: History = {}
                for owner in ("/", group.path):
                    history |= {name: values for name, values in histories[owner].items() if name not in levels[0]}
                streams.append(_stream(path, stored, levels, history | histories[stored.path]))
    channels = _from_earliest([channel for channel, _ in streams])
    log = binary_log("TDMS", [(channel, read) for channel, (_, read) in zip(channels, streams, strict=True)])
    if file.file_status.incomplete_final_segment or not ends_with_a_segment(path):
        log.findings.append(error("cut_off", line="—"))
    return log


def _kind(stored: "TdmsChannel") -> str:
    """NumPy's letter for the values as they are stored."""
    if stored.scaler_data_types:
        return "i"
    if stored.data_type.__name__ == "TimeStamp":
        return "M"
    return np.dtype(stored.data_type.nptype or object).kind


def _read(path: Path, group: str, name: str, *, scaled: bool) -> Any:
    from nptdms import TdmsFile

    with path.open("rb") as stream, TdmsFile.open(stream) as file:
        values = file[group][name].read_data(scaled=scaled)
    if isinstance(values, dict):  # DAQmx gives its raw counts by scaler
        (values,) = values.values()
    return values


def _stream(path: Path, stored: "TdmsChannel", levels: list[Tree], history: History) -> Stream:
    """`levels` are the properties of the channel, of its group and of the file."""
    name, unit_in_name = names.split_unit(stored.name)
    read_raw = partial(_read, path, stored.group_name, stored.name, scaled=False)
    channel = Channel(name, "s", group=stored.group_name)
    if _kind(stored) == "M":
        return replace(channel, is_stamps=True), read_raw

    scale = tdms_scales.pending_scale(levels)
    unit = tdms_scales.scaled_unit(scale) or _stated_unit(levels[0])
    if not unit and not unit_in_name and not names.is_time(name):
        unit = _stated_unit(levels[1])
    channel = replace(channel, unit=names.one_unit(unit_in_name, unit))
    channel = _with_waveform(channel, levels[2] | levels[1] | levels[0], history)
    changed = [key for key, values in history.items() if len(values) > 1 and _changes_meaning(key)]
    if changed:
        channel = replace(channel, doubt=error("property_changes", channel=name, name=changed[0]))
    if channel.doubt:
        return channel, read_raw

    is_daqmx = bool(stored.scaler_data_types)
    if scale:
        obstacle = tdms_scales.obstacle(scale, is_daqmx=is_daqmx) or _incomplete_scale(stored)
        if not obstacle:
            return channel, partial(read_raw, scaled=True)
        return replace(channel, doubt=error("scale_unknown", channel=name, scale=obstacle)), read_raw
    if is_daqmx:
        return replace(channel, doubt=error("scale_unknown", channel=name, scale="DAQmx")), read_raw

    own, group, _ = map(_plain, levels)
    if _kind(stored) != "f":
        return interpreted(channel, read_raw, own, group, is_counts=True)
    # TDMS has scales of its own, so a program's constants beside real numbers were most likely applied.
    constants = stated_scale(own, is_counts=False)
    if constants:
        channel = replace(channel, doubt=warning("scale_unclear", channel=name, stated=listed(constants)))
    others = {key: value for key, value in own.items() if key not in constants}
    return interpreted(channel, read_raw, others, group, is_counts=False)


def _plain(properties: Tree) -> Tree:
    return {name: float(value) if type(value) is int else value for name, value in properties.items()}


def _incomplete_scale(stored: "TdmsChannel") -> str | None:
    try:
        stored.dtype  # noqa: B018 (it builds the scale)
    except (LookupError, ValueError, TypeError) as fault:
        return f"{fault} = ?"[:100]
    return None


def _changes_meaning(name: str) -> bool:
    if name.startswith(("NI_Scale[", "NI_Scaling_Status", "NI_Number_Of_Scales")):
        return True
    return name in ("wf_increment", "wf_xunit_string", *_UNIT_PROPERTIES) or names.key(name) in (*UNITS, *SCALES)


def _stated_unit(properties: Tree) -> str | None:
    for key in _UNIT_PROPERTIES:
        if properties.get(key):
            return str(properties[key])
    return fact(properties, UNITS, str) or None


def _with_waveform(channel: Channel, properties: Tree, history: History) -> Channel:
    """With its step, its offset as `start`, and the moment of its first sample if the file tells it."""
    axis_unit = str(properties.get("wf_xunit_string") or "s")
    if not measures(axis_unit, "s"):  # an axis that is not time gives no step
        return channel
    first = properties | {name: history[name][0].value for name in _STARTS if history.get(name)}
    seconds = {}
    for name in ("wf_increment", "wf_start_offset"):
        try:
            seconds[name] = convert(float(first.get(name, 0)), axis_unit, "s")
        except (ValueError, TypeError):
            value = str(first[name])[:60]
            return replace(channel, doubt=error("property_unreadable", channel=channel.name, name=name, value=value))
    step = seconds["wf_increment"]
    offset = seconds["wf_start_offset"]
    start_time = first.get("wf_start_time")
    began = None
    if isinstance(start_time, np.datetime64):
        began = moment_of(start_time) + offset
    for name in _STARTS:
        if step and not _is_continuous(history.get(name, []), step, axis_unit):
            return replace(channel, doubt=error("property_changes", channel=channel.name, name=name))
    return replace(channel, step=step or None, start=offset, began=began)


def _is_continuous(starts: list[Setting], step: float, axis_unit: str) -> bool:
    """Whether each segment that states a start of its own begins where the samples before it end."""
    beginnings = []
    for sample, value in starts:
        if isinstance(value, np.datetime64):
            beginnings.append(moment_of(value) - sample * step)
        elif isinstance(value, int | float):
            beginnings.append(convert(float(value), axis_unit, "s") - sample * step)
    return not beginnings or bool(np.ptp(beginnings) <= max(step / 2, CLOCK_JITTER))


def _from_earliest(channels: list[Channel]) -> list[Channel]:
    """Each start counted from the earliest start time. Beside a dated start, one with no date tells nothing."""
    start_times = {channel: channel.began - channel.start for channel in channels if channel.began is not None}
    dated = {channel: moment for channel, moment in start_times.items() if moment > _FIRST_DATE}
    start_times = dated or start_times
    earliest = min(start_times.values(), default=0)
    placed = []
    for channel in channels:
        if channel in start_times:
            placed.append(replace(channel, start=channel.start + round(start_times[channel] - earliest, 6)))
        elif start_times or not channel.step:
            placed.append(replace(channel, began=None))
        else:
            placed.append(replace(channel, began=channel.start))
    # A start with no date cannot be compared with clock stamps.
    if not dated and any(channel.is_stamps for channel in channels):
        return [replace(channel, began=None) for channel in placed]
    return placed
