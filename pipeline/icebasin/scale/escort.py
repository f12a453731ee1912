"""Escort by two icebreakers. It needs no model runs."""

import numpy as np

from icebasin.findings import info, warning
from icebasin.fit.context import Context
from icebasin.fit.floes import formula_speed_unit
from icebasin.physics import Array, Values, escort
from icebasin.physics.propulsion import HIGHEST_SPEED
from icebasin.physics.roots import falling_root
from icebasin.scale.grid import cases
from icebasin.scale.ship import beyond
from icebasin.scale.standard import shafting
from icebasin.settings import Escort


def predict_escort(context: Context, given: Escort, fitted: dict[float, tuple[float, float, float]]) -> None:
    groups, predict = context.settings.propulsor, context.settings.predict
    if given.coefficients == "fitted" and not fitted:
        context.tell(warning("lacks_floe_runs"))
        return
    published = {size: (c, np.nan, np.nan) for size, c in zip(escort.FLOE_SIZES, escort.FLOE_COEFFICIENTS, strict=True)}
    known = fitted if given.coefficients == "fitted" else published
    sizes, values, lows, highs = np.array([(size, *known[size]) for size in sorted(known)]).T
    floes, thicknesses, speeds = (
        sorted(set(own or usual))
        for own, usual in (
            (given.floe_size, sizes.tolist()),
            (given.thickness, predict.thickness),
            (given.speed, predict.speed),
        )
    )
    shafts, diameter, installed = shafting(context)
    context.lacks("escort", "propulsor.diameter", "propulsor.power")
    context.tell(info("escort_unit", unit=given.formula_speed_unit))
    context.add("methods", analysis="escort", method=given.coefficients)
    pitch, nozzle = all(group.pitch == "controllable" for group in groups), all(group.nozzle for group in groups)

    def resistance(floe: Values, thickness: Values, speed: Values, c_k: Array = values) -> Array:
        return escort.resistance(np.interp(floe, sizes, c_k), thickness, speed, formula_speed_unit(context))

    def power(floe: Values, thickness: Values, speed: Values, c_k: Array = values) -> Array:
        return escort.minimum_power(resistance(floe, thickness, speed, c_k), diameter, shafts or 1, pitch, nozzle)

    def outside(floe: Values, thickness: Values, speed: Values) -> Array:
        return (
            beyond(floe, sizes[0], sizes[-1])
            | beyond(thickness, *escort.THICKNESS_RANGE)
            | beyond(speed, 0, escort.HIGHEST_SPEED)
            | (shafts > 3)
        )

    floe, h, v = cases(floes, thicknesses, speeds)
    columns = {"resistance": resistance(floe, h, v), "power": power(floe, h, v), "extrapolated": outside(floe, h, v)}
    for end, c_k in (("low", lows), ("high", highs)):  # both rise with C_k, so its ends give theirs
        columns |= {f"resistance_{end}": resistance(floe, h, v, c_k), f"power_{end}": power(floe, h, v, c_k)}
    powered = np.isfinite(installed * diameter)
    if powered:
        columns |= {"power_fraction": columns["power"] / installed, "feasible": columns["power"] <= installed}
    context.add("escort", floe_size=floe, thickness=h, speed=v, **columns)
    if powered:
        floe, h = cases(floes, thicknesses)
        fastest = falling_root(lambda speed: installed - power(floe, h, speed), 0.0, HIGHEST_SPEED)
        context.add("escort_speed", floe_size=floe, thickness=h, speed=fastest, extrapolated=outside(floe, h, fastest))
        h, v = cases(thicknesses, speeds)
        widest = falling_root(lambda size: installed - power(size, h, v), sizes[0], sizes[-1])
        widest = np.where(power(sizes[0], h, v) <= installed, widest, np.nan)
        context.add(
            "escort_spacing",
            thickness=h,
            speed=v,
            floe_size=widest,
            at_least=widest == sizes[-1],
            extrapolated=outside(widest, h, v),
        )
