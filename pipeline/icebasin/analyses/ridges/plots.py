"""The figure of a ridge's force."""

from icebasin.report.charts import Chart
from icebasin.report.language import Language
from icebasin.results import Results


def ridge_force(results: Results, lang: str = "en") -> Chart | None:
    """The force that each ridge adds, along its crossing."""
    if results.ridge_profile.empty:
        return None
    chart = Chart(Language(results, lang))
    chart.draw(0, "ridge_profile", results.ridge_profile, "ridge_distance", "ridge_force", ["run"], kind="line")
    return chart
