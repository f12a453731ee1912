"""Runs astern. They may be written in the ship's axes, and are kept the way she moves: docs/methods/astern.md."""

from collections.abc import Mapping

import numpy as np

from icebasin.findings import Finding, InputError, error, errors_in, warning
from icebasin.physics import Flags
from icebasin.records.edges import greatest_water_drag
from icebasin.records.signals import Row, Signals
from icebasin.records.windows import samples_in
from icebasin.settings import Settings
from icebasin.stats.blocks import block_means
from icebasin_schemas.kinds import OPEN_WATER, RUN_KINDS

_STILL = 0.005  # m/s
# A move is long if it covers this share of the track.
_LONG_MOVE = 0.3
# The most that the carriage holds back and the least that drives the hull, over the thrust.
_THRUST_MARGIN, _LEAST_NET_SHARE = 1.1, 0.5


def is_astern(row: Row, settings: Settings) -> bool:
    return any(condition.astern and condition.name == row.get("condition") for condition in settings.condition)


def reversed_means(means: Row, settings: Settings) -> tuple[list[str], list[Finding]]:
    """Which of a run's means must change sign to count the way she moves, and what is doubtful in their signs.

    `means` holds the run's `kind` and `ice`. If the sign of the speed is unknown, it has `unsigned_speed` for `speed`.
    """
    names = [name for name, value in means.items() if name.endswith(("speed", "_rate")) and value < 0]
    speed = means.get("speed", 0.0)
    force = means.get("tow_force", 0.0)
    if not RUN_KINDS[means["kind"]].has_shafts:
        if force < 0:
            names.append("tow_force")
        if speed * force < 0:
            return names, [warning("astern_signs_differ", speed=speed, force=force)]
        return names, []

    thrust = sum(group.count * means.get(f"{group.name}_thrust", 0.0) for group in settings.propulsor)
    if speed > 0 and not names:
        return [], _too_much_for_water(force, thrust, means, settings)
    loads = [f"{name}_{quantity}" for name in settings.propulsor_names for quantity in ("thrust", "torque")]
    names += [name for name in loads if means.get(name, 0.0) < 0]
    if force == 0:
        return names, []
    is_reversed, findings = _tow_force_is_reversed(speed, force, thrust, means)
    if is_reversed:
        names.append("tow_force")
        force = -force
    return names, findings or _too_much_for_water(force, abs(thrust), means, settings)


def _too_much_for_water(force: float, thrust: float, means: Row, settings: Settings) -> list[Finding]:
    """In open water the resistance is small, which shows a wrong sign. `force` and `thrust` count the way she moves."""
    drag = greatest_water_drag(settings)
    speed = means.get("speed", means.get("unsigned_speed"))
    if means["ice"] != OPEN_WATER or drag is None or speed is None:
        return []
    other_sign_fits = 0 < force < _THRUST_MARGIN * thrust
    if other_sign_fits and force + _LEAST_NET_SHARE * thrust > drag * speed**2:
        return [warning("astern_force_high", force=force, thrust=thrust, speed=abs(speed))]
    return []


def _tow_force_is_reversed(speed: float, force: float, thrust: float, means: Row) -> tuple[bool, list[Finding]]:
    """Under power the tow force may have either sign, so it is taken in the axes of the speed and the thrust."""
    in_water = means["ice"] == OPEN_WATER
    if in_water and means.get("speed") == 0:  # at the bollard the carriage can only hold her back
        return force > 0, []
    signs: Row = {"speed": speed, "force": force, "thrust": thrust}
    is_reversed = speed < 0 or thrust < 0
    along_motion = -force if is_reversed else force
    # Force and thrust together overcome the resistance, which cannot be negative.
    if (speed > 0 and thrust < 0) or along_motion < -_THRUST_MARGIN * abs(thrust):
        return is_reversed, [error("astern_signs", **signs)]
    if speed < 0 and thrust > 0:
        return is_reversed, [warning("astern_force_reversed", **signs)]
    return is_reversed, []


def turn_controls(run: Signals) -> Row:
    """Make a log's speed and shaft rates positive. Returns their means over the pass, as they were logged."""
    means: Row = {}
    if "speed" in run.signals:
        direction = _direction(run)
        _mirror(run, "speed", direction)
        means["speed"] = 0.0
        if _is_moving(run):
            means["speed"] = direction * float(run.signals["speed"][_under_way(run)].mean())
    for name in [name for name in run.signals if name.endswith("_rate")]:
        means[name] = float(run.signals[name][_under_way(run)].mean())
        _mirror(run, name, means[name])
    return means


def turn_forces(run: Signals, controls: Row, zeros: Mapping[str, float]) -> None:
    """Mirror about its zero each force that was logged in the ship's axes. `controls` is from `turn_controls`."""
    under_way = _under_way(run)
    forces = {name: float(run.signals[name][under_way].mean()) - zero for name, zero in zeros.items()}
    means = {"kind": run.row["kind"], "ice": run.row["ice"]} | controls | forces
    if "speed" not in means:
        means |= _unlogged_speed(run, under_way)
    names, findings = reversed_means(means, run.settings)
    if errors_in(findings):
        raise InputError(*findings)
    run.tell(*findings)
    for name in forces.keys() & names:
        _mirror(run, name, -1.0, zeros[name])


def _unlogged_speed(run: Signals, under_way: Flags) -> Row:
    """A speed from the tank's scale or from the run's row does not show the log's axes, unless it is zero."""
    speed = run.row.get("speed")
    if "speed" in run.signals:
        speed = float(run.signals["speed"][under_way].mean()) if _is_moving(run) else 0.0
    if speed == 0:
        return {"speed": 0.0}
    return {} if speed is None else {"unsigned_speed": speed}


def _mirror(run: Signals, name: str, sign: float, zero: float = 0.0) -> None:
    if sign < 0:
        run.signals[name] = 2 * zero - run.signals[name]
        run.raw[name] = 2 * zero - run.raw[name]


def _stated(run: Signals) -> slice:
    return samples_in(run.time, run.given_span("start", "end"))


def _is_moving(run: Signals) -> bool:
    return bool(np.abs(block_means(run.signals["speed"][_stated(run)], 50)).max() > _STILL)


def _direction(run: Signals) -> float:
    """The sign of the first long move. A later one the other way is the carriage's return."""
    if not _is_moving(run):
        return 1.0
    inside = _stated(run)
    distance = np.cumsum(run.signals["speed"][inside] * np.gradient(run.time[inside]))
    long_move = _LONG_MOVE * np.abs(distance).max()
    direction = float(np.sign(distance[np.argmax(np.abs(distance) > long_move)]))
    if direction > 0 and distance.max() - distance[-1] > long_move:
        run.tell(warning("astern_both_ways"))
    return direction


def _under_way(run: Signals) -> Flags:
    """The samples of the pass: those at speed, or at the bollard those with the shafts turning."""
    under_way = np.zeros(len(run.time), bool)
    inside = _stated(run)
    rates = [np.abs(values[inside]) for name, values in run.signals.items() if name.endswith("_rate")]
    if "speed" in run.signals and _is_moving(run):
        control = run.signals["speed"][inside]
    elif rates:
        control = np.max(rates, axis=0)
    else:
        control = np.ones(len(run.time[inside]))
    under_way[inside] = control >= 0.3 * block_means(control, 50).max()
    return under_way
