"""Density and viscosity of fresh and sea water."""

import numpy as np
from numpy.polynomial import polynomial

from icebasin.physics import Values

# Polynomials in °C, lowest power first: of the density, and of the logarithm of the viscosity in mm²/s.
_DENSITY = {
    False: (999.851, 0.06234169, -0.008189557, 4.816738e-05),
    True: (1028.161, -0.05838949, -0.006061639, 3.02549e-05),
}
_LOG_VISCOSITY = {
    False: (0.582975, -0.03465715, 0.0003307482, -2.34359e-06),
    True: (0.6171328, -0.03396636, 0.0003259006, -2.329138e-06),
}


def density(temperature: Values, salt: bool) -> Values:
    """Density, kg/m³, at `temperature`, °C. Our fit to the ITTC 7.5-02-01-03 tables for 1…30 °C, extended to −2."""
    return polynomial.polyval(temperature, _DENSITY[salt])


def viscosity(temperature: Values, salt: bool) -> Values:
    """Kinematic viscosity, m²/s, at `temperature`, °C. Source and range as for `density`."""
    return 1e-6 * np.exp(polynomial.polyval(temperature, _LOG_VISCOSITY[salt]))
