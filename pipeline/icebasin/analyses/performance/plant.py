"""The ship's propulsors behind her hull, at full scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from icebasin.analyses.ice_propulsion.fit import PropellerIce
from icebasin.analyses.interaction.loads import gaps_from_rest
from icebasin.analyses.interaction.model import InteractionFit
from icebasin.findings import Finding, warning
from icebasin.physics import Flags
from icebasin.physics.propeller import OpenWaterCurve
from icebasin.physics.propulsion import Group, OperatingPoint, Plant
from icebasin.settings import Propulsor

USUAL_EFFICIENCY = 1.0


@dataclass(frozen=True)
class Propulsion:
    """The propulsors as `stated`, with their open-water `curves` by name, in water of this `density`, kg/m³.

    They work in the kind of `ice` named, which acts on them only if it is among `ice_effects`.
    """

    stated: Sequence[Propulsor]
    curves: Mapping[str, OpenWaterCurve]
    interaction: InteractionFit
    density: float
    ice_effects: Mapping[str, PropellerIce] = field(default_factory=dict)
    ice: str = "open"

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
                controllable_pitch=group.pitch == "controllable",
            )
            for group in self.stated
        ]

    def plant(self, source: str) -> Plant:
        interaction = self.interaction.at(source)
        effect = self.ice_effects.get(self.ice)
        if effect:
            factors = zip(interaction.curves, effect.thrust.pick(source), effect.torque.pick(source), strict=True)
            curves = [ice_free.times(thrust, torque) for ice_free, thrust, torque in factors]
            interaction = interaction._replace(curves=curves)
        return Plant(self.groups, interaction, self.density)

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

    def gaps_met(self, point: OperatingPoint) -> list[tuple[float, float]]:
        """The gaps between the tested K_DE in which any of these states lies."""
        k_de = point.k_de[self.interaction.outside(point.k_de)]
        gaps = gaps_from_rest(self.interaction.loads)
        return [(start, end) for start, end in gaps if np.any((k_de > start) & (k_de < end))]

    def _beyond_curves(self, point: OperatingPoint) -> list[Flags]:
        return [
            ~self.curves[name].covers(self.interaction.inflow(index, shaft.advance)) & np.isfinite(shaft.advance)
            for index, (name, shaft) in enumerate(zip(self.names, point.shafts, strict=True))
        ]
