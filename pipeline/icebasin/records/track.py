"""Where the model is at each moment of a pass."""

from dataclasses import dataclass

import numpy as np

from icebasin.physics import Array
from icebasin.records.plateaus import BLOCKS, Span
from icebasin.stats.blocks import block_means


@dataclass(frozen=True)
class Track:
    """The `distance` run ahead since the log began, m, at the times `clock`, s.

    The bow's position along the tank is `origin + direction * distance`.
    """

    clock: Array
    distance: Array
    origin: float = 0.0
    direction: float = 1.0

    def at(self, time: float) -> float:
        return float(np.interp(time, self.clock, self.distance))

    def run_in(self, span: Span) -> float:
        return abs(self.at(span[1]) - self.at(span[0]))

    def distance_to(self, position: float) -> float:
        return self.direction * (position - self.origin)

    def time_at(self, distance: float, span: Span) -> float:
        """When `distance` is reached within `span`; its start or end if that is sooner or later."""
        times = np.linspace(span[0], span[1], 200)
        reached = np.maximum.accumulate(np.interp(times, self.clock, self.distance))
        return float(np.interp(distance, reached, times))


def find_track(time: Array, speed: Array | float, position: Array | None) -> Track:
    """From the `position` channel, m, or else from the `speed`, m/s, integrated from the log's start."""
    clock = np.concatenate([time[:1], block_means(time, BLOCKS), time[-1:]])
    speeds = _with_ends_repeated(block_means(np.broadcast_to(speed, time.shape), BLOCKS))
    advances = np.diff(clock) * (speeds[1:] + speeds[:-1]) / 2
    if position is None or np.ptp(position) == 0:
        return Track(clock, np.append(0.0, np.cumsum(advances)))
    places = _with_ends_repeated(block_means(position, BLOCKS))
    direction = 1.0 if np.diff(places) @ advances >= 0 else -1.0
    return Track(clock, direction * (places - places[0]), float(places[0]), direction)


def _with_ends_repeated(values: Array) -> Array:
    """As `np.pad` with the mode "edge", which is slow to start."""
    return np.concatenate([values[:1], values, values[-1:]])


def speed_from(time: Array, position: Array) -> Array:
    """The carriage may run either way along the tank's scale; its first long move is ahead."""
    clock, unique = np.unique(block_means(time, BLOCKS), return_index=True)
    place = block_means(position, BLOCKS)[unique]
    ahead = np.sign(place[np.argmax(np.abs(place - place[0]))] - place[0])
    return np.interp(time, clock, ahead * np.gradient(place, clock))
