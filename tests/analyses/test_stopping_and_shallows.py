"""Stopping against closed forms, and what running into the shallows flags. The ships are synthetic."""

from dataclasses import dataclass
from math import atan, log, sqrt
from types import SimpleNamespace

import numpy as np
import pytest

from icebasin.analyses.motion.scale import stopping
from icebasin.analyses.shallow_water.scale import entering_shallows
from icebasin.physics import motion
from icebasin.physics.propulsion import HIGHEST_SPEED

MASS, SPEED = 2e7, 4.0


def stopped_by(resistance):
    ship = SimpleNamespace(
        resistance=SimpleNamespace(total=lambda source, ice, thickness, speed: np.array(resistance(speed))),
        speed_change=lambda ice, thickness, speed, powered: motion.speed_change(MASS, speed, -resistance(speed)),
    )
    history = stopping(ship, "broken", 1.0, SPEED)
    return history.time[-1], history.distance[-1]


@pytest.mark.parametrize("at_rest", [1e6, 1e3, 10, 1e-3])
def test_stopping_against_a_linear_resistance_however_small_at_rest(at_rest):
    time = MASS / 3e5 * log(1 + 3e5 * SPEED / at_rest)
    distance = (MASS * SPEED - at_rest * time) / 3e5
    assert stopped_by(lambda speed: at_rest + 3e5 * speed) == pytest.approx((time, distance))


@pytest.mark.parametrize("at_rest", [1e6, 1e3, 10])
def test_stopping_against_a_quadratic_resistance(at_rest):
    time = MASS / sqrt(at_rest * 5e4) * atan(SPEED * sqrt(5e4 / at_rest))
    distance = MASS / (2 * 5e4) * log(1 + 5e4 * SPEED**2 / at_rest)
    assert stopped_by(lambda speed: at_rest + 5e4 * speed**2) == pytest.approx((time, distance), rel=0.005)


def test_stopping_against_a_constant_resistance():
    expected = MASS * SPEED / 1e6, MASS * SPEED**2 / 2e6
    assert stopped_by(lambda speed: 1e6 + 0 * speed) == pytest.approx(expected)


def test_a_speed_beyond_a_steady_one_is_never_reached():
    time, distance = motion.speed_change(1.0, np.arange(4.0), np.array([2.0, 1.0, -1.0, 1.0]))
    assert time == pytest.approx([0, log(2), np.nan, np.nan], nan_ok=True)
    assert np.isnan(distance[2:]).all()


@dataclass
class SteadyShip:
    """She makes `speed`, and her propulsors were tested up to `tested_speed`. Her resistance was tested at all."""

    speed: float
    tested_speed: float = np.inf
    resistance = SimpleNamespace(loading=SimpleNamespace(depth=12.0, draft=8.0))

    @property
    def propulsion(self):
        return SimpleNamespace(outside=lambda point: point.speed > self.tested_speed)

    def in_ice(self, ice):
        return self

    def available(self, source, speed):
        return SimpleNamespace(speed=speed, effective_thrust=1e6 + 0 * speed, power=1e7 + 0 * speed)

    def steady(self, source, ice, thickness):
        return self.available(source, np.array([self.speed]))

    def needed(self, source, ice, thickness, speed):
        return 1.0, self.available(source, speed)

    def outside(self, ice, thickness, point):
        return self.propulsion.outside(point)

    def speed_change(self, ice, thickness, speed, powered):
        return motion.speed_change(MASS, speed, 1e5 * (self.speed - speed))


@pytest.mark.parametrize(("deep", "shallow", "outside"), [(6, 6, False), (4.5, 6, True), (6, 4.5, True), (6, 3, True)])
def test_the_propulsors_of_both_ships_count_at_every_speed_that_is_used(deep, shallow, outside):
    found = entering_shallows(SteadyShip(5.0, deep), SteadyShip(4.0, shallow), "level", np.ones(1))
    assert found["extrapolated"].item() == outside
    assert found["slowing_time"] == pytest.approx([MASS / 1e5 * log(20)])


def test_the_end_of_the_search_is_no_speed():
    found = entering_shallows(SteadyShip(HIGHEST_SPEED), SteadyShip(4.0), "level", np.ones(1))
    assert found["speed"].item() == 4
    for name in ("deep_speed", "speed_loss", "thrust_loss", "power_added", "slowing_time", "closing_distance"):
        assert np.isnan(found[name]).all(), name
