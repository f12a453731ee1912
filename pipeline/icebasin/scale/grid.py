"""The thicknesses, speeds and loads at which to predict."""

import math

import numpy as np

from icebasin.findings import InputError, error
from icebasin.fit.context import Context
from icebasin.physics import KNOT, Array
from icebasin.physics.ice import natural_thickness_scale

MOST_CASES, MOST_DRAWN_CASES = 20_000, 10_000_000
CURVE_POINTS = 31


def thickness_scale(context: Context, ice: str = "level") -> float:
    """Ship's thickness over the model's. In natural ice only breaking departs from Froude's law."""
    settings = context.settings
    scale, sea, basin = settings.scale or 1.0, settings.sea.elastic_modulus, context.runs["elastic_modulus"].mean()
    if settings.basin.ice == "model" or ice != "level":
        return scale
    return float(natural_thickness_scale(scale, sea / basin if sea and basin > 0 else None))


def cases(*axes: object) -> list[Array]:
    """Every combination, as one flat array for each axis."""
    arrays = [np.atleast_1d(np.asarray(axis, float)) for axis in axes]
    _check_size(math.prod(map(len, arrays)), MOST_CASES)
    return [axis.ravel() for axis in np.meshgrid(*arrays, indexing="ij")]


def _check_size(count: int, limit: int) -> None:
    if count > limit:
        raise InputError(error("grid_too_large", file="campaign.toml", count=count, limit=limit))


def _round_values(tested: Array, unit: float = 1.0) -> list[float]:
    """Up to five round values within the tested range."""
    low, high = tested.min() / unit, tested.max() / unit
    for step in np.outer(10.0 ** np.arange(-2, 2), (1, 2, 5)).ravel():
        values = np.arange(np.ceil(low / step - 0.01), np.floor(high / step + 0.01) + 1) * step
        if 2 <= len(values) <= 5:
            return [round(value, 6) * unit for value in values.tolist()]
    return [float(f"{(low + high) / 2:.3g}") * unit]


def settle_grid(context: Context, drifts: bool) -> None:
    """Fill in the lists that `[predict]` leaves out, from the tested range. Too large a grid is refused at once."""
    predict, runs = context.settings.predict, context.runs[context.runs["status"] == "ok"]
    in_ice = runs[runs["ice"] != "open"]
    towed = in_ice[in_ice["kind"] == "tow"]
    measured = next((part for part in (towed[towed["ice"] == "level"], towed, in_ice) if len(part)), None)
    thickness = [0.5, 1.0, 1.5]
    if measured is not None:
        thickness = _round_values(measured["thickness"].to_numpy() * thickness_scale(context, measured["ice"].iloc[0]))
    moving = (towed if len(towed) else runs)["speed"].dropna().to_numpy()
    speed = [1 * KNOT, 2 * KNOT, 4 * KNOT, 6 * KNOT]
    if (moving > 0).any():
        speed = _round_values(moving[moving > 0] * np.sqrt(context.settings.scale or 1), KNOT)
    thickness = sorted(set(predict.thickness or thickness))
    design = predict.design_thickness or thickness[(len(thickness) - 1) // 2]
    lists = {
        "thickness": [*thickness, design],
        "speed": predict.speed or speed,
        "power_fraction": predict.power_fraction or (0.5, 0.75, 1.0),
        "drift_angle": predict.drift_angle or (() if predict.ice_drift_speed else (0.0, 2.0, 4.0)),
        "channel_width": predict.channel_width or (0.0,),
    }
    context.settle("predict", design_thickness=design, **{name: tuple(sorted(set(v))) for name, v in lists.items()})
    predict = context.settings.predict
    courses = (len(predict.drift_angle) + len(predict.ice_drift_speed)) * len(predict.channel_width) if drifts else 1
    for_each_thickness = max(len(predict.speed) * courses, len(predict.power_fraction), CURVE_POINTS)
    limit = min(MOST_CASES, MOST_DRAWN_CASES // max(context.settings.uncertainty.draws, 1))
    _check_size(len(predict.thickness) * for_each_thickness, limit)
