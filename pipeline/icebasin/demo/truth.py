"""The invented ship behind the synthetic campaigns, written out apart from the fits that must recover her."""

import numpy as np

from icebasin.physics import GRAVITY, KNOT, Values

SCALE, DENSITY, BUOYANCY = 25.0, 1003.0, 1003.0 - 910.0
LENGTH, BEAM, DRAFT, DIAMETER = 120 / SCALE, 24 / SCALE, 8 / SCALE, 4.6 / SCALE
K_P_OVER_STRENGTH = 0.9
BODY = {"body_length": 1.6, "body_width": 0.32, "waterplane_area": 0.45}


def ice_force(
    ice: str, h: float, v: Values, strength: float, beam: float = BEAM, draft: float = DRAFT, buoyancy: float = BUOYANCY
) -> Values:
    """Ice resistance, of the model unless the ship's dimensions are given."""
    froude, floating = v / np.sqrt(GRAVITY * beam), buoyancy * GRAVITY * h * beam * draft
    if ice == "broken":
        return (1.1 + 6 * froude) * floating
    return (1.3 + 6 * froude) * floating + (ice == "level") * (0.8 + 2.5 * froude) * strength * h**2


def floe_force(h: float, v: Values) -> Values:
    """The model among floes of 50 m: the escort formula with C_k = 10."""
    return 1e4 * (10 + 9 * (v * SCALE**0.5 / KNOT) ** 1.3) * (h * SCALE) ** 1.2 / SCALE**3


def water_force(v: Values) -> Values:
    friction = 0.075 / (np.log10(np.maximum(v, 0.01) * LENGTH / 1.78e-6) - 2) ** 2
    return (1.2 * friction + 3e-4 + 0.35 * (v**2 / GRAVITY / LENGTH) ** 2) * 0.5 * DENSITY * 3700 / SCALE**2 * v**2


def propeller(advance: Values) -> tuple[Values, Values]:
    """K_T and K_Q in open water."""
    return 0.45 - 0.3 * advance - 0.12 * advance**2, 0.062 - 0.032 * advance - 0.018 * advance**2


def self_propelled(v: float, rate: float, loss: float = 0.0, ice: float = 0.0) -> dict[str, float]:
    """The means of a propulsion run. Shallow water takes `loss` from i_TB and adds it to t; `ice` is its resistance."""
    (k_t, k_q), unit, k_de = propeller(v / rate / DIAMETER), DENSITY * rate**2 * DIAMETER**4, 0.0
    for _ in range(20):
        thrust = (1 - loss + 0.06 * k_de) * k_t * unit * (0.95 if ice else 1)
        effective = 2 * thrust * (0.93 - loss - 0.05 * k_de)
        k_de = v * np.sqrt(DENSITY * 2 * DIAMETER**2 / effective)
    torque = (1.02 + 0.04 * k_de) * k_q * unit * DIAMETER * (1.12 if ice else 1)
    return {"tow_force": water_force(v) + ice - effective, "pod_thrust": thrust, "pod_torque": torque}


def breakthrough(h: float, strength: float, modulus: float) -> tuple[float, float]:
    """The peak force on the model body when it dives, and the deflection there."""
    alpha = (DENSITY * GRAVITY * 12 * (1 - 0.36**2) / (modulus * h**3)) ** 0.25
    size = alpha * np.sqrt(BODY["waterplane_area"])
    force = K_P_OVER_STRENGTH * strength * (1 + 0.1 / size) * (1 + 1.3 * size) * h**2
    return force, 0.28 * force * alpha**2 / (DENSITY * GRAVITY)
