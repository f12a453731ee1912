"""Synthetic logs, with the offsets and noise of real ones."""

import numpy as np

from icebasin.demo import truth
from icebasin.demo.laboratory import Laboratory, Log
from icebasin.physics import Array

# The stretch of the tank that holds each kind of ice in a pass through both, and where that sheet is measured, m.
STRETCHES = {"level": (2.0, 20.0), "presawn": (20.0, 38.0)}
PROFILE_POSITIONS = np.linspace(2, 38, 10)

_TOW_INTERVAL = 0.1
_CUSP_LENGTH = 0.3
_CUSP_SCATTER = 0.3
_BREAKING_SHARE = 0.5
_RINGING_FREQUENCY = 3.0
_RINGING_DAMPING = 0.15
_MOVING_MASS = 400.0
_DYNAMOMETER_ZERO = 3.0


def _steps(time: Array, corners: list[float], levels: Array) -> Array:
    """From rest through each of `levels` and back to rest. `corners` are the times at which ramps begin and end."""
    return np.interp(time, corners, [0, *np.repeat(levels, 2), 0])


def _saw_teeth(lab: Laboratory, travel: Array) -> Array:
    """The load rises until a cusp breaks off, and drops. Cusps differ in length and strength; the mean is 1."""
    for_length, for_strength = np.array_split(lab.noise(_CUSP_SCATTER, travel), 2)
    lengths = _CUSP_LENGTH * np.exp(for_length)
    peaks = 2 * np.exp(for_strength - _CUSP_SCATTER**2 / 2)
    starts = np.cumsum(lengths) - lengths
    cusp = np.searchsorted(starts, travel, side="right") - 1
    return peaks[cusp] * (travel - starts[cusp]) / lengths[cusp]


def _ringing(force: Array) -> Array:
    """The force as the model on its dynamometer passes it on: a damped oscillator, which keeps the mean."""
    turn = 2 * np.pi * _RINGING_FREQUENCY * _TOW_INTERVAL
    angles = turn * np.arange(100)
    response = np.exp(-_RINGING_DAMPING * angles) * np.sin(angles)
    return np.convolve(force, response / response.sum())[: len(force)]


def _towed(lab: Laboratory, time: Array, speed: Array, resistance: Array, breaking_share: Array | float) -> Log:
    """The log of a mean `resistance`, of which `breaking_share` comes in saw teeth."""
    travel = np.cumsum(speed) * _TOW_INTERVAL
    load = resistance * (1 - breaking_share + breaking_share * _saw_teeth(lab, travel))
    load[speed == 0] = 0
    inertia = _MOVING_MASS * np.gradient(speed, time)
    force = _ringing(load + inertia) + _DYNAMOMETER_ZERO + lab.noise(0.4, time)
    logged_speed = speed + lab.noise(5e-4, time)
    return {"time [s]": time, "speed [m/s]": logged_speed.round(4), "tow_force [N]": force.round(2)}


def tow_log(lab: Laboratory, speeds: Array, forces: Array) -> Log:
    """Three speeds in level ice, whose edge is at the bow."""
    time = np.arange(0, 150, _TOW_INTERVAL)
    speed = _steps(time, [6, 10, 85, 89, 117, 121, 139, 144], speeds)
    travel = np.cumsum(speed) * _TOW_INTERVAL
    share_in_ice = np.clip(travel / truth.LENGTH, 0, 1)
    return _towed(lab, time, speed, np.interp(speed, speeds, forces) * share_in_ice, _BREAKING_SHARE)


def level_then_presawn_log(lab: Laboratory, steady_speed: float, level: Array, presawn: Array) -> Log:
    """One speed from open water through `STRETCHES`. The ice resistances are those at `PROFILE_POSITIONS`."""
    time = np.arange(0, 118, _TOW_INTERVAL)
    speed = _steps(time, [6, 10, 108, 112], np.array([steady_speed]))
    position = np.cumsum(speed) * _TOW_INTERVAL

    # The bow breaks the ice, and the whole hull clears it.
    edge, first_cut = STRETCHES["level"]
    bow_length = 0.3 * truth.LENGTH
    corners = [edge, edge + bow_length, first_cut, first_cut + bow_length]
    bow_in_level_ice = np.interp(position, corners, [0, 1, 1, 0])
    hull_in_ice = np.clip((position - edge) / truth.LENGTH, 0, 1)
    breaking = np.interp(position, PROFILE_POSITIONS, level - presawn) * bow_in_level_ice
    clearing = np.interp(position, PROFILE_POSITIONS, presawn) * hull_in_ice

    # Sawn pieces still jolt the hull as they turn.
    breaking_share = 0.15 * hull_in_ice + (_BREAKING_SHARE - 0.15) * bow_in_level_ice
    log = _towed(lab, time, speed, breaking + clearing + truth.water_force(speed), breaking_share)
    return log | {"position [m]": position.round(3)}


def propulsion_log(lab: Laboratory, speed: float, rates: tuple[float, float]) -> Log:
    """One speed at two shaft rates, in open water."""
    time = np.arange(0, 80, 0.2)
    states = [{"speed": speed, "pod_rate": rate, **truth.self_propelled(speed, rate)} for rate in rates]
    log = {"time [s]": time}
    for channel, unit, zero, noise in (
        ("speed", "m/s", 0, 5e-4),
        ("pod_rate", "1/s", 0, 5e-3),
        ("tow_force", "N", _DYNAMOMETER_ZERO, 1),
        ("pod_thrust", "N", -1, 0.5),
        ("pod_torque", "Nm", 0.05, 0.01),
    ):
        levels = np.array([state[channel] for state in states])
        log[f"{channel} [{unit}]"] = _steps(time, [6, 10, 38, 41, 70, 74], levels) + zero + lab.noise(noise, time)
    return log


def breakthrough_log(lab: Laboratory, peak_force: float, peak_deflection: float) -> Log:
    """Slack, a crack on the way up, a drop at the peak, and a fall to nothing."""
    # The travel is in units of the peak's deflection, and the shape in units of its force.
    travel = np.linspace(0, 4, 360)
    end = 3.1 * lab.scatter(0.08)
    at_crack = 0.56 * lab.scatter(0.08)
    after_peak = 0.7 * lab.scatter(0.1)
    shape = np.interp(travel, [0.3, 0.8, 0.82, 1.3, 1.36, end], [0, at_crack, 0.45, 1, after_peak, 0])
    zero = 2
    force = (shape + lab.noise(0.003, travel)) * peak_force + zero
    return {"time [s]": travel * 20, "deflection [mm]": travel * peak_deflection * 1e3, "force [N]": force}
