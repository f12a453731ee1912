"""A chart for the template: its shapes as SVG, and its text apart, for typst to set.

matplotlib takes a tenth of a second over each panel, and a report may hold hundreds.
"""

from typing import Any

import numpy as np

from icebasin.physics import Array
from icebasin.report import digits
from icebasin.report.charts import JOINED, Chart, Kind, Panel, Series, Style

# In millimetres.
_TEXT_WIDTH = 170.0
_ROOM_FOR_LABELS = 15.0
_WIDEST_PANEL = 135.0
_HEIGHT_BY_PANELS = {1: 52.0, 2: 48.0}
_LEAST_HEIGHT = 40.0
_STRIP_DEPTH = 1.3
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
    width = min(_TEXT_WIDTH / count - _ROOM_FOR_LABELS, _WIDEST_PANEL)
    height = _HEIGHT_BY_PANELS.get(count, _LEAST_HEIGHT)
    return {
        "panels": [panel_data(panel, width, height, chart.words.lang) for panel in chart.panels],
        "legend": [{"text": label, "svg": _key(style, kinds)} for label, style, kinds in chart.legend()],
    }


def panel_data(panel: Panel, width: float, height: float, lang: str) -> dict[str, Any]:
    """`width` and `height` are those of the frame, in millimetres."""
    x = _Axis(*panel.extent("x"), width, spacing=11 if width < 100 else 16)
    y = _Axis(*panel.extent("y"), height, spacing=9)

    def path(xs: Array, ys: Array) -> str:
        return _path(x(xs), height - y(ys))

    def verticals(positions: list[float]) -> str:
        return "".join(f"M{x(position):.2f} 0v{height}" for position in positions)

    def bars(stretches: list[tuple[float, float, str]], depth: float) -> list[str]:
        return [_bar(x(first), x(last), depth, colour) for first, last, colour in stretches]

    shapes = bars(panel.spans, height)
    horizontals = "".join(f"M0 {height - y(tick):.2f}h{width}" for tick in y.ticks)
    shapes.append(_stroke(verticals(x.ticks) + horizontals, "#000", 0.15, 'stroke-opacity="0.14"'))
    for series in panel.series:
        edges = series.shaded()
        if edges:
            low, high = edges
            outline = path(np.append(series.x, np.flip(series.x)), np.append(low, np.flip(high)))
            shapes.append(f'<path d="{outline}z" fill="{series.style.colour}" fill-opacity="0.15"/>')
    weight = 0.35 if height > 30 else 0.18
    for series in panel.series:
        if series.is_joined:
            solid, dashed = series.solid_and_dashed()
            shapes.append(_stroke(path(series.x, solid), series.style.colour, weight))
            shapes.append(_stroke(path(series.x, dashed), series.style.colour, weight, _DASHES))
        shapes.append(_markers(series, x(series.x), height - y(series.y)))
    shapes.append(_stroke(verticals(panel.marks), "#000", 0.2, _DASHES))
    shapes += bars(panel.strips, _STRIP_DEPTH)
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
        # Imported late: the terminal's summary loads the chapters too, and draws nothing.
        from matplotlib.ticker import MaxNLocator

        self.low = low
        self.high = high
        self.length = length
        intervals = max(int(length / spacing), 2) + 1
        ticks = MaxNLocator(intervals, steps=[1, 2, 5, 10]).tick_values(low, high)
        order_of_step = int(np.floor(np.log10(ticks[1] - ticks[0]) + 1e-6))
        self.places = max(-order_of_step, 0)
        self.ticks = [float(tick) for tick in ticks if self.low <= tick <= self.high]

    def __call__(self, value: Any) -> Any:
        return np.clip((value - self.low) / (self.high - self.low), -50, 50) * self.length

    def labelled(self, lang: str) -> list[tuple[float, str]]:
        return [(round(float(self(tick)), 2), digits.fixed(tick, self.places, lang)) for tick in self.ticks]


def _svg(width: float, height: float, shapes: list[str]) -> str:
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">{"".join(shapes)}</svg>'


def _bar(left: float, right: float, depth: float, colour: str) -> str:
    return f'<rect x="{left:.2f}" width="{right - left:.2f}" height="{depth}" fill="{colour}"/>'


def swatch(colour: str) -> str:
    """A key's sample of a shade or a strip."""
    return _svg(8, 4, [f'<rect x="2" y="1" width="6" height="2" fill="{colour}"/>'])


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
        ring = "a1.6 1.6 0 1 0 3.2 0a1.6 1.6 0 1 0-3.2 0"
        rings = [f"M{across - 1.6:.2f} {down:.2f}{ring}" for across, down in zip(x, y, strict=True)]
        return _stroke("".join(rings), colour, 0.25)
    path = "".join(f"M{x[point]:.2f} {y[point]:.2f}{_MARKER_PATHS[marker]}" for point in series.marked())
    fill = colour if series.kind == "points" else "#fff"
    return f'<path d="{path}" fill="{fill}" stroke="{colour}" stroke-width="0.25"/>' if path else ""


def _key(style: Style, kinds: set[Kind]) -> str:
    """A legend's sample of a series."""
    shapes = []
    if kinds & JOINED:
        shapes.append(_stroke("M0 2h8", style.colour, 0.35))
    x = np.array([4.0])
    y = np.array([2.0])
    for kind in sorted(kinds):
        shapes.append(_markers(Series(kind, style, x, y), x, y))
    return _svg(8, 4, shapes)
