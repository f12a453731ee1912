"""A record's small panel for the template: its shapes as SVG, and its text apart, for typst to set.

The chapters' figures come from matplotlib, but a report may hold hundreds of records, and this is many times faster.
"""

from functools import cache
from typing import Any

import numpy as np

from icebasin.physics import Array
from icebasin.report.charts import Panel
from icebasin.report.ticks import RoundTicks, TickLabels

_STRIP_DEPTH = 1.3  # mm
# The shapes are measured in whole hundredths of a millimetre, which are quicker to write and to read than decimals.
_PER_MM = 100
_DASHES = 'stroke-dasharray="130 90"'


def panel_data(panel: Panel, width: float, height: float, lang: str) -> dict[str, Any]:
    """`width` and `height` are those of the frame, in millimetres."""
    x = _Axis(*panel.extent("x"), width, spacing=11 if width < 100 else 16)
    y = _Axis(*panel.extent("y"), height, spacing=9)

    def path(xs: Array, ys: Array) -> str:
        return _path(x.near_frame(xs), height - y.near_frame(ys))

    def verticals(positions: list[float]) -> str:
        return "".join(f"M{_units(x(position))} 0v{_units(height)}" for position in positions)

    def bars(stretches: list[tuple[float, float, str]], depth: float) -> list[str]:
        return [_bar(x(first), x(last), depth, colour) for first, last, colour in stretches]

    shapes = bars(panel.spans, height)
    horizontals = "".join(f"M0 {_units(height - y(tick))}h{_units(width)}" for tick in y.ticks)
    shapes.append(_stroke(verticals(x.ticks) + horizontals, "#000", 0.15, 'stroke-opacity="0.14"'))
    for series in panel.series:
        if series.band:
            low, high = series.band
            outline = path(np.append(series.x, np.flip(series.x)), np.append(low, np.flip(high)))
            shapes.append(f'<path d="{outline}z" fill="{series.style.colour}" fill-opacity="0.15"/>')
    weight = 0.35 if height > 30 else 0.18
    for series in panel.series:
        shapes.append(_stroke(path(series.x, series.y), series.style.colour, weight))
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
        self.low = low
        self.high = high
        self.length = length
        self.ticks = _locator(length, spacing).tick_values(low, high)

    def __call__(self, value: Any) -> Any:
        return (value - self.low) / (self.high - self.low) * self.length

    def near_frame(self, values: Array) -> Array:
        """A band may run far out of the frame, and a viewer may fail to draw a huge shape."""
        return self(values).clip(-50 * self.length, 50 * self.length)

    def labelled(self, lang: str) -> list[tuple[float, str]]:
        labels = TickLabels(lang).format_ticks(self.ticks)
        return [(round(float(self(tick)), 2), label) for tick, label in zip(self.ticks, labels, strict=True)]


@cache
def _locator(length: float, spacing: float) -> RoundTicks:
    return RoundTicks(length, spacing)


def _units(millimetres: float) -> int:
    return round(float(millimetres) * _PER_MM)


def _svg(width: float, height: float, shapes: list[str]) -> str:
    view = f"0 0 {_units(width)} {_units(height)}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}">{"".join(shapes)}</svg>'


def _bar(left: float, right: float, depth: float, colour: str, top: float = 0.0) -> str:
    size = f'width="{_units(right - left)}" height="{_units(depth)}"'
    return f'<rect x="{_units(left)}" y="{_units(top)}" {size} fill="{colour}"/>'


def swatch(colour: str) -> str:
    """A key's sample of a shade or a strip."""
    return _svg(8, 4, [_bar(2, 8, 2, colour, top=1)])


def _path(x: Array, y: Array) -> str:
    """Lifts the pen at each NaN."""
    points = np.column_stack([x, y])
    known = np.isfinite(x) & np.isfinite(y)
    joined = np.append(False, known[:-1])[known]
    # One format for the whole path is several times quicker than one for each point.
    form = "".join(["L%d %d" if is_joined else "M%d %d" for is_joined in joined.tolist()])
    return form % tuple(np.rint(points[known] * _PER_MM).astype(int).ravel().tolist())


def _stroke(path: str, colour: str, weight: float, more: str = "") -> str:
    look = f'fill="none" stroke="{colour}" stroke-width="{_units(weight)}" stroke-linejoin="round" {more}'
    return f'<path d="{path}" {look}/>' if path else ""
