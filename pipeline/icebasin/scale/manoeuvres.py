"""The ship in time: gathering way, stopping, and running from deep water into the shallows."""

import numpy as np

from icebasin.findings import info, warning
from icebasin.fit.draws import ESTIMATE
from icebasin.physics import Array, motion
from icebasin.physics.propulsion import HIGHEST_SPEED
from icebasin.scale.performance import power_needed
from icebasin.scale.ship import Ship

_SETTLED = 0.95
_NEAR_CLEARANCE = 1.5


def _mass(ship: Ship) -> float:
    return (ship.water.loading.displacement or np.nan) * (1 + ship.context.settings.ship.added_mass)


def _run(ship: Ship, ice: str, thickness: float, speed: Array, powered: bool) -> tuple[Array, Array]:
    thrust = ship.plant(ESTIMATE).available(speed).effective_thrust if powered else 0.0
    net = (thrust - ship.resistance(ESTIMATE, ice, thickness, speed))[0]
    return motion.speed_change(_mass(ship), speed, np.where(net == 0, np.nan, net))


def predict_motion(ship: Ship) -> None:
    context = ship.context
    if not ship.water.loading.displacement:
        context.lacks("motion", "ship.displacement", wanted=False)
        return
    for ice, thicknesses in ship.kinds():
        point = ship.steady(ESTIMATE, ice, np.array(thicknesses))
        outside = ship.outside(ice, thicknesses, point.speed) | ship.plant_outside(point)
        for thickness, steady, flagged in zip(thicknesses, point.speed[0], outside, strict=True):
            keys = {"condition": ship.condition, "ice": ice, "thickness": thickness}
            columns: dict[str, float] = {}
            if steady >= HIGHEST_SPEED:
                continue
            # Water alone never quite stops a ship, and nor does ice with no resistance at rest.
            stops = ship.resistance(ESTIMATE, ice, thickness, 0.0).item() > 0
            slowing = np.linspace(steady, 0, 201) if stops else motion.approach(steady, 0, _SETTLED)
            runs = (("start", "acceleration", motion.approach(0, steady, _SETTLED)), ("stop", "stopping", slowing))
            for manoeuvre, name, speed in runs if steady > 0 else ():
                time, distance = _run(ship, ice, thickness, speed, manoeuvre == "start")
                columns |= {f"{name}_time": time[-1], f"{name}_distance": distance[-1]}
                context.add(
                    "motion_history",
                    **keys,
                    manoeuvre=manoeuvre,
                    time=time[::5],
                    speed=speed[::5],
                    distance=distance[::5],
                )
            context.add("motion", **keys, speed=steady, beset=steady == 0, **columns, extrapolated=flagged)


def flag_clearance(ship: Ship) -> Array:
    """For each predicted thickness, whether it comes near the under-keel clearance."""
    thickness = np.array(ship.context.settings.predict.thickness)
    near = _clearance(ship) <= _NEAR_CLEARANCE * thickness
    if near.any() and ship.ice:
        found = warning(
            "clearance_near", condition=ship.condition, clearance=_clearance(ship), thickness=thickness[near][0]
        )
        ship.context.tell(found)
    return near


def _clearance(ship: Ship) -> float:
    return (ship.water.loading.depth or np.nan) - (ship.water.loading.draft or np.nan)


def predict_shallows(deep: Ship, ship: Ship) -> None:
    if deep.water.loading.draft != ship.water.loading.draft:
        ship.context.tell(info("draft_differs", condition=ship.condition))
    for ice, thicknesses in (kind for kind in ship.kinds() if kind in deep.kinds()):
        h = np.array(thicknesses)
        before, after = deep.steady(ESTIMATE, ice, h), ship.steady(ESTIMATE, ice, h)
        fast, slow = before.speed[0], after.speed[0]
        thrust, power = ship.plant(ESTIMATE).available(fast), power_needed(ship, ESTIMATE, ice, h, fast).power
        slowing = np.full((len(h), 2), np.nan)
        for row in np.flatnonzero(fast - slow > 1e-3):
            time, distance = _run(ship, ice, h[row], motion.approach(fast[row], slow[row], _SETTLED), powered=True)
            slowing[row] = time[-1], fast[row] * time[-1] - distance[-1]
        columns = {
            "deep_speed": fast,
            "speed": slow,
            "speed_loss": fast - slow,
            "thrust_loss": 1 - thrust.effective_thrust / before.effective_thrust,
            "power_added": np.where(fast > 0, power - before.power, np.nan),
            "slowing_time": slowing[:, 0],
            "closing_distance": slowing[:, 1],
            "clearance": _clearance(ship),
            "clearance_near_ice": ice != "open" and flag_clearance(ship),
            "extrapolated": deep.outside(ice, h, fast) | ship.outside(ice, h, slow) | ship.plant_outside(after),
        }
        ship.context.add("shallow", condition=ship.condition, ice=ice, thickness=h, **columns)
