"""Putting together what the steps returned: validated result tables, and the manifest."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

import icebasin
from icebasin.analyses.common.entries import Defaults, Entry, Rows, RunColumns, Untested, Unused, Used
from icebasin.findings import SEVERITIES, Finding, IcebasinError, error, info, warning
from icebasin.helpers import Helper, shared
from icebasin.ingest.campaign import Campaign
from icebasin.results import RESULTS_FORMAT, Results
from icebasin.wording import Text, say
from icebasin_schemas import Table
from icebasin_schemas.results import TABLES
from icebasin_schemas.validate import conform, find_faults

_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "pandera", "pydantic", "matplotlib", "typst")
_ROUNDING = 1e-8  # roots are found no closer than this
_SYNTHETIC_WORDS = ("synthetic", "синтетич")


def assemble(campaign: Campaign, entries: Sequence[Entry], stage: str, helper: Helper | None = None) -> Results:
    entries = list(dict.fromkeys([*campaign.findings, *entries]))
    frames = _tables(entries)
    frames["runs"] = _runs(campaign.runs, entries)
    frames["sheets"] = campaign.sheets
    frames["traces"] = campaign.traces
    frames["zeros"] = campaign.zeros
    frames["trims"] = campaign.trims
    frames["review"] = campaign.review
    frames["calibrations"] = campaign.calibrations
    frames["findings"] = _findings(entries)
    results = Results({}, _manifest(campaign, entries, stage))
    names = [name for name in TABLES if name == "findings" or len(frames.get(name, ()))]
    checks = [partial(_validated, results.schema(name), frames[name]) for name in names]
    for name, check in zip(names, shared(checks, helper), strict=True):
        results.tables[name] = check()
    return results


def _validated(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    frame = conform(table, frame.replace([np.inf, -np.inf], np.nan))
    frame = _without_zero_width(frame, table.names)
    faults = find_faults(table, frame)
    if faults:
        raise IcebasinError(error("result_invalid", table=table.name, fault=faults[0]))
    return frame


def add_findings(results: Results, findings: Sequence[Finding]) -> None:
    """Enter findings that rest on the finished tables, each after the others of its severity."""
    if not findings:
        return
    added = conform(results.schema("findings"), _findings(findings))
    every = pd.concat([results.findings, added])
    rank = every["severity"].map(SEVERITIES.index).to_numpy(int)
    results.tables["findings"] = every.iloc[np.argsort(rank, kind="stable")].reset_index(drop=True)


def usage(runs: pd.DataFrame, entries: Sequence[Entry]) -> list[Entry]:
    """Which segments were used, why a sound run was not, and which analyses had no runs."""
    used = pd.Series(False, runs.index)
    reasons: dict[int, Text] = {}
    for entry in entries:
        if isinstance(entry, Used):
            used[entry.index] = True
        if isinstance(entry, Unused):
            reasons |= dict.fromkeys(entry.index, entry.reason)
    found: list[Entry] = [RunColumns(used.to_frame("used"))]
    told = {(entry.run, entry.text) for entry in entries if isinstance(entry, Finding)}
    left_out = runs[(runs["status"] == "ok") & ~runs["run"].isin(runs["run"][used])]
    for row, run in left_out.drop_duplicates("run").iterrows():
        reason = reasons.get(row, say("unused_kind", kind=run["kind"], ice=run["ice"]))
        if (run["run"], reason) not in told:
            found.append(warning("run_unused", run=run["run"], reason=reason))
    untested = [say(f"analysis_{entry.analysis}") for entry in entries if isinstance(entry, Untested)]
    if untested:
        found.append(info("lacks_runs", analyses=untested))
    return found


def _without_zero_width(frame: pd.DataFrame, declared: Sequence[str]) -> pd.DataFrame:
    """Empty both ends of an interval where no drawn error moves the value, which does not make it certain.

    A value that is zero in every draw, such as a beset ship's speed, keeps its ends.
    """
    emptied = {}
    for low in declared:
        high = low.removesuffix("_low") + "_high"
        if low.endswith("_low") and high in declared:
            has_no_width = np.isclose(frame[low], frame[high], rtol=_ROUNDING, atol=0) & (frame[high] != 0)
            emptied[low] = frame[low].mask(has_no_width)
            emptied[high] = frame[high].mask(has_no_width)
    return frame.assign(**emptied)


def _tables(entries: Sequence[Entry]) -> dict[str, pd.DataFrame]:
    parts = defaultdict(list)
    for entry in entries:
        if isinstance(entry, Rows):
            parts[entry.table].append(entry)
    undeclared = set(parts) - set(TABLES)
    if undeclared:
        raise RuntimeError(f"no schema declares the tables {sorted(undeclared)}")
    return {table: _joined(own) for table, own in parts.items()}


def _joined(parts: Sequence[Rows]) -> pd.DataFrame:
    """The parts one under another. What a part has no column for is empty."""
    cells: dict[str, list[Any]] = {name: [] for part in parts for name in part.columns}
    for part in parts:
        length = len(next(iter(part.columns.values())))
        for name, column in cells.items():
            column += part.columns[name].tolist() if name in part.columns else [None] * length
    return pd.DataFrame(cells)


def _runs(segments: pd.DataFrame, entries: Sequence[Entry]) -> pd.DataFrame:
    runs = segments.copy()
    for entry in entries:
        if isinstance(entry, RunColumns):
            for name, values in entry.frame.items():
                runs.loc[values.index, name] = values
    return runs


def _findings(entries: Sequence[Entry]) -> pd.DataFrame:
    findings = [entry for entry in entries if isinstance(entry, Finding)]
    findings.sort(key=lambda finding: SEVERITIES.index(finding.severity))
    return pd.DataFrame(
        {
            "severity": finding.severity,
            "run": finding.run,
            "file": finding.file,
            "message": finding.text.en,
            "message_ru": finding.text.ru,
            "code": finding.code,
        }
        for finding in findings
    )


def _manifest(campaign: Campaign, entries: Sequence[Entry], stage: str) -> dict[str, Any]:
    settings = campaign.settings
    for entry in entries:
        if isinstance(entry, Defaults):
            settings = entry.applied_to(settings)
    title = (settings.title or "").lower()
    return {
        "format": RESULTS_FORMAT,
        "campaign": campaign.name,
        "stage": stage,
        "fingerprint": campaign.fingerprint,
        "synthetic": settings.synthetic or any(word in title for word in _SYNTHETIC_WORDS),
        "versions": {"icebasin": icebasin.__version__} | {name: version(name) for name in _LIBRARIES},
        "settings": settings.model_dump(mode="json", by_alias=True),
        "inputs": campaign.checksums,
    }
