"""A ship in a ridge: M·V·dV/dx = N(V) − F(x), the equation of straight-line motion taken along her track.

N is her thrust less the resistance of the water and the level ice. F is what the ridge adds, at any speed.
"""

from dataclasses import dataclass

import numpy as np

from icebasin.physics import Array, Values


@dataclass(frozen=True)
class Ramming:
    """A ship and a ridge, in several draws.

    Attributes
    ----------
    mass : M, with the added mass, kg.
    net_force : N (draws, speeds), N, at evenly spaced speeds from rest to `top_speed`, m/s.
    ridge_force : F (draws, stretches), N, the mean over each stretch of the crossing.
    lengths : those of the stretches, m.
    """

    mass: float
    net_force: Array
    top_speed: float
    ridge_force: Array
    lengths: Array

    def ram(self, speed: Values) -> tuple[Array, Array]:
        """One ram from each `speed`, m/s, by the midpoint rule in kinetic energy.

        Returns
        -------
        How far she gets, m, which is the whole crossing if she passes; and the speed left to her then, m/s, which is
        0 if she stops. Both are (draws, cases).
        """
        energy = 0.5 * self.mass * np.square(speed) + np.zeros((len(self.net_force), 1))
        reach = np.zeros_like(energy)
        stopped = np.zeros(energy.shape, bool)
        for stretch, length in enumerate(self.lengths):
            after = self._energy_after(energy, stretch, length)
            stops = after <= 0
            share = np.divide(energy, energy - after, out=np.where(stops, 0.0, 1.0), where=after < 0)
            reach += np.where(stopped, 0.0, share * length)
            stopped |= stops
            energy = np.where(stopped, 0.0, after)
        return np.where(np.isnan(energy), np.nan, reach), self._speed(energy)

    def least_speed(self) -> Array:
        """The least speed at which she passes, m/s, as (draws, 1); infinite if it is above `top_speed`.

        The equation is integrated back from rest at the far side. Where thrust alone will do, she needs no way on.
        """
        energy = np.zeros((len(self.net_force), 1))
        for stretch in reversed(range(len(self.lengths))):
            energy = np.maximum(self._energy_after(energy, stretch, -self.lengths[stretch]), 0.0)
        speed = self._speed(energy)
        return np.where(speed > self.top_speed, np.inf, speed)

    def _energy_after(self, energy: Array, stretch: int, distance: float) -> Array:
        ridge_force = self.ridge_force[:, [stretch]]
        halfway = energy + 0.5 * distance * (self._net_force_at(energy) - ridge_force)
        return energy + distance * (self._net_force_at(halfway) - ridge_force)

    def _speed(self, energy: Array) -> Array:
        return np.sqrt(2 * np.maximum(energy, 0.0) / self.mass)

    def _net_force_at(self, energy: Array) -> Array:
        steps = self.net_force.shape[1] - 1
        place = steps * np.minimum(np.nan_to_num(self._speed(energy)) / self.top_speed, 1.0)
        below = np.minimum(place.astype(int), steps - 1)
        lower = np.take_along_axis(self.net_force, below, axis=1)
        upper = np.take_along_axis(self.net_force, below + 1, axis=1)
        return lower + (place - below) * (upper - lower)
