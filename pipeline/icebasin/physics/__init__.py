"""Pure functions of arrays, in SI with angles in degrees. Arguments broadcast against each other.

Each docstring gives the formula's standing: *published* (read in the named source), *reconstructed* (rebuilt from the
source's prose), *customary* (common practice, not checked against a primary text) or *ours*.
"""

from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, Any]
Values: TypeAlias = Any
"""A float or an array of floats."""

GRAVITY = 9.80665
KNOT = 1852 / 3600
