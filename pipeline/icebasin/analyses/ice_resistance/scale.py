"""The ship's resistance in one kind of ice."""

from dataclasses import dataclass
from typing import Protocol

from icebasin.analyses.common.ranges import Range
from icebasin.analyses.common.study import Study
from icebasin.analyses.ice_resistance.fit import UNIT_STRENGTH, IceFit
from icebasin.analyses.ice_resistance.law import Cases
from icebasin.physics import Array, Flags, Values
from icebasin.physics.similarity import FORCE, LENGTH, SPEED, STRESS, to_model, to_ship


class ShipIce(Protocol):
    """A fitted law at full scale, or a formula or table that stands in for one."""

    @property
    def speed_range(self) -> Range:
        """The speeds, m/s, that the resistance rests on."""

    def resistance(self, source: str, thickness: Values, speed: Values, strength: Values | None = None) -> Array:
        """N, as (draws, cases), in ice of the sea's flexural strength unless another is given."""

    def outside(self, thickness: Values, speed: Values) -> Flags:
        """Whether a case lies outside what the resistance rests on."""


@dataclass(frozen=True)
class ScaledLaw:
    """The ranges are those of the tests, at full scale. The strength has none where it is unknown or plays no part."""

    fit: IceFit
    ice: str
    scale: float
    sea_strength: float
    sea_buoyancy: float
    thickness_range: Range
    speed_range: Range
    strength_range: Range | None

    def resistance(self, source: str, thickness: Values, speed: Values, strength: Values | None = None) -> Array:
        if strength is None or not self.fit.strength_known:
            strength = self.sea_strength
        # The law is dimensionless, so the ship's own values shrunk by Froude's law give her force over λ³.
        cases = Cases(
            thickness=to_model(thickness, LENGTH, self.scale),
            speed=to_model(speed, SPEED, self.scale),
            strength=to_model(strength, STRESS, self.scale),
            buoyancy=self.sea_buoyancy,
            beam=self.fit.model.beam,
            draft=self.fit.model.draft,
            unsawn=float(self.ice != "presawn"),
        )
        return to_ship(self.fit.force(source, cases), FORCE, self.scale)

    @property
    def strength_outside(self) -> bool:
        return self.strength_range is not None and bool(self.strength_range.excludes(self.sea_strength))

    def outside(self, thickness: Values, speed: Values) -> Flags:
        return self.thickness_range.excludes(thickness) | self.speed_range.excludes(speed) | self.strength_outside


def scale_law(fit: IceFit, ice: str, study: Study, sea_strength: float | None) -> ScaledLaw:
    """With the tests' strength unknown, the prediction is for ice as strong as theirs, scaled."""
    runs = fit.runs[fit.runs["ice"] == ice]
    if sea_strength is None or not fit.strength_known:
        sea_strength = UNIT_STRENGTH * study.strength_scale
    strength_range = None
    if ice == "level" and fit.strength_known:
        strength_range = Range.of(runs["flexural_strength"] * study.strength_scale)
    return ScaledLaw(
        fit,
        ice,
        study.scale,
        sea_strength,
        study.sea.buoyancy,
        thickness_range=Range.of(runs["thickness"] * study.thickness_scale(ice)),
        speed_range=Range.of(to_ship(runs["speed"], SPEED, study.scale)),
        strength_range=strength_range,
    )
