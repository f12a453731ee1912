"""The figure of the waterline."""

from icebasin.report.charts import Chart
from icebasin.report.curves import chart_of_case
from icebasin.report.language import Language
from icebasin.results import Results


def waterline(results: Results, lang: str = "en") -> Chart | None:
    """Each condition's half-breadth and frame angle, if they come from a mesh: the user has seen a table already."""
    rows = results.waterline
    if rows.empty or not (results.methods["method"] == "mesh").any():
        return None
    chart = chart_of_case(Language(results, lang), "waterline", rows, 2, "")
    for panel, column in enumerate(("half_breadth", "frame_angle")):
        chart.draw(panel, "waterline", rows, "x", column, ["condition"])
    return chart
