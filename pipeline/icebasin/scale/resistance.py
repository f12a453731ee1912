"""Resistance straight ahead, at full scale."""

from functools import partial

import numpy as np

from icebasin.fit.draws import ESTIMATE, banded
from icebasin.fit.hull import Hull, record_terms
from icebasin.physics import Array, Values
from icebasin.scale.grid import CURVE_POINTS, cases
from icebasin.scale.ship import Ship


def predict_resistance(ship: Ship, hull: Hull | None) -> None:
    context, predict = ship.context, ship.context.settings.predict
    for ice in ("open", *ship.ice):
        thicknesses = (0.0,) if ice == "open" else predict.thickness
        keys = {"condition": ship.condition, "ice": ice}
        for table, speeds in (
            ("resistance", predict.speed),
            ("resistance_curve", np.linspace(0, ship.drawn_speed, CURVE_POINTS)),
        ):
            h, v = cases(thicknesses, speeds)
            columns = banded("ice_resistance", partial(ship.ice_resistance, ice=ice, thickness=h, speed=v))
            total = partial(ship.resistance, ice=ice, thickness=h, speed=v)
            if table == "resistance":
                columns |= banded("water_resistance", partial(ship.water.ship, speed=v)) | banded("resistance", total)
            else:
                columns["resistance"] = total(ESTIMATE)
            context.add(table, **keys, thickness=h, speed=v, **columns, extrapolated=ship.outside(ice, h, v))
        if ice != "open":
            law = partial(_at_speed, ship, ice, np.array(thicknesses))
            record_terms(context, hull, law, predict.limit_speed, scale="full", **keys, thickness=thicknesses)


def _at_speed(ship: Ship, ice: str, thickness: Array, which: str, speed: Values) -> Array:
    return ship.ice_resistance(which, ice, thickness, speed)
