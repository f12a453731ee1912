"""Breaking through at full scale. Each scaling rule is the fitted formulas at the ship's size in equivalent ice."""

from dataclasses import dataclass

import numpy as np

from icebasin.analyses.breakthrough.fit import BreakthroughFit, ForceLaw
from icebasin.analyses.common.grid import THICKEST_ICE
from icebasin.analyses.common.ranges import Range
from icebasin.analyses.common.study import Study
from icebasin.physics import Array, Flags, Values, breakthrough, similarity
from icebasin.physics.ice import foundation_parameter
from icebasin.physics.roots import falling_root
from icebasin.settings import Body, Settings
from icebasin.stats.draws import ALL

EVENT = "event"  # a source of draws: all errors of the fit, and the scatter of a single event
_FAR_BODY = 1.5  # times beyond the tested bodies


def scaling_rule(settings: Settings) -> str:
    if settings.basin.ice == "model":
        return "froude"
    if settings.sea.elastic_modulus:
        return "natural_modulus"
    return "natural"


@dataclass(frozen=True)
class FullBody:
    """The body's waterplane `area`, m² (0 for a point load), its length over width, and its `perimeter`, m, or NaN."""

    area: float
    aspect: float
    perimeter: float

    @classmethod
    def of(cls, stated: Body) -> "FullBody":
        if not (stated.length and stated.width):
            return cls(stated.waterplane_area or 0.0, 0.0, stated.perimeter or np.nan)
        area = stated.waterplane_area or stated.length * stated.width
        return cls(area, stated.length / stated.width, stated.perimeter or 2 * (stated.length + stated.width))


@dataclass(frozen=True)
class FrozenIn:
    """The body in the ship's ice, in SI. The ratios are the ship's ice over the model's; `adhesion` may be NaN."""

    fit: BreakthroughFit
    law: ForceLaw
    body: FullBody
    adhesion: float
    modulus: float
    water_density: float
    thickness_ratio: float
    strength_ratio: float
    strength_outside: bool

    @property
    def direction(self) -> str:
        return self.fit.diagrams.direction

    def force(self, source: str, thickness: Values) -> Array:
        """The peak force, N, that breaks the ice by bending."""
        if source == EVENT:
            return self.force(ALL, thickness) * np.exp(self.law.event_error)
        k_p, shape_constant, area_constant = self.law.coefficients.pick(source)
        alpha = foundation_parameter(thickness, self.modulus, self.water_density)
        factor = breakthrough.body_factor(alpha, self.body.aspect, self.body.area, shape_constant, area_constant)
        return np.asarray(breakthrough.peak_force(k_p * self.strength_ratio, factor, thickness))

    def _ratio(self, source: str, name: str) -> Values:
        ratio = self.fit.ratios[name]
        return ratio.drawn.pick(source)[0] if ratio else np.nan

    def deflection(self, source: str, thickness: Values) -> Values:
        """At the peak, m."""
        force = self.force(source, thickness)
        k_w = self._ratio(source, "k_w")
        return breakthrough.peak_deflection(k_w, force, thickness, self.modulus, self.water_density)

    def work_to_peak(self, source: str, thickness: Values) -> Values:
        return self._ratio(source, "fullness_peak") * self.force(source, thickness) * self.deflection(source, thickness)

    def work(self, source: str, thickness: Values) -> Values:
        """Until the ice carries no more, J."""
        final_deflection = self._ratio(source, "deflection_ratio") * self.deflection(source, thickness)
        return self._ratio(source, "fullness_total") * self.force(source, thickness) * final_deflection

    def adhesion_force(self, thickness: Values) -> Values:
        return breakthrough.adhesion_force(self.adhesion, self.body.perimeter, thickness)

    def governing_force(self, source: str, thickness: Values) -> Array:
        """The ice breaks or shears off, whichever takes less."""
        shearing = np.nan_to_num(self.adhesion_force(thickness), nan=np.inf)
        return np.minimum(self.force(source, thickness), shearing)

    def thickest_broken(self, source: str, available_force: Values) -> Array:
        def surplus(thickness: Array) -> Array:
            return available_force - self.governing_force(source, thickness)

        return falling_root(surplus, 1e-6, THICKEST_ICE)

    def outside(self, thickness: Values) -> Flags:
        tested = Range.of(self.fit.diagrams.column("thickness") * self.thickness_ratio)
        return tested.excludes(thickness) | self.strength_outside | self._size_outside(thickness) | self._shape_outside

    def _size_outside(self, thickness: Values) -> Flags:
        """By the body's size against the ice's own length, α·√S, which is 0 for a point load."""
        diagrams = self.fit.diagrams
        alpha = foundation_parameter(thickness, self.modulus, self.water_density)
        return _near(diagrams.alpha * np.sqrt(diagrams.area)).excludes(alpha * np.sqrt(self.body.area))

    @property
    def _shape_outside(self) -> bool:
        tested = self.fit.diagrams.aspect
        if not (self.body.aspect and tested.any()):
            return False
        return bool(_near(tested[tested > 0]).excludes(self.body.aspect))


def _near(tested: Array) -> Range:
    return Range(tested.min() / _FAR_BODY, tested.max() * _FAR_BODY)


def scale_fit(fit: BreakthroughFit, study: Study) -> FrozenIn:
    sea = study.settings.sea
    stated = study.settings.body or Body()
    if study.natural_ice and sea.elastic_modulus:
        modulus = sea.elastic_modulus
        water_density = study.sea.density
    else:  # the rules of similarity suppose the same water
        modulus = fit.modulus * similarity.modulus_scale(study.scale, study.natural_ice)
        water_density = float(fit.diagrams.water_density.mean())
    strength_ratio = study.strength_scale
    strength_outside = False
    if sea.flexural_strength and fit.strength:
        strength_ratio = sea.flexural_strength / fit.strength
        tested = Range.of(fit.diagrams.column("flexural_strength") * study.strength_scale)
        strength_outside = bool(tested.excludes(sea.flexural_strength))
    adhesion = np.nan
    if stated.adhesion and fit.diagrams.direction == "down":  # a hull that surfaces is not frozen to the ice
        adhesion = stated.adhesion
    return FrozenIn(
        fit,
        fit.law_for(sea.flexural_strength),
        FullBody.of(stated),
        adhesion,
        modulus,
        water_density,
        thickness_ratio=similarity.thickness_scale(study.scale, modulus / fit.modulus),
        strength_ratio=strength_ratio,
        strength_outside=strength_outside,
    )
