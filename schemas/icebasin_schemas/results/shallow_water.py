"""The loss of speed in shallow water."""

from icebasin_schemas.results.columns import CASE, EXTRAPOLATED, SPEED, result_table
from icebasin_schemas.table import Column, flag

SHALLOW = result_table(
    "shallow",
    "Each condition with a depth beside deep water, on full power.",
    keys=CASE,
    values=(
        Column("deep_speed", "m/s", "Speed in deep water", low=0),
        SPEED.but("Speed in this condition"),
        Column("speed_loss", "m/s", "Speed lost on running into the shallows"),
        Column("thrust_loss", "1", "Share of the effective thrust lost, at the deep-water speed"),
        Column("power_added", "W", "Further power that would hold the deep-water speed"),
        Column("slowing_time", "s", "Time in which 95 % of the speed loss happens", low=0),
        Column(
            "closing_distance", "m", "Distance that a ship astern, keeping the deep-water speed, gains in that time"
        ),
        Column("clearance", "m", "Under-keel clearance"),
        flag("clearance_near_ice", "The clearance is at most 1.5 ice thicknesses"),
        EXTRAPOLATED,
    ),
)
