"""The hull, and its towed runs as coefficients."""

from dataclasses import dataclass

import numpy as np

from icebasin.physics import GRAVITY, Array, Flags, Values, open_water
from icebasin.physics.similarity import AREA, LENGTH, to_model
from icebasin.stats.regression import distinct

_DISTINCT_SPEED = 1.02


@dataclass(frozen=True)
class WettedHull:
    """Length, m, wetted surface, m², and beam, m, of the ship or of the model. The beam is NaN if not stated."""

    length: float
    surface: float
    beam: float

    def shrunk(self, scale: float) -> "WettedHull":
        length = to_model(self.length, LENGTH, scale)
        return WettedHull(length, to_model(self.surface, AREA, scale), to_model(self.beam, LENGTH, scale))

    def froude(self, speed: Values) -> Array:
        return np.asarray(speed / np.sqrt(GRAVITY * self.length))


@dataclass(frozen=True)
class Tows:
    """Each run's Froude number, Reynolds number and C_T, in its own water."""

    froude: Array
    reynolds: Array
    total: Array

    @classmethod
    def of(cls, hull: WettedHull, speed: Array, force: Array, density: Array, viscosity: Array) -> "Tows":
        reynolds = np.asarray(open_water.reynolds_number(speed, hull.length, viscosity))
        return cls(hull.froude(speed), reynolds, force / (0.5 * density * hull.surface * speed**2))

    @property
    def friction(self) -> Array:
        """Each run's C_F."""
        return np.asarray(open_water.friction_ittc57(self.reynolds))

    def friction_at(self, froude: Array) -> Array:
        """The model's C_F at other Froude numbers, in the water of most of its runs."""
        reynolds = np.maximum(froude * np.median(self.reynolds / self.froude), self.reynolds.min() / 2)
        return np.asarray(open_water.friction_ittc57(reynolds))

    def off_neighbours(self, k: float) -> Array:
        """The share by which each run exceeds what the runs on either side give for it; zero for the end ones."""
        order = np.argsort(self.froude)
        viscous = (1 + k) * self.friction
        residuary = self.total - viscous
        shares = np.zeros(len(order))
        for before, run, after in zip(order, order[1:], order[2:], strict=False):
            sides = [before, after]
            expected = viscous[run] + np.interp(self.froude[run] ** 4, self.froude[sides] ** 4, residuary[sides])
            shares[run] = self.total[run] / expected - 1
        return shares

    def take(self, chosen: Flags) -> "Tows":
        return Tows(self.froude[chosen], self.reynolds[chosen], self.total[chosen])


def count_speeds(speed: Array) -> int:
    return len(distinct(speed, _DISTINCT_SPEED))
