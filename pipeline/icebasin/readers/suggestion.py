"""A guess at a campaign's `[channels]`, from the names and units in a log."""

import json
import re

from icebasin.readers import names, timebase
from icebasin.readers.channels import is_in_unit_of, matching
from icebasin.readers.log import Channel, Log
from icebasin.readers.options import Source
from icebasin_schemas import inputs

KNOTS_OR_KILONEWTONS = ("kn", "KN", "Kn")
# For each of our channels: the names that suggest it, the likeliest first.
_HINTS = {
    "speed": (r"speed|veloc|скорост", r"^[uv]x?$"),
    "position": (r"posit|полож|путь", r"^x0?$"),
    "deflection": (r"deflect|прогиб", r"displac|stroke|extension|travel|перемещ"),
    "tow_force": (r"tow|drag|resist|букс|сопрот", r"^(f_?)?x$", r"force|load|сил[аы]|усил|нагруз", r"^[fr]$"),
}


def suggest(log: Log) -> dict[str, Source]:
    """For each of our channels that the log seems to have, its name there, or its column if the name is not enough."""
    clocks = timebase.time_channels(log)
    chosen = {}
    if len(clocks) == 1:
        chosen["time"] = clocks[0]
    for name in _HINTS:
        taken = [*clocks, *chosen.values()]
        likeliest = _likeliest(name, [channel for channel in log.channels if channel not in taken])
        if likeliest:
            chosen[name] = likeliest

    is_breakthrough = "deflection" in chosen and "tow_force" in chosen and "speed" not in chosen
    if is_breakthrough:
        chosen["force"] = chosen.pop("tow_force")
    else:
        chosen.pop("deflection", None)

    suggested: dict[str, Source] = {}
    for name, channel in chosen.items():
        name_is_unique = matching(log, channel.name) == [channel]
        suggested[name] = channel.name if name_is_unique else channel.column
    return suggested


def _likeliest(name: str, channels: list[Channel]) -> Channel | None:
    target = inputs.LOG[name].unit
    in_unit = [channel for channel in channels if is_in_unit_of(channel, target)]
    if target == "m/s":
        in_unit = [channel for channel in in_unit if channel.unit != "kN"]
    candidates = in_unit + [channel for channel in channels if not channel.unit]
    for channel in candidates:
        if names.match(channel.name, name, target) in (names.OWN_NAME, names.SYNONYM):
            return channel
    for hint in _HINTS[name]:
        for channel in candidates:
            if re.search(hint, channel.name, re.IGNORECASE):
                return channel
    # Only a speed or a force is told by its unit alone: a length may be anything.
    if len(in_unit) == 1 and target != "m" and in_unit[0].unit not in KNOTS_OR_KILONEWTONS:
        return in_unit[0]
    return None


def channels_block(suggested: dict[str, Source]) -> str:
    """The suggestion as TOML."""
    lines = ["[channels]"]
    for name, source in suggested.items():
        lines.append(f"{name} = {json.dumps(source, ensure_ascii=False)}")
    return "\n".join(lines)
