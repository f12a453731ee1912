"""The figures of breakthrough."""

import numpy as np
import pandas as pd

from icebasin.report.charts import Chart
from icebasin.report.curves import curves
from icebasin.report.language import Language, capitalised
from icebasin.results import Results

_CURVE_POINTS = 25


def breakthrough_fit(results: Results, lang: str = "en") -> Chart | None:
    """Each test's peak force beside the formula's for its own ice and body."""
    rows = results.residuals[results.residuals["analysis"] == "breakthrough"]
    if rows.empty:
        return None
    words = Language(results, lang)
    directions = list(rows["direction"].unique())
    chart = Chart(words, len(directions), model=True)
    for number, direction in enumerate(directions):
        panel = chart.panels[number]
        panel.title = capitalised(words.word("direction", direction))
        panel.y_label = words.name_in("peak_force", "N", model=True)
        tests = rows[rows["direction"] == direction]
        chart.draw(number, "residuals", tests, "thickness", "measured", kind="points", label=words("measured"))
        chart.draw(number, "residuals", tests, "thickness", "fitted", kind="rings", label=words("fitted"))
    return chart


def breakthrough(results: Results, lang: str = "en") -> Chart | None:
    """Full-scale breakthrough force against thickness."""
    if results.breakthrough.empty:
        return None
    smooth = pd.concat([_between_rows(rows) for _, rows in results.breakthrough.groupby("direction")])
    return curves(Language(results, lang), "breakthrough", smooth, "thickness", "force", by="direction")


def _between_rows(rows: pd.DataFrame) -> pd.DataFrame:
    """The force is nearly a power of thickness, which straight lines between a few rows would overstate."""
    known = np.log(rows["thickness"].to_numpy())
    fine = np.union1d(known, np.linspace(known[0], known[-1], _CURVE_POINTS))
    curve = pd.DataFrame({"thickness": np.exp(fine), "direction": rows["direction"].iloc[0]})
    for column in ("force", "force_low", "force_high"):
        curve[column] = np.exp(np.interp(fine, known, np.log(rows[column])))
    curve["extrapolated"] = np.interp(fine, known, rows["extrapolated"].to_numpy(float)) > 0
    return curve
