"""A large ship among the floes left by two icebreakers.

Source: Dobrodeev and Sazonov, "Large tanker escort by two icebreakers under ice compression conditions". The forms are
published. The factor 10, C_k and K_e are ours, recovered from their tables 2–5, which cover floes of 50…500 m, ice of
0.5…3 m and 1…5 kn. The speed's unit is in doubt: three tables fit knots, one fits m/s.
"""

import numpy as np

from icebasin.physics import KNOT, Array, Values

FLOE_SIZES = (50.0, 150.0, 300.0, 500.0)
FLOE_COEFFICIENTS = (10.0, 25.0, 45.0, 55.0)
THICKNESS_RANGE = (0.5, 3.0)
HIGHEST_SPEED = 5 * KNOT

_K_E = 2.094
_SHAFT_FACTORS = {1: 1.0, 2: 0.71, 3: 0.58}


def resistance(c_k: Values, thickness: Values, speed: Values, speed_unit: float = KNOT) -> Array:
    """The escorted ship's ice resistance.

    Parameters
    ----------
    c_k : C_k, which `FLOE_COEFFICIENTS` gives for each of `FLOE_SIZES`.
    thickness : h, m.
    speed : m/s.
    speed_unit : the unit in which the speed enters the formula as v, m/s.

    Returns
    -------
    R = 10·(C_k + 9·v^1.3)·h^1.2 kN, in N.
    """
    v = speed / speed_unit
    return np.asarray(1e4 * (c_k + 9.0 * v**1.3) * thickness**1.2)


def minimum_power(
    resistance: Values, diameter: Values, shafts: int = 1, controllable_pitch: bool = False, nozzle: bool = False
) -> Array:
    """The least shaft power that overcomes a resistance.

    Parameters
    ----------
    resistance : N; it enters the formula as R in kN.
    diameter : D, the propellers', m.
    shafts : f₂ is published as 1, 0.71 and 0.58 for one, two and three. Beyond, we continue it as 1/√shafts.
    controllable_pitch : makes f₁ 0.9 in place of 1.
    nozzle : makes f₃ 0.9 in place of 1.

    Returns
    -------
    N_min = f₁·f₂·K_e·(f₃·R)^1.5/D kW with K_e = 2.094, in W.
    """
    pitch_factor = 1.0
    if controllable_pitch:
        pitch_factor = 0.9
    nozzle_factor = 1.0
    if nozzle:
        nozzle_factor = 0.9
    shaft_factor = _SHAFT_FACTORS.get(shafts, shafts**-0.5)
    kilonewtons = resistance / 1e3
    kilowatts = pitch_factor * shaft_factor * _K_E * (nozzle_factor * kilonewtons) ** 1.5 / diameter
    return np.asarray(1e3 * kilowatts)
