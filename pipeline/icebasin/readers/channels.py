"""Finding a log's channels by name or number, and their units."""

import re
from difflib import SequenceMatcher

from icebasin.findings import Finding, InputError, error
from icebasin.readers import names
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.options import Source
from icebasin.units import convert, measures

_NEAREST = 8


def matching(log: Log, source: Source) -> list[Channel]:
    """The channels that `source` names, in the closest of the ways that fit any."""
    if isinstance(source, int):
        return [channel for channel in log.channels if channel.column == source]
    exact = [channel for channel in log.channels if source in (channel.name, channel.path)]
    whole = names.key(source)
    without_unit = names.key(names.split_unit(source)[0])
    if exact or not without_unit:
        return exact

    def by_name_and_unit(channel: Channel) -> bool:
        if channel.unit is None or whole == without_unit:
            return False
        return whole == names.key(channel.name + channel.unit)

    def by_any_name(channel: Channel) -> bool:
        return whole in map(names.key, (channel.name, channel.path, channel.alias))

    def by_name_alone(channel: Channel) -> bool:
        return without_unit in map(names.key, (channel.name, _short_name(channel)))

    for fits in (by_name_and_unit, by_any_name, by_name_alone):
        found = [channel for channel in log.channels if fits(channel)]
        if found:
            return found
    return []


def _short_name(channel: Channel) -> str:
    """Without the group, or the number of catman's amplifier channel."""
    return re.sub(r"\s+CH ?= ?\d+$", "", channel.name.removeprefix(f"{channel.group}/"))


def find(log: Log, source: Source) -> Channel | None:
    return _only(matching(log, source), source)


def find_ours(log: Log, name: str, unit: str) -> Channel | None:
    """The channel that goes by our `name`, in English or Russian."""
    ranks = {channel: names.match(_short_name(channel), name, unit) for channel in log.channels}
    best = min((rank for rank in ranks.values() if rank is not None), default=-1)
    return _only([channel for channel, rank in ranks.items() if rank == best], name)


def _only(found: list[Channel], source: Source) -> Channel | None:
    if len(found) > 1:
        raise InputError(error("channel_twice", channel=source, columns=[channel.column for channel in found]))
    return found[0] if found else None


def not_found(log: Log, name: str, source: Source) -> Finding:
    def likeness(channel: Channel) -> float:
        return SequenceMatcher(None, names.key(str(source)), names.key(channel.name)).ratio()

    channels = log.channels
    if isinstance(source, str):
        channels = sorted(channels, key=likeness, reverse=True)
    nearest = [channel.name for channel in channels[:_NEAREST]]
    return error("channel_unmapped", name=name, source=source, nearest=nearest)


def is_in_unit_of(channel: Channel, target: str) -> bool:
    """Whether the channel has a unit of the same kind as `target`."""
    unit = unit_of(channel, target)
    return bool(unit and measures(unit, target))


def unit_of(channel: Channel, target: str) -> str | None:
    """The unit that the file states, or else one of the right kind that ends the name."""
    return channel.unit or names.suffix_unit(channel.name, target)[1]


def in_si(values: Samples, channel: Channel, unit: str | None, target: str) -> Samples:
    if not unit or unit == target:
        return values
    try:
        return convert(values, unit, target)
    except InputError as fault:
        raise InputError(error("channel_unit", channel=channel.name, reason=fault.findings[0].text)) from None
