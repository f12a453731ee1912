"""The ship among the floes left by two icebreakers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from icebasin.analyses.common.ranges import Range
from icebasin.analyses.common.shafting import Shafting
from icebasin.analyses.escort.fit import FloeCoefficient
from icebasin.physics import Array, Flags, Values, escort
from icebasin.physics.propulsion import HIGHEST_SPEED
from icebasin.physics.roots import falling_root

PUBLISHED = [FloeCoefficient(*pair) for pair in zip(escort.FLOE_SIZES, escort.FLOE_COEFFICIENTS, strict=True)]
_MOST_PUBLISHED_SHAFTS = 3
# Resistance and power both rise with C_k, so the ends of its interval give theirs.
Level = Literal["value", "low", "high"]


@dataclass(frozen=True)
class Escorted:
    """`floes` go by rising size. Sizes and thicknesses are m, and speeds m/s."""

    floes: Sequence[FloeCoefficient]
    speed_unit: float
    shafting: Shafting

    @property
    def sizes(self) -> list[float]:
        return [floe.size for floe in self.floes]

    def resistance(self, floe_size: Values, thickness: Values, speed: Values, level: Level = "value") -> Values:
        known = np.maximum([getattr(floe, level) for floe in self.floes], 0)
        return escort.resistance(np.interp(floe_size, self.sizes, known), thickness, speed, self.speed_unit)

    def power(self, floe_size: Values, thickness: Values, speed: Values, level: Level = "value") -> Values:
        ship = self.shafting
        resistance = self.resistance(floe_size, thickness, speed, level)
        return escort.minimum_power(resistance, ship.diameter, ship.shafts, ship.controllable_pitch, ship.nozzle)

    def spare_power(self, floe_size: Values, thickness: Values, speed: Values) -> Array:
        return np.asarray(self.shafting.installed_power - self.power(floe_size, thickness, speed))

    def highest_speed(self, floe_size: Array, thickness: Array) -> Array:
        return falling_root(lambda speed: self.spare_power(floe_size, thickness, speed), 0.0, HIGHEST_SPEED)

    def widest_spacing(self, thickness: Array, speed: Array) -> Array:
        """The largest floes that the installed power manages; NaN if not even the smallest known."""
        smallest = self.sizes[0]
        widest = falling_root(lambda size: self.spare_power(size, thickness, speed), smallest, self.sizes[-1])
        return np.where(self.spare_power(smallest, thickness, speed) >= 0, widest, np.nan)

    def outside(self, floe_size: Values, thickness: Values, speed: Values) -> Flags:
        return (
            Range.of(self.sizes).excludes(floe_size)
            | Range(*escort.THICKNESS_RANGE).excludes(thickness)
            | Range(0, escort.HIGHEST_SPEED).excludes(speed)
            | (self.shafting.shafts > _MOST_PUBLISHED_SHAFTS)
        )
