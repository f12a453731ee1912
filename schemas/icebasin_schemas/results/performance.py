"""The ship's speed and power."""

from icebasin_schemas.results.columns import (
    BESET,
    CASE,
    CONDITION,
    EXTRAPOLATED,
    FLOES,
    ICE,
    K_DE,
    POWER_FRACTION,
    SPEED,
    result_table,
    with_interval,
)
from icebasin_schemas.table import Column, flag

BESET_PROBABILITY = Column("beset_probability", "1", "Share of the draws in which the ship is beset", low=0, high=1)

SHAFT_STATE = (
    Column("P_rate", "1/s", "Shaft rate", low=0),
    Column("P_thrust", "N", "Thrust of one shaft"),
    Column("P_torque", "N*m", "Torque of one shaft"),
    Column("P_power", "W", "Power of one shaft at the engine flange"),
    Column("P_advance", "1", "Advance ratio J at the ship's speed", low=0),
    Column("P_eta_o", "1", "Open-water efficiency; empty where K_To nears zero"),
    Column("P_eta_h", "1", "Hull efficiency (1 − t)·i_TB/i_QB; empty there too"),
    Column("P_efficiency", "1", "Propulsive efficiency, transmission included"),
    flag("P_limited", "The group's torque or rate limit holds it below the power offered"),
)

PERFORMANCE = result_table(
    "performance",
    "The steady state on a given power. A beset ship has speed 0 and her bollard state.",
    keys=(*CASE, POWER_FRACTION, *FLOES),
    values=(
        *with_interval("speed", "m/s", "Steady speed", low=0),
        BESET,
        BESET_PROBABILITY,
        *with_interval("effective_thrust", "N", "Thrust of all shafts less the deduction"),
        *with_interval("power", "W", "Power consumed at the engine flanges", low=0),
        Column("available_power", "W", "Power offered", low=0),
        Column("power_residual", "1", "Consumed over offered power, less 1; below 0 where a limit binds"),
        Column("efficiency", "1", "Effective thrust times speed, over the consumed power"),
        K_DE,
        Column("t", "1", "Thrust deduction"),
        *SHAFT_STATE,
        EXTRAPOLATED,
    ),
)

CAPABILITY = result_table(
    "capability",
    "The limits on full power.",
    keys=(CONDITION, ICE, *FLOES),
    values=(
        *with_interval("limit_thickness", "m", "Thickest ice in which the limit speed is held", low=0),
        Column("limit_speed", "m/s", "That speed", low=0),
        *with_interval("bollard_pull", "N", "Effective thrust at rest, clear of ice"),
        *with_interval("open_water_speed", "m/s", "Speed in open water, in the open-water row", low=0),
        EXTRAPOLATED,
    ),
)

ICE_CURVE = result_table(
    "ice_curve",
    "The h–v curve: the thickness in which each speed is held.",
    keys=(CONDITION, ICE, POWER_FRACTION, SPEED, *FLOES),
    values=(
        *with_interval("thickness", "m", "Ice thickness", low=0),
        EXTRAPOLATED,
    ),
)

THRUST = result_table(
    "thrust",
    "Effective thrust against speed, clear of ice.",
    keys=(CONDITION, POWER_FRACTION, SPEED),
    values=(
        Column("effective_thrust", "N", "Thrust of all shafts less the deduction"),
        EXTRAPOLATED,
    ),
)

POWERING = result_table(
    "powering",
    "What each wanted speed needs, with every group on the same share of its power.",
    keys=(*CASE, SPEED, *FLOES),
    values=(
        *with_interval(
            "power", "W", "Power at the engine flanges; empty where a torque or rate limit forbids the speed", low=0
        ),
        POWER_FRACTION.but("Load: the share of the installed power needed"),
        flag("attainable", "The installed power is enough"),
        Column("effective_thrust", "N", "Thrust of all shafts less the deduction"),
        *SHAFT_STATE,
        EXTRAPOLATED,
    ),
)

NAVIGATOR = result_table(
    "navigator",
    "The navigator's table: speed at 10…100 % load.",
    keys=(*CASE, POWER_FRACTION, *FLOES),
    values=(
        *with_interval("speed", "m/s", "Steady speed", low=0),
        BESET,
        BESET_PROBABILITY,
        EXTRAPOLATED,
    ),
)
