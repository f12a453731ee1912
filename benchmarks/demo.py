"""What a user waits for, against importing the libraries alone: python benchmarks/demo.py"""

import tempfile
from pathlib import Path

from timing import cold, command, medians, timed

LIBRARIES = "import pandas, pyarrow.parquet, scipy.interpolate, scipy.ndimage, scipy.optimize, typst"
ANALYSIS = """import time, icebasin.api, icebasin.notebook
began = time.perf_counter()
icebasin.run({!r})
print(time.perf_counter() - began)"""


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in ("demo", "bare"):
            timed(scratch, command("init", name, "--demo"))
        with Path(scratch, "bare", "campaign.toml").open("a") as settings:
            settings.write("[uncertainty]\ndraws = 0\n")
        seconds = medians(
            7,
            libraries=lambda: timed(scratch, LIBRARIES)[0],
            help=lambda: timed(scratch, command("--help"))[0],
            demo=lambda: cold(scratch, "run", "demo")[0],
            with_intervals=lambda: float(timed(scratch, ANALYSIS.format("demo"))[1]),
            without=lambda: float(timed(scratch, ANALYSIS.format("bare"))[1]),
        )
    seconds["intervals"] = seconds["with_intervals"] - seconds["without"]
    for name in ("help", "demo", "intervals"):
        print(f"{name}: {seconds[name] / seconds['libraries']:.2f} of the libraries' import, {seconds[name]:.2f} s")
