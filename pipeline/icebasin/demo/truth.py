"""The invented ship behind the synthetic campaigns, written out apart from the fits that must recover her.

Everything is in SI and at model scale unless said.
"""

from typing import TypeVar

import numpy as np

from icebasin.physics import GRAVITY, KNOT, Array

SCALE = 25.0
LENGTH = 120 / SCALE
BEAM = 24 / SCALE
DRAFT = 8 / SCALE
DIAMETER = 4.6 / SCALE
SHAFTS = 2
FORM_FACTOR = 0.2
BODY = {"body_length": 1.6, "body_width": 0.32, "waterplane_area": 0.45}

WATER_DENSITY = 1003.0
VISCOSITY = 1.78e-6
BUOYANCY = WATER_DENSITY - 885.0
POISSON_RATIO = 0.36
K_P_OVER_STRENGTH = 0.9

# One speed gives one force, and an array of them an array.
_Values = TypeVar("_Values", float, Array)


def ice_force(
    ice: str,
    thickness: float,
    speed: _Values,
    strength: float,
    beam: float = BEAM,
    draft: float = DRAFT,
    buoyancy: float = BUOYANCY,
) -> _Values:
    """Ice resistance, of the model unless the ship's dimensions are given."""
    froude = speed / np.sqrt(GRAVITY * beam)
    floating = buoyancy * GRAVITY * thickness * beam * draft
    if ice == "broken":
        return (1.1 + 6 * froude) * floating
    clearing = (1.3 + 6 * froude) * floating
    if ice == "presawn":
        return clearing
    breaking = (0.8 + 2.5 * froude) * strength * thickness**2
    return clearing + breaking


def floe_force(thickness: float, speed: float) -> float:
    """The model among floes of 50 m: the escort formula with C_k = 10."""
    ship_knots = speed * SCALE**0.5 / KNOT
    ship_force = 1e4 * (10 + 9 * ship_knots**1.3) * (thickness * SCALE) ** 1.2
    return ship_force / SCALE**3


def water_force(speed: _Values) -> _Values:
    """Friction by the ITTC-57 line with a form factor, and a residue that grows as the Froude number to the fourth."""
    reynolds = np.maximum(speed, 0.01) * LENGTH / VISCOSITY
    friction = 0.075 / (np.log10(reynolds) - 2) ** 2
    froude_squared = speed**2 / GRAVITY / LENGTH
    total = (1 + FORM_FACTOR) * friction + 3e-4 + 0.35 * froude_squared**2
    wetted_surface = 3700 / SCALE**2
    return total * 0.5 * WATER_DENSITY * wetted_surface * speed**2


def propeller(advance: float) -> tuple[float, float]:
    """K_T and K_Q in open water."""
    k_t = 0.45 - 0.3 * advance - 0.12 * advance**2
    k_q = 0.062 - 0.032 * advance - 0.018 * advance**2
    return k_t, k_q


def self_propelled(speed: float, rate: float, loss: float = 0.0, ice: float = 0.0) -> dict[str, float]:
    """The means of a propulsion run. Shallow water takes `loss` from i_TB and adds it to t; `ice` is its resistance."""
    k_t, k_q = propeller(speed / rate / DIAMETER)
    if ice:
        k_t *= 0.95
        k_q *= 1.12
    unit_thrust = WATER_DENSITY * rate**2 * DIAMETER**4

    # The coefficients depend on K_DE, and K_DE on the thrust that they give.
    k_de = 0.0
    for _ in range(20):
        i_tb = 1 - loss + 0.06 * k_de
        deduction = 0.07 + loss + 0.05 * k_de
        thrust = i_tb * k_t * unit_thrust
        effective_thrust = SHAFTS * thrust * (1 - deduction)
        k_de = speed * np.sqrt(WATER_DENSITY * SHAFTS * DIAMETER**2 / effective_thrust)

    i_qb = 1.02 + 0.04 * k_de
    return {
        "tow_force": water_force(speed) + ice - effective_thrust,
        "pod_thrust": thrust,
        "pod_torque": i_qb * k_q * unit_thrust * DIAMETER,
    }


def breakthrough(thickness: float, strength: float, modulus: float) -> tuple[float, float]:
    """The peak force on the model body when it dives, and the deflection there."""
    rigidity = modulus * thickness**3 / (12 * (1 - POISSON_RATIO**2))
    alpha = (WATER_DENSITY * GRAVITY / rigidity) ** 0.25
    size = alpha * np.sqrt(BODY["waterplane_area"])
    force = K_P_OVER_STRENGTH * strength * (1 + 0.1 / size) * (1 + 1.3 * size) * thickness**2
    deflection = 0.28 * force * alpha**2 / (WATER_DENSITY * GRAVITY)
    return force, deflection
