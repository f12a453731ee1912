"""A sheet's strength from its beams."""

import numpy as np
from scipy.special import stdtrit

from icebasin.physics import Array


def mean_strength(strengths: Array) -> tuple[float, float, float]:
    """The mean of a sheet's beams, taken as independent and normally distributed.

    Parameters
    ----------
    strengths : σ of each beam, Pa.

    Returns
    -------
    The mean and the ends of its 95 % interval, ± t(n − 1)·s/√n but not below zero, Pa. One beam gives no interval.
    """
    count = len(strengths)
    mean = float(np.mean(strengths))
    if count < 2:
        return mean, np.nan, np.nan
    half_width = float(stdtrit(count - 1, 0.975) * np.std(strengths, ddof=1) / np.sqrt(count))
    return mean, max(mean - half_width, 0.0), mean + half_width
