"""The run log: its rows with the ice that they take from their sheets, and what each must hold beyond its schema."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from typing import Any

import pandas as pd

from icebasin.findings import Finding, error, errors_in, warning
from icebasin.ingest.folder import UNREAD_CELL, Folder
from icebasin.settings import Settings
from icebasin_schemas import inputs

Row = dict[str, Any]
SHAFT_QUANTITIES = ("rate", "thrust", "torque")
# A column headed "exclude" invites yes and no as well as reasons.
_NOT_EXCLUDED = ("no", "false", "0", "-", "нет", "ложь")
_ACCEPTABLE_DAMAGE = ("cut_off", "gap", "dropout", "clipped", "stuck", "spike", "log_shared", "magnitude", "wrong_sign")
# In a log these cost single samples, which then count as a dropout. In the run log they would cost a value.
_ACCEPTABLE_IN_LOG = ("not_a_number", "row_too_short", "row_too_long")


def read_run_log(source: Folder, sheets: pd.DataFrame) -> tuple[list[Row], list[Row], pd.DataFrame]:
    """The rows with their ice filled in, those that repeat a name, and the columns that are only notes, by run."""
    settings, name = source.settings, source.table_file(inputs.RUNS)
    if name is None and not (settings.escort or settings.stand_in.level or settings.stand_in.broken):
        source.findings.append(error("no_run_log"))
    frame = source.table(inputs.RUNS, name, {"condition": settings.condition_names})
    if frame is None:
        return [], [], pd.DataFrame(index=pd.Index([], dtype="string"))
    frame = frame.dropna(subset="run")
    frame["exclude"] = frame["exclude"].mask(frame["exclude"].str.lower().isin(_NOT_EXCLUDED))
    declared = inputs.RUNS.for_propulsors(settings.propulsor_names).names
    repeated = frame["run"].duplicated()
    frame, namesakes = frame[~repeated], rows_of(frame.loc[repeated, declared])
    unread = {f.line for f in errors_in(source.findings) if f.file == name and f.code in UNREAD_CELL}
    by_name = {sheet["sheet"]: sheet for sheet in rows_of(sheets)}
    rows = [_with_sheet(row, by_name, settings) for row in rows_of(frame[declared])]
    for line, row, own in zip(frame.index, rows, frame["thickness"].notna(), strict=True):
        for finding in _check_row(row, line, by_name, settings):
            if not (line in unread and finding.code.endswith("_missing")):  # such a cell is reported already
                source.findings.append(finding.placed(row["run"], name))
        row["own_thickness"] = bool(own)
    return rows, namesakes, frame.set_index("run").drop(columns=declared[1:])


def excused(findings: list[Finding], rows: list[Row]) -> list[Finding]:
    """The faults of an excluded run, and damage that its row accepts, are only warnings."""
    by_run = {row["run"]: row for row in rows}

    def is_excused(finding: Finding) -> bool:
        row = by_run.get(finding.run, {})
        if "exclude" in row:
            return finding.code != "key_twice"
        acceptable = _ACCEPTABLE_DAMAGE + (_ACCEPTABLE_IN_LOG if finding.file == row.get("file") else ())
        return finding.code in acceptable and finding.code in row.get("accept", "").lower().replace(",", " ").split()

    return [replace(f, severity="warning") if f.severity == "error" and is_excused(f) else f for f in findings]


def rows_of(frame: pd.DataFrame) -> list[Row]:
    """Each row's filled cells."""
    return [{key: cell for key, cell in row.items() if pd.notna(cell)} for row in frame.to_dict("records")]


def needed_channels(kind: str, propulsors: list[str]) -> list[str]:
    if kind == "breakthrough":
        return ["deflection", "force"]
    shafts = [f"{name}_{quantity}" for name in propulsors for quantity in SHAFT_QUANTITIES]
    return ["speed", "tow_force", *(shafts if kind == "propulsion" else [])]


def _with_sheet(row: Row, sheets: Mapping[str, Row], settings: Settings) -> Row:
    """`row` with the ice properties that it leaves to its sheet or to `[basin]`."""
    if row.get("kind") != "breakthrough" and row["ice"] == "open":
        return row
    sheet = sheets.get(row.get("sheet", ""), {})
    basin = settings.basin.model_dump(include={"flexural_strength", "elastic_modulus"}, exclude_none=True)
    ice = {key: sheet[key] for key in ("thickness", "flexural_strength", "elastic_modulus") if key in sheet}
    return basin | ice | ({"ice_density": sheet["density"]} if "density" in sheet else {}) | row


def _check_row(row: Row, line: int, sheets: Mapping[str, Row], settings: Settings) -> list[Finding]:
    """The faults of one row, which `_with_sheet` has filled in."""
    kind, found = row.get("kind"), []
    in_ice = kind == "breakthrough" or row["ice"] != "open"
    unknown_sheet = "sheet" in row and row["sheet"] not in sheets
    if unknown_sheet and (sheets or (in_ice and "thickness" not in row)):
        report = warning if "thickness" in row else error
        found.append(report("sheet_unknown", line=line, sheet=row["sheet"], known=list(sheets)[:30] or "—"))
    elif in_ice and "thickness" not in row:
        found.append(error("thickness_missing", line=line))
    if not in_ice and (row.get("thickness") or "sheet" in row):
        found.append(warning("open_with_ice", line=line))
    if kind == "propulsion" and not settings.propulsor:
        found.append(error("no_propulsor", line=line))
    if "file" not in row and kind in ("tow", "propulsion", "breakthrough"):
        needed = ["peak_force"] if kind == "breakthrough" else needed_channels(kind, settings.propulsor_names)
        if lacking := [name for name in needed if name not in row]:
            found.append(error("means_missing", line=line, columns=lacking))
    for first, last in (("start", "end"), ("zero_start", "zero_end")):
        if first in row and last in row and row[first] >= row[last]:
            found.append(error("window_reversed", line=line, first=first, last=last, start=row[first], end=row[last]))
    return found


def shared_logs(rows: list[Row], checksums: Mapping[str, str]) -> list[Finding]:
    """Runs that take the same stretch of one log, or of two identical logs. `checksums` go by run."""
    users = defaultdict(list)
    for row in rows:
        if row["run"] in checksums and "exclude" not in row:
            users[checksums[row["run"]]].append(row)
    found: dict[str, Finding] = {}
    for group in users.values():
        for one, other in combinations(group, 2):
            start = max(row.get("start", -float("inf")) for row in (one, other))
            if start < min(row.get("end", float("inf")) for row in (one, other)):
                fault = error("log_shared", run=other["run"], file=other["file"], other=one["run"], log=one["file"])
                found.setdefault(other["run"], fault)
    return list(found.values())
