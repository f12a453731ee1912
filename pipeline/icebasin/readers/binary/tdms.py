"""Logs in NI TDMS files."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from icebasin.findings import error
from icebasin.readers import names
from icebasin.readers.log import Channel, Log, Stream, binary_log
from icebasin.units import convert, measures

if TYPE_CHECKING:  # slow to import, and most logs do not need it
    from nptdms import TdmsChannel

_LEAD_IN_BYTES = 28
_BIG_ENDIAN_FLAG = 0x40
# LabVIEW writes its epoch where a waveform has no start time.
_NO_START = np.datetime64("1905-01-01")


def open_tdms(path: Path) -> Log:
    from nptdms import TdmsFile

    def read(group: str, name: str) -> ArrayLike:
        with path.open("rb") as stream, TdmsFile.open(stream) as file:
            return file[group][name].read_data()

    # Given a path, the library would trust an index file beside it, which may be stale.
    with path.open("rb") as stream:
        file = TdmsFile.read_metadata(stream)
    stored = []
    for group in file.groups():
        for channel in group.channels():
            if len(channel) and channel.dtype.kind in "fiuM":
                stored.append((group.name, channel))
    starts = [_start_time(channel) for _, channel in stored]
    earliest = min(filter(None, starts), default=None)

    streams: list[Stream] = []
    for (group, channel), start in zip(stored, starts, strict=True):
        delay = 0.0
        if start and earliest:
            delay = float((start - earliest) / np.timedelta64(1, "s"))
        streams.append((_channel(channel, group, delay), partial(read, group, channel.name)))
    log = binary_log("TDMS", streams)
    if file.file_status.incomplete_final_segment or not _ends_with_a_segment(path):
        log.findings.append(error("cut_off", line="—"))
    return log


def _start_time(stored: "TdmsChannel") -> np.datetime64 | None:
    start = stored.properties.get("wf_start_time")
    if isinstance(start, np.datetime64) and start > _NO_START:
        return start
    return None


def _stated_unit(stored: "TdmsChannel") -> str | None:
    for key in ("unit_string", "NI_UnitDescription", "Unit"):
        if stored.properties.get(key):
            return str(stored.properties[key])
    return None


def _channel(stored: "TdmsChannel", group: str, delay: float) -> Channel:
    """`delay` [s] is how long after the file's earliest channel this one started."""
    name, unit_in_name = names.split_unit(stored.name)
    is_stamps = stored.dtype.kind == "M"
    unit = "s" if is_stamps else names.one_unit(unit_in_name, _stated_unit(stored))
    axis_unit = str(stored.properties.get("wf_xunit_string") or "s")
    seconds_per_unit = 0.0  # an axis that is not time gives no step
    if measures(axis_unit, "s"):
        seconds_per_unit = convert(1.0, axis_unit, "s")
    step = float(stored.properties.get("wf_increment", 0)) * seconds_per_unit
    start = float(stored.properties.get("wf_start_offset", 0)) * seconds_per_unit + delay
    return Channel(name, unit, is_stamps=is_stamps, step=step or None, start=start, group=group)


def _ends_with_a_segment(path: Path) -> bool:
    """The library passes over a last segment that is cut within its lead-in or its metadata."""
    size = path.stat().st_size
    position = 0
    with path.open("rb") as stream:
        while position + _LEAD_IN_BYTES <= size:
            stream.seek(position)
            lead_in = stream.read(_LEAD_IN_BYTES)
            big_endian = lead_in[4] & _BIG_ENDIAN_FLAG
            segment_bytes = int.from_bytes(lead_in[12:20], "big" if big_endian else "little")
            position += _LEAD_IN_BYTES + segment_bytes
    return position == size
