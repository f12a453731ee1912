"""A diagram's `zero_file`: a stroke of the same body with no ice, or a record at rest."""

from typing import NamedTuple

import numpy as np

from icebasin.findings import InputError, error
from icebasin.physics import Array
from icebasin.readers.record import Record
from icebasin.records.envelope import on_envelope
from icebasin.records.series import bridge, noise
from icebasin.stats.blocks import block_means

ICE_FREE_STROKE = "ice_free_stroke"
"""The cell in which a diagram's row carries what was read in its `zero_file`."""
_MOST_SAMPLES = 20000
_POINTS = 100
_LEAST_STROKE = 0.002  # m; a gauge at rest may creep by less


class IceFreeStroke(NamedTuple):
    """The `force`, N, against the rising `travel`, m, with the signs of the log. A record at rest has one point.

    They are lists, so that they can be part of the cache's key.
    """

    travel: list[float]
    force: list[float]

    @property
    def is_at_rest(self) -> bool:
        return len(self.travel) == 1

    @property
    def hump(self) -> float:
        """How far the force goes one way and then back, N. Buoyancy only grows or only falls with depth."""
        force = np.array(self.force)
        fall = np.maximum.accumulate(force) - force
        rise = force - np.minimum.accumulate(force)
        return float(min(fall.max(), rise.max()))

    def at(self, travel: Array) -> Array:
        return np.interp(travel, self.travel, self.force)

    def covers(self, first: float, last: float) -> bool:
        """Whether it spans the travel from `first` to `last`, m."""
        margin = 0.02 * (self.travel[-1] - self.travel[0])
        return self.travel[0] - margin <= min(first, last) and max(first, last) <= self.travel[-1] + margin


def read_ice_free_stroke(record: Record, file: str) -> IceFreeStroke:
    """Only the way in is read, as in the diagram itself. Raises `InputError` if the record has no force."""
    signals = {name: values for name, values in record.signals.items() if np.isfinite(values).any()}
    if "force" not in signals:
        raise InputError(error("zero_file_lacks", zero_file=file, channels=["force"]))
    force = block_means(bridge(signals["force"]), _MOST_SAMPLES)
    at_rest = IceFreeStroke([0.0], [float(np.median(force))])
    if "deflection" not in signals:
        # With no travel to go by, only a steady force shows that the ram stood still.
        if np.ptp(block_means(force, 10)) > max(6 * noise(force), 0.01 * np.abs(force).max()):
            raise InputError(error("zero_file_lacks", zero_file=file, channels=["deflection"]))
        return at_rest

    travel = block_means(bridge(signals["deflection"]), _MOST_SAMPLES)
    from_start = travel - travel[0]
    farthest = from_start[np.argmax(np.abs(from_start))]
    if abs(farthest) < max(_LEAST_STROKE, 10 * noise(travel)):
        return at_rest
    kept = on_envelope(travel * np.sign(farthest))
    travel = travel[kept]
    force = force[kept]
    order = np.argsort(travel)
    return IceFreeStroke(block_means(travel[order], _POINTS).tolist(), block_means(force[order], _POINTS).tolist())
