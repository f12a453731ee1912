"""The channel of the ice class test, and the brash that floats in an icebreaker's channel."""

from dataclasses import replace

import numpy as np

from icebasin.analyses.common.entries import Defaults
from icebasin.analyses.common.study import Study
from icebasin.analyses.ice_resistance.scale import ScaledLaw
from icebasin.analyses.ice_resistance.sea_ice import find_differences
from icebasin.analyses.resistance.scale import Resistance
from icebasin.physics import KNOT, Array
from icebasin.physics.formulas import ICE_CLASS_CHANNEL_THICKNESS

CLASS_SPEED = 5 * KNOT
CLASS_FRICTION = 0.1
_THICKENING_PER_BEAM = 0.014


def class_channel_thickness(ice_class: str, beam: float) -> float:
    """The mean thickness, m, of the brash that a ship of this `beam`, m, meets: H_M + 0.014·B (customary).

    H_M is the thickness in mid-channel that the Finnish-Swedish rules give for the `ice_class`.
    """
    return ICE_CLASS_CHANNEL_THICKNESS[ice_class] + _THICKENING_PER_BEAM * beam


def in_class_channel(resistance: Resistance, law: ScaledLaw, study: Study) -> Resistance:
    """The ship's `resistance` with the brash of the class test: no snow, and its friction in place of her own."""
    settings = Defaults("ship", {"friction": CLASS_FRICTION}).applied_to(study.settings)
    settings = Defaults("sea", {"snow": 0.0}).applied_to(settings)
    as_in_test = Study(replace(study.campaign, settings=settings))
    differences = find_differences(law.fit, "brash", as_in_test, sea_strength=None)
    return replace(resistance, ices={"brash": replace(law, differences=differences)})


def share_in_channel(channel_width: Array) -> Array:
    """The share of a wide channel's brash resistance that one `channel_width` beams wide gives (ours).

    It is the share of the beam that lies within the channel.
    """
    return np.minimum(channel_width, 1.0)
