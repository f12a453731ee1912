"""Reduce one towing record and one breakthrough diagram, with no campaign folder. The data are synthetic."""

import numpy as np
import pandas as pd

import icebasin

random = np.random.default_rng(1)

# The carriage rests, tows at 0.4 and then 0.8 m/s, and stops. The resistance is 30·V², and the gauge reads 7 N at rest.
time = np.arange(0, 120, 0.05)
speed = np.interp(time, [8, 14, 60, 65, 100, 106], [0, 0.4, 0.4, 0.8, 0.8, 0])
gauge = 7 + 30 * speed**2 + random.normal(0, 0.3, len(time))
log = pd.DataFrame({"time [s]": time, "speed [m/s]": speed, "Fx [N]": gauge})

towed = icebasin.reduce_record(log, settings={"channels": {"tow_force": "Fx"}})
print(towed.segments[["start", "end", "speed", "tow_force", "tow_force_low", "tow_force_high"]])

# The body meets the ice after 5 mm of travel. The force peaks at 0.8 kN 10 mm later, and is gone at 35 mm.
travel = np.linspace(0, 45, 900)
force = np.interp(travel, [5, 15, 35], [0, 0.8, 0]) + random.normal(0, 0.002, len(travel))
diagram = pd.DataFrame({"deflection [mm]": travel, "force [kN]": force})

pushed = icebasin.reduce_diagram(diagram)
print(pushed.segments[["peak_force", "peak_deflection", "final_deflection", "work_total"]])

for finding in towed.findings + pushed.findings:
    print(finding.severity, finding.describe())
