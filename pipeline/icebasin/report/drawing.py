"""A chart for the template: its shapes as SVG, and its text apart, for typst to set.

matplotlib takes a tenth of a second over each panel, and a report may hold hundreds.
"""

from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from icebasin.physics import Array
from icebasin.report import digits
from icebasin.report.charts import Chart, Kind, Panel, Series, Style

# In millimetres: the width of the text, and the room beside each panel for its ticks and label.
_TEXT_WIDTH, _BESIDE = 170.0, 15.0
_DASHES = 'stroke-dasharray="1.3 0.9"'
_MARKER_PATHS = {
    "o": "m-.8 0a.8 .8 0 1 0 1.6 0a.8 .8 0 1 0-1.6 0z",
    "s": "m-.7-.7h1.4v1.4h-1.4z",
    "D": "m0-1l1 1l-1 1l-1-1z",
    "^": "m0-1l.95 1.7h-1.9z",
    "v": "m0 1l.95-1.7h-1.9z",
    "<": "m-1 0l1.7 .95v-1.9z",
    ">": "m1 0l-1.7 .95v-1.9z",
    "P": "m-.3-1h.6v.7h.7v.6h-.7v.7h-.6v-.7h-.7v-.6h.7z",
}


def chart_data(chart: Chart) -> dict[str, Any]:
    count = len(chart.panels)
    width, height = _TEXT_WIDTH / count - _BESIDE, (52.0, 48.0, 40.0)[min(count, 3) - 1]
    return {
        "panels": [panel_data(panel, min(width, 135.0), height, chart.words.lang) for panel in chart.panels],
        "legend": [{"text": label, "svg": _key(style, kinds)} for label, style, kinds in chart.legend()],
    }


def panel_data(panel: Panel, width: float, height: float, lang: str) -> dict[str, Any]:
    """`width` and `height` are those of the frame, in millimetres."""
    x, y = _Axis(*panel.extent("x"), width, 11 if width < 100 else 16), _Axis(*panel.extent("y"), height, 9)
    shapes = [
        f'<rect x="{x(first):.2f}" width="{x(last) - x(first):.2f}" height="{height}" fill="{colour}"/>'
        for first, last, colour in panel.spans
    ]
    grid = [f"M{x(tick):.2f} 0v{height}" for tick in x.ticks] + [f"M0 {height - y(t):.2f}h{width}" for t in y.ticks]
    shapes.append(_stroke("".join(grid), "#000", 0.15, 'stroke-opacity="0.14"'))

    def path(xs: Array, ys: Array) -> str:
        return _path(x(xs), height - y(ys))

    for series in panel.series:
        if series.band or series.kind == "area":
            low, high = series.band or (0 * series.y, series.y)
            outline = path(np.append(series.x, series.x[::-1]), np.append(low, high[::-1]))
            shapes.append(f'<path d="{outline}z" fill="{series.style.colour}" fill-opacity="0.15"/>')
    for series in panel.series:
        if series.kind in ("curve", "line"):
            solid, dashed = series.solid_and_dashed()
            weight = 0.35 if height > 30 else 0.18
            shapes.append(_stroke(path(series.x, solid), series.style.colour, weight))
            shapes.append(_stroke(path(series.x, dashed), series.style.colour, weight, _DASHES))
        shapes.append(_markers(series, x(series.x), height - y(series.y)))
    shapes.append(_stroke("".join(f"M{x(mark):.2f} 0v{height}" for mark in panel.marks), "#000", 0.2, _DASHES))
    return {
        "svg": _svg(width, height, shapes),
        "width": width,
        "height": height,
        "title": panel.title,
        "x": {"label": panel.x_label, "ticks": x.labelled(lang)},
        "y": {"label": panel.y_label, "ticks": y.labelled(lang)},
    }


class _Axis:
    """Values as millimetres along a side of the frame, with round ticks about `spacing` apart."""

    def __init__(self, low: float, high: float, length: float, spacing: float) -> None:
        self.low, self.high, self.length = low, high, length
        ticks = MaxNLocator(max(int(length / spacing), 2) + 1, steps=[1, 2, 5, 10]).tick_values(self.low, self.high)
        self.places = max(-int(np.floor(np.log10(ticks[1] - ticks[0]) + 1e-6)), 0)
        self.ticks = [float(tick) for tick in ticks if self.low <= tick <= self.high]

    def __call__(self, value: Any) -> Any:
        return np.clip((value - self.low) / (self.high - self.low), -50, 50) * self.length

    def labelled(self, lang: str) -> list[tuple[float, str]]:
        return [(round(float(self(tick)), 2), digits.fixed(tick, self.places, lang)) for tick in self.ticks]


def _svg(width: float, height: float, shapes: list[str]) -> str:
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">{"".join(shapes)}</svg>'


def _path(x: Array, y: Array) -> str:
    """Lifts the pen at each NaN."""
    known = np.isfinite(y)
    joined = np.append(False, known[:-1])[known]
    points = zip(joined.tolist(), x[known].tolist(), y[known].tolist(), strict=True)
    return "".join([f"{'L' if join else 'M'}{a:.2f} {b:.2f}" for join, a, b in points])


def _stroke(path: str, colour: str, weight: float, more: str = "") -> str:
    look = f'fill="none" stroke="{colour}" stroke-width="{weight}" stroke-linejoin="round" {more}'
    return f'<path d="{path}" {look}/>' if path else ""


def _markers(series: Series, x: Array, y: Array) -> str:
    colour, marker = series.style
    if series.kind == "rings":  # wide enough to leave a point beneath it in sight
        return _stroke(
            "".join(
                f"M{a - 1.6:.2f} {b:.2f}a1.6 1.6 0 1 0 3.2 0a1.6 1.6 0 1 0-3.2 0" for a, b in zip(x, y, strict=True)
            ),
            colour,
            0.25,
        )
    path = "".join(f"M{x[point]:.2f} {y[point]:.2f}{_MARKER_PATHS[marker]}" for point in series.marked())
    fill = colour if series.kind == "points" else "#fff"
    return f'<path d="{path}" fill="{fill}" stroke="{colour}" stroke-width="0.25"/>' if path else ""


def _key(style: Style, kinds: set[Kind]) -> str:
    """A legend's sample of a series."""
    x, y = np.array([4.0]), np.array([2.0])
    line = _stroke("M0 2h8", style.colour, 0.35) if kinds & {"curve", "line"} else ""
    return _svg(8, 4, [line, *(_markers(Series(kind, style, x, y), x, y) for kind in sorted(kinds))])
