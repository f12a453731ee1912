"""From peak forces in thin natural ice to the ballast that the full-scale body needs. The data are synthetic."""

import pandas as pd

import icebasin

settings = {
    "scale": 20,
    "basin": {"ice": "natural", "elastic_modulus": "5 GPa"},
    "body": {"length": 20, "width": 4, "available_force": "12 MN"},
}
runs = pd.DataFrame(
    {
        "run": [1, 2, 3, 4, 5],
        "kind": "breakthrough",
        "thickness [mm]": [12, 15, 18, 22, 26],
        "body_length [m]": 1.0,
        "body_width [m]": 0.2,
        "peak_force [N]": [470, 640, 930, 1210, 1730],
        "peak_deflection [mm]": [45, 50, 58, 61, 69],
    }
)

fit = icebasin.fit_breakthrough(settings, {"runs": runs})
print(fit.coefficients[["name", "value", "value_low", "value_high", "unit"]])

ship = icebasin.scale_breakthrough(fit, thickness=[1.2, 1.6, 2.0])
print(ship.breakthrough[["thickness", "model_thickness", "force", "force_event_high", "deflection"]])
print(ship.breakthrough_limit[["available_force", "limit_thickness", "safe_thickness"]])
