"""The true loads at a drift angle, integrated along the waterline, and the thrust that balances them."""

from functools import cache
from itertools import pairwise
from math import atan2, copysign, cos, hypot, inf, radians, sin, sqrt

from scipy.integrate import quad

from worked.ship import BEAM, FRICTION, root

# x in the drawing's own axes, half-breadth, frame angle
STATIONS = ((0, 7, 0), (20, 11.5, 0), (84, 11.5, 6), (106, 8, 35), (120, 0, 58))
CENTRE_OF_GRAVITY = 57.0
STEM = STATIONS[-1][0] - CENTRE_OF_GRAVITY
SHAFT_X, WING_Y, RUDDER_RATIO, ASTERN_RATIO = 9.0, 7.5, 0.55, 0.7


def breadth(x, y, side, angle, width, through_stem):
    """B_ef. `side` is +1 on the side that the ship moves towards; `angle` is not negative."""
    beta, half = radians(angle), width * BEAM / 2
    offset = 0.0 if through_stem else min(half, STEM * sin(beta))
    return y * cos(beta) + side * (STEM - x) * sin(beta) - half - side * offset


def horizontal_force(alpha, frame, side, beta):
    """(g_x, g_y): the normal force with friction along the sliding direction."""
    normal = (sin(alpha) * cos(frame), cos(alpha) * cos(frame), -sin(frame))
    motion = (cos(beta), side * sin(beta), 0.0)
    pressing = sum(n * u for n, u in zip(normal, motion, strict=True))
    sliding = [u - pressing * n for n, u in zip(normal, motion, strict=True)]
    return [(normal[axis] + FRICTION * sliding[axis] / hypot(*sliding)) / cos(frame) for axis in (0, 1)]


def _stretch(aft, fore, side, angle, width, through_stem):
    """The six integrals over one straight stretch of one side."""
    alpha, beta = atan2(aft[1] - fore[1], fore[0] - aft[0]), radians(angle)
    normal_speed = sin(alpha + side * beta)

    def place(share):
        x, y, frame = (a + share * (b - a) for a, b in zip(aft, fore, strict=True))
        return x - CENTRE_OF_GRAVITY, y, radians(frame)

    def reach(share):
        return breadth(*place(share)[:2], side, angle, width, through_stem)

    def load(share, static, effect):
        x, y, frame = place(share)
        g_x, g_y = horizontal_force(alpha, frame, side, beta)
        effects = (g_x, side * g_y, side * (y * g_x - x * g_y))
        return (reach(share) if static else normal_speed) * effects[effect]

    if normal_speed <= 0 or max(reach(0), reach(1)) <= 0:
        return [0.0] * 6
    first = 0 if reach(0) >= 0 else root(reach, 0, 1)
    last = 1 if reach(1) >= 0 else root(reach, 0, 1)
    length = hypot(fore[0] - aft[0], fore[1] - aft[1])
    return [length * quad(load, first, last, (static, effect))[0] for static in (True, False) for effect in range(3)]


@cache
def unit_loads(angle, width=0.0, through_stem=False):
    """R, Y and M for k_S = 1, and then for k_d·v = 1."""
    parts = [_stretch(*ends, side, angle, width, through_stem) for ends in pairwise(STATIONS) for side in (1, -1)]
    return [sum(column) for column in zip(*parts, strict=True)]


def load_coefficients(r_is, a, scale=1.0):
    """k_S and k_d of the hull shrunk by `scale`. ∫y·g_x·dl is an area, and ∫sin α·g_x·dl a length."""
    ahead = unit_loads(0.0)
    return r_is / (ahead[0] / scale**2), a / (ahead[3] / scale)


def loads(r_is, a, speed, angle, width=0.0, through_stem=False, scale=1.0):
    k_s, k_d = load_coefficients(r_is, a, scale)
    unit = unit_loads(abs(angle), width, through_stem)
    total = [k_s * unit[effect] / scale**2 + k_d * speed * unit[effect + 3] / scale for effect in range(3)]
    sign = copysign(1, angle)
    return total[0], sign * total[1], sign * total[2] / scale


def line_load(k_s, k_d, speed, x, side, angle, width, through_stem):
    """The half-breadth at `x` from the centre of gravity, and the load on a metre of waterline there."""
    station = x + CENTRE_OF_GRAVITY
    aft, fore = next(ends for ends in pairwise(STATIONS) if ends[0][0] <= station <= ends[1][0])
    slope = (fore[1] - aft[1]) / (fore[0] - aft[0])
    y = aft[1] + slope * (station - aft[0])
    outer = side * copysign(1, angle)
    reach = breadth(x, y, outer, abs(angle), width, through_stem)
    normal_speed = speed * sin(atan2(-slope, 1) + outer * radians(abs(angle)))
    if reach <= 0 or normal_speed <= 0:
        return y, 0.0
    return y, k_s * reach + k_d * normal_speed


def thrust_share(steering, wing, centre, resistance, side_force, moment):
    """The least share of thrust, for a steered pair and a fixed centre shaft abreast that pull `wing` and `centre`.

    All stand at one x, so the moment fixes by how much each wing shaft departs from their mean thrust ahead.
    """
    apart = abs((SHAFT_X - CENTRE_OF_GRAVITY) * side_force + moment) / (2 * WING_Y)

    def holds(share):
        most = share * wing
        least_mean = (resistance - share * centre) / 2
        if steering == "azimuth":
            mean = max(least_mean, 0)
            if mean + apart > most:
                return False
            return sqrt(most**2 - (mean + apart) ** 2) + sqrt(most**2 - (mean - apart) ** 2) >= abs(side_force)
        mean = min(most - apart, (resistance + ASTERN_RATIO * share * centre) / 2)
        if mean < least_mean or mean - apart < -ASTERN_RATIO * most:
            return False
        return RUDDER_RATIO * (max(mean + apart, 0) + max(mean - apart, 0)) >= abs(side_force)

    if not holds(1e3):
        return inf
    return root(lambda share: holds(share) - 0.5, 0, 1e3)
