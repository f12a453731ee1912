"""Pure functions of arrays, in SI with angles in degrees. Arguments broadcast against each other.

Each docstring says how far its formula can be traced: *published* (read in the named source), *reconstructed* (rebuilt
from the source's prose), *customary* (common practice, not checked against a primary text) or *ours*.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = float | Array
"""One number, or an array of them."""

GRAVITY = 9.80665  # m/s²
KNOT = 1852 / 3600  # m/s
