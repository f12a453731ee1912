"""Breaking through at full scale. Each scaling rule is the fitted formulas at the ship's size in equivalent ice."""

from functools import partial

import numpy as np

from icebasin.findings import info, warning
from icebasin.fit.breakthrough import BreakthroughFit, rule
from icebasin.fit.context import Context
from icebasin.fit.draws import ALL, ESTIMATE, banded, interval
from icebasin.physics import Array, Values, breakthrough
from icebasin.physics.ice import foundation_parameter, natural_thickness_scale
from icebasin.physics.roots import falling_root
from icebasin.scale.performance import THICKEST
from icebasin.scale.ship import beyond, strength_scale
from icebasin.settings import Body

EVENT = "event"


class FrozenIn:
    """The full-scale body. Besides the usual draws, `which` may be `EVENT`: those of a single event."""

    def __init__(self, context: Context, direction: str, fit: BreakthroughFit) -> None:
        self.context, self.direction, self.fit = context, direction, fit
        scale, sea, method = context.settings.scale or 1.0, context.campaign.settings.sea, rule(context)
        self.body = body = context.settings.body or Body()
        self.area = body.waterplane_area or (body.length or 0) * (body.width or 0)
        self.aspect = body.length / body.width if body.length and body.width else 0.0
        self.perimeter = body.perimeter or (2 * (body.length + body.width) if body.length and body.width else np.nan)
        self.density = context.sea.density if method == "natural_modulus" else context.basin.density
        moduli = {
            "froude": fit.modulus * scale,
            "natural": fit.modulus / np.sqrt(scale),
            "natural_modulus": sea.elastic_modulus,
        }
        self.modulus = moduli[method] or fit.modulus
        self.thickness_scale = natural_thickness_scale(scale, self.modulus / fit.modulus)
        known = sea.flexural_strength and fit.strength
        self.strength_ratio = (sea.flexural_strength or 1) / (fit.strength or 1) if known else strength_scale(context)
        tested = fit.runs["flexural_strength"] * strength_scale(context)
        self.strength_outside = bool(known and beyond(sea.flexural_strength, tested.min(), tested.max()))

    def force(self, which: str, thickness: Values) -> Array:
        k_p, *constants = self.fit.force.pick(ALL if which == EVENT else which)
        factor = breakthrough.body_factor(
            foundation_parameter(thickness, self.modulus, self.density), self.aspect, self.area, *constants
        )
        return breakthrough.peak_force(k_p * self.strength_ratio, factor, thickness) * (
            np.exp(self.fit.single) if which == EVENT else 1
        )

    def ratio(self, which: str, name: str) -> Values:
        return self.fit.ratios[name].pick(which)[0] if name in self.fit.ratios else np.nan

    def deflection(self, which: str, thickness: Values) -> Array:
        return breakthrough.peak_deflection(
            self.ratio(which, "k_w"), self.force(which, thickness), thickness, self.modulus, self.density
        )

    def work(self, which: str, thickness: Values) -> Array:
        fullness = self.ratio(which, "fullness_total") * self.ratio(which, "deflection_ratio")
        return fullness * self.force(which, thickness) * self.deflection(which, thickness)

    def adhesion(self, thickness: Values) -> Array:
        # A hull that surfaces from below is not frozen to the ice.
        adhesion = self.body.adhesion if self.body.adhesion and self.direction == "down" else np.nan
        return breakthrough.adhesion_force(adhesion, self.perimeter, thickness)

    def limit(self, which: str) -> Array:
        available = self.body.available_force or np.nan
        return falling_root(
            lambda h: available - np.minimum(self.force(which, h), np.nan_to_num(self.adhesion(h), nan=np.inf)),
            1e-6,
            THICKEST,
        )

    def outside(self, thickness: Values) -> Array:
        tested = self.fit.runs["thickness"] * self.thickness_scale
        return beyond(thickness, tested.min(), tested.max()) | self.strength_outside


def predict_breakthrough(frozen: FrozenIn) -> None:
    context, fit, available = frozen.context, frozen.fit, frozen.body.available_force
    settings, h = context.campaign.settings, np.array(context.settings.predict.thickness)
    if fit.has_bodies != bool(frozen.area):
        context.tell(warning("body_unknown" if fit.has_bodies else "test_bodies_unknown"))
    if settings.sea.flexural_strength and not fit.strength:
        context.tell(warning("strength_unknown"))
    if settings.basin.ice == "natural" and not 13.5 <= (settings.scale or 1) <= 50:
        context.tell(warning("scale_unchecked", scale=settings.scale))
    if frozen.area and frozen.direction == "down" and np.isnan(frozen.adhesion(1.0)):
        sides = () if np.isfinite(frozen.perimeter) else ("body.length", "body.width")
        context.tell(info("lacks_adhesion", keys=settings.unset("body.adhesion", *sides)))
    columns = banded("force", partial(frozen.force, thickness=h))
    columns |= banded("deflection", partial(frozen.deflection, thickness=h)) | banded(
        "work", partial(frozen.work, thickness=h)
    )
    columns["force_event_low"], columns["force_event_high"] = interval(frozen.force(EVENT, h))
    force, governing = columns["force"], np.fmin(columns["force"], frozen.adhesion(h))
    columns |= {"work_to_peak": frozen.ratio(ESTIMATE, "fullness_peak") * force * columns["deflection"]}
    columns |= {
        "adhesion_force": frozen.adhesion(h),
        "governing_force": governing,
        "critical_adhesion": force / (frozen.perimeter * h),
    }
    if available:
        columns["breaks"] = governing <= available
        limit = banded("limit_thickness", frozen.limit) | {"safe_thickness": interval(frozen.limit(EVENT))[0]}
        outside = frozen.outside(limit["limit_thickness"])
        context.add(
            "breakthrough_limit", direction=frozen.direction, available_force=available, **limit, extrapolated=outside
        )
    model = h / frozen.thickness_scale
    context.add(
        "breakthrough",
        direction=frozen.direction,
        thickness=h,
        **columns,
        model_thickness=model,
        extrapolated=frozen.outside(h),
    )
