"""The model's open-water curve, from its towed runs."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from icebasin.analyses.common.study import Loading
from icebasin.analyses.open_water.form_factor import FormFactor
from icebasin.analyses.open_water.residuary import Residuary
from icebasin.analyses.open_water.tows import WettedHull
from icebasin.physics import Array, Flags, Values, open_water
from icebasin.stats.draws import ALL, ESTIMATE, Drawn, Sampling, normals

_SAME_SPEED = 0.005


@dataclass(frozen=True)
class Doubt:
    """Standard errors that no run shows: a `share` of the resistance, and the c of waves c·Fr⁴ that may be missing."""

    share: float = 0.0
    waves: float = 0.0

    def draw(self, sampling: Sampling, label: str) -> Drawn:
        """A factor on the resistance, and c."""
        estimate = np.array([1.0, 0.0])
        if not sampling.draws:
            return Drawn(estimate, {ALL: np.full((1, 2), np.nan)})
        of_share, of_waves = normals(sampling.generator("water_doubt", label), sampling.count, 2).T
        draws = np.column_stack([np.exp(self.share * of_share), self.waves * np.abs(of_waves)])
        return Drawn(estimate, {"water": draws, ALL: draws})


@dataclass(frozen=True)
class WaterCurve:
    """What the model and the ship have in common. With no `residuary` the resistance is only an estimate.

    `doubt` holds the draws of a `Doubt`.
    """

    form_factor: FormFactor
    residuary: Residuary | None = None
    doubt: Drawn | None = None

    def resistance(
        self, source: str, speed: Values, hull: WettedHull, density: Values, viscosity: Values, allowance: Values
    ) -> Array:
        """The resistance, N, of `hull` at `speed`, m/s, with an `allowance` added to its coefficient."""
        speed = np.atleast_2d(speed)
        if self.doubt is None:
            return self._undoubted(source, speed, hull, density, viscosity, allowance)
        factor, waves = self.doubt.pick(source)
        allowance = allowance + waves * hull.froude(speed) ** 4
        return factor * self._undoubted(source, speed, hull, density, viscosity, allowance)

    def _undoubted(
        self, source: str, speed: Array, hull: WettedHull, density: Values, viscosity: Values, allowance: Values
    ) -> Array:
        form_factor = self.form_factor.value(source)
        if self.residuary is None:
            particulars = hull.length, hull.beam, hull.surface, form_factor
            return np.asarray(open_water.estimated_resistance(speed, *particulars, density, viscosity, allowance))
        friction = open_water.friction_ittc57(open_water.reynolds_number(speed, hull.length, viscosity))
        total = (1 + form_factor) * friction + self.residuary.coefficient(source, hull.froude(speed)) + allowance
        # Laminar flow on a slow model can make C_R negative; no hull has much less than its friction.
        total = np.maximum(total, 0.5 * friction)
        return total * 0.5 * density * hull.surface * speed**2


@dataclass(frozen=True)
class WaterFit:
    """The open-water resistance in one condition. `towed` holds its runs.

    The `curve` is fitted to those, borrowed from deep water, or an estimate; with the method "none" there is no curve.
    `model_hull` is None where the scale is unknown.
    """

    method: Literal["fitted", "borrowed", "estimate", "none"]
    loading: Loading
    towed: pd.DataFrame
    curve: WaterCurve | None = None
    ship_hull: WettedHull | None = None
    model_hull: WettedHull | None = None

    def on_curve(self, speed: Array, density: Values, viscosity: Values) -> Array:
        """The model's resistance, N, by the curve; NaN where that is unknown."""
        if self.curve is None or self.model_hull is None:
            return np.where(speed > 0, np.nan, 0.0)
        return self.curve.resistance(ESTIMATE, speed, self.model_hull, density, viscosity, allowance=0.0)[0]

    def same_speed(self, speed: Array) -> Flags:
        """(speeds, towed runs): whether the run was towed at that speed."""
        difference = np.abs(np.subtract.outer(speed, self.towed["speed"].to_numpy()))
        return difference <= _SAME_SPEED * speed[:, np.newaxis]
