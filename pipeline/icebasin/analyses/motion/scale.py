"""Gathering way on full power, and stopping with the power off."""

from dataclasses import dataclass

import numpy as np

from icebasin.analyses.performance.scale import SETTLED, Ship
from icebasin.physics import Array, motion
from icebasin.stats.draws import ESTIMATE

_POINTS = 201


@dataclass(frozen=True)
class History:
    """A manoeuvre from its beginning: m/s, s and m."""

    speed: Array
    time: Array
    distance: Array


def gathering_way(ship: Ship, ice: str, thickness: float, steady_speed: float) -> History:
    speed = motion.approach(0, steady_speed, SETTLED, _POINTS)
    return History(speed, *ship.speed_change(ice, thickness, speed, powered=True))


def stopping(ship: Ship, ice: str, thickness: float, steady_speed: float) -> History:
    # Water alone never quite stops a ship, and nor does ice with no resistance at rest.
    if ship.resistance.total(ESTIMATE, ice, thickness, 0.0).item() > 0:
        # The speeds close up towards rest, where she lingers if that resistance is small.
        speed = steady_speed * np.linspace(1, 0, _POINTS) ** 3
    else:
        speed = motion.approach(steady_speed, 0, SETTLED, _POINTS)
    return History(speed, *ship.speed_change(ice, thickness, speed, powered=False))
