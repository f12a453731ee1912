"""The report's figures, for notebooks. Each takes results and a language, and gives None if it has nothing to draw."""

import pandas as pd
from matplotlib.figure import Figure

from icebasin.report.charts import Chart
from icebasin.report.language import Language
from icebasin.results import Results

__all__ = [
    "breakthrough", "breakthrough_fit", "channel", "drift", "drift_load", "escort", "formulas", "ice_curve", "ice_fit",
    "interaction", "motion", "navigator", "open_water_fit", "powering", "shallow", "thrust",
]  # fmt: skip


def _leading(results: Results, rows: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """The rows of the first condition, of level ice if there is any, or of the design thickness."""
    preferred = {
        "condition": "deep",
        "ice": "level",
        "thickness": results.manifest["settings"]["predict"]["design_thickness"],
    }
    for key in keys if len(rows) else ():
        chosen = rows[key].isin([preferred[key]])
        rows = rows[chosen if chosen.any() else rows[key] == rows[key].iloc[-1]]
    return rows


def _panels(results: Results, lang: str, table: str, rows: pd.DataFrame, x: str, ys: str, *by: str) -> Figure | None:
    if rows.dropna(subset=ys.split()[0]).empty:
        return None
    chart = Chart(Language(results, lang), len(ys.split()))
    for panel, y in enumerate(ys.split()):
        chart.draw(panel, table, rows, x, y, by)
    return chart.finish()


def ice_curve(results: Results, lang: str = "en") -> Figure | None:
    """The h–v curve at each power."""
    rows = _leading(results, results.ice_curve, "ice")
    return _panels(
        results, lang, "ice_curve", rows[rows["thickness"] > 0], "speed", "thickness", "condition", "power_fraction"
    )


def open_water_fit(results: Results, lang: str = "en") -> Figure | None:
    """The model's open-water curve over its runs."""
    points = results.residuals.query("analysis == 'open_water'")
    if points.empty:
        return None
    chart = Chart(Language(results, lang), model=True)
    chart.draw(0, "fit_curves", results.fit_curves.query("ice == 'open'"), "speed", "force", ["condition"])
    chart.draw(0, "residuals", points, "speed", "measured", ["condition"], points=True)
    return chart.finish()


def ice_fit(results: Results, lang: str = "en", condition: str = "deep") -> Figure | None:
    """The ice law in each sheet, over its runs."""
    points, curves = (
        rows[(rows["condition"] == condition) & (rows["ice"] != "open") & rows["speed"].notna()]
        for rows in (results.residuals, results.fit_curves)
    )
    kinds = list(curves["ice"].unique())
    if not kinds:
        return None
    chart = Chart(Language(results, lang), len(kinds), model=True)
    for panel, ice in enumerate(kinds):
        chart.title(panel, chart.words.word("ice", ice))
        chart.draw(panel, "fit_curves", curves[curves["ice"] == ice], "speed", "force", ["sheet"])
        chart.draw(panel, "residuals", points[points["ice"] == ice], "speed", "measured", ["sheet"], points=True)
    return chart.finish()


def interaction(results: Results, lang: str = "en") -> Figure | None:
    """t, i_TB and i_QB against K_DE, over their runs."""
    if results.interaction.empty:
        return None
    chart, runs = Chart(Language(results, lang), 3), results.runs.query("ice == 'open'")
    for number, (name, rows) in enumerate(results.interaction.groupby("propulsor", sort=False)):
        for panel, y in list(enumerate(("t", "i_tb", "i_qb")))[bool(number) :]:
            chart.draw(panel, "interaction", rows, "k_de", y, ["condition"], label=name)
            chart.draw(
                panel, "runs", runs, "k_de", f"{name}_{y}" if panel else y, ["condition"], points=True, label=name
            )
    return chart.finish()


def formulas(results: Results, lang: str = "en") -> Figure | None:
    """Full-scale ice resistance in each thickness and, in the design ice, beside the standard formulas."""
    rows = _leading(results, results.resistance_curve.query("ice != 'open'"), "condition", "ice")
    if rows.empty:
        return None
    others = _leading(results, results.formulas[results.formulas["ice"] == rows["ice"].iloc[0]], "thickness")
    chart = Chart(Language(results, lang), 1 + bool(len(others)))
    chart.draw(0, "resistance_curve", rows, "speed", "ice_resistance", ["ice", "thickness"])
    if len(others):
        chart.draw(
            1, "resistance_curve", _leading(results, rows, "thickness"), "speed", "ice_resistance", ["ice", "thickness"]
        )
        chart.draw(1, "formulas", others, "speed", "resistance", ["formula"])
    return chart.finish()


def thrust(results: Results, lang: str = "en") -> Figure | None:
    """Effective thrust and resistance against speed."""
    if results.thrust.empty:
        return None
    chart, rows = Chart(Language(results, lang)), _leading(results, results.thrust, "condition")
    resistance = results.resistance_curve[results.resistance_curve["condition"] == rows["condition"].iloc[0]]
    chart.axes[0].set_ylabel(chart.words.name("force", chart.words.unit("", "N", False)[0]), fontsize=8)
    chart.draw(0, "resistance_curve", _leading(results, resistance, "ice"), "speed", "resistance", ["ice", "thickness"])
    chart.draw(
        0, "thrust", rows, "speed", "effective_thrust", ["power_fraction"], label=chart.words("effective_thrust")
    )
    return chart.finish()


def powering(results: Results, lang: str = "en") -> Figure | None:
    """The power that each speed needs."""
    return _panels(
        results,
        lang,
        "powering",
        _leading(results, results.powering, "condition", "ice"),
        "speed",
        "power",
        "ice",
        "thickness",
    )


def navigator(results: Results, lang: str = "en") -> Figure | None:
    """Speed against load."""
    rows = _leading(results, results.navigator, "condition")
    rows = rows[rows["ice"] != "broken"] if (rows["ice"] == "level").any() else rows
    return _panels(results, lang, "navigator", rows, "power_fraction", "speed", "ice", "thickness")


def shallow(results: Results, lang: str = "en") -> Figure | None:
    """Speed lost, thrust lost and power added in shallow water."""
    return _panels(
        results,
        lang,
        "shallow",
        results.shallow.query("ice != 'open'"),
        "thickness",
        "speed_loss thrust_loss power_added",
        "condition",
        "ice",
    )


def motion(results: Results, lang: str = "en") -> Figure | None:
    """Gathering way and stopping."""
    rows = _leading(results, results.motion_history, "condition", "ice")
    if rows.empty:
        return None
    chart = Chart(Language(results, lang), 2)
    for panel, manoeuvre in enumerate(("start", "stop")):
        chart.draw(panel, "motion_history", rows[rows["manoeuvre"] == manoeuvre], "time", "speed", ["ice", "thickness"])
    return chart.finish()


def drift(results: Results, lang: str = "en") -> Figure | None:
    """Forces and moment against speed, in the design ice and the narrowest channel."""
    rows = _leading(results, results.drift, "condition", "ice", "thickness")
    rows = rows[rows["channel_width"] == rows["channel_width"].min()]
    return _panels(
        results, lang, "drift", rows, "speed", "resistance side_force moment", "ice", "thickness", "drift_angle"
    )


def channel(results: Results, lang: str = "en") -> Figure | None:
    """The loads in a channel over those without one."""
    rows, loads = (
        _leading(results, results.drift, "condition", "ice", "thickness"),
        ["resistance", "side_force", "moment"],
    )
    rows = rows[(rows["drift_angle"] == rows["drift_angle"].max()) & (rows["drift_angle"] != 0)].set_index("speed")
    free = rows.loc[rows["channel_width"] == 0, loads]
    if free.empty or len(free) == len(rows):
        return None
    chart = Chart(Language(results, lang), 3)
    for panel, load in enumerate(loads):
        ratios = rows.assign(thrust_share=rows[load].to_numpy() / free.loc[rows.index, load].to_numpy()).reset_index()
        chart.axes[panel].set_ylabel(chart.words.name(load, "%"), fontsize=8)
        chart.draw(panel, "drift", ratios, "speed", "thrust_share", ["drift_angle", "channel_width"])
    return chart.finish()


def drift_load(results: Results, lang: str = "en") -> Figure | None:
    """The load along both sides of the waterline, in plan."""
    rows = _leading(results, results.drift_load, "condition", "ice")
    if rows.empty or not rows["load"].max() > 0:
        return None
    chart, reach = Chart(Language(results, lang)), 1.5 * rows["y"].max() / rows["load"].max()
    for side, part in rows.groupby("side"):
        chart.draw(
            0,
            "drift_load",
            part.assign(y=part["y"] + side * reach * part["load"]),
            "x",
            "y",
            ["drift_angle", "channel_width"],
        )
        hull = part.drop_duplicates("point")
        chart.axes[0].fill_between(hull["x"], hull["y"], color="0.8", linewidth=0)
    chart.title(0, f"max q = {chart.words.quantity('drift_load', {'load': rows['load'].max()}, 'load')}")
    return chart.finish()


def breakthrough_fit(results: Results, lang: str = "en") -> Figure | None:
    """Each test's peak force beside the formula's for its own ice and body."""
    rows = results.residuals.query("analysis == 'breakthrough'")
    if rows.empty:
        return None
    chart = Chart(Language(results, lang), model=True)
    chart.axes[0].set_ylabel(chart.words.name("peak_force", chart.words.unit("", "N", True)[0]), fontsize=8)
    for column in ("measured", "fitted"):
        chart.draw(0, "residuals", rows, "thickness", column, ["direction"], points=True, label=chart.words(column))
    return chart.finish()


def breakthrough(results: Results, lang: str = "en") -> Figure | None:
    """Full-scale breakthrough force against thickness."""
    return _panels(results, lang, "breakthrough", results.breakthrough, "thickness", "force", "direction")


def escort(results: Results, lang: str = "en") -> Figure | None:
    """Resistance and power under escort, against floe size."""
    rows = _leading(results, results.escort, "thickness")
    return _panels(
        results,
        lang,
        "escort",
        rows,
        "floe_size",
        "resistance" + " power" * bool(rows["power"].count()),
        "thickness",
        "speed",
    )
