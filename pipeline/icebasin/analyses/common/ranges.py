"""Whether a prediction lies within what was tested."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from icebasin.physics import Flags, Values

# A round number at full scale should not count as outside for the rounding of the model's.
_MARGIN = 1.01


@dataclass(frozen=True)
class Range:
    low: float
    high: float

    @classmethod
    def of(cls, tested: ArrayLike) -> "Range":
        """From the least to the greatest of the known values."""
        values = np.asarray(tested, float)
        return cls(float(np.nanmin(values)), float(np.nanmax(values)))

    def excludes(self, value: Values) -> Flags:
        return np.asarray((value < self.low / _MARGIN) | (value > self.high * _MARGIN))


NOTHING_TESTED = Range(np.inf, 0.0)
