"""The bollard system of hull–propeller interaction.

Source: Kanevsky, Klubnichkin, Ryzhkov and Sazonov, "Estimation of shallow-water effect on icebreaker propulsion
performance in ice". Published, with root signs reconstructed. A propeller behind the hull is compared with open water
at the ship's own speed, J = V/(n·D), so nothing diverges at the bollard::

    T = i_TB·K_To(J)·ρ·n²·D⁴        Q = i_QB·K_Qo(J)·ρ·n²·D⁵        T_E = (1 − t)·ΣZ·T

Z is a group's number of shafts; t, i_TB and i_QB depend on the `load_coefficient` K_DE. Meant for ice work: K_DE 0…0.5
and J 0…0.3, going ahead.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icebasin.physics import Array, Values
from icebasin.physics.propeller import OpenWaterCurve
from icebasin.physics.roots import falling_root

HIGHEST_SPEED = 25.0  # m/s
HIGHEST_POWER_FRACTION = 1000.0
_TINY = 1e-12


@dataclass(frozen=True)
class Group:
    """Equal shafts.

    Attributes
    ----------
    count : Z, how many.
    diameter : D, m.
    curve : the propellers' open-water curves.
    power : each shaft's, at the engine flange, W.
    efficiency : the share of that power which reaches the propeller.
    torque_limit, rate_limit : the most at the propeller, N·m and 1/s, if there is a limit.
    """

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
    """One shaft behind the hull."""

    rate: Array  # n, 1/s
    advance: Array  # J
    thrust: Array  # N
    torque: Array  # N·m
    power: Array  # W, at the engine flange
    eta_o: Array  # the open-water efficiency, J·K_To/(2π·K_Qo)
    eta_h: Array  # the hull efficiency, (1 − t)·i_TB/i_QB


class OperatingPoint(NamedTuple):
    """The state of the whole plant."""

    speed: Array  # m/s
    k_de: Array
    t: Array
    effective_thrust: Array  # T_E, N
    power: Array  # W, at all the engine flanges together
    shafts: list[Shaft]  # one of each group


def load_coefficient(speed: Values, effective_thrust: Values, disc_sum: Values, density: Values) -> Array:
    """The propellers' loading, which is 0 at the bollard and grows as they are relieved.

    Parameters
    ----------
    speed : V, m/s.
    effective_thrust : T_E, N.
    disc_sum : ΣZ·D², m².
    density : ρ, the water's, kg/m³.

    Returns
    -------
    K_DE = V·√(ρ·ΣZ·D²/T_E). With no thrust it is huge, but finite.
    """
    return speed * np.sqrt(density * disc_sum / np.maximum(effective_thrust, _TINY))


def open_water_loads(
    curve: OpenWaterCurve, speed: Values, rate: Values, diameter: float, density: Values
) -> tuple[Array, Array]:
    """One propeller's thrust and torque in open water.

    Parameters
    ----------
    curve : its K_To and K_Qo.
    speed : V, m/s.
    rate : n, 1/s.
    diameter : D, m.
    density : ρ, the water's, kg/m³.

    Returns
    -------
    K_To·ρ·n²·D⁴, N, and K_Qo·ρ·n²·D⁵, N·m, at J = V/(n·D).
    """
    advance = speed / (rate * diameter)
    unit_thrust = density * diameter**4 * rate**2
    thrust = curve.k_t(advance) * unit_thrust
    torque = curve.k_q(advance) * unit_thrust * diameter
    return thrust, torque


@dataclass(frozen=True)
class Plant:
    """A ship's propulsors. In its methods `speed` is m/s, and `fraction` is the share of full power on every shaft.

    Attributes
    ----------
    groups : the shafts.
    interaction : gives the coefficients at an array of K_DE.
    density : the water's, kg/m³.
    """

    groups: Sequence[Group]
    interaction: Callable[[Array], Interaction]
    density: float

    @property
    def installed_power(self) -> float:
        """Full power at all the engine flanges together, W."""
        return sum(group.count * group.power for group in self.groups)

    def at_load(
        self, speed: Values, load: Values, fraction: Values = 1.0, rates: Sequence[Values] | None = None
    ) -> OperatingPoint:
        """The state at `speed` with K_DE taken from the force `load`, N, which the thrust need not equal.

        Where each group's `rates`, 1/s, are given, the shafts turn at them whatever the `fraction`.
        """
        k_de = self._k_de(speed, load)
        t, i_tb, i_qb = self.interaction(k_de)
        if rates is None:
            rates = [self._rate(group, speed, fraction, i_qb[index]) for index, group in enumerate(self.groups)]

        shafts = []
        total_thrust: Values = 0.0
        total_power: Values = 0.0
        for index, group in enumerate(self.groups):
            shaft = self._shaft(group, speed, np.asarray(rates[index]), t, i_tb[index], i_qb[index])
            shafts.append(shaft)
            total_thrust = total_thrust + group.count * shaft.thrust
            total_power = total_power + group.count * shaft.power
        return OperatingPoint(
            speed=np.asarray(speed),
            k_de=k_de,
            t=np.asarray(t),
            effective_thrust=np.asarray((1 - t) * total_thrust),
            power=np.asarray(total_power),
            shafts=shafts,
        )

    def available(self, speed: Values, fraction: Values = 1.0) -> OperatingPoint:
        """The most that the plant pulls at `speed`: the state whose effective thrust is its own load."""
        load = _own_load(lambda load: self._pull(speed, load, fraction))
        return self.at_load(speed, load, fraction)

    def observed(self, speed: Values, rates: Sequence[Values], powers: Sequence[Values]) -> OperatingPoint:
        """The state of a trial. Each group has its rate, 1/s, or, where that is NaN, its power at the flange, W."""

        def state(load: Values) -> OperatingPoint:
            i_qb = self.interaction(self._k_de(speed, load)).i_qb
            known_rates = []
            for group, rate, power, torque_factor in zip(self.groups, rates, powers, i_qb, strict=True):
                rate_from_power = self._rate_at_power(group, speed, power, torque_factor)
                known_rates.append(np.where(np.isnan(rate), rate_from_power, rate))
            return self.at_load(speed, load, rates=known_rates)

        return state(_own_load(lambda load: state(load).effective_thrust))

    def steady(self, resistance: Callable[[Array], Values], fraction: Values = 1.0) -> OperatingPoint:
        """Where effective thrust meets `resistance(speed)`, N.

        A beset ship has speed 0 and her bollard state. The search ends at `HIGHEST_SPEED`.
        """

        def spare_thrust(speed: Array) -> Values:
            load = resistance(speed)
            return self._pull(speed, load, fraction) - load

        speed = falling_root(spare_thrust, 0.0, HIGHEST_SPEED)
        return self.at_load(speed, resistance(speed), fraction)

    def fraction_needed(self, speed: Values, resistance: Values) -> Array:
        """The share of full power that holds `speed` against `resistance`, N.

        It may exceed 1. It is NaN where a torque or rate limit forbids, or above `HIGHEST_POWER_FRACTION`.
        """

        # Thrust is nearly linear in fraction^(2/3), which makes that the quicker unknown to find.
        def missing_thrust(thrust_level: Array) -> Values:
            return resistance - self._pull(speed, resistance, thrust_level**1.5)

        highest_level = HIGHEST_POWER_FRACTION ** (2 / 3)
        thrust_level = falling_root(missing_thrust, _TINY, highest_level)
        return np.where(thrust_level < highest_level, thrust_level**1.5, np.nan)

    def _k_de(self, speed: Values, load: Values) -> Array:
        disc_sum = sum(group.count * group.diameter**2 for group in self.groups)
        return load_coefficient(speed, load, disc_sum, self.density)

    def _rate_at_power(self, group: Group, speed: Values, flange_power: Values, i_qb: Values) -> Array:
        open_water_power = flange_power * group.efficiency / i_qb
        return group.curve.rate_at_power(open_water_power, speed, group.diameter, self.density)

    def _rate(self, group: Group, speed: Values, fraction: Values, i_qb: Values) -> Array:
        """The rate on a `fraction` of full power, or at the group's limit if that comes first."""
        rate = self._rate_at_power(group, speed, fraction * group.power, i_qb)
        if group.torque_limit is not None:
            open_water_torque = group.torque_limit / i_qb
            rate = np.minimum(rate, group.curve.rate_at_torque(open_water_torque, speed, group.diameter, self.density))
        if group.rate_limit is not None:
            rate = np.minimum(rate, group.rate_limit)
        return rate

    def _shaft(self, group: Group, speed: Values, rate: Array, t: Values, i_tb: Values, i_qb: Values) -> Shaft:
        open_thrust, open_torque = open_water_loads(group.curve, speed, rate, group.diameter, self.density)
        open_power = 2 * np.pi * rate * open_torque
        return Shaft(
            rate=rate,
            advance=speed / (rate * group.diameter),
            thrust=open_thrust * i_tb,
            torque=open_torque * i_qb,
            power=open_power * i_qb / group.efficiency,
            eta_o=open_thrust * speed / open_power,
            eta_h=np.asarray((1 - t) * i_tb / i_qb),
        )

    def _pull(self, speed: Values, load: Values, fraction: Values) -> Values:
        """`at_load(...).effective_thrust` alone, which spares the root finder the torques and powers."""
        t, i_tb, i_qb = self.interaction(self._k_de(speed, load))
        total_thrust: Values = 0.0
        for index, group in enumerate(self.groups):
            rate = self._rate(group, speed, fraction, i_qb[index])
            k_t = group.curve.k_t(speed / (rate * group.diameter))
            thrust = i_tb[index] * k_t * self.density * group.diameter**4 * rate**2
            total_thrust = total_thrust + group.count * thrust
        return (1 - t) * total_thrust


def _own_load(pull: Callable[[Values], Values]) -> Array:
    """The load, N, at which the plant's `pull(load)` equals that load."""
    # The interaction coefficients are near 1, so no load changes the pull fourfold.
    highest_load = 4 * np.abs(pull(np.inf)) + 1
    return falling_root(lambda load: pull(load) - load, 0.0, highest_load)
