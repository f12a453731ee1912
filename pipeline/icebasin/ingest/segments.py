"""The run log and the reduced records together: a row for each steady segment."""

from collections import Counter
from collections.abc import Collection

import numpy as np
import pandas as pd

from icebasin.findings import error, info, warning
from icebasin.ingest.reading import Reading
from icebasin.ingest.reviewed_runs import NUMBERED
from icebasin.ingest.run_log import RunLog, ice_of
from icebasin.ingest.sheets import local_thickness
from icebasin.records.signals import Reduced, Row
from icebasin.settings import Settings
from icebasin.stats.blocks import Outline
from icebasin_schemas import results
from icebasin_schemas.kinds import RUN_KINDS
from icebasin_schemas.results.shared import TRIMS, ZEROS
from icebasin_schemas.validate import conform

# How far the logged speed may be from the stated one: a share of it, and m/s on top for a run at rest.
_SPEED_SHARE, _SPEED_MARGIN = 0.1, 2e-3


def list_segments(
    reading: Reading, run_log: RunLog, records: dict[str, Reduced], measured_ice: pd.DataFrame | None
) -> list[Row]:
    """Every run has at least one. Its `status` is "failed" where there are no means to be had."""
    segments = []
    for row in run_log.rows:
        record = records.get(row["run"], Reduced())
        own = _segments_of(_as_tested(row), record)
        if record.segments:
            _compare_speeds(reading, row, own)
            _check_direction(reading, row, own[0])
        if row["run"] not in run_log.own_thickness:
            for segment in own:
                _take_local_thickness(reading, segment, measured_ice)
        segments += own
    counts = Counter(segment["run"] for segment in segments)
    for row in run_log.namesakes:  # they fail with the run whose name they repeat, and are listed under it
        counts[row["run"]] += 1
        segments.append(row | {"segment": counts[row["run"]], "status": _status(row, has_means=False)})
    return segments


def _as_tested(row: Row) -> Row:
    """Without the defaults that do not apply to its kind of test."""
    row = row | {"ice": ice_of(row)}
    kind = RUN_KINDS.get(row.get("kind", ""))
    if kind is None or not kind.is_diagram:
        del row["direction"]
    if kind is not None and kind.is_free:
        row.setdefault("tow_force", 0.0)
    return row


def _segments_of(row: Row, record: Reduced) -> list[Row]:
    if not record.segments:
        return [row | {"segment": 1, "status": _status(row, has_means="file" not in row)}]
    segments = []
    for means, (number, reason) in zip(record.segments, row.get(NUMBERED) or _in_turn(record), strict=True):
        segment = row | means | {"segment": number}
        if reason:
            segment["exclude"] = reason
        segments.append(segment | {"status": _status(segment, has_means=True)})
    return segments


def _in_turn(record: Reduced) -> list[tuple[int, str]]:
    return [(number, "") for number in range(1, len(record.segments) + 1)]


def _status(row: Row, *, has_means: bool) -> str:
    if "exclude" in row:
        return "excluded"
    return "ok" if has_means else "failed"


def _take_local_thickness(reading: Reading, segment: Row, measured_ice: pd.DataFrame | None) -> None:
    if not {"positions", "sheet", "thickness"} <= segment.keys():
        return
    thickness = local_thickness(measured_ice, segment["sheet"], *segment["positions"])
    if np.isfinite(thickness):
        segment["thickness"] = thickness
        reading.note(info("local_thickness", sheet=segment["sheet"]))


def _compare_speeds(reading: Reading, row: Row, segments: list[Row]) -> None:
    if "speed" not in row:
        return
    stated = row["speed"]
    logged = [segment["speed"] for segment in segments]
    if not any(abs(speed - stated) <= _SPEED_SHARE * stated + _SPEED_MARGIN for speed in logged):
        reading.note(warning("speed_differs", run=row["run"], stated=stated, logged=logged))


def _check_direction(reading: Reading, row: Row, segment: Row) -> None:
    """A stretch may be given from its higher end only for a carriage that runs down the tank's scale."""
    if not {"positions", "start_position", "end_position"} <= segment.keys():
        return
    start, end = row["start_position"], row["end_position"]
    first, last = segment["positions"]
    if start > end and last > first:
        reading.note(error("stretch_reversed", start=start, end=end), run=row["run"], file=row["file"])


def runs_table(segments: list[Row], failed: Collection[str], notes: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The `runs` table as far as ingest fills it, followed by the run log's notes."""
    table = results.RUNS.for_propulsors(settings.propulsor_names)
    runs = conform(table, pd.DataFrame(segments).reindex(columns=table.names))
    runs.loc[runs["run"].isin(failed) & (runs["status"] == "ok"), "status"] = "failed"
    clashing = {name: f"{name} (note)" for name in notes.columns if name in table.names}
    return runs.join(notes.rename(columns=clashing), on="run")


def zeros_table(records: dict[str, Reduced]) -> pd.DataFrame:
    rows = [zero | {"run": run} for run, record in records.items() for zero in record.zeros]
    return conform(ZEROS, pd.DataFrame(rows).reindex(columns=ZEROS.names))


def trims_table(records: dict[str, Reduced]) -> pd.DataFrame:
    rows = [trim | {"run": run} for run, record in records.items() for trim in record.trims]
    return conform(TRIMS, pd.DataFrame(rows).reindex(columns=TRIMS.names))


def traces_table(records: dict[str, Reduced]) -> pd.DataFrame:
    traces = {(run, channel): trace for run, record in records.items() for channel, trace in record.traces.items()}
    if not traces:
        return pd.DataFrame()
    counts = [len(trace.x) for trace in traces.values()]
    names = pd.DataFrame(list(traces), columns=["run", "channel"])
    table = names.loc[names.index.repeat(counts)].reset_index(drop=True)
    table["point"] = np.concatenate([np.arange(count) for count in counts])
    return table.assign(**Outline(*np.hstack(list(traces.values())))._asdict())
