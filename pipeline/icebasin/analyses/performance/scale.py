"""The balance of the ship's thrust and resistance."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from icebasin.analyses.common.grid import THICKEST_ICE
from icebasin.analyses.performance.plant import Propulsion
from icebasin.analyses.resistance.scale import Resistance
from icebasin.physics import Array, Flags, Values, motion
from icebasin.physics.propulsion import OperatingPoint
from icebasin.physics.roots import falling_root
from icebasin.stats.draws import ESTIMATE

# A steady speed is never quite reached, so a change of speed counts as over at this share of it.
SETTLED = 0.95


@dataclass(frozen=True)
class Ship:
    """The ship in one condition. `mass`, kg, includes the added mass, and is NaN where it is unknown.

    A `fraction` is a share of the installed power.
    """

    resistance: Resistance
    propulsion: Propulsion
    mass: float

    @property
    def condition(self) -> str:
        return self.resistance.condition

    def available(self, source: str, speed: Values, fraction: Values = 1.0) -> OperatingPoint:
        """The most that the propulsors pull at `speed`."""
        return self.propulsion.plant(source).available(speed, fraction)

    def steady(self, source: str, ice: str, thickness: Values, fraction: Values = 1.0) -> OperatingPoint:
        """Where thrust meets resistance."""
        return self.propulsion.plant(source).steady(partial(self.resistance.total, source, ice, thickness), fraction)

    def needed(self, source: str, ice: str, thickness: Values, speed: Values) -> tuple[Array, OperatingPoint]:
        """The share of the installed power that holds `speed`, and the state on it."""
        plant = self.propulsion.plant(source)
        resistance = self.resistance.total(source, ice, thickness, speed)
        fraction = plant.fraction_needed(speed, resistance)
        return fraction, plant.at_load(speed, resistance, fraction)

    def thickness_passed(self, source: str, ice: str, speed: Values, fraction: Values = 1.0) -> Array:
        """The thickest ice, m, in which `speed` is kept."""
        thrust = self.available(source, speed, fraction).effective_thrust
        left_for_ice = thrust - self.resistance.water.resistance(source, speed)

        def surplus(thickness: Array) -> Array:
            return left_for_ice - self.resistance.of_ice(source, ice, thickness, speed)

        return falling_root(surplus, 0.0, THICKEST_ICE)

    def speed_change(self, ice: str, thickness: float, speed: Array, powered: bool) -> tuple[Array, Array]:
        """Time, s, and distance, m, from the first of `speed` to each of the others, on full power or none."""
        net_force = -self.resistance.total(ESTIMATE, ice, thickness, speed)
        if powered:
            net_force = net_force + self.available(ESTIMATE, speed).effective_thrust
        return motion.speed_change(self.mass, speed, np.where(net_force == 0, np.nan, net_force)[0])

    def outside(self, ice: str, thickness: Values, point: OperatingPoint) -> Flags:
        """Whether the resistance or the propulsors' working at `point` lies outside the tests."""
        return self.resistance.outside(ice, thickness, point.speed) | self.propulsion.outside(point)
