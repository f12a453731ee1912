"""The drift model at model scale, to set beside runs towed at a drift angle."""

from functools import partial

import pandas as pd

from icebasin.analyses.ice_resistance.fit import IceFit
from icebasin.analyses.load_coefficients.fit import Hull
from icebasin.analyses.load_coefficients.step import model_resistance
from icebasin.physics import Array, drift
from icebasin.stats.draws import ESTIMATE


def model_loads(runs: pd.DataFrame, fit: IceFit, model_hull: Hull) -> list[Array]:
    """Resistance, N, side force, N, and moment, N·m, of each run, by the law fitted to the straight runs."""
    speed = runs["speed"].to_numpy()
    k_s, k_d = model_hull.load_coefficients(partial(model_resistance, fit, fit.model.cases(runs), ESTIMATE), speed)
    unit = drift.unit_loads(model_hull.waterline, model_hull.friction, runs["drift_angle"].to_numpy())
    return unit.loads(k_s, k_d, speed)
