"""The escort formula's C_k, from broken-ice runs that name a floe size."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from icebasin.physics import escort
from icebasin.physics.similarity import FORCE, LENGTH, SPEED, to_ship


@dataclass(frozen=True)
class FloeCoefficient:
    """C_k for floes of this full-scale `size`, m, with the ends of its 95 % interval, or NaN."""

    size: float
    value: float
    low: float = np.nan
    high: float = np.nan


def fit_floe_coefficient(size: float, runs: pd.DataFrame, scale: float, speed_unit: float) -> FloeCoefficient:
    """The mean of the C_k that each run gives when scaled by Froude's law, with Student's interval."""
    thickness = to_ship(runs["thickness"], LENGTH, scale)
    speed = to_ship(runs["speed"], SPEED, scale)
    speed_part = escort.resistance(0, thickness, speed, speed_unit)
    per_unit = escort.resistance(1, thickness, speed, speed_unit) - speed_part
    values = pd.Series((to_ship(runs["ice_resistance"], FORCE, scale) - speed_part) / per_unit)
    if values.nunique() == 1:  # no scatter to judge by
        return FloeCoefficient(size, values.mean())
    half_width = stdtrit(len(values) - 1, 0.975) * values.sem()
    return FloeCoefficient(size, values.mean(), values.mean() - half_width, values.mean() + half_width)
