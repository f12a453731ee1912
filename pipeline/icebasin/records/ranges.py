"""Checking a record's samples against the schema of a log."""

from functools import lru_cache

import numpy as np
import pandas as pd

from icebasin.physics import Array
from icebasin_schemas import Column, Table
from icebasin_schemas.rules import Fault
from icebasin_schemas.validate import find_faults


def sample_faults(log: Table, time: Array, channels: dict[str, Array]) -> list[Fault]:
    """One fault for each channel that has any; its `row` is the sample.

    A range holds for all the samples if it holds for the extremes, so pandera is given only those.
    """
    extremes = {name: _extremes(values) for name, values in channels.items()}
    back = 0
    if (time[1:] < time[:-1]).any():
        back = int(np.argmin(np.diff(time)))
    else:
        limits = {"time": time[[0, -1]]} | {name: channels[name][ends] for name, ends in extremes.items()}
        if all(_has_room(log[name], *values) for name, values in limits.items()):
            return []

    samples = np.unique([back, back + 1, *(sample for ends in extremes.values() for sample in ends)])
    columns = {"time": time, **channels}
    frame = pd.DataFrame({name: values[samples] for name, values in columns.items()}, samples)
    return list({fault.column: fault for fault in find_faults(log, frame)}.values())


def _extremes(values: Array) -> list[int]:
    """Where the least and the greatest are. The functions that pass over NaN copy the array, so they come second."""
    least = int(values.argmin())
    if np.isnan(values[least]):
        return [int(np.nanargmin(values)), int(np.nanargmax(values))]
    return [least, int(values.argmax())]


def _has_room(column: Column, least: float, greatest: float) -> bool:
    """Whether the schema allows even the next power of two, of either sign.

    pandera takes milliseconds to answer, and with this rounding one answer serves hundreds of logs.
    """
    size = max(abs(least), abs(greatest), 1.0)
    return _allows(column, float(np.exp2(np.ceil(np.log2(size)))))


@lru_cache(maxsize=1024)
def _allows(column: Column, size: float) -> bool:
    return not find_faults(Table("log", "One channel.", (column,)), pd.DataFrame({column.name: [-size, size]}))
