"""What each row of each result table must hold. A function takes the campaign and the row, and is named for its table.

None stands for an empty cell. A `Near` value states its own tolerance, and the comment beside it says why.
"""

from math import atan, copysign, degrees, inf, radians, sqrt, tan
from statistics import fmean, geometric_mean
from typing import NamedTuple

import numpy as np

from worked import basin, punch
from worked import drift as hull
from worked import formulas as standard
from worked import ship as true
from worked.elsewhere import COEFFICIENT_NAMES, declared
from worked.ship import BASIN, KNOT, LIMIT_SPEED, SCALE, beyond, root

ANSWERS = {}
SHAFT_COLUMNS = ("rate", "thrust", "torque", "power", "advance", "eta_o", "eta_h", "efficiency", "limited")
# The program sums time in 200 steps, the waterline in 600 panels, and an azimuth unit's circle in 72 corners.
STEPS, PANELS, CHANNEL_EDGE, CORNERS = 6e-4, 5e-5, 1e-2, 1.1e-3
# The whole work of a diagram is summed to the last sample before its end.
LAST_SAMPLE = 3e-5


class Near(NamedTuple):
    value: float
    relative: float = 0.0
    absolute: float = 0.0


def answer(function):
    ANSWERS[function.__name__] = function
    return function


def _sheet(ship, row):
    return next(sheet for sheet in ship.sheets if sheet.name == row.sheet)


def _installed(ship):
    return sum(group.count * group.power for group in ship.groups)


def _terms(force_at):
    """R_IS and A of a law that is linear in speed."""
    return force_at(0.0), force_at(1.0) - force_at(0.0)


def _ship_terms(ship, row):
    return _terms(lambda speed: ship.ice(row.ice, row.thickness, speed))


def _model_terms(ship, row):
    return _terms(lambda speed: ship.model_ice(row.ice, _sheet(ship, row), speed))


def _model_peak(ship, row):
    sheet = _sheet(ship, row)
    body = punch.MODEL_BODIES[("down", "up").index(row.direction)]
    return punch.peak(row.direction, body, sheet.thickness, sheet.strength, sheet.modulus)


def _own_load(ship, row):
    """K_DE and the effective thrust of a propulsion run, from its measured thrust."""
    thrust = sum(group.count * getattr(row, f"{group.name}_thrust") for group in ship.groups)

    def k_de(load):
        return ship.k_de(row.speed, load, SCALE, BASIN.density)

    load = root(lambda pull: (1 - ship.deduction(k_de(pull))) * thrust - pull, 1e-6, thrust)
    return k_de(load), load


def _thrust_identity(group, row):
    diameter, rate = group.diameter / SCALE, getattr(row, f"{group.name}_rate")
    unit = BASIN.density * rate**2 * diameter**4
    advance = (group.k_t[0] - getattr(row, f"{group.name}_thrust") / unit) / group.k_t[1]
    if advance < 0:
        return {}
    free_torque = (group.k_q[0] - group.k_q[1] * advance) * unit * diameter
    return {
        f"{group.name}_wake": 1 - advance * rate * diameter / row.speed,
        f"{group.name}_eta_r": free_torque / getattr(row, f"{group.name}_torque"),
    }


@answer
def runs(campaign, row):
    ship = campaign.ship_in(row.condition)
    derived = ["water_resistance", "ice_resistance", "k_de", "t", "ice_density", "contact", "final_deflection"]
    derived += ["peak_force", "peak_deflection", "work_to_peak", "work_total"]
    derived += [f"{group.name}_{name}" for group in ship.groups for name in ("i_tb", "i_qb", "wake", "eta_r")]
    found = dict.fromkeys(derived) | {"status": "ok"}
    if row.ice != "open":
        found["ice_density"] = _sheet(ship, row).density
    if row.kind == "breakthrough":
        force, deflection = _model_peak(ship, row)
        return found | {
            "contact": basin.CONTACT,
            "peak_force": force,
            "peak_deflection": deflection,
            "final_deflection": punch.FINAL_DEFLECTION * deflection,
            "work_to_peak": punch.WORK_TO_PEAK * force * deflection,
            "work_total": Near(punch.WORK_TOTAL * force * deflection, LAST_SAMPLE),
        }
    water = ship.model_water(row.speed)
    if row.kind == "tow" and row.ice != "open":
        found |= {"water_resistance": water, "ice_resistance": row.tow_force - water}
    if row.kind == "propulsion":
        found["k_de"], load = _own_load(ship, row)
        if row.ice != "open":
            return found | {"ice_resistance": load + row.tow_force - water}
        found |= {"water_resistance": water, "t": ship.deduction(found["k_de"])}
        for group in ship.groups:
            found |= {f"{group.name}_i_tb": group.i_tb, f"{group.name}_i_qb": group.i_qb}
            found |= _thrust_identity(group, row)
    return found


@answer
def residuals(campaign, row):
    ship = campaign.ship_in(row.condition)
    if row.analysis == "open_water":
        force = ship.model_water(row.speed)
        return {"measured": force, "fitted": force, "residual": 0.0} | dict.fromkeys(
            ("left_out", "left_out_error", "outlier")
        )
    if row.analysis == "breakthrough":
        force = _model_peak(ship, row)[0]
    else:
        force = ship.model_ice(row.ice, _sheet(ship, row), row.speed)
    nothing = Near(0.0, absolute=1e-6)
    forces = dict.fromkeys(("measured", "fitted", "left_out"), force)
    return forces | {"residual": nothing, "left_out_error": nothing, "outlier": False}


@answer
def fit_curves(campaign, row):
    ship = campaign.ship_in(row.condition)
    if row.ice == "open":
        return {"thickness": 0.0, "force": ship.model_water(row.speed)}
    sheet = _sheet(ship, row)
    return {"thickness": sheet.thickness, "force": ship.model_ice(row.ice, sheet, row.speed)}


def _breakthrough_coefficients(ship, direction):
    body = punch.MODEL_BODIES[("down", "up").index(direction)]
    deflections = [
        punch.peak(direction, body, sheet.thickness, sheet.strength, sheet.modulus)[1] / sqrt(sheet.thickness)
        for sheet in ship.sheets
    ]
    k_prime = punch.K_PRIME[direction] * ship.force_gain
    return {
        "k_p": (k_prime * geometric_mean(sheet.strength for sheet in ship.sheets), "Pa"),
        "k_prime": (k_prime, "1"),
        "k_w": (punch.K_W[direction], "1"),
        "k_w_prime": (geometric_mean(deflections), "m^0.5"),
        "fullness_peak": (punch.WORK_TO_PEAK, "1"),
        "fullness_total": (Near(punch.WORK_TOTAL / punch.FINAL_DEFLECTION, LAST_SAMPLE), "1"),
        "deflection_ratio": (punch.FINAL_DEFLECTION, "1"),
    }


def _law_coefficients(ship, ice):
    factor = ship.condition.ice_factor * ship.force_gain
    clearing = true.BROKEN if ice == "broken" else true.CLEARING
    return {
        "c_b": (factor * true.BREAKING[0], "1"),
        "c_bv": (factor * true.BREAKING[1], "1"),
        "c_c": (factor * clearing[0], "1"),
        "c_cv": (factor * clearing[1], "1"),
        "a_0": (factor * true.UNSPLIT[0], "N"),
        "b_0": (factor * true.UNSPLIT[1], "N"),
        "n": (true.UNSPLIT_EXPONENT, "1"),
        "h_ref": (ship.reference_thickness, "m"),
        "sigma_ref": (ship.reference_strength, "Pa"),
        "buoyancy_ref": (fmean(BASIN.density - sheet.density for sheet in ship.sheets), "kg/m3"),
    }


def _straight_ahead_coefficients(ship, row):
    r_is, a = _ship_terms(ship, row) if row.scale == "full" else _model_terms(ship, row)
    k_s, k_d = hull.load_coefficients(r_is, a, 1.0 if row.scale == "full" else SCALE)
    return {
        "r_is": (r_is, "N"),
        "a": (a, "N*s/m"),
        "k_s": (Near(k_s, PANELS), "N/m2"),
        "k_d": (Near(k_d, PANELS), "N*s/m2"),
    }


def _interaction_coefficients(ship, propulsor):
    """The true t is straight over ice work, and the true curves behind the hull have no wake."""
    found = dict.fromkeys([f"{curve}_{power}" for curve in ("t", "i_tb", "i_qb") for power in (1, 2, 3)], 0.0)
    found |= {"t_0": ship.deduction(0.0), "t_1": ship.condition.deduction[1]}
    for group in ship.groups:
        if group.name == propulsor:
            found |= dict.fromkeys(("i_tb_0", "a_t"), group.i_tb * ship.thrust_gain)
            found |= dict.fromkeys(("i_qb_0", "a_q"), group.i_qb * ship.torque_gain)
            found |= dict.fromkeys(("w_t0", "w_t1", "w_q0", "w_q1"), 0.0)
    return {name: (value, "1") for name, value in found.items()}


@answer
def coefficients(campaign, row):
    ship = campaign.ship_in(row.condition or "deep")
    if row.name == "correlation_factor":
        known = {row.name: (geometric_mean(trial_ratios(ship, row.ice)), "1")}
    elif row.direction:
        known = _breakthrough_coefficients(ship, row.direction)
    elif row.thickness:
        known = _straight_ahead_coefficients(ship, row)
    elif row.ice and row.propulsor:
        known = {
            "thrust_loss": (basin.THRUST_LOSS[row.propulsor], "1"),
            "torque_gain": (basin.TORQUE_GAIN[row.propulsor], "1"),
        }
    elif row.ice:
        known = _law_coefficients(ship, row.ice)
    else:
        known = _interaction_coefficients(ship, row.propulsor) | {"form_factor": (true.FORM_FACTOR, "1")}
    if row.name in declared(COEFFICIENT_NAMES):
        return {}
    value, unit = known[row.name]
    return {"value": value, "unit": unit}


@answer
def sheets(campaign, row):
    sheet = _sheet(campaign.ship, row)
    return {
        "thickness": sheet.thickness,
        "flexural_strength": sheet.strength,
        "elastic_modulus": sheet.modulus,
        "density": sheet.density,
    }


@answer
def interaction(campaign, row):
    ship = campaign.ship_in(row.condition)
    group = next(group for group in ship.groups if group.name == row.propulsor)
    return {
        "t": ship.deduction(row.k_de),
        "i_tb": group.i_tb * ship.thrust_gain,
        "i_qb": group.i_qb * ship.torque_gain,
        "extrapolated": ship.k_de_untested(row.k_de),
    }


@answer
def ice_propulsion(campaign, row):
    ship = campaign.ship_in(row.condition)
    sheet = next(sheet for sheet in ship.sheets if abs(sheet.thickness - row.thickness) < 1e-9)
    towed = ship.model_ice(row.ice, sheet, row.speed)
    k_de = basin.K_DE_IN_ICE[ship.sheets.index(sheet)]
    found = {"k_de": k_de, "ice_resistance": 1.09 * towed, "predicted_ice_resistance": towed}
    for group in ship.groups:
        found[f"{group.name}_thrust_loss"] = basin.THRUST_LOSS[group.name]
        found[f"{group.name}_torque_gain"] = basin.TORQUE_GAIN[group.name]
    return found | {"extrapolated": ship.k_de_untested(k_de)}


@answer
def resistance_curve(campaign, row):
    ship = campaign.ship_in(row.condition)
    return {
        "ice_resistance": ship.ice(row.ice, row.thickness, row.speed),
        "resistance": ship.resistance(row.ice, row.thickness, row.speed),
        "extrapolated": ship.untested(row.ice, row.thickness, row.speed),
    }


@answer
def resistance(campaign, row):
    return resistance_curve(campaign, row) | {"water_resistance": campaign.ship_in(row.condition).water(row.speed)}


def _untested(ship, row, state):
    return ship.untested(row.ice, row.thickness, state.speed) or ship.k_de_untested(state.k_de)


def _shaft_columns(ship, state):
    found = {}
    for group, shaft in zip(ship.groups, state.shafts, strict=True):
        eta_h = (1 - state.t) * group.i_tb / group.i_qb
        efficiency = (1 - state.t) * shaft.thrust * state.speed / shaft.power
        own = shaft._asdict() | {"advance": state.speed / (shaft.rate * group.diameter)}
        own |= {"eta_h": eta_h, "efficiency": efficiency, "eta_o": efficiency / eta_h / group.efficiency}
        found |= {f"{group.name}_{name}": own[name] for name in SHAFT_COLUMNS}
    return found


@answer
def navigator(campaign, row):
    ship = campaign.ship_in(row.condition)
    state = ship.steady(row.ice, row.thickness, row.power_fraction)
    return {"speed": state.speed, "beset": state.speed == 0, "extrapolated": _untested(ship, row, state)}


@answer
def performance(campaign, row):
    ship = campaign.ship_in(row.condition)
    state = ship.steady(row.ice, row.thickness, row.power_fraction)
    offered = row.power_fraction * _installed(ship)
    return _shaft_columns(ship, state) | {
        "speed": state.speed,
        "beset": state.speed == 0,
        "effective_thrust": state.pull,
        "power": state.power,
        "available_power": offered,
        "power_residual": Near(state.power / offered - 1, absolute=1e-6),
        "efficiency": state.pull * state.speed / state.power,
        "k_de": state.k_de,
        "t": state.t,
        "extrapolated": _untested(ship, row, state),
    }


@answer
def powering(campaign, row):
    ship = campaign.ship_in(row.condition)
    load = ship.resistance(row.ice, row.thickness, row.speed)
    untested = ship.untested(row.ice, row.thickness, row.speed) or ship.k_de_untested(ship.k_de(row.speed, load))
    needed = ship.needed(row.ice, row.thickness, row.speed)
    if needed is None:
        found = dict.fromkeys(("power", "power_fraction", "effective_thrust"))
        for group in ship.groups:
            found |= {f"{group.name}_{name}": None for name in SHAFT_COLUMNS}
            found[f"{group.name}_limited"] = False
        return found | {"attainable": False, "extrapolated": untested}
    fraction, state = needed
    return _shaft_columns(ship, state) | {
        "power": state.power,
        "power_fraction": fraction,
        "attainable": fraction <= 1,
        "effective_thrust": load,
        "extrapolated": untested,
    }


@answer
def capability(campaign, row):
    ship = campaign.ship_in(row.condition)
    found = dict.fromkeys(("limit_thickness", "limit_speed", "open_water_speed"))
    if row.ice == "open":
        state, thickness = ship.steady("open", 0.0), 0.0
        found["open_water_speed"] = state.speed
    else:
        state, thickness = ship.available(LIMIT_SPEED), ship.thickness_held(row.ice, LIMIT_SPEED)
        found |= {"limit_thickness": thickness, "limit_speed": LIMIT_SPEED}
    untested = ship.untested(row.ice, thickness, state.speed) or ship.k_de_untested(state.k_de)
    return found | {"bollard_pull": ship.available(0.0).pull, "extrapolated": untested or ship.k_de_untested(0.0)}


@answer
def thrust(campaign, row):
    ship = campaign.ship_in(row.condition)
    state = ship.available(row.speed, row.power_fraction)
    return {"effective_thrust": state.pull, "extrapolated": ship.k_de_untested(state.k_de)}


@answer
def ice_curve(campaign, row):
    ship = campaign.ship_in(row.condition)
    thickness = ship.thickness_held(row.ice, row.speed, row.power_fraction)
    untested = ship.untested(row.ice, thickness, row.speed) or thrust(campaign, row)["extrapolated"]
    return {"thickness": thickness, "extrapolated": untested}


@answer
def motion(campaign, row):
    ship = campaign.ship_in(row.condition)
    state = ship.steady(row.ice, row.thickness)
    names = ("acceleration_time", "acceleration_distance", "stopping_time", "stopping_distance")
    found = dict.fromkeys(names)
    if state.speed > 0:
        last = 0.05 * state.speed if row.ice == "open" else 0.0
        start = ship.manoeuvre(row.ice, row.thickness, 0.0, 0.95 * state.speed, powered=True)
        stop = ship.manoeuvre(row.ice, row.thickness, state.speed, last, powered=False)
        found = {name: Near(value, STEPS) for name, value in zip(names, start + stop, strict=True)}
    return found | {"speed": state.speed, "beset": state.speed == 0, "extrapolated": _untested(ship, row, state)}


@answer
def motion_history(campaign, row):
    """The speed is taken as the key, and the time to reach it checked."""
    ship = campaign.ship_in(row.condition)
    first = 0.0 if row.manoeuvre == "start" else ship.steady(row.ice, row.thickness).speed
    time, distance = ship.manoeuvre(row.ice, row.thickness, first, row.speed, powered=row.manoeuvre == "start")
    return {"speed": row.speed, "time": Near(time, STEPS, 1e-3), "distance": Near(distance, STEPS, 1e-3)}


@answer
def shallow(campaign, row):
    deep, ship = campaign.ship_in("deep"), campaign.ship_in(row.condition)
    before, after = deep.steady(row.ice, row.thickness), ship.steady(row.ice, row.thickness)
    clearance = ship.condition.depth - ship.condition.draft
    found = dict.fromkeys(("power_added", "slowing_time", "closing_distance"))
    if before.speed > 0:
        last = after.speed + 0.05 * (before.speed - after.speed)
        time, distance = ship.manoeuvre(row.ice, row.thickness, before.speed, last, powered=True)
        found = {
            "power_added": ship.needed(row.ice, row.thickness, before.speed)[1].power - before.power,
            "slowing_time": Near(time, STEPS),
            "closing_distance": Near(before.speed * time - distance, STEPS),
        }
    return found | {
        "deep_speed": before.speed,
        "speed": after.speed,
        "speed_loss": before.speed - after.speed,
        "thrust_loss": 1 - ship.available(before.speed).pull / before.pull,
        "clearance": clearance,
        "clearance_near_ice": clearance <= 1.5 * row.thickness,
        "extrapolated": deep.untested(row.ice, row.thickness, before.speed) or _untested(ship, row, after),
    }


def _trial_state(ship, trial, governing):
    """A group that logged both its power and its rate goes by the `governing` one."""
    shafts = []
    for group in ship.groups:
        rate, power = trial.get(f"{group.name}_rate"), trial.get(f"{group.name}_power")
        if power is None or (rate and governing == "rate"):
            shafts.append(ship.shaft_at_rate(group, trial["speed"], rate))
        else:
            shafts.append(ship.shaft_at_power(group, trial["speed"], power))
    return ship.state(trial["speed"], shafts)


def _trial(ship, trial):
    thickness, speed = trial["thickness"], trial["speed"]
    ice = trial.get("ice", "level") if thickness else "open"
    state = _trial_state(ship, trial, "power")
    measured = state.pull - ship.water(speed)
    predicted = ship.ice(ice, thickness, speed, trial.get("flexural_strength"))
    found = dict.fromkeys(("power_by_rate", "ice_resistance_by_rate"))
    if any(f"{group.name}_rate" in trial and f"{group.name}_power" in trial for group in ship.groups):
        by_rate = _trial_state(ship, trial, "rate")
        found = {"power_by_rate": by_rate.power, "ice_resistance_by_rate": by_rate.pull - ship.water(speed)}
    return found | {
        "ice": ice,
        "thickness": thickness,
        "speed": speed,
        "power": state.power,
        "effective_thrust": state.pull,
        "water_resistance": ship.water(speed),
        "ice_resistance": measured,
        "predicted_ice_resistance": predicted,
        "measured_over_predicted": measured / predicted if thickness else None,
        "in_correlation": measured > 0 if thickness else None,
        "extrapolated": ship.untested(ice, thickness, speed) or ship.k_de_untested(state.k_de),
    }


def trial_ratios(ship, ice):
    """Measured over predicted, in the trials that enter the correlation."""
    worked = [_trial(ship, trial) for trial in basin.TRIALS]
    return [trial["measured_over_predicted"] for trial in worked if trial["ice"] == ice and trial["in_correlation"]]


@answer
def trials(campaign, row):
    return _trial(campaign.ship_in("deep"), next(trial for trial in basin.TRIALS if trial["trial"] == row.trial))


def _drift_loads(campaign, row, angle):
    terms = _ship_terms(campaign.ship_in(row.condition), row)
    return hull.loads(*terms, row.speed, angle, row.channel_width, campaign.through_stem)


def _shaft_pulls(ship, speed):
    state = ship.available(speed)
    return [(1 - state.t) * shaft.thrust for shaft in state.shafts]


def _share(campaign, row, angle):
    ship = campaign.ship_in(row.condition)
    ahead, side_force, moment = _drift_loads(campaign, row, angle)
    pulls = _shaft_pulls(ship, row.speed)
    return hull.thrust_share(campaign.steering, *pulls, ahead + ship.water(row.speed), side_force, moment)


@answer
def drift(campaign, row):
    ship = campaign.ship_in(row.condition)
    ahead, side_force, moment = _drift_loads(campaign, row, row.drift_angle)
    # A panel that a channel's edge cuts is wholly in the ice or wholly out.
    tolerance = CHANNEL_EDGE if row.channel_width else PANELS
    found = {"feasible": None, "thrust_share": None}
    if campaign.steering:
        share = _share(campaign, row, row.drift_angle)
        found = {"feasible": share <= 1, "thrust_share": Near(share, tolerance + CORNERS) if share < inf else None}
    return found | {
        "ice_drift_speed": row.speed * tan(radians(row.drift_angle)),
        "resistance": Near(ahead, tolerance),
        "side_force": Near(side_force, tolerance, 1e-3),
        "moment": Near(moment, tolerance, tolerance * abs(side_force) * true.BEAM + 1e-3),
        "extrapolated": ship.untested(row.ice, row.thickness, row.speed) or abs(row.drift_angle) > 4,
    }


@answer
def drift_allocation(campaign, row):
    ship = campaign.ship_in(row.condition)
    names = [group.name for group in ship.groups]
    return {"available_thrust": _shaft_pulls(ship, row.speed)[names.index(row.propulsor)]}


def _angles_held(spare, asked):
    """The least and the largest angle of the highest range held, or None.

    As the manual says, a range counts only if it holds one of the search's steps or an angle `asked` for.
    """
    angles = sorted({0.0, 0.01, 1.0, 2.0, 3.0, 4.0, 7.0, 10.0, *(angle for angle in asked if 0 < angle < 10)})
    held = [angle for angle in angles if spare(angle) >= 0]
    if not held:
        return None

    def edge(inside, outside):
        # The program halves its way to within 3°/64 of an edge, on the side that is held.
        angle = true.brentq(spare, inside, outside, xtol=1e-3)
        return Near(angle + copysign(0.024, inside - outside), absolute=0.035)

    top = held[-1]
    largest = Near(top)
    if 0 < top < 10:
        largest = edge(top, angles[angles.index(top) + 1])
    lost = [angle for angle in angles if angle < top and angle not in held]
    least = Near(0.0)
    if lost:
        least = edge(angles[angles.index(lost[-1]) + 1], lost[-1])
    return least, largest


@answer
def drift_limit(campaign, row):
    def spare(angle):
        return 1 - _share(campaign, row, angle)

    def across(angle):
        return Near(row.speed * tan(radians(angle.value)), absolute=row.speed * radians(angle.absolute))

    untested = campaign.ship_in(row.condition).untested(row.ice, row.thickness, row.speed)
    by_ice_speed = [degrees(atan(drift_speed / row.speed)) for drift_speed in campaign.ice_drift_speed]
    held = _angles_held(spare, [*campaign.drift_angle, *by_ice_speed])
    if held is None:
        found = dict.fromkeys(("drift_angle", "ice_drift_speed", "least_drift_angle", "least_ice_drift_speed"))
        return found | {"straight_held": False, "at_least": False, "extrapolated": untested}
    least, largest = held
    return {
        "drift_angle": largest,
        "ice_drift_speed": across(largest),
        "least_drift_angle": least,
        "least_ice_drift_speed": across(least),
        "straight_held": spare(0.0) >= 0,
        "at_least": largest.value == 10,
        "extrapolated": untested or largest.value > 4,
    }


@answer
def drift_load(campaign, row):
    """The station x is taken as the key."""
    k_s, k_d = hull.load_coefficients(*_ship_terms(campaign.ship_in(row.condition), row))
    case = row.side, row.drift_angle, row.channel_width, campaign.through_stem
    y, load = hull.line_load(k_s, k_d, row.speed, row.x, *case)
    return {"x": row.x, "y": row.side * y, "load": Near(load, PANELS)}


@answer
def drift_runs(campaign, row):
    ship = campaign.ship_in(row.condition)
    sheet = next(sheet for sheet in ship.sheets if abs(sheet.thickness - row.thickness) < 1e-9)
    terms = _terms(lambda speed: ship.model_ice(row.ice, sheet, speed))
    ahead, side_force, moment = hull.loads(*terms, row.speed, row.drift_angle, scale=SCALE)
    return {
        "resistance": 1.3 * ship.model_ice(row.ice, sheet, row.speed),
        "side_force": 41.0 * row.drift_angle,
        "moment": 17.0 * row.drift_angle,
        "predicted_resistance": Near(ahead, PANELS),
        "predicted_side_force": Near(side_force, PANELS),
        "predicted_moment": Near(moment, PANELS, PANELS * abs(side_force) * true.BEAM / SCALE),
    }


@answer
def breakthrough(campaign, row):
    ship = campaign.ship
    force, deflection = punch.ship_peak(ship, row.direction, row.thickness)
    governing = punch.governing(ship, row.direction, row.thickness)
    return {
        "force": force,
        "deflection": deflection,
        "work": Near(punch.WORK_TOTAL * force * deflection, LAST_SAMPLE),
        "work_to_peak": punch.WORK_TO_PEAK * force * deflection,
        "critical_adhesion": force / (punch.PERIMETER * row.thickness),
        "adhesion_force": punch.shearing("down", row.thickness) if row.direction == "down" else None,
        "governing_force": governing,
        "breaks": governing <= punch.AVAILABLE_FORCE,
        "model_thickness": row.thickness / ship.thickness_scale(),
        "extrapolated": punch.untested(ship, row.direction, row.thickness),
    }


@answer
def breakthrough_limit(campaign, row):
    thickness = punch.thickest(campaign.ship, row.direction)
    return {
        "available_force": punch.AVAILABLE_FORCE,
        "limit_thickness": thickness,
        "extrapolated": punch.untested(campaign.ship, row.direction, thickness),
    }


def _escort(campaign, floe_size, thickness, speed):
    """Resistance, and the power needed over that installed."""
    c_k = float(np.interp(floe_size, list(standard.PUBLISHED_C_K), list(standard.PUBLISHED_C_K.values())))
    force = standard.escort_resistance(c_k, thickness, speed)
    return force, standard.escort_power(force, campaign.ship.groups, campaign.ducted) / _installed(campaign.ship)


def _beyond_the_tables(floe_size, thickness, speed):
    return beyond(floe_size, 50, 500) or beyond(thickness, 0.5, 3.0) or beyond(speed, 0, 5 * KNOT)


@answer
def escort(campaign, row):
    force, fraction = _escort(campaign, row.floe_size, row.thickness, row.speed)
    return {
        "resistance": force,
        "power": fraction * _installed(campaign.ship),
        "power_fraction": fraction,
        "feasible": fraction <= 1,
        "extrapolated": _beyond_the_tables(row.floe_size, row.thickness, row.speed),
    }


@answer
def escort_speed(campaign, row):
    def spare(speed):
        return 1 - _escort(campaign, row.floe_size, row.thickness, speed)[1]

    speed = root(spare, 0, 25) if spare(0) > 0 else 0.0
    return {"speed": speed, "extrapolated": _beyond_the_tables(row.floe_size, row.thickness, speed)}


@answer
def escort_spacing(campaign, row):
    def spare(floe_size):
        return 1 - _escort(campaign, floe_size, row.thickness, row.speed)[1]

    widest = None
    if spare(500) >= 0:
        widest = 500.0
    elif spare(50) >= 0:
        widest = root(spare, 50, 500)
    untested = _beyond_the_tables(widest or 50, row.thickness, row.speed)
    return {"floe_size": widest, "at_least": widest == 500, "extrapolated": untested}


@answer
def formulas(campaign, row):
    return {"resistance": standard.BY_NAME[row.formula](campaign.ship, row.thickness, row.speed)}


@answer
def ice_class(campaign, row):
    force = standard.channel_resistance(90 if campaign.bulb else standard.STEM_ANGLE)
    k_e = 1.18 if campaign.ducted else 1.31
    power = 1000 * k_e * (force / 1000) ** 1.5 / standard.mean_diameter(campaign.ship.groups)
    return {"resistance": force, "power": max(power, 2.8e6), "installed_power": _installed(campaign.ship)}
