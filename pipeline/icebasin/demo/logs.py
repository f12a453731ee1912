"""Synthetic logs, with the offsets and noise of real ones."""

import numpy as np

from icebasin.demo import truth
from icebasin.demo.laboratory import Laboratory, Log
from icebasin.physics import Array

_MOVING_MASS = 400.0
_DYNAMOMETER_ZERO = 3.0


def _steps(time: Array, corners: list[float], levels: Array) -> Array:
    """From rest through each of `levels` and back to rest. `corners` are the times at which ramps begin and end."""
    return np.interp(time, corners, [0, *np.repeat(levels, 2), 0])


def tow_log(lab: Laboratory, speeds: Array, forces: Array) -> Log:
    """Three speeds, with a zero offset, inertia, the entry into the ice and its breaking cycle."""
    interval = 0.1
    time = np.arange(0, 150, interval)
    speed = _steps(time, [6, 10, 85, 89, 117, 121, 139, 144], speeds)

    travel = np.cumsum(speed) * interval
    share_in_ice = np.clip(travel / truth.LENGTH, 0, 1)
    resistance = np.where(speed > 0, np.interp(speed, speeds, forces) * share_in_ice, 0)
    breaking_cycle = 1 + 0.2 * np.sin(7 * time) + lab.noise(0.1, time)
    inertia = _MOVING_MASS * np.gradient(speed, time)
    force = resistance * breaking_cycle + _DYNAMOMETER_ZERO + inertia + lab.noise(0.4, time)

    logged_speed = speed + lab.noise(5e-4, time)
    return {"time [s]": time, "speed [m/s]": logged_speed.round(4), "tow_force [N]": force}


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
