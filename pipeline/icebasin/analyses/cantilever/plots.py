"""The figure of the beams' force records."""

from icebasin.report.charts import Chart
from icebasin.report.language import Language
from icebasin.results import Results


def beam_records(results: Results, lang: str = "en") -> Chart | None:
    """Each record less its zero, with the peaks one over another."""
    if results.beam_traces.empty:
        return None
    chart = Chart(Language(results, lang), model=True)
    chart.draw(0, "beam_traces", results.beam_traces, "gauge_sample", "gauge_force", ["sheet", "specimen"], "line")
    return chart
