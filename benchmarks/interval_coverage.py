"""How often the 95 % intervals hold the truth, over synthetic campaigns: python benchmarks/interval_coverage.py [N]"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import brentq

import icebasin

SETTINGS = """scale = 25
predict = { thickness = 1.2, speed = 1, limit_speed = 1, power_fraction = 1, drift_angle = 0 }
ship = { beam = 24, draft = 8, friction = 0, waterline = "waterline.csv", thrust_deduction = 0.1 }
basin = { water_density = 1000, ice_density = 900, elastic_modulus = 4e7 }
sea = { water_density = 1000, ice_density = 900, flexural_strength = 5e5 }
propulsor = [{ name = "p", count = 2, diameter = 4.6, power = 9e6, open_water = "p.csv" }]
"""
# With flat curves the thrust has a closed form; with no friction, a wall-sided wedge has k_S = R_IS/(B/2)².
PULL = 0.9 * 2 * 0.4 * 1000 * 4.6**4 * (9e6 / (2 * np.pi * 0.06 * 1000 * 4.6**5)) ** (2 / 3)
SPEEDS_BY_SHEET = {
    "3 sheets, 2 speeds in each": [(0.1, 0.6)] * 3,
    "8 sheets, 4 speeds in each": [(0.1, 0.27, 0.43, 0.6)] * 8,
    "8 sheets, 1 speed in each": [(0.1,), (0.6,), (0.43,), (0.27,)] * 2,
}


def force(h, v, strength, scale, level=True):
    froude = v / np.sqrt(9.80665 * 24 / scale)
    return level * (0.8 + 2.5 * froude) * strength * h**2 + (1.3 + 6 * froude) * 980.665 * h * 24 * 8 / scale**2


def design(seed):
    """Seeds cycle through the plans, sheets measured once or four times, and with and without presawn runs."""
    return list(SPEEDS_BY_SHEET)[seed % 3], 1 + 3 * (seed // 3 % 2), seed // 6 % 2 == 0


def write_campaign(folder, seed):
    """The truth is always split, so the unsplit law is tried on data that are not of its form."""
    rng, (plan, repeats, presawn) = np.random.default_rng(seed), design(seed)
    run_scatter, sheet_error = rng.uniform(0.04, 0.12), rng.uniform(0.03, 0.1)
    runs, sheets, speeds = [], [], SPEEDS_BY_SHEET[plan]
    for sheet, h in enumerate(np.linspace(0.03, 0.07, len(speeds))):
        strength, shared = 2e4 * rng.lognormal(0, 0.1), rng.lognormal(0, sheet_error)
        sheets += [(sheet, h * rng.lognormal(0, 0.03), strength * rng.lognormal(0, 0.08)) for _ in range(repeats)]
        for v in speeds[sheet]:
            for ice in ("level", "presawn") if presawn else ("level",):
                towed = force(h, v, strength, 25, ice == "level") * shared * rng.lognormal(0, run_scatter)
                runs.append({"kind": "tow", "ice": ice, "sheet": sheet, "speed": v, "tow_force": towed})
            peak = 0.9 * strength * h**2 * shared * rng.lognormal(0, run_scatter)
            runs.append({"kind": "breakthrough", "sheet": sheet, "peak_force": peak})
    (folder / "campaign.toml").write_text(SETTINGS)
    (folder / "p.csv").write_text("J,KT,KQ\n0,0.4,0.06\n1,0.399999,0.06\n")
    (folder / "waterline.csv").write_text("x,half_breadth,frame_angle\n-60,12,0\n30,12,0\n60,0,0\n")
    pd.DataFrame(runs).to_csv(folder / "runs.csv", index_label="run")
    pd.DataFrame(sheets, columns=["sheet", "thickness", "flexural_strength"]).to_csv(folder / "sheets.csv", index=False)


def trial(seed):
    """Whether each interval in the result tables covers the truth."""
    with tempfile.TemporaryDirectory() as scratch:
        write_campaign(Path(scratch), seed)
        results = icebasin.run(scratch)
    level, full = "ice == 'level'", "name == 'k_s' and scale == 'full' and ice == 'level'"
    limit = brentq(lambda h: force(h, 1, 5e5, 1) - PULL, 0, 9)
    checks = {
        "resistance": (results.resistance.query(level), "resistance", force(1.2, 1, 5e5, 1)),
        "limit_thickness": (results.capability.query(level), "limit_thickness", limit),
        "k_s": (results.coefficients.query(full), "value", force(1.2, 0, 5e5, 1) / 144),
        "k_p": (results.coefficients.query("name == 'k_p'"), "value", 0.9 * 2e4),
    }
    return {
        name: rows[f"{column}_low"].item() <= truth <= rows[f"{column}_high"].item()
        for name, (rows, column, truth) in checks.items()
    }


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        table = pd.DataFrame(pool.map(trial, range(int(sys.argv[1]) if sys.argv[1:] else 900)))
    plans, repeats, presawn = zip(*map(design, table.index), strict=True)
    measured = ["sheets measured 4 times" if count > 1 else "sheets measured once" for count in repeats]
    groups = plans, measured, np.where(presawn, "presawn runs", "no presawn runs"), ["all"] * len(table)
    print((100 * pd.concat(table.groupby(np.array(group)).mean() for group in groups)).round(1))
