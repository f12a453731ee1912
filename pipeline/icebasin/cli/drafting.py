"""Starting a campaign: the demo, or a draft with a run for each log that is already in the folder."""

import csv
import io
import json
import os
import re
from collections import Counter, defaultdict
from pathlib import Path

from icebasin.demo.generate import write_demo
from icebasin.findings import Finding, InputError, error, warning
from icebasin.ingest.settings_file import SETTINGS_FILE
from icebasin.readers import names
from icebasin.readers.formats import open_log
from icebasin.readers.log import Log
from icebasin.readers.options import ReadOptions, Source
from icebasin.readers.source import LOG_SUFFIXES, TABLE_SUFFIXES
from icebasin.readers.suggestion import channels_block, suggest
from icebasin.store import OUTPUT_FOLDERS
from icebasin.store.disk import discard, replace_files, writing
from icebasin_schemas import Table, inputs
from icebasin_schemas.kinds import SHAFT_QUANTITIES, likeliest_kind

_TEMPLATE = Path(__file__).parent.parent / "demo" / "template.toml"
_HEADER = ["run", "kind", "ice", "thickness [mm]", "flexural_strength [kPa]", "file", "exclude"]


def start_demo(folder: Path) -> None:
    if folder.is_dir() and any(folder.iterdir()):
        raise InputError(error("campaign_exists", file=str(folder)))
    try:
        with writing(folder):
            write_demo(folder)
    except BaseException:  # half a demo would stand in the way of the next attempt
        for entry in list(folder.glob("*")):
            discard(entry)
        raise


def draft_campaign(folder: Path) -> list[Finding]:
    """Overwrites nothing. A file that cannot be read as a log still gets a row, excluded with the reason."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
    if any(entry.name.casefold() == SETTINGS_FILE for entry in folder.iterdir()):
        raise InputError(error("campaign_exists", file=str(folder)))
    files = _possible_logs(folder)
    stems = Counter(file.stem for file in files)
    findings = []
    rows = []
    suggestions = []
    groups: set[str] = set()
    for file in files:
        relative = file.relative_to(folder).as_posix()
        row = {"run": file.stem, "kind": likeliest_kind(is_diagram=False), "file": relative}
        if stems[file.stem] > 1:
            row["run"] = relative
        try:
            log = open_log(file, ReadOptions())
        except InputError as fault:
            reason = fault.findings[-1].text
            findings.append(warning("not_drafted", file=relative, reason=reason))
            rows.append(row | {"exclude": reason.en})
            continue
        log.close()  # only its channels are wanted
        if _is_ship_table(log):
            continue
        suggested = suggest(log)
        groups_in_log = _propulsor_groups(log)
        row["kind"] = likeliest_kind(is_diagram="force" in suggested, has_shafts=bool(groups_in_log))
        rows.append(row)
        suggestions.append(suggested)
        groups |= groups_in_log

    contents = {}
    if not _has_run_log(folder):
        contents[folder / "runs.csv"] = _run_log(rows)
    contents[folder / SETTINGS_FILE] = _settings(_commonest_sources(suggestions), groups)
    replace_files(contents)
    return findings


def _possible_logs(folder: Path) -> list[Path]:
    """The files that may be logs, with run 2 before run 10."""
    files = []
    for file in folder.rglob("*"):
        parts = file.relative_to(folder).parts
        is_output = parts[0] in OUTPUT_FOLDERS
        is_hidden = any(part.startswith((".", "~$")) for part in parts)
        is_table = file.stem.lower() in inputs.TABLE_NAMES
        if is_output or is_hidden or is_table:
            continue
        if file.suffix.lower() in LOG_SUFFIXES and file.is_file():
            files.append(file)
    return sorted(files, key=_with_padded_numbers)


def _with_padded_numbers(file: Path) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), file.as_posix())


def _is_ship_table(log: Log) -> bool:
    """Whether the file is a propeller's curve or a waterline, which may go by any name."""
    return _has_required_columns(log, inputs.OPEN_WATER) or _has_required_columns(log, inputs.WATERLINE)


def _has_required_columns(log: Log, table: Table) -> bool:
    for column in table.columns:
        matches = (names.match(channel.name, column.name, column.unit) for channel in log.channels)
        if column.required and all(match is None for match in matches):
            return False
    return True


def _propulsor_groups(log: Log) -> set[str]:
    """The groups whose rate, thrust and torque the log has under our names."""
    keys = {names.key(channel.name) for channel in log.channels}
    groups = set()
    for channel in log.channels:
        thrust = re.fullmatch(r"(?P<group>.+?)[ _]thrust", channel.name, re.IGNORECASE)
        if thrust is None:
            continue
        group = thrust["group"]
        if all(names.key(group + quantity) in keys for quantity in SHAFT_QUANTITIES):
            groups.add(group)
    return groups


def _commonest_sources(suggestions: list[dict[str, Source]]) -> dict[str, Source]:
    """For each of our channels, the name that most of the logs give it."""
    votes: defaultdict[str, Counter[Source]] = defaultdict(Counter)
    for suggested in suggestions:
        for ours, theirs in suggested.items():
            votes[ours][theirs] += 1
    return {ours: max(counts, key=lambda theirs: counts[theirs]) for ours, counts in votes.items()}


def _has_run_log(folder: Path) -> bool:
    """A link counts even if it leads nowhere today. An empty runs.csv does not."""
    for file in folder.iterdir():
        is_table = file.stem.lower() == inputs.RUNS.name and file.suffix.lower() in TABLE_SUFFIXES
        if is_table and (file.name != "runs.csv" or file.is_symlink() or file.stat().st_size > 0):
            return True
    return False


def _run_log(rows: list[dict[str, str]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, _HEADER)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _settings(channels: dict[str, Source], groups: set[str]) -> bytes:
    blocks = [channels_block(channels)]
    for group in sorted(groups):
        quoted = json.dumps(group, ensure_ascii=False)
        blocks.append(f"[[propulsor]]\nname = {quoted}")
    template = _TEMPLATE.read_text(encoding="utf-8")
    text = template + "\n\n".join(blocks) + "\n"
    return text.replace("\n", os.linesep).encode()
