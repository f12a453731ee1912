"""Telling a log's format from its first bytes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from icebasin.findings import InputError, error
from icebasin.physics import Array
from icebasin.readers import binary_log, source, text_log
from icebasin.readers.log import Log
from icebasin.readers.options import ReadOptions

_BINARY: dict[bytes, Callable[[Path], Log]] = {
    b"TDSm": binary_log.open_tdms,
    b"\x89HDF": binary_log.open_hdf5,
    b"MATLAB 7.3": binary_log.open_hdf5,
    b"MATLAB": binary_log.open_matlab,
    b"PAR1": binary_log.open_parquet,
}


@contextmanager
def _library_faults() -> Iterator[None]:
    """Each format's library fails on a damaged file with exceptions of its own choosing."""
    try:
        yield
    except InputError:
        raise
    except Exception as fault:
        raise InputError(error("file_damaged", reason=f"{type(fault).__name__}: {fault}"[:200])) from fault


def open_log(path: Path, options: ReadOptions) -> Log:
    with _library_faults():
        source.check_size(path.stat().st_size, source.LARGEST_LOG)
        with path.open("rb") as stream:
            head = stream.read(16)
        opener = next((opener for mark, opener in _BINARY.items() if head.startswith(mark)), None)
        if head[1:2] == b"\x13":  # catman's format numbers are a little over 5000
            raise InputError(error("closed_format", program="HBM catman", instead="ASCII, MATLAB"))
        if path.suffix.lower() in (".dxd", ".d7d", ".dxz", ".d7z"):
            raise InputError(error("closed_format", program="Dewesoft", instead="CSV, MATLAB, TDMS"))
        if opener:
            log = opener(path)
        else:
            workbook = head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
            log = (text_log.open_workbook if workbook else text_log.open_text)(path, options)
    if not log.channels:
        raise InputError(error("no_numbers"))
    return log


def load_columns(log: Log, columns: list[int]) -> dict[int, Array]:
    with _library_faults():
        return log.load(sorted(set(columns))) if columns else {}
