"""From towed runs in ice to the law, k_S and k_d, and the ship's resistance. The data are synthetic."""

import pandas as pd

import icebasin

settings = {
    "scale": 25,
    "ship": {"length": 120, "beam": 24, "draft": 8, "wetted_surface": 3700, "stem_angle": 22, "entrance_angle": 35},
    "basin": {"ice_density": 890},
    "sea": {"ice_density": 900, "flexural_strength": "500 kPa"},
}
runs = pd.DataFrame(
    [
        ("A", "level", 40, 21, 0.1, 47.1),
        ("A", "level", 40, 21, 0.5, 66.0),
        ("A", "presawn", 40, 21, 0.1, 18.2),
        ("A", "presawn", 40, 21, 0.5, 33.9),
        ("B", "level", 60, 19, 0.1, 83.5),
        ("B", "level", 60, 19, 0.5, 116.2),
        ("B", "presawn", 60, 19, 0.1, 28.3),
        ("B", "presawn", 60, 19, 0.5, 47.0),
    ],
    columns=["sheet", "ice", "thickness [mm]", "flexural_strength [kPa]", "speed [m/s]", "tow_force [N]"],
)
runs["run"] = runs.index + 1
runs["kind"] = "tow"

law = icebasin.fit_ice_law(settings, {"runs": runs})
print(law.coefficients[["name", "value", "value_low", "value_high"]])

ship = icebasin.scale_ice_law(law, thickness=[1.0, 1.5], speed=["2 kn", "4 kn"])
level = ship.resistance.query("ice == 'level'")
print(level[["thickness", "speed", "resistance", "resistance_low", "resistance_high", "extrapolated"]])
print(ship.findings[["severity", "message"]])

loads = icebasin.scale_load_coefficients(icebasin.fit_load_coefficients(settings, {"runs": runs}), thickness=1.5)
print(loads.coefficients.query("scale == 'full' and ice == 'level'")[["name", "value", "unit"]])
