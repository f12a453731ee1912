"""The figure of resistance in open water."""

from icebasin.report.charts import Chart
from icebasin.report.language import Language
from icebasin.results import Results


def open_water_fit(results: Results, lang: str = "en") -> Chart | None:
    """The model's open-water curve over its runs."""
    points = results.residuals[results.residuals["analysis"] == "open_water"]
    if points.empty:
        return None
    fitted = results.fit_curves[results.fit_curves["ice"] == "open"]
    words = Language(results, lang)
    chart = Chart(words, model=True)
    chart.panels[0].y_label = words.name_in("resistance", "N", model=True)
    chart.draw(0, "fit_curves", fitted, "speed", "force", ["condition"], "line")
    chart.draw(0, "residuals", points, "speed", "measured", ["condition"], "points")
    return chart
