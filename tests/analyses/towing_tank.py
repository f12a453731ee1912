"""A synthetic towing tank. Its hulls have humps and wave laws that icebasin's base curve does not."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import icebasin

G = 9.80665
SCALE = 25
LENGTH = 125.0
SURFACE = 3750.0
ALLOWANCE = 4e-4
BASIN = {"water_density": 1000.0, "water_viscosity": 1.2e-6}
SEA = {"water_density": 1025.0, "water_viscosity": 1.8e-6}


def model_speed(froude):
    return np.asarray(froude) * np.sqrt(G * LENGTH / SCALE)


def friction_line(reynolds):
    return 0.075 / (np.log10(reynolds) - 2) ** 2


@dataclass(frozen=True)
class Hull:
    """C_R is `waves` at Fr 0.3 and grows as Fr^`power`; bow and stern waves interfere by the share `humps`.

    `laminar` is the share of the model's friction that is lost at Re = 10⁶.
    """

    k: float = 0.2
    waves: float = 2e-3
    power: float = 4.0
    humps: float = 0.0
    phase: float = 0.0
    laminar: float = 0.0

    def residuary(self, froude):
        interference = self.humps * np.cos(0.7 / froude**2 + self.phase) * np.exp(-((0.17 / froude) ** 4))
        return self.waves * (froude / 0.3) ** self.power * (1 + interference)

    def model_force(self, froude, water_density=1000.0, water_viscosity=1.2e-6):
        speed = model_speed(froude)
        reynolds = speed * LENGTH / SCALE / water_viscosity
        viscous = (1 + self.k) * friction_line(reynolds) * (1 - self.laminar * 2 / (1 + (reynolds / 1e6) ** 2))
        return (viscous + self.residuary(np.asarray(froude))) * water_density * SURFACE / SCALE**2 * speed**2 / 2

    def ship_force(self, froude):
        speed = model_speed(froude) * np.sqrt(SCALE)
        viscous = (1 + self.k) * friction_line(speed * LENGTH / SEA["water_viscosity"])
        total = viscous + self.residuary(np.asarray(froude)) + ALLOWANCE
        return total * SEA["water_density"] * SURFACE * speed**2 / 2

    def tows(self, froude, factor=1.0, **water):
        force = factor * self.model_force(froude, **water)
        return pd.DataFrame({"kind": "tow", "ice": "open", "speed": model_speed(froude), "tow_force": force})


def random_hull(rng):
    return Hull(
        k=rng.uniform(0.05, 0.4),
        waves=rng.uniform(0.8e-3, 3e-3),
        power=rng.uniform(3.5, 6),
        humps=rng.choice([0, 0.15, 0.3]),
        phase=rng.uniform(0, 2 * np.pi),
    )


def analyse(*runs, at=(0.15,), draws=0, force=0.0, sections=None, **ship):
    """The results of these runs, with predictions `at` these Froude numbers. A ship's value of None is left out."""
    particulars = {"length": LENGTH, "beam": 25, "draft": 8, "wetted_surface": SURFACE, "form_factor": 0.2}
    particulars |= {"correlation_allowance": ALLOWANCE} | ship
    settings = {
        "scale": SCALE,
        "ship": {key: value for key, value in particulars.items() if value is not None},
        "basin": BASIN,
        "sea": SEA,
        "predict": {"speed": (model_speed(at) * np.sqrt(SCALE)).tolist()},
        "uncertainty": {"draws": draws, "force": force},
    }
    log = pd.concat(runs, ignore_index=True)
    log["run"] = [f"R{number}" for number in log.index]
    return icebasin.analyse(settings | (sections or {}), {"runs": log})
