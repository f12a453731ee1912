"""The figure of the ice law's fit."""

import numpy as np
import pandas as pd

from icebasin.report.charts import MOST_SERIES, Chart, Series, Style
from icebasin.report.language import Language, capitalised
from icebasin.results import Results
from icebasin.settings import DEEP


def ice_fit(results: Results, lang: str = "en", condition: str = DEEP) -> Chart | None:
    """The ice law in each sheet, over its runs. With one speed, or too many curves, measured against fitted."""
    fitted = _in_ice(results.fit_curves, condition)
    if fitted.empty:
        return None
    points = _in_ice(results.residuals[results.residuals["analysis"] == "ice_resistance"], condition)
    kinds = list(fitted["ice"].unique())
    words = Language(results, lang)
    case = words.case("fit_curves", {"condition": condition}, ["condition"])
    chart = Chart(words, len(kinds), model=True, case=case)
    for number, ice in enumerate(kinds):
        panel = chart.panels[number]
        panel.title = capitalised(words.word("ice", ice))
        runs = points[points["ice"] == ice]
        curves = fitted[fitted["ice"] == ice]
        broken_ices = curves.drop_duplicates(["concentration", "floe_size"])
        is_one_speed = curves["speed"].min() > 0  # such a law has no curve from rest
        if is_one_speed or fitted["sheet"].nunique() > MOST_SERIES or len(broken_ices) > 1:
            chart.draw(number, "residuals", runs, "fitted", "measured", kind="points")
            diagonal = np.array([0, runs["fitted"].max()])
            panel.series.append(Series("line", Style("#000000", "o"), diagonal, diagonal))
        else:
            panel.y_label = words.name_in("ice_resistance", "N", model=True)
            chart.draw(number, "fit_curves", curves, "speed", "force", ["sheet"], "line")
            chart.draw(number, "residuals", runs, "speed", "measured", ["sheet"], "points")
    return chart


def _in_ice(rows: pd.DataFrame, condition: str) -> pd.DataFrame:
    return rows[(rows["condition"] == condition) & (rows["ice"] != "open") & rows["speed"].notna()]
