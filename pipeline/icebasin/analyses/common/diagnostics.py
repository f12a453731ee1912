"""How well a fit to ice tests holds, as rows and findings."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from icebasin.analyses.common.entries import Entry, RunColumns, Used, columns_of, rows
from icebasin.findings import info, warning
from icebasin.physics import Array, Values
from icebasin.stats.scatter import USUAL_SHEET_ERROR, Scatter
from icebasin.wording import Text

_POOR_SCATTER = 0.4


@dataclass(frozen=True)
class Agreement:
    """The forces of the fitted `runs`: measured, fitted, and predicted with each run left out of the fit.

    Runs in one sheet share its error, so leaving out a whole sheet is the harder test.
    """

    runs: pd.DataFrame
    measured: Array
    fitted: Array
    left_out: Array
    scatter: Scatter
    left_out_with_sheet: Values = np.nan

    def error_of(self, predicted: Values) -> Array:
        return predicted / np.where(self.measured > 0, self.measured, np.nan) - 1


def diagnostics(agreement: Agreement, subject: Text, analysis: str, method: str, **keys: str) -> list[Entry]:
    """The fit's rows of `residuals` and `methods`, and what is doubtful about it."""
    runs = agreement.runs
    scatter = agreement.scatter
    residual = agreement.measured / agreement.fitted - 1
    left_out_error = agreement.error_of(agreement.left_out)
    outlier = scatter.outliers()
    mean_scatter = np.sqrt(np.mean(residual**2))
    quality = {}
    if scatter.freedom:
        quality = {
            "scatter": mean_scatter,
            "left_out_error": pd.Series(left_out_error).abs().mean(),
            "left_out_sheet_error": pd.Series(agreement.error_of(agreement.left_out_with_sheet)).abs().mean(),
        }
    entries: list[Entry] = [
        Used(runs.index),
        RunColumns(pd.DataFrame({"outlier": outlier}, runs.index)),
        rows(
            "residuals",
            analysis=analysis,
            **columns_of(runs, "run", "segment", "condition", "ice", "direction", "thickness", "speed"),
            sheet=scatter.sheet,
            measured=agreement.measured,
            fitted=agreement.fitted,
            residual=residual,
            left_out=agreement.left_out,
            left_out_error=left_out_error,
            outlier=outlier,
        ),
        rows(
            "methods", analysis=analysis, method=method, **keys, points=len(runs), sheets=scatter.sheet_count, **quality
        ),
    ]
    by_others = np.where(np.isfinite(agreement.left_out), agreement.left_out, agreement.fitted)
    for row in np.flatnonzero(outlier):
        run = runs.iloc[row]
        forces = {"measured": agreement.measured[row], "predicted": by_others[row]}
        entries.append(warning("outlier", run=run["run"], segment=int(run["segment"]), **forces))
    if scatter.freedom < 1:
        entries.append(warning("no_interval", subject=subject))
    elif not scatter.shows_sheet_error:
        entries.append(info("sheet_error_assumed", subject=subject, share=100 * USUAL_SHEET_ERROR))
    if mean_scatter > _POOR_SCATTER:
        entries.append(warning("poor_fit", subject=subject, share=100 * mean_scatter))
    return entries
