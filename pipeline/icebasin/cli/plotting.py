"""Drawing one laboratory file, before there is a campaign."""

import io
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from icebasin.findings import Finding, InputError
from icebasin.readers.description import Description
from icebasin.readers.formats import load_columns, open_log
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.readers.record import read_record
from icebasin.records.reduce import reduce_record, wanted_columns
from icebasin.records.signals import Reduced, Row
from icebasin.report.charts import COLOURS
from icebasin.report.records import TRIM_COLOURS
from icebasin.settings import Settings
from icebasin.store.disk import replace_file
from icebasin.store.guard import KnownInputs, check_file
from icebasin.wording import say, unit_text
from icebasin_schemas import inputs
from icebasin_schemas.kinds import OPEN_WATER, likeliest_kind

_MOST_PANELS = 16
_BLUE = COLOURS[0]
_GREEN = COLOURS[2]
_GREY = "0.5"


def plot_file(path: Path, options: ReadOptions, found: Description, lang: str) -> tuple[Figure, list[Finding]]:
    """The record as a run with the suggested channels would reduce it, or else the file's own channels.

    The findings are those of the reduction that `found` does not have already.
    """
    reduced = _reduce_as_suggested(path, options, found)
    findings = []
    for finding in reduced.findings:
        if finding in found.findings:
            continue
        # The channels are only guessed, so what would stop a run is no fault of the file.
        if finding.severity == "error":
            finding = replace(finding, severity="warning")
        findings.append(finding)
    if reduced.traces:
        return _draw_record(reduced, lang), findings
    return _draw_channels(path, options, lang), findings


def save_plot(figure: Figure, file: Path) -> Path:
    """Writes the plot of `file` into the current folder, and returns its name."""
    picture = Path(f"{file.name}.png")
    is_earlier_plot = picture.is_file() and b"Software\0Matplotlib" in picture.read_bytes()
    check_file(picture, KnownInputs(paths=(file,)), is_our_output=is_earlier_plot)
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=130)
    replace_file(picture, content.getvalue())
    return picture


def _reduce_as_suggested(path: Path, options: ReadOptions, found: Description) -> Reduced:
    row = {"kind": likeliest_kind(is_diagram="force" in found.suggested), "ice": OPEN_WATER}
    settings = Settings()
    channels = {name: ChannelSpec.model_validate(source) for name, source in found.suggested.items()}
    try:
        record = read_record(path, wanted_columns(row, settings), channels, options, {})
        return reduce_record(record, row, settings)
    except InputError as fault:
        return Reduced(findings=fault.findings)


def _draw_record(reduced: Reduced, lang: str) -> Figure:
    figure = Figure(figsize=(9, 0.5 + 2.5 * len(reduced.traces)), layout="constrained")
    panels = figure.subplots(len(reduced.traces), squeeze=False, sharex=True)[:, 0]
    for axes, (name, trace) in zip(panels, reduced.traces.items(), strict=True):
        axes.fill_between(trace.x, trace.least, trace.greatest, color=_BLUE, alpha=0.3, linewidth=0)
        axes.plot(trace.x, trace.mean, color=_BLUE)
        axes.set_ylabel(f"{name}, {unit_text(inputs.LOG[name].unit, lang)}")
        for segment in reduced.segments:
            _mark_segment(axes, segment)
    _mark_trims(figure, panels[0], reduced.trims, lang)
    kind = "diagram" if "force" in reduced.traces else "record"
    panels[0].set_title(say(f"plot_{kind}_key").to(lang), loc="left", fontsize=9)
    panels[-1].set_xlabel(say(f"plot_{kind}_axis").to(lang))
    return figure


def _mark_segment(axes: Axes, segment: Mapping[str, Any]) -> None:
    """Shades the zero and the window of a pass, and marks the contact, peak and end of a diagram."""
    if "zero_start" in segment:
        axes.axvspan(segment["zero_start"], segment["zero_end"], color=_GREY, alpha=0.2)
    if "start" in segment:
        axes.axvspan(segment["start"], segment["end"], color=_GREEN, alpha=0.2)
    if "contact" in segment:
        for deflection in (0, segment["peak_deflection"], segment["final_deflection"]):
            axes.axvline(segment["contact"] + deflection, color="black", linestyle="--", linewidth=0.8)


def _mark_trims(figure: Figure, axes: Axes, trims: list[Row], lang: str) -> None:
    """A strip along the top, coloured by the reason for which each stretch was left out."""
    key = {}
    for trim in trims:
        name = say(f"report_trim_{trim['reason']}").to(lang)
        key[name] = axes.axvspan(trim["start"], trim["end"], ymin=0.96, facecolor=TRIM_COLOURS[trim["reason"]])
    if key:
        title = say("report_trims_key").to(lang)
        figure.legend(key.values(), key.keys(), title=title, loc="outside lower center", ncols=4, frameon=False)


def _draw_channels(path: Path, options: ReadOptions, lang: str) -> Figure:
    log = open_log(path, options)
    shown = log.channels[:_MOST_PANELS]
    loaded = load_columns(log, [channel.column for channel in shown])
    figure = Figure(figsize=(8, 0.6 + 1.3 * len(shown)), layout="constrained")
    panels = figure.subplots(len(shown), squeeze=False)[:, 0]
    for axes, channel in zip(panels, shown, strict=True):
        axes.plot(loaded[channel.column], color=_BLUE, linewidth=0.6)
        title = channel.name
        if channel.unit:
            title += f" [{channel.unit}]"
        axes.set_title(title, loc="left", fontsize=9, parse_math=False)
    figure.supxlabel(say("plot_sample_axis").to(lang), fontsize=9)
    return figure
