"""A large ship among the floes left by two icebreakers: Dobrodeev and Sazonov.

The forms are published. The factor 10, C_k and K_e are ours, recovered from their tables, which cover floes of
50…500 m, ice of 0.5…3 m and 1…5 kn. The speed's unit is in doubt: three tables fit knots, one fits m/s.
"""

from icebasin.physics import KNOT, Values

FLOE_SIZES = (50.0, 150.0, 300.0, 500.0)
FLOE_COEFFICIENTS = (10.0, 25.0, 45.0, 55.0)
THICKNESS_RANGE = (0.5, 3.0)
HIGHEST_SPEED = 5 * KNOT


def resistance(c_k: Values, thickness: Values, speed: Values, speed_unit: float = KNOT) -> Values:
    """R = 10·(C_k + 9·v^1.3)·h^1.2 kN, returned in N. `speed` is m/s, and enters the formula in `speed_unit`."""
    return 1e4 * (c_k + 9.0 * (speed / speed_unit) ** 1.3) * thickness**1.2


def minimum_power(
    resistance: Values, diameter: Values, shafts: int = 1, controllable_pitch: bool = False, nozzle: bool = False
) -> Values:
    """Least shaft power, W, against `resistance`, N. Published for 1…3 shafts; beyond, we continue its 1/√shafts."""
    pitch_factor = 0.9 if controllable_pitch else 1.0
    shaft_factor = {1: 1.0, 2: 0.71, 3: 0.58}.get(shafts, shafts**-0.5)
    nozzle_factor = 0.9 if nozzle else 1.0
    return 1e3 * pitch_factor * shaft_factor * 2.094 * (nozzle_factor * resistance / 1e3) ** 1.5 / diameter
