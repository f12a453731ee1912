"""The figure of the interaction coefficients."""

from icebasin.report.charts import Chart
from icebasin.report.language import Language
from icebasin.results import Results


def interaction(results: Results, lang: str = "en") -> Chart | None:
    """t, i_TB and i_QB against K_DE, over their runs."""
    if results.interaction.empty:
        return None
    words = Language(results, lang)
    chart = Chart(words, 3)
    runs = results.runs.dropna(subset="t")
    groups = dict(list(results.interaction.groupby("propulsor", sort=False)))

    # All groups share one t.
    first_group = next(iter(groups.values()))
    chart.draw(0, "interaction", first_group, "k_de", "t", ["condition"], "line")
    chart.draw(0, "runs", runs, "k_de", "t", ["condition"], "points")

    for name, rows in groups.items():
        label = name if len(words.groups) > 1 else ""
        for panel, coefficient in ((1, "i_tb"), (2, "i_qb")):
            chart.draw(panel, "interaction", rows, "k_de", coefficient, ["condition"], "line", label)
            chart.draw(panel, "runs", runs, "k_de", f"{name}_{coefficient}", ["condition"], "points", label)
    return chart
