"""The standard formulas, the ice class and the escort, for the worked ship."""

from math import atan, cos, degrees, radians, sin, sqrt, tan

from worked.ship import BEAM, DISPLACEMENT, DRAFT, FRICTION, KNOT, LENGTH, SURFACE, G, estimated_water

STEM_ANGLE, ENTRANCE_ANGLE, BOW, PARALLEL = 24.0, 31.0, 36.0, 64.0
BOW_AREA, QUARTER_ANGLE, QUARTER_RAKE = 530.0, 27.0, 33.0
CONCENTRATION = 0.8
PUBLISHED_C_K = {50.0: 10.0, 150.0: 25.0, 300.0: 45.0, 500.0: 55.0}


def lindqvist(ship, h, v):
    phi, alpha, mu = radians(STEM_ANGLE), radians(ENTRANCE_ANGLE), FRICTION
    psi = atan(tan(phi) / sin(alpha))
    crushing = 0.5 * ship.strength * h**2 * (tan(phi) + mu * cos(phi) / cos(psi)) / (1 - mu * sin(phi) / cos(psi))
    bending = 27 / 64 * ship.strength * BEAM * h**1.5
    bending /= sqrt((ship.sea_modulus or 5e9) / (12 * (1 - 0.3**2) * G * ship.sea.density))
    bending *= (tan(psi) + mu * cos(phi) / (sin(alpha) * cos(psi))) * (1 + 1 / cos(psi))
    covered = 0.7 * LENGTH - DRAFT / tan(phi) - BEAM / (4 * tan(alpha))
    covered += DRAFT * cos(phi) * cos(psi) * sqrt(1 / sin(phi) ** 2 + 1 / tan(alpha) ** 2)
    sinking = (ship.sea.density - ship.sea.ice_density) * G * h * BEAM
    sinking *= DRAFT * (BEAM + DRAFT) / (BEAM + 2 * DRAFT) + mu * covered
    return (crushing + bending) * (1 + 1.4 * v / sqrt(G * h)) + sinking * (1 + 9.4 * v / sqrt(G * LENGTH))


def riska(ship, h, v):
    c_1 = 0.23 * BEAM * PARALLEL * h / (2 * DRAFT / BEAM + 1)
    c_1 += (1 + 0.021 * STEM_ANGLE) * (4.58 * BEAM * h**2 + 1.47 * BOW * h**2 + 0.29 * BEAM * BOW * h)
    c_2 = (1 + 0.063 * STEM_ANGLE) * (18.9 * h**1.5 + 0.67 * BEAM * h)
    c_2 += 1.55 * h * (1 + 1.2 * DRAFT / BEAM) * BEAM**2 / sqrt(LENGTH)
    return 1000 * (c_1 + c_2 * v)


def zuev(ship, h, v):
    froude = v / sqrt(G * h)
    cover = (2 - CONCENTRATION) * CONCENTRATION**2
    return ship.sea.ice_density * G * BEAM * h**2 * (0.13 * BEAM / h + 1.3 * froude + 0.5 * froude**2) * cover


def estimate(ship, h, v):
    block = DISPLACEMENT / (ship.sea.density * LENGTH * BEAM * DRAFT)
    return estimated_water(v, 1.0, SURFACE, ship.sea, 18.7 * (block * BEAM / LENGTH) ** 2, 0.85e-3)


BY_NAME = {"lindqvist": lindqvist, "riska": riska, "zuev": zuev, "estimate": estimate}


def channel_resistance(stem_angle):
    """R_CH of class IA Super, for which H_M is 1 m."""
    alpha, phi = radians(QUARTER_ANGLE), radians(QUARTER_RAKE)
    psi = atan(tan(phi) / sin(alpha))
    h_f = 0.26 + sqrt(BEAM)
    c_mu = max(0.45, 0.15 * cos(phi) + sin(psi) * sin(alpha))
    c_psi = max(0.047 * degrees(psi) - 2.115, 0)
    c_1 = 23 * BEAM * PARALLEL / (2 * DRAFT / BEAM + 1)
    c_1 += (1 + 0.021 * stem_angle) * (45.8 * BEAM + 14.7 * BOW + 29 * BEAM * BOW)
    c_2 = (1 + 0.063 * stem_angle) * (1530 + 170 * BEAM) + 400 * (1 + 1.2 * DRAFT / BEAM) * BEAM**2 / sqrt(LENGTH)
    slenderness = min(max((LENGTH * DRAFT / BEAM**2) ** 3, 5), 20)
    brash = 845 * c_mu * (h_f + 1) ** 2 * (BEAM + c_psi * h_f)
    return c_1 + c_2 + brash + 42 * PARALLEL * h_f**2 + 825 * slenderness * BOW_AREA / LENGTH


def mean_diameter(groups):
    """That of equal propellers with the same disc area."""
    return sqrt(sum(group.count * group.diameter**2 for group in groups) / sum(group.count for group in groups))


def escort_resistance(c_k, h, v, unit=KNOT):
    return 10_000 * (c_k + 9.0 * (v / unit) ** 1.3) * h**1.2


def escort_power(resistance, groups, ducted):
    """For three shafts. `ducted` propellers have nozzles and controllable pitch."""
    factor = 0.9 if ducted else 1.0
    return 1000 * factor * 0.58 * 2.094 * (factor * resistance / 1000) ** 1.5 / mean_diameter(groups)
