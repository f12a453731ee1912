"""Large synthetic campaigns, their growth, and an earlier commit: python benchmarks/large.py [--against COMMIT]"""

import argparse
import compileall
import csv
import shutil
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

from icebasin.demo import truth
from timing import checkout, cold, command, medians, timed

POD = Path(__file__).parents[1] / "raw" / "demo" / "pod.csv"
SETTINGS = """format = 1
title = "Many sheets (synthetic data)"
scale = 25
[ship]
length = 120
beam = 24
draft = 8
displacement = "15000 t"
wetted_surface = 3700
form_factor = 0.2
[basin]
water_density = 1003
water_temperature = 0
ice_density = 885
[sea]
water_temperature = -1
ice_density = 900
flexural_strength = "500 kPa"
[[propulsor]]
name = "pod"
count = 2
diameter = 4.6
power = "9 MW"
efficiency = 0.95
open_water = "pod.csv"
"""
RUNS_IN_A_SHEET = 5
WARM_UP_RUNS = 20  # a first, untimed round compiles the bytecode
TASKS = {
    "run with its PDF": ("run", "campaign"),
    "run --no-report": ("run", "campaign", "--no-report"),
    "workbook of the stored results": ("export", "processed/campaign", "--to", "stored.xlsx"),
    "workbook of the campaign": ("export", "campaign", "--to", "analysed.xlsx"),
}
ROUNDS_WHEN_COMPARED = {"run with its PDF": 7, "workbook of the stored results": 1}


def write_campaign(folder, runs_in_ice, with_logs):
    """The demo's ship. Her runs are given as means, or `with_logs` the tows in ice have a short log each."""
    rng = np.random.default_rng(1)
    runs = ice_free_runs(rng)
    measurements = []
    for number in range(runs_in_ice // RUNS_IN_A_SHEET):
        sheet = f"S{number + 1}"
        thickness = rng.uniform(0.03, 0.07)
        strength = rng.uniform(1.6e4, 2.4e4)
        for _ in range(3):
            measured = {"thickness": thickness * rng.lognormal(0, 0.03)}
            measured["flexural_strength"] = strength * rng.lognormal(0, 0.08)
            measurements.append({"sheet": sheet} | measured)
        for run in ice_runs(rng, thickness, strength, is_propelled=number % 2 == 0):
            runs.append({"sheet": sheet} | run)
    folder.mkdir()
    if with_logs:
        runs = [as_logged(run, folder / f"{number}.csv", rng) for number, run in enumerate(runs, 1)]
    (folder / "campaign.toml").write_text(SETTINGS)
    shutil.copy(POD, folder)
    write_table(folder / "runs.csv", [{"run": f"R{number}"} | run for number, run in enumerate(runs, 1)])
    write_table(folder / "sheets.csv", measurements)


def as_logged(run, path, rng):
    if run["kind"] != "tow" or "ice" not in run:
        return run
    time = np.arange(600) / 10
    under_way = np.interp(time, [5, 8, 55, 58], [0, 1, 1, 0])
    force = run["tow_force"] * under_way * rng.normal(1, 0.1, len(time)) + rng.normal(0, 0.05, len(time))
    samples = np.column_stack([time, run["speed"] * under_way, force])
    np.savetxt(path, samples, "%.4f", ",", header="time [s],speed [m/s],tow_force [N]", comments="")
    return run | {"tow_force": None, "file": path.name, "start": 10, "end": 53}


def ice_free_runs(rng):
    runs = []
    for speed in (0.2, 0.5, 0.8, 1.1, 1.4, 1.7, 2.0, 2.2):
        runs.append({"kind": "tow", "speed": speed, "tow_force": truth.water_force(speed) * rng.lognormal(0, 0.01)})
    for speed, rate in product((0.0, 0.3, 0.6, 1.0), (9.0, 12.0)):
        means = {name: mean * rng.lognormal(0, 0.005) for name, mean in truth.self_propelled(speed, rate).items()}
        runs.append({"kind": "propulsion", "speed": speed, "pod_rate": rate} | means)
    return runs


def ice_runs(rng, thickness, strength, is_propelled):
    """Three runs in level ice and two in presawn ice. The middle one in level ice may be self-propelled."""
    sheet_factor = rng.lognormal(0, 0.03)
    runs = []
    for ice, speed in (("level", 0.15), ("level", 0.35), ("level", 0.6), ("presawn", 0.15), ("presawn", 0.6)):
        resistance = truth.ice_force(ice, thickness, speed, strength) * sheet_factor * rng.lognormal(0, 0.04)
        run = {"kind": "tow", "ice": ice, "speed": speed, "tow_force": resistance + truth.water_force(speed)}
        if is_propelled and speed == 0.35:
            run |= {"kind": "propulsion", "pod_rate": 12} | truth.self_propelled(speed, 12.0, ice=resistance)
        runs.append(run)
    return runs


def write_table(path, rows):
    names = dict.fromkeys(name for row in rows for name in row)
    with path.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, names)
        writer.writeheader()
        writer.writerows(rows)


def time_task(scratch, task, source=None):
    """Its seconds, and its peak memory in MB where known. The stored results are those of the last run."""
    arguments = TASKS[task]
    if arguments[0] == "run":
        seconds, memory = cold(scratch, *arguments, source=source)
    else:
        seconds, memory = timed(scratch, command(*arguments, source=source))
    return seconds, float(memory) if memory.isdigit() else np.nan


def measure(runs_in_ice, with_logs):
    with tempfile.TemporaryDirectory() as scratch:
        write_campaign(Path(scratch, "campaign"), runs_in_ice, with_logs)
        return {task: time_task(scratch, task) for task in TASKS}


def show(title, taken, other_title=None, other=None):
    print(title)
    for task, (seconds, memory) in taken.items():
        line = f"  {task}: {seconds:.1f} s, {memory:.0f} MB"
        if other:
            other_seconds, other_memory = other[task]
            line += f"; over {other_title}, time {seconds / other_seconds:.2f} and memory {memory / other_memory:.2f}"
        print(line, flush=True)


def compare(runs_in_ice, with_logs, commit):
    """The two programs take turns, each with its own stored results."""
    with tempfile.TemporaryDirectory() as ours, tempfile.TemporaryDirectory() as theirs:
        source = checkout(commit, theirs)
        compileall.compile_dir(source, quiet=2)
        for scratch in (ours, theirs):
            write_campaign(Path(scratch, "campaign"), runs_in_ice, with_logs)
        for task, rounds in ROUNDS_WHEN_COMPARED.items():
            seconds = medians(
                rounds,
                now=lambda task=task: time_task(ours, task)[0],
                then=lambda task=task: time_task(theirs, task, source)[0],
            )
            ratio = seconds["now"] / seconds["then"]
            print(f"{task}: {ratio:.2f} of the {seconds['then']:.1f} s at {commit}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, nargs="+", default=[1000, 5000], help="the numbers of runs in ice")
    parser.add_argument("--against", nargs="+", default=[], metavar="COMMIT", help="timed at the first number only")
    parser.add_argument("--logs", action="store_true", help="give each tow in ice a log")
    options = parser.parse_args()
    fewest, *more = options.runs
    measure(WARM_UP_RUNS, options.logs)
    first = measure(fewest, options.logs)
    show(f"{fewest} runs", first)
    for count in more:
        show(f"{count} runs", measure(count, options.logs), f"{fewest} runs", first)
    for commit in options.against:
        compare(fewest, options.logs, commit)
