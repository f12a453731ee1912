"""The channels in a tree of named variables, as MATLAB and HDF5 files hold: real vectors, and columns of matrices."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

from icebasin.readers import names, source
from icebasin.readers.log import Channel, Stream

Tree = dict[str, Any]
"""Its values are trees, `Variable`s, numbers, text, and lists of text."""

_RATES = ("fs", "samplerate", "samplingrate", "samplefrequency", "samplingfrequency", "sampleratehz")
_STEPS = ("dt", "timestep", "sampleinterval", "samplinginterval")
_UNITS = ("unit", "units", "unitstring")
_COLUMN_NAMES = ("names", "channelnames", "columnnames", "channels", "columns", "labels", "header")
_NAMELESS = ("data", "value", "values", "y")


@dataclass
class Variable:
    """A numeric array not yet read. `shape` has no dimensions of length 1."""

    shape: tuple[int, ...]
    read: Callable[[], Any]
    attributes: Tree = field(default_factory=dict)


def streams_in(tree: Tree, group: str = "", step: float | None = None) -> Iterator[Stream]:
    step = _step(tree) or step
    signals = [name for name, node in tree.items() if isinstance(node, Variable) and not names.is_time(name)]
    for name, node in tree.items():
        if isinstance(node, dict):
            yield from streams_in(node, f"{group}/{name}".lstrip("/"), step)
        elif isinstance(node, Variable):
            source.check_size(8 * math.prod(node.shape), source.LARGEST_LOG)
            about = _about(tree, name, alone=signals == [name]) | node.attributes
            own = group.rpartition("/")[2] if name.lower() in _NAMELESS and signals == [name] else ""
            label = _fact(about, ("signalname", "label"), str) or own or name
            channel = Channel(label, _fact(about, _UNITS, str), step=_step(about) or step, group=group)
            yield from _streams(channel, node, about)


def _fact(tree: Tree, keys: tuple[str, ...], kind: type) -> Any:
    return next((value for name, value in tree.items() if names.key(name) in keys and isinstance(value, kind)), None)


def _step(tree: Tree) -> float | None:
    rate = _fact(tree, _RATES, float)
    return 1 / rate if rate else _fact(tree, _STEPS, float)


def _about(tree: Tree, name: str, alone: bool) -> Tree:
    """What a variable's neighbours say of it: `force_unit`, `units.force`, or catman's `Channel_1_Header`."""
    about = {key: value for key, value in tree.items() if alone or isinstance(value, list)}
    about |= {key.removeprefix(f"{name}_"): value for key, value in tree.items() if key.startswith(f"{name}_")}
    if name in (units := _fact(tree, _UNITS, dict) or {}):
        about["unit"] = units[name]
    header = tree.get(name.removesuffix("_Data") + "_Header")
    return about | header if isinstance(header, dict) else about


def _streams(channel: Channel, variable: Variable, about: Tree) -> Iterator[Stream]:
    @cache
    def read() -> Any:
        """With the packing of the netCDF conventions undone."""
        values = variable.read().reshape(variable.shape).astype(float)
        values[values == variable.attributes.get("_FillValue", math.nan)] = math.nan
        return values * variable.attributes.get("scale_factor", 1.0) + variable.attributes.get("add_offset", 0.0)

    def named(label: str, unit: str | None) -> Channel:
        name, in_name = names.split_unit(label)
        return replace(channel, name=name, unit=names.one_unit(in_name, names.bare_unit(unit or "")))

    def column(index: int) -> Any:
        return read().take(index, axis=int(variable.shape[1] <= variable.shape[0]))

    if len(variable.shape) == 1:
        yield named(channel.name, channel.unit), read
    elif len(variable.shape) == 2:
        source.check_width(width := min(variable.shape))
        lists = {key: value for key, value in about.items() if isinstance(value, list) and len(value) == width}
        labels = _fact(lists, _COLUMN_NAMES, list) or [f"{channel.name} {i + 1}" for i in range(width)]
        units = _fact(lists, _UNITS, list) or [channel.unit] * width
        for index, (label, unit) in enumerate(zip(labels, units, strict=True)):
            yield named(label, unit), partial(column, index)
