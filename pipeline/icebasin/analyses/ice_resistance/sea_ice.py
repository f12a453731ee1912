"""How the ship's ice differs from the model's beyond Froude's law, and how well each difference is known."""

from dataclasses import dataclass, replace

import numpy as np

from icebasin.analyses.common.study import Study
from icebasin.analyses.ice_resistance.fit import IceFit
from icebasin.physics import Array, Values, formulas
from icebasin.physics.ice import NATURAL_MODULUS
from icebasin.physics.resistance_law import friction_factor
from icebasin.settings import Corrections
from icebasin.stats.draws import ALL, Drawn, Sampling, normals

# Each correction's standard error over its size (ours).
_RELATIVE_ERROR = 1 / 3
# Model ice ranges over about 850…940 kg/m³, which spreads ln Δρ by this much.
_SPREAD_OF_UNKNOWN_BUOYANCY = 0.3
_LEAST_FACTOR = 0.05
_THINNEST_ICE = 0.01  # m


@dataclass(frozen=True)
class SeaIce:
    """Ice at full scale: its flexural `strength`, Pa, Δρ and density, kg/m³, and the snow that counts as ice, m.

    The friction factors are the ship's breaking and clearing force over those with the model's friction.
    """

    strength: Values
    buoyancy: Values
    density: Values
    snow_as_ice: Values = 0.0
    breaking_friction: Values = 1.0
    clearing_friction: Values = 1.0

    def corrected(self, name: str, to: "SeaIce") -> "SeaIce":
        """This ice with one correction made, so that in that respect it is as `to`."""
        if name == "strength":
            return replace(self, strength=to.strength)
        if name == "density":
            return replace(self, buoyancy=to.buoyancy, density=to.density)
        if name == "friction":
            return replace(self, breaking_friction=to.breaking_friction, clearing_friction=to.clearing_friction)
        return replace(self, snow_as_ice=to.snow_as_ice)


CORRECTIONS = ("strength", "density", "friction", "snow")


@dataclass(frozen=True)
class IceDifferences:
    """The `tested` ice, scaled, and the `sea`'s as far as the difference is `known`.

    `sea_snow` is a depth, m. `errors` holds standard normal draws for the density, the friction and the snow.
    """

    tested: SeaIce
    sea: SeaIce
    sea_snow: float
    known: frozenset[str]
    switches: Corrections
    errors: Drawn

    def is_applied(self, name: str) -> bool:
        return name in self.known and getattr(self.switches, name)

    def applied(self, strength: Values | None = None, snow: Values | None = None) -> SeaIce:
        """The ice of a prediction. A `strength`, Pa, or a depth of `snow`, m, replaces the sea's unless it is NaN."""
        ice = self.tested
        for name in CORRECTIONS:
            if self.is_applied(name):
                ice = ice.corrected(name, self.sea)
        if strength is not None and self.is_applied("strength"):
            ice = replace(ice, strength=np.where(np.isnan(strength), ice.strength, strength))
        return replace(ice, snow_as_ice=snow_as_ice(snow, self.sea_snow, self.switches))

    def drawn(self, source: str, ice: SeaIce) -> SeaIce:
        """`ice` under the errors of its corrections."""
        of_density, of_friction, of_snow = self.errors.pick(source)
        ratio = _with_error(ice.buoyancy / self.tested.buoyancy, of_density)
        if self.switches.density and "density" not in self.known:
            ratio = np.exp(_SPREAD_OF_UNKNOWN_BUOYANCY * of_density)
        return replace(
            ice,
            buoyancy=self.tested.buoyancy * ratio,
            snow_as_ice=ice.snow_as_ice * np.maximum(1 + _RELATIVE_ERROR * of_snow, 0),
            breaking_friction=_with_error(ice.breaking_friction, of_friction),
            clearing_friction=_with_error(ice.clearing_friction, of_friction),
        )


def _with_error(factor: Values, normal: Array) -> Array:
    return np.maximum(1 + (factor - 1) * (1 + _RELATIVE_ERROR * normal), _LEAST_FACTOR)


def with_snow(thickness: Values, snow_as_ice: Values) -> Values:
    """The thickness, m, that the law sees. The snow fades with the last of the ice, so that open water has none."""
    return thickness + snow_as_ice * np.minimum(thickness / _THINNEST_ICE, 1)


def snow_as_ice(depth: Values | None, at_sea: float, switches: Corrections) -> Values:
    """The thickness, m, that a `depth` of snow, m, adds. Where that is None or NaN, the depth is that `at_sea`."""
    if not switches.snow:
        return 0.0
    if depth is None:
        return switches.snow_share * at_sea
    return switches.snow_share * np.where(np.isnan(depth), at_sea, depth)


def find_differences(fit: IceFit, ice: str, study: Study, sea_strength: float | None) -> IceDifferences:
    settings = study.settings
    tested = SeaIce(
        strength=fit.law.strength_ref * study.strength_scale,
        buoyancy=fit.law.buoyancy_ref,
        density=float(np.mean(fit.cases.ice_density)),
    )
    sea = replace(
        tested,
        strength=sea_strength or tested.strength,
        buoyancy=max(study.sea.buoyancy, 1.0),
        density=study.sea.ice_density,
        snow_as_ice=settings.corrections.snow_share * settings.sea.snow,
    )
    known = set()
    if fit.strength_known and ice == "level":
        known.add("strength")
    if is_density_known(fit, study):
        known.add("density")
    if settings.basin.friction is not None and settings.ship.friction is not None:
        known.add("friction")
        thickness = fit.law.thickness_ref * study.thickness_scale(ice)
        breaking, clearing = _friction_factors(study, settings.basin.friction, thickness)
        sea = replace(sea, breaking_friction=breaking, clearing_friction=clearing)
    if settings.sea.snow:
        known.add("snow")
    return IceDifferences(
        tested, sea, settings.sea.snow, frozenset(known), settings.corrections, _draw_errors(study.sampling)
    )


def is_density_known(fit: IceFit, study: Study) -> bool:
    """Natural ice has much the same density everywhere, but model ice does not."""
    is_stated = study.settings.basin.ice_density is not None or fit.runs["ice_density"].notna().any()
    return bool(study.natural_ice or is_stated)


def _friction_factors(study: Study, model_friction: float, thickness: float) -> tuple[float, float]:
    """Lindqvist's breaking and clearing parts with the ship's friction over those with the model's (customary).

    Where the bow's angles are unknown, or too steep for his formula, both are the usual straight-line rule.
    """
    ship = study.settings.ship
    if ship.length and ship.beam and ship.draft and ship.stem_angle and ship.entrance_angle:
        breaking, clearing = formulas.lindqvist_parts(
            thickness,
            length=ship.length,
            beam=ship.beam,
            draft=ship.draft,
            stem_angle=ship.stem_angle,
            entrance_angle=ship.entrance_angle,
            friction=np.array([study.ship_friction, model_friction]),
            flexural_strength=1.0,  # it cancels, as the densities do
            elastic_modulus=study.settings.sea.elastic_modulus or NATURAL_MODULUS,
            water_density=study.sea.density,
            ice_density=0.0,
        )
        if (breaking > 0).all() and (clearing > 0).all():
            return breaking[0] / breaking[1], clearing[0] / clearing[1]
    factor = friction_factor(study.ship_friction, model_friction)
    return factor, factor


def _draw_errors(sampling: Sampling) -> Drawn:
    if not sampling.draws:
        return Drawn(np.zeros(3))
    draws = normals(sampling.generator("corrections"), sampling.count, 3)
    return Drawn(np.zeros(3), {"corrections": draws, ALL: draws})
