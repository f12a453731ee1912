"""Time and memory of `icebasin ingest` on synthetic text logs: python benchmarks/ingest.py"""

import shutil
import tempfile
from pathlib import Path

import numpy as np
import pyarrow
from pyarrow import csv

from timing import cold, command, medians, timed

PANDAS = "import glob, pandas\nfor f in glob.glob('c/*.txt'): pandas.read_csv(f).mean()"
# The least that the chosen libraries need: they load while pyarrow parses, and no sample is looked at.
LIBRARIES = """import concurrent.futures, gc, glob, hashlib, os, sys
gc.disable()
sys.setswitchinterval(0.0005)
os.environ["OPENBLAS_NUM_THREADS"] = "1"
from pyarrow import BufferReader, csv
columns = csv.ReadOptions(column_names=list("01234567"), use_threads=False)
used = csv.ConvertOptions(include_columns=list("012"), column_types=dict.fromkeys("012", "float64"))
def read(name):
    with open(name, "rb") as log:
        checksum = hashlib.sha256(log.readline())
        for block in iter(lambda: log.read(2**22) + log.readline(), b""):
            checksum.update(block)
            csv.read_csv(BufferReader(block), columns, csv.ParseOptions(quote_char=False), used)
reading = concurrent.futures.ThreadPoolExecutor(5).map(read, glob.glob("c/*.txt"))
import pandas, pandera.pandas as pandera, pyarrow.parquet, scipy.ndimage
pandera.DataFrameSchema({"x": pandera.Column(float)}).validate(pandas.DataFrame({"x": [1.0]}))
list(reading)
os._exit(0)"""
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
        libraries=lambda: timed(scratch, LIBRARIES)[0],
        cold=lambda: cold(scratch, *INGEST)[0],
        warm=lambda: timed(scratch, command(*INGEST))[0],
    )
    ratios = ", ".join(f"{name} {seconds[name] / seconds['pandas']:.2f}" for name in ("cold", "warm", "libraries"))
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
