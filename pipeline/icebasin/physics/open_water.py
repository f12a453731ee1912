"""Resistance in ice-free water: friction lines, allowances, and an estimate for a ship that was not towed."""

import numpy as np

from icebasin.physics import Values

HULL_ROUGHNESS = 150e-6
SERVICE_ROUGHNESS_ALLOWANCE = 0.85e-3
# The friction lines have a pole near rest, where the force that they give no longer matters.
_LOWEST_REYNOLDS = 1e4


def reynolds_number(speed: Values, length: Values, viscosity: Values) -> Values:
    """V·L/ν, held at 10⁴ or more so that the friction lines stay finite at rest."""
    return np.maximum(speed * length / viscosity, _LOWEST_REYNOLDS)


def friction_ittc57(reynolds: Values) -> Values:
    """Friction coefficient C_F of the ITTC-57 line (published). Turbulent flow."""
    return 0.075 / (np.log10(reynolds) - 2) ** 2


def allowance_ittc78(reynolds: Values, length: Values) -> Values:
    """Roughness and correlation allowances ΔC_F + C_A of ITTC-78 (published), for a ship of `length`, m."""
    roughness = 0.044 * (np.cbrt(HULL_ROUGHNESS / length) - 10 / np.cbrt(reynolds)) + 0.000125
    return roughness + (5.68 - 0.6 * np.log10(reynolds)) * 1e-3


def granville_form_factor(block_coefficient: Values, length: Values, beam: Values) -> Values:
    """Form factor k = 18.7·(C_B·B/L)² (customary), for hulls without separation."""
    return 18.7 * (block_coefficient * beam / length) ** 2


def mumford_wetted_surface(length: Values, beam: Values, draft: Values, block_coefficient: Values) -> Values:
    """Wetted surface L·(1.7·T + C_B·B), m² (customary), for ordinary displacement hulls."""
    return length * (1.7 * draft + block_coefficient * beam)


def estimated_resistance(
    speed: Values,
    length: Values,
    beam: Values,
    wetted_surface: Values,
    form_factor: Values,
    density: Values,
    viscosity: Values,
    roughness_allowance: Values = SERVICE_ROUGHNESS_ALLOWANCE,
) -> Values:
    """Open-water resistance, N, with no wave part: C = K·C_F0·(1 + k) + allowance.

    C_F0 is the Prandtl–Schlichting line and K the hull-curvature factor, 1.05 at L/B = 4 to 1.02 at 10. The method is
    published in the straight-line-motion text; the forms are customary. Too low above a Froude number of about 0.15.
    """
    plate = 0.455 / np.log10(reynolds_number(speed, length, viscosity)) ** 2.58
    curvature = np.interp(length / beam, (4, 10), (1.05, 1.02))
    return (curvature * plate * (1 + form_factor) + roughness_allowance) * 0.5 * density * wetted_surface * speed**2
