"""The buoyancy that the body itself gains or loses in a breakthrough test: B = ρ·g·S·w, until it is under or out.

A slope counts as buoyancy only if it is measured well and agrees with the waterplane area S.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from icebasin.physics import Array
from icebasin.records.series import noise

# A measured slope over ρ·g·S. A waterplane is seldom as full as length × width, and may narrow with depth.
_LEAST_SHARE = 0.6
_GREATEST_SHARE = 1.25
_SLOPE_ERROR = 0.1  # the greatest standard error of a slope, as a share of it
_SLOPE_AGREEMENT = 0.2
_FEWEST_POINTS = 8


@dataclass(frozen=True)
class Buoyancy:
    """Grows by `slope`, N/m, from the travel `origin`, m, until its size is `limit`, N."""

    slope: float
    origin: float
    limit: float

    def at(self, travel: Array) -> Array:
        return np.clip(self.slope * np.maximum(travel - self.origin, 0), -self.limit, self.limit)


class _Line(NamedTuple):
    slope: float
    error: float


@dataclass(frozen=True)
class Stroke:
    """An envelope, with the sample of its `peak`. `scatter`, N, is how far a straight stretch may stray from a line."""

    travel: Array
    force: Array
    peak: int
    scatter: float

    @classmethod
    def of(cls, travel: Array, force: Array, peak: int) -> "Stroke":
        return cls(travel, force, peak, max(1.3 * noise(force), 0.001 * float(np.ptp(force))))

    @property
    def end_force(self) -> float:
        count = max(len(self.force) // 50, 1)
        return float(np.median(self.force[-count:]))

    @property
    def tail_start(self) -> float:
        """The travel beyond which the force falls no more; infinite if it falls to the end of the record."""
        travel = self.travel[self.peak :]
        force = smoothed(self.force[self.peak :])
        start = travel[np.argmax(force <= force.min() + 2 * self.scatter)]
        if travel[-1] - start < 0.15 * (travel[-1] - travel[0]):
            return np.inf
        return float(start)

    def buoyancy(self, slope: float, origin: float) -> Buoyancy:
        """The buoyancy of this `slope`, N/m, which grows no further than the force at the end."""
        if slope < 0 and np.isinf(self.tail_start):
            return Buoyancy(slope, origin, np.inf)
        return Buoyancy(slope, origin, max(self.end_force * np.sign(slope), 0.0))

    def allows(self, buoyancy: Buoyancy) -> bool:
        """Whether the force that it leaves to the ice is never a pull."""
        ice_force = smoothed(self.force - buoyancy.at(self.travel))[self.peak :]
        return bool(ice_force.min() > -max(0.01 * ice_force.max(), 2 * self.scatter))


def smoothed(force: Array) -> Array:
    return scipy.ndimage.median_filter(force, min(len(force) // 40, 25) | 1, mode="nearest")


def slack_line(stroke: Stroke, stiffness: float) -> tuple[float, float] | None:
    """The slope, N/m, of a slack that shows the `stiffness` ±ρ·g·S, and the force, N, at its start."""
    travel = stroke.travel - stroke.travel[0]
    force = stroke.force
    for length in travel[stroke.peak] * np.geomspace(0.8, 0.03, 30):
        if _straight_line(travel[travel <= length], force[travel <= length], stroke.scatter) is None:
            continue
        slack = travel <= 0.85 * length  # its very end may already bear on the ice
        line = _straight_line(travel[slack], force[slack], stroke.scatter)
        if line is None or not _shows(line, stiffness):
            return None
        start_force = float(np.mean(force[slack] - line.slope * travel[slack]))
        ice_force = force[stroke.peak] - start_force - line.slope * travel[stroke.peak]
        if ice_force < 0.3 * abs(line.slope) * travel[stroke.peak]:
            return None  # there is no slack, and this was the elastic line
        return line.slope, start_force
    return None


def ice_free_slope(travel: Array, force: Array, origin: float, stiffness: float, scatter: float) -> float | None:
    """The slope, N/m, of the longest stretch that shows the `stiffness` ±ρ·g·S and points at zero force at `origin`."""
    beyond = travel > origin
    travel = travel[beyond] - origin
    force = force[beyond]
    if len(travel) < _FEWEST_POINTS:
        return None
    for width in np.ptp(travel) * np.geomspace(1, 1 / 16, 9):
        for end in np.arange(travel.max(), travel.min() + 0.99 * width, -width / 4):
            inside = (travel >= end - width) & (travel <= end)
            line = _straight_line(travel[inside], force[inside], scatter)
            if line is None or not _shows(line, stiffness):
                continue
            from_origin = float(np.median(force[inside] / travel[inside]))
            if abs(line.slope - from_origin) < _SLOPE_AGREEMENT * abs(from_origin):
                return from_origin
    return None


def has_knee(stroke: Stroke, origin: float, stiffness: float) -> bool:
    """Whether the slope changes by the `stiffness` ±ρ·g·S just where the buoyancy would reach the level of the tail."""
    depth = stroke.end_force / stiffness
    if depth <= 0:
        return False
    from_knee = stroke.travel - origin - depth
    for reach in (0.5 * depth, 0.3 * depth, 0.15 * depth):
        near = np.abs(from_knee) < reach
        before = near & (from_knee < 0)
        after = near & (from_knee >= 0)
        first = _straight_line(stroke.travel[before], stroke.force[before], stroke.scatter)
        second = _straight_line(stroke.travel[after], stroke.force[after], stroke.scatter)
        if first is None or second is None:
            continue
        is_measured = np.hypot(first.error, second.error) < _SLOPE_ERROR * abs(stiffness)
        if is_measured and abs((first.slope - second.slope) / stiffness - 1) < _SLOPE_AGREEMENT:
            return True
    return False


def _shows(line: _Line, stiffness: float) -> bool:
    is_measured = line.error < _SLOPE_ERROR * abs(line.slope)
    return is_measured and _LEAST_SHARE < line.slope / stiffness < _GREATEST_SHARE


def _straight_line(travel: Array, force: Array, scatter: float) -> _Line | None:
    """The least-squares slope with its standard error; None if the samples are too few or not on a line."""
    if len(travel) < _FEWEST_POINTS or np.ptp(travel) == 0:
        return None
    along = travel - travel.mean()
    slope = along @ force / (along @ along)
    residual = np.std(force - slope * along, ddof=2)
    if residual > scatter:
        return None
    return _Line(float(slope), float(residual / np.sqrt(along @ along)))
