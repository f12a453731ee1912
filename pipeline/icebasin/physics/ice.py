"""Properties of an ice sheet, and the scale of its thickness."""

import numpy as np

from icebasin.physics import GRAVITY, Values

POISSON_RATIO = 0.36
NATURAL_MODULUS = 5e9


def cantilever_strength(load: Values, length: Values, width: Values, thickness: Values) -> Values:
    """Flexural strength 6·F·l/(b·h²), Pa, of a cantilever broken by `load`, N (customary). Lengths in m."""
    return 6 * load * length / (width * thickness**2)


def flexural_rigidity(thickness: Values, modulus: Values) -> Values:
    """Plate rigidity D = E·h³/(12·(1 − ν²)), N·m (published: Antonov et al.), with ν = 0.36."""
    return modulus * thickness**3 / (12 * (1 - POISSON_RATIO**2))


def foundation_parameter(thickness: Values, modulus: Values, water_density: Values) -> Values:
    """α = (ρ·g/D)^¼, 1/m: the inverse characteristic length of a floating plate (root reconstructed)."""
    return (water_density * GRAVITY / flexural_rigidity(thickness, modulus)) ** 0.25


def plate_modulus(load: Values, deflection: Values, thickness: Values, water_density: Values) -> Values:
    """Modulus, Pa, from w = P/(8·√(D·ρ·g)): an elastic point load far from the walls (customary)."""
    rigidity = (load / (8 * deflection)) ** 2 / (water_density * GRAVITY)
    return rigidity / flexural_rigidity(thickness, 1.0)


def natural_thickness_scale(scale: Values, modulus_ratio: Values | None = None) -> Values:
    """Ship's ice thickness over the model's, in natural ice (published: Antonov et al., checked for λ = 13.5…50).

    Keeping D/(ρ·g·L⁴) gives λ^(4/3)·λ_E^(−1/3), with λ_E = `modulus_ratio`, the sea's over the basin's. Where that is
    unknown, thin ice being stiffer (E ∝ h^(−1/3)) makes it λ^1.5.
    """
    return scale**1.5 if modulus_ratio is None else scale ** (4 / 3) / np.cbrt(modulus_ratio)
