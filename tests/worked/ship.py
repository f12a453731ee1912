"""The true ship: her water, ice and propulsion, in SI. No factor is 1, so none can be dropped unseen."""

from dataclasses import dataclass
from math import inf, log10, pi, sqrt
from statistics import fmean, geometric_mean
from typing import NamedTuple

from scipy.integrate import quad
from scipy.optimize import brentq

G = 9.80665
KNOT = 1852 / 3600
SCALE = 22.0
LENGTH, BEAM, DRAFT = 120.0, 23.0, 8.0
DISPLACEMENT, SURFACE, ADDED_MASS = 15.5e6, 3700.0, 0.07
FORM_FACTOR, FRICTION = 0.17, 0.08
LIMIT_SPEED = 1.3
BREAKING_SHARE = 0.35

TOWED_FROUDE = tuple(0.02 + 0.01 * step for step in range(33))
ICE_SPEEDS = (0.15, 0.35, 0.55, 0.8)


class Medium(NamedTuple):
    density: float
    viscosity: float
    ice_density: float


BASIN = Medium(1003.0, 1.75e-6, 880.0)
SEA = Medium(1027.0, 1.9e-6, 915.0)


class Sheet(NamedTuple):
    name: str
    thickness: float
    strength: float
    modulus: float
    density: float = BASIN.ice_density


MODEL_SHEETS = (
    Sheet("S1", 0.034, 19e3, 40e6),
    Sheet("S2", 0.052, 31e3, 55e6, 865.0),
    Sheet("S3", 0.078, 24e3, 47e6),
)


class Group(NamedTuple):
    """Equal shafts, whose K_T and K_Q are straight lines: (value at rest, fall with J)."""

    name: str
    count: int
    diameter: float
    power: float
    efficiency: float
    k_t: tuple[float, float]
    k_q: tuple[float, float]
    i_tb: float
    i_qb: float
    torque_limit: float = inf
    rate_limit: float = inf

    def free_thrust(self, speed, rate, diameter, density):
        return (self.k_t[0] - self.k_t[1] * speed / (rate * diameter)) * density * rate**2 * diameter**4

    def free_torque(self, speed, rate, diameter, density):
        return (self.k_q[0] - self.k_q[1] * speed / (rate * diameter)) * density * rate**2 * diameter**5


WING = Group("wing", 2, 4.2, 4.5e6, 0.94, (0.45, 0.35), (0.062, 0.040), 1.06, 1.03)
CENTRE = Group("centre", 1, 5.0, 7e6, 0.97, (0.41, 0.30), (0.055, 0.033), 1.11, 0.96)


class Condition(NamedTuple):
    """C_R = c_0 + c_4·Fr⁴ and t = t_0 + t_1·K_DE. `ice_factor` multiplies the law of deep water."""

    name: str
    residuary: tuple[float, float]
    deduction: tuple[float, float]
    ice_factor: float = 1.0
    depth: float | None = None
    draft: float = DRAFT
    water: str = "towed"

    @property
    def surface(self):
        return SURFACE + 2 * LENGTH * (self.draft - DRAFT)

    @property
    def displacement(self):
        return DISPLACEMENT * self.draft / DRAFT


DEEP = Condition("deep", (3e-4, 0.25), (0.08, 0.03))
SHALLOW = Condition("shallow", (7e-4, 0.42), (0.15, 0.02), ice_factor=1.12, depth=10.3)

# (at rest, for a unit of Fr)
BREAKING, CLEARING, BROKEN, UNSPLIT = (0.62, 1.7), (1.25, 4.4), (0.55, 3.1), (58.0, 190.0)
UNSPLIT_EXPONENT = 1.37


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-13, rtol=1e-13)


def beyond(value, low, high):
    """A result within 1 % of the tested range counts as tested."""
    return value < low / 1.01 or value > high * 1.01


def friction_line(speed, length, medium):
    return 0.075 / (log10(speed * length / medium.viscosity) - 2) ** 2


def estimated_water(speed, scale, surface, medium, form_factor, roughness):
    if speed == 0:
        return 0.0
    plate = 0.455 / log10(speed * LENGTH / scale / medium.viscosity) ** 2.58
    curvature = 1.05 - 0.03 * (LENGTH / BEAM - 4) / 6
    return (curvature * plate * (1 + form_factor) + roughness) * medium.density * surface / scale**2 * speed**2 / 2


class Shaft(NamedTuple):
    rate: float
    thrust: float
    torque: float
    power: float
    limited: bool


class State(NamedTuple):
    speed: float
    k_de: float
    t: float
    pull: float
    power: float
    shafts: list[Shaft]


@dataclass(frozen=True)
class Ship:
    """The ship in one condition. `force_gain` and the like are what a calibration error would multiply readings by."""

    condition: Condition = DEEP
    groups: tuple[Group, ...] = (WING, CENTRE)
    sheets: tuple[Sheet, ...] = MODEL_SHEETS
    sea: Medium = SEA
    strength: float = 560e3
    sea_modulus: float | None = None
    natural: bool = False
    split: bool = True
    allowance: float | None = None
    tested_k_de: tuple[float, float] | None = (0.0, 3.4)
    force_gain: float = 1.0
    thrust_gain: float = 1.0
    torque_gain: float = 1.0

    def residuary(self, froude):
        c_0, c_4 = self.condition.residuary
        return c_0 + c_4 * max(froude, TOWED_FROUDE[0]) ** 4

    def model_water(self, speed):
        if speed == 0:
            return 0.0
        if self.condition.water == "estimated":
            return estimated_water(speed, SCALE, self.condition.surface, BASIN, FORM_FACTOR, 0.0)
        length = LENGTH / SCALE
        total = (1 + FORM_FACTOR) * friction_line(speed, length, BASIN) + self.residuary(speed / sqrt(G * length))
        return total * BASIN.density * self.condition.surface / SCALE**2 * speed**2 / 2

    def water(self, speed):
        if speed == 0:
            return 0.0
        if self.condition.water == "estimated":
            return estimated_water(speed, 1.0, self.condition.surface, self.sea, FORM_FACTOR, 0.85e-3)
        reynolds = speed * LENGTH / self.sea.viscosity
        allowance = self.allowance
        if allowance is None:
            roughness = 0.044 * ((150e-6 / LENGTH) ** (1 / 3) - 10 * reynolds ** (-1 / 3)) + 0.000125
            allowance = roughness + (5.68 - 0.6 * log10(reynolds)) / 1000
        residuary = self.residuary(speed / sqrt(G * LENGTH))
        model_total = (1 + FORM_FACTOR) * friction_line(speed / sqrt(SCALE), LENGTH / SCALE, BASIN) + residuary
        residuary += (self.force_gain - 1) * model_total
        total = (1 + FORM_FACTOR) * friction_line(speed, LENGTH, self.sea) + residuary + allowance
        return total * self.sea.density * self.condition.surface * speed**2 / 2

    @property
    def reference_thickness(self):
        return geometric_mean(sheet.thickness for sheet in self.sheets)

    @property
    def reference_strength(self):
        return fmean(sheet.strength for sheet in self.sheets)

    def _law(self, ice, thickness, speed, strength, buoyancy, scale):
        beam, draft = BEAM / scale, self.condition.draft / scale
        froude = speed / sqrt(G * beam)
        if ice == "level" and not self.split:
            size = SCALE / scale
            weakening = 1 - BREAKING_SHARE + BREAKING_SHARE * strength / (size * self.reference_strength)
            growth = (thickness / (size * self.reference_thickness)) ** UNSPLIT_EXPONENT
            return size**3 * (UNSPLIT[0] + UNSPLIT[1] * froude) * growth * weakening
        at_rest, rise = BROKEN if ice == "broken" else CLEARING
        force = (at_rest + rise * froude) * buoyancy * G * thickness * beam * draft
        if ice == "level":
            force += (BREAKING[0] + BREAKING[1] * froude) * strength * thickness**2
        return force

    def model_ice(self, ice, sheet, speed):
        force = self._law(ice, sheet.thickness, speed, sheet.strength, BASIN.density - sheet.density, SCALE)
        return force * self.condition.ice_factor * self.force_gain

    def ice(self, ice, thickness, speed, strength=None):
        if ice == "open":
            return 0.0
        buoyancy = self.sea.density - self.sea.ice_density
        force = self._law(ice, thickness, speed, strength or self.strength, buoyancy, 1.0)
        return force * self.condition.ice_factor * self.force_gain

    def resistance(self, ice, thickness, speed):
        return self.ice(ice, thickness, speed) + self.water(speed)

    def thickness_scale(self, ice="level"):
        if not self.natural or ice != "level":
            return SCALE
        if self.sea_modulus is None:
            return SCALE**1.5
        return SCALE ** (4 / 3) * (self.sea_modulus / self.sheets[0].modulus) ** (-1 / 3)

    def thickness_untested(self, ice, thickness):
        tested = [sheet.thickness * self.thickness_scale(ice) for sheet in self.sheets]
        if beyond(thickness, min(tested), max(tested)):
            return True
        strengths = [sheet.strength * (1 if self.natural else SCALE) for sheet in self.sheets]
        return ice == "level" and beyond(self.strength, min(strengths), max(strengths))

    def untested(self, ice, thickness, speed):
        if ice != "open":
            slow_or_fast = beyond(speed / sqrt(SCALE), ICE_SPEEDS[0], ICE_SPEEDS[-1])
            # Clearing scales by λ in natural ice too.
            cleared = [sheet.thickness * SCALE for sheet in self.sheets]
            clearing_untested = beyond(thickness, min(cleared), max(cleared))
            return slow_or_fast or clearing_untested or self.thickness_untested(ice, thickness)
        if self.condition.water == "estimated":
            return speed > 0
        return beyond(speed / sqrt(G * LENGTH), TOWED_FROUDE[0], TOWED_FROUDE[-1])

    def k_de_untested(self, k_de):
        if self.tested_k_de is None:
            return False
        return not self.tested_k_de[0] - 0.02 <= k_de <= self.tested_k_de[1] + 0.02

    def k_de(self, speed, load, scale=1.0, density=None):
        if speed == 0:
            return 0.0
        discs = sum(group.count * (group.diameter / scale) ** 2 for group in self.groups)
        return speed * sqrt((density or self.sea.density) * discs / load)

    def deduction(self, k_de):
        low, high = self.tested_k_de or (0.0, 0.0)
        t_0, t_1 = self.condition.deduction
        return 1 - (1 - t_0 - t_1 * min(max(k_de, low), high)) * self.force_gain / self.thrust_gain

    def shaft_at_rate(self, group, speed, rate, limited=False):
        thrust = group.i_tb * self.thrust_gain * group.free_thrust(speed, rate, group.diameter, self.sea.density)
        torque = group.i_qb * self.torque_gain * group.free_torque(speed, rate, group.diameter, self.sea.density)
        return Shaft(rate, thrust, torque, 2 * pi * rate * torque / group.efficiency, limited)

    def shaft_at_power(self, group, speed, power):
        idle = group.k_q[1] * speed / (group.k_q[0] * group.diameter) + 1e-9
        rate = root(lambda n: self.shaft_at_rate(group, speed, n).power - power, idle, 100)
        allowed = min(rate, group.rate_limit)
        if self.shaft_at_rate(group, speed, allowed).torque > group.torque_limit:
            allowed = root(lambda n: self.shaft_at_rate(group, speed, n).torque - group.torque_limit, idle, 100)
        return self.shaft_at_rate(group, speed, allowed, limited=allowed < rate)

    def shafts(self, speed, fraction):
        return [self.shaft_at_power(group, speed, fraction * group.power) for group in self.groups]

    def state(self, speed, shafts, load=None):
        """The shafts' work against `load`, or with none against their own effective thrust."""
        pairs = list(zip(self.groups, shafts, strict=True))
        thrust = sum(group.count * shaft.thrust for group, shaft in pairs)
        if load is None:
            load = root(lambda pull: (1 - self.deduction(self.k_de(speed, pull))) * thrust - pull, 1e-6, 2 * thrust)
        k_de = self.k_de(speed, load)
        t = self.deduction(k_de)
        return State(speed, k_de, t, (1 - t) * thrust, sum(group.count * shaft.power for group, shaft in pairs), shafts)

    def available(self, speed, fraction=1.0):
        return self.state(speed, self.shafts(speed, fraction))

    def steady(self, ice, thickness, fraction=1.0):
        def against(speed):
            return self.state(speed, self.shafts(speed, fraction), self.resistance(ice, thickness, speed))

        def surplus(speed):
            return against(speed).pull - self.resistance(ice, thickness, speed)

        if surplus(0.0) <= 0:
            return against(0.0)
        return against(root(surplus, 0.0, 16.0))

    def needed(self, ice, thickness, speed):
        """The share of full power that holds `speed` and the state there, or None if a limit forbids it."""
        load = self.resistance(ice, thickness, speed)

        def at(fraction):
            return self.state(speed, self.shafts(speed, fraction), load)

        if at(100).pull < load:
            return None
        fraction = root(lambda share: at(share).pull - load, 1e-9, 100)
        return fraction, at(fraction)

    def thickness_held(self, ice, speed, fraction=1.0):
        pull = self.available(speed, fraction).pull
        if pull <= self.water(speed):
            return 0.0
        return root(lambda thickness: pull - self.resistance(ice, thickness, speed), 0.0, 50.0)

    def manoeuvre(self, ice, thickness, first, last, powered):
        """Time and distance from one speed to another: ∫m·dV/F and ∫m·V·dV/F."""
        mass = self.condition.displacement * (1 + ADDED_MASS)
        known = {}

        def delay(speed):
            if speed not in known:
                pull = self.available(speed).pull if powered else 0.0
                known[speed] = mass / (pull - self.resistance(ice, thickness, speed))
            return known[speed]

        return quad(delay, first, last, epsrel=1e-4)[0], quad(lambda v: v * delay(v), first, last, epsrel=1e-4)[0]
