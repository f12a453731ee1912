"""Logs in NI TDMS files."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from icebasin.findings import error
from icebasin.readers import names
from icebasin.readers.log import Channel, Log, Stream, binary_log
from icebasin.units import convert, measures

# LabVIEW writes its epoch where a waveform has no start time.
_NO_START = np.datetime64("1905-01-01")


def open_tdms(path: Path) -> Log:
    from nptdms import TdmsFile

    def read(group: str, name: str) -> Any:
        with TdmsFile.open(stream := path.open("rb")) as file, stream:
            return file[group][name].read_data()

    # Given a path, the library would trust an index file beside it, which may be stale.
    with path.open("rb") as stream:
        file = TdmsFile.read_metadata(stream)
    stored = [(g.name, c) for g in file.groups() for c in g.channels() if len(c) and c.dtype.kind in "fiuM"]
    starts = [channel.properties.get("wf_start_time") for _, channel in stored]
    starts = [start if isinstance(start, np.datetime64) and start > _NO_START else None for start in starts]
    first = min(filter(None, starts), default=None)
    streams: list[Stream] = []
    for (group, channel), start in zip(stored, starts, strict=True):
        about, stamps = channel.properties, channel.dtype.kind == "M"
        name, in_name = names.split_unit(channel.name)
        stated = next(
            (str(about[key]) for key in ("unit_string", "NI_UnitDescription", "Unit") if about.get(key)), None
        )
        axis = str(about.get("wf_xunit_string") or "s")
        second = convert(1.0, axis, "s") if measures(axis, "s") else 0.0
        delay = (start - first) / np.timedelta64(1, "s") if start else 0.0
        found = Channel(
            name,
            "s" if stamps else names.one_unit(in_name, stated),
            is_stamps=stamps,
            step=float(about.get("wf_increment", 0)) * second or None,
            start=float(about.get("wf_start_offset", 0)) * second + float(delay),
            group=group,
        )
        streams.append((found, partial(read, group, channel.name)))
    log = binary_log("TDMS", streams)
    if file.file_status.incomplete_final_segment or not _ends_with_a_segment(path):
        log.findings.append(error("cut_off", line="—"))
    return log


def _ends_with_a_segment(path: Path) -> bool:
    """The library passes over a last segment that is cut within its lead-in or its metadata."""
    size, position = path.stat().st_size, 0
    with path.open("rb") as stream:
        while position + 28 <= size:
            stream.seek(position)
            lead_in = stream.read(28)
            position += 28 + int.from_bytes(lead_in[12:20], "big" if lead_in[4] & 0x40 else "little")
    return position == size
