"""The ship's open-water resistance."""

from dataclasses import dataclass

import numpy as np

from icebasin.analyses.common.study import Medium
from icebasin.analyses.open_water.fit import WaterFit
from icebasin.physics import Array, Flags, Values, open_water


@dataclass(frozen=True)
class ShipWater:
    """`stated_allowance` replaces the roughness and correlation allowances of ITTC-78."""

    fit: WaterFit
    sea: Medium
    stated_allowance: float | None

    @property
    def is_known(self) -> bool:
        return self.fit.curve is not None

    def resistance(self, source: str, speed: Values) -> Array:
        """N at `speed`, m/s; zero where nothing is known of it."""
        curve = self.fit.curve
        hull = self.fit.ship_hull
        if curve is None or hull is None:
            return 0.0 * np.atleast_2d(speed)
        allowance: Values
        if curve.residuary is None:
            allowance = open_water.SERVICE_ROUGHNESS_ALLOWANCE
        elif self.stated_allowance is not None:
            allowance = self.stated_allowance
        else:
            reynolds = open_water.reynolds_number(speed, hull.length, self.sea.viscosity)
            allowance = open_water.allowance_ittc78(reynolds, hull.length)
        return curve.resistance(source, speed, hull, self.sea.density, self.sea.viscosity, allowance)

    def outside(self, speed: Array) -> Flags:
        """Whether no run was towed as slowly or as fast."""
        curve = self.fit.curve
        if curve is None or curve.residuary is None or self.fit.ship_hull is None:
            return speed > 0
        froude = self.fit.ship_hull.froude(speed)
        return (froude < 0.99 * curve.residuary.slowest) | (froude > 1.01 * curve.residuary.fastest)
