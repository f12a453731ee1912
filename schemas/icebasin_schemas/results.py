"""The result tables. All are in SI and at full scale unless their meaning says otherwise."""

from dataclasses import replace

from icebasin_schemas import inputs
from icebasin_schemas.table import Column, Table, flag, text


def _banded(name: str, unit: str, meaning: str, low: float | None = None) -> tuple[Column, Column, Column]:
    return (
        Column(name, unit, meaning, low=low),
        Column(f"{name}_low", unit, f"Lower end of the 95 % interval of {name}", low=low),
        Column(f"{name}_high", unit, f"Upper end of the 95 % interval of {name}", low=low),
    )


def _table(name: str, meaning: str, keys: tuple[Column, ...], *values: Column) -> Table:
    return Table(name, meaning, (*keys, *values), tuple(key.name for key in keys))


RUN = text("run", "Name of the run")
SEGMENT = Column("segment", "1", "Steady part of the run, from 1", "integer", low=1)
CONDITION = text("condition", "Depth and loading condition")
ICE = text("ice", "State of the ice", *inputs.ICE_KINDS)
SHEET = text("sheet", "Ice sheet")
PROPULSOR = text("propulsor", "Propulsor group")
DIRECTION = text("direction", "Diving or surfacing", *inputs.DIRECTIONS)
THICKNESS = Column("thickness", "m", "Ice thickness; 0 in open water", low=0)
SPEED = Column("speed", "m/s", "Speed", low=0)
FRACTION = Column("power_fraction", "1", "Share of the installed power", low=0)
DRIFT_ANGLE = Column("drift_angle", "deg", "Drift angle", low=-90, high=90)
CHANNEL_WIDTH = Column("channel_width", "1", "Width of the icebreaker's channel over the beam", low=0)
FLOE_SIZE = Column("floe_size", "m", "Floe size: the distance between the icebreakers", low=0)
K_DE = Column("k_de", "1", "Load coefficient K_DE", low=0)
EXTRAPOLATED = flag("extrapolated", "Thickness, strength, speed, K_DE, J or angle is outside the tested range")
BESET = flag("beset", "The thrust at rest does not exceed the resistance")
BESET_PROBABILITY = Column("beset_probability", "1", "Share of the draws in which the ship is beset", low=0, high=1)
SHAFT_STATE = (
    Column("P_rate", "1/s", "Shaft rate", low=0),
    Column("P_thrust", "N", "Thrust of one shaft"),
    Column("P_torque", "N*m", "Torque of one shaft"),
    Column("P_power", "W", "Power of one shaft at the engine flange"),
    Column("P_advance", "1", "Advance ratio J at the ship's speed", low=0),
    Column("P_eta_o", "1", "Open-water efficiency"),
    Column("P_eta_h", "1", "Hull efficiency (1 − t)·i_TB/i_QB"),
    Column("P_efficiency", "1", "Propulsive efficiency, transmission included"),
    flag("P_limited", "The group's torque or rate limit holds it below the power offered"),
)
CASE = (CONDITION, ICE, THICKNESS)
DRIFT_CASE = (*CASE, SPEED, DRIFT_ANGLE, CHANNEL_WIDTH)

RUNS = _table(
    "runs",
    "Each steady segment of each run, at model scale. The run log's other columns follow as notes.",
    (RUN, SEGMENT),
    text("status", "Whether the segment enters the fits", "ok", "excluded", "failed", required=True),
    # A failed run keeps the values that made it fail.
    *(replace(column, low=None, high=None, choices=(), required=False) for column in inputs.RUNS.columns[1:]),
    Column("position", "m", "Middle of the window along the tank"),
    Column("tow_force_error", "N", "Standard error of the mean tow force, allowing for correlated samples", low=0),
    *_banded("tow_force", "N", "")[1:],
    Column("P_thrust_error", "N", "Standard error of the mean thrust", low=0),
    Column("P_torque_error", "N*m", "Standard error of the mean torque", low=0),
    Column("trend", "1", "Change of the tow force across the window, over its mean"),
    Column("ice_density", "kg/m3", "Density of the sheet, where measured"),
    Column("water_resistance", "N", "Open-water resistance at this speed"),
    Column("ice_resistance", "N", "Tow force less the open-water resistance"),
    K_DE,
    Column("t", "1", "Thrust deduction"),
    Column("P_i_tb", "1", "Thrust behind the hull over that in open water at the ship's speed"),
    Column("P_i_qb", "1", "The same for torque"),
    Column("P_wake", "1", "Classical wake fraction, by thrust identity"),
    Column("P_eta_r", "1", "Relative rotative efficiency, by thrust identity"),
    Column("contact", "m", "Travel in the log at which the body meets the ice"),
    Column("final_deflection", "m", "Deflection at which the ice carries no more; empty if not reached", low=0),
    Column("work_to_peak", "J", "Work from contact to the peak"),
    Column("work_total", "J", "Work from contact to the final deflection"),
    flag("outlier", "The other runs do not predict this one; it still enters the fit"),
    flag("used", "Some analysis took this segment"),
)

SHEETS = _table(
    "sheets",
    "The mean properties of each ice sheet, at model scale.",
    (SHEET,),
    THICKNESS,
    Column("thickness_error", "m", "Standard error of the mean thickness", low=0),
    Column("thickness_count", "1", "Number of thickness measurements", "integer"),
    Column("flexural_strength", "Pa", "Flexural strength, cantilever beams included", low=0),
    Column("flexural_strength_error", "Pa", "Standard error of the mean strength", low=0),
    Column("flexural_strength_count", "1", "Number of strength measurements", "integer"),
    Column("elastic_modulus", "Pa", "Elastic modulus", low=0),
    inputs.DENSITY,
    inputs.SHEETS["target_thickness"],
    inputs.SHEETS["target_strength"],
)

TRACES = _table(
    "traces",
    "The outline of each record after zeroing, at model scale, for drawing.",
    (RUN, text("channel", "Channel"), Column("point", "1", "Number of the stretch", "integer")),
    Column("x", "SI", "Middle of the stretch: time, or travel in a breakthrough"),
    Column("least", "SI", "Least value in the stretch"),
    Column("mean", "SI", "Mean value in the stretch"),
    Column("greatest", "SI", "Greatest value in the stretch"),
)

CALIBRATIONS = _table(
    "calibrations",
    "The points and line of each calibrated channel.",
    (text("channel", "Channel"), Column("point", "1", "Number of the point", "integer")),
    Column("signal", "SI", "Reading, in the log's own unit"),
    Column("load", "SI", "Applied load"),
    Column("slope", "SI", "Load for a unit of signal"),
    Column("intercept", "SI", "Load at zero signal"),
    Column("residual", "SI", "Standard deviation of the points about the line"),
    text("unit", "Unit of the load"),
)

COEFFICIENTS = _table(
    "coefficients",
    "The fitted coefficients. Keys that do not apply to a coefficient are empty.",
    (
        text("name", "Name of the coefficient", required=True),
        text("scale", "Model or full scale", "model", "full", required=True),
        *(CONDITION, ICE, SHEET, THICKNESS, PROPULSOR, DIRECTION, FLOE_SIZE),
    ),
    *_banded("value", "SI", "The coefficient, in `unit`"),
    text("unit", "Its unit"),
    flag("at_bound", "The fit stopped at a limit of the coefficient's range"),
    Column("degrees_of_freedom", "1", "Runs less fitted coefficients", "integer"),
)

COVARIANCE = _table(
    "covariance",
    "The covariance of the coefficients of each ice law, interaction fit and breakthrough force.",
    (
        *(text("analysis", "Analysis"), CONDITION, ICE, DIRECTION),
        *(text("first", "One coefficient, after its propulsor's name if it has one"), text("second", "The other")),
    ),
    Column("covariance", "SI", "In the product of their units"),
)

METHODS = _table(
    "methods",
    "Which method each analysis used.",
    (text("analysis", "Analysis"), CONDITION, ICE, DIRECTION),
    text("method", "Name of the method", required=True),
    Column("points", "1", "Segments fitted", "integer"),
    Column("sheets", "1", "Ice sheets among them", "integer"),
    Column("scatter", "1", "Root mean square of the relative residuals"),
    Column("left_out_error", "1", "Mean relative miss on a run left out of the fit"),
)

RESIDUALS = _table(
    "residuals",
    "Each fitted segment against its fit, at model scale.",
    (text("analysis", "Analysis"), RUN, SEGMENT),
    *(CONDITION, ICE, DIRECTION, SHEET, THICKNESS, SPEED),
    Column("measured", "N", "Measured force"),
    Column("fitted", "N", "Fitted force"),
    Column("residual", "1", "Measured over fitted, less 1"),
    Column("left_out", "N", "Force predicted with this run left out of the fit"),
    Column("left_out_error", "1", "That prediction over the measured force, less 1"),
    flag("outlier", "The other runs do not predict this one"),
)

FIT_CURVES = _table(
    "fit_curves",
    "The fitted resistance at model scale: in open water, and of the ice in each sheet.",
    (CONDITION, ICE, SHEET, SPEED),
    THICKNESS,
    Column("force", "N", "Fitted resistance"),
)

INTERACTION = _table(
    "interaction",
    "The fitted bollard-system coefficients, held at their end values outside the tested K_DE.",
    (CONDITION, PROPULSOR, K_DE),
    *_banded("t", "1", "Thrust deduction"),
    *_banded("i_tb", "1", "Effect of the hull on thrust"),
    *_banded("i_qb", "1", "Effect of the hull on torque"),
    EXTRAPOLATED,
)

ICE_PROPULSION = _table(
    "ice_propulsion",
    "Propulsion runs in ice against the ice-free coefficients, at model scale.",
    (RUN, SEGMENT),
    *(*CASE, SPEED, K_DE),
    Column("ice_resistance", "N", "Ice resistance that the thrust and tow force imply"),
    Column("predicted_ice_resistance", "N", "Ice resistance by the law fitted to towed runs"),
    Column("P_thrust_loss", "1", "Share of the ice-free thrust that is lost"),
    Column("P_torque_gain", "1", "Share added to the ice-free torque"),
    EXTRAPOLATED,
)

RESISTANCE = _table(
    "resistance",
    "Resistance straight ahead.",
    (*CASE, SPEED),
    *_banded("ice_resistance", "N", "Resistance of the ice", low=0),
    *_banded("water_resistance", "N", "Resistance of the water", low=0),
    *_banded("resistance", "N", "Their sum", low=0),
    EXTRAPOLATED,
)

PERFORMANCE = _table(
    "performance",
    "The steady state on a given power. A beset ship has speed 0 and her bollard state.",
    (*CASE, FRACTION),
    *_banded("speed", "m/s", "Steady speed", low=0),
    BESET,
    BESET_PROBABILITY,
    *_banded("effective_thrust", "N", "Thrust of all shafts less the deduction"),
    *_banded("power", "W", "Power consumed at the engine flanges", low=0),
    Column("available_power", "W", "Power offered", low=0),
    Column("power_residual", "1", "Consumed over offered power, less 1; below 0 where a limit binds"),
    Column("efficiency", "1", "Effective thrust times speed, over the consumed power"),
    K_DE,
    Column("t", "1", "Thrust deduction"),
    *SHAFT_STATE,
    EXTRAPOLATED,
)

CAPABILITY = _table(
    "capability",
    "The limits on full power.",
    (CONDITION, ICE),
    *_banded("limit_thickness", "m", "Thickest ice in which the limit speed is held", low=0),
    Column("limit_speed", "m/s", "That speed", low=0),
    *_banded("bollard_pull", "N", "Effective thrust at rest"),
    *_banded("open_water_speed", "m/s", "Speed in open water, in the open-water row", low=0),
    EXTRAPOLATED,
)

ICE_CURVE = _table(
    "ice_curve",
    "The h–v curve: the thickness in which each speed is held.",
    (CONDITION, ICE, FRACTION, SPEED),
    *_banded("thickness", "m", "Ice thickness", low=0),
    EXTRAPOLATED,
)

THRUST = _table(
    "thrust",
    "Effective thrust against speed.",
    (CONDITION, FRACTION, SPEED),
    Column("effective_thrust", "N", "Thrust of all shafts less the deduction"),
    EXTRAPOLATED,
)

RESISTANCE_CURVE = _table(
    "resistance_curve",
    "Resistance over a fine range of speeds, for drawing.",
    (*CASE, SPEED),
    *_banded("ice_resistance", "N", "Resistance of the ice", low=0),
    Column("resistance", "N", "Resistance of ice and water", low=0),
    EXTRAPOLATED,
)

POWERING = _table(
    "powering",
    "What each wanted speed needs, with every group on the same share of its power.",
    (*CASE, SPEED),
    *_banded("power", "W", "Power at the engine flanges; empty where a torque or rate limit forbids the speed", low=0),
    FRACTION.but("Load: the share of the installed power needed"),
    flag("attainable", "The installed power is enough"),
    Column("effective_thrust", "N", "Thrust of all shafts less the deduction"),
    *SHAFT_STATE,
    EXTRAPOLATED,
)

NAVIGATOR = _table(
    "navigator",
    "The navigator's table: speed at 10…100 % load.",
    (*CASE, FRACTION),
    *_banded("speed", "m/s", "Steady speed", low=0),
    BESET,
    BESET_PROBABILITY,
    EXTRAPOLATED,
)

SHALLOW = _table(
    "shallow",
    "Each condition with a depth beside deep water, on full power.",
    CASE,
    Column("deep_speed", "m/s", "Speed in deep water", low=0),
    SPEED.but("Speed in this condition"),
    Column("speed_loss", "m/s", "Speed lost on running into the shallows"),
    Column("thrust_loss", "1", "Share of the effective thrust lost, at the deep-water speed"),
    Column("power_added", "W", "Further power that would hold the deep-water speed"),
    Column("slowing_time", "s", "Time in which 95 % of the speed loss happens", low=0),
    Column("closing_distance", "m", "Distance that a ship astern, keeping the deep-water speed, gains in that time"),
    Column("clearance", "m", "Under-keel clearance"),
    flag("clearance_near_ice", "The clearance is at most 1.5 ice thicknesses"),
    EXTRAPOLATED,
)

MOTION = _table(
    "motion",
    "Gathering way on full power, and stopping from the steady speed with the power off.",
    CASE,
    SPEED.but("Steady speed"),
    BESET,
    Column("acceleration_time", "s", "From rest to 95 % of the steady speed", low=0),
    Column("acceleration_distance", "m", "Distance run in that time", low=0),
    Column("stopping_time", "s", "To rest in ice; to 5 % of the steady speed in open water", low=0),
    Column("stopping_distance", "m", "Distance run in that time", low=0),
    EXTRAPOLATED,
)

MOTION_HISTORY = _table(
    "motion_history",
    "The same manoeuvres in time.",
    (*CASE, text("manoeuvre", "Manoeuvre", "start", "stop"), Column("time", "s", "Time from its beginning", low=0)),
    SPEED,
    Column("distance", "m", "Distance run", low=0),
)

TRIALS = _table(
    "trials",
    "Ice resistance from full-scale trials, beside the prediction.",
    (text("trial", "Name of the trial"),),
    *(*CASE, SPEED),
    Column("power", "W", "Power at the engine flanges", low=0),
    *_banded("effective_thrust", "N", "Effective thrust that the measured rates or powers imply"),
    Column("water_resistance", "N", "Resistance of the water", low=0),
    *_banded("ice_resistance", "N", "Effective thrust less the resistance of the water"),
    *_banded("predicted_ice_resistance", "N", "Ice resistance predicted from the model", low=0),
    EXTRAPOLATED,
)

DRIFT = _table(
    "drift",
    "Ice loads at a drift angle, and whether the ship can hold that course.",
    DRIFT_CASE,
    Column("ice_drift_speed", "m/s", "Speed of the ice across the course"),
    *_banded("resistance", "N", "Resistance of the ice alone"),
    *_banded("side_force", "N", "Side force of the ice, positive against the sideways motion of a positive angle"),
    *_banded("moment", "N*m", "Moment of the ice, positive bow towards the side moved to at a positive angle"),
    flag("feasible", "The propulsors can balance all three, water resistance included"),
    Column("thrust_share", "1", "Least share of the available thrust that does; empty if no thrust would", low=0),
    EXTRAPOLATED,
)

DRIFT_ALLOCATION = _table(
    "drift_allocation",
    "The force of each propulsor at the least share of thrust.",
    (*DRIFT_CASE, PROPULSOR, Column("shaft", "1", "Shaft of the group, in order of rising y", "integer")),
    Column("force_x", "N", "Force ahead"),
    Column("force_y", "N", "Force towards positive y, the side moved to at a positive angle"),
    Column("available_thrust", "N", "Effective thrust of this shaft on full power at this speed"),
)

DRIFT_LIMIT = _table(
    "drift_limit",
    "The strongest ice drift that the ship holds against; empty where she cannot keep the speed at all.",
    (*CASE, SPEED, CHANNEL_WIDTH),
    DRIFT_ANGLE.but("Largest drift angle held"),
    Column("ice_drift_speed", "m/s", "The ice drift that needs that angle", low=0),
    flag("at_least", "The search ended at its largest angle, 10°"),
    EXTRAPOLATED,
)

DRIFT_LOAD = _table(
    "drift_load",
    "The load along both sides of the waterline, for one case of each channel width.",
    (*DRIFT_CASE, Column("side", "1", "+1 or −1, the sign of y", "integer"), Column("point", "1", "Panel", "integer")),
    Column("x", "m", "Station from the centre of gravity"),
    Column("y", "m", "Distance from the centreline"),
    Column("load", "N/m", "Load normal to the waterline", low=0),
)

DRIFT_RUNS = _table(
    "drift_runs",
    "Runs towed at a drift angle against the drift model, at model scale.",
    (RUN, SEGMENT),
    *(*CASE, SPEED, DRIFT_ANGLE),
    Column("resistance", "N", "Measured tow force less the open-water resistance"),
    Column("side_force", "N", "Measured side force"),
    Column("moment", "N*m", "Measured moment"),
    Column("predicted_resistance", "N", "Resistance by the model"),
    Column("predicted_side_force", "N", "Side force by the model"),
    Column("predicted_moment", "N*m", "Moment by the model"),
)

BREAKTHROUGH = _table(
    "breakthrough",
    "Breaking through the ice from frozen in or from below.",
    (DIRECTION, THICKNESS),
    *_banded("force", "N", "Typical peak force to break the ice by bending", low=0),
    Column("force_event_low", "N", "Lower end of the 95 % band for a single event", low=0),
    Column("force_event_high", "N", "Upper end of that band: the figure to size ballast on", low=0),
    *_banded("deflection", "m", "Deflection at the peak", low=0),
    *_banded("work", "J", "Work until the ice carries no more", low=0),
    Column("work_to_peak", "J", "Work up to the peak", low=0),
    Column("critical_adhesion", "Pa", "Adhesion below which the ice shears off before it breaks", low=0),
    Column("adhesion_force", "N", "Force that shears the ice off the sides", low=0),
    Column("governing_force", "N", "The smaller of the bending and adhesion forces", low=0),
    flag("breaks", "The available force reaches the governing force"),
    Column("model_thickness", "m", "The model sheet that stands for this ice", low=0),
    EXTRAPOLATED,
)

BREAKTHROUGH_LIMIT = _table(
    "breakthrough_limit",
    "The thickest ice that the available force overcomes.",
    (DIRECTION,),
    Column("available_force", "N", "Ballast or buoyancy force", low=0),
    *_banded("limit_thickness", "m", "Thickness overcome in a typical event", low=0),
    Column("safe_thickness", "m", "Thickness overcome in 39 single events of 40", low=0),
    EXTRAPOLATED,
)

ESCORT = _table(
    "escort",
    "A ship among the floes left by two icebreakers.",
    (FLOE_SIZE, THICKNESS, SPEED),
    *_banded("resistance", "N", "Resistance; it has an interval where C_k is fitted to runs", low=0),
    *_banded("power", "W", "Least power", low=0),
    FRACTION,
    flag("feasible", "The installed power is enough"),
    EXTRAPOLATED,
)

ESCORT_SPEED = _table(
    "escort_speed",
    "The highest speed under escort.",
    (FLOE_SIZE, THICKNESS),
    SPEED.but("Highest speed on the installed power; 0 if beset"),
    EXTRAPOLATED,
)

ESCORT_SPACING = _table(
    "escort_spacing",
    "The widest spacing of the icebreakers.",
    (THICKNESS, SPEED),
    FLOE_SIZE.but("Widest spacing on the installed power; empty if even the smallest known is too wide"),
    flag("at_least", "The largest floe size known is managed"),
    EXTRAPOLATED,
)

FORMULAS = _table(
    "formulas",
    "Standard formulas in deep water, for comparison. The open-water estimate gives the resistance of the water.",
    (text("formula", "Formula", "lindqvist", "riska", "zuev", "estimate"), ICE, THICKNESS, SPEED),
    Column("resistance", "N", "Resistance by the formula", low=0),
)

ICE_CLASS = _table(
    "ice_class",
    "Finnish-Swedish ice class rules 2021, §3.2.",
    (text("ice_class", "Ice class"),),
    Column("resistance", "N", "Resistance in a brash-ice channel", low=0),
    Column("power", "W", "Required engine power", low=0),
    Column("installed_power", "W", "Installed power", low=0),
)

BUDGET = _table(
    "budget",
    "Where the uncertainty of each headline result comes from, largest source first.",
    (
        text("result", "Headline result"),
        text("source", "Source", "run_scatter", "sheet", "thickness", "strength", "water", "interaction", "instrument"),
    ),
    *(*CASE, DIRECTION, SPEED),
    Column("half_width", "1", "Half the 95 % interval from this source alone, over the result", low=0),
    Column("share", "1", "Its share of the summed squares", low=0, high=1),
)

NEXT_TEST = _table(
    "next_test",
    "Further tests, by how much each would narrow the leading headline result.",
    (text("test", "Further test", "sheet", "runs", "thickness", "strength", "water", "interaction", "instrument"),),
    text("result", "Headline result"),
    Column("model_thickness", "m", "Thickness of the model sheet to test in", low=0),
    Column("narrowing", "1", "Expected share by which the interval shrinks", low=0, high=1),
)

FINDINGS = _table(
    "findings",
    "Faults of failed runs, warnings and notes.",
    (),
    text("severity", "How much it matters", "error", "warning", "info", required=True),
    RUN,
    text("file", "File, relative to the campaign"),
    text("message", "What was found", required=True),
    text("message_ru", "The same in Russian"),
    text("code", "Stable name of this kind of finding"),
)

TABLES = {table.name: table for table in list(globals().values()) if isinstance(table, Table)}
