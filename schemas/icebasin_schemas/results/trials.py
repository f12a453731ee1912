"""Full-scale trials."""

from icebasin_schemas.results.columns import CASE, EXTRAPOLATED, SPEED, result_table, with_interval
from icebasin_schemas.table import Column, text

TRIALS = result_table(
    "trials",
    "Ice resistance from full-scale trials, beside the prediction.",
    keys=(text("trial", "Name of the trial"),),
    values=(
        *CASE,
        SPEED,
        Column("power", "W", "Power at the engine flanges", low=0),
        *with_interval("effective_thrust", "N", "Effective thrust that the measured rates or powers imply"),
        Column("water_resistance", "N", "Resistance of the water", low=0),
        *with_interval("ice_resistance", "N", "Effective thrust less the resistance of the water"),
        *with_interval("predicted_ice_resistance", "N", "Ice resistance predicted from the model", low=0),
        EXTRAPOLATED,
    ),
)
