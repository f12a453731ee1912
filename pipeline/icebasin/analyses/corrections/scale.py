"""The ledger of one law: from the λ³ value in the nearest tested sheet, factor by factor, to the prediction."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from icebasin.analyses.common.study import Study
from icebasin.analyses.ice_resistance.scale import ScaledLaw
from icebasin.analyses.ice_resistance.sea_ice import CORRECTIONS, SeaIce
from icebasin.analyses.ice_resistance.tables import sheet_cases
from icebasin.physics import Array
from icebasin.physics.similarity import FORCE, SPEED, to_model, to_ship
from icebasin.stats.draws import ESTIMATE


@dataclass(frozen=True)
class Line:
    """One correction of the ice resistance, N. `possible` is the resistance with it switched on, or NaN."""

    name: str
    applied: bool
    before: Array
    after: Array
    possible: Array

    @property
    def factor(self) -> Array:
        return self._over_before(self.after)

    @property
    def possible_factor(self) -> Array:
        return self._over_before(self.possible)

    def _over_before(self, resistance: Array) -> Array:
        """A law with no resistance at rest has none there after any correction either."""
        return np.divide(resistance, self.before, out=np.ones(len(resistance)), where=self.before > 0)


@dataclass(frozen=True)
class Ledger:
    sheet: NDArray[np.str_]
    lines: list[Line]


def draw_up_ledger(law: ScaledLaw, study: Study, thickness: Array, speed: Array) -> Ledger:
    differences = law.differences
    sheets, cases = sheet_cases(law.fit, law.ice)
    tested_thickness = np.asarray(cases.thickness) * study.thickness_scale(law.ice)
    nearest = np.abs(np.log(np.divide.outer(thickness, tested_thickness))).argmin(axis=1)
    in_sheet = replace(cases.take(nearest), speed=to_model(speed, SPEED, law.scale))
    by_cube = to_ship(law.fit.force(ESTIMATE, in_sheet)[0], FORCE, law.scale)

    def resistance(ice: SeaIce) -> Array:
        return law.in_ice(ice, ESTIMATE, thickness, speed)[0]

    # Where a correction is not made, the prediction is for the tests' mean ice; the first factor takes it there.
    ice = differences.tested
    sheet_ice = SeaIce(in_sheet.strength * study.strength_scale, in_sheet.buoyancy, in_sheet.ice_density)
    for name in ("strength", "density"):
        if differences.is_applied(name):
            ice = ice.corrected(name, sheet_ice)
    lines = [Line("thickness", True, by_cube, resistance(ice), resistance(ice))]
    for name in CORRECTIONS:
        before = lines[-1].after
        corrected = ice.corrected(name, differences.sea)
        possible = resistance(corrected) if name in differences.known else np.full(len(speed), np.nan)
        if differences.is_applied(name):
            ice = corrected
            lines.append(Line(name, True, before, possible, possible))
        else:
            lines.append(Line(name, False, before, before, possible))
    return Ledger(sheets[nearest], lines)
