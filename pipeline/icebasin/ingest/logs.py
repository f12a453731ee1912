"""Reducing all the logs of a campaign, two at a time and through the cache."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from icebasin.findings import InputError
from icebasin.ingest.cache import Cache
from icebasin.ingest.folder import Folder, locate, options_for
from icebasin.ingest.run_log import Row
from icebasin.readers.calibration import Calibration, fit_calibration
from icebasin.readers.record import read_record
from icebasin.records.reduce import reduce_record, wanted_columns
from icebasin.records.signals import Reduced
from icebasin_schemas import inputs

Progress = Callable[[str, int, int], None]
"""Is told the step that has begun, and how many of its parts are done of how many; 0 of 0 if it has none."""
# Each reader holds one log in memory, so their number bounds the peak.
_READERS = 2
# Work on a smaller log is mostly Python, where threads only get in each other's way.
_WORTH_SHARING = 2**20


def unreported(step: str, done: int, total: int) -> None:
    """The `Progress` that tells no one."""


def read_calibrations(folder: Folder) -> dict[str, Calibration]:
    log, calibrations = inputs.LOG.for_propulsors(folder.settings.propulsor_names), {}
    for name, spec in folder.settings.channels.items():
        if spec.calibration is not None and name in log.names:
            try:
                files = [folder.take(file) for file in spec.calibration.file]
                options = options_for(folder.settings, spec.calibration.file[0])
                calibrations[name] = fit_calibration(files, spec.calibration, log[name].unit, options)
            except InputError as fault:
                folder.findings += [found.placed(file=", ".join(spec.calibration.file)) for found in fault.findings]
    return calibrations


def _reader_count(folder: Folder, rows: list[Row]) -> int:
    sizes = [file.stat().st_size for row in rows if (file := locate(folder.path, row["file"]))]
    return _READERS if sum(sizes) > _WORTH_SHARING * len(sizes) else 1


def reduce_logs(
    folder: Folder, rows: list[Row], calibrations: dict[str, Calibration], cache: Cache, progress: Progress
) -> tuple[dict[str, Reduced], dict[str, str]]:
    """Each run's reduced record, and its log's checksum."""
    settings, checksums = folder.settings, {}
    # The ice is left out of the key: a corrected thickness changes no window.
    shared = settings.model_dump(mode="json", include={"channels", "reduction", "scale"})
    lines = {name: (line.slope, line.intercept) for name, line in calibrations.items()}
    ice = ("thickness", "flexural_strength", "elastic_modulus", "ice_density", "exclude", "accept")

    def reduce(row: Row) -> Reduced:
        try:
            path = folder.take(row["file"])
            checksum = checksums[row["run"]] = folder.checksums[folder.relative(path)]
            options, wanted = options_for(settings, row["file"]), wanted_columns(row, settings)
            own = {name: cell for name, cell in row.items() if name not in ice}
            key = cache.key(checksum, own, shared, lines, settings.ship.length, wanted, options.model_dump(mode="json"))
            reduced = cache.get(key)
            if reduced is None:
                record = read_record(path, wanted, settings.channels, options, calibrations)
                cache.put(key, reduced := reduce_record(record, own, settings))
        except InputError as fault:
            return Reduced(findings=fault.findings)
        return reduced

    pool, done = ThreadPoolExecutor(_reader_count(folder, rows)), {}
    try:
        for row, reduced in zip(rows, pool.map(reduce, rows), strict=True):
            done[row["run"]] = reduced
            progress("reading", len(done), len(rows))
    finally:
        pool.shutdown(cancel_futures=True)
    return done, checksums
