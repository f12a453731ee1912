"""What each row of the run log must hold beyond its schema, and the ice that it takes from its sheet."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations
from typing import Any

import pandas as pd

from icebasin.findings import Finding, error, warning
from icebasin.settings import Settings

Row = dict[str, Any]
SHAFT_QUANTITIES = ("rate", "thrust", "torque")


def rows_of(frame: pd.DataFrame) -> list[Row]:
    """Each row's filled cells."""
    return [{key: cell for key, cell in row.items() if pd.notna(cell)} for row in frame.to_dict("records")]


def needed_channels(kind: str, propulsors: list[str]) -> list[str]:
    if kind == "breakthrough":
        return ["deflection", "force"]
    shafts = [f"{name}_{quantity}" for name in propulsors for quantity in SHAFT_QUANTITIES]
    return ["speed", "tow_force", *(shafts if kind == "propulsion" else [])]


def with_sheet(row: Row, sheets: Mapping[str, Row], settings: Settings) -> Row:
    """`row` with the ice properties that it leaves to its sheet or to `[basin]`."""
    if row.get("kind") != "breakthrough" and row["ice"] == "open":
        return row
    sheet = sheets.get(row.get("sheet", ""), {})
    basin = settings.basin.model_dump(include={"flexural_strength", "elastic_modulus"}, exclude_none=True)
    ice = {key: sheet[key] for key in ("thickness", "flexural_strength", "elastic_modulus") if key in sheet}
    return basin | ice | ({"ice_density": sheet["density"]} if "density" in sheet else {}) | row


def check_row(row: Row, line: int, sheets: Mapping[str, Row], settings: Settings) -> list[Finding]:
    """The faults of one row, which `with_sheet` has filled in."""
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
