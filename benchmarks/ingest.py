"""Cold and warm ingest of synthetic logs against `pandas.read_csv(f).mean()`: python benchmarks/ingest.py [LOGS]"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyarrow
from pyarrow import csv

PANDAS = "import glob, pandas\nfor f in glob.glob('c/*.txt'): pandas.read_csv(f).mean()"
PEAK = "import atexit, resource; atexit.register(lambda: print('peak MB', resource.getrusage(0).ru_maxrss // 1024))\n"


def write_log(path, seed):
    rng, clock = np.random.default_rng(seed), np.arange(2_700_000) / 5000
    speed = np.interp(clock, [20, 40, 500, 520], [0, 1, 1, 0])
    columns = {"time [s]": clock, "speed [m/s]": speed + rng.normal(0, 1e-3, len(clock))}
    columns |= {f"{name} [N]": 20 * speed + rng.normal(size=len(clock)) for name in ("tow_force", *"abcde")}
    csv.write_csv(pyarrow.table({name: values.round(6) for name, values in columns.items()}), path)


def seconds(folder, code):
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", code], cwd=folder, check=True)
    return time.perf_counter() - began


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder, logs = Path(scratch, "c"), range(int(sys.argv[1]) if sys.argv[1:] else 5)
        folder.mkdir()
        for log in logs:
            write_log(folder / f"{log}.txt", log)
        (folder / "campaign.toml").write_text("")
        (folder / "runs.csv").write_text("run,kind,file\n" + "".join(f"{log},tow,{log}.txt\n" for log in logs))
        ingest = PEAK * (sys.platform == "linux") + "from icebasin.cli import main; main(['ingest', 'c'])"
        reference, cold, warm = (seconds(scratch, code) for code in (PANDAS, ingest, ingest))
        size = sum(file.stat().st_size for file in folder.iterdir()) / 1e9
        print(f"{size:.2f} GB: cold {cold / reference:.2f}, warm {warm / reference:.2f} of the time of pandas")
