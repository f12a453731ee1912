"""What each figure shows. A function gives None where the results have nothing to draw."""

import numpy as np
import pandas as pd

from icebasin.report.charts import MOST_SERIES, Chart, Series, Style
from icebasin.report.language import Language, capitalised
from icebasin.results import Results
from icebasin.settings import DEEP

_LOADS = ("resistance", "side_force", "moment")


def _leading(results: Results, rows: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """The rows of deep water, of level ice or of the design thickness; failing that, of the last there is."""
    design = results.manifest["settings"]["predict"]["design_thickness"]
    preferred = {"condition": DEEP, "ice": "level", "thickness": design}
    for key in keys if len(rows) else ():
        chosen = rows[key].isin([preferred[key]])
        rows = rows[chosen if chosen.any() else rows[key] == rows[key].iloc[-1]]
    return rows


def _chart(results: Results, lang: str, table: str, rows: pd.DataFrame, panels: int, shared: str) -> Chart:
    """A chart whose case is given by the columns `shared`, which are the same in all `rows`."""
    words = Language(results, lang)
    return Chart(words, panels, case=words.case(table, rows[:1].to_dict("records")[0], shared.split()))


def _curves(
    results: Results, lang: str, table: str, rows: pd.DataFrame, x: str, ys: str, by: str, shared: str = ""
) -> Chart | None:
    """A panel for each of `ys`, with a curve for each value of `by`."""
    rows = _leading(results, rows, *shared.split())
    drawn = [y for y in ys.split() if rows[y].notna().any()]
    if not drawn:
        return None
    chart = _chart(results, lang, table, rows, len(drawn), shared)
    for panel, y in enumerate(drawn):
        chart.draw(panel, table, rows, x, y, by.split())
    return chart


def ice_curve(results: Results, lang: str = "en", full_power: bool = False) -> Chart | None:
    """The h–v curve at each power, or at `full_power` alone. A dashed vertical marks the limit speed."""
    rows = results.ice_curve[results.ice_curve["thickness"] > 0]
    rows = rows[rows["power_fraction"] == 1] if full_power else rows
    chart = _curves(results, lang, "ice_curve", rows, "speed", "thickness", "condition power_fraction", "ice")
    if chart:
        size = chart.words.unit_of("ice_curve", "speed")[1]
        chart.panels[0].marks.append(results.manifest["settings"]["predict"]["limit_speed"] / size)
    return chart


def open_water_fit(results: Results, lang: str = "en") -> Chart | None:
    """The model's open-water curve over its runs."""
    points, curves = results.residuals, results.fit_curves
    points = points[points["analysis"] == "open_water"]
    if points.empty:
        return None
    chart = Chart(Language(results, lang), model=True)
    chart.panels[0].y_label = chart.words.name("resistance", chart.words.unit("", "N", True)[0])
    chart.draw(0, "fit_curves", curves[curves["ice"] == "open"], "speed", "force", ["condition"], "line")
    chart.draw(0, "residuals", points, "speed", "measured", ["condition"], "points")
    return chart


def ice_fit(results: Results, lang: str = "en", condition: str = DEEP) -> Chart | None:
    """The ice law in each sheet, over its runs. With too many sheets to tell apart, measured against fitted."""
    points, curves = (
        rows[(rows["condition"] == condition) & (rows["ice"] != "open") & rows["speed"].notna()]
        for rows in (results.residuals, results.fit_curves)
    )
    points = points[points["analysis"] == "ice_resistance"]
    kinds, words = list(curves["ice"].unique()), Language(results, lang)
    if not kinds:
        return None
    chart = Chart(words, len(kinds), model=True, case=words.case("fit_curves", {"condition": condition}, ["condition"]))
    for number, (panel, ice) in enumerate(zip(chart.panels, kinds, strict=True)):
        panel.title, own = capitalised(words.word("ice", ice)), points[points["ice"] == ice]
        if curves["sheet"].nunique() > MOST_SERIES:
            chart.draw(number, "residuals", own, "fitted", "measured", kind="points")
            ends = np.array([0, own["fitted"].max()])
            panel.series.append(Series("line", Style("#000000", "o"), ends, ends))
        else:
            panel.y_label = words.name("ice_resistance", words.unit("", "N", True)[0])
            chart.draw(number, "fit_curves", curves[curves["ice"] == ice], "speed", "force", ["sheet"], "line")
            chart.draw(number, "residuals", own, "speed", "measured", ["sheet"], "points")
    return chart


def residuals(results: Results, lang: str = "en") -> Chart | None:
    """How far each run in ice lies from its fit, against thickness and speed. Outliers are ringed."""
    rows = results.residuals[results.residuals["analysis"] != "open_water"]
    across = [x for x in ("thickness", "speed") if rows[x].notna().any()]
    if not across or rows["residual"].abs().max() < 1e-6:
        return None
    chart, towed = Chart(Language(results, lang), len(across), model=True), rows["analysis"] == "ice_resistance"
    for panel, x in enumerate(across):
        chart.draw(panel, "residuals", rows[towed], x, "residual", ["ice"], "points")
        chart.draw(panel, "residuals", rows[~towed], x, "residual", ["analysis", "direction"], "points")
        chart.draw(panel, "residuals", rows[rows["outlier"]], x, "residual", kind="rings", label=chart.words("outlier"))
    return chart


def interaction(results: Results, lang: str = "en") -> Chart | None:
    """t, i_TB and i_QB against K_DE, over their runs."""
    if results.interaction.empty:
        return None
    chart, runs = Chart(Language(results, lang), 3), results.runs[results.runs["t"].notna()]
    for number, (name, rows) in enumerate(results.interaction.groupby("propulsor", sort=False)):
        for panel, y in list(enumerate(("t", "i_tb", "i_qb")))[bool(number) :]:  # all groups share one t
            label = name if panel and len(chart.words.groups) > 1 else ""
            chart.draw(panel, "interaction", rows, "k_de", y, ["condition"], "line", label)
            chart.draw(panel, "runs", runs, "k_de", f"{name}_{y}" if panel else y, ["condition"], "points", label)
    return chart


def formulas(results: Results, lang: str = "en") -> Chart | None:
    """Full-scale ice resistance in each thickness and, in the design ice, beside the standard formulas."""
    rows = _leading(results, results.resistance_curve[results.resistance_curve["ice"] != "open"], "condition", "ice")
    if rows.empty:
        return None
    others = _leading(results, results.formulas[results.formulas["ice"] == rows["ice"].iloc[0]], "thickness")
    chart = _chart(results, lang, "resistance_curve", rows, 1 + bool(len(others)), "condition ice")
    chart.draw(0, "resistance_curve", rows, "speed", "ice_resistance", ["thickness"])
    if len(others):
        chart.panels[1].title = chart.words("in_design_ice")
        design = _leading(results, rows, "thickness")
        chart.draw(1, "resistance_curve", design, "speed", "ice_resistance", ["thickness"])
        chart.draw(1, "formulas", others, "speed", "resistance", ["formula"])
    return chart


def thrust(results: Results, lang: str = "en") -> Chart | None:
    """Effective thrust and resistance against speed."""
    if results.thrust.empty:
        return None
    rows, curves = _leading(results, results.thrust, "condition"), results.resistance_curve
    curves = _leading(results, curves[curves["condition"] == rows["condition"].iloc[0]], "ice")
    chart = _chart(results, lang, "resistance_curve", curves, 1, "condition ice")
    chart.panels[0].y_label = chart.words.name("force", chart.words.unit("", "N")[0])
    chart.draw(0, "resistance_curve", curves, "speed", "resistance", ["thickness"], label=chart.words("resistance"))
    chart.draw(
        0, "thrust", rows, "speed", "effective_thrust", ["power_fraction"], label=chart.words("effective_thrust")
    )
    return chart


def powering(results: Results, lang: str = "en") -> Chart | None:
    """The power that each speed needs."""
    return _curves(results, lang, "powering", results.powering, "speed", "power", "thickness", "condition ice")


def navigator(results: Results, lang: str = "en") -> Chart | None:
    """Speed against load."""
    rows = results.navigator
    rows = rows[rows["ice"] != "broken"] if (rows["ice"] == "level").any() else rows
    return _curves(results, lang, "navigator", rows, "power_fraction", "speed", "ice thickness", "condition")


def shallow(results: Results, lang: str = "en") -> Chart | None:
    """Speed lost, thrust lost and power added in shallow water."""
    rows, changes = results.shallow[results.shallow["ice"] != "open"], "speed_loss thrust_loss power_added"
    return _curves(results, lang, "shallow", rows, "thickness", changes, "condition ice")


def motion(results: Results, lang: str = "en") -> Chart | None:
    """Gathering way and stopping."""
    rows = _leading(results, results.motion_history, "condition", "ice")
    if rows.empty:
        return None
    rows = rows.merge(results.motion[["condition", "ice", "thickness", "extrapolated"]])
    chart = _chart(results, lang, "motion_history", rows, 2, "condition ice")
    for panel, manoeuvre in enumerate(("start", "stop")):
        chart.panels[panel].title = chart.words(f"word_{manoeuvre}")
        chart.draw(panel, "motion_history", rows[rows["manoeuvre"] == manoeuvre], "time", "speed", ["thickness"])
    return chart


def drift(results: Results, lang: str = "en") -> Chart | None:
    """Forces and moment against speed, in the design ice and the narrowest channel."""
    rows = results.drift[results.drift["channel_width"] == results.drift["channel_width"].min()]
    chart = _curves(results, lang, "drift", rows, "speed", " ".join(_LOADS), "drift_angle", "condition ice thickness")
    if chart:
        chart.case += ", " + chart.words.case("drift", rows.iloc[0], ["channel_width"])
    return chart


def channel(results: Results, lang: str = "en") -> Chart | None:
    """The loads in a channel against its width, at the largest drift angle."""
    rows = _leading(results, results.drift, "condition", "ice", "thickness")
    rows = rows[rows["drift_angle"] == rows["drift_angle"].max()]
    if rows["channel_width"].nunique() < 2:
        return None
    chart = _chart(results, lang, "drift", rows, 3, "condition ice thickness drift_angle")
    for panel, load in enumerate(_LOADS):
        chart.draw(panel, "drift", rows, "channel_width", load, ["speed"])
    return chart


def drift_load(results: Results, lang: str = "en") -> Chart | None:
    """The load along both sides of the waterline, in plan, drawn outwards from the hull."""
    rows = _leading(results, results.drift_load, "condition", "ice")
    if rows.empty or not rows["load"].max() > 0:
        return None
    chart = _chart(results, lang, "drift_load", rows, 1, "condition ice thickness speed drift_angle")
    reach, panel = 1.5 * rows["y"].max() / rows["load"].max(), chart.panels[0]
    for side, part in rows.groupby("side"):
        chart.draw(0, "drift_load", part.assign(y=part["y"] + side * reach * part["load"]), "x", "y", ["channel_width"])
        hull = part.drop_duplicates("point")
        panel.series.append(Series("area", Style("#555555", "o"), hull["x"].to_numpy(), hull["y"].to_numpy()))
    greatest = chart.words.quantity("drift_load", {"load": rows["load"].max()}, "load")
    panel.title = chart.words("greatest_load", load=greatest)
    return chart


def breakthrough_fit(results: Results, lang: str = "en") -> Chart | None:
    """Each test's peak force beside the formula's for its own ice and body."""
    rows = results.residuals[results.residuals["analysis"] == "breakthrough"]
    if rows.empty:
        return None
    words, directions = Language(results, lang), list(rows["direction"].unique())
    chart = Chart(words, len(directions), model=True)
    for number, (panel, direction) in enumerate(zip(chart.panels, directions, strict=True)):
        panel.title = capitalised(words.word("direction", direction))
        panel.y_label, own = (
            words.name("peak_force", words.unit("", "N", True)[0]),
            rows[rows["direction"] == direction],
        )
        chart.draw(number, "residuals", own, "thickness", "measured", kind="points", label=words("measured"))
        chart.draw(number, "residuals", own, "thickness", "fitted", kind="rings", label=words("fitted"))
    return chart


def breakthrough(results: Results, lang: str = "en") -> Chart | None:
    """Full-scale breakthrough force against thickness."""
    parts = [_between_rows(rows) for _, rows in results.breakthrough.groupby("direction")] or [results.breakthrough]
    return _curves(results, lang, "breakthrough", pd.concat(parts), "thickness", "force", "direction")


def _between_rows(rows: pd.DataFrame) -> pd.DataFrame:
    """The force is nearly a power of thickness, which straight lines between a few rows would overstate."""
    known = np.log(rows["thickness"].to_numpy())
    fine = np.unique(np.append(known, np.linspace(known[0], known[-1], 25)))
    logs = {name: np.interp(fine, known, np.log(rows[name])) for name in ("force", "force_low", "force_high")}
    outside = np.interp(fine, known, rows["extrapolated"].to_numpy(float)) > 0
    forces = np.exp(pd.DataFrame(logs | {"thickness": fine}))
    return forces.assign(direction=rows["direction"].iloc[0], extrapolated=outside)


def escort(results: Results, lang: str = "en") -> Chart | None:
    """Resistance and power under escort, against floe size, or against speed if there is only one."""
    x, by = ("floe_size", "speed") if results.escort["floe_size"].nunique() > 1 else ("speed", "floe_size")
    return _curves(results, lang, "escort", results.escort, x, "resistance power", by, "thickness")
