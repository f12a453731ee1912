"""How often the 95 % intervals hold the truth, over synthetic campaigns: python benchmarks/interval_coverage.py [N]

The truths are written out here, apart from icebasin's own code. Only the first has the form of the fitted law.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import brentq

import icebasin

G = 9.80665
SCALE = 25
LENGTH, BEAM, DRAFT = 120, 24, 8
THICKNESS, SPEED = 1.2, 1.0
SETTINGS = {
    "scale": SCALE,
    "predict": {"thickness": THICKNESS, "speed": SPEED, "limit_speed": SPEED, "power_fraction": 1, "drift_angle": 0},
    "ship": {"beam": BEAM, "draft": DRAFT, "friction": 0, "waterline": "waterline.csv", "thrust_deduction": 0.1},
    "sea": {"water_density": 1025, "ice_density": 900, "flexural_strength": 5e5},
    "propulsor": [{"name": "p", "count": 2, "diameter": 4.6, "power": 9e6, "open_water": "p.csv"}],
}
# With flat curves the thrust has a closed form; with no friction, a wall-sided wedge has k_S = R_IS/(B/2)².
SHIP_TABLES = {
    "p.csv": pd.DataFrame({"J": [0, 1], "KT": [0.4, 0.399999], "KQ": 0.06}),
    "waterline.csv": pd.DataFrame({"x": [-60, 30, 60], "half_breadth": [12, 12, 0], "frame_angle": 0}),
}
PULL = 0.9 * 2 * 0.4 * 1025 * 4.6**4 * (9e6 / (2 * np.pi * 0.06 * 1025 * 4.6**5)) ** (2 / 3)
# For each sheet, where its speeds lie between the slowest and the fastest.
PLANS = {
    "3 sheets, 2 speeds in each": [(0, 1)] * 3,
    "8 sheets, 4 speeds in each": [(0, 1 / 3, 2 / 3, 1)] * 8,
    "8 sheets, 1 speed in each": [(0,), (1,), (2 / 3,), (1 / 3,)] * 2,
}
SPEED_RANGES = {"0.02…0.3 m/s": (0.02, 0.3), "0.1…0.6 m/s": (0.1, 0.6), "0.05…1 m/s": (0.05, 1.0)}


class Ice(NamedTuple):
    """`shrink` is 1 for the ship and the scale for the model."""

    strength: float
    density: float
    water_density: float
    shrink: float


def own_law(h, v, ice):
    """Breaking and clearing, N, as the other truths give them too."""
    beam, draft = BEAM / ice.shrink, DRAFT / ice.shrink
    froude = v / np.sqrt(G * beam)
    buoyancy = (ice.water_density - ice.density) * G * h * beam * draft
    return (0.8 + 2.5 * froude) * ice.strength * h**2, (1.3 + 6 * froude) * buoyancy


def lindqvist(h, v, ice, phi=0.38, alpha=0.61, mu=0.08):
    length, beam, draft = (size / ice.shrink for size in (LENGTH, BEAM, DRAFT))
    psi = np.arctan(np.tan(phi) / np.sin(alpha))
    crushing = 0.5 * (np.tan(phi) + mu * np.cos(phi) / np.cos(psi)) / (1 - mu * np.sin(phi) / np.cos(psi))
    stiffness = np.sqrt(2e9 / ice.shrink / (12 * 0.91 * G * ice.water_density))
    slope = (np.tan(psi) + mu * np.cos(phi) / (np.sin(alpha) * np.cos(psi))) * (1 + 1 / np.cos(psi))
    breaking = ice.strength * (crushing * h**2 + 27 / 64 * beam * h**1.5 / stiffness * slope)
    bow = draft * np.cos(phi) * np.cos(psi) * np.hypot(1 / np.sin(phi), 1 / np.tan(alpha))
    covered = 0.7 * length - draft / np.tan(phi) - beam / (4 * np.tan(alpha)) + bow
    depth = draft * (beam + draft) / (beam + 2 * draft) + mu * covered
    submersion = (ice.water_density - ice.density) * G * h * beam * depth
    return breaking * (1 + 1.4 * v / np.sqrt(G * h)), submersion * (1 + 9.4 * v / np.sqrt(G * length))


def nrc(h, v, ice):
    """Its exponents are none of those that icebasin tries."""
    beam, draft = BEAM / ice.shrink, DRAFT / ice.shrink
    inertia = ice.density * beam * h * v**2
    strength_number = v / np.sqrt(ice.strength * h / (ice.density * beam))
    buoyancy = (ice.water_density - ice.density) * G * h * beam * draft
    return 0.9 * strength_number**-1.7 * inertia, 1.2 * (v / np.sqrt(G * h)) ** -1.0 * inertia + 1.1 * buoyancy


TRUTHS = {"Our own law": own_law, "Lindqvist's formula": lindqvist, "The NRC's form": nrc}
DESIGNS = list(product([True, False], [1, 4], SPEED_RANGES, PLANS, TRUTHS))


def simulate(seed):
    """The settings and tables of one campaign."""
    rng = np.random.default_rng(seed)
    presawn, repeats, speed_range, plan, truth = DESIGNS[seed % len(DESIGNS)]
    run_scatter, sheet_error, density = rng.uniform([0.04, 0.03, 850], [0.12, 0.1, 940])
    runs, sheets = [], []
    for sheet, h in enumerate(np.linspace(0.03, 0.07, len(PLANS[plan]))):
        ice = Ice(2e4 * rng.lognormal(0, 0.1), density, 1002, SCALE)
        shared = rng.lognormal(0, sheet_error)
        sheets += [(sheet, h * rng.lognormal(0, 0.03), ice.strength * rng.lognormal(0, 0.08)) for _ in range(repeats)]
        for v in np.interp(PLANS[plan][sheet], (0, 1), SPEED_RANGES[speed_range]):
            breaking, clearing = TRUTHS[truth](h, v, ice)
            forces = {"level": breaking + clearing, "presawn": clearing} if presawn else {"level": breaking + clearing}
            for kind, force in forces.items():
                towed = force * shared * rng.lognormal(0, run_scatter)
                runs.append({"kind": "tow", "ice": kind, "sheet": sheet, "speed": v, "tow_force": towed})
            peak = 0.9 * ice.strength * h**2 * shared * rng.lognormal(0, run_scatter)
            runs.append({"kind": "breakthrough", "sheet": sheet, "peak_force": peak})
    basin = {"water_density": 1002, "ice_density": density, "elastic_modulus": 4e7}
    tables = {
        "runs": pd.DataFrame(runs).rename_axis("run"),
        "sheets": pd.DataFrame(sheets, columns=["sheet", "thickness", "flexural_strength"]),
    }
    return SETTINGS | {"basin": basin}, tables | SHIP_TABLES


def trial(seed):
    """Whether each interval in the result tables holds the truth, and the high/low of that of the resistance."""
    results = icebasin.analyse(*simulate(seed))
    truth = TRUTHS[DESIGNS[seed % len(DESIGNS)][-1]]

    def at_sea(h, v):
        return sum(truth(h, v, Ice(5e5, 900, 1025, 1)))

    def holds(rows, column, value):
        return float(rows[f"{column}_low"].item() <= value <= rows[f"{column}_high"].item())

    resistance = results.resistance.query("ice == 'level'")
    limit = brentq(lambda h: at_sea(h, SPEED) - PULL, 0.01, 9)
    new_run = at_sea(THICKNESS, SPEED) * np.random.default_rng([seed, 1]).lognormal(0, np.hypot(0.08, 0.065))
    found = {
        "resistance": holds(resistance, "resistance", at_sea(THICKNESS, SPEED)),
        "limit_thickness": holds(results.capability.query("ice == 'level'"), "limit_thickness", limit),
        "one_run": holds(resistance, "ice_resistance_run", new_run),
        "k_p": holds(results.coefficients.query("name == 'k_p'"), "value", 0.9 * 2e4),
        "high_over_low": (resistance["resistance_high"] / resistance["resistance_low"]).item(),
    }
    if truth is not nrc:  # whose breaking force vanishes at rest, so that it has no k_S
        k_s = results.coefficients.query("name == 'k_s' and scale == 'full' and ice == 'level'")
        found["k_s"] = holds(k_s, "value", at_sea(THICKNESS, 0) / (BEAM / 2) ** 2)
    return found


def summary(trials):
    shares = 100 * trials.drop(columns="high_over_low").mean()
    return pd.concat([shares.round(1), trials[["high_over_low"]].median().round(2)])


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 3 * len(DESIGNS)
    with ProcessPoolExecutor(2) as pool:
        table = pd.DataFrame(pool.map(trial, range(count)))
    presawn, _, speeds, plans, truths = zip(*(DESIGNS[seed % len(DESIGNS)] for seed in table.index), strict=True)
    groupings = truths, plans, speeds, np.where(presawn, "Presawn runs", "No presawn runs"), ["All"] * count
    print(pd.concat(table.groupby(np.array(grouping)).apply(summary) for grouping in groupings).to_string())
