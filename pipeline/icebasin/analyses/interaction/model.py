"""The interaction in one condition, fitted or stated, and the bollard-system coefficients that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from icebasin.analyses.interaction.curves import DeductionCurve, PropellerCurve
from icebasin.analyses.interaction.loads import Coverage, untested
from icebasin.analyses.interaction.points import ModelShafts, disc_sum
from icebasin.physics import Array, Flags, Values
from icebasin.physics.propeller import HIGHEST_ADVANCE, BehindHull
from icebasin.physics.propulsion import Interaction, hull_factors
from icebasin.physics.roots import falling_root
from icebasin.stats.draws import ESTIMATE

_POINTS_OF_ESTIMATE = 20_001
_POINTS_OF_DRAW = 201


class BollardSystem(NamedTuple):
    """t, and each group's i_TB and i_QB, as (draws, cases)."""

    t: Array
    i_tb: list[Array]
    i_qb: list[Array]


@dataclass(frozen=True)
class InteractionFit:
    """t, and each group's K_T and K_Q behind the hull. `loads` are the tested K_DE."""

    deduction: DeductionCurve
    thrust: Sequence[PropellerCurve]
    torque: Sequence[PropellerCurve]
    loads: Coverage = field(default_factory=Coverage)
    freedom: int = 0
    _tabulated: dict[str, Interaction] = field(default_factory=dict, init=False, repr=False, compare=False)

    def at(self, source: str) -> Interaction:
        """The curves as the solvers take them."""
        if source not in self.thrust[0].errors.draws:
            source = ESTIMATE
        if source not in self._tabulated:
            points = _POINTS_OF_ESTIMATE if source == ESTIMATE else _POINTS_OF_DRAW
            advance = np.linspace(0, HIGHEST_ADVANCE, points)
            curves = [
                BehindHull.tabulated(thrust.at(source, advance), torque.at(source, advance))
                for thrust, torque in zip(self.thrust, self.torque, strict=True)
            ]
            self._tabulated[source] = Interaction(partial(self.deduction.at, source), curves)
        return self._tabulated[source]

    def outside(self, k_de: Values) -> Flags:
        return untested(self.loads, k_de)

    def inflow(self, group: int, advance: Array) -> Array:
        """The J at which that group's open-water curve is read, when the ship's speed gives `advance`."""
        thrust = self.thrust[group]
        return thrust.form.inflow(thrust.coefficients, advance)


def bollard_system(
    interaction: Interaction, groups: Sequence[ModelShafts], tip_speeds: Sequence[float], k_de: Array
) -> BollardSystem:
    """The coefficients at each `k_de`, with the groups' n·D in the proportion of `tip_speeds`."""
    t = np.asarray(interaction.deduction(k_de))

    # With n·D = tip speed, V is the J of a group whose tip speed is 1, and K_DE²·T_E = V²·ρ·ΣZ·D².
    def surplus(speed: Array) -> Values:
        thrust: Values = 0.0
        for group, curves, tip_speed in zip(groups, interaction.curves, tip_speeds, strict=True):
            thrust = thrust + group.count * (tip_speed * group.diameter) ** 2 * curves.k_t(speed / tip_speed)
        return k_de**2 * (1 - t) * thrust - speed**2 * disc_sum(groups)

    speed = falling_root(surplus, 0.0, HIGHEST_ADVANCE * max(tip_speeds))
    system = BollardSystem(t, [], [])
    for group, curves, tip_speed in zip(groups, interaction.curves, tip_speeds, strict=True):
        advance = speed / tip_speed
        i_tb, i_qb = hull_factors(group.curve, advance, curves.k_t(advance), curves.k_q(advance))
        system.i_tb.append(i_tb)
        system.i_qb.append(i_qb)
    return system
