"""Looking into a laboratory's files before there is a campaign."""

import csv
import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from icebasin.demo import write_demo
from icebasin.findings import Finding, InputError, error
from icebasin.ingest.reduce import Reduced, reduce_record, wanted_columns
from icebasin.readers.formats import load_columns, open_log
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.readers.record import read_record, time_channels
from icebasin.readers.source import LOG_SUFFIXES
from icebasin.settings import Settings
from icebasin.units import measures
from icebasin_schemas import inputs

_MOST_PANELS = 16
_HINTS = {
    "speed": r"speed|veloc|скорост|^[uv]$",
    "position": r"posit|полож|^x0?$",
    "tow_force": r"force|load|drag|resist|сил|сопр|^f?x$",
    "deflection": r"deflect|displac|stroke|extens|прогиб|перемещ",
}


def describe(path: Path, options: ReadOptions) -> tuple[dict[str, Any], list[Finding]]:
    """The format, what was detected, each channel in the file's own units, and a guess at `[channels]`."""
    log = open_log(path, options)
    loaded, channels, suggested = load_columns(log, [channel.column for channel in log.channels]), [], {}
    for channel in log.channels:
        values = loaded[channel.column][np.isfinite(loaded[channel.column])]
        summary = {name: float(getattr(values, name)()) if len(values) else None for name in ("min", "max", "mean")}
        channels.append({"name": channel.name, "unit": channel.unit, "samples": len(values), **summary})
    if clocks := time_channels(log):
        suggested["time"] = clocks[0].name if len(clocks) == 1 else ""
    for name, hint in _HINTS.items():
        fitting = (c for c in log.channels if not c.unit or measures(c.unit, inputs.LOG[name].unit))
        suggested[name] = next((c.name for c in fitting if re.search(hint, c.name, re.IGNORECASE)), "")
    if suggested["deflection"] and not suggested["speed"]:
        suggested["force"] = suggested.pop("tow_force")
    found = {"format": log.format, "detected": log.detected, "channels": channels}
    return found | {"suggested": {name: source for name, source in suggested.items() if source}}, log.findings


def channels_block(suggested: dict[str, str]) -> str:
    return "\n".join(
        ["[channels]", *(f"{name} = {json.dumps(source, ensure_ascii=False)}" for name, source in suggested.items())]
    )


def preview(path: Path, options: ReadOptions, suggested: dict[str, str]) -> Reduced:
    """The record as a run with the suggested channels would reduce it."""
    row, settings = {"kind": "breakthrough" if "force" in suggested else "tow", "ice": "open"}, Settings()
    channels = {name: ChannelSpec.model_validate(source) for name, source in suggested.items()}
    try:
        reduced = reduce_record(read_record(path, wanted_columns(row, settings), channels, options, {}), row, settings)
    except InputError as fault:
        reduced = Reduced(findings=fault.findings)
    # The channels are only guessed, so what would stop a run is no fault of the file.
    return replace(
        reduced, findings=[replace(f, severity="warning") if f.severity == "error" else f for f in reduced.findings]
    )


def channels_chart(path: Path, options: ReadOptions) -> Figure:
    """The file's own channels against sample number, for when ours cannot be guessed."""
    log = open_log(path, options)
    shown = log.channels[:_MOST_PANELS]
    loaded = load_columns(log, [channel.column for channel in shown])
    figure = Figure(figsize=(8, 0.6 + 1.3 * len(shown)), layout="constrained")
    for number, channel in enumerate(shown, 1):
        axes = figure.add_subplot(len(shown), 1, number)
        axes.plot(loaded[channel.column], linewidth=0.6)
        title = f"{channel.name} [{channel.unit}]" if channel.unit else channel.name
        axes.set_title(title, loc="left", fontsize=9, parse_math=False)
    figure.supxlabel("Sample", fontsize=9)
    return figure


def start_campaign(folder: Path, demo: bool) -> None:
    """Write the demo, or a campaign to fill in with a run for each log already there. Overwrites nothing."""
    if (folder / "campaign.toml").exists() or (demo and folder.is_dir() and any(folder.iterdir())):
        raise InputError(error("campaign_exists", file=str(folder)))
    folder.mkdir(parents=True, exist_ok=True)
    if demo:
        write_demo(folder)
        return
    tables, block = [table.name for table in inputs.TABLES], "[channels]"
    rows: list[list[str]] = []
    for file in sorted(folder.rglob("*")):
        if file.is_file() and file.suffix.lower() in LOG_SUFFIXES and file.stem.lower() not in set(tables) - {"log"}:
            try:
                suggested = describe(file, ReadOptions())[0]["suggested"]
            except InputError:
                suggested = {}
            block = max(block, channels_block(suggested), key=lambda text: text.count("\n"))
            relative = file.relative_to(folder).as_posix()
            name = relative if any(row[0] == file.stem for row in rows) else file.stem
            rows.append([name, "breakthrough" if "force" in suggested else "tow", "", "", "", relative])
    if not any(file.stem.lower() == "runs" for file in folder.iterdir()):
        with (folder / "runs.csv").open("w", encoding="utf-8-sig", newline="") as stream:
            csv.writer(stream).writerows(
                [["run", "kind", "ice", "thickness [mm]", "flexural_strength [kPa]", "file"], *rows]
            )
    template = (Path(__file__).parent / "demo" / "template.toml").read_text(encoding="utf-8")
    (folder / "campaign.toml").write_text(f"{template}{block}\n", encoding="utf-8")
