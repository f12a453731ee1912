"""The strength and the growth of first-year sea ice. All three formulas are customary."""

import numpy as np

from icebasin.physics import Values

DAY = 86400.0  # s
MOST_BRINE = 0.25  # of the volume: the strength formula is not trusted in ice that holds more
THICKEST_FIRST_YEAR_ICE = 2.0  # m
SEA_FREEZING_POINT = -1.8  # °C


def brine_volume(temperature: Values, salinity: Values) -> Values:
    """The share of sea ice's volume that is brine, after Frankenstein and Garner (customary).

        ν_b = S·(49.185/|T| + 0.532)/1000

    Parameters
    ----------
    temperature : the ice's, °C, from −0.5 to −22.9.
    salinity : the ice's, not the water's, ‰.
    """
    return salinity * (49.185 / np.abs(temperature) + 0.532) / 1000


def flexural_strength(brine: Values) -> Values:
    """The flexural strength of sea ice, Pa, after Timco and O'Brien (customary).

        σ = 1.76·exp(−5.88·√ν_b) MPa

    Parameters
    ----------
    brine : the brine's share of the volume, ν_b, up to `MOST_BRINE`.
    """
    return 1.76e6 * np.exp(-5.88 * np.sqrt(brine))


def growth_time(thickness: Values, air_temperature: Values) -> Values:
    """The time, s, in which sea ice grows from open water, after Zubov (customary).

        h² + 50·h = 8·(−T_air)·days,  with h in cm

    It is a mean for Arctic first-year ice under its usual snow. Bare ice grows faster.

    Parameters
    ----------
    thickness : m, up to `THICKEST_FIRST_YEAR_ICE`.
    air_temperature : the mean over that time, °C, below `SEA_FREEZING_POINT`.
    """
    centimetres = 100 * thickness
    degree_days = (centimetres**2 + 50 * centimetres) / 8
    return DAY * degree_days / -air_temperature
