"""The bollard system of hull–propeller interaction: Kanevsky, Klubnichkin, Ryzhkov and Sazonov.

Published, with root signs reconstructed. A propeller behind the hull is compared with open water at the ship's own
speed, so nothing diverges at the bollard. Meant for ice work: K_DE 0…0.5 and J 0…0.3, going ahead.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icebasin.physics import Array, Values
from icebasin.physics.propeller import OpenWaterCurve
from icebasin.physics.roots import falling_root

HIGHEST_SPEED = 25.0
HIGHEST_POWER_FRACTION = 1000.0
_TINY = 1e-12


@dataclass(frozen=True)
class Group:
    """Equal shafts. `power`, W, is each one's at the engine flange; the limits are N·m and 1/s at the propeller."""

    count: int
    diameter: float
    curve: OpenWaterCurve
    power: float = np.nan
    efficiency: float = 1.0
    torque_limit: float | None = None
    rate_limit: float | None = None


class Interaction(NamedTuple):
    """Thrust deduction, and the hull's effect on each group's thrust and torque."""

    t: Values
    i_tb: Sequence[Values]
    i_qb: Sequence[Values]


class Shaft(NamedTuple):
    """One shaft behind the hull: 1/s, J, N, N·m, and W at the engine flange."""

    rate: Values
    advance: Values
    thrust: Values
    torque: Values
    power: Values
    eta_o: Values
    eta_h: Values


class OperatingPoint(NamedTuple):
    speed: Values
    k_de: Values
    t: Values
    effective_thrust: Values
    power: Values
    shafts: list[Shaft]


def load_coefficient(speed: Values, effective_thrust: Values, disc_sum: Values, density: Values) -> Values:
    """K_DE = V·√(ρ·ΣZ·D²/T_E), with `disc_sum` = ΣZ·D², m²."""
    return speed * np.sqrt(density * disc_sum / np.maximum(effective_thrust, _TINY))


def open_water_loads(
    curve: OpenWaterCurve, speed: Values, rate: Values, diameter: float, density: Values
) -> tuple[Values, Values]:
    """Thrust, N, and torque, N·m, in open water at J = V/(n·D)."""
    advance = speed / (rate * diameter)
    unit_thrust = density * diameter**4 * rate**2
    return curve.k_t(advance) * unit_thrust, curve.k_q(advance) * unit_thrust * diameter


@dataclass(frozen=True)
class Plant:
    """A ship's propulsors in water of `density`. `interaction` gives the coefficients at an array of K_DE."""

    groups: Sequence[Group]
    interaction: Callable[[Values], Interaction]
    density: float

    @property
    def installed_power(self) -> float:
        return sum(group.count * group.power for group in self.groups)

    def at_load(
        self, speed: Values, load: Values, fraction: Values = 1.0, rates: Sequence[Values] | None = None
    ) -> OperatingPoint:
        """The state at `speed` with K_DE taken from the force `load`, N, on a `fraction` of full power.

        Where `rates` are given, the shafts turn at them instead.
        """
        k_de = self._k_de(speed, load)
        t, i_tb, i_qb = self.interaction(k_de)
        shafts = []
        for index, group in enumerate(self.groups):
            rate = self._rate(group, speed, fraction, i_qb[index]) if rates is None else rates[index]
            advance = speed / (rate * group.diameter)
            thrust, torque = open_water_loads(group.curve, speed, rate, group.diameter, self.density)
            power = 2 * np.pi * rate * torque
            behind = thrust * i_tb[index], torque * i_qb[index], power * i_qb[index] / group.efficiency
            shafts.append(Shaft(rate, advance, *behind, thrust * speed / power, (1 - t) * i_tb[index] / i_qb[index]))
        pairs = list(zip(self.groups, shafts, strict=True))
        pull = (1 - t) * sum(group.count * shaft.thrust for group, shaft in pairs)
        return OperatingPoint(speed, k_de, t, pull, sum(group.count * shaft.power for group, shaft in pairs), shafts)

    def available(self, speed: Values, fraction: Values = 1.0) -> OperatingPoint:
        """The most that the plant pulls at `speed`: the state whose effective thrust is its own load."""
        return self.at_load(speed, self._own_load(lambda load: self._pull(speed, load, fraction)), fraction)

    def observed(self, speed: Values, rates: Sequence[Values], powers: Sequence[Values]) -> OperatingPoint:
        """The state of a trial. Each group has its rate, 1/s, or, where that is NaN, its power at the flange, W."""

        def state(load: Values) -> OperatingPoint:
            i_qb = self.interaction(self._k_de(speed, load)).i_qb
            absorbing = [
                group.curve.rate_at_power(power * group.efficiency / factor, speed, group.diameter, self.density)
                for group, power, factor in zip(self.groups, powers, i_qb, strict=True)
            ]
            turning = [np.where(np.isnan(rate), other, rate) for rate, other in zip(rates, absorbing, strict=True)]
            return self.at_load(speed, load, rates=turning)

        return state(self._own_load(lambda load: state(load).effective_thrust))

    def steady(self, resistance: Callable[[Array], Array], fraction: Values = 1.0) -> OperatingPoint:
        """Where effective thrust meets `resistance(speed)`, N. A beset ship has speed 0 and her bollard state."""

        def surplus(speed: Array) -> Array:
            load = resistance(speed)
            return self._pull(speed, load, fraction) - load

        speed = falling_root(surplus, 0.0, HIGHEST_SPEED)
        return self.at_load(speed, resistance(speed), fraction)

    def fraction_needed(self, speed: Values, resistance: Values) -> Array:
        """The share of full power that holds `speed`; it may exceed 1. NaN where a torque or rate limit forbids."""
        # Thrust is nearly linear in power^(2/3), which makes the root quick to find.
        top = HIGHEST_POWER_FRACTION ** (2 / 3)
        root = falling_root(lambda x: resistance - self._pull(speed, resistance, x**1.5), _TINY, top)
        return np.where(root < top, root**1.5, np.nan)

    def _k_de(self, speed: Values, load: Values) -> Values:
        return load_coefficient(speed, load, sum(g.count * g.diameter**2 for g in self.groups), self.density)

    def _rate(self, group: Group, speed: Values, fraction: Values, i_qb: Values) -> Values:
        where = speed, group.diameter, self.density
        rate = group.curve.rate_at_power(fraction * group.power * group.efficiency / i_qb, *where)
        if group.torque_limit is not None:
            rate = np.minimum(rate, group.curve.rate_at_torque(group.torque_limit / i_qb, *where))
        return rate if group.rate_limit is None else np.minimum(rate, group.rate_limit)

    def _pull(self, speed: Values, load: Values, fraction: Values) -> Values:
        """`at_load(...).effective_thrust` alone, for the root finders."""
        t, i_tb, i_qb = self.interaction(self._k_de(speed, load))
        total = 0.0
        for index, group in enumerate(self.groups):
            rate = self._rate(group, speed, fraction, i_qb[index])
            k_t = group.curve.k_t(speed / (rate * group.diameter))
            total = total + group.count * self.density * group.diameter**4 * i_tb[index] * k_t * rate**2
        return (1 - t) * total

    @staticmethod
    def _own_load(pull: Callable[[Values], Values]) -> Array:
        # The interaction coefficients are near 1, so no load changes the pull fourfold.
        ceiling = 4 * np.abs(pull(np.inf)) + 1
        return falling_root(lambda load: pull(load) - load, 0.0, ceiling)
