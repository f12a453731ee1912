"""Reporting how well a fit to ice tests holds."""

import numpy as np
import pandas as pd

from icebasin.findings import info, warning
from icebasin.fit.context import Context
from icebasin.fit.scatter import USUAL_SHEET_ERROR, Scatter
from icebasin.physics import Array
from icebasin.wording import Text


def record_fit(
    context: Context,
    subject: Text,
    runs: pd.DataFrame,
    forces: tuple[Array, Array, Array],
    scatter: Scatter,
    **method: str,
) -> None:
    """`forces` are measured, fitted, and predicted with the run left out. `method` is its row of that table."""
    measured, fitted, left_out = forces
    miss = left_out / np.where(measured > 0, measured, np.nan) - 1
    outlier, residual = scatter.outliers(), measured / fitted - 1
    place = {name: runs[name] for name in ("run", "segment", "condition", "ice", "direction", "thickness", "speed")}
    values = {
        "measured": measured,
        "fitted": fitted,
        "residual": residual,
        "left_out": left_out,
        "left_out_error": miss,
    }
    context.add("residuals", analysis=method["analysis"], **place, sheet=scatter.sheet, **values, outlier=outlier)
    context.runs.loc[runs.index, "outlier"] = outlier
    quality = {"scatter": np.sqrt(np.mean(residual**2)), "left_out_error": pd.Series(miss).abs().mean()}
    context.add(
        "methods", **method, points=len(runs), sheets=scatter.sheet_count, **(quality if scatter.freedom else {})
    )
    for row in np.flatnonzero(outlier):
        others = left_out[row] if np.isfinite(left_out[row]) else fitted[row]
        run, segment = runs["run"].iloc[row], int(runs["segment"].iloc[row])
        context.tell(warning("outlier", run=run, segment=segment, measured=measured[row], predicted=others))
    if scatter.freedom < 1:
        context.tell(warning("no_interval", subject=subject))
    elif not scatter.shows_sheet_error:
        context.tell(info("sheet_error_assumed", subject=subject, share=100 * USUAL_SHEET_ERROR))
    if quality["scatter"] > 0.4:
        context.tell(warning("poor_fit", subject=subject, share=100 * quality["scatter"]))
