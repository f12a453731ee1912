"""What a figure holds, apart from how it is drawn: `drawing` sets it in the PDF, and `figures` in matplotlib."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from icebasin.physics import Array
from icebasin.report.language import Language

# Okabe and Ito's colours, which the colour-blind tell apart. The markers do that in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9")
MARKERS = "osD^v<>P"
MOST_SERIES = 12

Kind = Literal["curve", "line", "points", "rings", "area"]
"""A curve carries a few markers; a line, which runs through points of its own, carries none."""


class Style(NamedTuple):
    colour: str
    marker: str


@dataclass
class Series:
    """In the units of its panel. `outside` marks the points that are extrapolated."""

    kind: Kind
    style: Style
    x: Array
    y: Array
    outside: Array | None = None
    band: tuple[Array, Array] | None = None

    def solid_and_dashed(self) -> tuple[Array, Array]:
        """`y` twice, with NaN where the other holds. The dashes start from the last point that was tested."""
        outside = np.zeros(len(self.y), bool) if self.outside is None else self.outside
        reached = outside | np.append(outside[1:], False) | np.append(False, outside[:-1])
        return np.where(outside, np.nan, self.y), np.where(reached, self.y, np.nan)

    def marked(self) -> list[int]:
        """The points that carry a marker."""
        count = len(self.x)
        if self.kind == "curve" and count > 6:
            return [count // 6, count // 2, 5 * count // 6]
        return list(range(count)) if self.kind in ("curve", "points", "rings") else []


@dataclass
class Panel:
    """`spans` shade stretches of x, each with its colour, and `marks` are dashed verticals."""

    title: str = ""
    x_label: str = ""
    y_label: str = ""
    series: list[Series] = field(default_factory=list)
    spans: list[tuple[float, float, str]] = field(default_factory=list)
    marks: list[float] = field(default_factory=list)

    def extent(self, axis: Literal["x", "y"]) -> tuple[float, float]:
        """From zero if that costs little. A band may stretch the view, but not so far as to flatten the curves."""
        values = np.concatenate([[np.nan], *(getattr(series, axis) for series in self.series)])
        low, high = (np.nanmin(values), np.nanmax(values)) if np.isfinite(values).any() else (0.0, 1.0)
        if axis == "y":
            ends = np.concatenate([[low, high], *(end for series in self.series for end in series.band or ())])
            reach = max(high - low, abs(high), abs(low))
            low, high = max(np.nanmin(ends), low - reach), min(np.nanmax(ends), high + reach)
        low = 0.0 if 0 < low < 0.6 * high else low
        if high - low <= 1e-6 * abs(high):
            low, high = (low - 0.1 * abs(low), high + 0.1 * abs(high)) if high else (0.0, 1.0)
        margin = 0.04 * (high - low)
        return float(low - margin * (low != 0)), float(high + margin)


class Chart:
    """Panels side by side over one legend. A label keeps its style in every panel. `case` is what all share."""

    def __init__(self, words: Language, panels: int = 1, model: bool = False, case: str = "") -> None:
        self.words, self.model, self.case = words, model, case
        self.panels = [Panel() for _ in range(panels)]
        self._styles: dict[str, Style] = {}

    def style(self, label: str) -> Style:
        number = len(self._styles)
        return self._styles.setdefault(label, Style(COLOURS[number % len(COLOURS)], MARKERS[number % len(MARKERS)]))

    def legend(self) -> list[tuple[str, Style, set[Kind]]]:
        drawn = [series for panel in self.panels for series in panel.series]
        entries = [(label, style, {s.kind for s in drawn if s.style == style}) for label, style in self._styles.items()]
        return [entry for entry in entries if entry[0]]

    def draw(
        self,
        panel: int,
        table: str,
        rows: pd.DataFrame,
        x: str,
        y: str,
        by: Sequence[str] = (),
        kind: Kind = "curve",
        label: str = "",
    ) -> None:
        """A series for each value of `by`, with its band where the table has one. Too many curves are thinned."""
        target, words = self.panels[panel], self.words
        (x_unit, x_size), (y_unit, y_size) = (words.unit_of(table, column, self.model) for column in (x, y))
        target.x_label = target.x_label or words.name(x, x_unit)
        target.y_label = target.y_label or words.name(y, y_unit)
        xs, ys = rows[x].to_numpy(float) / x_size, rows[y].to_numpy(float) / y_size
        outside = rows["extrapolated"].to_numpy(bool) if "extrapolated" in rows else None
        ends = [rows[f"{y}_{end}"].to_numpy(float) / y_size for end in ("low", "high") if f"{y}_{end}" in rows]
        cases = list(zip(*(rows[key].tolist() for key in by), strict=True)) if by else [()] * len(rows)
        groups: dict[tuple[object, ...], list[int]] = {}
        for row in np.flatnonzero(np.isfinite(xs + ys)).tolist():
            groups.setdefault(cases[row], []).append(row)
        for case, members in list(groups.items())[:: (len(groups) - 1) // MOST_SERIES + 1 or 1]:
            name = ", ".join(filter(None, [label, words.case(table, dict(zip(by, case, strict=True)), by, self.model)]))
            order = np.array(members)[np.argsort(xs[members], kind="stable")]
            widths = ends[1][order] - ends[0][order] if ends and kind in ("curve", "line") else np.zeros(1)
            banded = np.isfinite(widths).all() and widths.any()
            band = (ends[0][order], ends[1][order]) if banded else None
            flags = None if outside is None else outside[order]
            target.series.append(Series(kind, self.style(name), xs[order], ys[order], flags, band))
