"""Drawing: curves told apart by colour and marker alike, with extrapolation dashed."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import offset_copy

from icebasin.report.language import Language
from icebasin.wording import number

_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9")
_MARKERS = "osD^vP<>X"
_MOST_IN_LEGEND = 14
_RING = {"markersize": 6, "markerfacecolor": "none"}  # leaves a measured point beneath it in sight


class Chart:
    """Panels side by side over one legend. A label keeps its colour and marker in every panel."""

    def __init__(self, words: Language, panels: int = 1, model: bool = False, height: float = 2.5) -> None:
        self.words, self.model = words, model
        self.figure = Figure(figsize=(6.8, height))
        self.axes: list[Axes] = list(self.figure.subplots(1, panels, squeeze=False)[0])
        self._styles: dict[str, tuple[str, str]] = {}
        self._handles: dict[str, Any] = {}
        self._unused = zip(cycle(_COLOURS), cycle(_MARKERS))
        for axes in self.axes:
            axes.grid(color="0.9", linewidth=0.5)
            axes.tick_params(labelsize=7.5, length=0)
            # Placed by hand, since matplotlib would lay out every tick again to place each of them.
            axes.set_title("", y=1)
            axes.xaxis.set_label_coords(0.5, 0, offset_copy(axes.transAxes, self.figure, 0, -16, "points"))
            axes.yaxis.set_label_coords(0, 0.5, offset_copy(axes.transAxes, self.figure, -31, 0, "points"))
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(MaxNLocator(5 if panels < 3 else 4, steps=[1, 2, 2.5, 5, 10]))
                axis.set_major_formatter(FuncFormatter(lambda value, _: number(round(value, 9), words.lang)))

    def draw(
        self,
        panel: int,
        table: str,
        rows: pd.DataFrame,
        x: str,
        y: str,
        by: Sequence[str] = (),
        points: bool = False,
        label: str = "",
    ) -> None:
        """A curve, or `points`, for each value of `by`; with its band where the table has one."""
        axes, words = self.axes[panel], self.words
        (x_unit, x_size), (y_unit, y_size) = (words.unit_of(table, column, self.model) for column in (x, y))
        axes.set_xlabel(axes.get_xlabel() or words.name(x, x_unit), fontsize=8, parse_math=False)
        axes.set_ylabel(axes.get_ylabel() or words.name(y, y_unit), fontsize=8, parse_math=False)
        rows = rows.dropna(subset=[x, y]).sort_values(x)
        groups = [group for _, group in rows.groupby(list(by), dropna=False)] if by else [rows] * bool(len(rows))
        for group in groups[:: 1 if points else len(groups) // _MOST_IN_LEGEND + 1]:
            first = {key: value for key, value in group.iloc[0].items() if key in by}
            name = ", ".join(filter(None, [label, words.case(table, first, by, self.model)]))
            colour, marker = self._styles.get(name) or self._styles.setdefault(name, next(self._unused))
            xs, ys = group[x].to_numpy(float) / x_size, group[y].to_numpy(float) / y_size
            style: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 3.5, "linewidth": 1.1}
            if points:
                self._handles[name] = axes.plot(xs, ys, linestyle="none", **style | (_RING if y == "fitted" else {}))[0]
                continue
            outside = group["extrapolated"].to_numpy(bool) if "extrapolated" in group else np.zeros(len(xs), bool)
            bare = (
                {"marker": ""}
                if table in ("fit_curves", "interaction")
                else {"markevery": [len(xs) // 2], "markerfacecolor": "white"}
            )
            if outside.any():
                axes.plot(xs, ys, linestyle="--", **style | bare)
            self._handles.setdefault(name, axes.plot(xs, np.where(outside, np.nan, ys), **style | bare)[0])
            if f"{y}_low" in group:
                axes.fill_between(
                    xs, group[f"{y}_low"] / y_size, group[f"{y}_high"] / y_size, color=colour, alpha=0.13, linewidth=0
                )

    def title(self, panel: int, text: str) -> None:
        self.axes[panel].set_title(text[:50], y=1, fontsize=8, parse_math=False)

    def finish(self) -> Figure:
        named = dict([entry for entry in self._handles.items() if entry[0]][:_MOST_IN_LEGEND])
        columns = max(1, min(5, 95 // (8 + max(map(len, named), default=0))))
        legend = 0.17 * -(-len(named) // columns)
        height = self.figure.get_figheight() + legend
        self.figure.set_figheight(height)
        # Fixed margins: matplotlib's layout engines would double the report's time.
        self.figure.subplots_adjust(
            0.1, (0.48 + legend) / height, 0.98, 1 - 0.22 / height, wspace=0.16 * len(self.axes)
        )
        if named:
            box = self.figure.legend(
                named.values(),
                [" "] * len(named),
                loc="lower center",
                ncols=columns,
                fontsize=7.5,
                frameon=False,
                borderpad=0,
            )
            for text, name in zip(box.get_texts(), named, strict=True):
                text.set(text=name if len(name) < 80 else f"{name[:38]}…{name[-38:]}", parse_math=False)
        return self.figure


def record_chart(traces: Mapping[str, Mapping[str, list[float]]], segments: Sequence[Mapping[str, Any]]) -> Figure:
    """One record in SI, with its zero (grey) and windows (green)."""
    figure = Figure(figsize=(9, 2.5 * max(len(traces), 1)), layout="constrained")
    for axes, (name, trace) in zip(
        figure.subplots(max(len(traces), 1), squeeze=False)[:, 0], traces.items(), strict=False
    ):
        axes.fill_between(trace["x"], trace["least"], trace["greatest"], color=_COLOURS[0], alpha=0.3)
        axes.plot(trace["x"], trace["mean"], color=_COLOURS[0])
        axes.set(ylabel=f"{name} (SI)", xlabel="travel, m" if name == "force" else "time, s")
        for segment in segments:
            for first, last, colour in (("zero_start", "zero_end", "0.5"), ("start", "end", _COLOURS[2])):
                if first in segment:
                    axes.axvspan(segment[first], segment[last], color=colour, alpha=0.2)
    return figure
