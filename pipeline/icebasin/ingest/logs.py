"""Reducing all the logs of a campaign, several at a time and through the cache."""

from collections import defaultdict, deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import NamedTuple

from icebasin.findings import Finding, InputError
from icebasin.helpers import Helper, helpers
from icebasin.ingest.cache import Cache, Memory, digest
from icebasin.ingest.calibrations import calibrations_for
from icebasin.ingest.idle_in_logs import idle_in_every_log, idle_in_record, is_about_idle_setting
from icebasin.ingest.loaded_zeros import check_loaded_zeros
from icebasin.ingest.log_helpers import LOGS_FOR_A_HELPER
from icebasin.ingest.reading import Reading
from icebasin.ingest.shared_logs import check_shared_logs
from icebasin.readers.calibration import Calibration
from icebasin.readers.options import ChannelSpec
from icebasin.readers.record import Record, read_record
from icebasin.records.ice_free_stroke import ICE_FREE_STROKE, read_ice_free_stroke
from icebasin.records.reduce import Examined, examine_record, wanted_columns
from icebasin.records.signals import Reduced, Row
from icebasin.records.zero_record import read_zero_record
from icebasin.records.zeros import FILE_READINGS
from icebasin_schemas import Column
from icebasin_schemas.kinds import RUN_KINDS

Progress = Callable[[str, int, int], None]
"""Is told the step that has begun, and how many of its parts are done of how many; 0 of 0 if it has none."""
# Each reader holds one log in memory, so their number bounds the peak.
_READERS = 2
# Work on a smaller log is mostly Python, where threads only get in each other's way.
_WORTH_SHARING = 2**20
# Once so many logs were not in the cache, the rest are probably not either.
_MISSES_WHEN_COLD = 5
# These change no window, so correcting one leaves the cached record good.
_NO_PART_IN_REDUCTION = ("thickness", "flexural_strength", "elastic_modulus", "ice_density", "exclude", "accept")


def unreported(step: str, done: int, total: int) -> None:
    """The `Progress` that tells no one."""


def reduce_logs(
    reading: Reading,
    rows: list[Row],
    calibrations: dict[str, Calibration],
    cache: Memory | None = None,
    progress: Progress = unreported,
) -> dict[str, Reduced]:
    """The reduced record of each run that has a log, by run."""
    rows = [row for row in rows if "file" in row and row.get("kind") in RUN_KINDS]
    zero_files = _read_zero_files(reading, rows, calibrations)
    rows_of_file = defaultdict(list)
    for row in rows:
        rows_of_file[row["file"]].append(row)
    files = list(rows_of_file.values())
    reducer = _Reducer(reading, calibrations, zero_files, cache)
    total_size = sum(reading.source.size(file) or 0 for file in rows_of_file)
    reduce_files = _in_threads if total_size > _WORTH_SHARING * len(files) else _with_helpers
    finished: dict[str, Reduced] = {}
    with closing(reduce_files(reducer, files)) as reduced_files:
        for reduced_runs in reduced_files:
            finished |= reduced_runs
            progress("reading", len(finished), len(rows))
    checksums = {row["run"]: reading.taken[row["file"]].checksum for row in rows if row["file"] in reading.taken}
    records = {row["run"]: finished[row["run"]] for row in rows}
    for row in rows:
        own = [finding for finding in records[row["run"]].findings if not is_about_idle_setting(finding)]
        reading.note(*own, run=row["run"], file=row["file"])
    reading.note(*idle_in_every_log(reading, rows, records))
    reading.note(*check_shared_logs(rows, checksums, records))
    check_loaded_zeros(reading, rows, records)
    return records


@dataclass(frozen=True)
class _Reducer:
    reading: Reading
    calibrations: dict[str, Calibration]
    zero_files: "dict[str, _ZeroFile]"
    cache: Memory | None

    def reduce_file(self, rows: list[Row]) -> dict[str, Reduced]:
        """The `rows` that share one log, by run."""
        file = rows[0]["file"]
        try:
            log = _Log(self.reading, file, self.reading.channels_for(file), self.calibrations)
        except InputError as fault:
            return {row["run"]: Reduced(findings=fault.findings) for row in rows}
        return {row["run"]: _reduce_row(log, row, self.zero_files.get(row["run"]), self.cache) for row in rows}

    def fill_cache(self, rows: list[Row]) -> None:
        """For a helper, which need send nothing back."""
        self.reduce_file(rows)

    @property
    def has_cold_cache(self) -> bool:
        return isinstance(self.cache, Cache) and self.cache.misses >= _MISSES_WHEN_COLD


def _in_threads(reducer: _Reducer, files: list[list[Row]]) -> Generator[dict[str, Reduced], None, None]:
    pool = ThreadPoolExecutor(_READERS)
    try:
        yield from pool.map(reducer.reduce_file, files)
    finally:
        pool.shutdown(cancel_futures=True)


def _with_helpers(reducer: _Reducer, files: list[list[Row]]) -> Generator[dict[str, Reduced], None, None]:
    """While this process works from the start of a long list, others fill the cache from its end."""
    left = deque(files)
    while left and not reducer.has_cold_cache:
        yield reducer.reduce_file(left.popleft())
    with helpers(len(left) // LOGS_FOR_A_HELPER) as started:
        if started:
            yield from _from_both_ends(reducer, left, started)
        else:
            yield from map(reducer.reduce_file, left)


def _from_both_ends(reducer: _Reducer, left: deque[list[Row]], started: list[Helper]) -> Iterator[dict[str, Reduced]]:
    """Takes the last file from the cache if a helper has put it there, and otherwise reduces the first."""
    count = len(started)
    last_first = [partial(reducer.fill_cache, rows) for rows in reversed(left)]
    done = [helper.begin(last_first[number::count]) for number, helper in enumerate(started)]
    # This process will need these too, and if it loaded them later the helpers would stand idle.
    for module in started[0].modules:
        import_module(module)
    taken_back = 0
    while left:
        place, number = divmod(taken_back, count)
        if place in done[number]:
            taken_back += 1
            yield reducer.reduce_file(left.pop())
        else:
            yield reducer.reduce_file(left.popleft())
    started[0].begin([])  # it may be a borrowed one, which goes on running


class _Log:
    """One log with the settings for reading it. It is parsed when first needed, and once for all rows of a kind."""

    def __init__(
        self, reading: Reading, file: str, channels: dict[str, ChannelSpec], calibrations: dict[str, Calibration]
    ) -> None:
        self.settings = reading.settings
        self.input = reading.take(file)
        self.options = reading.options_for(file)
        self.channels = channels
        self.calibrations = calibrations_for(reading, channels, calibrations)
        self._records: dict[tuple[str, ...], Record] = {}

    def record(self, wanted: list[Column]) -> Record:
        names = tuple(column.name for column in wanted)
        if names not in self._records:
            content = self.input.content
            self._records[names] = read_record(content, wanted, self.channels, self.options, self.calibrations)
        return self._records[names]

    def depends_on(self) -> tuple[object, ...]:
        """All that the parsed record depends on."""
        return (
            self.input.checksum,
            self.options.model_dump(mode="json"),
            {name: spec.model_dump(mode="json") for name, spec in self.channels.items()},
            {name: (line.slope, line.intercept) for name, line in self.calibrations.items()},
        )


class _ZeroFile(NamedTuple):
    """What a run's `zero_file` adds to its row. `cells` is None if it could not be read."""

    cells: Row | None
    findings: list[Finding]


_NO_ZERO_FILE = _ZeroFile({}, [])


def _read_zero_files(reading: Reading, rows: list[Row], calibrations: dict[str, Calibration]) -> dict[str, _ZeroFile]:
    """By run."""
    logs: dict[tuple[str, str], _Log] = {}
    zero_files = {}
    for row in rows:
        if "zero_file" not in row:
            continue
        file = row["zero_file"]
        # A zero must have the sign and the cells of the force that it is taken from.
        channels = reading.channels_for(row["file"], file)
        key = file, repr(channels)
        try:
            if key not in logs:
                logs[key] = _Log(reading, file, channels, calibrations)
            record = logs[key].record(wanted_columns(row, reading.settings))
            cells, findings = _zero_cells(record, row), record.findings
        except InputError as fault:
            cells, findings = None, fault.findings
        zero_files[row["run"]] = _ZeroFile(cells, [finding.placed(file=file) for finding in findings])
    return zero_files


def _zero_cells(record: Record, row: Row) -> Row:
    if RUN_KINDS[row["kind"]].is_diagram:
        return {ICE_FREE_STROKE: read_ice_free_stroke(record, row["zero_file"])}
    return {FILE_READINGS: read_zero_record(record)}


def _reduce_row(log: _Log, row: Row, zero_file: _ZeroFile | None, cache: Memory | None) -> Reduced:
    zero_file = zero_file or _NO_ZERO_FILE
    if zero_file.cells is None:
        return Reduced(findings=zero_file.findings)
    row = _to_reduce(row, zero_file.cells)
    try:
        if cache is None:
            reduced = _examine(log, row).reduced
        else:
            reduced = cache.recall(_depends_on(log, row), lambda: _examine(log, row).reduced)
    except InputError as fault:
        reduced = Reduced(findings=fault.findings)
    return replace(reduced, findings=[*zero_file.findings, *reduced.findings])


def _to_reduce(row: Row, zero_cells: Row) -> Row:
    """As part of the row, the readings of a zero file are part of the cache's key too."""
    return {name: cell for name, cell in row.items() if name not in _NO_PART_IN_REDUCTION} | zero_cells


def _examine(log: _Log, row: Row) -> Examined:
    record = log.record(wanted_columns(row, log.settings))
    examined = examine_record(record, row, log.settings)
    if examined.reduced.segments:  # or else a fault says what is missing
        examined.reduced.findings += idle_in_record(record, log.channels, log.options)
    return examined


def _depends_on(log: _Log, row: Row) -> object:
    settings = log.settings
    # The ship's dimensions set the entry, and the force that passes for open water.
    # A condition may be astern, and the shafts' count sets the thrust.
    used_settings = settings.model_dump(mode="json", include={"reduction", "scale", "ship", "condition", "propulsor"})
    channels = [column.name for column in wanted_columns(row, settings)]
    return log.depends_on(), row, channels, used_settings


class LogInMemory:
    """One run's log kept in memory, to be reduced again as the engineer's choices change."""

    def __init__(self, reading: Reading, row: Row, calibrations: dict[str, Calibration]) -> None:
        """Parses nothing yet. Raises `InputError` if the log is not there."""
        self._log = _Log(reading, row["file"], reading.channels_for(row["file"]), calibrations)
        self._zero_file = _read_zero_files(reading, [row], calibrations).get(row["run"], _NO_ZERO_FILE)
        self.checksum = self._log.input.checksum
        self.key = digest(_depends_on(self._log, row | (self._zero_file.cells or {})))

    def examine(self, row: Row, cache: Memory) -> Examined:
        """As `reduce_logs` would, which then finds the answer in `cache`. Raises `InputError` if it cannot be read."""
        zero_file = self._zero_file if "zero_file" in row else _NO_ZERO_FILE
        row = _to_reduce(row, zero_file.cells or {})
        examined = _examine(self._log, row)
        if zero_file.cells is None:
            return examined._replace(reduced=Reduced(findings=zero_file.findings))
        reduced = cache.recall(_depends_on(self._log, row), lambda: examined.reduced)
        own = [finding for finding in reduced.findings if not is_about_idle_setting(finding)]
        return examined._replace(reduced=replace(reduced, findings=[*zero_file.findings, *own]))
