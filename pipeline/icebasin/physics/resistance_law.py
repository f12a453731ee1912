"""The terms of the fitted ice-resistance law (ours). Each force is a non-negative coefficient times a term.

With presawn runs, R = (c_b + c_bv·Fr)·breaking_term + (c_c + c_cv·Fr)·clearing_term. Without them,
R = (a + b·Fr)·unsplit_term. The law holds over the thicknesses, strengths and speeds that were tested.
"""

import numpy as np

from icebasin.physics import GRAVITY, Values


def beam_froude(speed: Values, beam: Values) -> Values:
    """The Froude number Fr = v/√(g·B), for `speed`, m/s, and `beam`, m."""
    return speed / np.sqrt(GRAVITY * beam)


def speed_terms(froude: Values, knot: float | None = None) -> list[Values]:
    """The terms of a law that is linear in speed, as the drift-angle method requires, or piecewise linear.

    Parameters
    ----------
    froude : Fr, from `beam_froude`.
    knot : the Fr at which the slope changes, if it does.

    Returns
    -------
    1 and Fr. With a knot: 1, the part of Fr below the knot, and the part above it.
    """
    if knot is None:
        return [1.0, froude]
    below = np.minimum(froude, knot)
    above = np.maximum(froude - knot, 0)
    return [1.0, below, above]


def breaking_term(thickness: Values, strength: Values) -> Values:
    """The term for breaking the ice: level ice less presawn.

    Parameters
    ----------
    thickness : h, m.
    strength : σ, flexural, Pa.

    Returns
    -------
    σ·h², N.
    """
    return strength * thickness**2


def clearing_term(thickness: Values, buoyancy: Values, beam: Values, draft: Values) -> Values:
    """The term for clearing the pieces: presawn or broken ice less open water.

    Parameters
    ----------
    thickness : h, m.
    buoyancy : Δρ, the water's density less the ice's, kg/m³.
    beam, draft : B and T, m.

    Returns
    -------
    Δρ·g·h·B·T, N.
    """
    return buoyancy * GRAVITY * thickness * beam * draft


def unsplit_term(
    thickness_ratio: Values,
    strength_ratio: Values,
    exponent: Values,
    breaking_share: float,
    buoyancy_ratio: Values = 1.0,
) -> Values:
    """The term for level ice with no presawn runs, which is 1 in the reference ice.

    Parameters
    ----------
    thickness_ratio, strength_ratio : h/h_ref and σ/σ_ref.
    exponent : n, within 1…2.
    breaking_share : s, the share of the resistance that follows the strength, 0…1.
    buoyancy_ratio : Δρ/Δρ_ref, which the rest of it follows.

    Returns
    -------
    (h/h_ref)^n·[(1 − s)·Δρ/Δρ_ref + s·σ/σ_ref].
    """
    ice_factor = (1 - breaking_share) * buoyancy_ratio + breaking_share * strength_ratio
    return thickness_ratio**exponent * ice_factor


def friction_factor(ship_friction: float, model_friction: float) -> float:
    """The ice resistance with the ship's friction μ_s over that with the model's μ_m, for a bow of unknown shape.

    It is (0.6 + 4·μ_s)/(0.6 + 4·μ_m) (customary), meant for a friction of about 0.03…0.2.
    """
    return (0.6 + 4 * ship_friction) / (0.6 + 4 * model_friction)
