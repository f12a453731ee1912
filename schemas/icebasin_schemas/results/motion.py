"""Gathering way and stopping."""

from icebasin_schemas.results.columns import BESET, CASE, EXTRAPOLATED, SPEED, result_table
from icebasin_schemas.table import Column, text

MOTION = result_table(
    "motion",
    "Gathering way on full power, and stopping from the steady speed with the power off.",
    keys=CASE,
    values=(
        SPEED.but("Steady speed"),
        BESET,
        Column("acceleration_time", "s", "From rest to 95 % of the steady speed", low=0),
        Column("acceleration_distance", "m", "Distance run in that time", low=0),
        Column("stopping_time", "s", "To rest in ice; to 5 % of the steady speed in open water", low=0),
        Column("stopping_distance", "m", "Distance run in that time", low=0),
        EXTRAPOLATED,
    ),
)

MOTION_HISTORY = result_table(
    "motion_history",
    "The same manoeuvres in time.",
    keys=(
        *CASE,
        text("manoeuvre", "Manoeuvre", "start", "stop"),
        Column("time", "s", "Time from its beginning", low=0),
    ),
    values=(
        SPEED,
        Column("distance", "m", "Distance run", low=0),
    ),
)
