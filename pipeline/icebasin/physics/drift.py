"""Ice loads on a ship at a drift angle, by the method of the Krylov Ice Research Laboratory.

Published: the load per metre of waterline is q = k_S·B_ef + k_d·v_n, calibrated on R = R_IS + A·v, up to 4° of drift.
The integrals are reconstructed and the friction term is ours. At a positive angle the ship moves towards side +1; side
force is positive against that motion, and the moment turns the bow towards that side.
"""

from typing import NamedTuple

import numpy as np

from icebasin.physics import Array, Values
from icebasin.physics.waterline import Waterline

HIGHEST_PUBLISHED_ANGLE = 4.0
_TINY = 1e-12


class UnitLoads(NamedTuple):
    """Resistance, side force and moment (the first axis): `static` for k_S = 1, and `dynamic` for k_d·v = 1."""

    static: Array
    dynamic: Array

    def loads(self, k_s: Values, k_d: Values, speed: Values) -> list[Array]:
        """Resistance, N, side force, N, and moment, N·m, for `k_s`, N/m², `k_d`, N·s/m², and `speed`, m/s."""
        return [k_s * static + k_d * speed * dynamic for static, dynamic in zip(self.static, self.dynamic, strict=True)]


def contact(
    waterline: Waterline, side: int, angle: Values, channel_width: Values = 0.0, through_stem: bool = False
) -> tuple[Array, Array]:
    """How much ice each panel of one side meets, and how fast.

    Parameters
    ----------
    waterline : the panels, at x and y with the waterline angle α, and the stem at x_s.
    side : +1 or −1, the ± below.
    angle : the drift angle β, degrees.
    channel_width : B_c, the width of an icebreaker's channel, m.
    through_stem : whether the channel's axis passes through the stem, e = 0. If not, it passes through the centre of
        gravity as far as the stem stays inside the channel, e = min(B_c/2, x_s·sin β).

    Returns
    -------
    B_ef = y·cos β ± (x_s − x)·sin β − B_c/2 ∓ e, m, and v_n/v = sin(α ± β), with the panels on the last axis.
    A panel is off the ice, and both are zero, unless both are positive.
    """
    beta = _outward_angle(side, angle)
    half_channel = np.expand_dims(channel_width, -1) / 2
    breadth = waterline.y * np.cos(beta) + (waterline.stem - waterline.x) * np.sin(beta) - half_channel
    if not through_stem:
        breadth = breadth - np.clip(waterline.stem * np.sin(beta), -half_channel, half_channel)
    normal_speed = np.sin(waterline.alpha) * np.cos(beta) + np.cos(waterline.alpha) * np.sin(beta)
    touching = (normal_speed > _TINY) & (breadth > 0)
    return np.where(touching, breadth, 0.0), np.where(touching, normal_speed, 0.0)


def unit_loads(
    waterline: Waterline, friction: float, angle: Values, channel_width: Values = 0.0, through_stem: bool = False
) -> UnitLoads:
    """The loads on both sides together, for unit coefficients.

    Parameters
    ----------
    friction : the coefficient of friction between hull and ice.
    waterline, angle, channel_width, through_stem : as in `contact`.

    Returns
    -------
    R = Σ∫q·g_x dl, Y = Σ±∫q·g_y dl and M = Σ±∫q·(y·g_x − x·g_y) dl, once with q = B_ef and once with q = v_n/v.
    (g_x, g_y) is the horizontal force, friction included, that a unit line load puts on the hull.
    """
    static, dynamic = [], []
    for side in (1, -1):
        g_x, g_y = _panel_forces(waterline, friction, _outward_angle(side, angle))
        moment = waterline.y * g_x - waterline.x * g_y
        effects = g_x, side * g_y, side * moment
        breadth, normal_speed = contact(waterline, side, angle, channel_width, through_stem)
        static.append([np.sum(breadth * effect, axis=-1) for effect in effects])
        dynamic.append([np.sum(normal_speed * effect, axis=-1) for effect in effects])
    return UnitLoads(np.sum(static, axis=0), np.sum(dynamic, axis=0))


def load_coefficients(waterline: Waterline, friction: float, r_is: Values, a: Values) -> tuple[Array, Array]:
    """The coefficients of the line load that return R = R_IS + A·v straight ahead with no channel.

    Parameters
    ----------
    waterline, friction : as in `unit_loads`.
    r_is : R_IS, the ice resistance at rest, N.
    a : A, its growth with speed, N·s/m.

    Returns
    -------
    k_S = R_IS/(2∫y·g_x dl), N/m², and k_d = A/(2∫sin α·g_x dl), N·s/m², with the integrals over the bow.
    """
    ahead = unit_loads(waterline, friction, 0.0)
    return r_is / ahead.static[0], a / ahead.dynamic[0]


def _outward_angle(side: int, angle: Values) -> Array:
    """The drift angle towards `side`, in radians, with a last axis for the panels."""
    return side * np.radians(np.expand_dims(angle, -1))


def _panel_forces(waterline: Waterline, friction: float, beta: Array) -> tuple[Array, Array]:
    """g_x·dl and g_y·dl: the horizontal part of (n + f·τ)/cos β′, times each panel's length.

    n is the hull's normal, β′ the frame angle, and τ the direction in which the ice slides: the part of the ship's
    course u that lies in the hull's surface.
    """
    cos_frame = np.cos(waterline.frame)
    n_x = np.sin(waterline.alpha) * cos_frame
    n_y = np.cos(waterline.alpha) * cos_frame
    u_x = np.cos(beta)
    u_y = np.sin(beta)
    pressing = u_x * n_x + u_y * n_y
    sliding = np.sqrt(np.maximum(1 - pressing**2, _TINY))
    tau_x = (u_x - pressing * n_x) / sliding
    tau_y = (u_y - pressing * n_y) / sliding
    g_x = (n_x + friction * tau_x) / cos_frame
    g_y = (n_y + friction * tau_y) / cos_frame
    return g_x * waterline.length, g_y * waterline.length
