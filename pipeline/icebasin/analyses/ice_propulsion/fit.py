"""Propulsion runs in ice against the coefficients of the ice-free runs, at model scale."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from icebasin.analyses.interaction.fit import InteractionFit
from icebasin.analyses.interaction.points import ModelShafts, disc_sum, total_thrust
from icebasin.physics import Array
from icebasin.physics.propulsion import load_coefficient
from icebasin.physics.roots import falling_root
from icebasin.stats.draws import ESTIMATE


def compare_with_ice_free(
    runs: pd.DataFrame,
    water_resistance: Array,
    groups: Sequence[ModelShafts],
    interaction: InteractionFit,
    density: float,
) -> pd.DataFrame:
    """Each run's K_DE, the ice resistance that its thrust implies, and the thrust lost and torque added by the ice."""
    speed = runs["speed"].to_numpy()
    thrust = total_thrust(groups, runs)

    def surplus(effective_thrust: Array) -> Array:
        k_de = load_coefficient(speed, effective_thrust, disc_sum(groups), density)
        return (1 - interaction.at(ESTIMATE, k_de).t) * thrust - effective_thrust

    effective_thrust = falling_root(surplus, 0.0, 2 * np.abs(thrust))
    k_de = load_coefficient(speed, effective_thrust, disc_sum(groups), density)
    ice_free = interaction.at(ESTIMATE, k_de)
    columns = {"k_de": k_de, "ice_resistance": effective_thrust + runs["tow_force"].to_numpy() - water_resistance}
    outside = interaction.outside(k_de)
    for group, i_tb, i_qb in zip(groups, ice_free.i_tb, ice_free.i_qb, strict=True):
        free_thrust, free_torque = group.open_water_loads(runs, density)
        columns[f"{group.name}_thrust_loss"] = 1 - group.measured(runs, "thrust") / (i_tb * free_thrust)
        columns[f"{group.name}_torque_gain"] = group.measured(runs, "torque") / (i_qb * free_torque) - 1
        outside = outside | ~group.curve.covers(group.advance(runs))
    compared = pd.DataFrame({name: np.ravel(values) for name, values in columns.items()}, index=runs.index)
    return compared.assign(extrapolated=np.ravel(outside))
