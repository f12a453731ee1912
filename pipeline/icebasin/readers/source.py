"""What kind of file a path holds, and whether it is within the limits."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from icebasin.findings import InputError, error

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
LOG_SUFFIXES = (*TABLE_SUFFIXES, ".dat", ".asc", ".lvm", ".log", ".prn", ".tdms", ".mat", ".h5", ".hdf5", ".parquet")

LARGEST_LOG = 4 * 2**30
LARGEST_TABLE = 20 * 2**20
LARGEST_WORKBOOK = 2**30
MOST_CELLS = 20_000_000
MOST_COLUMNS = 2000
MOST_TABLE_LINES = 100_000

_MARKS = {
    b"TDSm": "tdms",
    b"\x89HDF": "hdf5",
    b"MATLAB 7": "hdf5",
    b"MATLAB 5": "matlab",
    b"PAR1": "parquet",
    b"PK\x03\x04": "workbook",
    b"\xd0\xcf\x11\xe0": "workbook",
}
# MATLAB 4 has no mark, and HDF5 may have its own after a block of the user's.
_UNMARKED = {".mat": "matlab", ".h5": "hdf5", ".hdf5": "hdf5"}
# ASAM MDF, classic netCDF, a TDMS index, NumPy, WAV and PDF.
_FOREIGN_MARKS = (b"MDF     ", b"CDF\x01", b"CDF\x02", b"TDSh", b"\x93NUMPY", b"RIFF", b"%PDF-")
# Without those that instruments put around a line of text: STX, ETX, XON and XOFF.
_CONTROL_BYTES = bytes({*range(1, 9), *range(14, 26)} - {2, 3, 17, 19})
_OPENING_BYTES = 2**16


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(error("file_too_large", size=size / 2**20, limit=limit // 2**20))


def check_width(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(error("too_many_columns", count=columns, limit=MOST_COLUMNS))


def check_cells(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(error("too_many_cells", count=cells, limit=MOST_CELLS))


def identify(path: Path, limit: int) -> str:
    """The format by the first bytes, since many a `.xls` is text: one of `_MARKS`, or else "text"."""
    check_size(path.stat().st_size, limit)
    with path.open("rb") as stream:
        opening = stream.read(_OPENING_BYTES)
    head = opening[:128]
    if not head:
        raise InputError(error("file_empty"))
    suffix = path.suffix.lower()
    if suffix in (".dxd", ".dxz", ".d7d", ".d7z") or head.startswith(b"MULTI_STREAM_FILE"):
        raise InputError(error("closed_format", program="Dewesoft", instead="CSV, MATLAB, TDMS"))
    if head[1:2] == b"\x13" and 5000 <= int.from_bytes(head[:2], "little") < 5100:  # catman's format number
        raise InputError(error("closed_format", program="HBM catman", instead="ASCII, MATLAB"))
    if head.startswith((b"|CF,", b"|imc3,")):
        raise InputError(error("closed_format", program="FAMOS (imc)", instead="ASCII, MATLAB"))
    for mark, kind in _MARKS.items():
        if head.startswith(mark):
            return kind
    if suffix in _UNMARKED and b"\0" in head:
        return _UNMARKED[suffix]
    if head.startswith(_FOREIGN_MARKS) or _has_binary_body(opening):
        raise InputError(error("binary_unknown"))
    return "text"


def _has_binary_body(opening: bytes) -> bool:
    """Many recorders write a header in text, and their samples in binary after it."""
    if opening.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in opening[:128]:
        return False  # it may be UTF-16, which the search for the encoding tells from binary
    body = opening.rstrip(b"\0")  # a logger that lost power leaves zeros after its text
    controls = len(body) - len(body.translate(None, _CONTROL_BYTES))
    zero_runs = len(re.findall(rb"\0\0*", body))  # a pattern that begins with a plain byte is found far faster
    return controls + zero_runs > 0.02 * len(body) + 20


@contextmanager
def library_faults() -> Iterator[None]:
    """Each format's library fails on a damaged file in its own way; one written in Rust, outside `Exception`."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as fault:
        if isinstance(fault, FileNotFoundError | PermissionError | IsADirectoryError | NotADirectoryError):
            raise InputError(error("file_inaccessible", reason=fault.strerror)) from None
        raise InputError(error("file_damaged", reason=f"{type(fault).__name__}: {fault}"[:200])) from fault
