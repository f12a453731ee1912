"""The array solver against a loop of `scipy.optimize.brentq`: python benchmarks/solver.py"""

import math
import time

import numpy as np
from scipy.optimize import brentq

from icebasin.physics.propeller import OpenWaterCurve
from icebasin.physics.propulsion import Group, Interaction, Plant

DENSITY = 1025.0
SHAFTS = ((2, 5.6, 16e6), (1, 6.5, 20e6))


def k_t(j):
    return 0.45 - 0.3 * j - 0.1 * j * j


def k_q(j):
    return 0.06 - 0.03 * j - 0.015 * j * j


def plant(shafts=SHAFTS, **limits):
    j = np.linspace(0, 1.2, 241)
    groups = [Group(z, d, OpenWaterCurve(j, k_t(j), k_q(j)), p, 0.95, **limits) for z, d, p in shafts]

    def interaction(k_de):
        k = np.minimum(k_de, 1)
        return Interaction(0.07 + 0.06 * k, [1 + 0.07 * k] * len(groups), [1.02 + 0.05 * k] * len(groups))

    return Plant(groups, interaction, DENSITY)


def speed_by_k_dq(at_rest, fraction):
    """The paper's own route, one point at a time, against a resistance of at_rest·(1 + 0.3·v)."""

    def surplus(v):
        load = at_rest * (1 + 0.3 * v)
        k = min(v * math.sqrt(DENSITY * sum(z * d * d for z, d, _ in SHAFTS) / load), 1)
        thrust = 0
        for z, d, power in SHAFTS:
            k_dq = v * d * math.sqrt(DENSITY * v / (fraction * power * 0.95 / (1.02 + 0.05 * k)))
            j = brentq(lambda j, k_dq=k_dq: math.sqrt(j**3 / (2 * math.pi * k_q(j))) - k_dq, 0, 1.2)
            thrust += z * (1 + 0.07 * k) * k_t(j) * DENSITY * (v / j) ** 2 * d * d
        return thrust * (0.93 - 0.06 * k) - load

    return brentq(surplus, 0.01, 14)


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    at_rest, fraction = rng.uniform(1e6, 3e6, 100_000), rng.uniform(0.6, 1, 100_000)
    ship, began = plant(), time.perf_counter()
    fast = ship.steady(lambda v: at_rest * (1 + 0.3 * v), fraction).speed
    middle = time.perf_counter()
    slow = np.array(list(map(speed_by_k_dq, at_rest.tolist(), fraction.tolist())))
    ratio = (time.perf_counter() - middle) / (middle - began)
    print(f"{ratio:.0f} times faster, within {abs(fast / slow - 1).max():.0e}")
