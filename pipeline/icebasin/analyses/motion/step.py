"""The ship in time, in each condition, ice and thickness."""

import numpy as np

from icebasin.analyses.common.entries import Entry, lacking, rows
from icebasin.analyses.common.grid import Grid
from icebasin.analyses.common.steps import Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.motion.scale import gathering_way, stopping
from icebasin.analyses.performance.scale import Ship
from icebasin.analyses.performance.step import Ships
from icebasin.physics.propulsion import HIGHEST_SPEED
from icebasin.stats.draws import ESTIMATE

_HISTORY_STRIDE = 5


def predict_motion(study: Study, grid: Grid, powered_ships: Ships) -> list[Entry]:
    entries: list[Entry] = []
    for ship in powered_ships.values():
        if np.isnan(ship.mass):
            entries += lacking(study.settings, "motion", "ship.displacement", wanted=False)
            continue
        for ice, thicknesses in ship.resistance.passages(grid).items():
            point = ship.steady(ESTIMATE, ice, np.array(thicknesses))
            outside = ship.outside(ice, np.array(thicknesses), point)
            entries += ship.propulsion.short_curves(point)
            for thickness, speed, extrapolated in zip(thicknesses, np.ravel(point.speed), outside, strict=True):
                if speed < HIGHEST_SPEED:
                    entries += _manoeuvres(ship, ice, thickness, speed, extrapolated)
    return entries


def _manoeuvres(ship: Ship, ice: str, thickness: float, speed: float, extrapolated: bool) -> list[Entry]:
    keys = {"condition": ship.condition, "ice": ice, "thickness": thickness}
    if speed == 0:
        return [rows("motion", **keys, speed=speed, beset=True, extrapolated=extrapolated)]
    start = gathering_way(ship, ice, thickness, speed)
    stop = stopping(ship, ice, thickness, speed)
    entries: list[Entry] = [
        rows(
            "motion",
            **keys,
            speed=speed,
            beset=False,
            acceleration_time=start.time[-1],
            acceleration_distance=start.distance[-1],
            stopping_time=stop.time[-1],
            stopping_distance=stop.distance[-1],
            extrapolated=extrapolated,
        )
    ]
    for manoeuvre, history in (("start", start), ("stop", stop)):
        kept = np.flatnonzero(np.isfinite(history.time))[::_HISTORY_STRIDE]
        points = {"time": history.time[kept], "speed": history.speed[kept], "distance": history.distance[kept]}
        entries.append(rows("motion_history", **keys, manoeuvre=manoeuvre, **points))
    return entries


STEPS = [Step("scale", predict_motion)]
