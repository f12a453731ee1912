"""Ice resistance from a ship's own trials, beside the prediction from the model."""

import numpy as np
import pandas as pd

from icebasin.findings import warning
from icebasin.fit.context import Context
from icebasin.fit.draws import ALL, ESTIMATE, with_interval
from icebasin.scale.ship import Ship


def analyse_trials(context: Context, ships: dict[str, Ship], trials: pd.DataFrame) -> None:
    names = context.settings.propulsor_names
    for (condition, ice), rows in trials.groupby(["condition", "ice"], sort=False):
        ship, h, v = ships.get(condition), rows["thickness"].to_numpy(), rows["speed"].to_numpy()
        keys = {
            "trial": rows["trial"],
            "condition": condition,
            "ice": np.where(h > 0, ice, "open"),
            "thickness": h,
            "speed": v,
        }
        if ship is None or ship.interaction is None:
            context.tell(warning("lacks_trials", condition=condition))
            context.add("trials", **keys)
            continue
        rates, powers = ([rows[f"{name}_{quantity}"].to_numpy() for name in names] for quantity in ("rate", "power"))
        point, drawn = (ship.plant(which).observed(v, rates, powers) for which in (ESTIMATE, ALL))
        water = ship.water.ship(ESTIMATE, v)
        columns = with_interval("effective_thrust", point.effective_thrust, drawn.effective_thrust)
        columns |= with_interval(
            "ice_resistance", point.effective_thrust - water, drawn.effective_thrust - ship.water.ship(ALL, v)
        )
        outside = ship.plant_outside(point)
        if ice in ship.ice:
            strength = rows["flexural_strength"].fillna(context.settings.sea.flexural_strength or np.nan).to_numpy()
            columns |= with_interval(
                "predicted_ice_resistance", *(ship.ice[ice].resistance(w, h, v, strength) for w in (ESTIMATE, ALL))
            )
            outside = outside | ship.outside(ice, h, v)
        context.add("trials", **keys, power=point.power, water_resistance=water, **columns, extrapolated=outside)
