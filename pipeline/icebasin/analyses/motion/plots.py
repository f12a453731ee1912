"""The figure of speed in time."""

from icebasin.report.charts import Chart
from icebasin.report.curves import chart_of_case, leading_case
from icebasin.report.language import Language
from icebasin.results import Results


def motion(results: Results, lang: str = "en") -> Chart | None:
    """Gathering way and stopping."""
    words = Language(results, lang)
    rows = leading_case(words, results.motion_history, "condition", "ice")
    if rows.empty:
        return None
    rows = rows.merge(results.motion[["condition", "ice", "thickness", "extrapolated"]])
    chart = chart_of_case(words, "motion_history", rows, 2, "condition ice")
    for panel, manoeuvre in enumerate(("start", "stop")):
        chart.panels[panel].title = words(f"word_{manoeuvre}")
        chart.draw(panel, "motion_history", rows[rows["manoeuvre"] == manoeuvre], "time", "speed", ["thickness"])
    return chart
