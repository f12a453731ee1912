"""The thickest ice that a force dives through, and the time in which the sea grows it."""

from dataclasses import dataclass

import numpy as np

from icebasin.analyses.breakthrough.scale import EVENT, FrozenIn
from icebasin.physics import Array, Flags, sea_ice
from icebasin.stats.draws import banded, interval

LONGEST_WINTER = 270 * sea_ice.DAY


@dataclass(frozen=True)
class DivingLimits:
    """For each available force, N, the thickness overcome, m: the `typical` with its interval, and the `safe`."""

    forces: Array
    typical: Array
    low: Array
    high: Array
    safe: Array
    outside_tests: Flags

    @classmethod
    def of(cls, frozen: FrozenIn, forces: Array) -> "DivingLimits":
        typical, low, high = banded("thickness", lambda source: frozen.thickest_broken(source, forces)).values()
        safe, _ = interval(np.atleast_2d(frozen.thickest_broken(EVENT, forces)))
        return cls(forces, typical, low, high, safe, frozen.outside(typical))

    def beyond_growth_law(self, air_temperature: float) -> Flags:
        """Where the ice would not grow so thick in one winter."""
        too_long = sea_ice.growth_time(self.typical, air_temperature) > LONGEST_WINTER
        too_thick = self.typical > sea_ice.THICKEST_FIRST_YEAR_ICE
        too_warm = air_temperature > sea_ice.SEA_FREEZING_POINT
        return np.asarray(too_long | too_thick | too_warm)
