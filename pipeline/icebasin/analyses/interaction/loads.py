"""Which loads the propulsion runs cover, and the gaps between them."""

from dataclasses import dataclass

import numpy as np

from icebasin.physics import Array, Flags, Values

SAME_K_DE = 0.02
ICE_WORK_K_DE = 0.5
# In lightness. It spans K_DE = 0…0.67, 0.3…1.7 or 0.5…2.75.
_WIDEST_STEP = 0.4


def lightness(k_de: Values) -> Array:
    """K_DE/(1 + K_DE): 0 at the bollard, and 1 with no load."""
    return np.asarray(k_de / (1 + k_de))


@dataclass(frozen=True)
class Coverage:
    """The tested range of K_DE or of J, and the (start, end) of each gap within it. By default nothing is untested."""

    lowest: float = 0.0
    highest: float = np.inf
    gaps: tuple[tuple[float, float], ...] = ()

    @classmethod
    def of(cls, values: Array, k_de: Array) -> "Coverage":
        """That of the runs' `values`, which rise with their `k_de`. It is the step in K_DE that makes a gap."""
        ordered = np.sort(values)
        before_gaps = np.flatnonzero(np.diff(lightness(np.sort(k_de))) > _WIDEST_STEP)
        gaps = tuple((float(ordered[index]), float(ordered[index + 1])) for index in before_gaps)
        return cls(float(ordered[0]), float(ordered[-1]), gaps)

    def distance(self, values: Values) -> Array:
        """How far each value lies from the nearest tested stretch."""
        distance = np.maximum(self.lowest - values, values - self.highest)
        for start, end in self.gaps:
            distance = np.maximum(distance, np.minimum(values - start, end - values))
        return np.asarray(np.maximum(distance, 0))


def untested(loads: Coverage, k_de: Values) -> Flags:
    """Whether each K_DE lies in a gap or beyond the tests."""
    return loads.distance(k_de) > SAME_K_DE


def gaps_from_rest(loads: Coverage) -> list[tuple[float, float]]:
    """The gaps in K_DE, and the stretch from the bollard to the first run if that is as wide as one."""
    if lightness(loads.lowest) > _WIDEST_STEP:
        return [(0.0, loads.lowest), *loads.gaps]
    return list(loads.gaps)
