"""Time and memory of `icebasin ingest` on synthetic text logs: python benchmarks/ingest.py"""

import shutil
import tempfile
from pathlib import Path

import numpy as np
import pyarrow
from pyarrow import csv

from timing import cold, command, medians, timed

PANDAS = "import glob, pandas\nfor f in glob.glob('c/*.txt'): pandas.read_csv(f).mean()"
PYARROW = """import glob, hashlib, concurrent.futures, pyarrow.csv
used = pyarrow.csv.ConvertOptions(include_columns=["time [s]", "speed [m/s]", "tow_force [N]"])
def read(name):
    hashlib.file_digest(open(name, "rb"), "sha256")
    pyarrow.csv.read_csv(name, convert_options=used)
list(concurrent.futures.ThreadPoolExecutor(2).map(read, glob.glob("c/*.txt")))"""
INGEST = "ingest", "c"
ROWS_IN_200_MB = 2_620_000


def write_campaign(scratch, logs, rows):
    """Eight channels, of which three are used."""
    folder = Path(scratch, "c")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for log in range(logs):
        rng, clock = np.random.default_rng(log), np.linspace(0, 540, rows)
        speed = np.interp(clock, [20, 40, 500, 520], [0, 1, 1, 0])
        columns = {"time [s]": clock, "speed [m/s]": speed + rng.normal(0, 1e-3, rows)}
        columns |= {f"{name} [N]": 20 * speed + rng.normal(size=rows) for name in ("tow_force", *"abcde")}
        csv.write_csv(pyarrow.table({name: values.round(6) for name, values in columns.items()}), folder / f"{log}.txt")
    (folder / "campaign.toml").write_text("")
    (folder / "runs.csv").write_text("run,kind,file\n" + "".join(f"{log},tow,{log}.txt\n" for log in range(logs)))
    return sum(file.stat().st_size for file in folder.iterdir()) / 1e9


def against_pandas(scratch, logs, rows):
    size = write_campaign(scratch, logs, rows)
    seconds = medians(
        5,
        pandas=lambda: timed(scratch, PANDAS)[0],
        pyarrow=lambda: timed(scratch, PYARROW)[0],
        cold=lambda: cold(scratch, *INGEST)[0],
        warm=lambda: timed(scratch, command(*INGEST))[0],
    )
    ratios = ", ".join(f"{name} {seconds[name] / seconds['pandas']:.2f}" for name in ("cold", "warm", "pyarrow"))
    peak = cold(scratch, *INGEST)[1] or "?"
    print(f"{size:.2f} GB in {logs} logs: {ratios} of the time of pandas; peak {peak} MB")
    return seconds["cold"]


def tenth(scratch, logs, rows):
    write_campaign(scratch, logs, rows)
    return medians(3, cold=lambda: cold(scratch, *INGEST)[0])["cold"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        few_large = against_pandas(scratch, 5, ROWS_IN_200_MB)
        many_small = against_pandas(scratch, 50, ROWS_IN_200_MB // 10)
        fewer_runs_or_samples = tenth(scratch, 5, ROWS_IN_200_MB // 10)
        print(f"Ten times the runs cost {many_small / fewer_runs_or_samples:.1f} times as much")
        print(f"Ten times the samples cost {few_large / fewer_runs_or_samples:.1f} times as much")
