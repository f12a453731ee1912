"""A body pushed through an ice sheet: Antonov, Gramuzov, Zuev, Larin and Trapeznikov.

Published, with root signs reconstructed. The authors' tests were in fresh ice 10…40 mm thick.
"""

import numpy as np

from icebasin.physics import Values
from icebasin.physics.ice import flexural_rigidity, foundation_parameter

SHAPE_CONSTANT = 0.02
AREA_CONSTANT = 1.3


def body_factor(
    alpha: Values,
    aspect: Values,
    area: Values,
    shape_constant: Values = SHAPE_CONSTANT,
    area_constant: Values = AREA_CONSTANT,
) -> Values:
    """f·β = (1 + 0.02·(L/b)/(α·√S))·(1 + 1.3·α·√S). `aspect` is L/b; an `area`, m², of 0 is a point load."""
    size = alpha * np.sqrt(area)
    return (1 + shape_constant * aspect / np.where(size > 0, size, np.inf)) * (1 + area_constant * size)


def peak_force(k_p: Values, factor: Values, thickness: Values) -> Values:
    """P_p = k_p·f·β·h², N, with `k_p` in Pa and `factor` from `body_factor`."""
    return k_p * factor * thickness**2


def peak_deflection(k_w: Values, force: Values, thickness: Values, modulus: Values, water_density: Values) -> Values:
    """w_p = k_w·P_p/(D·α²), m. An uncracked plate has k_w = ⅛; the authors found 0.28 ± 0.04."""
    alpha = foundation_parameter(thickness, modulus, water_density)
    return k_w * force / (flexural_rigidity(thickness, modulus) * alpha**2)


def adhesion_force(adhesion: Values, perimeter: Values, thickness: Values) -> Values:
    """Force, N, that shears frozen-on ice off a wall side: `adhesion`, Pa, over perimeter × thickness."""
    return adhesion * perimeter * thickness
