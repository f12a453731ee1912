"""The ship's loads at a drift angle, and whether she holds her course against them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from icebasin.analyses.load_coefficients.fit import Hull
from icebasin.analyses.performance.scale import Ship
from icebasin.analyses.resistance.scale import Resistance
from icebasin.physics import Array, Flags, Values, drift
from icebasin.physics.holding import Unit, least_thrust_share
from icebasin.stats.draws import ESTIMATE

# The loads jump just above 0°, hence the second angle.
SEARCHED_ANGLES = (0.0, 0.01, 1.0, 2.0, 4.0, 7.0, 10.0)
_HALVINGS = 6


@dataclass(frozen=True)
class Courses:
    """For each case: thickness, m, speed, m/s, drift angle, degrees, and the channel's width over the beam."""

    thickness: Array
    speed: Array
    drift_angle: Array
    channel_width: Array

    def take(self, rows: Flags) -> "Courses":
        return Courses(self.thickness[rows], self.speed[rows], self.drift_angle[rows], self.channel_width[rows])

    @property
    def ice_drift_speed(self) -> Array:
        return self.speed * np.tan(np.radians(self.drift_angle))


@dataclass(frozen=True)
class DriftLoads:
    """The ice loads on the ship in one kind of ice. The channel's axis may pass `through_stem`."""

    resistance: Resistance
    ice: str
    hull: Hull
    through_stem: bool

    def coefficients(self, source: str, thickness: Values, speed: Values) -> tuple[Values, Values]:
        """k_S and k_d."""
        return self.hull.load_coefficients(partial(self.resistance.of_ice, source, self.ice, thickness), speed)

    def on(self, source: str, courses: Courses) -> list[Array]:
        """Resistance, N, side force, N, and moment, N·m."""
        # The integrals depend on the angle and the channel alone, so each such pair is worked out once.
        pairs = [courses.drift_angle, courses.channel_width * self.hull.beam]
        (angle, width), pair_of_case = np.unique(pairs, axis=1, return_inverse=True)
        unit = drift.unit_loads(self.hull.waterline, self.hull.friction, angle, width, self.through_stem)
        pair_of_case = pair_of_case.ravel()
        by_case = drift.UnitLoads(unit.static[:, pair_of_case], unit.dynamic[:, pair_of_case])
        return by_case.loads(*self.coefficients(source, courses.thickness, courses.speed), courses.speed)

    def along_waterline(self, thickness: float, speed: float, angle: float, channel_width: float, side: int) -> Array:
        """The load, N/m, on each panel of one `side`."""
        k_s, k_d = self.coefficients(ESTIMATE, thickness, speed)
        width = channel_width * self.hull.beam
        breadth, normal_share = drift.contact(self.hull.waterline, side, angle, width, self.through_stem)
        return np.ravel(k_s * breadth + k_d * speed * normal_share)

    def outside(self, courses: Courses) -> Flags:
        untested = self.resistance.outside(self.ice, courses.thickness, courses.speed)
        return untested | (np.abs(courses.drift_angle) > drift.HIGHEST_PUBLISHED_ANGLE)


@dataclass(frozen=True)
class PlacedShaft:
    """One shaft: the index of its group, its number within it from 1, and its place and steering."""

    group: int
    number: int
    unit: Unit


@dataclass(frozen=True)
class Allocation:
    """The least `share` of thrust (cases), the `forces` (cases, shafts, 2) and `available` thrust (cases, shafts)."""

    share: Array
    forces: Array
    available: Array


@dataclass(frozen=True)
class CourseKeeping:
    loads: DriftLoads
    ship: Ship
    shafts: Sequence[PlacedShaft]

    def allocate(self, courses: Courses) -> Allocation:
        resistance, side_force, moment = self.loads.on(ESTIMATE, courses)
        resistance = resistance + self.ship.resistance.water.resistance(ESTIMATE, courses.speed)
        point = self.ship.available(ESTIMATE, courses.speed)
        available = np.vstack([(1 - point.t) * point.shafts[shaft.group].thrust for shaft in self.shafts]).T
        units = [shaft.unit for shaft in self.shafts]
        share, forces = least_thrust_share(units, available, np.vstack([resistance, side_force, moment]).T)
        return Allocation(share, forces, available)

    def largest_angle(self, courses: Courses) -> Array:
        """The angle up to which each course is held, found by steps and then by halving; NaN if none is."""
        held = np.full(len(courses.speed), np.nan)
        lost = np.full(len(courses.speed), np.nan)

        def attempt(rows: Flags, angle: Array) -> None:
            if rows.any():
                holds = self.allocate(replace(courses, drift_angle=angle).take(rows)).share <= 1
                held[rows] = np.where(holds, angle[rows], held[rows])
                lost[rows] = np.where(holds, lost[rows], angle[rows])

        for angle in SEARCHED_ANGLES:
            attempt(np.isnan(lost), np.full(len(held), angle))
        for _ in range(_HALVINGS):
            attempt(held + SEARCHED_ANGLES[1] < lost, (held + lost) / 2)
        return held
