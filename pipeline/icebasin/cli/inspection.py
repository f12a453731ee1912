"""Showing one laboratory file, before there is a campaign."""

import json
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from icebasin.findings import Finding, InputError
from icebasin.readers.description import Description
from icebasin.readers.formats import load_columns, open_log
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.readers.record import read_record
from icebasin.readers.suggestion import channels_block
from icebasin.records.reduce import reduce_record, wanted_columns
from icebasin.records.signals import Reduced
from icebasin.report.charts import COLOURS
from icebasin.settings import Settings
from icebasin.wording import say, translated, unit_text
from icebasin_schemas import inputs

_MOST_PANELS = 16
_BLUE, _GREEN = COLOURS[0], COLOURS[2]


def as_json(found: Description) -> str:
    channels = [asdict(channel) for channel in found.channels]
    return json.dumps(
        {"format": found.format, "detected": found.detected, "channels": channels, "suggested": found.suggested}
    )


def as_text(found: Description, lang: str) -> str:
    detected = [f"{translated('detected', key.replace(' ', '_'), lang)} {v}" for key, v in found.detected.items()]
    channels = pd.DataFrame(map(asdict, found.channels)).fillna({"unit": ""})
    listing = channels.rename(columns=lambda name: translated("listed", name, lang)).to_string(
        index=False, na_rep="–", float_format="{:.6g}".format
    )
    return "\n\n".join(["; ".join([found.format, *detected]), listing, channels_block(found.suggested)])


def plot(path: Path, options: ReadOptions, found: Description, lang: str) -> tuple[Figure, list[Finding]]:
    """The record as a run with the suggested channels would reduce it, or else the file's own channels."""
    row, settings = {"kind": "breakthrough" if "force" in found.suggested else "tow", "ice": "open"}, Settings()
    channels = {name: ChannelSpec.model_validate(source) for name, source in found.suggested.items()}
    try:
        reduced = reduce_record(read_record(path, wanted_columns(row, settings), channels, options, {}), row, settings)
    except InputError as fault:
        reduced = Reduced(findings=fault.findings)
    # The channels are only guessed, so what would stop a run is no fault of the file.
    findings = [
        replace(finding, severity="warning") if finding.severity == "error" else finding
        for finding in reduced.findings
        if finding not in found.findings
    ]
    return _record(reduced, lang) if reduced.traces else _channels(path, options, lang), findings


def _record(reduced: Reduced, lang: str) -> Figure:
    figure = Figure(figsize=(9, 0.5 + 2.5 * len(reduced.traces)), layout="constrained")
    panels = figure.subplots(len(reduced.traces), squeeze=False, sharex=True)[:, 0]
    for axes, (name, trace) in zip(panels, reduced.traces.items(), strict=True):
        axes.fill_between(trace["x"], trace["least"], trace["greatest"], color=_BLUE, alpha=0.3, linewidth=0)
        axes.plot(trace["x"], trace["mean"], color=_BLUE)
        axes.set_ylabel(f"{name}, {unit_text(inputs.LOG[name].unit, lang)}")
        for segment in reduced.segments:
            for first, last, colour in (("zero_start", "zero_end", "0.5"), ("start", "end", _GREEN)):
                if first in segment:
                    axes.axvspan(segment[first], segment[last], color=colour, alpha=0.2)
            for reach in (0, segment["peak_deflection"], segment["final_deflection"]) if "contact" in segment else ():
                axes.axvline(segment["contact"] + reach, color="black", linestyle="--", linewidth=0.8)
    kind = "diagram" if "force" in reduced.traces else "record"
    panels[0].set_title(say(f"plot_{kind}_key").to(lang), loc="left", fontsize=9)
    panels[-1].set_xlabel(say(f"plot_{kind}_axis").to(lang))
    return figure


def _channels(path: Path, options: ReadOptions, lang: str) -> Figure:
    log = open_log(path, options)
    shown = log.channels[:_MOST_PANELS]
    loaded = load_columns(log, [channel.column for channel in shown])
    figure = Figure(figsize=(8, 0.6 + 1.3 * len(shown)), layout="constrained")
    for axes, channel in zip(figure.subplots(len(shown), squeeze=False)[:, 0], shown, strict=True):
        axes.plot(loaded[channel.column], color=_BLUE, linewidth=0.6)
        title = f"{channel.name} [{channel.unit}]" if channel.unit else channel.name
        axes.set_title(title, loc="left", fontsize=9, parse_math=False)
    figure.supxlabel(say("plot_sample_axis").to(lang), fontsize=9)
    return figure
