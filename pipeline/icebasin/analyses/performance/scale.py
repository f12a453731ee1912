"""The balance of the ship's thrust and resistance."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from icebasin.analyses.common.grid import THICKEST_ICE
from icebasin.analyses.performance.plant import Propulsion
from icebasin.analyses.resistance.scale import Resistance
from icebasin.findings import Finding, warning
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

    def in_ice(self, ice: str) -> "Ship":
        """The ship with her propulsors working in this kind of ice. Only `[corrections] propeller_ice` changes them."""
        return replace(self, propulsion=replace(self.propulsion, ice=ice))

    def available(self, source: str, speed: Values, fraction: Values = 1.0) -> OperatingPoint:
        """The most that the propulsors pull at `speed`: clear of ice, unless the ship is `in_ice`."""
        return self.propulsion.plant(source).available(speed, fraction)

    def steady(self, source: str, ice: str, thickness: Values, fraction: Values = 1.0) -> OperatingPoint:
        """Where thrust meets resistance."""
        plant = self.in_ice(ice).propulsion.plant(source)
        return plant.steady(partial(self.resistance.total, source, ice, thickness), fraction)

    def needed(self, source: str, ice: str, thickness: Values, speed: Values) -> tuple[Array, OperatingPoint]:
        """The share of the installed power that holds `speed`, and the state on it."""
        plant = self.in_ice(ice).propulsion.plant(source)
        resistance = self.resistance.total(source, ice, thickness, speed)
        fraction = plant.fraction_needed(speed, resistance)
        return fraction, plant.at_load(speed, resistance, fraction)

    def thickness_passed(self, source: str, ice: str, speed: Values, fraction: Values = 1.0) -> Array:
        """The thickest ice, m, in which `speed` is kept."""
        thrust = self.in_ice(ice).available(source, speed, fraction).effective_thrust
        left_for_ice = thrust - self.resistance.water.resistance(source, speed)

        def surplus(thickness: Array) -> Array:
            return left_for_ice - self.resistance.of_ice(source, ice, thickness, speed)

        return falling_root(surplus, 0.0, THICKEST_ICE)

    def speed_change(self, ice: str, thickness: float, speed: Array, powered: bool) -> tuple[Array, Array]:
        """Time, s, and distance, m, from the first of `speed` to each of the others, on full power or none."""
        net_force = -self.resistance.total(ESTIMATE, ice, thickness, speed)
        if powered:
            net_force = net_force + self.in_ice(ice).available(ESTIMATE, speed).effective_thrust
        return motion.speed_change(self.mass, speed, np.where(net_force == 0, np.nan, net_force)[0])

    def outside(self, ice: str, thickness: Values, point: OperatingPoint) -> Flags:
        """Whether the resistance or the propulsors' working at `point` lies outside the tests."""
        return self.resistance.outside(ice, thickness, point.speed) | self.propulsion.outside(point)

    def doubts(self, point: OperatingPoint) -> list[Finding]:
        """Warnings of the short open-water curves, and the gaps in the propulsion runs, that `point` meets."""
        found = self.propulsion.short_curves(point)
        for start, end in self.propulsion.gaps_met(point):
            found.append(warning("interaction_gap", condition=self.condition, low=start, high=end))
        return found
