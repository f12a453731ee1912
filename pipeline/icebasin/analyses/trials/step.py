"""Ice resistance from a ship's own trials, beside the prediction from the model."""

from typing import Any

import numpy as np
import pandas as pd

from icebasin.analyses.common.entries import Entry, columns_of, rows
from icebasin.analyses.common.steps import Step
from icebasin.analyses.common.study import Study
from icebasin.analyses.performance.scale import Ship
from icebasin.analyses.performance.step import Ships
from icebasin.findings import warning
from icebasin.physics.propulsion import OperatingPoint
from icebasin.stats.draws import ALL, ESTIMATE, banded, with_interval


def analyse_trials(study: Study, ships: Ships, sea_strength: float | None) -> list[Entry]:
    if study.campaign.trials is None:
        return []
    entries: list[Entry] = []
    for (condition, ice), trials in study.campaign.trials.groupby(["condition", "ice"], sort=False):
        columns: dict[str, Any] = columns_of(trials, "trial", "condition", "thickness", "speed")
        columns["ice"] = np.where(trials["thickness"] > 0, ice, "open")
        if condition in ships:
            ship = ships[condition]
            point = _observed(ship, ESTIMATE, trials)
            columns |= _compared(ship, ice, trials, point, sea_strength)
            entries += ship.propulsion.short_curves(point)
        else:
            entries.append(warning("lacks_trials", condition=condition))
        entries.append(rows("trials", **columns))
    return entries


def _observed(ship: Ship, source: str, trials: pd.DataFrame) -> OperatingPoint:
    rates = [trials[f"{name}_rate"].to_numpy() for name in ship.propulsion.names]
    powers = [trials[f"{name}_power"].to_numpy() for name in ship.propulsion.names]
    return ship.propulsion.plant(source).observed(trials["speed"].to_numpy(), rates, powers)


def _compared(
    ship: Ship, ice: str, trials: pd.DataFrame, point: OperatingPoint, sea_strength: float | None
) -> dict[str, Any]:
    thickness = trials["thickness"].to_numpy()
    speed = trials["speed"].to_numpy()
    drawn = _observed(ship, ALL, trials)
    water = ship.resistance.water.resistance(ESTIMATE, speed)
    drawn_water = ship.resistance.water.resistance(ALL, speed)
    columns: dict[str, Any] = {
        "power": point.power,
        "water_resistance": water,
        **with_interval("effective_thrust", point.effective_thrust, drawn.effective_thrust),
        **with_interval("ice_resistance", point.effective_thrust - water, drawn.effective_thrust - drawn_water),
        "extrapolated": ship.propulsion.outside(point),
    }
    ship_ice = ship.resistance.ices.get(ice)
    if ship_ice:
        strength = trials["flexural_strength"].fillna(sea_strength or np.nan).to_numpy()
        columns |= banded(
            "predicted_ice_resistance", lambda source: ship_ice.resistance(source, thickness, speed, strength)
        )
        columns["extrapolated"] = ship.outside(ice, thickness, point)
    return columns


STEPS = [Step("scale", analyse_trials)]
