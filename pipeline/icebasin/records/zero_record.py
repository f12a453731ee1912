"""A separate record at rest, on which several runs may be zeroed."""

import numpy as np

from icebasin.findings import InputError, error
from icebasin.physics import Array
from icebasin.readers.record import Record
from icebasin.records.rest import FEWEST_SAMPLES, RestReading, read_rest
from icebasin.records.series import bridge
from icebasin.stats.blocks import block_means, block_starts

_BLOCKS = 20
# Above these, in m/s and 1/s, the carriage or a shaft is under way. Shafts are often turned slowly for their zero.
_MOVING_SPEED, _MOVING_RATE = 0.01, 1.0
# Inertia shows in the force before the speed does.
_SHARE_OF_REST = 0.7


def read_zero_record(record: Record) -> dict[str, RestReading]:
    """The reading of each force channel that has one. If a run follows in the record, only the rest before it counts.

    Raises `InputError` if the record does not begin at rest.
    """
    signals = {name: values for name, values in record.signals.items() if np.isfinite(values).any()}
    if not signals:
        return {}
    samples = len(next(iter(signals.values())))
    time = np.arange(samples, dtype=float) if record.time is None else bridge(record.time)
    sets_off = _sets_off(signals, time)
    inside = slice(0, samples)
    if sets_off is not None:
        inside = slice(0, int(_SHARE_OF_REST * sets_off))
        if inside.stop < FEWEST_SAMPLES:
            raise InputError(error("zero_file_moving"))
    readings = {}
    for name, values in signals.items():
        if name.endswith(("speed", "_rate", "position")):
            continue
        reading = read_rest(time, values, inside)
        if reading is not None:
            readings[name] = reading
    return readings


def _sets_off(signals: dict[str, Array], time: Array) -> int | None:
    """The sample by which the carriage or a shaft may have started; None if none does."""
    starts = block_starts(len(time), min(_BLOCKS, len(time) // 5 + 1))
    moving = np.zeros(len(starts), bool)
    for name, values in signals.items():
        levels = block_means(bridge(values), len(starts))
        if name == "speed":
            moving |= np.abs(levels) > _MOVING_SPEED
        elif name.endswith("_rate"):
            moving |= np.abs(levels) > _MOVING_RATE
        elif name == "position":
            moving[:-1] |= np.abs(np.diff(levels)) > _MOVING_SPEED * np.diff(block_means(time, len(starts)))
    if not moving.any():
        return None
    return int(starts[np.argmax(moving)])
