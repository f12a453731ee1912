"""The figure of the runs against their fits."""

from icebasin.report.charts import Chart
from icebasin.report.language import Language
from icebasin.results import Results

# Residuals below this are rounding: the fit passes through every run.
_EXACT_FIT = 1e-6


def residuals(results: Results, lang: str = "en") -> Chart | None:
    """How far each run in ice lies from its fit, against thickness and speed. Outliers are ringed."""
    rows = results.residuals[results.residuals["analysis"] != "open_water"]
    across = [x for x in ("thickness", "speed") if rows[x].notna().any()]
    if not across or rows["residual"].abs().max() < _EXACT_FIT:
        return None
    words = Language(results, lang)
    chart = Chart(words, len(across), model=True)
    towed = rows["analysis"] == "ice_resistance"
    for panel, x in enumerate(across):
        chart.draw(panel, "residuals", rows[towed], x, "residual", ["ice"], "points")
        chart.draw(panel, "residuals", rows[~towed], x, "residual", ["analysis", "direction"], "points")
        chart.draw(panel, "residuals", rows[rows["outlier"]], x, "residual", kind="rings", label=words("outlier"))
    return chart
