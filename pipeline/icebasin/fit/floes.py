"""The escort formula's C_k, from broken-ice runs that name a floe size."""

import numpy as np
from scipy.special import stdtrit

from icebasin.findings import warning
from icebasin.fit.context import Context
from icebasin.physics import KNOT, escort


def formula_speed_unit(context: Context) -> float:
    return 1.0 if context.settings.escort and context.settings.escort.formula_speed_unit == "m/s" else KNOT


def fit_floes(context: Context) -> dict[float, tuple[float, float, float]]:
    """C_k and the ends of its interval by full-scale floe size, from the runs scaled by Froude's law."""
    runs, scale = context.usable("tow", "broken").dropna(subset=["floe_size", "ice_resistance"]), context.settings.scale
    if runs.empty or not scale:
        return {}
    fitted = {}
    for size, own in runs.groupby((runs["floe_size"] * scale).round(6)):
        thickness, speed = own["thickness"] * scale, own["speed"] * np.sqrt(scale)
        without, with_one = (escort.resistance(c_k, thickness, speed, formula_speed_unit(context)) for c_k in (0, 1))
        values = (own["ice_resistance"] * scale**3 - without) / (with_one - without)
        if values.mean() <= 0:
            context.tell(warning("lacks_floe_fit", size=size))
            continue
        ends = values.mean() + np.array([[-1], [1]]) * stdtrit(len(own) - 1, 0.975) * values.sem()
        fitted[size] = float(values.mean()), *np.maximum(ends[:, 0], 0).tolist()
        context.coefficient(
            "c_k", "1", values.mean(), ends, scale="full", floe_size=size, degrees_of_freedom=len(own) - 1
        )
    return fitted
