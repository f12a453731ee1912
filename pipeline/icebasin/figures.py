"""The report's figures, for notebooks. Each takes results and a language, and gives None if it has nothing to draw."""

import re
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import ParamSpec

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from icebasin.analyses.breakthrough import plots as breakthrough_plots
from icebasin.analyses.corrections import plots as corrections_plots
from icebasin.analyses.drift import plots as drift_plots
from icebasin.analyses.escort import plots as escort_plots
from icebasin.analyses.ice_resistance import plots as ice_resistance_plots
from icebasin.analyses.interaction import plots as interaction_plots
from icebasin.analyses.motion import plots as motion_plots
from icebasin.analyses.open_water import plots as open_water_plots
from icebasin.analyses.performance import plots as performance_plots
from icebasin.analyses.resistance import plots as resistance_plots
from icebasin.analyses.shallow_water import plots as shallow_water_plots
from icebasin.analyses.uncertainty import plots as uncertainty_plots
from icebasin.report.charts import JOINED, Chart, Kind, Panel, Style
from icebasin.report.language import SYMBOL, capitalised
from icebasin.wording import number

__all__ = [
    "breakthrough",
    "breakthrough_fit",
    "channel",
    "corrections",
    "drift",
    "drift_load",
    "escort",
    "formulas",
    "ice_curve",
    "ice_fit",
    "interaction",
    "motion",
    "navigator",
    "open_water_fit",
    "powering",
    "residuals",
    "scaled_runs",
    "shallow",
    "thrust",
]
_Arguments = ParamSpec("_Arguments")


def _text(text: str) -> str:
    """With our symbols' subscripts as the only mathematics."""
    return re.sub(SYMBOL, r"$\1_\\mathrm{\2}$", text.replace("$", r"\$"))


def _marker(style: Style, kind: Kind) -> dict[str, object]:
    if kind == "rings":
        return {"marker": "o", "markersize": 8, "markerfacecolor": "none"}
    return {"marker": style.marker, "markersize": 4, "markerfacecolor": style.colour if kind == "points" else "white"}


def _draw(axes: Axes, panel: Panel, lang: str) -> None:
    for series in panel.series:
        colour = series.style.colour
        edges = series.shaded()
        if edges:
            axes.fill_between(series.x, *edges, color=colour, alpha=0.15, linewidth=0)
        if series.is_joined:
            for y, dashes in zip(series.solid_and_dashed(), ("-", "--"), strict=True):
                axes.plot(series.x, y, dashes, color=colour, linewidth=1.2)
        marked = series.marked()
        if marked:
            points = axes.plot(series.x[marked], series.y[marked], color=colour, linestyle="none")[0]
            points.set(**_marker(series.style, series.kind))
    for mark in panel.marks:
        axes.axvline(mark, color="black", linestyle="--", linewidth=0.7)
    axes.set_ylim(*panel.extent("y"))
    axes.set(title=_text(panel.title), xlabel=_text(panel.x_label), ylabel=_text(panel.y_label))
    axes.grid(color="0.9", linewidth=0.5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: number(round(value, 9), lang)))


def _legend_sample(style: Style, kinds: set[Kind]) -> Line2D:
    sample = Line2D([], [], color=style.colour, linestyle="-" if kinds & JOINED else "none")
    if kinds != {"line"}:
        sample.set(**_marker(style, max(kinds)))
    return sample


def _legend_text(label: str) -> str:
    text = _text(label)
    # matplotlib hides a label that begins with an underscore.
    if label.startswith("_"):
        return text.replace("_", r"$\_$", 1)
    return text


def _as_figure(chart: Chart) -> Figure:
    figure = Figure(figsize=(5.5 + 2 * len(chart.panels), 4.2), layout="constrained")
    for axes, panel in zip(figure.subplots(1, len(chart.panels), squeeze=False)[0], chart.panels, strict=True):
        _draw(axes, panel, chart.words.lang)
    entries = chart.legend()
    if entries:
        handles = [_legend_sample(style, kinds) for _, style, kinds in entries]
        labels = [_legend_text(label) for label, _, _ in entries]
        figure.legend(handles, labels, loc="outside lower center", ncols=3, frameon=False)
    if chart.case:
        figure.suptitle(_text(capitalised(chart.case)))
    return figure


def _drawn(plot: Callable[_Arguments, Chart | None]) -> Callable[_Arguments, Figure | None]:
    @wraps(plot, assigned=("__name__", "__qualname__", "__doc__"))
    def figure(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Figure | None:
        chart = plot(*arguments, **keywords)
        return _as_figure(chart) if chart else None

    figure.__signature__ = signature(plot).replace(return_annotation=Figure | None)  # type: ignore[attr-defined]
    return figure


breakthrough = _drawn(breakthrough_plots.breakthrough)
breakthrough_fit = _drawn(breakthrough_plots.breakthrough_fit)
channel = _drawn(drift_plots.channel)
corrections = _drawn(corrections_plots.corrections)
drift = _drawn(drift_plots.drift)
drift_load = _drawn(drift_plots.drift_load)
escort = _drawn(escort_plots.escort)
formulas = _drawn(resistance_plots.formulas)
ice_curve = _drawn(performance_plots.ice_curve)
ice_fit = _drawn(ice_resistance_plots.ice_fit)
interaction = _drawn(interaction_plots.interaction)
motion = _drawn(motion_plots.motion)
navigator = _drawn(performance_plots.navigator)
open_water_fit = _drawn(open_water_plots.open_water_fit)
powering = _drawn(performance_plots.powering)
residuals = _drawn(uncertainty_plots.residuals)
scaled_runs = _drawn(corrections_plots.scaled_runs)
shallow = _drawn(shallow_water_plots.shallow)
thrust = _drawn(performance_plots.thrust)
