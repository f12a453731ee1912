"""The array solver against a loop of `scipy.optimize.brentq`: python benchmarks/solver.py"""

import math
import time

import numpy as np
from scipy.optimize import brentq

from icebasin.physics.propeller import HIGHEST_ADVANCE, BehindHull, OpenWaterCurve
from icebasin.physics.propulsion import Group, Interaction, Plant

DENSITY = 1025.0
EFFICIENCY = 0.95
# A synthetic ship: each group's number of shafts, diameter in m, and power in W.
SHAFTS = ((2, 5.6, 16e6), (1, 6.5, 20e6))
POINTS = 100_000


def k_t(j):
    return 0.45 - 0.3 * j - 0.1 * j * j


def k_q(j):
    return 0.06 - 0.03 * j - 0.015 * j * j


def behind_hull(j):
    """K_T and K_Q in a wake of 0.2."""
    return 1.01 * k_t(0.8 * j), 1.02 * k_q(0.8 * j)


def deduction(k_de):
    return 0.07 + 0.06 * k_de / (1 + k_de)


def resistance(at_rest, speed):
    return at_rest * (1 + 0.3 * speed)


def plant(shafts=SHAFTS, **limits):
    j = np.linspace(0, 1.2, 241)
    curve = OpenWaterCurve(j, k_t(j), k_q(j))
    groups = [Group(count, diameter, curve, power, EFFICIENCY, **limits) for count, diameter, power in shafts]
    curves = BehindHull.tabulated(*behind_hull(np.linspace(0, HIGHEST_ADVANCE, 20_001)))
    return Plant(groups, Interaction(deduction, [curves] * len(groups)), DENSITY)


def advance_at(k_dq):
    return brentq(lambda j: math.sqrt(j**3 / (2 * math.pi * behind_hull(j)[1])) - k_dq, 0, 1.5)


def speed_by_k_dq(at_rest, fraction):
    """The paper's own route, by K_DQ behind the hull, one point at a time."""
    disc_sum = sum(count * diameter**2 for count, diameter, _ in SHAFTS)

    def spare_thrust(speed):
        load = resistance(at_rest, speed)
        k_de = speed * math.sqrt(DENSITY * disc_sum / load)
        thrust = 0
        for count, diameter, power in SHAFTS:
            delivered = fraction * power * EFFICIENCY
            j = advance_at(speed * diameter * math.sqrt(DENSITY * speed / delivered))
            rate = speed / (j * diameter)
            thrust += count * behind_hull(j)[0] * DENSITY * rate**2 * diameter**4
        return (1 - deduction(k_de)) * thrust - load

    return brentq(spare_thrust, 0.01, 14)


def main():
    rng = np.random.default_rng(0)
    at_rest = rng.uniform(1e6, 3e6, POINTS)
    fraction = rng.uniform(0.6, 1, POINTS)
    ship = plant()

    began = time.process_time()
    together = ship.steady(lambda speed: resistance(at_rest, speed), fraction).speed
    array_seconds = time.process_time() - began

    began = time.process_time()
    one_by_one = list(map(speed_by_k_dq, at_rest.tolist(), fraction.tolist()))
    loop_seconds = time.process_time() - began

    difference = np.abs(together / one_by_one - 1).max()
    print(f"{loop_seconds / array_seconds:.0f} times faster in processor time, within {difference:.0e}")


if __name__ == "__main__":
    main()
