"""A synthetic towing tank whose wake and thrust deduction follow the thrust loading, a form that no fit assumes."""

from dataclasses import dataclass
from math import log10, pi, sqrt

import numpy as np
import pandas as pd
from scipy.optimize import brentq

SCALE, DENSITY, POWER = 25.0, 1000.0, 8e6
TOWED = (0.1, 0.2, 0.4, 0.7, 1.0, 1.1, 1.3, 1.5, 1.7, 1.9, 2.1)
# The model's speed and rate; with no rate she propels herself.
BOLLARD = [(0, 9), (0, 11), (0, 13)]
SELF_PROPELLED = [(speed, None) for speed in TOWED[-6:]]
OVERLOAD = [(speed, rate) for speed in (0, 0.2, 0.4, 0.7, 1.0, 1.5) for rate in (10, 13)]


def water(speed):
    """The resistance, N, of the 5 m model."""
    if speed == 0:
        return 0.0
    friction = 0.075 / (log10(speed * 5 / 1e-6) - 2) ** 2
    return (1.2 * friction + 3e-4 + 0.2 * (speed**2 / 49) ** 2) * 0.5 * DENSITY * 6 * speed**2


@dataclass(frozen=True)
class Tank:
    """`fading` is the share of the wake that is gone at the bollard. `in_ice` is the thrust lost and torque added."""

    wake: float = 0.2
    fading: float = 0.0
    deduction: tuple[float, float] = (0.05, 0.18)
    ducted: bool = False
    groups: tuple[tuple[str, int, float], ...] = (("wing", 2, 4.6),)
    in_ice: tuple[float, float] = (0.0, 0.0)

    def open_water(self, j):
        if self.ducted:
            return 0.52 - 0.62 * j + 0.22 * j**2 - 0.2 * j**3, 0.045 - 0.003 * j - 0.034 * j**2
        return 0.4 - 0.3 * j - 0.12 * j**2, 0.052 - 0.032 * j - 0.014 * j**2

    def shaft(self, index, speed, rate, scale, in_ice=False):
        """Thrust and torque. Each further group lies in a deeper wake."""
        diameter = self.groups[index][2] / scale
        j = speed / (rate * diameter)
        k_t, k_q = self.open_water(j * (1 - (self.wake + 0.08 * index) * (1 - self.fading * np.exp(-j / 0.35))))
        loss, gain = self.in_ice if in_ice else (0, 0)
        unit = DENSITY * rate**2 * diameter**4
        return 0.99 * (1 - loss) * k_t * unit, 1.02 * (1 + gain) * k_q * unit * diameter

    def pull(self, speed, rates, scale, in_ice=False):
        thrust = area = 0
        for index, (_, count, diameter) in enumerate(self.groups):
            thrust += count * self.shaft(index, speed, rates[index], scale, in_ice)[0]
            area += count * pi * (diameter / scale) ** 2 / 4
        # The ideal efficiency of a disc: 0 at the bollard.
        ideal = 2 * speed / (speed + sqrt(speed**2 + 2 * max(thrust, 1e-9) / (DENSITY * area)))
        return (1 - np.interp(ideal, (0, 0.8), self.deduction)) * thrust

    def ship_pull(self, speed, fraction=1.0, in_ice=False):
        def rate(index):
            def spare(n):
                return 2 * pi * n * self.shaft(index, speed, n, 1, in_ice)[1] - fraction * POWER

            return brentq(spare, speed / self.groups[index][2] / 3 + 1e-6, 20)

        return self.pull(speed, [rate(index) for index in range(len(self.groups))], 1, in_ice)

    def ship_power(self, speed, resistance, in_ice=False):
        fraction = brentq(lambda share: self.ship_pull(speed, share, in_ice) - resistance, 1e-6, 20)
        return fraction * POWER * sum(count for _, count, _ in self.groups)

    def propelled(self, speed, rate, scatter, in_ice=False):
        count = len(self.groups)
        if rate is None:
            rate = brentq(lambda n: self.pull(speed, [n] * count, SCALE) - 0.65 * water(speed), 3 * speed, 30)
        pull = self.pull(speed, [rate] * count, SCALE, in_ice)
        run = {"kind": "propulsion", "ice": "open", "speed": speed, "tow_force": (water(speed) - pull) * scatter()}
        for index, (name, _, _) in enumerate(self.groups):
            thrust, torque = self.shaft(index, speed, rate, SCALE, in_ice)
            run |= {f"{name}_rate": rate, f"{name}_thrust": thrust * scatter(), f"{name}_torque": torque * scatter()}
        if in_ice:
            run |= {"ice": "level", "thickness": 0.05, "flexural_strength": 2e4}
        return run

    def campaign(self, programme, noise=0.0, seed=0, ice_runs=0, ice_tows=True):
        """The settings and tables for `icebasin.analyse`. Only the propulsion runs scatter."""
        rng = np.random.default_rng(seed)

        def scatter():
            return 1 + noise * rng.standard_normal()

        runs = [{"kind": "tow", "ice": "open", "speed": speed, "tow_force": water(speed)} for speed in TOWED]
        for thickness in (0.04, 0.05, 0.07) if ice_tows else ():
            for speed in (0.1, 0.4, 0.7):
                force = (1.3e4 + 1.5e4 * speed) * thickness**1.8 + water(speed)
                run = {"kind": "tow", "ice": "level", "speed": speed, "tow_force": force}
                runs.append(run | {"thickness": thickness, "flexural_strength": 2e4})
        runs += [self.propelled(speed, rate, scatter) for speed, rate in programme]
        runs += [self.propelled(0.2, 10 + number % 3, scatter, in_ice=True) for number in range(ice_runs)]
        medium = {"water_density": DENSITY, "water_viscosity": 1e-6, "ice_density": 900}
        settings = {
            "scale": SCALE,
            "ship": {"length": 125, "beam": 24, "draft": 8, "wetted_surface": 3750, "form_factor": 0.2},
            "basin": medium,
            "sea": medium,
            "propulsor": [
                {"name": name, "count": count, "diameter": diameter, "power": POWER, "open_water": "curve.csv"}
                for name, count, diameter in self.groups
            ],
            "predict": {"thickness": [1.25], "speed": [1.0, 3.0, 8.0], "power_fraction": [1.0]},
            "uncertainty": {"draws": 200},
        }
        j = np.linspace(0, 0.9, 19)
        curve = pd.DataFrame(dict(zip(("KT", "KQ"), self.open_water(j), strict=True), J=j))
        log = pd.DataFrame(runs).assign(run=[f"R{number}" for number in range(len(runs))])
        return settings, {"runs": log, "curve.csv": curve}


def random_tank(rng):
    groups = (("wing", 2, 4.2), ("centre", 1, 4.6)) if rng.random() < 0.3 else Tank.groups
    deduction = rng.uniform(0.02, 0.1), rng.uniform(0.1, 0.25)
    return Tank(rng.uniform(0.1, 0.3), rng.choice([0, 0.5, 1]), deduction, rng.random() < 0.3, groups)
