"""Sailing in drifting ice."""

from icebasin_schemas.results.columns import (
    CASE,
    EXTRAPOLATED,
    PROPULSOR,
    RUN,
    SEGMENT,
    SPEED,
    result_table,
    with_interval,
)
from icebasin_schemas.table import Column, flag

DRIFT_ANGLE = Column("drift_angle", "deg", "Drift angle", low=-90, high=90)

CHANNEL_WIDTH = Column("channel_width", "1", "Width of the icebreaker's channel over the beam", low=0)

DRIFT_CASE = (*CASE, SPEED, DRIFT_ANGLE, CHANNEL_WIDTH)

DRIFT = result_table(
    "drift",
    "Ice loads at a drift angle, and whether the ship can hold that course.",
    keys=DRIFT_CASE,
    values=(
        Column("ice_drift_speed", "m/s", "Speed of the ice across the course"),
        *with_interval("resistance", "N", "Resistance of the ice alone"),
        *with_interval(
            "side_force", "N", "Side force of the ice, positive against the sideways motion of a positive angle"
        ),
        *with_interval(
            "moment", "N*m", "Moment of the ice, positive bow towards the side moved to at a positive angle"
        ),
        flag("feasible", "The propulsors can balance all three, water resistance included"),
        Column("thrust_share", "1", "Least share of the available thrust that does; empty if no thrust would", low=0),
        EXTRAPOLATED,
    ),
)

DRIFT_ALLOCATION = result_table(
    "drift_allocation",
    "The force of each propulsor at the least share of thrust.",
    keys=(*DRIFT_CASE, PROPULSOR, Column("shaft", "1", "Shaft of the group, in order of rising y", "integer")),
    values=(
        Column("force_x", "N", "Force ahead"),
        Column("force_y", "N", "Force towards positive y, the side moved to at a positive angle"),
        Column("available_thrust", "N", "Effective thrust of this shaft on full power at this speed"),
    ),
)

DRIFT_LIMIT = result_table(
    "drift_limit",
    "The range of ice drift that the ship holds against; empty where she keeps the speed at no angle.",
    keys=(*CASE, SPEED, CHANNEL_WIDTH),
    values=(
        DRIFT_ANGLE.but("Largest drift angle held"),
        Column("ice_drift_speed", "m/s", "The ice drift that needs that angle", low=0),
        Column("least_drift_angle", "deg", "Least angle from which she holds all up to the largest", low=0, high=90),
        Column("least_ice_drift_speed", "m/s", "The ice drift that needs the least angle", low=0),
        flag("straight_held", "She keeps the speed at 0°, which she may do below a gap in the angles held"),
        flag("at_least", "The search ended at its largest angle, 10°"),
        EXTRAPOLATED,
    ),
)

DRIFT_LOAD = result_table(
    "drift_load",
    "The load along both sides of the waterline, for one case of each channel width.",
    keys=(
        *DRIFT_CASE,
        Column("side", "1", "+1 or −1, the sign of y", "integer"),
        Column("point", "1", "Panel", "integer"),
    ),
    values=(
        Column("x", "m", "Station from the centre of gravity"),
        Column("y", "m", "Distance from the centreline"),
        Column("load", "N/m", "Load normal to the waterline", low=0),
    ),
)

DRIFT_RUNS = result_table(
    "drift_runs",
    "Runs towed at a drift angle against the drift model, at model scale.",
    keys=(RUN, SEGMENT),
    values=(
        *CASE,
        SPEED,
        DRIFT_ANGLE,
        Column("resistance", "N", "Measured tow force less the open-water resistance"),
        Column("side_force", "N", "Measured side force"),
        Column("moment", "N*m", "Measured moment"),
        Column("predicted_resistance", "N", "Resistance by the model"),
        Column("predicted_side_force", "N", "Side force by the model"),
        Column("predicted_moment", "N*m", "Moment by the model"),
    ),
)
