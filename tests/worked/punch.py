"""The true breakthrough: the paper's formulas on the model, taken to the ship by its table of scales."""

from math import inf, sqrt
from statistics import geometric_mean
from typing import NamedTuple

from worked.ship import BASIN, SCALE, G, beyond, root


class Body(NamedTuple):
    length: float
    width: float
    area: float

    def shrunk(self, scale):
        return Body(self.length / scale, self.width / scale, self.area / scale**2)


BODY = Body(38.0, 9.0, 270.0)
MODEL_BODIES = (Body(1.5, 0.4, 0.5), Body(0.9, 0.6, 0.45))
PERIMETER = 2 * (BODY.length + BODY.width)
AVAILABLE_FORCE, ADHESION = 4.4e6, 32e3
K_PRIME = {"down": 0.9, "up": 0.72}
K_W = {"down": 0.28, "up": 0.21}

# The corners of every diagram, over the deflection and force of its peak, and the areas under them.
DIAGRAM = ((-0.5, 0.0), (0.0, 0.0), (0.4, 0.6), (1.0, 1.0), (1.5, 0.4), (2.4, 0.0), (3.0, 0.0))
FINAL_DEFLECTION = 2.4
WORK_TO_PEAK = 0.4 * 0.3 + 0.6 * 0.8
WORK_TOTAL = WORK_TO_PEAK + 0.5 * 0.7 + 0.9 * 0.2


def plate(thickness, modulus, density):
    """The rigidity D and α."""
    rigidity = modulus * thickness**3 / (12 * (1 - 0.36**2))
    return rigidity, (density * G / rigidity) ** 0.25


def relative_size(body, thickness, modulus, density=BASIN.density):
    return plate(thickness, modulus, density)[1] * sqrt(body.area)


def peak(direction, body, thickness, strength, modulus, density=BASIN.density):
    """The peak force and the deflection there."""
    rigidity, alpha = plate(thickness, modulus, density)
    size = relative_size(body, thickness, modulus, density)
    force = K_PRIME[direction] * strength * (1 + 0.02 * body.length / body.width / size) * (1 + 1.3 * size)
    force *= thickness**2
    return force, K_W[direction] * force / (rigidity * alpha**2)


def ship_peak(ship, direction, thickness):
    strength = ship.strength * ship.force_gain
    if ship.natural and ship.sea_modulus:
        return peak(direction, BODY, thickness, strength, ship.sea_modulus, ship.sea.density)
    if not ship.natural:
        strength /= SCALE
    modulus = geometric_mean(sheet.modulus for sheet in ship.sheets)
    force, deflection = peak(direction, BODY.shrunk(SCALE), thickness / ship.thickness_scale(), strength, modulus)
    return force * SCALE**3, deflection * SCALE


def untested(ship, direction, thickness):
    """The ice is outside the tests, or the body's L/b or α√S is over 1.5 times beyond the tested body's."""
    tested = MODEL_BODIES[("down", "up").index(direction)]
    if ship.natural and ship.sea_modulus:
        size = relative_size(BODY, thickness, ship.sea_modulus, ship.sea.density)
    else:
        modulus = geometric_mean(sheet.modulus for sheet in ship.sheets)
        size = relative_size(BODY.shrunk(SCALE), thickness / ship.thickness_scale(), modulus)
    sizes = [relative_size(tested, sheet.thickness, sheet.modulus) for sheet in ship.sheets]
    aspect = tested.length / tested.width
    far_in_size = beyond(size, min(sizes) / 1.5, max(sizes) * 1.5)
    far_in_shape = beyond(BODY.length / BODY.width, aspect / 1.5, aspect * 1.5)
    return far_in_size or far_in_shape or ship.thickness_untested("level", thickness)


def shearing(direction, thickness):
    """Only a hull that dives is frozen to the ice."""
    return ADHESION * PERIMETER * thickness if direction == "down" else inf


def governing(ship, direction, thickness):
    return min(ship_peak(ship, direction, thickness)[0], shearing(direction, thickness))


def thickest(ship, direction):
    return root(lambda thickness: governing(ship, direction, thickness) - AVAILABLE_FORCE, 0.01, 20)
