"""Synthetic force–deflection records with a known truth. Run this file for the figures in docs/methods/diagrams.md."""

from typing import NamedTuple

import numpy as np
import pandas as pd

import icebasin

WEIGHT_OF_WATER = 1010 * 9.81
FEATURES = ["peak_force", "peak_deflection", "final_deflection", "work_to_peak", "work_total"]


class Made(NamedTuple):
    log: pd.DataFrame
    run: dict
    truth: dict
    unbroken: bool
    buoyant: bool


def ice_curve(rng):
    """Corners, over the peak's deflection and force: a bent rise with cracks, a drop, and a bent fall."""
    bend = rng.uniform(0, 0.25)
    corners = [(0, 0), (0.45, 0.45 * (1 + bend))]
    for at in (0.55, 0.75):
        if rng.random() < 0.5:
            force = at + bend * (1 - at) * 0.8
            corners += [(at, force), (at + 0.015, force * rng.uniform(0.75, 0.95))]
    end = rng.uniform(2, 3.5)
    left = rng.uniform(0.4, 0.95)
    corners += [(1, 1), (1.04, left), ((1 + end) / 2, left * rng.uniform(0.35, 0.65)), (end, 0)]
    return np.array(corners).T


def ram_path(rng, start, stop, step, pauses):
    """The travel, and the share of the ice's force that relaxation leaves."""
    travel = []
    relaxed = []

    def move(to):
        leg = np.arange(start, to, step if to > start else -step)
        travel.extend(leg)
        relaxed.extend(np.ones(len(leg)))
        return to

    for at in [*np.sort(rng.uniform(0.2, stop, pauses)), stop]:
        start = move(at)
        if rng.random() < 0.5:
            held = np.linspace(0, 4, rng.integers(20, 300))
            travel.extend(np.full(len(held), at))
            relaxed.extend(1 - rng.uniform(0.05, 0.3) * (1 - np.exp(-held)))
        if at < stop and rng.random() < 0.7:
            start = move(at * rng.uniform(0.1, 0.8))
    if rng.random() < 0.5:
        move(travel[0])
    return np.array(travel), np.array(relaxed)


def make(seed):
    rng = np.random.default_rng(seed)
    peak = 10 ** rng.uniform(2, 3.5)
    deflection = rng.uniform(0.015, 0.06)
    w, p = ice_curve(rng)
    unbroken = rng.random() < 0.15
    stop = rng.uniform(0.5, 0.95) if unbroken else w[-1] * rng.uniform(1.2, 1.6)
    slack = rng.uniform(0.1, 0.6)
    travel, relaxed = ram_path(rng, -slack, stop, 1 / rng.uniform(80, 600), rng.integers(0, 4))
    deepest = np.maximum.accumulate(travel)
    set_in_ice = rng.uniform(0, 0.4) * deepest
    elastic = np.clip((travel - set_in_ice) / np.maximum(deepest - set_in_ice, 1e-9), 0, 1)
    force = np.interp(deepest, w, p) * elastic * relaxed

    share = rng.uniform(0.01, 0.3)  # ρ·g·S·w at the peak, over the peak
    run = {"waterplane_area": share * peak / deflection / WEIGHT_OF_WATER, "direction": rng.choice(["down", "up"])}
    buoyant = rng.random() < 0.5
    if buoyant:
        wet_from = rng.choice([0, -slack])
        sign = rng.choice([1, -1]) if run["direction"] == "up" else 1
        force += sign * share * (np.clip(travel, wet_from, rng.uniform(0.5, 6)) - wet_from)

    force += rng.normal(0, rng.uniform(0.001, 0.01), len(force)) + rng.uniform(-0.2, 0.2)
    travel = travel + rng.normal(0, rng.uniform(0, 0.002), len(travel)) + rng.uniform(-1, 1)
    log = pd.DataFrame(
        {
            "deflection [m]": rng.choice([1, -1]) * travel * deflection,
            "force [N]": rng.choice([1, -1]) * force * peak,
        }
    )
    works = [np.trapezoid(p[w <= until], w[w <= until]) * peak * deflection for until in (1, w[-1])]
    truth = dict(zip(FEATURES, [peak, deflection, w[-1] * deflection, *works], strict=True))
    return Made(log, run, truth, unbroken, buoyant)


def trial(count):
    """A row for each record, with the relative error of each feature."""
    rows = []
    for seed in range(count):
        made = make(seed)
        reduced = icebasin.reduce_diagram(made.log, **made.run)
        found = reduced.segments.iloc[0]
        row = {name: found[name] / made.truth[name] - 1 for name in FEATURES}
        row["warnings"] = " ".join(finding.code for finding in reduced.findings if finding.severity == "warning")
        row["corrected"] = np.isfinite(found["body_buoyancy"])
        rows.append(row | {"unbroken": made.unbroken, "called_unbroken": found["unbroken"], "buoyant": made.buoyant})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    tried = trial(600)
    print(pd.crosstab(tried["unbroken"], tried["called_unbroken"]))
    broken = tried[~tried["unbroken"]]
    print(broken.groupby(["buoyant", "corrected", "warnings"]).size())
    errors = 100 * broken.loc[broken["warnings"] == "", FEATURES]
    sizes = errors.abs()
    summary = {"bias": errors.mean(), "95 %": sizes.quantile(0.95), "worst": sizes.max(), "over 10": (sizes > 10).sum()}
    print(pd.DataFrame(summary).round(1))
