"""Reducing all the logs of a campaign, two at a time and through the cache."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from math import inf

from icebasin.findings import Finding, InputError, error
from icebasin.ingest.cache import Cache
from icebasin.ingest.reading import Reading
from icebasin.ingest.source import Input
from icebasin.readers.calibration import Calibration
from icebasin.readers.record import read_record
from icebasin.records.reduce import reduce_record, wanted_columns
from icebasin.records.signals import Reduced, Row
from icebasin_schemas.kinds import RUN_KINDS

Progress = Callable[[str, int, int], None]
"""Is told the step that has begun, and how many of its parts are done of how many; 0 of 0 if it has none."""
# Each reader holds one log in memory, so their number bounds the peak.
_READERS = 2
# Work on a smaller log is mostly Python, where threads only get in each other's way.
_WORTH_SHARING = 2**20
# These change no window, so correcting one leaves the cached record good.
_NO_PART_IN_REDUCTION = ("thickness", "flexural_strength", "elastic_modulus", "ice_density", "exclude", "accept")


def unreported(step: str, done: int, total: int) -> None:
    """The `Progress` that tells no one."""


def reduce_logs(
    reading: Reading,
    rows: list[Row],
    calibrations: dict[str, Calibration],
    cache: Cache | None = None,
    progress: Progress = unreported,
) -> dict[str, Reduced]:
    """The reduced record of each run that has a log, by run."""
    rows = [row for row in rows if "file" in row and row.get("kind") in RUN_KINDS]
    checksums: dict[str, str] = {}

    def reduce(row: Row) -> Reduced:
        try:
            log = reading.take(row["file"])
            checksums[row["run"]] = log.checksum
            return _reduce_log(reading, log, row, calibrations, cache)
        except InputError as fault:
            return Reduced(findings=fault.findings)

    records = {}
    pool = ThreadPoolExecutor(_reader_count(reading, rows))
    try:
        for row, reduced in zip(rows, pool.map(reduce, rows), strict=True):
            records[row["run"]] = reduced
            reading.note(*reduced.findings, run=row["run"], file=row["file"])
            progress("reading", len(records), len(rows))
    finally:
        pool.shutdown(cancel_futures=True)
    reading.note(*_shared_logs(rows, checksums))
    return records


def _reader_count(reading: Reading, rows: list[Row]) -> int:
    total_size = sum(reading.source.size(row["file"]) or 0 for row in rows)
    return _READERS if total_size > _WORTH_SHARING * len(rows) else 1


def _reduce_log(
    reading: Reading, log: Input, row: Row, calibrations: dict[str, Calibration], cache: Cache | None
) -> Reduced:
    settings = reading.settings
    row = {name: cell for name, cell in row.items() if name not in _NO_PART_IN_REDUCTION}
    options = reading.options_for(row["file"])
    wanted = wanted_columns(row, settings)

    def reduce() -> Reduced:
        record = read_record(log.content, wanted, settings.channels, options, calibrations)
        return reduce_record(record, row, settings)

    if cache is None:
        return reduce()
    depends_on = (
        log.checksum,
        row,
        wanted,
        options.model_dump(mode="json"),
        settings.model_dump(mode="json", include={"channels", "reduction", "scale"}),
        settings.ship.length,
        {name: (line.slope, line.intercept) for name, line in calibrations.items()},
    )
    return cache.recall(depends_on, reduce)


def _shared_logs(rows: list[Row], checksums: dict[str, str]) -> list[Finding]:
    """Runs that take the same stretch of one log, or of two identical logs. `checksums` go by run."""
    users_of_log = defaultdict(list)
    for row in rows:
        if row["run"] in checksums and "exclude" not in row:
            users_of_log[checksums[row["run"]]].append(row)
    faults: dict[str, Finding] = {}
    for users in users_of_log.values():
        for first, second in combinations(users, 2):
            if _windows_overlap(first, second):
                fault = error("log_shared", other=first["run"], log=first["file"])
                faults.setdefault(second["run"], fault.placed(second["run"], second["file"]))
    return list(faults.values())


def _windows_overlap(first: Row, second: Row) -> bool:
    start = max(first.get("start", -inf), second.get("start", -inf))
    end = min(first.get("end", inf), second.get("end", inf))
    return bool(start < end)
