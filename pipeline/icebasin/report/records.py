"""Every record, small, with the choices that were made in it."""

from typing import Any

import numpy as np
import pandas as pd

from icebasin.physics import Array
from icebasin.report.charts import COLOURS, Panel, Series, Style
from icebasin.report.drawing import panel_data
from icebasin.report.language import Language

# Frames in millimetres: three to a row, or the width of the page if the records are few.
_SMALL, _WIDE, _FEW = (44.0, 25.0), (155.0, 45.0), 3
_FORCES = ("tow_force", "force")
_SHADES = (("zero_start", "zero_end", "#b8b8b8"), ("start", "end", "#d3efe2"))
_LONGEST_NAME = 28


def record_panels(words: Language) -> list[dict[str, Any]]:
    traces, segments = words.results.traces, dict(list(words.results.runs.groupby("run")))
    columns = traces[["x", "least", "mean", "greatest"]].to_numpy(float)
    by_run: dict[str, dict[str, Array]] = {}
    for (run, channel), rows in sorted(traces.groupby(["run", "channel"]).indices.items(), key=lambda item: item[1][0]):
        by_run.setdefault(run, {})[channel] = columns[rows].T
    frame = _WIDE if len(by_run) <= _FEW else _SMALL
    return [panel_data(_panel(words, segments[run], own), *frame, words.lang) for run, own in by_run.items()]


def _panel(words: Language, segments: pd.DataFrame, traces: dict[str, Array]) -> Panel:
    first = segments.iloc[0]
    diagram, name = first["kind"] == "breakthrough", first["run"]
    unit, size = words.unit("", "m" if diagram else "s", model=True)
    x, least, mean, greatest = next(traces[channel] for channel in _FORCES if channel in traces)
    name = name if len(name) <= _LONGEST_NAME else f"{name[:10]}…{name[11 - _LONGEST_NAME :]}"
    status = "" if first["status"] == "ok" else f" ({words.word('status', first['status'])})"
    panel = Panel(name + status, unit, words.unit("", "N", model=True)[0])
    panel.series.append(Series("line", Style(COLOURS[0], "o"), x / size, mean, band=(least, greatest)))
    height = max(greatest.max(), -0.5 * least.min())
    for channel, (time, _, control, _) in traces.items():
        if channel not in _FORCES and control.any():
            shape = control / np.abs(control).max()
            panel.series.append(Series("line", Style(COLOURS[1], "o"), time, shape * height))
    if diagram:
        marks = first["contact"] + np.array([0, first["peak_deflection"], first["final_deflection"]])
        panel.marks = (marks[np.isfinite(marks)] / size).tolist()
    for start, end, shade in () if diagram else _SHADES:
        spans = set(zip(segments[start], segments[end], strict=True))
        panel.spans += [(a, b, shade) for a, b in sorted(span for span in spans if np.isfinite(span).all())]
    return panel
