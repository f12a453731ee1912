"""Standard ice-resistance formulas for a ship, to compare with tests or to stand in for them.

Lengths are m, `speed` m/s, angles degrees, stresses Pa and densities kg/m³. `stem_angle` is from the horizontal and
`entrance_angle` is the waterline's half-angle at the stem.
"""

import numpy as np

from icebasin.physics import GRAVITY, Values

ICE_CLASS_CHANNEL_THICKNESS = {"IA Super": 1.0, "IA": 1.0, "IB": 0.8, "IC": 0.6}


def flare_angle(rake: Values, waterline_angle: Values) -> Values:
    """ψ = atan(tan φ/sin α), degrees: the slope of the hull from the horizontal, normal to the waterline."""
    return np.degrees(np.arctan2(np.tan(np.radians(rake)), np.sin(np.radians(waterline_angle))))


def lindqvist(
    thickness: Values,
    speed: Values,
    *,
    length: Values,
    beam: Values,
    draft: Values,
    stem_angle: Values,
    entrance_angle: Values,
    friction: Values,
    flexural_strength: Values,
    elastic_modulus: Values,
    water_density: Values,
    ice_density: Values,
    poisson_ratio: Values = 0.3,
) -> Values:
    """Level-ice resistance, N, after Lindqvist (1989), as public implementations agree; we have not read the paper.

    For a wedge bow that breaks ice by bending. NaN where the stem is too steep for that: μ·sin φ ≥ cos ψ.
    """
    phi, alpha = np.radians(stem_angle), np.radians(entrance_angle)
    psi = np.radians(flare_angle(stem_angle, entrance_angle))
    lift = 1 - friction * np.sin(phi) / np.cos(psi)
    crushing = 0.5 * flexural_strength * thickness**2 * (np.tan(phi) + friction * np.cos(phi) / np.cos(psi))
    crushing = crushing / np.where(lift > 0, lift, np.nan)
    stiffness = np.sqrt(elastic_modulus / (12 * (1 - poisson_ratio**2) * GRAVITY * water_density))
    bow_shape = (np.tan(psi) + friction * np.cos(phi) / (np.sin(alpha) * np.cos(psi))) * (1 + 1 / np.cos(psi))
    bending = 27 / 64 * flexural_strength * beam * thickness**1.5 / stiffness * bow_shape
    bow_cover = draft * np.cos(phi) * np.cos(psi) * np.hypot(1 / np.sin(phi), 1 / np.tan(alpha))
    covered = 0.7 * length - draft / np.tan(phi) - beam / (4 * np.tan(alpha)) + bow_cover
    buoyancy = (water_density - ice_density) * GRAVITY * thickness * beam
    submersion = buoyancy * (draft * (beam + draft) / (beam + 2 * draft) + friction * covered)
    breaking_growth = 1 + 1.4 * speed / np.sqrt(GRAVITY * np.maximum(thickness, 1e-12))
    return (crushing + bending) * breaking_growth + submersion * (1 + 9.4 * speed / np.sqrt(GRAVITY * length))


def riska(
    thickness: Values,
    speed: Values,
    *,
    length: Values,
    beam: Values,
    draft: Values,
    stem_angle: Values,
    bow_length: Values,
    parallel_length: Values,
) -> Values:
    """Level-ice resistance, N, after Riska et al. (1997), as public implementations agree; we have not read the paper.

    Empirical, for merchant ships in Baltic ice: strength and friction are built into its constants.
    """
    h = thickness
    sides = 0.23 * beam * parallel_length * h / (2 * draft / beam + 1)
    bow = (1 + 0.021 * stem_angle) * (4.58 * beam * h**2 + 1.47 * bow_length * h**2 + 0.29 * beam * bow_length * h)
    per_speed = (1 + 0.063 * stem_angle) * (18.9 * h**1.5 + 0.67 * beam * h)
    per_speed = per_speed + 1.55 * h * (1 + 1.2 * draft / beam) * beam**2 / np.sqrt(length)
    return 1e3 * (sides + bow + per_speed * speed)


def zuev(thickness: Values, speed: Values, *, beam: Values, ice_density: Values, concentration: Values) -> Values:
    """Broken-ice resistance, N, after Zuev, from one public implementation. Small floes; `concentration` in 0…1."""
    h = thickness
    # ρ·g·B·h²·(0.13·B/h + 1.3·Fr_h + 0.5·Fr_h²), multiplied out so that it holds at h = 0.
    terms = 0.13 * beam * h + 1.3 * speed * h**1.5 / np.sqrt(GRAVITY) + 0.5 * speed**2 * h / GRAVITY
    return ice_density * GRAVITY * beam * terms * (2 - concentration) * concentration**2


def fsicr_channel_resistance(
    ice_class: str,
    *,
    length: Values,
    beam: Values,
    draft: Values,
    bow_length: Values,
    parallel_length: Values,
    bow_waterplane_area: Values,
    stem_angle: Values,
    quarter_beam_angle: Values,
    quarter_beam_rake: Values,
) -> Values:
    """Resistance R_CH, N, in a brash-ice channel: Finnish-Swedish ice class rules 2021, §3.2 (published).

    For new ships of class "IA Super", "IA", "IB" or "IC". The `quarter_beam` angles are the waterline's and the bow
    rake at B/4; `stem_angle` is 90 with a bulb. Reproduces the rules' sample ships; it is no class approval.
    """
    brash = ICE_CLASS_CHANNEL_THICKNESS[ice_class]
    displaced = 0.26 + np.sqrt(brash * beam)
    psi = flare_angle(quarter_beam_rake, quarter_beam_angle)
    sliding = np.sin(np.radians(psi)) * np.sin(np.radians(quarter_beam_angle))
    c_mu = np.maximum(0.45, 0.15 * np.cos(np.radians(quarter_beam_rake)) + sliding)
    c_psi = np.maximum(0.047 * psi - 2.115, 0)
    slenderness = np.clip((length * draft / beam**2) ** 3, 5, 20)
    total = 845 * c_mu * (displaced + brash) ** 2 * (beam + c_psi * displaced)
    total = total + 42 * parallel_length * displaced**2 + 825 * slenderness * bow_waterplane_area / length
    if ice_class != "IA Super":
        return total
    c_1 = 23 * beam * parallel_length / (2 * draft / beam + 1)
    c_1 = c_1 + (1 + 0.021 * stem_angle) * (45.8 * beam + 14.7 * bow_length + 29 * beam * bow_length)
    c_2 = (1 + 0.063 * stem_angle) * (1530 + 170 * beam) + 400 * (1 + 1.2 * draft / beam) * beam**2 / np.sqrt(length)
    return total + c_1 + c_2


def fsicr_power(
    ice_class: str, channel_resistance: Values, diameter: Values, shafts: int = 1, controllable_pitch: bool = False
) -> Values:
    """Required engine power, W, by the same rules, for 1…3 shafts. Electric drive counts as controllable pitch."""
    k_e = ({1: 2.03, 2: 1.44, 3: 1.18} if controllable_pitch else {1: 2.26, 2: 1.60, 3: 1.31})[shafts]
    least = 2800 if ice_class == "IA Super" else 1000
    return 1e3 * np.maximum(k_e * (channel_resistance / 1e3) ** 1.5 / diameter, least)
