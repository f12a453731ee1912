"""Every record, small, with the choices that were made in it."""

from collections import defaultdict

import numpy as np
import pandas as pd

from icebasin.report.charts import COLOURS, Panel, Series, Style
from icebasin.report.language import Language, Row
from icebasin.report.tables import Block, records
from icebasin.report.thumbnails import panel_data, swatch
from icebasin.stats.blocks import Outline
from icebasin_schemas.kinds import is_diagram
from icebasin_schemas.results.shared import LEVEL_FORCE, RIDGE_FORCE

# Frames in millimetres: three to a row, or the width of the page if the records are few.
_SMALL_FRAME = (44.0, 25.0)
_WIDE_FRAME = (155.0, 45.0)
_FEW_RECORDS = 3
# Typesetting time and memory go with the points, so above this number of records each is drawn with fewer.
_MANY_RECORDS = 100
_COARSE_POINTS = 80
_FORCES = ("tow_force", "force", "thrust")
_SHADES = (("zero_start", "zero_end", "#b8b8b8"), ("start", "end", "#d3efe2"))
# Okabe and Ito's colours and a grey, in the order in which a pass meets them.
TRIM_COLOURS = {
    "rest": "#777777",
    "acceleration": "#F0E442",
    "settling": "#E69F00",
    "entry": "#56B4E9",
    "exit": "#0072B2",
    "ice_free": "#CC79A7",
    "return": "#000000",
    "too_short": "#D55E00",
    "stated": "#009E73",
}
# A long name keeps so many characters at each end.
_NAME_HEAD = 10
_NAME_TAIL = 17


def record_panels(words: Language) -> list[Block]:
    """The panels, under a key to the reasons for which stretches of them were left out."""
    traces = _traces_by_run(words.results.traces)
    if not traces:
        return []
    segments: dict[str, list[Row]] = defaultdict(list)
    for segment in records(words.results.runs):
        segments[segment["run"]].append(segment)
    trims = words.results.trims
    strips = _strips_by_run(trims)
    width, height = _WIDE_FRAME if len(traces) <= _FEW_RECORDS else _SMALL_FRAME
    panels = []
    for run, channels in traces.items():
        if len(traces) > _MANY_RECORDS:
            channels = {name: trace.in_blocks(_COARSE_POINTS) for name, trace in channels.items()}
        panel = _panel(words, segments[run], channels)
        panel.strips = strips.get(run, [])
        panels.append(panel_data(panel, width, height, words.lang))
    reasons = [reason for reason in TRIM_COLOURS if (trims["reason"] == reason).any()]
    legend = [{"text": words(f"trim_{reason}"), "svg": swatch(TRIM_COLOURS[reason])} for reason in reasons]
    return [{"kind": "records", "items": panels, "legend_title": words("trims_key"), "legend": legend}]


def _strips_by_run(trims: pd.DataFrame) -> dict[str, list[tuple[float, float, str]]]:
    strips: dict[str, list[tuple[float, float, str]]] = {}
    for run, start, end, reason in trims[["run", "start", "end", "reason"]].itertuples(index=False):
        strips.setdefault(run, []).append((start, end, TRIM_COLOURS[reason]))
    return strips


def _traces_by_run(traces: pd.DataFrame) -> dict[str, dict[str, Outline]]:
    """By run and then channel, in the order of the table."""
    values = traces[list(Outline._fields)].to_numpy(float)
    rows_of = traces.groupby(["run", "channel"]).indices
    by_run: dict[str, dict[str, Outline]] = {}
    for run, channel in sorted(rows_of, key=lambda key: rows_of[key][0]):
        by_run.setdefault(run, {})[channel] = Outline(*values[rows_of[run, channel]].T)
    return by_run


def _panel(words: Language, segments: list[Row], traces: dict[str, Outline]) -> Panel:
    run = segments[0]
    unit, size = words.unit("", "m" if is_diagram(run) else "s", model=True)
    panel = Panel(_title(words, run), unit, words.unit("", "N", model=True).name)

    force = next(traces[channel] for channel in _FORCES if channel in traces)
    band = (force.least, force.greatest)
    panel.series.append(Series("line", Style(COLOURS[0], "o"), force.x / size, force.mean, band=band))

    # The speed and the shaft rates are drawn for their shape alone, as tall as the force.
    height = max(force.greatest.max(), -0.5 * force.least.min())
    for channel, trace in traces.items():
        if channel not in (*_FORCES, RIDGE_FORCE, LEVEL_FORCE) and trace.mean.any():
            shape = trace.mean / np.abs(trace.mean).max()
            panel.series.append(Series("line", Style(COLOURS[1], "o"), trace.x, shape * height))

    if is_diagram(run):
        marks = run["contact"] + np.array([0, run["peak_deflection"], run["final_deflection"]])
        panel.marks = (marks[np.isfinite(marks)] / size).tolist()
    else:
        panel.spans = _windows(segments)
    return panel


def _title(words: Language, run: Row) -> str:
    title = run["run"]
    if len(title) > _NAME_HEAD + 1 + _NAME_TAIL:
        title = f"{title[:_NAME_HEAD]}…{title[-_NAME_TAIL:]}"
    if run["status"] != "ok":
        title += f" ({words.word('status', run['status'])})"
    elif pd.notna(run["unbroken"]) and run["unbroken"]:
        title += f" ({words('not_broken')})"
    return title


def _windows(segments: list[Row]) -> list[tuple[float, float, str]]:
    shaded = []
    for start, end, shade in _SHADES:
        windows = {(segment[start], segment[end]) for segment in segments}
        known = [window for window in windows if np.isfinite(window).all()]
        shaded += [(first, last, shade) for first, last in sorted(known)]
    return shaded
