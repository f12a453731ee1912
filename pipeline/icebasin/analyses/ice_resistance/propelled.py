"""The ice resistance of runs with the propellers turning: R = tow force + (1 − t)·ΣZ·T − water resistance."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from icebasin.analyses.common.study import Study
from icebasin.analyses.interaction.model import InteractionFit
from icebasin.analyses.interaction.points import disc_sum, model_shafts, total_thrust
from icebasin.physics import Array
from icebasin.physics.propulsion import own_load
from icebasin.stats.draws import ESTIMATE, normals

# The standard error of a thrust deduction that is stated, not measured (ours).
_ERROR_OF_STATED_DEDUCTION = 0.03


@dataclass(frozen=True)
class Propelled:
    """The `runs`, each with its `ice_resistance`, and for each a row of draws of the error, N, that t gives it."""

    runs: pd.DataFrame = field(default_factory=pd.DataFrame)
    errors: pd.DataFrame = field(default_factory=pd.DataFrame)

    def relative_errors(self, runs: pd.DataFrame) -> Array | None:
        """(draws, runs), zero for the tows among `runs`; None if all are tows."""
        if not runs.index.isin(self.runs.index).any():
            return None
        errors = self.errors.reindex(runs.index, fill_value=0.0).to_numpy().T
        force = runs["ice_resistance"].to_numpy()
        return errors / np.maximum(force, 0.1 * np.median(force))


def effective_thrust(study: Study, runs: pd.DataFrame, fit: InteractionFit | None) -> tuple[Array, Array]:
    """(1 − t)·ΣZ·T of each run, N, and draws (draws, runs) of its error. With no `fit`, t is the stated one."""
    count = study.sampling.count
    if fit is None:
        thrust = sum(group.count * runs[f"{group.name}_thrust"].to_numpy() for group in study.settings.propulsor)
        error = _ERROR_OF_STATED_DEDUCTION * normals(study.sampling.generator("stated deduction"), count, 1)
        return np.asarray((1 - (study.settings.ship.thrust_deduction or 0.0)) * thrust), error * thrust
    groups = model_shafts(study)

    def under(source: str) -> Array:
        speed = runs["speed"].to_numpy()
        deduction = fit.at(source).deduction
        return own_load(speed, total_thrust(groups, runs), deduction, disc_sum(groups), study.run_density(runs))

    estimate = np.ravel(under(ESTIMATE))
    return estimate, np.broadcast_to(np.nan_to_num(under("interaction") - estimate), (count, len(runs)))
