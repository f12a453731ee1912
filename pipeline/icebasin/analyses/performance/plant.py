"""The ship's propulsors behind her hull, at full scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from icebasin.analyses.interaction.fit import InteractionFit
from icebasin.findings import Finding, warning
from icebasin.physics import Flags
from icebasin.physics.propeller import OpenWaterCurve
from icebasin.physics.propulsion import Group, OperatingPoint, Plant
from icebasin.settings import Propulsor
from icebasin.stats.draws import Drawn

USUAL_EFFICIENCY = 1.0


@dataclass(frozen=True)
class Propulsion:
    """The propulsors as `stated`, with their open-water `curves` by name, in water of this `density`, kg/m³."""

    stated: Sequence[Propulsor]
    curves: Mapping[str, OpenWaterCurve]
    interaction: InteractionFit
    density: float

    @property
    def names(self) -> list[str]:
        return [group.name for group in self.stated]

    @property
    def groups(self) -> list[Group]:
        return [
            Group(
                count=group.count,
                diameter=group.diameter or np.nan,
                curve=self.curves[group.name],
                power=group.power or np.nan,
                efficiency=group.efficiency or USUAL_EFFICIENCY,
                torque_limit=group.torque_limit,
                rate_limit=group.rate_limit,
            )
            for group in self.stated
        ]

    def plant(self, source: str) -> Plant:
        return Plant(self.groups, partial(self.interaction.at, source), self.density)

    def outside(self, point: OperatingPoint) -> Flags:
        """Where K_DE or J leaves what was tested."""
        outside = self.interaction.outside(point.k_de)
        for beyond in self._beyond_curves(point):
            outside = outside | beyond
        return np.ravel(outside)

    def short_curves(self, *points: OperatingPoint) -> list[Finding]:
        """A warning for each open-water curve that does not reach these points."""
        found = []
        for point in points:
            for group, beyond in zip(self.stated, self._beyond_curves(point), strict=True):
                curve = self.curves[group.name]
                if beyond.any():
                    found.append(
                        warning(
                            "curve_short", file=group.open_water, name=group.name, first=curve.first, last=curve.last
                        )
                    )
        return found

    def _beyond_curves(self, point: OperatingPoint) -> list[Flags]:
        return [
            ~self.curves[name].covers(shaft.advance) & np.isfinite(shaft.advance)
            for name, shaft in zip(self.names, point.shafts, strict=True)
        ]


def stated_interaction(thrust_deduction: float, groups: Sequence[Propulsor]) -> InteractionFit:
    values = [thrust_deduction, *(group.i_tb for group in groups), *(group.i_qb for group in groups)]
    return InteractionFit(Drawn(np.array(values)), len(groups))
