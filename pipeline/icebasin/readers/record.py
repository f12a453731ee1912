"""A log's channels under our names, in SI, on one time base."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from icebasin.findings import Finding, InputError, error, info, warning
from icebasin.readers import names, timebase
from icebasin.readers.calibration import Calibration
from icebasin.readers.channels import find, find_ours, in_si, matching, not_found, unit_of
from icebasin.readers.clocks import on_one_clock
from icebasin.readers.formats import load_columns
from icebasin.readers.frames import FileOrFrame, open_file_or_frame
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.units import alike, measures
from icebasin_schemas import Column


@dataclass
class Record:
    """`unmapped` holds, for each of our names, the fault of a map entry that fits no channel of this log.

    `cells` holds the parts of each signal that is a sum or an average, by the log's names and before their weights.
    """

    time: Samples | None
    signals: dict[str, Samples]
    available: list[str] = field(default_factory=list)
    unmapped: dict[str, Finding] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    line: Callable[[int], int | None] = lambda sample: None
    cells: dict[str, dict[str, Samples]] = field(default_factory=dict)


@dataclass(frozen=True)
class _Base:
    """The common time base. `time` is made from those `rows` of the finest channel's `stamps` that are filled."""

    stamps: Samples
    rows: slice | NDArray[np.intp]
    time: Samples
    line: Callable[[int], int | None]


def read_record(
    content: FileOrFrame,
    wanted: Sequence[Column],
    channels: Mapping[str, ChannelSpec],
    options: ReadOptions,
    calibrations: Mapping[str, Calibration],
) -> Record:
    """Those of the `wanted` channels that the log has. A missing sample is NaN."""
    with closing(open_file_or_frame(content, options)) as log:
        return _record_of(log, wanted, channels, options, calibrations)


def _record_of(
    log: Log,
    wanted: Sequence[Column],
    channels: Mapping[str, ChannelSpec],
    options: ReadOptions,
    calibrations: Mapping[str, Calibration],
) -> Record:
    record = Record(None, {}, [channel.name for channel in log.channels], findings=log.findings)
    specs = {column.name: channels.get(column.name, ChannelSpec()) for column in wanted}
    time_spec = channels.get("time", ChannelSpec())
    sources = {column.name: _sources(log, column, specs[column.name], record) for column in wanted}
    clocks = _clocks(log, time_spec, record)
    used = list(dict.fromkeys(channel for found in sources.values() for channel in found))

    # With no channel to read, the time is still read, so that its faults are found too.
    answered = {clock.column for clock in clocks if _answers_doubt(time_spec, clock)}
    for name, found in sources.items():
        answered |= {channel.column for channel in found if _answers_doubt(specs[name], channel)}
    refused = {channel for channel in log.channels if channel.is_refused and channel.column not in answered}
    clocks_of = {channel: _possible_clocks(log, channel, clocks, refused, options) for channel in used or clocks[:1]}
    raw = _load(log, clocks_of, clocks, refused, answered)
    times = _time_bases(log, raw, clocks_of, time_spec, options)
    base = _common_base(log, raw, times)
    if base is None:
        record.line = log.line
    else:
        record.time = base.time
        record.line = base.line

    for column in wanted:
        parts = []
        for channel in sources[column.name]:
            calibration = calibrations.get(column.name)
            values = _quantity(raw[channel.column], channel, column, specs[column.name], calibration, record.findings)
            if base is not None:
                values = _on_base(base, values, times[channel], channel, record.findings)
            parts.append(values)
        if parts:
            record.signals[column.name] = _combined(parts, specs[column.name].weights)
        if len(parts) > 1:
            record.cells[column.name] = dict(zip(_cell_names(sources[column.name]), parts, strict=True))
    return record


def _cell_names(cells: list[Channel]) -> list[str]:
    """Cells that share a name are told apart by their columns."""
    if len({cell.name for cell in cells}) == len(cells):
        return [cell.name for cell in cells]
    return [f"{cell.name} #{cell.column}" for cell in cells]


def _combined(parts: list[Samples], weights: Sequence[float]) -> Samples:
    """The weighted sum, or with no weights the average. A sample that one part lacks is missing from the whole."""
    if weights:
        return np.sum([weight * part for weight, part in zip(weights, parts, strict=True)], axis=0)
    if len(parts) == 1:  # spares a copy of a long channel
        return parts[0]
    return np.mean(parts, axis=0)


def _sources(log: Log, column: Column, spec: ChannelSpec, record: Record) -> list[Channel]:
    """The channels whose average or weighted sum is our `column`."""
    if not spec.source:
        channel = find_ours(log, column.name, column.unit)
        return [channel] if channel else []
    found = []
    for source in spec.source:
        channel = find(log, source)
        if channel is None:
            record.unmapped[column.name] = not_found(log, column.name, source)
            return []
        if spec.weights and channel in found:
            raise InputError(error("cell_twice", name=column.name, channel=channel.name))
        found.append(channel)
    return found


def _clocks(log: Log, spec: ChannelSpec, record: Record) -> list[Channel]:
    if not spec.source:
        return timebase.time_channels(log)
    clocks = [clock for source in spec.source for clock in matching(log, source)]
    if not clocks:
        record.unmapped["time"] = not_found(log, "time", spec.source[0])
    return clocks


def _answers_doubt(spec: ChannelSpec, channel: Channel) -> bool:
    """Whether the settings say what the file leaves in doubt. A factor of −1 alone only turns the sign."""
    if channel.doubt is None:
        return False
    if channel.doubt.code == "units_unmatched":
        return bool(spec.unit or spec.calibration)
    if channel.doubt.code not in ("scale_unknown", "scale_unclear"):
        return False
    if spec.factor == -1:
        return "offset" in spec.model_fields_set or bool(spec.calibration)
    return "factor" in spec.model_fields_set or bool(spec.calibration)


def _possible_clocks(
    log: Log, channel: Channel, clocks: list[Channel], refused: set[Channel], options: ReadOptions
) -> list[Channel]:
    """The likeliest first. Every row of a table has each column; only a binary file's lengths can rule a clock out."""
    ranked = timebase.rank_clocks(channel, clocks)
    if not log.is_binary:
        return ranked[:1]
    has_rate = channel.step or options.sample_rate
    if ranked and ranked[0] in refused and not has_rate:
        return ranked[:1]
    return [clock for clock in ranked if clock not in refused]


def _load(
    log: Log, clocks_of: dict[Channel, list[Channel]], clocks: list[Channel], refused: set[Channel], answered: set[int]
) -> dict[int, Samples]:
    """The samples of the channels and of their clocks, by column."""
    columns = [channel.column for channel in clocks_of]
    columns += [clock.column for possible in clocks_of.values() for clock in possible]
    faults = [
        channel.doubt for channel in log.channels if channel.doubt and channel in refused and channel.column in columns
    ]
    if faults:
        raise InputError(*faults)
    raw = load_columns(log, columns, answered)
    loaded_clocks = [clock for clock in clocks if clock.column in raw]
    if len(loaded_clocks) == 1:
        return timebase.drop_repeats(log, raw, loaded_clocks[0])
    return raw


def _time_bases(
    log: Log, raw: dict[int, Samples], clocks_of: dict[Channel, list[Channel]], spec: ChannelSpec, options: ReadOptions
) -> dict[Channel, Samples]:
    """The time of each channel, or of none. Channels sampled at the same moments share one array."""
    times: dict[Channel, Samples] = {}
    time_of_clock: dict[Channel, Samples] = {}
    began: dict[Channel, float | None] = {}
    for channel, clocks in clocks_of.items():
        clock = _fitting_clock(channel, clocks, raw)
        if clock is None:
            time = timebase.counted_time(channel, len(raw[channel.column]), options)
        else:
            if clock not in time_of_clock:
                time_of_clock[clock] = timebase.seconds(raw[clock.column], clock, spec, log)
            time = time_of_clock[clock]
        if time is not None:
            times[channel] = _shared(time, times.values(), log)
            timed_by = clock or channel
            began[channel] = log.began.get(timed_by.column, timed_by.began)
    times = on_one_clock(times, began, log.findings)

    some_lack_time = len(times) < len(clocks_of)
    all_by_sample_rate = options.sample_rate and not time_of_clock
    lengths = {len(raw[channel.column]) for channel in clocks_of}
    if (some_lack_time or all_by_sample_rate) and len(lengths) > 1:
        raise InputError(error("lengths_differ", channels=[channel.name for channel in clocks_of]))
    if not times:
        return {}
    first_time = next(iter(times.values()))
    return {channel: times.get(channel, first_time) for channel in clocks_of}


def _fitting_clock(channel: Channel, clocks: list[Channel], raw: dict[int, Samples]) -> Channel | None:
    """A channel with a time step of its own takes no clock from another group."""
    for clock in clocks:
        same_length = len(raw[clock.column]) == len(raw[channel.column])
        if same_length and (clock.group == channel.group or not channel.step):
            return clock
    return None


def _shared(time: Samples, known: Iterable[Samples], log: Log) -> Samples:
    """The known array that equals `time`; or else `time`, which is then new and is checked."""
    for other in known:
        if other is time or np.array_equal(other, time, equal_nan=True):
            return other
    backward = timebase.backward_step(time, log.line)
    if backward:
        log.findings.append(backward)
    return time


def _common_base(log: Log, raw: dict[int, Samples], times: dict[Channel, Samples]) -> _Base | None:
    """The time that has the most samples, without its blank rows."""
    if not times:
        return None
    stamps = next(iter(times.values()))
    if any(time is not stamps for time in times.values()):
        stamps = max(times.values(), key=lambda time: np.count_nonzero(~np.isnan(time)))
    blank = np.isnan(stamps)
    if not blank.any():
        return _Base(stamps, slice(None), timebase.spread_equal_stamps(stamps), log.line)

    has_value = np.any([~np.isnan(raw[channel.column]) for channel in times if times[channel] is stamps], axis=0)
    lost = np.flatnonzero(blank & has_value)
    is_unreadable = blank.all() and any(finding.code == "not_a_number" for finding in log.findings)
    if len(lost) and not is_unreadable:
        log.findings.append(warning("time_blank", count=len(lost), line=log.line(int(lost[0])) or lost[0] + 1))
    rows = np.flatnonzero(~blank)
    return _Base(stamps, rows, timebase.spread_equal_stamps(stamps[rows]), lambda sample: log.line(int(rows[sample])))


def _on_base(base: _Base, values: Samples, own_time: Samples, channel: Channel, findings: list[Finding]) -> Samples:
    shares_stamps = own_time is base.stamps
    if timebase.is_slower(values[base.rows] if shares_stamps else values):
        own_time = np.where(np.isnan(values), np.nan, own_time)
    elif shares_stamps:
        return values[base.rows]
    findings.append(info("channel_resampled", channel=channel.name))
    known = ~np.isnan(own_time)
    return timebase.resample(values[known], timebase.spread_equal_stamps(own_time[known]), base.time)


def _quantity(
    raw: Samples,
    channel: Channel,
    column: Column,
    spec: ChannelSpec,
    calibration: Calibration | None,
    findings: list[Finding],
) -> Samples:
    """The channel's samples in the unit of our `column`."""
    values = raw
    if spec.offset or spec.factor != 1:
        values = (raw - spec.offset) * spec.factor
    stated = unit_of(channel, column.unit)
    # After a factor, the file's unit says nothing of the values.
    rescaled = abs(spec.factor) != 1
    if rescaled and channel.is_scaled:
        findings.append(warning("scaled_twice", channel=channel.name, factor=spec.factor))
    if calibration:
        if stated and not rescaled:
            _check_signal_unit(channel, stated, calibration.signal_unit, column)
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


def _check_signal_unit(channel: Channel, stated: str, expected: str | None, column: Column) -> None:
    """A calibrated channel is in the unit of its points' signal; if they state none, at least not in that of a load."""
    fits = alike(stated, expected) if expected else not measures(stated, column.unit)
    if not fits:
        raise InputError(error("calibration_signal_unit", channel=channel.name, unit=stated, expected=expected or "—"))
