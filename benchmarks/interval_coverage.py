"""How often the 95 % intervals hold the truth, over synthetic campaigns: python benchmarks/interval_coverage.py [N]"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from icebasin.fit.context import Context
from icebasin.fit.draws import ALL, interval
from icebasin.fit.hull import linear_terms
from icebasin.fit.stage import fit_campaign
from icebasin.ingest.campaign import read_campaign
from icebasin.physics.drift import load_coefficients
from icebasin.scale.performance import thickness_held
from icebasin.scale.ship import build_ships

SETTINGS = """scale = 25
predict = { thickness = 1.2, speed = 1 }
ship = { beam = 24, draft = 8, friction = 0, waterline = "waterline.csv", thrust_deduction = 0.1 }
basin = { water_density = 1000, ice_density = 900, elastic_modulus = 4e7 }
sea = { water_density = 1000, ice_density = 900, flexural_strength = 5e5 }
propulsor = [{ name = "p", count = 2, diameter = 4.6, power = 9e6, open_water = "p.csv" }]
"""
# With flat curves the thrust has a closed form; with no friction, a wall-sided wedge has k_S = R_IS/(B/2)².
PULL = 0.9 * 2 * 0.4 * 1000 * 4.6**4 * (9e6 / (2 * np.pi * 0.06 * 1000 * 4.6**5)) ** (2 / 3)


def force(h, v, strength, scale, level=True):
    froude = v / np.sqrt(9.80665 * 24 / scale)
    return level * (0.8 + 2.5 * froude) * strength * h**2 + (1.3 + 6 * froude) * 980.665 * h * 24 * 8 / scale**2


def design(seed):
    """Seeds cycle through few and many runs, sheets measured once or four times, and with and without presawn runs."""
    return seed % 2, 1 + 3 * (seed // 2 % 2), seed // 4 % 2 == 0


def trial(seed):
    """Whether each interval covers. The truth is always split, so the unsplit law is tried on data not of its form."""
    rng, (many, repeats, presawn) = np.random.default_rng(seed), design(seed)
    run_scatter, sheet_error = rng.uniform(0.04, 0.12), rng.uniform(0.03, 0.1)
    runs, sheets = [], []
    for sheet, h in enumerate(np.linspace(0.03, 0.07, 8 if many else 3)):
        strength, shared = 2e4 * rng.lognormal(0, 0.1), rng.lognormal(0, sheet_error)
        sheets += [(sheet, h * rng.lognormal(0, 0.03), strength * rng.lognormal(0, 0.08)) for _ in range(repeats)]
        for v in np.linspace(0.1, 0.6, 4 if many else 2):
            for ice in ("level", "presawn") if presawn else ("level",):
                towed = force(h, v, strength, 25, ice == "level") * shared * rng.lognormal(0, run_scatter)
                runs.append({"kind": "tow", "ice": ice, "sheet": sheet, "speed": v, "tow_force": towed})
            peak = 0.9 * strength * h**2 * shared * rng.lognormal(0, run_scatter)
            runs.append({"kind": "breakthrough", "sheet": sheet, "peak_force": peak})
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "campaign.toml").write_text(SETTINGS)
        (folder / "p.csv").write_text("J,KT,KQ\n0,0.4,0.06\n1,0.399999,0.06\n")
        (folder / "waterline.csv").write_text("x,half_breadth,frame_angle\n-60,12,0\n30,12,0\n60,0,0\n")
        pd.DataFrame(runs).to_csv(folder / "runs.csv", index_label="run")
        pd.DataFrame(sheets, columns=["sheet", "thickness", "flexural_strength"]).to_csv(
            folder / "sheets.csv", index=False
        )
        context = Context(read_campaign(folder))
    fits = fit_campaign(context)
    ship = build_ships(context, fits)["deep"]
    terms = linear_terms(lambda v: ship.resistance(ALL, "level", 1.2, v), 1.0)
    k_p = context.table("coefficients").query("name == 'k_p'").iloc[0][["value_low", "value_high"]].astype(float)
    checks = {
        "resistance": (ship.resistance(ALL, "level", 1.2, 1.0), force(1.2, 1, 5e5, 1)),
        "limit_thickness": (
            thickness_held(ship, ALL, "level", 1.0),
            brentq(lambda h: force(h, 1, 5e5, 1) - PULL, 0, 9),
        ),
        "k_s": (load_coefficients(fits.hull.waterline, 0, *terms)[0], force(1.2, 0, 5e5, 1) / 144),
        "k_p": (k_p.to_numpy()[:, None], 1.8e4),
    }
    covered = {
        name: bool(interval(draws)[0].item() <= truth <= interval(draws)[1].item())
        for name, (draws, truth) in checks.items()
    }
    return {"runs": "many" if many else "few", **covered}


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        table = pd.DataFrame(pool.map(trial, range(int(sys.argv[1]) if sys.argv[1:] else 400)))
    _, repeats, presawn = np.transpose([design(seed) for seed in table.index])
    by_runs = table.pop("runs") + " runs"
    by_repeats = np.where(repeats > 1, "sheets measured 4 times", "sheets measured once")
    groups = by_runs, by_repeats, np.where(presawn, "presawn runs", "no presawn runs"), np.full(len(table), "all")
    print((100 * pd.concat(table.groupby(group).mean() for group in groups)).round(1))
