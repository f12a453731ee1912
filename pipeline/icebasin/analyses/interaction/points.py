"""The bollard-system coefficients of each ice-free propulsion run by itself."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from icebasin.analyses.common.study import Study
from icebasin.physics import Array, Values
from icebasin.physics.propeller import OpenWaterCurve
from icebasin.physics.propulsion import load_coefficient, open_water_loads
from icebasin.physics.similarity import LENGTH, to_model

_LEAST_THRUST_SHARE = 0.05


@dataclass(frozen=True)
class ModelShafts:
    """One group of the model's equal shafts. `diameter` is m."""

    name: str
    count: int
    diameter: float
    curve: OpenWaterCurve

    def measured(self, runs: pd.DataFrame, quantity: str) -> Array:
        return runs[f"{self.name}_{quantity}"].to_numpy()

    def rate(self, runs: pd.DataFrame) -> Array:
        """1/s; NaN where the shaft stood still."""
        rate = self.measured(runs, "rate")
        return np.where(rate > 0, rate, np.nan)

    def advance(self, runs: pd.DataFrame) -> Array:
        """J at the model's own speed."""
        return runs["speed"].to_numpy() / (self.rate(runs) * self.diameter)

    def open_water_loads(self, runs: pd.DataFrame, density: float) -> tuple[Values, Values]:
        return open_water_loads(self.curve, runs["speed"].to_numpy(), self.rate(runs), self.diameter, density)


def model_shafts(study: Study) -> list[ModelShafts]:
    """The campaign must give the scale, and each group's diameter and open-water curve."""
    return [
        ModelShafts(
            group.name,
            group.count,
            to_model(group.diameter or np.nan, LENGTH, study.scale),
            study.campaign.curves[group.name],
        )
        for group in study.settings.propulsor
    ]


def disc_sum(groups: Sequence[ModelShafts]) -> float:
    """ΣZ·D², m²."""
    return sum(group.count * group.diameter**2 for group in groups)


def total_thrust(groups: Sequence[ModelShafts], runs: pd.DataFrame) -> Array:
    """ΣZ·T, N."""
    return np.sum([group.count * group.measured(runs, "thrust") for group in groups], axis=0)


def run_coefficients(
    runs: pd.DataFrame, water_resistance: Array, groups: Sequence[ModelShafts], density: float
) -> pd.DataFrame:
    """K_DE, t, and each group's i_TB, i_QB, wake and η_R, as columns of the `runs` table. NaN where undefined."""
    # Near the self-propulsion point the water is most of T_E, so where it is unknown, T_E is too.
    effective_thrust = water_resistance - runs["tow_force"].to_numpy()
    thrust = total_thrust(groups, runs)
    effective_thrust = np.where((effective_thrust > 0) & (thrust > 0), effective_thrust, np.nan)
    columns: dict[str, Values] = {
        "water_resistance": water_resistance,
        "k_de": load_coefficient(runs["speed"].to_numpy(), effective_thrust, disc_sum(groups), density),
        "t": 1 - effective_thrust / thrust,
    }
    for group in groups:
        columns |= _group_coefficients(runs, group, density)
    return pd.DataFrame(columns, index=runs.index)


def _group_coefficients(runs: pd.DataFrame, group: ModelShafts, density: float) -> dict[str, Values]:
    thrust = group.measured(runs, "thrust")
    torque = group.measured(runs, "torque")
    advance = group.advance(runs)
    unit_thrust = density * group.rate(runs) ** 2 * group.diameter**4
    free_thrust, free_torque = group.open_water_loads(runs, density)
    is_pulling = free_thrust > _LEAST_THRUST_SHARE * group.curve.k_t(0) * unit_thrust
    advance_by_thrust = group.curve.advance_at_thrust(thrust / unit_thrust)
    torque_by_thrust = group.curve.k_q(advance_by_thrust) * unit_thrust * group.diameter
    return {
        f"{group.name}_i_tb": thrust / np.where(is_pulling, free_thrust, np.nan),
        f"{group.name}_i_qb": torque / np.where(is_pulling, free_torque, np.nan),
        f"{group.name}_wake": 1 - advance_by_thrust / np.where(advance > 0, advance, np.nan),
        f"{group.name}_eta_r": torque_by_thrust / np.where(torque != 0, torque, np.nan),
    }
