"""What a user waits for, against the libraries' import and an earlier commit: python benchmarks/demo.py"""

import tempfile
from pathlib import Path

from timing import checkout, cold, command, medians, timed

EARLIER = "58366a8"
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
        earlier = checkout(EARLIER, scratch)
        timed(scratch, command("init", "earlier", "--demo", source=earlier))
        seconds = medians(
            5,
            libraries=lambda: timed(scratch, LIBRARIES)[0],
            help=lambda: timed(scratch, command("--help"))[0],
            demo=lambda: cold(scratch, "run", "demo")[0],
            earlier=lambda: cold(scratch, "run", "earlier", source=earlier)[0],
            analysis=lambda: float(timed(scratch, ANALYSIS.format("demo"))[1]),
            without=lambda: float(timed(scratch, ANALYSIS.format("bare"))[1]),
        )
    seconds["intervals"] = seconds["analysis"] - seconds["without"]
    for name in ("help", "demo", "analysis", "intervals"):
        print(f"{name}: {seconds[name] / seconds['libraries']:.2f} of the libraries' import, {seconds[name]:.2f} s")
    print(f"demo: {seconds['demo'] / seconds['earlier']:.2f} of that of {EARLIER}, {seconds['earlier']:.2f} s")
