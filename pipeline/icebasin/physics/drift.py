"""Ice loads on a ship at a drift angle: Krylov Ice Research Laboratory.

Published: the load per metre of waterline is q = k_S·B_ef + k_d·v_n, calibrated on R = R_IS + A·v, up to 4° of drift.
The integrals are reconstructed and the friction term is ours. At a positive angle the ship moves towards side +1; side
force is positive against that motion, and the moment turns the bow towards that side.
"""

from typing import NamedTuple

import numpy as np

from icebasin.physics import Array, Values
from icebasin.physics.waterline import Waterline

HIGHEST_PUBLISHED_ANGLE = 4.0


class UnitLoads(NamedTuple):
    """Resistance, side force and moment (the first axis) for k_S = 1, and for k_d·v = 1."""

    static: Array
    dynamic: Array

    def loads(self, k_s: Values, k_d: Values, speed: Values) -> list[Array]:
        """Resistance, N, side force, N, and moment, N·m, for `k_s`, N/m², `k_d`, N·s/m², and `speed`, m/s."""
        return [k_s * static + k_d * speed * dynamic for static, dynamic in zip(self.static, self.dynamic, strict=True)]


def contact(
    waterline: Waterline, side: int, angle: Values, channel_width: Values = 0.0, through_stem: bool = False
) -> tuple[Array, Array]:
    """B_ef, m, and v_n/v on each panel (the last axis) of `side`, +1 or −1; both are zero off the ice.

    `angle` is degrees and `channel_width` m. The channel's axis passes through the centre of gravity as far as the stem
    stays inside it, or else `through_stem`.
    """
    beta = side * np.radians(np.asarray(angle, float))[..., None]
    half = np.asarray(channel_width, float)[..., None] / 2
    offset = 0.0 if through_stem else np.clip(waterline.stem * np.sin(beta), -half, half)
    breadth = waterline.y * np.cos(beta) + (waterline.stem - waterline.x) * np.sin(beta) - half - offset
    normal_speed = np.sin(waterline.alpha) * np.cos(beta) + np.cos(waterline.alpha) * np.sin(beta)
    touching = (normal_speed > 1e-12) & (breadth > 0)
    return breadth * touching, normal_speed * touching


def unit_loads(
    waterline: Waterline, friction: float, angle: Values, channel_width: Values = 0.0, through_stem: bool = False
) -> UnitLoads:
    """The load integrals over both sides, for hull–ice `friction` and the other arguments as in `contact`."""
    upright = np.cos(waterline.frame)
    n_x, n_y = np.sin(waterline.alpha) * upright, np.cos(waterline.alpha) * upright
    totals: Values = 0.0
    for side in (1, -1):
        beta = side * np.radians(np.asarray(angle, float))[..., None]
        u_x, u_y = np.cos(beta), np.sin(beta)
        pressing = u_x * n_x + u_y * n_y
        drag = friction / np.sqrt(np.maximum(1 - pressing**2, 1e-12))
        g_x = (n_x + drag * (u_x - pressing * n_x)) / upright * waterline.length
        g_y = (n_y + drag * (u_y - pressing * n_y)) / upright * waterline.length
        effects = g_x, side * g_y, side * (waterline.y * g_x - waterline.x * g_y)
        parts = contact(waterline, side, angle, channel_width, through_stem)
        totals = totals + np.array([[np.sum(part * effect, axis=-1) for effect in effects] for part in parts])
    return UnitLoads(*totals)


def load_coefficients(waterline: Waterline, friction: float, r_is: Values, a: Values) -> tuple[Values, Values]:
    """k_S, N/m², and k_d, N·s/m², that return R_IS, N, and A, N·s/m, straight ahead with no channel."""
    ahead = unit_loads(waterline, friction, 0.0)
    return r_is / ahead.static[0], a / ahead.dynamic[0]
