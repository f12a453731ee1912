"""The channels in a tree of named variables, as MATLAB and HDF5 files hold: real vectors, and columns of matrices."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from icebasin.readers import names, source
from icebasin.readers.log import Channel, Samples, Stream

Numbers = NDArray[np.number]
Node: TypeAlias = "Tree | Variable | float | str | Sequence[Node] | None"
Tree = dict[str, Any]
"""A group or structure, whose values are `Node`s."""
Fact = TypeVar("Fact")

_RATES = ("fs", "samplerate", "samplingrate", "samplefrequency", "samplingfrequency", "sampleratehz")
_STEPS = ("dt", "timestep", "sampleinterval", "samplinginterval")
_UNITS = ("unit", "units", "unitstring")
_COLUMN_NAMES = ("names", "channelnames", "columnnames", "channels", "columns", "labels", "header")
_NAMELESS = ("data", "value", "values", "y")


@dataclass
class Variable:
    """A numeric array not yet read. `shape` has no dimensions of length 1."""

    shape: tuple[int, ...]
    read: Callable[[], Numbers]
    attributes: Tree = field(default_factory=dict)


def streams_in(tree: Tree, group: str = "", step: float | None = None) -> Iterator[Stream]:
    """The channels of `tree` and of the trees within it. `step` [s] holds where they state none."""
    step = _step(tree) or step
    signals = [name for name, node in tree.items() if isinstance(node, Variable) and not names.is_time(name)]
    for name, node in tree.items():
        if isinstance(node, dict):
            yield from streams_in(node, f"{group}/{name}".lstrip("/"), step)
        elif isinstance(node, Variable):
            source.check_size(8 * math.prod(node.shape), source.LARGEST_LOG)
            alone = signals == [name]
            about = _about(tree, name, alone) | node.attributes
            label = _fact(about, ("signalname", "label"), str)
            if not label and alone and name.lower() in _NAMELESS:
                _, _, label = group.rpartition("/")
            channel = Channel(label or name, _fact(about, _UNITS, str), step=_step(about) or step, group=group)
            yield from _streams(channel, node, about)


def _fact(tree: Tree, keys: tuple[str, ...], kind: type[Fact]) -> Fact | None:
    """The first value of this kind under one of the names `keys`."""
    for name, value in tree.items():
        if names.key(name) in keys and isinstance(value, kind):
            return value
    return None


def _step(tree: Tree) -> float | None:
    rate = _fact(tree, _RATES, float)
    if rate:
        return 1 / rate
    return _fact(tree, _STEPS, float)


def _about(tree: Tree, name: str, alone: bool) -> Tree:
    """What a variable's neighbours say of it: `force_unit`, `units.force`, or catman's `Channel_1_Header`."""
    about = {key: value for key, value in tree.items() if alone or isinstance(value, list)}
    prefix = f"{name}_"
    for key, value in tree.items():
        if key.startswith(prefix):
            about[key.removeprefix(prefix)] = value
    units = _fact(tree, _UNITS, dict)
    if units and name in units:
        about["unit"] = units[name]
    header = tree.get(name.removesuffix("_Data") + "_Header")
    if isinstance(header, dict):
        about |= header
    return about


def _streams(channel: Channel, variable: Variable, about: Tree) -> Iterator[Stream]:
    @cache
    def read() -> Samples:
        """With the packing of the netCDF conventions undone."""
        values = variable.read().reshape(variable.shape).astype(float)
        values[values == variable.attributes.get("_FillValue", math.nan)] = math.nan
        return values * variable.attributes.get("scale_factor", 1.0) + variable.attributes.get("add_offset", 0.0)

    def named(label: str, unit: str | None) -> Channel:
        name, in_name = names.split_unit(label)
        return replace(channel, name=name, unit=names.one_unit(in_name, names.bare_unit(unit or "")))

    def column(index: int) -> Samples:
        rows, columns = variable.shape
        channel_axis = 1 if columns <= rows else 0  # there are more samples than channels
        return np.asarray(read().take(index, axis=channel_axis))

    if len(variable.shape) == 1:
        yield named(channel.name, channel.unit), read
    elif len(variable.shape) == 2:
        width = min(variable.shape)
        source.check_width(width)
        lists = {key: value for key, value in about.items() if isinstance(value, list) and len(value) == width}
        labels = _fact(lists, _COLUMN_NAMES, list) or [f"{channel.name} {i + 1}" for i in range(width)]
        units = _fact(lists, _UNITS, list) or [channel.unit] * width
        for index, (label, unit) in enumerate(zip(labels, units, strict=True)):
            yield named(label, unit), partial(column, index)
