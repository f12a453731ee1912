"""Starting a campaign: the demo, or a draft with a run for each log that is already in the folder."""

import csv
import json
import re
from collections import Counter
from pathlib import Path

from icebasin.demo.generate import write_demo
from icebasin.findings import Finding, InputError, error, warning
from icebasin.ingest.settings_file import SETTINGS_FILE
from icebasin.readers import names
from icebasin.readers.formats import open_log
from icebasin.readers.log import Log
from icebasin.readers.options import ReadOptions
from icebasin.readers.source import LOG_SUFFIXES
from icebasin.readers.suggestion import channels_block, suggest
from icebasin.store import OUTPUT_FOLDERS
from icebasin_schemas import inputs
from icebasin_schemas.kinds import SHAFT_QUANTITIES

_HEADER = ["run", "kind", "ice", "thickness [mm]", "flexural_strength [kPa]", "file", "exclude"]
_TABLE_NAMES = {table.name for table in inputs.TABLES if table is not inputs.LOG}


def start_demo(folder: Path) -> None:
    if folder.is_dir() and any(folder.iterdir()):
        raise InputError(error("campaign_exists", file=str(folder)))
    write_demo(folder)


def draft_campaign(folder: Path) -> list[Finding]:
    """Overwrites nothing. A file that cannot be read as a log still gets a row, excluded with the reason."""
    if (folder / SETTINGS_FILE).exists():
        raise InputError(error("campaign_exists", file=str(folder)))
    folder.mkdir(parents=True, exist_ok=True)
    files, findings, rows = _candidates(folder), [], []
    stems, guesses, groups = Counter(file.stem for file in files), [], set()
    for file in files:
        relative, kind, reason = file.relative_to(folder).as_posix(), "tow", ""
        try:
            log = open_log(file, ReadOptions())
        except InputError as fault:
            reason = fault.findings[-1].text.en
            findings.append(warning("not_drafted", file=relative, reason=fault.findings[-1].text))
        else:
            if _is_ship_table(log):
                continue
            guesses.append(suggest(log))
            groups |= (shafts := _propulsor_groups(log))
            kind = "breakthrough" if "force" in guesses[-1] else "propulsion" if shafts else "tow"
        rows.append([file.stem if stems[file.stem] == 1 else relative, kind, "", "", "", relative, reason])
    if not any(file.stem.lower() == inputs.RUNS.name for file in folder.iterdir() if file.is_file()):
        with (folder / "runs.csv").open("w", encoding="utf-8-sig", newline="") as stream:
            csv.writer(stream).writerows([_HEADER, *rows])
    ours = dict.fromkeys(name for guess in guesses for name in guess)
    usual = {name: Counter(guess[name] for guess in guesses if name in guess).most_common(1)[0][0] for name in ours}
    entries = [f"[[propulsor]]\nname = {json.dumps(name, ensure_ascii=False)}" for name in sorted(groups)]
    template = (Path(__file__).parent.parent / "demo" / "template.toml").read_text(encoding="utf-8")
    (folder / SETTINGS_FILE).write_text(template + "\n\n".join([channels_block(usual), *entries]) + "\n", "utf-8")
    return findings


def _candidates(folder: Path) -> list[Path]:
    """The files that may be logs, with run 2 before run 10."""

    def is_candidate(file: Path) -> bool:
        parts = file.relative_to(folder).parts
        hidden = parts[0] in OUTPUT_FOLDERS or any(part.startswith((".", "~$")) for part in parts)
        return file.suffix.lower() in LOG_SUFFIXES and file.stem.lower() not in _TABLE_NAMES and not hidden

    files = [file for file in folder.rglob("*") if is_candidate(file) and file.is_file()]
    return sorted(files, key=lambda file: re.sub("[0-9]+", lambda digits: digits[0].zfill(20), file.as_posix()))


def _is_ship_table(log: Log) -> bool:
    """Whether the file is a propeller's curve or a waterline, which may go by any name."""
    return any(
        all(
            any(names.match(channel.name, column.name, column.unit) is not None for channel in log.channels)
            for column in table.columns
            if column.required
        )
        for table in (inputs.OPEN_WATER, inputs.WATERLINE)
    )


def _propulsor_groups(log: Log) -> set[str]:
    """The groups whose rate, thrust and torque the log has under our names."""
    thrusts = (re.fullmatch(r"(.+?)[ _]thrust", channel.name, re.IGNORECASE) for channel in log.channels)
    keys = {names.key(channel.name) for channel in log.channels}
    groups = {found[1] for found in thrusts if found}
    return {group for group in groups if all(names.key(group + quantity) in keys for quantity in SHAFT_QUANTITIES)}
