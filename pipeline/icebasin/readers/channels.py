"""Finding a log's channels by name or number, and their units."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher

from icebasin.findings import Finding, InputError, error
from icebasin.readers import names
from icebasin.readers.log import Channel, Log, Samples
from icebasin.readers.options import Source
from icebasin.units import convert

_NEAREST = 8


def matching(log: Log, source: Source) -> list[Channel]:
    """The channels that `source` names, in the closest of the ways that fit any."""
    if isinstance(source, int):
        return [channel for channel in log.channels if channel.column == source]
    whole, bare = names.key(source), names.key(names.split_unit(source)[0])
    ways: list[Callable[[Channel], bool]] = [
        lambda c: source in (c.name, c.path),
        lambda c: names.key(c.name + (c.unit or "")) == whole and c.unit is not None and whole != bare,
        lambda c: whole in (names.key(c.name), names.key(c.path), names.key(c.alias)),
        lambda c: bare in (names.key(c.name), names.key(_short_name(c))),
    ]
    return next((found for way in ways[: None if bare else 1] if (found := list(filter(way, log.channels)))), [])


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

    nearest = sorted(log.channels, key=likeness, reverse=True) if isinstance(source, str) else log.channels
    return error("channel_unmapped", name=name, source=source, nearest=[c.name for c in nearest[:_NEAREST]])


def unit_of(channel: Channel, target: str) -> str | None:
    """The unit that the file states, or else one of the right kind that ends the name."""
    return channel.unit or names.suffix_unit(channel.name, target)[1]


def in_si(values: Samples, channel: Channel, unit: str | None, target: str) -> Samples:
    try:
        return convert(values, unit, target) if unit and unit != target else values
    except InputError as fault:
        raise InputError(error("channel_unit", channel=channel.name, reason=fault.findings[0].text)) from None
