"""Which runs share an ice sheet, and how well that sheet was measured."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from icebasin.physics import Array
from icebasin.stats.scatter import Scatter


def scatter_of_runs(
    runs: pd.DataFrame, sheets: pd.DataFrame, residual: Array, jacobian: Array, by_thickness: Array, by_strength: Array
) -> Scatter:
    """The error model of a fit to `runs`, with the errors that the `sheets` table shows."""
    thickness_error = _measured_errors(runs, sheets, "thickness")
    strength_error = _measured_errors(runs, sheets, "flexural_strength")
    return Scatter(residual, jacobian, sheet_labels(runs), by_thickness, by_strength, thickness_error, strength_error)


def sheet_labels(runs: pd.DataFrame) -> NDArray[np.str_]:
    """Runs that name no sheet are taken to share one where they state the same thickness."""
    by_thickness = runs["thickness"].map(lambda thickness: f"{thickness * 1000:.6g} mm").astype("string")
    return runs["sheet"].fillna(by_thickness).to_numpy(str)


def _measured_errors(runs: pd.DataFrame, sheets: pd.DataFrame, column: str) -> Array:
    """The relative standard error of each run's sheet mean. A few repeats say little, so their scatter is pooled."""
    count = sheets[f"{column}_count"].astype(float)
    freedom = (count - 1).clip(lower=0).sum()
    if not freedom:
        return np.zeros(len(runs))
    variance = (sheets[f"{column}_error"] / sheets[column]) ** 2 * count
    pooled_variance = (variance * (count - 1)).sum() / freedom
    errors = np.sqrt(pooled_variance / count.where(count > 0)).fillna(0.0)
    by_sheet = dict(zip(sheets["sheet"], errors, strict=True))
    return np.array([by_sheet.get(sheet, 0.0) for sheet in runs["sheet"]], float)
