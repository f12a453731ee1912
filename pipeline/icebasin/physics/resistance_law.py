"""The terms of the fitted ice-resistance law (ours). Each force is a non-negative coefficient times a term."""

import numpy as np

from icebasin.physics import GRAVITY, Values


def beam_froude(speed: Values, beam: Values) -> Values:
    """Fr = v/√(g·B)."""
    return speed / np.sqrt(GRAVITY * beam)


def speed_terms(froude: Values, knot: float | None = None) -> list[Values]:
    """1 and Fr, as the drift-angle method requires. With a `knot`, Fr is split into its parts below and above it."""
    return [1.0, froude] if knot is None else [1.0, np.minimum(froude, knot), np.maximum(froude - knot, 0)]


def breaking_term(thickness: Values, strength: Values) -> Values:
    """σ·h², N: level ice less presawn."""
    return strength * thickness**2


def clearing_term(thickness: Values, buoyancy: Values, beam: Values, draft: Values) -> Values:
    """Δρ·g·h·B·T, N, with `buoyancy` = Δρ, kg/m³: presawn or broken ice less open water."""
    return buoyancy * GRAVITY * thickness * beam * draft


def unsplit_term(thickness_ratio: Values, strength_ratio: Values, exponent: Values, breaking_share: float) -> Values:
    """(h/h_ref)^n·[(1 − s) + s·σ/σ_ref], for level ice with no presawn runs; n is within 1…2."""
    return thickness_ratio**exponent * (1 - breaking_share + breaking_share * strength_ratio)
