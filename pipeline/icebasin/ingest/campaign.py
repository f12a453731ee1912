"""Reading a whole campaign, with all its faults gathered before any is reported."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import icebasin
from icebasin.findings import Finding, InputError, errors_in, info, warning
from icebasin.ingest import run_log, ship_tables
from icebasin.ingest.cache import Cache, digest, program_digest
from icebasin.ingest.folder import Folder
from icebasin.ingest.logs import Progress, read_calibrations, reduce_logs, unreported
from icebasin.ingest.plausibility import implausible
from icebasin.ingest.run_log import Row
from icebasin.ingest.settings_file import SETTINGS_FILE, read_settings
from icebasin.ingest.sheets import local_thickness, summarise_sheets
from icebasin.physics.propeller import OpenWaterCurve
from icebasin.readers.calibration import Calibration
from icebasin.records.signals import Reduced
from icebasin.settings import Settings
from icebasin_schemas import inputs, results
from icebasin_schemas.validate import conform


@dataclass(frozen=True)
class Campaign:
    """Validated inputs in SI. `runs` has a row for each segment; `checksums` go by file."""

    name: str
    folder: Path
    settings: Settings
    runs: pd.DataFrame
    sheets: pd.DataFrame
    traces: pd.DataFrame
    calibrations: pd.DataFrame
    curves: dict[str, OpenWaterCurve]
    waterline: pd.DataFrame | None
    trials: pd.DataFrame | None
    stand_ins: dict[str, pd.DataFrame]
    checksums: dict[str, str]
    findings: list[Finding]

    @property
    def fingerprint(self) -> str:
        return digest(self.name, self.checksums, icebasin.__version__, program_digest())


def read_campaign(
    folder: Path, *, keep_going: bool = False, cache: Cache | None = None, progress: Progress = unreported
) -> Campaign:
    """Raises `InputError` with every fault. With `keep_going`, a fault that is one run's only marks that run failed."""
    source = Folder(folder, *read_settings(folder))
    settings = source.settings
    source.take(SETTINGS_FILE)
    if settings.report.logo:
        try:
            source.take(settings.report.logo)
        except InputError as fault:
            source.findings += fault.findings
    curves, calibrations = ship_tables.read_curves(source), read_calibrations(source)
    waterline, trials = ship_tables.read_waterline(source), ship_tables.read_trials(source)
    stand_ins = ship_tables.read_stand_ins(source)
    measured = source.table(inputs.SHEETS, source.table_file(inputs.SHEETS))
    beams = source.table(inputs.BEAMS, source.table_file(inputs.BEAMS))
    sheets, found = summarise_sheets(measured, beams, settings.basin.water_density)
    source.findings += found

    rows, namesakes, notes = run_log.read_run_log(source, sheets)
    with_logs = [row for row in rows if "file" in row and row.get("kind") in inputs.RUNS["kind"].choices]
    reduced, checksums = reduce_logs(source, with_logs, calibrations, cache or Cache(None), progress)
    for row in with_logs:
        source.findings += [finding.placed(row["run"], row["file"]) for finding in reduced[row["run"]].findings]
    source.findings += run_log.shared_logs(with_logs, checksums)
    segments = [segment for row in rows for segment in _segments(source, row, reduced.get(row["run"]), measured)]
    counts = Counter(segment["run"] for segment in segments)
    for row in namesakes:  # they fail with the run whose name they repeat, and are listed under it
        counts[row["run"]] += 1
        segments.append(row | {"segment": counts[row["run"]], "unreduced": True})
    faulty = {finding.run for finding in errors_in(run_log.excused(source.findings, rows))}
    checkable = [s for s in segments if s["run"] not in faulty and "exclude" not in s and not s.get("unreduced")]
    runs_file = source.table_file(inputs.RUNS)
    source.findings += [finding.placed(file=runs_file) for finding in implausible(checkable, settings, curves)]

    findings = list(dict.fromkeys(run_log.excused(source.findings, rows)))
    faults = errors_in(findings)
    if any(fault.run is None or not keep_going for fault in faults):
        raise InputError(*faults, *(finding for finding in findings if finding.severity == "warning"))
    failed = {fault.run for fault in faults}
    for segment in segments:
        unusable = segment.pop("unreduced", False) or segment["run"] in failed
        segment["status"] = "excluded" if "exclude" in segment else "failed" if unusable else "ok"
    table = results.RUNS.for_propulsors(settings.propulsor_names)
    runs = conform(table, pd.DataFrame(segments)).reindex(columns=table.names)
    runs = runs.join(notes.rename(columns=lambda name: f"{name} (note)" if name in table.names else name), on="run")
    drawn = _traces(reduced), _calibration_points(calibrations)
    files = dict(sorted(source.checksums.items()))
    name = folder.resolve().name
    return Campaign(name, folder, settings, runs, sheets, *drawn, curves, waterline, trials, stand_ins, files, findings)


def _segments(source: Folder, row: Row, reduced: Reduced | None, measured: pd.DataFrame | None) -> list[Row]:
    row = dict(row)
    own_thickness = row.pop("own_thickness")
    if row.get("kind") == "breakthrough":
        row["ice"] = "level"
    else:
        del row["direction"]
    if reduced is None or not reduced.segments:
        return [row | {"segment": 1, "unreduced": "file" in row}]
    segments = []
    for number, means in enumerate(reduced.segments, 1):
        segment = row | means | {"segment": number}
        positions = segment.pop("positions", None)
        if positions and "sheet" in row and "thickness" in row and not own_thickness:
            local = local_thickness(measured, row["sheet"], *positions)
            if np.isfinite(local):
                segment["thickness"] = local
                source.findings.append(info("local_thickness", sheet=row["sheet"]))
        segments.append(segment)
    if "speed" in row and not any(abs(s["speed"] - row["speed"]) <= 0.1 * row["speed"] + 2e-3 for s in segments):
        logged = [segment["speed"] for segment in segments]
        source.findings.append(warning("speed_differs", run=row["run"], stated=row["speed"], logged=logged))
    return segments


def _traces(reduced: dict[str, Reduced]) -> pd.DataFrame:
    columns: dict[str, list[object]] = defaultdict(list)
    for run, record in reduced.items():
        for channel, trace in record.traces.items():
            count = len(trace["x"])
            for name, cells in (
                {"run": [run] * count, "channel": [channel] * count, "point": range(count)} | trace
            ).items():
                columns[name] += cells
    return pd.DataFrame(columns)


def _calibration_points(calibrations: dict[str, Calibration]) -> pd.DataFrame:
    units = {column.name.removeprefix("P_"): column.unit for column in inputs.LOG.columns}
    return pd.DataFrame(
        {"channel": name, "point": point, "signal": signal, "load": load, "slope": line.slope}
        | {
            "intercept": line.intercept,
            "residual": line.residual,
            "unit": units.get(name) or units[name.split("_")[-1]],
        }
        for name, line in calibrations.items()
        for point, (signal, load) in enumerate(zip(line.signal, line.load, strict=True))
    )
