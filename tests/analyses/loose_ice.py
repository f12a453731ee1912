"""Synthetic tows in broken ice and in brash, from forces that are stated for the ship. It uses nothing of icebasin.

`python tests/analyses/loose_ice.py` writes the runs of raw/broken-ice and raw/brash-channel.
"""

from pathlib import Path

import numpy as np
import pandas as pd

SCALE = 25
KNOT = 1852 / 3600
RAW = Path(__file__).parents[2] / "raw"


def broken_force(thickness, speed, concentration, floe_size):
    """N. It goes as the concentration to the power 2, where the product interpolates in S²·(2 − S)."""
    return (9e4 + 4.5e4 * speed) * thickness * concentration**2 * (floe_size / 20) ** 0.4


def brash_force(thickness, speed, exponent=1.6):
    return (1.6e5 + 5e4 * speed) * thickness**exponent


def water_force(model_speed):
    return 15.5 * model_speed**1.85 + 1.2 * model_speed**4


def open_tows():
    speeds = (0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 1.1, 1.4, 1.7, 2.0)
    return [{"kind": "tow", "ice": "open", "speed": speed, "tow_force": water_force(speed)} for speed in speeds]


def tow(ice, thickness, speed, force, **columns):
    """The model's run for the ship's case."""
    model_speed = speed / SCALE**0.5
    tow_force = force / SCALE**3 + water_force(model_speed)
    run = {"kind": "tow", "ice": ice, "speed": model_speed, "tow_force": tow_force, "thickness": thickness / SCALE}
    return run | columns


def broken_tows(concentrations, floe_sizes=(20,), speeds=(1, 2, 3.5)):
    return [
        tow(
            "broken", h, v, broken_force(h, v, concentration, size), concentration=concentration, floe_size=size / SCALE
        )
        for size in floe_sizes
        for concentration in concentrations
        for h in (0.8, 1.3)
        for v in speeds
    ]


def brash_tows(thicknesses=(0.9, 1.3, 1.7), speeds=(1.5, 5 * KNOT, 3.5)):
    return [tow("brash", h, v, brash_force(h, v)) for h in thicknesses for v in speeds]


def run_log(runs, noise=0.0):
    log = pd.DataFrame(open_tows() + runs)
    scatter = np.where(log["ice"] == "open", noise / 5, noise)
    log["tow_force"] *= 1 + scatter * np.random.default_rng(4).standard_normal(len(log))
    log.insert(0, "run", [f"R{number:02}" for number in range(1, len(log) + 1)])
    return log


if __name__ == "__main__":
    examples = {"broken-ice": broken_tows((0.6, 0.9), (20, 60)), "brash-channel": brash_tows() + broken_tows([0.9])}
    for name, runs in examples.items():
        run_log(runs, noise=0.02).to_csv(RAW / name / "runs.csv", index=False, float_format="%.5g")
