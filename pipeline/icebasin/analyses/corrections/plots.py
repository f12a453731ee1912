"""The figures of the scaled runs and of the corrections."""

import numpy as np
import pandas as pd

from icebasin.physics.similarity import FORCE, SPEED, to_ship
from icebasin.report.charts import MOST_SERIES, Chart
from icebasin.report.curves import leading_case
from icebasin.report.language import Language, capitalised
from icebasin.results import Results

_VISIBLE_FACTOR = 1e-3
_ONE_SPEED = 1.1  # the fastest run over the slowest


def scaled_runs(results: Results, lang: str = "en") -> Chart | None:
    """Each run scaled alone by λ³, over the law's curve in its own sheet."""
    words = Language(results, lang)
    runs = leading_case(words, results.scaled_runs, "condition")
    if runs.empty:
        return None
    scale = words.settings["scale"]
    curves = results.fit_curves[results.fit_curves["condition"] == runs["condition"].iloc[0]]
    curves = curves.assign(speed=to_ship(curves["speed"], SPEED, scale), force=to_ship(curves["force"], FORCE, scale))
    kinds = list(runs["ice"].unique())
    chart = Chart(words, len(kinds), case=words.case("scaled_runs", runs.iloc[0], ["condition"]))
    by = ["sheet"] if runs["sheet"].nunique() <= MOST_SERIES else []
    for number, ice in enumerate(kinds):
        chart.panels[number].title = capitalised(words.word("ice", ice))
        own = runs[runs["ice"] == ice]
        if own["speed"].max() < _ONE_SPEED * own["speed"].min():
            chart.draw(number, "scaled_runs", own, "thickness", "ice_resistance", by, "points")
            fitted = words("fitted")
            chart.draw(number, "scaled_runs", own, "thickness", "predicted_ice_resistance", (), "rings", fitted)
            continue
        chart.draw(number, "scaled_runs", own, "speed", "ice_resistance", by, "points")
        laws = curves[curves["ice"] == ice]
        # A sheet broken to several concentrations has a law for each, which one line cannot show.
        if by and not laws.duplicated(["sheet", "speed"]).any():
            chart.draw(number, "fit_curves", laws, "speed", "force", by, "line")
    return chart


def design_ledger(words: Language) -> pd.DataFrame:
    """The corrections in the design ice."""
    return leading_case(words, words.results.corrections, "condition", "ice", "thickness")


def corrections(results: Results, lang: str = "en") -> Chart | None:
    """The ice resistance in the design ice: by λ³, and after each correction that changes it."""
    words = Language(results, lang)
    ledger = design_ledger(words)
    ledger = ledger[ledger["quantity"] == "ice_resistance"]
    if ledger.empty:
        return None
    across, fixed = "speed", "thickness"
    if ledger["speed"].nunique() == 1:
        across, fixed = fixed, across
        ledger = leading_case(words, results.corrections.query("quantity == 'ice_resistance'"), "condition", "ice")
    chart = Chart(words, case=words.case("corrections", ledger.iloc[0], ["condition", "ice", fixed]))
    chart.panels[0].y_label = words.name_in("ice_resistance", "N")
    first = ledger[ledger["name"] == "thickness"]
    chart.draw(0, "corrections", first, across, "resistance_before", label=words("by_cube"))
    for name, rows in ledger.groupby("name", sort=False):
        if np.abs(rows["factor"] - 1).max() > _VISIBLE_FACTOR:
            label = words("after_correction", name=words(f"correction_{name}"))
            chart.draw(0, "corrections", rows, across, "resistance_after", label=label)
    return chart
